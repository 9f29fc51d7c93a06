"""The views that do not follow every frame of a drag on the chart."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.widgets.veil import OUT_OF_DATE, Veil


def follow_at_rest(document: MachineDocument, view: QWidget, refresh: Callable[[], None]) -> None:
    """It is veiled while the pointer moves, and refreshed when that rests."""
    document.paced.connect(refresh)
    document.outpaced.connect(veil_while_unfinished(document, view).outdate)


def veil_while_unfinished(document: MachineDocument, view: QWidget) -> Veil:
    """The machine is analysed without an edit that does not close, so its figures are those from before it."""
    veil = Veil(view)
    document.paced.connect(lambda: veil.say(OUT_OF_DATE if document.drafts else ""))
    return veil
