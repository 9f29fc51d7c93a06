"""A form's rows: a field's title, editor and unit."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from camstudio.design.errors import FieldPath
from camstudio.design.fields import Field
from camstudio.design.materials import library, wires
from camstudio.design.model import Material
from camstudio.design.wording import choice_name
from camstudio.gui.forms.changes import STANDARD
from camstudio.gui.forms.editors import TextEdit, choice_for
from camstudio.gui.widgets.controls import Choice

_FLAG_WORDS: dict[FieldPath, str] = {("cam", "open"): "There and back"}

Editor = TextEdit | Choice | QCheckBox


@dataclass
class Row:
    spec: Field
    editor: Editor
    title: QLabel
    unit: QLabel
    widgets: list[QWidget]
    source: str | None = None  # of its grey figure, as its tooltip has it


class Rows(dict[FieldPath, Row]):
    """Those that have been built. Asking for another builds it."""

    def __init__(self, build: Callable[[FieldPath], Row]) -> None:
        super().__init__()
        self._build = build

    def __missing__(self, path: FieldPath) -> Row:
        return self._build(path)


def editor_for(path: FieldPath, spec: Field) -> Editor:
    if spec.table is Material or path[-1] == "base":
        names: dict[object, str] = {key: each.name or key for key, each in library().items()}
        return choice_for(spec, {None: "No material chosen", **names})
    if path == ("spring", "material"):
        return choice_for(spec, {None: "Not given"} | {key: wire.name for key, wire in wires().items()})
    if path == STANDARD:
        return choice_for(spec, {None: "None"} | {name: choice_name(name) for name in reversed(spec.choices)})
    if spec.kind == "flag":
        box = QCheckBox(_FLAG_WORDS.get(path, ""))
        box.setAccessibleName(spec.title)
        box.setMinimumHeight(box.fontMetrics().height() + 8)
        return box
    if spec.kind == "choice" and spec.default is None and not spec.required:
        return choice_for(spec, {None: "Not given"} | {name: choice_name(name) for name in spec.choices})
    return choice_for(spec) if spec.kind == "choice" else TextEdit(spec)
