"""The commands that add, arrange and take out a machine's axes, and those that work its timing out."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from camstudio.analysis import cam_or_machine
from camstudio.analysis.analyze import load, save
from camstudio.analysis.machine.valve_timing import with_delay_from_centreline
from camstudio.design import machine_edits as edits
from camstudio.design.errors import DesignError
from camstudio.design.format import SUFFIX, stem
from camstudio.design.machine import Machine
from camstudio.design.model import Design
from camstudio.gui.dialogs import prompts
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.machine import new_axes
from camstudio.gui.machine.document import MachineDocument, State
from camstudio.gui.machine.wording import machine_sentence, short
from camstudio.gui.menus import filled
from camstudio.gui.widgets.controls import action

if TYPE_CHECKING:
    from camstudio.gui.machine.timing_dialogs import TimingDialog


class MachineCommands(QObject):
    name_wanted = Signal()  # of the selected axis
    launching = Signal(QDialog)  # one that stands beside the chart

    def __init__(self, window: QWidget, document: MachineDocument, files: FileCommands) -> None:
        super().__init__(window)
        self.window, self.document, self.files = window, document, files
        self.dialog: QDialog | None = None
        self.add_cam = action(
            window,
            "Add a &Cam",
            self._add_cam,
            "Ctrl+Shift+N",
            "add",
            "Add a disc cam with a roller, or an engine's other valve",
        )
        self.other_additions = filled(
            QMenu("Add A&nother Sort", window),
            action(window, "A Cam of Another &Kind…", self._add_kind),
            action(window, "A &Motion with No Cam", self._add_motion, tip="Such as a servo's or a cylinder's"),
            action(window, "A Design from a &File…", self._add_file),
        )
        self.open = action(window, "&Open the Axis", self._open, "Ctrl+T", "edit", "Edit the selected axis")
        self.rename = action(window, "Re&name", self.name_wanted.emit, "F2")
        self.duplicate = action(window, "&Duplicate", self._duplicate, "Ctrl+D", "duplicate", "Duplicate this axis")
        self.up = action(window, "Move &Up", partial(self._move, -1), "Alt+Up", "up", "Move this lane up")
        self.down = action(window, "Move Do&wn", partial(self._move, 1), "Alt+Down", "down", "Move this lane down")
        self.remove = action(window, "Remo&ve the Axis", self._remove, None, "delete", "Remove this axis")
        self.give_cam = action(window, "&Give It a Cam", self._give_cam, tip="Make this motion with a disc cam")
        tip = "Write this cam to a file of its own"
        self.save_out = action(window, "&Save the Axis as a Design…", self._save_out, None, "save", tip)
        self.remove_interlock = action(
            window, "Remove the &Interlock", self._remove_interlock, None, "delete", "Remove this interlock"
        )
        tip = "Find the delays and spans that let the machine run fastest"
        self.retime = action(window, "&Retime…", self._retime, "Ctrl+R", "optimal", tip)
        tip = "Find the delays that ask the least peak torque of the drive"
        self.phase = action(window, "&Phase…", self._phase, "Ctrl+Shift+R", "match", tip)
        document.settled.connect(self._enable)
        document.selection_changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        document = self.document
        axes, index = document.machine.axes, document.selection
        self.up.setEnabled(index > 0)
        self.down.setEnabled(index < len(axes) - 1)
        self.remove.setEnabled(len(axes) > 1)
        self.give_cam.setVisible(axes[index].design is None)
        self.save_out.setEnabled(axes[index].design is not None)
        self.remove_interlock.setEnabled(document.selected_interlock is not None)

    def _change(self, text: str, make: Callable[[Machine], Machine]) -> bool:
        """Make an edit, or say why it cannot be made."""
        self.files.finish_typing()
        try:
            self.document.edit(make(self.document.machine), text)
        except DesignError as error:
            prompts.tell(self.window, "The machine was not changed", machine_sentence(error, self.document.machine))
            return False
        return True

    def _add(self, text: str, make: Callable[[Machine], Machine]) -> bool:
        added = self._change(text, make)
        if added:
            self.document.select(len(self.document.machine.axes) - 1)
            self.name_wanted.emit()
        return added

    def _add_cam(self) -> None:
        self._add("add a cam", new_axes.with_next_cam)

    def _add_motion(self) -> None:
        self._add("add a motion", lambda machine: edits.added(machine, new_axes.new_motion(machine)))

    def _add_kind(self) -> None:
        from camstudio.gui.files.new_dialog import NewDialog
        from camstudio.gui.valve.lobe_dialog_form import Joining

        def take() -> None:
            """Only a lobe is shaped for its speed, so only then is another worth a remark."""
            self.add_design(dialog.design if dialog.design.valve else replace(dialog.design, speed=None))

        machine = self.document.machine
        valve = new_axes.last_valve(machine)
        dialog = self.dialog = NewDialog(
            self.window, machine.units, Joining(machine.speed, valve.design if valve else None)
        )
        dialog.setWindowTitle("Add a cam")
        dialog.accepted.connect(take)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _add_file(self) -> None:
        if path := prompts.file_to_read(self.window, "Add a design", self.files.folder, "Cam designs (*.toml)"):
            self._add_from(path, load)

    def take_dropped(self, path: Path) -> None:
        """A design joins this machine, and another machine is opened in its place."""
        self._add_from(path, cam_or_machine.load)

    def _add_from(self, path: Path, read: Callable[[Path], Design | Machine]) -> None:
        try:
            found = read(path)
        except DesignError as error:
            prompts.tell(self.window, "The design was not added", str(error))
            return
        if isinstance(found, Design):
            self.add_design(found, stem(path))
        else:
            self.files.open(path)

    def add_design(self, design: Design, name: str = "") -> None:
        notes = edits.changes_on_joining(self.document.machine, design)
        name = edits.free_name(self.document.machine, name) if name.strip() and not design.name.strip() else ""
        if self._add(
            "add a design", lambda old: with_delay_from_centreline(edits.added(old, design, name), len(old.axes))
        ):
            self.document.said.emit(" ".join(notes))

    def _open(self) -> None:
        self.files.finish_typing()
        self.document.open_axis(self.document.selection)

    def _duplicate(self) -> None:
        if self._change("duplicate the axis", lambda machine: new_axes.duplicated(machine, self.document.selection)):
            self.document.select(self.document.selection + 1)
            self.name_wanted.emit()

    def _move(self, step: int) -> None:
        index = self.document.selection
        self._change("move the lane", lambda machine: edits.moved(machine, index, index + step))

    def _remove(self) -> None:
        document, index = self.document, self.document.selection
        name, count = short(document.machine.names[index]), len(edits.interlocks_of(document.machine, index))
        if self._change("remove the axis", lambda machine: edits.removed(machine, index)):
            document.select_interlock(None)
            also = f", with its {count} interlock{'s' * (count > 1)}" if count else ""
            document.said.emit(f'Removed "{name}"{also}. Undo brings it back.')

    def _remove_interlock(self) -> None:
        index = self.document.selected_interlock
        if index is not None and self._change("remove the interlock", partial(edits.without_interlock, index=index)):
            self.document.select_interlock(None)

    def _give_cam(self) -> None:
        index = self.document.selection
        if self._change("give it a cam", lambda machine: new_axes.with_a_cam(machine, index)):
            self.document.open_axis(index)

    def discard_drafts(self) -> None:
        document = self.document
        document.record("discard the unfinished edit", State(document.machine), document.analysis)

    def _save_out(self) -> None:
        index = self.document.selection
        if not self.files.complete("save"):
            return
        design = edits.design_of(self.document.machine, index)
        name = re.sub(r"\W+", "-", design.name.lower()).strip("-")[:60] or "cam"
        path = prompts.file_to_write(
            self.window, "Save as a design", self.files.folder / f"{name}{SUFFIX}", "Cam designs", SUFFIX
        )
        try:
            if path:
                save(design, path)
                self.document.said.emit(f"Saved {path.name}. It is a copy: the machine keeps its own.")
                from camstudio.exchange.machine.mounting import left_behind

                prompts.tell(self.window, f"Saved {path.name}", " ".join(left_behind(self.document.machine, index)))
        except DesignError as error:
            prompts.tell(self.window, "The design was not saved", str(error))

    def _retime(self) -> None:
        from camstudio.gui.machine.timing_dialogs import RetimeDialog

        self._launch("retime", RetimeDialog)

    def _phase(self) -> None:
        from camstudio.gui.machine.timing_dialogs import PhaseDialog

        self._launch("phase", PhaseDialog)

    def _launch(self, verb: str, kind: Callable[[QWidget, MachineDocument], "TimingDialog"]) -> None:
        if self.files.complete(verb):
            self.document.close_axis()
            dialog = self.dialog = kind(self.window, self.document)
            self.launching.emit(dialog)
            dialog.launch()
