"""Least contact force, output error and stress over a range of speeds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.lift_off import jump_speed
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.shape import convex_corners
from camstudio.arrays import Floats
from camstudio.design.errors import Refused
from camstudio.dynamics.vibration import resonant_mode, respond, steps_for

SPEEDS = 200
_MOST_STEPS = 11_520


@dataclass(frozen=True, eq=False)
class Sweep:
    """NaN marks a value that has no bound, or that the design gives no means to work out."""

    speed: Floats
    least_force: Floats
    output_error: Floats
    stress: Floats
    resonances: tuple[tuple[float, int, int], ...]  # speed, mode and harmonic, for those that are excited
    jump_speed: float | None


def harmonics(trace: Trace, count: int) -> Floats:
    """The amplitude of displacement, in lift units, at 1, 2, ... times the cam's frequency."""
    if not trace.mechanism.cycle.repeats:
        raise Refused(NEEDS_A_CYCLE)
    motion = trace.mechanism.evenly_in_time(max(2880, 8 * count)).motion[0]
    return 2 * np.abs(np.fft.rfft(motion)[1 : count + 1]) / len(motion)


def top_speed(trace: Trace) -> float:
    """Far enough to show the design's speed and the first jump."""
    assert trace.mechanism.shaft
    speed = trace.mechanism.shaft.mean_speed
    return min(max(1.5 * speed, 1.15 * (0 if trace.opposite else jump_speed(trace) or 0)), 1e6)


def sweep(trace: Trace, top: float | None = None, progress: Callable[[float], None] | None = None) -> Sweep:
    """For a design with loads. A shaft speed that varies is scaled as a whole."""
    mechanism = trace.mechanism
    top = top or top_speed(trace)
    at_speed = _evaluator(trace)
    resonances = _resonances(trace, top)
    speeds = np.union1d(np.linspace(0, top, SPEEDS + 1)[1:], [speed for speed, _, _ in resonances])
    rows = []
    for number, speed in enumerate(speeds):
        if progress:
            progress(number / len(speeds))
        rows.append(at_speed(speed))
    force, error, stress = np.array(rows).T

    jump = None if mechanism.opposite else jump_speed(trace)
    if mechanism.elastic and not mechanism.opposite and trace.closing_load.min() >= 0:
        jump = None
        # With no damping every harmonic's resonance throws the follower off, so there is no first.
        if len(lost := np.flatnonzero(force < 0)) and mechanism.elastic.chain.damping.any():
            low, jump = (speeds[lost[0] - 1] if lost[0] else 0.0), float(speeds[lost[0]])
            for _ in range(16):
                middle = float(low + jump) / 2
                low, jump = (middle, jump) if at_speed(middle)[0] >= 0 else (low, middle)
    return Sweep(speeds, force, error, stress, resonances, jump)


def _evaluator(whole: Trace) -> Callable[[float], tuple[float, float, float]]:
    mechanism = whole.mechanism
    shaft, loading, elastic, pair = mechanism.shaft, mechanism.loading, mechanism.elastic, mechanism.pair
    assert shaft
    assert loading
    steps = cache(mechanism.evenly_in_time)
    thrown = bool(loading.inertia and not mechanism.opposite and convex_corners(mechanism))

    def at_speed(speed: float) -> tuple[float, float, float]:
        factor, error = speed / shaft.mean_speed, np.nan
        if elastic is None:
            trace, load = whole, whole.closing_load + whole.inertia_load * factor**2
            if thrown:
                return np.nan, np.nan, np.nan
        else:
            chain, period = elastic.chain, shaft.period / factor
            if resonant_mode(chain, period) is not None:
                return np.nan, np.nan, np.nan
            trace = steps(steps_for(chain, period, _MOST_STEPS))
            response = respond(chain, period, trace.travel[0], trace.travel[1] * factor)
            position = response.position[:, :-1]
            state = np.array([position, response.velocity[:, :-1]])
            load = trace.excitation.standing_load + chain.force(trace.travel[:2] * [[1], [factor]], state)
            error = np.abs(elastic.transmission.lift(position[0]) - trace.wanted[0]).max()
        normal = trace.forces_under(load).normal
        stress = trace.patch_under(normal).pressure.max() if pair else np.nan
        return float(normal.min()), float(error), float(stress)

    return at_speed


def _resonances(trace: Trace, top: float) -> tuple[tuple[float, int, int], ...]:
    """The 24 strongest, by the amplitude of their harmonic."""
    if (elastic := trace.mechanism.elastic) is None:
        return ()
    order = np.arange(1, 201)
    strength = harmonics(trace, len(order))
    found = [
        (strength[n - 1] / (mode + 1) ** 2, float(60 * frequency / n), mode + 1, int(n))
        for mode, frequency in enumerate(elastic.chain.frequencies)
        for n in order[(60 * frequency / order <= top) & (strength > 1e-7 * strength.max())]
    ]
    return tuple(sorted(each[1:] for each in sorted(found, reverse=True)[:24]))
