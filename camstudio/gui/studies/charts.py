"""Charts whose horizontal axis is not the cam angle."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from camstudio.design.units import short_number
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import column, label
from camstudio.gui.widgets.veil import OUT_OF_DATE, WORKING, Veil
from camstudio.pictures import theme


class _Axis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [short_number(10**value) if abs(value - round(value)) < 1e-9 else "" for value in values]
        return [short_number(round(value, 12)) for value in values]


class Chart(QWidget):
    """Redrawn when the design has settled, and only while it is in view."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self.document = document
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setAccessibleName(name)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)  # it takes the room there is
        self.canvas.setMinimumHeight(150)
        self.canvas.ci.setContentsMargins(4, 0, 14, 2)
        self.canvas.ci.setSpacing(0)
        self.caption = label(style="muted", wrap=True)
        self.caption.setContentsMargins(8, 3, 8, 3)
        self.box = column(self.canvas, self.caption, spacing=0)
        self.box.setStretch(0, 1)
        self.setLayout(self.box)
        self.veil = Veil(self.canvas)
        document.changed.connect(self.outdate)
        document.settled.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            self.canvas.setBackground(theme.colour("paper"))
            self.draw()
            self.mark_state()

    @property
    def working(self) -> bool:
        """Whether a worker is still making what is to be drawn."""
        return False

    def outdate(self) -> None:
        if self.isVisible():
            self._mark(OUT_OF_DATE)

    def mark_state(self) -> None:
        self._mark(OUT_OF_DATE if self.document.problem else WORKING if self.working else "")

    def _mark(self, words: str) -> None:
        self.veil.say(words)
        self.caption.setEnabled(not words)

    def draw(self) -> None:
        raise NotImplementedError

    def say(self, message: str) -> None:
        """In the place of the chart."""
        self.canvas.clear()
        self.canvas.addLabel(message, color=theme.colour("muted"))
        self.caption.setText("")


def add_plot(canvas: Any, row: int, title: str, colour: str, across: str = "") -> pg.PlotItem:
    """`title` and `across` are the program's own words, so they may go into rich text."""
    plot = canvas.addPlot(row, 0, enableMenu=False, axisItems={side: _Axis(side) for side in ("left", "bottom")})
    plot.setTitle(title, color=theme.colour(colour), bold=True, justify="left", size=f"{theme.font().pointSizeF()}pt")
    plot.titleLabel.setMaximumHeight(20)
    plot.layout.setRowFixedHeight(0, 20)
    plot.hideButtons()
    plot.setMouseEnabled(False, False)
    for side in ("left", "bottom"):
        axis = plot.getAxis(side)
        axis.setPen(theme.pen("line"))
        axis.setTextPen(theme.colour("muted"))
        axis.setStyle(tickFont=theme.font(0.88), maxTickLevel=0)
        axis.enableAutoSIPrefix(False)
    plot.getAxis("left").setWidth(48)
    if across:
        plot.setLabel("bottom", across, color=theme.colour("muted").name())
    else:
        plot.getAxis("bottom").setStyle(showValues=False)
    return plot


def mark(plot: pg.PlotItem, x: float, colour: str, text: str = "", height: float = 0.9, dashed: bool = False) -> None:
    pen = theme.pen(colour, 1, Qt.PenStyle.DotLine if dashed else Qt.PenStyle.SolidLine)
    options = {"color": theme.colour(colour), "position": height, "fill": theme.colour("paper", 0.75)}
    plot.addItem(pg.InfiniteLine(x, pen=pen, label=text or None, labelOpts=options), ignoreBounds=True)
