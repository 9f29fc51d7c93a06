"""The follower, its guide and its spring, drawn as parts. The painter works in the machine's frame."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPolygonF

from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats, cross
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.guides import Arm, Slide
from camstudio.geometry.parts import Bar, FollowerOutlines
from camstudio.pictures import theme
from camstudio.pictures.paths import polyline

OFFSET: FieldPath = ("follower", "offset")
PIVOT: FieldPath = ("follower", "pivot_distance")

_LOWER_HALF = np.exp(1j * np.linspace(math.pi, math.tau, 9))


def point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def polygon(points: Iterable[complex]) -> QPolygonF:
    return polyline(points) if isinstance(points, np.ndarray) else QPolygonF([QPointF(z.real, z.imag) for z in points])


class FollowerParts:
    """Proportions that the design does not fix are taken from the `size` of the cam, whose body is `top` high."""

    def __init__(self, trace: Trace, size: float, top: float) -> None:
        self.trace, self.size, self.top = trace, size, top
        mechanism = trace.mechanism
        self.design, self.pair, loads = mechanism.design, mechanism.kinematics, mechanism.design.loads
        self.sprung = len(mechanism.kind.walls) == 1 or bool(self.design.spring or loads.spring_rate or loads.preload)
        self.guide, self.radius = self.pair.guide, self.pair.tip.own_radius
        self.stroke = float(self.pair.transmission.full_travel(mechanism.program.stroke))
        self.thick = 0.06 * size  # half a stem
        self.outlines = FollowerOutlines(self.design.follower, trace.contact, self.thick)

    def extent(self, bare: bool = False) -> list[complex]:
        """Points that the view must take in."""
        corner = (max(self.outlines.tip_back, 0) + 0.2 * self.size) * (1 + 1j)
        ends = self.outlines.tip_place + self.outlines.face[1] * np.array([-1, 1]) + 1j * min(self.outlines.tip_back, 0)
        tips = self.guide.carried(ends[:, None], np.linspace(0, self.stroke, 5)).ravel()
        return [*(tips + corner), *(tips - corner)]

    def handle(self) -> dict[FieldPath, complex]:
        """Where the dimension that places it can be dragged."""
        raise NotImplementedError

    def grip_at(self, at: complex, travel: float, reach: float) -> FieldPath | None:
        """The dimension that is dragged by taking hold of the part itself."""
        return None

    def draw(self, painter: QPainter, travel: float, spin: float, bare: bool = False) -> None:
        """`spin` is the roller's own angle, in radians. A bare follower has no guide, support or spring."""
        raise NotImplementedError

    def draw_yoke(self, painter: QPainter, travel: float, other_tip: complex) -> None:
        """What joins it to a second tip, behind the cams."""

    @cached_property
    def _tip_shape(self) -> QPolygonF:
        return polygon(self.outlines.tip_outline)

    def _draw_tip(self, painter: QPainter, spin: float) -> None:
        """In the follower's own frame."""
        painter.save()
        painter.translate(point(self.outlines.tip_place))
        metal(painter, "raised" if self.pair.tip.rolls else "cam")
        if self.pair.tip.rolls:
            painter.drawEllipse(QPointF(), self.radius, self.radius)
            painter.setPen(theme.pen("faint"))
            painter.drawEllipse(QPointF(), 0.72 * self.radius, 0.72 * self.radius)
            spokes = [cmath.rect(self.radius, spin + k * math.tau / 3) for k in range(3)]
            painter.drawLines([QLineF(point(0.72 * spoke), point(spoke)) for spoke in spokes])
        else:
            painter.drawPolygon(self._tip_shape)
        painter.restore()

    def _draw_pin(self, painter: QPainter) -> None:
        if self.pair.tip.rolls:
            metal(painter, "paper")
            pin = min(0.45 * self.thick, 0.35 * self.radius)
            painter.drawEllipse(point(self.outlines.tip_place), pin, pin)


