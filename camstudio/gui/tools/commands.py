"""The commands that work a change out. Their dialogs are loaded when first asked for."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import action

if TYPE_CHECKING:
    from camstudio.gui.dialogs.proposal import ProposalDialog


class Tools(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.dialog: ProposalDialog | None = None
        self.size = action(
            window, "&Size…", self._size, "Ctrl+R", "size", "Find the smallest cam that keeps every margin"
        )
        self.optimal = action(
            window,
            "&Optimal Motion…",
            self._optimal,
            "Ctrl+Shift+O",
            "optimal",
            "Find the best spline for this segment",
        )
        self.compensate = action(window, "Compensate for the &Train…", self._compensate)
        self.restore = action(window, "&Restore the Wanted Motion", self._restore)
        self.fit = action(window, "&Fit Standard Laws…", self._fit)
        document.settled.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        train = self.document.design.train
        self.fit.setEnabled(self.document.design.segments[0].law == "measured")
        self.restore.setEnabled(bool(train and train.wanted))

    def _launch(self, kind: Callable[[QWidget, Document], "ProposalDialog"]) -> None:
        if self.document.problem:
            self.document.said.emit("First mend what the notice on the plots says.")
            return
        self.dialog = kind(self.window, self.document)
        self.dialog.launch()

    def _size(self) -> None:
        from camstudio.gui.tools.size import SizeDialog

        self._launch(SizeDialog)

    def _optimal(self) -> None:
        from camstudio.gui.tools.optimal import OptimalDialog

        self._launch(OptimalDialog)

    def _compensate(self) -> None:
        from camstudio.gui.tools.optimal import PolydyneDialog

        self._launch(PolydyneDialog)

    def _fit(self) -> None:
        from camstudio.gui.measurement.measured_dialogs import FitDialog

        self._launch(FitDialog)

    def _restore(self) -> None:
        from camstudio.synthesis.polydyne import uncompensated

        self.document.edit(uncompensated(self.document.design), "restore the wanted motion", draft=True)
