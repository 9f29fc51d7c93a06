"""A machine's menus and toolbar, and which of the window's own suit each view."""

from collections.abc import Callable
from enum import Enum, auto
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from camstudio.gui.dialogs import prompts
from camstudio.gui.machine.commands import MachineCommands
from camstudio.gui.machine.page import MachinePage
from camstudio.gui.machine.wording import short
from camstudio.gui.menus import Menus, filled
from camstudio.gui.widgets.controls import Choice, action, button
from camstudio.gui.widgets.icons import with_icon
from camstudio.gui.workspace import Workspace

_CHART_HELP = """Drag a lane to change its delay, a ring to move a joint, and a bar to shift one move. They snap to \
the other lanes' events. Shift moves finely, and Esc cancels. Or click one and type its value.

For an interlock, click Timing or Gap, and then a level on each of two lanes.

Click Open on a lane to edit its cam, and Timing Chart to come back. Ctrl+T does both.

Drag along the ruler to move the cursor, and turn the wheel over it to zoom. Space plays the machine.

A delay may be typed in degrees, or as a time such as 55 ms."""


class View(Enum):
    SINGLE = auto()  # a design on its own
    CHART = auto()
    CAM = auto()
    MOTION = auto()  # the editor, on an axis with no cam


class MachineMenus:
    def __init__(
        self,
        window: Workspace,
        menus: Menus,
        page: MachinePage,
        commands: MachineCommands,
        turn_to: Callable[[int | None], None],
    ) -> None:
        self.window, self.document, self.menus, self._turn_to = window, page.document, menus, turn_to
        self.back = action(window, "&Timing Chart", partial(turn_to, None), "Ctrl+T", tip="Back to the machine")
        self.axes = Choice("The open axis")
        self.axes.setToolTip("Open another axis")
        self.axes.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.axes.activated.connect(self._choose_axis)
        steps = [
            action(window, "&Previous Axis", partial(self._step, -1), "Ctrl+PgUp"),
            action(window, "&Next Axis", partial(self._step, 1), "Ctrl+PgDown"),
        ]
        others = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        with_icon(others, "opened")
        others.setToolTip("Add a cam of another kind, a motion with no cam, or a design from a file")
        others.setAccessibleName("Add another sort")
        others.setMenu(commands.other_additions)
        animation, chart = page.animation, page.chart
        for own, editors in (
            (animation.play, window.animation.play),
            (animation.back, window.animation.back),
            (animation.forward, window.animation.forward),
        ):
            own.setShortcuts(editors.shortcuts())
        for each, text in ((chart.add_timing, "Add a &Timing Interlock"), (chart.add_gap, "Add a G&ap Interlock")):
            each.setIconText(each.text())
            each.setText(text)

        on_chart = [
            self._menu(
                "&Machine",
                *(commands.add_cam, commands.other_additions, None),
                *(commands.open, commands.rename, commands.duplicate, commands.up, commands.down),
                *(commands.give_cam, commands.save_out, commands.remove, None),
                *(chart.add_timing, chart.add_gap, commands.remove_interlock, None, commands.retime, commands.phase),
            ),
            self._menu(
                "&View",
                *(chart.zoom_in, chart.zoom_out, chart.show_all, chart.squeeze, None),
                *(animation.play, animation.back, animation.forward, None, menus.theme),
            ),
            *self._tools(None, button(commands.add_cam, True), others, None),
            *self._tools(button(commands.retime, True), button(commands.phase, True)),
        ]
        chart_help = action(window, "&Mouse and Keys", lambda: prompts.ask(window, "", _CHART_HELP, ["OK"]))
        menus.help.insertAction(menus.mouse_help, chart_help)
        on_chart.append(chart_help)
        back = button(with_icon(self.back, "interlock", "accent"), labelled=True)
        in_axis = [self._menu("&Machine", self.back, *steps), *self._tools(None, back, self.axes)]
        self._views = [
            (menus.single, {View.SINGLE}),
            (menus.editor, {View.SINGLE, View.CAM, View.MOTION}),
            (menus.cam, {View.SINGLE, View.CAM}),
            (on_chart, {View.CHART}),
            (in_axis, {View.CAM, View.MOTION}),
        ]
        self.document.settled.connect(self._list_axes)
        self.suit(View.SINGLE)

    def suit(self, view: View) -> None:
        for actions, views in self._views:
            for each in actions:
                each.setVisible(view in views)
        self._list_axes()
        self.menus.labels.fit()

    def _menu(self, title: str, *entries: QAction | QMenu | None) -> QAction:
        menu = filled(QMenu(title, self.window), *entries)
        return self.window.menuBar().insertMenu(self.menus.help.menuAction(), menu)

    def _tools(self, *widgets: QWidget | None) -> list[QAction]:
        """None is a separator."""
        bar, before = self.menus.toolbar, self.menus.toolbar_gap
        return [bar.insertWidget(before, each) if each else bar.insertSeparator(before) for each in widgets]

    def _list_axes(self) -> None:
        if (index := self.document.opened_axis) is not None:
            self.axes.clear()
            self.axes.addItems([short(name, 24) for name in self.document.machine.names])
            self.axes.setCurrentIndex(index)

    def _choose_axis(self, index: int) -> None:
        self._turn_to(index)
        self._list_axes()

    def _step(self, step: int) -> None:
        self._turn_to((self.document.selection + step) % len(self.document.machine.axes))
