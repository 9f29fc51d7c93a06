"""An interlock's verdict, and its margins in degrees, seconds and length."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.check import Check, Status, over
from camstudio.analysis.machine.arcs import ALWAYS, Arcs, as_ranges, common, complement
from camstudio.analysis.machine.axes import AxisAnalysis
from camstudio.analysis.machine.curves import highest_of_each
from camstudio.analysis.machine.play import timing_tolerance
from camstudio.analysis.machine.play_in_words import dwell_within_play, unused_play
from camstudio.analysis.machine.timing import Leeway, leeway_of
from camstudio.analysis.sampling import Ranges
from camstudio.caching import cached_property
from camstudio.design import units as u
from camstudio.design.angles import signed
from camstudio.design.machine import AxisState, Interlock, Machine
from camstudio.design.machine_terms import angle_text, degrees_of, machine_terms


def state_in_words(machine: Machine, state: AxisState) -> str:
    """Such as `above 5 mm`, or `moving and between 2 mm and 8 mm`."""
    lift = machine.axis(state.axis).lift
    above, below = (None if level is None else machine.show(level, lift) for level in (state.above, state.below))
    place = f"between {above} and {below}" if above and below else f"above {above}" if above else ""
    place = place or (f"below {below}" if below else "")
    return " and ".join(filter(None, [{True: "moving", False: "still", None: ""}[state.moving], place]))


def interlock_in_words(machine: Machine, interlock: Interlock) -> str:
    """What it asks, as a title for one that has no name."""
    first, second = interlock.axes
    if not (interlock.while_ and interlock.keep):
        return f"Keep {machine.show(interlock.least, machine.axis(first).lift)} between {first} and {second}"
    kept, active = (state_in_words(machine, state) for state in (interlock.keep, interlock.while_))
    return f"Keep {second} {kept} while {first} is {active}"


class InterlockAnalysis(ABC):
    """Angles are the machine's. `first` and `second` are the axes of `while` and `keep`, or those of `between`."""

    def __init__(
        self, machine: Machine, index: int, first: AxisAnalysis, second: AxisAnalysis, instead: Interlock | None = None
    ) -> None:
        self.machine, self.index, self.first, self.second = machine, index, first, second
        self.interlock = instead or machine.interlocks[index]

    @property
    def id(self) -> str:
        return f"interlock-{self.index + 1}"

    @property
    def title(self) -> str:
        return self.interlock.name or interlock_in_words(self.machine, self.interlock)

    @property
    def status(self) -> Status:
        return self.check.status

    @property
    def margin_wanted(self) -> float:
        """In degrees: its own `margin`, or what the timing of the two axes may be out by."""
        stated = self.interlock.margin
        return (
            u.tidy(timing_tolerance(self.first.axis) + timing_tolerance(self.second.axis)) if stated is None else stated
        )

    @property
    @abstractmethod
    def play(self) -> float:
        """Its own, or the axes'. It is taken from the gap, or from the level of `keep`, in the second axis's unit."""

    @property
    @abstractmethod
    def at_worst(self) -> "InterlockAnalysis":
        """The same with all the play taken up. It is this that must have `margin_wanted`."""

    def has_spare(self, degrees: float) -> bool:
        return self.holds and (self.margin_degrees is None or self.margin_degrees >= degrees - 1e-6)

    @cached_property
    def has_room(self) -> bool:
        return self.at_worst.has_spare(self.margin_wanted)

    @property
    def margin_degrees(self) -> float | None:
        """The least change of delay that would break it, or minus the least that would mend it. None if none would."""
        return self._edge[0] if self._edge else None

    @property
    def shift(self) -> float | None:
        """That change with its sign, as an addition to the first axis's delay."""
        return self._edge[1] if self._edge else None

    @property
    def mending_shift(self) -> float:
        """The addition to the first axis's delay that mends it, or comes nearest to that. 0 if it holds."""
        return 0.0 if self.holds else self.shift or 0.0

    @property
    def margin_seconds(self) -> float | None:
        return None if self.margin_degrees is None else self.machine.seconds(self.margin_degrees)

    @property
    def while_ranges(self) -> Ranges:
        """Where `while` is so. A gap has none."""
        return ()

    @property
    def keep_ranges(self) -> Ranges:
        """Where `keep` is so. A gap has none."""
        return ()

    @property
    @abstractmethod
    def holds(self) -> bool: ...

    @property
    @abstractmethod
    def broken_ranges(self) -> Ranges: ...

    @property
    @abstractmethod
    def margin_length(self) -> float | None:
        """How far the second axis stays inside its level, or the gap above its least. In that axis's lift unit."""

    @property
    @abstractmethod
    def tightest(self) -> tuple[float, float] | None:
        """The ends of the margin: the angle of the first axis's event, and of the second's. A gap's are the same."""

    @abstractmethod
    def holding_shifts(self, spare: float = 0.0) -> Arcs:
        """The additions to the first axis's delay that leave so many degrees to spare. A gap's are estimates."""

    @property
    @abstractmethod
    def _edge(self) -> tuple[float, float] | None: ...

    @cached_property
    def check(self) -> Check:
        """Its message gives points in the cycle as the chart's ruler does."""
        with u.cam_angles_as(machine_terms(self.machine).angle):
            return self._worded_check()

    @abstractmethod
    def _worded_check(self) -> Check: ...

    def _in_time(self, degrees: float) -> str:
        seconds = self.machine.seconds(abs(degrees))
        time = "" if seconds is None else f" ({u.with_unit(1000 * seconds, 'ms', 3)})"
        return u.with_unit(abs(degrees), degrees_of(self.machine), 4 if abs(degrees) >= 1 else 2) + time

    def _lack_of_room(self) -> str:
        wanted, worst = angle_text(self.machine, self.margin_wanted, 3), self.at_worst
        if not self.has_spare(self.margin_wanted):
            why = ", for the two axes' timing tolerances, unless you give a margin" * (self.interlock.margin is None)
            return f"It should have {wanted} to spare{why}."
        play, advice = self._play_at_fault()
        play += ", from backlash and profile tolerance" * (self.interlock.play is None)
        if not worst.holds or worst.margin_degrees is None:
            return (
                f"But {play}, which would break it. {advice or 'Leave more room, or give the interlock its own play.'}"
            )
        left = angle_text(self.machine, worst.margin_degrees, 3)
        return f"But {play}, which leaves {left}, and it should have {wanted}. {advice}"

    def _play_at_fault(self) -> tuple[str, str]:
        """Whose play takes the room, as a clause, and any advice that is particular to it."""
        return f"there is {self.machine.show(self.play, self.second.axis.lift, 3)} of play", ""

    def _delay_advice(self) -> str:
        """The change that mends it, of an axis that is free to make it."""
        later, by = (self.shift or 0.0) > 0, self._in_time(self.margin_degrees or 0.0)
        for axis, is_later in ((self.first.axis, later), (self.second.axis, not later)):
            if not axis.locked:
                return f'It holds with "{axis.name}" {by} {"later" if is_later else "earlier"}.'
        return f"It is {by} out, and both delays are locked. Unlock one, or change the spans."

    def _check(self, status: Status, finding: str, advice: str = "", **figures: Any) -> Check:
        """A pass becomes a warning if it lacks its margin, or if an axis may not be where it is reckoned to be."""
        marginal = status == "pass" and not self.has_room
        if marginal:
            status, advice = "warn", self._lack_of_room()
        for each in (self.first, self.second):
            if doubt := each.travel.doubt:
                status = "fail" if status == "fail" else "warn"
                finding += f' But "{each.axis.name}" {doubt}, so its true position is not known.'
                advice = "Mend that axis first."
        message = f"{finding} {advice}".strip()
        ranges = self.broken_ranges if status == "fail" else ()
        return Check(self.id, self.title, status, message, ranges=ranges, finding=finding, marginal=marginal, **figures)


