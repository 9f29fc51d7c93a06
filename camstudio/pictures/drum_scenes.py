"""The pictures of barrel and face cams: from the follower's side and a little from above, to read as drums."""

import math
from collections.abc import Collection
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QBrush, QLinearGradient, QPainter

from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats, Points, true_runs
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.outlines import points_of
from camstudio.pictures import theme
from camstudio.pictures.painting import fill, stroke_through
from camstudio.pictures.parts import FollowerParts, parts_of, point
from camstudio.pictures.paths import loop_through
from camstudio.pictures.scene import Ends, Ghosts, Scene, across

_TILT = 0.16
_FRONT, _WHOLE = np.linspace(-np.pi / 2, np.pi / 2, 91), np.linspace(-np.pi, np.pi, 121)


class DrumScene(Scene):
    """A bearing is in radians round the drum, and 0 faces the viewer. `turn` is how far the drum has turned."""

    @cached_property
    def size(self) -> float:
        return self.pitch_radius + (self.design.cam.width or 0.0) / 2

    @cached_property
    def parts(self) -> FollowerParts:
        return parts_of(self.analysis.trace, self.size, self.top + 0.45 * self.size)  # above the shaft's end

    @property
    def pitch_radius(self) -> float:
        return self.design.cam.pitch_radius or 0.0

    @property
    def inner(self) -> float:
        return self.size - (self.design.cam.width or 0.2 * self.size)

    @property
    def shaft(self) -> float:
        return (self.design.cam.bore or 0.4 * self.size) / 2

    @cached_property
    def walls(self) -> list[Points]:
        """Each as bearing + i·height, with the drum at 0°."""
        return [self._as_bearings(points_of(edge.runs)) for edge in self.bare_edges]

    def _as_bearings(self, developed: Points) -> Points:
        return developed.real / self.pitch_radius + 1j * developed.imag

    def _turn(self, angle: float) -> float:
        return float(self.pair.cam.shift(np.array(angle))) / self.pitch_radius

    def cam_extent(self) -> list[complex]:
        return [self.size * (-1.1 - 0.35j), complex(1.1 * self.size, self.top + 0.6 * self.size), *self.parts.extent()]

    def dimensions(self, at: Trace) -> dict[FieldPath, Ends]:
        level = 0.5j * self.design.cam.base_radius
        return {
            ("cam", "pitch_radius"): (level, level + self.pitch_radius),
            ("cam", "bore"): across(-0.1j * self.size, 2 * self.shaft),
        }

    def station_at(self, place: complex, at: Trace) -> int | None:
        if abs(place.real) > self.size or not 0 < place.imag < self.top + _TILT * self.size:
            return None
        bearing = math.asin(place.real / self.size) + self._turn(float(at.angle[0]))
        apart = np.abs(_within_a_turn(self.profile.real / self.pitch_radius - bearing))
        return int(apart.argmin()) if apart.min() < 0.2 else None

    def draw_body(self, painter: QPainter, turn: float) -> float:
        """Everything between the drum's two ends. Returns the radius of the upper end."""
        raise NotImplementedError

    def solid_spans(self, bearing: Floats, turn: float) -> list[tuple[Floats | float, Floats | float]]:
        """The heights between which the outer surface is left, at these bearings."""
        raise NotImplementedError

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        outer, top, shaft, turn = self.size, self.top, self.shaft, self._turn(angle)
        self._side(painter, -0.3 * outer, 0.0, shaft, "part")
        rim = self.draw_body(painter, turn)
        _shaded(painter, self._wrap(_WHOLE, top, rim), "cam")

        # Lines that go round with the drum show it turning.
        painter.setPen(theme.pen("faint"))
        marks = _within_a_turn(np.radians(np.arange(0, 360, 15)) - turn)
        seen = marks[np.abs(marks) < np.pi / 2]
        ends = [[self._wrap(seen, height, outer) for height in span] for span in self.solid_spans(seen, turn)]
        ends.append([self._wrap(marks[::6], top, radius) for radius in (shaft, rim)])
        painter.drawLines(
            [QLineF(point(a), point(b)) for low, high in ends for a, b in zip(low.tolist(), high.tolist(), strict=True)]
        )
        self._side(painter, top, top + 0.25 * outer, shaft, "part")
        _shaded(painter, self._wrap(_WHOLE, top + 0.25 * outer, shaft), "cam")

        chosen = [] if selection is None else [("accent", self.selected(selection))]
        for colour, stretch in chosen + self.violations:
            bearing = _within_a_turn(stretch.real / self.pitch_radius - turn)
            runs = [slice(first, last + 1) for first, last in true_runs(np.abs(bearing) < np.pi / 2)]
            stroke_through(painter, self._wrap(bearing, stretch.imag, outer), colour, 2.5, runs=runs)

    def _wrap(self, bearing: Floats, height: Floats | float, radius: float) -> Points:
        return radius * np.sin(bearing) + 1j * (height + _TILT * (self.size - radius * np.cos(bearing)))

    def _height(self, wall: int, bearing: Floats, turn: float) -> Floats:
        return np.interp((bearing + turn) % math.tau, *self._heights[wall])

    @cached_property
    def _heights(self) -> list[tuple[Floats, Floats]]:
        """Of each wall, in order of bearing over a little more than a turn."""
        tables = []
        for wall in self.walls:
            bearing = wall.real % math.tau
            order = bearing.argsort(kind="stable")
            order = np.concatenate([order[-1:], order, order[:1]])
            bearing = bearing[order]
            bearing[0] -= math.tau
            bearing[-1] += math.tau
            tables.append((bearing, wall.imag[order]))
        return tables

    def _side(
        self,
        painter: QPainter,
        low: Floats | float,
        high: Floats | float,
        radius: float,
        colour: str,
        bearing: Floats = _FRONT,
    ) -> None:
        outline = np.append(self._wrap(bearing, low, radius), self._wrap(bearing, high, radius)[::-1])
        behind = abs(bearing[len(bearing) // 2]) > np.pi / 2  # where only slivers show, which need no shading
        _shaded(painter, outline, "part" if behind else colour, 0.0 if behind else radius)

    def _track(self, painter: QPainter, bearing: Floats, turn: float) -> None:
        """The lower wall, and the ring under it."""
        height = self._height(0, bearing, turn)
        outer, inner = (self._wrap(bearing, height, radius) for radius in (self.size, self.inner))
        _shaded(painter, np.append(outer, inner[::-1]), "raised")
        self._side(painter, 0.0, height, self.size, "cam", bearing)


class FaceScene(DrumScene):
    @cached_property
    def top(self) -> float:
        return float(self.profile.imag.max() + self.kind.backing(self.design))

    @cached_property
    def walls(self) -> list[Points]:
        """A ramp steps down to the ring at each end."""
        (track,) = super().walls
        if self.program.cycle.repeats:
            return [track]
        feet = np.array([track.real.min() - 1e-6, track.real.max() + 1e-6]) + 1j * self.design.cam.base_radius
        return [np.append(track, feet) if np.ptp(feet.real) < math.tau else track]

    def solid_spans(self, bearing: Floats, turn: float) -> list[tuple[Floats | float, Floats | float]]:
        return [(0.0, self._height(0, bearing, turn))]

    def draw_body(self, painter: QPainter, turn: float) -> float:
        ends = np.add.outer([self.walls[0].real.min(), self.walls[0].real.max()], [-1e-5, 1e-5]).ravel() - turn

        def half(middle: float) -> Floats:
            """With a bearing each side of a step, to keep it upright."""
            steps = _within_a_turn(ends - middle)
            return middle + np.union1d(_FRONT, steps[np.abs(steps) < np.pi / 2])

        self._track(painter, half(np.pi), turn)
        self._side(painter, 0.0, self.top, self.inner, "part")
        self._track(painter, half(0.0), turn)
        return self.inner


class BarrelScene(DrumScene):
    @cached_property
    def top(self) -> float:
        return float(self.walls[1].imag.max()) + self.design.cam.base_radius

    @cached_property
    def slot(self) -> Points:
        """Of an open one, like `walls`."""
        points = self._as_bearings(self.edges[0].points)
        return points[:: 1 + len(points) // 300]

    def solid_spans(self, bearing: Floats, turn: float) -> list[tuple[Floats | float, Floats | float]]:
        if self.program.cycle.repeats:
            return [(0.0, self._height(0, bearing, turn)), (self._height(1, bearing, turn), self.top)]
        # Each line stops at the first and the last edge of the slot that it crosses.
        past = _within_a_turn(self.slot.real - (bearing + turn)[:, None])
        crosses = (past * np.roll(past, 1, axis=1) <= 0) & (np.abs(past) < 1)
        low = np.where(crosses, self.slot.imag, self.top).min(axis=1)
        return [(0.0, low), (np.maximum(np.where(crosses, self.slot.imag, 0.0).max(axis=1), low), self.top)]

    def draw_body(self, painter: QPainter, turn: float) -> float:
        if self.program.cycle.repeats:
            self._side(painter, self._height(1, _FRONT + np.pi, turn), self.top, self.size, "cam", _FRONT + np.pi)
            self._track(painter, _FRONT + np.pi, turn)
            low = max(float(self.walls[0].imag.min()) - 2 * _TILT * self.size, 0.0)  # the rest of the core is hidden
            self._side(painter, low, self.top - self.design.cam.base_radius, self.inner, "part")
            self._track(painter, _FRONT, turn)
            self._side(painter, self._height(1, _FRONT, turn), self.top, self.size, "cam")
            return self.size
        self._side(painter, 0.0, self.top, self.size, "cam")
        for turns in (-1, 0, 1):
            bearing = self.slot.real - turn + turns * math.tau
            if np.abs(bearing).min() < np.pi / 2:
                self._draw_slot(painter, bearing)
        return self.size

    def _draw_slot(self, painter: QPainter, bearing: Floats) -> None:
        """Its walls, and as much of its floor as can be seen through its mouth."""
        bearing = bearing.clip(-np.pi / 2, np.pi / 2)
        mouth, floor = (self._wrap(bearing, self.slot.imag, radius) for radius in (self.size, self.inner))
        rim = loop_through(mouth)
        painter.fillPath(rim, theme.colour("raised"))
        painter.save()
        painter.setClipPath(rim, Qt.ClipOperation.IntersectClip)
        _shaded(painter, floor, "part", self.inner)
        painter.restore()
        painter.strokePath(rim, theme.pen("edge"))


def _within_a_turn(bearing: Floats) -> Floats:
    return (bearing + np.pi) % math.tau - np.pi


def _shaded(painter: QPainter, outline: Points, colour: str, radius: float = 0.0) -> None:
    """A flat face has no radius."""
    path = loop_through(outline)
    fill(painter, path, _shade(colour, radius, theme.is_dark()) if radius else theme.colour(colour))
    painter.strokePath(path, theme.pen("edge"))


@lru_cache(maxsize=16)
def _shade(colour: str, radius: float, dark: bool) -> QBrush:
    """As a cylinder of this radius would be lit."""
    shade = QLinearGradient(-radius, 0, radius, 0)
    for place, darker in ((0, 135), (0.35, 96), (0.6, 102), (1, 145)):
        shade.setColorAt(place, theme.colour(colour).darker(darker))
    return QBrush(shade)
