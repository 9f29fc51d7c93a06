"""The bottom line in a machine. The interlocks and the other axes stay in it while one axis is edited."""

from camstudio.design.machine_terms import degrees_of, machine_terms
from camstudio.design.units import significant
from camstudio.gui.checks.status import Badge, StatusLine
from camstudio.gui.machine.axis_editing import AxisEditing
from camstudio.gui.machine.wording import machine_badge, short


class MachineStatus(StatusLine):
    def __init__(self, editing: AxisEditing) -> None:
        super().__init__(editing.editor)
        self.editing = editing
        machine = self.machine_document = editing.document
        machine.changed.connect(self.update)
        machine.outpaced.connect(self._forget)
        machine.selection_changed.connect(self.update)
        machine.view_changed.connect(self._forget)
        machine.cursor_moved.connect(self._forget)

    def reading(self) -> str:
        document = self.machine_document
        machine, opened = document.machine, document.opened_axis
        if opened is not None:
            if machine.axes[opened].design:
                return super().reading()
            return f"At {self.document.cursor:.1f}°     {self._motion(self.document.at_cursor())}"
        seconds = machine.seconds(document.cursor)
        place = machine_terms(machine).cursor(document.cursor)
        parts = [f"At {place}" + ("" if seconds is None else f", {significant(1000 * seconds)} ms")]
        each = document.analysis.axes[document.selection]
        position = machine.show(round(float(each.position([document.cursor])[0]), 7), each.axis.lift)
        own = f"{float(each.cam_angle(document.cursor)):.1f}{degrees_of(machine)}"
        return "     ".join([*parts, f"{short(each.axis.name)}: {position}, at its own {own}"])

    def badges(self) -> list[Badge]:
        document = self.machine_document
        opened = document.opened_axis
        has_own = opened is not None and document.machine.axes[opened].design is not None
        if opened is not None and self.document.problem:
            return [Badge("Checks and interlocks out of date", "warn", "warn", "warn")]
        whole = machine_badge(self.editing.live, document.drafts, opened if has_own else None, self.document.dragging)
        return [*super().badges(), whole] if has_own else [whole]
