"""Where the load changes from one wall to the other, and the blow that follows."""

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.arrays import Floats

_MOST = 200


@once_per_trace
def crossovers(whole: Trace) -> list[tuple[float, float | None]]:
    """Each one's cam angle, and the speed in lengths per second at which the tip strikes across the backlash.

    The speed is None without a backlash, or if the load turns back before the tip gets there.
    """
    mechanism = whole.mechanism
    shaft, loading, backlash = mechanism.shaft, mechanism.loading, mechanism.design.cam.clearance
    if not (mechanism.opposite and loading and shaft and whole.governing_forces):
        return []
    trace, repeats = mechanism.fine, mechanism.cycle.repeats
    load, time = trace.load, shaft.time(trace.angle)
    loaded = np.flatnonzero(np.abs(load) > 1e-9 * np.abs(load).max())
    changes = np.sign(load[loaded]) != np.roll(np.sign(load[loaded]), 1)
    changes[:1] &= repeats
    found: list[tuple[float, float | None]] = []
    for first in loaded[changes][:_MOST].tolist():
        # An open cam crosses on the way back too, when the load that comes before is the one that carries it over.
        ways = [np.arange(first - 1, first + len(load) - 1 if repeats else len(load))]
        if not repeats:
            last = int(loaded[np.searchsorted(loaded, first) - 1])
            ways.append(np.arange(last + 1, -1, -1))
        for ahead in ways:
            push = load[ahead % len(load)] * np.sign(load[ahead[1]])
            clock = time[ahead % len(load)] + ahead // len(load) * shaft.period
            clock[0] += (clock[1] - clock[0]) * -push[0] / (push[1] - push[0])
            angle, speed = round(float(shaft.angle_at(clock[0] % shaft.period)), 6) % 360, None
            if backlash and loading.inertia:
                ratio = float(trace.contact.normal_velocity_ratio[ahead[1]])
                speed = _arrival_speed(push / loading.inertia, np.abs(np.diff(clock)), backlash / ratio)
                speed = speed and speed * ratio
            found.append((angle, speed))
    hardest_last = sorted(found, key=lambda each: (each[0], each[1] or 0.0))
    return hardest_last if repeats else list(dict(hardest_last).items())


def _arrival_speed(acceleration: Floats, steps: Floats, distance: float) -> float | None:
    """While it crosses, nothing holds the follower, so its motion against the cam is the load over its inertia.

    `acceleration` starts from 0 and is linear over each of `steps`, in seconds. All is in units of travel.
    """
    acceleration = np.append(0, acceleration[1:])
    acceleration = acceleration[: np.append(acceleration < 0, True).argmax() + 1]
    steps = steps[: len(acceleration) - 1]
    velocity = np.append(0, np.cumsum(steps * (acceleration[1:] + acceleration[:-1]) / 2))
    way = np.append(0, np.cumsum(steps * (velocity[:-1] + steps * (2 * acceleration[:-1] + acceleration[1:]) / 6)))
    if way[-1] < distance:
        return None
    # Under a load that grows from zero, the cube of the speed goes as the square of the way.
    return float(np.interp(distance ** (2 / 3), np.maximum(way, 0) ** (2 / 3), velocity))
