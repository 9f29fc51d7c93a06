"""Messages that lie over a widget. In a layout they would push it aside as they came and went."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QLabel, QWidget

_RESHAPING = QEvent.Type.Resize, QEvent.Type.LayoutRequest


def lay_over(cover: QWidget, host: QWidget, in_use: Callable[[], QRect] = QRect) -> None:
    """Hidden at first. When shown, it spans the host's foot, or its head if that hides less of what is `in_use`."""
    cover.setParent(host)
    cover.hide()
    cover.installEventFilter(_Placer(cover, in_use))


class _Placer(QObject):
    def __init__(self, cover: QWidget, in_use: Callable[[], QRect]) -> None:
        super().__init__(cover)
        self._in_use = in_use

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The host is watched only while the cover shows, so that its painting costs no more than it did."""
        kind = event.type()
        if kind in (QEvent.Type.Show, QEvent.Type.Hide, *_RESHAPING):
            cover = self.parent()
            if not isinstance(cover, QWidget) or (host := cover.parentWidget()) is None:
                return False
            if watched is cover and kind == QEvent.Type.Show:
                host.installEventFilter(self)
            elif watched is cover and kind == QEvent.Type.Hide:
                host.removeEventFilter(self)
            # Not as the cover is resized: its layout would hear of the two sizes in the wrong order.
            if kind != QEvent.Type.Hide and not (watched is cover and kind == QEvent.Type.Resize):
                self._place(cover, host)
        return False

    def _place(self, cover: QWidget, host: QWidget) -> None:
        width, in_use = host.width(), self._in_use()
        height = cover.heightForWidth(width) if cover.hasHeightForWidth() else cover.sizeHint().height()
        height = min(height, host.height())
        places = QRect(0, host.height() - height, width, height), QRect(0, 0, width, height)
        cover.setGeometry(min(places, key=lambda place: place.intersected(in_use).height()))
        cover.raise_()


class Refusal(QLabel):
    """Why something was not taken. A click puts it away."""

    def __init__(self, host: QWidget, in_use: Callable[[], QRect] = QRect) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setObjectName("refusal")
        lay_over(self, host, in_use)

    def say(self, message: str) -> None:
        """An empty one puts it away."""
        self.hide()
        self.setText(message)
        self.setVisible(bool(message))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()
