"""The export dialog's rows, which are made from the fields of `Options`."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QToolButton, QWidget

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError
from camstudio.design.fields import Field, fields_of
from camstudio.design.typed import parse_number
from camstudio.design.units import significant
from camstudio.exchange import options
from camstudio.exchange.export import FORMATS
from camstudio.exchange.options import DXF_EXTRAS, TITLES, Exported, Options, Request, applies, request_of, table_for
from camstudio.gui.files.export_memory import OF_THE_MACHINE
from camstudio.gui.widgets.controls import Choice, column, label, sentence, tooltip
from camstudio.gui.widgets.icons import with_icon

_FIELDS = {name: spec for name, spec in fields_of(Options).items() if name != "drawing"}  # that goes with the format


class OptionRows(QWidget):
    """Only the options that apply are shown, and only they are read. Folding one away does not unset it."""

    changed = Signal()

    def __init__(self, analysis: Analysis) -> None:
        super().__init__()
        self.analysis, self.suffix, self.drawing = analysis, ".dxf", False
        self.only: tuple[str, ...] | None = None  # the options of a format that is not a cam's
        self.left_out: tuple[str, ...] = ()
        self._others: tuple[Analysis, ...] = ()
        self.form = QFormLayout()
        self.form.setVerticalSpacing(4)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.setLayout(self.form)
        self.controls = {name: self._control(spec) for name, spec in _FIELDS.items()}
        self.extras = {name: QCheckBox(name.replace("-", " ").capitalize()) for name in DXF_EXTRAS}
        self.layers = column(*self.extras.values(), spacing=2)
        self.more = QToolButton()
        self.more.setText("More options")
        self.more.setCheckable(True)
        self.more.setObjectName("section")
        self.more.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.more.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

        self._folded = [name for name in _FIELDS if name in options.LESS_USUAL]
        self._add_rows([name for name in _FIELDS if name not in self._folded])
        self.machine_note = label(style="muted", wrap=True)
        self.form.insertRow(self.form.getWidgetPosition(self.controls["controller"])[0] + 1, self.machine_note)  # type: ignore[index]
        self.form.addRow("Extra layers", self.layers)
        self.form.addRow(self.more)
        self._add_rows(self._folded)
        self.more.toggled.connect(self._arrange)
        for box in self.extras.values():
            box.toggled.connect(self._edited)
        self.use(analysis)

    def use(self, analysis: Analysis, *others: Analysis) -> None:
        """With several cams, an option is shown if it applies to any."""
        self.analysis, self._others = analysis, others
        self._offer_grinder(any(each.design.valve for each in (analysis, *others)))
        self.show_defaults(None)
        self._arrange()

    def show_defaults(self, exported: Exported | None) -> None:
        """An empty field shows what stands in for it. What only the writer can tell has no figure until it has."""
        usual = options.usual_values(self.analysis.design)
        worked_out = (*options.WORKED_OUT, "depth") if self._others else options.WORKED_OUT
        known = {name: value for name, value in usual.items() if name not in worked_out}
        if exported:
            known |= {"tolerance": usual["tolerance"], **exported.worked_out}
        for name, spec in _FIELDS.items():
            if spec.kind == "number":
                value, unknown = known.get(name, spec.default), "automatic" if name in worked_out else "needed"
                self.controls[name].setPlaceholderText(unknown if value is None else significant(value))

    def entered(self) -> dict[str, Any]:
        """Each row as it stands, in use or not: a number is still its text. The layers are under `extras`."""
        rows = {
            name: self.controls[name].text() if spec.kind in ("number", "text") else self._value(name)
            for name, spec in _FIELDS.items()
        }
        return rows | {"extras": [name for name, box in self.extras.items() if box.isChecked()]}

    def enter(self, rows: Mapping[str, Any]) -> None:
        """Some of what `entered` gave. A choice that is not on offer is passed over."""
        for name in rows.keys() & _FIELDS.keys():
            control, kind = self.controls[name], _FIELDS[name].kind
            if kind == "flag":
                control.setChecked(rows[name])
            elif kind != "choice":
                control.setText(rows[name])
            elif (index := control.findData(rows[name])) >= 0:
                control.setCurrentIndex(index)
        for name in rows.get("extras", ()):
            self.extras[name].setChecked(True)

    def unfold_what_is_set(self) -> None:
        """So that nothing kept from an earlier export acts unseen."""
        rows = self.entered()
        if any(rows[name] not in ("", _FIELDS[name].default) for name in self.in_use() if name in self._folded):
            self.more.setChecked(True)

    def reveal(self, option: Field) -> QWidget | None:
        """Unfold its row, or choose the table that has it. None if it still does not apply."""
        table = self.controls["table"]
        if option.name not in self.in_use():
            for index in range(table.count()):
                if option.applies(frozenset([table.itemData(index)])):
                    table.setCurrentIndex(index)
        if option.name not in self.in_use():
            return None
        if option.name in self._folded:
            self.more.setChecked(True)
        control: QWidget = self.controls[option.name]
        return control

    def show_format(self, suffix: str, drawing: bool) -> None:
        self.suffix, self.drawing = suffix, drawing
        table = self.controls["table"]
        table.setCurrentIndex(table.findData(table_for(suffix, None)))
        self._arrange()

    def in_use(self) -> list[str]:
        if self.only is not None:
            return list(self.only)
        chosen: dict[str, Any] = {"drawing": self.drawing}
        for name in _FIELDS:
            try:
                chosen[name] = self._value(name)
            except DesignError:  # half typed
                continue
        chosen = {name: value for name, value in chosen.items() if value is not None}
        also_taken = FORMATS[self.suffix].options
        cams, names = (self.analysis, *self._others), (name for name in _FIELDS if name not in self.left_out)
        return [name for name in names if any(applies(name, cam, self.suffix, chosen, also_taken) for cam in cams)]

    def request(self) -> Request:
        """Raises DesignError for a value that cannot be used."""
        given = {name: self._value(name) for name in self.in_use()}
        extras = [name for name, box in self.extras.items() if box.isChecked() and self._has_layers]
        return request_of(self.suffix, given | {"drawing": self.drawing, "extras": extras})

    def explain(self, error: Exception) -> str:
        """An error in the words of these rows. The row that it blames is brought into view."""
        if not (isinstance(error, DesignError) and len(error.field) == 1 and error.field[0] in _FIELDS):
            return sentence(error)
        name = str(error.field[0])
        if name in self._folded:
            self.more.setChecked(True)
        return f"{_FIELDS[name].title}: {error.reason}"

    @property
    def _has_layers(self) -> bool:
        return self.suffix == ".dxf" and not self.drawing

    def _offer_grinder(self, offered: bool) -> None:
        table = self.controls["table"]
        if (index := table.findData("grinder")) >= 0 and not offered:
            table.removeItem(index)
        elif index < 0 and offered:
            table.addItem(TITLES["grinder"], "grinder")

    def _control(self, spec: Field) -> Any:
        control: Any
        if spec.kind == "flag":
            control = QCheckBox(spec.title)
            control.setChecked(bool(spec.default))
            control.toggled.connect(self._edited)
        elif spec.kind == "choice":
            named: dict[object, str] = {each: title for each, title in TITLES.items() if each in spec.choices}
            others = {each: str(each).replace("-", " ").capitalize() for each in spec.choices if each not in named}
            unset: dict[object, str] = {None: "Automatic"} if spec.default is None and spec.name != "table" else {}
            control = Choice(spec.title, {**unset, **named, **others})
            control.setCurrentIndex(max(control.findData(spec.default), 0))
            control.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            control.currentIndexChanged.connect(self._edited)
        else:
            control = QLineEdit()
            control.setAccessibleName(spec.title)
            control.textChanged.connect(self._edited)
        control.setToolTip(tooltip(spec.help))
        return control

    def _add_rows(self, names: list[str]) -> None:
        for name in names:
            spec, control = _FIELDS[name], self.controls[name]
            unit = self.analysis.design.unit(spec.quantity) + spec.per
            if spec.kind == "flag":
                self.form.addRow(control)
            else:
                self.form.addRow(f"{spec.title}, {unit}" if unit else spec.title, control)

    def _value(self, name: str) -> Any:
        spec, control = _FIELDS[name], self.controls[name]
        if spec.kind in ("flag", "choice"):
            return control.isChecked() if spec.kind == "flag" else control.currentData()
        text = control.text().strip()
        if not text or spec.kind == "text":
            return text or None
        try:
            return parse_number(text, spec.quantity, self.analysis.design.units)
        except DesignError as error:
            raise DesignError(error.reason, (name,)) from None

    def _edited(self) -> None:
        self._arrange()
        self.changed.emit()

    def _arrange(self) -> None:
        in_use, opened = self.in_use(), self.more.isChecked()
        for name, control in self.controls.items():
            self.form.setRowVisible(control, name in in_use and (opened or name not in self._folded))
        own = [name for name in OF_THE_MACHINE if name in in_use and self._value(name) != _FIELDS[name].default]
        kept = " and ".join(OF_THE_MACHINE[name] for name in own)
        self.machine_note.setText(f"{kept.capitalize()} will be kept for every design.")
        self.form.setRowVisible(self.machine_note, bool(own))
        self.form.setRowVisible(self.layers, self._has_layers)
        self.form.setRowVisible(self.more, any(name in in_use for name in self._folded))
        with_icon(self.more, "opened" if opened else "closed", "muted")
