"""A tangent chain of arcs that weaves across the edge, and so needs fewer arcs than biarcs that are pinned to it.

Such a chain is to a curve what a quadratic spline is to a function. An arc of length h strays by |κ′|·h³·√3/216,
where κ′ is the rate of change of the edge's curvature. The fit has three steps.

1. Place the joints so that every arc has the same predicted error (equidistribution, as for a spline's knots).
2. Find the curvatures by least squares, while the chain must arrive at the run's end along its tangent. This is
   Gauss–Newton with a fixed Jacobian, and the null-space method for the two constraints.
3. Shorten the arcs that stray most, and fit again. If that is not enough, take more arcs.

Lengths are in the run's unit and angles in radians. A curvature is positive where the chain turns left.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices, Points, dot, running_integral
from camstudio.cancelling import checkpoint
from camstudio.geometry.arcs import Polyline, chord_share, off_arc
from camstudio.geometry.surface import Run

_ERROR_CONSTANT = math.sqrt(3) / 216
MOST_ARCS = 100  # the fit is dense, and beyond this not worth its time
_SAMPLES_PER_ARC = 12
_COUNTS_TRIED = 4
_PLACEMENTS_TRIED = 6  # for each count
_HOPELESS = 1.1  # tolerances. Moving the joints mends no more than this
_FITTING_STEPS = 3
_CLOSING_STEPS = 3  # further steps, which only meet the constraints


class _Curve(NamedTuple):
    """A run, with what every fit to it needs. All arrays are (points,)."""

    points: Points
    tangents: Points
    distance: Floats
    heading: Floats
    moment: Points  # ∫p·ds of the points p, from the first


def arc_spline(run: Run, tolerance: float, fewer_than: int = MOST_ARCS) -> Polyline | None:
    """An open chain within `tolerance` of the run, with the run's own ends and end tangents, less its last vertex.

    None if no such chain is found with fewer arcs than `fewer_than`.
    """
    distance = run.distance
    if fewer_than <= 4 or np.diff(distance).min() <= 0:
        return None
    heading = np.unwrap(np.angle(run.tangents))
    curve = _Curve(run.points, run.tangents, distance, heading, running_integral(run.points, distance))
    needed = _arcs_needed(distance, heading, tolerance)
    least = max(math.ceil(needed[-1]), 3)
    for count in range(least, min(fewer_than, MOST_ARCS), 1 + least // 20)[:_COUNTS_TRIED]:
        shares = np.ones(count)
        shares[[0, -1]] = 0.6  # the ends are pinned, and cannot weave
        for placement in range(_PLACEMENTS_TRIED):
            checkpoint()
            joints = np.interp(np.append(0, np.cumsum(shares)) / shares.sum() * needed[-1], needed, distance)
            chain, deviations = _fit_chain(curve, joints)
            if deviations.max() <= tolerance:
                return chain
            evened = np.cbrt(deviations).mean() ** 3  # what every arc would stray, with the joints at their best
            if not deviations.max() < 5 * tolerance or (placement and evened > _HOPELESS * tolerance):
                break
            shares *= (deviations / deviations.mean()).clip(0.5, 2) ** -0.25
    return None


def arcs_foreseen(run: Run, tolerance: float) -> float:
    """How many arcs the error formula asks for."""
    distance = run.distance
    if len(distance) < 3 or np.diff(distance).min() <= 0:
        return 0.0
    return float(_arcs_needed(distance, np.unwrap(np.angle(run.tangents)), tolerance)[-1])


def _arcs_needed(distance: Floats, heading: Floats, tolerance: float) -> Floats:
    """How many arcs, as a fraction, the error formula asks for up to each point. All arrays are (points,)."""
    curvature_rate = np.abs(np.gradient(np.gradient(heading, distance), distance))
    # The added share of the mean keeps an arc from growing without bound where κ′ passes through zero.
    arcs_per_length = np.cbrt(_ERROR_CONSTANT * (curvature_rate + curvature_rate.mean() / 30) / tolerance)
    return running_integral(arcs_per_length, distance)


def _fit_chain(curve: _Curve, joints: Floats) -> tuple[Polyline, Floats]:
    """The best chain with its (arcs + 1,) joints at these distances along the run, and each arc's deviation from it.

    The deviations are infinite if the chain does not arrive along the run's tangent.
    """
    lengths = np.diff(joints)
    arc_of = np.searchsorted(joints[1:-1], curve.distance, side="right")
    curvatures = _fit_curvatures(curve, joints, arc_of)
    starts, tangents = _lay_arcs(curve.points[0], curve.heading[0], curvatures, lengths)

    # The last arc is drawn to the run's end, whatever length that takes.
    last_half_sweep = cmath.phase((curve.points[-1] - starts[-1]) / tangents[-1])
    kink = cmath.phase(curve.tangents[-1] / tangents[-1] * cmath.exp(-2j * last_half_sweep))
    half_sweeps = np.append(curvatures[:-1] * lengths[:-1] / 2, last_half_sweep)

    deviations = np.full(len(lengths), 0.0 if abs(kink) < 1e-9 else np.inf)
    errors = off_arc(curve.points, starts[arc_of], tangents[arc_of], curvatures[arc_of])
    np.maximum.at(deviations, arc_of, np.abs(errors))
    return Polyline(starts, np.tan(half_sweeps / 2)), deviations


def _fit_curvatures(curve: _Curve, joints: Floats, arc_of: Indices) -> Floats:
    """Each arc's curvature, starting from the edge's mean over it. `arc_of` is the arc beside each point."""
    lengths, samples, whole = np.diff(joints), _sample_indices(curve.distance, joints), curve.distance[-1]
    points, arc = curve.points[samples], arc_of[samples]
    curvatures = np.diff(np.interp(joints, curve.distance, curve.heading)) / lengths

    jacobian, end_slip = _sensitivities(curve, joints, samples)
    # Two rows: the end's sideways miss as a share of the run's length, and the error in its heading.
    constraints = np.array([jacobian[-1] / whole, lengths - curvatures[-1] * end_slip])
    left, sizes, right = np.linalg.svd(constraints)
    to_close, null_space = right[:2].T / sizes @ left.T, right[2:].T
    to_fit = null_space @ _least_squares(jacobian @ null_space)

    for step in range(_FITTING_STEPS + _CLOSING_STEPS):
        starts, tangents = _lay_arcs(curve.points[0], curve.heading[0], curvatures, lengths)
        errors = off_arc(points, starts[arc], tangents[arc], curvatures[arc])
        end_tangent = tangents[-1] + 1j * curvatures[-1] * (curve.points[-1] - starts[-1])
        misses = errors[-1] / whole, cmath.phase(curve.tangents[-1] / end_tangent)
        closing = to_close @ misses
        curvatures = curvatures + closing
        if step < _FITTING_STEPS:
            curvatures = curvatures + to_fit @ (errors - jacobian @ closing)
        elif math.hypot(*misses) < 1e-13:
            break
    return curvatures


def _least_squares(matrix: Floats) -> Floats:
    """The pseudo-inverse, from the normal equations. The steps that follow correct their rounding."""
    try:
        return np.linalg.inv(matrix.T @ matrix) @ matrix.T
    except np.linalg.LinAlgError:  # there are too few points to fix every arc
        return np.linalg.pinv(matrix)


def _sample_indices(distance: Floats, joints: Floats) -> Indices:
    """The points that the least squares looks at: evenly spaced along each arc, and ending with the last."""
    places = np.arange(_SAMPLES_PER_ARC * (len(joints) - 1) + 1) / _SAMPLES_PER_ARC
    wanted = np.searchsorted(distance[:-1], np.interp(places, np.arange(len(joints)), joints))
    return wanted[np.append(True, wanted[1:] > wanted[:-1])]


def _sensitivities(curve: _Curve, joints: Floats, samples: Indices) -> tuple[Floats, Floats]:
    """Per unit of each arc's curvature: how far each sample moves left, (samples, arcs), and the end forward, (arcs,).

    More curvature at one place swings all that follows about that place. So an arc moves a later point P by
    i·∫(P − p)·ds over its own points p, as in the moment-area method for a beam.
    """
    points, tangents, distance, _, moment = curve
    at_joints, here = np.interp(joints, distance, moment), samples[:, None]
    passed = np.diff(np.where(joints < distance[here], at_joints, moment[here]))
    sample_moments = points[here] * np.diff(np.minimum(joints, distance[here])) - passed
    end_moments = points[-1] * np.diff(joints) - np.diff(at_joints)
    return dot(sample_moments, tangents[here]), dot(1j * end_moments, tangents[-1])


def _lay_arcs(start: complex, heading: float, curvatures: Floats, lengths: Floats) -> tuple[Points, Points]:
    """Each arc's start, and its unit tangent there, when they are laid end to end from `start` along `heading`."""
    half_sweeps = curvatures * lengths / 2
    headings = heading + 2 * (half_sweeps.cumsum() - half_sweeps)
    chords = lengths * chord_share(half_sweeps) * np.exp(1j * (headings + half_sweeps))
    return start + chords.cumsum() - chords, np.exp(1j * headings)
