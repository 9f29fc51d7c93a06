"""The Dynamics tab: a row of studies, the chosen one's plots, and its figures."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QSizePolicy, QStackedWidget, QWidget

from camstudio.analysis.figures import Figure, shown_figures
from camstudio.design.fields import LIFT
from camstudio.design.rates import PER_SECOND, rate_scale
from camstudio.gui.document import Document
from camstudio.gui.forms.topics import TOPICS
from camstudio.gui.plots.axes import Viewpoint
from camstudio.gui.plots.stack import PaneStack
from camstudio.gui.studies.catalogue import STUDIES
from camstudio.gui.studies.study import Study
from camstudio.gui.widgets.controls import action, button, column, label, row
from camstudio.gui.widgets.figure_strip import FigureStrip
from camstudio.gui.widgets.fitting import scrolling
from camstudio.gui.widgets.tabs import Tabs

if TYPE_CHECKING:
    from camstudio.gui.studies.spring_dialog import SpringDialog


class StudiesPanel(QWidget):
    inputs_wanted = Signal(str)

    def __init__(self, document: Document, view: Viewpoint) -> None:
        super().__init__()
        self.document, self.view = document, view
        self.tabs = Tabs("Studies")
        self.tabs.setObjectName("studies")
        for study in STUDIES:
            self.tabs.addTab(study.title)
        self.from_rest = QCheckBox("From rest")
        self.from_rest.setToolTip("The first turn, in the place of the steady state")
        self.spring_button = QPushButton("Design a spring…")
        self.spring_dialog: SpringDialog | None = None
        self.pages, self.strip = QStackedWidget(), FigureStrip()
        self.note = label(style="muted", wrap=True)
        self.note.setContentsMargins(8, 3, 8, 3)
        self.inputs = action(self, "", lambda: self.inputs_wanted.emit(self.study.form), icon="edit")
        self.inputs.setToolTip("Open this study's inputs in the sidebar")
        link = button(self.inputs, labelled=True)
        link.setAccessibleName("Inputs")
        self.refusal = label(style="muted", wrap=True)
        self.refusal.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.refusal.setMargin(30)
        self.pages.addWidget(self.refusal)
        self._built: dict[tuple[str, bool], QWidget] = {}  # by the study's id, and whether it is from rest
        bar = row(self.tabs, self.from_rest, self.spring_button, spacing=2)
        bar.setContentsMargins(4, 0, 6, 0)
        foot = row(self.note, link, spacing=0)
        foot.setStretch(0, 1)
        foot.setAlignment(link, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
        self.pages.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.pages.setMinimumHeight(200)
        body = column(self.pages, foot, self.strip, spacing=0)
        body.setStretch(0, 1)
        self.setLayout(column(bar, scrolling(body), spacing=0))  # or a long note would push the table down
        self.tabs.currentChanged.connect(self._refresh)
        self.from_rest.toggled.connect(self._refresh)
        self.spring_button.clicked.connect(self.design_spring)
        document.changed.connect(self._mark_stale)
        document.settled.connect(self._refresh)
        view.units.changed.connect(self._refresh)

    @property
    def study(self) -> Study:
        return STUDIES[self.tabs.currentIndex()]

    def open(self, id: str) -> QWidget | None:
        self._list_studies()
        self.tabs.setCurrentIndex([study.id for study in STUDIES].index(id))
        self._refresh()
        return self.pages.currentWidget()

    def design_spring(self) -> None:
        from camstudio.gui.studies.spring_dialog import SpringDialog

        self.open("spring")
        self.spring_dialog = SpringDialog(self, self.document)
        self.spring_dialog.launch()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _mark_stale(self) -> None:
        """The figures and the note wait for the end of a drag, in grey."""
        current = not (self.document.dragging or self.document.problem)
        self.strip.setEnabled(current)
        self.note.setEnabled(current)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._mark_stale()
        self._list_studies()
        study, trace = self.study, self.document.analysis.trace
        refusal = study.refusal(trace)
        self.refusal.setText(refusal)
        self.pages.setCurrentWidget(self.refusal if refusal else self._page(study))
        self.from_rest.setVisible(bool(study.from_rest) and not refusal)
        self.spring_button.setVisible(study.id == "spring")
        self.note.setText(study.note(trace))
        self.inputs.setText(next((each.title for each in TOPICS if each.id == study.form), "Crown and ratings"))
        figures = shown_figures(trace, study.figures) if study.figures else []
        self.strip.show_figures(list(map(self._readable, figures)))

    def _list_studies(self) -> None:
        shown = [study.shown(self.document.analysis.design) for study in STUDIES]
        with QSignalBlocker(self.tabs):
            if not shown[self.tabs.currentIndex()]:
                self.tabs.setCurrentIndex(shown.index(True))
            for index, wanted in enumerate(shown):
                if wanted != self.tabs.isTabVisible(index):
                    self.tabs.setTabVisible(index, wanted)

    def _readable(self, figure: Figure) -> Figure:
        """An acceleration, in the plots' unit."""
        if figure.key != "waviness_acceleration":
            return figure
        chosen, lift = self.view.units.chosen, self.document.analysis.design.unit(LIFT)
        unit, size = rate_scale(lift, 2, chosen if chosen in PER_SECOND else "second", figure.value)
        return replace(figure, value=figure.value / (size or 1), unit=unit)

    def _page(self, study: Study) -> QWidget:
        starting = bool(study.from_rest) and self.from_rest.isChecked()
        if (key := (study.id, starting)) not in self._built:
            if study.chart:
                self._built[key] = study.chart(self.document, study.title)
            else:
                self._built[key] = PaneStack(study.from_rest if starting else study.panes, self.document, self.view)
            self.pages.addWidget(self._built[key])
        return self._built[key]
