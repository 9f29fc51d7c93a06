"""Faces as triangles. A mesh has the shape (triangles, 3 corners, xyz), with corners anticlockwise from outside."""

import numpy as np

from camstudio.arrays import Floats, Points, as_xy, cross

# A triangle in a binary STL, after its 84 bytes of heading.
FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def raised(ring: Points, height: Floats | float) -> Floats:
    return np.column_stack([ring.real, ring.imag, np.broadcast_to(height, ring.shape)])


def band(lower: Floats, upper: Floats) -> Floats:
    """Between two rings that run anticlockwise. It faces outwards if the second is above the first."""
    next_lower, next_upper = np.roll(lower, -1, axis=0), np.roll(upper, -1, axis=0)
    return np.concatenate(
        [np.stack([lower, next_lower, next_upper], axis=1), np.stack([lower, next_upper, upper], axis=1)]
    )


def stitched(lower: Floats, upper: Floats, along_lower: Floats, along_upper: Floats) -> Floats:
    """The same between two chains of any numbers of points, each point being so far along its chain."""
    on_lower = np.argsort(np.append(along_lower[1:], along_upper[1:]), kind="stable") < len(lower) - 1
    below, above = np.cumsum(on_lower), np.cumsum(~on_lower)
    reached = np.where(on_lower[:, None], lower[below], upper[above])
    return np.stack([lower[below - on_lower], reached, upper[above - ~on_lower]], axis=1)


def side(ring: Points, low: float, high: float) -> Floats:
    return band(raised(ring, low), raised(ring, high))


def cap(rings: list[Points], height: float, up: bool = True) -> Floats:
    """The first ring, less the others."""
    from mapbox_earcut import triangulate_float64

    points, ends = np.concatenate(rings), np.cumsum([len(ring) for ring in rings]).astype(np.uint32)
    turned = points * np.exp(0.3719j)  # rings that line up with the axes can make it skip a vertex
    triangles = triangulate_float64(as_xy(turned), ends).reshape(-1, 3)
    a, b, c = points[triangles].T
    return raised(points, height)[triangles[:, :: 1 if (cross(b - a, c - a).sum() > 0) == up else -1]]


def unit_normals(corners: Floats) -> Floats:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)


def without_collapsed(corners: Floats) -> Floats:
    """Less the triangles with two corners in one place. Their neighbours then meet, so a closed mesh stays closed."""
    collapsed = (corners == np.roll(corners, 1, axis=1)).all(axis=2).any(axis=1)
    return corners[~collapsed] if collapsed.any() else corners
