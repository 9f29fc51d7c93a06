"""What the follower does once it has left the cam.

The motion is linear both on the cam and in the air, so each phase is a closed form and only the moments of
leaving and landing are searched for. Friction in the guide is left out, and a rigid follower does not bounce.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.dynamics.loading import Loading
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response

TURNS = 3  # the last is reported
_MOST_PHASES = 600

Cam = Callable[[Floats], Floats]  # rows of travel, velocity and acceleration at any times


@dataclass(frozen=True, eq=False)
class Flight:
    """Over one turn, in units of travel."""

    time: Floats
    gap: Floats
    landings: tuple[tuple[float, float], ...]  # time, and speed of approach


def _crossing(excess: Callable[[Floats], Floats], start: float, times: Floats) -> float | None:
    """The first moment after `start` at which `excess` is positive, looked for at `times`."""
    ahead = times[np.searchsorted(times, start, side="right") :]
    for first in range(0, len(ahead), 360):
        over = np.flatnonzero(excess(ahead[first : first + 360]) > 0)
        if len(over):
            index = first + int(over[0])
            low, high = (ahead[index - 1] if index else start), ahead[index]
            for _ in range(2):
                inside = np.linspace(low, high, 65)
                found = 1 + int(np.append(excess(inside[1:-1]) > 0, True).argmax())
                low, high = inside[found - 1], inside[found]
            return float(high)
    return None


def rigid_flight(loading: Loading, cam: Cam, period: float, corners: Floats, steps: int = 1440) -> Flight:
    """`corners` are the times at which the cam's velocity drops at once."""
    times = np.linspace(0, TURNS * period, TURNS * steps + 1)
    corners = np.sort((corners + period * np.arange(TURNS)[:, None]).ravel())
    gap, landings, now = np.zeros_like(times), [], 0.0
    omega, early = np.sqrt(loading.rate / loading.inertia), 1e-9 * period

    def pulling(time: Floats) -> Floats:
        travel, _, acceleration = cam(time)
        return -(loading.closing(travel) + loading.inertia * acceleration)

    for _ in range(_MOST_PHASES):
        leave = min([_crossing(pulling, now, times) or np.inf, *corners[corners > now][:1]])
        if leave == np.inf:
            break
        travel, velocity, _ = cam(np.array([leave - early]))
        pull = -loading.closing(travel) / loading.inertia

        def flying(time: Floats, leave: float = leave, state: tuple[Floats, ...] = (travel, velocity, pull)) -> Floats:
            """The gap and its rate. The sinc form holds with no spring too."""
            (x, v, a), t = state, time - leave + early
            sine, versine = t * np.sinc(omega * t / np.pi), t**2 / 2 * np.sinc(omega * t / (2 * np.pi)) ** 2
            return np.array([x + v * sine + a * versine, v * np.cos(omega * t) + a * sine]) - cam(time)[:2]

        land = _crossing(lambda time: -flying(time)[0], leave + 1e-3 * times[1], times)
        now = times[-1] if land is None else land
        aloft = (times > leave) & (times <= now)
        gap[aloft] = flying(times[aloft])[0]
        if land is None:
            break
        landings.append((land, -float(flying(np.array([land]))[1, 0])))
    return _last_turn(times, gap, landings, period)


def elastic_flight(chain: Chain, steady: Response, preload: float, cam: Cam) -> Flight:
    """From the steady state, with a contact spring that can push but not pull."""
    period, count = steady.period, len(chain.masses)
    times = np.linspace(0, TURNS * period, TURNS * min(steady.position.shape[1] - 1, 5760) + 1)
    systems = {aloft: np.linalg.eig(chain.system(touching=not aloft)) for aloft in (True, False)}
    resting = np.linalg.solve(
        chain.system(touching=False), np.append(np.zeros(count), preload * chain.ends / chain.masses)
    )

    def forced(time: Floats, aloft: bool) -> Floats:
        return resting[:, None] if aloft else np.vstack(steady.at(time % period)[:2])

    def gaps(time: Floats, state: Floats) -> Floats:
        """The pull that the contact would have to give, the gap, and the gap's rate."""
        motion, state = cam(time), state.reshape(2, count, len(time))
        gap, rate = chain.ends @ state - motion[:2]
        return np.array([-preload - chain.force(motion, state), gap - preload / chain.contact, rate])

    # Start where the steady state presses hardest, which is the least disturbed by any flight.
    first = times[: len(times) // TURNS]
    now = float(first[gaps(first, forced(first, False))[0].argmin()])
    state, aloft = forced(np.array([now]), False), False
    gap, landings = np.zeros_like(times), []
    for _ in range(_MOST_PHASES):
        roots, shapes = systems[aloft]
        phase = _Phase(now, roots, shapes * np.linalg.solve(shapes, state - forced(np.array([now]), aloft)).T)

        def parting(time: Floats, phase: _Phase = phase, aloft: bool = aloft) -> Floats:
            return gaps(time, forced(time, aloft) + phase.at(time))

        sign = -1 if aloft else 1
        change = _crossing(lambda time: sign * parting(time)[0], now, times)  # noqa: B023
        during = (times > now) & (times <= (change or times[-1]))
        gap[during] = parting(times[during])[1]
        if change is None:
            break
        now, moment = change, np.array([change])
        if aloft:
            landings.append((now, -float(parting(moment)[2, 0])))
        state, aloft = forced(moment, aloft) + phase.at(moment), not aloft
    return _last_turn(times, gap, landings, period)


@dataclass(frozen=True)
class _Phase:
    """A free vibration."""

    start: float
    roots: Floats
    shapes: Floats

    def at(self, time: Floats) -> Floats:
        return (self.shapes @ np.exp(np.outer(self.roots, time - self.start))).real


def _last_turn(times: Floats, gap: Floats, landings: list[tuple[float, float]], period: float) -> Flight:
    start, steps = (TURNS - 1) * period, len(times) // TURNS
    last = tuple((time - start, speed) for time, speed in landings if time >= start and speed > 0)
    return Flight(times[: steps + 1], np.maximum(gap[-steps - 1 :], 0), last)
