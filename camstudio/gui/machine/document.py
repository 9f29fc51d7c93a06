"""The open machine. Every edit of it goes through here, and every view of it listens here."""

from dataclasses import dataclass, field, replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from camstudio.analysis.analyze import hurried, sketching
from camstudio.analysis.machine import MachineAnalysis, analyze_machine
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.units import ANGLE, Quantity
from camstudio.gui.machine.drafts import Drafts, carried, place_after, unfinished
from camstudio.gui.widgets.slow_checks import REST_MS, SlowChecks
from camstudio.motion.typed_cells import TypedCells


@dataclass(frozen=True)
class State:
    """What an undo step keeps. The rest is worked out again."""

    machine: Machine
    drafts: Drafts = field(default_factory=dict)
    edited: int | None = None  # the axis whose editor made the step; None for the chart
    typed: TypedCells = field(default_factory=TypedCells)  # in that editor's table


class MachineDocument(QObject):
    """`machine` can always be analysed, and `analysis` is always its own. An edit of an axis that it cannot take yet
    waits in `drafts`, while the chart goes on working with that axis as it last was.

    The changes that come with a drag in a cam's editor are not signalled here until the drag ends.
    """

    changed = Signal()
    paced = Signal()  # the same, but in a drag only when the pointer rests: for the views that the eye is not on
    outpaced = Signal()  # those views are out of date until then
    settled = Signal()  # after a change, once no drag is under way
    opened = Signal()  # another machine
    cursor_moved = Signal()
    selection_changed = Signal()  # of the axis or the interlock
    view_changed = Signal()  # `opened_axis` has changed
    said = Signal(str)

    def __init__(self, machine: Machine, parent: QObject | None = None, history: QUndoStack | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self) if history is None else history
        self.analysis = _at_once(machine, None)
        self.state = State(self.analysis.machine)
        self.preview: MachineAnalysis | None = None  # drawn over the chart; `changed` is signalled for it
        self.cursor = 0.0  # in machine degrees
        self.playing = False
        self.selection = 0
        self.selected_interlock: int | None = None
        self.opened_axis: int | None = None
        self.chosen_timing = ANGLE  # or MILLISECONDS
        self._before_drag: tuple[State, MachineAnalysis] | None = None
        self._pause = QTimer(self, singleShot=True, interval=REST_MS)
        self._pause.timeout.connect(self.paced)
        self.changed.connect(self._pace)
        self.slow_checks = SlowChecks(self)
        self.slow_checks.judged.connect(self.changed)
        self.slow_checks.follow(each.analysis for each in self.analysis.axes)

    @property
    def machine(self) -> Machine:
        return self.state.machine

    @property
    def drafts(self) -> Drafts:
        return self.state.drafts

    @property
    def problem(self) -> DesignError | None:
        """Why the chart is not all that the designer has typed. It can still be edited."""
        return unfinished(next(iter(self.drafts))) if self.drafts else None

    @property
    def timing(self) -> Quantity:
        """What the cycle is measured in: ANGLE or MILLISECONDS. Degrees for as long as there is no speed."""
        return self.chosen_timing if self.machine.speed else ANGLE

    @timing.setter
    def timing(self, chosen: Quantity) -> None:
        self.chosen_timing = chosen
        self._announce()

    @property
    def dragging(self) -> bool:
        return self._before_drag is not None

    @property
    def last_edited(self) -> int | None:
        """The axis whose editor made the step that Undo would take back."""
        step = self.history.command(self.history.index() - 1)
        return step.after.edited if isinstance(step, _Step) else None

    def open(self, analysis: MachineAnalysis, drafts: Drafts | None = None) -> None:
        """Start afresh with another machine, on its chart. The history is left to the caller."""
        self.opened_axis, self.selection, self.selected_interlock, self.cursor = None, 0, None, 0.0
        self._before_drag, self.playing = None, False
        self.state, self.analysis, self.preview = State(analysis.machine, drafts or {}), analysis, None
        self._announce()
        for signal in (self.selection_changed, self.cursor_moved, self.opened, self.view_changed):
            signal.emit()

    def edit(self, machine: Machine, text: str) -> None:
        """One undo step. Raises DesignError, changing nothing, if the machine cannot be used."""
        self.cancel_drag()
        if machine != self.machine:
            analysis = _at_once(machine, self.analysis)
            self.record(text, State(analysis.machine, carried(self.drafts, self.machine, analysis.machine)), analysis)

    def record(self, text: str, after: State, analysis: MachineAnalysis, typed: TypedCells | None = None) -> None:
        """A step that is worked out already. `typed` is what the editor that made it had before."""
        before = replace(self.state, edited=after.edited, typed=typed or TypedCells())
        self.history.push(_Step(self, text, before, after, analysis))

    def begin_drag(self) -> None:
        self._before_drag = self.state, self.analysis

    def drag_to(self, machine: Machine) -> DesignError | None:
        """Show a machine in passing. One that cannot be built is left out, and the reason returned."""
        if self._before_drag is None or machine == self.machine:
            return None
        before = self._before_drag[0]
        try:
            drafts = carried(before.drafts, before.machine, machine)
            with sketching():
                analysis = analyze_machine(machine, self.analysis)
        except DesignError as error:
            return error
        self.show(State(analysis.machine, drafts), analysis)
        return None

    def end_drag(self, text: str) -> None:
        before, self._before_drag = self._before_drag, None
        if before and before[0].machine != self.machine:
            analysis = _at_once(self.machine, self.analysis)  # in the place of the drag's sketches
            self.history.push(_Step(self, text, replace(before[0], edited=None), self.state, analysis))
        elif before:
            self.show(*before)

    def cancel_drag(self) -> None:
        before, self._before_drag = self._before_drag, None
        if before:
            self.show(*before)

    def select(self, index: int) -> None:
        index = max(0, min(index, len(self.machine.axes) - 1))
        if index != self.selection:
            self.selection = index
            self.selection_changed.emit()

    def select_interlock(self, index: int | None) -> None:
        index = index if index is not None and 0 <= index < len(self.machine.interlocks) else None
        if index != self.selected_interlock:
            self.selected_interlock = index
            self.selection_changed.emit()

    def move_cursor(self, angle: float) -> None:
        self.cursor = angle if angle == 360 else angle % 360
        self.cursor_moved.emit()

    def open_axis(self, index: int) -> None:
        self.select(index)
        self._turn_to(self.selection)

    def close_axis(self) -> None:
        self._turn_to(None)

    def show_preview(self, machine: Machine | None) -> None:
        """Draw a machine over the present one without making it an edit."""
        try:
            preview = _at_once(machine, self.analysis) if machine and machine != self.machine else None
        except DesignError:
            preview = None
        self.preview_analysis(preview)

    def preview_analysis(self, preview: MachineAnalysis | None) -> None:
        if preview is not self.preview:
            self.preview = preview
            self.changed.emit()

    def show(self, state: State, analysis: MachineAnalysis) -> None:
        """With no undo step. The selection stays with its axis."""
        chosen = self.selection, self.selected_interlock
        place = place_after(self.machine, state.machine, self.selection)
        self.selection = min(self.selection, len(state.machine.axes) - 1) if place is None else place
        if (self.selected_interlock or 0) >= len(state.machine.interlocks):
            self.selected_interlock = None
        self.state, self.analysis, self.preview = state, analysis, None
        self._announce()
        if chosen != (self.selection, self.selected_interlock):
            self.selection_changed.emit()

    def _turn_to(self, axis: int | None) -> None:
        self.cancel_drag()
        if axis != self.opened_axis:
            self.opened_axis, self.playing = axis, False
            self.view_changed.emit()

    def _pace(self) -> None:
        if not self.dragging:
            self._pause.stop()
            self.paced.emit()
        else:
            self._pause.start()
            self.outpaced.emit()

    def _announce(self) -> None:
        self.slow_checks.follow(() if self.dragging else (each.analysis for each in self.analysis.axes))
        self.changed.emit()
        if not self.dragging:
            self.settled.emit()


