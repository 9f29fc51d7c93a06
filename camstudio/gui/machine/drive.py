"""The torque at the main shaft, with each cam's share, and the drive's figures."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap, QShowEvent
from PySide6.QtWidgets import QWidget

from camstudio.analysis.figures import Figure
from camstudio.analysis.machine import MachineAnalysis
from camstudio.analysis.machine.valve_pair import pair_figures
from camstudio.arrays import Floats
from camstudio.design.machine_terms import machine_terms
from camstudio.design.terms import EngineTerms
from camstudio.design.units import ANGLE, TORQUE, round_step, round_ticks, short_number
from camstudio.gui.machine.chart.surface import ChartSurface
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.pacing import follow_at_rest
from camstudio.gui.machine.wording import short
from camstudio.gui.widgets.controls import Readout, column, tooltip
from camstudio.gui.widgets.figure_strip import FigureStrip
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, stroke, write
from camstudio.pictures.paths import path_of
from camstudio.pictures.timing.shapes import axis_colour

_LEGEND_WIDTH = 70  # pixels at least, for a name along the top
_NOTHING = "To see the torque, give the machine a speed, and open a cam and give it a moving mass and a spring."


class TorquePlot(QWidget):
    """On the chart's own scale. The curves are kept as a picture, so that the moving cursor costs little."""

    def __init__(self, document: MachineDocument, chart: ChartSurface) -> None:
        super().__init__()
        self.document, self.analysis, self.chart = document, document.analysis, chart
        self.scale = chart.view.scale
        self._picture: QPixmap | None = None
        self._top = 6
        self.setAccessibleName("Torque at the main shaft")
        self.setToolTip(tooltip("The torque at the main shaft. Where it is shaded, the cams drive the shaft."))
        self.setMinimumHeight(90)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        document.cursor_moved.connect(self.update)
        document.selection_changed.connect(self.redraw)
        for bar in (chart.horizontalScrollBar(), chart.verticalScrollBar()):
            bar.rangeChanged.connect(lambda: self.update())
        chart.horizontalScrollBar().valueChanged.connect(lambda: self.update())

    def sizeHint(self) -> QSize:
        return QSize(600, 150)

    def redraw(self) -> None:
        self._picture = None
        self.update()

    def resizeEvent(self, event: object) -> None:
        self.redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.document.move_cursor(min(max(round(self.scale.angle_at(event.position().x()), 1), 0.0), 360.0))

    @property
    def _area(self) -> QRectF:
        return QRectF(self.scale.left, self._top, self.scale.width, self.height() - self._top - 6)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self.scale != self.chart.view.scale:
            self.scale = self.chart.view.scale
            self._top = 6 + (self._line if self._legend()[1] else 0)
            self._picture = self._drawn()
        drive, cursor, area = self.analysis.drive, self.document.cursor, self._area
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if drive.included and self.scale.shows(cursor):
                x, total = self.scale.x_of(cursor), float(drive.shares_at(np.array([cursor])).sum())
                painter.setPen(theme.pen("muted"))
                painter.drawLine(QLineF(x, area.top(), x, area.bottom()))
                reading = self.analysis.machine.show(round(total, 4), TORQUE)
                write(painter, self.width() - 8, 16, reading, theme.font(0.88), "text", align=1)

    def _drawn(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(theme.colour("paper"))
        with QPainter(picture) as painter:
            painter.fillRect(QRectF(0, 0, self.scale.left, self.height()), theme.colour("band"))
            write(painter, 10, 16, "Drive torque", theme.font(bold=True), "text")
            if self.analysis.drive.included:
                self._draw_legend(painter)
                self._draw_curves(painter)
            else:
                painter.setFont(theme.font())
                painter.setPen(theme.colour("muted"))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self._area.adjusted(20, 0, 0, 0), flags, _NOTHING)
        return picture

    def _shown_shares(self) -> tuple[int, ...]:
        included = self.analysis.drive.included
        return included if len(included) > 1 else ()

    def _legend(self) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
        """Words and colours: those that go down the headers' column, and the rest, which go along the top.

        If there is still no room for all, the selected axis is among those named, and the others are counted.
        """
        names, shares = self.analysis.machine.names, self._shown_shares()
        down = max((self.height() - 26) // self._line, 1)
        room = down - 1 + max(int(self.scale.width) // _LEGEND_WIDTH, 1)
        named = sorted(shares, key=lambda each: each != self.document.selection)[: room - (len(shares) > room)]
        entries = [(f"━ sum, {TORQUE.unit(self.analysis.machine.units)}", "torque")]
        entries += [(f"— {short(names[index])}", axis_colour(index)) for index in sorted(named)]
        if others := len(shares) - len(named):
            entries.append((f"and {others} more", "muted"))
        return entries[:down], entries[down:]

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() - 1

    def _draw_legend(self, painter: QPainter) -> None:
        font, (down, along), x = theme.font(0.88), self._legend(), self.scale.left + 4.0
        for number, (text, colour) in enumerate(down):
            write(painter, 10, 34 + number * self._line, elided(text, font, self.scale.left - 54), font, colour)
        for text, colour in along:
            x += 8 + write(painter, x, 9, elided(text, font, self.scale.width / len(along) - 8), font, colour)

    def _draw_curves(self, painter: QPainter) -> None:
        drive, scale, area = self.analysis.drive, self.scale, self._area
        preview = self.document.preview.drive if self.document.preview else None
        curves = [drive.shares, drive.torque, *([preview.torque] if preview else [])]
        low, high = min(0.0, *(float(each.min()) for each in curves)), max(0.0, *(float(each.max()) for each in curves))
        spare = 0.06 * (high - low) or 1.0
        low, high = low - spare, high + spare

        def y_of(torque: Floats | float) -> Floats:
            return np.asarray(area.top() + (high - torque) / (high - low) * area.height())

        for start, end in drive.overrunning:
            for left, right in scale.stretches(start, end):
                painter.fillRect(QRectF(left, area.top(), right - left, area.height()), theme.colour("band"))
        painter.setPen(theme.pen("grid"))
        painter.drawLines([QLineF(x, area.top(), x, area.bottom()) for x in (scale.x_of(a) for a, _ in scale.ticks())])
        for tick in round_ticks(low, high, round_step((high - low) / min(max(area.height() / 45, 2), 4))):
            y = float(y_of(tick))
            painter.setPen(theme.pen("grid" if tick else "line"))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            write(painter, area.left() - 5, y, short_number(round(tick, 12)), theme.font(0.88), "muted", align=1)
        painter.setClipRect(area)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        kept = _distinct(scale.x_of(drive.angles), drive.shares)
        x = scale.x_of(drive.angles[kept])
        for index in self._shown_shares():
            path = path_of(x + 1j * y_of(drive.shares[index, kept]))
            stroke(painter, path, axis_colour(index), 1, 1 if index == self.document.selection else 0.55)
        stroke(painter, path_of(x + 1j * y_of(drive.torque[kept])), "torque", 2)
        if preview and (own := scale.for_period(preview.machine.seconds(360))):
            path = path_of(own.x_of(preview.angles) + 1j * y_of(preview.torque))
            painter.strokePath(path, theme.pen("text", 0, Qt.PenStyle.DashLine))


def _distinct(x: Floats, shares: Floats) -> NDArray[np.intp]:
    """The samples worth drawing: one to a pixel, and every turning point and step."""
    steps = np.diff(shares, axis=1)
    turning = (steps[:, 1:] * steps[:, :-1] < 0).any(axis=0)
    kept = (np.diff(np.floor(x))[1:] != 0) | turning | (np.diff(x)[1:] < 1e-4) | (np.diff(x)[:-1] < 1e-4)
    return np.flatnonzero(np.concatenate([[True], kept, [True]]))


class DrivePanel(QWidget):
    def __init__(self, document: MachineDocument, chart: ChartSurface) -> None:
        super().__init__()
        self.document = document
        self.plot, self.strip = TorquePlot(document, chart), FigureStrip()
        self.note = Readout("warn", centred=False)  # its line is kept while it is empty
        layout = column(self.plot, self.strip, self.note, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        follow_at_rest(document, self, self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: object) -> None:
        if self.plot.analysis is not self.document.analysis:  # it was folded away
            QTimer.singleShot(0, self, self.refresh)

    def refresh(self) -> None:
        if not self.isVisible() or not self.height():
            return
        analysis = self.plot.analysis = self.document.analysis
        self.plot.redraw()
        self.strip.show_figures(figures_of(analysis))
        notes = analysis.drive.notes if analysis.drive.included else []
        self.note.setText(
            f"{len(notes)} notes, in full if you point here. {' '.join(notes)}" if notes[1:] else "".join(notes)
        )
        self.note.setToolTip(tooltip(" ".join(notes)))


def figures_of(analysis: MachineAnalysis) -> list[Figure]:
    machine, terms = analysis.machine, machine_terms(analysis.machine)
    return pair_figures(analysis.axes) + [
        Figure(key, title, terms.crank_angle(value), "° crank")  # to be found on the ruler
        if quantity is ANGLE and isinstance(terms, EngineTerms)
        else Figure(key, title, value, quantity.unit(machine.units))
        for key, title, value, quantity in analysis.drive.figures
        if value is not None
    ]
