"""Working on a measured motion that is in the design: its smoothing, and standard laws for it."""

import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import analyze
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.gui.dialogs.proposal import ProposalDialog, Work
from camstudio.gui.document import Document
from camstudio.gui.forms.details import Details
from camstudio.gui.measurement.import_dialog import draw_measured, laws_text
from camstudio.gui.widgets.background import Progress
from camstudio.gui.widgets.fitting import room_for
from camstudio.pictures import theme
from camstudio.synthesis.measurement.law_fitting import fit_laws


class SmoothingDetails(Details):
    def __init__(self, parent: QWidget, document: Document) -> None:
        advice = "Good smoothing leaves residuals that look like noise, about as wide as the dashed resolution."
        paths = [("segment", 0, name) for name in ("resolution", "smoothing", "run_out")]
        super().__init__(parent, document, "Measured motion", advice, paths)
        self.document = document
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setBackground(theme.colour("paper"))
        self.canvas.setFixedSize(480, min(360, room_for(self).height() - 250))
        self.box.insertWidget(2, self.canvas)
        document.settled.connect(self._draw)
        self._draw()

    def _draw(self) -> None:
        self.canvas.clear()
        if self.document.analysis.design.segments[0].law == "measured":
            draw_measured(self.canvas, self.document.analysis)


class FitDialog(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        advice = "Finds the dwells, rises and returns. The measured motion stays behind as a ghost to compare with."
        super().__init__(parent, document, "Fit standard laws", advice)
        self.tolerance = self.number_field("Tolerance", hint="from the resolution")
        self.fields.addRow(f"A law must fit within, {self.design.unit(LIFT)}", self.tolerance)
        self._ghosts: dict[Design, Design] = {}
        self.accepted.connect(self._pin)

    def work(self) -> Work:
        design, tolerance, ghosts = self.design, self.number(self.tolerance, LIFT), self._ghosts

        def run(_: Progress) -> tuple[Design, str]:
            fitted = fit_laws(design, tolerance)
            ghosts[fitted.design] = fitted.measured
            return fitted.design, "\n".join([laws_text(fitted.design), "", *fitted.notes])

        return run

    def _pin(self) -> None:
        if self.proposal:
            self.document.pin(analyze(self._ghosts[self.proposal]))
