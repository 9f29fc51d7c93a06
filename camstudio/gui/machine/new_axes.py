"""What a new axis starts as."""

import re
from itertools import count

from msgspec.structs import replace

from camstudio.analysis.analyze import analyze
from camstudio.analysis.machine.valve_pair import USUAL_SEPARATION
from camstudio.analysis.machine.valve_timing import with_centreline
from camstudio.design import machine_edits as edits
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.machine import Axis, Machine, Motion
from camstudio.design.model import Design
from camstudio.design.validation import validated
from camstudio.geometry.tips import tip_of
from camstudio.gui.files.starting_designs import FollowerChoice, starting_design
from camstudio.kinds.disc import Disc


def new_cam(machine: Machine, swinging: bool = False) -> Design:
    """A disc with a roller. It slides onto the same shaft as the machine's last cam, and is made of the same stock."""
    follower = FollowerChoice("oscillating" if swinging else "translating", "roller")
    design = starting_design(Disc(), follower, machine.units)
    last = next((axis.design for axis in reversed(machine.axes) if axis.design), None)
    if last is None or last.cam.kind != design.cam.kind:
        return replace(design, speed=machine.speed)
    shared = {key: getattr(last.cam, key) for key in ("rotation", "width", "bore", "keyway", "material")}
    roller = last.follower.radius if tip_of(last.follower).rolls else None
    base_radius = max(design.cam.base_radius, last.cam.bore or 0.0, 2 * (roller or 0.0))
    alike = replace(
        design,
        speed=machine.speed,
        cam=replace(design.cam, base_radius=base_radius, **shared),
        follower=replace(design.follower, material=last.follower.material, radius=roller or design.follower.radius),
    )
    try:
        return analyze(validated(alike)).design
    except DesignError:
        return replace(design, speed=machine.speed)


def with_next_cam(machine: Machine) -> Machine:
    """What Add a Cam gives: a new disc, or in an engine the other valve, on the same train and with the same lobe."""
    if (last := last_valve(machine)) is None:
        return edits.added(machine, new_cam(machine))
    assert last.design
    assert last.design.valve
    centreline, index = last.design.valve.centreline, len(machine.axes)
    to_intake = "exhaust" in last.name.lower() if centreline is None else centreline < 0
    longer = edits.added(machine, last.design, edits.free_name(machine, _other_name(last.name, to_intake)))
    delay = signed(last.delay + (USUAL_SEPARATION if to_intake else -USUAL_SEPARATION))
    longer = edits.with_axis(longer, index, direction=last.direction, delay=delay)
    return longer if centreline is None else with_centreline(longer, index, -centreline)


def last_valve(machine: Machine) -> Axis | None:
    valves = (axis for axis in reversed(machine.axes) if axis.design and axis.design.valve and axis.turns == 1)
    return next(valves, None)


def _other_name(name: str, intake: bool) -> str:
    """`Intake, bucket tappet` gives `Exhaust, bucket tappet`."""
    word = "intake" if intake else "exhaust"
    other, swapped = re.subn(
        r"(?i)exhaust|intake|inlet", lambda old: word.title() if old[0][0].isupper() else word, name
    )
    return other[:1000] if swapped else word


def new_motion(machine: Machine) -> Motion:
    return Motion(segments=new_cam(machine).segments)


def with_a_cam(machine: Machine, index: int) -> Machine:
    """A motion alone gains a cam that makes it."""
    axis = machine.axes[index]
    design = replace(new_cam(machine, axis.angular_lift), segments=axis.segments, start_angle=axis.start_angle)
    return edits.with_design(machine, index, design)


def duplicated(machine: Machine, index: int) -> Machine:
    """The copy comes next in the list, and has no interlocks."""
    axis = machine.axes[index]
    longer = edits.added(machine, axis.content, _next_name(machine, axis.name))
    place = {"delay": axis.delay, "turns": axis.turns, "direction": axis.direction}
    return edits.moved(edits.with_axis(longer, len(machine.axes), **place), len(machine.axes), index + 1)


def _next_name(machine: Machine, name: str) -> str:
    """After `sealer 2` comes `sealer 3`."""
    if not (numbered := re.fullmatch(r"(.{1,900} )(\d{1,9})", name)):
        return edits.free_name(machine, name)
    names = (f"{numbered[1]}{number}" for number in count(int(numbered[2]) + 1))
    return next(each for each in names if edits.free_name(machine, each) == each)
