"""The preview of a G-code file: the cutter's path over the part, and its depth as time goes on."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen, QTransform

from camstudio.arrays import Points
from camstudio.design.units import significant
from camstudio.exchange.options import Exported
from camstudio.exchange.toolpath import Toolpath, duration
from camstudio.gui.files.zoom_view import ZoomView
from camstudio.pictures import theme
from camstudio.pictures.painting import write
from camstudio.pictures.parts import point
from camstudio.pictures.paths import path_of
from camstudio.pictures.scene import fitted

_LEGEND_HEIGHT, _DEPTH_HEIGHT = 26, 84  # pixels
_TAB_COLOUR = "pass"


def _pens() -> dict[str, QPen]:
    """In the order of drawing."""
    return {
        "Cut": theme.pen("accent"),
        "Ramp": theme.pen("acceleration", 2),
        "Rapid": theme.pen("fail", 1, Qt.PenStyle.DashLine),
    }


def _path_of_moves(moves: Points) -> QPainterPath:
    """A row is a move's two ends. Moves that follow on from each other make one line."""
    runs = np.split(moves, np.flatnonzero(moves[1:, 0] != moves[:-1, 1]) + 1)
    return path_of(*(np.append(run[0, 0], run[:, 1]) for run in runs))


class ToolpathView(ZoomView):
    def __init__(self) -> None:
        super().__init__("Preview of the toolpath")
        self._metal, self._extent = QPainterPath(), np.zeros(0, complex)
        self._moves: dict[str, QPainterPath] = {}

    @property
    def area(self) -> QRectF:
        return super().area.adjusted(0, _LEGEND_HEIGHT, 0, -_DEPTH_HEIGHT)

    def show_export(self, exported: Exported) -> None:
        toolpath = exported.toolpath
        assert toolpath
        self._metal = QPainterPath()
        for outline in toolpath.part:
            self._metal.addPath(path_of(np.append(outline, outline[0])))
        moves = {"Cut": toolpath.cuts, "Ramp": toolpath.ramps, "Rapid": toolpath.rapids}
        self._moves = {name: _path_of_moves(lines.reshape(-1, 2)) for name, lines in moves.items() if len(lines)}
        self._extent = np.concatenate([*toolpath.part, toolpath.cuts.ravel()])
        seen = "The drum is laid flat, at its pitch radius." if toolpath.unrolled else "Seen from above."
        self.hint = f"The cutter's centre, as read back from the file. {seen} {ZoomView.hint}"
        super().show_export(exported)

    def draw(self, painter: QPainter) -> None:
        if not (toolpath := self.exported.toolpath):
            return
        transform, pens = fitted(self._extent, self.area) * self.magnified, _pens()
        metal = transform.map(self._metal)
        painter.fillPath(metal, theme.colour("cam"))
        painter.strokePath(metal, theme.pen("edge"))
        for name, path in self._moves.items():
            painter.strokePath(transform.map(path), pens[name])
        size = max(abs(transform.m11()) * max(toolpath.tab_width / 2, toolpath.cutter_radius), 4)
        painter.setPen(theme.pen(_TAB_COLOUR))
        painter.setBrush(theme.colour(_TAB_COLOUR, 0.55))
        for tab in toolpath.tabs:
            painter.drawEllipse(transform.map(point(tab)), size, size)
        self._draw_legend(painter, toolpath)
        self._draw_depths(painter, toolpath)

    def _draw_legend(self, painter: QPainter, toolpath: Toolpath) -> None:
        painter.fillRect(QRectF(0, 0, self.width(), _LEGEND_HEIGHT + 6), theme.colour("paper"))
        x, y, pens = self.area.left(), _LEGEND_HEIGHT / 2 + 4, _pens()
        for name in self._moves:
            painter.setPen(pens[name])
            painter.drawLine(QPointF(x, y), QPointF(x + 18, y))
            x += 38 + write(painter, x + 24, y, name, theme.font(), "muted")
        if len(toolpath.tabs):
            painter.setPen(theme.pen(_TAB_COLOUR))
            painter.drawEllipse(QPointF(x + 5, y), 5, 5)
            write(painter, x + 16, y, "Tab", theme.font(), "muted")
        time = f"Cutting time {duration(toolpath.minutes)}"
        write(painter, self.area.right(), y, time, theme.font(bold=True), "text", align=1)

    def _draw_depths(self, painter: QPainter, toolpath: Toolpath) -> None:
        strip, font = QRectF(0, self.height() - _DEPTH_HEIGHT - 4, self.width(), _DEPTH_HEIGHT + 4), theme.font(0.9)
        painter.fillRect(strip, theme.colour("band"))
        plot, deepest = strip.adjusted(72, 14, -14, -22), float(toolpath.depths.imag.min())
        scale = QTransform(plot.width() / toolpath.minutes, 0, 0, plot.height() / deepest, plot.left(), plot.top())
        painter.strokePath(scale.map(path_of(toolpath.depths.ravel())), theme.pen("accent"))
        write(painter, plot.left() - 8, plot.top(), "Z0", font, "muted", align=1)
        write(painter, plot.left() - 8, plot.bottom(), f"Z−{significant(-deepest)}", font, "muted", align=1)
        write(painter, plot.center().x(), strip.bottom() - 10, "Depth, as time goes on", font, "muted", align=0.5)
