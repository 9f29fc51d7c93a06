"""All that can be found in the window as it is now."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from camstudio.gui.files.commands import FileCommands
from camstudio.gui.manual import Manual, pages
from camstudio.gui.search.commands import commands
from camstudio.gui.search.design_entries import DesignEntries
from camstudio.gui.search.export_entries import export_entries
from camstudio.gui.search.machine_entries import MachineEntries, fields_without_a_machine
from camstudio.gui.search.ranking import Entry
from camstudio.gui.workspace import Workspace

if TYPE_CHECKING:
    from camstudio.gui.machine.mode import MachineMode

_NEEDS_A_CAM = "It needs an axis with a cam."
_A_PAGE = 0.5  # reading about a thing comes after the thing itself


class Index(NamedTuple):
    contents: list[Entry]  # what is offered before anything is typed
    entries: list[Entry]  # of those that answer equally well, the earlier comes first


def index_of(window: Workspace, mode: "MachineMode | None") -> Index:
    mode = mode if window.document.whole else None
    contents, entries = _of_the_window(window, mode)
    files, manual = window.findChild(FileCommands), window.findChild(Manual)
    assert files
    assert manual
    return Index(contents, [*entries, *export_entries(files, mode), *_pages(manual)])


def _pages(manual: Manual) -> list[Entry]:
    return [
        Entry(title, "Manual", partial(manual.show_page, page), heading, synonyms=(heading, page), weight=_A_PAGE)
        for page, title in pages.contents().items()
        for heading in [pages.heading_of(page)]
    ]


def _of_the_window(window: Workspace, mode: "MachineMode | None") -> Index:
    say = window.document.said.emit
    if mode is None:
        sections, rest = _of_a_cam(DesignEntries(window, window.document.design))
        entries = [*commands(window.menuBar(), say, ""), *sections, *rest, *fields_without_a_machine(say)]
        return Index([each for each in sections if not each.obstacle], entries)

    document, machine = mode.document, MachineEntries(mode)
    axes, on_chart = document.machine.axes, document.opened_axis is None
    selected = document.selection if document.opened_axis is None else document.opened_axis
    axis = next((index for index in (selected, *range(len(axes))) if axes[index].design), selected)
    design = window.document.design if axis == document.opened_axis else axes[axis].design or window.document.design
    sections, rest = _of_a_cam(DesignEntries(window, design))
    cam = [*sections, *rest]
    if not axes[axis].design:
        cam = [replace(each, obstacle=_NEEDS_A_CAM, go=partial(say, _NEEDS_A_CAM)) for each in cam]
    elif axis != document.opened_axis:
        name = axes[axis].name
        cam = [replace(each, place=f"{name} > {each.place}", go=partial(_in_axis, mode, axis, each.go)) for each in cam]
    elsewhere = (
        "It needs an axis with a cam to be open." if on_chart else "It is for the timing chart, or another axis."
    )
    menus, parts = commands(window.menuBar(), say, elsewhere), list(machine.parts())
    if axis != document.opened_axis:
        return Index(parts, [*menus, *parts, *machine.fields(), *cam])
    return Index([each for each in sections if not each.obstacle] + parts, [*menus, *cam, *parts, *machine.fields()])


def _of_a_cam(cam: DesignEntries) -> tuple[list[Entry], list[Entry]]:
    return list(cam.sections()), [*cam.fields(), *cam.studies(), *cam.checks()]


def _in_axis(mode: "MachineMode", axis: int, go: Callable[[], object]) -> None:
    mode.turn_to(axis)
    if mode.document.opened_axis == axis:
        go()
