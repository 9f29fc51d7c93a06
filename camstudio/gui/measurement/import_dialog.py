"""Import: a file's data becomes a design."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QSlider, QWidget

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.exchange.measurement.dxf_loops import DxfLoops
from camstudio.exchange.measurement.interpretation import MM_PER, Interpretation, Source
from camstudio.gui.measurement.drawing import angle_plot, band, dots, line, outline_plot, ring
from camstudio.gui.measurement.reading_dialog import ReadingDialog
from camstudio.gui.widgets.controls import label, row
from camstudio.motion.measured import measured_of
from camstudio.synthesis.measurement.law_fitting import fit_laws
from camstudio.synthesis.measurement.motion_recovery import recover
from camstudio.synthesis.measurement.specimen import Specimen

_SMOOTHING = (0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 50)


@dataclass(frozen=True)
class Imported:
    measured: Analysis
    fitted: Analysis | None
    run_out: float
    notes: tuple[str, ...]


class ImportDialog(ReadingDialog):
    def __init__(self, parent: QWidget, like: Design, source: Source | Specimen) -> None:
        super().__init__(parent, "Import a cam", like, source)
        self.smoothing, self.times = QSlider(Qt.Orientation.Horizontal), label("× 1", "muted")
        self.smoothing.setAccessibleName("Smoothing")
        self.smoothing.setRange(0, len(_SMOOTHING) - 1)
        self.smoothing.setPageStep(1)
        self.smoothing.setValue(_SMOOTHING.index(1))
        self.run_out, self.fit = QCheckBox("Remove the run-out"), QCheckBox("Fit standard laws")
        self.fields.addRow("Smoothing", row(self.smoothing, self.times))
        self.fields.addRow("", self.run_out)
        self.fields.addRow("", self.fit)
        self.fields.setRowVisible(self.run_out, False)
        self.add_button("Cancel", self.reject)
        self.take = self.add_button("Import", self.accept, primary=True)
        for signal in (self.smoothing.valueChanged, self.run_out.toggled, self.fit.toggled):
            signal.connect(lambda _: self.restart())
        self.restart()

    def set_ready(self, ready: bool) -> None:
        self.take.setEnabled(ready)

    def work(self) -> Callable[[Interpretation], Imported]:
        smoothing, remove, fit = _SMOOTHING[self.smoothing.value()], self.run_out.isChecked(), self.fit.isChecked()
        self.times.setText(f"× {smoothing:g}")

        def run(found: Interpretation) -> Imported:
            assert found.specimen
            recovered = recover(found.like, found.specimen, smoothing, remove)
            if not fit:
                return Imported(analyze(recovered.design), None, recovered.run_out, recovered.notes)
            fitted = fit_laws(recovered.design)
            notes = (laws_text(fitted.design), *fitted.notes, *recovered.notes)
            return Imported(analyze(fitted.measured), analyze(fitted.design), recovered.run_out, notes)

        return run

    def present(self) -> list[str]:
        imported: Imported = self.outcome
        self.fields.setRowVisible(self.run_out, bool(imported.run_out))
        draw_measured(self.canvas, imported.measured, imported.fitted)
        view = outline_plot(self.canvas, 3)
        if isinstance(self.source, DxfLoops) and self.found and self.found.specimen and not imported.fitted:
            self._draw_other_loops(view, self.source, self.found)
        ring(
            view,
            imported.measured.trace.contact.profile,
            "faint" if imported.fitted else "edge",
            3 if imported.fitted else 1.5,
        )
        if imported.fitted:
            ring(view, imported.fitted.trace.contact.profile, "displacement", 1)
        return list(imported.notes)

    def _draw_other_loops(self, view: object, plan: DxfLoops, found: Interpretation) -> None:
        settings = found.settings
        scale = MM_PER[settings.unit or "mm"] / MM_PER[self.like.units]
        for loop in plan.loops[:30]:
            points = (loop.points - (settings.axis or 0)) * scale
            ring(view, -points.conj() if settings.reverse else points, "faint", 1)


def laws_text(design: Design) -> str:
    parts = [f"{each.law} {each.span:g}°" + f" ({each.lift:+g})" * bool(each.lift) for each in design.segments]
    return ", ".join(parts[:12]) + (", …" if parts[12:] else ".")


def draw_measured(canvas: object, measured: Analysis, fitted: Analysis | None = None) -> None:
    """The readings under their curve, what is left of them, and the acceleration that the curve implies."""
    data, unit, trace = measured_of(measured.design.segments[0]), measured.design.unit(LIFT), measured.trace
    angle = data.angle % 360
    lowest = float(data.curve(np.zeros(1))[0] - trace.motion[0, 0])
    top = angle_plot(canvas, 0, f"Displacement, {unit}", "displacement")
    dots(top, angle, data.value - lowest, "muted")
    middle = angle_plot(canvas, 1, f"Residuals, {unit}", "error")
    band(middle, data.resolution / 2, "faint")
    dots(middle, angle, data.residuals, "error")
    bottom = angle_plot(canvas, 2, f"Acceleration, {unit}/rad²", "acceleration", last=True)
    for plot, order, colour in ((top, 0, "displacement"), (bottom, 2, "acceleration")):
        line(plot, trace.angle, trace.motion[order], "faint" if fitted else colour)
        if fitted:
            line(plot, fitted.trace.angle, fitted.trace.motion[order], colour)
