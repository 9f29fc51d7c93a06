"""Plots for paper. Lengths here are pixels at 96 to the inch."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.sampling import highest
from camstudio.analysis.terms import terms_of
from camstudio.arrays import true_runs
from camstudio.design.rates import PER_SECOND, Rates, available
from camstudio.design.units import round_step, round_ticks, short_number
from camstudio.pictures import theme
from camstudio.pictures.bands import bands_of
from camstudio.pictures.painting import write
from camstudio.pictures.paths import path_through
from camstudio.pictures.series import CURVATURE, Series
from camstudio.pictures.valve_marks import draw_dead_centres, valve_marks

DASHED = Qt.PenStyle.DashLine


def plottable(analysis: Analysis, panes: Sequence[Series]) -> list[Series]:
    return [
        each for each in panes if (values := each.of(analysis.trace, True)) is not None and np.isfinite(values).any()
    ]


def draw_plots(
    painter: QPainter, area: QRectF, analysis: Analysis, panes: Sequence[Series], rates: Rates = "second"
) -> None:
    rates = available(rates, analysis.mechanism.shaft is not None)
    height = (area.height() - 18) / len(panes)
    for number, series in enumerate(panes):
        box = QRectF(area.left() + 52, area.top() + number * height + 22, area.width() - 68, height - 26)
        _draw_plot(painter, box, analysis, series.shown_for(analysis.design), rates)
    extent, terms = analysis.mechanism.program.extent, terms_of(analysis.mechanism)
    if terms.whose:
        ticks = terms.ticks(0, extent, extent / 10)
        write(painter, area.left(), area.bottom() - 10, terms.whose, theme.font(0.88, bold=True), "muted")
    else:
        ticks = [(angle, f"{short_number(angle)}°") for angle in _angle_ticks(extent)]
    for angle, text in ticks:
        x = box.left() + box.width() * angle / extent
        write(painter, x, area.bottom() - 10, text, theme.font(0.88), "muted", 0.5)


def _angle_ticks(extent: float) -> list[float]:
    """Round angles from 0°, and the last."""
    step = 30 if extent > 200 else 15 if extent > 120 else round_step(extent / 8)
    return [*np.arange(0, extent - step / 2, step).tolist(), extent]


def _draw_plot(painter: QPainter, box: QRectF, analysis: Analysis, series: Series, rates: Rates) -> None:
    trace, small = analysis.trace, theme.font(0.88)
    values, reading = series.of(trace, rates in PER_SECOND), series.scale(trace, rates)
    assert values is not None
    values = np.where(np.abs(values) < max(1e-11 * np.nanmax(np.abs(values)), 1e-12), 0.0, values)
    limits = [limit for limit in series.limits(analysis) if abs(limit) < 4 * np.nanmax(np.abs(values))]
    thin = [(name, found) for name, beside in series.beside if (found := beside(trace)) is not None]
    drawn = np.concatenate([values, [0.0], limits, *(found for _, found in thin)])
    low, high = float(np.nanmin(drawn)), float(np.nanmax(drawn))
    low, high = low - 0.08 * (high - low or 1), high + 0.08 * (high - low or 1)
    scale, extent = box.height() / (high - low), analysis.mechanism.program.extent
    to_box = QTransform(box.width() / extent, 0, 0, -scale, box.left(), box.bottom() + low * scale)

    def across(level: float, colour: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> float:
        painter.setPen(theme.pen(colour, 0.8, style))
        painter.drawLine(line := to_box.map(QLineF(0, level, extent, level)))
        return line.y1()

    bands = [(start, end, "band", 1.0) for index, start, end in bands_of(analysis.mechanism.program) if index % 2]
    for check in (check for check in analysis.checks if check.id in series.checks):
        bands += [(start - 0.4, end + 0.4, check.status, 0.15) for start, end in check.ranges]
    for start, end, colour, opacity in bands:
        painter.fillRect(to_box.mapRect(QRectF(start, low, end - start, high - low)), theme.colour(colour, opacity))
    size = reading.size or 1
    for tick in round_ticks(low, high, size * round_step((high - low) / size / 2.6)):
        write(
            painter,
            box.left() - 5,
            across(tick, "line" if tick == 0 else "grid"),
            reading.number(tick),
            small,
            "muted",
            1,
        )
    for limit in limits:
        across(limit, "fail", DASHED)
    draw_dead_centres(painter, analysis, lambda angle: box.left() + to_box.m11() * angle, box)
    if marks := valve_marks(analysis, series):
        marks.draw(painter, lambda angle: box.left() + to_box.m11() * angle, lambda y: to_box.dy() - scale * y, box)
        marks.draw_legend(painter, box.right() - 4, box.top() + 10)
    for shown, pen in [*((found, theme.pen("muted", 0.8)) for _, found in thin), (values, theme.pen(series.key, 1.6))]:
        for first, last in true_runs(np.isfinite(shown)):
            painter.strokePath(
                to_box.map(path_through((trace.angle + 1j * np.nan_to_num(shown))[first : last + 1])), pen
            )
    title = f"{series.title}, {reading.unit}"
    title += " of the cam" if series.order and rates not in PER_SECOND and analysis.design.valve else ""
    title += f"  (thin: {thin[0][0]})" if thin else ""
    write(painter, box.left(), box.top() - 10, title, theme.font(bold=True), series.key)
    peaks = [(word, sign, *highest(trace.angle, sign * values)) for word, sign in (("greatest", 1), ("least", -1))]
    terms = terms_of(analysis.mechanism)
    place = terms.angle if terms.whose else terms.cursor
    text = "    ".join(f"{word} {reading.number(sign * value + 0)} at {place(at)}" for word, sign, value, at in peaks)
    write(painter, box.right(), box.top() - 10, "" if series is CURVATURE else text, small, "muted", 1)
