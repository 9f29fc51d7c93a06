"""A new lobe's lift and acceleration against the crank, beside its train."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.valve.card import CamCard, card_of
from camstudio.design.units import LENGTH, degrees, round_ticks
from camstudio.pictures import theme
from camstudio.pictures.paths import path_through
from camstudio.pictures.scenes import scene_of

_TRAIN_SHARE = 0.32  # of the width
_BEYOND_SEAT = 60.0  # crank degrees, which show the ramps
_CENTRED = Qt.AlignmentFlag.AlignCenter


class LobePreview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setMinimumSize(420, 160)
        self.analysis: Analysis | None = None
        self.stale = False

    def show_lobe(self, analysis: Analysis | None) -> None:
        """With None, the last one fades."""
        self.analysis, self.stale = analysis or self.analysis, analysis is None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self.analysis is None or (card := card_of(self.analysis.mechanism)) is None:
                return
            width, height, scene = self.width() * (1 - _TRAIN_SHARE), self.height(), scene_of(self.analysis)
            _draw_curves(painter, QRectF(16, 12, width - 24, height - 38), self.analysis, card)
            painter.save()
            painter.setTransform(scene.fitted(QRectF(width, 10, self.width() - width - 10, height - 20)))
            scene.draw(painter, self.analysis.at([card.cam_angle((card.opens + card.nose) / 2)]), ())
            painter.restore()
            if self.stale:
                painter.fillRect(self.rect(), theme.colour("paper", 0.8))


def _draw_curves(painter: QPainter, area: QRectF, analysis: Analysis, card: CamCard) -> None:
    crank = np.linspace(card.leaves_seat - _BEYOND_SEAT, card.meets_seat + _BEYOND_SEAT, 721)
    height, _, acceleration, _ = analysis.at(card.cam_angle(crank)).motion
    across, line = area.width() / np.ptp(crank), painter.fontMetrics().height()

    def frame(top: float, bottom: float, low: float, high: float) -> QTransform:
        up = (bottom - top) / (high - low)
        return QTransform(across, 0, 0, -up, area.left() - across * crank[0], bottom + up * low)

    def write(text: str, at: QPointF, colour: str) -> None:
        painter.setPen(theme.colour(colour))
        painter.drawText(QRectF(at.x() - 150, at.y(), 300, line), _CENTRED, text)

    def rule(on: QTransform, start: float, end: float, level: float, colour: str) -> None:
        painter.setPen(theme.pen(colour))
        painter.drawLine(on.map(QPointF(start, level)), on.map(QPointF(end, level)))

    split = area.top() + 0.62 * area.height()
    upper = frame(area.top() + line + 2, split, -card.lash, card.lift)
    lower = frame(split + line, area.bottom() - 4, acceleration.min(), acceleration.max())
    painter.setFont(theme.font(0.9))
    for tick in round_ticks(crank[0], crank[-1], 90):
        x = upper.map(QPointF(tick, 0)).x()
        painter.setPen(theme.pen("grid"))
        painter.drawLine(QPointF(x, area.top()), QPointF(x, area.bottom()))
        write(
            {0: "TDC", 180: "BDC"}.get(round(tick) % 360, f"{tick:g}°".replace("-", "−")),
            QPointF(x, area.bottom() + 3),
            "muted",
        )
    for on, values, colour in (upper, height - card.lash, "displacement"), (lower, acceleration, "acceleration"):
        rule(on, crank[0], crank[-1], 0.0, "line")
        painter.strokePath(on.map(path_through(crank + 1j * values)), theme.pen(colour, 1.8))
    level = float(np.interp(card.opens, crank, height)) - card.lash
    rule(upper, card.opens, card.closes, level, "muted")
    show, above = analysis.design.show, QPointF(0, -line - 1)
    checked = f"{degrees(card.duration)} at {show(card.checking_lift, LENGTH)}"
    write(checked, upper.map(QPointF(card.centreline, level)) + above, "text")
    write(f"Lift {show(card.lift, LENGTH)}", upper.map(QPointF(card.nose, card.lift)) + above, "displacement")
    write("Acceleration", lower.map(QPointF(card.nose, 0)) + above, "acceleration")
