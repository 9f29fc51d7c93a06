"""What an export holds: a drawing, the first rows of a table, or pages."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.exchange.options import Drawing, Exported
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, write
from camstudio.pictures.parts import point
from camstudio.pictures.scene import fitted, path_through

_COLOURS = {
    "REFUSED": "fail",
    "CUTTER": "accent",
    "PROFILE_2": "velocity",
    "PITCH_CURVE": "faint",
    "BASE_CIRCLE": "faint",
}


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(420, 420)
        self.setAccessibleName("Preview of the file")
        self.exported, self.caption, self.page = Exported(()), "", 0

    def show_export(self, exported: Exported, caption: str = "") -> None:
        self.exported, self.caption, self.page = exported, caption, 0
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.page += 1
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        exported, area, caption = self.exported, QRectF(self.rect()).adjusted(16, 16, -16, -32), self.caption
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if exported.drawing:
                _draw_layers(painter, area, exported.drawing)
            elif exported.images:
                page, ratio = self.page % len(exported.images), self.devicePixelRatioF()
                image = QImage.fromData(exported.images[page]).scaled(
                    (area.size() * ratio).toSize(),
                    Qt.AspectRatioMode.KeepAspectRatio,
                    Qt.TransformationMode.SmoothTransformation,
                )
                image.setDevicePixelRatio(ratio)
                painter.drawImage(area.center() - QPointF(image.width(), image.height()) / (2 * ratio), image)
                caption = f"{page + 1} of {len(exported.images)}. Click for the next." if exported.images[1:] else ""
            elif exported.rows:
                caption = f"The first 4 of {len(exported.rows[0])} columns." if exported.rows[0][4:] else ""
                width, font = area.width() / 4, theme.font(0.92)
                rows = [*zip(*(heading.split(" ") for heading in exported.rows[0]), strict=True), *exported.rows[1:]]
                for line, cells in enumerate(rows[: int(area.height() // 18)]):
                    for place, cell in enumerate(cells[:4], 1):
                        text, colour = elided(cell, font, width - 6), "text" if line > 1 else "muted"
                        write(painter, area.left() + place * width, area.top() + 18 * line, text, font, colour, align=1)
            write(painter, 8, self.height() - 14, caption, theme.font(), "muted")


def _draw_layers(painter: QPainter, area: QRectF, drawing: Drawing) -> None:
    transform = fitted(np.concatenate([chain for chains in drawing.layers.values() for chain in chains]), area)
    for layer, chains in drawing.layers.items():
        painter.setPen(theme.pen(_COLOURS.get(layer, "edge")))
        for chain in chains:
            path = (
                pg.arrayToQPath(chain.real.copy(), chain.imag.copy(), "pairs")
                if layer == "EDGES"
                else path_through(chain)
            )
            painter.drawPath(transform.map(path))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.colour("accent"))
    size = 2.4 if len(drawing.joints) < 200 else 1.0
    for joint in drawing.joints[:5000]:
        painter.drawEllipse(transform.map(point(joint)), size, size)
