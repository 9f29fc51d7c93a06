"""A valve over a range of speeds, and those at which it begins to float and to bounce. All are the camshaft's rpm."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from camstudio.analysis.closing_force import load_by_speed, where_held
from camstudio.analysis.lift_off import jump_speed
from camstudio.analysis.trace import Trace
from camstudio.analysis.valve.seating import seating_of
from camstudio.arrays import Floats
from camstudio.bisection import onset_between
from camstudio.cancelling import checkpoint
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.outcome import Outcome
from camstudio.dynamics.valve.train import ValveTrain

SPEEDS = 90
_LOWEST = 0.1  # of the highest speed. Slower than that, a train has long since stopped ringing
_PAST = 1.15
_HALVINGS = 9  # of the step between two speeds
_PLACES = 720  # round the cam, at which the simulated force is turned into a stress

Progress = Callable[[float], None]


@dataclass(frozen=True, eq=False)
class ValveSweep:
    """NaN marks a value that the design gives no means to work out."""

    speed: Floats
    least_force: Floats  # along the normal, where the spring should hold the follower on
    output_error: Floats
    stress: Floats
    seating_velocity: Floats
    bounce: Floats
    float_speed: float | None
    bounce_speed: float | None


class Onsets(NamedTuple):
    """None where it does not begin below `top_speed`."""

    float_speed: float | None
    bounce_speed: float | None


def top_speed(trace: Trace) -> float:
    """Up to which float and bounce are looked for."""
    assert trace.mechanism.shaft
    return min(max(1.3 * trace.mechanism.shaft.mean_speed, 1.5 * (jump_speed(trace) or 0)), 1e6)


def onsets_of(trace: Trace, progress: Progress | None = None) -> Onsets:
    """That takes a search over speeds, so it is too slow for a drag. It is kept with the trace."""
    train = trace.mechanism.valve_train
    if not train:
        return Onsets(None, None)
    if Onsets not in trace.memo:
        trace.memo[Onsets] = _onsets(trace, _speeds(trace, top_speed(trace)), _counted(train, progress))
    found: Onsets = trace.memo[Onsets]
    return found


def valve_sweep(trace: Trace, top: float | None = None, progress: Progress | None = None) -> ValveSweep:
    """For a design with loads. By default it ends a little past the design's speed, float and bounce.

    Without a mass nothing is simulated, and nothing floats or bounces.
    """
    train, seating, shaft = trace.mechanism.valve_train, seating_of(trace.mechanism), trace.mechanism.shaft
    assert seating
    assert shaft
    report, onsets = progress or (lambda _: None), None
    if top is None:
        onsets = onsets_of(trace, lambda share: report(share / 3))
        top = _PAST * max(shaft.mean_speed, *(each or 0.0 for each in onsets))
    done = 1 / 3 if onsets else 0.0
    outcome_at = _counted(train, lambda share: report(done + (1 - done) * share)) if train else None
    forces = _elastic_forces(trace) if trace.mechanism.elastic else _rigid_forces(trace)
    follows_up_to = 0.0 if trace.mechanism.elastic else jump_speed(trace)
    speeds, rows = _speeds(trace, top), []
    for speed in speeds.tolist():
        outcome, velocity = outcome_at(speed) if outcome_at else None, seating.closing.value * speed / shaft.mean_speed
        if outcome and follows_up_to is not None and speed > follows_up_to:
            velocity = outcome.hardest_seating.size if outcome.hardest_seating else np.nan
        rows.append((*forces(speed, outcome), velocity, outcome.bounce.size if outcome else np.nan))
    onsets = onsets or (_onsets(trace, speeds, outcome_at) if outcome_at else Onsets(None, None))
    force, error, stress, velocities, bounce = np.array(rows).T
    return ValveSweep(speeds, force, error, stress, velocities, bounce, *onsets)


def _counted(train: ValveTrain, progress: Progress | None) -> Callable[[float], Outcome]:
    """Runs each speed once, and first reports the share of a sweep that is done, which is where one is cancelled."""
    runs = count()

    @cache
    def outcome_at(speed: float) -> Outcome:
        if progress:
            progress(next(runs) / (_how_many(train) + 2 * _HALVINGS))
        return train.at_speed(speed)

    return outcome_at


def _speeds(trace: Trace, top: float) -> Floats:
    train = trace.mechanism.valve_train
    return np.linspace(_LOWEST * top, top, _how_many(train) if train else SPEEDS)


def _how_many(train: ValveTrain) -> int:
    """An undamped train rattles, which is slow to follow and has no fine detail to show."""
    return SPEEDS // 3 if train.chain and not train.chain.damped else SPEEDS


def _onsets(trace: Trace, speeds: Floats, outcome_at: Callable[[float], Outcome]) -> Onsets:
    floating = jump_speed(trace)
    if trace.mechanism.elastic and load_by_speed(trace).standing.min() >= 0:
        floating = _first(speeds, lambda speed: bool(outcome_at(speed).flights))
    return Onsets(floating, _first(speeds, lambda speed: outcome_at(speed).bounces))


def _first(speeds: Floats, happens: Callable[[float], bool]) -> float | None:
    """By bisection below the first of `speeds` at which it does."""

    def watched(speed: float) -> bool:
        checkpoint()  # the cam card starts this after every edit, and a drag must not wait on the last one
        return happens(speed)

    for low, high in pairwise([0.0, *speeds.tolist()]):
        if watched(high):
            return onset_between(low, high, watched, _HALVINGS)
    return None


# From a speed and the run at it, the least force, the output error and the peak stress.
_Forces = Callable[[float, Outcome | None], tuple[float, float, float]]


def _rigid_forces(trace: Trace) -> _Forces:
    loads = load_by_speed(trace)

    def forces(speed: float, _: Outcome | None) -> tuple[float, float, float]:
        normal = trace.forces_under(loads.at(speed)[0]).normal
        return float(where_held(trace, normal).min()), np.nan, _peak_stress(trace, normal)

    return forces


def _elastic_forces(whole: Trace) -> _Forces:
    train = whole.mechanism.valve_train
    assert train
    trace = whole.mechanism.at(train.angle((np.arange(_PLACES) + 0.5) * (train.shaft.period / _PLACES)))
    normal_per_force = trace.forces_under(np.ones(_PLACES) / trace.slopes[1]).normal

    def forces(_: float, outcome: Outcome | None) -> tuple[float, float, float]:
        assert outcome
        run, greatest = outcome.run, np.zeros(_PLACES)
        place = np.minimum((run.time * (_PLACES / run.drive.period)).astype(int), _PLACES - 1)
        np.maximum.at(greatest, place, run.rows[row.CAM_FORCE])
        held = (run.rows[row.CAM_FORCE] * normal_per_force[place])[outcome.unaided]
        least = 0.0 if outcome.flights else float(held.min()) if len(held) else np.nan
        return least, float(np.abs(outcome.ahead).max()), _peak_stress(trace, greatest * normal_per_force)

    return forces


def _peak_stress(trace: Trace, normal: Floats) -> float:
    return float(trace.patch_under(normal).pressure.max()) if trace.mechanism.pair else np.nan
