"""The views that do not follow every frame of a drag on the chart."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.widgets.veil import Veil


def follow_at_rest(document: MachineDocument, view: QWidget, refresh: Callable[[], None]) -> None:
    """It is veiled while the pointer moves, and refreshed when that rests."""
    veil = Veil(view)
    document.outpaced.connect(veil.outdate)
    document.paced.connect(refresh)
    document.paced.connect(veil.lift)
