"""The picture of the turning cam, for any painter."""

import cmath
import math
from collections.abc import Collection
from functools import cached_property

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import worst_first
from camstudio.analysis.drive import openings_with_balance
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Points
from camstudio.geometry.surface import untrimmed
from camstudio.pictures import theme
from camstudio.pictures.painting import stroke
from camstudio.pictures.parts import FollowerParts, point, polygon, roller_spin

Ghosts = Collection[tuple[QPainterPath, str]]  # outlines, with their colours

AIDS = {
    "base": "Base circle",
    "pitch": "Pitch curve",
    "normal": "Contact normal",
    "pressure": "Pressure angle",
    "joints": "Segment boundaries",
}


def path_through(points: Points) -> QPainterPath:
    points = np.append(points[:: 1 + len(points) // 2500], points[-1])
    path: QPainterPath = pg.arrayToQPath(points.real.copy(), points.imag.copy(), finiteCheck=False)
    return path


def outline_of(trace: Trace) -> Points:
    return untrimmed(
        trace.mechanism.track, trace.stations, trace.contact, trace.mechanism.design.cam.base_radius / 2000
    )


def fitted(extent: list[complex] | Points, area: QRectF) -> QTransform:
    """From the machine's frame to pixels, y upwards, with these points filling the area."""
    x, y = np.real(extent), np.imag(extent)
    scale = max(min(area.width() / np.ptp(x), area.height() / np.ptp(y)), 1e-9)
    middle = area.center() - QPointF(x.min() + x.max(), -y.min() - y.max()) * (scale / 2)
    return QTransform(scale, 0, 0, -scale, middle.x(), middle.y())


class Scene:
    """A disc cam. Everything that depends on the design alone is prepared once."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.profile = analysis.trace.contact.profile

    @property
    def size(self) -> float:
        return float(np.abs(self.profile).max())

    @cached_property
    def parts(self) -> FollowerParts:
        return FollowerParts(self.analysis.trace, self.size)

    @cached_property
    def outline(self) -> QPainterPath:
        return path_through(outline_of(self.analysis.trace))

    @cached_property
    def pitch(self) -> QPainterPath:
        return path_through(self.analysis.trace.contact.pitch_curve)

    @cached_property
    def openings(self) -> QPainterPath:
        path, found = QPainterPath(), openings_with_balance(self.analysis.trace)
        for each in found:
            if each.keyed:
                path.addPath(path_through(np.append(each.points, each.points[0])))
            else:
                path.addEllipse(point(each.centre), each.radius, each.radius)
        return path

    @cached_property
    def spin(self) -> np.ndarray:
        return roller_spin(self.analysis)

    @cached_property
    def violations(self) -> list[tuple[str, Points]]:
        return [
            (check.status, self.stretch(start, end, check.wall.opposes))
            for check in reversed(worst_first(self.analysis.checks))
            for start, end in check.ranges[:60]
        ]

    def extent(self) -> list[complex]:
        reach = self.parts.size + (self.parts.radius if self.parts.tip == "roller" else 0.0)
        return [reach * (-1 - 1j), reach * (1 + 1j), *self.parts.extent()]

    def stretch(self, start: float, end: float, opposite: bool = False) -> Points:
        """Part of the surface, or of the one that opposes it."""
        trace = (opposite and self.analysis.trace.opposite) or self.analysis.trace
        profile = trace.contact.profile if opposite else self.profile
        first, last = np.searchsorted(trace.angle, start), np.searchsorted(trace.angle, end, side="right")
        ends = np.interp([start, end], trace.angle, profile)
        points = np.concatenate([ends[:1], profile[first:last], ends[1:]])
        return points.conj() if trace.mechanism.wall.mirrored else points

    def gap_at(self, angle: float) -> float:
        """How far the follower has jumped off the cam."""
        jump = lift_off_of(self.analysis.trace)
        return float(jump.gap_at(np.array(angle))) if jump else 0.0

    def draw(
        self, painter: QPainter, at: Trace, aids: Collection[str], selection: int | None = None, ghosts: Ghosts = ()
    ) -> None:
        self.draw_cam(painter, float(at.angle[0]), aids, selection, ghosts)
        self.draw_follower(painter, at, aids)

    def draw_follower(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        angle = float(at.angle[0])
        gap = self.gap_at(angle)
        self.parts.draw(
            painter, float(at.motion[0, 0]) + gap, float(np.interp(angle, self.analysis.trace.angle, self.spin))
        )
        if not gap:
            self._draw_contact(painter, at, aids)

    def draw_behind(self, painter: QPainter) -> None:
        """Whatever turns with the cam and lies under it."""

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        cam, joints, size = self.analysis.design.cam, self.analysis.mechanism.program.joints, self.parts.size
        sense = self.analysis.mechanism.linkage.sense
        painter.save()
        painter.rotate(sense * angle)
        self.draw_behind(painter)
        painter.fillPath(self.outline, theme.colour("cam"))
        if selection is not None:
            sector = np.append(self.stretch(*joints[selection : selection + 2]), 0)
            painter.fillPath(path_through(sector), theme.colour("accent", 0.17))
        if "joints" in aids and len(joints) < 80:
            painter.setPen(theme.pen("faint"))
            ends = np.interp(joints[:-1], self.analysis.trace.angle, self.profile)
            painter.drawLines([QLineF(QPointF(), point(end)) for end in ends])
        stroke(painter, self.outline, "edge", 1)
        painter.setPen(theme.pen("edge"))
        painter.setBrush(theme.colour("paper"))
        painter.drawPath(self.openings)
        painter.drawLines([QLineF(-size / 20, 0, size / 20, 0), QLineF(0, -size / 20, 0, size / 20)])
        self.draw_marks(painter, aids, ghosts)
        painter.restore()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if "base" in aids:
            painter.setPen(theme.pen("muted", 1, Qt.PenStyle.DashLine))
            painter.drawEllipse(QPointF(), cam.base_radius, cam.base_radius)
        _draw_rotation(painter, (cam.base_radius + min((cam.bore or 0.0) / 2, cam.base_radius)) / 2, sense, size)

    def draw_marks(self, painter: QPainter, aids: Collection[str], ghosts: Ghosts) -> None:
        """The pitch curve, the violations and the ghosts, in the cam's frame."""
        size = self.parts.size
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if "pitch" in aids and self.parts.tip in ("roller", "shoe"):
            painter.setPen(theme.pen("displacement", 1, Qt.PenStyle.DashDotLine, 0.7))
            painter.drawPath(self.pitch)
        for status, stretch in self.violations:
            if np.abs(stretch - stretch[0]).max() > size / 40:
                stroke(painter, path_through(stretch), status, 3)
            else:
                painter.setPen(theme.pen(status, 3))
                painter.drawEllipse(point(stretch[0]), size / 70, size / 70)
        for path, colour in ghosts:
            painter.setPen(theme.pen(colour, 1, Qt.PenStyle.DashLine if colour == "text" else Qt.PenStyle.SolidLine))
            painter.drawPath(path)

    def _draw_contact(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        touch, size = at.contact, self.parts.size
        place, normal = complex(touch.point[0]), complex(touch.normal[0])
        apex = complex(touch.centre[0]) if self.parts.tip in ("roller", "knife") else place
        painter.setPen(theme.pen("pressure_angle", 1.3))
        if "normal" in aids or "pressure" in aids:
            painter.drawLine(point(place - 0.3 * size * normal), point(apex + 0.62 * size * normal))
        if "pressure" in aids:
            angle = float(touch.pressure_angle[0])
            turn = -self.analysis.mechanism.linkage.sense * math.radians(angle)
            wedge = apex + 0.55 * size * normal * np.exp(1j * np.linspace(0, turn, 12))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour("pressure_angle", 0.22))
            painter.drawPolygon(polygon([apex, *wedge]))
            # The figure goes on the side of the normal that is away from the follower's path.
            outward = 1j if turn < -1e-9 else -1j
            where = painter.transform().map(point(apex + size * normal * (0.55 + 0.04 * outward)))
            left = (normal * outward).real < 0
            painter.save()
            painter.resetTransform()
            painter.setFont(theme.font(bold=True))
            text = f"{abs(angle):.1f}°"
            box = QRectF(painter.fontMetrics().boundingRect(text)).adjusted(-3, 0, 3, 0)
            box.moveCenter(where + QPointF((box.width() / 2 + 12) * (-1 if left else 1), 0))
            painter.fillRect(box, theme.colour("paper", 0.8))
            painter.setPen(theme.colour("pressure_angle"))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
            painter.restore()
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("pressure_angle"))
        painter.drawEllipse(point(place), size / 55, size / 55)


def _draw_rotation(painter: QPainter, radius: float, sense: int, size: float) -> None:
    arc = radius * np.exp(1j * (math.pi + sense * np.linspace(-0.55, 0.55, 12)))
    heading = 1j * sense * arc[-1] / radius * min(size / 14, radius / 3)
    painter.setPen(theme.pen("muted"))
    painter.drawPolyline(polygon(arc))
    painter.drawPolyline(polygon(arc[-1] - heading * z for z in (cmath.exp(0.4j), 0, cmath.exp(-0.4j))))
