"""The fields that show how a file was read, and overrule it."""

import math
import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit

from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.typed import parse_number
from camstudio.design.units import LENGTH, NUMBER, significant
from camstudio.exchange.measurement.choices import KINDS, Interpretation
from camstudio.exchange.measurement.drawing_reading import described, loops_on
from camstudio.exchange.measurement.length_scale import spelled
from camstudio.exchange.measurement.readers.files import Source
from camstudio.exchange.measurement.readers.loops import Drawing
from camstudio.exchange.measurement.readers.unit_names import parse_length_unit
from camstudio.gui.widgets.controls import Choice

_UNITS = {
    "mm": "Millimetres",
    "inch": "Inches",
    "thou": "Thou",
    "0.01mm": "Hundredths of a millimetre",
    "um": "Micrometres",
    "cm": "Centimetres",
    "m": "Metres",
}
_TURNS = {360.0: "Cam degrees", 720.0: "Crank degrees", math.tau: "Radians", 100.0: "Per cent", 0.0: "Something else"}
_PROBES = {"follower": "The design's follower", "ball": "Ball", "flat": "Flat", "knife": "Knife edge"}
_CURVES = {"surface": "The surface", "pitch": "The pitch curve"}
_ENDS = {"lowest": "The lowest readings", "highest": "The highest readings"}
_COMPLETIONS = {"mirror": "Half a lobe", "open": "An open cam", "dwell": "A dwell left out", "close": "A closed cam"}
_NO_COLUMN = -1