class TimingInterlock(InterlockAnalysis):
    """A position just on its level is within `keep`, and outside `while`. So `above = 0` means off the base."""

    def __init__(
        self,
        machine: Machine,
        index: int,
        first: AxisAnalysis,
        second: AxisAnalysis,
        instead: Interlock | None = None,
        taken_up: tuple[float, float] = (0.0, 0.0),
    ) -> None:
        """With play `taken_up`, `while` begins sooner by the first, and `keep` later by the second."""
        super().__init__(machine, index, first, second, instead)
        assert self.interlock.while_
        assert self.interlock.keep
        self.while_, self.keep = self.interlock.while_, self.interlock.keep
        self.active, self.kept = (
            first.where(self.while_, False, -taken_up[0]),
            second.where(self.keep, True, taken_up[1]),
        )
        self.leeway: Leeway = leeway_of(self.active, self.kept)

    @property
    def play(self) -> float:
        return self.second.play(self.machine.units) if self.interlock.play is None else self.interlock.play

    @property
    def _plays(self) -> tuple[float, float]:
        """Of the two axes. One that the interlock states is all given to `keep`."""
        return self.first.play(self.machine.units) if self.interlock.play is None else 0.0, self.play

    @cached_property
    def at_worst(self) -> InterlockAnalysis:
        return self._with_play(*self._plays)

    def _with_play(self, first: float, second: float) -> "TimingInterlock":
        if not first and not second:
            return self
        exact = replace(self.interlock, play=0.0)
        return TimingInterlock(self.machine, self.index, self.first, self.second, exact, (first, second))

    def _play_at_fault(self) -> tuple[str, str]:
        own, other = self._plays
        sides = [(self.first, self.while_, -own), (self.second, self.keep, other)]
        alone = self._with_play(own, 0.0), self._with_play(0.0, other)
        # The play that breaks it alone, or else that takes its margin alone, or else the two together.
        at_fault = (
            [side for side, each in zip(sides, alone, strict=True) if not each.holds]
            or [
                side
                for side, each in zip(sides, alone, strict=True)
                if self.at_worst.holds and not each.has_spare(self.margin_wanted)
            ]
            or [side for side in sides if side[2]]
        )
        clauses = (
            f'"{each.axis.name}" has {self.machine.show(abs(play), each.axis.lift, 3)} of play'
            for each, _, play in at_fault
        )
        advice = (dwell_within_play(self.machine, *side) for side in at_fault)
        return " and ".join(clauses), " ".join(filter(None, advice))

    @property
    def while_ranges(self) -> Ranges:
        return as_ranges(self.active)

    @property
    def keep_ranges(self) -> Ranges:
        return as_ranges(self.kept)

    @property
    def holds(self) -> bool:
        return self._edge[0] >= 0 if self._edge else not self.leeway.always_broken

    @cached_property
    def broken_ranges(self) -> Ranges:
        return () if self.holds else as_ranges(common(self.active, complement(self.kept)))

    def holding_shifts(self, spare: float = 0.0) -> Arcs:
        return self.leeway.holding(spare)

    @cached_property
    def _edge(self) -> tuple[float, float] | None:
        return self.leeway.edge()

    @cached_property
    def _meeting(self) -> tuple[float, float, int] | None:
        """The two events that the nearest shift brings together, and whether they start (0) or end (1) their arcs."""
        if (shift := self.shift) is None:
            return None
        pairs = (
            (own[end] % 360, other[end] % 360, end) for own in self.active for other in self.kept for end in (0, 1)
        )
        return min(pairs, key=lambda pair: round(abs(signed(pair[0] + shift - pair[1])), 5))

    @property
    def tightest(self) -> tuple[float, float] | None:
        return self._meeting[:2] if self._meeting else None

    @cached_property
    def margin_length(self) -> float | None:
        levels = [(level, side) for level, side in ((self.keep.above, 1), (self.keep.below, -1)) if level is not None]
        if not levels or not self.active:
            return None
        return min(side * (self._extreme_while_active(-side) - level) for level, side in levels) + 0.0

    def _extreme_while_active(self, side: int) -> float:
        """The second axis's highest position, or with −1 its lowest."""
        samples = self.second.samples[0]
        laps = np.append(samples, samples[1:] + 360)
        inside = [np.concatenate([[start], laps[(laps > start) & (laps < end)], [end]]) for start, end in self.active]
        values = np.split(side * self.second.position(np.concatenate(inside)), np.cumsum([len(a) for a in inside]))
        stretches = list(zip(inside, values, strict=False))
        return side * max(highest_of_each(lambda each: side * self.second.position(each), stretches))[0]

    def _worded_check(self) -> Check:
        first, second = (f'"{each.axis.name}"' for each in (self.first, self.second))
        active, kept = (state_in_words(self.machine, state) for state in (self.while_, self.keep))
        figures: dict[str, Any] = {"value": self.margin_degrees, "limit": 0.0, "unit": "deg"}
        figures["aim"] = self.margin_wanted
        if not self.active:
            finding = f"{first} is never {active}, so this interlock never applies. {self._reach(self.first)}"
            return self._check("warn", finding, "Correct its level.", **figures)
        if self.kept == ALWAYS:
            finding = f"{second} is always {kept}, so this interlock guards nothing. {self._reach(self.second)}"
            return self._check("warn", finding, "Correct its level.", **figures)
        if not self.kept:
            finding = f"{second} is never {kept}, so no timing can mend it. {self._reach(self.second)}"
            return self._check("fail", finding, "Change the level or the lift.", angle=self.active[0][0], **figures)
        if self._meeting is None or self.margin_degrees is None:
            finding = (
                f"{first} is {active} {over(self.while_ranges)}, and {second} is {kept} only "
                f"{over(self.keep_ranges)}. No change of delay can mend it."
            )
            angle = self.broken_ranges[0][0] if self.broken_ranges else None
            return self._check("fail", finding, "Change the spans.", angle=angle, **figures)
        own, other, end = self._meeting
        if not self.holds:
            finding = f"{first} is {active} while {second} is not {kept}, {over(self.broken_ranges)}."
            return self._check("fail", finding, self._delay_advice(), angle=own, **figures)
        word = ("from", "until")[end]
        finding = (
            f"It has {self._in_time(self.margin_degrees)} to spare: {second} is {kept} {word} {u.degrees(other)}, "
            f"and {first} is {active} {word} {u.degrees(own)}."
        )
        if self.interlock.play:
            finding += unused_play(self.machine, self.second, self.keep, self.play)
        return self._check("pass", finding, angle=own, **figures)

    def _reach(self, axis: AxisAnalysis) -> str:
        values = axis.travel.curve.values
        low, high = (self.machine.show(round(float(each), 9), axis.axis.lift) for each in (values.min(), values.max()))
        return f"It goes from {low} to {high}."
