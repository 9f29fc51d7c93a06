"""What the follower does once it has left the cam.

The motion is linear both on the cam and in the air, so each phase is a closed form and only the moments of
leaving and landing are searched for. Friction in the guide is left out, and a rigid follower does not bounce.

This is event-driven simulation of a piecewise linear system. A tool or a working load makes it otherwise. A rigid
follower's flight is then stepped in time, and an elastic train's is cut into short phases, each with the tool's
inertia and load at its middle. Times are in seconds, and the travel in lengths for a slide or radians for an arm.
"""

import cmath
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.dynamics.loading import Loading
from camstudio.dynamics.stepped_flight import SteppedFlight
from camstudio.dynamics.tool_loading import ToolAloft
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response
from camstudio.records import record

TURNS = 3  # the last is reported, or the last that the phases reach to
_MOST_PHASES = 600
_PHASES_WITH_TOOL = 90  # in a turn
_QUIET = 0.01  # of the preload: ringing so slight that its frequency no longer matters
_SEARCH_BATCH = 360  # times looked at in one pass, so that an early event ends the search early

Cam = Callable[[Floats], Floats]  # from any times (n,), the travel, velocity and acceleration (3, n)


@record(eq=False)
class Flight:
    """Over one turn, in units of travel."""

    time: Floats  # (steps + 1,), from 0 to the period
    gap: Floats  # between follower and cam at each time; 0 in contact
    landings: tuple[tuple[float, float], ...]  # time, and speed of approach


def rigid_flight(
    loading: Loading,
    cam: Cam,
    period: float,
    corners: Floats,
    steps: int = 1440,
    tool: ToolAloft | None = None,
    load: Callable[[Floats], Floats] | None = None,
) -> Flight:
    """A rigid follower, which leaves where the cam would have to pull it, and stays on where it lands.

    `corners` are the times within a turn at which the cam's velocity drops at once. `steps` is for one turn.
    With a `tool`, `load` gives what the follower asks of the cam at any times.
    """
    times = np.linspace(0, TURNS * period, TURNS * steps + 1)
    corners = np.sort((corners + period * np.arange(TURNS)[:, None]).ravel())
    gap, landings, now = np.zeros_like(times), [], 0.0

    def tension(time: Floats) -> Floats:
        if load:
            return -load(time)
        travel, velocity, acceleration = cam(time)
        return -(loading.closing(travel) + loading.drag * velocity + loading.inertia * acceleration)

    for _ in range(_MOST_PHASES):
        lift_off = min([_first_event(tension, now, times) or np.inf, *corners[corners > now][:1]])
        if lift_off == np.inf:
            break
        flight = (
            SteppedFlight(loading, tool, cam, lift_off, period)
            if tool
            else _RigidFlight(loading, cam, lift_off, period)
        )
        landing = _first_event(flight.penetration, lift_off + 1e-3 * times[1], times)
        now = times[-1] if landing is None else landing
        aloft = (times > lift_off) & (times <= now)
        gap[aloft] = flight.separation(times[aloft])[0]
        if landing is None:
            break
        landings.append((landing, -float(flight.separation(np.array([landing]))[1, 0])))
    else:
        return _last_turn(times, gap, landings, period, now)
    return _last_turn(times, gap, landings, period)


class _RigidFlight:
    """The mass on its spring and its drag, from the cam's motion just before lift-off, and so before any corner."""

    def __init__(self, loading: Loading, cam: Cam, lift_off: float, period: float) -> None:
        self.cam, self.start = cam, lift_off - 1e-9 * period
        self.travel, self.velocity, _ = cam(np.array([self.start]))
        self.acceleration = -loading.closing(self.travel) / loading.inertia  # were it at rest
        # Rates too slow to tell within a turn keep the two roots apart, and from zero.
        least, decay = 1e-4 / period, loading.drag / (2 * loading.inertia)
        omega_squared = max(loading.rate / loading.inertia, least**2)
        quick = -decay - (cmath.sqrt(decay**2 - omega_squared) or least)
        self.roots = np.array([[quick], [omega_squared / quick]])

    def separation(self, time: Floats) -> Floats:
        """The gap and its rate, (2, times)."""
        roots, growth = self.roots, np.expm1(self.roots * (time - self.start))
        # The responses to a unit step of acceleration and to a unit velocity, and the rate of the second.
        step, impulse, impulse_rate = (
            ((each[0] - each[1]) / (roots[0] - roots[1])).real
            for each in (growth / roots, growth, (growth + 1) * roots)
        )
        travel = self.travel + self.velocity * impulse + self.acceleration * step
        velocity = self.velocity * impulse_rate + self.acceleration * impulse
        return np.array([travel, velocity]) - self.cam(time)[:2]

    def penetration(self, time: Floats) -> Floats:
        return -self.separation(time)[0]


