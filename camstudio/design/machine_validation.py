"""From plain data to a Machine and back, with messages that name the field, the cause and the remedy."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from msgspec.structs import replace

from camstudio.design.errors import DesignError, FieldPath, MissingValue, suggestion
from camstudio.design.fields import fields_of
from camstudio.design.gravity import DOWN, not_downwards, under_gravity, with_gravity_from, with_weight_towards
from camstudio.design.machine import MOST_AXES, Axis, AxisState, Interlock, Machine, Motion
from camstudio.design.model import FORMAT, Design, Shaft
from camstudio.design.ranges import RPM
from camstudio.design.shafts import advance_asked_by, as_filed, in_time
from camstudio.design.standard_parts import has_its_tables
from camstudio.design.validation import convert, from_data, to_data, validated

AXIS_KEYS = ("name", "delay", "turns", "locked", "direction")
FROM_THE_MACHINE = ("format", "units", "speed")  # a design's keys that an axis does not have

OPEN_CAM = (
    "an open cam goes there and back, so it cannot turn with the main shaft. Close its cycle, or give the axis its "
    "motion there and back with no cam."
)
_VARYING_SPEED = "every cam of a machine turns steadily with the main shaft. Remove this table."
_GAP_KEYS = ("between", "gap", "least", "closing")
_just_checked: list[Machine] = []  # the last result of `checked`


@contextmanager
def within(*path: str | int) -> Iterator[None]:
    """A DesignError in this block names its field from the top of the machine."""
    try:
        yield
    except DesignError as error:
        raise type(error)(error.reason, (*path, *error.field), error.file) from None


def machine_from_data(data: dict[str, Any]) -> Machine:
    """Check each field, and those that depend on each other. The motions and geometry check themselves."""
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        reason = f"this file has format {version}, and this camstudio reads up to {FORMAT}. Update camstudio."
        raise DesignError(reason, ("format",))
    for key in data:
        if key in fields_of(Design) and key not in fields_of(Machine):
            raise DesignError(f"in a machine it belongs to an axis. Put it under an [[axis]], as axis.{key}.", (key,))
    rows = data.get("axis")
    outline = _outline(data)
    assert isinstance(rows, list)
    axes = []
    for index, (axis, row) in enumerate(zip(outline.axes, rows, strict=True)):
        with within("axis", index):
            axes.append(_filled(outline, axis, {key: value for key, value in row.items() if key not in AXIS_KEYS}))
    machine = replace(outline, axes=tuple(axes))
    _check_together(machine)
    if "key_advance" not in data:
        machine = replace(machine, key_advance=advance_asked_by([axis.design for axis in axes if axis.design]))
    if "gravity" not in data:
        machine = with_gravity_from(machine, not_downwards(machine))
    return under_gravity(in_time(machine))


def machine_to_data(machine: Machine) -> dict[str, Any]:
    """As the file has it: each axis with its design's tables as its own."""
    data = to_data(_bare(machine))
    for row, axis in zip(data["axis"], as_filed(machine), strict=True):
        content = with_weight_towards(axis, DOWN).content  # so that a change of direction contradicts nothing
        row |= {key: value for key, value in to_data(content).items() if key not in (*FROM_THE_MACHINE, "name")}
    return data


def checked(machine: Machine) -> Machine:
    """With all checked that is not inside a design or a motion, and each design given its name, units, speed and key.

    It is quick, and an axis that needs no change is the same object, so a drag can pass through it.
    """
    if any(machine is each for each in _just_checked):  # by an edit, and now again for its analysis
        return machine
    if not (isinstance(machine.axes, tuple | list) and all(isinstance(each, Axis) for each in machine.axes)):
        raise DesignError("expected a tuple of Axis.", ("axis",))
    outline = _outline(to_data(_bare(machine)))
    axes = []
    for index, (bare, axis) in enumerate(zip(outline.axes, machine.axes, strict=True)):
        if (axis.design is None) == (axis.motion is None):
            raise DesignError("an axis has a design or a motion, and only one of them.", ("axis", index))
        design = axis.design
        if design is not None:
            with within("axis", index):
                speed = _cam_speed(outline, bare)
                _check_cam(design)
            if (design.name, design.units, design.speed) != (bare.name, outline.units, speed):
                design = replace(design, name=bare.name, units=outline.units, speed=speed)
        axes.append(axis if design is axis.design else replace(bare, design=design))
    machine = replace(outline, axes=tuple(axes))
    _check_together(machine)
    machine = under_gravity(in_time(machine))
    _just_checked[:] = [machine]
    return machine