class SlideParts(FollowerParts):
    """`bearings` has the height at which each begins."""

    def __init__(self, trace: Trace, size: float, top: float) -> None:
        super().__init__(trace, size, top)
        rest, self.block = self.guide.rest, 0.18 * size
        self.collar = max(self.outlines.tip_back, self.outlines.stem_foot) + 0.22 * size
        self.bearings = [max(rest + self.collar + self.stroke + 0.33 * size, top + 0.08 * size)]
        self.housing = self.outlines.stem_radius + 0.2 * size  # half its width
        if (given := trace.mechanism.bearings) and not trace.mechanism.wall.mirrored:
            self.bearings = [given.near, given.far]
            self.housing = given.width / 2 if given.width else self.housing
            self.collar = given.near + 0.24 * size - rest
            if given.far - given.near < self.stroke + 0.39 * size:  # no room between them for the spring
                self.collar += given.far - given.near
                self.bearings.append(given.far + self.stroke + 0.6 * size)

    def extent(self, bare: bool = False) -> list[complex]:
        top = min(self.bearings[-1] + 0.29 * self.size, self.guide.rest + 2.6 * self.size)
        corners = [self.guide.anchor + side * self.housing + 1j * top for side in (-1, 1)]
        return super().extent() + ([] if bare else corners)

    def handle(self) -> dict[FieldPath, complex]:
        return {OFFSET: self.guide.anchor + 1j * (self.bearings[0] + self.block / 2)}

    def grip_at(self, at: complex, travel: float, reach: float) -> FieldPath | None:
        seen = self.guide.in_own_frame(at, travel)
        return OFFSET if abs(seen.real) < max(reach, self.outlines.stem_radius) and seen.imag > -self.radius else None

    @property
    def stem_top(self) -> float:
        """Its height with the follower at its lowest."""
        return self.bearings[-1] + 0.23 * self.size

    @cached_property
    def _stem(self) -> QPolygonF:
        half, foot = self.outlines.stem_radius, float(self.outlines.stem_foot)
        top = 1j * (self.stem_top - self.guide.rest)
        if self.pair.tip.rolls:  # an eye round the pin
            end = (min(half, 0.7 * self.radius) * _LOWER_HALF).tolist()
        else:
            end = [] if self.pair.tip.has_breadth else [0j]
        return polygon([top - half, complex(-half, foot), *end, complex(half, foot), top + half])

    def draw(self, painter: QPainter, travel: float, spin: float, bare: bool = False) -> None:
        half, origin = self.outlines.stem_radius, complex(self.guide.carried(0j, travel))
        painter.save()
        painter.translate(point(origin))
        if self.pair.tip.rolls:
            self._draw_tip(painter, spin)
        for bearing in [] if bare else self.bearings:
            for side in (-1, 1):
                block = QRectF(side * half, bearing - origin.imag, side * (self.housing - half), self.block)
                ground(painter, block.normalized())
        metal(painter, "part")
        if not bare:
            painter.drawPolygon(self._stem)
        if self.sprung and not bare:
            flange = half + 1.8 * self.thick
            painter.drawRect(QRectF(-flange, self.collar - 0.7 * self.thick, 2 * flange, 0.7 * self.thick))
            draw_spring(painter, 1j * self.collar, 1j * (self.bearings[-1] - origin.imag), half + 1.2 * self.thick)
        if not self.pair.tip.rolls:
            self._draw_tip(painter, spin)
        self._draw_pin(painter)
        painter.restore()

    def draw_yoke(self, painter: QPainter, travel: float, other_tip: complex) -> None:
        half = self.outlines.stem_radius
        metal(painter, "part")
        painter.drawRect(QRectF(point(other_tip - half), point(self.guide.carried(half, travel))))


