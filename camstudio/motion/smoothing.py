"""A smoothing spline through readings, and what the readings show of their own noise.

The spline is a P-spline (Eilers and Marx, 1996): a quintic B-spline on even knots, penalised by the third
differences of its coefficients. The penalty is chosen by the discrepancy principle: it is raised until the residuals
are as large as the instrument's own rounding, so what is smoothed away is noise and no more.

Angles are in degrees, and values and resolutions are in any one unit.
"""

import math
from functools import lru_cache

import numpy as np

from camstudio.arrays import Floats, Indices, true_runs
from camstudio.design.units import to_digits
from camstudio.records import record

DEGREE = 5
_MOST_SPANS = 360
_STRENGTHS = np.logspace(-6, 12, 361)

# Row j gives, in powers of t, the weight of the j-th of a span's six coefficients.
_BASIS = np.array(
    [
        [
            math.comb(DEGREE, power)
            * sum((-1) ** (i - j) * math.comb(6, i - j) * (DEGREE - i) ** (DEGREE - power) for i in range(j, 6))
            / 120
            for power in range(6)
        ]
        for j in range(6)
    ]
)


@record(eq=False)
class QuinticSpline:
    knots: Floats  # (n + 1,), degrees from 0
    powers: Floats  # (n, 6): each span's polynomial in t, which runs from 0 to 1 across it
    periodic: bool

    def __call__(self, angle: Floats, order: int = 0) -> Floats:
        """The value at each angle in degrees, or its derivative of this order, per radian."""
        angle = np.mod(angle, 360) if self.periodic else np.clip(angle, 0, self.knots[-1])
        span = np.clip(np.searchsorted(self.knots, angle, side="right") - 1, 0, len(self.powers) - 1)
        width = np.diff(self.knots)[span]
        powers = np.polynomial.polynomial.polyder(self.powers.T, order)
        t = (angle - self.knots[span]) / width
        return np.polynomial.polynomial.polyval(t, powers[:, span], tensor=False) / np.radians(width) ** order


def smoothed(angle: Floats, value: Floats, resolution: float, span: float | None = None) -> QuinticSpline:
    """The smoothest spline that (n,) readings, rounded to `resolution`, allow.

    It is periodic over 360°. With a `span`, it runs from 0 to that angle instead, and its ends are free.
    """
    spans = int(np.clip(12 * math.ceil(len(angle) / 8), 72, _MOST_SPANS))
    count = spans if span is None else spans + DEGREE
    place = np.mod(angle, 360) * (spans / 360) if span is None else np.clip(angle, 0, span) * (spans / span)
    columns, weights = _design_matrix(place, spans, count)
    mean = float(value.mean())

    basis, seen = _basis_for(place.astype(float).tobytes(), spans, count)
    moments = basis.T @ np.bincount(columns.ravel(), (weights * (value - mean)[:, None]).ravel(), count)
    moments[seen < 1e-13] = 0

    def coefficients(strength: float) -> Floats:
        return basis @ (moments / (seen + strength * (1 - seen))) + mean

    least = float((((weights * coefficients(_STRENGTHS[0])[columns]).sum(axis=1) - value) ** 2).sum())
    allowed = _allowed_misfit(angle, value, resolution, count, least)
    best = coefficients(_STRENGTHS[max(int(np.searchsorted(_added_misfit(moments, seen), allowed)) - 1, 0)])
    powers = best[(np.arange(spans)[:, None] + np.arange(6)) % count] @ _BASIS
    return QuinticSpline(np.linspace(0, span or 360, spans + 1), powers, span is None)


@lru_cache(maxsize=4)
def _basis_for(places: bytes, spans: int, count: int) -> tuple[Floats, Floats]:
    """It takes most of the time and depends on the angles alone, at which an import smooths several times."""
    place = np.frombuffer(places)
    penalty = _third_difference_penalty(count, periodic=count == spans) * (len(place) / count)
    return _demmler_reinsch(_gram_matrix(*_design_matrix(place, spans, count), count), penalty)


def _design_matrix(place: Floats, spans: int, count: int) -> tuple[Indices, Floats]:
    """For (n,) places counted in spans: the (n, 6) coefficients that each depends on, and their (n, 6) weights."""
    span = np.minimum(place.astype(int), spans - 1)
    return (span[:, None] + np.arange(6)) % count, np.vander(place - span, 6, increasing=True) @ _BASIS.T


def _gram_matrix(columns: Indices, weights: Floats, count: int) -> Floats:
    """BᵀB of the design matrix B, as (count, count)."""
    gram = np.zeros((count, count))
    for j in range(6):
        places, products = columns[:, [j]] * count + columns, weights[:, [j]] * weights
        gram += np.bincount(places.ravel(), products.ravel(), count**2).reshape(count, count)
    return gram


def _third_difference_penalty(count: int, periodic: bool) -> Floats:
    """DᵀD, as (count, count), where D takes the third differences of the coefficients."""
    identity = np.eye(count)
    third = np.diff(np.vstack([identity, identity[:3]]) if periodic else identity, 3, axis=0)
    return third.T @ third


