"""Making segments add up when they do not: what to say of it, and the edit that does it."""

from typing import NamedTuple

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.units import ANGLE
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import sentence
from camstudio.motion import editing


class Wording(NamedTuple):
    fault: str
    purpose: str
    command: str
    before_verb: str  # on a button that goes on to save or export


_REPEATING = Wording("The cycle does not close", "To close it", "Close the cycle", "Close it and")
_OPEN = Wording("The segments do not fit the cam", "To fit them", "Fit the spans", "Fit them and")


def wording_of(document: Document) -> Wording:
    """An open cam has no cycle to close."""
    return _REPEATING if document.cycle.repeats else _OPEN


def close_gap(document: Document) -> None:
    try:
        document.edit_segments(_closed(document), wording_of(document).command.lower())
    except DesignError as error:
        document.said.emit(sentence(error))


def closing_changes(document: Document) -> str:
    """A sentence on what `close_gap` would do."""
    design, changes = document.design, []
    for number, (old, new) in enumerate(zip(design.segments, _closed(document), strict=True), 1):
        if old.span != new.span:
            changes.append(f"span {number} becomes {design.show(new.span, ANGLE, 7)}")
        if old.lift != new.lift:
            changes.append(f"lift {number} becomes {design.show(new.lift, LIFT, 7)}")
    what = " and ".join(changes) if len(changes) <= 2 else "the other spans shrink in proportion"
    return f"{wording_of(document).purpose}, {what}."


def _closed(document: Document) -> editing.Segments:
    return editing.closed(document.design.segments, document.last_typed, document.cycle)
