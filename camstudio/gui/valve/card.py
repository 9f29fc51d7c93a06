"""The cam card over the plots. It is painted by hand, as labels would lay the window out again in every frame."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, QTimer
from PySide6.QtGui import QFont, QFontMetrics, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.model import Design
from camstudio.gui.document import Document
from camstudio.gui.valve.card_editor import EDITABLE, CardEditor
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import tooltip
from camstudio.gui.widgets.icons import icon
from camstudio.pictures import theme
from camstudio.pictures.cam_card import Entry, card_entries, float_answer, onsets_text
from camstudio.pictures.painting import elided, text_width, write
from camstudio.synthesis.starting_linkages import example_parts

PENDING = "Finding where float and bounce begin…"

_EDGE, _GAP, _WIDEST_GAP = 8, 5, 28  # pixels
_SAMPLES = {
    "lift": "0.8888 in",
    "duration": "888.8° crank",
    "seat_duration": "888.8° crank",
    "opens": "888.8° crank",
    "closes": "888.8° crank",
    "centreline": "888.8° BTDC",
    "area": "8888 mm·°",
    "seating": "8888 mm/s",
}
_TIPS = {
    "lift": "The valve's own, after the lash. Click to type another, and the lobe is shaped afresh.",
    "duration": "Between opening and closing. Click to type another, and the lobe is shaped afresh.",
    "seat_duration": "From taking up the lash to giving it back.",
    "opens": "At the checking lift.",
    "closes": "At the checking lift.",
    "centreline": "Midway between opening and closing. Click to type it. Add ATDC or BTDC to change its side.",
    "area": "Under the valve's lift, over crank degrees.",
    "seating": "The valve's speed as it meets its seat.",
}


class CardStrip(QWidget):
    """The figures follow a drag. The speeds of float and bounce are withdrawn by any change, until it has settled."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.entries: list[Entry] = []
        self.tiles: dict[str, QRectF] = {}
        self.onsets = ""  # in words, or empty while they are pending
        self.examples = ""  # a line under the answer, while that rests on a starting train's figures
        self.editor = CardEditor(self, document)
        self._analysis: Analysis | None = None
        self._current = EDITABLE[0]  # what Enter would edit
        self.setAccessibleName("Cam card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMouseTracking(True)
        self.job = Job(self)
        self.job.done.connect(self._found)
        self.job.failed.connect(lambda error: self._found(str(error)))
        self._pause = QTimer(self, singleShot=True, interval=150)
        self._pause.timeout.connect(self._seek_onsets)
        self._has_note_line = False  # once there, it stays until another design is opened, so that the plots do too
        document.opened.connect(self._start_afresh)
        document.changed.connect(self._changed)
        document.settled.connect(self._settled)
        document.judged.connect(self._settled)
        document.judged.connect(self.update)
        self._changed()
        self._settled()

    @property
    def answer(self) -> str:
        """The last line, as it is read."""
        return f"{float_answer(self.document.analysis).text} {self._sequel}".strip()

    @property
    def _sequel(self) -> str:
        return self.onsets or PENDING if self.document.analysis.mechanism.valve_train else ""

    def _changed(self) -> None:
        analysis, earlier = self.document.analysis, self.entries
        was_sketch = self._analysis is not None and self._analysis.trace.is_sketch
        if analysis is not self._analysis:
            self.job.cancel()
            self._pause.stop()
            self._analysis, self.onsets, self.entries = analysis, "", card_entries(analysis)
        if not (analysis.trace.is_sketch and was_sketch and len(earlier) == len(self.entries)):
            self.update()
            return
        for was, entry in zip(earlier, self.entries, strict=True):  # from frame to frame only figures change
            if was != entry:
                self.update(self._figure_area(entry))

    def _figure_area(self, entry: Entry) -> QRect:
        tile = self.tiles[entry.key].toRect()
        return tile.adjusted(0, tile.height() // 2, _GAP - 1, 1)

    def _settled(self) -> None:
        self.examples = _examples_note(self.document.analysis.design)
        self._has_note_line |= bool(self.examples)
        self._lay_out()
        waits = self.job.running or self.document.analysis.pending  # the verdict comes first
        if self.entries and self._sequel == PENDING and not waits:
            self._pause.start()
        self._describe()

    def _start_afresh(self) -> None:
        self._has_note_line = bool(self.examples)
        self._lay_out()

    def _seek_onsets(self) -> None:
        analysis = self.document.analysis
        self.job.start(lambda _: onsets_text(analysis))

    def _found(self, onsets: str) -> None:
        self.onsets = onsets
        self._describe()
        self.update()

    def _describe(self) -> None:
        """For a screen reader."""
        if self.entries:
            self.setAccessibleDescription(
                " ".join(
                    [*(f"{each.title}: {each.text}." for each in self.entries), self.answer, self.examples]
                ).strip()
            )

    def _lay_out(self) -> None:
        """Each tile has room for its longest usual figure, so that nothing moves as the figures change."""
        if not self.entries:
            return
        small, line = theme.font(0.85), QFontMetrics(theme.font()).height()
        widths = [max(text_width(each.title, small), _width(_SAMPLES[each.key])) for each in self.entries]
        room = self.width() - 2 * _EDGE
        for rows in (1, 2, 4):
            across = len(widths) // rows
            columns = [max(widths[column::across]) for column in range(across)]
            if (gap := (room - sum(columns)) / (across - 1)) >= _GAP:
                break
        for number, entry in enumerate(self.entries):
            row, column = divmod(number, across)
            left = _EDGE + sum(columns[:column]) + min(gap, _WIDEST_GAP) * column
            self.tiles[entry.key] = QRectF(round(left), 3 + row * (2 * line + 2), columns[column], 2 * line)
        self.setFixedHeight(rows * (2 * line + 2) + line * (2 if self._has_note_line else 1) + 9)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def paintEvent(self, event: QPaintEvent) -> None:
        small, area = theme.font(0.85), event.region()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("raised"))
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.colour("line"))
            if not self.entries:
                return
            painter.setOpacity(0.4 if self.document.problem else 1)
            for entry in self.entries:
                tile = self.tiles[entry.key]
                if not area.intersects(tile.toRect().adjusted(-3, 0, 3, 1)):
                    continue
                quarter, typed = tile.height() / 4, entry.key in EDITABLE
                if self.hasFocus() and entry.key == self._current:
                    painter.fillRect(tile.adjusted(-3, 0, 3, 1), theme.colour("chosen"))
                if not self._figure_area(entry).contains(area.intersected(tile.toRect()).boundingRect()):
                    write(painter, tile.left(), tile.top() + quarter, entry.title, small, "muted")
                colour = entry.status or ("accent" if typed else "text")
                _write_figure(painter, tile.left(), tile.bottom() - 4, entry.text, colour)
                if typed:
                    painter.fillRect(
                        QRectF(tile.left(), tile.bottom() - 1, _width(entry.text), 1), theme.colour("accent", 0.4)
                    )
            if event.rect().bottom() > self._figure_area(self.entries[-1]).bottom():
                self._draw_answer(painter)

    def _draw_answer(self, painter: QPainter) -> None:
        font, middle = theme.font(), self.height() - QFontMetrics(theme.font()).height() // 2 - 5
        if self._has_note_line:
            small = theme.font(0.85)
            write(painter, _EDGE + 19, middle + 1, elided(self.examples, small, self.width() - 30), small, "warn")
            middle -= QFontMetrics(font).height()
        status, text = float_answer(self.document.analysis)
        icon(status, status).paint(painter, QRect(_EDGE - 1, middle - 8, 16, 16))
        left = _EDGE + 19 + write(painter, _EDGE + 19, middle, text, theme.font(bold=True), status) + 8
        sequel = elided(self._sequel, font, self.width() - left - 2)
        write(painter, left, middle, sequel, font, "text" if self.onsets else "faint")

    def _key_at(self, x: float, y: float) -> str | None:
        return next((key for key, tile in self.tiles.items() if tile.adjusted(-3, 0, 3, 0).contains(x, y)), None)

    def edit(self, key: str) -> None:
        if not self.document.problem:
            self._current, tile = key, self.tiles[key]
            self.editor.open(
                key, QRectF(tile.left() - 4, tile.center().y() - 1, max(tile.width() + 8, 64), 21).toRect()
            )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (key := self._key_at(event.position().x(), event.position().y())) in EDITABLE:
            self.edit(key)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        typed = self._key_at(event.position().x(), event.position().y()) in EDITABLE
        self.setCursor(Qt.CursorShape.IBeamCursor if typed else Qt.CursorShape.ArrowCursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = 1 if event.key() == Qt.Key.Key_Right else -1
            self._current = EDITABLE[(EDITABLE.index(self._current) + step) % len(EDITABLE)]
            self.update()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2):
            self.edit(self._current)
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and self.entries:
            key = self._key_at(event.x(), event.y())
            QToolTip.showText(event.globalPos(), tooltip(_TIPS[key] if key else self.answer), self)
            return True
        return super().event(event)


def _examples_note(design: Design) -> str:
    parts = example_parts(design)
    if len(parts) == 1:
        return f"The {parts[0]} is only an example. Give your own under Loads."
    return "The mass and spring are only examples. Give your own under Loads." if parts else ""


def _parts(text: str) -> tuple[tuple[str, QFont], ...]:
    """A number is bold, and its unit small."""
    number, space, unit = text.partition(" ")
    if not number[-1].isdigit() and not number.endswith("°"):
        return ((text, theme.font()),)
    return (number, theme.font(bold=True)), (space + unit, theme.font(0.85))


def _width(text: str) -> float:
    return sum(text_width(*part) for part in _parts(text))


def _write_figure(painter: QPainter, left: float, baseline: float, text: str, colour: str) -> None:
    painter.setPen(theme.colour(colour))
    for words, font in _parts(text):
        painter.setFont(font)
        painter.drawText(QPointF(round(left), baseline), words)
        left += text_width(words, font)
