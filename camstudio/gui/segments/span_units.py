"""The choice of degrees, seconds or milliseconds for the table's starts, spans and ends."""

from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from camstudio.analysis.terms import terms_of
from camstudio.design.errors import DesignError
from camstudio.design.terms import CrankDegrees, EngineTerms
from camstudio.design.units import ANGLE, MILLISECONDS, TIME, Quantity
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import action, sentence
from camstudio.motion.clock import clock_of

CRANK = CrankDegrees()  # stands for them under any timing
_TITLES = {CRANK: "&Crank Degrees", ANGLE: "&Degrees", TIME: "&Seconds", MILLISECONDS: "&Milliseconds"}


class SpanUnits(QObject):
    """A valve's degrees are the crank's, until the cam's are chosen."""

    changed = Signal()
    refused = Signal(str)  # empty once a choice is taken

    def __init__(self, owner: QWidget, document: Document) -> None:
        super().__init__(owner)
        self.document = document
        self._cam_degrees = False
        self.menu, group = QMenu("Sho&w Spans In", owner), QActionGroup(self)
        self.choices = {each: action(owner, title, partial(self.choose, each)) for each, title in _TITLES.items()}
        for choice in self.choices.values():
            choice.setCheckable(True)
            self.menu.addAction(group.addAction(choice))
        self.menu.aboutToShow.connect(self._suit_menu)
        document.file_opened.connect(self._start_afresh)
        self._suit_menu()

    @property
    def shown(self) -> Quantity:
        document = self.document
        if document.timing is not ANGLE or document.design.valve is None or self._cam_degrees:
            return document.timing
        terms = terms_of(document.analysis.mechanism)
        return CrankDegrees(terms=terms) if isinstance(terms, EngineTerms) else CRANK

    @property
    def unit(self) -> str:
        return "° cam" if self.shown is ANGLE and self.document.design.valve else self.shown.metric

    def _start_afresh(self) -> None:
        """To show times is to ask that they be kept, which was meant for the last design."""
        if self.document.chosen_timing is not ANGLE:
            self.choose(CRANK)

    def _suit_menu(self) -> None:
        valve = self.document.design.valve is not None
        self.choices[CRANK].setVisible(valve)
        self.choices[ANGLE].setText("Cam &Degrees" if valve else _TITLES[ANGLE])
        self.choices[CRANK if isinstance(self.shown, CrankDegrees) else self.shown].setChecked(True)

    def choose(self, quantity: Quantity) -> None:
        try:
            if quantity not in (ANGLE, CRANK):
                clock_of(self.document.design)
        except DesignError as error:
            self.refused.emit(sentence(error))
            return
        self._cam_degrees = quantity is ANGLE and self.document.design.valve is not None
        self.document.chosen_timing = ANGLE if quantity is CRANK else quantity
        self.refused.emit("")
        self.changed.emit()
