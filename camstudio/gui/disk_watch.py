"""Noticing that another program has changed the open file."""

import hashlib
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from camstudio.analysis.analyze import load
from camstudio.design.errors import DesignError
from camstudio.gui import prompts
from camstudio.gui.document import Document


class DiskWatch(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self._known = self._seen = b""  # the file as it was opened, saved or answered for; and as last looked at
        self._watcher = QFileSystemWatcher(self)
        self._pause = QTimer(self, singleShot=True, interval=300)  # for the other program to finish writing
        self._pause.timeout.connect(self.look)
        self._watcher.fileChanged.connect(self._soon)
        self._watcher.directoryChanged.connect(self._soon)
        document.opened.connect(self._take_as_known)
        document.saved.connect(self._take_as_known)
        self._take_as_known()

    def _soon(self) -> None:
        self._pause.start()

    def _take_as_known(self) -> None:
        self._known = self._seen = _digest(self.document.path)
        self._watch()

    def _watch(self) -> None:
        """The folder too, as an editor that saves by renaming ends the watch on the file."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if path := self.document.path:
            for each in (path, path.parent):
                self._watcher.addPath(str(each))

    def may_overwrite(self, path: Path) -> bool:
        if path != self.document.path or _digest(path) in (self._known, b""):
            return True
        question = f"{path.name} was changed by another program."
        return prompts.ask(self.window, question, "Saving replaces those changes.", ["Save", "Cancel"]) == "Save"

    def look(self) -> None:
        document, path = self.document, self.document.path
        if document.dragging or QApplication.activeModalWidget():
            self._soon()
            return
        self._watch()
        seen, self._seen = self._seen, _digest(path)
        if path is None or self._seen in (seen, self._known):
            return
        try:
            design = load(path)
        except DesignError as error:
            document.history.resetClean()
            document.said.emit(f"The file changed on disk, and the design here is kept. {error}")
            return
        self._known = self._seen
        if design == document.design:
            document.history.setClean()
            return
        question, detail = f"{path.name} was changed by another program.", "Reloading it can be undone."
        if prompts.ask(self.window, question, detail, ["Reload", "Keep mine"]) == "Reload":
            document.edit(design, "reload", by_hand=False)
            document.history.setClean()
        else:
            document.history.resetClean()


def _digest(path: Path | None) -> bytes:
    """Empty where there is no file."""
    if path is None or not path.is_file():
        return b""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").digest()
    except OSError:
        return b""
