"""The main window: the workspace, with its menus, its commands and its file."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QSettings
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from camstudio.analysis.analyze import load
from camstudio.design.model import Design
from camstudio.design.resources import RESOURCES
from camstudio.gui.files.autosave import Recovery
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.measurement.commands import MeasurementCommands
from camstudio.gui.menus import add_menus
from camstudio.gui.tools.commands import Tools
from camstudio.gui.workspace import Workspace

if TYPE_CHECKING:
    from camstudio.design.machine import Machine
    from camstudio.gui.machine.mode import MachineMode
    from camstudio.gui.search.popup import SearchPopup


class MainWindow(Workspace):
    def __init__(self, design: "Design | Machine", path: Path | None, settings: QSettings) -> None:
        super().__init__(design if isinstance(design, Design) else load(RESOURCES / "new.cam.toml"), settings)
        document = self.document
        document.path = path
        self.machine_mode: MachineMode | None = None
        document.own_materials = Path(settings.fileName()).with_name("materials.toml")
        self.files = FileCommands(self, document, settings, self._open_machine)
        self.files.remember()
        copies = Path(settings.fileName()).with_name("recovery")
        self.recovery = Recovery(self, document, self.files.watch, copies, self._recover_machine)
        self.measurement = MeasurementCommands(self, document, self.files)
        self.tools = Tools(self, document)
        self.setAcceptDrops(True)
        self.menus = add_menus(self, self.files, self.measurement, self.tools, self.recover, self.add_cam, self.search)
        self.restore_layout()

        for signal in (document.settled, document.saved, document.typed, document.file_opened, document.refiled):
            signal.connect(self._retitle)
        document.history.cleanChanged.connect(self._retitle)
        self.segments.table.readings_pasted.connect(self.measurement.import_clipboard)
        self.recovery.retyped.connect(self.forms.retype)
        self._retitle()
        self.plots.show_tab("motion").setFocus()
        if not isinstance(design, Design):
            self._open_machine(design, path)

    def add_cam(self) -> None:
        """Make the open design into a machine of two cams."""
        from camstudio.gui.machine.starting import with_a_second_cam

        if self.files.complete("add a cam") and (machine := with_a_second_cam(self, self.document.design)):
            self._mode_for(machine).convert(machine)

    def search(self) -> "SearchPopup":
        from camstudio.gui.search.index import index_of
        from camstudio.gui.search.popup import SearchPopup

        popup = SearchPopup(self, index_of(self, self.machine_mode))
        popup.show()
        return popup

    def _mode_for(self, machine: "Machine") -> "MachineMode":
        """Its modules are loaded, and its widgets built, when the first machine is opened or made."""
        if self.machine_mode is None:
            from camstudio.gui.machine.mode import MachineMode

            self.machine_mode = MachineMode(self, self.menus, self.files, machine)
            self.measurement.axis_imported.connect(self.machine_mode.commands.add_design)
            self.machine_mode.document.settled.connect(self._retitle)
            self.machine_mode.document.view_changed.connect(self._retitle)
        return self.machine_mode

    def _open_machine(self, machine: "Machine", path: Path | None) -> None:
        self._mode_for(machine).open(machine, path)

    def _recover_machine(self, kept: dict[str, Any], path: Path | None) -> None:
        from camstudio.gui.machine.starting import recovered

        machine, drafts = recovered(kept)
        mode = self._mode_for(machine)
        mode.open(machine, path, drafts)
        if kept["opened"] is not None:
            mode.document.open_axis(kept["opened"])

    def recover(self) -> None:
        if self.files.may_leave() and not self.recovery.offer():
            self.document.said.emit("There is no more unsaved work to recover.")

    def _retitle(self) -> None:
        axis = self.machine_mode.opened_name if self.machine_mode else ""
        name = " – ".join(filter(None, [axis, self.files.name]))
        self.setWindowTitle(f"{name.replace('[*]', '[ *]')}[*] – camstudio")
        self.setWindowModified(self.document.unsaved)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        if path.suffix.lower() != ".toml":
            self.measurement.import_file(path)
        elif self.machine_mode and self.document.whole:
            self.machine_mode.commands.take_dropped(path)
        else:
            self.files.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        self.animation.pause()
        self.recovery.discard()
        self.keep_layout()
        # The stack clears itself as it is destroyed, and would then signal a window that is half gone.
        self.document.history.blockSignals(True)
