"""What the export dialogs of a cam and of a machine share."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QProgressBar, QPushButton, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.fields import Field
from camstudio.exchange.export import FORMATS
from camstudio.exchange.options import Exported
from camstudio.exchange.writing import DRAWING_SUFFIXES
from camstudio.gui.dialogs import prompts
from camstudio.gui.files.export_options import OptionRows
from camstudio.gui.files.export_preview import Preview
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import Choice, column, label, row, without_options
from camstudio.gui.widgets.fitting import place, reserve_lines, room_for, scrolling

_CAPTIONS = {
    ".dxf": "As read back from the file. Dots mark the joints.",
    ".step": "As read back from the file.",
}
_KEY_IN_THE_FILE = re.compile(r" \(((cam|drawing)\.\w+|\[drawing\])\)")  # a hint for those who edit it as text


class Entry(NamedTuple):
    """Of the list of formats."""

    suffix: str
    title: str
    advice: str
    drawing: bool = False


def entries() -> dict[str, Entry]:
    """By suffix, or for a drawing as `drawing.pdf`. The drawings come after the first format."""
    first, *rest = ((suffix, Entry(suffix, each.title, each.advice)) for suffix, each in FORMATS.items())
    advice = "One dimensioned sheet, for a shop to quote from and make the part by."
    sheets = ((f"drawing{each}", Entry(each, "Manufacturing drawing", advice, True)) for each in DRAWING_SUFFIXES)
    return dict([first, *sheets, *rest])


class ExportWindow(QDialog):
    """The file that is saved is the very one that was previewed and proved."""

    def __init__(self, parent: QWidget, analysis: Analysis) -> None:
        """The options suit this cam, until they are given others. Fill `format`, and then call `_lay_out`."""
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.entries = entries()
        self.ready: Any = None
        self.saved: Path | None = None
        self.format, self.advice = Choice("Format"), label(style="muted", wrap=True)
        self.options = OptionRows(analysis)
        self.controls = self.options.controls
        self.summary, self.warnings = label(wrap=True), label(style="error", wrap=True)
        self.notes = label(style="caution", wrap=True)
        self.preview, self.busy = Preview(), QProgressBar(maximum=0, textVisible=False)
        self.save, self.cancel = QPushButton("Save…", default=True), QPushButton("Cancel", autoDefault=False)

        self.job = Job(self)
        self.job.done.connect(self._written)
        self.job.failed.connect(self._refused)
        self._pause = QTimer(self, singleShot=True, interval=200)
        self._pause.timeout.connect(self._start)
        self.format.currentIndexChanged.connect(self._reformat)
        self.options.changed.connect(self.prepare)
        self.save.clicked.connect(self._save)
        self.cancel.clicked.connect(self.reject)
        self.finished.connect(self._stop)

    def _reformat(self) -> None:
        raise NotImplementedError

    def _start(self) -> None:
        """Start the job that writes to a scratch folder."""
        raise NotImplementedError

    def _written(self, ready: Any) -> None:
        raise NotImplementedError

    def _refused(self, error: Exception) -> None:
        raise NotImplementedError

    def _save(self) -> None:
        raise NotImplementedError

    @property
    def entry(self) -> Entry:
        return self.entries[self.format.currentData()]

    def go_to(self, option: Field) -> None:
        """Put the cursor in its row, or say why there is none."""
        if not (control := self.options.reveal(option)):
            self.advice.setText(f"{option.title} does not apply to this cam with these options. {option.help}")
            return
        control.setFocus()
        if isinstance(control, QLineEdit):
            control.selectAll()
        QTimer.singleShot(0, self, lambda: self.rows.ensureWidgetVisible(control))  # once the rows are laid out

    def _offer(self, offered: dict[str, Entry], chosen: str) -> None:
        """Without a word to `_reformat`. A format that is not on offer gives way to the first."""
        self.entries = offered
        with QSignalBlocker(self.format):
            self.format.clear()
            for key, each in offered.items():
                self.format.addItem(f"{each.title} ({each.suffix})", key)
            self.format.setMaxVisibleItems(len(offered))
            self.format.setCurrentIndex(max(self.format.findData(chosen), 0))

    def _show(self, exported: Exported) -> None:
        caption = _CAPTIONS.get(self.format.currentData(), "")
        if exported.drawing and "PROFILE_2" in exported.drawing.layers:
            caption += " The second cam is green."
        if exported.drawing and "SHAFT_MARK" in exported.drawing.layers:
            caption += " The pink line goes towards the shaft's key."
        self.preview.show_export(exported, caption)

    def _path_to_write(self, stem: Path) -> Path | None:
        entry = self.entry
        suggested = Path(f"{stem}{'-drawing' if entry.drawing else ''}{entry.suffix}")
        return prompts.file_to_write(self, "Export", suggested, entry.title, entry.suffix)

    def _lay_out(self, heading: Sequence[QWidget], settings: Sequence[QWidget], asked: QWidget | None) -> None:
        """The options scroll by themselves, so that neither the result nor the buttons can be pushed out of view.

        What is `asked` for only now and then comes below them, where it moves none of them.
        """
        self.save.setObjectName("primary")
        self.busy.setMaximumHeight(8)
        reserve_lines(self.advice, 3)
        for each in (self.warnings, self.notes, self.summary):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.result_area = scrolling(column(self.warnings, self.notes, self.summary, None, spacing=5))
        rows = self.rows = scrolling(column(*settings, None, spacing=10))
        rows.setFixedWidth(self.fontMetrics().horizontalAdvance("x") * 50)
        buttons = row(self.busy, None, self.cancel, self.save)
        left, right = (
            column(self.preview, self.result_area, spacing=8),
            column(*heading, self.format, self.advice, rows, *([asked] if asked else []), buttons),
        )
        left.setStretch(0, 1)
        layout = row(left, right, margin=12, spacing=14)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        room = room_for(self)
        place(self, QSize(max(1120, room.width() * 2 // 3), max(670, room.height() * 3 // 4)))
        self.format.setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.result_area.setFixedHeight(self.height() // 4)  # whatever is said, so that the preview holds still

    def _say(self, summary: str = "", notes: str = "", warnings: str = "") -> None:
        for each, text in ((self.summary, summary), (self.notes, notes), (self.warnings, warnings)):
            each.setText(_KEY_IN_THE_FILE.sub("", without_options(text)))
            each.setVisible(bool(text))

    def prepare(self) -> None:
        self._stop()
        self.ready = None
        self.save.setEnabled(False)
        self.options.show_defaults(None)
        self.busy.show()
        self._say("Writing the file, and reading it back…")
        self._pause.start()

    def _stop(self) -> None:
        self._pause.stop()
        self.job.cancel()
