"""Least contact force, output error and stress over a range of speeds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camstudio.analysis.closing_force import load_by_speed, normal_force_range, run_up_of
from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.lift_off import felt_corners, jump_speed
from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.valve.speeds import ValveSweep, onsets_of, valve_sweep
from camstudio.arrays import Floats
from camstudio.bisection import onset_between
from camstudio.design.errors import Refused
from camstudio.dynamics.coupled import respond_with_tool
from camstudio.dynamics.vibration import contact_force, resonant_mode, steps_for
from camstudio.motion.shaft import RPM

SPEEDS = 200
_MOST_STEPS = 11_520
_HARMONICS = 64
_SHARP_DAMPING, _NEAR = 0.03, 0.02  # below this damping ratio, a resonance this near the speed may hide from it


@dataclass(frozen=True, eq=False)
class Sweep:
    """NaN marks a value that has no bound, or that the design gives no means to work out."""

    speed: Floats
    least_force: Floats
    output_error: Floats
    stress: Floats
    resonances: tuple[tuple[float, int, int], ...]  # speed, mode and harmonic, for those that are excited
    jump_speed: float | None
    valve: ValveSweep | None = None  # at the same speeds


def harmonics(trace: Trace, count: int) -> Floats:
    """The amplitude of displacement, in lift units, at 1, 2, ... times the cam's frequency.

    Through a linkage it is the follower's, which is what shakes the train, scaled to the tool's stroke.
    """
    if not trace.mechanism.cycle.repeats:
        raise Refused(NEEDS_A_CYCLE)
    even = trace.mechanism.evenly_in_time(max(2880, 8 * count))
    motion, stroke = even.motion[0], trace.mechanism.program.stroke
    if trace.mechanism.design.tool and stroke:
        motion = even.follower_motion[0] * stroke / trace.mechanism.kinematics.transmission.full_travel(stroke)
    return 2 * np.abs(np.fft.rfft(motion)[1 : count + 1]) / len(motion)


def top_speed(trace: Trace) -> float:
    """Far enough to show the design's speed and the first jump."""
    assert trace.mechanism.shaft
    speed = trace.mechanism.shaft.mean_speed
    return min(max(1.5 * speed, 1.15 * (0 if trace.opposite else jump_speed(trace) or 0)), 1e6)


def sweep(trace: Trace, top: float | None = None, progress: Callable[[float], None] | None = None) -> Sweep:
    """For a design with loads. `load_by_speed` says what a speed means where the shaft's varies."""
    if trace.mechanism.lash:
        found = valve_sweep(trace, top, progress)
        return Sweep(found.speed, found.least_force, found.output_error, found.stress, (), found.float_speed, found)
    top = top or top_speed(trace)
    state_at, resonances = _solver(trace), _resonances(trace, top)
    speeds, rows, least_loads = _speeds(top, resonances), [], {}
    for number, speed in enumerate(speeds.tolist()):
        if progress:
            progress(number / len(speeds))
        state = state_at(speed)
        rows.append(_figures(state) if state else (np.nan, np.nan, np.nan))
        least_loads[speed] = _least_load(state)
    force, error, stress = np.array(rows).T

    def least_load(speed: float) -> float:
        return least_loads[speed] if speed in least_loads else _least_load(state_at(speed))

    return Sweep(speeds, force, error, stress, resonances, _first_jump(trace, speeds, least_load))


@once_per_trace
def first_jump_speed(trace: Trace) -> float | None:
    """In rpm, of the elastic train where there is one. That takes a sweep, so it is too slow for a drag."""
    mechanism = trace.mechanism
    if not mechanism.loading or mechanism.opposite:
        return None
    if mechanism.lash:
        return onsets_of(trace).float_speed if mechanism.elastic else jump_speed(trace)
    top, state_at = top_speed(trace), _solver(trace)
    return _first_jump(trace, _speeds(top, _resonances(trace, top)), lambda speed: _least_load(state_at(speed)))


@once_per_trace
def jump_at_near_resonance(trace: Trace) -> float | None:
    """The rpm of a sharp resonance that is close to the design's speed, and throws the follower off."""
    elastic = trace.mechanism.elastic
    if not elastic or not elastic.chain.damped or trace.mechanism.lash:  # a valve's seat lets none build up
        return None
    own = elastic.shaft.mean_speed
    for root in (each for each in elastic.chain.roots.tolist() if -each.real < _SHARP_DAMPING * abs(each)):
        per_minute = 60 * float(root.imag) / (2 * np.pi)
        speed = per_minute / max(round(per_minute / own), 1)
        # Among higher harmonics the resonances run into one another, so that none is sharp.
        sharp = -root.real * elastic.shaft.period < np.pi
        if sharp and abs(speed / own - 1) < _NEAR and _least_load(_solver(trace)(speed)) < 0:
            return speed
    return None


