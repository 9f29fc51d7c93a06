"""Samples that include every peak, so that no verdict depends on how finely the cycle is plotted."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.analysis.closing_force import least_load, lifting_share
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.arrays import Floats, true_runs
from camstudio.motion.program import Stations

Ranges = tuple[tuple[float, float], ...]

_ZOOM = np.linspace(0, 1, 25)


class Peak(NamedTuple):
    value: float
    angle: float


class _Scout(Trace):
    """For finding a rigid follower's peaks, none of which is its own jerk."""

    follower_orders = 2


@lru_cache(maxsize=12)
def sampled(mechanism: Mechanism) -> Trace:
    """The program's grid, with a station added at the top of every peak that might be the highest."""
    grid, motion = mechanism.program.on_grid
    more = mechanism.shaft.quick_changes if mechanism.shaft else np.zeros(0)
    if elastic := mechanism.elastic:
        more = np.append(more, elastic.sample_angles)
    elif train := mechanism.valve_train:  # a rigid one is simulated here only if it floats
        floats = _Scout(mechanism, grid, motion).rigid_load.min() < 0
        more = np.append(more, train.angle(train.steady.sample_times) if floats else train.seating_angles)
    if len(more):
        more = np.setdiff1d(more[more <= mechanism.program.extent].round(9), grid.angle.round(9))
        grid = grid.merged(mechanism.program.stations(more))
        motion = mechanism.program.at(grid)
    scout = Trace if elastic else _Scout
    values = _signals(scout(mechanism, grid, motion))

    # A station's neighbours within its piece; at the piece's end, the station itself.
    index = np.arange(len(grid.angle))
    same = grid.piece[1:] == grid.piece[:-1]
    left, right = index - np.append(False, same), index + np.append(same, False)
    before, after = values[:, left], values[:, right]
    rise = values - np.minimum(before, after)
    top = values.max(axis=1, keepdims=True)
    # Between samples a peak cannot climb by much more than it stands above its lower neighbour.
    row, at = np.nonzero(
        (values >= np.maximum(before, after)) & (values + 2 * rise >= top) & (rise > 1e-11 * (np.abs(top) + 1e-3))
    )
    if not len(at):
        return Trace(mechanism, grid)

    brackets, bracket = np.unique(at, return_inverse=True)
    low, high = grid.angle[left[brackets]], grid.angle[right[brackets]]
    close = Stations(np.repeat(grid.piece[brackets], len(_ZOOM)), (low[:, None] + np.outer(high - low, _ZOOM)).ravel())
    zoomed = _signals(scout(mechanism, close)).reshape(len(values), -1, len(_ZOOM))[row, bracket]
    share = _vertex(zoomed) / (len(_ZOOM) - 1)
    inside = (share > 0) & (share < 1)
    peaks = Stations(grid.piece[at], low[bracket] + share * (high - low)[bracket])[inside]
    return Trace(mechanism, grid.merged(peaks))


def sketched(mechanism: Mechanism) -> Trace:
    """The program's grid alone, for a frame of a drag."""
    trace = Trace(mechanism, *mechanism.program.on_grid)
    trace.is_sketch = True
    return trace


def surface_traces(trace: Trace) -> list[Trace]:
    """The trace, and then every other wall and section. For one design, each has stations at its own peaks."""
    mechanism = trace.mechanism
    return [trace, *map(trace.on if mechanism.varied or trace.is_sketch else sampled, mechanism.others)]


def _signals(trace: Trace) -> Floats:
    """Every quantity whose greatest value a check or a label reports, a row each."""
    contact, mechanism = trace.contact, trace.mechanism
    both_ways = [contact.pressure_angle, contact.curvature_signal]
    # Another wall's motion is reported by the first. Its height still matters.
    both_ways += list(trace.motion[: 1 if mechanism.wall.opposes or mechanism.track.section.across else None])
    if mechanism.tip.has_face:
        both_ways.append(contact.on_face)
    upward = [np.abs(contact.point)]
    if mechanism.shaft and not mechanism.shaft.steady and trace.timed is not None:
        both_ways += list(trace.timed[1:])
    if mechanism.bearings:
        upward.append(trace.friction_share)
    if trace.governing_forces:
        both_ways += [trace.governing_forces.normal, trace.governing_forces.torque]
        upward += [trace.lift_off, lifting_share(trace), -least_load(trace)]
    if trace.output:
        both_ways += [trace.output.error, trace.output.acceleration]
    if trace.governing_stress is not None:
        upward.append(trace.governing_stress)
    if mechanism.tip.rolls and mechanism.design.follower.speed_limit and mechanism.shaft:
        walls = (trace, trace.opposite)
        upward += [np.abs(each.roller_spin * mechanism.shaft.rates(trace.angle)[0]) for each in walls if each]
    rows = np.array(both_ways)
    rows = np.concatenate([rows, -rows, upward])
    return np.where(np.isfinite(rows), rows, -1e200)


def _vertex(rows: Floats) -> Floats:
    """The fractional index of each row's top, from the parabola through its three highest samples."""
    best = rows.argmax(axis=1)
    middle = best.clip(1, rows.shape[1] - 2)
    a, b, c = (rows[np.arange(len(rows)), middle + side] for side in (-1, 0, 1))
    bend = a - 2 * b + c
    smooth = (bend < 0) & (bend > -1e199)
    return np.where(smooth, middle + ((a - c) / np.where(smooth, 2 * bend, 1)).clip(-1, 1), best)


def highest(angle: Floats, values: Floats) -> Peak:
    """The greatest value, at the first angle that ties for it. NaN is passed over."""
    top = float(np.fmax.reduce(values))
    return Peak(top + 0.0, float(angle[np.argmax(values >= top - 1e-8 * abs(top))]))


def lowest(angle: Floats, values: Floats) -> Peak:
    value, where = highest(angle, -values)
    return Peak(0.0 - value, where)


def where_positive(angle: Floats, excess: Floats) -> Ranges:
    """The ranges of cam angle in which `excess` is above zero. NaN counts as not above."""

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < len(angle) or not np.isfinite(excess[inside] - excess[outside]):
            return float(angle[inside])
        share = excess[inside] / (excess[inside] - excess[outside])
        return float(angle[inside] + share * (angle[outside] - angle[inside]))

    return tuple((edge(first, first - 1), edge(last, last + 1)) for first, last in true_runs(excess > 0))
