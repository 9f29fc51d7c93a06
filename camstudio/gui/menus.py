"""The window's menus, toolbar and shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtGui import (
    QAction,
    QActionGroup,
    QKeySequence,
)
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QWidget

from camstudio import __version__
from camstudio.geometry.tips import tip_of
from camstudio.gui.dialogs import prompts
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.manual import Manual
from camstudio.gui.measurement.commands import MeasurementCommands
from camstudio.gui.tools.commands import Tools
from camstudio.gui.widgets import icons
from camstudio.gui.widgets.controls import action, button
from camstudio.gui.widgets.fitting import SpareLabels
from camstudio.gui.workspace import Workspace

Keys = QKeySequence.StandardKey

_MOUSE_HELP = """On the displacement diagram, drag a joint, a boundary or a segment. Double-click to split a \
segment, or to add or delete a spline's point. Shift snaps finer, and Esc cancels.

On any plot, click or drag to move the cursor, turn the wheel to zoom, and drag with the right button to pan.

On the cam, drag the base circle, the stem, the pivot or a linkage's pins, and click to select a segment.

Numbers may be typed as 12,5 or 360-240 or 0.5 in, and a span as 0.12 s. The up and down keys step a field."""


class Menus(NamedTuple):
    """What a machine needs, to suit the menus to the view that is up."""

    add_cam: QAction
    help: QMenu
    mouse_help: QAction
    theme: QMenu
    toolbar: QToolBar
    toolbar_gap: QAction
    labels: SpareLabels
    single: list[QAction]  # these are for a design on its own
    editor: list[QAction]  # these need an axis to be open
    cam: list[QAction]  # and these need that axis to have a cam


def add_menus(
    window: Workspace,
    files: FileCommands,
    measurement: MeasurementCommands,
    tools: Tools,
    recover: Callable[[], None],
    add_cam: Callable[[], None],
    search: Callable[[], object],
) -> Menus:
    """And the toolbar."""
    pin = window.pin
    segments, animation, plots = window.segments, window.animation, window.plots
    new = action(window, "&New…", files.new, Keys.New, "new")
    open_ = action(window, "&Open…", files.browse, Keys.Open, "open", "Open")
    save = action(window, "&Save", files.save, Keys.Save, "save")
    export = action(
        window, "&Export…", files.export, "Ctrl+E", "export", "Write a DXF, G-code, a solid, a report or a table"
    )
    tip = "Put another cam on the same shaft, and time the two on one chart"
    another = action(window, "A&dd a Cam", add_cam, "Ctrl+Shift+N", "add", tip)
    save_view = action(window, "Save This &View…", partial(files.save_view, plots))
    _menu(
        window,
        "&File",
        *(new, another, measurement.eccentric, open_, files.recent_menu, files.examples_menu),
        *(action(window, "Recover &Unsaved Work…", recover), None),
        *(measurement.import_, measurement.paste, None),
        *(save, action(window, "Save &As…", files.save_as, "Ctrl+Shift+S"), None),
        *(export, action(window, "Export &Table…", partial(files.export, ".csv"), "Ctrl+Shift+E")),
        action(window, "Export Re&port…", partial(files.export, ".pdf")),
        *(save_view, None),
        action(window, "&Quit", window.close, "Ctrl+Q"),
    )
    undo, redo = window.undo, window.redo
    find = action(window, "&Find a Field or Command…", search, Keys.Find, "search")
    _menu(window, "&Edit", undo, redo, None, segments.copy, segments.paste, None, find)
    window.shortcuts.lent += [save, export, undo, redo]
    segment_menu = _menu(window, "&Segment", *segments.commands, None, segments.table.units.menu)

    spring = action(window, "Design a S&pring…", window.design_spring)
    roller = action(window, "Choose a Ro&ller…", window.forms.choose_roller)

    def follow_tip() -> None:
        roller.setEnabled(tip_of(window.document.design.follower).rolls)

    follow_tip()
    window.document.settled.connect(follow_tip)
    tools_menu = _menu(
        window,
        "&Tools",
        tools.size,
        tools.optimal,
        spring,
        roller,
        action(window, "L&ubrication", partial(window.forms.reveal, "lubrication")),
        None,
        tools.compensate,
        tools.restore,
        None,
        tools.fit,
        measurement.inspect,
        None,
        pin,
    )

    tabs = [
        action(window, title, partial(plots.show_tab, id), f"Ctrl+{n}")
        for n, (id, title) in enumerate(plots.titles.items(), 1)
    ]
    panels = QMenu("Pa&nels", window)
    panels.addActions([dock.toggleViewAction() for id, dock in window.docks.items() if id != "compare"])
    movable = panels.addAction("&Move Panels")
    movable.setCheckable(True)
    movable.toggled.connect(window.free_panels)
    panels.addAction(action(window, "&Reset Layout", window.reset_layout))
    theme = _theme_menu(window)
    view_menu = _menu(
        window,
        "&View",
        *(*tabs, None, plots.zoom_in, plots.zoom_out, plots.whole, None),
        *(animation.play, animation.back, animation.forward, animation.aids_menu, None),
        *(panels, theme),
    )
    about = f"camstudio {__version__}", "Design cams, check them, and export them for cutting."
    explain = action(window, "&Explain the Checks", lambda: window.explain(window.checks.current), "Shift+F1")
    manual = Manual(window)
    mouse_help = action(window, "&Mouse and Typing", lambda: prompts.ask(window, "", _MOUSE_HELP, ["OK"]))
    help_menu = _menu(
        window,
        "&Help",
        action(window, "&Tutorial", manual.show_tutorial),
        action(window, "Ma&nual", manual.show, "F1"),
        *(None, explain, mouse_help, None),
        action(window, "&About", lambda: prompts.ask(window, *about, ["OK"])),
    )

    bar = window.addToolBar("Toolbar")
    bar.setObjectName("Toolbar")
    bar.setMovable(False)
    bar.setIconSize(QSize(18, 18))
    bar.toggleViewAction().setVisible(False)
    placed, buttons = {}, {}
    for group, labelled in (
        ([new, open_, save, measurement.import_], True),
        ([undo, redo], False),
        ([tools.size, tools.optimal, pin], True),
        ([another], True),
    ):
        if bar.actions():
            bar.addSeparator()
        for each in group:
            buttons[each] = button(each, labelled)
            placed[each] = bar.addWidget(buttons[each])
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    toolbar_gap = bar.addWidget(gap)
    bar.addWidget(button(find))
    primary = button(icons.with_icon(export, "export", "paper"), labelled=True)
    export.setIconVisibleInMenu(False)
    primary.setObjectName("primary")
    bar.addWidget(primary)
    plainest = new, open_, save, measurement.import_, pin, tools.optimal, tools.size
    labels = SpareLabels(bar, [buttons[each] for each in plainest], lambda: bar.sizeHint().width())
    editor = [segment_menu.menuAction(), view_menu.menuAction(), segments.copy, segments.paste, save_view, mouse_help]
    cam = [tools_menu.menuAction(), *tabs, animation.aids_menu.menuAction(), panels.menuAction()]
    cam += [explain, *(placed[each] for each in (tools.size, tools.optimal, pin))]
    separator_before = dict(zip(bar.actions()[1:], bar.actions(), strict=False))
    cam.append(separator_before[placed[tools.size]])
    single = [another, placed[another], separator_before[placed[another]]]
    return Menus(another, help_menu, mouse_help, theme, bar, toolbar_gap, labels, single, editor, cam)


def _menu(window: QMainWindow, title: str, *entries: QAction | QMenu | None) -> QMenu:
    return filled(window.menuBar().addMenu(title), *entries)


def filled(menu: QMenu, *entries: QAction | QMenu | None) -> QMenu:
    """None is a separator."""
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        elif isinstance(entry, QMenu):
            menu.addMenu(entry)
        else:
            menu.addAction(entry)
    return menu


def _theme_menu(window: Workspace) -> QMenu:
    menu, group = QMenu("&Theme", window), QActionGroup(window)
    for name in ("system", "light", "dark"):
        choice = group.addAction(action(window, name.capitalize(), partial(window.set_theme, name)))
        choice.setCheckable(True)
        choice.setChecked(name == window.settings.value("theme", "system"))
        menu.addAction(choice)
    return menu
