"""The least span of each part of one axis at a speed, found by analysing its cam."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import hurried
from camstudio.analysis.check import SEVERITY, Check
from camstudio.analysis.machine import AxisAnalysis
from camstudio.analysis.machine.axes import travel_of
from camstudio.arrays import Floats
from camstudio.cancelling import checkpoint
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.machine_validation import checked
from camstudio.synthesis.machine.parts import Part, Role, with_spans

SHORTEST = 5.0  # cam degrees: nothing is made shorter, so that no dwell vanishes
FAR_FASTER = 30  # times the speed: an axis that still passes has nothing that limits it
_MOST_SEARCHED_APART = 8  # moves: more are only shortened together
_PRECISION = 0.003


def up_to_tenths(spans: Floats) -> Floats:
    rounded: Floats = np.ceil(10 * spans - 1e-6) / 10
    return rounded


@dataclass(frozen=True)
class Shortfall:
    """What stops a trial: the title of a check, and the cam angle at which it is worst."""

    title: str
    angle: float | None = None


class LeastSpans:
    """A trial passes if every check keeps its margin and none begins to warn. One that is `excused` may stay as bad as
    it was, and no worse.

    It takes it that a longer move or a lower speed does no harm. Where that is not so, as near a resonance, it finds
    spans that pass but are not the least, and the caller's own analysis has the last word.
    """

    def __init__(self, machine: Machine, axis: AxisAnalysis, parts: Sequence[Part]) -> None:
        self.machine, self.axis, self.parts = replace(machine, interlocks=()), axis.axis, parts
        self.before = {check.id: check for check in axis.checks}
        self.excused = {check.id for check in axis.checks if check.unacceptable}
        self.timed_faults: set[str] = set()  # those of them whose values `demand_cures` saw the timing change
        self.spans = np.array([part.span for part in parts])
        self.moves = [number for number, part in enumerate(parts) if part.role is Role.MOVE]
        self.stopped_by: dict[int, str] = {}  # for each move, the check that last refused a shorter one
        self._found: dict[float, Floats] = {}
        self.is_unlimited = bool(machine.speed) and not self.shortfall(self.spans, FAR_FASTER * (machine.speed or 0))

    def demand_cures(self) -> None:
        """Excuse only the faults that neither longer moves nor a lower speed would clear."""
        speed = self.machine.speed or 0.0
        for slower in (speed, speed / 2, speed / 10):
            if self.excused and (checks := self._checks(self._generous(self.spans, self.floor(slower)), slower, True)):
                self.excused &= {check.id for check in checks if check.unacceptable}
                self.timed_faults |= {each.id for each in checks if _differ(each, self.before.get(each.id, each))}
        self._found.clear()

    def shortfall(self, spans: Floats, speed: float | None, wholly: bool = False) -> Shortfall | None:
        """The search for spans leaves the slow checks out, as the timed machine is then judged by all."""
        checks = self._checks(spans, speed, wholly)
        return Shortfall("Its parts' fit") if checks is None else self.judge(checks)

    def judge(self, checks: Sequence[Check]) -> Shortfall | None:
        worse = [check for check in checks if check.broken and not self._is_no_worse(check)]
        worst = min(worse, key=lambda check: SEVERITY[check.status], default=None)
        return Shortfall(worst.title, worst.angle) if worst else None

    def floor(self, speed: float | None) -> Floats:
        """The least spans before any check has its say."""
        least = np.minimum(self.spans, SHORTEST)
        ratio = speed / self.machine.speed if speed and self.machine.speed else 1.0
        for number, part in enumerate(self.parts):
            if part.role is Role.FIXED or (ratio == 1 and self.keeps_time(number)):
                least[number] = part.span
            elif self.keeps_time(number):
                least[number] = max(least[number], up_to_tenths(self.spans * ratio)[number])
        return least

    def keeps_time(self, number: int) -> bool:
        role = self.parts[number].role
        return role is Role.WORK or (role is Role.MOVE and self.is_unlimited)

    def at(self, speed: float | None) -> Floats | Shortfall:
        """The result may total more than 360°, where the parts that keep their time do."""
        floor, key = self.floor(speed), speed or 0.0
        if floor.sum() > 360 + 1e-6:
            return floor
        good = self._passing(floor, speed)
        if isinstance(good, Shortfall):
            return good
        slower = max((each for each in self._found if each <= key), default=None)
        low = np.minimum(good, floor if slower is None else np.maximum(floor, self._found[slower]))
        groups = [[number] for number in self.moves] if len(self.moves) <= _MOST_SEARCHED_APART else []
        # First together, as a check of the whole cycle, such as a life, would all be spent on the first move.
        if len(self.moves) > 1 and self._takers([]) != self.moves and (slower is None or not groups):
            groups.insert(0, self.moves)
        for group in groups:
            good = self._shortened(good, low, group, speed)
        self._found[key] = good
        return good

    def _passing(self, floor: Floats, speed: float | None) -> Floats | Shortfall:
        """Spans of the moves that pass, with the dwells at their floor."""
        for spans in self._guesses(floor, speed):
            if spans.sum() <= 360 + 1e-6 and not self.shortfall(self._filled(spans, []), speed):
                return spans
        nearest = min(self._found, key=lambda each: abs(each - (speed or 0.0)), default=None)
        spans = self._generous(self.spans if nearest is None else self._found[nearest], floor)
        step, last = 0.12, None
        while found := self.shortfall(spans, speed):
            needy = self._move_at(spans, found.angle)
            step *= 0.85 if needy == last or last is None else 0.5
            if needy is None or len(self.moves) < 2 or step < _PRECISION:
                return found
            spans[needy], last = spans[needy] * (1 + 2 * step), needy
            spans = self._generous(spans, floor)
        return spans

    def _guesses(self, floor: Floats, speed: float | None) -> Iterator[Floats]:
        key = speed or 0.0
        known = [self._found[min(faster)]] if (faster := [each for each in self._found if each >= key]) else []
        if slower := max((each for each in self._found if each < key), default=0.0):
            known.insert(0, up_to_tenths(self._found[slower] * key / slower))  # each move in the time that it had
        for moves in sorted(known, key=lambda each: each[self.moves].sum()) or [self.spans]:
            spans = floor.copy()
            spans[self.moves] = np.maximum(moves, floor)[self.moves]
            yield spans

    def _generous(self, proportions: Floats, floor: Floats) -> Floats:
        """The moves take all that the other parts can leave."""
        if not self.moves:
            return self._filled(floor, [])
        spans, room = floor.copy(), 360 - floor.sum()
        shares = proportions[self.moves] / proportions[self.moves].sum()
        wanted = np.maximum(shares * (room + floor[self.moves].sum()) - floor[self.moves], 1e-9)
        spans[self.moves] += room * wanted / wanted.sum()
        return spans

    def _takers(self, tried: Sequence[int]) -> list[int]:
        dwells = [number for number, part in enumerate(self.parts) if part.role in (Role.WAIT, Role.WORK)]
        return dwells or [number for number in self.moves if number not in tried]

    def _filled(self, spans: Floats, tried: Sequence[int]) -> Floats:
        """What is left of the turn goes to the dwells, or failing them to the moves that are not being tried."""
        filled, takers = spans.copy(), self._takers(tried)
        filled[takers] += (360 - spans.sum()) * self.spans[takers] / self.spans[takers].sum()
        return filled

    def _shortened(self, good: Floats, low: Floats, group: Sequence[int], speed: float | None) -> Floats:
        """By bisection, with the moves of the group shortened in proportion."""
        group, longest = list(group), good.copy()

        def trial(share: float) -> Floats:
            spans = longest.copy()
            spans[group] = np.minimum(longest, np.maximum(low, up_to_tenths(longest * share)))[group]
            return spans

        passes, share = 1.0, float((low / longest)[group].min())
        fails = share
        while passes - fails > _PRECISION * passes:
            spans = trial(share)
            found = None if (spans == good).all() else self.shortfall(self._filled(spans, group), speed)
            if found:
                fails = share
                self.stopped_by |= dict.fromkeys(group, found.title)
            else:
                passes, good = share, spans
            share = math.sqrt(passes * fails)
        return good

    def _move_at(self, spans: Floats, angle: float | None) -> int | None:
        if angle is None:
            return None
        first = sum(segment.span for segment in self.axis.segments[: self.parts[0].rows[0]])
        past = (angle - self.axis.start_angle - first) % 360
        ends = np.cumsum(spans)
        distance = np.abs(signed(past - (ends - spans / 2))) - spans / 2
        return min(self.moves, key=lambda number: distance[number], default=None)

    def _checks(self, spans: Floats, speed: float | None, wholly: bool = False) -> tuple[Check, ...] | None:
        """None if it cannot be built."""
        checkpoint()
        try:
            axis = with_spans(self.axis, self.parts, spans.tolist())
            alone = checked(replace(self.machine, speed=speed, axes=(axis,)))
            with hurried():
                travel = travel_of(alone, alone.axes[0])
            if wholly and travel.analysis:
                travel.analysis.complete()
            return travel.checks
        except DesignError:
            return None

    def _is_no_worse(self, check: Check) -> bool:
        was = self.before.get(check.id)
        if was is None or not was.broken or SEVERITY[check.status] < SEVERITY[was.status]:
            return False
        if not check.unacceptable:  # a caution that the designer has accepted
            return True
        if check.id not in self.excused:
            return False
        return check.status != was.status or _excess(check) <= _excess(was) * (1 + 1e-6)


def _differ(first: Check, second: Check) -> bool:
    return first.status != second.status or not math.isclose(first.value or 0.0, second.value or 0.0, rel_tol=1e-4)


def _excess(check: Check) -> float:
    """How far a broken check is from where it should be."""
    goal = check.aim if check.marginal and check.aim is not None else check.limit
    return 0.0 if goal is None or check.value is None else abs(check.value - goal)
