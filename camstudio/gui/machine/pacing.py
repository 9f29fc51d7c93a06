"""The views that do not follow every frame of a drag on the chart."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.widgets.veil import OUT_OF_DATE, Veil


def follow_at_rest(document: MachineDocument, view: QWidget, refresh: Callable[[], None]) -> None:
    """It is veiled while the pointer moves, and refreshed when that rests."""
    document.paced.connect(refresh)
    document.outpaced.connect(DraftVeil(document, view).outdate)


class DraftVeil(Veil):
    """The machine is analysed without an edit that does not close, so its figures are those from before it."""

    def __init__(self, document: MachineDocument, view: QWidget) -> None:
        super().__init__(view)
        self.document = document
        document.paced.connect(self._follow)  # a method, so that the connection ends with the widget

    def _follow(self) -> None:
        self.say(OUT_OF_DATE if self.document.drafts else "")
