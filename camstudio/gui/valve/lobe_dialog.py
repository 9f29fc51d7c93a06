"""File ▸ New ▸ Engine valve lobe: a cam card goes in, and a lobe and its verdict come out."""

from msgspec.structs import replace
from PySide6.QtCore import QSize, QTimer
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import Units
from camstudio.gui.valve.lobe_dialog_form import Joining, LobeForm
from camstudio.gui.valve.lobe_dialog_preview import LobePreview
from camstudio.gui.valve.lobe_dialog_verdict import LobeVerdict
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import column, label, row
from camstudio.gui.widgets.fitting import place, scrolling
from camstudio.synthesis.lobe.from_card import NoLobe, with_lobe

_PAUSE = 200  # ms after the last key


class LobeDialog(QDialog):
    """Once it is accepted, `design` is the lobe."""

    def __init__(self, parent: QWidget | None, units: Units, joining: Joining | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("New engine valve lobe")
        self.design: Design | None = None
        self._accepting = False  # Create was pressed before the lobe was ready
        self.form, self.preview, self.verdict = LobeForm(units), LobePreview(), LobeVerdict()
        self.create_button = QPushButton("Create", default=True)
        self.form.suit(joining or Joining())
        self._lay_out()

        self.shaping, self.sweeping = Job(self), Job(self)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._start)
        self.shaping.done.connect(self._show)
        self.shaping.failed.connect(self._refuse)
        self.sweeping.done.connect(self.verdict.show_onsets)
        self.sweeping.failed.connect(lambda _: self.verdict.show_onsets(None))
        self.form.changed.connect(self._edited)
        self.verdict.chosen.connect(lambda way: self.form.enter(way.path, way.value))
        self.finished.connect(self._stop)
        self._start()

    def _lay_out(self) -> None:
        cancel, side = QPushButton("Cancel", autoDefault=False), scrolling(self.form)
        self.create_button.setObjectName("primary")
        self.create_button.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        side.setFixedWidth(self.form.sizeHint().width() + 28)
        buttons = row(label("Everything here can be changed later.", "muted"), None, cancel, self.create_button)
        right = column(self.preview, self.verdict, buttons, spacing=10)
        right.setStretch(0, 1)
        self.setLayout(row(side, right, margin=14, spacing=8))
        place(self, QSize(1080, 660))
        if lift := self.form.field(("lift",)):
            lift.setFocus()

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self.shaping.running or self.sweeping.running

    def accept(self) -> None:
        if self.design:
            super().accept()
        else:
            self._accepting = self.busy

    def _stop(self) -> None:
        self._pause.stop()
        self.shaping.cancel()
        self.sweeping.cancel()

    def _edited(self) -> None:
        self._stop()
        self.design, self._accepting = None, False
        self.create_button.setEnabled(True)
        self.verdict.setEnabled(False)
        self._pause.start()

    def _start(self) -> None:
        try:
            train, request = self.form.read()
        except DesignError as error:
            self._refuse(error)
            return
        exhaust = train.valve and (train.valve.centreline or 0.0) < 0
        train = replace(train, name="Exhaust" if exhaust else "Intake")
        self.shaping.start(lambda _: analyze(with_lobe(train, request)))

    def _show(self, analysis: Analysis) -> None:
        self.design = analysis.design
        if self._accepting:
            self.accept()
            return
        self.preview.show_lobe(analysis)
        self.verdict.show_lobe(analysis, self.form.assumed)
        self.sweeping.start(lambda _: analysis.results)

    def _refuse(self, error: Exception) -> None:
        self._accepting = False
        self.create_button.setEnabled(False)
        self.preview.show_lobe(None)
        if isinstance(error, NoLobe):
            self.verdict.show_shortfall(error)
        else:
            self.verdict.show_error(self.form.explain(error))