def validated_machine(machine: Machine) -> Machine:
    """Constructing a Machine checks nothing. This checks all of it."""
    return machine_from_data(machine_to_data(checked(machine)))


def _bare(machine: Machine) -> Machine:
    return replace(machine, axes=tuple(replace(axis, design=None, motion=None) for axis in machine.axes))


def _outline(data: dict[str, Any]) -> Machine:
    """The machine, with axes that have neither design nor motion yet."""
    for key in ("axis", "interlock"):
        rows = data.get(key, [])
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            raise DesignError(f"expected a list of tables, each written [[{key}]].", (key,))
    if len(data.get("axis", ())) > MOST_AXES:
        raise DesignError(f"there are {len(data['axis'])} axes, but there may be at most {MOST_AXES}.", ("axis",))
    for index, row in enumerate(data.get("axis", ())):
        _check_turns(row.get("turns"), ("axis", index, "turns"))
    for index, row in enumerate(data.get("interlock", ())):
        if "between" in row or "closing" in row:
            _check_pairs(row, ("interlock", index))
    if "axis" not in data:
        return convert(data, Machine)
    own = [{key: row[key] for key in AXIS_KEYS if key in row} for row in data["axis"]]
    return convert(data | {"axis": own}, Machine)


def _check_turns(turns: object, path: FieldPath) -> None:
    if isinstance(turns, float) and math.isfinite(turns) and turns > 0 and not turns.is_integer():
        raise DesignError(
            f"with {turns:g} turns the cam would not be back at its start when the cycle ends. Use a whole number. "
            "For a slower cam, take a longer cycle: halve the speed, and double the turns and halve the delay of "
            "every axis, to make 0.5 into 1.",
            path,
        )


def _check_pairs(row: dict[str, Any], path: FieldPath) -> None:
    def is_pair(value: object) -> bool:
        return isinstance(value, list | tuple) and len(value) == 2

    between, closing = row.get("between", ["", ""]), row.get("closing", [1, 1])
    if not is_pair(between) or not all(isinstance(name, str) for name in between):
        raise DesignError('expected the names of two axes, written ["a", "b"].', (*path, "between"))
    if not is_pair(closing) or not all(type(each) in (int, float) and 1e-3 <= abs(each) <= 1e3 for each in closing):
        raise DesignError(
            "expected two numbers, such as [1, -1]: 1 for an axis whose lift closes the gap, and -1 for one that "
            "moves away. Each one's size is from 0.001 to 1000.",
            (*path, "closing"),
        )


def _filled(machine: Machine, axis: Axis, data: dict[str, Any]) -> Axis:
    has_cam = "cam" in data
    for key in data:
        if key in FROM_THE_MACHINE:
            remedy = " For a faster cam, give its turns." if key == "speed" else ""
            raise DesignError(f"it is the whole machine's, and belongs at the top of the file.{remedy}", (key,))
        if key in fields_of(Design if has_cam else Motion):
            continue
        if key in fields_of(Design):
            raise MissingValue(f"a cam is needed, to go with `{key}`. Give one, or keep only the segments.", ("cam",))
        if key in fields_of(Motion):
            raise DesignError("it is only for an axis with no cam. Remove it.", (key,))
        raise DesignError(f"unknown key. {_home_of(key)}", (key,))
    if not has_cam:
        return replace(axis, motion=convert(data, Motion))
    top = {"format": machine.format, "name": axis.name, "units": machine.units, "speed": _cam_speed(machine, axis)}
    design = from_data(top | data)
    _check_cam(design)
    return replace(axis, design=design)


def _home_of(key: str) -> str:
    if key in fields_of(Interlock):
        return "It belongs under an [[interlock]]."
    for name, spec in fields_of(Design).items():
        if spec.table and key in fields_of(spec.table):
            return f"It belongs in the axis's `{name}`."
    known = (*AXIS_KEYS, *fields_of(Design), *fields_of(Motion))
    return suggestion(key, (name for name in known if name not in FROM_THE_MACHINE))


