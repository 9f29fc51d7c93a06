"""Inspect: measured points against the open design."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QLineEdit, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.typed import parse_number
from camstudio.design.units import LENGTH, round_step, significant
from camstudio.exchange.measurement.choices import Interpretation
from camstudio.exchange.measurement.readers.files import Source
from camstudio.gui.measurement.drawing import angle_plot, band, dots, outline_plot, ring
from camstudio.gui.measurement.reading_dialog import ReadingDialog
from camstudio.synthesis.measurement.inspection import Inspection, inspect, usual_tolerance


class InspectDialog(ReadingDialog):
    inspecting = True

    def __init__(self, parent: QWidget, analysis: Analysis, source: Source) -> None:
        super().__init__(parent, "Inspect a cam", analysis.design, source)
        self.analysis = analysis
        self.tolerance = QLineEdit(significant(usual_tolerance(analysis.design)))
        self.tolerance.textChanged.connect(lambda _: self.restart())
        self.fields.addRow(f"Tolerance ±, {analysis.design.unit(LENGTH)}", self.tolerance)
        self.add_button("Close", self.reject)
        self.restart()

    def work(self) -> Callable[[Interpretation], Inspection | None]:
        analysis, tolerance = self.analysis, parse_number(self.tolerance.text(), LENGTH, self.like.units)
        # No verdict on a guess.
        return lambda found: (
            inspect(analysis, found.specimen, tolerance) if found.specimen and not found.questions else None
        )

    def present(self, found: Interpretation) -> list[str]:
        return self._draw(self.outcome)

    def _draw(self, found: Inspection) -> list[str]:
        title = f"{'In' if found.passed else 'Out of'} tolerance: deviation along the normal, {self.like.unit(LENGTH)}"
        plot, view = (
            angle_plot(self.canvas, 0, title, "pass" if found.passed else "fail", last=True),
            outline_plot(self.canvas, 1),
        )
        band(plot, found.tolerance, "fail")
        ring(view, found.surface[::10], "edge", 1)
        times = max(round_step(self.like.cam.base_radius / 5 / max(np.abs(found.deviation).max(), found.tolerance)), 1)
        magnified = found.points + (times - 1) * found.deviation * found.normals
        outside = np.abs(found.deviation) > found.tolerance
        for which, colour in ((~outside, "pass"), (outside, "fail")):
            dots(plot, found.angle[which], found.deviation[which], colour)
            dots(view, magnified[which].real, magnified[which].imag, colour)
        return [found.verdict, f"On the outline, the deviation is drawn {times:g} times its size."]
