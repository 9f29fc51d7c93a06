"""A list whose entries are values that its subclass paints. It is cheap enough to refresh in every frame of a drag."""

from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem


class PaintedList(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.lines: list[Any] = []
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMouseTracking(True)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Delegate(self))
        self.itemClicked.connect(lambda item: self.act_on(self.lines[self.row(item)]))
        self.itemEntered.connect(self._entered)
        self.currentItemChanged.connect(self._entered)
        self.viewportEntered.connect(lambda: self.point_at(None))

    def describe(self, line: Any, width: int) -> tuple[str, int]:
        """What a screen reader says of it, and its height."""
        raise NotImplementedError

    def paint_line(self, painter: QPainter, line: Any, option: QStyleOptionViewItem) -> None:
        raise NotImplementedError

    def act_on(self, line: Any) -> None:
        """For a click, or Enter."""
        raise NotImplementedError

    def point_at(self, line: Any) -> None:
        """The pointer or the keyboard has come to this entry, or with None has left them all."""
        raise NotImplementedError

    def show_lines(self, lines: list[Any]) -> None:
        if self.count() != len(lines):
            self.blockSignals(True)
            while self.count() > len(lines):
                self.takeItem(self.count() - 1)
            self.addItems([""] * (len(lines) - self.count()))
            self.blockSignals(False)
        old, self.lines = self.lines, lines
        for number, line in enumerate(lines):
            if number >= len(old) or (old[number] is not line and old[number] != line):
                self._renew(number)

    def _renew(self, number: int) -> None:
        item, (text, height) = self.item(number), self.describe(self.lines[number], self.viewport().width())
        # Told of a change, the list would lay every row out again. Repainting this one is enough.
        self.model().blockSignals(True)
        item.setText(text)
        self.model().blockSignals(False)
        self.viewport().update(self.visualItemRect(item))
        if item.sizeHint().height() != height:
            item.setSizeHint(QSize(100, height))

    def _entered(self, item: QListWidgetItem | None) -> None:
        self.point_at(self.lines[self.row(item)] if item and self.row(item) < len(self.lines) else None)

    def leaveEvent(self, event: QEvent) -> None:
        self.point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentItem():
            self.act_on(self.lines[self.currentRow()])
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for number in range(len(self.lines)):
            self._renew(number)


class _Delegate(QStyledItemDelegate):
    def __init__(self, owner: PaintedList) -> None:
        super().__init__(owner)
        self.owner = owner

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        painter.save()
        self.owner.paint_line(painter, self.owner.lines[index.row()], option)
        painter.restore()
