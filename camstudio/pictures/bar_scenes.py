"""The pictures of cams that slide."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPainterPath

from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Points
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.edges import as_a_slot
from camstudio.geometry.outlines import points_of
from camstudio.pictures import theme
from camstudio.pictures.parts import point
from camstudio.pictures.paths import loop_through, path_through
from camstudio.pictures.scene import Ends, Ghosts, Scene


class BarScene(Scene):
    @cached_property
    def bar(self) -> Points:
        return self.edges[0].points

    @cached_property
    def top(self) -> float:
        return float(self.bar.imag.max())

    @cached_property
    def size(self) -> float:
        return 1.2 * self.top

    @cached_property
    def fills(self) -> list[tuple[QPainterPath, str]]:
        return [(loop_through(self.bar), "cam")]

    @property
    def travel(self) -> float:
        """Of the bar in one cycle, to the left."""
        return float(self.pair.cam.shift(np.array(360.0)))

    def cam_extent(self) -> list[complex]:
        """A short bar is kept in view throughout."""
        whole = float(np.ptp(self.bar.real)) + abs(self.travel)
        half = whole / 2 if whole < 7 * self.size else max(0.45 * abs(self.travel), 2 * self.size)
        middle = self.profile[0].real
        return [complex(middle - half, -0.25 * self.size), complex(middle + half, self.size), *self.parts.extent()]

    def dimensions(self, at: Trace) -> dict[FieldPath, Ends]:
        start = complex(self.profile[0].real - at.contact.shift[0])
        return {("cam", "length"): (start, start + self.travel)}

    def station_at(self, place: complex, at: Trace) -> int | None:
        apart = np.abs(self.profile.real - place.real - at.contact.shift[0])
        return int(apart.argmin()) if 0 < place.imag < self.size and apart.min() < abs(self.travel) / 50 else None

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        shift, middle, ball = self.travel * angle / 360, self.profile[0].real, self.size / 24
        painter.setPen(theme.pen("muted"))
        painter.setBrush(theme.colour("raised"))
        painter.drawLine(QLineF(middle - 240 * ball, -2 * ball, middle + 240 * ball, -2 * ball))
        for place in np.arange(-30, 31) * 8 * ball - shift / 2 % (8 * ball):
            painter.drawEllipse(QPointF(middle + place, -ball), ball, ball)
        painter.save()
        painter.translate(-shift, 0)
        painter.setPen(theme.pen("edge"))
        for path, colour in self.fills:
            painter.setBrush(theme.colour(colour))
            painter.drawPath(path)
        for ends in () if selection is None else self.program.ranges_of(selection):
            top = self.stretch(*ends)
            painter.fillPath(path_through(np.append(top, [top[-1].real, top[0].real])), theme.colour("accent", 0.17))
        if "joints" in aids:
            painter.setPen(theme.pen("faint"))
            painter.drawLines([QLineF(point(end), QPointF(end.real, 0)) for end in self.joints.tolist()])
        self.draw_marks(painter, aids, ghosts)
        painter.restore()


class GroovedBarScene(BarScene):
    @cached_property
    def bar(self) -> Points:
        return points_of(self.kind.plate_round(self.design, self.edges, self.chord_tolerance))

    @cached_property
    def size(self) -> float:
        return self.top

    @cached_property
    def fills(self) -> list[tuple[QPainterPath, str]]:
        slot = as_a_slot(self.bare_edges[0], self.bare_edges[1], self.chord_tolerance)[0]
        return [*super().fills, (loop_through(slot.points), "part")]
