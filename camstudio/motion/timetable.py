"""A design's segments as the designer enters them: in degrees or seconds, by lift or position, and always closing."""

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from msgspec.structs import replace

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import SHORTEST_SPAN, Design, Segment
from camstudio.design.units import tidy
from camstudio.design.validation import validated
from camstudio.motion import editing
from camstudio.motion.clock import clock_if_any, clock_of, durations_of, timed
from camstudio.motion.cycle import Cycle, Gap, cycle_of, gap_of, joint_angles, joint_positions
from camstudio.motion.editing import Segments
from camstudio.motion.mirroring import mirrored, place_of_return
from camstudio.motion.remainder import (
    followers_of,
    keeps_direction,
    lifts_closed,
    remainder_of,
    spans_closed,
    taker_of,
    with_remainder,
)
from camstudio.motion.typed_cells import SpanAs, TypedCells

_NEW_SPAN = 10.0  # of a new segment, where no other can spare it any


@dataclass(frozen=True)
class Timetable:
    """Each edit gives a new one, in which the remainder and the return have taken up the difference.

    They never change a value that is locked or was just typed. Where nothing else will do, the edit stands and `gap`
    says what is over. Rows count from 0.
    """

    design: Design
    typed: TypedCells = field(default_factory=TypedCells)
    # Once rows have been added, deleted or moved: the row that each had at first, or None for a new one.
    origins: tuple[int | None, ...] | None = field(default=None, compare=False)

    @property
    def segments(self) -> Segments:
        return self.design.segments

    @property
    def cycle(self) -> Cycle:
        return cycle_of(self.design)

    @property
    def gap(self) -> Gap:
        return gap_of(self.segments, self.cycle)

    @property
    def remainder(self) -> int | None:
        return remainder_of(self.segments, self.cycle)

    @property
    def earlier_times(self) -> dict[int, float]:
        """By row, the seconds that spans took before the speed was changed under them."""
        earlier, remainder = sorted(self.typed.earlier.items()), self.remainder
        return {row: time for row, (span, time) in earlier if self.segments[row].span == span and row != remainder}

    def rows_in_time(self, in_times: bool) -> list[int]:
        """Those typed as times, or all if spans are shown `in_times`. Never the remainder."""
        remainder = self.remainder
        return [row for row in (range(len(self.segments)) if in_times else self.typed.timed) if row != remainder]

    def with_span(self, row: int, span: float) -> "Timetable":
        """In degrees."""
        return self._given(row, "angle")._swapped(row, span)._spans_taken_up(self._times(but=[row]))

    def with_duration(self, row: int, seconds: float) -> "Timetable":
        return self.with_durations({row: seconds})

    def with_durations(self, seconds: Mapping[int, float]) -> "Timetable":
        """By row. Under a varying speed, spans that were typed as times earlier keep those times as they move."""
        clock, starts, table = clock_of(self.design), joint_angles(self.segments, self.cycle), self
        for row, duration in seconds.items():
            clock.require_a_span(starts[row], duration)
            table = table._with(table.segments, table.typed.with_span(row, "time", len(seconds) == 1 and not self.gap))
        return table._spans_taken_up(self._times() | dict(seconds))

    def with_start(self, row: int, angle: float) -> "Timetable":
        """The first segment's start shifts the whole cycle. Any other is the end of the one before."""
        if row:
            return self.with_end(row - 1, angle)
        return dataclasses.replace(self, design=editing.with_start(self.design, angle))._spans_taken_up(self._times())

    def with_end(self, row: int, angle: float) -> "Timetable":
        """At a cam angle. The next segment makes room, unless it is held or too short. Then a later one does.

        One whose span was typed, however long ago, is left alone while the remainder has room.
        """
        cycle, count = self.cycle, len(self.segments)
        span = editing.span_to(self.segments, row, angle, cycle)
        table = self._given(row, "end")._swapped(row, span)
        by, after = span - self.segments[row].span, (row + 1) % count
        wraps = after == 0 and cycle.repeats and count > 1 and not self.gap.span
        held = self.segments[after].locked or (after in table.typed.just_spans and table.typed.spans[after] != "end")
        if table.typed.spans.get(after, "end") != "end" and cycle.fills_a_turn:
            taker = taker_of(self.segments, cycle, {*range(row + 2), *table.typed.just_spans}, table.typed.spans)
            if taker is not None and taker not in table.typed.spans and self.segments[taker].span - by > -1e-6:
                return table._spans_taken_up(self._times(but=[row]), held=range(row + 2))
        if (after or wraps) and not held and self.segments[after].span - by >= SHORTEST_SPAN:
            design = editing.shifted(table.design, by) if wraps else table.design
            typed = table.typed.without_span(after) if after in self.typed.timed else table.typed
            design = replace(design, segments=editing.longer(table.segments, after, -by))
            table = Timetable(design, typed, self.origins)
            return table._spans_taken_up(self._times(but=[row, after]), held=range(row + 1))
        return table._spans_taken_up(self._times(but=[row]), held=range(row + 1))

    def with_lift(self, row: int, lift: float) -> "Timetable":
        table = self._lifted(row, lift)
        followers = followers_of(table.segments, row, table._held_lifts())
        return table._followed_by(followers[0]) if followers else table

    def with_position(self, row: int, position: float) -> "Timetable":
        """The lift that ends at a position, measured from the lowest joint. Later segments keep theirs if they can."""
        table = self._lifted(row, round(position - joint_positions(self.segments)[row], 12), position)
        if table.gap.lift and (followers := followers_of(table.segments, row, table._held_lifts())):
            return table._followed_by(min(followers, key=lambda other: (other - row) % len(self.segments)))
        if _is_at(table.segments, {row: position}):
            return table
        raise DesignError(
            f"positions are measured from the lowest, and {self.design.show(position, LIFT, 6)} here would move that. "
            "Type the lift instead."
        )

    def with_segment(self, row: int, segment: Segment) -> "Timetable":
        """For another law, other parameters or a lock."""
        table = self._with(editing.swapped(self.segments, row, segment))
        return table._lifts_taken_up(row, [row])._spans_taken_up(self._times())

    def with_remainder(self, row: int) -> "Timetable":
        if not self.cycle.fills_a_turn:
            raise DesignError("a sector is as long as its spans, so it has no remainder.")
        table = self._with(with_remainder(self.segments, row), self.typed.without_span(row))
        return table._spans_taken_up(table._times())

    def inserted(self, row: int) -> "Timetable":
        """A new segment before `row`. It fills a gap, or is a dwell that is cut from the remainder."""
        table, gap = self, self.gap
        donor = taker_of(self.segments, self.cycle, self.typed.just_spans, self.typed.spans)
        if gap.span >= SHORTEST_SPAN:
            span = gap.span
        elif donor is None or self.segments[donor].span < 2 * SHORTEST_SPAN:
            span = _NEW_SPAN
        else:
            span = float(int(self.segments[donor].span / 3)) or tidy(self.segments[donor].span / 2)
            table = self._with(editing.longer(self.segments, donor, -span), self.typed.without_span(donor))
        table, order = table._spliced(range(row, row), [editing.with_lift(Segment("dwell", span), gap.lift)])
        times = {each: time for each, time in self._times_in(order).items() if each in table.typed.spans}
        return table._spans_taken_up(times, held=[row])

    def deleted(self, rows: Collection[int]) -> "Timetable":
        """The remainder takes over their span. So does a dwell in a sector, which keeps its angle if it can."""
        order = [row for row in range(len(self.segments)) if row not in rows]
        if not order:
            raise DesignError("a design needs at least one segment. Keep one, and change it.")
        table = self._reordered(order)
        taker = taker_of(table.segments, self.cycle, table.typed.just_spans, table.typed.spans)
        spare = self.gap.span + sum(self.segments[row].span for row in set(rows))
        if not self.cycle.fills_a_turn and taker is not None and table.segments[taker].law == "dwell" and spare > 0:
            table = table._with(editing.longer(table.segments, taker, spare))
        table = table._lifts_taken_up((min(rows) - 1) % len(order))
        return table._spans_taken_up(self._times_in(order), may_add=False)

    def moved(self, row: int, target: int) -> "Timetable":
        order = [each for each in range(len(self.segments)) if each != row]
        order.insert(target, row)
        return self._reordered(order)._spans_taken_up(self._times_in(order))

    def split(self, row: int) -> "Timetable":
        """In the middle."""
        segments = editing.split(self.segments, row, self.segments[row].span / 2, self.cycle)
        return self._rearranged(segments, [*range(row), None, None, *range(row + 1, len(self.segments))])

    def mirrored(self, rows: range) -> "Timetable":
        """These rows played backwards, in the place of their return if they have one."""
        if all(self.segments[row].law == "dwell" for row in rows):
            raise DesignError("a dwell has no return. Select a segment that moves.")
        place = place_of_return(self.segments, rows, self.cycle)
        if locked := [row for row in place if self.segments[row].locked]:
            raise DesignError(f"the return, segment {locked[0] + 1}, is locked. Unlock it first.")
        table, order = self._spliced(place, [mirrored(self.segments[row]) for row in reversed(rows)])
        new = range(place.start, place.start + len(rows))
        held = [*new, *map(order.index, rows)]
        return table._lifts_taken_up(new[-1], held)._spans_taken_up(self._times_in(order), held)

    def with_rows(self, design: Design, spans: Collection[int], lifts: Collection[int]) -> "Timetable":
        """Many values given at once, as by a paste. `spans` and `lifts` are the rows in which they were given."""
        again = self.typed.just_spans.intersection(spans) or self.typed.just_lifts.intersection(lifts)
        kept = self.typed.after(self.segments, design.segments[: len(self.segments)], bool(again) and not self.gap)
        given: dict[int, SpanAs] = dict.fromkeys(spans, "angle")
        earlier = {row: value for row, value in kept.earlier.items() if row not in spans}
        runs = kept.just_spans.union(spans), kept.just_lifts.union(lifts)
        table = Timetable(validated(design), TypedCells({**kept.spans, **given}, *runs, earlier=earlier), self.origins)
        return table._lifts_taken_up(max(lifts, default=0))._spans_taken_up({})

    def closed(self) -> "Timetable":
        """As far as it can be without a value that is locked or was typed, by means too bold to take unasked."""
        segments = spans_closed(self.segments, self.cycle, self.typed.spans)
        if self.cycle.repeats:
            segments = lifts_closed(segments, max(self.typed.just_lifts, default=0), self._held_lifts())
        return self._with(segments)

    def _with(self, segments: Sequence[Segment], typed: TypedCells | None = None) -> "Timetable":
        return Timetable(replace(self.design, segments=tuple(segments)), typed or self.typed, self.origins)

    def _rearranged(self, segments: Sequence[Segment], order: Sequence[int | None]) -> "Timetable":
        """`order` has the present row of each of these segments, or None for a new one."""
        first = dict(enumerate(range(len(self.segments)) if self.origins is None else self.origins))
        origins = tuple(None if row is None else first.get(row) for row in order)
        return dataclasses.replace(self._with(segments, self.typed.moved(order)), origins=origins)

    def _swapped(self, row: int, span: float) -> "Timetable":
        table = self._with(editing.swapped(self.segments, row, replace(self.segments[row], span=span)))
        validated(table.design)  # so that a value out of range is blamed, and not the one that follows it
        return table

    def _given(self, row: int, given: SpanAs) -> "Timetable":
        return dataclasses.replace(self, typed=self.typed.with_span(row, given, not self.gap))

    def _lifted(self, row: int, lift: float, position: float | None = None) -> "Timetable":
        segments = editing.swapped(self.segments, row, editing.with_lift(self.segments[row], lift))
        table = self._with(segments, self.typed.with_lift(row, not self.gap, position))
        validated(table.design)
        return table

    def _held_lifts(self) -> set[int]:
        """The rows that may not take up the gap: those just typed, and those that would upset a typed position."""
        positions, rows = self.typed.positions, range(len(self.segments))
        upsetting = (row for row in rows if positions and not _is_at(self._followed_by(row).segments, positions))
        return {*(self.typed.just_lifts - positions.keys()), *upsetting}

    def _followed_by(self, row: int) -> "Timetable":
        return self._with(editing.higher(self.segments, row, self.gap.lift)) if self.gap.lift else self

    def _lifts_taken_up(self, edited: int, held: Collection[int] = ()) -> "Timetable":
        """Where no lift was typed, none is wiped out or turned round: a rise outlives the deleting of its return."""
        followers = followers_of(self.segments, edited, {*held, *self._held_lifts()})
        able = followers and keeps_direction(self.segments[followers[0]].lift, self.gap.lift)
        return self._followed_by(followers[0]) if able else self

    def _reordered(self, order: Sequence[int]) -> "Timetable":
        return self._rearranged([self.segments[row] for row in order], order)

    def _spliced(self, place: range, new: Sequence[Segment]) -> tuple["Timetable", list[int | None]]:
        """With new segments in the place of these rows. Also gives the old row of each, or None."""
        segments = editing.counted((*self.segments[: place.start], *new, *self.segments[place.stop :]))
        order = [*range(place.start), *[None] * len(new), *range(place.stop, len(self.segments))]
        return self._rearranged(segments, order), order

    def _times(self, but: Collection[int] = ()) -> dict[int, float]:
        """By row, the seconds that were typed. Only under a varying speed does it take any work to keep them."""
        rows = [row for row in self.typed.timed if row not in but]
        clock = clock_if_any(self.design) if rows else None
        if clock is None or clock.shaft.steady:
            return {}
        durations = durations_of(self.design)
        return {row: durations[row] for row in rows if not self.segments[row].locked}

    def _times_in(self, order: Sequence[int | None]) -> dict[int, float]:
        times = self._times()
        return {row: times[old] for row, old in enumerate(order) if old is not None and old in times}

    def _spans_taken_up(
        self, times: Mapping[int, float], held: Collection[int] = (), may_add: bool = True
    ) -> "Timetable":
        """`times` are seconds that rows must take. `held` rows are kept as those just typed are, for this once."""
        cycle, typed, held = self.cycle, self.typed, {*held, *self.typed.just_spans}
        segments = timed(self.design, times)
        gap, taker = gap_of(segments, cycle).span, taker_of(segments, cycle, held, typed.spans)
        if not gap or not cycle.fills_a_turn or (taker is None and not may_add):
            return self._with(segments)
        closed = spans_closed(segments, cycle, held, typed.spans)
        if closed == segments:
            if taker is not None and segments[taker].law == "dwell" and abs(segments[taker].span + gap) < 1e-6:
                # The others fill the turn exactly, and a segment cannot have no span.
                return self._with(segments)._reordered([row for row in range(len(segments)) if row != taker])
            return self._with(segments)
        taker = len(segments) if taker is None else taker
        if self.remainder in typed.just_spans:  # so that the next edit does not undo what was typed there
            closed = with_remainder(closed, taker)
        return self._with(timed(replace(self.design, segments=closed), times, taker), typed.without_span(taker))


def _is_at(segments: Segments, positions: Mapping[int, float]) -> bool:
    """Whether these rows end at these positions."""
    ends = joint_positions(segments)[1:]
    return all(abs(ends[row] - position) <= 1e-9 * (1 + abs(position)) for row, position in positions.items())
