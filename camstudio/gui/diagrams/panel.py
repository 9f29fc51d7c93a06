"""The middle of the window: tabs of diagrams."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from camstudio.design.rates import Rates
from camstudio.gui.diagrams.banner import Banner
from camstudio.gui.document import Document
from camstudio.gui.plots.axes import Viewpoint
from camstudio.gui.plots.stack import PaneStack
from camstudio.gui.plots.units import offered, units_of
from camstudio.gui.widgets.controls import Choice, action, button, column, row
from camstudio.gui.widgets.overlay import lay_over
from camstudio.gui.widgets.tabs import Tabs
from camstudio.pictures.series import TABS

if TYPE_CHECKING:
    from camstudio.gui.valve.card import CardStrip


class DiagramsPanel(QWidget):
    """A tab is built when it is first opened."""

    inputs_wanted = Signal(str)  # the id of a form

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.view = document, Viewpoint(self, units_of(document))
        self.tabs = Tabs("Diagrams")
        self.pages = QStackedWidget()
        self._makers: dict[str, Callable[[], QWidget]] = {}
        self._built: dict[str, QWidget] = {}
        self.titles: dict[str, str] = {}  # of the tabs, by id
        for id, tab in TABS.items():
            self.add_tab(id, tab.title, partial(PaneStack, tab.panes, document, self.view))
        self.add_tab("dynamics", "Dynamics", self._dynamics)
        self.add_tab("map", "Map", self._map)
        document.changed.connect(self._fit_view)  # before any tab, which will draw in that view
        self._fit_view()

        self.whole = action(self, "&Whole Cycle", self.view.show_all, "Ctrl+0", "fit", "Show the whole cycle")
        self.zoom_in = action(self, "Zoom &In", lambda: self._zoom(0.5), "Ctrl++|Ctrl+=")
        self.zoom_out = action(self, "Zoom &Out", lambda: self._zoom(2), "Ctrl+-")
        self.rates = Choice("Units of the derivatives")
        self.rates.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self._offered: dict[Rates, str] = {}
        self.rates.setToolTip("The units of velocity, acceleration and jerk: in time, or by the cam's angle")
        self.subject = Choice("Whose motion", {False: "tool", True: "follower"})
        self.subject.setToolTip("Plot the tool's motion, which the segments give, or the follower's")
        self.along = Choice("Horizontal axis", {False: "angle", True: "time"})
        self.along.setToolTip("What the horizontal axis shows")
        self.banner = Banner(document)
        self._cycle_controls = button(self.whole), self.rates, self.along
        bar = row(self.tabs, self._cycle_controls[0], self.subject, self.rates, self.along, spacing=4)
        bar.insertStretch(1)  # for when the tabs are hidden
        bar.setStretch(0, 1)
        bar.setContentsMargins(4, 0, 6, 0)
        self.card: CardStrip | None = None  # until there is a valve
        self._column = column(bar, self.pages, spacing=0)
        lay_over(self.banner, self)
        self.setLayout(self._column)

        self.tabs.currentChanged.connect(self._open_tab)
        self.rates.activated.connect(self._choose_rates)
        self.subject.activated.connect(self._choose)
        self.along.activated.connect(self._choose)
        self.view.changed.connect(self._update_controls)
        document.settled.connect(self._update_controls)
        document.settled.connect(self._suit_valve)
        document.opened.connect(self.view.show_all)
        document.cursor_moved.connect(self._follow_cursor)
        self._suit_valve()
        self._open_tab()

    def _suit_valve(self) -> None:
        valve = self.document.analysis.design.valve is not None
        if valve and self.card is None:
            from camstudio.gui.valve.card import CardStrip

            self.card = CardStrip(self.document)
            self._column.insertWidget(0, self.card)
        if self.card:
            self.card.setVisible(valve)
        self.subject.setItemText(0, "valve" if valve else "tool")

    def _dynamics(self) -> QWidget:
        from camstudio.gui.studies.panel import StudiesPanel

        panel = StudiesPanel(self.document, self.view)
        panel.inputs_wanted.connect(self.inputs_wanted)
        return panel

    def _map(self) -> QWidget:
        from camstudio.gui.diagrams.design_map import MapChart

        return MapChart(self.document)

    def add_tab(self, id: str, title: str, make: Callable[[], QWidget]) -> None:
        self._makers[id], self.titles[id] = make, title
        self.tabs.addTab(title)

    def show_tab(self, id: str) -> Any:
        """The id may be written in either case."""
        self.tabs.setCurrentIndex(list(self._makers).index(id.lower()))
        return self.pages.currentWidget()

    @property
    def _tab_id(self) -> str:
        return list(self._makers)[self.tabs.currentIndex()]

    def _open_tab(self) -> None:
        id = self._tab_id
        if id not in self._built:
            self._built[id] = self._makers[id]()
            self.pages.addWidget(self._built[id])
        self.pages.setCurrentWidget(self._built[id])
        for control in self._cycle_controls:
            control.setVisible(id != "map")
        self._update_controls()

    def _fit_view(self) -> None:
        """The axis holds still while a sector's end is dragged in, so that the handle stays under the pointer."""
        self.view.fit(self.document.analysis, shrink=not self.document.dragging)

    def _choose_rates(self) -> None:
        self.view.units.choose(self.rates.currentData())

    def _choose(self) -> None:
        self.view.follower, self.view.against_time = self.subject.currentData(), self.along.currentData()
        self._fit_view()
        self.view.changed.emit()

    def _zoom(self, factor: float) -> None:
        width = (self.view.end - self.view.start) * factor
        self.view.look_at(float(self.view.x_of(self.document.analysis, self.document.cursor)) - width / 2, width)

    def _follow_cursor(self) -> None:
        x = float(self.view.x_of(self.document.analysis, self.document.cursor))
        if not self.document.playing and not self.view.start - 1e-3 <= x <= self.view.end + 1e-3:
            self._zoom(1)

    def _update_controls(self) -> None:
        timed = self.document.analysis.mechanism.shaft is not None
        self.whole.setEnabled(self.view.zoomed)
        self.along.setEnabled(timed)
        self.along.setCurrentIndex(self.along.findData(self.view.against_time and timed))
        self.subject.setVisible(self.document.analysis.design.tool is not None and self._tab_id in TABS)
        if (names := offered(self.document.analysis, self.view.follower)) != self._offered:
            self._offered = names
            self.rates.clear()
            for rates, name in names.items():
                self.rates.addItem(name, rates)
        # A choice that is not offered comes to the same as the first.
        self.rates.setCurrentIndex(max(self.rates.findData(self.view.units.rates), 0))
