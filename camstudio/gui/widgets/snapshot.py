"""A picture of a plot as it stands in the window."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsItem, QGraphicsView, QWidget

from camstudio.exchange.paper.canvas import image_of, png_of, svg_of


def picture_of(panel: QWidget, suffix: str) -> bytes:
    view = next(each for each in panel.findChildren(QGraphicsView) if each.isVisible())
    scene, area = view.scene(), QRectF(view.viewport().rect())
    for item in scene.items():  # a cached item would go in as pixels
        item.setCacheMode(QGraphicsItem.CacheMode.NoCache)

    def draw(painter: QPainter) -> None:
        painter.fillRect(area, view.backgroundBrush())
        scene.render(painter, area, area)

    width, height = round(area.width()), round(area.height())
    return (
        svg_of(width, height, draw, paper=False)
        if suffix == ".svg"
        else png_of(image_of(width, height, 2, draw, paper=False))
    )
