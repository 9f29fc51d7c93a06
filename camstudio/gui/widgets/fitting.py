"""Fitting a small screen: 1920 by 1080 at twice the scale has only 960 by 540 pixels to lay out."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSize, Qt
from PySide6.QtWidgets import QFrame, QLabel, QLayout, QScrollArea, QToolButton, QWidget

_TITLE_BAR, _BORDER = 32, 4  # pixels allowed for the frame, which is not known until a window is shown


def room_for(window: QWidget) -> QRect:
    """The part of the screen that its contents may take."""
    screen = (window.parentWidget() or window).screen()
    return screen.availableGeometry().adjusted(_BORDER, _TITLE_BAR, -_BORDER, -_BORDER)


def place(dialog: QWidget, size: QSize, bottom_right: QPoint | None = None) -> None:
    """As near that size as the screen allows, and wholly on it. It is over its parent's middle, or at that corner."""
    room, parent = room_for(dialog), dialog.parentWidget()
    area = QRect(QPoint(), size.boundedTo(room.size()).expandedTo(dialog.minimumSizeHint()))
    if bottom_right is None:
        area.moveCenter(parent.window().geometry().center() if parent else room.center())
    else:
        area.moveBottomRight(bottom_right)
    area.moveLeft(max(min(area.left(), room.right() + 1 - area.width()), room.left()))
    area.moveTop(max(min(area.top(), room.bottom() + 1 - area.height()), room.top()))
    dialog.setGeometry(area)


def scrolling(content: QLayout | QWidget) -> QScrollArea:
    """Up and down only. What grows in it pushes nothing else aside."""
    area = QScrollArea(widgetResizable=True)
    if isinstance(content, QLayout):
        layout, content = content, QWidget()
        content.setLayout(layout)
    area.setWidget(content)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def reserve_lines(text: QLabel, count: int) -> None:
    """So that a longer or shorter text moves nothing."""
    text.setAlignment(Qt.AlignmentFlag.AlignTop)
    text.setFixedHeight(count * text.fontMetrics().lineSpacing() + 2)


class SpareLabels(QObject):
    """While a bar is too narrow, its buttons give up their words for their icons, in the order given."""

    def __init__(self, bar: QWidget, buttons: Sequence[QToolButton], wanted: Callable[[], int]) -> None:
        """`wanted` is the width that the bar would like, as its buttons stand."""
        super().__init__(bar)
        self._bar, self._buttons, self._wanted = bar, buttons, wanted
        bar.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self.fit()
        return False

    def fit(self) -> None:
        for each in self._buttons:
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for each in self._buttons:
            if self._wanted() <= self._bar.width():
                break
            each.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
