"""A spline that follows exact readings, with steps in its derivatives where an outline has joints.

Smoothing across such a step makes the acceleration ring. Here the step is a multiple knot of a quintic B-spline,
which is fitted by least squares, with its spans halved until it is close enough (de Boor, A Practical Guide to
Splines, on knot multiplicity and least-squares approximation).
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.angles import signed
from camstudio.motion.smoothing import DEGREE, QuinticSpline

# The marks that a reading may carry, and the lowest derivative that steps there.
MARKS = {"corner": 1, "joint": 2}
FEWEST_BETWEEN_MARKS = 8

_WIDEST_SPAN = 12.0  # degrees
_MOST_SPANS = 720


def jointed(angle: Floats, value: Floats, marks: Mapping[float, str], tolerance: float) -> QuinticSpline:
    """The periodic spline within `tolerance` of (n,) readings, as far as their spacing allows.

    `marks` gives the angles, in degrees from 0 to 360, at which the velocity or the acceleration may step.
    """
    start = min(marks)
    place = np.mod(angle - start, 360)
    place, value = np.sort(place), value[np.argsort(place)]
    repeats = {at - start: DEGREE + 1 - MARKS[mark] for at, mark in marks.items()}
    knots = _first_knots(np.array([*sorted(repeats), 360]), place)
    while True:
        spline = _least_squares(place, value, np.repeat(knots[:-1], [repeats.get(at, 1) for at in knots[:-1]]))
        more = _halving_knots(knots, place, np.abs(spline(place, 0) - value) > tolerance)
        if not len(more) or len(knots) + len(more) > _MOST_SPANS:
            return _from_zero(spline, knots, start)
        knots = np.sort(np.append(knots, more))


def _first_knots(joints: Floats, place: Floats) -> Floats:
    """The joints, with even spans between them that each hold several readings."""
    readings = np.diff(np.searchsorted(place, joints))
    spans = np.maximum(np.minimum(np.ceil(np.diff(joints) / _WIDEST_SPAN), readings // 8), 1).astype(int)
    parts = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(joints[:-1], joints[1:], spans, strict=True)]
    return np.concatenate([*parts, [360.0]])


def _least_squares(place: Floats, value: Floats, knots: Floats) -> Callable[[Floats, int], Floats]:
    """The periodic spline on one turn's `knots`, as a function of the angle and the order of the derivative."""
    from scipy.interpolate import BSpline
    from scipy.sparse import csr_array, eye_array
    from scipy.sparse.linalg import spsolve

    count = len(knots)
    turn, index = np.divmod(np.arange(-DEGREE, count + DEGREE + 1), count)
    extended = knots[index] + 360 * turn
    wrapped = np.arange(count + DEGREE) % count
    folding = csr_array((np.ones(len(wrapped)), (np.arange(len(wrapped)), wrapped)))
    design = BSpline.design_matrix(place, extended, DEGREE) @ folding
    mean = value.mean()
    # The small ridge only keeps a coefficient that no reading bears on from being undefined.
    normal = (design.T @ design + 1e-13 * eye_array(count)).tocsc()
    spline: Callable[[Floats, int], Floats] = BSpline(
        extended, spsolve(normal, design.T @ (value - mean))[wrapped] + mean, DEGREE
    )
    return spline


def _halving_knots(knots: Floats, place: Floats, missed: np.ndarray) -> Floats:
    """The middle of each span that misses a reading, and has enough of them in both halves."""
    middles = (knots[:-1] + knots[1:]) / 2
    first, middle, last = (np.searchsorted(place, at) for at in (knots[:-1], middles, knots[1:]))
    misses = np.append(0, np.cumsum(missed))
    return middles[(misses[last] > misses[first]) & (np.minimum(middle - first, last - middle) >= 4)]


def _from_zero(spline: Callable[[Floats, int], Floats], knots: Floats, start: float) -> QuinticSpline:
    """As polynomials from 0° to 360°, given the spline and its knots measured from the angle `start`."""
    places = knots[:-1]
    if np.abs(signed(places + start)).min() > 1e-9:
        places = np.append(places, 360 - start)
    angles = (places + start + 1e-9) % 360
    places, angles = places[np.argsort(angles)], np.append(0, [*(np.sort(angles)[1:] - 1e-9), 360])
    widths = np.diff(angles)
    powers = [spline(places, order) * widths**order / math.factorial(order) for order in range(DEGREE + 1)]
    return QuinticSpline(angles, np.column_stack(powers), True)
