"""A row of tabs for a panel that may be narrow."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabBar, QToolButton

_PADDING = 12  # pixels that each tab has beyond the style sheet's, where there is room
_MORE_WIDTH = 56
_STYLE = "QTabBar::tab { padding-left: 3px; padding-right: 3px; }"


class Tabs(QTabBar):
    """They close up as room runs short. If they still do not fit, the last ones go, and a button lists them all.

    It takes up the spare room in its row, so the row needs no stretch.
    """

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.more = QToolButton(self, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.more.setText("More ▾")
        self.more.setObjectName("more")
        self.more.setAccessibleName(f"All {name.lower()}")
        self.more.setMenu(QMenu(self.more))
        self.more.menu().aboutToShow.connect(self._list)
        self.more.hide()
        self.setStyleSheet(_STYLE)
        self.setDrawBase(False)
        self.setExpanding(False)
        self.setUsesScrollButtons(False)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.currentChanged.connect(self._make_room)

    def _shown(self) -> list[int]:
        return [index for index in range(self.count()) if self.isTabVisible(index)]

    def _spare(self) -> int:
        return self.width() - sum(QTabBar.tabSizeHint(self, index).width() for index in self._shown())

    def _fitting(self) -> list[int]:
        """Beside the button: the current tab, and as many of the first ones as fit whole."""
        current = self.currentIndex()
        fitting, room = [current], self.width() - _MORE_WIDTH - QTabBar.tabSizeHint(self, current).width()
        for index in self._shown():
            if index != current and (room := room - QTabBar.tabSizeHint(self, index).width()) >= 0:
                fitting.append(index)
        return fitting

    def _make_room(self) -> None:
        if self._spare() < 0:
            self.setElideMode(self.elideMode())  # Qt has no plainer way to lay the tabs out again

    def tabSizeHint(self, index: int) -> QSize:
        size, spare = super().tabSizeHint(index), self._spare()
        if spare < 0:
            return size if index in self._fitting() else QSize(0, size.height())
        return size + QSize(min(spare // max(len(self._shown()), 1), _PADDING), 0)

    def sizeHint(self) -> QSize:
        """Whatever the padding is now, or the layout and the padding would chase each other."""
        return QSize(2 * _MORE_WIDTH, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def tabLayoutChange(self) -> None:
        self.more.setGeometry(self.width() - _MORE_WIDTH, 0, _MORE_WIDTH, self.height())
        self.more.setVisible(self._spare() < 0)
        self.more.raise_()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.tabLayoutChange()

    def _list(self) -> None:
        menu = self.more.menu()
        menu.clear()
        for index in self._shown():
            entry = menu.addAction(self.tabText(index), partial(self.setCurrentIndex, index))
            entry.setCheckable(True)
            entry.setChecked(index == self.currentIndex())
