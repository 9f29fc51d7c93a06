"""What all dragging on a pane shares: hovering, one undo step, snapping and the readout."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import round_step, tidy
from camstudio.gui.plots.pane import Pane
from camstudio.gui.widgets.controls import draw_tag, sentence
from camstudio.pictures.handles import draw_handle
from camstudio.records import record

REACH = 8  # pixels

Pointer = Qt.CursorShape


@record
class GripKind:
    name: str  # as Undo has it
    hint: str
    pointer: Pointer = Pointer.SizeAllCursor
    axes: str = "xy"  # the ways in which it can be dragged
    removable: bool = False  # such a handle is square


@record
class Grip:
    """Something to take hold of, on segment `index` or at the joint that starts it."""

    kind: GripKind
    index: int
    point: int = 0

    @property
    def hint(self) -> str:
        return self.kind.hint + (" Shift snaps finer; Esc cancels." if self.kind.axes else "")


class Editor:
    """A subclass says what can be gripped, what a drag makes of the design, and how it is drawn."""

    footer = 0  # pixels at the bottom of the pane that the readout leaves clear

    def __init__(self, pane: Pane) -> None:
        self.pane, self.document = pane, pane.document
        self.hover: Grip | None = None
        self.grip: Grip | None = None
        self.chosen: Grip | None = None  # what Delete would remove
        self.readout = ""
        self._before: Analysis = self.document.analysis
        self._pressed = self._pointer = QPointF()
        # As at the press, for the scales may grow during the drag.
        self._per_pixel = self._x_per_pixel = 1.0
        self._axis = ""
        pane.decorate = self._decorate
        self.document.changed.connect(self._forget_chosen)
        self.document.selection_changed.connect(self._forget_chosen)
        self.document.settled.connect(self._let_go)

    def grip_at(self, at: QPointF) -> Grip | None:
        raise NotImplementedError

    def double_click(self, at: QPointF) -> bool:
        """Whether it meant anything there."""
        raise NotImplementedError

    def remove(self, grip: Grip) -> None:
        raise NotImplementedError

    def _dragged(self, grip: Grip, moved: QPointF, fine: bool) -> Design:
        raise NotImplementedError

    def _describe(self, grip: Grip) -> str:
        raise NotImplementedError

    def _draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def _hint(self, grip: Grip) -> str:
        return grip.hint

    def set_hover(self, grip: Grip | None) -> None:
        if grip != self.hover:
            self.hover = grip
            self.document.said.emit(self._hint(grip) if grip else "")
            self.pane.update()

    def press(self, grip: Grip, at: QPointF) -> None:
        pane = self.pane
        self.grip, self._pressed, self._axis, self._before = grip, at, "", self.document.analysis
        self._per_pixel = (pane.high - pane.low) / pane.box.height()
        self._x_per_pixel = (pane.view.end - pane.view.start) / pane.box.width()
        self.chosen = grip if grip.kind.removable else None

    def move(self, at: QPointF, fine: bool) -> None:
        grip, moved = self.grip, at - self._pressed
        if grip is None or (not self._axis and moved.manhattanLength() < 4):
            return
        if not self._axis:
            # One direction at a time, so that moving a boundary never disturbs a lift.
            mostly = "x" if abs(moved.x()) > abs(moved.y()) else "y"
            self._axis = mostly if mostly in grip.kind.axes else grip.kind.axes
            self.document.begin_drag()
        self._pointer = at
        try:
            refusal = self.document.drag_to(self._dragged(grip, moved, fine))
        except DesignError as error:
            refusal = error
        self.readout = sentence(refusal).split(". ")[0] if refusal else self._describe(grip)
        self.pane.update()

    def finish(self, keep: bool = True) -> None:
        grip, self.grip, self.readout = self.grip, None, ""
        self.pane.shift, self.pane.held = 0.0, None
        if grip and keep:
            self.document.end_drag(f"drag {grip.kind.name}")
            self.chosen = grip if grip.kind.removable else None
        elif grip:
            self.document.cancel_drag()
        self.pane.update()

    def _let_go(self) -> None:
        """A drag that is still in hand when the document settles was cancelled from elsewhere."""
        if self.grip and self._axis and not self.document.dragging:
            self.finish(keep=False)

    def _forget_chosen(self) -> None:
        if self.grip is None:
            self.chosen = None

    def _turned(self, angle: float, moved: QPointF, fine: bool) -> float:
        """How far a cam angle goes with the pointer, to a round angle. It can pass either end of the plot."""
        view, before = self.pane.view, self._before
        x = float(view.x_of(before, angle)) + moved.x() * self._x_per_pixel
        if before.mechanism.cycle.repeats:
            return self._snap_angle(360 * (x // 360) + view.angle_of(before, x % 360), fine) - angle
        return self._snap_angle(view.angle_of(before, x), fine) - angle

    def _angle_step(self, fine: bool) -> float:
        view = self.pane.view
        return max(min(1.0, round_step((view.end - view.start) / 100)) / (10 if fine else 1), 0.001)

    def _snap_angle(self, angle: float, fine: bool) -> float:
        return snapped(angle, self._angle_step(fine))

    def _decorate(self, painter: QPainter) -> None:
        self._draw(painter)
        if self.readout:
            draw_tag(painter, self._pointer, self.readout, self.pane.box.rect().adjusted(0, 0, 0, -self.footer))

    def _draw_handles(
        self, painter: QPainter, handles: Iterable[tuple[Grip, QPointF]], lit: Iterable[Grip] = ()
    ) -> None:
        """Every handle is hollow until it is pointed at, and nothing else on a plot is."""
        key, lit = self.pane.series.key, [*lit, *filter(None, (self.grip or self.hover, self.chosen))]
        for grip, place in handles:
            draw_handle(painter, place, key, grip in lit, grip.kind.removable)


def snapped(value: float, step: float) -> float:
    return tidy(step * round(value / step))


def nearest(handles: Iterable[tuple[Grip, QPointF]], at: QPointF) -> Grip | None:
    """The closest handle that is within reach."""
    distances = {grip: distance for grip, place in handles if (distance := (place - at).manhattanLength()) <= REACH + 2}
    return min(distances, key=distances.__getitem__, default=None)
