"""The shafts of a machine, and where each cam's keyway must stand for the cam to be in time.

Cams with the same `turns` share a shaft, with one straight key. Its front is the end from which its first cam is
drawn, and a cam of the other hand goes on turned over about the upright. At machine 0° the key is `key_advance` past
the top. It then turns through turns × delay before the cam is at its own 0°, when the cam's frame is its drawing's:

    keyway angle = 90° − direction ± (key_advance + turns × delay)

with + for an anticlockwise cam. On a cam that is turned over, `direction` changes its sign.
"""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from camstudio.design.angles import within_a_turn
from camstudio.design.machine import Axis, Machine
from camstudio.design.model import Design

TOP = 90.0
_KEY_FROM_HOLE = 90.0  # as the defaults of the two have it


class Mounting(NamedTuple):
    """How one cam sits on its shaft. Angles are in degrees, anticlockwise from +x."""

    shaft_sense: int  # +1 if the shaft turns anticlockwise, seen from its front
    turned_over: bool  # the cam's marked face is to the back
    key_at_zero: float  # where the shaft's key is at machine 0°, seen from the front
    key_angle: float  # where the key lies in the cam's own frame


def mountings(machine: Machine) -> list[Mounting | None]:
    """For each axis. One that slides, or that has no cam, is on no shaft."""
    return list(_mountings(machine))


def _mountings(machine: Machine) -> Iterator[Mounting | None]:
    fronts: dict[float, int] = {}
    for axis in machine.axes:
        if axis.design is None or axis.design.traits.isdisjoint(("disc", "drum")):
            yield None
            continue
        sense = _sense(axis.design)
        front = fronts.setdefault(axis.turns, sense)
        key = TOP - sense * front * axis.direction + sense * (machine.key_advance + axis.turns * axis.delay)
        yield Mounting(front, sense != front, within_a_circle(TOP + front * machine.key_advance), within_a_circle(key))


def in_time(machine: Machine) -> Machine:
    """With every hub turned to its place. An axis that is there already stays the same object."""
    axes = tuple(
        replace(axis, design=design)
        if mounting and axis.design and (design := with_key_at(axis.design, mounting.key_angle)) is not axis.design
        else axis
        for axis, mounting in zip(machine.axes, _mountings(machine), strict=True)
    )
    return replace(machine, axes=axes)


def key_angle_of(design: Design) -> float | None:
    """A cam with screws and no keyway is timed by the key of its hub. None for a cam with neither."""
    cam = design.cam
    return cam.keyway.angle if cam.keyway else cam.holes.angle + _KEY_FROM_HOLE if cam.holes else None


def with_key_at(design: Design, angle: float) -> Design:
    """The hub's holes keep their angle to the keyway."""
    if (now := key_angle_of(design)) is None:
        return design
    keyway, holes = design.cam.keyway, design.cam.holes
    cam = replace(
        design.cam,
        keyway=keyway and replace(keyway, angle=within_a_circle(angle)),
        holes=holes and replace(holes, angle=within_a_circle(holes.angle + angle - now)),
    )
    return design if cam == design.cam else replace(design, cam=cam)


def as_filed(machine: Machine) -> Iterator[Axis]:
    """A file has each hub as it would be with no delay or direction, so that changing those contradicts nothing."""
    for axis in machine.axes:
        design = axis.design and with_key_at(axis.design, TOP + _sense(axis.design) * machine.key_advance)
        yield replace(axis, design=design)


def advance_asked_by(designs: list[Design]) -> float:
    """Of cams that are not yet timed, the first whose keyway is not at the top says where the key stands."""
    keyed = [design for design in designs if design.cam.keyway] or designs
    asked = (_sense(design) * (angle - TOP) for design in keyed if (angle := key_angle_of(design)) is not None)
    return next(filter(None, map(_signed, asked)), 0.0)


def with_hub_edited(machine: Machine, index: int, design: Design) -> tuple[Machine, Design]:
    """What a new design for an axis means for the key: the machine, and the design to put in it.

    A keyway that is turned, with nothing else changed, takes the key and every other keyway with it. One that is
    added goes where the key is, and leaves the holes where they are.
    """
    old = machine.axes[index].design
    if old is None or (was := key_angle_of(old)) is None or (now := key_angle_of(design)) is None:
        return machine, design
    keyway, holes = design.cam.keyway, design.cam.holes
    if keyway and not old.cam.keyway and holes == old.cam.holes:
        return machine, replace(design, cam=replace(design.cam, keyway=replace(keyway, angle=within_a_circle(was))))
    if old.cam.keyway and keyway:
        turned_back = replace(design, cam=replace(design.cam, keyway=replace(keyway, angle=was)))
    else:
        turned_back = with_key_at(design, was)
    if now != was and turned_back == old:
        return replace(machine, key_advance=_signed(machine.key_advance + _sense(old) * (now - was))), design
    return machine, design


def with_followers_kept(before: Machine, after: Machine) -> Machine:
    """When a shaft gets a first cam of the other hand, its front is the other end. So the directions of the axes that
    were not edited change sign, and their metal stays as it was."""
    was = {axis.name: (axis, each) for axis, each in zip(before.axes, _mountings(before), strict=True)}
    axes = []
    for axis, now in zip(after.axes, _mountings(after), strict=True):
        old, then = was.get(axis.name, (None, None))
        from_behind = old is axis and now and then and now.turned_over != then.turned_over
        axes.append(replace(axis, direction=-axis.direction) if from_behind and axis.direction else axis)
    return replace(after, axes=tuple(axes))


def _sense(design: Design) -> int:
    return 1 if design.cam.rotation == "ccw" else -1


def within_a_circle(angle: float) -> float:
    return within_a_turn(angle, 9)


def _signed(angle: float) -> float:
    return round(180 - within_a_circle(180 - angle), 9)
