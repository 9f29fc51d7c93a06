"""Previews of an outline, of pages and of a table."""

import textwrap

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter, QPainterPath, QTransform
from PySide6.QtWidgets import QFrame, QTableWidget, QTableWidgetItem, QWidget

from camstudio.arrays import Points
from camstudio.exchange.options import Exported
from camstudio.gui.files.zoom_view import ZoomView
from camstudio.gui.widgets.controls import action, button, column, label, row
from camstudio.pictures import theme
from camstudio.pictures.parts import point
from camstudio.pictures.paths import path_of
from camstudio.pictures.scene import fitted

_COLOURS = {
    "REFUSED": "fail",
    "PROFILE_2": "velocity",
    "PITCH_CURVE": "faint",
    "BASE_CIRCLE": "faint",
    "NOTES": "muted",
    "SHAFT_MARK": "pressure_angle",
}
_MOST_JOINTS = 5000  # in view
_UNSEEN_TURN = 0.002  # radians


def _path_of(chain: Points) -> QPainterPath:
    """Thinned by how far it turns, and not by counting, so that every corner stays."""
    chain = chain[np.append(True, np.diff(chain) != 0)]
    if len(chain) > 2:
        steps = np.diff(chain)
        turned = np.cumsum(np.abs(np.angle(steps[1:] / steps[:-1]))) // _UNSEEN_TURN
        chain = chain[np.concatenate([[True], np.diff(turned, prepend=0) > 0, [True]])]
    return path_of(chain)


class OutlineView(ZoomView):
    def __init__(self) -> None:
        super().__init__("Preview of the outline")
        self._paths: list[tuple[str, QPainterPath]] = []
        self._lettering, self._extent = QPainterPath(), np.zeros(0, complex)

    def show_export(self, exported: Exported) -> None:
        assert exported.drawing
        chains = [(layer, chain) for layer, some in exported.drawing.layers.items() for chain in some]
        self._paths = [(layer, _path_of(chain)) for layer, chain in chains]
        self._lettering, font = QPainterPath(), theme.font(4)
        for text, start, height in exported.drawing.texts:
            letters, size = QPainterPath(), height / QFontMetricsF(font).capHeight()
            letters.addText(0, 0, font, text)
            self._lettering.addPath(QTransform(size, 0, 0, -size, start.real, start.imag).map(letters))
        boxes = [path.boundingRect() for path in (self._lettering, *(path for _, path in self._paths))]
        corners = (each for box in boxes if not box.isNull() for each in (box.topLeft(), box.bottomRight()))
        self._extent = np.array([complex(each.x(), each.y()) for each in corners])
        super().show_export(exported)

    def draw(self, painter: QPainter) -> None:
        if not (drawing := self.exported.drawing):
            return
        transform = fitted(self._extent, self.area) * self.magnified
        for layer, path in self._paths:
            painter.strokePath(transform.map(path), theme.pen(_COLOURS.get(layer, "edge")))
        painter.fillPath(transform.map(self._lettering), theme.colour(_COLOURS["NOTES"]))
        seen, joints = transform.inverted()[0].mapRect(QRectF(self.rect())), drawing.joints
        off = joints - complex(seen.center().x(), seen.center().y())
        joints = joints[(np.abs(off.real) < seen.width() / 2) & (np.abs(off.imag) < seen.height() / 2)]
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("accent"))
        size = 2.4 if len(joints) < 200 else 1.0
        for joint in joints[:: 1 + len(joints) // _MOST_JOINTS]:
            painter.drawEllipse(transform.map(point(joint)), size, size)


class PageView(ZoomView):
    most_zoom = 8.0

    def __init__(self) -> None:
        super().__init__("Preview of the page")
        self.page, self._image, self._reduced = 0, QImage(), QImage()
        self.back = button(action(self, "Previous", lambda: self.turn_to(self.page - 1), icon="back"))
        self.forward = button(action(self, "Next", lambda: self.turn_to(self.page + 1), icon="forward"))
        self.number, self._pager = label(), QWidget(autoFillBackground=True)
        self._pager.setCursor(Qt.CursorShape.ArrowCursor)
        self._pager.setLayout(row(self.back, self.number, self.forward, margin=2))
        self.setLayout(column(None, row(None, self._pager), margin=6))

    def show_export(self, exported: Exported) -> None:
        super().show_export(exported)
        self._pager.setVisible(len(exported.images) > 1)
        self.turn_to(0)

    def turn_to(self, page: int) -> None:
        images = self.exported.images
        self.page = page % len(images)
        self._image, self._reduced = QImage.fromData(images[self.page]), QImage()
        self.number.setText(f"{self.page + 1} of {len(images)}")
        self.update()

    def draw(self, painter: QPainter) -> None:
        if self._image.isNull():
            return
        sheet = QRectF(
            QPointF(), QSizeF(self._image.size()).scaled(self.area.size(), Qt.AspectRatioMode.KeepAspectRatio)
        )
        sheet.moveCenter(self.area.center())
        sheet = self.magnified.mapRect(sheet)
        # The painter's own scaling skips pixels when it reduces, and would break up thin lines.
        width = min(round(sheet.width() * self.devicePixelRatioF()), self._image.width())
        if self._reduced.width() != width:
            self._reduced = self._image.scaledToWidth(max(width, 1), Qt.TransformationMode.SmoothTransformation)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.drawImage(sheet.toRect(), self._reduced)
        painter.setPen(theme.pen("line"))
        painter.drawRect(sheet.toRect())


def _wrapped(heading: str) -> str:
    """A short one has a line for each word, which keeps many columns narrow. A long one takes about three lines."""
    if len(heading.split()) <= 3:
        return heading.replace(" ", "\n")
    return textwrap.fill(heading, len(heading) // 3 + 6, break_long_words=False)


class RowsView(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.hint = ""
        self.setAccessibleName("Preview of the table")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFont(theme.font(0.92))
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.verticalHeader().hide()

    def show_export(self, exported: Exported) -> None:
        headings, *rows = exported.rows
        self.hint = f"The first {len(rows)} rows."
        self.setColumnCount(len(headings))
        self.setRowCount(len(rows))
        self.setHorizontalHeaderLabels([_wrapped(each) for each in headings])
        for line, cells in enumerate(rows):
            for place, cell in enumerate(cells):
                item = QTableWidgetItem(cell)
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.setItem(line, place, item)
        self.resizeColumnsToContents()

    def reset_view(self) -> None:
        self.scrollToTop()
