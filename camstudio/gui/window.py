"""The main window: the workspace, with its menus, its commands and its file."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from camstudio.design.model import Design
from camstudio.gui.files.autosave import Recovery
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.measurement.commands import MeasurementCommands
from camstudio.gui.menus import add_menus
from camstudio.gui.tools.commands import Tools
from camstudio.gui.workspace import Workspace


class MainWindow(Workspace):
    def __init__(self, design: Design, path: Path | None, settings: QSettings) -> None:
        super().__init__(design, settings)
        document = self.document
        document.path = path
        document.own_materials = Path(settings.fileName()).with_name("materials.toml")
        self.files = FileCommands(self, document, settings)
        self.files.remember()
        self.recovery = Recovery(self, document, self.files.watch, Path(settings.fileName()).with_name("recovery"))
        self.measurement = MeasurementCommands(self, document, self.files)
        self.tools = Tools(self, document)
        self.setAcceptDrops(True)
        add_menus(self, self.files, self.measurement, self.tools, self.recover)
        self.restore_layout()

        for signal in (document.settled, document.saved, document.typed, document.history.cleanChanged):
            signal.connect(self._retitle)
        self.segments.table.readings_pasted.connect(self.measurement.import_clipboard)
        self.recovery.retyped.connect(self.forms.retype)
        self._retitle()
        self.plots.show_tab("motion").setFocus()

    def recover(self) -> None:
        if self.files.may_leave() and not self.recovery.offer():
            self.document.said.emit("There is no more unsaved work to recover.")

    def _retitle(self) -> None:
        self.setWindowTitle(f"{self.files.name.replace('[*]', '[ *]')}[*] – camstudio")
        self.setWindowModified(self.document.unsaved)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        if path.suffix.lower() == ".toml":
            self.files.open(path)
        else:
            self.measurement.import_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        self.animation.pause()
        self.recovery.discard()
        self.keep_layout()
        # The stack clears itself as it is destroyed, and would then signal a window that is half gone.
        self.document.history.blockSignals(True)