def _at_once(machine: Machine, earlier: MachineAnalysis | None) -> MachineAnalysis:
    with hurried():
        return analyze_machine(machine, earlier)


class _Step(QUndoCommand):
    def __init__(self, document: MachineDocument, text: str, before: State, after: State, known: MachineAnalysis):
        super().__init__(text)
        self.document, self.before, self.after = document, before, after
        self.known: MachineAnalysis | None = known

    def redo(self) -> None:
        known, self.known = self.known, None
        self._go(self.after, known)
        if known is None:  # and so not the first time
            self._say("Redone")

    def undo(self) -> None:
        self._go(self.before, None)
        self._say("Undone")

    def _say(self, done: str) -> None:
        axis = "" if self.before.edited is None else f", in {self.before.machine.axes[self.before.edited].name}"
        self.document.said.emit(f"{done}: {self.text()}{axis}.")

    def _go(self, state: State, known: MachineAnalysis | None) -> None:
        """The chart shows every step. An editor shows only its own, so it makes way for the view of any other."""
        document = self.document
        document._before_drag = None
        elsewhere = document.opened_axis not in (None, state.edited)
        if elsewhere:
            document.close_axis()
        document.show(state, known or _at_once(state.machine, document.analysis))
        if elsewhere and state.edited is not None:
            document.open_axis(state.edited)