class ArmParts(FollowerParts):
    @cached_property
    def _foot(self) -> complex:
        """From the pivot to its support, which hangs from above where the cam slides beneath.

        There a crank would cross it, so it then stands to the side.
        """
        cam, height = self.pair.cam, max(0.3 * self.size, 1.6 * self.outlines.boss_radius)
        if cam.turns_in_plane or not cam.rigid_in_plane:
            return -1j * height
        return height if self.design.tool else 1j * height

    def extent(self, bare: bool = False) -> list[complex]:
        foot = self.guide.anchor + self.outlines.boss_radius * 2.2 + 1.35 * self._foot
        knee = self.guide.carried(self._bars[0].end + 2j * self.thick, self.stroke)
        seat = [self._spring_seat + 0.15 * self.size * (1 + 1j)] if self.sprung and not bare else []
        return [*super().extent(), foot, self.guide.anchor + 2j * self.outlines.boss_radius, knee, *seat]

    def handle(self) -> dict[FieldPath, complex]:
        return {PIVOT: complex(self.guide.anchor)}

    @cached_property
    def _bars(self) -> list[Bar]:
        """From the pivot. The design does not say how an arm is cranked, so any bend will do."""
        arm = self.outlines.arm
        if not self.design.follower.cranked:
            return [arm]
        knee = 0.8 * arm.end + 1j * (0.3 * self.size + self.radius / 2)
        return [Bar(0j, knee, arm.start_radius, arm.start_radius), Bar(knee, arm.end, arm.start_radius, arm.end_radius)]

    @cached_property
    def _shapes(self) -> list[QPolygonF]:
        return [polygon(bar.outline) for bar in self._bars]

    @cached_property
    def _spring_foot(self) -> complex:
        """In the arm's own frame."""
        bar = self._bars[0]
        share = min((self.design.loads.spring_arm or 0.5 * abs(bar.end)) / abs(bar.end), 0.85)
        return share * bar.end + 1j * (bar.start_radius + share * (bar.end_radius - bar.start_radius))

    @cached_property
    def _spring_seat(self) -> complex:
        return complex(self.guide.carried(self._spring_foot + 0.45j * self.size, self.stroke))

    def draw(self, painter: QPainter, travel: float, spin: float, bare: bool = False) -> None:
        boss, swing = self.outlines.boss_radius, self.guide.rest + travel
        painter.save()
        painter.translate(point(self.guide.anchor))
        if not bare:
            foot, side = self._foot, 1j * boss * self._foot / abs(self._foot)
            ground(painter, QRectF(point(foot - 2 * side), point(1.27 * foot + 2 * side)).normalized())
            metal(painter, "cam")
            painter.drawPolygon(polygon([foot - 1.5 * side, -0.6 * side, 0.6 * side, foot + 1.5 * side]))
        painter.rotate(-math.degrees(swing))
        self._draw_tip(painter, spin + swing)
        metal(painter, "part")
        for shape in self._shapes:
            painter.drawPolygon(shape)
        painter.drawEllipse(QPointF(), boss, boss)
        painter.setBrush(theme.colour("paper"))
        painter.drawEllipse(QPointF(), boss / 2.4, boss / 2.4)
        self._draw_pin(painter)
        painter.restore()
        if self.sprung and not bare:
            draw_spring(painter, self.guide.carried(self._spring_foot, travel), self._spring_seat, 1.5 * self.thick)
            painter.save()
            painter.translate(point(self._spring_seat))
            painter.rotate(-math.degrees(self.guide.rest + self.stroke))
            ground(painter, QRectF(-2.6 * self.thick, 0, 5.2 * self.thick, 1.3 * self.thick))
            painter.restore()


_BY_GUIDE: dict[type, type[FollowerParts]] = {Slide: SlideParts, Arm: ArmParts}


def parts_of(trace: Trace, size: float, top: float = 0.0) -> FollowerParts:
    return _BY_GUIDE[type(trace.mechanism.kinematics.guide)](trace, size, top)


def metal(painter: QPainter, fill: str) -> None:
    painter.setPen(theme.pen("edge"))
    painter.setBrush(theme.colour(fill))


def ground(painter: QPainter, area: QRectF) -> None:
    hatching = QBrush(theme.colour("faint"), Qt.BrushStyle.BDiagPattern)
    painter.fillRect(area, theme.colour("paper"))
    painter.setPen(theme.pen("muted"))
    painter.setBrush(hatching)
    painter.drawRect(area)


def hatched(painter: QPainter, shape: QPolygonF) -> None:
    """Any shape of the frame, in section."""
    painter.setPen(theme.pen("muted"))
    painter.setBrush(QBrush(theme.colour("faint"), Qt.BrushStyle.BDiagPattern))
    painter.drawPolygon(shape)


def draw_spring(painter: QPainter, start: complex, end: complex, radius: float) -> None:
    side = 1j * radius * (end - start) / (abs(end - start) or 1)
    turns = [start + (end - start) * (0.03 + 0.94 * k / 12) + side * (-1) ** k for k in range(13)]
    wires = [QLineF(point(one), point(other)) for one, other in pairwise(turns)]
    for half, colour in ((wires[1::2], "faint"), (wires[::2], "edge")):
        painter.setPen(theme.pen(colour, 2))
        painter.drawLines(half)


def roller_spin(trace: Trace) -> Floats:
    """The roller's angle at each station, in radians, rolling without slip."""
    contact, pair = trace.contact, trace.mechanism.kinematics
    moved, normal = np.diff(contact.pitch_curve), (contact.normal * contact.to_cam)[1:]
    rolled = np.concatenate([[0.0], np.cumsum(cross(normal, moved))]) / (pair.tip.own_radius or 1.0)
    return rolled + pair.cam.sense * np.radians(trace.angle) if pair.cam.turns_in_plane else rolled
