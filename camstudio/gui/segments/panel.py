"""The segment table with its commands."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QSizePolicy, QWidget

from camstudio.design.errors import DesignError, Refused
from camstudio.design.fields import LIFT
from camstudio.design.model import Segment
from camstudio.design.units import ANGLE
from camstudio.design.wording import law_name
from camstudio.gui.closing import span_text
from camstudio.gui.document import Document
from camstudio.gui.segments.consequences import in_cam_degrees, mirroring
from camstudio.gui.segments.retiming import Retiming
from camstudio.gui.segments.table import SegmentTable
from camstudio.gui.widgets.controls import Readout, action, button, column, row, sentence
from camstudio.gui.widgets.fitting import SpareLabels
from camstudio.gui.widgets.overlay import Refusal
from camstudio.motion.cycle import joint_angles, joint_levels
from camstudio.motion.laws import LAWS

if TYPE_CHECKING:
    from camstudio.gui.forms.details import Details
    from camstudio.gui.segments.picker import LawPicker


class SegmentsPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.table = table = SegmentTable(document)
        self.error = Refusal(self, table.row_in_use)
        self.picker: LawPicker | None = None
        self.details: Details | None = None
        self._detailed: tuple[int, str, int] | None = None

        keys = QKeySequence.StandardKey
        self.add = action(
            self,
            "&Add",
            lambda: self._insert(table.rowCount()),
            "Ctrl+Shift+A",
            "add",
            "Add a segment at the end",
        )
        self.insert = action(
            self,
            "&Insert",
            lambda: self._insert(document.selection),
            "Ctrl+Shift+I|Ins",
            "insert",
            "Insert a segment before this one",
        )
        self.split = action(self, "&Split", self._split, "Ctrl+K", "split", "Split this segment in the middle")
        self.mirror = action(
            self,
            "Mi&rror",
            self._mirror,
            "Ctrl+M",
            "mirror",
            "Play the selected segments backwards, to make their return",
        )
        self.remainder = action(
            self,
            "&Take the Remainder",
            self._take_remainder,
            tip="This span takes up what the others leave of the turn",
        )
        self.delete = action(self, "&Delete", self._delete, "Del|Backspace", "delete", "Delete the selected segments")
        self.up = action(self, "Move &Up", lambda: self._move(-1), "Alt+Up", "up", "Move this segment earlier")
        self.down = action(self, "Move Dow&n", lambda: self._move(1), "Alt+Down", "down", "Move this segment later")
        self.choose = action(self, "Choose &Law…", lambda: self.pick_law(document.selection), "Ctrl+L")
        self.parameters = action(self, "&Parameters…", lambda: self.edit_parameters(document.selection), "Ctrl+Shift+L")
        self.match = action(
            self,
            "&Match joints",
            self._match,
            "Ctrl+J",
            "match",
            "Solve the spans so that velocity and acceleration agree at every joint",
        )
        self.copy = action(self, "&Copy Segments", table.copy, keys.Copy)
        self.paste = action(self, "&Paste Segments", table.paste, keys.Paste)
        self.commands = [
            self.add,
            self.insert,
            self.split,
            self.mirror,
            self.delete,
            self.up,
            self.down,
            self.choose,
            self.parameters,
            self.remainder,
            self.match,
        ]
        table.addActions([*self.commands, table.units.menu.menuAction(), self.copy, self.paste])
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

        named = [button(each, labelled=True) for each in (self.add, self.insert, self.split, self.mirror, self.delete)]
        self.totals = Readout()
        match, self.bar = button(self.match, True), QWidget()
        buttons = row(*named, button(self.up), button(self.down), self.totals, match, margin=2, spacing=2)
        buttons.setStretchFactor(self.totals, 1)
        self.bar.setLayout(buttons)
        self.bar.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumSize(300, 4 * (self.fontMetrics().height() + 9))  # whatever comes and goes in it
        SpareLabels(self.bar, [*reversed(named), match], lambda: buttons.sizeHint().width())
        self.retiming = Retiming(table)
        self.setLayout(column(self.bar, table, self.retiming, spacing=0))
        table.refused.connect(self.error.say)
        table.law_wanted.connect(self.pick_law)
        table.parameters_wanted.connect(self.edit_parameters)
        document.settled.connect(self._settled)
        document.selection_changed.connect(self._enable)
        document.changed.connect(self._show_totals)
        self._enable()
        self._show_totals()

    def sizeHint(self) -> QSize:
        return QSize(600, 6 * (self.fontMetrics().height() + 9) + 14)

    def pick_law(self, index: int) -> None:
        from camstudio.gui.segments.picker import LawPicker

        self.picker = LawPicker(self, self.document, index)
        self.picker.picked.connect(lambda segment: self._take_law(index, segment))
        self.picker.pop_up(self.window().mapToGlobal(QPoint(self.window().width() - 4, self.window().height() - 26)))

    def _take_law(self, index: int, segment: Segment) -> None:
        was = self.document.design.segments[index].law
        self.table.change("change law", lambda table: table.with_segment(index, segment), index)
        if segment.law == "polynomial" != was:
            self.edit_parameters(index)
        elif segment.law == "spline":
            self.document.said.emit("Double-click on the displacement diagram to add a point.")
        elif segment.law == "shaped" and segment.lift:
            self.document.said.emit("Drag the knots on the acceleration plot. Double-click the curve to add one.")
        elif segment.law != "dwell" and not segment.lift:
            self.document.said.emit("Now give the segment a lift.")

    def edit_parameters(self, index: int) -> None:
        from camstudio.gui.forms.details import Details

        segments = self.document.design.segments
        law = LAWS[segments[index].law]
        self._close_details()
        if law.parameters:
            paths = [("segment", index, name) for name in law.parameters if name != "readings"]
            if law.name == "measured" and index == 0:
                from camstudio.gui.measurement.measured_dialogs import SmoothingDetails

                self.details = SmoothingDetails(self, self.document)
            else:
                self.details = Details(
                    self, self.document, f"Segment {index + 1}: {law_name(law.name)}", law.advice, paths
                )
            self._detailed = index, law.name, len(segments)
            self.details.finished.connect(self._forget_details)
            self.details.show()

    def _forget_details(self) -> None:
        self.details = self._detailed = None

    def _close_details(self) -> None:
        if self.details:
            self.details.close()

    def _settled(self) -> None:
        self.error.say("")
        self._enable()
        if self._detailed:
            index, law, count = self._detailed
            segments = self.document.design.segments
            if len(segments) != count or segments[index].law != law:
                self._close_details()

    def _show_totals(self) -> None:
        """Only an open cam's can be other than 360° and no lift."""
        design = self.document.design
        if self.document.cycle.repeats:
            self.totals.setText("")
            return
        span, lift = joint_angles(design.segments)[-1], round(joint_levels(design.segments)[-1], 9)
        self.totals.setText(f"In all {design.show(span, ANGLE, 6)}, {design.show(lift, LIFT, 6)}")

    def _enable(self) -> None:
        index, segments = self.document.selection, self.document.design.segments
        self.up.setEnabled(index > 0)
        self.down.setEnabled(index < len(segments) - 1)
        self.remainder.setEnabled(self.document.cycle.fills_a_turn and index != self.document.timetable.remainder)
        self.parameters.setEnabled(bool(LAWS[segments[index].law].parameters))

    def _insert(self, index: int) -> None:
        self.table.change("add segment", lambda table: table.inserted(index), index)

    def _split(self) -> None:
        self.table.change("split segment", lambda table: table.split(self.document.selection))

    def _mirror(self) -> None:
        chosen, before = self.table.chosen_rows(), self.document.timetable
        rows = range(chosen[0], chosen[-1] + 1)
        if self.table.change("mirror", lambda table: table.mirrored(rows)):
            self.document.said.emit(mirroring(before, self.document.timetable, rows, self.document.problem is None))

    def _take_remainder(self) -> None:
        self.table.change("choose the remainder", lambda table: table.with_remainder(self.document.selection))

    def _delete(self) -> None:
        rows = self.table.chosen_rows()
        self.table.change("delete segment", lambda table: table.deleted(rows), max(rows[0] - 1, 0))

    def _move(self, step: int) -> None:
        index = self.document.selection
        self.table.change("move segment", lambda table: table.moved(index, index + step), index + step)

    def _match(self) -> None:
        from camstudio.synthesis.matching import matched

        before = self.document.design.segments
        try:
            after = matched(before, self.document.cycle)
        except (DesignError, Refused) as error:
            self.error.say(in_cam_degrees(sentence(error), self.document.design))
            return
        self.document.edit_segments(after, "match joints")
        spans = ", ".join(span_text(self.document.design, row, self.document.timing) for row in range(len(after))[:8])
        self.document.said.emit(
            "The joints agree already." if after == before else f"The joints agree, with spans of {spans}."
        )
