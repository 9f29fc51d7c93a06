"""Few arcs, lines or spline spans that stay within a tolerance of the cam's edge."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from camstudio.arrays import Floats, Points, cross, dot
from camstudio.geometry.arc_spline import arc_spline
from camstudio.geometry.arcs import Polyline, along_arc, off_arc
from camstudio.geometry.surface import Run

T = TypeVar("T")
Arcs = list[tuple[complex, float]]  # each arc's start and bulge

_JOINTS = np.linspace(0.1, 0.9, 33)[:, None]


@dataclass(frozen=True)
class FitRules:
    tolerance: float
    shortest: float  # controllers take a shorter arc for a full circle
    largest_radius: float  # and overflow on a larger one


def fit_arcs(runs: list[Run], rules: FitRules) -> Polyline:
    """A chain of arcs that is tangent wherever the cam is smooth. Each dwell is one arc about the axis.

    If the runs do not close, its last piece is the line from their end back to their start.
    """
    arcs: Arcs = []
    for run in runs:
        arcs += _dwell(run) if run.dwell else _fewest(run, rules)
    if abs(runs[-1].points[-1] - runs[0].points[0]) > 100 * rules.tolerance:
        arcs.append((complex(runs[-1].points[-1]), 0.0))
    return _closed(arcs, rules.shortest)


def fit_lines(runs: list[Run], rules: FitRules) -> Polyline:
    def lines(run: Run) -> Arcs:
        return _greedy(run, lambda first, last: _line(run, first, last, rules))

    return _closed([line for run in runs for line in lines(run)], rules.shortest / 100)


def fit_spline(runs: list[Run], rules: FitRules, closed: bool = True) -> tuple[Points, Floats]:
    """Control points and knots of one clamped cubic B-spline, whose curvature is continuous within a run."""
    from scipy.interpolate import make_interp_spline

    control, knots = [runs[0].points[:1]], [np.zeros(4)]
    for run in runs:
        distance = run.distance
        through = np.array([0, len(distance) - 1])
        while True:
            ends = ([(1, run.tangents[0])], [(1, run.tangents[-1])])
            spline = make_interp_spline(distance[through], run.points[through], bc_type=ends)
            # The plain distance overstates the error a little, by the slip along the curve.
            error = np.abs(spline(distance) - run.points)
            loose = np.flatnonzero(np.maximum.reduceat(error, through[:-1]) > rules.tolerance)
            more = np.union1d(through, (through[loose] + through[loose + 1]) // 2)
            if len(more) == len(through):
                break
            through = more
        control.append(spline.c[1:])
        knots.append(knots[-1][-1] + spline.t[4:-1])
    points = np.concatenate(control)
    points[-1] = points[0] if closed else runs[-1].points[-1]
    return points, np.concatenate([*knots, knots[-1][-1:]])


def _dwell(run: Run) -> Arcs:
    sweep = float(np.angle(run.points[1:] * run.points[:-1].conj()).sum())
    start = complex(run.points[0])
    if abs(sweep) < np.radians(355):
        return [(start, np.tan(sweep / 4))]
    # One bulge cannot make a circle, and nearly a circle has too short a chord to fix its centre.
    return [(start, np.tan(sweep / 8)), (start * np.exp(0.5j * sweep), np.tan(sweep / 8))]


def _fewest(run: Run, rules: FitRules) -> Arcs:
    """Pairs of arcs can follow any edge. A woven chain takes their place where it is shorter and keeps the rules."""
    pairs = _biarcs(run, rules)
    chain = arc_spline(run, rules.tolerance, len(pairs))
    if chain is None:
        return pairs
    chords, half = np.abs(np.diff(chain.vertices, append=run.points[-1])), 2 * np.arctan(np.abs(chain.bulges))
    if chords.min() < rules.shortest or half.max() > 1.5 or (2 * np.sin(half) * rules.largest_radius < chords).any():
        return pairs
    return list(zip(chain.vertices.tolist(), chain.bulges.tolist(), strict=True))


def _biarcs(run: Run, rules: FitRules) -> Arcs:
    def pair(first: int, last: int) -> Arcs | None:
        return _single(run, first, last, rules) or _biarc(run, first, last, rules)

    def fallback(first: int, last: int) -> Arcs | None:
        return _line(run, first, last, rules)

    return _greedy(run, pair, fallback, 4 * rules.shortest)


def _greedy(
    run: Run,
    fit: Callable[[int, int], Arcs | None],
    fallback: Callable[[int, int], Arcs | None] | None = None,
    spare: float = 0.0,
) -> Arcs:
    """Take the longest stretch that `fit` accepts, again and again, leaving no stub shorter than `spare`."""
    distance = run.distance
    end = len(distance) - 1
    latest = int(np.searchsorted(distance, distance[-1] - spare, side="right")) - 1
    arcs: Arcs = []
    first, stride = 0, 32
    while first < end:
        least = max(first + 1, min(int(np.searchsorted(distance, distance[first] + spare)), end))
        last, found = _furthest(fit, first, least, end, stride)
        if latest < last < end and least <= latest:
            last, found = _furthest(fit, first, least, latest, stride)
        if not found and fallback:
            last, found = _furthest(fallback, first, first + 1, end, 1)
        assert found
        arcs += found
        first, stride = last, last - first
    return arcs


def _furthest(
    fit: Callable[[int, int], T | None], first: int, least: int, most: int, stride: int
) -> tuple[int, T | None]:
    """Gallop from a guess, then bisect."""
    good, bad, best = least - 1, most + 1, None
    trial = min(max(first + stride, least), most)
    while bad - good > 1:
        if found := fit(first, trial):
            good, best = trial, found
        else:
            bad = trial
        trial = min(first + 2 * (good - first), most) if bad > most else (good + bad) // 2
    return good, best


def _line(run: Run, first: int, last: int, rules: FitRules) -> Arcs | None:
    points = run.points[first : last + 1] - run.points[first]
    chord = points[-1]
    if last > first + 1 and np.abs(cross(chord, points)).max() >= rules.tolerance * abs(chord):
        return None
    return [(complex(run.points[first]), 0.0)]


def _single(run: Run, first: int, last: int, rules: FitRules) -> Arcs | None:
    """One arc or line, where the edge is just that: the seat that a tip leaves at a jump in velocity."""
    start, tangent = run.points[first], run.tangents[first]
    chord = run.points[last] - start
    half = float(np.angle(chord / tangent))
    if abs(np.angle(run.tangents[last] / chord) - half) > 1e-9 or not abs(chord) > 0:
        return None
    curvature = 2 * np.sin(half) / abs(chord) if abs(half) > 1e-9 else 0.0
    if np.abs(off_arc(run.points[first:last], start, tangent, curvature)).max() > rules.tolerance:
        return None
    if abs(half) > 2 or 0 < abs(curvature) < 1 / rules.largest_radius:
        return None
    return [(complex(start), float(np.tan(half / 2)) if curvature else 0.0)]


def _biarc(run: Run, first: int, last: int, rules: FitRules) -> Arcs | None:
    """The best pair of arcs with the edge's own ends and end tangents.

    The joints of all such pairs lie on one circle through the ends, whose sweep is the turn between the tangents.
    """
    start, end = run.points[first], run.points[last]
    leaving, arriving = run.tangents[first], run.tangents[last]
    chord = end - start
    if abs(chord) < 2 * rules.shortest or min(dot(chord, leaving), dot(chord, arriving)) < 0.3 * abs(chord):
        return None
    joint = start + along_arc(chord, np.angle(arriving / leaving) / 2, _JOINTS)
    half_1, half_2 = np.angle((joint - start) / leaving), np.angle(arriving / (end - joint))
    chord_1, chord_2 = np.abs(joint - start), np.abs(end - joint)
    bend_1, bend_2 = 2 * np.sin(half_1) / chord_1, 2 * np.sin(half_2) / chord_2
    across = leaving * np.exp(2j * half_1)

    def errors(points: Points, which: slice) -> Floats:
        early = dot(points - joint[which], across[which]) < 0
        first_arc = off_arc(points, start, leaving, bend_1[which])
        return np.abs(np.where(early, first_arc, off_arc(points, end, arriving, bend_2[which]))).max(axis=1)

    points = run.points[first : last + 1]
    rough = errors(points[:: 1 + len(points) // 48], slice(None))
    usable = (np.minimum(chord_1, chord_2) >= rules.shortest) & (
        np.minimum(np.abs(bend_1), np.abs(bend_2)) >= 1 / rules.largest_radius
    )
    rough[~usable[:, 0]] = np.inf
    best = int(rough.argmin())
    if rough[best] > rules.tolerance or errors(points, slice(best, best + 1))[0] > rules.tolerance:
        return None
    return [
        (complex(start), float(np.tan(half_1[best, 0] / 2))),
        (complex(joint[best, 0]), float(np.tan(half_2[best, 0] / 2))),
    ]


def _closed(arcs: Arcs, shortest: float) -> Polyline:
    vertices, bulges = np.array([start for start, _ in arcs]), np.array([bulge for _, bulge in arcs], float)
    chords = np.abs(np.roll(vertices, -1) - vertices)
    # What is too short for an arc is written as a line, which no controller mistakes for a circle.
    bulges[chords < shortest] = 0.0
    keep = chords > shortest / 1000
    return Polyline(vertices[keep], bulges[keep])
