"""The design map, with the present design as a point to drag across it."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent

from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH, STRESS, round_step, round_ticks, short_number, tidy
from camstudio.gui.checks.summary import left_out
from camstudio.gui.diagrams.map_legend import Legend
from camstudio.gui.document import Document
from camstudio.gui.studies.charts import Chart, add_plot
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import Choice, draw_tag, label, row, sentence
from camstudio.gui.widgets.veil import OUT_OF_DATE
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.synthesis.design_map import DesignMap, contour, design_map
from camstudio.synthesis.dimensions import (
    SIGNED,
    dimension,
    dimensions_of,
    title_of,
    usual_range,
    with_dimensions,
    without_dimensions,
)


class MapChart(Chart):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "Design map")
        self.result: DesignMap | None = None
        self.legend: Legend | None = None
        self.choices = Choice("Across"), Choice("Up")
        for choice in self.choices:
            choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.box.insertLayout(0, row(label("Across"), self.choices[0], label("Up"), self.choices[1], None, margin=4))
        self.job = Job(self)
        self.job.done.connect(self._show)
        self.job.failed.connect(self._failed)
        self._ranges: dict[str, tuple[float, float]] = {}
        self._drawn: tuple[object, ...] | None = None
        self._plot: Any = None
        self._labels: list[tuple[complex, str, str]] = []
        self._pointer: QPointF | None = None
        self.canvas.viewport().installEventFilter(self)
        self.canvas.installEventFilter(self)
        for choice in self.choices:
            choice.activated.connect(self._choose)
        document.changed.connect(self._moved)
        document.judged.connect(self._moved)
        document.opened.connect(self._choose)

    @property
    def names(self) -> list[str]:
        return [choice.currentData() for choice in self.choices]

    @property
    def working(self) -> bool:
        return self.job.running

    def outdate(self) -> None:
        """Moving the point changes nothing on the map."""
        if self.isVisible() and self._drawn and without_dimensions(self.document.design, self.names) != self._drawn[0]:
            super().outdate()

    def hideEvent(self, event: QHideEvent) -> None:
        self.job.cancel()
        self._drawn = None

    def _choose(self) -> None:
        across, up = self.choices
        if across.currentIndex() == up.currentIndex() and across.count() > 1:
            (up if self.sender() is across else across).setCurrentIndex(int(up.currentIndex() == 0))
        self._ranges = {}
        self.refresh()

    def draw(self) -> None:
        analysis = self.document.analysis
        design, known = analysis.design, dimensions_of(analysis.design)
        if known != [self.choices[0].itemData(n) for n in range(self.choices[0].count())]:
            usual = (
                ["pivot_distance", "arm_length"] if "pivot_distance" in known and "arm_length" in known else known[:2]
            )
            for choice, name in zip(self.choices, usual, strict=True):
                choice.clear()
                for each in known:
                    choice.addItem(title_of(each), each)
                choice.setCurrentIndex(known.index(name))
        inside = all(low <= dimension(design, name) <= high for name, (low, high) in self._ranges.items())
        if list(self._ranges) != self.names or not inside:
            self._ranges = {name: usual_range(design, name) for name in self.names}
            for name in self._ranges.keys() & {"pivot_distance", "arm_length"}:  # beyond this little can be built
                self._ranges[name] = 0.7 * dimension(design, name), 1.3 * dimension(design, name)
        # Moving the point changes nothing on the map.
        wanted = without_dimensions(design, self.names), dict(self._ranges), theme.is_dark()
        if wanted != self._drawn:
            self._drawn, axes = wanted, dict(self._ranges)
            self.caption.setText("Working…")
            self.job.start(lambda progress: design_map(analysis.complete(), axes, progress=progress))

    def _failed(self, error: Exception) -> None:
        self._drawn = None
        self.veil.say(OUT_OF_DATE)
        self.caption.setEnabled(True)
        self.caption.setText(sentence(error))

    def _show(self, result: DesignMap) -> None:
        self.mark_state()
        self.result, design = result, self.document.analysis.design
        across, up = (f"{title_of(name)}, {design.unit(LENGTH)}" for name in result.names)
        self.canvas.clear()
        self._plot = plot = add_plot(self.canvas, 0, " ", "text", across)
        plot.setLabel("left", up, color=theme.colour("muted").name())
        plot.getAxis("left").setWidth(56)
        self.legend = Legend(result, self.document.analysis)
        image = pg.ImageItem(self.legend.cells(), levels=(0, 255))
        x, y = result.x, result.y
        half_x, half_y = (x[1] - x[0]) / 2, (y[1] - y[0]) / 2
        image.setRect(QRectF(QPointF(x[0] - half_x, y[0] - half_y), QPointF(x[-1] + half_x, y[-1] + half_y)))
        plot.addItem(image)
        plot.setRange(xRange=(x[0], x[-1]), yRange=(y[0], y[-1]), padding=0)
        self._labels = []
        self._contours(result.pressure_angle, "pressure_angle", design.unit(ANGLE), 0.3)
        self._contours(result.stress, "stress", f" {design.unit(STRESS)}", 0.7)
        self._overlay = _Overlay(self._draw_overlay, plot)
        plot.geometryChanged.connect(self._resized)
        self._resized()
        advice = "Drag the point, or click anywhere, to change the design. The wheel zooms."
        self.caption.setText(" ".join(self.legend.caveats()) or advice)

    def _resized(self) -> None:
        assert self.legend
        self._overlay.setGeometry(self._plot.rect())
        height = self.legend.height(self._plot.rect().width())
        self._plot.titleLabel.setMaximumHeight(height)
        self._plot.layout.setRowFixedHeight(0, height)

    def _contours(self, values: np.ndarray, colour: str, unit: str, label_at: float) -> None:
        assert self.result
        known = values[np.isfinite(values)]
        low, high = np.percentile(known, [2, 85]) if len(known) else (0, 0)
        if high - low <= 1e-3 * high:
            return
        for level in round_ticks(low, high, round_step((high - low) / 3.5)):
            ends = contour(self.result.x, self.result.y, values, level)
            if len(ends) > 16:
                self._plot.addItem(
                    pg.PlotCurveItem(ends.real, ends.imag, connect="pairs", pen=theme.pen(colour), antialias=True)
                )
                along = (
                    ends.imag
                    if np.ptp(ends.imag) / np.ptp(self.result.y) > np.ptp(ends.real) / np.ptp(self.result.x)
                    else ends.real
                )
                self._labels.append(
                    (ends[np.argsort(along)[int(label_at * len(ends))]], f"{short_number(level)}{unit}", colour)
                )

    def pixel_of(self, x: float, y: float) -> QPointF:
        """In the canvas."""
        return QPointF(self._plot.vb.mapViewToScene(QPointF(x, y)))

    def _draw_overlay(self, painter: QPainter) -> None:
        assert self.result
        result, analysis, font = self.result, self.document.analysis, theme.font(0.88)
        assert self.legend
        self.legend.draw(painter, self._plot.rect().width())
        painter.translate(-self._plot.scenePos())
        area = self._plot.vb.sceneBoundingRect()
        taken: list[QRectF] = []
        for place, text, colour in self._labels:
            at, half = self.pixel_of(place.real, place.imag), text_width(text, font) / 2 + 2
            box = QRectF(at.x() - half, at.y() - 6, 2 * half, 12)
            if area.contains(box) and not any(map(box.intersects, taken)):
                taken.append(box)
                painter.fillRect(box, theme.colour("paper", 0.85))
                write(painter, at.x(), at.y(), text, font, colour, align=0.5)
        values = [dimension(analysis.design, name) for name in result.names]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.pen("paper", 2))
        doubted = left_out(analysis) or any(check.unacceptable for check in analysis.checks)
        verdict = "warn" if doubted else "skipped" if analysis.pending else "pass"
        painter.setBrush(theme.colour("fail" if analysis.status == "fail" else verdict))
        painter.drawEllipse(self.pixel_of(*values), 7, 7)
        if self._pointer and self.document.dragging:
            lines = (
                f"{title_of(name)} {analysis.design.show(value, LENGTH, 6)}"
                for name, value in zip(result.names, values, strict=True)
            )
            draw_tag(painter, self._pointer, "\n".join(lines), area)

    def _moved(self) -> None:
        if self._plot and self.isVisible():
            self._overlay.update()

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if self._plot is None or self.result is None or self.document.problem or list(self.result.names) != self.names:
            return False
        kind, document = event.type(), self.document
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            self._pointer = None
            document.cancel_drag()
        elif isinstance(event, QWheelEvent) and not document.dragging:
            self._zoom(0.75 ** (event.angleDelta().y() / 120))
        elif not isinstance(event, QMouseEvent) or watched is self.canvas:
            return False
        elif kind == event.Type.MouseButtonRelease:
            self._pointer = None
            document.end_drag("drag on the map")
        elif document.dragging or (
            kind == event.Type.MouseButtonPress and self._plot.vb.sceneBoundingRect().contains(event.position())
        ):
            self._drag_to(event.position())
        return True

    def _drag_to(self, pointer: QPointF) -> None:
        if not self.document.dragging:
            self.document.begin_drag()
        at, values = self._plot.vb.mapSceneToView(pointer), {}
        for (name, (low, high)), value in zip(self._ranges.items(), (at.x(), at.y()), strict=True):
            step = round_step((high - low) / 150)
            values[name] = tidy(step * np.clip(round(value / step), np.ceil(low / step), np.floor(high / step)))
        self._pointer = pointer
        try:
            self.document.drag_to(with_dimensions(self.document.design, values))
        except DesignError:
            return

    def _zoom(self, factor: float) -> None:
        design: Design = self.document.design
        for name, (low, high) in self._ranges.items():
            value, least = dimension(design, name), -1e5 if name in SIGNED else design.cam.base_radius / 100
            if (high - low) * factor > design.cam.base_radius / 200:
                self._ranges[name] = (
                    max(value + (low - value) * factor, min(least, value)),
                    min(value + (high - value) * factor, 1e5),
                )
        self.refresh()


class _Overlay(pg.GraphicsWidget):
    """What a function draws over a plot, in pixels."""

    def __init__(self, draw: Callable[[QPainter], None], plot: pg.PlotItem) -> None:
        super().__init__(plot)
        self.draw = draw
        self.setZValue(100)

    def paint(self, painter: QPainter, *_: object) -> None:
        self.draw(painter)
