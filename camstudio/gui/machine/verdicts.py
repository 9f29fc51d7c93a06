"""The interlocks with their margins and remedies, and under them each axis's verdict."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from camstudio.analysis.machine import MachineAnalysis
from camstudio.design.errors import DesignError
from camstudio.design.units import ANGLE
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.pacing import follow_at_rest
from camstudio.gui.machine.verdict_lines import Line, axis_line, interlock_line
from camstudio.gui.machine.wording import machine_sentence
from camstudio.gui.widgets.background import Job, Progress
from camstudio.gui.widgets.painted_list import PaintedList

_NONE_YET = "None yet. To say what must not collide, choose Timing or Gap above the chart, and point at two lanes."


class VerdictList(PaintedList):
    """The entries keep the machine's order, so that none jumps away from the eye during a drag."""

    def __init__(self, document: MachineDocument) -> None:
        super().__init__("Interlocks and axes")
        self.document = document
        self.lines: list[Line] = []
        self.remedies: dict[int, list[Line]] = {}
        self._remedied: MachineAnalysis | None = None
        self._previewing = self._in_time = False
        self.job = Job(self)
        self.job.done.connect(self._offer)
        self.job.failed.connect(lambda _: self._offer({}))
        self._pause = QTimer(self, singleShot=True, interval=300)
        self._pause.timeout.connect(self._seek_remedies)
        follow_at_rest(document, self, self.refresh)
        document.selection_changed.connect(self._selected)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        in_time = self.document.timing is not ANGLE
        if self._remedied is not self.document.analysis or in_time != self._in_time:  # a remedy is for one machine only
            self._in_time = in_time
            self.job.cancel()
            self._pause.stop()
            self.remedies, self._remedied = {}, None
        if not self.isVisible():
            return
        if self._remedied is None:
            self._remedied = self.document.analysis
            self._pause.start()
        self.show_lines(list(self._lines()))

    def _selected(self) -> None:
        self.refresh()
        for number, line in enumerate(self.lines):
            if line.chosen and self.isVisible():
                self.scrollToItem(self.item(number))

    def _lines(self) -> Iterator[Line]:
        document = self.document
        analysis = document.analysis
        yield Line("Interlocks", "to spare" if analysis.interlocks else "")
        if not analysis.interlocks:
            yield Line(text=_NONE_YET)
        for index, each in enumerate(analysis.interlocks):
            yield interlock_line(each, index, index == document.selected_interlock)
            yield from self.remedies.get(index, [])
        yield Line("Axes", "click one to open it")
        yield from (axis_line(each, index, document.drafts) for index, each in enumerate(analysis.axes))

    def describe(self, line: Line, width: int) -> tuple[str, int]:
        return line.spoken, line.height(width)

    def paint_line(self, painter: QPainter, line: Line, option: QStyleOptionViewItem) -> None:
        pointed_at = option.state & (QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus)
        line.paint(painter, option.rect, bool(pointed_at))

    def _seek_remedies(self) -> None:
        analysis = self.document.analysis
        if self.document.dragging:
            self._pause.start()
        elif any(check.unacceptable for check in analysis.checks):
            self.job.start(partial(_remedies, analysis, self._in_time))

    def _offer(self, found: dict[int, list[Line]]) -> None:
        self.remedies = found
        self.refresh()

    def point_at(self, line: Line | None) -> None:
        line = line or Line()
        previewing, self._previewing = self._previewing, line.remedy is not None
        if line.remedy or previewing:
            self.document.show_preview(line.remedy)
        leads_on = line.remedy or line.axis is not None
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if leads_on else Qt.CursorShape.ArrowCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:  # which plays the machine
            event.ignore()
        else:
            super().keyPressEvent(event)

    def act_on(self, line: Line) -> None:
        document = self.document
        if line.remedy:
            try:
                document.edit(line.remedy, "mend the interlock")
                document.said.emit(f"Applied: {line.text}.")
            except DesignError as error:
                document.said.emit(machine_sentence(error, document.machine))
        elif line.axis is not None:
            document.open_axis(line.axis)
        elif line.interlock is not None:
            document.select_interlock(line.interlock)
            if (angle := document.analysis.checks[line.interlock].angle) is not None:
                document.playing = False
                document.move_cursor(angle)


def _remedies(analysis: MachineAnalysis, in_time: bool, progress: Progress) -> dict[int, list[Line]]:
    from camstudio.synthesis.machine import interlock_remedies

    found = {}
    for index in range(len(analysis.interlocks)):
        progress(index / len(analysis.interlocks))
        found[index] = [
            Line(text=str(each), icon="fix", colour="warn" if any(each.harm) else "accent", remedy=each.machine)
            for each in interlock_remedies(analysis, index, in_time)
        ]
    return found
