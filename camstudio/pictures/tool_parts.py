"""What the pictures of every linkage share: bars, pins, a slide's guide, and the tool's stroke."""

import cmath
import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.check import Check
from camstudio.arrays import Points
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.design.fields import LIFT
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.parts import FollowerParts, ground, metal, point, polygon

# A dimension: the two ends of a length, or an angle's centre and then the points of its arc.
Measure = tuple[complex, ...]


class ToolParts:
    """In the machine's frame. `travel` is the follower's, in lengths or radians.

    `thick` is half the width of a bar whose width the design does not give, and sets the other proportions.
    """

    thick: float

    def __init__(self, follower: FollowerParts) -> None:
        assert follower.design.tool
        self.follower, self.design, self.tool = follower, follower.design, follower.design.tool
        self.pair, self.stroke = follower.pair, follower.trace.mechanism.program.stroke

    def extent(self) -> list[complex]:
        """Points that take in all that it sweeps."""
        raise NotImplementedError

    def draw(self, painter: QPainter, travel: float, aids: Collection[str]) -> None:
        raise NotImplementedError

    def dimensions(self) -> dict[FieldPath, Measure]:
        """With the follower at its lowest."""
        raise NotImplementedError

    def handles(self, travel: float) -> dict[FieldPath, complex]:
        """What can be dragged, by the dimension that it chiefly changes."""
        return {}

    def grip_at(self, place: complex, travel: float, reach: float) -> FieldPath | None:
        near = {path: abs(place - each) for path, each in self.handles(travel).items()}
        return min((path for path in near if near[path] < 1.4 * reach), key=near.__getitem__, default=None)

    def place_of(self, check: Check) -> complex | None:
        """The joint that a check on the linkage's leverage speaks of, where it is at its worst."""
        return None

    @cached_property
    def stroke_text(self) -> str:
        return self.design.show(self.stroke, LIFT)

    @cached_property
    def pin_radius(self) -> float:
        return 0.3 * (self.tool.bar_width or self.thick / 0.6)

    def draw_pins(self, painter: QPainter, *places: complex) -> None:
        metal(painter, "paper")
        for place in places:
            painter.drawEllipse(point(place), self.pin_radius, self.pin_radius)

    def draw_support(self, painter: QPainter, pivot: complex, towards: complex) -> None:
        """A bracket from a fixed pivot to the frame, which lies in this unit direction."""
        thick = self.thick
        painter.save()
        turn_to(painter, pivot, towards)
        ground(painter, QRectF(3.2 * thick, -3 * thick, 1.1 * thick, 6 * thick))
        metal(painter, "cam")
        painter.drawPolygon(polygon(thick * z for z in (3.2 - 2.3j, -0.9j, 0.9j, 3.2 + 2.3j)))
        painter.restore()

    def draw_rails(self, painter: QPainter, start: float, end: float, half: float) -> None:
        """Along the painter's x axis, `half` from it on each side."""
        for low in (half, -half - 0.9 * self.thick):
            ground(painter, QRectF(start, low, end - start, 0.9 * self.thick))

    def draw_stroke(self, painter: QPainter, path: Points, now: complex, outward: complex) -> None:
        """An arrow along `path`, from no lift to the full stroke, with a dot where the tool is."""
        tail, head = complex(path[0]), complex(path[-1])
        first, last = (complex(np.sign(step)) * self.thick for step in (path[1] - tail, head - path[-2]))
        barb = last * min(1, abs(head - tail) / (2 * self.thick))
        painter.setPen(theme.pen("displacement"))
        painter.drawPolyline(polygon(path.tolist()))
        ticks = (tail, 0.7j * first), (head, 0.7j * last)
        painter.drawLines([QLineF(point(end - tick), point(end + tick)) for end, tick in ticks])
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("displacement"))
        painter.drawPolygon(polygon(head - barb * z for z in (0, 1 + 0.4j, 1 - 0.4j)))
        painter.drawEllipse(point(now), 0.35 * self.thick, 0.35 * self.thick)
        middle = (path[len(path) // 2] + path[(len(path) - 1) // 2]) / 2
        caption(painter, complex(middle) + 0.5 * self.thick * outward, outward, self.stroke_text, "displacement")


def turn_to(painter: QPainter, origin: complex, direction: complex) -> None:
    painter.translate(point(origin))
    painter.rotate(math.degrees(cmath.phase(direction)))


def draw_bar(painter: QPainter, start: complex, end: complex, radius: float, fill: str = "part") -> None:
    """Every point within `radius` of the line between its joints, as the collision check takes it."""
    frame = painter.transform()
    turn_to(painter, start, end - start)
    metal(painter, fill)
    painter.drawRoundedRect(QRectF(-radius, -radius, abs(end - start) + 2 * radius, 2 * radius), radius, radius)
    painter.setTransform(frame)


def on_screen(painter: QPainter, direction: complex) -> complex:
    """A unit direction as it is seen, with y downwards. The picture may be turned."""
    frame = painter.transform()
    seen = frame.map(point(direction)) - frame.map(QPointF())
    return complex(np.sign(complex(seen.x(), seen.y())))


def caption(painter: QPainter, place: complex, outward: complex, text: str, colour: str) -> None:
    """Upright words that stand off from a place in this unit direction, and are kept inside the picture."""
    frame, font, room = painter.transform(), theme.font(0.9, bold=True), painter.window()
    if not QRectF(room).contains(anchor := frame.map(point(place))):  # as in a close-up of the cam
        return
    half, heading = text_width(text, font) / 2 + 2, on_screen(painter, outward)
    middle = anchor + QPointF((half + 2) * heading.real, 9 * heading.imag)
    x, y = min(max(middle.x(), half), room.width() - half), min(max(middle.y(), 8), room.height() - 8)
    painter.resetTransform()
    write(painter, x, y, text, font, colour, 0.5)
    painter.setTransform(frame)


def arc(centre: complex, start: complex, radians: float, count: int = 17) -> Points:
    """From `centre + start`, anticlockwise."""
    return centre + start * np.exp(1j * np.linspace(0, radians, count))


def around(places: Points | list[complex], radius: float) -> list[complex]:
    """Two corners of the box that holds circles about these places."""
    x, y = np.real(places), np.imag(places)
    return [complex(x.min() - radius, y.min() - radius), complex(x.max() + radius, y.max() + radius)]
