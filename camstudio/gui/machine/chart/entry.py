"""A box on the chart, to type a value exactly."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QWidget

from camstudio.design.errors import DesignError
from camstudio.gui.machine.chart.dragging import reason_for
from camstudio.gui.widgets.controls import column, label, row
from camstudio.pictures import theme


class Entry(QFrame):
    """Enter takes the value. A refusal is shown in the box, which stays. Esc, or a click elsewhere, leaves it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("entry")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.title, self.unit, self.refusal = label(), label(style="muted"), label(style="error", wrap=True)
        self.box = _Box(self)
        self.setLayout(column(row(self.title, self.box, self.unit, None), self.refusal, margin=6, spacing=3))
        self._take: Callable[[str], None] | None = None
        self._near = QPointF()
        self.hide()

    def ask(self, near: QPointF, title: str, text: str, unit: str, take: Callable[[str], None], fresh: bool) -> None:
        """`fresh` text has just been typed, and is typed on. Other text is typed over."""
        paper, edge = (theme.colour(name).name() for name in ("raised", "accent"))
        self.setStyleSheet(f"#entry {{ background: {paper}; border: 1px solid {edge}; border-radius: 5px; }}")
        self._take, self._near = take, near
        self.title.setText(title)
        self.unit.setText(unit)
        self.box.setAccessibleName(title)
        self.box.setText(text)
        self._say("")
        self.show()
        self.box.setFocus()
        if not fresh:
            self.box.selectAll()

    def accept(self) -> None:
        take, self._take = self._take, None  # the edit itself must not dismiss the box
        try:
            if take:
                take(self.box.text())
        except DesignError as error:
            self._take = take
            self._say(reason_for(error))
            return
        self._close()

    def dismiss(self) -> None:
        if self._take:
            self._take = None
            self._close()

    def _close(self) -> None:
        if self.box.hasFocus() and (parent := self.parentWidget()):
            parent.setFocus()
        self.hide()

    def _say(self, refusal: str) -> None:
        self.refusal.setText(refusal)
        self.refusal.setVisible(bool(refusal))
        self.refusal.setMinimumWidth(280 if refusal else 0)
        self.adjustSize()
        if parent := self.parentWidget():
            x = min(self._near.x() - self.width() / 2, parent.width() - self.width() - 20)
            y = min(self._near.y() - 18, parent.height() - self.height() - 2)
            self.move(round(max(x, 2)), round(max(y, 2)))


class _Box(QLineEdit):
    def __init__(self, entry: Entry) -> None:
        super().__init__()
        self.entry = entry
        self.setFixedWidth(84)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)

    def commit(self) -> None:
        self.entry.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.entry.accept()
        elif event.key() == Qt.Key.Key_Escape:
            self.entry.dismiss()
        else:
            super().keyPressEvent(event)
        event.accept()  # or the chart would act on it too

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.entry.dismiss()
