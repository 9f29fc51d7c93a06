"""The open design. Every edit goes through here, and every view listens here."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from camstudio.analysis.analyze import Analysis, analyze, hurried, sketching
from camstudio.analysis.mechanism import Trace
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.model import Design, Roller, Segment
from camstudio.design.own_rollers import own_rollers
from camstudio.design.standard_parts import supplied_paths
from camstudio.design.units import ANGLE, Quantity
from camstudio.design.validation import validated
from camstudio.gui.whole import Whole
from camstudio.gui.widgets.slow_checks import SlowChecks
from camstudio.motion.carried_loads import with_loads_carried
from camstudio.motion.clock import clock_if_any, durations_of
from camstudio.motion.cures import provisional
from camstudio.motion.cycle import Cycle, Gap, cycle_of, gap_of
from camstudio.motion.timetable import Timetable
from camstudio.motion.typed_cells import TypedCells

if TYPE_CHECKING:
    from camstudio.design.machine import Machine

UNDO_STEPS = 1000


class Document(QObject):
    """`design` is what the designer has typed. If it cannot be analysed, `problem` says why, and `analysis`
    stays that of the last design that could.

    In a machine, `design` is the axis that was last opened, and the `whole` records its edits. The path and the
    history are then the machine's.
    """

    changed = Signal()
    opened = Signal()  # another design is on show: a file's, or another axis of the machine
    file_opened = Signal()
    refiled = Signal()  # a design has become a machine, or the reverse, and `path` has changed with it
    saved = Signal()
    typed = Signal()  # `waiting` has changed
    settled = Signal()  # after a change, once no drag is under way
    judged = Signal()  # the analysis's pending checks have been made
    selection_changed = Signal()
    cursor_moved = Signal()
    ghosts_changed = Signal()
    said = Signal(str)  # something to tell the designer in passing

    def __init__(self, design: Design, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(UNDO_STEPS)
        with hurried():
            self.analysis = analyze(design)
        self.design = self.analysis.design
        self.problem: DesignError | None = None
        self.path: Path | None = None
        self.whole: Whole | None = None
        self.own_materials: Path | None = None  # where the designer's library is kept
        self.selection = 0
        self.typed_cells = TypedCells()  # what closing the cycle must leave alone
        self.chosen_timing = ANGLE  # or TIME or MILLISECONDS: what the table is asked to show spans in
        self.refusals: dict[int, str] = {}  # why a form is showing a value that the design has not taken
        self.waiting: dict[FieldPath, Any] = {}  # those values
        self.cursor = 0.0
        self.playing = False
        self.pinned: Analysis | None = None
        self.preview: Analysis | None = None
        self.provisional: Analysis | None = None  # only ever drawn, while the segments do not add up
        self._before_drag: Design | None = None
        self._at_cursor: tuple[Analysis, float, Trace] | None = None
        self.slow_checks = SlowChecks(self)
        self.slow_checks.judged.connect(self.judged)
        self.slow_checks.rested.connect(self._fill_in)
        self.slow_checks.follow([self.analysis])

    def open(self, design: Design, path: Path | None) -> None:
        with hurried():
            analysis = analyze(design)
        self.whole, self.path = None, path
        self.history.clear()
        self.show(Timetable(analysis.design), analysis)
        self.select(0)
        self.move_cursor(0.0)
        self.file_opened.emit()
        self.opened.emit()

    def show(self, table: Timetable, known: Analysis | DesignError | None = None) -> None:
        """Put a design on show, with no undo step. `known` is its analysis, or why it has none."""
        self._before_drag, self.typed_cells = None, table.typed
        self._show(table.design, known or self._outcome(table.design))

    @property
    def content(self) -> "Design | Machine":
        """What the file holds."""
        return self.whole.machine if self.whole else self.design

    def edit(self, design: Design, text: str, *, draft: bool = False, by_hand: bool = True) -> None:
        """One undo step. Raises DesignError, changing nothing, if the edit makes the design unusable.

        A draft is taken even so, and so is any edit to a design that is unusable already.
        """
        self.cancel_drag()
        if design.cam.open and not self.design.cam.open and design.start_angle:
            design = replace(design, start_angle=0.0)
            self.said.emit("An open cam starts at 0°, so the start angle is gone.")
        design = with_loads_carried(self.design, design) if by_hand else design
        self._edit(design, text, draft, by_hand, self._typed_after(self.design, design))

    def enter(self, table: Timetable, text: str) -> None:
        """An edit of `timetable`, which is a draft. It is remembered as typed even if it changes nothing."""
        self.cancel_drag()
        origins = table.origins or range(min(len(self.design.segments), len(table.segments)))
        self._edit(with_loads_carried(self.design, table.design, origins), text, True, True, table.typed)
        self.typed_cells = table.typed

    def _edit(self, design: Design, text: str, draft: bool, by_hand: bool, typed: TypedCells) -> None:
        design = self._without_stale_aim(validated(design)) if by_hand else validated(design)
        if design != self.design or supplied_paths(design) != supplied_paths(self.design):
            outcome = self._outcome(design)
            if isinstance(outcome, DesignError) and not draft and not self.problem:
                raise outcome
            self._record(text, self.timetable, Timetable(design, typed), outcome)

    def _record(self, text: str, before: Timetable, after: Timetable, outcome: Analysis | DesignError) -> None:
        if self.whole:
            self.whole.record(text, after, outcome)
        else:
            self.history.push(_Step(self, text, before, after, outcome))

    def _typed_after(self, before: Design, after: Design) -> TypedCells:
        """A new speed keeps the angles, so the times that the designer was working in are noted first."""
        table = Timetable(before, self.typed_cells)
        typed = table.typed.after(before.segments, after.segments, not table.gap)
        same_rows = len(before.segments) == len(after.segments)
        if (before.speed, before.shaft) == (after.speed, after.shaft) or not same_rows or not clock_if_any(before):
            return typed
        seconds = durations_of(before)
        times = {row: seconds[row] for row in table.rows_in_time(self.chosen_timing is not ANGLE)} | table.earlier_times
        return dataclasses.replace(typed, earlier={row: (before.segments[row].span, times[row]) for row in times})

    def edit_segments(self, segments: tuple[Segment, ...], text: str) -> None:
        self.edit(replace(self.design, segments=segments), text, draft=True)

    @property
    def rollers_file(self) -> Path | None:
        return self.own_materials and self.own_materials.with_name("rollers.toml")

    def own_rollers(self, quietly: bool = False) -> list[Roller]:
        """In the design's units, and read afresh, as another window or an editor may have added one."""
        try:
            return list(own_rollers(self.rollers_file, self.design.units).values()) if self.rollers_file else []
        except DesignError as error:
            if not quietly:
                self.said.emit(str(error))
            return []

    @property
    def unsaved(self) -> bool:
        return not self.history.isClean() or bool(self.waiting)

    @property
    def timetable(self) -> Timetable:
        return Timetable(self.design, self.typed_cells)

    @property
    def timing(self) -> Quantity:
        """What spans are shown in. Degrees for as long as the design has no speed, whatever was chosen."""
        return self.chosen_timing if self.chosen_timing is ANGLE or clock_if_any(self.design) else ANGLE

    @property
    def cycle(self) -> Cycle:
        return cycle_of(self.design)

    @property
    def gap(self) -> Gap:
        """What the segments, as typed, lack of adding up."""
        return gap_of(self.design.segments, self.cycle)

    @property
    def dragging(self) -> bool:
        return self._before_drag is not None

    def begin_drag(self) -> None:
        self._before_drag = self.design

    def drag_to(self, design: Design) -> DesignError | None:
        """Show a design in passing. One that cannot be built is left out, and the reason returned."""
        design = with_loads_carried(self._before_drag or design, design)
        if design == self.design or not self.dragging:
            return None
        outcome = self._outcome(self._without_stale_aim(design))
        if isinstance(outcome, DesignError):
            return outcome
        self._show(outcome.design, outcome)
        return None

    def end_drag(self, text: str) -> None:
        before, self._before_drag = self._before_drag, None
        if before is None:
            return
        outcome = self._outcome(self.design) if self.analysis.trace.is_sketch else self.problem or self.analysis
        if before != self.design:
            after = Timetable(self.design, self._typed_after(before, self.design))
            self._record(text, Timetable(before, self.typed_cells), after, outcome)
        else:
            self._show(self.design, outcome)

    def cancel_drag(self) -> None:
        before, self._before_drag = self._before_drag, None
        if before is not None:
            self._show(before, self._outcome(before))

    def select(self, index: int) -> None:
        index = max(0, min(index, len(self.design.segments) - 1))
        if index != self.selection:
            self.selection = index
            self.selection_changed.emit()

    def move_cursor(self, angle: float) -> None:
        """It goes round a cycle that repeats, and stops at the ends of an open cam."""
        program = self.analysis.mechanism.program
        if program.cycle.repeats:
            self.cursor = angle if angle == 360 else angle % 360
        else:
            self.cursor = min(max(angle, 0.0), program.extent)
        self.cursor_moved.emit()

    def at_cursor(self) -> Trace:
        """The state at the cursor, worked out once for all the views."""
        if self._at_cursor is None or self._at_cursor[:2] != (self.analysis, self.cursor):
            self._at_cursor = self.analysis, self.cursor, self.analysis.at([min(self.cursor, 360 - 1e-9)])
        return self._at_cursor[2]

    def pin(self, analysis: Analysis | None) -> None:
        self.pinned = analysis.complete() if analysis and analysis.trace.is_sketch else analysis
        self.ghosts_changed.emit()

    def show_preview(self, design: Design | None) -> None:
        """Draw a design over the present one without making it an edit."""
        outcome = self._outcome(design) if design and design != self.design else None
        preview = outcome if isinstance(outcome, Analysis) else None
        if preview is not self.preview:
            self.preview = preview
            self.ghosts_changed.emit()

    def _without_stale_aim(self, design: Design) -> Design:
        """Once a compensated cam is edited by hand, its own segments are the motion that is wanted."""
        old = self._before_drag or self.design
        if not (design.train and design.train.wanted and old.train) or _motion(design) == _motion(old):
            return design
        if design.train.wanted != old.train.wanted:
            return design
        self.said.emit(
            "The cam no longer counts as compensated. To edit the motion behind it, undo, and restore that under Tools."
        )
        return replace(design, train=replace(design.train, wanted=()))

    def _provisional(self) -> Analysis | None:
        try:
            return self._analyze(provisional(self.timetable, self.timing is not ANGLE))
        except DesignError:
            return None

    def _analyze(self, design: Design) -> Analysis:
        with sketching() if self.dragging else hurried():
            return self.whole.analyze_part(design) if self.whole else analyze(design)

    def _outcome(self, design: Design) -> Analysis | DesignError:
        try:
            return self._analyze(design)
        except DesignError as error:
            return error

    def _fill_in(self, analysis: Analysis) -> None:
        """The pointer has rested in a drag, and the whole analysis takes the place of its sketch."""
        self.analysis = analysis
        self.changed.emit()

    def _show(self, design: Design, outcome: Analysis | DesignError) -> None:
        self.design, self.preview, self.provisional = design, None, None
        if isinstance(outcome, DesignError):
            self.problem = outcome
            self.provisional = self._provisional() if self.gap else None
        else:
            self.problem, self.analysis = None, outcome
        if self.analysis.trace.is_sketch:
            self.slow_checks.follow_at_rest(self.analysis)
        else:
            self.slow_checks.follow([self.analysis])
        self.select(self.selection)
        beyond = self.cursor > self.analysis.mechanism.program.extent
        if beyond:
            self.cursor = self.analysis.mechanism.program.extent
        self.changed.emit()
        if beyond:
            self.cursor_moved.emit()
        if not self.dragging:
            self.settled.emit()


def _motion(design: Design) -> list[Segment]:
    """The segments, without the marks that only guide editing."""
    return [replace(segment, locked=False, remainder=False) for segment in design.segments]


class _Step(QUndoCommand):
    """Only the inputs are kept. The rest is worked out again."""

    def __init__(
        self, document: Document, text: str, before: Timetable, after: Timetable, known: Analysis | DesignError
    ):
        super().__init__(text)
        self.document, self.before, self.after = document, before, after
        self.known: Analysis | DesignError | None = known

    def redo(self) -> None:
        known, self.known = self.known, None
        if known is None:  # it is known only the first time, when the step is pushed
            self.document.said.emit(f"Redone: {self.text()}.")
        self.document.show(self.after, known)

    def undo(self) -> None:
        self.document.said.emit(f"Undone: {self.text()}.")
        self.document.show(self.before)
