"""The follower's form. A roller is shown by its diameter, and its part, crown and ratings unfold beneath its tip."""

from collections.abc import Callable, Sequence
from typing import Any, cast

from PySide6.QtCore import QEvent, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from camstudio.design.edits import DIAMETER, PART, RADIUS, value_at
from camstudio.design.errors import FieldPath
from camstudio.design.fields import Field
from camstudio.design.model import Design
from camstudio.design.supplied import Supplied, is_supplied
from camstudio.gui.document import Document
from camstudio.gui.forms.field_rows import Editor
from camstudio.gui.forms.form import Form
from camstudio.gui.forms.roller_picker import ADD, RollerPicker
from camstudio.gui.widgets.controls import action, button, row

_TIP: FieldPath = ("follower", "tip")
_FOLDED = [
    ("follower", key)
    for key in ("part", "width", "crown_radius", "bearing_rating", "static_rating", "speed_limit", "bearing")
]


class FollowerForm(Form):
    def __init__(
        self, document: Document, paths: Sequence[FieldPath], open_details: Callable[[FieldPath], object]
    ) -> None:
        self.unfolded = self._used = False
        first = [("follower", "motion"), _TIP, PART, RADIUS, DIAMETER, *_FOLDED[1:]]
        super().__init__(document, [*first, *(path for path in paths if path not in first)], open_details)
        self.more = action(self, "Crown and ratings", self._toggle, icon="edit", tip="Show the crown and ratings")
        self.more.setCheckable(True)
        self._beside(_TIP, self.rows[_TIP].editor, button(self.more), 1)
        self.suit_design()

    @property
    def picker(self) -> RollerPicker:
        return cast(RollerPicker, self.rows[PART].editor)

    def _add(self, path: FieldPath) -> None:
        super()._add(path)
        if path == DIAMETER:
            choose = button(
                action(self, "Choose a roller", self.choose_roller, tip="Choose a roller from the catalogue")
            )
            choose.setText("…")
            self._beside(DIAMETER, self.rows[DIAMETER].unit, choose, 2)

    def _beside(self, path: FieldPath, widget: QWidget, extra: QWidget, column: int) -> None:
        """Put a button to the right of one of a row's widgets, which starts in this column."""
        self.grid.removeWidget(widget)
        self.grid.addLayout(row(widget, extra, spacing=1), list(self.specs).index(path), column, 1, 3 - column)
        self.rows[path].widgets.append(extra)
        extra.setStyleSheet("padding: 1px;")

    def unfold(self, unfolded: bool = True) -> None:
        self.unfolded = unfolded
        self.more.setChecked(unfolded)
        self.show_rows()

    def choose_roller(self) -> None:
        self.unfold()
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)  # the list opens where the picker is
        self.picker.setFocus()
        QTimer.singleShot(0, self.picker, self.picker.showPopup)  # once the button has let go of the mouse

    def bring_out(self, path: FieldPath) -> QWidget | None:
        self.unfold(self.unfolded or path in _FOLDED)
        return super().bring_out(DIAMETER if path == RADIUS and self.rows[RADIUS].editor.isHidden() else path)

    def retype(self, path: FieldPath, value: Any) -> None:
        self.bring_out(path)
        super().retype(path, value)

    def suit_design(self) -> None:
        """For a design that has just been opened."""
        self.follow_use()
        self.unfold(self._used)

    def _toggle(self) -> None:
        self.unfold(not self.unfolded)

    def follow_use(self) -> None:
        """It unfolds as the design comes to use any of it."""
        design = self.document.design
        specs = {path: spec for path in _FOLDED if (spec := self.specs[path]).applies(design.traits)}
        used = any(value_at(design, path) != spec.default for path, spec in specs.items())
        if used and not self._used:
            self.unfold()
        self._used = used
        self.more.setEnabled(bool(specs))

    def _editor_for(self, path: FieldPath, spec: Field) -> Editor:
        return RollerPicker(self.document) if path == PART else super()._editor_for(path, spec)

    def _is_shown(self, path: FieldPath, design: Design) -> bool:
        if path == RADIUS and self.specs[DIAMETER].applies(design.traits):
            return False
        folded = path in _FOLDED and not self.unfolded and not (path == PART and design.follower.part)
        return not folded and super()._is_shown(path, design)

    def _value_in(self, design: Design, path: FieldPath) -> Any:
        follower = design.follower
        if path == DIAMETER and follower.diameter is None and follower.radius:
            return Supplied(2 * follower.radius) if is_supplied(follower.radius) else 2 * follower.radius
        return super()._value_in(design, path)

    def _show_choice(self, path: FieldPath, value: Any) -> None:
        if path == PART:
            self.picker.show_part(self.document.design)
        else:
            super()._show_choice(path, value)

    def _chosen(self, path: FieldPath, index: int) -> None:
        if path != PART:
            super()._chosen(path, index)
        elif (key := self.picker.itemData(index)) == ADD:
            from camstudio.gui.forms.roller_dialog import RollerDialog

            self.picker.show_part(self.document.design)
            RollerDialog(self, self.document).show()
        else:
            self._commit(path, self.picker.rollers.get(key))
