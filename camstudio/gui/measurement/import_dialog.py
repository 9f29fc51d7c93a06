"""Import: a file's data becomes a design."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFormLayout, QSlider, QWidget

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.wording import law_name
from camstudio.exchange.measurement.choices import Interpretation
from camstudio.exchange.measurement.importing import proved_design
from camstudio.exchange.measurement.readers.files import Source
from camstudio.gui.measurement.drawing import angle_plot, band, crosses, dots, line, outline_plot, ring
from camstudio.gui.measurement.inherited import clean_design, inherited
from camstudio.gui.measurement.reading_dialog import ReadingDialog
from camstudio.gui.widgets.controls import label, row
from camstudio.motion.measured import measured_of
from camstudio.synthesis.lobe.summary import card_lines
from camstudio.synthesis.measurement.imported_valve import with_card
from camstudio.synthesis.measurement.law_fitting import fit_laws
from camstudio.synthesis.measurement.specimen import Specimen

_SMOOTHING = (0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 50)


@dataclass(frozen=True)
class Imported:
    measured: Analysis
    fitted: Analysis | None
    run_out: float
    notes: tuple[str, ...]


class ImportDialog(ReadingDialog):
    def __init__(
        self, parent: QWidget, like: Design, source: Source | Specimen, origin: str = "the open design"
    ) -> None:
        super().__init__(parent, "Import a cam", like, source)
        self._origin = origin
        self.smoothing, self.times = QSlider(Qt.Orientation.Horizontal), label("× 1", "muted")
        self.smoothing.setAccessibleName("Smoothing")
        self.smoothing.setRange(0, len(_SMOOTHING) - 1)
        self.smoothing.setPageStep(1)
        self.smoothing.setValue(_SMOOTHING.index(1))
        self.run_out, self.fit = QCheckBox("Remove the run-out"), QCheckBox("Fit standard laws")
        self.valve = QCheckBox("An engine's lobe, with a cam card")
        self._valve_wanted: bool | None = None
        self.fields.addRow("Smoothing", row(self.smoothing, self.times))
        self.fields.addRow("", self.run_out)
        self.fields.addRow("", self.fit)
        self.fields.addRow("", self.valve)
        self.fields.setRowVisible(self.run_out, False)
        self.fields.setRowVisible(self.valve, False)
        self.valve.clicked.connect(self._choose_valve)
        self._add_inherited()
        self.add_button("Cancel", self.reject)
        self.take = self.add_button("Import", self.accept, primary=True)
        for signal in (self.smoothing.valueChanged, self.run_out.toggled, self.fit.toggled):
            signal.connect(lambda _: self.restart())
        self.restart()

    def _add_inherited(self) -> None:
        self._open_design, self.clean = self.like, QCheckBox("Start clean")
        self.clean.setToolTip("Take these from a new design, and nothing from the open one")
        self.origin, self.inherited = label(), {title: label(wrap=True) for title in inherited(self.like)}
        self.origin.setStyleSheet("font-weight: 600")
        rows = QFormLayout()
        rows.setVerticalSpacing(2)
        rows.addRow(row(self.origin, None, self.clean))
        for title, text in self.inherited.items():
            rows.addRow(label(title, "muted"), text)
        self.side.insertLayout(self.side.count() - 1, rows)
        self.clean.toggled.connect(self._choose_origin)
        self._show_inherited()

    def _choose_valve(self, wanted: bool) -> None:
        self._valve_wanted = wanted
        self.restart()

    def _choose_origin(self, clean: bool) -> None:
        self.like = clean_design(self._open_design) if clean else self._open_design
        self._show_inherited()
        self.restart()

    def _show_inherited(self) -> None:
        self.origin.setText("From a new design" if self.clean.isChecked() else f"From {self._origin}")
        for title, text in inherited(self.like).items():
            self.inherited[title].setText(text)

    def set_ready(self, ready: bool) -> None:
        self.take.setEnabled(ready)

    def work(self) -> Callable[[Interpretation], Imported]:
        smoothing, remove, fit = _SMOOTHING[self.smoothing.value()], self.run_out.isChecked(), self.fit.isChecked()
        self.times.setText(f"× {smoothing:g}")
        valve = self._valve_wanted

        def run(found: Interpretation) -> Imported:
            recovered = proved_design(found, smoothing, remove)
            design, taken = with_card(recovered.design, found.in_crank_degrees, valve)
            if not fit or found.questions:
                measured = analyze(design)
                notes = (*card_lines(measured.mechanism), *taken, *recovered.notes)
                return Imported(measured, None, recovered.run_out, notes)
            fitted = fit_laws(design)
            made = analyze(fitted.design)
            notes = (*card_lines(made.mechanism), *taken, laws_text(made.design), *fitted.notes, *recovered.notes)
            return Imported(analyze(fitted.measured), made, recovered.run_out, notes)

        return run

    def present(self, found: Interpretation) -> list[str]:
        imported: Imported = self.outcome
        self.fields.setRowVisible(self.run_out, bool(imported.run_out))
        is_valve = imported.measured.design.valve is not None
        self.valve.setChecked(is_valve)
        self.fields.setRowVisible(self.valve, is_valve or self._valve_wanted is not None)
        top = draw_measured(self.canvas, imported.measured, imported.fitted)
        view = outline_plot(self.canvas, 3)
        closed = not imported.measured.design.cam.open
        for points in found.surroundings:
            ring(view, points, "faint", 1)
        profile = imported.measured.trace.contact.profile
        if imported.fitted:
            ring(view, profile, "faint", 3, closed)
            ring(view, imported.fitted.trace.contact.profile, "displacement", 1, closed)
        else:
            ring(view, profile, "edge", 1.5, closed)
        if found.suspects:  # a wild one is brought in, so that the cam still fills the plot
            angle, value = np.array([(each.angle, each.value) for each in found.suspects]).T
            if found.settings.kind == "lift":
                stroke = imported.measured.trace.motion[0].max()
                crosses(top, angle % 360, value.clip(-0.15 * stroke, 1.15 * stroke))
            else:
                places = value.clip(0, 1.2 * np.abs(profile).max()) * np.exp(1j * np.radians(angle))
                crosses(view, places.real, places.imag)
        return list(imported.notes)


def laws_text(design: Design) -> str:
    parts = [
        f"{law_name(each.law)} {each.span:g}°" + (f" ({each.lift:+g})" if each.lift else "") for each in design.segments
    ]
    return ", ".join(parts[:12]) + (", …" if parts[12:] else ".")


def draw_measured(canvas: object, measured: Analysis, fitted: Analysis | None = None) -> object:
    """The readings under their curve, what is left of them, and the acceleration. Gives the first of these plots."""
    data, unit, trace = measured_of(measured.design.segments[0]), measured.design.unit(LIFT), measured.trace
    angle = data.angle % 360 if data.curve.periodic else data.angle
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
    return top
