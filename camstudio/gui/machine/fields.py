"""A form for some of a machine's fields."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from camstudio.design.errors import DesignError
from camstudio.design.fields import Field
from camstudio.design.machine import Machine
from camstudio.design.machine_terms import degrees_of
from camstudio.design.typed import parse_number, parse_timing
from camstudio.design.units import ANGLE, Quantity, tidy
from camstudio.gui.forms.cards import Callout
from camstudio.gui.forms.editors import TextEdit, choice_for
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.wording import machine_sentence
from camstudio.gui.widgets.controls import Choice, label, sentence, tooltip


class Row(NamedTuple):
    spec: Field
    title: QLabel
    editor: TextEdit | Choice | QCheckBox
    unit: QLabel


class FieldsForm(QWidget):
    """A subclass says what each field holds, and what a new value makes of the machine.

    A value that the machine cannot take stays in its field with the reason, which is also put in `refusals`.
    """

    timed: tuple[str, ...] = ()  # the keys of machine degrees, which are shown and typed as the chart is read

    def __init__(self, document: MachineDocument, specs: Mapping[str, Field], refusals: dict[int, str]) -> None:
        super().__init__()
        self.document, self.refusals = document, refusals
        self.rows: dict[str, Row] = {}
        self._shown: dict[str, object] = {}
        self.error = Callout(self)
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 0, 0, 4)
        grid.setHorizontalSpacing(5)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(0, self.fontMetrics().horizontalAdvance("Engine speed") + 2)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("mm/s²"))
        for at, (key, spec) in enumerate(specs.items()):
            row = self.rows[key] = Row(spec, label(spec.title), self._editor(key, spec), label(style="muted"))
            grid.addWidget(row.title, at, 0)
            grid.addWidget(row.editor, at, 1, 1, 1 if spec.kind == "number" else 2)
            if spec.kind == "number":
                grid.addWidget(row.unit, at, 2)
            row.title.setBuddy(row.editor)
            for widget in (row.title, row.editor):
                widget.setToolTip(tooltip(spec.help.replace("`", "")))
        for signal in (document.changed, document.selection_changed, document.view_changed):
            signal.connect(self.refresh)

    def values(self) -> dict[str, Any]:
        """Of the fields that apply now."""
        raise NotImplementedError

    def changed_by(self, key: str, value: Any) -> Machine:
        raise NotImplementedError

    def options(self, key: str) -> dict[Any, str]:
        raise NotImplementedError

    def title(self, key: str) -> str:
        return self.rows[key].spec.title

    def quantity(self, key: str) -> Quantity:
        return self.document.timing if key in self.timed else self.rows[key].spec.quantity

    def unit(self, key: str) -> str:
        if key in self.timed and self.quantity(key) is ANGLE:
            return degrees_of(self.document.machine)
        return self.quantity(key).unit(self.document.machine.units) + self.rows[key].spec.per

    def number(self, key: str, text: str) -> float:
        machine = self.document.machine
        if key not in self.timed:
            return parse_number(text, self.quantity(key), machine.units)
        value, given = parse_timing(text, self.quantity(key))
        if given is ANGLE:
            return value
        if not machine.speed:
            raise DesignError("a time needs the machine's speed. Give that first, or type degrees.")
        return tidy(value * 6 * machine.speed)

    def as_timed(self, angle: float) -> float:
        """Machine degrees, in the unit of the `timed` fields."""
        return angle if self.document.timing is ANGLE else 1000 * (self.document.machine.seconds(angle) or 0.0)

    def hint(self, key: str, text: str) -> None:
        """What an empty field shows."""
        self.rows[key].editor.setProperty("placeholderText", text)

    def refresh(self) -> None:
        """It touches only the rows that differ, as it runs in every frame of a drag."""
        self._refuse("", "")
        values = self.values()
        values |= {key: self.as_timed(values[key]) for key in self.timed if values.get(key) is not None}
        for key, row in self.rows.items():
            choices = self.options(key) if key in values and isinstance(row.editor, Choice) else {}
            state = (values[key], self.title(key), self.unit(key), choices) if key in values else None
            if key not in self._shown or self._shown[key] != state:
                self._shown[key] = state
                self._show(row, state)

    def _show(self, row: Row, state: tuple[Any, str, str, dict[Any, str]] | None) -> None:
        for widget in (row.title, row.editor, row.unit)[: 3 if row.spec.kind == "number" else 2]:
            if widget.isHidden() != (state is None):
                widget.setVisible(state is not None)
        if state is None:
            return
        value, title, unit, choices = state
        row.title.setText(title)
        if isinstance(row.editor, Choice):
            row.editor.clear()
            row.editor.addItems(list(choices.values()))
            row.editor.setCurrentIndex(list(choices).index(value))
            row.editor.view().setMinimumWidth(row.editor.view().sizeHintForColumn(0) + 24)
        elif isinstance(row.editor, QCheckBox):
            row.editor.setChecked(value)
        else:
            row.editor.show_value(value)
            row.unit.setText(unit)

    def _editor(self, key: str, spec: Field) -> TextEdit | Choice | QCheckBox:
        if spec.kind == "flag":
            box = QCheckBox()
            box.setAccessibleName(spec.title)
            box.setMinimumHeight(self.fontMetrics().height() + 6)
            box.clicked.connect(lambda ticked: self._commit(key, ticked))
            return box
        if spec.kind == "choice":
            choice = choice_for(spec)
            choice.activated.connect(lambda index: self._commit(key, list(self.options(key))[index]))
            return choice
        edit = TextEdit(spec)
        edit.committed.connect(partial(self._typed, key))
        edit.abandoned.connect(partial(self._show_again, key))
        return edit

    def _typed(self, key: str, text: str) -> None:
        spec = self.rows[key].spec
        if key not in self.values():  # what it belonged to has just gone
            return
        try:
            value = text.strip() if spec.kind == "text" else self.number(key, text) if text.strip() else spec.default
        except DesignError as error:
            self._refuse(key, sentence(DesignError(f"{spec.title}: {error.reason}")))
        else:
            self._commit(key, value)

    def _commit(self, key: str, value: Any) -> None:
        document, row = self.document, self.rows[key]
        try:
            document.edit(self.changed_by(key, value), f"change {row.spec.title.lower()}")
        except DesignError as error:
            if isinstance(row.editor, TextEdit):
                self._refuse(key, self.reason(error))
                return
            self._show_again(key)
            self.error.say(self.reason(error), row.editor)
        else:
            self._show_again(key)

    def reason(self, error: DesignError) -> str:
        return machine_sentence(error, self.document.machine)

    def _show_again(self, key: str) -> None:
        self._shown.pop(key, None)
        self.refresh()

    def _refuse(self, key: str, message: str) -> None:
        if not message and not self.error.text():
            return
        self.refusals.pop(id(self), None)
        self.refusals.update({id(self): message} if message else {})
        self.error.say(message, self.rows[key].editor if message else None)
        for name, row in self.rows.items():
            if isinstance(row.editor, TextEdit) and (name == key or (not message and row.editor.property("refused"))):
                row.editor.mark(name == key)
                self._shown.pop(name, None)
