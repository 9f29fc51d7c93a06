"""The small things that the chart is drawn with."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPainterPath, QPolygonF

from camstudio.analysis.machine import AxisAnalysis
from camstudio.arrays import Floats
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, wrapped, write
from camstudio.pictures.paths import path_through
from camstudio.pictures.timing.scale import Scale

DASHED, DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
SMALL = 0.88  # of the usual type
_MOST_POINTS = 2400
# None is the colour of a cam's own curve, of an interlock's sides or of the summed torque, which they are seen beside.
AXIS_COLOURS = "acceleration", "force", "pressure_angle", "curvature", "stress", "error", "power", "muted"


def axis_colour(index: int) -> str:
    """The same as a ghost, in the drive's plot and in the report."""
    return AXIS_COLOURS[index % len(AXIS_COLOURS)]


def one_line(text: str) -> str:
    """A user's words, without the line breaks and control characters that a file may hold."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text[:300]).split())


def two_lines(text: str, font: QFont, room: float) -> list[str]:
    return wrapped(one_line(text), font, [room, room])


def points_of(axis: AxisAnalysis, scale: Scale) -> tuple[Floats, Floats]:
    """The machine angles in view that are worth drawing, and the true position at them. No peak is lost."""
    angles, values = axis.samples
    if scale.end - scale.start < 360:
        inside, more = (angles > scale.start) & (angles < scale.end), np.linspace(scale.start, scale.end, 300)
        order = np.argsort(angles := np.append(angles[inside], more), kind="stable")
        angles, values = angles[order], np.append(values[inside], axis.position(more))[order]
    if len(angles) > _MOST_POINTS:
        bins = ((angles - scale.start) / (scale.end - scale.start) * (_MOST_POINTS / 2 - 2)).astype(int)
        order, firsts = np.lexsort((values, bins)), np.flatnonzero(np.diff(bins, prepend=-1))
        keep = np.unique(np.concatenate([order[firsts], order[firsts - 1], [0, len(angles) - 1]]))
        angles, values = angles[keep], values[keep]
    changes = np.diff(values) != 0
    corners = np.concatenate([[True], changes[1:] | changes[:-1], [True]])
    return angles[corners], values[corners]


def line_through(x: Floats, y: Floats) -> QPainterPath:
    return path_through(x + 1j * y)


def draw_grid(painter: QPainter, scale: Scale, height: float) -> None:
    painter.setPen(theme.pen("grid"))
    painter.drawLines([QLineF(x, 0, x, height) for x in (round(scale.x_of(angle)) for angle, _ in scale.ticks())])


def draw_status(painter: QPainter, x: float, y: float, status: str) -> None:
    """Centred there. A tick, a triangle, a cross in a disc or a query: the shape tells it without the colour."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(x, y)
    colour = "warn" if status == "unchecked" else status
    painter.setBrush(theme.colour(colour) if status in ("fail", "warn") else Qt.BrushStyle.NoBrush)
    painter.setPen(theme.pen(colour, 2 if status == "pass" else 1.2))
    if status == "pass":
        painter.drawPolyline([QPointF(-5, 0), QPointF(-1.5, 3.5), QPointF(5, -4)])
    elif status == "warn":
        painter.drawPolygon(QPolygonF([QPointF(0, -6), QPointF(6.5, 5.5), QPointF(-6.5, 5.5)]))
        painter.setPen(theme.pen("paper", 1.6))
        painter.drawLines([QLineF(0, -2.2, 0, 1.8), QLineF(0, 3, 0, 4.6)])
    else:
        painter.drawEllipse(QPointF(), 6, 6)
        if status == "fail":
            painter.setPen(theme.pen("paper", 1.6))
            painter.drawLines([QLineF(-2.8, -2.8, 2.8, 2.8), QLineF(-2.8, 2.8, 2.8, -2.8)])
        else:
            write(painter, 0.4, 0, "?", theme.font(0.8, bold=True), colour, align=0.5)
    painter.restore()


def draw_padlock(painter: QPainter, x: float, y: float, colour: str = "muted") -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.pen(colour, 1.1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(x - 2, y - 4.2, 4, 6), 2, 2)
    painter.fillRect(QRectF(x - 3.5, y - 1, 7, 5), theme.colour(colour))
    painter.restore()


def draw_hatched(painter: QPainter, box: QRectF, colour: str) -> None:
    """Lines that are cut to the box here, as a pattern brush or a clip may not survive in a PDF or an SVG."""
    painter.save()
    painter.fillRect(box, theme.colour(colour))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.pen("paper", 1.2, opacity=0.75))
    for x in np.arange(box.left() - box.height() + 3, box.right(), 6).tolist():
        left, right = max(x, box.left()), min(x + box.height(), box.right())
        painter.drawLine(QLineF(left, box.bottom() - (left - x), right, box.bottom() - (right - x)))
    painter.restore()


class Labels:
    """Writes each where it covers no other, or leaves it out."""

    def __init__(self, painter: QPainter, room: QRectF) -> None:
        self.painter, self.room = painter, room
        self.taken: list[QRectF] = []

    def put(
        self, text: str, places: Iterable[tuple[float, float]], colour: str, bold: bool = False, apart: float = 0
    ) -> bool:
        """Centred on the first of the places that is free, or as near to it as the room allows.

        Later labels stay so many pixels `apart` from it.
        """
        font, room = theme.font(SMALL, bold), self.room
        width = text_width(text, font) + 6
        for x, y in places if width <= room.width() else ():
            left = min(max(x - width / 2, room.left()), room.right() - width)
            box = QRectF(left, min(max(y - 6.5, room.top()), room.bottom() - 13), width, 13)
            if not any(box.intersects(other) for other in self.taken):
                self.taken.append(box.adjusted(-2 * apart, -apart, 2 * apart, apart))
                self.painter.fillRect(box, theme.colour("paper", 0.82))
                write(self.painter, left + 3, box.center().y(), text, font, colour)
                return True
        return False
