"""The checks, failures first. A broken or chosen check shows its sentence."""

from dataclasses import dataclass

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPainter, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from camstudio.analysis.check import Check, worst_first
from camstudio.gui import theme
from camstudio.gui.document import Document
from camstudio.gui.icons import icon
from camstudio.gui.painting import elided, write

_INDENT = 30
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


@dataclass(frozen=True)
class Line:
    """One entry of the list, as it is painted."""

    check_id: str
    icon: str
    colour: str
    title: str
    figure: str
    text: str
    stale: bool


def figure_of(check: Check) -> str:
    if check.value is None:
        return "not checked" if check.status == "skipped" else ""
    if check.value == check.limit == 0 and check.status == "pass":
        return ""
    return check.show(check.value) + (f" / {check.show(check.limit)}" if check.limit else "")


class ChecksPanel(QListWidget):
    visited = Signal(str)  # a check's id

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.lines: list[Line] = []
        self._opened = ""
        self.setAccessibleName("Checks")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMouseTracking(True)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Painter(self))
        self.itemClicked.connect(self._visit)
        self.itemActivated.connect(self._visit)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        stale = self.document.problem is not None
        lines = [
            Line(
                check.id,
                check.status,
                check.status,
                check.title,
                figure_of(check),
                check.message if check.broken or check.id == self._opened else "",
                stale,
            )
            for check in worst_first(self.document.analysis.checks)
        ]
        while self.count() > len(lines):
            self.takeItem(self.count() - 1)
        while self.count() < len(lines):
            self.addItem(QListWidgetItem())
        old, self.lines = self.lines, lines
        for number, line in enumerate(lines):
            if number >= len(old) or old[number] != line:
                self._describe(number)

    def _describe(self, number: int) -> None:
        """The item's own text is what a screen reader says."""
        line, item = self.lines[number], self.item(number)
        # Told of a change, the list would lay every row out again. Repainting this one is enough.
        self.model().blockSignals(True)
        item.setText(f"{line.title}: {line.icon}. {line.figure}. {line.text}")
        self.model().blockSignals(False)
        self.viewport().update(self.visualItemRect(item))
        metrics = QFontMetrics(theme.font())
        room = QRect(0, 0, self.viewport().width() - _INDENT - 8, 2000)
        below = metrics.boundingRect(room, _WRAPPED, line.text).height() + 3 if line.text else 0
        item.setSizeHint(QSize(100, metrics.height() + 8 + below))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for number in range(len(self.lines)):
            self._describe(number)

    def _visit(self, item: QListWidgetItem) -> None:
        document = self.document
        check = document.analysis.check(self.lines[self.row(item)].check_id)
        self._opened = check.id
        self.refresh()
        if check.angle is not None:
            document.playing = False
            document.move_cursor(check.angle)
            if not document.problem:
                document.select(document.analysis.mechanism.program.segment_at(check.angle))
        self.visited.emit(check.id)


class _Painter(QStyledItemDelegate):
    def __init__(self, panel: ChecksPanel) -> None:
        super().__init__(panel)
        self.panel = panel

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        line, area = self.panel.lines[index.row()], option.rect
        broken = line.colour in ("fail", "warn")
        painter.save()
        painter.setOpacity(0.4 if line.stale else 1)
        if broken:
            painter.fillRect(area.adjusted(0, 0, 0, -1), theme.colour(line.colour, 0.07))
        if option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus):
            painter.fillRect(area, theme.colour("accent", 0.08))
        top = QRect(area.left() + _INDENT, area.top(), area.width() - _INDENT - 8, option.fontMetrics.height() + 8)
        icon(line.icon, line.colour).paint(painter, QRect(area.left() + 8, top.center().y() - 7, 16, 16))
        middle, font = top.center().y() + 1, theme.font(bold=broken)
        taken = write(painter, top.right(), middle, line.figure, theme.font(), line.colour if broken else "muted", 1)
        if line.text:
            painter.setPen(theme.colour("text"))
            painter.drawText(QRect(top.left(), top.bottom() - 1, top.width(), area.height()), _WRAPPED, line.text)
        title = elided(line.title, font, top.width() - taken - 6)
        write(painter, top.left(), middle, title, font, "muted" if line.colour == "skipped" else "text")
        painter.restore()
