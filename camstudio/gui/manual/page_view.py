"""The view of one page, which sets it anew for each width and theme and keeps the reader's place in it."""

import re
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPoint, Qt, QTimer, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from camstudio.design.resources import HOME
from camstudio.gui.manual import pages
from camstudio.gui.manual.typesetting import Typesetter
from camstudio.pictures import theme

_MARGIN = 16
_WIDEST = 860  # pixels. Longer lines are hard to follow.


@dataclass
class Place:
    """With no page, it is the list of what the `query` finds. On a page, the query's words are marked."""

    page: str
    anchor: str = ""
    query: str = ""
    position: int | None = None  # the character at the top when the reader left it, which no width changes


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # so that the width is settled
        self.document().setDocumentMargin(_MARGIN)
        self.document().setIndentWidth(24)
        self.document().setUndoRedoEnabled(False)
        font = theme.font(1.1)
        self.document().setDefaultFont(font)
        self.setFont(font)
        self.place = Place("")
        self._set_for: tuple[object, ...] = ()
        self._pause = QTimer(self, singleShot=True, interval=80)  # while the window's edge is being dragged
        self._pause.timeout.connect(self.refresh)

    def go(self, place: Place) -> None:
        self.place, position = place, place.position
        self._typeset()
        found = self._mark(place.query)
        if position is not None:
            self._scroll_to(position)
            return
        start = self.position_of(place.anchor) or 0
        self._scroll_to(start)
        first = next((each for each in found if each.position() > start), None) if place.page else None
        if first and self.cursorRect(first).bottom() > self.viewport().height():
            self._scroll_to(first.position(), self.viewport().height() // 3)

    def note_position(self) -> None:
        at_top = not self.verticalScrollBar().value()
        self.place.position = 0 if at_top else self.cursorForPosition(QPoint(_MARGIN, _MARGIN)).position()

    def position_of(self, anchor: str) -> int | None:
        block = self.document().begin()
        while anchor and block.isValid():
            if block.blockFormat().headingLevel() and anchor in block.begin().fragment().charFormat().anchorNames():
                return block.position()
            block = block.next()
        return None

    def refresh(self) -> None:
        if self._set_for and self._set_for != self._setting():
            self.go(self.place)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._refresh_soon()
        super().resizeEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_pause"):
            self._refresh_soon()

    def _refresh_soon(self) -> None:
        if not self._pause.isActive():
            self.note_position()  # before the text flows
        self._pause.start()

    def loadResource(self, kind: int, name: QUrl | str) -> QImage | None:
        """A picture, made smaller to fit. Qt's own scaling would leave its lettering ragged."""
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        page = name.toString() if isinstance(name, QUrl) else name
        image, ratio = QImage(str(HOME / page)), self.devicePixelRatioF()
        if image.isNull():
            return None
        width = image.width() if page == self.place.page else min(image.width(), self._text_width() - 2)
        image = image.scaledToWidth(int(width * ratio), Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(ratio)
        return image

    def _text_width(self) -> int:
        return min(self.viewport().width() - 2 * _MARGIN, _WIDEST)

    def _setting(self) -> tuple[object, ...]:
        return self.place.page or self.place.query, self.viewport().width(), theme.is_dark(), self.font().pointSizeF()

    def _typeset(self) -> None:
        if self._set_for == self._setting():
            return
        self._set_for = self._setting()
        page, query, setter = self.place.page, self.place.query, Typesetter(self.font(), self._text_width())
        if not page:
            html = setter.hits(query, pages.search(query))
        else:
            html = setter.picture(page) if page.endswith(".png") else setter.page(pages.sections_of(page))
        document = self.document()
        document.clear()  # and with it the pictures at their last size
        document.setDefaultStyleSheet(setter.style)
        self.setHtml(html)
        frame = document.rootFrame().frameFormat()
        spare = 0 if page.endswith(".png") else (self.viewport().width() - setter.width) // 2
        frame.setLeftMargin(max(spare, _MARGIN))
        frame.setRightMargin(max(spare, _MARGIN))
        document.rootFrame().setFrameFormat(frame)
        # Qt lays a long page out bit by bit, and would let no place near its end be reached until later.
        document.documentLayout().documentSizeChanged.emit(document.size())
        # A letter may overhang into the margin, for which Qt would add a scroll bar.
        is_cut_off = document.size().width() > self.viewport().width() + _MARGIN // 2
        policy = Qt.ScrollBarPolicy
        self.setHorizontalScrollBarPolicy(policy.ScrollBarAsNeeded if is_cut_off else policy.ScrollBarAlwaysOff)

    def _scroll_to(self, position: int, below: int = _MARGIN // 2) -> None:
        cursor, bar = QTextCursor(self.document()), self.verticalScrollBar()
        cursor.setPosition(min(position, self.document().characterCount() - 1))
        bar.setValue(bar.value() + self.cursorRect(cursor).top() - below if position else 0)

    def _mark(self, query: str) -> list[QTextCursor]:
        """Highlight its words, and return where they stand: as a phrase, if the page has that."""
        text, terms = pages.folded(self.toPlainText()), pages.terms_of(query)
        phrase = " ".join(terms)
        words = [phrase] if self.place.page and phrase in text else terms
        marks = []
        for found in re.finditer("|".join(map(re.escape, words)), text) if len(phrase) > 1 else ():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = QTextCursor(self.document())
            mark.cursor.setPosition(found.start())
            mark.cursor.setPosition(found.end(), QTextCursor.MoveMode.KeepAnchor)
            mark.format.setBackground(theme.colour("warn", 0.3))
            marks.append(mark)
        self.setExtraSelections(marks)
        return [QTextCursor(mark.cursor) for mark in marks]
