"""Plots of readings."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from camstudio.arrays import Floats, Points
from camstudio.exchange.measurement.choices import Sketch
from camstudio.gui.studies.charts import add_plot
from camstudio.pictures import theme

_MOST_DOTS = 3000


def angle_plot(canvas: Any, row: int, title: str, colour: str, last: bool = False) -> pg.PlotItem:
    plot = add_plot(canvas, row, title, colour, "Cam angle, °" if last else "")
    plot.getAxis("left").setWidth(62)
    plot.getAxis("bottom").setTickSpacing(60, 30)
    plot.setXRange(0, 360, padding=0.01)
    return plot


def outline_plot(canvas: Any, rows: int) -> pg.PlotItem:
    view = canvas.addViewBox(0, 1, rowspan=rows, lockAspect=True, enableMenu=False)
    canvas.ci.layout.setColumnStretchFactor(0, 3)
    canvas.ci.layout.setColumnStretchFactor(1, 2)
    view.addItem(pg.ScatterPlotItem([0], [0], symbol="+", size=12, pen=None, brush=theme.colour("edge")))
    return view


def line(plot: Any, x: Floats, y: Floats, colour: str, width: float = 1.5, dashed: bool = False) -> None:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    plot.addItem(pg.PlotCurveItem(np.asarray(x), np.asarray(y), pen=theme.pen(colour, width, style), antialias=True))


def ring(plot: Any, points: Points, colour: str, width: float = 1.5, closed: bool = True) -> None:
    points = np.append(points[:: 1 + len(points) // 2000], points[0 if closed else -1])
    line(plot, points.real, points.imag, colour, width)


def dots(plot: Any, x: Floats, y: Floats, colour: str) -> None:
    """A share of them, if there are very many, but always the highest and the lowest."""
    if len(x):
        shown = np.append(np.arange(0, len(x), 1 + len(x) // _MOST_DOTS), [y.argmin(), y.argmax()])
        plot.addItem(
            pg.ScatterPlotItem(x[shown], y[shown], size=5 if len(x) < 60 else 3, pen=None, brush=theme.colour(colour))
        )


def crosses(plot: Any, x: Floats, y: Floats) -> None:
    """For the readings that look wrong."""
    plot.addItem(pg.ScatterPlotItem(x, y, symbol="x", size=12, pen=None, brush=theme.colour("fail")))


def draw_sketch(canvas: Any, sketch: Sketch) -> None:
    """The data as it was read, when nothing could be made of it."""
    if sketch.to_scale:
        plot = canvas.addViewBox(0, 0, lockAspect=True, enableMenu=False)
    else:
        plot = add_plot(canvas, 0, "The data as it was read", "muted", "")
    for points in sketch.context:
        line(plot, points.real, points.imag, "faint", 1)
    line(plot, sketch.curve.real, sketch.curve.imag, "displacement")


def clear(canvas: Any) -> None:
    canvas.clear()
    canvas.ci.layout.setColumnStretchFactor(1, 0)


def band(plot: Any, half: float, colour: str) -> None:
    for level in (half, -half):
        line(plot, np.array([0, 360]), np.array([level, level]), colour, 1, dashed=True)
