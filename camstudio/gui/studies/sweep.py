"""The speed sweep, worked out in the background."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QProgressBar, QPushButton

from camstudio.analysis.check import listed
from camstudio.analysis.sweep import Sweep, sweep, top_speed
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.typed import parse_number
from camstudio.design.units import FORCE, SPEED, STRESS, significant
from camstudio.dynamics.loading import missing_loads
from camstudio.gui.document import Document
from camstudio.gui.studies.charts import Chart, add_plot, mark
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import label, row, sentence
from camstudio.pictures import theme


class SweepChart(Chart):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, name)
        self.result: Sweep | None = None
        self.top = QLineEdit()
        self.top.setMaximumWidth(80)
        self.top.setAccessibleName("Highest speed")
        self.top.editingFinished.connect(self.refresh)
        self.progress, self.cancel = QProgressBar(), QPushButton("Cancel")
        self.progress.setTextVisible(False)
        self.progress.setMaximumHeight(8)
        self.box.insertLayout(
            0, row(label("Up to"), self.top, label("rpm", "muted"), None, self.progress, self.cancel, margin=4)
        )
        self.job = Job(self)
        self.job.done.connect(self._show)
        self.job.failed.connect(self._refused)
        self.job.progressed.connect(self._progress)
        self.cancel.clicked.connect(self._cancel)
        document.changed.connect(self._stop)
        self._stop()

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def draw(self) -> None:
        analysis, self.result = self.document.analysis, None
        if needs := missing_loads(analysis.design):
            self.say(f"It needs {listed(needs)}.")
            return
        self.top.setPlaceholderText(significant(top_speed(analysis.trace), 3))
        try:
            top = parse_number(self.top.text(), SPEED, "mm") if self.top.text().strip() else None
            if top is not None and not 0.01 <= top <= 1e6:
                raise DesignError("the highest speed must be from 0.01 to 1,000,000 rpm.")
        except DesignError as error:
            self.caption.setText(sentence(error))
            return
        self.job.start(lambda progress: sweep(analysis.trace, top, progress))

    def _progress(self, share: float) -> None:
        self.progress.setValue(round(100 * share))
        for widget in (self.progress, self.cancel):
            widget.show()

    def _stop(self) -> None:
        self.job.cancel()
        for widget in (self.progress, self.cancel):
            widget.hide()

    def _cancel(self) -> None:
        self._stop()
        self.say("Cancelled. Press Enter in the box above to run it again.")

    def _refused(self, error: Exception) -> None:
        self._stop()
        self.say(sentence(error))

    def _show(self, result: Sweep) -> None:
        self._stop()
        self.result, analysis = result, self.document.analysis
        design, shaft = analysis.design, analysis.mechanism.shaft
        assert shaft
        undamped = analysis.mechanism.elastic and design.train and not design.train.damping_ratio
        curves = [
            (f"Least normal force, {design.unit(FORCE)}", "force", result.least_force, 0.0),
            (f"Output error, {design.unit(LIFT)}", "velocity", result.output_error, design.limits.output_error),
            (f"Contact stress, {design.unit(STRESS)}", "stress", result.stress, analysis.check("contact-stress").limit),
        ]
        curves = [curve for curve in curves if np.isfinite(curve[2]).any()]
        if not curves:
            self.say("The follower jams, or is thrown off, at any speed. See the checks.")
            return
        self.canvas.clear()
        for number, (title, colour, values, limit) in enumerate(curves):
            plot = add_plot(self.canvas, number, title, colour, "Speed, rpm" if number == len(curves) - 1 else "")
            plot.setXRange(0, result.speed[-1], padding=0)
            for speed, _, _ in result.resonances:
                mark(plot, speed, "faint", dashed=True)
            plot.plot(result.speed, values, pen=theme.pen(colour, 2), connect="finite", antialias=True)
            if undamped:  # a spike at a resonance would flatten the rest
                plot.setYRange(*np.nanpercentile(values, [4, 96]), padding=0.3)
            if limit is not None:
                plot.addItem(pg.InfiniteLine(limit, 0, pen=theme.pen("fail", 1, Qt.PenStyle.DashLine)))
            mark(plot, shaft.mean_speed, "accent", "" if number else "design", 0.18)
            if result.jump_speed is not None:
                mark(plot, result.jump_speed, "fail", "" if number else "first jump", 0.45)
        jump = (
            "does not jump in this range"
            if result.jump_speed is None
            else f"first jumps at {design.show(result.jump_speed, SPEED)}"
        )
        dots = " Dotted lines are resonances: a harmonic meets a natural frequency." if result.resonances else ""
        if undamped:
            jump = "jumps at every resonance while the train has no damping: give some"
        self.caption.setText(f"The follower {jump}.{dots}")
