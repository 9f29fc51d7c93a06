"""The number in one cell."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from camstudio.exchange.measurement.readers.unit_names import CELL_UNIT, cell_unit

CELL_ERROR = re.compile(r"#(VALUE!|N/A|REF!|DIV/0!|NUM!|NAME\?|WERT!|¡VALOR!)")  # a spreadsheet's, and no comment
LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\ufeff": None, "\u200b": None, "\x1a": None}
)

_WITH_UNIT = re.compile(rf'(.*\d\.?) ?({CELL_UNIT}|")', re.IGNORECASE)
_SEXAGESIMAL = re.compile(
    r"""(?<![\d.])(?P<degrees>\d+) ?(?:[°º˚]|deg|d) ?(?P<minutes>[0-5]?\d(?:\.\d+|,\d+(?=['′’]))?) ?"""
    r"""(?:['′’´]|min\b|m(?![a-z])|(?=[\t;]))(?: ?(?P<seconds>[0-5]?\d(?:\.\d+)?) ?(?:""?(?![\d])|″|”|''|s\b))?"""
)


class Labelled(float):
    """A worksheet's number, whose format shows a unit after it."""

    unit = ""


@dataclass(frozen=True)
class Notation:
    """How a table is written."""

    delimiter: str = "\t"
    positional: bool = True  # every delimiter starts a column, so cells may be empty
    thousands: str = ""

    def number(self, cell: object) -> tuple[float, str]:
        """The value, which is NaN for anything but a number, and the name of any unit that is written after it."""
        value, unit = math.nan, ""
        if isinstance(cell, str):
            if cell and math.isnan(value := self._bare(cell)):
                text = in_decimal_degrees(cell.translate(LOOKALIKES).strip().lstrip("'"), self.thousands == ".")
                if with_unit := _WITH_UNIT.fullmatch(text):
                    text, unit = with_unit[1], cell_unit(with_unit[2])
                value = self._bare(re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))|(?<=^[-+]) ", "", text))
        elif isinstance(cell, int | float) and not isinstance(cell, bool):
            value, unit = float(cell), cell.unit if isinstance(cell, Labelled) else ""
        return (value, unit) if abs(value) < 1e15 else (math.nan, "")

    def plain_numbers(self, cells: Sequence[Any]) -> list[float] | None:
        """The values of cells of text, if each is a number and nothing else."""
        try:
            values = [float(cell.replace(",", ".")) for cell in cells]
        except ValueError:
            return None
        return values if not self.thousands and sum(map(abs, values)) < 1e15 else None

    def _bare(self, text: str) -> float:
        if self.thousands:
            text = text.replace(self.thousands, "")
        try:
            return math.nan if "_" in text else float(text.rstrip(",").replace(",", "."))
        except ValueError:
            return math.nan


def in_decimal_degrees(text: str, decimal_comma: bool = False) -> str:
    """`text` with each angle such as 12° 30′ written as 12.5°."""

    def decimal(angle: re.Match[str]) -> str:
        minutes = float(angle["minutes"].replace(",", ".")) + float(angle["seconds"] or 0) / 60
        written = f"{float(angle['degrees']) + minutes / 60:.12g}°"
        return written.replace(".", ",") if decimal_comma else written

    return _SEXAGESIMAL.sub(decimal, text)


def without_minutes(text: str) -> str:
    """`text` with each angle such as 12° 30′ cut to its whole degrees."""
    return _SEXAGESIMAL.sub(r"\g<degrees>", text)
