"""The panels, laid out round one Document, and the ways in which one leads to another."""

from collections.abc import Callable, Collection
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabBar, QTabWidget, QWidget

from camstudio.design.model import Design
from camstudio.gui.animation.panel import MachinePanel
from camstudio.gui.checks.panel import ChecksPanel
from camstudio.gui.checks.status import StatusLine
from camstudio.gui.diagrams.panel import DiagramsPanel
from camstudio.gui.document import Document
from camstudio.gui.forms.panel import FormsPanel
from camstudio.gui.segments.panel import SegmentsPanel
from camstudio.gui.undoing import cancel_any_drag, undo_and_redo
from camstudio.gui.widgets import icons, style
from camstudio.gui.widgets.commands_in_fields import ShortcutsFromFields
from camstudio.gui.widgets.controls import action, column
from camstudio.pictures.series import TABS
from camstudio.released import released

if TYPE_CHECKING:
    from camstudio.gui.checks.compare import ComparePanel
    from camstudio.gui.checks.explanations import Explanations

Area = Qt.DockWidgetArea

_LAYOUT_VERSION = 2


class Workspace(QMainWindow):
    restyled = Signal()

    def __init__(self, design: Design, settings: QSettings) -> None:
        super().__init__()
        self.settings = settings
        style.apply(str(settings.value("theme", "system")))
        self.document = document = Document(design, self)
        self.shortcuts = ShortcutsFromFields(self)
        self.explanations: Explanations | None = None
        self.plots = DiagramsPanel(document)
        self.forms = FormsPanel(document)
        self.segments = SegmentsPanel(document)
        self.animation = MachinePanel(document)
        self.checks = ChecksPanel(document)
        self.status = StatusLine(document)
        self.centre = column(self.plots, spacing=0)  # a machine adds its own page
        middle = QWidget()
        middle.setLayout(self.centre)
        self.setCentralWidget(middle)
        self.toggle_play: Callable[[], object] = self.animation.toggle
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().setSizeGripEnabled(False)
        self.docks: dict[str, QDockWidget] = {}
        self._dock("design", "Design", self.forms)
        self._dock("segments", "Segments", self.segments)
        self._dock("animation", "Mechanism", self.animation)
        self._dock("checks", "Checks", self.checks)
        self._dock("compare", "Compare", QWidget())
        self._restored = False
        self._laid_out_for: QSize | None = None  # the window's size, for a layout that has yet to be shown
        self._full_layout: QByteArray | None = None  # while `limit_panels` hides some
        tip = "Pin this design as a ghost, to compare later edits with"
        self.pin = action(self, "&Compare", self.toggle_pin, "Ctrl+P", "pin", tip)
        self.pin.setCheckable(True)
        self.undo, self.redo = undo_and_redo(self, document)

        self.docks["compare"].visibilityChanged.connect(self._want_comparison)
        self.plots.tabs.currentChanged.connect(self.forms.put_sketch_away)
        self.plots.inputs_wanted.connect(self.forms.reveal)
        self.segments.table.units.changed.connect(self.plots.banner.refresh)
        document.ghosts_changed.connect(self._follow_pin)
        self.checks.visited.connect(self._show_plot_of)
        self.checks.questioned.connect(self.explain)

    machine = released("animation")

    @cached_property
    def compare(self) -> "ComparePanel":
        from camstudio.gui.checks.compare import ComparePanel

        panel = ComparePanel(self.document)
        self.docks["compare"].setWidget(panel)
        return panel

    def _want_comparison(self, wanted: bool) -> None:
        """Its panel is built when a design is first pinned."""
        if self.document.pinned or "compare" in vars(self):
            self.compare.set_wanted(wanted)

    def restore_layout(self) -> None:
        self._arrange()
        room, roomy = self.screen().availableGeometry().size(), QSize(1600, 960)
        self.resize(roomy.boundedTo(room))
        if self.size() != roomy:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(state := self.settings.value("layout"), QByteArray):
            self.restoreGeometry(self.settings.value("geometry"))
            self._laid_out_for = size if isinstance(size := self.settings.value("layout_size"), QSize) else roomy
            window_state = self.windowState()
            if self._laid_out_for.boundedTo(room) != self._laid_out_for:
                # In a maximized window Qt would go on enforcing the layout, in the hope of more room.
                self.setWindowState(Qt.WindowState.WindowNoState)
            self._restored = self.restoreState(state, _LAYOUT_VERSION)
            self.setWindowState(window_state)
        self.docks["compare"].hide()
        self.free_panels(False)

    def keep_layout(self) -> None:
        self.settings.setValue("geometry", self.saveGeometry())
        if self._restored:
            self.settings.setValue("layout", self._full_layout or self.saveState(_LAYOUT_VERSION))
            self.settings.setValue("layout_size", self._laid_out_for or self.size())

    def limit_panels(self, ids: Collection[str] | None) -> None:
        """Show only these, until None brings back the designer's own layout."""
        if self._full_layout is not None:
            self.restoreState(self._full_layout, _LAYOUT_VERSION)
        self._full_layout = None if ids is None else self._full_layout or self.saveState(_LAYOUT_VERSION)
        if ids is not None:
            self._laid_out_for = self._laid_out_for or self.size()
            for id, dock in self.docks.items():
                dock.setVisible(id in ids)
        elif self.isVisible():
            self._share_room_once()

    def _dock(self, id: str, title: str, panel: QWidget) -> None:
        self.docks[id] = dock = QDockWidget(title, self)
        dock.setObjectName(id)
        dock.setWidget(panel)

    def _arrange(self) -> None:
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.setTabPosition(Area.AllDockWidgetAreas, QTabWidget.TabPosition.South)
        areas = {"design": Area.LeftDockWidgetArea, "segments": Area.BottomDockWidgetArea}
        for id, dock in self.docks.items():
            dock.setFloating(False)
            self.addDockWidget(areas.get(id, Area.RightDockWidgetArea), dock)
            dock.setVisible(id != "compare" or self.document.pinned is not None)
        self.tabifyDockWidget(self.docks["checks"], self.docks["compare"])
        for tabs in self.findChildren(QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly):
            tabs.setAccessibleName("Panels")

    def _share_room(self) -> None:
        docks, across, down = self.docks, Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        self.resizeDocks(
            [docks["design"], docks["animation"]],
            [self.forms.minimumWidth(), self._side_width()],
            across,
        )
        self.resizeDocks(
            [docks["animation"], docks["checks"]],
            [int(share * self.height()) for share in (0.54, 0.36)],
            down,
        )
        self.resizeDocks([docks["segments"]], [self._table_height()], down)

    def _side_width(self) -> int:
        """On a small screen the plots need it more."""
        return int((0.3 if self.width() > 1200 else 0.26) * self.width())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.plots.isVisible():
            self._spare_plots(event.oldSize())

    def _spare_plots(self, old: QSize) -> None:
        """Qt would take all that a window loses from the plots."""
        plots = self.centralWidget() or self.plots
        if self.width() < old.width() and plots.width() < 0.45 * self.width():
            self.resizeDocks([self.docks["animation"]], [self._side_width()], Qt.Orientation.Horizontal)
        if self.height() < old.height() and plots.height() < 0.55 * self.height():
            self.resizeDocks([self.docks["segments"]], [self._table_height()], Qt.Orientation.Vertical)

    def _table_height(self) -> int:
        return max(self.segments.sizeHint().height(), int(0.23 * self.height()))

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
        self._share_room_once()

    def _share_room_once(self) -> None:
        if self._full_layout is not None:
            return
        earlier, self._laid_out_for = self._laid_out_for, None
        if not self._restored:
            self._restored = True
            self._share_room()
        elif earlier:
            self._spare_plots(earlier)

    def set_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        style.apply(name)
        icons.recolour(self)
        self.document.changed.emit()
        self.document.settled.emit()
        self.restyled.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """As a shortcut, Space would be taken from the buttons and lists that need it."""
        if event.key() == Qt.Key.Key_Space:
            self.toggle_play()
        elif QKeySequence(event.keyCombination()) in [*self.undo.shortcuts(), *self.redo.shortcuts()]:
            cancel_any_drag(self.document)  # the command is disabled, as it has no step to take
        else:
            super().keyPressEvent(event)

    def explain(self, check: str) -> None:
        from camstudio.gui.checks.explanations import Explanations

        self.explanations = self.explanations or Explanations(self)
        self.explanations.explain(check)

    def design_spring(self) -> None:
        self.plots.show_tab("dynamics").design_spring()

    def toggle_pin(self) -> None:
        self.document.pin(None if self.document.pinned else self.document.analysis)

    def _follow_pin(self) -> None:
        pinned = self.document.pinned is not None
        self.pin.setChecked(pinned)
        if pinned == self.docks["compare"].isHidden():
            self.docks["compare"].setVisible(pinned)
            self.docks["compare" if pinned else "checks"].raise_()

    def _show_plot_of(self, check: str) -> None:
        """Bring up the tab that plots a failed check against its limit."""
        if self.document.analysis.check(check).broken:
            tabs = [id for id, tab in TABS.items() if any(pane.checks[:1] == (check,) for pane in tab.panes[1:])]
            if tabs:
                self.plots.show_tab(tabs[0])
            else:
                self._show_study_of(check)

    def _show_study_of(self, check: str) -> None:
        from camstudio.gui.studies.catalogue import STUDIES

        for study in STUDIES:
            if check in study.checks:
                self.plots.show_tab("dynamics").open(study.id)
