"""Samples that include every peak, so that no verdict depends on how finely the cycle is plotted."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camstudio.analysis.closing_force import least_load, lifting_share
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.arrays import Floats, Indices, true_runs
from camstudio.motion.program import Program, Stations

Ranges = tuple[tuple[float, float], ...]

_ZOOM = np.linspace(0, 1, 25)


class Peak(NamedTuple):
    value: float
    angle: float


class _Scout(Trace):
    """For finding a rigid follower's peaks, none of which is its own jerk."""

    follower_orders = 2


def sampled(mechanism: Mechanism) -> Trace:
    """The program's grid, with a station added at the top of every peak that might be the highest."""
    first = mechanism.first
    if first is None or mechanism not in first.others:
        return _surfaces(mechanism)[0]
    return _surfaces(first)[1 + first.others.index(mechanism)]


def sketched(mechanism: Mechanism) -> Trace:
    """The program's grid alone, for a frame of a drag."""
    trace = Trace(mechanism, *mechanism.program.on_grid)
    trace.is_sketch = True
    return trace


def surface_traces(trace: Trace) -> list[Trace]:
    """The trace, and then every other wall and section. For one design, each has stations at its own peaks."""
    mechanism = trace.mechanism
    if mechanism.varied or trace.is_sketch or not mechanism.others:
        return [trace, *map(trace.on, mechanism.others)]
    return [trace, *_surfaces(mechanism)[1:]]


@lru_cache(maxsize=8)
def _surfaces(mechanism: Mechanism) -> list[Trace]:
    """It and its `others`. They are searched together, as they share the motion and the path of the tip."""
    program, others = mechanism.program, mechanism.others
    grid, motion = program.on_grid
    more = mechanism.shaft.quick_changes if mechanism.shaft else np.zeros(0)
    if elastic := mechanism.elastic:
        ringing = Trace(mechanism, *_with_angles(program, np.concatenate([more, elastic.sample_angles])))
        rigid = _with_peaks(_Scout(mechanism, *_with_angles(program, more)), others) if others else []
        return _with_peaks(ringing, [mechanism]) + rigid
    if train := mechanism.valve_train:  # a rigid one is simulated here only if it floats
        floats = _Scout(mechanism, grid, motion).rigid_load.min() < 0
        more = np.append(more, train.angle(train.steady.sample_times) if floats else train.seating_angles)
    return _with_peaks(_Scout(mechanism, *_with_angles(program, more)), [mechanism, *others])


def _with_angles(program: Program, angles: Floats) -> tuple[Stations, Floats]:
    """The grid and the motion there, with those of these cam angles that it lacks."""
    grid, motion = program.on_grid
    if not len(angles):
        return grid, motion
    angles, known = angles[angles <= program.extent].round(9), grid.angle.round(9)
    angles.sort()
    is_new = known.take(known.searchsorted(angles), mode="clip") != angles
    is_new[1:] &= angles[1:] != angles[:-1]
    more = program.stations(angles[is_new])
    return _merged(grid, motion, more, program.at(more))


def _merged(grid: Stations, motion: Floats, more: Stations, more_motion: Floats) -> tuple[Stations, Floats]:
    piece, angle = np.concatenate([grid.piece, more.piece]), np.concatenate([grid.angle, more.angle])
    order = np.lexsort((angle, piece))
    return Stations(piece[order], angle[order]), np.concatenate([motion, more_motion], axis=1).take(order, axis=1)


