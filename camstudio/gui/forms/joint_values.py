"""The velocity and acceleration that a segment asks for at a free joint, typed in the plots' units."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QGridLayout, QWidget

from camstudio.design.edits import value_at, with_values
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT, fields_of
from camstudio.design.model import Segment
from camstudio.design.rates import parse_rate
from camstudio.design.units import to_digits
from camstudio.gui.document import Document
from camstudio.gui.forms.editors import TextEdit
from camstudio.gui.plots.units import units_of
from camstudio.gui.widgets.controls import label, sentence
from camstudio.motion.laws import END_VALUES, LAWS
from camstudio.motion.reshaping import is_free, joint_value, with_joint_value


class JointValues(QWidget):
    """A field is disabled where the neighbour decides."""

    def __init__(self, document: Document, index: int) -> None:
        super().__init__()
        self.document, self.index, self.units = document, index, units_of(document)
        self.editors = {end: TextEdit(fields_of(Segment)[name]) for end, name in END_VALUES.items()}
        self.unit_labels = {order: label(style="muted") for order in (1, 2)}
        self.error = label(style="error", wrap=True)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for side, title in enumerate(("At its start", "At its end")):
            grid.addWidget(label(title, "muted"), 0, side + 1)
        for order, title in enumerate(("Velocity", "Acceleration"), 1):
            grid.addWidget(label(title), order, 0)
            grid.addWidget(self.unit_labels[order], order, 3)
        for (side, order), editor in self.editors.items():
            grid.addWidget(editor, order, side + 1)
            editor.committed.connect(partial(self._typed, side, order))
            editor.abandoned.connect(self.refresh)
        grid.addWidget(self.error, 3, 0, 1, 4)
        document.changed.connect(self.refresh)
        self.units.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        design, cycle = self.document.design, self.document.cycle
        segments = design.segments
        if self.index >= len(segments) or not LAWS[segments[self.index].law].follows_neighbours:
            return  # its window is about to close
        for (side, order), editor in self.editors.items():
            scale = self.units.for_typing(order)
            open_end = not cycle.repeats and not 0 < self.index + side < len(segments)
            free = open_end or is_free(segments, self.index + side, order, cycle)
            if open_end:
                value = value_at(design, ("segment", self.index, END_VALUES[side, order]))
            else:
                value = joint_value(segments, self.index + side, order)
            editor.show_value(value / (scale.size or 1) if value is not None and free else None)
            editor.setEnabled(free)
            editor.setPlaceholderText("at rest" if open_end else "automatic" if free else "fixed")
            editor.mark(False)
            self.unit_labels[order].setText(scale.unit)
        self._say("")

    def _typed(self, side: int, order: int, text: str) -> None:
        design, joint = self.document.design, self.index + side
        try:
            scale, speed = self.units.for_typing(order), self.units.speed
            value = to_digits(parse_rate(text, design.unit(LIFT), order, scale, speed), 10) if text.strip() else None
            if is_free(design.segments, joint, order, self.document.cycle):
                changed = replace(design, segments=with_joint_value(design.segments, joint, order, value))
            else:
                changed = with_values(design, {("segment", self.index, END_VALUES[side, order]): value})
            self.document.edit(changed, "change joint")
            self.refresh()
        except DesignError as error:
            self.editors[side, order].mark(True)
            self._say(sentence(error))

    def _say(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
