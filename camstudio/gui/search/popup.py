"""The search box, with its answers beneath."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, QPersistentModelIndex, QPoint, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QListWidget,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from camstudio.gui.search.index import Index
from camstudio.gui.search.ranking import Entry, ranked
from camstudio.gui.widgets.controls import column, label
from camstudio.gui.widgets.typing_ahead import Popup
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, write

_STEPS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_PAD = 8


class SearchPopup(Popup):
    """It keeps one size, so that no answer moves under the pointer. Esc or a click outside closes it."""

    def __init__(self, window: QWidget, index: Index) -> None:
        super().__init__(window)
        self.setObjectName("search")
        self.setStyleSheet(f"#search {{ border: 1px solid {theme.colour('faint').name()}; }}")
        self.index = index
        self.found: list[Entry] = []
        self.query = QLineEdit(placeholderText="Find a field, command, study or check", maxLength=100)
        self.query.setAccessibleName("Find")
        self.query.setTextMargins(3, 3, 3, 3)
        self.answers = QListWidget()
        self.answers.setUniformItemSizes(True)
        self.answers.setAccessibleName("Found")
        self.answers.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.answers.setFrameShape(QFrame.Shape.NoFrame)
        self.answers.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.answers.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.answers.setMouseTracking(True)
        self.answers.setItemDelegate(_Lines(self))
        self.foot = label(style="muted")
        self.setLayout(column(self.query, self.answers, self.foot, margin=_PAD))
        self.query.textChanged.connect(self._list)
        self.query.installEventFilter(self)
        self.answers.clicked.connect(lambda index: self._follow(index.row()))
        self._list("")

        line = self.fontMetrics().height()
        self.setFixedSize(min(40 * line, window.width() - 40), min(31 * line, window.height() - 100))
        self.move(window.mapToGlobal(QPoint((window.width() - self.width()) // 2, 60)))
        self.query.setFocus()

    def _list(self, text: str) -> None:
        self.found = ranked(self.index.entries, text) if text.strip() else self.index.contents
        self.answers.clear()
        self.answers.addItems([f"{each.title}, {each.place}. {each.obstacle}" for each in self.found])  # to be spoken
        self.answers.setCurrentRow(0)
        self.foot.setText(
            "↑ ↓ to choose, Enter to go, Esc to close" if self.found else "Nothing has that name. Try fewer words."
        )

    def _follow(self, row: int) -> None:
        if self.found:
            self.close()
            self.found[row].go()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() in _STEPS:
            QApplication.sendEvent(self.answers, event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._follow(self.answers.currentRow())
        else:
            return False
        return True


class _Lines(QStyledItemDelegate):
    """A title with its place and shortcut, over its help or what it needs."""

    def __init__(self, popup: SearchPopup) -> None:
        super().__init__(popup)
        self.popup = popup

    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(100, option.fontMetrics.height() * (2 if self.popup.query.text().strip() else 1) + _PAD)

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        entry, area, line = self.popup.found[index.row()], option.rect, option.fontMetrics.height()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.colour("chosen"))
        elif option.state & QStyle.StateFlag.State_MouseOver:
            painter.fillRect(area, theme.colour("band"))
        left, right, y = area.left() + _PAD, area.right() - _PAD, area.top() + (_PAD + line) / 2
        font, small = theme.font(), theme.font(0.9)
        place = elided("   ".join(filter(None, [entry.place, entry.shortcut])), small, area.width() / 2)
        room = right - left - write(painter, right, y, place, small, "muted", align=1) - _PAD
        write(painter, left, y, elided(entry.title, font, room), font, "muted" if entry.obstacle else "text")
        if area.height() > 2 * line:
            words = elided(entry.obstacle or entry.about, small, right - left)
            write(painter, left, y + line, words, small, "warn" if entry.obstacle else "muted")
