"""The entries of the list of verdicts, and how each is painted."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QRect
from PySide6.QtGui import QFontMetrics, QPainter

from camstudio.analysis.analyze import pending_words
from camstudio.analysis.check import listed, worst_first
from camstudio.analysis.machine import AxisAnalysis, InterlockAnalysis
from camstudio.design.machine import Machine
from camstudio.gui.checks.summary import INDENT, WRAPPED
from camstudio.gui.machine.wording import axis_icon, colour_of, length_margin_text, margin_text, short
from camstudio.gui.widgets.icons import icon
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, text_width, wrapped, write


@dataclass(frozen=True)
class Line:
    """With no icon it is a heading, and with no title a note or a remedy. A click acts on what it names."""

    title: str = ""
    figure: str = ""
    text: str = ""
    icon: str = ""
    colour: str = "muted"
    chosen: bool = False
    interlock: int | None = None
    axis: int | None = None
    remedy: Machine | None = None

    @property
    def spoken(self) -> str:
        """What a screen reader says."""
        parts = [self.title, self.icon if self.title else "", self.figure, self.text]
        return ("Apply: " if self.remedy else "") + ". ".join(filter(None, parts))

    @property
    def _indent(self) -> int:
        return INDENT + 18 if self.remedy else INDENT if self.icon else 10

    def title_lines(self, width: int) -> list[str]:
        """An interlock's title runs on under its margin, since its levels are what tell it from the others."""
        font = theme.font(bold=self.icon in ("fail", "warn") or not self.icon)
        room = width - self._indent - 9
        beside = room - text_width(self.figure, theme.font()) - 8
        if self.interlock is None:
            return [elided(self.title, font, beside)]
        return wrapped(self.title, font, [beside, room, room])

    def _title_height(self, width: int) -> int:
        return QFontMetrics(theme.font()).height() * len(self.title_lines(width)) + 7 if self.title else 3

    def height(self, width: int) -> int:
        metrics = QFontMetrics(theme.font())
        room = QRect(0, 0, width - self._indent - 8, 2000)
        below = metrics.boundingRect(room, WRAPPED, self.text).height() + 4 if self.text else 0
        return below + self._title_height(width) + bool(self.title)

    def paint(self, painter: QPainter, area: QRect, pointed_at: bool) -> None:
        broken = self.icon in ("fail", "warn")
        if self.title and not self.icon:
            painter.fillRect(area, theme.colour("window"))
        elif broken or self.chosen:
            painter.fillRect(area, theme.colour(self.colour, 0.07) if broken else theme.colour("chosen"))
        if pointed_at and self.icon:
            painter.fillRect(area, theme.colour("accent", 0.08))
        if self.chosen:
            painter.fillRect(area.left(), area.top(), 3, area.height(), theme.colour("accent"))
        top, pitch = self._title_height(area.width()), QFontMetrics(theme.font()).height()
        left, middle = area.left() + self._indent, area.top() + ((pitch + 7) // 2 + 1 if self.title else 10)
        if self.icon:
            icon(self.icon, self.colour).paint(painter, QRect(left - (20 if self.remedy else 26), middle - 8, 16, 16))
        if self.title:
            colour = self.colour if self.icon != "pass" else "muted"
            write(painter, area.right() - 8, middle, self.figure, theme.font(), colour, align=1)
            font = theme.font(bold=broken or not self.icon)
            for number, line in enumerate(self.title_lines(area.width())):
                write(painter, left, middle + number * pitch, line, font, "text")
        if self.text:
            painter.setFont(theme.font())
            painter.setPen(theme.colour("text" if self.title else self.colour))
            painter.drawText(area.adjusted(self._indent, top, -8, 0), WRAPPED, self.text)


def interlock_line(each: InterlockAnalysis, index: int, chosen: bool) -> Line:
    check, text = each.check, ""
    if check.broken or chosen:
        text = check.message
    if chosen and each.holds and not each.interlock.is_gap and (length := length_margin_text(each)):
        text += f" All that time it is at least {length} clear of its level."
    title = f"{index + 1}  {short(each.title, 200)}"  # numbered as on the chart
    return Line(title, margin_text(each), text, check.status, check.status, chosen, interlock=index)


def axis_line(each: AxisAnalysis, index: int, drafts: Collection[str]) -> Line:
    found = axis_icon(each, drafts)
    figure = {"fail": "fails", "warn": "warns", "unchecked": "not fully checked", "pass": "passes"}[found]
    figure = "unfinished" if each.axis.name in drafts else figure if each.analysis else f"no cam, {figure}"
    return Line(short(each.axis.name, 200), figure, " ".join(_faults(each)), found, colour_of(found), axis=index)


def _faults(each: AxisAnalysis) -> Iterator[str]:
    broken = worst_first(check for check in each.checks if check.broken)
    if each.analysis is None:  # it has no list of checks to open, so all is said here
        yield from (check.message for check in broken)
        return
    groups = {
        "Fails": [check for check in broken if check.status == "fail"],
        "Warns": [check for check in broken if check.status == "warn"],
        "Not checked": [check for check in each.analysis.unchecked if not check.pending],
    }
    for heading, checks in groups.items():
        if checks:
            yield f"{heading}: {listed([check.title.lower() for check in checks])}."
    if each.analysis.pending:
        yield pending_words(each.analysis)
