"""The cells of a small table: their units, and how a choice is made in one."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QComboBox, QStyleOptionViewItem, QWidget

from camstudio.design.errors import DesignError, FieldPath, suggestion
from camstudio.design.fields import LIFT, Field
from camstudio.design.rates import Scale, parse_rate
from camstudio.design.typed import parse_number
from camstudio.design.units import significant, to_digits
from camstudio.gui.forms.engine_fields import reading_of
from camstudio.gui.plots.units import PlotUnits
from camstudio.gui.widgets.typing_ahead import PromptDelegate
from camstudio.motion.polynomial import DERIVATIVES
from camstudio.pictures import theme

Index = QModelIndex | QPersistentModelIndex


class Column:
    """A field of the rows, as it is shown at present. A derivative per radian is in the plots' unit."""

    def __init__(self, spec: Field, units: PlotUnits, table: FieldPath) -> None:
        self.spec, self.design = spec, units.document.design
        self.unit = reading_of(self.design, (*table, spec.key), spec).unit
        self.order = DERIVATIVES.index(spec.name) if spec.per and spec.name in DERIVATIVES else 0
        self.scale: Scale | None = units.for_typing(self.order) if self.order else None
        self.speed = units.speed
        self._exact: dict[str, float] = {}  # by the text shown, so that a cell which is left alone loses no digit

    @property
    def heading(self) -> str:
        unit = self.scale.unit if self.scale else self.unit + self.spec.per
        if self.spec.kind == "number" and not unit:
            unit = "0 to 1" if self.spec.name == "at" else "relative"
        return f"{self.spec.title}\n{unit}" if unit else self.spec.title.replace(" ", "\n", 1)

    @property
    def help(self) -> str:
        return "In the unit that the plots show, unless you type another after it." if self.scale else self.spec.help

    def text_of(self, value: Any) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if not self.scale:
            return f"{value:.13g}"
        text = significant(value / (self.scale.size or 1), 7)
        self._exact[text] = value
        return text

    def value_of(self, text: str) -> float | str:
        design = self.design
        if self.spec.kind == "choice":
            if text.lower() not in self.spec.choices:
                raise DesignError(f'"{text[:40]}" is not a choice here. {suggestion(text, self.spec.choices)}')
            return text.lower()
        if not self.scale:
            return parse_number(text, design.quantity(self.spec.quantity), design.units)
        if text in self._exact:
            return self._exact[text]
        return to_digits(parse_rate(text, design.unit(LIFT), self.order, self.scale, self.speed), 10)


def followed_up_to(text: str) -> tuple[str, ...]:
    return DERIVATIVES[1 : DERIVATIVES.index(text) + 1] if text in DERIVATIVES else ()


class Cells(PromptDelegate):
    """A choice is picked from a list. An empty derivative that its row takes from the neighbour says so."""

    def __init__(self, parent: QWidget, specs: list[Field]) -> None:
        super().__init__(parent)
        self.specs = specs
        self._follow = next((number for number, spec in enumerate(specs) if spec.name == "follow"), None)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        spec = self.specs[index.column()]
        if spec.kind != "choice":
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(["", *(DERIVATIVES[1:] if spec.name == "follow" else spec.choices)])
        box.activated.connect(self._picked)
        QTimer.singleShot(0, box, box.showPopup)
        return box

    def _picked(self) -> None:
        box = self.sender()
        self.commitData.emit(box)
        self.closeEditor.emit(box)

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        if self._follow is None or index.data():
            return
        up_to, at = (index.sibling(index.row(), column).data() for column in (self._follow, 0))
        if self.specs[index.column()].name in followed_up_to(up_to):
            option.text = "follows"
        elif index.column() == self._follow and at in ("0", "1"):
            option.text = "none ▾"
        option.displayAlignment = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        option.palette.setColor(QPalette.ColorRole.Text, theme.colour("faint"))
