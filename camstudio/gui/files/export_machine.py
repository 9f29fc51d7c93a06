"""Export a machine: all its cams in time, one of them, or its report and chart."""

import tempfile
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QSettings, QSignalBlocker
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import Analysis, analyze, load
from camstudio.analysis.check import listed
from camstudio.analysis.machine import MachineAnalysis, analyze_machine
from camstudio.design.conversion import in_units
from camstudio.design.errors import DesignError
from camstudio.design.machine_edits import with_design
from camstudio.design.resources import RESOURCES
from camstudio.design.units import Units
from camstudio.exchange.machine import outputs
from camstudio.exchange.machine.files import replacing_all
from camstudio.exchange.machine.mounting import quoted
from camstudio.exchange.options import Exported, Request
from camstudio.gui.dialogs import prompts
from camstudio.gui.document import Document
from camstudio.gui.files.export_drawing import DrawingRows
from camstudio.gui.files.export_memory import ExportMemory
from camstudio.gui.files.export_width import WIDTH, WidthRow
from camstudio.gui.files.export_window import Entry, ExportWindow, entries
from camstudio.gui.widgets.controls import Choice

EVERY_CAM, WHOLE_MACHINE = -1, -2  # what is exported, besides an axis's place
_MOST_NAMED = 6  # files in a question, or failures in the dialog


class Written(NamedTuple):
    batch: outputs.Batch
    exported: list[Exported]
    contents: list[bytes]


def export_machine_dialog(
    parent: QWidget,
    analysis: MachineAnalysis,
    suggested_path: Path,
    settings: QSettings,
    axis: int | None = None,
    format: str = "",
    editor: Document | None = None,
    memory: ExportMemory | None = None,
    in_time: bool = False,
) -> "MachineExportDialog":
    """Open it, on one axis or on all the cams. An `editor` has that axis, and takes a width or a title block."""
    memory = memory or ExportMemory(settings)
    dialog = MachineExportDialog(parent, analysis, suggested_path, memory, axis, format, editor)
    dialog.options.enter({"in_time": in_time})  # as the chart is being read, whatever the last export was
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
    return dialog


