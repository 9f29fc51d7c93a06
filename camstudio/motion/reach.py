"""The least and the greatest displacement within a segment."""

import math
from functools import cache
from operator import mul

import numpy as np

from camstudio.design.model import Segment
from camstudio.motion.laws import LAWS
from camstudio.motion.pieces import Piece, PieceTable, Shape


def reach_of(segment: Segment, shape: Shape) -> tuple[float, float]:
    """The standard laws never overshoot. The others are polynomials, whose turning points are roots."""
    values = [0.0, segment.lift]
    if LAWS[segment.law].rise is None:
        values += _extremes(shape)
    return min(values), max(values)


def _extremes(shape: Shape) -> list[float]:
    """Values that a shape takes, among which are its least and its greatest, unless those are at its ends."""
    if all(len(piece.formula.powers) == 4 for piece in shape):
        return [value for piece in shape for value in _cubics_extremes(piece)]
    if len(shape) >= 8:  # of many pieces, only those near the top or the bottom can hold it
        table, u = PieceTable(shape), np.linspace(0, 1, 5)[:, None]
        x = (table.x0 + u * (table.x1 - table.x0)).ravel()
        rough = table.evaluate(np.tile(np.arange(len(shape)), len(u)), x)[0].reshape(len(u), -1)
        slack = 2 * np.ptp(rough, axis=0)
        near = (rough.max(axis=0) + slack >= rough.max()) | (rough.min(axis=0) - slack <= rough.min())
        shape = tuple(shape[n] for n in np.flatnonzero(near))
    return [value for piece in shape for value in _polynomials_extremes(piece)]


def _polynomials_extremes(piece: Piece) -> list[float]:
    """Its values where it turns, from the eigenvalues of its slope's companion matrix. If it never does, its first."""
    powers = piece.formula.powers
    slope = [exponent * each for exponent, each in enumerate(powers)][1:]
    noise = 1e-13 * max(map(abs, slope), default=0.0)
    if (piece.u0, piece.u1) == (0, 1):  # a slope keeps its sign if its coefficients in Bernstein's basis do
        bounds = [sum(map(mul, weights, slope)) for weights in _to_bernstein(len(slope))]
        if not bounds or min(bounds) >= -noise or max(bounds) <= noise:
            return [piece.offset + powers[0]]
    kept = [n for n, each in enumerate(slope) if abs(each) > noise]
    places = [0.0] if kept and kept[0] else []
    if len(kept) > 1:
        companion = np.eye(kept[-1] - kept[0], k=-1)
        companion[0] = [-each / slope[kept[-1]] for each in reversed(slope[kept[0] : kept[-1]])]
        places += np.linalg.eigvals(companion).real.tolist()
    places = [min(max(u, piece.u0), piece.u1) for u in places]
    return [piece.offset + piece.formula.at(u)[0] for u in places]


@cache
def _to_bernstein(terms: int) -> list[list[float]]:
    return [[math.comb(row, n) / math.comb(terms - 1, n) for n in range(row + 1)] for row in range(terms)]


def _cubics_extremes(piece: Piece) -> list[float]:
    """Its values at its end and at its turning points. The quadratic formula is in the form that does not cancel."""
    a, b, c, d = piece.formula.powers
    places = [piece.u1]
    if (discriminant := c * c - 3 * d * b) > 0:
        q = -c - math.copysign(math.sqrt(discriminant), c)
        places += [b / q, q / (3 * d)] if d else [b / q]
    return [piece.offset + a + u * (b + u * (c + u * d)) for u in places if piece.u0 <= u <= piece.u1]
