"""Keys that queue up while the window is busy must do what they would have done if typed slowly."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QStyledItemDelegate, QWidget

_LINGER_MS = 10_000


class PromptDelegate(QStyledItemDelegate):
    """Enter takes a cell at once. Qt's own does it later, by when the next keys have gone into the same editor."""

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        pressed = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if pressed in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(watched, QLineEdit):
            self.commitData.emit(watched)
            self.closeEditor.emit(watched, QStyledItemDelegate.EndEditHint.SubmitModelCache)
            return True
        return super().eventFilter(watched, event)


class Popup(QFrame):
    """For one use. Closed, it is hidden for a while before it goes, as its window may have keys still to come."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.hide()
        pass_on_late_keys(self)
        QTimer.singleShot(_LINGER_MS, self, self.deleteLater)


def pass_on_late_keys(popup: QWidget) -> None:
    """The system addresses a key to the popup that was up when it was typed, which may since have closed."""
    if window := popup.windowHandle():
        window.installEventFilter(popup.findChild(_Forwarder) or _Forwarder(popup))


class _Forwarder(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or watched.property("visible"):
            return False
        if focus := QApplication.focusWidget():
            QApplication.sendEvent(focus, event)
        return True
