"""What importing and inspecting share: a file's data, what was detected in it, and the means to correct that."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.design.typed import parse_number
from camstudio.design.units import LENGTH, NUMBER, significant
from camstudio.exchange.measurement.dxf_loops import DxfLoops
from camstudio.exchange.measurement.interpretation import KINDS, Interpretation, Settings, Source, interpret
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import Choice, column, label, row, sentence, without_options
from camstudio.pictures import theme
from camstudio.synthesis.measurement.specimen import Specimen

_UNITS: dict[object, str] = {
    "mm": "millimetres",
    "inch": "inches",
    "m": "metres",
    "cm": "centimetres",
    "um": "micrometres",
}
_PROBES: dict[object, str] = {
    "follower": "The design's follower",
    "ball": "Ball",
    "flat": "Flat",
    "knife": "Knife edge",
}


class ReadingDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, like: Design, source: Source | Specimen) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.like, self.source, self.given = like, source, Settings()
        self.found: Interpretation | None = None
        self.outcome: Any = None
        self.fields = QFormLayout()
        self.fields.setVerticalSpacing(4)
        self.controls: dict[str, Any] = {}
        self._add_controls()

        self.question, self.confirm = label(wrap=True), QPushButton("Yes, as shown")
        self.asking = QFrame()
        self.asking.setObjectName("banner")
        self.asking.setLayout(column(self.question, row(None, self.confirm), margin=8))
        self.asking.hide()
        self.notes, self.error = label(wrap=True), label(style="error", wrap=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.table = QTableWidget()
        self.table.setMaximumHeight(120)
        self._list_rows()
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setBackground(theme.colour("paper"))
        self.canvas.setAccessibleName("Preview")
        self.buttons = row(None)
        page, side = QWidget(), QScrollArea(widgetResizable=True)
        page.setLayout(column(self.asking, self.fields, self.error, self.notes, None, margin=2))
        side.setWidget(page)
        side.setFrameShape(QFrame.Shape.NoFrame)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 50)
        layout = row(column(self.table, self.canvas), column(side, self.buttons), margin=10, spacing=10)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.resize(1080, 660)

        self.job = Job(self)
        self.job.done.connect(self._arrived)
        self.confirm.clicked.connect(self._confirm)
        self.finished.connect(self.job.cancel)

    def work(self) -> Callable[[Interpretation], object]:
        """What to make of the specimen. Read the fields here; what is returned runs in the background."""
        raise NotImplementedError

    def present(self) -> list[str]:
        """Draw `outcome`, and say what it is."""
        raise NotImplementedError

    def set_ready(self, ready: bool) -> None:
        """Whether `outcome` is that of what is shown, with nothing left to confirm."""

    def add_button(self, text: str, run: Callable[[], object], primary: bool = False) -> QPushButton:
        made = QPushButton(text, autoDefault=False)
        made.setObjectName("primary" * primary)
        made.clicked.connect(lambda: run())
        self.buttons.addWidget(made)
        return made

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # Enter commits a field, and no more
            super().keyPressEvent(event)

    def _add_controls(self) -> None:
        source, unit = self.source, self.like.unit(LENGTH)
        if not isinstance(source, Source):
            return
        if isinstance(source, DxfLoops):
            loops = {
                n: f"{n + 1}: {significant(abs(loop.points - loop.middle).max() * 2, 3)} across, layer {loop.layer}"
                for n, loop in enumerate(source.loops[:50])
            }
            self._choice("loop", "Outline", dict(loops))
        else:
            names: dict[object, str] = {n: f"{n + 1}  {heading[:24]}" for n, heading in enumerate(source.headings)}
            self._choice("kind", "Data", {kind: text.capitalize() for kind, text in KINDS.items()})
            self._choice("first", "Angle or x", names)
            self._choice("second", "Value or y", names)
            self._choice("crank", "Angles", {False: "Cam degrees", True: "Crank degrees"})
            self._choice("probe", "Read with", _PROBES)
            self._text("probe_radius", f"Ball radius, {unit}")
            self._text("base_radius", f"Base radius, {unit}", significant(self.like.cam.base_radius))
        self._choice("unit", "Unit", _UNITS)
        self._text("axis", "Axis at x; y")
        self._text("resolution", f"Resolution, {unit}")
        self.controls["reverse"] = reverse = QCheckBox("Runs the other way round")
        reverse.toggled.connect(partial(self._set, "reverse"))
        self.fields.addRow("", reverse)

    def _choice(self, name: str, title: str, options: dict[Any, str]) -> None:
        self.controls[name] = choice = Choice(title, options)
        choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        choice.activated.connect(lambda: self._chosen(name))
        self.fields.addRow(title, choice)

    def _text(self, name: str, title: str, hint: str = "") -> None:
        self.controls[name] = edit = QLineEdit(placeholderText=hint)
        edit.setAccessibleName(title)
        edit.editingFinished.connect(lambda: self._typed(name))
        self.fields.addRow(title, edit)

    def _chosen(self, name: str) -> None:
        if name in ("first", "second"):
            self._set("columns", (self.controls["first"].currentData(), self.controls["second"].currentData()))
        else:
            self._set(name, self.controls[name].currentData())

    def _typed(self, name: str) -> None:
        text, value = self.controls[name].text().strip(), None
        try:
            if text and name == "axis":
                parts = re.split(r";|,\s|\s+", text.replace("; ", ";"))
                if len(parts) != 2:
                    raise DesignError("give the axis as two numbers, such as 100; 50.")
                self._set(name, complex(*(parse_number(part, NUMBER, "mm") for part in parts)))
                return
            value = parse_number(text, LENGTH, self.like.units) if text else None
        except DesignError as error:
            self.refuse(error)
        else:
            self._set(name, value)

    def _set(self, name: str, value: Any) -> None:
        if value != getattr(self.given, name) or self.error.text():
            self.given = replace(self.given, **{name: value})
            self.restart()

    def _confirm(self) -> None:
        if self.found:
            self.given = replace(
                self.given, **{name: getattr(self.found.settings, name) for name in self.found.questions}
            )
            self.restart()

    def restart(self) -> None:
        source, like, given = self.source, self.like, self.given
        self.set_ready(False)
        self.job.cancel()
        self.notes.setText("Working…")
        try:
            finish = self.work()
        except DesignError as error:
            self.refuse(error)
            return

        def run(_: object) -> tuple[Interpretation, object]:
            found = Interpretation(like, given)
            try:
                if isinstance(source, Source):
                    interpret(source, like, given, found)
                else:
                    found.specimen = source
                return found, finish(found) if found.specimen else None
            except (DesignError, Refused) as error:
                return found, error

        self.job.start(run)

    def refuse(self, error: Exception) -> None:
        self.job.cancel()
        self.set_ready(False)
        self.notes.setText("")
        self.error.setText(without_options(sentence(error)))
        self.error.show()

    def _arrived(self, result: tuple[Interpretation, object]) -> None:
        self.found, self.outcome = found, outcome = result
        self._show_settings(found.settings)
        self.question.setText(without_options("\n\n".join(found.questions.values())))
        self.asking.setVisible(bool(found.questions))
        self.canvas.clear()
        self.error.setText("")
        self.error.hide()
        if isinstance(outcome, Exception):
            self.refuse(outcome)
        else:
            self.notes.setText(
                without_options("\n".join([*(self.present() if outcome else []), "", *found.notes])).strip()
            )
            self.set_ready(bool(outcome) and not found.questions)

    def _show_settings(self, settings: Settings) -> None:
        first, second = settings.columns or (0, 1)
        lifts, outline = settings.kind == "lift", settings.kind in ("xy", None)
        applies = {"crank": not outline, "axis": outline, "probe": lifts, "base_radius": lifts}
        applies["probe_radius"] = lifts and settings.probe == "ball"
        for name, control in self.controls.items():
            self.fields.setRowVisible(control, applies.get(name, True))
            if isinstance(control, Choice):
                control.setCurrentIndex(control.findData((vars(settings) | {"first": first, "second": second})[name]))
        if self.controls and settings.axis is not None:
            self.controls["axis"].setPlaceholderText(
                f"{round(settings.axis.real, 6) + 0:g}; {round(settings.axis.imag, 6) + 0:g}"
            )
        if self.controls and self.found and self.found.specimen:
            self.controls["resolution"].setPlaceholderText(significant(self.found.specimen.resolution, 3))

    def _list_rows(self) -> None:
        table, source = self.table, self.source
        if not isinstance(source, Source) or isinstance(source, DxfLoops):
            table.hide()
            return
        rows = source.values[:200]
        table.setAccessibleName("The first rows of the file")
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setRowCount(len(rows))
        table.setColumnCount(rows.shape[1])
        table.setHorizontalHeaderLabels([f"{n}  {heading[:24]}" for n, heading in enumerate(source.headings, 1)])
        table.setVerticalHeaderLabels([f"line {line}" for line in source.lines[:200]])
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        table.horizontalHeader().setDefaultSectionSize(130)
        for r, cells in enumerate(rows.tolist()):
            for c, value in enumerate(cells):
                table.setItem(r, c, QTableWidgetItem(significant(value, 9)))
