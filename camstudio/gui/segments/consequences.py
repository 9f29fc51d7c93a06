"""What an edit in the table did besides what was typed, in a sentence or two for the status line."""

from camstudio.design.model import Design
from camstudio.design.terms import untimed_terms
from camstudio.design.units import ANGLE, TIME, Quantity, significant
from camstudio.design.wording import capitalised
from camstudio.gui.closing import changes
from camstudio.motion.clock import clock_of, durations_of
from camstudio.motion.mirroring import are_mirror_images, place_of_return
from camstudio.motion.timetable import Timetable

_SETS = {"span": "span", "end": "span", "lift": "lift", "position": "lift"}  # the value that each column gives


def consequences(before: Timetable, after: Timetable, row: int, column: str, shown: Quantity = ANGLE) -> str:
    """Of typing in one cell."""
    if len(after.segments) < len(before.segments):
        return "The other segments now fill the turn, so the dwell that had the remainder is gone."
    design, terms, said = after.design, untimed_terms(after.design), []
    if column == "span" and row in after.typed.timed:
        time, speed = TIME.show(durations_of(design)[row], "mm", 6), terms.speed(clock_of(design).shaft.mean_speed)
        said.append(f"{time} is {terms.span(design.segments[row].span)} at {speed}.")
    if column != "start" and (others := changes(before.design, design, (row, _SETS.get(column, "")), shown)):
        said.append(f"{capitalised(others)}.")
    if after.remainder not in (None, before.remainder):
        said.append(f"Segment {(after.remainder or 0) + 1} now takes the remainder.")
    if design.loads.work != before.design.loads.work:
        said.append("The working loads move with the motion.")
    if design.valve != before.design.valve and design.valve and design.valve.centreline is not None:
        said.append(f"The centreline moves to {significant(design.valve.centreline, 5)}° crank.")
    return " ".join(said)


def in_cam_degrees(refusal: str, design: Design) -> str:
    """The motion's own refusals quote the file's angles, which in a valve's table could pass for the crank's."""
    return f"{refusal} (These are cam degrees, half the crank's.)" if design.valve and "°" in refusal else refusal


def mirroring(before: Timetable, after: Timetable, rows: range, is_built: bool) -> str:
    """Of mirroring these rows. `is_built` is whether the new design could be analysed."""
    place = place_of_return(before.segments, rows, before.cycle)
    new = range(place.start, place.start + len(rows))
    old = [row + (len(new) - len(place)) * (row >= place.stop) for row in rows]
    if len(after.segments) < len(before.segments) + len(new) - len(place):
        return "The motion and its return fill the turn, so the dwell that had the remainder is gone."
    said = f"Segment {new[0] + 1} now mirrors segment {old[0] + 1}."
    if len(rows) > 1:
        said = f"Segments {new[0] + 1} to {new[-1] + 1} now mirror segments {old[0] + 1} to {old[-1] + 1}."
    if is_built and not are_mirror_images(after.segments, after.cycle, old, new):
        said += " The curves differ, as each takes its ends from its own neighbours. Mirror those with it."
    return said
