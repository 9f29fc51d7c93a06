"""Which segments take up what the spans lack of 360°, and the lifts of zero.

`held` segments, like locked ones, are never changed. Where that leaves no way to close the gap, it stays.
"""

from collections.abc import Collection, Sequence

from msgspec.structs import replace

from camstudio.design.model import MOST_SEGMENTS, SHORTEST_SPAN, Segment
from camstudio.motion.cycle import Cycle, gap_of
from camstudio.motion.editing import Segments, higher, longer

_LEAST_LEFT = 1.0  # degrees, on average, of segments that shrink together


def remainder_of(segments: Sequence[Segment], cycle: Cycle = Cycle.REPEATING) -> int | None:
    """The one that is marked, or else the last dwell, or else the last segment. Never a locked one, or in a sector."""
    free = free_rows(segments) if cycle.fills_a_turn else []
    return max(free, key=lambda row: (segments[row].remainder, segments[row].law == "dwell", row), default=None)


def with_remainder(segments: Segments, index: int) -> Segments:
    """With that segment unlocked and taking the remainder. It is marked only if it would not do so anyway."""
    plain = tuple(
        replace(each, remainder=False, locked=each.locked and row != index) for row, each in enumerate(segments)
    )
    if remainder_of(plain) == index:
        return plain
    return tuple(replace(each, remainder=row == index) for row, each in enumerate(plain))


def free_rows(segments: Sequence[Segment], held: Collection[int] = ()) -> list[int]:
    return [row for row, segment in enumerate(segments) if not segment.locked and row not in held]


def taker_of(segments: Segments, cycle: Cycle, held: Collection[int], spared: Collection[int] = ()) -> int | None:
    """The remainder, or if that is held its stand-in: a dwell if possible, and then one that is not `spared`."""
    remainder = remainder_of(segments, cycle)
    if remainder is not None and remainder not in held:
        return remainder
    free = free_rows(segments, held)
    return max(free, key=lambda row: (segments[row].law == "dwell", row not in spared, row), default=None)


def spans_closed(
    segments: Segments, cycle: Cycle = Cycle.REPEATING, held: Collection[int] = (), spared: Collection[int] = ()
) -> Segments:
    """One segment takes up the gap, or a new dwell at the end if none is free to.

    If that one is too short to give what is needed, the other dwells shrink with it in proportion, or failing that all
    the segments do. The `spared` ones are left out of that.
    """
    gap, taker = gap_of(segments, cycle).span, taker_of(segments, cycle, held, spared)
    if not gap:
        return segments
    if taker is None:
        fits = gap >= SHORTEST_SPAN and len(segments) < MOST_SEGMENTS
        return (*segments, Segment("dwell", gap)) if fits else segments
    if segments[taker].span + gap >= SHORTEST_SPAN:
        return longer(segments, taker, gap)
    others = [row for row in free_rows(segments, held) if row not in spared and row != taker]
    for group in ([row for row in others if segments[row].law == "dwell"], others):
        room = sum(segments[row].span for row in (*group, taker))
        if group and room + gap >= _LEAST_LEFT * (len(group) + 1):
            return _shrunk(segments, [*group, taker], 1 + gap / room)
    return segments


def _shrunk(segments: Segments, rows: list[int], factor: float) -> Segments:
    """To tenths of a degree where that is possible. The longest takes up the rounding."""
    longest = max(reversed(rows), key=lambda row: segments[row].span)
    for row in rows:
        span = segments[row].span * factor
        span = round(span, 1) if span >= 1 else max(span, SHORTEST_SPAN)
        segments = longer(segments, row, span - segments[row].span)
    return longer(segments, longest, gap_of(segments, Cycle.STROKE).span)


def followers_of(segments: Segments, edited: int, held: Collection[int] = ()) -> list[int]:
    """The moving segments that could take up a gap in the lifts after an edit to one, the best first.

    Best is one that keeps its direction, then one that goes against the edited one as its return does, then the next.
    """
    gap, count, free = gap_of(segments).lift, len(segments), free_rows(segments, held)

    def rank(row: int) -> tuple[bool, bool, int]:
        lift = segments[row].lift
        return not keeps_direction(lift, gap), lift * segments[edited].lift > 0, (row - edited - 1) % count

    return sorted((row for row in free if segments[row].law != "dwell"), key=rank)


def keeps_direction(lift: float, gap: float) -> bool:
    """Whether a segment still moves as it did once it has taken up the gap. One with no lift yet may go either way."""
    return not lift or lift * round(lift + gap, 9) > 0


def lifts_closed(segments: Segments, edited: int, held: Collection[int] = ()) -> Segments:
    """By a moving segment that keeps its direction; or else by a dwell, which starts to move; or else by any."""
    gap, moving = gap_of(segments).lift, followers_of(segments, edited, held)
    dwells = [row for row in reversed(free_rows(segments, held)) if row not in moving]
    rows = [*(row for row in moving if keeps_direction(segments[row].lift, gap)), *dwells, *moving]
    return higher(segments, rows[0], gap) if gap and rows else segments
