"""Segments as rows of cells, to and from a spreadsheet."""

import csv
import io
import json
import re
import tomllib
from typing import Any

from msgspec.structs import replace

from camstudio.design.errors import DesignError, suggestion
from camstudio.design.fields import LIFT
from camstudio.design.model import MOST_SEGMENTS, Design, Segment
from camstudio.design.typed import parse_number
from camstudio.design.units import ANGLE
from camstudio.design.validation import convert, to_data
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, cycle_of, gap_of, joint_angles
from camstudio.motion.editing import Segments
from camstudio.motion.laws import LAWS, PARAMETERS, law_of

COLUMNS = ("law", "start", "span", "end", "lift", "lock", "parameters")


def segment_cells(segments: Segments, decimal_point: str = ".") -> list[list[str]]:
    """Every digit is kept, so that a copy pastes back as the same design."""
    angles = joint_angles(segments)
    return [
        [
            segment.law,
            *(f"{number:.13g}".replace(".", decimal_point) for number in (start, segment.span, end, segment.lift)),
            "locked" if segment.locked else "",
            _inline({key: value for key, value in to_data(segment).items() if key in PARAMETERS})[1:-1],
        ]
        for segment, start, end in zip(segments, angles, angles[1:], strict=False)
    ]


def cells_of(text: str) -> list[list[str]]:
    """Split pasted text on tabs, or failing that on semicolons, or on commas or spaces after a word."""
    text = text.lstrip("\ufeff").replace("\0", "")
    delimiter = next(
        (mark for mark in "\t;" if mark in text),
        "," if re.search(r"(?m)^\s*[A-Za-z][\w -]*,", text) else "\t",
    )
    if delimiter not in text and re.match(r"\s*[A-Za-z][\w-]* +[-\d]", text):
        return [line.split() for line in text.splitlines() if line.strip()]
    try:
        rows = [
            [cell.strip() for cell in row] for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        ]
    except csv.Error:
        raise DesignError("the clipboard does not hold a table. Copy cells from a spreadsheet.") from None
    return [row for row in rows if any(row)]


def looks_like_readings(text: str) -> bool:
    """Many rows of numbers and no laws: measured data, and not segments."""
    rows = re.findall(r"(?m)^\W*\d[\d.,e+-]*[\t; ,]+[-+]?[.,]?\d", text[:20_000])
    return len(rows) >= 6 and not re.search(r"(?i)\b(span|law|dwell)\b", text[:20_000])


def with_cell(design: Design, segments: Segments, row: int, column: str, text: str) -> Segments:
    """One typed or pasted cell."""
    segment = segments[row]
    if column in ("start", "end"):
        angle = parse_number(text, ANGLE, design.units)
        if column == "start" and row == 0:
            if angle:
                raise DesignError("the first segment starts at 0°. To start later, insert a dwell before it.")
            return segments
        return editing.with_end(segments, row - (column == "start"), angle)
    if column == "law":
        names = {name.lower(): name for name in LAWS}
        name = names.get(text.lower().replace(" ", "-").replace("_", "-"))
        if name is None:
            raise DesignError(f'"{text[:40]}" is not a known law. {suggestion(text, LAWS)}')
        segment = editing.with_law(segment, name)
    elif column == "span":
        segment = replace(segment, span=parse_number(text, ANGLE, design.units))
    elif column == "lift":
        segment = editing.with_lift(segment, parse_number(text or "0", design.quantity(LIFT), design.units))
    elif column == "lock":
        segment = replace(segment, locked=text.lower() not in ("", "0", "no", "false"))
    else:
        try:
            parameters = tomllib.loads(f"all = {{{text}}}")["all"]
        except (ValueError, RecursionError):
            raise DesignError(f'"{text[:40]}" is not a list of parameters. Write it like inflection = 0.4.') from None
        own = {key: value for key, value in to_data(segment).items() if key not in PARAMETERS}
        segment = convert(parameters | own, Segment)
    return editing.swapped(segments, row, segment)


def pasted(design: Design, text: str, row: int, column: int) -> Segments:
    """Paste at a cell, adding rows as needed. Rows with laws that make a whole turn replace the table."""
    rows = _named_cells(cells_of(text), column)
    if row + len(rows) > MOST_SEGMENTS:
        raise DesignError(f"that would make {row + len(rows)} segments, and the limit is {MOST_SEGMENTS}.")
    segments = design.segments + (Segment("dwell", 1.0),) * (row + len(rows) - len(design.segments))
    if "start" in rows[0] and not {"span", "end"} & rows[0].keys():
        # Each start is the end of the row before, and a table that runs to the bottom ends the turn.
        ends = [given.get("start", "") for given in rows[1:]]
        if row + len(rows) == len(segments) and cycle_of(design) is not Cycle.SECTOR:
            ends.append("360")
        rows = [given | {"end": end} for given, end in zip(rows, ends, strict=False)] + rows[len(ends) :]
    for at, given in enumerate(rows, row):
        if "law" in given and "lift" in given:
            segments = editing.swapped(segments, at, Segment("dwell", segments[at].span))
        # A span says all that a start and an end do, and also holds when rows are pasted elsewhere.
        spare = ("start", "end") if "span" in given else ("start",) if at > row else ()
        for name in (name for name in COLUMNS if name in given and name not in spare):
            try:
                law = segments[at].law
                segments = with_cell(design, segments, at, name, given[name])
                if name == "lift" and "law" in given:
                    law_of(replace(segments[at], law=law))
            except DesignError as error:
                raise DesignError(f"pasted row {at - row + 1}, {name}: {error.reason}") from None
    whole = segments[row : row + len(rows)]
    return whole if "law" in rows[0] and not gap_of(whole, Cycle.STROKE).span else segments


def _named_cells(rows: list[list[str]], column: int) -> list[dict[str, str]]:
    """Each cell under its column's name, with the unit from its heading."""
    names, units = list(COLUMNS[column:]), [""] * len(COLUMNS)
    first = rows[0] if rows else []
    headings = [re.fullmatch(r"\W*([a-z]*)\W*?([a-z°]*)\W*", cell.lower()) for cell in first]
    words = [found[1] if found else cell for found, cell in zip(headings, first, strict=True)]
    if set(words) & set(COLUMNS):
        names, units, rows = words, [found[2] if found else "" for found in headings], rows[1:]
        for word, cell in zip(words, first, strict=True):
            if word not in (*COLUMNS, "", "segment", "no", "note", "notes", "comment"):
                raise DesignError(f'the heading "{cell[:40]}" is not known. Use {", ".join(COLUMNS)}.')
    elif first and re.match("[A-Za-z]", first[0]) and "=" not in first[0]:
        if len(first) == 4:
            raise DesignError("four columns can be read in two ways. Paste law, span and lift, or add headings.")
        names = list(COLUMNS) if len(first) >= 5 else ["law", "span", "lift"]
    if not rows:
        raise DesignError("there is nothing to paste. Copy some cells first.")
    return [
        {
            name: f"({cell}) {unit}" if unit and cell and name in COLUMNS[1:5] else cell
            for name, unit, cell in zip(names, units, cells, strict=False)
            if name in COLUMNS
        }
        for cells in rows
    ]


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, str):
        return json.dumps(value)
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else f"{value:.13g}"
