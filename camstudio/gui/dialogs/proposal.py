"""A dialog that works a change out in the background, previews it, and applies it as one undo step."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QFormLayout, QLineEdit, QProgressBar, QPushButton, QWidget

from camstudio.analysis.analyze import analyze
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card_change import card_change
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.typed import parse_number
from camstudio.design.units import Quantity, significant
from camstudio.gui.document import Document
from camstudio.gui.widgets.background import Job, Progress
from camstudio.gui.widgets.controls import column, label, row, sentence
from camstudio.gui.widgets.fitting import place, scrolling

W = TypeVar("W", bound=QWidget)
Work = Callable[[Progress], tuple[Design, str]]  # the proposed design, and what to say of it


def _with_new_failures(before: Design, work: Work, progress: Progress) -> tuple[Design, str]:
    """A tool looks after some of the checks. Any other that it would break is named."""
    design, text = work(progress)
    failing = [check for check in analyze(design).checks if check.status == "fail"]
    failed = {check.id for check in analyze(before).checks if check.status == "fail"} if failing else set()
    harms = [
        f"But then {check.title.lower()} would fail. {check.finding}" for check in failing if check.id not in failed
    ]
    return design, "\n\n".join([text, *harms])


class ProposalDialog(QDialog):
    lines = 9  # of room for the outcome. More of it scrolls, so the dialog never changes its size

    def __init__(self, parent: QWidget, document: Document, title: str, advice: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self.design = document, document.analysis.design
        self.proposal: Design | None = None
        self.fields = QFormLayout()
        self.outcome, self.error = label(wrap=True), label(style="error", wrap=True)
        self.said = scrolling(column(self.error, self.outcome, None, spacing=0))
        self.progress = QProgressBar()
        self.progress.setTextVisible(False)
        self.progress.setMaximumHeight(8)
        self.apply, cancel = QPushButton("Apply", default=True), QPushButton("Cancel", autoDefault=False)
        self.apply.setObjectName("primary")
        buttons = row(self.progress, None, cancel, self.apply)
        layout = column(label(advice, "muted", True), self.fields, self.said, buttons, margin=12, spacing=8)
        layout.setStretchFactor(self.said, 1)
        self.setLayout(layout)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 58)

        self.job = Job(self)
        self.job.done.connect(self._arrived)
        self.job.failed.connect(self._refused)
        self.job.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._start)
        self.apply.clicked.connect(self._apply)
        cancel.clicked.connect(self.reject)
        self.finished.connect(self._tidy)
        document.changed.connect(self._design_changed)

    def work(self) -> Work:
        """Read the fields here, on the interface thread. May raise DesignError."""
        raise NotImplementedError

    def number_field(self, title: str, value: float | None = None, hint: str = "") -> QLineEdit:
        made = QLineEdit("" if value is None else significant(value, 6), placeholderText=hint)
        made.setAccessibleName(title)
        return self.watched(made)

    def number(self, field: QLineEdit, quantity: Quantity, signed: bool = False) -> float | None:
        if not field.text().strip():
            return None
        try:
            value = parse_number(field.text(), self.design.quantity(quantity), self.design.units)
        except DesignError as error:
            raise DesignError(f"{field.accessibleName()}: {error.reason}") from None
        if abs(value) > 1e12 or (value <= 0 and not signed):
            raise DesignError(
                f"{field.accessibleName()}: {value:g} is out of range. Give more than 0, or leave it empty."
            )
        return value

    def watched(self, widget: W) -> W:
        if isinstance(widget, QLineEdit):
            widget.textChanged.connect(self.restart)
        elif isinstance(widget, QComboBox):
            widget.currentIndexChanged.connect(self.restart)
        elif isinstance(widget, QCheckBox):
            widget.toggled.connect(self.restart)
        return widget

    def launch(self) -> None:
        """Towards the bottom right, which leaves the preview on the plots in view."""
        self.restart()
        self.said.setFixedHeight(self.lines * self.fontMetrics().lineSpacing())
        size = QSize(self.width(), self.heightForWidth(self.width()))
        self.said.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        main = self.parentWidget()
        place(self, size, main.window().geometry().bottomRight() - QPoint(6, 30) if main else None)
        self.open()

    def restart(self) -> None:
        self.job.cancel()
        self.proposal = None
        self.apply.setEnabled(False)
        self._pause.start()

    def _design_changed(self) -> None:
        if self.isVisible() and self.document.design != self.design:
            self.reject()

    def _start(self) -> None:
        self.error.hide()
        self.outcome.setText("Working…")
        self.progress.setValue(0)
        self.progress.show()
        try:
            if self.document.problem:
                raise self.document.problem
            self.job.start(partial(_with_new_failures, self.design, self.work()))
        except DesignError as error:
            self._refused(error)

    def _arrived(self, result: tuple[Design, str]) -> None:
        self.proposal, text = result
        if self.design.valve and (change := card_change(Mechanism(self.design), Mechanism(self.proposal))):
            text += f"\n\nThis changes the cam card: {change}."
        self.progress.hide()
        self.outcome.setText(text)
        self.apply.setEnabled(True)
        if not isinstance(self.focusWidget(), QLineEdit | QComboBox | QCheckBox):
            self.apply.setFocus()
        self.document.show_preview(self.proposal)

    def _refused(self, error: Exception) -> None:
        self.progress.hide()
        self.outcome.setText("")
        self.error.setText(sentence(error))
        self.error.show()
        self.document.show_preview(None)

    def _apply(self) -> None:
        if proposal := self.proposal:
            self.accept()
            self.document.edit(proposal, self.windowTitle().lower(), by_hand=False)

    def _tidy(self) -> None:
        self._pause.stop()
        self.job.cancel()
        self.document.show_preview(None)
