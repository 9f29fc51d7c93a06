"""Plots and dimensioned drawings for paper. Lengths here are pixels at 96 to the inch."""

import cmath
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.sampling import highest
from camstudio.arrays import Points, true_runs
from camstudio.design.units import LENGTH, round_step, round_ticks, short_number
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.parts import point, polygon
from camstudio.pictures.scene import fitted, path_through
from camstudio.pictures.series import CURVATURE, Series

DASHED = Qt.PenStyle.DashLine


def plottable(analysis: Analysis, panes: Sequence[Series]) -> list[Series]:
    return [
        each for each in panes if (values := each.of(analysis.trace, True)) is not None and np.isfinite(values).any()
    ]


def draw_plots(painter: QPainter, area: QRectF, analysis: Analysis, panes: Sequence[Series]) -> None:
    height = (area.height() - 18) / len(panes)
    for number, series in enumerate(panes):
        box = QRectF(area.left() + 52, area.top() + number * height + 22, area.width() - 68, height - 26)
        _draw_plot(painter, box, analysis, series)
    for angle in range(0, 361, 30):
        write(
            painter,
            box.left() + box.width() * angle / 360,
            area.bottom() - 10,
            f"{angle}°",
            theme.font(0.88),
            "muted",
            0.5,
        )


def _draw_plot(painter: QPainter, box: QRectF, analysis: Analysis, series: Series) -> None:
    trace, in_time, small = analysis.trace, analysis.mechanism.shaft is not None, theme.font(0.88)
    values = series.of(trace, in_time)
    assert values is not None
    values = np.where(np.abs(values) < max(1e-11 * np.nanmax(np.abs(values)), 1e-12), 0.0, values)
    limits = [limit for limit in series.limits(analysis) if abs(limit) < 4 * np.nanmax(np.abs(values))]
    thin = [(name, found) for name, beside in series.beside if (found := beside(trace)) is not None]
    drawn = np.concatenate([values, [0.0], limits, *(found for _, found in thin)])
    low, high = float(np.nanmin(drawn)), float(np.nanmax(drawn))
    low, high = low - 0.08 * (high - low or 1), high + 0.08 * (high - low or 1)
    scale = box.height() / (high - low)
    to_box = QTransform(box.width() / 360, 0, 0, -scale, box.left(), box.bottom() + low * scale)

    def across(level: float, colour: str, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> float:
        painter.setPen(theme.pen(colour, 0.8, style))
        painter.drawLine(line := to_box.map(QLineF(0, level, 360, level)))
        return line.y1()

    joints = analysis.mechanism.program.joints.tolist()
    bands = [(start, end, "band", 1.0) for start, end in zip(joints[1::2], joints[2::2], strict=False)]
    for check in (check for check in analysis.checks if check.id in series.checks):
        bands += [(start - 0.4, end + 0.4, check.status, 0.15) for start, end in check.ranges]
    for start, end, colour, opacity in bands:
        painter.fillRect(to_box.mapRect(QRectF(start, low, end - start, high - low)), theme.colour(colour, opacity))
    for tick in round_ticks(low, high, round_step((high - low) / 2.6)):
        write(
            painter,
            box.left() - 5,
            across(tick, "line" if tick == 0 else "grid"),
            short_number(tick),
            small,
            "muted",
            1,
        )
    for limit in limits:
        across(limit, "fail", DASHED)
    for shown, pen in [*((found, theme.pen("muted", 0.8)) for _, found in thin), (values, theme.pen(series.key, 1.6))]:
        for first, last in true_runs(np.isfinite(shown)):
            painter.strokePath(
                to_box.map(path_through((trace.angle + 1j * np.nan_to_num(shown))[first : last + 1])), pen
            )
    title = f"{series.title}, {series.unit(analysis.design, in_time)}"
    title += f"  (thin: {thin[0][0]})" if thin else ""
    write(painter, box.left(), box.top() - 10, title, theme.font(bold=True), series.key)
    peaks = [(word, sign, *highest(trace.angle, sign * values)) for word, sign in (("greatest", 1), ("least", -1))]
    text = "    ".join(f"{word} {short_number(sign * value + 0)} at {angle:.1f}°" for word, sign, value, angle in peaks)
    write(painter, box.right(), box.top() - 10, "" if series is CURVATURE else text, small, "muted", 1)


class _Pencil:
    """Dimension lines and notes, placed by points on the page."""

    def __init__(self, painter: QPainter, to_page: QTransform) -> None:
        self.painter, self.to_page = painter, to_page

    def at(self, place: complex) -> complex:
        mapped = self.to_page.map(point(place))
        return complex(mapped.x(), mapped.y())

    def line(self, start: complex, end: complex, arrows: int = 0) -> None:
        self.painter.setPen(theme.pen("muted", 0.7))
        self.painter.setBrush(theme.colour("muted"))
        self.painter.drawLine(point(start), point(end))
        for tip, tail in ((end, start), (start, end))[:arrows]:
            back = 9 * (tail - tip) / abs(tail - tip)
            self.painter.drawPolygon(polygon([tip, tip + back * (1 + 0.25j), tip + back * (1 - 0.25j)]))

    def note(self, place: complex, text: str) -> None:
        half = text_width(text, theme.font()) / 2 + 3
        self.painter.fillRect(QRectF(place.real - half, place.imag - 8, 2 * half, 16), theme.colour("paper"))
        write(self.painter, place.real, place.imag, text, theme.font(), "text", 0.5)


def draw_dimensioned(painter: QPainter, area: QRectF, analysis: Analysis, outlines: list[Points]) -> None:
    """The cam at 0°, or its developed track."""
    design, flat, everything = analysis.design, analysis.design.cam.kind != "disc", np.concatenate(outlines)
    pencil = _Pencil(painter, fitted(everything, area.adjusted(40, 60, -80, -60)))
    for number, outline in enumerate(
        outlines + ([] if flat else [each.points for each in analysis.mechanism.kind.openings(design)])
    ):
        style = DASHED if number == 1 and design.closure == "conjugate" else Qt.PenStyle.SolidLine
        painter.strokePath(
            pencil.to_page.map(path_through(np.append(outline, outline[0]))), theme.pen("edge", 1.5, style)
        )

    def size(value: float) -> str:
        return design.show(float(value), LENGTH, 5)

    beyond = pencil.at(complex(everything.real.max(), everything.imag.min())) + 38 + 34j
    for values, across in ((everything.real, True), (everything.imag, False)):
        feet = [pencil.at(everything[end]) for end in (values.argmin(), values.argmax())]
        first, last = (complex(z.real, beyond.imag) if across else complex(beyond.real, z.imag) for z in feet)
        for start, end, arrows in ((feet[0], first, 0), (feet[1], last, 0), (first, last, 2)):
            pencil.line(start, end, arrows)
        pencil.note((first + last) / 2, size(np.ptp(values)))

    touch = analysis.trace.contact
    start, heading = pencil.at(touch.profile[0]), complex(touch.normal[0]).conjugate()
    pencil.line(start + 26 * heading, start, 1)
    pencil.note(start + 36 * heading, "0°")
    heights = touch.profile.imag if flat else np.abs(touch.profile)
    lowest, furthest = (
        np.median(np.flatnonzero(np.isclose(heights, pick(heights)))[-30:]) for pick in (np.min, np.max)
    )
    if flat:
        for place in touch.profile[[int(lowest), int(furthest)]]:
            pencil.line(pencil.at(place.real), pencil.at(place), 2)
            pencil.note(pencil.at(place.real + 0.5j * place.imag), size(place.imag))
        if design.drum and (pitch := design.cam.pitch_radius):
            half = (design.cam.width or 0.0) / 2
            diameters = {"outside": 2 * (pitch + half), "pitch": 2 * pitch, "track's floor": 2 * (pitch - half)}
            notes = [
                f"{name} Ø {size(value)}" for name, value in (diameters | {"bore": design.cam.bore}).items() if value
            ]
            pencil.note(complex(area.center().x(), beyond.imag + 30), "Drum: " + ",  ".join(notes))
        return
    if design.closure == "conjugate":
        pencil.note(complex(area.center().x(), beyond.imag + 22), "The second cam is dashed.")
    axis, tip = pencil.at(0), touch.profile[int(heights.argmax())]
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(theme.pen("faint", 0.8, DASHED))
    radius = design.cam.base_radius * pencil.to_page.m11()
    painter.drawEllipse(point(axis), radius, radius)
    painter.drawLines([QLineF(point(axis - arm), point(axis + arm)) for arm in (14, 14j)])
    for place, text in ((cmath.rect(design.cam.base_radius, cmath.phase(tip) + 2.4), "base R"), (tip, "R")):
        pencil.line(axis, pencil.at(place), 1)
        pencil.note(pencil.at(0.72 * place), f"{text} {size(abs(place))}")
    if design.cam.bore:
        edge = cmath.rect(design.cam.bore / 2, cmath.phase(tip) - 1.3)
        pencil.line(pencil.at(edge * 2), pencil.at(edge), 1)
        pencil.note(pencil.at(edge * 2), f"Ø {size(design.cam.bore)}")
