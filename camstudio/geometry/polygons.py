"""The area and first moment of a polygon, by the shoelace formula."""

import numpy as np

from camstudio.arrays import Points, cross


def signed_area(outline: Points) -> float:
    """Of a closed polygon. It is positive for one that runs anticlockwise."""
    return float(cross(outline, np.roll(outline, -1)).sum() / 2)


def area_and_moment(outline: Points) -> tuple[float, complex]:
    """The area, whichever way the polygon runs, and that area times its centroid."""
    following = np.roll(outline, -1)
    triangles = cross(outline, following) / 2
    sign = np.sign(triangles.sum())
    return float(sign * triangles.sum()), complex(sign * (triangles * (outline + following)).sum() / 3)
