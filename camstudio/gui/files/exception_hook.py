"""What the designer sees of an error that nobody foresaw."""

import platform
import time
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from camstudio import __version__
from camstudio.gui.files.autosave import Recovery

_MOST_LOG_BYTES = 10**6


class ExceptionHook:
    """An exception hook."""

    def __init__(self, recovery: Recovery, log: Path) -> None:
        self.recovery, self.log = recovery, log
        self.box: QMessageBox | None = None
        self._told: set[str] = set()

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        # A fault in painting comes again with every frame, and must not bar the way to Save.
        where = "".join(traceback.format_tb(trace))
        again = where in self._told
        self._told.add(where)
        if again:
            self.recovery.document.said.emit(f"That went wrong again. The details are in {self.log}.")
            return
        report = f"{time.strftime('%Y-%m-%d %H:%M:%S')} camstudio {__version__} on {platform.platform()}\n"
        report += "".join(traceback.format_exception(kind, error, trace))
        safe = "Your design is still open" + (", and is safe on disk." if self.recovery.write() else ": save it now.")
        text = f"Something went wrong in camstudio.\n\n{safe}"
        if self._logged(report):
            text += f" The details are in {self.log}."
        if self.box is None:
            self.box = QMessageBox(QMessageBox.Icon.Critical, "camstudio", "", parent=self.recovery.window)
            self.box.setTextFormat(Qt.TextFormat.PlainText)
            self.box.addButton(QMessageBox.StandardButton.Ok)
        self.box.setText(text)
        self.box.setDetailedText(report)
        self.box.open()

    def _logged(self, report: str) -> bool:
        try:
            self.log.parent.mkdir(parents=True, exist_ok=True)
            full = self.log.exists() and self.log.stat().st_size > _MOST_LOG_BYTES
            with self.log.open("w" if full else "a", encoding="utf-8", errors="replace") as stream:
                stream.write(report + "\n")
        except OSError:
            return False
        return True
