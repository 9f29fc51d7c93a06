"""The tool's form: its linkage, that linkage's sizes, and what the pins must bear."""

from collections.abc import Callable, Sequence
from typing import Any, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItemModel

from camstudio.analysis.figures import figures_of
from camstudio.design.errors import FieldPath
from camstudio.design.fields import Field, field_at
from camstudio.design.model import Design
from camstudio.design.tool_table import SIDES
from camstudio.design.units import with_unit
from camstudio.design.wording import choice_name
from camstudio.gui.document import Document
from camstudio.gui.forms.changes import LINKAGE
from camstudio.gui.forms.editors import choice_for
from camstudio.gui.forms.field_rows import Editor
from camstudio.gui.forms.form import Form
from camstudio.gui.widgets.controls import Choice, label
from camstudio.kinds.kind import kind_of
from camstudio.synthesis.starting_linkages import LINKAGES, linkages_for

_SIDE: FieldPath = ("tool", "side")
# Of the linkage's figures, those that size its parts, with titles that fit the form.
_FIGURES = {
    "follower_stroke": "Follower's stroke",
    "max_tool_force": "Peak force on the tool",
    "max_tool_torque": "Peak tool torque",
    "max_pin_force": "Peak force on a pin",
    "max_crank_torque": "Peak crank torque",
    "max_slider_side_force": "Side force on the guide",
}


class ToolForm(Form):
    def __init__(
        self, document: Document, paths: Sequence[FieldPath], open_details: Callable[[FieldPath], object]
    ) -> None:
        self.figures = label(style="muted", wrap=True)
        self.figures.setAlignment(Qt.AlignmentFlag.AlignTop)
        super().__init__(document, paths, open_details)
        self.grid.addWidget(self.figures, len(paths) + 1, 0, 1, 3)

    def refresh(self) -> None:
        super().refresh()
        # The figures keep their room while there are none, so that the sections below stay put.
        self.figures.setMinimumHeight(self.figures.height() if self.document.problem and self.isVisible() else 0)
        self.figures.setText(_summary_of(self.document))

    def _editor_for(self, path: FieldPath, spec: Field) -> Editor:
        if path == LINKAGE:
            return choice_for(spec, {None: "No tool"} | {name: title for name, (title, _) in LINKAGES.items()})
        return super()._editor_for(path, spec)

    def _is_shown(self, path: FieldPath, design: Design) -> bool:
        if design.tool is None:
            return path == LINKAGE
        return field_at(Design, path[:2]).applies(design.traits)

    def _value_in(self, design: Design, path: FieldPath) -> Any:
        if path == _SIDE and design.tool:
            return design.tool.side or SIDES.get(design.tool.linkage, (None,))[0]
        return super()._value_in(design, path)

    def _show_choice(self, path: FieldPath, value: Any) -> None:
        design, editor = self.document.design, self.rows[path].editor
        assert isinstance(editor, Choice)
        if path == LINKAGE:
            suitable = linkages_for(kind_of(design))
            for name in LINKAGES:
                cast(QStandardItemModel, editor.model()).item(editor.findData(name)).setEnabled(name in suitable)
        elif path == _SIDE:
            editor.clear()
            for side in SIDES.get(design.tool.linkage, ()) if design.tool else ():
                editor.addItem(choice_name(side), side)
        super()._show_choice(path, value)


def _summary_of(document: Document) -> str:
    if document.design.tool is None:
        return "With a linkage, the segments give the motion of the tool that it drives."
    analysis = document.analysis
    if document.problem:
        return ""
    lines = [
        f"{_FIGURES[each.key]}: {with_unit(each.value, each.unit)}"
        for each in figures_of(analysis.trace, "linkage")
        if each.key in _FIGURES
    ]
    return "\n".join(lines if len(lines) > 1 else [*lines, "Give the loads to see its forces."])
