"""The follower, its guide and its spring, drawn as parts. The painter works in the machine's frame."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainter, QPolygonF

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import cross
from camstudio.geometry.guides import Arm, Slide
from camstudio.pictures import theme


def point(z: complex) -> QPointF:
    return QPointF(z.real, z.imag)


def polygon(points: Iterable[complex]) -> QPolygonF:
    return QPolygonF([point(z) for z in points])


class FollowerParts:
    """Proportions that the design does not fix are taken from the size of the cam."""

    def __init__(self, trace: Trace, size: float) -> None:
        design = trace.mechanism.design
        touch, follower, loads = trace.contact, design.follower, design.loads
        self.sprung = design.closure == "spring" or bool(design.spring or loads.spring_rate or loads.preload)
        self.tip, self.radius = follower.tip, trace.mechanism.linkage.radius or 0.0
        self.guide, self.stroke = trace.mechanism.linkage.guide, trace.mechanism.program.stroke
        self.size = size
        self.thick = 0.06 * size  # half the stem
        self.pivot_radius = (follower.pivot_diameter or 0.22 * size) / 2
        self.spring_arm = loads.spring_arm
        low, high = float(touch.on_face.min()), float(touch.on_face.max())
        if self.tip == "flat" and isinstance(self.guide, Arm):
            half = (follower.face_width or high - low + 0.3 * size) / 2
            self.face = (low + high) / 2 - half, (low + high) / 2 + half
        else:
            half = (follower.face_width or 2 * max(high, -low) + 0.3 * size) / 2
            self.face = -half, half
        # How far the round tip's own metal reaches from its centre, away from the cam.
        self.half_shoe = math.asin(min(self.face[1] / self.radius, 1)) if self.tip == "shoe" else 0.0
        self.back = {"roller": self.radius, "shoe": -self.radius * math.cos(self.half_shoe)}.get(self.tip, 0.0)

        if isinstance(self.guide, Slide):
            lowest = self.guide.rest + self.back + 0.22 * size
            self.collar = lowest - self.guide.rest
            self.bearings = [lowest + self.stroke + 0.42 * size]
            if design.closure == "groove":  # the guide must stand clear of the plate
                self.bearings = [1.2 * size if design.cam.kind == "disc" else self.bearings[0] + design.cam.base_radius]
            if (given := trace.mechanism.guide) and not trace.mechanism.wall.mirrored:
                self.bearings = [given.near, given.far]
                self.collar = given.near + 0.15 * size - self.guide.rest
                if given.far - given.near < self.stroke + 0.3 * size:  # no room between them for the spring
                    self.collar += given.far - given.near
                    self.bearings.append(given.far + self.stroke + 0.6 * size)

    def extent(self, bare: bool = False) -> list[complex]:
        """Points that the view must take in."""
        size, guide = self.size, self.guide
        if isinstance(guide, Slide):
            top = (
                guide.rest + self.stroke + self.back + 0.2 * size
                if bare
                else min(self.bearings[-1] + 0.2 * size, guide.rest + 2.6 * size)
            )
            half = max(self.face[1] if self.tip != "roller" else self.radius, 0.3 * size)
            return [complex(guide.offset - half, top), complex(guide.offset + half, top)]
        reach = self.face[1] if self.tip == "flat" else guide.length
        swings = np.linspace(guide.rest, guide.rest + math.radians(self.stroke), 5)
        tips = [guide.anchor - reach * cmath.exp(-1j * swing) for swing in swings]
        corner = (max(self.back, 0) + 0.2 * size) * (1 + 1j)
        foot = guide.anchor + self.pivot_radius * 2.2 - 0.4j * size
        return [
            foot,
            self._spring_seat(guide) + 0.15 * size * (1 + 1j),
            *(tip + s * corner for tip in tips for s in (1, -1)),
        ]

    def draw(self, painter: QPainter, lift: float, spin: float, bare: bool = False) -> None:
        """`spin` is the roller's own angle, in radians. A bare follower has no guide, support or spring."""
        painter.save()
        if isinstance(self.guide, Slide) and bare:
            painter.translate(self.guide.offset, self.guide.rest + lift)
            self._draw_tip(painter, spin)
            self._draw_pin(painter)
        elif isinstance(self.guide, Slide):
            self._draw_slide(painter, self.guide, self.guide.rest + lift, spin)
        else:
            self._draw_arm(painter, self.guide, self.guide.rest + math.radians(lift), spin, bare)
        painter.restore()

    def _draw_slide(self, painter: QPainter, slide: Slide, height: float, spin: float) -> None:
        size, thick = self.size, self.thick
        painter.translate(slide.offset, 0)
        block = 0.09 * size
        for bearing in self.bearings:
            for side in (-1, 1):
                _ground(painter, QRectF(side * thick, bearing - block, side * 0.2 * size, 2 * block).normalized())
        painter.save()
        painter.translate(0, height)
        self._draw_tip(painter, spin)
        foot = {"roller": 0.0, "knife": 2.5 * thick}.get(self.tip, self.back + thick)
        _metal(painter, "part")
        top = self.bearings[-1] + 0.14 * size - slide.rest
        rounding = thick if self.tip == "roller" else thick / 4
        bottom = foot - (min(thick, self.radius * 0.7) if self.tip == "roller" else thick / 4)
        painter.drawRoundedRect(QRectF(-thick, bottom, 2 * thick, top - bottom), rounding, rounding)
        if self.sprung:
            painter.drawRect(QRectF(-2.8 * thick, self.collar - 0.7 * thick, 5.6 * thick, 0.7 * thick))
        self._draw_pin(painter)
        painter.restore()
        if self.sprung:
            _spring(painter, 1j * (height + self.collar), 1j * (self.bearings[-1] - block), 2.2 * thick)

    def _spring_place(self, arm: Arm) -> float:
        reach = self.face[0] if self.tip == "flat" else arm.length
        return min(self.spring_arm or 0.5 * reach, 0.85 * reach)

    def _spring_seat(self, arm: Arm) -> complex:
        top = arm.rest + math.radians(self.stroke)
        lifted = self.thick + max(-arm.face_offset, 0) + 0.45 * self.size
        return arm.anchor + (-self._spring_place(arm) + 1j * lifted) * cmath.exp(-1j * top)

    def _draw_arm(self, painter: QPainter, arm: Arm, swing: float, spin: float, bare: bool) -> None:
        size, thick, boss = self.size, self.thick, self.pivot_radius
        base = max(0.3 * size, 1.6 * boss)
        if not bare:
            _ground(painter, QRectF(arm.pivot - 2 * boss, arm.height - base - 0.08 * size, 4 * boss, 0.08 * size))
            _metal(painter, "cam")
            foot = 1.5 * boss - 1j * base
            painter.drawPolygon(polygon(arm.anchor + z for z in (-foot.conjugate(), -0.6 * boss, 0.6 * boss, foot)))

        # From here x runs along the arm, with the tip on the left, and y points away from the cam.
        painter.save()
        painter.translate(arm.pivot, arm.height)
        painter.rotate(-math.degrees(swing))
        if self.tip == "flat":
            end = complex(-self.face[1], 1.6 * thick - arm.face_offset)
            knee = complex(-self.face[0], end.imag)
            _metal(painter, "cam")
            painter.drawRect(QRectF(-self.face[1], -arm.face_offset, self.face[1] - self.face[0], thick))
            spine = [0j, knee, end + thick]
        else:
            painter.save()
            painter.translate(-arm.length, 0)
            self._draw_tip(painter, spin + swing)
            painter.restore()
            spine = [
                0j,
                complex(-arm.length, {"roller": 0.0, "knife": 2.9 * thick}.get(self.tip, self.back + 1.4 * thick)),
            ]
        _bar(painter, spine, 0.85 * thick)
        _metal(painter, "part")
        painter.drawEllipse(QPointF(), boss, boss)
        painter.setBrush(theme.colour("paper"))
        painter.drawEllipse(QPointF(), boss / 2.4, boss / 2.4)
        painter.translate(-arm.length, 0)
        self._draw_pin(painter)
        painter.restore()

        if bare or not self.sprung:
            return
        place = self._spring_place(arm)
        on_arm = spine[1] * (place / abs(spine[1].real)) + 0.85j * thick
        start, seat = arm.anchor + on_arm * cmath.exp(-1j * swing), self._spring_seat(arm)
        _spring(painter, start, seat, 1.5 * thick)
        painter.translate(point(seat))
        painter.rotate(-math.degrees(arm.rest) - self.stroke)
        _ground(painter, QRectF(-2.6 * thick, 0, 5.2 * thick, 1.3 * thick))

    def _draw_tip(self, painter: QPainter, spin: float) -> None:
        """About the tip's centre, with the cam below."""
        radius, thick = self.radius, self.thick
        _metal(painter, "cam")
        if self.tip == "roller":
            painter.setBrush(theme.colour("raised"))
            painter.drawEllipse(QPointF(), radius, radius)
            painter.setPen(theme.pen("faint"))
            painter.drawEllipse(QPointF(), 0.72 * radius, 0.72 * radius)
            spokes = [cmath.rect(radius, spin + k * math.tau / 3) for k in range(3)]
            painter.drawLines([QLineF(point(0.72 * spoke), point(spoke)) for spoke in spokes])
        elif self.tip == "knife":
            painter.drawPolygon(polygon([0j, thick * (1 + 2.6j), thick * (-1 + 2.6j)]))
        elif self.tip == "shoe":
            sole = -1j * radius * np.exp(1j * np.linspace(-self.half_shoe, self.half_shoe, 33))
            painter.drawPolygon(polygon([*sole, sole[-1] + 1j * thick, sole[0] + 1j * thick]))
        else:
            painter.drawRect(QRectF(self.face[0], 0, self.face[1] - self.face[0], thick))

    def _draw_pin(self, painter: QPainter) -> None:
        if self.tip == "roller":
            _metal(painter, "paper")
            pin = min(0.45 * self.thick, 0.35 * self.radius)
            painter.drawEllipse(QPointF(), pin, pin)


