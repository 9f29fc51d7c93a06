"""A rigid follower's flights across the play between two walls.

With z its distance from the first wall, and the load that it would put on that wall if it touched it,

    inertia·z̈ + drag·ż + rate·z = −load

This is stepped by Newmark's method, and each landing is found by bisection. The follower does not bounce, and the
guide's friction is left out. Through a linkage the inertia is that at each station, as the play is small.

Times are in seconds, and the travel in lengths for a slide or radians for an arm.
"""

import math
from bisect import bisect_left
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Reals
from camstudio.bisection import onset_between
from camstudio.dynamics.loading import Loading

_PHASE_STEP = 0.1  # radians of the follower's own swing in a step
_MOST_PARTS = 8  # into which the time between two stations is cut


class Landing(NamedTuple):
    time: float
    speed: float  # of approach
    on_far_wall: bool


def landings(
    loading: Loading, time: Floats, load: Floats, play: Floats, inertia: Reals | None = None
) -> tuple[list[Landing], bool]:
    """Every landing, and whether the follower ends in the air. It starts on the wall that it first presses.

    The arrays are (stations,), and linear between stations. `time` may stand still, where the load jumps. `inertia`
    takes the place of the loading's own.
    """
    noise = 1e-9 * np.abs(load).max()
    pulls = {False: -load, True: load + loading.rate * play}  # away from the first wall, and from the far one
    leaving = {wall: np.flatnonzero(pull > noise).tolist() for wall, pull in pulls.items()}
    on_far_wall = bool(load[(np.abs(load) > noise).argmax()] < 0)
    found: list[Landing] = []
    flyer, station, now = (
        _Flyer(loading, time, load, play, loading.inertia if inertia is None else inertia),
        1,
        float(time[0]),
    )
    while (place := bisect_left(leaving[on_far_wall], station)) < len(leaving[on_far_wall]):
        station = leaving[on_far_wall][place]
        before, after = pulls[on_far_wall][station - 1 : station + 1].tolist()
        share = before / (before - after) if before < 0 else 0.0
        start = max(now, float(time[station - 1] + share * (time[station] - time[station - 1])))
        if (flown := flyer.fly(start, station, on_far_wall)) is None:
            return found, True
        landing, station = flown
        found.append(landing)
        if landing.on_far_wall == on_far_wall:
            station += 1  # it fell back, so nothing more can happen before the next station
        now, on_far_wall = landing.time, landing.on_far_wall
    return found, False


class _Flyer:
    def __init__(self, loading: Loading, time: Floats, load: Floats, play: Floats, inertia: Reals) -> None:
        self.time, self.push, self.play = time.tolist(), (-load / inertia).tolist(), play.tolist()
        self.loading, self.inertias = loading, inertia.tolist() if isinstance(inertia, np.ndarray) else None
        self._take_inertia(self.inertias[0] if self.inertias else float(inertia))

    def _take_inertia(self, inertia: float) -> None:
        self.stiffness, self.damping = self.loading.rate / inertia, self.loading.drag / inertia
        self.quickest = max(math.sqrt(self.stiffness), self.damping)

    def fly(self, now: float, first: int, from_far_wall: bool) -> tuple[Landing, int] | None:
        """From a time just before the station `first`, to the landing and the station after it, if there is one."""
        time, push, play = self.time, self.push, self.play
        z = velocity = 0.0
        for station in range(first, len(time)):
            end = time[station]
            if end <= now:
                continue
            if self.inertias:
                self._take_inertia(self.inertias[station])
            span = end - time[station - 1]
            jerk, widening = (push[station] - push[station - 1]) / span, (play[station] - play[station - 1]) / span
            if from_far_wall:
                z, velocity, from_far_wall = play[station] - widening * (end - now), widening, False
            parts = min(int(self.quickest * (end - now) / _PHASE_STEP) + 1, _MOST_PARTS)
            step = (end - now) / parts
            for left in range(parts, 0, -1):
                pushed, gap = push[station] - jerk * step * left, play[station] - widening * step * left
                after = self._advance(z, velocity, pushed, jerk, step)
                if not 0 <= after[0] <= gap + widening * step:
                    taken = self._time_to_wall((z, velocity, pushed, jerk), gap, widening, step)
                    z, velocity = self._advance(z, velocity, pushed, jerk, taken)
                    speed = velocity - widening if z > 0 else -velocity
                    return Landing(end - step * left + taken, speed, bool(z > 0)), station
                z, velocity = after
            now = end
        return None

    def _time_to_wall(
        self, state: tuple[float, float, float, float], gap: float, widening: float, step: float
    ) -> float:
        return onset_between(
            0.0, step, lambda time: not 0 <= self._advance(*state, time)[0] <= gap + widening * time, 20
        )

    def _advance(self, z: float, velocity: float, push: float, jerk: float, step: float) -> tuple[float, float]:
        """By linear acceleration, which is exact with no spring or drag. A step too long for that takes the mean."""
        beta = 1 / 6 if self.quickest * step < 1 else 1 / 4
        before = push - self.damping * velocity - self.stiffness * z
        z, velocity = z + step * (velocity + (0.5 - beta) * step * before), velocity + step * before / 2
        after = push + jerk * step - self.damping * velocity - self.stiffness * z
        after /= 1 + step * (self.damping / 2 + beta * step * self.stiffness)
        return z + beta * step * step * after, velocity + step * after / 2
