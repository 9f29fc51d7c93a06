"""A machine's fields, and its axes and interlocks by name."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer

from camstudio.design.fields import Field, fields_of
from camstudio.design.machine import Axis, AxisState, Interlock, Machine, MachineDrive, Motion
from camstudio.gui.search.design_entries import field_entry
from camstudio.gui.search.ranking import Entry

if TYPE_CHECKING:
    from camstudio.gui.machine.mode import MachineMode

_NEEDS_A_MACHINE = "It needs a machine. Make one with File > Add a Cam."
# Each table: the form that has its fields, and how their keys begin in the file.
_TABLES = (
    (Machine, "machine", ""),
    (MachineDrive, "machine", "drive."),
    (Axis, "axis", "axis."),
    (Motion, "axis", "axis.motion."),
    (Interlock, "interlock", "interlock."),
    (AxisState, "interlock", "interlock.while."),
)
# These have no row in a form: they hold other fields, or are kept by the program, or are the segments'.
_NO_ROW = {"format", "reversed_shafts", "drive", "axis", "interlock", "axis.design", "axis.motion"}
_NO_ROW |= {"axis.motion.segment", "axis.motion.start_angle"}
_ROWS = {"while": ("axis0",), "keep": ("axis1",), "moving": ("state0",)}  # where a row is not named after its key
_NEEDS = {
    "key_advance": "a cam with a keyway or hub holes",
    "gravity": "an arm whose weight is given",
    "axis.direction": "an axis with a cam",
    "axis.motion": "an axis with no cam",
    "interlock.while.above": "a timing interlock on an axis that is above a level",
    "interlock.while.below": "a timing interlock on an axis that is below a level",
    "interlock.while": "a timing interlock",
    "interlock.keep": "a timing interlock",
    **{f"interlock.{key}": "a gap interlock" for key in ("between", "gap", "least", "closing")},
    "interlock": "an interlock",
}


def _declared() -> Iterator[tuple[Field, str, str]]:
    """Each field, with its dotted key and its form."""
    for table, form, start in _TABLES:
        yield from ((spec, start + key, form) for key, spec in fields_of(table).items() if start + key not in _NO_ROW)


def fields_without_a_machine(say: Callable[[str], object]) -> Iterator[Entry]:
    for spec, key, form in _declared():
        yield field_entry(spec, key, form.capitalize(), partial(say, _NEEDS_A_MACHINE), _NEEDS_A_MACHINE)


class MachineEntries:
    def __init__(self, mode: "MachineMode") -> None:
        self.mode, self.document = mode, mode.document

    def parts(self) -> Iterator[Entry]:
        for index, name in enumerate(self.document.machine.names):
            yield Entry(name, f"Axis {index + 1}", partial(self.mode.turn_to, index), "Open it in the editor.")
        for index, each in enumerate(self.document.machine.interlocks):
            go = partial(self._open, "interlock", index, ("name",))
            yield Entry(each.name or f"Interlock {index + 1}", f"Interlock {index + 1}", go, " and ".join(each.axes))

    def fields(self) -> Iterator[Entry]:
        for spec, key, form in _declared():
            owner, place = self._owner(spec, key, form), form.capitalize()
            if owner is None:
                needs = next(words for start, words in _NEEDS.items() if key.startswith(start))
                say = partial(self.document.said.emit, f"{spec.title}: it needs {needs}.")
                yield field_entry(spec, key, place, say, f"It needs {needs}.")
            else:
                rows = _ROWS.get(spec.key, (spec.key, f"{spec.key}0", f"{spec.key}1"))
                yield field_entry(spec, key, place, partial(self._open, form, owner, rows))

    def _owner(self, spec: Field, key: str, form: str) -> int | None:
        """The axis or interlock that has the field: the selected one if it does, or else the first."""
        machine = self.document.machine
        if form == "machine":
            return 0 if spec.key in self.mode.page.forms.machine.values() else None
        if form == "axis":
            selected: int | None = self.document.selection
            has = [_axis_has(each, key) for each in machine.axes]
        else:
            selected, has = self.document.selected_interlock, [_interlock_has(each, key) for each in machine.interlocks]
        return selected if selected is not None and has[selected] else has.index(True) if any(has) else None

    def _open(self, name: str, owner: int, rows: tuple[str, ...]) -> None:
        if self.document.opened_axis is not None:
            self.mode.turn_to(None)
        if self.document.opened_axis is not None:  # the designer chose to stay with what was being typed
            return
        if name == "axis":
            self.document.select(owner)
        elif name == "interlock":
            self.document.select_interlock(owner)
        forms = self.mode.page.forms
        form = getattr(forms, name)
        editor = form.rows[next(row for row in rows if row in form.values())].editor
        editor.setFocus(Qt.FocusReason.ShortcutFocusReason)
        QTimer.singleShot(0, editor, lambda: forms.ensureWidgetVisible(editor))  # once its rows are laid out


def _axis_has(axis: Axis, key: str) -> bool:
    return bool(axis.motion) if key.startswith("axis.motion") else key != "axis.direction" or not axis.motion


def _interlock_has(interlock: Interlock, key: str) -> bool:
    name = key.rpartition(".")[2]
    if name in ("above", "below"):
        return any(getattr(state, name, None) is not None for state in (interlock.while_, interlock.keep))
    if name in ("name", "margin", "play"):
        return True
    return interlock.is_gap == (name in ("between", "gap", "least", "closing"))
