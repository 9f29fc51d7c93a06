"""New, open, save and export, and the care that nothing is lost on the way."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QMenu, QWidget

from camstudio.analysis.cam_or_machine import load, save
from camstudio.design import format as design_file
from camstudio.design.errors import DesignError
from camstudio.design.files import portable_stem
from camstudio.design.model import Design
from camstudio.design.resources import examples, machine_examples
from camstudio.gui.closing import can_close, close_gap, closing_changes, wording_of
from camstudio.gui.dialogs import prompts
from camstudio.gui.dialogs.prompts import Answer
from camstudio.gui.document import Document
from camstudio.gui.files.disk_watch import DiskWatch
from camstudio.gui.widgets.commands_in_fields import finish_typing
from camstudio.gui.widgets.controls import action, sentence

if TYPE_CHECKING:
    from camstudio.design.machine import Machine
    from camstudio.gui.files.export_dialog import ExportDialog
    from camstudio.gui.files.export_memory import ExportMemory
    from camstudio.gui.files.new_dialog import NewDialog

_RECENT = 8
_DESIGN = "design", "Cam designs", design_file.SUFFIX
_MACHINE = "machine", "Machines", design_file.MACHINE_SUFFIX


class FileCommands(QObject):
    machine_export_wanted = Signal(str)  # with the format's suffix, if one was asked for

    def __init__(
        self,
        window: QWidget,
        document: Document,
        settings: QSettings,
        open_machine: Callable[["Machine", Path | None], None],
    ) -> None:
        super().__init__(window)
        self._open_machine = open_machine
        self.window, self.document, self.settings = window, document, settings
        self.export_dialog: ExportDialog | None = None
        self._export_memory: ExportMemory | None = None
        document.file_opened.connect(self._forget_exports)
        self.new_dialog: NewDialog | None = None
        self.watch = DiskWatch(window, document)
        self.recent_menu, self.examples_menu = QMenu("Open &Recent", window), QMenu("E&xamples", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        self.examples_menu.aboutToShow.connect(self._list_examples)

    @property
    def name(self) -> str:
        path = self.document.path
        return path.name if path else " ".join(self.document.content.name.split())[:60] or "Untitled"

    @property
    def recent(self) -> list[str]:
        stored = self.settings.value("recent", [])
        return (
            [stored] if isinstance(stored, str) else [str(each) for each in stored] if isinstance(stored, list) else []
        )

    @property
    def folder(self) -> Path:
        return self.suggested().parent

    @property
    def export_memory(self) -> "ExportMemory":
        """The options that were last used for this file."""
        from camstudio.gui.files.export_memory import ExportMemory

        self._export_memory = self._export_memory or ExportMemory(self.settings)
        return self._export_memory

    def new(self) -> None:
        from camstudio.gui.files.new_dialog import NewDialog

        dialog = self.new_dialog = NewDialog(self.window, self.document.content.units)
        dialog.accepted.connect(lambda: self.document.open(dialog.design, None) if self.may_leave() else None)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def browse(self) -> None:
        if path := prompts.file_to_read(self.window, "Open", self.folder, "Cam designs and machines (*.toml)"):
            self.open(path)

    def open(self, path: Path, template: bool = False) -> None:
        """A template opens without its path, so that saving never writes over it."""
        try:
            found = load(path)
            if not self.may_leave():
                return
            if path == self.document.path:  # saving just now may have changed this very file
                found = load(path)
            if isinstance(found, Design):
                self.document.open(found, None if template else path.absolute())
            else:
                self._open_machine(found, None if template else path.absolute())
                self.remark_on(path, found)
        except DesignError as error:
            prompts.tell(self.window, "The file was not opened", str(error))
            return
        self.remember()

    def remark_on(self, path: Path, machine: "Machine") -> None:
        """Say which of its file's values a machine that has just been opened does not use."""
        from camstudio.analysis.machine.files import notes_on_loading

        with suppress(DesignError):  # the file has changed since, which the watch on it reports
            if notes := notes_on_loading(path, machine):
                prompts.tell(self.window, "The machine replaces some of the file's values", "\n".join(notes[:8]))

    def save(self) -> bool:
        return self._save(self.document.path)

    def save_as(self) -> bool:
        return self._save(None)

    def _save(self, path: Path | None) -> bool:
        if not self.complete("save"):
            return False
        noun, kind, suffix = _MACHINE if self.document.whole else _DESIGN
        path = path or prompts.file_to_write(self.window, "Save", Path(f"{self.suggested()}{suffix}"), kind, suffix)
        if path is None or not self.watch.may_overwrite(path):
            return False
        try:
            with self.watch.original() as original:
                save(self.document.content, path, like=original)
        except DesignError as error:
            prompts.tell(self.window, f"The {noun} was not saved", str(error))
            return False
        self.document.path = path.absolute()
        self.document.history.setClean()
        self.document.saved.emit()
        self.document.said.emit(f"Saved {path.name}.")
        self.remember()
        return True

    def export(self, suffix: str = "") -> None:
        from camstudio.gui.files.export_dialog import ExportDialog

        if not self.complete("export"):
            return
        if self.document.whole:
            self.machine_export_wanted.emit(suffix)
            return
        dialog = ExportDialog(self.window, self.document, self.suggested(), self.export_memory, suffix)
        self.export_dialog = dialog
        dialog.finished.connect(partial(self._exported, dialog))
        dialog.open()

    def save_view(self, panel: QWidget) -> None:
        """Whatever plot is on show, as a picture."""
        from camstudio.gui.diagrams.snapshot import picture_of

        path = prompts.file_to_write(
            self.window, "Save the view", Path(f"{self.suggested()}.png"), "Pictures", ".png", ".svg"
        )
        if path and prompts.written(self.window, path, picture_of(panel, path.suffix.lower())):
            self.document.said.emit(f"Wrote {path.name}.")

    def _forget_exports(self) -> None:
        self._export_memory = None

    def _exported(self, dialog: "ExportDialog", _: int) -> None:
        if dialog.saved and dialog.ready:
            self.document.said.emit(f"Wrote {dialog.saved.name}. {' '.join(dialog.ready[0].summary)}")
        dialog.deleteLater()

    def may_leave(self) -> bool:
        """Whether the open design can be put away, after asking about unsaved work."""
        self.finish_typing()
        if not self.document.unsaved:
            return True
        answer = prompts.ask(
            self.window, f"Save the changes to {self.name}?", "", [Answer.SAVE, Answer.DISCARD, Answer.CANCEL]
        )
        return answer == Answer.DISCARD or (answer == Answer.SAVE and self.save())

    def remember(self) -> None:
        if path := self.document.path:
            self.settings.setValue(
                "recent", [str(path), *(each for each in self.recent if each != str(path))][:_RECENT]
            )

    def finish_typing(self) -> None:
        """A value that is still being typed belongs to the design."""
        self.document.cancel_drag()
        if self.document.whole:
            self.document.whole.cancel_drag()
        finish_typing()

    def may_drop_typing(self, verb: str) -> bool:
        """Whether to go on, after asking about any value that a form has refused."""
        self.finish_typing()
        if not self.document.refusals:
            return True
        answers = [f"{verb.capitalize()} without it", Answer.KEEP_EDITING]
        detail = next(iter(self.document.refusals.values()))
        return prompts.ask(self.window, "A value that you typed is not in the design.", detail, answers) == answers[0]

    def complete(self, verb: str) -> bool:
        """Whether all that was typed is in the design or the machine, after offering to finish what is not."""
        if not self.may_drop_typing(verb):
            return False
        if not self.document.whole:
            return self._mended(verb)
        while self.document.whole.open_unfinished():
            if not self._mended(verb):
                return False
        return True

    def _mended(self, verb: str) -> bool:
        document = self.document
        if document.gap:
            wording = wording_of(document)
            offer = [f"{wording.before_verb} {verb}"] if can_close(document) else []
            answers = [*offer, Answer.KEEP_EDITING]
            if prompts.ask(self.window, f"{wording.fault}.", closing_changes(document), answers) == Answer.KEEP_EDITING:
                return False
            close_gap(document)
        if document.problem:
            prompts.tell(self.window, f"Mend this before you {verb}", sentence(document.problem))
        return document.problem is None

    def suggested(self) -> Path:
        """A folder and a name, without a suffix."""
        if path := self.document.path:
            return path.parent / design_file.stem(path)
        folder = Path(self.recent[0]).parent if self.recent else Path.cwd()
        return folder / portable_stem(
            re.sub(r"\W+", "-", self.document.content.name.lower()).strip("-")[:60] or "untitled"
        )

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for name in self.recent:
            self.recent_menu.addAction(
                action(self.recent_menu, name.replace("&", "&&"), partial(self.open, Path(name)))
            )
        if not self.recent:
            self.recent_menu.addAction("No recent files").setEnabled(False)

    def _list_examples(self) -> None:
        if self.examples_menu.isEmpty():
            for path in examples():
                self._offer_example(self.examples_menu, design_file.read(path).name, path)
            machines = self.examples_menu.addMenu("&Machines")
            machines.aboutToShow.connect(partial(self._list_machines, machines))

    def _list_machines(self, menu: QMenu) -> None:
        from camstudio.design import machine_format

        for path in machine_examples() if menu.isEmpty() else ():
            self._offer_example(menu, machine_format.read(path).name, path)

    def _offer_example(self, menu: QMenu, name: str, path: Path) -> None:
        menu.addAction(action(self.window, name, partial(self.open, path, True)))
