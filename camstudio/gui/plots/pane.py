"""One quantity against the cam angle: its curves, its range and its ticks. `pane_picture` draws it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import listed
from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Points
from camstudio.design.rates import Scale
from camstudio.design.units import round_step, round_ticks
from camstudio.dynamics.loading import missing_loads
from camstudio.gui.document import Document
from camstudio.gui.plots.axes import Viewpoint
from camstudio.gui.plots.curves import Curve, curve_of
from camstudio.pictures.series import DISPLACEMENT, NEEDS_LOADS, Series

# Shares of the range below which a reading is given as 0: of a derivative, and of anything else.
_UNSEEN, _ROUNDING = 1e-5, 1e-9


@dataclass(frozen=True)
class Box:
    """Where a pane's curves are in its stack, in whole pixels. It is read as a graphics item is."""

    left: int
    top: int
    right: int
    bottom: int

    def width(self) -> int:
        return self.right - self.left

    def height(self) -> int:
        return self.bottom - self.top

    def rect(self) -> QRectF:
        """In the pane's own pixels."""
        return QRectF(0, 0, self.width(), self.height())

    def scenePos(self) -> QPointF:
        return QPointF(self.left, self.top)


class Pane:
    def __init__(self, series: Series, document: Document, view: Viewpoint, update: Callable[[], None]) -> None:
        self.series, self.document, self.view = series, document, view
        self.update = update  # asks for it to be painted again
        self.box = Box(0, 0, 100, 100)
        self.shown, self.scale = series, Scale("")  # whose motion it is, and the unit that it is read in
        self.curve: Curve | None = None  # in the engine's units, as `low` and `high` are
        self.pinned: Curve | None = None
        self.preview: Curve | None = None
        self.beside: list[tuple[str, Curve]] = []  # thinner curves, with their names
        self.low, self.high = 0.0, 1.0
        self.ticks: list[tuple[float, str]] = []
        self.shift = 0.0  # holds the diagram still while its lowest level is dragged
        self.held: tuple[float, float] | None = None  # the range to keep while a handle on this pane is dragged
        self.reading = ""
        self.decorate: Callable[[QPainter], None] | None = None
        self._range: tuple[float, ...] = ()

    @property
    def faded(self) -> bool:
        """Whether it shows an earlier design than the one that is typed."""
        return self.document.problem is not None

    def pixel_x(self, x: Any) -> Any:
        return (x - self.view.start) * (self.box.width() / (self.view.end - self.view.start))

    def pixel_y(self, y: Any) -> Any:
        return (self.high - y) * (self.box.height() / (self.high - self.low))

    def value_at(self, pixel: float) -> float:
        return float(self.high - pixel / self.box.height() * (self.high - self.low))

    def pixel_of(self, angle: Any) -> Any:
        return self.pixel_x(self.view.x_of(self.document.analysis, angle))

    def pixels_of(self, ranges: Sequence[Sequence[float]], least: int, most: int) -> list[list[int]]:
        """The ends of ranges of cam angle, as whole pixels within limits."""
        view = self.view
        if view.against_time:
            ranges = view.x_of(self.document.analysis, np.array(ranges)).tolist()
        start, scale = view.start, self.box.width() / (view.end - view.start)
        return [[min(max(round((x - start) * scale), least), most) for x in ends] for ends in ranges]

    def points_of(self, curve: Curve) -> Points:
        points = np.empty(len(curve.x), complex)
        points.real, points.imag = self.pixel_x(curve.x), self.pixel_y(curve.y)
        return points

    def angle_at(self, pixel: float) -> float:
        x = self.view.start + pixel / self.box.width() * (self.view.end - self.view.start)
        return self.view.angle_of(self.document.analysis, x)

    def refresh(self) -> None:
        document = self.document
        self.shown = series = self.series.shown_for(document.analysis.design, self.view.follower)
        if (scale := series.scale(document.analysis.trace, self.view.units.rates)) != self.scale:
            self.scale, self._range = scale, ()
        in_time = self.view.in_time(document.analysis)
        had, self.curve = self.curve, curve_of(series, document.analysis, self.view, in_time)
        if bool(had) != bool(self.curve):
            self._range = ()  # an empty pane has no ticks
        if self.curve and self.shift:
            self.curve = self.curve.raised(self.shift)
        self.pinned = self._ghost(document.pinned, in_time)
        self.preview = self._ghost(document.preview or document.provisional, in_time)
        self.beside = [
            (name, thin)
            for name, values in (series.beside if self.curve else ())
            if (thin := curve_of(replace(series, values=values), document.analysis, self.view, in_time))
        ]
        self._fit()

    def read(self, at: Trace) -> float | None:
        """Show the value at the cursor, and return its height in pixels."""
        in_time = self.view.in_time(self.document.analysis)
        values = self.shown.of(at, in_time)
        if values is None or not math.isfinite(values[0]):
            self.reading = self.scale.unit
            return None
        least = (_UNSEEN if self.series.order else _ROUNDING) * (self.high - self.low)
        value = float(values[0]) if abs(values[0]) > least else 0.0
        self.reading = self.scale.show(value, 5)
        if self.series.order and not in_time and at.mechanism.design.valve:
            self.reading += " of the cam"  # and not of the crank, whose degrees the axis has
        return float(self.pixel_y(value + self.shift))

    def _ghost(self, other: Analysis | None, in_time: bool) -> Curve | None:
        if other is None or self.curve is None or (self.series.order and in_time and not other.mechanism.shaft):
            return None
        design = self.document.analysis.design
        quantity, theirs = (
            design.quantity(self.shown.quantity),
            self.series.shown_for(other.design, self.shown.of_follower),
        )
        if quantity is not other.design.quantity(theirs.quantity):
            return None  # degrees of an arm cannot be laid over the lift of a slide
        return curve_of(theirs, other, self.view, in_time, quantity.convert(1, other.design.units, design.units))

    def _fit(self) -> None:
        if self.held:
            self.set_range(*self.held)
            return
        curves = self.curve, self.pinned, self.preview, *(curve for _, curve in self.beside)
        ends = [end for curve in curves if curve for end in (curve.low, curve.high) if math.isfinite(end)]
        ends += [] if self.view.zoomed and ends else [0.0]
        low, high = min(ends), max(ends)
        for limit in self.series.limits(self.document.analysis) if self.curve and not self.view.zoomed else []:
            if abs(limit) < 4 * max(high, -low):  # a limit far off would flatten the curve
                low, high = min(low, limit), max(high, limit)
        if high - low <= 1e-9 * max(high, -low):
            low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
        margin = (high - low) * (0.17 if self.series is DISPLACEMENT else 0.14 if self.series.order else 0.09)
        if self.document.dragging:
            # A still scale keeps the handle under the pointer, and spares redrawing the axis.
            if self.low <= low and high <= self.high:
                self.set_range(self.low, self.high)  # a sector may have grown
                return
            low, high = min(low - margin, self.low) + margin, max(high + margin, self.high) - margin
        # The segments' names go under the lowest displacement.
        names = 24 / max(self.box.height() - 34, 20) * (high - low) if self.series is DISPLACEMENT else 0
        self.set_range(low - max(margin, 0 if self.document.dragging else names), high + margin)

    def set_range(self, low: float, high: float) -> None:
        if (wanted := (self.view.start, self.view.end, low, high)) != self._range:
            self._range = wanted
            self.low, self.high = low, high
            self._set_ticks()

    def _set_ticks(self) -> None:
        count = min(max(self.box.height() / 42, 2.2), 5)
        size = self.scale.size or 1
        step = size * round_step(1.3 * (self.high - self.low) / size / count)
        levels = round_ticks(self.low, self.high, step)
        if len(levels) < 2:
            levels = round_ticks(self.low, self.high, step / 2)
        self.ticks = [(level, self.scale.number(level)) for level in levels if self.curve]

    def place(self, box: Box) -> None:
        self.box = box
        if self.curve:
            self._fit()
        self._set_ticks()

    def why_empty(self) -> str:
        analysis, series = self.document.analysis, self.series
        if series.needs_a_cycle and not analysis.mechanism.cycle.repeats:
            return NEEDS_A_CYCLE
        if series.needs == NEEDS_LOADS and (missing := missing_loads(analysis.design)):
            return f"It needs {listed(missing, 5)}."
        message = series.needs or analysis.check(series.checks[0]).message
        elastic = analysis.mechanism.elastic
        return analysis.check("resonance").message if elastic and not elastic.steady and message.strip() else message
