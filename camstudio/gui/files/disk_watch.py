"""Noticing that another program has changed the open file."""

import hashlib
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from camstudio.analysis.cam_or_machine import load
from camstudio.design.errors import DesignError
from camstudio.design.files import is_in_use
from camstudio.design.format import MOST_BYTES
from camstudio.design.model import Design
from camstudio.gui.dialogs import prompts
from camstudio.gui.dialogs.prompts import Answer
from camstudio.gui.document import Document


class DiskWatch(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.known = self._seen = ""  # digests of the file: as opened, saved or answered for; and as last looked at
        self._content, self._saved, self._path = b"", document.content, document.path
        self._set_aside: dict[Path | None, tuple[str, bytes, Any]] = {}
        self._watcher = QFileSystemWatcher(self)
        self._pause = QTimer(self, singleShot=True, interval=300)  # for the other program to finish writing
        self._pause.timeout.connect(self.look)
        self._watcher.fileChanged.connect(self._soon)
        self._watcher.directoryChanged.connect(self._soon)
        document.file_opened.connect(self._take_as_known)
        document.refiled.connect(self._change_file)
        document.saved.connect(self._take_as_known)
        self._take_as_known()

    def _soon(self) -> None:
        self._pause.start()

    def _take_as_known(self) -> None:
        self._content, self._saved = _content(self.document.path), self.document.content
        self.known = self._seen = digest_of(self.document.path)
        self._path = self.document.path
        self._watch()

    def _change_file(self) -> None:
        """Undo can lead back to a file, which may have been changed in the meantime."""
        self._set_aside[self._path] = self.known, self._content, self._saved
        self._take_as_known()
        if self._path and self._path in self._set_aside:
            self.known, self._content, self._saved = self._set_aside[self._path]
            self._seen = self.known
            self._soon()

    @contextmanager
    def original(self) -> Iterator[Path | None]:
        """The file whose comments a save should keep, even if it has been deleted or another program holds it."""
        with ExitStack() as stack:
            path = self.document.path
            if path and (not path.exists() or is_in_use(path)):
                with suppress(OSError):
                    folder = stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
                    path = Path(folder, "original")
                    path.write_bytes(self._content)
            yield path

    def _watch(self) -> None:
        """The folder too, as an editor that saves by renaming ends the watch on the file."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if path := self.document.path:
            for each in (path, path.parent):
                self._watcher.addPath(str(each))
            if not path.parent.exists():  # there is nothing to watch until it is back
                self._soon()

    def may_overwrite(self, path: Path) -> bool:
        if path != self.document.path or digest_of(path) in (self.known, ""):
            return True
        question = f"{path.name} was changed by another program."
        return (
            prompts.ask(self.window, question, "Saving replaces those changes.", [Answer.SAVE, Answer.CANCEL])
            == Answer.SAVE
        )

    def look(self) -> None:
        document, path = self.document, self.document.path
        if document.dragging or (document.whole and document.whole.dragging) or QApplication.activeModalWidget():
            self._soon()
            return
        if path and is_in_use(path):  # nothing can be told of it until it is let go
            self._soon()
            return
        self._watch()
        seen, self._seen = self._seen, digest_of(path)
        if path is None or self._seen in (seen, self.known):
            return
        try:
            found = load(path)
            if isinstance(found, Design) != (document.whole is None):
                raise DesignError(f"It now holds {'one cam' if document.whole else 'a machine'}: open it to see that.")
        except DesignError as error:
            document.history.resetClean()
            document.said.emit(f"The file changed on disk, and what is open here is kept. {error}")
            return
        if found not in (self._saved, document.content):  # and not only its comments
            question, detail, answers = (
                f"{path.name} was changed by another program.",
                "",
                [Answer.RELOAD, Answer.KEEP_MINE],
            )
            if not document.history.isClean():
                detail, answers = "Reloading replaces your unsaved edits.", [Answer.KEEP_MINE, Answer.RELOAD]
            answer = prompts.ask(self.window, question, detail, [*answers, Answer.DECIDE_LATER])
            if answer != Answer.RELOAD:
                document.history.resetClean()
            elif isinstance(found, Design):
                document.edit(found, "reload", by_hand=False)
            elif document.whole:
                document.whole.reload(found)
            if answer == Answer.DECIDE_LATER:
                return
        self.known, self._content, self._saved = self._seen, _content(path), found
        if found == document.content and not (document.whole and document.whole.drafts):
            document.history.setClean()


def digest_of(path: Path | None) -> str:
    """Empty where there is no file."""
    content = _content(path)
    return hashlib.sha256(content).hexdigest() if content else ""


def _content(path: Path | None) -> bytes:
    with suppress(OSError):
        if path and path.is_file():
            with path.open("rb") as stream:
                return stream.read(MOST_BYTES)
    return b""
