"""A small window for the fields that need more room. It edits the design live."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from camstudio.design.edits import value_at
from camstudio.design.errors import FieldPath
from camstudio.design.fields import field_at, fields_of
from camstudio.design.materials import library
from camstudio.design.model import Design, Material
from camstudio.gui.document import Document
from camstudio.gui.forms.form import Form
from camstudio.gui.forms.rows import RowsEditor
from camstudio.gui.widgets import column, label


class Details(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, title: str, advice: str, paths: Sequence[FieldPath]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        lists = [path for path in paths if field_at(Design, path).kind == "rows"]
        self.form = Form(document, [path for path in paths if path not in lists])
        self.lists = [RowsEditor(document, path) for path in lists]
        self.advice = label(advice, "muted", wrap=True)
        buttons = QDialogButtonBox()
        done = buttons.addButton("Done", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        self.setLayout(column(self.advice, self.form, *self.lists, buttons, margin=12, spacing=8))
        done.setAutoDefault(False)
        self.setMinimumWidth(380)
        document.opened.connect(self.close)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Enter commits a field. It must not also close the window, which would hide a refusal.
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)


class MaterialDetails(Details):
    def __init__(self, parent: QWidget, document: Document, path: FieldPath) -> None:
        super().__init__(
            parent, document, f"The {path[0]}'s material", "", [(*path, key) for key in fields_of(Material)]
        )
        self.document, self.path = document, path
        document.settled.connect(self._cite)
        self._cite()

    def _cite(self) -> None:
        base = value_at(self.document.design, (*self.path, "base"))
        self.advice.setText(
            f"Grey figures are the library's. Type over any of them.\n\n{library()[base].source}"
            if base
            else "Start from a library material, or give at least the elastic modulus and Poisson's ratio."
        )
