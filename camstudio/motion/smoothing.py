"""A periodic smoothing spline through readings round a turn.

It is a quintic B-spline on even knots, penalised by its third differences. The penalty is raised until the
residuals are as large as the instrument's own rounding, so what is smoothed away is noise and no more.
"""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Indices, true_runs

_DEGREE = 5
_MOST_SPANS = 360

# Row j gives, in powers of t, the weight of the j-th of a span's six coefficients.
_WEIGHTS = np.array(
    [
        [
            math.comb(_DEGREE, power)
            * sum((-1) ** (i - j) * math.comb(6, i - j) * (_DEGREE - i) ** (_DEGREE - power) for i in range(j, 6))
            / 120
            for power in range(6)
        ]
        for j in range(6)
    ]
)


@dataclass(frozen=True, eq=False)
class Periodic:
    coefficients: Floats

    @property
    def powers(self) -> Floats:
        """A row for each span, in powers of t from 0 to 1."""
        count = len(self.coefficients)
        return self.coefficients[(np.arange(count)[:, None] + np.arange(6)) % count] @ _WEIGHTS

    def __call__(self, angle: Floats, order: int = 0) -> Floats:
        """Derivatives are per radian."""
        count = len(self.coefficients)
        span, t = _locate(angle, count)
        powers = np.polynomial.polynomial.polyder(self.powers.T, order)
        return np.polynomial.polynomial.polyval(t, powers[:, span], tensor=False) * (count / math.tau) ** order


def _locate(angle: Floats, count: int) -> tuple[Indices, Floats]:
    place = np.mod(angle, 360) * (count / 360)
    span = np.minimum(place.astype(int), count - 1)
    return span, place - span


def smoothed(angle: Floats, value: Floats, resolution: float) -> Periodic:
    count = int(np.clip(12 * math.ceil(len(angle) / 8), 72, _MOST_SPANS))
    span, t = _locate(angle, count)
    weights = np.vander(t, 6, increasing=True) @ _WEIGHTS.T
    columns = (span[:, None] + np.arange(6)) % count
    gram, mean = np.zeros((count, count)), float(value.mean())
    for j in range(6):
        places, products = columns[:, [j]] * count + columns, weights[:, [j]] * weights
        gram += np.bincount(places.ravel(), products.ravel(), count**2).reshape(count, count)
    third = np.diff(np.vstack([np.eye(count), np.eye(count)[:3]]), 3, axis=0)
    penalty = third.T @ third * (len(angle) / count)

    # One change of basis makes both matrices diagonal, after which each strength of penalty costs almost nothing.
    whiten = np.linalg.inv(np.linalg.cholesky(gram + penalty))
    seen, turn = np.linalg.eigh(whiten @ gram @ whiten.T)
    basis, seen = whiten.T @ turn, seen.clip(0, 1)
    moments = basis.T @ np.bincount(columns.ravel(), (weights * (value - mean)[:, None]).ravel(), count)
    moments[seen < 1e-13] = 0

    def solved(strength: float) -> Floats:
        return basis @ (moments / (seen + strength * (1 - seen)))

    strengths = np.logspace(-6, 12, 361)
    least = float((((weights * solved(strengths[0])[columns]).sum(axis=1) + mean - value) ** 2).sum())
    damped = strengths[:, None] * (1 - seen) / (seen + strengths[:, None] * (1 - seen))
    added = (moments**2 / np.maximum(seen, 1e-13) * damped**2).sum(axis=1)
    # Rounding leaves an error of resolution/√12, but none where the reading stands still.
    moving = max(float(np.mean(np.diff(value[np.argsort(angle)]) != 0)), 0.25 if len(angle) < 2000 else 1.0)
    noise = resolution**2 / 12 * len(angle) * moving
    # With many readings the noise is nearly all in `least` already, and what the spline's freedom absorbs is left.
    allowed = noise - least if len(angle) < 4 * count else 1.5 * count / len(angle) * noise
    allowed = max(allowed, least * count / len(angle) / 2)
    return Periodic(solved(strengths[max(int(np.searchsorted(added, allowed)) - 1, 0)]) + mean)


def resolution_of(angle: Floats, value: Floats) -> float:
    """The step in which the values are given, or the step that would cause their scatter if that is more."""
    size = float(np.ptp(value)) or float(np.abs(value).max()) or 1.0
    steps = [factor * 10.0**power for power in range(3, -13, -1) for factor in (5, 2.54, 2, 1.27, 1)]
    sample = value[:: 1 + len(value) // 2000] - value[0]
    step = next(
        (s for s in steps if 1e-7 * size < s < size / 8 and np.abs(sample / s - np.round(sample / s)).max() < 1e-4), 0.0
    )
    return float(f"{max(min(step, size / 100), math.sqrt(12) * scatter_of(angle, value), 1e-6 * size):.3g}")


def scatter_of(angle: Floats, value: Floats) -> float:
    """The noise's standard deviation, from sixth divided differences. Zero if there are too few readings to tell."""
    angle, first = np.unique(np.mod(angle, 360).round(9), return_index=True)
    if len(angle) < 90:
        return 0.0
    windows = np.arange(0, len(angle) - 6, 1 + len(angle) // 3000)[:, None] + np.arange(7)
    apart = angle[windows][:, :, None] - angle[windows][:, None, :]
    weights = 1 / (apart + np.eye(7)).prod(axis=2)
    differences = (weights * value[first][windows]).sum(axis=1) / np.linalg.norm(weights, axis=1)
    busy = np.ptp(value[first][windows], axis=1) > 0
    return float(np.median(np.abs(differences[busy])) / 0.6745) if busy.any() else 0.0


def run_out(angle: Floats, value: Floats, resolution: float) -> complex | None:
    """The once-a-turn wobble of the dwells, as the amplitude of e^(iθ). None if they are too short to tell."""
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
