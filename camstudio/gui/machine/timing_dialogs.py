"""Retime and Phase: each searches in the background, shows before and after, and applies as one undo step."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QGridLayout,
    QProgressBar,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from camstudio.design.machine import Machine
from camstudio.design.machine_terms import angle_text
from camstudio.design.units import with_unit
from camstudio.design.wording import capitalised
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.wording import machine_sentence, short
from camstudio.gui.widgets.background import Job, Progress
from camstudio.gui.widgets.controls import column, label, row, tooltip, without_options
from camstudio.gui.widgets.fitting import place, scrolling
from camstudio.synthesis.machine import Change, Retiming, phased, retimed

_MOST_CHANGES = 200  # rows, beyond which the chart's preview says it better
_TITLE_BAR, _FRAME = 32, 8  # pixels
_DASHED = "The chart shows the result dashed."


class TimingDialog(QDialog):
    def __init__(self, parent: QWidget, document: MachineDocument, title: str, advice: str, *options: QCheckBox):
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.document, self.machine = document, document.machine
        self.found: Retiming | None = None
        self.chosen: dict[tuple[str, int], bool] = {}  # whether a dwell keeps its time, where its box was clicked
        self.headline, self.details = label(style="heading", wrap=True), scrolling(QWidget())
        self.headline.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.advice, self._narrow = label(f"{advice} {_DASHED}", "muted", True), False
        self.error = label(style="error", wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.progress.setMaximumHeight(8)
        self.apply, self.cancel = QPushButton("Apply", default=True), QPushButton("Cancel", autoDefault=False)
        self.apply.setObjectName("primary")
        self.progress.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        buttons = row(self.progress, None, self.cancel, self.apply)
        buttons.setStretch(0, 9)
        said = self.advice, *options, self.headline, self.error
        layout = column(*said, self.details, buttons, margin=8, spacing=6)
        layout.setStretchFactor(self.details, 1)
        self.setLayout(layout)

        self.job = Job(self)
        self.job.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        self.job.done.connect(self._show)
        self.job.failed.connect(self._refuse)
        for option in options:
            option.toggled.connect(self._search)
        self.apply.clicked.connect(self._take)
        self.cancel.clicked.connect(self.reject)
        self.finished.connect(self._stop)
        document.settled.connect(self._machine_changed)

    def work(self) -> Callable[[Progress], Retiming]:
        """Read the options here, on the interface thread."""
        raise NotImplementedError

    def stand_over(self, side: QWidget) -> None:
        """No wider than that column, so that the whole preview stays in view and nothing has to make way."""
        letter = self.fontMetrics().horizontalAdvance("x")
        size = QSize(min(side.width() - _FRAME, 64 * letter), min(side.height() - _TITLE_BAR, 720))
        self._narrow = size.width() < 54 * letter
        if size.width() < 42 * letter:  # the result needs the room
            self.advice.setToolTip(tooltip(self.advice.text()))
            self.advice.setText(_DASHED)
        lines = math.ceil(3 * 54 * letter / size.width())
        self.headline.setMinimumHeight(max(lines, 3) * self.fontMetrics().lineSpacing() + 2)
        place(self, size, side.mapToGlobal(QPoint(side.width() - _FRAME // 2, _TITLE_BAR + size.height() - _FRAME)))

    def launch(self) -> None:
        self.open()
        self._search()

    def _search(self) -> None:
        self._stop()
        self.headline.setText("Working…")
        self.headline.show()
        self.error.hide()
        self.details.setEnabled(False)  # greyed, and not cleared, so that a box that was just ticked stays put
        self.apply.setEnabled(False)
        self.progress.setValue(0)
        self.progress.show()
        self.job.start(self.work())

    def _choose(self, dwell: tuple[str, int], keeps: bool) -> None:
        self.chosen[dwell] = keeps
        self._search()

    def _say(self, headline: str, error: str) -> None:
        self.headline.setText(headline)
        self.headline.setVisible(not error)
        self.error.setText(error)
        self.error.setVisible(bool(error))
        self.progress.hide()
        scrolled = self.details.verticalScrollBar().value()
        self.details.setWidget(_details(self.found, self._choose, self._narrow) if self.found else QWidget())
        self.details.verticalScrollBar().setValue(scrolled)
        self.details.setEnabled(True)
        self.apply.setEnabled(self.found is not None and self.found.after != self.machine)

    def _show(self, found: Retiming) -> None:
        self.found = found
        self._say(found.headline, "")
        self.document.preview_analysis(found.analysis_after if found.after != self.machine else None)

    def _refuse(self, error: Exception) -> None:
        self._say("", without_options(machine_sentence(error, self.machine)))

    def _take(self) -> None:
        if found := self.found:
            self.accept()
            self.document.edit(found.after, self.windowTitle().lower())
            self.document.said.emit(found.headline)

    def _stop(self) -> None:
        self.job.cancel()
        self.found = None  # two whole analyses, which must not outlast the dialog
        self.document.show_preview(None)

    def _machine_changed(self) -> None:
        if self.isVisible() and self.document.machine != self.machine:
            self.reject()


class RetimeDialog(TimingDialog):
    def __init__(self, parent: QWidget, document: MachineDocument) -> None:
        advice = (
            "The delays and spans that let the machine run fastest. It keeps the interlocks, every cam's checks, and "
            "whatever is locked."
        )
        self.shrink, self.phase = QCheckBox("Let every dwell shrink"), QCheckBox("Then phase for least torque")
        self.shrink.setToolTip("All but those under a working load. A locked one keeps its degrees, but not its time")
        super().__init__(parent, document, "Retime", advice, self.shrink, self.phase)

    def work(self) -> Callable[[Progress], Retiming]:
        keep, free = ([dwell for dwell, keeps in self.chosen.items() if keeps is each] for each in (True, False))
        phase, shrink = self.phase.isChecked(), self.shrink.isChecked()
        search = partial(retimed, self.machine, earlier=self.document.analysis)
        return partial(search, phase=phase, shrink_dwells=shrink, keep_dwells=keep, free_dwells=free)


class PhaseDialog(TimingDialog):
    def __init__(self, parent: QWidget, document: MachineDocument) -> None:
        advice = (
            "The delays that ask the least peak torque of the drive. Axes that interlocks tie together move as one, "
            "and locked ones stay."
        )
        super().__init__(parent, document, "Phase", advice)

    def work(self) -> Callable[[Progress], Retiming]:
        return partial(phased, self.machine)


def _details(found: Retiming, choose: Callable[[tuple[str, int], bool], None], narrow: bool) -> QWidget:
    """The dwells, first so that their boxes never move. Then the figures, what governs, the notes and the changes."""
    page = QWidget()
    grid = QGridLayout(page)
    grid.setContentsMargins(0, 0, 8, 0)
    grid.setVerticalSpacing(3)
    grid.setHorizontalSpacing(14)
    grid.setColumnStretch(0, 1)

    def add(title: str, before: str, after: str, style: str = "") -> None:
        at = grid.rowCount()
        if narrow:
            grid.addWidget(label(title, style, wrap=True), at, 0, 1, 3)
            grid.addWidget(label(f"{before} → {after}", style or "muted", True), at + 1, 0, 1, 3)
            return
        grid.addWidget(label(title, style, wrap=True), at, 0)
        for side, text in enumerate((before, after), 1):
            grid.addWidget(label(text, style or "muted" * (side == 1)), at, side, Qt.AlignmentFlag.AlignRight)

    def add_text(text: str, style: str = "") -> None:
        made = label(text, style, wrap=True)
        made.setContentsMargins(0, 8 if style == "heading" else 0, 0, 0)
        grid.addWidget(made, grid.rowCount(), 0, 1, 3)

    if found.dwells:
        add_text("Dwells that keep their time", "heading")
    for (name, segment), keeps in list(found.dwells.items())[:_MOST_CHANGES]:
        box = QCheckBox(f"{short(name).replace('&', '&&')}, segment {segment}")
        box.setChecked(keeps)
        box.toggled.connect(partial(choose, (name, segment)))
        grid.addWidget(box, grid.rowCount(), 0, 1, 3)
    if found.after != found.before:
        if narrow:
            add_text("Before → after", "heading")
        else:
            add("", "Before", "After", "heading")
        for figure in found.figures:
            add(*figure)
    for heading, sentences, style in (("What governs", found.governs, ""), ("Notes", found.notes, "caution")):
        for number, sentence in enumerate(sentences):
            if not number:
                add_text(heading, "heading")
            add_text(without_options(sentence), style)
    changes = found.changes
    for number, change in enumerate(changes[:_MOST_CHANGES]):
        if not number or change.axis != changes[number - 1].axis:
            add_text(short(found.before.names[change.axis]), "heading")
        add(capitalised(change.title), *_both(found.before, change))
    if len(changes) > _MOST_CHANGES:
        add_text(f"And {len(changes) - _MOST_CHANGES} more changes.", "muted")
    grid.setRowStretch(grid.rowCount(), 1)
    return page


def _both(machine: Machine, change: Change) -> list[str]:
    return [
        angle_text(machine, angle) + ("" if time is None else f", {with_unit(time, 'ms', 3)}")
        for angle, time in ((change.before, change.ms_before), (change.after, change.ms_after))
    ]
