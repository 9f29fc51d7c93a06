"""Axes with round ticks, and the choice between angle and time along the bottom."""

from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.terms import terms_of
from camstudio.design.rates import PER_SECOND
from camstudio.design.units import round_step, round_ticks, significant
from camstudio.gui.plots.units import PlotUnits


class Viewpoint(QObject):
    """How the cycle is shown. All tabs share one.

    x runs from 0 to `extent`, in degrees. Against time it is 360 times the share of a turn's period, so that only
    a shaft whose speed varies moves anything.
    """

    changed = Signal()

    def __init__(self, parent: QObject, units: PlotUnits) -> None:
        super().__init__(parent)
        self.units = units
        units.changed.connect(self.changed)
        self.follower = False  # whether a design with a tool shows its follower's motion
        self.against_time = False
        self.start, self.end, self.extent = 0.0, 360.0, 360.0

    @property
    def zoomed(self) -> bool:
        return self.end - self.start < self.extent * (1 - 1e-12)

    def look_at(self, start: float, width: float) -> None:
        self._frame(start, width)
        self.changed.emit()

    def show_all(self) -> None:
        self.look_at(0, self.extent)

    def fit(self, analysis: Analysis, shrink: bool = True) -> None:
        """Take in the cam's extent, which on a sector is less than a turn. The caller redraws."""
        program = analysis.mechanism.program
        extent = 360.0 if program.extent == 360 else float(self.x_of(analysis, np.array(program.extent)))
        if extent > self.extent or (shrink and extent < self.extent):
            width = self.end - self.start if self.zoomed else extent
            self.extent = extent
            self._frame(self.start, width)

    def _frame(self, start: float, width: float) -> None:
        width = min(max(width, 0.01), self.extent)
        self.start = min(max(start, 0.0), self.extent - width)
        self.end = self.start + width

    def in_time(self, analysis: Analysis) -> bool:
        return self.units.chosen in PER_SECOND and analysis.mechanism.shaft is not None

    def x_of(self, analysis: Analysis, angle: Any) -> Any:
        shaft = analysis.mechanism.shaft
        return shaft.time(angle) * 360 / shaft.period if self.against_time and shaft and not shaft.steady else angle

    def angle_of(self, analysis: Analysis, x: float) -> float:
        shaft, angle = analysis.mechanism.shaft, min(max(x, 0.0), 360.0)
        if self.against_time and shaft and not shaft.steady:
            angle = float(shaft.angle_at(np.array(angle * shaft.period / 360)))
        return min(angle, analysis.mechanism.program.extent)

    def ticks(self, analysis: Analysis, pixels: float) -> list[tuple[float, str]]:
        shaft, least = analysis.mechanism.shaft, (self.end - self.start) * 46 / max(pixels, 46)
        if self.against_time and shaft:
            brief = shaft.period * self.extent / 360 < 2
            unit, per_x = ("ms", shaft.period / 0.36) if brief else ("s", shaft.period / 360)
            times = round_ticks(self.start * per_x, self.end * per_x, round_step(least * per_x * 3))
            return [(time / per_x, f"{significant(time, 7)} {unit}") for time in times]
        return terms_of(analysis.mechanism).ticks(self.start, self.end, least)

    def axis_name(self, analysis: Analysis) -> str:
        """Whose degrees the ticks are, where they could be taken for another shaft's."""
        return "" if self.against_time and analysis.mechanism.shaft else terms_of(analysis.mechanism).whose
