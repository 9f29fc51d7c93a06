"""Panes one above the other, with one horizontal axis and one cursor."""

from itertools import accumulate

from PySide6.QtCore import QEvent, QPointF, QRect, QSize, Qt
from PySide6.QtGui import (
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QRegion,
    QResizeEvent,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from camstudio.gui.document import Document
from camstudio.gui.plots.axes import Viewpoint
from camstudio.gui.plots.bottom_axis import OVERHANG, BottomAxis
from camstudio.gui.plots.dragging import MotionEditor
from camstudio.gui.plots.editor import Editor
from camstudio.gui.plots.pane import Box, Pane
from camstudio.gui.plots.pane_picture import HANDLE_ROOM, PanePicture
from camstudio.gui.plots.rate_dragging import RateEditor
from camstudio.gui.widgets.controls import DELETING
from camstudio.pictures import theme
from camstudio.pictures.series import DISPLACEMENT, Series

_EDITORS: dict[int | None, type[Editor]] = {0: MotionEditor, 1: RateEditor, 2: RateEditor}  # by derivative


class PaneStack(QWidget):
    """The motion is edited on the panes of displacement, velocity and acceleration. A hidden stack does no work.

    It is painted by hand, which takes a third of the time that a graphics scene does.
    """

    def __init__(self, series: tuple[Series, ...], document: Document, view: Viewpoint) -> None:
        super().__init__()
        self.document, self.view = document, view
        self.setAccessibleName(", ".join(each.title for each in series))
        self.setMinimumSize(320, 160)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.panes = [Pane(each, document, view, self._update_panes) for each in series]
        self.pictures = [PanePicture(pane) for pane in self.panes]
        self.bottom = BottomAxis(self.panes[-1])
        self.editors = [_EDITORS[pane.series.order](pane) for pane in self.panes if pane.series.order in _EDITORS]
        self._header_height = QFontMetrics(theme.font()).height() + 5
        self._footer_height = QFontMetrics(theme.font(0.88)).height() + 6
        self._between_axes = self._footer = QRect()
        self._on_axes: tuple[object, object] = None, None  # what they were last painted with
        self._crossings: list[float] = []
        self._scrubbing = False
        self._panning: float | None = None

        for signal in (document.changed, document.judged, document.ghosts_changed, view.changed):
            signal.connect(self.refresh)
        document.selection_changed.connect(self._update_panes)
        document.cursor_moved.connect(self._read_cursor)

    def viewport(self) -> QWidget:
        """What takes the mouse, for a script that drives it as it would a scrolled view."""
        return self

    def sizeHint(self) -> QSize:
        return QSize(600, 480)

    def refresh(self) -> None:
        if self.isVisible():
            for pane in self.panes:
                pane.refresh()
            self._refresh_axes()
            self._read_cursor()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        shares = [10] * len(self.panes)
        if self.panes[0].series is DISPLACEMENT:
            shares[0] = 20 if self.panes[1].series.order else 10
        left, right = (
            QFontMetrics(theme.font(0.88)).horizontalAdvance("-0.0005") + 2 + HANDLE_ROOM,
            self.width() - OVERHANG,
        )
        room = max(self.height() - 4 - self._footer_height - len(shares) * self._header_height, 10 * len(shares))
        bottom = 2
        for number, (pane, share) in enumerate(zip(self.panes, accumulate(shares), strict=True), 1):
            top = bottom + self._header_height
            bottom = 2 + number * self._header_height + round(room * share / sum(shares))
            pane.place(Box(left, top, max(right, left + 10), bottom))
        self._between_axes = QRect(left - HANDLE_ROOM, 0, self.width(), bottom)
        self._footer = QRect(0, bottom, self.width(), self.height() - bottom)
        self.refresh()

    def _refresh_axes(self) -> None:
        """They seldom change in a drag, and are then not painted again."""
        self.bottom.refresh()
        dark = theme.is_dark()
        left = [(pane.low, pane.high, pane.ticks) for pane in self.panes], dark
        bottom = self.bottom.labels, self.bottom.name, dark
        if left != self._on_axes[0]:
            self.update()
        elif bottom != self._on_axes[1]:
            self.update(self._footer)
        self._on_axes = left, bottom

    def _update_panes(self) -> None:
        self.update(self._between_axes)

    def _read_cursor(self) -> None:
        if self.isVisible():
            at = self.document.at_cursor()
            self._crossings = [
                pane.box.top + height
                for pane in self.panes
                if (height := pane.read(at)) is not None and 0 <= height <= pane.box.height()
            ]
            self._update_panes()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.draw(painter, event.region())

    def draw(self, painter: QPainter, area: QRegion) -> None:
        """The painter is clipped to the area already."""
        paper, ticks = (
            theme.colour("paper"),
            area.intersects(QRect(0, 0, self._between_axes.left(), self._footer.top())),
        )
        if ticks:
            painter.fillRect(0, 0, self._between_axes.left(), self._footer.top(), paper)
        if area.intersects(self._footer):
            painter.fillRect(self._footer, paper)
            self.bottom.draw(painter, self._footer_height)
        left, top = self._between_axes.left(), 0
        for picture in self.pictures:
            box = picture.pane.box
            # A pane fills its own box, which is most of the pixels.
            painter.fillRect(left, top, self._between_axes.width(), box.top - top, paper)
            painter.fillRect(left, box.top, HANDLE_ROOM, box.height(), paper)
            painter.fillRect(box.right, box.top, OVERHANG, box.height(), paper)
            painter.translate(box.left, box.top)
            if ticks:
                picture.draw_ticks(painter)
            picture.draw_header(painter, self._header_height)
            picture.draw(painter)
            painter.translate(-box.left, -box.top)
            top = box.bottom
        self._draw_cursor(painter)

    def _draw_cursor(self, painter: QPainter) -> None:
        first = self.panes[0]
        x = round(float(first.pixel_of(self.document.cursor)))
        if 0 <= x <= first.box.width():
            x += first.box.left
            for pane in self.panes:
                painter.fillRect(x, pane.box.top, 1, pane.box.height(), theme.colour("muted"))
            for y in self._crossings:  # a cross hair, as a dot would be taken for a handle
                painter.fillRect(x - 3, min(int(y), self._footer.top() - 1), 7, 1, theme.colour("text"))

    def _local(self, event: QMouseEvent | QWheelEvent, editor: Editor | None = None) -> QPointF:
        """In the pixels of an editor's pane, or else of the first."""
        return event.position() - (editor.pane if editor else self.panes[0]).box.scenePos()

    @property
    def _gripping(self) -> Editor | None:
        return next((editor for editor in self.editors if editor.grip), None)

    def _editor_at(self, event: QMouseEvent) -> Editor | None:
        for editor in self.editors:
            if editor.pane.box.rect().adjusted(-8, -4, 8, 4).contains(self._local(event, editor)):
                return editor
        return None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, editor = self._local(event), self._editor_at(event)
        for each in self.editors:
            each.chosen = None
        if gripping := self._gripping:
            gripping.finish(keep=False)
        elif event.button() != Qt.MouseButton.LeftButton:
            self._panning = at.x()
        elif editor and (grip := editor.grip_at(self._local(event, editor))) and grip.kind.axes:
            editor.press(grip, self._local(event, editor))
        else:
            self._scrubbing = True
            self.document.move_cursor(round(self.panes[0].angle_at(at.x()), 4 if self.view.zoomed else 1))
            if not self.document.problem:
                self.document.select(self.document.analysis.mechanism.program.segment_at(self.document.cursor))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        view = self.view
        if editor := self._gripping:
            editor.move(self._local(event, editor), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif self._scrubbing:
            self.document.move_cursor(round(self.panes[0].angle_at(self._local(event).x()), 4 if view.zoomed else 1))
        elif self._panning is not None:
            width, x = view.end - view.start, self._local(event).x()
            view.look_at(view.start + (self._panning - x) / self.panes[0].box.width() * width, width)
            self._panning = x
        else:
            editor = self._editor_at(event)
            grip = editor.grip_at(self._local(event, editor)) if editor else None
            for each in sorted(self.editors, key=lambda each: each is editor):  # its hint is the last to be said
                each.set_hover(grip if each is editor else None)
            self.setCursor(grip.kind.pointer if grip else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._scrubbing, self._panning = False, None
        if editor := self._gripping:
            editor.finish()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        editor = self._editor_at(event) if event.button() == Qt.MouseButton.LeftButton else None
        if not (editor and editor.double_click(self._local(event, editor))):
            self.view.show_all()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self._gripping:
            return
        view, turn = self.view, event.angleDelta()
        width = view.end - view.start
        if turn.x() or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            view.look_at(view.start - (turn.x() or turn.y()) / 1200 * width, width)
            return
        share = min(max(self._local(event).x() / self.panes[0].box.width(), 0), 1)
        narrower = max(width * 0.8 ** (turn.y() / 120), 0.01)
        view.look_at(view.start + share * (width - narrower), narrower)

    def event(self, event: QEvent) -> bool:
        claimed = event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent)
        if claimed and any(editor.chosen for editor in self.editors) and event.key() in DELETING:  # type: ignore[attr-defined]
            event.accept()  # the point goes, and not its whole segment
            return True
        return bool(super().event(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = 0.1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1.0
        if event.key() == Qt.Key.Key_Escape:
            for editor in self.editors:
                editor.finish(keep=False)
        elif event.key() in DELETING and any(editor.chosen for editor in self.editors):
            for editor in self.editors:
                if editor.chosen and not editor.grip:
                    editor.remove(editor.chosen)
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.document.move_cursor(self.document.cursor + (step if event.key() == Qt.Key.Key_Right else -step))
        else:
            event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        for editor in self.editors:
            editor.set_hover(None)
