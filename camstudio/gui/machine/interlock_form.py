"""The form for the selected interlock, which reads as a sentence: while one axis is so, keep another so."""

import dataclasses
from typing import Any

from msgspec.structs import replace

from camstudio.design import machine_edits as edits
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT, Field, fields_of
from camstudio.design.machine import AxisState, Interlock, Machine
from camstudio.design.units import Quantity, significant, to_digits
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.fields import FieldsForm
from camstudio.gui.machine.wording import short
from camstudio.gui.widgets.controls import sentence

_PLACES = {(True, False): "above", (False, True): "below", (True, True): "between", (False, False): ""}
_PACES = {None: "", True: "moving", False: "still"}
# By whether it has `above`, whether it has `below`, and its `moving`.
_STATES = {
    (*levels, moving): " and ".join(filter(None, [pace, place]))
    for moving, pace in _PACES.items()
    for levels, place in reversed(_PLACES.items()) if pace or place
}  # fmt: skip
_CLOSING = {1.0: "closes the gap", -1.0: "opens the gap"}


def _specs() -> dict[str, Field]:
    """A key that ends in 0 or 1 belongs to the first or the second axis."""
    own, state = fields_of(Interlock), fields_of(AxisState)

    def choice(spec: Field, title: str) -> Field:
        return dataclasses.replace(spec, kind="choice", title=title)

    specs = {"name": own["name"]}
    for side, key in enumerate(("while", "keep")):
        specs[f"axis{side}"] = choice(own[key], own[key].title)
        specs[f"state{side}"] = choice(dataclasses.replace(own[key], help="What the axis is doing."), "State")
        specs |= {
            f"{level}{side}": dataclasses.replace(state[level], title=f"Level {level}") for level in ("above", "below")
        }
    for side, title in enumerate(("Between", "and")):
        specs[f"between{side}"] = choice(own["between"], title)
        specs[f"closing{side}"] = choice(own["closing"], "whose lift")
    return specs | {key: own[key] for key in ("gap", "least", "margin", "play")}


class InterlockForm(FieldsForm):
    timed = ("margin",)

    def __init__(self, document: MachineDocument, refusals: dict[int, str]) -> None:
        super().__init__(document, _specs(), refusals)
        self.hint("name", "what it prevents")

    @property
    def interlock(self) -> Interlock:
        assert self.document.selected_interlock is not None
        return self.document.machine.interlocks[self.document.selected_interlock]

    def refresh(self) -> None:
        super().refresh()
        if self.document.selected_interlock is not None:
            judged = self.document.analysis.interlocks[self.document.selected_interlock]
            self.hint("margin", significant(self.as_timed(judged.margin_wanted), 3))
            self.hint("play", significant(judged.play, 3))

    def values(self) -> dict[str, Any]:
        if self.document.selected_interlock is None:
            return {}
        interlock = self.interlock
        values: dict[str, Any] = {"name": interlock.name, "margin": interlock.margin, "play": interlock.play}
        for side, state in enumerate((interlock.while_, interlock.keep)):
            if state is None:
                values |= {f"between{side}": interlock.between[side], f"closing{side}": interlock.closing[side]}
                continue
            levels = {f"above{side}": state.above, f"below{side}": state.below}
            values[f"axis{side}"] = state.axis
            values[f"state{side}"] = state.above is not None, state.below is not None, state.moving
            values |= {key: level for key, level in levels.items() if level is not None}
        return values | ({"gap": interlock.gap, "least": interlock.least} if interlock.is_gap else {})

    def title(self, key: str) -> str:
        """A level follows the word that is chosen over it."""
        if key.startswith(("above", "below")):
            return "and" if key.startswith("below") and f"above{key[-1]}" in self.values() else ""
        return {"state0": "is", "state1": ""}.get(key, super().title(key))

    def options(self, key: str) -> dict[Any, str]:
        if key.startswith("state"):
            return dict(sorted(_STATES.items(), key=lambda each: (" and " in each[1], each[1])))
        if key.startswith("closing"):
            share = self.interlock.closing[int(key[-1])]
            return _CLOSING if share in _CLOSING else _CLOSING | {share: f"closes {significant(share)} × as much"}
        return {name: short(name) for name in self.document.machine.names}

    def quantity(self, key: str) -> Quantity:
        if self.rows[key].spec.quantity is not LIFT:
            return super().quantity(key)
        return self.document.machine.axis(self.interlock.axes[key.endswith("1") or key == "play"]).lift

    def changed_by(self, key: str, value: Any) -> Machine:
        old = self.interlock
        if not key[-1].isdigit():
            new = replace(old, **{key: value})
        elif key.startswith(("axis", "between")):
            new = _with_axis(old, int(key[-1]), value)
        elif key.startswith("closing"):
            new = replace(old, closing=(value, old.closing[1]) if key[-1] == "0" else (old.closing[0], value))
        else:
            name = ("while_", "keep")[int(key[-1])]
            state = getattr(old, name)
            state = self._in_state(state, *value) if key.startswith("state") else replace(state, **{key[:-1]: value})
            new = replace(old, **{name: state})
        return edits.with_interlock(self.document.machine, self.document.selected_interlock, new)

    def _in_state(self, state: AxisState, above: bool, below: bool, moving: bool | None) -> AxisState:
        """A level that it has is kept. A new one starts from the axis's stroke."""
        stroke = self.document.analysis.axis(state.axis).program.stroke or 1.0
        levels = [level for level in (state.above, state.below) if level is not None] or [_round(stroke / 2)]
        if above and below and len(levels) == 1:
            levels.append(_round(levels[0] + max(stroke - levels[0], stroke / 5) / 2))
        return AxisState(state.axis, levels[0] if above else None, levels[-1] if below else None, moving)

    def reason(self, error: DesignError) -> str:
        return sentence(DesignError(error.reason, error.field[2:]))


def _round(level: float) -> float:
    return to_digits(level, 3)


def _with_axis(interlock: Interlock, side: int, name: str) -> Interlock:
    """Choosing the axis that the other side has swaps the two."""
    names = list(interlock.axes)
    names[1 - side] = names[side] if names[1 - side] == name else names[1 - side]
    names[side] = name
    if not (interlock.while_ and interlock.keep):
        return replace(interlock, between=tuple(names))
    return replace(
        interlock, while_=replace(interlock.while_, axis=names[0]), keep=replace(interlock.keep, axis=names[1])
    )
