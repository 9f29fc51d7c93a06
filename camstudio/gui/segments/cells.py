"""How the table's cells are worded, drawn and typed in."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from msgspec.structs import replace
from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPixmap, QStaticText
from PySide6.QtWidgets import QLineEdit, QWidget

from camstudio.design.fields import fields_of
from camstudio.design.model import Segment
from camstudio.design.units import significant
from camstudio.design.wording import capitalised, law_title, uncapitalised
from camstudio.exchange.segment_cells import COLUMNS
from camstudio.gui.widgets.typing_ahead import PromptDelegate
from camstudio.motion.laws import END_VALUES, LAWS, settings_of
from camstudio.motion.shaped import knots_of
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, text_width, write

LAW, START, SPAN, END, LIFT_COLUMN, POSITION, LOCK, PARAMETERS = range(len(COLUMNS))

MARK = "auto"  # and not "rest", which is what a dwell does
MARK_TIP = (
    "This span takes up what the others leave of the turn. To give that to another segment, right-click it and choose "
    "Take the Remainder."
)
_MARK_HEIGHT, _MARK_GAP = 16, 5
PADDING = 6  # pixels, as in the headings


class Row(NamedTuple):
    texts: tuple[str, ...]  # by column
    locked: bool
    is_remainder: bool
    has_parameters: bool

    def inviting(self) -> "Row":
        """As the chosen row, which shows where to click for parameters that are all at their defaults."""
        blank = self.has_parameters and not self.texts[PARAMETERS]
        return self._replace(texts=(*self.texts[:PARAMETERS], "Edit…")) if blank else self


def row_of(segment: Segment, numbers: tuple[float, ...], is_remainder: bool) -> Row:
    title, parameters, has_parameters = _wording(replace(segment, span=1.0, lift=0.0))
    return Row((title, *map(_figure, numbers), "", parameters), segment.locked, is_remainder, has_parameters)


@lru_cache(maxsize=512)
def _figure(value: float) -> str:
    return significant(round(value, 9), 6)


@lru_cache(maxsize=32)
def _wording(segment: Segment) -> tuple[str, str, bool]:
    """What a drag of spans and lifts leaves as it is."""
    return law_title(segment.law), parameters_text(segment), bool(LAWS[segment.law].parameters)


def parameters_text(segment: Segment) -> str:
    """Only those that are not at their defaults."""
    law, fields = LAWS[segment.law], fields_of(Segment)
    if segment.readings:
        return f"{segment.readings.count(chr(10))} readings…"
    if law.rows:
        count = len(knots_of(segment) if law.rows == "knots" else getattr(segment, law.rows))
        return f"{count} {law.rows[:-1] if count == 1 else law.rows}…"
    given = [name for name in law.parameters if getattr(segment, name) is not None]
    if not given:
        return ""
    defaults = settings_of(Segment(segment.law, segment.span))
    said = ", ".join(
        uncapitalised(fields[name].title) + ("" if name in END_VALUES.values() else f" {significant(value, 6)}")
        for name in given
        if (value := getattr(segment, name)) != defaults.get(name)
    )
    return capitalised(said)


class CellPainter:
    """By hand, with few calls: through a delegate and the style sheet, a cell costs several times as much."""

    def __init__(self, height: int, pixel_ratio: float) -> None:
        self._height, self._font = height, theme.font()
        self._drop = (height - QFontMetrics(self._font).height()) // 2
        self._typeset = lru_cache(maxsize=512)(self._set_type)
        self._pens = {name: theme.pen(name) for name in ("text", "muted")}
        self._mark = _mark(pixel_ratio)
        self._mark_width = round(self._mark.width() / pixel_ratio)

    def paint(self, painter: QPainter, left: int, top: int, width: int, row: Row, column: int, is_first: bool) -> None:
        if column == LOCK:
            _paint_box(painter, QRectF(left + PADDING + 6.5, top + self._height // 2 - 6.5, 13, 13), row.locked)
            return
        text, indent = self._typeset(row.texts[column], column, width)
        marked = column == SPAN and row.is_remainder
        if marked:
            corner = left + indent - _MARK_GAP - self._mark_width, top + (self._height - _MARK_HEIGHT) // 2
            painter.drawPixmap(max(corner[0], left - PADDING + 2), corner[1], self._mark)
        follows = marked or column in (POSITION, PARAMETERS) or (column == START and not is_first)  # from other cells
        painter.setPen(self._pens["muted" if follows else "text"])
        painter.drawStaticText(left + indent, top + self._drop, text)

    def _set_type(self, text: str, column: int, width: int) -> tuple[QStaticText, int]:
        """And how far from the cell's left edge it starts."""
        arrow, is_figure = " ▾" if column == LAW else "", START <= column <= POSITION
        room = width - (PADDING if is_figure else 2 * PADDING + text_width(arrow, self._font))
        text = elided(text, self._font, room) + arrow
        made = QStaticText(text)
        made.setTextFormat(Qt.TextFormat.PlainText)
        return made, round(room - text_width(text, self._font)) if is_figure else PADDING


def mark_room() -> int:
    """Pixels, with the gap between it and its figure."""
    return round(text_width(MARK, theme.font(0.85))) + 8 + _MARK_GAP


def _mark(pixel_ratio: float) -> QPixmap:
    font = theme.font(0.85)
    tag = QRectF(0, 0, mark_room() - _MARK_GAP, _MARK_HEIGHT)
    made = QPixmap((tag.size() * pixel_ratio).toSize())
    made.setDevicePixelRatio(pixel_ratio)
    made.fill(Qt.GlobalColor.transparent)
    with QPainter(made) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("accent", 0.14))
        painter.drawRoundedRect(tag, 4, 4)
        write(painter, tag.center().x(), tag.center().y(), MARK, font, "accent", 0.5)
    return made


def _paint_box(painter: QPainter, box: QRectF, ticked: bool) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.pen("accent" if ticked else "faint"))
    painter.setBrush(theme.colour("accent" if ticked else "paper"))
    painter.drawRoundedRect(box, 2, 2)
    if ticked:
        painter.setPen(theme.pen("paper", 1.8 * painter.device().devicePixelRatioF()))
        painter.drawPolyline([box.topLeft() + QPointF(x, y) for x, y in ((3, 6.5), (5.5, 9.5), (10, 3.5))])


class Typing(PromptDelegate):
    """Sends on what is typed. An unedited cell keeps the digits that it does not show."""

    def __init__(self, table: QWidget, type_into: Callable[[int, int, str], None]) -> None:
        super().__init__(table)
        self.type_into = type_into

    def setModelData(
        self, editor: QWidget, model: QAbstractItemModel, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        assert isinstance(editor, QLineEdit)
        if editor.isModified():
            editor.setModified(False)
            self.type_into(index.row(), index.column(), editor.text())
