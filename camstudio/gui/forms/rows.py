"""A small table for a list in the design: a polynomial's conditions, a spline's points, the shaft's speeds."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from camstudio.design.edits import value_at, with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import field_at, fields_of
from camstudio.design.model import Design
from camstudio.design.typed import parse_number
from camstudio.exchange.clipboard import cells_of
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import action, button, column, label, row, sentence, tooltip


class RowsEditor(QWidget):
    """There is always an empty row to type in. What the design cannot take stays, with the reason."""

    def __init__(self, document: Document, path: FieldPath) -> None:
        super().__init__()
        self.document, self.path = document, path
        self.spec = field_at(Design, path)
        assert self.spec.table
        self.columns = list(fields_of(self.spec.table).values())
        self.table = QTableWidget(0, len(self.columns))
        self.table.setAccessibleName(self.spec.title)
        self.table.setTabKeyNavigation(True)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.table.setMinimumSize(104 * len(self.columns), 190)
        self.error = label(style="error", wrap=True)
        self.remove = action(self, "Delete row", self._delete, "Ctrl+Delete", "delete")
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
        self.setLayout(column(self.table, row(button(self.remove, True), button(self.paste, True), None), self.error))
        self._shown: object = None
        self._committing = False
        self.table.itemChanged.connect(self._commit)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        design = self.document.design
        rows = value_at(design, self.path) or ()
        if self._committing or self._shown == (rows, design.units, design.oscillating):
            return
        self._shown = rows, design.units, design.oscillating
        for number, spec in enumerate(self.columns):
            heading = QTableWidgetItem(f"{spec.title}\n{design.unit(spec.quantity) + spec.per or '0 to 1'}")
            heading.setToolTip(tooltip(spec.help))
            self.table.setHorizontalHeaderItem(number, heading)
        values = [[getattr(each, spec.name) for spec in self.columns] for each in rows]
        self._fill([["" if value is None else f"{value:.13g}" for value in cells] for cells in values])
        self.error.setText("")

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

    def _commit(self) -> None:
        design, texts = self.document.design, self._texts()
        if any(texts[-1]):
            self.table.insertRow(len(texts))
        self._committing = True
        try:
            rows: list[dict[str, Any]] = [
                {
                    spec.key: parse_number(text, design.quantity(spec.quantity), design.units)
                    for spec, text in zip(self.columns, cells, strict=True)
                    if text
                }
                for cells in texts
                if any(cells)
            ]
            self.document.edit(with_values(design, {self.path: rows}), f"change {self.spec.title.lower()}")
            self._shown = value_at(self.document.design, self.path), design.units, design.oscillating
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
