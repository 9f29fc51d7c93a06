"""A small table for a list in the design: a polynomial's conditions, a spline's points, the shaft's speeds."""

from typing import Any

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from camstudio.design.edits import value_at, with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import field_at, fields_of
from camstudio.design.model import Condition, Design
from camstudio.design.segment_table import Knot
from camstudio.exchange.clipboard import cells_of
from camstudio.gui.document import Document
from camstudio.gui.forms.cells import Cells, Column, followed_up_to
from camstudio.gui.plots.units import units_of
from camstudio.gui.widgets.controls import action, button, column, label, row, sentence, tooltip
from camstudio.motion.shaped import DEFAULT_KNOTS


class RowsEditor(QWidget):
    """There is always an empty row to type in. What the design cannot take stays, with the reason."""

    def __init__(self, document: Document, path: FieldPath) -> None:
        super().__init__()
        self.document, self.path = document, path
        self.spec = field_at(Design, path)
        assert self.spec.table
        self.specs, self.units = list(fields_of(self.spec.table).values()), units_of(document)
        self.columns: list[Column] = []
        self.table = QTableWidget(0, len(self.specs))
        self.table.setItemDelegate(Cells(self.table, self.specs))
        self.table.clicked.connect(self._open_choice)
        self.table.setAccessibleName(self.spec.title)
        self.table.setTabKeyNavigation(True)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setMinimumSize(104 * len(self.specs), 190)
        if self.spec.table is Condition:  # they are few, and the window is too wide to stand beside the plots
            self.table.setFixedHeight(2 * self.fontMetrics().height() + 12 + 3 * (self.fontMetrics().height() + 8))
        self.error = label(style="error", wrap=True)
        self.remove = action(self, "Delete row", self._delete, "Ctrl+Delete|Ctrl+Backspace", "delete")
        self.paste = action(
            self,
            "Paste",
            self._paste,
            QKeySequence.StandardKey.Paste,
            "import",
            "Paste rows from a spreadsheet",
        )
        self.clear = action(self, "Clear", self._clear, "Delete|Backspace")
        for each in (self.remove, self.paste, self.clear):
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.table.addAction(each)
        self.bar = row(button(self.remove, True), button(self.paste, True), None)
        self.setLayout(column(self.table, self.bar, self.error))
        self._shown: object = None
        self._committing = False
        self.table.itemChanged.connect(self._changed)
        document.changed.connect(self.refresh)
        self.units.changed.connect(self.refresh)
        self.refresh()

    def _state(self) -> object:
        """What the cells depend on."""
        design = self.document.design
        timing = (self.units.chosen, self.units.speed) if any(spec.per for spec in self.specs) else None
        return value_at(design, self.path) or (), design.units, design.traits, timing

    def refresh(self) -> None:
        if self._committing or self._shown == (state := self._state()):
            return
        self._shown, design = state, self.document.design
        self.columns = [Column(spec, self.units, self.path) for spec in self.specs]
        rows = value_at(design, self.path) or (DEFAULT_KNOTS if self.spec.table is Knot else ())
        for number, each in enumerate(self.columns):
            heading = QTableWidgetItem(each.heading)
            heading.setToolTip(tooltip(each.help))
            self.table.setHorizontalHeaderItem(number, heading)
            used = any(getattr(values, each.spec.name) is not None for values in rows)
            self.table.setColumnHidden(number, not used and not each.spec.applies(design.traits))
        self._fill([[each.text_of(getattr(values, each.spec.name)) for each in self.columns] for values in rows])
        self.error.setText("")

    def _open_choice(self, index: QModelIndex) -> None:
        if self.specs[index.column()].kind == "choice":
            self.table.edit(index)

    def _texts(self) -> list[list[str]]:
        table = self.table
        return [
            [item.text().strip() if (item := table.item(r, c)) else "" for c in range(table.columnCount())]
            for r in range(table.rowCount())
        ]

    def _fill(self, rows: list[list[str]]) -> None:
        self.table.blockSignals(True)
        self.table.setRowCount(len(rows) + 1)
        for r, cells in enumerate([*rows, []]):
            for c in range(len(self.columns)):
                item = QTableWidgetItem(cells[c] if c < len(cells) else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.table.setItem(r, c, item)
        self.table.blockSignals(False)

    def _changed(self, item: QTableWidgetItem) -> None:
        """A row that starts to follow gives up the values that would stand in its way."""
        if self.specs[item.column()].name == "follow":
            with QSignalBlocker(self.table):
                for number, spec in enumerate(self.specs):
                    if spec.name in followed_up_to(item.text()) and (cell := self.table.item(item.row(), number)):
                        cell.setText("")
        self._commit()

    def _commit(self) -> None:
        design, texts = self.document.design, self._texts()
        self.table.viewport().update()  # what a row follows shows in its other cells
        if any(texts[-1]):
            self.table.insertRow(len(texts))
        self._committing = True
        try:
            rows: list[dict[str, Any]] = [
                {each.spec.key: each.value_of(text) for each, text in zip(self.columns, cells, strict=True) if text}
                for cells in texts
                if any(cells)
            ]
            self.document.edit(with_values(design, {self.path: rows}), f"change {self.spec.title.lower()}")
            self._shown = self._state()
            self.error.setText("")
        except DesignError as error:
            self.error.setText(sentence(error))
        finally:
            self._committing = False

    def _replace(self, rows: list[list[str]]) -> None:
        self._fill([cells for cells in rows if any(cells)])
        self._commit()

    def _delete(self) -> None:
        chosen = {index.row() for index in self.table.selectedIndexes()}
        self._replace([cells for number, cells in enumerate(self._texts()) if number not in chosen])

    def _clear(self) -> None:
        texts = self._texts()
        for index in self.table.selectedIndexes():
            texts[index.row()][index.column()] = ""
        self._replace(texts)

    def _paste(self) -> None:
        try:
            rows = cells_of(QGuiApplication.clipboard().text())
        except DesignError as error:
            self.error.setText(sentence(error))
            return
        rows = rows[1:] if rows and rows[0][0][:1].isalpha() else rows  # a heading
        texts, first = self._texts(), max(self.table.currentRow(), 0)
        self._replace([*texts[:first], *rows, *texts[first + len(rows) :]])
