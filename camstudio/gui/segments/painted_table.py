"""The look of the table of segments: its columns, and painting that is cheap enough for every frame of a drag."""

from PySide6.QtCore import (
    QPoint,
    QRect,
    Qt,
)
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QTableWidget,
)

from camstudio.design.units import MILLISECONDS, TIME
from camstudio.exchange.segment_cells import COLUMNS
from camstudio.gui.document import Document
from camstudio.gui.segments.cells import (
    END,
    LAW,
    LOCK,
    MARK,
    PADDING,
    PARAMETERS,
    SPAN,
    START,
    CellPainter,
    Row,
    mark_room,
)
from camstudio.pictures import theme

PARAMETERS_TITLE = "Parameters"
_NARROWEST = 30  # pixels
_USUAL = {TIME: "0.888888", MILLISECONDS: "88.8888"}


class PaintedTable(QTableWidget):
    """It paints `_rows`, which its subclass keeps."""

    def __init__(self, document: Document) -> None:
        super().__init__(0, len(COLUMNS))
        self.document = document
        self._rows: list[Row] = []
        self._painter: tuple[object, CellPainter] | None = None  # and the look that it was made for
        self._columns: list[tuple[int, int]] = []  # the left edge and width of each, in the viewport
        self._selected: list[tuple[range, range]] = []  # rows and columns
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        width = self.fontMetrics().horizontalAdvance
        across, down = self.horizontalHeader(), self.verticalHeader()
        across.setSectionResizeMode(PARAMETERS, QHeaderView.ResizeMode.Stretch)
        across.setHighlightSections(False)
        across.setMinimumSectionSize(_NARROWEST)
        samples = ["Modified trapezoid ▾", "888.888", f"{MARK} 888.888", "888.888", "Lift, mm", "To, mm", "Lock"]
        self._roomy = [width(sample) + 2 * PADDING + 2 for sample in samples]
        self._needs = [_NARROWEST] * len(COLUMNS)
        self._fitted: list[int] = []  # the widths last given, which the designer may since have changed
        down.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._row_height = self.fontMetrics().height() + 9
        down.setDefaultSectionSize(self._row_height)
        down.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        down.setMinimumWidth(28)

        across.sectionResized.connect(self._note_columns)
        self.itemSelectionChanged.connect(self._note_selection)
        self._note_columns()

    def _measure_columns(self) -> None:
        """For the headings, and for every figure in full. Times are given room for the digits that a drag may bring."""
        text = self.fontMetrics().horizontalAdvance
        needs = [text(str(self.model().headerData(at, Qt.Orientation.Horizontal))) for at in range(len(COLUMNS))]
        needs[LAW], needs[PARAMETERS] = text("Modified sine ▾") + 2, text(PARAMETERS_TITLE)
        usual = text(_USUAL.get(self.document.timing, ""))
        for row in self._rows:
            for at in range(START, LOCK):
                figure = max(text(row.texts[at]), usual if at <= END else 0) - PADDING + 2  # padded on one side only
                needs[at] = max(needs[at], figure + (mark_room() if at == SPAN and row.is_remainder else 0))
        self._needs = [need + 2 * PADDING for need in needs]
        self._fit_columns()

    def _fit_columns(self) -> None:
        """In a narrow panel the spare room goes first, then the parameters', then the law's.

        A column that was dragged is left.
        """
        *widths, parameters = self._needs
        wishes = [max(roomy - width, 0) for roomy, width in zip(self._roomy, widths, strict=True)]
        spare = self.viewport().width() - sum(widths)
        share = min(max(spare - parameters, 0) / max(sum(wishes), 1), 1)
        widths = [width + int(share * wish) for width, wish in zip(widths, wishes, strict=True)]
        widths[LAW] -= min(max(_NARROWEST - spare, 0), widths[LAW] // 3)
        if heading := self.horizontalHeaderItem(PARAMETERS):
            heading.setText(PARAMETERS_TITLE if spare >= parameters else "…")
        for at, width in enumerate(widths):
            if not self._fitted or self.columnWidth(at) == self._fitted[at]:
                self.setColumnWidth(at, width)
        self._fitted = widths

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _note_columns(self) -> None:
        self._columns = [(self.columnViewportPosition(at), self.columnWidth(at)) for at in range(len(COLUMNS))]

    def _note_selection(self) -> None:
        self._selected = [
            (range(each.topRow(), each.bottomRow() + 1), range(each.leftColumn(), each.rightColumn() + 1))
            for each in self.selectedRanges()
        ]

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._note_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        area, height, origin = event.rect(), self._row_height, self.rowViewportPosition(0)
        x, y, across, down = area.x(), area.y(), area.width(), area.height()
        columns = [(at, left, width) for at, (left, width) in enumerate(self._columns) if x - width < left < x + across]
        look = theme.is_dark(), self.devicePixelRatioF()
        if self._painter is None or self._painter[0] != look:
            self._painter = look, CellPainter(height, look[1])
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, theme.colour("paper"))
            for number in range(
                max((y - origin) // height, 0), min((y + down - 1 - origin) // height + 1, len(self._rows))
            ):
                row, top = self._rows[number], origin + number * height
                if number == self.document.selection:
                    painter.fillRect(x, top, across, height, theme.colour("chosen"))
                    row = row.inviting()
                for column, left, width in columns:
                    if any(number in rows and column in chosen for rows, chosen in self._selected):
                        painter.fillRect(
                            left, top, width, height, theme.colour("accent", 0.3 if self.hasFocus() else 0.14)
                        )
                    self._painter[1].paint(painter, left, top, width, row, column, not number)

    def row_in_use(self) -> QRect:
        """The chosen row, in the parent's pixels."""
        row = self.document.selection
        corner = self.mapToParent(self.viewport().pos()) + QPoint(0, self.rowViewportPosition(row))
        return QRect(corner.x(), corner.y(), self.viewport().width(), self.rowHeight(row))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()
