"""Drawing a pane. The painter's origin is the top left corner of its box."""

import math
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRect, Qt
from PySide6.QtGui import QPainter, QPolygonF

from camstudio.analysis.sampling import highest
from camstudio.gui.plots.curves import Curve
from camstudio.gui.plots.pane import Pane
from camstudio.pictures import theme
from camstudio.pictures.bands import bands_of
from camstudio.pictures.painting import stroke_through, text_width, write
from camstudio.pictures.paths import polyline
from camstudio.pictures.series import CURVATURE, DISPLACEMENT

if TYPE_CHECKING:
    from camstudio.analysis.machine import MachineAnalysis
    from camstudio.gui.plots.ghosts import Ghosts
    from camstudio.pictures.valve_marks import ValveMarks

HANDLE_ROOM = 6  # pixels past each side, so that a handle at either end is drawn whole

_DASHED, _DOTTED = Qt.PenStyle.DashLine, Qt.PenStyle.DotLine


class PanePicture:
    def __init__(self, pane: Pane) -> None:
        self.pane, self.document = pane, pane.document
        self._other_axes: Ghosts | None = None  # until the cam is part of a machine

    def draw_ticks(self, painter: QPainter) -> None:
        font = theme.font(0.88)
        for level, text in self.pane.ticks:
            write(painter, -HANDLE_ROOM, self.pane.pixel_y(level), text, font, "muted", align=1)

    def draw_header(self, painter: QPainter, height: int) -> None:
        pane, middle, right = self.pane, 1 - height / 2, self.pane.box.width()
        width = write(painter, 0, middle, pane.shown.title, theme.font(bold=True), pane.series.key)
        write(painter, width + 10, middle, pane.reading, theme.font(), "faint" if pane.faded else "text")
        if pane.faded:
            state = "dashed: provisional" if self.document.provisional else "out of date"
            write(painter, right, middle, state, theme.font(), "warn", align=1)
        elif pane.beside:
            write(painter, right, middle, f"— {pane.beside[0][0]}", theme.font(0.88), "muted", align=1)
        elif marks := self._valve_marks():
            marks.draw_legend(painter, right, middle)

    def draw(self, painter: QPainter) -> None:
        pane, width, height = self.pane, self.pane.box.width(), self.pane.box.height()
        painter.save()
        painter.setClipRect(0, 0, width, height)
        self._draw_backdrop(painter)
        self._draw_curves(painter)
        painter.setClipRect(-HANDLE_ROOM, 0, width + 2 * HANDLE_ROOM, height)
        if pane.curve:
            self._draw_marks(painter, pane.curve)
        else:
            painter.setFont(theme.font(0.88))
            painter.setPen(theme.colour("muted"))
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(QRect(20, 0, width - 40, height), flags, pane.why_empty())
        painter.restore()

    def _valve_marks(self) -> "ValveMarks | None":
        if not self.document.analysis.design.valve:
            return None
        from camstudio.pictures.valve_marks import valve_marks

        return valve_marks(self.document.analysis, self.pane.shown)

    def _draw_backdrop(self, painter: QPainter) -> None:
        pane, analysis = self.pane, self.document.analysis
        width, height = pane.box.width(), pane.box.height()
        bands = bands_of(analysis.mechanism.program)
        places = pane.pixels_of([band[1:] for band in bands], -1, width + 1)
        chosen = -1 if pane.faded else self.document.selection
        end = max(right for _, right in places)  # a sector's, while it is dragged in
        painter.fillRect(end, 0, width + 1 - end, height, theme.colour("paper"))
        for (index, _, _), (left, right) in zip(bands, places, strict=True):
            colour = "chosen" if index == chosen else "band" if index % 2 else "paper"
            painter.fillRect(left, 0, right - left, height, theme.colour(colour))
        for check in analysis.checks if pane.series.checks and pane.curve else ():
            if check.ranges and check.id in pane.series.checks:
                for start, end in pane.pixels_of(check.ranges, -9, width + 9):
                    painter.fillRect(start - 1, 0, end - start + 3, height, theme.colour(check.status, 0.13))
                    painter.fillRect(start - 1, 0, end - start + 3, 2, theme.colour(check.status))
        grid, line = theme.colour("grid"), theme.colour("line")
        for level, _ in pane.ticks:
            painter.fillRect(0, int(pane.pixel_y(level)), width, 1, grid if level else line)
        for x in [0, *(right for _, right in places)] if len(places) < 80 else []:
            painter.fillRect(min(x, width - 1) if x <= width else x, 0, 1, height, line)
        painter.setOpacity(0.3 if pane.faded else 1)
        if analysis.design.valve:
            self._draw_valve(painter)
        if pane.series is DISPLACEMENT and self.document.whole and pane.curve:
            self._draw_other_axes(painter, self.document.whole.live)
        painter.setOpacity(1)

    def _draw_valve(self, painter: QPainter) -> None:
        from camstudio.pictures.valve_marks import draw_dead_centres

        pane = self.pane
        draw_dead_centres(painter, self.document.analysis, pane.pixel_of, pane.box.rect())
        if marks := self._valve_marks():
            marks.draw(painter, pane.pixel_of, lambda level: pane.pixel_y(level + pane.shift), pane.box.rect())

    def _draw_other_axes(self, painter: QPainter, machine: "MachineAnalysis") -> None:
        from camstudio.gui.plots.ghosts import Frame, Ghosts
        from camstudio.pictures.timing.scale import Scale as Angles

        pane, analysis = self.pane, self.document.analysis
        stroke = pane.curve.high if pane.shown.of_follower and pane.curve else analysis.mechanism.program.stroke
        angles = Angles(0, pane.box.width(), pane.view.start, pane.view.end)
        frame = Frame(angles, pane.box.height(), pane.low, pane.high, stroke, not pane.shown.of_follower)
        self._other_axes = self._other_axes or Ghosts()
        self._other_axes.draw(painter, machine, analysis.design.name, frame, self.document.dragging)

    def _draw_curves(self, painter: QPainter) -> None:
        pane = self.pane
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for _, curve in pane.beside:
            self._stroke(painter, curve, "muted", 1)
        if pane.pinned:
            self._stroke(painter, pane.pinned, "faint", 2)
        if pane.curve:
            width = 1.7 if self.document.dragging else 2  # two hairlines and not three, which shows only at rest
            self._stroke(painter, pane.curve, pane.series.key, width, 0.4 if pane.faded else 1)
        if pane.preview:
            painter.setPen(theme.pen("text", 0, _DASHED))
            points = pane.points_of(pane.preview)
            for run in pane.preview.runs:
                painter.drawPolyline(polyline(points[run]))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)

    def _stroke(self, painter: QPainter, curve: Curve, colour: str, width: float, opacity: float = 1.0) -> None:
        stroke_through(painter, self.pane.points_of(curve), colour, width, opacity, curve.runs)

    def _draw_marks(self, painter: QPainter, curve: Curve) -> None:
        pane = self.pane
        painter.setOpacity(0.3 if pane.faded else 1)
        self._draw_limits(painter, curve)
        painter.setPen(theme.pen(pane.series.key, 1, _DOTTED))
        for x, before, after in curve.steps:
            at = min(max(pane.pixel_x(x), 1), pane.box.width() - 1)
            painter.drawLine(QLineF(at, pane.pixel_y(before), at, pane.pixel_y(after)))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._draw_impulses(painter)
        self._draw_peaks(painter, curve)
        if pane.decorate:
            pane.decorate(painter)

    def _draw_limits(self, painter: QPainter, curve: Curve) -> None:
        pane, width = self.pane, self.pane.box.width()
        for number, limit in enumerate(pane.series.limits(self.document.analysis)):
            y, text = pane.pixel_y(limit), f"limit {pane.scale.number(limit)}"
            painter.setPen(theme.pen("fail", 1, _DASHED))
            painter.drawLine(QLineF(0, y, width, y))
            if number == 0:
                text += "" if y > 0 else " ↑"
                below = y < 18 or (curve.y[-1] > limit and y < pane.box.height() - 15)
                self._tag(painter, width, max(y, 0) + (8 if below else -8), text, "fail")

    def _draw_impulses(self, painter: QPainter) -> None:
        """A step in the derivative above is an infinite spike here, drawn as an arrow."""
        pane, steps = self.pane, self.document.analysis.mechanism.program.discontinuities
        for step in [step for step in steps if step.order + 1 == pane.series.order][:60]:
            x = pane.pixel_of(step.angle)
            if not -1 <= x <= pane.box.width() + 1:
                continue
            x = min(max(x, 4), pane.box.width() - 4)
            tip, back = (1, 8) if step.after > step.before else (pane.box.height() - 1, -8)
            colour = "fail" if step.order == 1 else "warn"
            painter.setPen(theme.pen(colour))
            painter.setBrush(theme.colour(colour))
            painter.drawLine(QLineF(x, pane.pixel_y(0), x, tip))
            painter.drawPolygon(QPolygonF([QPointF(x, tip), QPointF(x - 3, tip + back), QPointF(x + 3, tip + back)]))

    def _peaks(self, curve: Curve) -> list[tuple[int, float, float]]:
        """Each one's sense, its x and its value."""
        pane, y = self.pane, curve.y
        if pane.series is CURVATURE:  # what matters is the tightest, convex and concave
            tip = self.document.analysis.mechanism.kinematics.tip
            hollow = y < -tip.seat_radius  # a cusp is negative too, but never beyond the tip's radius
            sides = [(-1, np.where(hollow, np.nan, y)), (1, np.where(hollow, y, np.nan))]
            found = [(sign, highest(curve.x, sign * values)) for sign, values in sides]
            return [(sign, peak.angle, sign * peak.value) for sign, peak in found]
        peaks = [(1, float(curve.x[(y >= curve.high - 1e-8 * abs(curve.high)).argmax()]), curve.high)]
        if pane.series is not DISPLACEMENT or pane.view.zoomed:
            peaks.append((-1, float(curve.x[(y <= curve.low + 1e-8 * abs(curve.low)).argmax()]), curve.low))
        return peaks

    def _draw_peaks(self, painter: QPainter, curve: Curve) -> None:
        """Only its figure marks a peak. A dot would be taken for a handle."""
        pane, height = self.pane, self.pane.box.height()
        for sign, x, value in self._peaks(curve):
            if math.isnan(value) or value == pane.shift or not 0 <= (y := pane.pixel_y(value)) <= height:
                continue
            outside = y - 11 * (1 if pane.series is CURVATURE else sign)
            level = outside if 5 < outside < height - 5 else y + 12 * sign
            self._tag(painter, pane.pixel_x(x), level, pane.scale.number(value - pane.shift), pane.series.key)

    def _tag(self, painter: QPainter, x: float, y: float, text: str, colour: str) -> None:
        font = theme.font(0.88)
        half = text_width(text, font) / 2 + 2
        x = min(max(x, half + 4), self.pane.box.width() - half - 2)
        painter.fillRect(round(x - half), round(y - 5.5), round(2 * half), 11, theme.colour("paper", 0.7))
        write(painter, x, y, text, font, colour, align=0.5)
