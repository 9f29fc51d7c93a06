"""Names for the array types used throughout. A point in the plane is the complex number x + iy."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[Any]  # complex; the numpy stubs lose track of that in mixed arithmetic
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

# For the arguments of a formula that works element by element. Its result is a number or an array as they are, which
# the numpy stubs cannot say, and so is typed Any.
Reals = float | Floats
Vectors = complex | Points


def dot(a: Vectors, b: Vectors) -> Any:
    """The scalar product of plane vectors, element by element."""
    return a.real * b.real + a.imag * b.imag


def cross(a: Vectors, b: Vectors) -> Any:
    """The cross product of plane vectors, element by element: positive where b points to the left of a."""
    return a.real * b.imag - a.imag * b.real


def as_xy(points: Points) -> NDArray[np.float64]:
    """A row of x and y for each, as scipy takes points."""
    return np.column_stack([points.real, points.imag])


def nearest_share(offset: Vectors, segment: Vectors) -> Any:
    """How far along a straight segment, from 0 to 1, it comes nearest to a point at this offset from its start."""
    return clipped(dot(offset, segment) / np.maximum(dot(segment, segment), 1e-300), 0, 1)


def from_segment(offset: Vectors, segment: Vectors) -> Any:
    """The distance to a straight segment from a point at this offset from its start. Arrays broadcast."""
    return np.abs(offset - nearest_share(offset, segment) * segment)


# These four do what np.roll, np.clip and np.diff do, which take five times as long on the short arrays of a drag.


def following(values: Any) -> Any:
    """Each item's successor along the last axis, which closes on itself."""
    return np.concatenate([values[..., 1:], values[..., :1]], axis=-1)


def preceding(values: Any) -> Any:
    """Each item's predecessor along the last axis, which closes on itself."""
    return np.concatenate([values[..., -1:], values[..., :-1]], axis=-1)


def clipped(values: Any, low: Any, high: Any) -> Any:
    return np.minimum(np.maximum(values, low), high)


def differences(values: Any) -> Any:
    """From each item to the next, along the last axis."""
    return values[..., 1:] - values[..., :-1]


def where_above_zero(values: Any) -> Any:
    """The same, with NaN for each that is not."""
    return values if values.size and values.min() > 0 else np.where(values > 0, values, np.nan)


def count_within(sizes: Indices) -> tuple[Indices, Indices]:
    """For groups of these sizes laid end to end: each item's group, and its place in the group.

    Sizes of [2, 3] give [0, 0, 1, 1, 1] and [0, 1, 0, 1, 2].
    """
    group = np.repeat(np.arange(len(sizes)), sizes)
    return group, np.arange(len(group)) - (np.cumsum(sizes) - sizes)[group]


def true_runs(mask: Mask) -> list[tuple[int, int]]:
    """The first and last index of each stretch of True."""
    padded = np.zeros(len(mask) + 2, bool)
    padded[1:-1] = mask
    edges = (padded[1:] != padded[:-1]).nonzero()[0]
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def running_integral(values: Points, over: Floats) -> Points:
    """Of real or complex values, from the first point to each, by the trapezoidal rule."""
    return np.append(0, np.cumsum(np.diff(over) * (values[1:] + values[:-1]) / 2))


def without_noise(values: Floats) -> Floats:
    """With 0 for each that is only rounding, beside the greatest."""
    size = np.abs(values)
    return np.where(size > 1e-9 * size.max(), values, 0.0)