def _with_peaks(scout: Trace, surfaces: list[Mechanism]) -> list[Trace]:
    """Each surface at the scout's stations and at its own peaks, which a closer look round each crest finds."""
    mechanism, grid = scout.mechanism, scout.stations
    values, ends = _signal_table(scout, surfaces)
    row, at, left, right = _crests(values, grid.piece)
    peaks = grid[at]
    if len(at):
        # Several signals may have a crest at one station, and then share the look.
        crest_at = {station: crest for crest, station in enumerate(at.tolist())}
        looks = np.array([crest_at[station] for station in sorted(crest_at)])
        low = grid.angle[left]
        width = grid.angle[right] - low
        close = Stations(peaks.piece[looks].repeat(len(_ZOOM)), (low[looks, None] + width[looks, None] * _ZOOM).ravel())
        zoomed = _signal_table(type(scout)(mechanism, close), surfaces)[0].reshape(len(values), -1, len(_ZOOM))
        share = _vertex(zoomed[row, at[looks].searchsorted(at)]) / (len(_ZOOM) - 1)
        inside = (share > 0) & (share < 1)
        peaks, row = Stations(peaks.piece[inside], (low + share * width)[inside]), row[inside]
    traces, at_peaks = [], mechanism.program.at(peaks)
    for surface, (start, end) in zip(surfaces, pairwise([0, *row.searchsorted(ends).tolist()]), strict=True):
        stations, motion = _merged(grid, scout.motion, peaks[start:end], at_peaks[:, start:end])
        if surface is not mechanism:
            motion = surface.wall.motion_from(motion, mechanism.program.stroke)
        traces.append(Trace(surface, stations, motion))
    return traces


def _crests(values: Floats, piece: Indices) -> tuple[Indices, Indices, Indices, Indices]:
    """Where a row may have its highest peak: the row, the station, and the stations on either side.

    Those are within its piece, so at the piece's end one is the station itself. They come in order of row.
    """
    count, flat = len(piece), values.ravel()
    joined = np.zeros(count + 1, bool)  # whether each station is in the same piece as the one before it
    joined[1:-1] = piece[1:] == piece[:-1]
    trend = np.zeros(len(flat) + 1, np.int8)  # the sign of the step up to each station
    trend[1:-1] = (flat[1:] > flat[:-1]).view(np.int8) - (flat[1:] < flat[:-1]).view(np.int8)
    trend[:-1].reshape(values.shape)[:] *= joined[:-1].view(np.int8)
    row, at = np.divmod((trend[:-1] > trend[1:]).nonzero()[0], count)
    left, right = at - joined[at], at + joined[at + 1]
    value, top = values[row, at], values.max(axis=1)[row]
    rise = value - np.minimum(values[row, left], values[row, right])
    # Between samples a peak cannot climb by much more than it stands above its lower neighbour.
    near = (value + 2 * rise >= top) & (rise > 1e-11 * (np.abs(top) + 1e-3))
    return row[near], at[near], left[near], right[near]


def _signal_table(scout: Trace, surfaces: list[Mechanism]) -> tuple[Floats, list[int]]:
    """A row for each signal and each way in which it may peak, and where each surface's rows end."""
    rows: list[Floats] = []
    downward, ends = [], []
    for surface in surfaces:
        both_ways, upward = _signals(scout if surface is scout.mechanism else scout.on(surface))
        downward.append(slice(len(rows), len(rows) + len(both_ways)))
        rows += both_ways + both_ways + upward
        ends.append(len(rows))
    table = np.concatenate(rows).reshape(len(rows), -1)
    for each in downward:
        np.negative(table[each], out=table[each])
    if not (finite := np.isfinite(table)).all():
        table[~finite] = -1e200
    return table, ends


def _signals(trace: Trace) -> tuple[list[Floats], list[Floats]]:
    """Every quantity that a check or a label reports the least and the greatest of, and those only the greatest."""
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
    return both_ways, upward


def _vertex(rows: Floats) -> Floats:
    """The fractional index of each row's top, from the parabola through its three highest samples."""
    found = []
    for index, best in enumerate(rows.argmax(axis=1).tolist()):
        middle = min(max(best, 1), len(_ZOOM) - 2)
        a, b, c = rows[index, middle - 1 : middle + 2].tolist()
        bend = a - 2 * b + c
        found.append(middle + min(max((a - c) / (2 * bend), -1), 1) if -1e199 < bend < 0 else best)
    return np.array(found)


def highest(angle: Floats, values: Floats) -> Peak:
    """The greatest value, at the first angle that ties for it. NaN is passed over."""
    top = float(np.fmax.reduce(values))
    return Peak(top + 0.0, float(angle[(values >= top - 1e-8 * abs(top)).argmax()]))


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
