"""The motion's harmonics against the train's natural frequencies."""

import numpy as np
import pyqtgraph as pg

from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.sweep import harmonics
from camstudio.design.fields import LIFT
from camstudio.design.units import FREQUENCY
from camstudio.gui.studies.charts import Chart, add_plot, mark
from camstudio.pictures import theme


class HarmonicsChart(Chart):
    def draw(self) -> None:
        analysis = self.document.analysis
        design, shaft, elastic = analysis.design, analysis.mechanism.shaft, analysis.mechanism.elastic
        if not analysis.mechanism.cycle.repeats:
            self.say(NEEDS_A_CYCLE)
            return
        if shaft is None or not analysis.mechanism.program.stroke:
            self.say("It needs the speed, and some motion.")
            return
        natural = elastic.chain.frequencies if elastic else np.zeros(0)
        count = int(np.clip(1.25 * natural.max(initial=0) * shaft.period, 30, 600))
        frequency, amplitude = np.arange(1, count + 1) / shaft.period, harmonics(analysis.trace, count)
        floor = np.floor(np.log10(amplitude.max())) - 6
        self.canvas.clear()
        plot = add_plot(
            self.canvas, 0, f"Amplitude of each harmonic, {design.unit(LIFT)}", "displacement", "Frequency, Hz"
        )
        plot.getAxis("left").setLogMode(False, True)
        plot.getAxis("left").setWidth(64)
        tops = np.log10(np.maximum(amplitude, 10**floor))
        self.bars = pg.BarGraphItem(
            x=frequency,
            y0=floor,
            y1=tops,
            width=0.6 / shaft.period,
            brush=theme.colour("displacement"),
            pen=pg.mkPen(None),
        )
        plot.addItem(self.bars)
        plot.setRange(xRange=(0, frequency[-1]), yRange=(floor, tops.max() + 0.3), padding=0.01)
        for mode, each in enumerate(natural):
            mark(plot, each, "fail", f"mode {mode + 1}: {design.show(each, FREQUENCY)}", 0.92 - 0.1 * mode)
        if not elastic:
            self.caption.setText("Give the elastic train to see its natural frequencies among these.")
            return
        excited = np.flatnonzero(amplitude > 10**floor) + 1
        nearest = int(excited[np.abs(excited - natural[0] * shaft.period).argmin()])
        size = (
            f", with an amplitude of {design.show(float(amplitude[nearest - 1].round(12)), LIFT, 3)}"
            if nearest <= count
            else ""
        )
        self.caption.setText(
            f"Harmonic {nearest} is the nearest to the first mode{size}. A calculated mode can be 20% out."
        )
