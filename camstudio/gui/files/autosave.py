"""Unsaved work is copied aside as it is made, and offered back if its window never closed."""

import json
import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from camstudio.design.errors import DesignError
from camstudio.design.files import read_text, replacing
from camstudio.design.format import MOST_BYTES
from camstudio.design.validation import from_data, to_data
from camstudio.gui.dialogs import prompts
from camstudio.gui.dialogs.prompts import Answer
from camstudio.gui.document import Document
from camstudio.gui.files.disk_watch import DiskWatch, digest_of

_DELAY_MS = 500
_RECOVERED_ONE = "Recovered. There may be more: save this, then choose File > Recover Unsaved Work."


class Recovery(QObject):
    """Each window has a copy of its own, and holds a lock on it for as long as it lives."""

    retyped = Signal(tuple, object)  # a field, and the value that was waiting in it

    def __init__(
        self,
        window: QWidget,
        document: Document,
        watch: DiskWatch,
        folder: Path,
        recover_machine: Callable[[dict[str, Any], Path | None], None],
    ) -> None:
        super().__init__(window)
        self._recover_machine = recover_machine
        self.window, self.document, self.watch, self.folder = window, document, watch, folder
        self.copy = folder / f"{os.urandom(6).hex()}.json"
        self._lock, self._warned = _lock_of(self.copy), False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.write)
        document.settled.connect(self._soon)
        document.history.indexChanged.connect(self._soon)
        document.typed.connect(self._soon)
        document.history.cleanChanged.connect(self._soon)

    def _soon(self) -> None:
        if not self._timer.isActive():  # so that steady editing cannot put it off for ever
            self._timer.start()

    def write(self) -> bool:
        """Whether nothing would now be lost."""
        document = self.document
        if not document.unsaved:
            self.discard()
            return True
        kept = {"path": str(document.path or ""), "digest": self.watch.known, "waiting": list(document.waiting.items())}
        kept |= document.whole.kept() if document.whole else _design_kept(document)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            self._lock.tryLock(0)
            with replacing(self.copy) as scratch:
                scratch.write_text(json.dumps(kept), encoding="ascii")
        except (OSError, DesignError):
            if not self._warned:
                document.said.emit(f"Autosave cannot write to {self.folder}. Make room there, and save often.")
            self._warned = True
            return False
        self._warned = False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.copy.unlink()
        self._lock.unlock()

    def offer(self) -> bool:
        """Ask about each abandoned copy, newest first, until one is taken."""
        copies = sorted(
            ((_changed(each), each) for each in self.folder.glob("*.json") if each != self.copy), reverse=True
        )
        for changed, copy in copies:
            lock = _lock_of(copy)
            if lock.tryLock(0):
                try:
                    if copy.exists() and self._offer(copy, changed):
                        self.document.said.emit(_RECOVERED_ONE if len(copies) > 1 else "Recovered.")
                        return True
                finally:
                    lock.unlock()
        return False

    def _offer(self, copy: Path, changed: float) -> bool:
        try:
            kept = json.loads(read_text(copy, 2 * MOST_BYTES))
            path, sort = Path(kept["path"]) if kept["path"] else None, "machine" if "machine" in kept else "design"
            design = None if "machine" in kept else from_data(kept["design"])
            name = path.name if path else " ".join(kept[sort].get("name", "").split())[:60] or f"a new {sort}"
            detail = f"It was last edited on {time.strftime('%d %B at %H:%M', time.localtime(changed))}."
            if digest_of(path) not in ("", kept["digest"]):
                detail += " The file has been changed since, so save what you recover under a new name."
            question = f"camstudio stopped with unsaved changes to {name}."
            answer = prompts.ask(self.window, question, detail, [Answer.RECOVER, Answer.DISCARD, Answer.NEXT_TIME])
            if answer == Answer.RECOVER:
                if design:
                    self.document.open(from_data(kept.get("whole", kept["design"])), path)
                    self.document.edit(design, "the unfinished edit", draft=True, by_hand=False)
                else:
                    self._recover_machine(kept, path)
                self.document.history.resetClean()
                self.watch.known = kept["digest"]
                for field, value in kept["waiting"]:
                    self.retyped.emit(tuple(field), value)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            with suppress(OSError):
                copy.rename(copy.with_suffix(".damaged"))
            prompts.tell(self.window, "An autosaved design cannot be read", f"It is kept in {self.folder}.")
            return False
        if answer == Answer.DISCARD or (answer == Answer.RECOVER and self.write()):
            with suppress(OSError):
                copy.unlink()
        return answer == Answer.RECOVER


def _design_kept(document: Document) -> dict[str, Any]:
    """A half-edited design cannot be opened alone, so the last whole one goes with it."""
    whole = {"whole": to_data(document.analysis.design)} if document.problem else {}
    return {"design": to_data(document.design)} | whole


def _lock_of(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # it goes stale when its process ends, and never by age
    return lock


def _changed(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0.0
