"""Laid over a picture that is not of the present design, so that it cannot be taken for current."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write

OUT_OF_DATE, WORKING = "out of date", "working…"


class Veil(QWidget):
    def __init__(self, over: QWidget) -> None:
        super().__init__(over)
        self.words = ""
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setGeometry(over.rect())
        self.hide()
        over.installEventFilter(self)

    def say(self, words: str) -> None:
        """With none, it is lifted."""
        if words != self.words:
            self.words = words
            self.setAccessibleName(words)
            self.setVisible(bool(words))
            self.raise_()
            self.update()

    def outdate(self) -> None:
        self.say(OUT_OF_DATE)

    def eventFilter(self, over: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(over, QWidget):
            self.setGeometry(over.rect())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper", 0.72))
            room = round(text_width(self.words, theme.font())) + 12
            painter.fillRect(self.width() - 10 - room, 0, room, 20, theme.colour("notice"))
            write(painter, self.width() - 16, 10, self.words, theme.font(), "warn", align=1)