class SettingsForm(QObject):
    changed = Signal(object)  # a mapping of the settings that the user has changed
    refused = Signal(object)  # the DesignError of something typed

    def __init__(self, parent: QObject, fields: QFormLayout, source: Source, like: Design) -> None:
        super().__init__(parent)
        self.fields, self.like = fields, like
        self.controls: dict[str, Any] = {}
        unit = like.unit(LENGTH)
        if isinstance(source, Drawing):
            loops = enumerate(loops_on(source, None))
            names = {n: f"{n + 1}: {described(loop)}" for n, loop in loops}
            self._choice("loop", "Outline", names)
        else:
            if len(source.sheets) > 1:
                self._choice("sheet", "Sheet", {sheet.name: sheet.name for sheet in source.sheets})
            self._choice("kind", "Data", {kind: text.capitalize() for kind, text in KINDS.items()})
            self._choice("first", "Angle or x", {}, self._columns_chosen)
            self._choice("second", "Value or y", {}, self._columns_chosen)
            self._choice("angles", "Angles in", _TURNS, self._angles_chosen)
            self._text("turn", "One turn is", lambda text: parse_number(text, NUMBER, "mm"))
            self._choice("probe", "Read with", _PROBES)
            self._text("base_radius", f"Base radius, {unit}", self._length)
            self._choice("base_at", "Base circle at", _ENDS)
        self._choice("curve", "Points are on", _CURVES)
        self._text("probe_radius", f"Tip radius, {unit}", self._length)
        self._choice("unit", "Unit", _UNITS)
        self._text("axis", "Axis at x; y", _point)
        self._choice("complete", "Taken as", _COMPLETIONS)
        self._text("resolution", f"Resolution, {unit}", self._length)
        self.controls["reverse"] = reverse = QCheckBox("Runs the other way round")
        reverse.clicked.connect(lambda checked: self.changed.emit({"reverse": checked}))
        fields.addRow("", reverse)
        for control in self.controls.values():
            fields.setRowVisible(control, False)

    def _choice(self, name: str, title: str, options: dict[Any, str], chosen: Callable[[], None] | None = None) -> None:
        self.controls[name] = choice = Choice(title, options)
        choice.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        choice.activated.connect(lambda: chosen() if chosen else self.changed.emit({name: choice.currentData()}))
        self.fields.addRow(title, choice)

    def _text(self, name: str, title: str, parse: Callable[[str], object]) -> None:
        def typed() -> None:
            try:
                self.changed.emit({name: parse(text) if (text := edit.text().strip()) else None})
            except DesignError as error:
                self.refused.emit(error)

        self.controls[name] = edit = QLineEdit()
        edit.setAccessibleName(title)
        edit.editingFinished.connect(typed)
        self.fields.addRow(title, edit)

    def _length(self, text: str) -> float:
        return parse_number(text, LENGTH, self.like.units)

    def _columns_chosen(self) -> None:
        columns = (self.controls[name].currentData() for name in ("first", "second"))
        self.changed.emit({"columns": tuple(n for n in columns if n not in (_NO_COLUMN, None))})

    def _angles_chosen(self) -> None:
        self.controls["turn"].clear()
        if turn := self.controls["angles"].currentData():
            self.changed.emit({"turn": turn})
        else:
            self.fields.setRowVisible(self.controls["turn"], True)
            self.controls["turn"].setFocus()

    def clear(self) -> None:
        for control in self.controls.values():
            if isinstance(control, QLineEdit):
                control.clear()

    def show_settings(self, found: Interpretation) -> None:
        settings, controls = found.settings, self.controls
        first, second = (_NO_COLUMN, _NO_COLUMN, *(settings.columns or ()))[-2:]
        lifts, outline = settings.kind == "lift", settings.kind in ("xy", None)
        usual_turn = not outline and first != _NO_COLUMN and settings.turn in _TURNS and not controls["turn"].text()
        applies = {
            "angles": not outline and first != _NO_COLUMN,
            "turn": not outline and (not usual_turn or "turn" in found.questions),
            "axis": outline,
            "probe": lifts,
            "base_radius": lifts,
            "base_at": lifts,
            "curve": not lifts,
            "probe_radius": settings.probe == "ball" if lifts else settings.curve == "pitch",
            "complete": settings.complete is not None,
        }
        if found.sheet:
            self._list_columns(found.sheet.headings)
        if (unit := parse_length_unit(settings.unit or "")) and controls["unit"].findData(settings.unit) < 0:
            controls["unit"].addItem(spelled(unit).capitalize(), settings.unit)
        shown = vars(settings) | {
            "first": first,
            "second": second,
            "angles": float(settings.turn) if usual_turn and settings.turn else 0.0,
            "base_at": settings.base_at or "lowest",
        }
        for name, control in controls.items():
            self.fields.setRowVisible(control, applies.get(name, True))
            if isinstance(control, Choice):
                control.setCurrentIndex(control.findData(shown[name]))
        controls["reverse"].setChecked(bool(settings.reverse))
        self._show_defaults(found)

    def _list_columns(self, headings: tuple[str, ...]) -> None:
        for name in ("first", "second"):
            self.controls[name].clear()
            for n, heading in enumerate(headings):
                self.controls[name].addItem(f"{n + 1}  {heading[:24]}", n)
        self.controls["first"].addItem("None: even steps", _NO_COLUMN)

    def _show_defaults(self, found: Interpretation) -> None:
        """In grey, in the fields that are empty."""
        settings = found.settings
        defaults = {
            "base_radius": significant(found.like.cam.base_radius),
            "turn": significant(settings.turn or 360, 7),
        }
        if settings.axis is not None:
            defaults["axis"] = f"{round(settings.axis.real, 6) + 0:g}; {round(settings.axis.imag, 6) + 0:g}"
        if settings.curve == "pitch" and found.like.follower.radius:
            defaults["probe_radius"] = significant(found.like.follower.radius)
        if found.specimen:
            defaults["resolution"] = significant(found.specimen.resolution, 3)
        for name, control in self.controls.items():
            if isinstance(control, QLineEdit):
                control.setPlaceholderText(defaults.get(name, ""))


def _point(text: str) -> complex:
    parts = re.split(r"\s*;\s*|,\s+|\s+", text) if re.search(r"[;\s]", text) else text.split(",")
    if len(parts) != 2:
        raise DesignError("give the axis as two numbers, such as 100; 50.")
    return complex(*(parse_number(part, NUMBER, "mm") for part in parts))
