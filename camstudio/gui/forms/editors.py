"""One editor for each kind of field."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit

from camstudio.design.fields import Field
from camstudio.design.units import round_step, significant, tidy
from camstudio.design.wording import choice_name
from camstudio.gui.widgets.controls import Choice


class TextEdit(QLineEdit):
    """Commits on Enter or on leaving, and only if the text was edited, so that no hidden digit is lost."""

    committed = Signal(str)
    abandoned = Signal()

    def __init__(self, spec: Field) -> None:
        super().__init__()
        self.setAccessibleName(spec.title)
        self.setMinimumWidth(56)
        self.value: Any = None
        self._fresh = False  # just clicked into
        self.numeric = spec.kind == "number"
        if self.numeric:
            self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.editingFinished.connect(self.commit)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.committed.emit(self.text())

    def show_value(self, value: Any, as_default: bool = False) -> None:
        """A default leaves the field empty, but the arrow keys still step from it."""
        self.value = value
        text = "" if value is None or as_default else significant(value, 7) if self.numeric else str(value)
        if text != self.text() or self.isModified():
            self.setText(text)
            self.setCursorPosition(0)

    def mark(self, refused: bool) -> None:
        if bool(self.property("refused")) != refused:
            self.setProperty("refused", refused)
            self.style().polish(self)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._fresh = event.reason() == Qt.FocusReason.MouseFocusReason

    def mouseReleaseEvent(self, event: Any) -> None:
        super().mouseReleaseEvent(event)
        if self._fresh and self.numeric and not self.hasSelectedText():
            self.selectAll()
        self._fresh = False

    def event(self, event: Any) -> bool:
        # With nothing typed, Undo and Redo are the document's.
        if event.type() == event.Type.ShortcutOverride and not self.isModified():
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("refused")):
            self.abandoned.emit()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.numeric and self.value is not None:
            step = round_step(abs(self.value) / 30) if self.value else 0.1
            count = round(self.value / step) + (1 if event.key() == Qt.Key.Key_Up else -1)
            self.committed.emit(repr(tidy(count * step)))
        else:
            super().keyPressEvent(event)


def choice_for(spec: Field, options: dict[object, str] | None = None) -> Choice:
    made = Choice(spec.title, options or {value: choice_name(value) for value in spec.choices})
    made.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    made.setMinimumContentsLength(5)
    # Asking for the view builds it, which is slow enough to be felt at the start.
    made.opening.connect(lambda: made.view().setMinimumWidth(made.view().sizeHintForColumn(0) + 24))
    return made
