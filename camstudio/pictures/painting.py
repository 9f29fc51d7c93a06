"""Quick ways to paint. Qt strokes a hairline about 25 times as fast as a 2 px line, and draws text that it has laid
out already about 10 times as fast as text in a rectangle."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QFont,
    QFontMetrics,
    QFontMetricsF,
    QPainter,
    QPainterPath,
    QPixmap,
    QStaticText,
    QTransform,
)
from PySide6.QtWidgets import QWidget

from camstudio.arrays import Points
from camstudio.caching import cached_property
from camstudio.pictures import theme
from camstudio.pictures.paths import path_of, polyline

_SCREENS = QWidget, QPixmap
_SMOOTH = QPainter.RenderHint.Antialiasing
_PITCH = 0.85  # device pixels between hairlines, which then leave no seam


def is_for_a_file(painter: QPainter) -> bool:
    """A file is in no such hurry, and gets true lines."""
    return not isinstance(painter.device(), _SCREENS)


def stroke(painter: QPainter, path: QPainterPath, colour: str, width: float, opacity: float = 1.0) -> None:
    """A solid line so many pixels wide, made of hairlines side by side."""
    if is_for_a_file(painter):
        painter.strokePath(path, theme.pen(colour, width, opacity=opacity))
        return
    ratio, transform = painter.device().devicePixelRatioF(), painter.transform()
    count = max(round(width * ratio), 1) if opacity == 1 else 1
    shifts = [(step - (count - 1) / 2) * _PITCH / ratio for step in range(count)]
    painter.setPen(theme.pen(colour, 0, opacity=opacity))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for x in shifts:
        for y in shifts:
            painter.setTransform(transform * QTransform.fromTranslate(x, y))
            painter.drawPath(path)
    painter.setTransform(transform)


def fill(painter: QPainter, path: QPainterPath, brush: QBrush | QColor) -> None:
    """For an area whose edge is then drawn over, and so need not be smoothed. That takes a third of the time."""
    smooth = painter.testRenderHint(_SMOOTH)
    painter.setRenderHint(_SMOOTH, smooth and is_for_a_file(painter))
    painter.fillPath(path, brush)
    painter.setRenderHint(_SMOOTH, smooth)


def stroke_through(
    painter: QPainter,
    points: Points,
    colour: str,
    width: float,
    opacity: float = 1.0,
    runs: Sequence[slice] = (slice(None),),
) -> None:
    """The same through runs of points, which is quicker still: each hairline is set off along the curve's normal."""
    if is_for_a_file(painter):
        painter.strokePath(path_of(*(points[run] for run in runs)), theme.pen(colour, width, opacity=opacity))
        return
    painter.setPen(theme.pen(colour, 0, opacity=opacity))
    offsets = _offsets(width, painter.device().devicePixelRatioF())
    if opacity < 1 or len(offsets) == 1 or len(points) < 2:
        for run in runs:
            painter.drawPolyline(polyline(points[run]))
        return
    along = np.zeros(len(points), complex)
    np.subtract(points[2:], points[:-2], out=along[1:-1])
    for run in runs:
        first, end, _ = run.indices(len(points))
        if end - first > 1:
            along[first], along[end - 1] = points[first + 1] - points[first], points[end - 1] - points[end - 2]
    along *= abs(painter.transform().determinant()) ** -0.5 / (np.abs(along) + 1e-200)
    hairlines = points + offsets * along
    for run in runs:  # as one line, which goes to and fro
        passes = [each[run][:: -1 if number % 2 else 1] for number, each in enumerate(hairlines)]
        painter.drawPolyline(polyline(np.concatenate(passes)))


@lru_cache(maxsize=16)
def _offsets(width: float, ratio: float) -> Points:
    """A column: how far each hairline is set off, in pixels and turned square to the curve."""
    spread = width * ratio - 0.9  # device pixels between the outermost two
    count = 1 + math.ceil(spread / _PITCH) if spread > 0.2 else 1
    return 1j * np.linspace(-spread / 2, spread / 2, count)[:, None] / ratio


@lru_cache(maxsize=16)
def _ascent(font: QFont) -> int:
    return round(QFontMetricsF(font).ascent())


@lru_cache(maxsize=2048)
def text_width(text: str, font: QFont) -> float:
    return QFontMetricsF(font).horizontalAdvance(text)


def elided(text: str, font: QFont, room: float) -> str:
    if text_width(text, font) <= room:
        return text
    return QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideRight, room)


@lru_cache(maxsize=16)
def line_height(font: QFont) -> int:
    return QFontMetrics(font).height()


@lru_cache(maxsize=16)
def _drop(font: QFont) -> float:
    return QFontMetricsF(font).capHeight() / 2


def wrapped(text: str, font: QFont, rooms: Sequence[float]) -> list[str]:
    """In at most as many lines as there are widths. The last is cut short if it must be."""
    words, lines = text.split(" "), []
    for number, room in enumerate(rooms, 1):
        count = len(words) if number == len(rooms) or text_width(" ".join(words), font) <= room else 1
        while count < len(words) and text_width(" ".join(words[: count + 1]), font) <= room:
            count += 1
        if words:
            lines.append(elided(" ".join(words[:count]), font, room))
        words = words[count:]
    return lines


class _Label:
    """A text in a font. Laying it out to be kept costs three draws, so that waits until it is wanted a second time."""

    def __init__(self, text: str, font: QFont) -> None:
        self.text, self.drawn = text, False
        self.width, self.drop, self.ascent = text_width(text, font), _drop(font), _ascent(font)

    @cached_property
    def laid_out(self) -> QStaticText:
        laid = QStaticText(self.text)
        laid.setTextFormat(Qt.TextFormat.PlainText)
        return laid


_label = lru_cache(maxsize=512)(_Label)


def write(painter: QPainter, x: float, y: float, text: str, font: QFont, colour: str, align: float = 0.0) -> float:
    """One line, centred on y. `align` is 0 to start at x, 0.5 to centre on it, 1 to end there. Returns its width."""
    label = _label(text, font)
    left, baseline = round(x - align * label.width), round(y + label.drop)
    painter.setFont(font)
    painter.setPen(theme.colour(colour))
    if label.drawn:
        painter.drawStaticText(left, baseline - label.ascent, label.laid_out)
    else:
        painter.drawText(left, baseline, text)
        label.drawn = not theme.is_on_paper()  # which may be in a worker, and so may not share a layout
    return label.width