class MachineExportDialog(ExportWindow):
    ready: Written | None

    def __init__(
        self,
        parent: QWidget,
        analysis: MachineAnalysis,
        suggested: Path,
        memory: ExportMemory,
        axis: int | None = None,
        format: str = "",
        editor: Document | None = None,
    ) -> None:
        cams = {index: each.analysis for index, each in enumerate(analysis.axes) if each.analysis}
        super().__init__(parent, next(iter(cams.values()), None) or _any_cam(analysis.machine.units))
        self.analysis, self.suggested, self.memory = analysis, suggested, memory
        self.editor, self.opened = editor if axis in cams else None, axis
        self.outcome = ""  # a sentence, once the files are saved

        subjects: dict[object, str] = {EVERY_CAM: f"All {len(cams)} cams, a file for each"} if len(cams) > 1 else {}
        subjects[WHOLE_MACHINE] = "The machine: report, chart or table"
        subjects |= {index: f"The cam {quoted(analysis.machine.names[index])}" for index in cams}
        self.subject, self.shown = Choice("What to export", subjects), Choice("File on show")
        for each in (self.subject, self.shown):
            each.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            each.setMaxVisibleItems(20)
        is_whole = (format or memory.format) in outputs.WHOLE or not cams
        usual = WHOLE_MACHINE if is_whole else EVERY_CAM if len(cams) > 1 else min(cams)
        self.subject.setCurrentIndex(self.subject.findData(axis if axis in cams else usual))
        self.width_row = WidthRow(self.editor) if self.editor else None
        self.drawing_rows = DrawingRows(self.editor) if self.editor else None
        self._lay_out([self.subject], [each for each in (self.options, self.drawing_rows) if each], self.width_row)
        self.preview.put_above(self.shown)

        self.subject.currentIndexChanged.connect(lambda: self._turn_to(self.format.currentData()))
        self.shown.currentIndexChanged.connect(self._show_file)
        self.finished.connect(self._remember)
        if self.editor and self.width_row:
            self.width_row.field.textChanged.connect(self.prepare)
            self.editor.changed.connect(self._follow_the_editor)
        self._turn_to(format or memory.format)
        rows = memory.rows_for(self.options.analysis.design)
        if self.format.currentData() != memory.format:
            rows.pop("table", None)  # each format starts at a table of its own
        self.options.enter(rows)
        self.options.unfold_what_is_set()

    @property
    def chosen(self) -> int:
        return int(self.subject.currentData())

    def _cams(self) -> list[Analysis]:
        axes = self.analysis.axes if self.chosen < 0 else [self.analysis.axes[self.chosen]]
        return [each.analysis for each in axes if each.analysis] or [self.options.analysis]

    def _remember(self) -> None:
        self.memory.keep(self.format.currentData(), self.options.entered(), self.options.analysis.design)

    def _follow_the_editor(self) -> None:
        if self.isVisible() and self.editor and self.opened is not None:
            machine = with_design(self.analysis.machine, self.opened, self.editor.analysis.design)
            self.analysis = analyze_machine(machine, self.analysis).complete()
            self.prepare()

    def _turn_to(self, format: str) -> None:
        whole = {key: Entry(each.suffix, each.title, each.advice) for key, each in outputs.WHOLE.items()}
        self._offer(whole if self.chosen == WHOLE_MACHINE else entries(), format)
        self._reformat()

    def _reformat(self) -> None:
        entry, chosen = self.entry, self.chosen
        names = " Each cam's name is added to the one that you give." if chosen == EVERY_CAM else ""
        self.advice.setText(entry.advice + names)
        self.options.only = outputs.WHOLE[self.format.currentData()].options if chosen == WHOLE_MACHINE else None
        self.options.left_out = ("second",) if chosen == EVERY_CAM else ()
        self.options.use(*self._cams())
        self.options.show_format(entry.suffix, entry.drawing)
        self.options.unfold_what_is_set()
        if self.editor and self.width_row and self.drawing_rows:
            self.drawing_rows.offer(entry.drawing and chosen == self.opened)
            wants_width = not self.editor.design.cam.width and (entry.drawing or "depth" in self.options.in_use())
            self.width_row.setVisible(chosen == self.opened and (wants_width or bool(self.width_row.field.text())))
        self._offer_no_file()
        self.preview.clear()
        self.prepare()

    def _batch(self, request: Request) -> outputs.Batch:
        if self.chosen == WHOLE_MACHINE:
            return outputs.whole_machine(self.analysis, outputs.WHOLE[self.format.currentData()], request)
        if self.chosen == EVERY_CAM:
            return outputs.every_cam(self.analysis, request)
        return outputs.one_cam(self.analysis, self.chosen, request)

    def _start(self) -> None:
        try:
            if self.width_row:
                self.width_row.commit()
            self.options.use(*self._cams())
            request = self.options.request()
            batch = self._batch(request)
        except DesignError as error:
            self._refused(error)
            return
        finally:
            self._pause.stop()  # which the width's own edit has started again

        def work(_: object) -> Written:
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
                path = Path(folder, f"preview{request.suffix}")
                exported = [each.ready_to_show() for each in batch.write(path)]
                return Written(batch, exported, [each.read_bytes() for each in batch.paths(path)])

        self.job.start(work)

    def _written(self, ready: Written) -> None:
        self.ready, place, count = ready, self.shown.currentIndex(), len(ready.exported)
        self.busy.hide()
        self.save.setEnabled(True)
        self.options.show_defaults(ready.exported[0] if count == 1 else None)
        with QSignalBlocker(self.shown):
            self.shown.clear()
            self.shown.addItems([f"File {n} of {count}: {each.title}" for n, each in enumerate(ready.batch.outputs, 1)])
            self.shown.setCurrentIndex(place if 0 <= place < count else 0)
        self.shown.setEnabled(count > 1)
        self._show_file()

    def _offer_no_file(self) -> None:
        """The list keeps its place, so that the preview does too."""
        with QSignalBlocker(self.shown):
            self.shown.clear()
        self.shown.setEnabled(False)

    def _show_file(self) -> None:
        if not self.ready:
            return
        batch, place = self.ready.batch, self.shown.currentIndex()
        exported, notes = self.ready.exported[place], " ".join(batch.outputs[place].notes)
        summary = filter(None, [*batch.remarks, notes, *exported.summary])
        failures = [each.headline for each in batch.failures]
        warnings = "\n".join(batch.warnings_with(self.ready.exported))
        self._say("\n".join(summary), warnings, f"Failing: {listed(failures, _MOST_NAMED)}." if failures else "")
        self._show(exported)

    def _refused(self, error: Exception) -> None:
        self.busy.hide()
        remedy = ""
        if isinstance(error, DesignError) and error.field[:1] == ("axis",):
            here = self.width_row is not None and error.field[1] == self.opened == self.chosen
            if self.width_row and here and error.field[2:] == WIDTH:
                self.width_row.show()
                self.width_row.field.setFocus()
            remedy = "" if here else " Open that cam from the chart to change it."
            error = DesignError(error.reason, error.field[2:])
        self._say(warnings=self.options.explain(error) + remedy)
        self._offer_no_file()
        self.preview.show_export(Exported(()), "Nothing will be written.")

    def _save(self) -> None:
        self.save.setFocus()  # which enters what is still being typed
        if refusal := self.drawing_rows and self.drawing_rows.refusal:
            self.rows.ensureWidgetVisible(refusal)
        if refusal or not (ready := self.ready):
            return
        own = "-events" if self.format.currentData() == outputs.EVENTS else ""
        own = f"-{outputs.label_of(self.analysis.machine, self.chosen)}" if self.chosen >= 0 else own
        if not (path := self._path_to_write(Path(f"{self.suggested}{own}"))):
            return
        paths = ready.batch.paths(path)
        if self._may_replace([each for each in paths if each != path]) and self._put(paths, ready.contents):
            self.saved, self.outcome = paths[0], f"Wrote {listed([each.name for each in paths], _MOST_NAMED)}."
            self.accept()

    def _may_replace(self, paths: list[Path]) -> bool:
        """The file dialog has asked only about the name that was typed."""
        if not (there := [each.name for each in paths if each.exists()]):
            return True
        question = f"{listed(there, _MOST_NAMED)} {'exist' if there[1:] else 'exists'} already."
        replace = "Replace them" if there[1:] else prompts.Answer.REPLACE
        return prompts.ask(self, question, "", [replace, prompts.Answer.CANCEL]) == replace

    def _put(self, paths: list[Path], contents: list[bytes]) -> bool:
        try:
            with replacing_all(paths) as scratches:
                for scratch, content in zip(scratches, contents, strict=True):
                    scratch.write_bytes(content)
        except DesignError as error:
            prompts.tell(self, "No file was written", str(error))
            return False
        return True


def _any_cam(units: Units) -> Analysis:
    """The rows of options take their units from a cam, so a machine that has none borrows one."""
    return analyze(in_units(load(RESOURCES / "new.cam.toml"), units))
