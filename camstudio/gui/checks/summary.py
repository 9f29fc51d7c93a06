"""The verdict on the whole design, as the status line and the heading of the checks give it."""

from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import Analysis, pending_words
from camstudio.analysis.check import Check, listed
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import tooltip
from camstudio.gui.widgets.icons import icon
from camstudio.pictures import theme

INDENT = 34
WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


class Summary(NamedTuple):
    icon: str
    colour: str
    missing: str = ""  # names the checks that no design is sound without, and that were not made
    pending: str = ""  # names those that are still being made


def left_out(analysis: Analysis) -> list[Check]:
    """The checks that matter, and that no waiting will make."""
    return [check for check in analysis.unchecked if not check.pending]


def summary_of(document: Document) -> Summary:
    """It is green only if every check passes, and none of the essential ones was skipped or is pending."""
    analysis = document.analysis
    if document.problem:
        return Summary("warn", "warn")
    if not analysis.unchecked:
        return Summary(analysis.status, analysis.status)
    lacking = [check.title.lower() for check in left_out(analysis)]
    missing = f"Not checked: {listed(lacking)}" if lacking else ""
    pending = pending_words(analysis)
    if analysis.status == "pass":
        return Summary("unchecked", "warn", missing, pending)
    return Summary(analysis.status, analysis.status, missing, pending)


def what_is_needed(analysis: Analysis) -> str:
    return " ".join(f"{check.title}: {check.message}" for check in left_out(analysis))


class Heading(QWidget):
    """Over the list of checks, while an essential one is not made. It is painted, so as to cost a drag nothing."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.text = ""
        self.hide()

    def say(self, text: str, detail: str) -> None:
        self.text = text
        self.setAccessibleName(text)
        self.setToolTip(tooltip(detail))
        self.setVisible(bool(text))
        self.update()

    def heightForWidth(self, width: int) -> int:
        room = QRect(0, 0, width - INDENT - 8, 2000)
        return (
            QFontMetrics(theme.font(bold=True)).boundingRect(room, WRAPPED, self.text).height() + 10 if self.text else 0
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("notice"))
            icon("unchecked", "warn").paint(painter, QRect(8, self.height() // 2 - 8, 16, 16))
            painter.setFont(theme.font(bold=True))
            painter.setPen(theme.colour("text"))
            painter.drawText(self.rect().adjusted(INDENT, 5, -8, 0), WRAPPED, self.text)
