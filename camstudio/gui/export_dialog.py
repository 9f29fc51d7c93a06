"""Export, with a preview of what was written and read back."""

import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QPushButton, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError
from camstudio.design.files import replacing
from camstudio.design.typed import parse_number
from camstudio.design.units import ANGLE, LENGTH, significant
from camstudio.exchange.export import write
from camstudio.exchange.options import DXF_EXTRAS, Drawing, Exported, Options, default_tolerance
from camstudio.gui import prompts, theme
from camstudio.gui.background import Job
from camstudio.gui.checks_panel import figure_of
from camstudio.gui.machine.parts import point
from camstudio.gui.machine.scene import fitted, outline_of, path_through
from camstudio.gui.widgets import Choice, column, label, row, sentence

_FORMATS: dict[object, str] = {
    "arcs": "DXF, tangent arcs",
    "r12": "DXF R12, tangent arcs",
    "lines": "DXF, straight lines",
    "spline": "DXF, spline",
    "csv": "CSV table",
}
_ADVICE = {
    "arcs": "For CNC mills, lasers and wire EDM: few moves and a smooth cut.",
    "r12": "For old CAM programs. The file carries no units.",
    "lines": "For programs that ignore arcs, such as OpenSCAD.",
    "spline": "For CAD. Many CAM programs refuse splines.",
    "csv": "Motion, outline, forces and stress, a row for each step.",
}


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(400, 400)
        self.setAccessibleName("Preview of the file")
        self.drawing: Drawing | None = None
        self.rows: list[list[str]] = []
        self.caption = ""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour("muted"))
            painter.drawText(self.rect().adjusted(8, 0, 0, -6), Qt.AlignmentFlag.AlignBottom, self.caption)
            if self.drawing:
                self._draw_layers(painter, self.drawing)
            step, width = painter.fontMetrics().height() + 4, (self.width() - 16) / 4
            for number, cells in enumerate(self.rows[: (self.height() - 40) // step]):
                painter.setPen(theme.colour("text" if number > 1 else "muted"))
                for place, cell in enumerate(cells[:4]):
                    painter.drawText(
                        QRectF(4 + place * width, 8 + number * step, width, step),
                        Qt.AlignmentFlag.AlignRight,
                        cell,
                    )

    def _draw_layers(self, painter: QPainter, drawing: Drawing) -> None:
        everything = np.concatenate([chain for chains in drawing.layers.values() for chain in chains])
        transform = fitted(everything, QRectF(self.rect()).adjusted(20, 20, -20, -36))
        for layer, chains in drawing.layers.items():
            pens = {
                "PROFILE": theme.pen("edge", 1.5),
                "BORE": theme.pen("edge", 1.5),
                "BALANCE": theme.pen("edge", 1.5),
                "REFUSED": theme.pen("fail", 1.5),
            }
            for chain in chains:
                painter.strokePath(transform.map(path_through(chain)), pens.get(layer, theme.pen("faint")))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("accent"))
        size = 2.4 if len(drawing.joints) < 200 else 1.0
        for joint in drawing.joints[:5000]:
            painter.drawEllipse(transform.map(point(joint)), size, size)


class ExportDialog(QDialog):
    """The file that is saved is the very one that was previewed and proved."""

    def __init__(self, parent: QWidget, analysis: Analysis, suggested: Path, style: str = "arcs") -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.analysis, self.suggested = analysis, suggested
        self.ready: tuple[Exported, bytes] | None = None
        self.saved: Path | None = None
        design = analysis.design

        self.format = Choice("Format", _FORMATS)
        self.format.setCurrentIndex(self.format.findData(style))
        self.advice = label(style="muted", wrap=True)
        self.tolerance, self.step = QLineEdit(significant(default_tolerance(design))), QLineEdit("1")
        self.tolerance.setToolTip("The furthest that the written outline may be from the true one")
        self.extras = {name: QCheckBox(name.replace("-", " ").capitalize()) for name in DXF_EXTRAS}
        self.force = QCheckBox("Trim the undercut and export anyway")
        self.fields = QFormLayout()
        self.fields.addRow("Format", self.format)
        self.fields.addRow(self.advice)
        self.fields.addRow(f"Tolerance, {design.unit(LENGTH)}", self.tolerance)
        self.fields.addRow("Step, °", self.step)
        self.layers = column(*self.extras.values(), spacing=2)
        self.fields.addRow("Extra layers", self.layers)
        self.fields.addRow(self.force)
        self.summary, self.warnings = label(wrap=True), label(style="error", wrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.preview = Preview()
        self.save, cancel = QPushButton("Save…", default=True), QPushButton("Cancel")
        self.save.setObjectName("primary")
        side = QWidget()
        side.setLayout(column(self.fields, self.summary, self.warnings, None, row(None, cancel, self.save), spacing=10))
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 50)
        self.setLayout(row(self.preview, side, margin=12, spacing=14))
        self.resize(880, 520)

        self.job = Job(self)
        self.job.done.connect(self._written)
        self.job.failed.connect(self._refused)
        self.format.currentIndexChanged.connect(self.prepare)
        for edit in (self.tolerance, self.step):
            edit.textChanged.connect(self.prepare)
        for box in (self.force, *self.extras.values()):
            box.toggled.connect(self.prepare)
        self.save.clicked.connect(self._save)
        cancel.clicked.connect(self.reject)
        self.finished.connect(self.job.cancel)
        self.prepare()

    @property
    def suffix(self) -> str:
        return ".csv" if self.format.currentData() == "csv" else ".dxf"

    def prepare(self) -> None:
        analysis, style, suffix = self.analysis, self.format.currentData(), self.suffix
        drawn = suffix == ".dxf"
        self.advice.setText(_ADVICE[style])
        self.fields.setRowVisible(self.tolerance, drawn)
        self.fields.setRowVisible(self.layers, drawn)
        self.fields.setRowVisible(self.step, not drawn)
        self.fields.setRowVisible(self.force, drawn and analysis.check("undercut").status == "fail")
        self.ready = None
        self.save.setEnabled(False)
        self.job.cancel()
        units = analysis.design.units
        try:
            if drawn:
                extras = tuple(name for name, box in self.extras.items() if box.isChecked())
                options = Options(
                    parse_number(self.tolerance.text(), LENGTH, units),
                    style,
                    1,
                    self.force.isChecked(),
                    extras,
                )
            else:
                options = Options(step=parse_number(self.step.text(), ANGLE, units))
        except DesignError as error:
            self._refused(error)
            return

        def work(_: object) -> tuple[Exported, bytes]:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, f"preview{suffix}")
                return write(analysis, path, options), path.read_bytes()

        self.summary.setText("Writing the outline, and riding the follower on it…" if drawn else "Working…")
        self.job.start(work)

    def _written(self, ready: tuple[Exported, bytes]) -> None:
        self.ready, (exported, content) = ready, ready
        self.summary.setText("\n\n".join(exported.summary))
        failed = [check for check in self.analysis.checks if check.status == "fail"]
        names = "\n".join(f"{check.title} fails: {figure_of(check) or 'see the checks'}" for check in failed)
        self.warnings.setText("\n\n".join([*exported.warnings[: len(exported.warnings) - len(failed)], names]).strip())
        self.preview.drawing, self.preview.rows = exported.drawing, []
        self.preview.caption = "As read back from the file. Dots mark the joints."
        if exported.drawing is None:
            heading, *rows = (line.split(",") for line in content[:20_000].decode().splitlines()[:60])
            self.preview.rows = [*map(list, zip(*(cell.split(" ") for cell in heading), strict=True))]
            self.preview.rows += [[significant(float(cell), 6) for cell in cells[:4]] for cells in rows]
            self.preview.caption = f"The first 4 of {len(heading)} columns."
        self.preview.update()
        self.save.setEnabled(True)

    def _refused(self, error: Exception) -> None:
        self.summary.setText("")
        self.warnings.setText(sentence(error).partition(" Forcing")[0])
        self.preview.drawing = Drawing({"REFUSED": [outline_of(self.analysis)]}, np.zeros(0, complex))
        self.preview.rows, self.preview.caption = [], "Nothing will be written."
        self.preview.update()

    def _save(self) -> None:
        if self.ready is None:
            return
        kind = "CSV tables" if self.suffix == ".csv" else "DXF drawings"
        path = prompts.file_to_write(self, "Export", Path(f"{self.suggested}{self.suffix}"), kind, self.suffix)
        if path is None:
            return
        try:
            with replacing(path) as scratch:
                scratch.write_bytes(self.ready[1])
        except DesignError as error:
            prompts.tell(self, "The file was not written", str(error))
            return
        self.saved = path
        self.accept()
