"""The working loads, a row for each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QWidget

from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import field_at, fields_of
from camstudio.design.model import Design
from camstudio.design.tool_table import WorkingLoad
from camstudio.design.typed import parse_timing
from camstudio.design.units import ANGLE, TIME, tidy
from camstudio.design.validation import to_data
from camstudio.gui.document import Document
from camstudio.gui.forms.editors import TextEdit
from camstudio.gui.forms.engine_fields import reading_of
from camstudio.gui.forms.field_rows import Row
from camstudio.gui.forms.form import Form
from camstudio.gui.forms.scroller import held_still
from camstudio.gui.widgets.controls import action, button, label, sentence
from camstudio.motion.clock import clock_of

WORK: FieldPath = ("loads", "work")
_COLUMNS = fields_of(WorkingLoad)


class WorkForm(Form):
    """Rows are made as they are first needed, and hidden when they are not."""

    def __init__(
        self, document: Document, paths: Sequence[FieldPath], open_details: Callable[[FieldPath], object]
    ) -> None:
        self.headings: dict[str, QLabel] = {}
        super().__init__(document, [], open_details)
        self.grid.setHorizontalSpacing(3)
        for column, key in enumerate(_COLUMNS):
            self.headings[key] = label(style="muted")
            self.grid.addWidget(self.headings[key], 0, column, Qt.AlignmentFlag.AlignRight)
            self.grid.setColumnMinimumWidth(column, 0)
        self.add = button(action(self, "Add a load", self._add_load, icon="add", tip="Over the selected segment"), True)
        last, across = int(field_at(Design, WORK).bounds["max_length"]), len(_COLUMNS) + 1
        self.grid.addWidget(self.add, last + 1, 0, 1, across, Qt.AlignmentFlag.AlignLeft)
        self.refresh()

    def refresh(self) -> None:
        if not self.headings:
            return
        design = self.document.design
        for number in range(len(self.rows) // len(_COLUMNS), len(design.loads.work)):
            self._add_row(number)
        for column, (key, spec) in enumerate(_COLUMNS.items()):
            self.headings[key].setText(f"{spec.title}\n{reading_of(design, (*WORK, key), spec).unit}")
            self.headings[key].setAlignment(Qt.AlignmentFlag.AlignRight)
            self.headings[key].setVisible(bool(design.loads.work) and spec.applies(design.traits))
            self.grid.setColumnStretch(column, int(spec.applies(design.traits)))
        super().refresh()

    @property
    def stops(self) -> list[QWidget]:
        return [
            self.add,
            *sorted(
                super().stops,
                key=lambda each: cast(tuple[int, ...], self.grid.getItemPosition(self.grid.indexOf(each))),
            ),
        ]

    def bring_out(self, path: FieldPath) -> QWidget | None:
        return self.rows[*WORK, 0, path[-1]].editor if self.document.design.loads.work else self.add

    def _add_row(self, number: int) -> None:
        for column, (key, spec) in enumerate(_COLUMNS.items()):
            path, editor = (*WORK, number, key), TextEdit(spec)
            editor.hide()
            editor.setMinimumWidth(36)
            editor.setAccessibleName(f"Working load {number + 1}, {spec.title.lower()}")
            editor.committed.connect(partial(self._typed, path))
            editor.abandoned.connect(self._abandon)
            self.grid.addWidget(editor, number + 1, column)
            self.rows[path] = Row(spec, editor, label(), label(), [editor])
            self.specs[path] = spec
        delete = button(action(self, "Delete this load", partial(self._delete, number), icon="delete"))
        self.grid.addWidget(delete, number + 1, len(_COLUMNS))
        self.rows[*WORK, number, "from"].widgets.append(delete)
        delete.hide()  # until `show_rows`, like the editors
        self.grown.emit()

    def _is_shown(self, path: FieldPath, design: Design) -> bool:
        return int(path[2]) < len(design.loads.work) and super()._is_shown(path, design)

    def _number(self, path: FieldPath, text: str) -> float:
        """From and To also take a time, which counts from 0° as the table's do."""
        if path[-1] not in ("from", "to"):
            return super()._number(path, text)
        value, quantity = parse_timing(text, ANGLE)
        if quantity is ANGLE:
            return value
        clock = clock_of(self.document.design)
        if not 0 <= value <= clock.shaft.period * (1 + 1e-12):
            raise DesignError(f"a turn takes {TIME.show(clock.shaft.period, 'mm', 6)}. Type a time within it.")
        return tidy(round(clock.angle_at(value), 9))

    def _add_load(self) -> None:
        document = self.document
        program, loads = document.analysis.mechanism.program, document.design.loads.work
        segment = min(document.selection, len(program.segments) - 1)
        start, end = (tidy(round(float(each[segment]), 6)) for each in (program.starts, program.ends))
        if self._keep([*loads, WorkingLoad(*((0.0, 360.0) if start == end else (start, end)), force=0.0)], "add"):
            editor = self.rows[*WORK, len(loads), "force"].editor
            assert isinstance(editor, TextEdit)
            editor.setFocus()
            editor.selectAll()

    def _delete(self, number: int) -> None:
        self._keep([each for index, each in enumerate(self.document.design.loads.work) if index != number], "delete")

    def _keep(self, loads: list[WorkingLoad], verb: str) -> bool:
        self._abandon()
        try:
            changed = with_values(self.document.design, {WORK: [to_data(each) for each in loads]})
            with held_still(self):  # and not the button under the pointer, which makes way for the row
                self.document.edit(changed, f"{verb} a working load")
        except DesignError as error:
            self.document.said.emit(sentence(error))
            return False
        return True
