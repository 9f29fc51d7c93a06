"""The pictures of the other kinds of cam."""

import math
from collections.abc import Collection
from functools import cached_property

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QLinearGradient, QPainter, QPainterPath

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import sampled
from camstudio.arrays import Floats, Points, true_runs
from camstudio.geometry.guides import Slide
from camstudio.pictures import theme
from camstudio.pictures.parts import FollowerParts, point
from camstudio.pictures.scene import Ghosts, Scene, outline_of, path_through


def scene_of(analysis: Analysis) -> Scene:
    design = analysis.design
    if design.drum:
        return DrumScene(analysis)
    if design.cam.kind == "linear":
        return LinearScene(analysis)
    return {"groove": GrooveScene, "conjugate": ConjugateScene}.get(design.closure, Scene)(analysis)


class _Walled(Scene):
    @cached_property
    def traces(self) -> list[Trace]:
        opposite = self.analysis.mechanism.opposite
        return [self.analysis.trace, *([sampled(opposite)] if opposite else [])]

    @cached_property
    def walls(self) -> list[Points]:
        return [outline_of(trace) for trace in self.traces]


class GrooveScene(_Walled):
    @property
    def size(self) -> float:
        return 1.07 * float(np.abs(self.walls[1]).max())

    def extent(self) -> list[complex]:
        return [self.size * (-1 - 1j), self.size * (1 + 1j), *self.parts.extent()]

    def draw_behind(self, painter: QPainter) -> None:
        painter.setPen(theme.pen("edge"))
        painter.setBrush(theme.colour("cam"))
        painter.drawEllipse(QPointF(), self.size, self.size)
        painter.setBrush(theme.colour("part", 0.8))
        painter.drawPath(path_through(self.walls[1]))


class ConjugateScene(_Walled):
    @cached_property
    def second(self) -> FollowerParts:
        return FollowerParts(self.traces[1], self.size)

    def extent(self) -> list[complex]:
        corner = (1 + 1j) * float(np.abs(self.walls[1]).max())
        return [*super().extent(), -corner, corner, *(z.conjugate() for z in self.second.extent(bare=True))]

    def draw_behind(self, painter: QPainter) -> None:
        painter.setPen(theme.pen("muted"))
        painter.setBrush(theme.colour("part", 0.7))
        painter.drawPath(path_through(self.walls[1].conj()))

    def draw(
        self, painter: QPainter, at: Trace, aids: Collection[str], selection: int | None = None, ghosts: Ghosts = ()
    ) -> None:
        assert at.opposite
        lift, guide, thick = float(at.opposite.motion[0, 0]), self.parts.guide, self.parts.thick
        if isinstance(guide, Slide):  # the yoke passes behind the cams
            top, bottom = guide.rest + float(at.motion[0, 0]), -self.second.guide.rest - lift - thick
            painter.setPen(theme.pen("edge"))
            painter.setBrush(theme.colour("part"))
            painter.drawRect(QRectF(guide.offset - thick, bottom, 2 * thick, top - bottom))
        self.draw_cam(painter, float(at.angle[0]), aids, selection, ghosts)
        painter.save()
        painter.scale(1, -1)
        self.second.draw(painter, lift, 0.0, bare=True)
        painter.restore()
        self.draw_follower(painter, at, aids)


class LinearScene(_Walled):
    @property
    def size(self) -> float:
        return 1.2 * float(self.walls[-1].imag.max()) + self.analysis.design.cam.base_radius * (len(self.walls) - 1) / 2

    @cached_property
    def plates(self) -> list[QPainterPath]:
        backs = 0j, 1j * (self.walls[-1].imag.max() + self.analysis.design.cam.base_radius / 2)
        return [
            path_through(np.concatenate([edge, [edge[-1].real + back, edge[0].real + back, edge[0]]]))
            for edge, back in zip(self.walls, backs, strict=False)
        ]

    def extent(self) -> list[complex]:
        middle, half = self.profile[0].real, max(0.45 * (self.analysis.mechanism.linkage.length or 0.0), self.size)
        return [complex(middle - half, -0.25 * self.size), complex(middle + half, self.size), *self.parts.extent()]

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        linkage, joints = self.analysis.mechanism.linkage, self.analysis.mechanism.program.joints
        shift, middle, ball = float(linkage.shift(np.array(angle))), self.profile[0].real, self.size / 24
        painter.setPen(theme.pen("muted"))
        painter.setBrush(theme.colour("raised"))
        painter.drawLine(QLineF(middle - 240 * ball, -2 * ball, middle + 240 * ball, -2 * ball))
        for place in np.arange(-30, 31) * 8 * ball - shift / 2 % (8 * ball):
            painter.drawEllipse(QPointF(middle + place, -ball), ball, ball)
        painter.save()
        painter.translate(-shift, 0)
        painter.setPen(theme.pen("edge"))
        painter.setBrush(theme.colour("cam"))
        for plate in self.plates:
            painter.drawPath(plate)
        if selection is not None:
            top = self.stretch(*joints[selection : selection + 2])
            painter.fillPath(path_through(np.append(top, [top[-1].real, top[0].real])), theme.colour("accent", 0.17))
        if "joints" in aids and len(joints) < 80:
            painter.setPen(theme.pen("faint"))
            ends = np.interp(joints, self.analysis.trace.angle, self.profile)
            painter.drawLines([QLineF(point(end), QPointF(end.real, 0)) for end in ends])
        self.draw_marks(painter, aids, ghosts)
        painter.restore()


