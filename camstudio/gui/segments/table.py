"""The table of segments."""

from collections.abc import Callable

from PySide6.QtCore import (
    QAbstractItemModel,
    QItemSelectionModel,
    QLocale,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT, fields_of
from camstudio.design.model import Segment
from camstudio.design.units import significant
from camstudio.exchange.clipboard import COLUMNS, looks_like_readings, pasted, segment_cells, with_cell
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import sentence
from camstudio.motion.cycle import joint_angles
from camstudio.motion.editing import Segments
from camstudio.motion.laws import LAWS, settings_of
from camstudio.pictures import theme

LAW, START, SPAN, END, LIFT_COLUMN, LOCK, PARAMETERS = range(len(COLUMNS))
Index = QModelIndex | QPersistentModelIndex


def parameters_text(segment: Segment) -> str:
    law = LAWS[segment.law]
    if segment.readings:
        return f"{segment.readings.count(chr(10))} readings…"
    if law.rows:
        count = len(getattr(segment, law.rows))
        return f"{count} {law.rows[:-1] if count == 1 else law.rows}…"
    names = {name: fields_of(Segment)[name].title.lower() if len(name) > 1 else name for name in law.parameters}
    return ", ".join(f"{names[name]} {value:g}" for name, value in settings_of(segment).items())


class SegmentTable(QTableWidget):
    refused = Signal(str)  # empty once an edit succeeds
    readings_pasted = Signal()
    law_wanted = Signal(int)
    parameters_wanted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(0, len(COLUMNS))
        self.document = document
        self._shown: list[tuple[Segment, float]] = []
        self._look: object = None
        self.setAccessibleName("Segments")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)  # the arrows move between cells, and Tab must be able to leave
        self.setWordWrap(False)
        self.setItemDelegate(_Typing(self))
        self.setSelectionMode(QTableWidget.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        width = self.fontMetrics().horizontalAdvance
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setStretchLastSection(True)
        across.setHighlightSections(False)
        across.setMinimumSectionSize(30)
        for number, sample in enumerate(["modified-trapezoid ▾ ", *["888.888"] * 3, "Lift, mm ", "Lock", ""]):
            self.setColumnWidth(number, width(sample) + 18)
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        down.setDefaultSectionSize(self.fontMetrics().height() + 9)
        down.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        down.setMinimumWidth(28)

        self.currentCellChanged.connect(self._current_changed)
        self.cellClicked.connect(self._clicked)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._follow_selection)
        self.refresh()
        self.setCurrentCell(0, LAW)

    def chosen_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()}) or [self.document.selection]

    def change(self, text: str, make: Callable[[Segments], Segments], select: int | None = None) -> bool:
        """Make an edit, or say why it cannot be made."""
        try:
            segments = make(self.document.design.segments)
            self.document.last_typed = self.document.selection if select is None else select
            self.document.edit_segments(segments, text)
        except DesignError as error:
            self.refused.emit(sentence(error))
            return False
        self.refused.emit("")
        if select is not None:
            self.document.select(select)
        return True

    def type_into(self, row: int, column: int, text: str) -> None:
        self.document.select(row)
        name = COLUMNS[column]
        self.change(f"change {name}", lambda segments: with_cell(self.document.design, segments, row, name, text))

    def copy(self) -> None:
        cells, rows = (
            segment_cells(self.document.design.segments, QLocale().decimalPoint()),
            self.chosen_rows(),
        )
        columns = sorted({index.column() for index in self.selectedIndexes()})
        if columns in ([], [LAW]):  # a segment picked by its law, or on a plot, is copied whole
            columns = list(range(len(COLUMNS)))
        QGuiApplication.clipboard().setText("".join("\t".join(cells[r][c] for c in columns) + "\n" for r in rows))

    def paste(self) -> None:
        text, row = QGuiApplication.clipboard().text(), self.chosen_rows()[0]
        column = min((index.column() for index in self.selectedIndexes()), default=LAW)
        if column == LAW and looks_like_readings(text):
            self.readings_pasted.emit()
            return
        self.change("paste", lambda _: pasted(self.document.design, text, row, column), row)

    def refresh(self) -> None:
        design = self.document.design
        if (look := (design.unit(LIFT), theme.is_dark())) != self._look:
            self._look, self._shown = look, []
            self._set_headings()
        rows = list(zip(design.segments, joint_angles(design.segments), strict=False))
        if len(rows) != self.rowCount():
            self.blockSignals(True)
            self.setRowCount(len(rows))
            self.blockSignals(False)
            self._follow_selection()
        for number, entry in enumerate(rows):
            if number >= len(self._shown) or self._shown[number] != entry:
                self._fill(number, *entry)
        self._shown = rows

    def _set_headings(self) -> None:
        titles = [
            "Law",
            "Start, °",
            "Span, °",
            "End, °",
            f"Lift, {self.document.design.unit(LIFT)}",
            "Lock",
            "Parameters",
        ]
        tips = {
            LAW: "Click a law to choose another",
            END: "Typing an end or a start moves the boundary, and the neighbour makes room",
            LIFT_COLUMN: "Positive rises, negative returns",
            LOCK: "Match joints leaves a locked span as it is",
            PARAMETERS: "Click to edit the law's own parameters",
        }
        for number, title in enumerate(titles):
            heading = QTableWidgetItem(title)
            heading.setTextAlignment(_alignment(number))
            heading.setToolTip(tips.get(number, ""))
            self.setHorizontalHeaderItem(number, heading)
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Highlight, theme.colour("accent", 0.3))
        palette.setColor(QPalette.ColorRole.HighlightedText, theme.colour("text"))
        self.setPalette(palette)

    def _fill(self, row: int, segment: Segment, start: float) -> None:
        numbers = [
            significant(round(value, 9), 6) for value in (start, segment.span, start + segment.span, segment.lift)
        ]
        for column, text in enumerate([f"{segment.law} ▾", *numbers, "", parameters_text(segment)]):
            item = self.item(row, column)
            if item is None:
                item = QTableWidgetItem()
                item.setTextAlignment(_alignment(column))
                flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
                item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if START <= column <= LIFT_COLUMN else flags)
                self.setItem(row, column, item)
            item.setText(text)
            if column == LOCK:
                item.setCheckState(Qt.CheckState.Checked if segment.locked else Qt.CheckState.Unchecked)
            elif column in (START, PARAMETERS):
                item.setForeground(theme.colour("muted"))

    def _current_changed(self, row: int) -> None:
        if row >= 0:
            self.document.select(row)

    def _follow_selection(self) -> None:
        if self.currentRow() != self.document.selection < self.rowCount():
            flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
            self.setCurrentCell(self.document.selection, max(self.currentColumn(), LAW), flag)
        self.viewport().update()

    def _clicked(self, row: int, column: int) -> None:
        if not QGuiApplication.keyboardModifiers() and len(self.selectedIndexes()) == 1:
            if column == LOCK:
                self.type_into(row, LOCK, "" if self.document.design.segments[row].locked else "yes")
            else:
                self._open(row, column)

    def _open(self, row: int, column: int) -> None:
        if column == LAW:
            self.law_wanted.emit(row)
        elif column == PARAMETERS:
            self.parameters_wanted.emit(row)

    def paintEvent(self, event: QPaintEvent) -> None:
        row = self.document.selection
        with QPainter(self.viewport()) as painter:
            painter.fillRect(
                0, self.rowViewportPosition(row), self.width(), self.rowHeight(row), theme.colour("chosen")
            )
        super().paintEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2)
            and self.state() != self.State.EditingState
        ):
            if START <= self.currentColumn() <= LIFT_COLUMN:
                self.edit(self.currentIndex())
            else:
                self._clicked(self.currentRow(), self.currentColumn())
        elif event.key() == Qt.Key.Key_Space and self.currentColumn() == LOCK:
            self._clicked(self.currentRow(), self.currentColumn())
        elif event.key() == Qt.Key.Key_Space:
            event.ignore()
        else:
            super().keyPressEvent(event)


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if START <= column <= LIFT_COLUMN else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


class _Typing(QStyledItemDelegate):
    """Sends what is typed to the document. An unedited cell keeps the digits that it does not show."""

    def __init__(self, table: SegmentTable) -> None:
        super().__init__(table)
        self.table = table

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        assert isinstance(editor, QLineEdit)
        if editor.isModified():
            editor.setModified(False)
            self.table.type_into(index.row(), index.column(), editor.text())
