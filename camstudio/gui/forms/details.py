"""A small window for the fields that need more room. It edits the design live."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from camstudio.design.edits import value_at
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import field_at, fields_of
from camstudio.design.materials import library, material_of
from camstudio.design.model import Design, Material
from camstudio.design.own_materials import keep_material
from camstudio.gui.document import Document
from camstudio.gui.forms.form import Form
from camstudio.gui.forms.joint_values import JointValues
from camstudio.gui.forms.rows import RowsEditor
from camstudio.gui.widgets.controls import column, label, sentence
from camstudio.gui.widgets.fitting import place
from camstudio.motion.laws import END_VALUES


class Details(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, title: str, advice: str, paths: Sequence[FieldPath]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        lists = [path for path in paths if field_at(Design, path).kind == "rows"]
        ends = [path for path in paths if path[-1] in END_VALUES.values()]
        self.form = Form(document, [path for path in paths if path not in lists + ends])
        self.joints = [JointValues(document, int(path[1])) for path in ends[:1]]
        self.lists = [RowsEditor(document, path) for path in lists]
        self.advice = label(advice, "muted", wrap=True)
        self.buttons = buttons = QDialogButtonBox()
        done = buttons.addButton("Done", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self._done)
        self.box = column(self.advice, self.form, *self.lists, *self.joints, buttons, margin=12, spacing=8)
        if [path[-1] for path in paths] == ["conditions"]:  # low enough to lie below the plots
            self.form.hide()
            self.box.removeWidget(buttons)
            self.box.setContentsMargins(8, 4, 8, 4)
            self.box.setSpacing(4)
            self.lists[0].bar.addWidget(buttons)
        self.setLayout(self.box)
        done.setAutoDefault(False)
        self.setMinimumWidth(380)
        document.opened.connect(self.close)

    def show(self) -> None:
        """Towards the bottom right, which leaves the plots that it changes in view."""
        self.adjustSize()
        main = self.parentWidget()
        place(self, self.size(), main.window().geometry().bottomRight() - QPoint(10, 10) if main else None)
        super().show()

    def _done(self) -> None:
        """Stay open over a value that was refused. Esc leaves without it."""
        self.setFocus()
        errors = [self.form.error, *(each.error for each in self.lists), *(each.error for each in self.joints)]
        if not any(error.text() for error in errors):
            self.accept()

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
        self.keep = self.buttons.addButton("Add to my materials", QDialogButtonBox.ButtonRole.ActionRole)
        self.keep.setAutoDefault(False)
        self.keep.clicked.connect(self._keep)
        document.settled.connect(self._cite)
        self._cite()

    def _keep(self) -> None:
        document = self.document
        self.setFocus()
        try:
            material = material_of(document.design, "cam" if self.path[0] == "cam" else "follower")
            if material is None or not value_at(document.design, (*self.path, "name")) or not document.own_materials:
                raise DesignError("give the material its figures and a name of your own first.")
            keep_material(document.own_materials, material, document.design.units)
        except DesignError as error:
            self.advice.setText(sentence(error))
        else:
            self.advice.setText(f"{material.name} is now in the list of materials, for every design.")

    def _cite(self) -> None:
        base = value_at(self.document.design, (*self.path, "base"))
        self.advice.setText(
            f"Grey figures are the library's. Type over any of them.\n\n{library()[base].source}"
            if base
            else "Start from a library material, or give at least the elastic modulus and Poisson's ratio."
        )
