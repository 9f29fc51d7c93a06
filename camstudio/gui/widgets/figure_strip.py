"""The figures under a plot."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.analysis.figures import Figure
from camstudio.design.units import with_unit
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, write


class FigureStrip(QWidget):
    """Names and values, in as many columns as fit."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: list[Figure] = []

    def show_figures(self, figures: list[Figure]) -> None:
        self.figures = figures[:12]
        self.setAccessibleName("; ".join(f"{each.title} {with_unit(each.value, each.unit)}" for each in self.figures))
        self._size()
        self.update()

    @property
    def _rows(self) -> int:
        return -(-len(self.figures) // self._columns)

    @property
    def _columns(self) -> int:
        return max(self.width() // (self.fontMetrics().horizontalAdvance("x") * 31), 1)

    def _size(self) -> None:
        self.setFixedHeight(self._rows * (self.fontMetrics().height() + 1) + 8 if self.figures else 0)

    def sizeHint(self) -> QSize:
        return QSize(300, self.minimumHeight())

    def resizeEvent(self, event: object) -> None:
        self._size()

    def paintEvent(self, event: QPaintEvent) -> None:
        width, font = self.width() / self._columns, theme.font(0.95)
        with QPainter(self) as painter:
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            for number, figure in enumerate(self.figures):
                place, line = divmod(number, self._rows)
                y, right = 4 + (line + 0.5) * (self.fontMetrics().height() + 1), (place + 1) * width - 12
                taken = write(painter, right, y, with_unit(figure.value, figure.unit), font, "text", align=1)
                write(painter, place * width + 8, y, elided(figure.title, font, width - taken - 24), font, "muted")
