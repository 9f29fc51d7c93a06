"""A segment as a row of cells, as they are shown, copied and typed.

`shown` is the quantity of the starts, spans and ends: ANGLE, TIME, MILLISECONDS or a valve's CrankDegrees.
"""

import json
import tomllib
from typing import Any

from msgspec.structs import replace

from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.terms import CrankDegrees
from camstudio.design.typed import parse_number, parse_timing
from camstudio.design.units import ANGLE, MILLISECONDS, Quantity
from camstudio.design.validation import convert, to_data
from camstudio.design.wording import law_name
from camstudio.motion import editing
from camstudio.motion.clock import clock_of
from camstudio.motion.cycle import as_an_end, cycle_of, joint_angles, joint_positions
from camstudio.motion.laws import LAWS, PARAMETERS
from camstudio.motion.timetable import Timetable

COLUMNS = ("law", "start", "span", "end", "lift", "position", "lock", "parameters")
TIMING = ("start", "span", "end")
WHOLE_ROW = tuple(name for name in COLUMNS if name != "position")  # which the lifts give already


def segment_numbers(design: Design, shown: Quantity = ANGLE) -> list[tuple[float, float, float, float, float]]:
    """Each segment's start, span, end, lift and final position. Times count from 0°, as on the plots."""
    cycle = cycle_of(design)
    angles, positions = joint_angles(design.segments, cycle), joint_positions(design.segments)
    crank = shown if isinstance(shown, CrankDegrees) else None
    clock, scale = None if shown is ANGLE or crank else clock_of(design), 1000 if shown is MILLISECONDS else 1
    rows = []
    for row, segment in enumerate(design.segments):
        start, span, end = angles[row], segment.span, angles[row + 1]
        if cycle.start:
            start, end = within_a_turn(start), as_an_end(end)
        if crank:
            start, span, end = crank.of(start, span, end)
        elif clock:
            times = clock.time_at(start), clock.duration(start, span), clock.time_at(end)
            start, span, end = (scale * time for time in times)
        rows.append((start, span, end, segment.lift, positions[row + 1]))
    return rows


def segment_cells(design: Design, decimal_point: str = ".", shown: Quantity = ANGLE) -> list[dict[str, str]]:
    """By column. Every digit is kept, so that a copy pastes back as the same design."""
    rows = []
    for segment, numbers in zip(design.segments, segment_numbers(design, shown), strict=True):
        figures = (f"{number:.13g}".replace(".", decimal_point) for number in numbers)
        lock = "locked" if segment.locked else "remainder" if segment.remainder else ""
        parameters = _inline({key: value for key, value in to_data(segment).items() if key in PARAMETERS})[1:-1]
        rows.append(dict(zip(COLUMNS, (segment.law, *figures, lock, parameters), strict=True)))
    return rows


def with_cell(table: Timetable, row: int, column: str, text: str, shown: Quantity = ANGLE) -> Timetable:
    """One typed cell. A unit in the text stands in the place of the column's."""
    design = table.design
    if column == "span":
        value, quantity = _timing_typed(text, column, shown)
        return table.with_span(row, value) if quantity is ANGLE else table.with_duration(row, value)
    if column in TIMING:
        angle = angle_typed(design, row, column, text, shown)
        return table.with_start(row, angle) if column == "start" else table.with_end(row, angle)
    if column == "lift":
        return table.with_lift(row, height_typed(design, text))
    if column == "position":
        return table.with_position(row, height_typed(design, text))
    return table.with_segment(row, segment_with(design, row, column, text))


def _timing_typed(text: str, column: str, shown: Quantity) -> tuple[float, Quantity]:
    return shown.parse(text, column) if isinstance(shown, CrankDegrees) else parse_timing(text, shown)


def angle_typed(design: Design, row: int, column: str, text: str, shown: Quantity) -> float:
    """A start, span or end, in degrees."""
    value, quantity = _timing_typed(text, column, shown)
    if quantity is ANGLE:
        return value
    clock, start = clock_of(design), joint_angles(design.segments, cycle_of(design))[row]
    if column != "span":
        if abs(value) > 1000 * clock.shaft.period:
            raise DesignError(f"a turn takes only {clock.shaft.period:.6g} s. Type a time within it.")
        return round(clock.angle_at(value), 10)
    clock.require_a_span(start, value)
    return clock.span(start, value)


def segment_with(design: Design, row: int, column: str, text: str) -> Segment:
    """One segment, with a cell that is its own: its law, lift, lock or parameters."""
    segment = design.segments[row]
    if column == "law":
        names = {each.lower().replace(" ", "-"): name for name in LAWS for each in (name, law_name(name))}
        name = names.get(text.lower().replace(" ", "-").replace("_", "-"))
        if name is None:
            raise DesignError(f'"{text[:40]}" is not a known law. {suggestion(text, LAWS)}')
        return editing.with_law(segment, name)
    if column == "lift":
        return editing.with_lift(segment, height_typed(design, text))
    if column == "lock":
        remainder = text.lower() == "remainder"
        locked = text.lower() not in ("", "0", "no", "false", "remainder")
        return replace(segment, locked=locked, remainder=remainder or (segment.remainder and not locked))
    try:
        parameters = tomllib.loads(f"all = {{{text}}}")["all"]
    except (ValueError, RecursionError):
        raise DesignError(f'"{text[:40]}" is not a list of parameters. Write it like inflection = 0.4.') from None
    own = {key: value for key, value in to_data(segment).items() if key not in PARAMETERS}
    return convert(parameters | own, Segment)


def height_typed(design: Design, text: str) -> float:
    return parse_number(text or "0", design.quantity(LIFT), design.units)


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, str | bool):
        return json.dumps(value)
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else f"{value:.13g}"
