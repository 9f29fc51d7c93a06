"""The checks, failures first. A broken or chosen check shows its sentence."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QRect, Qt, QTimer, Signal
from PySide6.QtGui import QFontMetrics, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyle, QStyleOptionViewItem

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import SEVERITY, Check
from camstudio.design.wording import uncapitalised
from camstudio.gui.checks.summary import INDENT, WRAPPED, Heading, left_out, summary_of, what_is_needed
from camstudio.gui.document import Document
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.icons import icon
from camstudio.gui.widgets.painted_list import PaintedList
from camstudio.motion.carried_loads import with_loads_carried
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, line_height, text_width, write

if TYPE_CHECKING:
    from camstudio.synthesis.remedies import Remedy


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
    remedy: "Remedy | None" = None


Listing = tuple[tuple[bool, bool, int], Line]  # with its rank in the list

CHECKING = "checking…"
_POINTED_AT = QStyle.StateFlag.State_MouseOver | QStyle.StateFlag.State_HasFocus


def _awaiting(rank: tuple[bool, bool, int], line: Line) -> Listing:
    """A pending check keeps its place and its height, so that the list stays still. Its last words are faded."""
    if line.figure == CHECKING:
        return rank, line
    return rank, replace(line, icon="unchecked", colour="skipped", figure=CHECKING, stale=bool(line.text))


def figure_of(check: Check) -> str:
    """Its value, its limit, and the aim that keeps its margin from that limit."""
    figure = _value_and_limit(check)
    if check.aim is None or check.value is None or not math.isfinite(check.value + check.aim):
        return figure
    return f"{figure}, aim {check.show(check.aim)}" if figure and check.aim not in (0, check.limit) else figure


def _value_and_limit(check: Check) -> str:
    if check.pending:
        return CHECKING
    if check.value is None or not math.isfinite(check.value):
        return "not checked" if check.status == "skipped" else ""
    if check.status == "pass" and check.id in ("undercut", "contact-loss"):
        return "none" if check.id == "undercut" else f"{check.show(check.value)} to spare"
    if check.value == check.limit == 0 and check.status == "pass":
        return ""
    return check.show(check.value) + (f" / {check.show(check.limit)}" if check.limit else "")


def _fitting(figure: str, room: float) -> str:
    """In a narrow panel the aim goes, and then the limit, before the title does."""
    forms = figure, figure.partition(", aim")[0], figure.partition(" / ")[0]
    return next((each for each in forms if text_width(each, theme.font()) <= room), forms[-1])


def why_area(line: Line, area: QRect) -> QRect:
    """The link stands under the icon's column, beside the check's sentence. It is empty where there is none."""
    if line.remedy or not line.text:
        return QRect()
    height = line_height(theme.font())
    return QRect(area.left() + 1, area.top() + height + 6, INDENT - 2, height)


class ChecksPanel(PaintedList):
    visited = Signal(str)  # a check's id
    questioned = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__("Checks")
        self.document = document
        self.lines: list[Line] = []
        self._opened = ""
        self._listed: dict[str, Listing] = {}
        self.heading = Heading(self)
        self._previewing = False
        self.remedies: dict[str, list[Remedy]] = {}
        self._remedied: Analysis | None = None
        self.job = Job(self)
        self.job.done.connect(self._offer)
        self.job.failed.connect(lambda _: self._offer({}))
        self._pause = QTimer(self, singleShot=True, interval=400)
        self._pause.timeout.connect(self._seek_remedies)
        document.changed.connect(self._changed)
        document.judged.connect(self._judged)
        self._changed()

    def _changed(self) -> None:
        """A remedy is for one design only, so any change withdraws them all until editing pauses."""
        document = self.document
        if self._remedied is not document.analysis or document.problem:
            self.job.cancel()
            self._pause.stop()
            self.remedies, self._remedied = {}, None
            if any(check.unacceptable for check in document.analysis.checks) and not document.problem:
                self._pause.start()
        self.refresh()

    def _judged(self) -> None:
        self._remedied = None
        self._changed()

    def _seek_remedies(self) -> None:
        from camstudio.synthesis.remedies import remedies

        analysis = self.document.analysis
        if self.document.dragging or analysis.pending:
            self._pause.start()
        else:
            own = self.document.own_rollers(quietly=True)
            self.job.start(lambda progress: remedies(analysis, progress, own))

    def _offer(self, found: "dict[str, list[Remedy]]") -> None:
        self.remedies, self._remedied = found, self.document.analysis
        self.refresh()

    def point_at(self, line: Line | None) -> None:
        remedy = line.remedy if line else None
        if remedy or self._previewing:
            self.document.show_preview(remedy.design if remedy else None)
        self._previewing = remedy is not None
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if remedy else Qt.CursorShape.ArrowCursor)

    @property
    def current(self) -> str:
        """The id of the chosen check, or else of the worst."""
        return self.lines[max(self.currentRow(), 0)].check_id

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        item = self.itemAt(at)
        if item and why_area(line := self.lines[self.row(item)], self.visualItemRect(item)).contains(at):
            self.questioned.emit(line.check_id)
        else:
            super().mouseReleaseEvent(event)

    def refresh(self) -> None:
        analysis, stale = self.document.analysis, self.document.problem is not None
        unchecked, earlier = {each.id for each in left_out(analysis)}, self._listed
        self._show_heading()
        self._listed = {}
        sketch = analysis.trace.is_sketch
        for check in analysis.checks:
            if check.pending and check.id in earlier:
                self._listed[check.id] = _awaiting(*earlier[check.id])
            elif not (check.pending and sketch):  # most of a sketch's will turn out to say nothing
                self._listed[check.id] = self._listing(check, check.id in unchecked, stale)
        lines = [line for _, line in sorted(self._listed.values(), key=lambda each: each[0])]
        self.show_lines([each for line in lines for each in (line, *self._remedy_lines(line.check_id))])

    def _listing(self, check: Check, unchecked: bool, stale: bool) -> Listing:
        open_question = check.pending or unchecked
        return (not check.broken, not unchecked, SEVERITY["pass" if check.pending else check.status]), Line(
            check.id,
            "unchecked" if open_question else check.status,
            "skipped" if check.pending else "warn" if unchecked else check.status,
            check.title,
            figure_of(check),
            check.message if check.broken or unchecked or check.id == self._opened else "",
            stale,
        )

    def _show_heading(self) -> None:
        """A sketch knows only some of what is missing, so the heading stays as it was."""
        if not self.document.analysis.trace.is_sketch:
            self.heading.say(summary_of(self.document).missing, what_is_needed(self.document.analysis))
            self._place_heading()

    def _place_heading(self) -> None:
        height = self.heading.heightForWidth(self.viewport().width())
        if height != self.viewportMargins().top():
            self.setViewportMargins(0, height, 0, 0)
        self.heading.setGeometry(0, 0, self.viewport().width(), height)

    def _remedy_lines(self, check: str) -> list[Line]:
        return [
            Line(check, "fix", "warn" if any(each.harm) else "accent", "", "", str(each), False, each)
            for each in self.remedies.get(check, [])
        ]

    def describe(self, line: Line, width: int) -> tuple[str, int]:
        spoken = f"Apply: {line.text}" if line.remedy else f"{line.title}: {line.icon}. {line.figure}. {line.text}"
        below = 0
        if line.text:
            room = QRect(0, 0, width - INDENT - 8 - (18 if line.remedy else 0), 2000)
            below = QFontMetrics(theme.font()).boundingRect(room, WRAPPED, line.text).height() + 3
        return spoken, below + (3 if line.remedy else line_height(theme.font()) + 8)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._place_heading()

    def act_on(self, line: Line) -> None:
        document = self.document
        if remedy := line.remedy:
            design = with_loads_carried(document.design, remedy.design)
            document.edit(design, uncapitalised(remedy.text), by_hand=False)
            document.said.emit(f"Applied: {remedy.text}.")
            return
        check = document.analysis.check(line.check_id)
        self._opened = check.id
        self.refresh()
        if check.angle is not None:
            document.playing = False
            document.move_cursor(check.angle)
            if not document.problem:
                document.select(document.analysis.mechanism.program.segment_at(check.angle))
        self.visited.emit(check.id)

    def paint_line(self, painter: QPainter, line: Line, option: QStyleOptionViewItem) -> None:
        area = option.rect
        broken = line.icon in ("fail", "warn")
        painter.setOpacity(0.4 if line.stale else 1)
        if broken:
            painter.fillRect(area.adjusted(0, 0, 0, -1), theme.colour(line.colour, 0.07))
        if option.state & _POINTED_AT:
            painter.fillRect(area, theme.colour("accent", 0.08))
        if line.remedy:
            icon(line.icon, line.colour).paint(painter, QRect(area.left() + INDENT - 2, area.top() + 2, 16, 16))
            painter.setPen(theme.colour(line.colour))
            painter.drawText(area.adjusted(INDENT + 18, 3, -8, 0), WRAPPED, line.text)
            return
        top = QRect(area.left() + INDENT, area.top(), area.width() - INDENT - 8, line_height(theme.font()) + 8)
        icon(line.icon, line.colour).paint(painter, QRect(area.left() + 8, top.center().y() - 7, 16, 16))
        middle, font = top.center().y() + 1, theme.font(bold=broken)
        figure = _fitting(line.figure, top.width() - min(text_width(line.title, font), 0.45 * top.width()) - 6)
        taken = write(painter, top.right(), middle, figure, theme.font(), line.colour if broken else "muted", 1)
        if line.text:
            link = why_area(line, area).center()
            write(painter, link.x() + 1, link.y() + 1, "Why?", theme.font(0.8), "accent", 0.5)
            painter.setFont(theme.font())
            painter.setPen(theme.colour("text"))
            painter.drawText(QRect(top.left(), top.bottom() - 1, top.width(), area.height()), WRAPPED, line.text)
        title = elided(line.title, font, top.width() - taken - 6)
        write(painter, top.left(), middle, title, font, "muted" if line.colour == "skipped" else "text")
