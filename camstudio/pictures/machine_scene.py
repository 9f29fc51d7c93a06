"""One axis of a machine: its mechanism as seen from the front of its shaft, or a plain slide or lever."""

import cmath
import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.machine import AxisAnalysis
from camstudio.caching import cached_property
from camstudio.design.shafts import Mounting
from camstudio.pictures import theme
from camstudio.pictures.parts import ground, metal, point
from camstudio.pictures.scene import fitted
from camstudio.pictures.scenes import scene_of

_ROUND = np.exp(2j * np.pi * np.arange(24) / 24)


class AxisScene:
    """It depends on no delay, so it serves for as long as the axis's `travel` is the same."""

    def __init__(self, axis: AxisAnalysis) -> None:
        self.travel = axis.travel

    def draw(self, painter: QPainter, area: QRectF, angle: float, direction: float, mounting: Mounting | None) -> None:
        """At the axis's own angle, filling the area."""
        raise NotImplementedError


class CamScene(AxisScene):
    """A plate is turned as its follower stands, and turned over if it is mounted so. So the keyways all agree."""

    def __init__(self, axis: AxisAnalysis, analysis: Analysis) -> None:
        super().__init__(axis)
        self.analysis, self.scene = analysis, scene_of(analysis)

    @cached_property
    def _extent(self) -> np.ndarray:
        scene = self.scene
        if not scene.pair.cam.turns_in_plane:
            return np.array(scene.extent())
        reach = max(scene.size, *(float(np.abs(trace.contact.point).max()) for trace in scene.traces))
        beyond = [each for each in scene.extent() if not math.isclose(abs(each.real), abs(each.imag))]
        return np.append(reach * _ROUND, beyond)  # the corners of the cam's square would waste room when turned

    def draw(self, painter: QPainter, area: QRectF, angle: float, direction: float, mounting: Mounting | None) -> None:
        placed, extent = QTransform(), self._extent
        if mounting and self.scene.pair.cam.turns_in_plane:
            placed.rotate(direction).scale(-1 if mounting.turned_over else 1, 1)
            extent = (-extent.conj() if mounting.turned_over else extent) * cmath.rect(1, math.radians(direction))
        painter.setTransform(placed * fitted(extent, area), True)
        self.scene.draw(painter, self.analysis.at([angle]), ())


class MotionScene(AxisScene):
    """With no cam, nothing gives it a size. Its stroke is 1 long, or its lever is."""

    def __init__(self, axis: AxisAnalysis) -> None:
        super().__init__(axis)
        self.swings = axis.axis.angular_lift

    def draw(self, painter: QPainter, area: QRectF, angle: float, direction: float, mounting: Mounting | None) -> None:
        position, stroke = float(self.travel.position(np.array([angle]))[0]), self.travel.program.stroke
        if self.swings:
            _draw_lever(painter, area, position, stroke)
        else:
            _draw_slide(painter, area, position / stroke if stroke else 0.0)


def _draw_slide(painter: QPainter, area: QRectF, share: float) -> None:
    painter.setTransform(fitted([-0.8 - 1.4j, 0.8 + 1.5j], area), True)
    painter.setPen(theme.pen("faint"))
    painter.drawLines([QLineF(0.42, 0.3, 0.42, 1.3), *(QLineF(0.36, y, 0.48, y) for y in (0.3, 1.3))])
    ground(painter, QRectF(-0.45, -1.4, 0.9, 0.16))
    metal(painter, "cam")
    painter.drawRect(QRectF(-0.22, -1.24, 0.44, 1.24))
    metal(painter, "part")
    painter.drawRect(QRectF(-0.06, share - 1.06, 0.12, 1.2))
    painter.drawRect(QRectF(-0.22, share - 1.18, 0.44, 0.12))
    metal(painter, "tool")
    painter.drawRect(QRectF(-0.3, share + 0.08, 0.6, 0.22))


def _draw_lever(painter: QPainter, area: QRectF, swing: float, stroke: float) -> None:
    arc = np.exp(1j * np.radians(np.linspace(0, min(stroke, 360), 37)))
    painter.setTransform(fitted([-0.4 - 0.45j, 1.2 + 0.6j, *(1.2 * arc)], area), True)
    painter.setPen(theme.pen("faint"))
    painter.drawPolyline([point(each) for each in (1.05 * arc[0], *(1.16 * arc), 1.05 * arc[-1])])
    ground(painter, QRectF(-0.3, -0.42, 0.6, 0.12))
    metal(painter, "cam")
    painter.drawPolygon([QPointF(-0.2, -0.3), QPointF(-0.08, 0), QPointF(0.08, 0), QPointF(0.2, -0.3)])
    painter.rotate(swing)
    metal(painter, "tool")
    painter.drawRoundedRect(QRectF(-0.1, -0.07, 1.12, 0.14), 0.07, 0.07)
    metal(painter, "paper")
    painter.drawEllipse(QPointF(), 0.04, 0.04)


def axis_scene_of(axis: AxisAnalysis) -> AxisScene:
    return CamScene(axis, axis.analysis) if axis.analysis else MotionScene(axis)
