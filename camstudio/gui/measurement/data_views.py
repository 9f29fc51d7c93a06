"""The rows of a file, and the list of those that look wrong."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QTableView

from camstudio.design.units import significant
from camstudio.design.wording import capitalised
from camstudio.exchange.measurement.choices import Interpretation, Suspect
from camstudio.exchange.measurement.readers.sheets import Sheet
from camstudio.gui.widgets.controls import tooltip
from camstudio.pictures import theme

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class _Rows(QAbstractTableModel):
    """The columns that are not used are grey, and the suspect rows are red."""

    def __init__(self, parent: QTableView, sheet: Sheet, used: tuple[int, ...], suspect_lines: set[int]) -> None:
        super().__init__(parent)
        self.sheet, self.used, self.suspect_lines = sheet, used, suspect_lines

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.values)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.headings)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return significant(float(self.sheet.values[index.row(), index.column()]), 9)
        if role == Role.BackgroundRole and self.sheet.lines[index.row()] in self.suspect_lines:
            return theme.colour("fail", 0.22)
        if role == Role.ForegroundRole and index.column() not in self.used:
            return theme.colour("muted")
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return f"{section + 1}  {self.sheet.headings[section][:24]}"
        return f"{self.sheet.line_noun} {self.sheet.lines[section]}"


class RowTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The rows of the file")
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("x") * 15)
        self.horizontalHeader().setResizeContentsPrecision(10)
        self.hide()

    def show_only(self, rows: int) -> None:
        self.setFixedHeight((rows + 1) * (self.fontMetrics().height() + 5) + 8)

    def show_rows(self, found: Interpretation) -> None:
        self.setVisible(bool(found.sheet and found.sheet.values.size))
        if found.sheet:
            earlier, lines = self.model(), {each.line for each in found.suspects}
            self.setModel(_Rows(self, found.sheet, found.settings.columns or (), lines))
            self.resizeColumnsToContents()
            if earlier:
                earlier.deleteLater()
            if lines:
                self.show_line(min(lines))

    def show_line(self, line: int) -> None:
        if isinstance(rows := self.model(), _Rows) and len(found := np.flatnonzero(rows.sheet.lines == line)):
            self.scrollTo(rows.index(max(int(found[0]) - 1, 0), 0), QTableView.ScrollHint.PositionAtTop)


class SuspectList(QListWidget):
    """A ticked reading is left out."""

    dropped = Signal(object)  # the frozenset of the lines that are ticked
    pointed_at = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Readings to leave out")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemChanged.connect(self._ticked)
        self.itemClicked.connect(lambda item: self.pointed_at.emit(item.data(Role.UserRole)))

    def show_suspects(self, suspects: list[Suspect]) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        for suspect in sorted(suspects, key=lambda each: each.line):
            sentence = capitalised(suspect.description)
            item = QListWidgetItem(sentence.partition(",")[0])
            item.setToolTip(tooltip(sentence))
            item.setData(Role.UserRole, suspect.line)
            item.setCheckState(Qt.CheckState.Checked if suspect.dropped else Qt.CheckState.Unchecked)
            self.addItem(item)
        self.setFixedHeight(min(self.count(), 4) * max(self.sizeHintForRow(0), 0) + 6)
        self.verticalScrollBar().setValue(scrolled)

    def _ticked(self) -> None:
        items = [self.item(n) for n in range(self.count())]
        ticked = [item for item in items if item.checkState() == Qt.CheckState.Checked]
        self.dropped.emit(frozenset(item.data(Role.UserRole) for item in ticked))
