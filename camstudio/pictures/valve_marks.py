"""What an engine adds to the plots, on screen and on paper: the dead centres, the lash and the checking lift."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.terms import terms_of
from camstudio.analysis.valve.card import CamCard, card_of, checking_level
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, significant
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.series import Series

ToPixels = Callable[[float], Any]

_DASHED = Qt.PenStyle.DashLine
_LASH, _CHECKING = "warn", "velocity"  # colours


@dataclass(frozen=True)
class ValveMarks:
    design: Design
    card: CamCard
    level: float  # the displacement at the checking lift

    def draw(self, painter: QPainter, x_of: ToPixels, y_of: ToPixels, box: QRectF) -> None:
        """Dashed across the plot, and solid under the lobe, where the duration is measured."""
        card = self.card
        for level, colour in ((card.lash, _LASH), (self.level, _CHECKING)):
            if 0 < level < math.inf and box.top() <= (y := y_of(level)) <= box.bottom():
                painter.setPen(theme.pen(colour, 1, _DASHED))
                painter.drawLine(QLineF(box.left(), y, box.right(), y))
        if not card.reaches_checking_lift or not box.top() <= (y := y_of(self.level)) <= box.bottom():
            return
        opens, closes = card.cam_angle([card.opens, card.closes]).tolist()
        runs = [(opens, closes)] if opens < closes else [(opens, 360.0), (0.0, closes)]
        spans = [[min(max(float(x_of(angle)), box.left()), box.right()) for angle in run] for run in runs]
        painter.setPen(theme.pen(_CHECKING))
        painter.drawLines([QLineF(left, y, right, y) for left, right in spans])
        left, right = max(spans, key=lambda span: span[1] - span[0])
        text, font = f"{significant(round(card.duration, 1), 4)}° crank", theme.font(0.88)
        if right - left > text_width(text, font) + 30:
            write(painter, (left + right) / 2, y - 7, text, font, _CHECKING, 0.5)

    def draw_legend(self, painter: QPainter, right: float, y: float) -> None:
        card, font = self.card, theme.font(0.88)
        checking = f"{self.design.show(card.checking_lift, LENGTH)} at the {card.checked_at}"
        lash = [(f"lash {self.design.show(card.lash, LENGTH)}", _LASH)] if card.lash else []
        for text, colour in ((checking, _CHECKING), *lash):
            right -= write(painter, right, y, f"- - {text}", font, colour, align=1) + 12


def valve_marks(analysis: Analysis, series: Series) -> ValveMarks | None:
    """For the plot of the segments' own displacement, where there is a lobe."""
    if series.order != 0 or series.of_follower or (card := card_of(analysis.mechanism)) is None:
        return None
    return ValveMarks(analysis.design, card, checking_level(analysis.mechanism))


def draw_dead_centres(painter: QPainter, analysis: Analysis, x_of: ToPixels, box: QRectF) -> None:
    places = (float(x_of(angle)) for angle in terms_of(analysis.mechanism).dead_centres())
    for x in places:
        if box.left() <= x <= box.right():
            painter.fillRect(QRectF(math.floor(x), box.top(), 1, box.height()), theme.colour("part"))
