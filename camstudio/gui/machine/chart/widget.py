"""The timing chart, worked with the mouse and the keyboard."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtWidgets import QMenu, QToolTip

from camstudio.design import machine_edits as edits
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.units import significant
from camstudio.gui.machine.chart import grips
from camstudio.gui.machine.chart.dragging import Drag, reason_for, tell_of_lost_compensation
from camstudio.gui.machine.chart.entry import Entry
from camstudio.gui.machine.chart.grips import Grip, Pointer, grip_at
from camstudio.gui.machine.chart.menu import fill_menu
from camstudio.gui.machine.chart.pointing import Aim, Pointing
from camstudio.gui.machine.chart.surface import ChartSurface
from camstudio.gui.machine.chart.values import value_of
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.widgets.controls import DELETING, action, tooltip
from camstudio.pictures.timing.layout import Lane

Key, Modifier, Button = Qt.Key, Qt.KeyboardModifier, Qt.MouseButton

_AT_REST = "Drag a lane to shift it, a ring to move a joint, or a bar to shift one move. Right-click for more."
_DRAGGING = "Shift moves finely, and snaps to no event. Esc cancels."
_COMMANDS = Modifier.ControlModifier | Modifier.AltModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Key.Key_Left: (-1, 0),
    Key.Key_Right: (1, 0),
    Key.Key_Up: (0, 1),
    Key.Key_Down: (0, -1),
}


class TimingChart(ChartSurface):
    """`actions()` are for the toolbar: the two that make interlocks, and then those of the view."""

    def __init__(self, document: MachineDocument) -> None:
        super().__init__(document)
        self.hover: Grip | None = None
        self.chosen: Grip | None = None  # what was last clicked, which the keyboard changes
        self.drag: Drag | None = None
        self.pointing: Pointing | None = None
        self.entry = Entry(self)
        self._scrubbing, self._panning = False, 0.0
        tip = "While one axis is past a level, keep another past one. Point at the two levels"
        self.add_timing = action(self, "Timing", lambda: self.point(False), "Ctrl+G", "interlock", tip)
        tip = "Keep two parts from touching. Point at the two levels at which they would"
        self.add_gap = action(self, "Gap", lambda: self.point(True), "Ctrl+Shift+G", "gap", tip)
        for each in (self.add_timing, self.add_gap):
            each.setCheckable(True)
        self.addActions([self.add_timing, self.add_gap, self.zoom_in, self.zoom_out, self.show_all, self.squeeze])
        self.viewport().setMouseTracking(True)
        document.changed.connect(self._changed)
        document.view_changed.connect(self.give_up)
        self._changed()

    # What the mouse, the keys and the menu do

    def point(self, is_gap: bool) -> None:
        """Start making an interlock, or stop if that sort is being made."""
        again = self.pointing is not None and self.pointing.is_gap == is_gap
        self.give_up()
        self._set_pointing(None if again else Pointing(self.view, is_gap))
        self.setFocus()

    def give_up(self) -> None:
        self.entry.dismiss()
        self._end_drag(keep=False)
        self._set_pointing(None)

    def change(self, make: Callable[[], Machine], text: str) -> None:
        try:
            self._edit(make(), text)
        except DesignError as error:
            self.document.said.emit(reason_for(error))

    def remove_interlock(self) -> None:
        if (index := self.document.selected_interlock) is not None:
            self.document.select_interlock(None)
            self.change(lambda: edits.without_interlock(self.document.machine, index), "delete interlock")

    def type_in(self, grip: Grip, first: str = "") -> None:
        if value := value_of(self.view, grip):
            near, text = self.view.pixel_of(grips.place_of(self.view, grip)), first or value.as_text()

            def take(typed: str) -> None:
                if typed != value.as_text():  # so that no hidden digit is lost
                    self._edit(value.typed(typed), value.deed)

            self.entry.ask(near, value.title, text, value.unit, take, bool(first))

    def _type_aim(self, pointing: Pointing, aim: Aim, first: str) -> None:
        side = "" if pointing.is_gap else " above" if aim.state.below is None else " below"
        unit = self.document.machine.axes[aim.axis].lift.unit(self.document.machine.units)
        near, text = self.view.pixel_of(pointing.pointer), first or significant(aim.level or 0.0, 7)
        title = pointing.title_of(aim) + side
        self.entry.ask(near, title, text, unit, lambda typed: self._pick(pointing.typed(aim, typed)), bool(first))

    def _pick(self, aim: Aim) -> None:
        if self.pointing and self.pointing.pick(aim):
            self._set_pointing(None)
            self.document.select_interlock(len(self.document.machine.interlocks) - 1)
        self.viewport().update()

    def _edit(self, machine: Machine, text: str) -> None:
        before = self.document.machine
        self.document.edit(machine, text)
        if before.names == machine.names:
            tell_of_lost_compensation(self.document, before)

    def _choose(self, grip: Grip) -> None:
        self.chosen = grip
        self.document.select_interlock(grip.interlock)
        if grip.interlock is None and grip.axis is not None:
            self.document.select(grip.axis)
        self.viewport().update()

    def _in_hand(self) -> Grip:
        """What was last clicked, unless something else has been selected since."""
        chosen, axis, interlock = self.chosen, self.document.selection, self.document.selected_interlock
        if chosen and chosen.interlock == interlock and (interlock is not None or chosen.axis == axis):
            return chosen
        return Grip(grips.LANE, axis) if interlock is None else Grip(grips.STRIP, interlock=interlock)

    def _nudge(self, right: int, up: int, fine: bool) -> None:
        value = value_of(self.view, self._in_hand())
        if value and (way := right if value.sideways else up):
            self.change(lambda: value.changed_by(way * value.step(fine)), value.deed)

    def _select_next(self, step: int) -> None:
        rows = self.view.chart.rows
        here = next(number for number, row in enumerate(rows) if row.chosen)
        row = rows[min(max(here + step, 0), len(rows) - 1)]
        self._choose(Grip(grips.LANE, row.index) if isinstance(row, Lane) else Grip(grips.STRIP, interlock=row.index))

    def _end_drag(self, keep: bool) -> None:
        drag, self.drag = self.drag, None
        if drag:
            self.chosen = drag.grip
            drag.finish(keep)
            self._set_hover(None)

    def _set_pointing(self, pointing: Pointing | None) -> None:
        self.pointing = pointing
        self.add_timing.setChecked(pointing is not None and not pointing.is_gap)
        self.add_gap.setChecked(pointing is not None and pointing.is_gap)
        self._set_hover(None)

    def _set_hover(self, grip: Grip | None) -> None:
        self.hover = grip
        plain = Pointer.CrossCursor if self.pointing else Pointer.ArrowCursor
        self.viewport().setCursor(grip.part.pointer if grip else plain)
        self.viewport().update()

    def _changed(self) -> None:
        for each in (self.add_timing, self.add_gap):
            each.setEnabled(len(self.document.machine.axes) > 1)
        if self.document.dragging:
            return
        self.drag = None  # if there was one, an undo or another edit has cancelled it
        self.entry.dismiss()
        self._set_pointing(None)
        if self.chosen and not (self.isVisible() and self.chosen.is_in(self.view)):
            self.chosen = None

    # Painting

    def hint(self) -> tuple[str, bool]:
        if self.pointing:
            return self.pointing.prompt, True
        if self.drag and self.drag.value:
            return _DRAGGING, False
        return self.hover.part.hint if self.hover else _AT_REST, False

    def draw_over(self, painter: QPainter) -> None:
        held = self.drag.grip if self.drag else self.hover
        for grip in {held, None if self.drag else self._in_hand()}:
            if grip and not self.pointing and (grip is held or grip.part is not grips.OPENER):
                grips.light(painter, self.view, grip)
        for busy in (self.drag, None if self.entry.isVisible() else self.pointing):
            if busy:
                busy.draw(painter)

    def reveal_selection(self) -> None:
        if self.drag is None:  # a row must not slide away from the pointer that pressed it
            super().reveal_selection()

    # Events

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = self.view.place_of(event.position())
        grip = grip_at(self.view, place)
        self.entry.dismiss()
        if self.drag:
            self._end_drag(keep=False)
        elif event.button() != Button.LeftButton:
            self._panning = place.x()
        elif grip and grip.part is grips.RULER:
            self._scrubbing = True
            self._move_cursor(place)
        elif self.pointing:
            self.pointing.move(place, bool(event.modifiers() & Modifier.ShiftModifier))
            try:
                if self.pointing.aim:
                    self._pick(self.pointing.aim)
            except DesignError as error:
                self.document.said.emit(reason_for(error))
        elif grip:
            self.drag = Drag(self.view, grip, place)
            self._choose(grip)
        else:
            self.document.select_interlock(None)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        view, keys = self.view, event.modifiers()
        place, fine = view.place_of(event.position()), bool(keys & Modifier.ShiftModifier)
        if drag := self.drag:
            drag.move(place, fine, bool(keys & Modifier.ControlModifier))
            if drag.value and drag.grip.part is grips.LANE:
                self.viewport().setCursor(Pointer.ClosedHandCursor)
            self.viewport().update()
        elif self._scrubbing:
            self._move_cursor(place)
        elif event.buttons() & Button.MiddleButton:
            self.look_at(view.start + (self._panning - place.x()) * view.scale.per_pixel, view.end - view.start)
            self._panning = place.x()
        elif self.pointing:
            self.pointing.move(place, fine)
            self.viewport().update()
        elif (grip := grip_at(view, place)) != self.hover:
            self._set_hover(grip)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._scrubbing = self.drag, False
        self._end_drag(keep=True)
        grip = grip_at(self.view, self.view.place_of(event.position()))
        if not self.pointing:
            self._set_hover(grip)
        if drag and drag.value is None and drag.grip == grip:  # a click
            if grip.part is grips.OPENER:
                self.document.open_axis(grip.axis or 0)
            elif grip.part is grips.LANE:
                self._move_cursor(drag.pressed)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        grip = grip_at(self.view, self.view.place_of(event.position()))
        if self.pointing or grip is None or event.button() != Button.LeftButton:
            self.mousePressEvent(event)
        elif grip.part is grips.RULER:
            self.look_at(0, 360)
        elif grip.part in (grips.HEADER, grips.LANE):
            self.document.open_axis(grip.axis or 0)
        else:
            self.type_in(grip)

    def _move_cursor(self, place: QPointF) -> None:
        scale = self.view.scale
        angle, step = min(max(scale.angle_at(place.x()), scale.start), scale.end), scale.step(fine=True)
        self.document.move_cursor(min(round(step * round(angle / step), 9), 360.0))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self.pointing:
            self.give_up()
            return
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        grip = self._in_hand() if by_key else grip_at(self.view, self.view.place_of(QPointF(event.pos())))
        if grip and grip.part is not grips.RULER:
            self._choose(grip)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fill_menu(menu, self, grip, self.actions())
        menu.popup(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, text, pointing = event.key(), event.text(), self.pointing
        fine = bool(event.modifiers() & Modifier.ShiftModifier)
        if key == Key.Key_Escape and (self.drag or pointing):
            self.give_up()
        elif self.drag:
            return
        elif key == Key.Key_Escape:
            self.chosen = None
            self.document.select_interlock(None)
            self.viewport().update()
        elif key == Key.Key_F2 or (text and text in "0123456789.,-" and not event.modifiers() & _COMMANDS):
            if not pointing:
                self.type_in(self._in_hand(), text)
            elif pointing.aim:
                self._type_aim(pointing, pointing.aim, text)
        elif key in _ARROWS:
            right, up = _ARROWS[key]
            if event.modifiers() & Modifier.ControlModifier:
                self._nudge(right, up, fine)
            elif right:
                self.document.move_cursor(round(self.document.cursor + right * self.view.scale.step(fine), 9))
            else:
                self._select_next(-up)
        elif key in DELETING and self.document.selected_interlock is not None:
            self.remove_interlock()
        elif key in (Key.Key_Return, Key.Key_Enter) and self.document.selected_interlock is None:
            self.document.open_axis(self.document.selection)
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            deletes = event.key() in DELETING and self.document.selected_interlock is not None
            if deletes or event.key() in (Key.Key_Escape, Key.Key_F2):
                event.accept()  # here they are the chart's, whatever the window has them for
                return True
        return super().event(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave and self.hover:
            self._set_hover(None)
        elif isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(grips.in_full(self.document.analysis, self.hover)), self)
            return True
        return super().viewportEvent(event)
