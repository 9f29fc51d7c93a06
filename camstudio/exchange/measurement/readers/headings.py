"""Which words above a table belong to which column."""

import csv
import re
from collections.abc import Sequence

from camstudio.exchange.measurement.readers.cells import Notation
from camstudio.exchange.measurement.readers.unit_names import CELL_UNIT

_ONLY_A_UNIT = re.compile(rf"[(\[].*[)\]]|(in |x)?[\d./ ]*({CELL_UNIT})|\W*", re.IGNORECASE)


def delimited(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def headings_of(
    above: list[str], numeric: tuple[int, ...], typical: Sequence[object], notation: Notation
) -> tuple[str, ...]:
    """A heading for each column up to the last that is `numeric`, and for any further one that has a heading.

    They come from the lowest of the lines `above` that fits the `typical` row of data, and a line of units under it.
    """
    headings = [""] * (max(numeric) + 1)
    for line in [line for line in above if re.search(r"""[^\W_]|[°%"']""", line)][-3:]:
        cells = _aligned(re.sub(r"^\s*(#+|//|[%!] )", "", line), numeric, typical, notation)
        if cells is None:
            continue
        if all(_ONLY_A_UNIT.fullmatch(cell) for cell in cells):
            headings = [f"{old} {unit}".strip() for old, unit in zip(headings, cells, strict=False)]
        elif len(numeric) == 1 or sum(map(bool, cells)) >= min(len(numeric) - 1, 2):
            headings = cells
    return tuple(headings)


def _aligned(line: str, numeric: tuple[int, ...], typical: Sequence[object], notation: Notation) -> list[str] | None:
    """The line's words, each in the place of its column. None if no way of splitting it fits the data."""
    width = max(numeric) + 1
    occupied = [place for place, cell in enumerate(typical) if cell is not None and str(cell).strip()]
    own = [cell.strip() for cell in delimited(line, notation.delimiter)]
    if notation.positional and len(own) >= width > 1 and all(own[place] for place in numeric[1:]):
        return _trimmed(own, width)
    if len(occupied) == 1:
        return [""] * numeric[0] + [line.strip(' \t;,"')]
    splits = [
        own,
        re.split(r"\s*[;,\t](?![^(]*\))\s*", line),
        re.split(r"\s{2,}", line.strip()),
        re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]', line),
        re.split(rf"\s+(?!(?:{CELL_UNIT})(?:\s|$)|[(\[])", line.strip()),
        line.strip(" ()[]{}").split(),
    ]
    named = [[cell.strip(' "') for cell in cells if cell.strip()] for cells in splits]
    for words in named:
        for places in (numeric, occupied):
            if len(words) == len(places) and max(places) < 100:
                by_place = dict(zip(places, words, strict=True))
                return [by_place.get(place, "") for place in range(width)]
    # More headings than columns: the rest stand over constants, or over nothing.
    return next((words for words in named[:3] if len(words) > width), None)


def _trimmed(cells: list[str], width: int) -> list[str]:
    return cells[: max([width, *(place + 1 for place, cell in enumerate(cells) if cell)])]
