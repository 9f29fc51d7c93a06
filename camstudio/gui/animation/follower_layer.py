"""The follower's part of the picture, kept from frame to frame of a drag for as long as it would look the same."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPixmap
from PySide6.QtWidgets import QWidget

from camstudio.analysis.mechanism import Trace
from camstudio.pictures import theme
from camstudio.pictures.scene import Scene

Figures = list[tuple[float, float]]  # each with the change in it that matters


class FollowerLayer:
    """Most drags of the timing leave the follower where it stands at the cursor. Only its roller's spin is ignored."""

    def __init__(self, view: QWidget) -> None:
        self.view = view
        self._exact: tuple[object, ...] = ()
        self._figures: Figures = []
        self._picture: QPixmap | None = None

    def forget(self) -> None:
        self._exact, self._picture = (), None

    def draw(self, painter: QPainter, scene: Scene, at: Trace, draw: Callable[[QPainter], None]) -> None:
        transform = painter.transform()
        parts = replace(scene.design, segments=(), start_angle=0.0, loads=replace(scene.design.loads, work=()))
        exact = parts, transform, float(at.angle[0]), theme.is_dark()
        figures = _figures_of(scene, at)
        if exact != self._exact or any(
            not abs(now - then) <= seen for (now, seen), (then, _) in zip(figures, self._figures, strict=True)
        ):
            self._exact, self._figures, self._picture = exact, figures, None
            draw(painter)  # directly, as one that has just changed is likely to change again
            return
        if self._picture is None:
            ratio = self.view.devicePixelRatioF()
            self._picture = QPixmap(self.view.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(Qt.GlobalColor.transparent)
            with QPainter(self._picture) as own:
                own.setRenderHints(painter.renderHints())
                own.setTransform(transform)
                draw(own)
        painter.resetTransform()
        painter.drawPixmap(0, 0, self._picture)
        painter.setTransform(transform)


def _figures_of(scene: Scene, at: Trace) -> Figures:
    """All that the follower's picture takes from the motion. Some are printed on it, so those must be near exact."""
    stroke = scene.program.stroke
    figures = [(each, 1e-5 * stroke) for each in (stroke, *at.motion[:2, 0].tolist())]
    figures += [(scene.size, 0.02 * scene.size), (scene.top, 0.02 * scene.size)]  # they only set proportions
    if scene.pair.tip.has_face:  # which is drawn with 0.15 of the size to spare
        reaches = (pick(trace.contact.on_face) for trace in scene.traces for pick in (np.min, np.max))
        figures += [(float(each), 0.05 * scene.size) for each in reaches]
    return figures
