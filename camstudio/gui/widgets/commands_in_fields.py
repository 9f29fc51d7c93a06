"""A command works from any field, and what was being typed there counts."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QDialog, QLineEdit, QWidget

_Keys = QKeySequence.StandardKey
_EDITING = _Keys.Copy, _Keys.Cut, _Keys.Paste, _Keys.SelectAll, _Keys.Undo, _Keys.Redo


def finish_typing() -> None:
    """A field that takes its text only when it is left has a `commit` method."""
    field = QApplication.focusWidget()
    if not isinstance(field, QLineEdit):
        return
    if commit := getattr(field, "commit", None):
        commit()
    elif (viewport := field.parentWidget()) and isinstance(table := viewport.parentWidget(), QAbstractItemView):
        table.setFocus()  # a cell is taken when its editor is left


class ShortcutsFromFields(QObject):
    """Qt's fields claim the keys of old text editors, such as Ctrl+E, Ctrl+K and Ctrl+D. These go to the window.

    Only the field that has the focus is watched: a filter on the application would slow every frame.
    """

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.lent: list[QAction] = []  # commands that also work from a dialog that stays open beside the window
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._follow)

    def _follow(self, _: QWidget | None, new: QWidget | None) -> None:
        if new is None:
            return
        top = new.window()
        owner = top.parentWidget()
        is_beside = isinstance(top, QDialog) and not top.isModal() and owner and owner.window() is self.parent()
        if is_beside:
            top.addActions([each for each in self.lent if each not in top.actions()])
        if isinstance(new, QLineEdit):
            new.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.ShortcutOverride:
            return False
        is_letter = Qt.Key.Key_A <= event.key() <= Qt.Key.Key_Z
        modifiers = event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        if is_letter and modifiers == Qt.KeyboardModifier.ControlModifier and not any(map(event.matches, _EDITING)):
            event.ignore()  # with no such shortcut, the field still gets the key
            return True
        return False