def _cam_speed(machine: Machine, axis: Axis) -> float | None:
    if machine.speed is None:
        return None
    if (speed := machine.speed * axis.turns) > RPM["le"]:
        raise DesignError(f"the cam would turn at more than {RPM['le']:,.0f} rpm. Lower the speed.", ("turns",))
    return speed


def _check_cam(design: Design) -> None:
    if not has_its_tables(design):
        validated(design)  # which names the one at fault
    if design.cam.open:
        raise DesignError(OPEN_CAM, ("cam", "open"))
    if design.shaft != Shaft():
        raise DesignError(_VARYING_SPEED, ("shaft",))


def _check_together(machine: Machine) -> None:
    # Names become those of files, which differ neither by case nor by spaces at their ends on every system.
    seen: dict[str, int] = {}
    for index, axis in enumerate(machine.axes):
        if not (plain := axis.name.strip().casefold()):
            raise DesignError('an axis needs a name, such as "pusher".', ("axis", index, "name"))
        if (first := seen.setdefault(plain, index)) != index:
            reason = f'axis {first + 1} is already called "{machine.axes[first].name}". Give each a name of its own.'
            raise DesignError(reason, ("axis", index, "name"))
    axes = {axis.name: axis for axis in machine.axes}
    for index, interlock in enumerate(machine.interlocks):
        with within("interlock", index):
            (_check_gap if interlock.is_gap else _check_timing)(interlock, axes)


def _require_axis(name: str, axes: dict[str, Axis], path: FieldPath) -> Axis:
    if name not in axes:
        raise DesignError(f'there is no axis called "{name[:60]}". {suggestion(name, axes)}', path)
    return axes[name]


def _check_timing(interlock: Interlock, axes: dict[str, Axis]) -> None:
    given = [key for key in _GAP_KEYS if getattr(interlock, key) != fields_of(Interlock)[key].default]
    if given and not (interlock.while_ or interlock.keep):
        raise MissingValue('a value is needed: the names of the two axes, written ["a", "b"].', ("between",))
    if given:
        remedy = "For degrees to spare, give `margin`." if given[0] == "least" else "Remove it."
        raise DesignError(f"it belongs to an interlock of a gap, and this is one of timing. {remedy}", (given[0],))
    for key, state in (("while", interlock.while_), ("keep", interlock.keep)):
        if state is None:
            raise MissingValue(
                f'a value is needed, such as {key} = {{ axis = "{next(iter(axes))}", above = 5 }}. '
                "An interlock has `while` and `keep`, or else `between` and `gap`.",
                (key,),
            )
        _require_axis(state.axis, axes, (key, "axis"))
        _check_state(state, key)
    if interlock.axes[0] == interlock.axes[1]:
        raise DesignError("an axis cannot be interlocked with itself. Name another.", ("keep", "axis"))


def _check_state(state: AxisState, key: str) -> None:
    if state.above is None and state.below is None and state.moving is None:
        raise MissingValue("say what the axis is doing: give `above`, `below` or `moving`.", (key,))
    if state.above is not None and state.below is not None and state.below <= state.above:
        reason = f"nothing is both above {state.above:g} and below {state.below:g}. Swap them, or remove one."
        raise DesignError(reason, (key, "below"))


def _check_gap(interlock: Interlock, axes: dict[str, Axis]) -> None:
    if interlock.while_ or interlock.keep:
        reason = "an interlock is of timing or of a gap, and not both. Make it two interlocks."
        raise DesignError(reason, ("while" if interlock.while_ else "keep",))
    first, second = (_require_axis(name, axes, ("between",)) for name in interlock.between)
    if first is second:
        raise DesignError("an axis has no gap to itself. Name two axes.", ("between",))
    if first.angular_lift != second.angular_lift:
        swings, slides = (first, second) if first.angular_lift else (second, first)
        raise DesignError(
            f'the lift of "{swings.name}" is an angle and that of "{slides.name}" a length, so they make no one gap. '
            "Use an interlock of timing, or give the arm a tool that slides.",
            ("between",),
        )
    if interlock.gap is None:
        raise MissingValue("a value is needed: how far apart they are with both at their lowest.", ("gap",))
