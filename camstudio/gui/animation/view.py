"""The mechanism at the cursor's angle, with dimensions that can be dragged."""

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.terms import terms_of
from camstudio.design.edits import value_at, with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import LIFT, field_at
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH, round_step, tidy
from camstudio.gui.animation.follower_layer import FollowerLayer
from camstudio.gui.animation.linkage_drags import NAMES, LinkageDrag
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import draw_tag, sentence
from camstudio.pictures import theme
from camstudio.pictures.disc_scenes import BASE
from camstudio.pictures.handles import draw_handle
from camstudio.pictures.painting import write
from camstudio.pictures.parts import OFFSET, point
from camstudio.pictures.paths import path_through
from camstudio.pictures.scene import AIDS, Scene, fitted, outline_of
from camstudio.pictures.scenes import scene_of


class MachineView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.aids = set(AIDS)
        self.close_up = False  # on the cam, with a linkage running out of view
        self.setAccessibleName("The cam and its follower")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(220, 160)
        self._scene: Scene | None = None
        self._extent: list[complex] = []
        self._turn: complex = 1
        self._fitted_to = 0.0, 0.0  # the cam's size and the stroke
        self._fit: tuple[QSize, QTransform] | None = None
        self._ghosts: list[tuple[QPainterPath, str]] | None = None
        self._follower = FollowerLayer(self)
        self._hover: FieldPath | None = None
        self._drag: tuple[FieldPath, Design, complex] | None = None
        self._linkage_drag: LinkageDrag | None = None
        self._readout: tuple[QPointF, str] | None = None
        document.changed.connect(self._changed)
        document.ghosts_changed.connect(self._changed)
        document.cursor_moved.connect(self.update)
        document.selection_changed.connect(self.update)

    def sizeHint(self) -> QSize:
        return QSize(400, 360)

    @property
    def scene(self) -> Scene:
        if self._scene is None or self._scene.analysis is not self.document.analysis:
            self._scene = scene_of(self.document.analysis)
            self._extent = self._extent if self._drag or self._still_fits(self._scene) else []
        return self._scene

    def _still_fits(self, scene: Scene) -> bool:
        """The picture is not rescaled for each small change in a drag. Its margins take that up."""
        sizes = zip(self._fitted_to, (scene.size, scene.program.stroke), strict=True)
        return self.document.dragging and all(abs(now - then) <= 0.02 * then for then, now in sizes)

    def to_pixels(self) -> QTransform:
        """Held still while a dimension is dragged."""
        scene = self.scene
        if not self._extent:
            self._extent, self._turn = scene.cam_extent() if self.close_up else scene.extent(), scene.turn
            self._fitted_to, self._fit = (scene.size, scene.program.stroke), None
        top = 26 if scene.design.valve else 10  # an engine's cursor is a long line, which the cam keeps below
        if self._fit is None or self._fit[0] != self.size():
            self._fit = self.size(), fitted(self._extent, QRectF(self.rect()).adjusted(10, top, -10, -10), self._turn)
        return self._fit[1]

    def set_close_up(self, close_up: bool) -> None:
        self.close_up, self._extent = close_up, []
        self.update()

    def handles(self) -> dict[FieldPath, complex]:
        scene = self.scene
        of_tool = scene.tool.handles(scene.travel_at(self.document.at_cursor())) if scene.tool else {}
        return scene.handles(self.aids) | of_tool

    def _changed(self) -> None:
        self._ghosts = None
        if self._drag and not self.document.dragging:  # cancelled from elsewhere
            self._finish(keep=False)
        self.update()

    def _ghost_paths(self) -> list[tuple[QPainterPath, str]]:
        if self._ghosts is None:
            units = self.document.analysis.design.units
            self._ghosts = [
                (path_through(outline_of(other.trace) * LENGTH.convert(1, other.design.units, units)), colour)
                for other, colour in ((self.document.pinned, "muted"), (self.document.preview, "text"))
                if other
            ]
        return self._ghosts

    def paintEvent(self, event: QPaintEvent) -> None:
        document, transform = self.document, self.to_pixels()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(0.35 if document.problem else 1)
            painter.setTransform(transform)
            selection = None if document.problem else document.selection
            scene, at = self.scene, document.at_cursor()
            scene.draw_behind_follower(painter, at, self.aids, selection, self._ghost_paths())
            if document.analysis.trace.is_sketch:
                self._follower.draw(painter, scene, at, self._draw_follower)
            else:
                self._follower.forget()
                self._draw_follower(painter)
            scene.draw_collisions(painter, float(at.angle[0]))
            painter.resetTransform()
            painter.setOpacity(1)
            cursor = terms_of(document.analysis.mechanism).cursor(min(document.cursor, self.scene.program.extent))
            words, colour = ("out of date", "warn") if document.problem else (cursor, "muted")
            write(painter, 8, 14, words, theme.font(), colour)
            if gap := self.scene.gap_at(document.cursor):
                design = document.analysis.design
                words, y = ("Floats", 30) if design.valve else ("Off the cam", 14)
                if (jump := lift_off_of(document.analysis.trace)) and jump.rebounds_at(document.cursor):
                    words = "Bounces"
                flying = f"{words} by {design.show(gap, LIFT, 3)}"
                write(painter, self.width() - 8, y, flying, theme.font(bold=True), "fail", align=1)
            if self._readout:
                draw_tag(painter, *self._readout, QRectF(self.rect()))

    def _draw_follower(self, painter: QPainter) -> None:
        transform = painter.transform()
        self.scene.draw_follower(painter, self.document.at_cursor(), self.aids)
        painter.resetTransform()
        for path, place in self.handles().items():
            draw_handle(painter, transform.map(point(place)), "accent", path == self._hover)
        painter.setTransform(transform)

    def _world(self, event: QMouseEvent) -> complex:
        at = self.to_pixels().inverted()[0].map(event.position())
        return complex(at.x(), at.y())

    def _grip_at(self, at: complex) -> FieldPath | None:
        if self.document.problem:
            return None
        scene, now, reach = self.scene, self.document.at_cursor(), 7 / abs(self.to_pixels().determinant()) ** 0.5
        of_tool = scene.tool.grip_at(at, scene.travel_at(now), reach) if scene.tool else None
        return of_tool or scene.grip_at(at, now, self.aids, reach)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self._world(event)
        if self._drag:
            self._finish(keep=False)
        elif event.button() == Qt.MouseButton.LeftButton and (path := self._grip_at(at)):
            self._drag = path, self.document.design, at
            if path in NAMES:
                document = self.document
                document.playing = False  # or the pin would run away from the pointer
                self._linkage_drag = LinkageDrag(document.analysis, document.at_cursor(), path, self.handles()[path])
            self.document.begin_drag()
        elif not self.document.problem:
            self._select_at(at)

    def _select_at(self, at: complex) -> None:
        if (segment := self.scene.segment_at(at, self.document.at_cursor())) is not None:
            self.document.select(segment)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self._world(event)
        if self._drag is None:
            self._set_hover(self._grip_at(at))
            return
        path, before, pressed = self._drag
        fine = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if self._linkage_drag:
            text = self._move_linkage(self._linkage_drag, at - pressed, fine)
        else:
            text = self._move_dimension(
                path, before, abs(at) - abs(pressed) if path == BASE else (at - pressed).real, fine
            )
        self._readout = event.position(), text
        self.update()

    def _move_linkage(self, drag: LinkageDrag, moved: complex, fine: bool) -> str:
        """Returns the readout."""
        design, refusal = drag.moved_by(moved, fine)
        refusal = self.document.drag_to(design) or refusal
        self.document.said.emit(sentence(refusal) if refusal else "")
        return drag.readout(self.document.analysis) + ("\nIt can go no further." if refusal else "")

    def _move_dimension(self, path: FieldPath, before: Design, moved: float, fine: bool) -> str:
        """Returns the readout."""
        step = round_step(before.cam.base_radius / 60) / (10 if fine else 1)
        value = tidy(step * round((value_at(before, path) + moved) / step))
        try:
            refusal = self.document.drag_to(with_values(before, {path: value if path == OFFSET else max(value, step)}))
        except DesignError as error:
            refusal = error
        design, angle = self.document.design, self.document.analysis.check("pressure-angle")
        text = f"{field_at(Design, path).title} {design.show(value_at(design, path), LENGTH, 6)}\n"
        if refusal:
            text += "It can go no further."
            self.document.said.emit(sentence(refusal))
        else:
            text += f"Pressure angle {design.show(angle.value or 0.0, ANGLE)}"
        return text

    def _set_hover(self, path: FieldPath | None) -> None:
        if path != self._hover:
            self._hover = path
            self.setCursor(Qt.CursorShape.ArrowCursor if path is None else Qt.CursorShape.SizeAllCursor)
            verb = "move" if path in NAMES else "change"
            self.document.said.emit(
                f"Drag to {verb} the {_name(path)}. Shift snaps finer; Esc cancels." if path else ""
            )
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._finish()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._finish(keep=False)
        else:
            event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        self._set_hover(None)

    def _finish(self, keep: bool = True) -> None:
        drag, self._drag, self._readout, self._extent = self._drag, None, None, []
        self._linkage_drag = None
        if drag and keep:
            self.document.end_drag(f"drag {_name(drag[0])}")
        elif drag:
            self.document.cancel_drag()


def _name(path: FieldPath) -> str:
    return NAMES.get(path) or field_at(Design, path).title.lower()
