"""The main window: it lays the panels out round one Document."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QKeyEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QTabWidget, QWidget

from camstudio.design.model import Design
from camstudio.gui.animation.panel import MachinePanel
from camstudio.gui.checks.compare import ComparePanel
from camstudio.gui.checks.explanations import Explanations
from camstudio.gui.checks.panel import ChecksPanel
from camstudio.gui.checks.status import StatusLine
from camstudio.gui.diagrams.panel import PlotsPanel
from camstudio.gui.document import Document
from camstudio.gui.files.autosave import Recovery
from camstudio.gui.files.commands import FileCommands
from camstudio.gui.forms.panel import FormsPanel
from camstudio.gui.measurement.commands import MeasurementCommands
from camstudio.gui.menus import add_menus
from camstudio.gui.segments.panel import SegmentsPanel
from camstudio.gui.tools.commands import Tools
from camstudio.gui.widgets import icons, style
from camstudio.pictures.series import TABS

Area = Qt.DockWidgetArea

_LAYOUT_VERSION = 1


class MainWindow(QMainWindow):
    def __init__(self, design: Design, path: Path | None, settings: QSettings) -> None:
        super().__init__()
        self.settings = settings
        style.apply(str(settings.value("theme", "system")))
        self.document = document = Document(design, self)
        document.path = path
        document.own_materials = Path(settings.fileName()).with_name("materials.toml")
        self.files = FileCommands(self, document, settings)
        self.files.remember()
        self.recovery = Recovery(self, document, self.files.watch, Path(settings.fileName()).with_name("recovery"))
        self.explanations: Explanations | None = None
        self.measurement = MeasurementCommands(self, document, self.files)
        self.tools = Tools(self, document)
        self.plots = PlotsPanel(document)
        self.forms = FormsPanel(document)
        self.segments = SegmentsPanel(document)
        self.machine = MachinePanel(document)
        self.checks = ChecksPanel(document)
        self.compare = ComparePanel(document)
        self.status = StatusLine(document)
        self.setCentralWidget(self.plots)
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().setSizeGripEnabled(False)
        self.setAcceptDrops(True)

        panels = {"Design": self.forms, "Segments": self.segments, "Mechanism": self.machine}
        panels |= {"Checks": self.checks, "Compare": self.compare}
        self.docks = {title: self._dock(title, panel) for title, panel in panels.items()}
        self.pin = add_menus(self)
        self._arrange()
        room, roomy = self.screen().availableGeometry().size(), QSize(1600, 960)
        self.resize(roomy.boundedTo(room))
        if self.size() != roomy:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._restored = False
        if isinstance(state := settings.value("layout"), QByteArray):
            self.restoreGeometry(settings.value("geometry"))
            self._restored = self.restoreState(state, _LAYOUT_VERSION)
        self.docks["Compare"].hide()
        self.free_panels(False)

        for signal in (document.settled, document.saved, document.typed, document.history.cleanChanged):
            signal.connect(self._retitle)
        self.docks["Compare"].visibilityChanged.connect(self.compare.set_wanted)
        self.plots.inputs_wanted.connect(self.forms.reveal)
        document.ghosts_changed.connect(self._follow_pin)
        self.segments.table.readings_pasted.connect(self.measurement.import_clipboard)
        self.checks.visited.connect(self._show_plot_of)
        self.recovery.retyped.connect(self.forms.retype)
        self.checks.questioned.connect(self.explain)
        self._retitle()
        self.plots.show_tab("Motion").setFocus()

    def _dock(self, title: str, panel: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setWidget(panel)
        return dock

    def _arrange(self) -> None:
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        areas = {"Design": Area.LeftDockWidgetArea, "Segments": Area.BottomDockWidgetArea}
        for title, dock in self.docks.items():
            dock.setFloating(False)
            self.addDockWidget(areas.get(title, Area.RightDockWidgetArea), dock)
            dock.setVisible(title != "Compare" or self.document.pinned is not None)
        self.tabifyDockWidget(self.docks["Checks"], self.docks["Compare"])
        for tabs in self.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            tabs.setAccessibleName("Panels")

    def _share_room(self) -> None:
        docks, across, down = self.docks, Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self.resizeDocks(
            [docks["Design"], docks["Mechanism"]],
            [self.forms.minimumWidth(), int(0.3 * self.width())],
            across,
        )
        self.resizeDocks(
            [docks["Mechanism"], docks["Checks"]],
            [int(share * self.height()) for share in (0.54, 0.36)],
            down,
        )
        self.resizeDocks([docks["Segments"]], [max(self.segments.sizeHint().height(), int(0.23 * self.height()))], down)

    def free_panels(self, free: bool) -> None:
        """Title bars are for moving the panels. The rest of the time the plots get their room."""
        for dock in self.docks.values():
            if old := dock.titleBarWidget():
                old.deleteLater()
            bare = not free and not dock.isFloating()
            dock.setTitleBarWidget(QWidget() if bare else None)  # type: ignore[arg-type]

    def reset_layout(self) -> None:
        self._arrange()
        self._share_room()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._restored:
            self._restored = True
            self._share_room()

    def set_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        style.apply(name)
        icons.recolour(self)
        self.document.changed.emit()
        self.document.settled.emit()

    def recover(self) -> None:
        if self.files.may_leave() and not self.recovery.offer():
            self.document.said.emit("There is no more unsaved work to recover.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """As a shortcut, Space would be taken from the buttons and lists that need it."""
        if event.key() == Qt.Key.Key_Space:
            self.machine.toggle()
        else:
            super().keyPressEvent(event)

    def explain(self, check: str) -> None:
        self.explanations = self.explanations or Explanations(self)
        self.explanations.explain(check)

    def design_spring(self) -> None:
        self.plots.show_tab("Dynamics").design_spring()

    def toggle_pin(self) -> None:
        self.document.pin(None if self.document.pinned else self.document.analysis)

    def _follow_pin(self) -> None:
        pinned = self.document.pinned is not None
        self.pin.setChecked(pinned)
        if pinned == self.docks["Compare"].isHidden():
            self.docks["Compare"].setVisible(pinned)
            self.docks["Compare" if pinned else "Checks"].raise_()

    def _show_plot_of(self, check: str) -> None:
        """Bring up the tab that plots a failed check against its limit."""
        if self.document.analysis.check(check).broken:
            tabs = [name for name, panes in TABS.items() if any(pane.checks[:1] == (check,) for pane in panes[1:])]
            if tabs:
                self.plots.show_tab(tabs[0])
            else:
                self._show_study_of(check)

    def _show_study_of(self, check: str) -> None:
        from camstudio.gui.studies.catalogue import STUDIES

        for study in STUDIES:
            if check in study.checks:
                self.plots.show_tab("Dynamics").open(study.title)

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
        self.machine.pause()
        self.recovery.discard()
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.setValue("layout", self.saveState(_LAYOUT_VERSION))
        # The stack clears itself as it is destroyed, and would then signal a window that is half gone.
        self.document.history.blockSignals(True)
