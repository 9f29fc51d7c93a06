"""Small parts that several panels share."""

import html
import re
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from camstudio.design.errors import DesignError
from camstudio.design.fields import field_at
from camstudio.design.model import Design
from camstudio.design.wording import capitalised
from camstudio.gui.widgets.commands_in_fields import finish_typing
from camstudio.gui.widgets.icons import with_icon
from camstudio.gui.widgets.typing_ahead import pass_on_late_keys
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, line_height, text_width, write

Shortcut = str | QKeySequence.StandardKey | None

DELETING = Qt.Key.Key_Delete, Qt.Key.Key_Backspace  # a Mac's delete key sends Backspace


def action(
    owner: QWidget,
    text: str,
    run: Callable[[], object],
    shortcut: Shortcut = None,
    icon: str = "",
    tip: str = "",
) -> QAction:
    def trigger() -> None:
        finish_typing()
        run()

    made = QAction(text, owner)
    made.triggered.connect(trigger)
    if isinstance(shortcut, str):
        made.setShortcuts([QKeySequence(keys) for keys in shortcut.split("|")])
    elif shortcut is not None:
        made.setShortcuts(shortcut)
    keys = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({keys})" if keys else ""))
    return with_icon(made, icon) if icon else made


def button(for_action: QAction, labelled: bool = False) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(for_action)
    made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    made.setAccessibleName(for_action.iconText())
    if labelled:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """Plain text only, so that nothing a user typed is taken for markup."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setObjectName(style)
    return made


def tooltip(text: str) -> str:
    """Escaped, and marked as rich text so that Qt wraps it."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """None is a stretch."""
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def _filled(layout: QBoxLayout, items: tuple[QWidget | QLayout | None, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


class Choice(QComboBox):
    """A list that the wheel does not change in passing, while a form is being scrolled."""

    opening = Signal()

    def __init__(self, name: str, options: dict[object, str] | None = None) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for value, text in (options or {}).items():
            self.addItem(text, value)

    def showPopup(self) -> None:
        self.opening.emit()
        super().showPopup()
        pass_on_late_keys(self.view().window())

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Readout(QWidget):
    """A line in whatever room is spare. Unlike a label's, a change of its text lays nothing out again."""

    def __init__(self, colour: str = "muted", centred: bool = True) -> None:
        super().__init__()
        self._text, self._colour, self._align = "", colour, 0.5 if centred else 0.0
        self.setMinimumHeight(self.fontMetrics().height() + 4)

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.width() - 16
        text, x = elided(self._text, theme.font(), room), 8 + self._align * room
        with QPainter(self) as painter:
            write(painter, x, self.height() / 2, text, theme.font(), self._colour, self._align)


def sentence(error: Exception) -> str:
    """An error in the window's words: the field's title in the place of its key."""
    if not isinstance(error, DesignError):
        return str(error)
    path, words = error.field, []
    if path[:1] == ("segment",):
        words = [f"segment {path[1] + 1}"] if path[1:] and isinstance(path[1], int) else []
    words += [f"row {part + 1}" for part in path[2:] if isinstance(part, int)]
    if path and (path[0] != "segment" or words):
        try:
            words.append(field_at(Design, path).title.lower())
        except KeyError:
            words.append(str(path[-1]).replace("_", " "))
    reason = error.reason.replace("pivot_distance", "pivot distance").replace("face_offset", "face offset")
    text = f"{', '.join(words)}: {reason}" if words else reason
    return capitalised(text)


def without_options(text: str) -> str:
    """The command line's hints mean nothing here."""
    return re.sub(r" ?\(--[^)]*\)", "", text)


def draw_tag(painter: QPainter, near: QPointF, text: str, within: QRectF) -> None:
    """The readout that follows a drag, kept inside a rectangle."""
    font, lines = theme.font(), text.split("\n")
    pitch = line_height(font)
    box = QRectF(0, 0, round(max(text_width(line, font) for line in lines)) + 14, pitch * len(lines) + 8)
    box.moveTopLeft(near + QPointF(14, 14))
    if box.right() > within.right():
        box.moveRight(min(near.x(), within.right()) - 14)
    box.moveLeft(max(box.left(), within.left() + 2))
    box.moveTop(max(within.top() + 2, min(box.top(), within.bottom() - box.height() - 2)))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.colour("text", 0.9))
    painter.drawRoundedRect(box, 4, 4)
    for number, line in enumerate(lines):
        write(painter, box.left() + 7, box.top() + 4 + (number + 0.5) * pitch, line, font, "paper")