def _demmler_reinsch(gram: Floats, penalty: Floats) -> tuple[Floats, Floats]:
    """The basis in which both matrices are diagonal, so that trying a strength of penalty costs almost nothing.

    Gives its vectors as columns, and the diagonal of `gram`, from 0 to 1. That of `penalty` is 1 less it.
    """
    whiten = np.linalg.inv(np.linalg.cholesky(gram + penalty))
    seen, turn = np.linalg.eigh(whiten @ gram @ whiten.T)
    return whiten.T @ turn, seen.clip(0, 1)


def _added_misfit(moments: Floats, seen: Floats) -> Floats:
    """What each of `_STRENGTHS` adds to the sum of squared residuals."""
    strengths = _STRENGTHS[:, None]
    damped = strengths * (1 - seen) / (seen + strengths * (1 - seen))
    return (moments**2 / np.maximum(seen, 1e-13) * damped**2).sum(axis=1)


def _allowed_misfit(angle: Floats, value: Floats, resolution: float, count: int, least: float) -> float:
    """What smoothing may add to `least`, the sum of squares that `count` coefficients leave with no penalty."""
    # Rounding leaves an error of resolution/√12, but none where the reading stands still.
    moving = max(float(np.mean(np.diff(value[np.argsort(angle)]) != 0)), 0.25 if len(angle) < 2000 else 1.0)
    noise = resolution**2 / 12 * len(angle) * moving
    # With many readings the noise is nearly all in `least` already, and what the spline's freedom absorbs is left.
    allowed = noise - least if len(angle) < 4 * count else 1.5 * count / len(angle) * noise
    return max(allowed, least * count / len(angle) / 2)


def resolution_of(angle: Floats, value: Floats) -> float:
    """The step in which (n,) values are given, or the step that would cause their scatter if that is more."""
    size = float(np.ptp(value)) or float(np.abs(value).max()) or 1.0
    step = min(rounding_step(value), size / 100)
    return to_digits(max(step, math.sqrt(12) * scatter_of(angle, value), 1e-6 * size), 3)


def rounding_step(value: Floats) -> float:
    """The largest metric or inch step of which the differences of (n,) values are all multiples, or 0."""
    size = float(np.ptp(value)) or float(np.abs(value).max()) or 1.0
    steps = [factor * 10.0**power for power in range(3, -13, -1) for factor in (5, 2.54, 2, 1.27, 1)]
    sample = value[:: 1 + len(value) // 2000] - value[0]
    return next(
        (s for s in steps if 1e-7 * size < s < size / 8 and np.abs(sample / s - np.round(sample / s)).max() < 1e-4), 0.0
    )


def scatter_of(angle: Floats, value: Floats) -> float:
    """The noise's standard deviation, from the median sixth divided difference. 0 if there are too few readings."""
    angle, first = np.unique(np.mod(angle, 360).round(9), return_index=True)
    if len(angle) < 90:
        return 0.0
    windows = np.arange(0, len(angle) - 6, 1 + len(angle) // 3000)[:, None] + np.arange(7)
    differences = roughness(angle[windows], value[first][windows])
    busy = np.ptp(value[first][windows], axis=1) > 0
    return float(np.median(differences[busy]) / 0.6745) if busy.any() else 0.0


def roughness(angle: Floats, value: Floats) -> Floats:
    """For (..., k) readings at distinct angles: their distance from the nearest polynomial of degree k − 2.

    It is the divided difference with its weights scaled to unit length, so noise gives its own standard deviation.
    """
    count = angle.shape[-1]
    weights = np.ones(angle.shape)
    for shift in range(1, count):
        weights /= angle - np.roll(angle, shift, axis=-1)
    return np.abs((weights * value).sum(axis=-1)) / np.linalg.norm(weights, axis=-1)


def run_out(angle: Floats, value: Floats, resolution: float) -> complex | None:
    """The once-a-turn wobble of the dwells, as the amplitude of e^(iθ). None if they are too short to tell.

    It is the least-squares fit of one sine wave to all the dwells, each at a level of its own.
    """
    grid = np.arange(360.0)
    slope = np.abs(smoothed(angle, value, max(resolution, float(np.ptp(value)) / 1000))(grid, 1))
    start = int(slope.argmax())
    flat = [(a, b) for a, b in true_runs(np.roll(slope, -start) < 0.04 * slope.max()) if b - a >= 25]
    place = (angle - start) % 360
    dwells = np.array([(place > a + 0.12 * (b - a)) & (place < b - 0.12 * (b - a)) for a, b in flat])
    if sum(b - a for a, b in flat) < 60 or dwells.sum() < len(flat) + 6:
        return None
    used, turn = dwells.any(axis=0), np.radians(angle)
    terms = np.column_stack([np.cos(turn), -np.sin(turn), dwells.T])
    return complex(*np.linalg.lstsq(terms[used], value[used])[0][:2])
