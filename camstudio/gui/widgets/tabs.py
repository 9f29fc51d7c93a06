"""A row of tabs for a panel that may be narrow."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabBar, QToolButton

_PADDING = 12  # pixels that each tab has beyond the style sheet's, where there is room
_MORE_WIDTH = 56
_STYLE = f"""
QTabBar::tab {{ padding-left: 3px; padding-right: 3px; }}
QTabBar::scroller {{ width: {_MORE_WIDTH}px; }}
QTabBar::tear {{ width: 0; }}
"""


class Tabs(QTabBar):
    """They close up as room runs short. If they still do not fit, a button lists them all.

    It takes up the spare room in its row, so the row needs no stretch.
    """

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        # It covers the arrows, which hide what there is to scroll to.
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
        self.setUsesScrollButtons(True)
        self.setElideMode(Qt.TextElideMode.ElideNone)

    def _shown(self) -> list[int]:
        return [index for index in range(self.count()) if self.isTabVisible(index)]

    def _spare(self) -> int:
        return self.width() - sum(QTabBar.tabSizeHint(self, index).width() for index in self._shown())

    def tabSizeHint(self, index: int) -> QSize:
        share = self._spare() // max(len(self._shown()), 1)
        return super().tabSizeHint(index) + QSize(min(max(share, 0), _PADDING), 0)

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
