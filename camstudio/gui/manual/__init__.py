"""The manual in the program: the pages of docs/, read offline. The rest of this package is loaded on first use."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from camstudio.gui.manual.reader import Reader


class Manual(QObject):
    """What the Help menu calls. A window has one reader, which keeps its place while it is closed."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.window = window
        self.reader: Reader | None = None

    def show(self) -> None:
        self._open("" if self.reader else "README.md#the-manual", narrow=False)

    def show_tutorial(self) -> None:
        self.show_page("docs/tutorial.md")

    def show_page(self, page: str) -> None:
        """A tutorial is followed in the window, so it covers little of it."""
        self._open(page, narrow="tutorial" in page)

    def _open(self, link: str, narrow: bool) -> None:
        from camstudio.gui.manual.reader import Reader

        if self.reader is None:
            self.reader = Reader()
            self.window.destroyed.connect(self.reader.deleteLater)
        if not self.reader.isVisible() and link:
            self.reader.stand_beside(self.window, narrow)
        self.reader.bring_up(link)
