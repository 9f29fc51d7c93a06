"""A picture of a plot as it stands in the window."""

from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QRegion
from PySide6.QtWidgets import QGraphicsItem, QGraphicsView, QWidget

from camstudio.exchange.paper.canvas import image_of, png_of, svg_of
from camstudio.gui.plots.stack import PaneStack


def picture_of(panel: QWidget, suffix: str) -> bytes:
    plot = next(
        each for each in panel.findChildren(QWidget) if isinstance(each, PaneStack | QGraphicsView) and each.isVisible()
    )
    area = plot.viewport().rect()
    draw = _drawing_of(plot) if isinstance(plot, QGraphicsView) else lambda painter: plot.draw(painter, QRegion(area))
    if suffix == ".svg":
        return svg_of(area.width(), area.height(), draw, paper=False)
    return png_of(image_of(area.width(), area.height(), 2, draw, paper=False))


def _drawing_of(view: QGraphicsView) -> Callable[[QPainter], None]:
    scene, area = view.scene(), QRectF(view.viewport().rect())
    for item in scene.items():  # a cached item would go in as pixels
        item.setCacheMode(QGraphicsItem.CacheMode.NoCache)

    def draw(painter: QPainter) -> None:
        painter.fillRect(area, view.backgroundBrush())
        scene.render(painter, area, area)

    return draw
