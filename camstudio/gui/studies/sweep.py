"""The speed sweep, worked out in the background."""

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QLineEdit, QProgressBar, QPushButton

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import listed
from camstudio.analysis.sweep import Sweep, sweep, top_speed
from camstudio.analysis.valve.seating import seating_limit
from camstudio.analysis.valve.speeds import ValveSweep
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.terms import untimed_terms
from camstudio.design.typed import parse_number
from camstudio.design.units import FORCE, SPEED, STRESS, VELOCITY, significant
from camstudio.dynamics.loading import missing_loads
from camstudio.dynamics.valve.parts import seat_of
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
        self.unit = label("rpm", "muted")
        self.box.insertLayout(0, row(label("Up to"), self.top, self.unit, None, self.progress, self.cancel, margin=4))
        for widget in (self.progress, self.cancel):  # so that the chart does not move when they come
            policy = widget.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            widget.setSizePolicy(policy)
        self.job = Job(self)
        self.job.done.connect(self._show)
        self.job.failed.connect(self._refused)
        self.job.progressed.connect(self._progress)
        self.cancel.clicked.connect(self._cancel)
        document.changed.connect(self._stop)
        self._stop()

    @property
    def working(self) -> bool:
        return self.job.running

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def draw(self) -> None:
        analysis, self.result = self.document.analysis, None
        if needs := missing_loads(analysis.design):
            self.say(f"It needs {listed(needs)}.")
            return
        times = untimed_terms(analysis.design).per_cam
        self.unit.setText("engine rpm" if analysis.design.valve else "rpm")
        self.top.setPlaceholderText("" if analysis.design.valve else significant(top_speed(analysis.trace), 3))
        try:
            top = parse_number(self.top.text(), SPEED, "mm") if self.top.text().strip() else None
            if top is not None and not 0.01 <= top <= 1e6:
                raise DesignError("the highest speed must be from 0.01 to 1,000,000 rpm.")
        except DesignError as error:
            self.say(sentence(error))
            return
        self.job.start(lambda progress: sweep(analysis.trace, top and top / times, progress))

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
        self.mark_state()
        self.say("Cancelled. Press Enter in the box above to run it again.")

    def _refused(self, error: Exception) -> None:
        self._stop()
        self.mark_state()
        self.say(sentence(error))

    def _show(self, result: Sweep) -> None:
        self._stop()
        self.mark_state()
        self.result, analysis = result, self.document.analysis
        design, shaft, valve = analysis.design, analysis.mechanism.shaft, result.valve
        assert shaft
        undamped = analysis.mechanism.elastic and design.train and not design.train.damping_ratio and not valve
        curves = [curve for curve in _curves(analysis, result) if np.isfinite(curve.values).any()]
        if not curves:
            self.say("The follower jams, or is thrown off, at any speed. See the checks.")
            return
        self.canvas.clear()
        times, across = untimed_terms(design).per_cam, "Engine speed, rpm" if valve else "Speed, rpm"
        if valve and not self.top.text().strip():  # its range follows from what it finds
            self.top.setPlaceholderText(significant(times * result.speed[-1], 3))
        marks = [(shaft.mean_speed, "accent", "design", 0.18)]
        onsets = [(result.jump_speed, "fail", "float" if valve else "first jump", 0.5 if valve else 0.45)]
        onsets += [(valve.bounce_speed, "warn", "bounce", 0.82)] if valve else []
        marks += [(speed, colour, text, height) for speed, colour, text, height in onsets if speed is not None]
        for number, curve in enumerate(curves):
            plot = add_plot(self.canvas, number, curve.title, curve.colour, across if number == len(curves) - 1 else "")
            plot.setXRange(0, times * result.speed[-1], padding=0)
            for speed, _, _ in result.resonances:
                mark(plot, speed, "faint", dashed=True)
            pen = theme.pen(curve.colour, 2)
            plot.plot(times * result.speed, curve.values, pen=pen, connect="finite", antialias=True)
            if undamped:  # a spike at a resonance would flatten the rest
                plot.setYRange(*np.nanpercentile(curve.values, [4, 96]), padding=0.3)
            if curve.ceiling:  # and so would a valve that is thrown at its seat
                plot.setYRange(0, min(curve.ceiling, max(np.nanmax(curve.values), curve.limit or 0.0)), padding=0.08)
            if curve.limit is not None:
                plot.addItem(pg.InfiniteLine(curve.limit, 0, pen=theme.pen("fail", 1, Qt.PenStyle.DashLine)))
            for speed, colour, text, height in marks:
                mark(plot, times * speed, colour, "" if number else text, height)
        self.caption.setText(_valve_caption(design, valve) if valve else _caption(design, result, bool(undamped)))


class _Curve(NamedTuple):
    title: str
    colour: str
    values: Floats
    limit: float | None
    ceiling: float | None = None  # of its axis


def _curves(analysis: Analysis, result: Sweep) -> list[_Curve]:
    design, valve = analysis.design, result.valve
    force = _Curve(f"Least normal force, {design.unit(FORCE)}", "force", result.least_force, 0.0)
    limit = analysis.check("contact-stress").limit
    stress = _Curve(f"Contact stress, {design.unit(STRESS)}", "stress", result.stress, limit)
    if valve is None:
        error = f"Output error, {design.unit(LIFT)}"
        return [force, _Curve(error, "velocity", result.output_error, design.limits.output_error), stress]
    fastest, highest = seating_limit(design), seat_of(design).allowed_bounce
    seating, bounce = (analysis.check(id).value or 0.0 for id in ("valve-seating", "valve-bounce"))
    return [
        force,
        _Curve(
            f"Seating velocity, {design.unit(VELOCITY)}",
            "velocity",
            valve.seating_velocity,
            fastest,
            3 * max(fastest, seating),
        ),
        _Curve(f"Rebound, {design.unit(LIFT)}", "error", valve.bounce, highest, 3 * max(highest, bounce)),
        stress,
    ]


def _caption(design: Design, result: Sweep, undamped: bool) -> str:
    jump = "does not jump in this range"
    if undamped:
        jump = "jumps at every resonance while the train has no damping: give some"
    elif result.jump_speed is not None:
        jump = f"first jumps at {design.show(result.jump_speed, SPEED)}"
    dots = " Dotted lines are resonances: a harmonic meets a natural frequency." if result.resonances else ""
    return f"The follower {jump}.{dots}"


def _valve_caption(design: Design, valve: ValveSweep) -> str:
    def begins(what: str, speed: float | None) -> str:
        if speed is None or speed > valve.speed[-1]:
            return f"There is no {what} in this range."
        return f"{what.capitalize()} begins at {untimed_terms(design).speed(speed)}."

    model = " The train is taken as rigid, so a real one floats sooner."
    if design.train:
        model = "" if design.train.damping_ratio else " With no damping the train rattles: give some."
    return f"{begins('float', valve.float_speed)} {begins('bounce', valve.bounce_speed)}{model}"