def _metal(painter: QPainter, fill: str) -> None:
    painter.setPen(theme.pen("edge"))
    painter.setBrush(theme.colour(fill))


def _ground(painter: QPainter, area: QRectF) -> None:
    hatching = QBrush(theme.colour("faint"), Qt.BrushStyle.BDiagPattern)
    painter.setPen(theme.pen("muted"))
    painter.setBrush(hatching)
    painter.drawRect(area)


def _bar(painter: QPainter, spine: list[complex], half: float) -> None:
    _metal(painter, "part")
    for start, end in pairwise(spine):
        side = -1j * half * (end - start) / abs(end - start)
        cap = side * np.exp(1j * np.linspace(0, math.pi, 9))
        painter.drawPolygon(polygon([*(end + cap), *(start - cap)]))


def _spring(painter: QPainter, start: complex, end: complex, radius: float) -> None:
    side = 1j * radius * (end - start) / (abs(end - start) or 1)
    turns = [start + (end - start) * (0.03 + 0.94 * k / 12) + side * (-1) ** k for k in range(13)]
    wires = [QLineF(point(one), point(other)) for one, other in pairwise(turns)]
    for half, colour in ((wires[1::2], "faint"), (wires[::2], "edge")):
        painter.setPen(theme.pen(colour, 2))
        painter.drawLines(half)


def roller_spin(analysis: Analysis) -> np.ndarray:
    """The roller's angle at each sample, rolling without slip."""
    touch, linkage = analysis.trace.contact, analysis.mechanism.linkage
    moved, normal = np.diff(touch.pitch_curve), (touch.normal * touch.to_cam)[1:]
    rolled = np.concatenate([[0.0], np.cumsum(cross(normal, moved))]) / (linkage.radius or 1.0)
    return rolled + linkage.sense * np.radians(analysis.trace.angle) * (linkage.length is None)
