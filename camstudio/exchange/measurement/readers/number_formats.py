"""The units that the number formats of an .xlsx file show, as `0.000" in"` does."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any
from xml.etree import ElementTree

from camstudio.exchange.measurement.readers.cells import Labelled
from camstudio.exchange.measurement.readers.unit_names import CELL_UNIT, MM_PER, cell_unit, length_unit_in

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([°µμ″])')


@lru_cache(maxsize=256)
def unit_shown(code: str) -> str:
    """The name of the unit in a format, or empty text."""
    words = "".join("".join(parts) for parts in _LITERAL.findall(code.split(";")[0])).strip(" ()[]")
    if words == "''":
        return "inch"
    if words == "%":  # it may stand for the sign that multiplies
        return ""
    if re.fullmatch(f'{CELL_UNIT}|"', words, re.IGNORECASE):
        return cell_unit(words)
    length = length_unit_in(words)
    return length.name if length and length.certain and length.factor == 1 and "/" not in words else ""


def has_units(raw: bytes) -> bool:
    if not raw.startswith(b"PK"):
        return False
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if "xl/styles.xml" not in archive.namelist():
            return False
        formats = ElementTree.fromstring(archive.read("xl/styles.xml")).iterfind("{*}numFmts/{*}numFmt")
        return any(unit_shown(each.get("formatCode", "")) for each in formats)


def labelled(rows: Iterable[Sequence[Any]]) -> list[Sequence[Any]]:
    """The values of openpyxl's cells. A heading that a format contradicts gets both units, to be asked about."""
    values: list[list[Any]] = []
    headed: dict[int, tuple[int, str]] = {}  # by column, the row and the text of the last words that name a length

    def read(row: Sequence[Any]) -> Iterator[Any]:
        for place, cell in enumerate(row):
            value = cell.value
            if isinstance(value, str) and not re.match(r"\W*\d", value) and length_unit_in(value):
                headed[place] = len(values), value
            if type(value) in (int, float) and (unit := unit_shown(cell.number_format or "")):
                number, heading = headed.get(place, (0, ""))
                if unit in MM_PER and (stated := _stated(heading)) and stated != unit:
                    values[number][place] = f"{heading} ({unit})"
                else:
                    value = Labelled(value)
                    value.unit = unit
            yield value

    for row in rows:
        values.append(list(read(row)))
    return list(values)


@lru_cache(maxsize=256)
def _stated(heading: str) -> str:
    return str(length_unit_in(heading) or "")
