"""Few arcs, lines or spline spans that stay within a tolerance of the cam's edge.

Lengths are in the runs' unit and angles in radians. `first` and `last` are indices of a run's points, both included.
"""

import cmath
from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from camstudio.arrays import Floats, Mask, Points, cross, dot
from camstudio.cancelling import checkpoint
from camstudio.geometry.arc_spline import MOST_ARCS, arc_spline, arcs_foreseen
from camstudio.geometry.arcs import Polyline, along_arc, off_arc
from camstudio.geometry.surface import Run
from camstudio.records import record

T = TypeVar("T")
Arcs = list[tuple[complex, float]]  # each arc's start and bulge

_JOINT_SHARES = np.linspace(0.1, 0.9, 33)[:, None]  # where a biarc's joint is tried, along the circle of joints
_FEW_ARCS = 8
_BIARC_REACH = 1.6  # in arcs of a spline: a little more than a biarc usually spans


@record
class FitRules:
    tolerance: float  # the greatest distance from the edge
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
    """A closed polygon with its vertices on the edge, each side as long as the tolerance allows."""

    def lines(run: Run) -> Arcs:
        return _greedy(run, lambda first, last: _line(run, first, last, rules))

    return _closed([line for run in runs for line in lines(run)], rules.shortest / 100)


def fit_spline(runs: list[Run], rules: FitRules, closed: bool = True) -> tuple[Points, Floats]:
    """Control points (n,) and knots (n + 4,) of one clamped cubic B-spline, with the distance along it as parameter.

    Each run is interpolated with its own end tangents, and every span that is out of tolerance is halved until none
    is. The curvature is continuous within a run.
    """
    from scipy.interpolate import make_interp_spline

    control, knots = [runs[0].points[:1]], [np.zeros(4)]
    for run in runs:
        distance = run.distance
        through = np.array([0, len(distance) - 1])
        while True:
            checkpoint()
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
    """One arc about the axis, or two for a whole circle."""
    sweep = float(np.angle(run.points[1:] * run.points[:-1].conj()).sum())
    start = complex(run.points[0])
    if abs(sweep) < np.radians(355):
        return [(start, np.tan(sweep / 4))]
    # One bulge cannot make a circle, and nearly a circle has too short a chord to fix its centre.
    return [(start, np.tan(sweep / 8)), (start * np.exp(0.5j * sweep), np.tan(sweep / 8))]


def _fewest(run: Run, rules: FitRules) -> Arcs:
    """Biarcs can follow any edge. An arc spline takes their place where it has fewer arcs and keeps the rules."""
    if arcs_foreseen(run, rules.tolerance) < _FEW_ARCS:  # biarcs are then quick, and often leave nothing to gain
        biarcs = _biarcs(run, rules)
        return _woven(run, rules, len(biarcs)) or biarcs
    woven = _woven(run, rules, MOST_ARCS)
    if woven and _biarcs_take_more(run, rules, woven):
        return woven
    biarcs = _biarcs(run, rules)
    return woven if woven and len(woven) < len(biarcs) else biarcs


def _woven(run: Run, rules: FitRules, fewer_than: int) -> Arcs | None:
    """The run as an arc spline, if one keeps the rules."""
    chain = arc_spline(run, rules.tolerance, fewer_than)
    if chain is None:
        return None
    chords = np.abs(np.diff(chain.vertices, append=run.points[-1]))
    half_sweeps = 2 * np.arctan(np.abs(chain.bulges))
    too_flat = 2 * np.sin(half_sweeps) * rules.largest_radius < chords
    if chords.min() < rules.shortest or half_sweeps.max() > 1.5 or too_flat.any():
        return None
    return list(zip(chain.vertices.tolist(), chain.bulges.tolist(), strict=True))


def _biarcs_take_more(run: Run, rules: FitRules, woven: Arcs) -> bool:
    """Whether that can be seen without fitting them: a stretch that no biarc spans must have a joint in it."""
    count, chords = len(woven), np.abs(np.diff([*(start for start, _ in woven), run.points[-1]]))
    distance = run.distance
    joints = np.append(0, np.cumsum(chords)) / chords.sum() * distance[-1]
    first, reach, biarcs = 0, _BIARC_REACH, 1
    while reach < count:
        last = int(np.searchsorted(distance[:-1], np.interp(reach, np.arange(count + 1), joints)))
        if _single(run, first, last, rules):  # which would count as one arc, and not two
            return False
        if _biarc(run, first, last, rules):
            reach += _BIARC_REACH / 8
        else:
            first, reach, biarcs = last, reach + _BIARC_REACH, biarcs + 1
    return 2 * biarcs > count


def _biarcs(run: Run, rules: FitRules) -> Arcs:
    """The run as single arcs and biarcs, each as long as it can be, with lines where neither fits."""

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
        checkpoint()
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
    """The furthest `last` from `least` to `most` that `fit(first, last)` accepts, and that fit, or None for no fit.

    An exponential search from the guess `first + stride`, then bisection.
    """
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
    """The chord, if it stays within the tolerance."""
    points = run.points[first : last + 1] - run.points[first]
    chord = points[-1]
    if last > first + 1 and np.abs(cross(chord, points)).max() >= rules.tolerance * abs(chord):
        return None
    return [(complex(run.points[first]), 0.0)]


