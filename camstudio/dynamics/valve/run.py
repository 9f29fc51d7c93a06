"""A valve train followed round the turn, from one opening or closing of a contact to the next, until it repeats.

Only those moments are searched for. Times are in seconds from the turn's start, where the lash is taken up.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices, Points
from camstudio.caching import cached_property
from camstudio.dynamics.valve.parts import Parts
from camstudio.dynamics.valve.regime import FIRST_TESTS, SECOND_TESTS, STATE, Drive, DrivenRegime, Regime

_MOST_TURNS, _ENOUGH_PHASES = 6, 60  # a train that rattles for so many phases in all is not going to repeat
_PER_RING, _PER_TURN, _MOST_PER_TURN = 16, 720, 20_000  # samples in which a change of contact is looked for
_QUIET = 0.01  # of the preload: ringing so slight that it need not be sampled
_PULL = 1e-4  # of the preload: what a contact may pull before it lets go, so that a grazing one does not chatter
# An undamped train may rattle without end. After so many phases in a turn, that pull doubles every so many more.
_EXACT_PHASES, _PER_DOUBLING = 160, 10
_BRACKET = np.linspace(0, 1, 49)
_LADDER = 1.25 ** np.arange(80)

Contacts = tuple[bool, bool]  # on the cam, and on the seat


class Phase(NamedTuple):
    start: float
    on_cam: bool
    on_seat: bool
    amplitudes: Points
    time: Floats  # samples after its start, up to and with its end
    rows: Floats  # the regime's, at each


@dataclass(frozen=True, eq=False)
class Run:
    """One turn."""

    drive: Drive
    regimes: dict[Contacts, DrivenRegime]
    phases: list[Phase]
    repeats: bool  # it ends as it began

    @cached_property
    def time(self) -> Floats:
        """Close enough together to show any ringing."""
        return np.concatenate([phase.time for phase in self.phases])

    @cached_property
    def rows(self) -> Floats:
        return np.concatenate([phase.rows for phase in self.phases], axis=1)

    @cached_property
    def phase_of(self) -> Indices:
        return np.repeat(np.arange(len(self.phases)), [len(phase.time) for phase in self.phases])

    @cached_property
    def starts(self) -> Floats:
        return np.array([phase.start for phase in self.phases])

    def at(self, time: Floats) -> Floats:
        """The rows at any times within the turn."""
        which = np.searchsorted(self.starts, time, side="right") - 1
        found = np.empty((len(self.phases[0].rows), len(time)))
        for regime, own, amplitudes in self._by_regime:
            if (here := own[which]).any():
                phase = which[here]
                found[:, here] = regime.rows(time[here], self.starts[phase], amplitudes[:, phase])[0]
        return found

    @cached_property
    def _by_regime(self) -> list[tuple[DrivenRegime, np.ndarray, Points]]:
        """Which phases are each one's, and a column of amplitudes for every phase."""
        found = []
        for contacts, regime in self.regimes.items():
            own = np.array([phase[1:3] == contacts for phase in self.phases])
            amplitudes = np.zeros((len(regime.roots), len(own)), complex)
            for index in np.flatnonzero(own):
                amplitudes[:, index] = self.phases[index].amplitudes[:, 0]
            found.append((regime, own, amplitudes))
        return found


def turns(parts: Parts, drive: Drive) -> Iterator[Run]:
    """From rest on the seat, until one ends as it began, or it is plain that none will."""
    follower = _Follower(parts, drive)
    count, stroke = len(parts.masses), float(drive.lift.max())
    close = np.array([1e-6 * stroke] * count + [1e-3 * stroke / drive.period] * count)
    state: Floats = np.zeros(2 * count)
    contacts, followed = (False, True), 0
    for _ in range(_MOST_TURNS):
        phases = follower.turn(state, contacts)
        began, state, contacts = state, phases[-1].rows[STATE, -1], phases[-1][1:3]
        repeats = bool((np.abs(state - began) < close).all())
        yield Run(drive, follower.regimes, phases, repeats)
        if repeats or (followed := followed + len(phases)) > _ENOUGH_PHASES:
            return


@lru_cache(maxsize=16)
def _regime(parts: Parts, contacts: Contacts) -> Regime:
    """Shared by every speed."""
    return Regime(parts, *contacts)


