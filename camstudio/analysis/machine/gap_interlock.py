"""The verdict on an interlock of a gap."""

from typing import Any

from msgspec.structs import replace

from camstudio.analysis.check import Check, Status, digits_apart
from camstudio.analysis.machine.arcs import Arcs, as_ranges
from camstudio.analysis.machine.gaps import Gap, GapLeeway
from camstudio.analysis.machine.interlocks import InterlockAnalysis
from camstudio.analysis.sampling import Ranges
from camstudio.caching import cached_property
from camstudio.design import units as u
from camstudio.design.angles import signed


class GapInterlock(InterlockAnalysis):
    _last_worst: InterlockAnalysis | None = None

    def after(self, earlier: InterlockAnalysis | None) -> "GapInterlock":
        """Itself, having taken over what still holds of the same interlock before an edit."""
        if isinstance(earlier, GapInterlock):
            self._last_worst, pairs = earlier._last_worst, ((self.first, earlier.first), (self.second, earlier.second))
            moves_alike = (now.travel.moves_as(was.travel) and now.axis.turns == was.axis.turns for now, was in pairs)
            if earlier.interlock == self.interlock and all(moves_alike):
                self.leeway = earlier.leeway
        return self

    @cached_property
    def gap(self) -> Gap:
        return Gap(self.interlock, self.first, self.second)

    @cached_property
    def leeway(self) -> GapLeeway:
        return GapLeeway(self.gap)

    @property
    def _moved(self) -> float:
        """How much later the first axis is against the second than when the leeway was worked out."""
        known = self.leeway.gap
        return self.first.axis.delay - self.second.axis.delay - (known.first.axis.delay - known.second.axis.delay)

    @property
    def holds(self) -> bool:
        return self.gap.holds

    @property
    def status(self) -> Status:
        """Without the margin in degrees, which costs as much as a cam's whole analysis."""
        if not self.holds:
            return "fail"
        return "pass" if self.has_room and not (self.first.travel.doubt or self.second.travel.doubt) else "warn"

    @property
    def play(self) -> float:
        if self.interlock.play is not None:
            return self.interlock.play
        pairs = zip(self.interlock.closing, (self.first, self.second), strict=True)
        return u.tidy(sum(abs(share) * each.play(self.machine.units) for share, each in pairs))

    @cached_property
    def at_worst(self) -> InterlockAnalysis:
        if not self.play:
            return self
        worst = replace(self.interlock, least=self.interlock.least + self.play, play=0.0)
        self._last_worst = GapInterlock(self.machine, self.index, self.first, self.second, worst).after(
            self._last_worst
        )
        return self._last_worst

    @cached_property
    def has_room(self) -> bool:
        """Most gaps are plainly wide enough, or plainly not, and need no search."""
        room = self.margin_length - self.play + self.gap.noise
        if room < 0 or room >= self.margin_wanted * self.gap.fastest_closing:
            return room >= 0
        return self.at_worst.has_spare(self.margin_wanted)

    @cached_property
    def broken_ranges(self) -> Ranges:
        return () if self.holds else as_ranges(self.gap.too_close) or (self.tightest,)

    @property
    def margin_length(self) -> float:
        return self.gap.least[0] - self.interlock.least

    @property
    def tightest(self) -> tuple[float, float]:
        return self.gap.least[1], self.gap.least[1]

    @property
    def mending_shift(self) -> float:
        if self.holds or self.shift is not None:
            return super().mending_shift
        return signed(self.leeway.widest - self._moved)

    def holding_shifts(self, spare: float = 0.0) -> Arcs:
        return self.leeway.estimate.holding(spare, self._moved)

    @cached_property
    def _edge(self) -> tuple[float, float] | None:
        return self.leeway.edge(self._moved, self.holds)

    def _worded_check(self) -> Check:
        (value, angle), lift, limit = self.gap.least, self.first.axis.lift, self.interlock.least
        value = limit if abs(value - limit) <= self.gap.noise else value
        unit = "deg" if self.first.axis.angular_lift else lift.unit(self.machine.units)
        figures: dict[str, Any] = {"value": value, "limit": limit, "unit": unit, "angle": angle}
        figures["aim"] = limit + self.play
        digits = digits_apart(value, limit)
        least, allowed = (self.machine.show(each, lift, digits) for each in (abs(value), limit))
        first, second = (f'"{each.axis.name}"' for each in (self.first, self.second))
        found = f"{first} and {second} {'overlap by' if value < 0 else 'come within'} {least} at {u.degrees(angle)}"
        finding = f"{found}, and {allowed} must be left." if limit else f"{found}."
        margin = self.margin_degrees
        if self.holds:
            spare = (
                "No change of delay can break it." if margin is None else f"It has {self._in_time(margin)} to spare."
            )
            return self._check("pass", f"{finding} {spare}", **figures)
        if margin is None:
            advice = "Change the spans, the lifts or the gap."
            return self._check("fail", f"{finding} No change of delay can mend it.", advice, **figures)
        return self._check("fail", finding, self._delay_advice(), **figures)