def elastic_flight(chain: Chain, steady: Response, preload: float, cam: Cam, tool: ToolAloft | None = None) -> Flight:
    """An elastic train, from its `steady` response, with a contact spring that can push but not pull.

    The contact's damper acts only while the gap is closed. `preload` is the force (on an arm, the torque) that the
    contact carries at rest on the base circle.
    """
    period = steady.period
    train = _TrainWithTool(chain, steady, preload, cam, tool) if tool else _UnilateralTrain(chain, steady, preload, cam)
    times = np.linspace(0, TURNS * period, TURNS * min(steady.position.shape[1] - 1, 5760) + 1)
    gap = np.zeros_like(times)
    landings: list[tuple[float, float]] = []
    phase, resolution = train.first_phase(times[: len(times) // TURNS]), 1e-4 / chain.frequencies[-1]
    for _ in range(_MOST_PHASES + (TURNS * _PHASES_WITH_TOOL if tool else 0)):
        end = _first_event(partial(train.overrun, phase), phase.start, train.search_times(phase, times), resolution)
        during = (times > phase.start) & (times <= (end or min(phase.until, times[-1])))
        gap[during] = train.separation(phase, times[during])[1]
        if end is None and phase.until < times[-1]:
            phase = train.continued(phase)
            continue
        if end is None:
            return _last_turn(times, gap, landings, period)
        if phase.aloft:
            landings.append((end, -float(train.separation(phase, np.array([end]))[2, 0])))
        # A stiff train's bounces crowd together without end, so it is taken to settle once they are too brief to see.
        settles = phase.aloft and end - phase.since < times[1] and chain.frequencies[0] * times[1] > 0.25
        phase = train.steady_phase(end) if settles else train.next_phase(phase, end)
    return _last_turn(times, gap, landings, period, phase.start)


@record
class _Phase:
    """A stretch of time on the cam or aloft, with the free vibration that began at its start."""

    start: float
    aloft: bool
    roots: Points  # (2·masses,), in 1/s
    amplitudes: Points  # (2·masses, 2·masses): a column for each root
    since: float  # when it left the cam, or met it
    equilibrium: Floats | None = None  # aloft, (2·masses,)
    until: float = np.inf  # when the tool's inertia and load must be taken afresh

    def free_vibration(self, time: Floats) -> Floats:
        return (self.amplitudes @ np.exp(np.outer(self.roots, time - self.start))).real


class _UnilateralTrain:
    """In each phase the state is a particular solution plus a free vibration, which keeps the state continuous.

    A state is the positions and then the velocities, (2·masses, times).
    """

    def __init__(self, chain: Chain, steady: Response, preload: float, cam: Cam) -> None:
        self.chain, self.steady, self.preload, self.cam = chain, steady, preload, cam
        self.on_cam, self.aloft = np.linalg.eig(chain.system()), self._released(chain, preload * chain.ends)

    def _released(self, chain: Chain, pressing: Floats) -> tuple[Any, Floats]:
        """The modes aloft, and where the masses would come to rest under these loads towards the cam."""
        flying = chain.system_aloft(self.steady.period)
        released = np.append(np.zeros(len(chain.masses)), pressing / chain.masses)
        return np.linalg.eig(flying), np.linalg.solve(flying, released)

    def search_times(self, phase: _Phase, times: Floats) -> Floats:
        """`times`, with closer ones after the phase's start if a whole bounce could pass between two of them."""
        step = 1 / (16 * self.chain.frequencies[-1])
        if step < times[1]:
            close = phase.start + step * np.arange(1, _SEARCH_BATCH // 2)
            times = np.concatenate([close[close < times[-1]], times[times > close[-1]]])
        return np.append(times[times < phase.until], phase.until) if phase.until < times[-1] else times

    def first_phase(self, times: Floats) -> _Phase:
        """From the one of `times` at which the steady state presses hardest, and so is least disturbed by a flight."""
        return self.steady_phase(float(times[self._separation(times, self._steady(times))[0].argmin()]))

    def steady_phase(self, start: float) -> _Phase:
        return self._phase(start, False, self._steady(np.array([start])))

    def next_phase(self, phase: _Phase, start: float) -> _Phase:
        return self._phase(start, not phase.aloft, self._state(phase, np.array([start])))

    def continued(self, phase: _Phase) -> _Phase:
        state = self._state(phase, np.array([phase.until]))
        return replace(self._phase(phase.until, phase.aloft, state), since=phase.since)

    def separation(self, phase: _Phase, time: Floats) -> Floats:
        """The tension that the contact would have to carry, the gap, and the gap's rate, (3, times)."""
        return self._separation(time, self._state(phase, time))

    def overrun(self, phase: _Phase, time: Floats) -> Floats:
        """Positive once the phase is over: a tension on the cam, or aloft a closed gap that pushes."""
        tension, gap, _ = self.separation(phase, time)
        return -np.maximum(tension, gap) if phase.aloft else tension

    def _steady(self, time: Floats) -> Floats:
        return np.vstack(self.steady.at(time % self.steady.period)[:2])

    def _state(self, phase: _Phase, time: Floats) -> Floats:
        particular = self._steady(time) if phase.equilibrium is None else phase.equilibrium[:, None]
        return particular + phase.free_vibration(time)

    def _phase(self, start: float, aloft: bool, state: Floats) -> _Phase:
        return self._begun(start, state, *(self.aloft if aloft else (self.on_cam, None)))

    def _begun(self, start: float, state: Floats, modes: Any, equilibrium: Floats | None) -> _Phase:
        roots, shapes = modes
        particular = self._steady(np.array([start])) if equilibrium is None else equilibrium[:, None]
        weights = np.linalg.solve(shapes, state - particular)
        return _Phase(start, equilibrium is not None, roots, shapes * weights.T, start, equilibrium)

    def _separation(self, time: Floats, state: Floats) -> Floats:
        chain, motion = self.chain, self.cam(time)
        state = state.reshape(2, len(chain.masses), len(time))
        gap, rate = chain.ends @ state - motion[:2]
        return np.array([-self.preload - chain.force(motion, state), gap - self.preload / chain.contact, rate])


class _TrainWithTool(_UnilateralTrain):
    """On the cam the steady state has the tool in it, and what a landing adds rings with the inertia at each place."""

    def __init__(self, chain: Chain, steady: Response, preload: float, cam: Cam, tool: ToolAloft) -> None:
        super().__init__(chain, steady, preload, cam)
        self.tool = tool

    def _phase(self, start: float, aloft: bool, state: Floats) -> _Phase:
        chain, tool = self.chain, self.tool
        resistance, change = tool.resistance_after(start)
        until = min(start + self.steady.period / _PHASES_WITH_TOOL * (1 if aloft else 2), change)
        until = until if tool.varies else change
        (travel, velocity), half = state[:: len(chain.masses), 0].real.tolist(), (until - start) / 2
        inertia, load = tool.at(travel + velocity * half, velocity, resistance)
        local = chain.with_load_mass(chain.masses[0] - tool.middle_inertia + inertia)
        if not aloft:
            system = local.system()
            growth = (inertia - tool.at(travel, 0.0, 0.0)[0]) / half  # an inertia that grows acts as a damper
            system[len(chain.masses), len(chain.masses)] -= growth / local.masses[0]
            phase = self._begun(start, state, np.linalg.eig(system), None)
            ringing = np.abs(phase.amplitudes[0]).sum() * chain.overall > _QUIET * abs(self.preload)
            return replace(phase, until=until) if ringing and tool.varies else phase
        pressing = self.preload * chain.ends
        velocity -= half * (self.preload + load - tool.on_base_circle) / (local.carried_mass)
        load = tool.at(travel + velocity * half, velocity, resistance)[1]
        pressing[0] += load - tool.on_base_circle
        return replace(self._begun(start, state, *self._released(local, pressing)), until=until)


def _first_event(
    event: Callable[[Floats], Floats], start: float, times: Floats, resolution: float = np.inf
) -> float | None:
    """The first moment after `start` at which `event` is positive, bracketed between two of `times`."""
    ahead = times[np.searchsorted(times, start, side="right") :]
    for first in range(0, len(ahead), _SEARCH_BATCH):
        positive = np.flatnonzero(event(ahead[first : first + _SEARCH_BATCH]) > 0)
        if len(positive):
            index = first + int(positive[0])
            return _narrow_bracket(event, ahead[index - 1] if index else start, ahead[index], resolution)
    return None


def _narrow_bracket(event: Callable[[Floats], Floats], low: float, high: float, resolution: float) -> float:
    """The positive end of the bracket, cut into 64 parts twice, or more often to reach `resolution`."""
    for cuts in range(5):
        if cuts >= 2 and high - low < resolution:
            break
        inside = np.linspace(low, high, 65)
        found = 1 + int(np.append(event(inside[1:-1]) > 0, True).argmax())
        low, high = inside[found - 1], inside[found]
    return float(high)


def _last_turn(
    times: Floats, gap: Floats, landings: list[tuple[float, float]], period: float, reached: float = np.inf
) -> Flight:
    """The last whole turn before the time `reached`, or else the first, timed from its own start."""
    turn, steps = int(np.clip(reached / period - 1, 0, TURNS - 1)), len(times) // TURNS
    start = turn * period
    last = tuple((time - start, speed) for time, speed in landings if 0 <= time - start <= period and speed > 0)
    return Flight(times[: steps + 1], np.maximum(gap[turn * steps : (turn + 1) * steps + 1], 0), last)
