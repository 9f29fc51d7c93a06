"""The picture of the dimension that is being edited."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.design.errors import FieldPath
from camstudio.gui.document import Document
from camstudio.gui.forms.cards import area_in_window, left_beside
from camstudio.gui.forms.field_rows import Row
from camstudio.pictures import theme
from camstudio.pictures.dimensions import draw_dimension, has_dimension

_GAP = 6
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


class Sketch(QWidget):
    """It floats by the foot of the panel. That is over the segments, the one view which a dimension does not change."""

    def __init__(self, panel: QWidget, document: Document) -> None:
        super().__init__(panel)
        self.panel, self.document = panel, document
        self.path: FieldPath = ()
        self._row: Row | None = None
        self._worded = True  # in a small window the words would hide most of the table
        self.setMouseTracking(True)
        self.hide()

    def explain(self, path: FieldPath = (), row: Row | None = None) -> None:
        self.path, self._row = path, row
        self.refresh()

    def refresh(self) -> None:
        """It hides for a field that is out of sight or no dimension, and while the analysis is an earlier design's."""
        row, document, panel = self._row, self.document, self.panel
        seen = row and row.editor.isVisible() and area_in_window(panel).intersects(area_in_window(row.editor))
        if not row or not seen or document.problem or not has_dimension(document.analysis, self.path):
            self.hide()
            return
        if self.parent() is not panel.window():
            self.setParent(panel.window())
        area, line = area_in_window(panel), self.fontMetrics().height()
        self._worded = panel.window().width() >= 80 * line or panel.window() is panel.parentWidget()
        width, height = (25 if self._worded else 12) * line, 11 * line
        left, top = left_beside(panel, width + 2 * _GAP), area.bottom() - height - _GAP
        if left is None:  # the panel is a window of its own
            left, width = 0, area.width() - 2 * _GAP
            top = top if area_in_window(row.editor).bottom() < top else area.top()
        self.setGeometry(left + _GAP, top, width, height)
        self.show()
        self.raise_()
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """It gives way to a pointer that is making for what lies beneath."""
        self.explain()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._row:
            return
        inside = QRectF(self.rect()).adjusted(10, 8, -8, -8)
        words = QRectF(inside.topLeft(), inside.size())
        words.setWidth(0.4 * inside.width())
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.pen("faint"))
            painter.setBrush(theme.colour("paper"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5)
            paragraphs = (
                (self._row.title.text(), theme.font(bold=True), "text"),
                (self._row.spec.help.replace("`", ""), theme.font(0.9), "muted"),
            )
            for text, font, colour in paragraphs if self._worded else ():
                painter.setFont(font)
                painter.setPen(theme.colour(colour))
                painter.drawText(words, _WRAPPED, text)
                words.setTop(painter.boundingRect(words, _WRAPPED, text).bottom() + 4)
            if self._worded:
                inside.setLeft(words.right() + 8)
            painter.setClipRect(inside)
            draw_dimension(painter, self.document.analysis, self.path, inside)
