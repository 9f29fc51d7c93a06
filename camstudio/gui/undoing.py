"""The commands Undo and Redo. In the middle of a drag, either only cancels it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QWidget

from camstudio.gui.document import Document
from camstudio.gui.widgets.icons import with_icon


def undo_and_redo(owner: QWidget, document: Document) -> tuple[QAction, QAction]:
    history = document.history
    undo, redo = history.createUndoAction(owner, "&Undo"), history.createRedoAction(owner, "&Redo")
    for action, step in ((undo, history.undo), (redo, history.redo)):
        action.triggered.disconnect()
        action.triggered.connect(partial(_step, document, step))
    undo.setShortcuts(QKeySequence.StandardKey.Undo)
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    return with_icon(undo, "undo"), with_icon(redo, "redo")


def cancel_any_drag(document: Document) -> bool:
    """Whether there was one, in the editor or on a machine's chart."""
    dragged = [each for each in (document, document.whole) if each and each.dragging]
    for each in dragged:
        each.cancel_drag()
    return bool(dragged)


def _step(document: Document, step: Callable[[], None]) -> None:
    if not cancel_any_drag(document):
        step()
