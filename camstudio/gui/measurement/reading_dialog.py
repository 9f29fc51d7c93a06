"""What importing and inspecting share: a file's data, what was detected in it, and the means to correct that."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QDialog, QFormLayout, QFrame, QPushButton, QWidget

from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.exchange.measurement.choices import Interpretation, Settings
from camstudio.exchange.measurement.interpretation import interpret
from camstudio.exchange.measurement.readers.files import Source
from camstudio.gui.measurement.data_views import RowTable, SuspectList
from camstudio.gui.measurement.drawing import clear, draw_sketch
from camstudio.gui.measurement.question_bar import QuestionBar
from camstudio.gui.measurement.settings_form import SettingsForm
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import column, label, row, sentence, without_options
from camstudio.gui.widgets.fitting import place, scrolling
from camstudio.gui.widgets.overlay import Refusal
from camstudio.pictures import theme
from camstudio.synthesis.measurement.specimen import Specimen

# What was said of the faults of one set of data does not hold for another.
_OTHER_DATA = {"sheet", "loop", "columns", "kind", "turn"}
_LOW = 620  # pixels, under which the rows and the answers give up room to the preview


class ReadingDialog(QDialog):
    inspecting = False

    def __init__(self, parent: QWidget, title: str, like: Design, source: Source | Specimen) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.like, self.source, self.given = like, source, Settings()
        self.found: Interpretation | None = None
        self.outcome: Any = None
        self.fields = QFormLayout()
        self.fields.setVerticalSpacing(4)
        self.form = SettingsForm(self, self.fields, source, like) if isinstance(source, Source) else None
        self.asking, self.table, self.suspects = QuestionBar(), RowTable(), SuspectList()
        self.notes, self.warnings = label(wrap=True), label(wrap=True)
        self.canvas = pg.GraphicsLayoutWidget()
        self.error = Refusal(self.canvas)
        self.undo = QPushButton("Forget my answers", autoDefault=False)
        self.buttons = row(self.undo, None)
        self._lay_out()

        self.job = Job(self)
        self.job.done.connect(self._arrived)
        self.job.failed.connect(self.refuse)
        self.finished.connect(self.job.cancel)
        self.asking.answered.connect(lambda option: self.change(option.changes))
        self.suspects.dropped.connect(lambda lines: self.change({"outliers": "keep", "drop": lines}))
        self.suspects.pointed_at.connect(self.table.show_line)
        self.undo.clicked.connect(self._forget)
        if self.form:
            self.form.changed.connect(self.change)
            self.form.refused.connect(self.refuse)

    def _lay_out(self) -> None:
        self.canvas.setBackground(theme.colour("paper"))
        self.canvas.setAccessibleName("Preview")
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._warning_box, self._suspect_box = QFrame(), QWidget()
        self._warning_box.setObjectName("banner")
        self._warning_box.setLayout(column(self.warnings, margin=6))
        self._suspect_box.setLayout(column(label("Leave out the ticked readings:"), self.suspects, spacing=2))
        for widget in (self._warning_box, self._suspect_box, self.undo):
            widget.hide()
        self.side = column(self.fields, self._suspect_box, None, margin=2, spacing=12)
        side = scrolling(self.side)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 52)
        self.result_area = scrolling(column(self.asking, self._warning_box, self.notes, None, spacing=4))
        preview = column(self.table, self.canvas, self.result_area)
        preview.setStretchFactor(self.canvas, 1)
        layout = row(preview, column(side, self.buttons), margin=10, spacing=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        place(self, QSize(1120, 680))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """A question, a warning and the result share one place of one size, so that the preview holds still."""
        super().resizeEvent(event)
        self.asking.small = is_low = self.height() < _LOW
        self.table.show_only(2 if is_low else 4)
        self.result_area.setFixedHeight(self.height() // 4)

    def work(self) -> Callable[[Interpretation], object]:
        """What to make of the specimen. Read the fields here; what is returned runs in the background."""
        raise NotImplementedError

    def present(self, found: Interpretation) -> list[str]:
        """Draw `outcome`, and say what it is."""
        raise NotImplementedError

    def set_ready(self, ready: bool) -> None:
        """Whether `outcome` is that of what is shown, with nothing left to answer."""

    def add_button(self, text: str, run: Callable[[], object], primary: bool = False) -> QPushButton:
        made = QPushButton(text, autoDefault=False)
        made.setObjectName("primary" if primary else "")
        made.clicked.connect(lambda: run())
        self.buttons.addWidget(made)
        return made

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # Enter commits a field, and no more
            super().keyPressEvent(event)

    def change(self, changes: Mapping[str, Any]) -> None:
        given = self.given.changed(changes)
        differing = {name for name in changes if getattr(given, name) != getattr(self.given, name)}
        if differing & _OTHER_DATA:
            given = replace(given, outliers=None, drop=frozenset(), complete=None, accept=frozenset())
        if "sheet" in differing:
            given = replace(
                given,
                columns=None,
                kind=None,
                turn=None,
                unit=None,
                base_at=None,
                reverse=None,
                curve=None,
                angles=None,
            )
            if given.probe != "ball":  # it was then the stand-off of the other sheet's curve
                given = replace(given, probe_radius=None)
        if differing or self.error.text():
            self.given = given
            self.restart()

    def _forget(self) -> None:
        self.given = Settings()
        if self.form:
            self.form.clear()
        self.restart()

    def restart(self) -> None:
        source, like, given, inspecting = self.source, self.like, self.given, self.inspecting
        self.set_ready(False)
        self.job.cancel()
        self.undo.setVisible(given != Settings())
        self.asking.setEnabled(False)
        self.notes.setText("Working…")
        try:
            finish = self.work()
        except DesignError as error:
            self.refuse(error)
            return

        def run(_: object) -> tuple[Interpretation, object]:
            found = Interpretation(like, given, inspecting)
            try:
                if isinstance(source, Source):
                    interpret(source, like, given, found)
                else:
                    found.specimen = source
                return found, finish(found) if found.specimen else None
            except (DesignError, Refused) as error:
                return found, None if found.questions else error

        self.job.start(run)

    def refuse(self, error: Exception) -> None:
        self.job.cancel()
        self.set_ready(False)
        self.asking.setEnabled(True)
        self.notes.setText("")
        self.error.say(without_options(sentence(error)))

    def _arrived(self, result: tuple[Interpretation, object]) -> None:
        self.found, self.outcome = found, outcome = result
        self.notes.setText("")
        if self.form:
            self.form.show_settings(found)
        self.asking.ask(list(found.questions.values()))
        self.asking.setEnabled(True)
        self.result_area.verticalScrollBar().setValue(0)
        self.notes.setVisible(not found.questions)
        self.warnings.setText("\n".join(warning.text for warning in found.warnings.values()))
        self._warning_box.setVisible(bool(found.warnings) and not found.questions)
        self.table.show_rows(found)
        self.suspects.show_suspects(found.suspects)
        self._suspect_box.setVisible(bool(found.suspects))
        self.error.say("")
        clear(self.canvas)
        made = outcome is not None and not isinstance(outcome, Exception)
        if not made and found.raw:
            draw_sketch(self.canvas, found.raw)
        if isinstance(outcome, Exception):
            self.refuse(outcome)
            return
        said = self.present(found) if made else []
        self.notes.setText(without_options("\n".join([*said, "", *found.notes])).strip())
        self.set_ready(made and not found.questions)