def _single(run: Run, first: int, last: int, rules: FitRules) -> Arcs | None:
    """One arc or line, where the edge is just that: the seat that a tip leaves at a jump in velocity."""
    start, tangent = run.points[first], run.tangents[first]
    chord = run.points[last] - start
    half_sweep = cmath.phase(chord / tangent)
    if not abs(chord) > 0 or abs(cmath.phase(run.tangents[last] / chord) - half_sweep) > 1e-9:
        return None
    curvature = 2 * np.sin(half_sweep) / abs(chord) if abs(half_sweep) > 1e-9 else 0.0
    if np.abs(off_arc(run.points[first:last], start, tangent, curvature)).max() > rules.tolerance:
        return None
    if abs(half_sweep) > 2 or 0 < abs(curvature) < 1 / rules.largest_radius:
        return None
    return [(complex(start), float(np.tan(half_sweep / 2)) if curvature else 0.0)]


class _Biarcs(NamedTuple):
    """Biarcs with the same ends and end tangents. Each array is (candidates, 1), to broadcast against points."""

    start: complex
    start_tangent: complex
    end: complex
    end_tangent: complex
    joint: Points
    joint_tangent: Points
    half_sweeps: tuple[Floats, Floats]  # of the first arc and the second, as are the next two
    chords: tuple[Floats, Floats]
    curvatures: tuple[Floats, Floats]

    def deviations(self, points: Points, which: slice) -> Floats:
        """For each of these candidates, the greatest distance of the points from it."""
        before_joint = dot(points - self.joint[which], self.joint_tangent[which]) < 0
        off_first = off_arc(points, self.start, self.start_tangent, self.curvatures[0][which])
        off_second = off_arc(points, self.end, self.end_tangent, self.curvatures[1][which])
        return np.abs(np.where(before_joint, off_first, off_second)).max(axis=1)

    def allowed(self, rules: FitRules) -> Mask:
        """The candidates with no arc too short or too flat."""
        least_curvature = np.minimum(np.abs(self.curvatures[0]), np.abs(self.curvatures[1]))
        return ((np.minimum(*self.chords) >= rules.shortest) & (least_curvature >= 1 / rules.largest_radius))[:, 0]


def _biarc_family(start: complex, start_tangent: complex, end: complex, end_tangent: complex) -> _Biarcs:
    """Two points and their unit tangents leave a biarc one freedom: the place of its joint.

    The joints all lie on one circle through the ends, whose sweep is the turn between the tangents.
    """
    joint = start + along_arc(end - start, cmath.phase(end_tangent / start_tangent) / 2, _JOINT_SHARES)
    half_sweeps = np.angle((joint - start) / start_tangent), np.angle(end_tangent / (end - joint))
    chords = np.abs(joint - start), np.abs(end - joint)
    curvatures = 2 * np.sin(half_sweeps[0]) / chords[0], 2 * np.sin(half_sweeps[1]) / chords[1]
    joint_tangent = start_tangent * np.exp(2j * half_sweeps[0])
    return _Biarcs(start, start_tangent, end, end_tangent, joint, joint_tangent, half_sweeps, chords, curvatures)


def _biarc(run: Run, first: int, last: int, rules: FitRules) -> Arcs | None:
    """The closest biarc (a tangent pair of arcs) with the edge's own ends and end tangents, if it keeps the rules."""
    start, end = run.points[first], run.points[last]
    leaving, arriving = run.tangents[first], run.tangents[last]
    chord = end - start
    if abs(chord) < 2 * rules.shortest or min(dot(chord, leaving), dot(chord, arriving)) < 0.3 * abs(chord):
        return None
    family, points = _biarc_family(start, leaving, end, arriving), run.points[first : last + 1]

    # Choose on a few of the points, and then prove the choice on all of them.
    rough = family.deviations(points[:: 1 + len(points) // 48], slice(None))
    rough[~family.allowed(rules)] = np.inf
    best = int(rough.argmin())
    if rough[best] > rules.tolerance or family.deviations(points, slice(best, best + 1))[0] > rules.tolerance:
        return None
    return [
        (complex(start), float(np.tan(family.half_sweeps[0][best, 0] / 2))),
        (complex(family.joint[best, 0]), float(np.tan(family.half_sweeps[1][best, 0] / 2))),
    ]


def _closed(arcs: Arcs, shortest: float) -> Polyline:
    """The arcs as a closed polyline, without those of next to no length."""
    vertices, bulges = np.array([start for start, _ in arcs]), np.array([bulge for _, bulge in arcs], float)
    chords = np.abs(np.roll(vertices, -1) - vertices)
    # What is too short for an arc is written as a line, which no controller mistakes for a circle.
    bulges[chords < shortest] = 0.0
    keep = chords > shortest / 1000
    return Polyline(vertices[keep], bulges[keep])