@once_per_trace
def jump_on_the_way_up(trace: Trace) -> float | None:
    """The rpm of a resonance below the design's speed that throws the follower off, and is passed at every start.

    A whole sweep is too slow for a drag. So each harmonic's force at its own resonance is estimated alone, and the
    train is solved only at the two that promise to be worst, if they come near what holds the follower on.
    """
    mechanism = trace.mechanism
    elastic = mechanism.elastic
    if not elastic or mechanism.lash or not elastic.chain.damped or not elastic.steady:
        return None
    omega, stiffness = elastic.chain.resonances
    speeds = omega[:, None] / RPM / np.arange(1.0, _HARMONICS + 1)
    if not (below := speeds < elastic.shaft.mean_speed).any():
        return None
    travel = mechanism.kinematics.transmission.travel(mechanism.evenly_in_time(4 * _HARMONICS).motion[0])
    amplitudes = np.abs(np.fft.rfft(travel)[1 : _HARMONICS + 1]) / (2 * _HARMONICS)
    swings, near = (stiffness[:, None] * amplitudes * below).ravel(), max(trace.closing_load.min(), 0) / 3
    for worst in (-swings).argsort()[:2] if swings.max() > near else ():
        speed = float(speeds.ravel()[worst])
        if swings[worst] > near and _least_load(_solver(trace)(speed)) < 0:
            return speed
    return None


@once_per_trace
def jump_after_run_up(trace: Trace) -> float | None:
    """The rpm that a run-up reaches in its turn, if the follower would be thrown off in the next one."""
    mechanism = trace.mechanism
    if not mechanism.shaft or run_up_of(mechanism) <= 0 or not mechanism.cycle.repeats:
        return None
    reached = float(np.max(mechanism.shaft.rates(np.array([360.0]))[0])) / RPM
    if mechanism.valve_train and mechanism.elastic:
        return reached if mechanism.valve_train.at_speed(reached).flights else None
    return reached if _least_load(_solver(trace)(reached)) < 0 else None


class _State(NamedTuple):
    """At one speed. The loads differ only on an open cam with drag, between its two ways."""

    trace: Trace
    least_load: Floats
    greatest_load: Floats
    output_error: float


def _speeds(top: float, resonances: tuple[tuple[float, int, int], ...]) -> Floats:
    return np.union1d(np.linspace(0, top, SPEEDS + 1)[1:], [speed for speed, _, _ in resonances])


def _least_load(state: _State | None) -> float:
    return float(state.least_load.min()) if state else np.nan


def _figures(state: _State) -> tuple[float, float, float]:
    """The least normal force, the output error and the peak stress."""
    trace = state.trace
    least, greatest = normal_force_range(trace, state.least_load, state.greatest_load)
    stress = np.nan
    if trace.mechanism.pair:
        ways = [greatest] if least is greatest else [least, greatest]
        stress = float(np.max([trace.patch_under(normal).pressure for normal in ways]))
    return float(least.min()), state.output_error, stress


def _first_jump(trace: Trace, speeds: Floats, least_load: Callable[[float], float]) -> float | None:
    """For an elastic train, by bisection below the first of `speeds` at which contact is lost."""
    mechanism = trace.mechanism
    if mechanism.opposite:
        return None
    if not mechanism.elastic or load_by_speed(trace).standing.min() < 0:
        return jump_speed(trace)
    if not mechanism.elastic.chain.damped:
        return None  # every harmonic's resonance throws the follower off, so there is no first
    for low, high in pairwise([0.0, *speeds.tolist()]):
        if least_load(high) < 0:
            return onset_between(low, high, lambda speed: not least_load(speed) >= 0, 16)  # NaN: no steady state
    return None


def _solver(whole: Trace) -> Callable[[float], _State | None]:
    """From a speed in rpm to the state at it, or to None where that has no bound."""
    mechanism = whole.mechanism
    loading, elastic = mechanism.loading, mechanism.elastic
    assert loading
    if elastic is None:
        thrown, loads = loading.has_mass and not mechanism.opposite and felt_corners(mechanism), load_by_speed(whole)
        return lambda speed: None if thrown else _State(whole, *loads.at(speed), np.nan)
    chain, shaft, run_up = elastic.chain, elastic.shaft, run_up_of(mechanism)

    @cache
    def in_steps(count: int) -> tuple[Trace, Floats, Floats]:
        """Even steps in time, and at each the velocity per rpm and the acceleration per rpm²."""
        if run_up:
            trace = mechanism.at(np.arange(count) * (360 / count))
            return trace, trace.follower_motion[1] * RPM, trace.follower_motion[2] * RPM**2
        trace = mechanism.evenly_in_time(count)
        return trace, trace.travel[1] / shaft.mean_speed, trace.travel[2] / shaft.mean_speed**2

    def state_at(speed: float) -> _State | None:
        period = 60 / speed
        if resonant_mode(chain, period) is not None:
            return None
        trace, per_rpm, per_square = in_steps(steps_for(chain, period, _MOST_STEPS))
        cam = np.array([trace.travel[0], per_rpm * speed])
        coupling = None
        if loading.tool:
            coupling = loading.tool.coupling_at_steps(
                trace.angle, trace.slopes, np.array([*cam, per_square * speed**2])
            )
        if (response := respond_with_tool(chain, period, cam, coupling)) is None:
            return None
        motion = response.position[:, :-1], response.velocity[:, :-1], response.acceleration[:, :-1]
        load = trace.excitation.standing_load + contact_force(chain, response, motion, cam, coupling)
        position, inertia = motion[0][0], loading.inertia + trace.tool_inertia
        if run_up:  # its share of the acceleration varies only as the velocity does, and is taken as a static load
            added = trace.follower_motion[1] * run_up
            load = load + (chain.carried_mass + (coupling.inertia if coupling else 0.0)) * added
            position = position - inertia * added / (chain.overall + loading.rate)
        error = elastic.transmission.lift(position) - trace.wanted[0] + trace.lost_motion(load)
        return _State(trace, load, load, float(np.abs(error).max()))

    return state_at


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
