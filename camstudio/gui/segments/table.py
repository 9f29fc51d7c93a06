"""The table of segments."""

from collections.abc import Callable

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QLocale,
    QObject,
    QPoint,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Segment
from camstudio.design.units import TIME
from camstudio.exchange.segment_cells import COLUMNS, WHOLE_ROW, segment_cells, segment_numbers, with_cell
from camstudio.gui.document import Document
from camstudio.gui.segments.cells import (
    END,
    LAW,
    LIFT_COLUMN,
    LOCK,
    MARK_TIP,
    PARAMETERS,
    POSITION,
    SPAN,
    START,
    Row,
    Typing,
    row_of,
)
from camstudio.gui.segments.consequences import consequences, in_cam_degrees
from camstudio.gui.segments.painted_table import PARAMETERS_TITLE, PaintedTable
from camstudio.gui.segments.span_units import SpanUnits
from camstudio.gui.segments.valve_timing import with_timing_kept
from camstudio.gui.widgets.controls import sentence, tooltip
from camstudio.motion.remainder import remainder_of
from camstudio.motion.timetable import Timetable


class SegmentTable(PaintedTable):
    """Its items hold the texts that are painted, for the editor and for screen readers."""

    refused = Signal(str)  # empty once an edit succeeds
    readings_pasted = Signal()
    law_wanted = Signal(int)
    parameters_wanted = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.units = SpanUnits(self, document)
        self._shown: list[tuple[Segment, tuple[float, ...], bool]] = []
        self._items: list[list[QTableWidgetItem]] = []
        self._was_refused = False  # what was last typed in a cell
        self._look: object = None
        self.setAccessibleName("Segments")
        self.setTabKeyNavigation(False)  # the arrows move between cells, and Tab must be able to leave
        self.setItemDelegate(Typing(self, self.type_into))
        self.setSelectionMode(QTableWidget.SelectionMode.ContiguousSelection)
        self.horizontalHeader().viewport().installEventFilter(self)
        self.currentCellChanged.connect(self._current_changed)
        self.cellClicked.connect(self._clicked)
        self.units.changed.connect(self.refresh)
        self.units.refused.connect(self.refused)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._follow_selection)
        self.refresh()
        self.setCurrentCell(0, LAW)

    def chosen_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()}) or [self.document.selection]

    def change(self, text: str, make: Callable[[Timetable], Timetable], select: int | None = None) -> bool:
        """Make an edit, or say why it cannot be made."""
        try:
            self.document.enter(make(self.document.timetable), text)
        except DesignError as error:
            self.refused.emit(in_cam_degrees(sentence(error), self.document.design))
            return False
        self.refused.emit("")
        if select is not None:
            self.document.select(select)
        return True

    def type_into(self, row: int, column: int, text: str) -> None:
        self.document.select(row)
        name, before, shown = COLUMNS[column], self.document.timetable, self.units.shown

        def typed(table: Timetable) -> Timetable:
            return with_timing_kept(with_cell(table, row, name, text, shown), name, shown)

        self._was_refused = not self.change(f"change {name}", typed)
        if not self._was_refused:
            self.document.said.emit(consequences(before, self.document.timetable, row, name, self.document.timing))

    def copy(self) -> None:
        cells = segment_cells(self.document.design, QLocale().decimalPoint(), self.units.shown)
        columns = sorted({index.column() for index in self.selectedIndexes()})
        # A segment picked by its law, or on a plot, is copied whole.
        whole = columns in ([], [LAW]) or len(columns) == len(COLUMNS)
        names = WHOLE_ROW if whole else [COLUMNS[column] for column in columns]
        lines = ("\t".join(cells[row][name] for name in names) + "\n" for row in self.chosen_rows())
        QGuiApplication.clipboard().setText("".join(lines))

    def paste(self) -> None:
        from camstudio.exchange.clipboard import looks_like_readings, pasted

        text, row = QGuiApplication.clipboard().text(), self.chosen_rows()[0]
        column = min((index.column() for index in self.selectedIndexes()), default=LAW)
        if column == LAW and looks_like_readings(text):
            self.readings_pasted.emit()
            return
        self.change("paste", lambda table: pasted(table, text, row, column, self.units.shown), row)

    def refresh(self) -> None:
        document = self.document
        design, shown, remainder = (
            document.design,
            self.units.shown,
            remainder_of(document.design.segments, document.cycle),
        )
        if not document.dragging and (look := (design.unit(LIFT), self.units.unit)) != self._look:
            self._look = look
            self._set_headings()
        entries = [
            (design.segments[row], _to_microseconds(numbers) if shown is TIME else numbers, row == remainder)
            for row, numbers in enumerate(segment_numbers(design, shown))
        ]
        old_entries, old_rows = self._shown, self._rows
        self._shown = entries
        self._rows = [
            old_rows[number] if number < len(old_rows) and entry == old_entries[number] else row_of(*entry)
            for number, entry in enumerate(entries)
        ]
        if len(entries) != len(old_entries):
            self.blockSignals(True)
            del self._items[len(entries) :]
            self.setRowCount(len(entries))
            self._items += [self._new_items(number) for number in range(len(self._items), len(entries))]
            self.blockSignals(False)
            self._note_selection()
            self._follow_selection()
        # Told of each change in a drag, Qt would work out what to repaint, and take longer.
        model, viewport = self.model(), self.viewport()
        model.blockSignals(document.dragging)
        for number, row in enumerate(self._rows):
            if number >= len(old_rows) or row[1:] != old_rows[number][1:]:
                self._fill(number, row)
                viewport.update()
            elif changed := [at for at, text in enumerate(row.texts) if text != old_rows[number].texts[at]]:
                for column in changed:
                    self._items[number][column].setText(row.texts[column])
                left, right = self._columns[changed[0]][0], sum(self._columns[changed[-1]])
                viewport.update(left, self.rowViewportPosition(number), right - left, self._row_height)
        model.blockSignals(False)
        if not document.dragging:
            self._measure_columns()

    def _set_headings(self) -> None:
        unit, lift = self.units.unit, self.document.design.unit(LIFT)
        timing = f"Start, {unit}", f"Span, {unit} ▾", f"End, {unit}"
        titles = ["Law", *timing, f"Lift, {lift}", f"To, {lift}", "Lock", PARAMETERS_TITLE]
        tips = {
            LAW: "Click a law to choose another",
            START: "Typing the first start shifts the whole cycle. Any other moves the boundary",
            SPAN: "Click to show degrees, seconds or milliseconds. A unit that you type, as in 0.12 s, always works",
            END: "Typing an end moves the boundary, and the next segment makes room, unless you typed its span",
            LIFT_COLUMN: "Positive rises, negative returns. The return follows the rise",
            POSITION: "The position at which the segment ends, measured from the lowest. Typing it sets the lift",
            LOCK: "Closing the cycle and matching the joints leave a locked segment as it is",
            PARAMETERS: "Click to edit the law's own parameters",
        }
        for number, title in enumerate(titles):
            heading = QTableWidgetItem(title)
            heading.setTextAlignment(_alignment(number))
            heading.setToolTip(tips.get(number, ""))
            self.setHorizontalHeaderItem(number, heading)

    def _new_items(self, number: int) -> list[QTableWidgetItem]:
        items, flags = [QTableWidgetItem() for _ in COLUMNS], Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        for column, item in enumerate(items):
            item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if START <= column <= POSITION else flags)
            self.setItem(number, column, item)
        return items

    def _fill(self, number: int, row: Row) -> None:
        items = self._items[number]
        for item, text in zip(items, row.texts, strict=True):
            item.setText(text)
        items[LOCK].setCheckState(Qt.CheckState.Checked if row.locked else Qt.CheckState.Unchecked)
        items[SPAN].setToolTip(tooltip(MARK_TIP) if row.is_remainder else "")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A press on the heading Span opens its menu, and leaves the selection alone. Its edges still resize it."""
        across = self.horizontalHeader()
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonPress:
            left = across.sectionViewportPosition(SPAN)
            if watched is across.viewport() and left + 4 < event.position().x() < left + self.columnWidth(SPAN) - 4:
                self.units.menu.popup(across.mapToGlobal(QPoint(left, across.height())))
                return True
        return super().eventFilter(watched, event)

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

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter goes down a row, as in a spreadsheet, so that the next figure does not overwrite this one."""
        super().closeEditor(editor, hint)
        refused, self._was_refused = self._was_refused, False
        entered = hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and not refused
        if entered and self.currentRow() + 1 < self.rowCount():
            self.setCurrentCell(self.currentRow() + 1, self.currentColumn())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2)
            and self.state() != self.State.EditingState
        ):
            if START <= self.currentColumn() <= POSITION:
                self.edit(self.currentIndex())
            else:
                self._clicked(self.currentRow(), self.currentColumn())
        elif event.key() == Qt.Key.Key_Space and self.currentColumn() == LOCK:
            self._clicked(self.currentRow(), self.currentColumn())
        elif event.key() == Qt.Key.Key_Space:
            event.ignore()
        else:
            super().keyPressEvent(event)


def _to_microseconds(numbers: tuple[float, ...]) -> tuple[float, ...]:
    """A row's start, span and end, in seconds. Six digits after the zeros would not fit a small window."""
    return *(round(time, 6) or time for time in numbers[:3]), *numbers[3:]


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if START <= column <= POSITION else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