class _Follower:
    def __init__(self, parts: Parts, drive: Drive) -> None:
        self.parts, self.drive = parts, drive
        self.regimes: dict[Contacts, DrivenRegime] = {}
        stroke = float(drive.lift.max())
        spring, inertia = float(parts.stiffness[0].sum()) * stroke, float(parts.masses[0]) * stroke / drive.period**2
        self.force = max(parts.preload, 0.01 * spring, 1e-3 * inertia)
        quickest = _regime(parts, (parts.contact is not None, True)).roots[0]
        self.ladder = math.tau / _PER_RING / abs(quickest) * _LADDER  # the first steps of a phase

    def turn(self, state: Floats, contacts: Contacts) -> list[Phase]:
        phases: list[Phase] = []
        start = 0.0
        while start < self.drive.period:
            if contacts not in self.regimes:
                self.regimes[contacts] = DrivenRegime(_regime(self.parts, contacts), self.drive)
            pull = _PULL * self.force * 2 ** (max(len(phases) - _EXACT_PHASES, 0) / _PER_DOUBLING)
            phase, contacts = self._phase(self.regimes[contacts], start, state, pull)
            phases.append(phase)
            start, state = float(phase.time[-1]), phase.rows[STATE, -1]
        return phases

    def _phase(self, driven: DrivenRegime, start: float, state: Floats, pull: float) -> tuple[Phase, Contacts]:
        """And the contacts of the next."""
        on_cam, on_seat = driven.regime.on_cam, driven.regime.on_seat
        slack = np.array([[pull if on else 1e-3 * _PULL * self.force] for on in (on_cam, on_seat)])

        def tests(rows: Floats) -> Floats:
            return np.minimum(rows[FIRST_TESTS], rows[SECOND_TESTS]) - slack

        amplitudes, free = driven.begin(start, state)
        times, samples, now, following = [], [], start, (on_cam, on_seat)
        while now < self.drive.period:
            time = self._next_times(driven.regime, now, free[:, -1], now == start)
            rows, free = driven.rows(time, start, amplitudes)
            of_both = tests(rows)
            over = np.maximum(of_both[0], of_both[1]) > 0
            if not over[first := int(over.argmax())]:
                times.append(time)
                samples.append(rows)
                now = float(time[-1])
                continue
            low = time[first - 1] if first else now
            close = low + (time[first] - low) * _BRACKET
            near = driven.rows(close, start, amplitudes)[0]
            contact, after, share = _first_crossing(tests(near))
            times += [time[:first], close[after - 1 : after] + share * (close[1] - close[0])]
            samples += [rows[:, :first], near[:, after - 1 : after + 1].dot([[1 - share], [share]])]
            following = (on_cam, not on_seat) if contact else (not on_cam, on_seat)
            break
        return Phase(
            start, on_cam, on_seat, amplitudes, np.concatenate(times), np.concatenate(samples, axis=1)
        ), following

    def _next_times(self, regime: Regime, now: float, free: Points, fresh: bool) -> Floats:
        """Close while a mode still rings, and from very close at a phase's start, so that no brief one is missed."""
        period, most = self.drive.period, 100 if fresh else 500
        elapsed, coarse, placed = 0.0, period / _PER_TURN, 0
        if regime.on_cam and regime.felt:  # the cam may start the lowest mode at any time
            coarse = max(min(coarse, math.tau / _PER_RING / abs(regime.felt[-1][0])), coarse / 8)
        spacing = np.empty(most)
        for (root, felt), amplitude in zip(regime.felt, free.tolist(), strict=True):
            step = max(math.tau / _PER_RING / abs(root), 0.0 if fresh else period / _MOST_PER_TURN)
            lasts = math.log(max(felt * abs(amplitude) / (_QUIET * self.force), 1.0)) / max(-root.real, 1 / period)
            if step < coarse and lasts > elapsed:
                count = min(math.ceil((lasts - elapsed) / step), most - placed)
                spacing[placed : placed + count] = step
                placed, elapsed = placed + count, elapsed + step * count
        spacing[placed:] = coarse
        if fresh:
            np.minimum(spacing[: len(_LADDER)], self.ladder, out=spacing[: len(_LADDER)])
        time = now + spacing.cumsum()
        if time[-1] >= period:
            time = time[: time.searchsorted(period) + 1]
            time[-1] = period
        return time


def _first_crossing(tests: Floats) -> tuple[int, int, float]:
    """Which of two rows turns positive first, before which sample, and at what share of the step up to it."""
    over = np.maximum(tests[0, 1:], tests[1, 1:]) > 0
    after = 1 + first if over[first := int(over.argmax())] else len(over)
    shares = [
        (before / (before - later) if before < 0 else 0.0) if later > 0 else 1.0 - later / (1 - later)
        for before, later in tests[:, after - 1 : after + 1].tolist()
    ]
    contact = int(shares[1] < shares[0])
    return contact, after, min(max(shares[contact], 0.01 if after == 1 else 0.0), 1.0)  # time must move on
