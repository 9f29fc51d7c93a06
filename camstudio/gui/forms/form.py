"""A form for some of a design's fields."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from camstudio.design.edits import value_at
from camstudio.design.errors import DesignError, FieldPath, MissingValue
from camstudio.design.fields import Field, field_at
from camstudio.design.materials import library
from camstudio.design.model import Design, Material
from camstudio.design.own_materials import own_materials
from camstudio.design.supplied import is_supplied
from camstudio.design.typed import parse_centreline, parse_engine_speed, parse_number
from camstudio.design.units import significant
from camstudio.design.validation import to_data
from camstudio.gui.document import Document
from camstudio.gui.forms.cards import Callout
from camstudio.gui.forms.changes import aside_on, changed_by
from camstudio.gui.forms.defaults import implied_value, source_of
from camstudio.gui.forms.editors import TextEdit
from camstudio.gui.forms.engine_fields import CENTRELINE, SHAFT_SPEED, reading_of
from camstudio.gui.forms.field_rows import Editor, Row, Rows, editor_for
from camstudio.gui.widgets.controls import Choice, action, button, label, row, sentence, tooltip
from camstudio.kinds.kind import kind_of

_OWN_FIGURES = "own figures"
# These are taken or refused, and never wait.
_AT_ONCE = ("motion", "tip", "part", "units", "kind", "closure", "open", "linkage")


class Form(QWidget):
    """A value that the design cannot take leaves the design alone, but stays in its field with the reason.

    It is tried again with the next edit, so that dimensions which only work together can be typed one by one.

    In the sidebar, which gives `open_details`, the reason floats beside the field and the sidebar does the refreshing.
    """

    refused = Signal()  # the reason has changed, or gone
    grown = Signal()  # it has more `stops`

    def __init__(
        self,
        document: Document,
        paths: Sequence[FieldPath],
        open_details: Callable[[FieldPath], object] | None = None,
    ) -> None:
        super().__init__()
        self.document = document
        self.specs = {path: field_at(Design, path) for path in paths}
        self.rows = Rows(self._add_late)
        self.waiting: dict[FieldPath, Any] = {}
        self._open_details = open_details
        self._committing = self._half_filled = False
        self._own: dict[str, Material] = {}
        self._shown: Design | None = None
        self.tables = {path[0] for path in paths}
        self.error = Callout(self) if open_details else label(style="error", wrap=True)
        self.error.hide()
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(0, 0, 0, 0)
        self.grid.setHorizontalSpacing(5)
        self.grid.setVerticalSpacing(3)
        self.grid.setColumnStretch(1, 1)
        # Wide enough for the rows that are hidden too, so that the fields stay put when one appears.
        titles = ["On closing force", *(spec.title for spec in self.specs.values())]
        self.grid.setColumnMinimumWidth(0, max(map(self.fontMetrics().horizontalAdvance, titles)) + 2)
        self.grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("N·s/mm"))
        for path in paths:
            if not open_details or self._is_shown(path, document.design):  # half of the sidebar's are never seen
                self._add(path)
        if not open_details:
            self.grid.addWidget(self.error, len(paths), 0, 1, 3)
            document.changed.connect(self.refresh)
        document.opened.connect(self._abandon)
        self.refresh()

    @property
    def stops(self) -> list[QWidget]:
        """In the order for Tab."""
        widgets = (widget for each in self.rows.values() for widget in each.widgets)
        return [each for each in widgets if each.focusPolicy() & Qt.FocusPolicy.TabFocus]

    def _add_late(self, path: FieldPath) -> Row:
        """Hidden, until `show_rows`."""
        self._add(path)
        for widget in self.rows[path].widgets:
            widget.hide()
        self.rows.update({each: self.rows.pop(each) for each in self.specs if each in self.rows})  # back in order
        self._show(path, self._value_in(self.document.design, path))
        self.grown.emit()
        return self.rows[path]

    def _add(self, path: FieldPath) -> None:
        spec, at = self.specs[path], list(self.specs).index(path)
        title, unit = label(spec.title), label(style="muted")
        editor = self._editor_for(path, spec)
        if isinstance(editor, TextEdit):
            editor.committed.connect(partial(self._typed, path))
            editor.abandoned.connect(self._abandon)
        elif isinstance(editor, QCheckBox):
            editor.clicked.connect(lambda ticked: self._commit(path, ticked))
        else:
            editor.activated.connect(partial(self._chosen, path))
        widgets: list[QWidget] = [title, editor]
        if spec.kind == "number":
            self.grid.addWidget(editor, at, 1)
            self.grid.addWidget(unit, at, 2)
            widgets.append(unit)
        elif spec.table is Material and self._open_details:
            details = action(
                self,
                "Figures",
                partial(self._open_details, path),
                icon="edit",
                tip="See or override its figures",
            )
            widgets.append(button(details))
            self.grid.addLayout(row(editor, widgets[-1], spacing=1), at, 0, 1, 3)
            widgets.remove(title)  # the name needs the whole width, and says what it is
        else:
            self.grid.addWidget(editor, at, 1, 1, 2)
        if title in widgets:
            self.grid.addWidget(title, at, 0)
            title.setBuddy(editor)
        self.rows[path] = Row(spec, editor, title, unit, widgets)

    def _editor_for(self, path: FieldPath, spec: Field) -> Editor:
        editor = editor_for(path, spec)
        if spec.table is Material and isinstance(editor, Choice):
            editor.opening.connect(partial(self._list_own, editor))
        return editor

    def _is_shown(self, path: FieldPath, design: Design) -> bool:
        return self.specs[path].applies(design.traits)

    def _value_in(self, design: Design, path: FieldPath) -> Any:
        return value_at(design, path)

    def show_rows(self) -> None:
        for path in self.specs:
            shown = self._is_shown(path, self.document.design)
            if (shown or path in self.rows) and self.rows[path].widgets[0].isHidden() == shown:
                for widget in self.rows[path].widgets:
                    widget.setVisible(shown)

    def refresh(self) -> None:
        design, shown = self.document.design, self._shown
        # A table that is half filled in outlasts edits elsewhere, while its values keep their meaning.
        lasting = shown and self._half_filled and (shown.units, shown.traits) == (design.units, design.traits)
        if not self._committing and not lasting:
            self._set_waiting({}, None)
        self._shown = design
        self.show_rows()
        for path in self.rows:
            if path not in self.waiting:
                self._show(path, self._value_in(design, path))

    def follow_drag(self) -> None:
        """Show just the values that have changed. The rest waits for the drag's end."""
        design, shown = self.document.design, self._shown
        for path, each in self.rows.items():
            if shown and not each.editor.isHidden():
                value = self._value_in(design, path)
                if value != self._value_in(shown, path):
                    self._show(path, value)
        self._shown = design

    def bring_out(self, path: FieldPath) -> QWidget | None:
        """The control for a field, which is unfolded if need be."""
        return self.rows[path].editor if path in self.specs else None

    def _show(self, path: FieldPath, value: Any) -> None:
        design, each = self.document.design, self.rows[path]
        editor, source = each.editor, source_of(design, path)
        if source != each.source:
            each.source = source
            for widget in (each.title, editor):
                widget.setToolTip(tooltip(f"{each.spec.help.replace('`', '')} {source}".strip()))
        if path == ("cam", "base_radius"):
            each.title.setText(kind_of(design).base_title)
        if isinstance(editor, Choice):
            if path == ("cam", "rotation"):
                each.title.setText(kind_of(design).direction_title)
                for choice, name in kind_of(design).direction_names.items():
                    editor.setItemText(editor.findData(choice), name)
            self._show_choice(path, value)
        elif isinstance(editor, QCheckBox):
            editor.setChecked(bool(value))
        else:
            reading = reading_of(design, path, each.spec)
            as_default = is_supplied(value) or (path[0] == "margins" and value == each.spec.default)
            editor.show_value(reading.shown(value), as_default)
            editor.mark(False)
            each.unit.setText(reading.unit)
            if path == SHAFT_SPEED:
                each.title.setText(reading.title)
            implied = value if is_supplied(value) else implied_value(self.document, path)
            editor.setPlaceholderText(significant(implied, 5) if isinstance(implied, float | int) else implied or "")

    def _abandon(self) -> None:
        self._set_waiting({}, None)
        self.refresh()

    def retype(self, path: FieldPath, value: Any) -> None:
        editor = self.rows[path].editor
        if isinstance(editor, Choice):
            self._show_choice(path, value)
        elif isinstance(editor, TextEdit):
            editor.show_value(reading_of(self.document.design, path, self.rows[path].spec).shown(value))
        self._commit(path, value)

    def _show_choice(self, path: FieldPath, value: Any) -> None:
        editor = self.rows[path].editor
        assert isinstance(editor, Choice)
        editor.removeItem(editor.findData(_OWN_FIGURES))
        if isinstance(value, Material):
            editor.addItem(
                value.name or (f"{library()[value.base].name}, edited" if value.base else "Material: own figures"),
                _OWN_FIGURES,
            )
        editor.setCurrentIndex(editor.findData(_OWN_FIGURES if isinstance(value, Material) else value))

    def _chosen(self, path: FieldPath, index: int) -> None:
        editor = self.rows[path].editor
        assert isinstance(editor, Choice)
        value = editor.itemData(index)
        if value != _OWN_FIGURES:
            self._commit(path, to_data(self._own[value]) if value in self._own else value)

    def _list_own(self, editor: Choice) -> None:
        """Read the designer's own materials afresh, as another window may have added one."""
        for key in self._own:
            editor.removeItem(editor.findData(key))
        try:
            path, units = self.document.own_materials, self.document.design.units
            self._own = {f"own: {name}": each for name, each in own_materials(path, units).items()} if path else {}
        except DesignError as error:
            self._own = {}
            self.document.said.emit(str(error))
        for key, material in self._own.items():
            editor.addItem(f"{material.name} (mine)", key)

    def _typed(self, path: FieldPath, text: str) -> None:
        spec = self.rows[path].spec
        value: Any = text if text.strip() else None
        if spec.kind == "number" and value:
            try:
                value = self._number(path, text)
            except DesignError as error:
                self._set_waiting(self.waiting, DesignError(error.reason, path), path)
                self._mark(path, True)
                return
        self._commit(path, value)

    def _number(self, path: FieldPath, text: str) -> float:
        design, spec = self.document.design, self.rows[path].spec
        if design.valve and path == SHAFT_SPEED:
            return parse_engine_speed(text) / reading_of(design, path, spec).factor
        if path == CENTRELINE:
            return parse_centreline(text)
        return parse_number(text, design.quantity(spec.quantity), design.units)

    def _commit(self, path: FieldPath, value: Any) -> None:
        others = {key: held for key, held in self.waiting.items() if key != path}
        self._committing = True
        try:
            refusal = self._attempt(path, others | {path: value})
            if refusal is None:
                self._set_waiting({}, None)
            elif others and self._attempt(path, {path: value}) is None:
                self._set_waiting(others, refusal)
            elif path[-1] in _AT_ONCE:
                self._set_waiting({}, None)
                self.document.said.emit(sentence(refusal))
            else:
                self._set_waiting(others | {path: value}, refusal, path)
            self.refresh()
        finally:
            self._committing = False

    def _attempt(self, path: FieldPath, changes: dict[FieldPath, Any]) -> DesignError | None:
        design = self.document.design
        try:
            changed = changed_by(design, path, changes)
            # The segments may not add up for the other sort of cycle. The banner then offers to mend them.
            draft = changed.cam.open != design.cam.open
            self.document.edit(changed, f"change {self.rows[path].spec.title.lower()}", draft=draft)
        except DesignError as error:
            return error
        if aside := aside_on(design, changed):
            self.document.said.emit(aside)
        return None

    def _set_waiting(self, waiting: dict[FieldPath, Any], refusal: DesignError | None, typed: FieldPath = ()) -> None:
        message, self._half_filled = sentence(refusal) if refusal else "", isinstance(refusal, MissingValue)
        document, before, self.waiting = self.document, self.waiting, waiting
        document.refusals.pop(id(self), None)
        if not self.window().inherits("QDialog"):  # a dialog shows its own before it closes
            document.refusals |= {id(self): message} if message else {}
            if waiting != before:
                document.waiting = {key: each for key, each in document.waiting.items() if key not in before} | waiting
                document.typed.emit()
        news = message != self.error.text()
        if isinstance(self.error, Callout):
            # It points at the field that is still to be filled in, or else at the one that was typed.
            blamed = (refusal.field if refusal and self._half_filled else (), typed, *waiting)
            field = next((self.rows[path].editor for path in blamed if path in self.rows), None)
            self.error.say(message, field, "warn" if self._half_filled else "fail")
        elif news:
            self.error.setText(message)
            self.error.setVisible(bool(message))
        if news:
            self.refused.emit()
        for path in waiting:
            self._mark(path, not self._half_filled)  # a table half filled in is no mistake

    def _mark(self, path: FieldPath, refused: bool) -> None:
        editor = self.rows[path].editor
        if isinstance(editor, TextEdit):
            editor.mark(refused)
