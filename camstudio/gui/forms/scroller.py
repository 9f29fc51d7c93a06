"""A scrolled column that holds still while rows come and go in it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import cast

from PySide6.QtCore import QEvent, QPoint, QRect, Qt
from PySide6.QtGui import QCursor, QResizeEvent
from PySide6.QtWidgets import QApplication, QComboBox, QFrame, QLayout, QScrollArea, QWidget


class Scroller(QScrollArea):
    """Its page may run on blank past the last row, as the view would otherwise slide back when the page shrinks."""

    def __init__(self, layout: QLayout) -> None:
        super().__init__()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the fields would change width
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._holding = False
        self._rows, self._page = layout, QWidget()
        layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self._page.setLayout(layout)
        self.setWidget(self._page)
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._follow_keys)

    @contextmanager
    def holding(self, anchor: QWidget | None = None) -> Iterator[None]:
        """Whatever changes within this, the anchor stays where it is. Without one, what the designer is at does."""
        if self._holding or not self.isVisible():
            yield
            return
        places = [(each, self.place_of(each).top()) for each in ([anchor] if anchor else self._anchors())]
        self._holding = True
        try:
            yield
        finally:
            self._holding = False
            self._lay_out()
            moved = next((self.place_of(each).top() - top for each, top in places if each.isVisible()), 0)
            self._scroll_by(moved)

    def place_of(self, widget: QWidget) -> QRect:
        return QRect(widget.mapTo(self.viewport(), QPoint()), widget.size())

    def bring_into_view(self, *widgets: QWidget) -> None:
        """Each in turn, by the least scroll, and from its top if it does not fit."""
        self._lay_out()
        for widget in widgets:
            place = self.place_of(widget)
            self._scroll_by(min(place.top(), max(place.bottom() + 1 - self.viewport().height(), 0)))

    def _follow_keys(self, before: QWidget | None, focus: QWidget | None) -> None:
        """Neither a click nor a return from another window scrolls."""
        if not (before and focus and self.isAncestorOf(focus) and before.window() is focus.window()) or self._holding:
            return
        pressed = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if not (pressed and self.viewport().rect().intersects(self.place_of(focus))):
            self.bring_into_view(focus)

    def focusNextPrevChild(self, forwards: bool) -> bool:
        """Qt's own would jump by more than is needed."""
        return QWidget.focusNextPrevChild(self, forwards)

    def _anchors(self) -> list[QWidget]:
        """The best first, as some may go. A list's popup leaves the pointer over rows that were never aimed at."""
        view, page, focus = self.viewport().rect(), self._page, self._page.focusWidget()
        in_hand = [focus] if focus and focus.hasFocus() and view.intersects(self.place_of(focus)) else []
        pointer = self.viewport().mapFromGlobal(QCursor.pos())
        heights = [pointer.y()] if view.contains(pointer) else []
        at = [page.childAt(20, y - page.y()) for y in (*heights, *range(0, view.height(), 24))]
        rows = [each for each in at if each]
        pointed = 0 if isinstance(focus, QComboBox) else len(heights)
        return [*rows[:pointed], *in_hand, *rows[pointed:]]

    def _lay_out(self) -> None:
        """Now, from the inside out. Qt would take a turn of the event loop for each level, and paint in between."""
        for layout in reversed(self._page.findChildren(QLayout)):
            layout.activate()
        self._scroll_by(0)

    def _scroll_by(self, pixels: int) -> None:
        bar, view, rows = self.verticalScrollBar(), self.viewport(), self._rows
        wanted = max(bar.value() + pixels, 0)
        height = rows.totalHeightForWidth(view.width()) if rows.hasHeightForWidth() else rows.totalSizeHint().height()
        self._page.resize(view.width(), max(height, wanted + view.height()))
        bar.setValue(wanted)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._scroll_by(0)
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._scroll_by(0)
        super().resizeEvent(event)


def held_still(widget: QWidget) -> AbstractContextManager[None]:
    """Its top stays where it is, in the scroller that it is in."""
    above = widget.parentWidget()
    while above and not isinstance(above, Scroller):
        above = above.parentWidget()
    return above.holding(widget) if isinstance(above, Scroller) else nullcontext()
