"""Export in any format, with a preview of what was written and read back."""

import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError, Refused
from camstudio.exchange.export import write
from camstudio.exchange.options import Drawing, Exported
from camstudio.gui.checks.panel import figure_of
from camstudio.gui.dialogs import prompts
from camstudio.gui.document import Document
from camstudio.gui.files.export_drawing import DrawingRows
from camstudio.gui.files.export_memory import ExportMemory
from camstudio.gui.files.export_width import WIDTH, WidthRow
from camstudio.gui.files.export_window import Entry, ExportWindow
from camstudio.gui.plots.units import units_of
from camstudio.pictures.scene import outline_of


class ExportDialog(ExportWindow):
    def __init__(
        self, parent: QWidget, document: Document, suggested: Path, memory: ExportMemory, format: str = ""
    ) -> None:
        """With no format, it opens at the one that was last chosen."""
        super().__init__(parent, document.analysis.complete())
        self.document, self.suggested = document, suggested
        self.memory, self._lacked_width = memory, not document.design.cam.width
        self._need_width: set[Entry] = set()

        self.width_row, self.drawing_rows = WidthRow(document), DrawingRows(document)
        self._offer(self.entries, format or memory.format)
        self._lay_out((), (self.options, self.drawing_rows), self.width_row)
        self.width_row.field.textChanged.connect(self.prepare)
        self.finished.connect(self._remember)
        document.changed.connect(self._follow_the_design)
        self._reformat()
        self._recall()

    def _recall(self) -> None:
        rows = {"rates": units_of(self.document).chosen} | self.memory.rows_for(self.document.design)
        if self.format.currentData() != self.memory.format:
            rows.pop("table", None)  # each format starts at a table of its own
        self.options.enter(rows)
        self.options.unfold_what_is_set()

    def _remember(self) -> None:
        rows = self.options.entered()
        if rows["rates"] == units_of(self.document).chosen:
            del rows["rates"]  # so that they go on following the plots
        self.memory.keep(self.format.currentData(), rows, self.document.design)

    def _follow_the_design(self) -> None:
        if self.isVisible():
            self.prepare()

    @property
    def analysis(self) -> Analysis:
        return self.document.analysis.complete()

    def _reformat(self) -> None:
        self.advice.setText(self.entry.advice)
        self.options.show_format(self.entry.suffix, self.entry.drawing)
        self.options.unfold_what_is_set()
        self.drawing_rows.offer(self.entry.drawing)
        uses_width = self.entry.drawing or "depth" in self.options.in_use() or self.entry in self._need_width
        self.width_row.setVisible((self._lacked_width and uses_width) or bool(self.width_row.field.text()))
        self.preview.clear()
        self.prepare()

    def _start(self) -> None:
        try:
            self.width_row.commit()
            self.options.use(self.analysis)
            analysis, request = self.analysis, self.options.request()
        except DesignError as error:
            self._refused(error)
            return
        finally:
            self._pause.stop()  # which the width's own edit has started again

        def work(_: object) -> tuple[Exported, bytes]:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                path = Path(folder, f"preview{request.suffix}")
                return write(analysis, path, request).ready_to_show(), path.read_bytes()

        self.job.start(work)

    def _written(self, ready: tuple[Exported, bytes]) -> None:
        self.ready, exported = ready, ready[0]
        self.busy.hide()
        self.save.setEnabled(True)
        self.options.show_defaults(exported)
        failed = [
            f"{each.title} fails: {figure_of(each) or 'see the checks'}."
            for each in self.analysis.checks
            if each.status == "fail"
        ]
        self._say("\n".join(exported.summary), "\n".join(exported.warnings), " ".join(failed))
        self._show(exported)

    def _refused(self, error: Exception) -> None:
        self.busy.hide()
        # The box that forces the export is in view, so the undercut's own message is enough.
        unforced = "force" in self.options.in_use() and not self.controls["force"].isChecked()
        undercut = unforced and isinstance(error, Refused)
        self._say(warnings=self.analysis.check("undercut").message if undercut else self.options.explain(error))
        if isinstance(error, DesignError) and error.field == WIDTH and not self.analysis.design.cam.width:
            self._ask_for_width()
        drawing = Drawing({"REFUSED": [outline_of(self.analysis.trace)]}, np.zeros(0, complex))
        self.preview.show_export(Exported((), drawing=drawing), "Nothing will be written.")

    def _ask_for_width(self) -> None:
        self._need_width.add(self.entry)
        if self.width_row.isHidden():
            self.width_row.show()
            self.width_row.field.setFocus()

    def _save(self) -> None:
        self.save.setFocus()  # which enters what is still being typed
        if refusal := self.drawing_rows.refusal:
            self.rows.ensureWidgetVisible(refusal)
        if refusal or not self.ready:
            return
        path = self._path_to_write(self.suggested)
        if path and self.ready and prompts.written(self, path, self.ready[1]):
            self.saved = path
            self.accept()
