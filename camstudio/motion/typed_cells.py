"""Which values of the segments the designer has typed, so that closing the cycle leaves them alone."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from typing import Literal

from camstudio.design.model import Segment
from camstudio.records import record

# How a span was given: in degrees, as a time, or by the angle at which it ends.
SpanAs = Literal["angle", "time", "end"]


@record
class TypedCells:
    """By row. A value is *just* typed until the designer goes back to one, or turns to something other than the table.

    Both of those count only while the cycle is closed, as until then one motion is still being entered.
    """

    spans: Mapping[int, SpanAs] = field(default_factory=dict)  # all that were typed and still stand
    just_spans: frozenset[int] = frozenset()
    just_lifts: frozenset[int] = frozenset()
    positions: Mapping[int, float] = field(default_factory=dict)  # for those of `just_lifts` that were typed as one
    # The span, and the seconds that it took before the speed was changed. It counts for as long as that span stands.
    earlier: Mapping[int, tuple[float, float]] = field(default_factory=dict)

    @property
    def timed(self) -> list[int]:
        return sorted(row for row, given in self.spans.items() if given == "time")

    def with_span(self, row: int, given: SpanAs, closed: bool) -> "TypedCells":
        spans, run = {**self.spans, row: given}, _run_with(self.just_spans, row, closed)
        earlier = {each: value for each, value in self.earlier.items() if each != row}
        return replace(self, spans=spans, just_spans=run, earlier=earlier)

    def with_lift(self, row: int, closed: bool, position: float | None = None) -> "TypedCells":
        run = _run_with(self.just_lifts, row, closed)
        positions = {each: value for each, value in self.positions.items() if each in run - {row}}
        return replace(self, just_lifts=run, positions=positions | ({} if position is None else {row: position}))

    def without_span(self, row: int) -> "TypedCells":
        spans = {each: given for each, given in self.spans.items() if each != row}
        return replace(self, spans=spans, just_spans=self.just_spans - {row})

    def moved(self, order: Sequence[int | None]) -> "TypedCells":
        """`order` has the old row of each new one, or None for a new segment. Positions are held as lifts."""
        new = {old: row for row, old in enumerate(order) if old is not None}
        return TypedCells(
            {new[row]: given for row, given in self.spans.items() if row in new},
            frozenset(new[row] for row in self.just_spans if row in new),
            frozenset(new[row] for row in self.just_lifts if row in new),
            earlier={new[row]: value for row, value in self.earlier.items() if row in new},
        )

    def after(self, old: Sequence[Segment], new: Sequence[Segment], closed: bool) -> "TypedCells":
        """Once an edit that was not typed in the table, such as a drag or a new speed, has made `old` into `new`."""
        if len(old) != len(new):
            return TypedCells()
        spans = {row: given for row, given in self.spans.items() if old[row].span == new[row].span}
        if closed:
            return TypedCells(spans, earlier=self.earlier)
        lifts = frozenset(row for row in self.just_lifts if old[row].lift == new[row].lift)
        return TypedCells(spans, self.just_spans.intersection(spans), lifts, earlier=self.earlier)


def _run_with(run: frozenset[int], row: int, closed: bool) -> frozenset[int]:
    return frozenset({row}) if closed and row in run else run | {row}
