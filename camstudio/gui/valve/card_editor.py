"""Typing on the cam card. A lift or a duration makes a new lobe, at once, as the next keys may build on it."""

from functools import partial

from PySide6.QtCore import QRect, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.valve.card import card_of
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.design.typed import parse_centreline, parse_number
from camstudio.design.units import ANGLE, LENGTH, significant
from camstudio.gui.dialogs import prompts
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import sentence

EDITABLE = ("lift", "duration", "centreline")


class CardEditor(QLineEdit):
    """It opens over a figure. Enter or leaving takes what was typed, and Esc does not."""

    def __init__(self, card: QWidget, document: Document) -> None:
        super().__init__(card)
        self.document, self.card, self.key = document, card, ""
        document.changed.connect(self._drop)
        self.hide()

    def open(self, key: str, place: QRect) -> None:
        design, card = self.document.design, card_of(self.document.analysis.mechanism)
        assert design.valve
        value = design.valve.centreline if key == "centreline" else getattr(card, key)
        self.key = key
        self.setAccessibleName(key.capitalize())
        exhaust = key == "centreline" and (value or 0.0) < 0
        self.setText("" if value is None else f"{significant(-value, 5)} BTDC" if exhaust else significant(value, 5))
        self.setGeometry(place)
        self.show()
        self.setFocus()
        self.selectAll()

    def commit(self) -> None:
        self.card.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.setModified(self.isModified() and event.key() != Qt.Key.Key_Escape)
            self.card.setFocus()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            typed = self.isModified() and self.isVisible()
            self.setModified(False)
            self.hide()
            if typed:
                try:
                    self._commit()
                except DesignError as error:
                    self.document.said.emit(sentence(error))

    def _commit(self) -> None:
        analysis, key, text = self.document.analysis, self.key, self.text().strip()
        if key == "centreline":
            assert analysis.design.valve
            centreline = parse_centreline(text, (analysis.design.valve.centreline or 0.0) < 0) if text else None
            self.document.edit(with_values(analysis.design, {("valve", key): centreline}), "change centreline")
        elif text:
            value = parse_number(text, LENGTH if key == "lift" else ANGLE, analysis.design.units)
            try:
                design = _reshaped(analysis, key, value)
            except (DesignError, Refused) as error:
                tell = partial(prompts.ask, self.window(), "The lobe is as it was.", sentence(error), ["OK"])
                QTimer.singleShot(0, self, tell)  # not in the middle of a change of focus
                return
            self.document.edit(design, f"change {key}")
            self.document.said.emit("The lobe was shaped afresh. Undo brings back the last one.")

    def _drop(self) -> None:
        """What was typed was meant for the design as it stood."""
        if self.isVisible():
            self.setModified(False)
            self.hide()


def _reshaped(analysis: Analysis, key: str, value: float) -> Design:
    from camstudio.synthesis.reshaped_lobe import reshaped

    return reshaped(analysis, **{key: value})
