"""Working loads are given in cam angles, but belong to the motion. This moves them with it."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from msgspec.structs import replace

from camstudio.design.angles import within_a_turn
from camstudio.design.model import Design
from camstudio.design.tool_table import WorkingLoad
from camstudio.motion.cycle import as_an_end, cycle_of, joint_angles

_AT_A_JOINT = 2e-6  # degrees: a load that was added over a segment has its ends to six places


def with_loads_carried(before: Design, after: Design, origins: Sequence[int | None] | None = None) -> Design:
    """`after`, with each end of a working load at the place within its segment that it had `before`.

    `origins` has the old row of each new one, or None for a new segment. Without it, the rows must be as many as they
    were. Loads that the edit itself changed are left alone, and so is one of which nothing would be left.
    """
    loads, count = before.loads.work, len(before.segments)
    if not loads or after.loads.work != loads or (origins is None and len(after.segments) != count):
        return after
    rows = {old: row for row, old in enumerate(range(count) if origins is None else origins) if old is not None}
    old, new, start = _joints(before), _joints(after), cycle_of(before).start
    if old == new and all(row == was for was, row in rows.items()):
        return after

    def moved(angle: float, is_end: bool) -> float:
        angle = start + (as_an_end if is_end else within_a_turn)(angle - start)
        angle = next((joint for joint in old if abs(joint - angle) < _AT_A_JOINT), angle)
        row = (bisect_left if is_end else bisect_right)(old, angle) - 1
        if not 0 <= row < count:  # beyond the end of a sector
            return angle
        if row in rows:
            was, now = old[row : row + 2], new[rows[row] : rows[row] + 2]
        else:  # split, replaced or deleted: whatever now lies between the segments that were on either side
            first = max((each for each in rows if each < row), default=None)
            last = min((each for each in rows if each > row), default=None)
            was = [old[0 if first is None else first + 1], old[-1 if last is None else last]]
            now = [new[0 if first is None else rows[first] + 1], new[-1 if last is None else rows[last]]]
        return round(now[0] + (angle - was[0]) / (was[1] - was[0]) * (now[1] - now[0]), 9)

    def carried(load: WorkingLoad) -> WorkingLoad:
        on, off = within_a_turn(moved(load.start, False)), as_an_end(moved(load.end, True))
        is_whole_turn = load.end - load.start == 360
        return load if is_whole_turn or not within_a_turn(off - on) else replace(load, start=on, end=off)

    return replace(after, loads=replace(after.loads, work=tuple(map(carried, loads))))


def _joints(design: Design) -> list[float]:
    """Spans that do not yet fit are scaled to a turn, so that every place in them has a cam angle of its own."""
    cycle, joints = cycle_of(design), joint_angles(design.segments)
    scale = 360 / joints[-1] if cycle.fills_a_turn or joints[-1] > 360 else 1.0
    return [round(cycle.start + scale * joint, 10) for joint in joints]