class DrumScene(_Walled):
    """Seen from the follower's side, and a little from above, so that it reads as a drum."""

    TILT = 0.16

    @property
    def size(self) -> float:
        cam = self.analysis.design.cam
        return (cam.pitch_radius or 0.0) + (cam.width or 0.0) / 2

    @property
    def height(self) -> float:
        cam = self.analysis.design.cam
        return float(self.walls[-1].imag.max()) + (
            cam.base_radius if self.walls[1:] else cam.backing or 0.1 * self.size
        )

    def extent(self) -> list[complex]:
        return [
            self.size * (-1.1 - 0.35j),
            complex(1.1 * self.size, self.height + 0.6 * self.size),
            *self.parts.extent(),
        ]

    def _wrap(self, bearing: Floats, height: Floats | float, radius: float) -> Points:
        """A bearing of 0 faces the viewer."""
        return radius * np.sin(bearing) + 1j * (height + self.TILT * (self.size - radius * np.cos(bearing)))

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        cam, linkage, outer, top = self.analysis.design.cam, self.analysis.mechanism.linkage, self.size, self.height
        pitch, shift, grooved = cam.pitch_radius or 1.0, float(linkage.shift(np.array(angle))), len(self.walls) > 1
        inner, shaft = outer - (cam.width or 0.2 * outer), (cam.bore or 0.4 * outer) / 2
        front, whole = np.linspace(-np.pi / 2, np.pi / 2, 91), np.linspace(-np.pi, np.pi, 121)

        def wall(number: int, bearing: Floats) -> Floats:
            return np.interp(
                bearing * pitch + shift, self.walls[number].real, self.walls[number].imag, period=linkage.length
            )

        def side(
            low: Floats | float, high: Floats | float, radius: float, colour: str, bearing: Floats = front
        ) -> None:
            _shaded(
                painter,
                np.append(self._wrap(bearing, low, radius), self._wrap(bearing, high, radius)[::-1]),
                colour,
                radius,
            )

        def track(bearing: Floats) -> None:
            edges = [self._wrap(bearing, wall(0, bearing), radius) for radius in (outer, inner)]
            _shaded(painter, np.append(edges[0], edges[1][::-1]), "raised", 9 * outer)
            side(0.0, wall(0, bearing), outer, "cam", bearing)

        side(-0.3 * outer, 0.0, shaft, "part")
        if grooved:
            side(wall(1, front + np.pi), top, outer, "cam", front + np.pi)
        track(front + np.pi)
        side(0.0, top, inner, "part")
        track(front)
        if grooved:
            side(wall(1, front), top, outer, "cam")
        rim = outer if grooved else inner
        _shaded(painter, self._wrap(whole, top, rim), "cam", 9 * rim)

        # Lines that go round with the drum show it turning.
        painter.setPen(theme.pen("faint"))
        marks = (np.radians(np.arange(0, 360, 15)) - shift / pitch + np.pi) % math.tau - np.pi
        seen = marks[np.abs(marks) < np.pi / 2]
        ends = [(self._wrap(seen, 0.0, outer), self._wrap(seen, wall(0, seen), outer))]
        ends += [(self._wrap(seen, wall(1, seen), outer), self._wrap(seen, top, outer))] if grooved else []
        ends.append((self._wrap(marks[::6], top, shaft), self._wrap(marks[::6], top, rim)))
        painter.drawLines([QLineF(point(a), point(b)) for low, high in ends for a, b in zip(low, high, strict=True)])
        side(top, top + 0.25 * outer, shaft, "part")
        _shaded(painter, self._wrap(whole, top + 0.25 * outer, shaft), "cam", 9 * shaft)

        joints = self.analysis.mechanism.program.joints
        chosen = [("accent", self.stretch(*joints[selection : selection + 2]))] if selection is not None else []
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for colour, stretch in chosen + self.violations:
            bearing = ((stretch.real - shift) / pitch + np.pi) % math.tau - np.pi
            painter.setPen(theme.pen(colour, 2.5))
            for first, last in true_runs(np.abs(bearing) < np.pi / 2):
                painter.drawPath(path_through(self._wrap(bearing, stretch.imag, outer)[first : last + 1]))


def _shaded(painter: QPainter, outline: Points, colour: str, radius: float) -> None:
    """As a cylinder of this radius would be lit."""
    shade = QLinearGradient(-radius, 0, radius, 0)
    for place, darker in ((0, 135), (0.35, 96), (0.6, 102), (1, 145)):
        shade.setColorAt(place, theme.colour(colour).darker(darker))
    painter.setPen(theme.pen("edge"))
    painter.setBrush(shade)
    painter.drawPath(path_through(np.append(outline, outline[0])))
