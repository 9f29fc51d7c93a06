"""The small marks that can be dragged. Each is drawn once and then stamped, as a thick outline is slow to smooth."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from camstudio.pictures import theme
from camstudio.pictures.painting import is_for_a_file

_HALF = 6  # pixels


def draw_handle(painter: QPainter, at: QPointF, colour: str, lit: bool, square: bool = False) -> None:
    """It is hollow until it is `lit`."""
    if is_for_a_file(painter):
        _outline(painter, at, colour, lit, square, 1)
    else:
        stamp = _stamp(colour, lit, square, painter.device().devicePixelRatioF(), theme.is_dark())
        painter.drawPixmap(round(at.x()) - _HALF, round(at.y()) - _HALF, stamp)


@lru_cache(maxsize=64)
def _stamp(colour: str, lit: bool, square: bool, ratio: float, dark: bool) -> QPixmap:
    stamp = QPixmap(round(2 * _HALF * ratio), round(2 * _HALF * ratio))
    stamp.setDevicePixelRatio(ratio)
    stamp.fill(Qt.GlobalColor.transparent)
    with QPainter(stamp) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _outline(painter, QPointF(_HALF, _HALF), colour, lit, square, ratio)
    return stamp


def _outline(painter: QPainter, at: QPointF, colour: str, lit: bool, square: bool, ratio: float) -> None:
    painter.setPen(theme.pen(colour, 1.5 * ratio))
    painter.setBrush(theme.colour(colour if lit else "paper"))
    if square:
        painter.drawRect(QRectF(at.x() - 3.5, at.y() - 3.5, 7, 7))
    else:
        painter.drawEllipse(at, 4.2, 4.2)
