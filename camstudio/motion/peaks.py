"""A law's coefficients: the peaks of its normalised velocity, acceleration and jerk."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.model import Segment
from camstudio.motion.laws import rise_of
from camstudio.motion.pieces import PieceTable, Shape


class Peaks(NamedTuple):
    """The greatest |f′|, |f″| and |f‴|. `cj` leaves out the impulse at any jump in acceleration.

    For a lift h in a time T, the peak velocity is cv·h/T, the acceleration ca·h/T² and the jerk cj·h/T³.
    """

    cv: float
    ca: float
    cj: float


def peaks_of(segment: Segment) -> Peaks:
    """For a segment whose law has a normalised rise."""
    return shape_peaks(rise_of(segment))


@lru_cache(maxsize=256)
def shape_peaks(shape: Shape) -> Peaks:
    """For a normalised rise, by a grid search on each piece that is refined twice."""
    table = PieceTable(shape)
    share = np.linspace(0, 1, 201)
    piece = np.repeat(np.arange(len(table)), len(share))
    peaks = []
    for order in (1, 2, 3):
        low, high = table.x0, table.x1
        for _ in range(3):  # each round closes in on every piece's best sample
            x = low[:, None] + np.outer(high - low, share)
            magnitude = np.abs(table.evaluate(piece, x.ravel())[order]).reshape(x.shape)
            best, rows = magnitude.argmax(axis=1), np.arange(len(table))
            low, high = x[rows, np.maximum(best - 1, 0)], x[rows, np.minimum(best + 1, len(share) - 1)]
        peaks.append(round(float(magnitude.max()), 9))
    return Peaks(*peaks)


def acceleration_curve(shape: Shape) -> tuple[Floats, Floats]:
    """x and f″ for a sketch, drawn from zero and back to it so that a jump at either end shows."""
    table = PieceTable(shape)
    piece = np.repeat(np.arange(len(table)), 33)
    x = np.linspace(table.x0, table.x1, 33).T.ravel()
    return np.concatenate([[0], x, [1]]), np.concatenate([[0], table.evaluate(piece, x)[2], [0]])
