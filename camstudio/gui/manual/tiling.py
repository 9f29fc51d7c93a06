"""Where the reader stands, and sharing the screen with the main window when the user asks for that."""

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QWidget

from camstudio.gui.widgets.fitting import room_for

_NARROW, _WIDE, _TALLEST = 400, 920, 900
_LEAST_WINDOW = 950  # the narrowest in which all the main window's panels can be used
_MENUS_AND_TOOLBAR = 64
_GAP = 8  # for the two frames


def first_place(window: QWidget, narrow: bool) -> QRect:
    """Beside the window, given room. Or else a tutorial covers the cam's picture, between Export and the checks."""
    screen, other = room_for(window), window.frameGeometry()
    width = min(_NARROW if narrow else _WIDE, screen.width())
    place = QRect(0, screen.top(), width, min(_TALLEST, screen.height()))
    if other.right() + width < screen.right():
        place.moveLeft(other.right() + 1)
    elif other.left() - width >= screen.left():
        place.moveRight(other.left() - 1)
    else:
        place.moveRight(screen.right())
        if narrow:
            place.setHeight(max(round(0.45 * window.height()), 240))
            top = min(window.geometry().top() + _MENUS_AND_TOOLBAR + 32, screen.bottom() - place.height())
            place.moveTop(max(top, screen.top()))  # with 32 for its own title bar
    return place


class Tiling:
    def __init__(self, reader: QWidget, window: QWidget) -> None:
        self.reader, self.window = reader, window
        self._before: tuple[QRect, QRect, bool] | None = None  # the two places, and whether the window was maximised

    @property
    def reader_width(self) -> int:
        """What the window can leave."""
        room = room_for(self.window).width()
        return min(max(_NARROW, room // 4), room - _GAP - max(_LEAST_WINDOW, self.window.minimumWidth()))

    def tile(self) -> None:
        reader, window, room, width = self.reader, self.window, room_for(self.window), self.reader_width
        self._before = reader.geometry(), window.normalGeometry(), window.isMaximized()
        for each in (window, reader):
            each.showNormal()
        window.setGeometry(room.adjusted(0, 0, -width - _GAP, 0))
        reader.setGeometry(room.adjusted(room.width() - width, 0, 0, 0))

    def put_back(self) -> None:
        if self._before:
            (reader, window, maximised), self._before = self._before, None
            self.reader.setGeometry(reader)
            self.window.setGeometry(window)
            if maximised:
                self.window.showMaximized()
