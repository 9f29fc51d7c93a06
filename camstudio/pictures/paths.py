"""Arrays of points as Qt's polygons and paths. They are copied as memory, and not a point at a time."""

import numpy as np
from PySide6.QtGui import QPainterPath, QPolygonF
from shiboken6 import VoidPtr

from camstudio.arrays import Points


def polyline(points: Points) -> QPolygonF:
    made = QPolygonF()
    made.resize(len(points))
    if len(points):  # a QPointF is two doubles, as a complex number is
        memory = VoidPtr(made.data(), 16 * len(points), True)  # type: ignore[call-arg, arg-type]
        np.frombuffer(memory, complex)[:] = points  # type: ignore[call-overload]
    return made


def path_of(*runs: Points) -> QPainterPath:
    """Through every point of each run."""
    path = QPainterPath()
    for run in runs:
        path.addPolygon(polyline(run))
    return path


def path_through(points: Points) -> QPainterPath:
    """Through as many of them as a screen can show."""
    return path_of(points if len(points) < 2500 else np.append(points[:: 1 + len(points) // 2500], points[-1]))


def loop_through(points: Points) -> QPainterPath:
    path = path_through(points)
    path.closeSubpath()
    return path
