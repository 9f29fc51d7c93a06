"""Cards that float beside the forms, and so take no room from them."""

from typing import cast

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPainterPath, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea, QWidget

from camstudio.pictures import theme

_POINT = 7  # pixels, of a callout's pointer
_MOVES = (QEvent.Type.Move, QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.Hide)


def area_in_window(widget: QWidget) -> QRect:
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def left_beside(panel: QWidget, width: int) -> int | None:
    """For a card to the right of a panel, or else to its left. None if the window has room for neither."""
    area = area_in_window(panel)
    if area.right() + width < panel.window().width():
        return area.right() + 1
    return area.left() - width if area.left() >= width else None


class Callout(QLabel):
    """A message that points at a field. It gives way to the pointer, and is back when its form has the focus."""

    def __init__(self, form: QWidget) -> None:
        super().__init__(form, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.form, self.field, self.colour = form, form, "fail"
        self._wanted = False
        self._watched: list[QWidget] = []
        self._points = 0  # to the left if negative, and to the right if positive
        self.setContentsMargins(_POINT + 8, 6, _POINT + 8, 6)
        self.setMouseTracking(True)
        self.hide()
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_focus)

    @classmethod
    def hint(cls, field: QWidget, message: str) -> None:
        """One that lasts for as long as the field has the focus."""
        made = cls(field)
        made.say(message, field, "accent")
        cast(QApplication, QApplication.instance()).focusChanged.connect(made._withdraw)

    def _withdraw(self) -> None:
        self.say("")
        self.deleteLater()

    def say(self, message: str, field: QWidget | None = None, colour: str = "fail") -> None:
        """No message takes it away."""
        if not message and not self.text():
            return
        self.setText(message)
        self.field, self.colour, self._wanted = field or self.form, colour, bool(message)
        for each in self._watched:
            each.removeEventFilter(self)
        self._watched = _lineage(self.field) if message else []
        for each in self._watched:
            each.installEventFilter(self)
        self._place()

    def _follow_focus(self, _: QWidget | None, focus: QWidget | None) -> None:
        if self.text() and focus and self.form.isAncestorOf(focus):
            self._wanted = True
            self._place()

    def _place(self) -> None:
        field, window = self.field, self.field.window()
        panel = next((each for each in self._watched if isinstance(each, QScrollArea)), self.form)
        if not (self._wanted and field.isVisible() and area_in_window(panel).contains(area_in_window(field).center())):
            self.hide()
            return
        if self.parent() is not window:
            self.setParent(window)
        at, width = area_in_window(field), min(self.fontMetrics().horizontalAdvance("x" * 44), window.width())
        height, left = self.heightForWidth(width), left_beside(panel, width)
        if left is None:
            left, top, self._points = 0, at.bottom() + 2, 0
        else:
            top, self._points = at.center().y() - 14, -1 if left > at.left() else 1
        self.setGeometry(left, min(top, window.height() - height), width, height)
        self.show()
        self.raise_()
        self.update()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _MOVES:
            self._place()
        return False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._wanted = False
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        box, shape = QRectF(self.rect()).adjusted(_POINT + 0.5, 0.5, -_POINT - 0.5, -0.5), QPainterPath()
        shape.addRoundedRect(box, 4, 4)
        if self._points:
            x, y = box.left() if self._points < 0 else box.right(), area_in_window(self.field).center().y() - self.y()
            tip = QPainterPath()
            corners = ((-1, -_POINT), (_POINT, 0), (-1, _POINT))
            tip.addPolygon(QPolygonF([QPointF(x + self._points * out, y + down) for out, down in corners]))
            shape = shape.united(tip)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.pen(self.colour))
            painter.setBrush(theme.colour("raised"))
            painter.drawPath(shape)
        super().paintEvent(event)


def _lineage(widget: QWidget | None) -> list[QWidget]:
    return [widget, *_lineage(widget.parentWidget())] if widget else []
