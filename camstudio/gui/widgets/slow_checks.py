"""The checks that are too slow for an edit or a frame, made by a worker afterwards."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, QTimer, Signal

from camstudio.analysis.analyze import Analysis
from camstudio.gui.widgets.background import Job

REST_MS = 120  # with no new design, after which a drag counts as paused


class SlowChecks(QObject):
    judged = Signal()  # the analyses were completed in place, so no view has to draw its curves again
    rested = Signal(object)  # the whole analysis of a sketch

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job = Job(self)
        self.job.done.connect(self._done)
        self._sketch: Analysis | None = None
        self._rest = QTimer(self, singleShot=True, interval=REST_MS)
        self._rest.timeout.connect(self._start_at_rest)

    def follow(self, analyses: Iterable[Analysis | None]) -> None:
        """In the place of any that were being followed."""
        self.job.cancel()
        self._rest.stop()
        self._sketch = None
        if waiting := [each for each in analyses if each and each.pending]:
            self.job.start(lambda _: [each.complete() for each in waiting])

    def follow_at_rest(self, sketch: Analysis) -> None:
        """A worker would only slow the frames while the pointer moves, as Python runs one thread at a time."""
        self.job.cancel()
        self._sketch = sketch
        self._rest.start()

    def _start_at_rest(self) -> None:
        if sketch := self._sketch:
            self.job.start(lambda _: sketch.complete())

    def _done(self, result: object) -> None:
        if self._sketch:
            self.rested.emit(result)
        else:
            self.judged.emit()
