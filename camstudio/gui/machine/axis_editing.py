"""The tie between a machine and the cam editor, which works on one of its axes at a time."""

from typing import Any

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QObject

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.machine import MachineAnalysis, analyze_machine
from camstudio.analysis.machine.valve_timing import with_delay_from_centreline
from camstudio.design import machine_edits as edits
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.machine_terms import speed_text
from camstudio.design.machine_validation import machine_to_data
from camstudio.design.model import Design
from camstudio.design.units import degrees
from camstudio.design.validation import to_data
from camstudio.gui.document import Document
from camstudio.gui.machine.document import MachineDocument, State
from camstudio.gui.machine.drafts import Drafts, carried
from camstudio.gui.machine.new_axes import new_cam
from camstudio.gui.machine.stand_in import analysis_for_editor
from camstudio.gui.machine.wording import machine_sentence, short
from camstudio.motion.timetable import Timetable
from camstudio.motion.typed_cells import TypedCells


class AxisEditing(QObject):
    """It is the editor's `Whole`. While the chart is up the editor is left as it was, and so does no work."""

    def __init__(self, editor: Document, document: MachineDocument) -> None:
        super().__init__(document)
        self.editor, self.document = editor, document
        self._axis: int | None = None  # that the editor has
        self._shown: State | None = None
        self._tried: tuple[Analysis, MachineAnalysis] | None = None  # the last design that was analysed
        document.changed.connect(self._follow)
        document.view_changed.connect(self._turn)

    @property
    def machine(self) -> Machine:
        return self.document.machine

    @property
    def drafts(self) -> Drafts:
        return self.document.drafts

    @property
    def dragging(self) -> bool:
        return self.document.dragging

    @property
    def live(self) -> MachineAnalysis:
        """The machine as it would be if a drag in the editor ended now."""
        if self.editor.dragging and self._tried and self._tried[0].mechanism is self.editor.analysis.mechanism:
            return self._tried[1]
        return self.document.analysis

    @property
    def just_edited(self) -> bool:
        return self._axis is not None and self.document.last_edited == self._axis

    def discard_draft(self) -> None:
        index = self._opened()
        others = {name: draft for name, draft in self.drafts.items() if name != self.machine.names[index]}
        self.document.record("discard the unfinished edit", State(self.machine, others, index), self.document.analysis)

    def pattern(self) -> tuple[Design, str]:
        axis = self.machine.axes[self.document.selection]
        if axis.design is None:
            return new_cam(self.machine), "a new cam"
        return replace(axis.design, speed=self.machine.speed), f'"{short(axis.name, 24)}"'

    def cancel_drag(self) -> None:
        self.document.cancel_drag()

    def analyze_part(self, design: Design) -> Analysis:
        return self._analyzed(design)[0]

    def record(self, text: str, table: Timetable, outcome: Analysis | DesignError) -> None:
        document, index, before = self.document, self._opened(), self.machine
        name, typed = before.names[index], self.editor.typed_cells
        others = {key: draft for key, draft in self.drafts.items() if key != name}
        if isinstance(outcome, DesignError):
            document.record(text, State(before, others | {name: table}, index, table.typed), document.analysis, typed)
            return
        if not self._tried or self._tried[0] is not outcome:
            self._analyzed(table.design)
        assert self._tried
        analysis = self._tried[1]
        after = analysis.machine
        document.record(text, State(after, carried(others, before, after), index, table.typed), analysis, typed)
        if after.units != before.units:
            document.said.emit("The units are the whole machine's, so every axis was converted.")
        elif after.speed != before.speed:
            speed = f"runs at {speed_text(after, after.speed)}" if after.speed else "has none"
            document.said.emit(f"The speed is the whole machine's, which now {speed}.")
        elif after.key_advance != before.key_advance:
            advance = degrees(after.key_advance)
            document.said.emit(f"Key advance is now {advance}, so every cam's keyway has turned: export again.")
        elif (delay := after.axes[index].delay) != before.axes[index].delay:
            document.said.emit(f"Its delay is now {degrees(delay, 3)} cam, which puts the lobe on its centreline.")
        elif notes := edits.changes_to_others(before, after, index):
            document.said.emit(" ".join(notes))

    def reload(self, machine: Machine) -> None:
        analysis = analyze_machine(machine, self.document.analysis)
        self.document.record("reload", State(analysis.machine), analysis)

    def open_unfinished(self) -> bool:
        if self.drafts and (self._axis is None or self.machine.names[self._axis] not in self.drafts):
            self.document.open_axis(self.machine.index_of(next(iter(self.drafts))))
        return bool(self.drafts)

    def kept(self) -> dict[str, Any]:
        drafts = {name: to_data(table.design) for name, table in self.drafts.items()}
        return {"machine": machine_to_data(self.machine), "drafts": drafts, "opened": self.document.opened_axis}

    def _opened(self) -> int:
        if self._axis is None:
            raise DesignError("No axis is open. Open one from the timing chart first.")
        return self._axis

    def _analyzed(self, design: Design) -> tuple[Analysis, MachineAnalysis]:
        index = self._opened()
        try:
            edit = _with_dragged if self.editor.dragging and self.machine.axes[index].design else _with_part
            edited = with_delay_from_centreline(edit(self.machine, index, design), index)
            analysis = analyze_machine(edited, self.document.analysis)
        except DesignError as error:
            if error.field[:2] == ("axis", index):  # the editor's forms know the field by the design's own path
                raise type(error)(error.reason, error.field[2:]) from None
            raise DesignError(machine_sentence(error, self.machine)) from None
        self._tried = analysis_for_editor(analysis.machine, analysis.axes[index]), analysis
        return self._tried

    def _follow(self) -> None:
        document, index = self.document, self.document.opened_axis
        if index is None or index != self._axis or document.state is self._shown:
            return
        state = self._shown = document.state
        if not self._tried or self._tried[1] is not document.analysis:
            self._tried = analysis_for_editor(state.machine, document.analysis.axes[index]), document.analysis
        whole = self._tried[0]
        if draft := state.drafts.get(state.machine.names[index]):
            self.editor.analysis = whole  # which stays on show, faded
            self.editor.show(draft)
        else:
            self.editor.show(Timetable(whole.design, state.typed if state.edited == index else TypedCells()), whole)

    def _turn(self) -> None:
        document, editor, left = self.document, self.editor, self._axis
        if editor.whole is self and left is not None:
            editor.cancel_drag()
            editor.playing = False
            editor.pin(None)
        self._axis, self._shown, self._tried = document.opened_axis, None, None
        if editor.whole is not self:
            return
        if left is not None and left < len(document.analysis.axes):
            laps = document.analysis.axes[left].machine_angles([editor.cursor]).ravel()
            document.move_cursor(float(laps[np.abs(signed(laps - document.cursor)).argmin()]))
        if self._axis is not None:
            self._follow()
            editor.select(0)
            editor.move_cursor(round(float(document.analysis.axes[self._axis].cam_angle(document.cursor)), 9))
        editor.opened.emit()  # which also closes the dialogs that were working on the last axis


def _with_dragged(machine: Machine, index: int, design: Design) -> Machine:
    """A drag changes nothing that the axes share, so the checking can all be left to the analysis."""
    axes = list(machine.axes)
    axes[index] = replace(axes[index], design=design)
    return replace(machine, axes=tuple(axes))


def _with_part(machine: Machine, index: int, design: Design) -> Machine:
    """The editor's fields for the name, units and speed stand for the axis's and the machine's."""
    axis = machine.axes[index]
    if design.name != axis.name:
        machine = edits.renamed(machine, index, design.name)
    if design.speed != (machine.speed and machine.speed * axis.turns):
        machine = edits.with_speed(machine, design.speed and design.speed / axis.turns)
    machine = edits.machine_in_units(machine, design.units)
    if axis.design is None:
        return edits.with_segments(machine, index, design.segments, design.start_angle)
    return edits.with_design(machine, index, design)
