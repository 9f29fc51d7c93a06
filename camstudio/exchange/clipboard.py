"""Segments as rows of cells, to and from a spreadsheet."""

import csv
import io
import re

from msgspec.structs import replace

from camstudio.design.errors import DesignError
from camstudio.design.model import MOST_SEGMENTS, SHORTEST_SPAN, Design, Segment
from camstudio.design.units import ANGLE, Quantity
from camstudio.exchange.segment_cells import (
    COLUMNS,
    TIMING,
    WHOLE_ROW,
    angle_typed,
    height_typed,
    segment_with,
    with_cell,
)
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, as_an_end, cycle_of, gap_of, joint_levels, joint_positions
from camstudio.motion.laws import law_of
from camstudio.motion.timetable import Timetable

_END_OF_TURN = "\0"  # which no pasted cell holds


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


def pasted(table: Timetable, text: str, row: int, column: int, shown: Quantity = ANGLE) -> Timetable:
    """Paste at a cell, adding rows as needed. Rows with laws that make a whole turn replace the table.

    Starts, spans and ends with no unit are in that of `shown`. What is pasted counts as just typed.
    """
    rows = _named_cells(cells_of(text), column)
    if len(rows) == 1 == len(rows[0]):
        return with_cell(table, row, *rows[0].popitem(), shown)
    if row + len(rows) > MOST_SEGMENTS:
        raise DesignError(f"that would make {row + len(rows)} segments, and the limit is {MOST_SEGMENTS}.")
    filler = (Segment("dwell", 1.0),) * (row + len(rows) - len(table.segments))
    design = replace(table.design, segments=table.segments + filler)
    if "start" in rows[0] and not {"span", "end"} & rows[0].keys():
        # Each start is the end of the row before. A table that runs to the bottom ends where the cycle starts.
        ends = [given.get("start", "") for given in rows[1:]]
        if row + len(rows) == len(design.segments) and table.cycle.fills_a_turn:
            ends.append(_END_OF_TURN)
        rows = [given | {"end": end} for given, end in zip(rows, ends, strict=False)] + rows[len(ends) :]
    datum = joint_positions(table.segments)[0]
    if rows[-1].get("position") and table.cycle.repeats and len(rows) >= len(table.segments):
        datum = height_typed(design, rows[-1]["position"])  # a whole cycle starts where it ends
    for at, given in enumerate(rows, row):
        if "law" in given and given.keys() & {"lift", "position"}:
            design = _with_segment(design, at, Segment("dwell", design.segments[at].span))
        # A span says all that a start and an end do, and also holds when rows are pasted elsewhere.
        spare = {"start", "end"} if "span" in given else {"start"} if at > row else set()
        spare |= {"position"} if "lift" in given else set()
        for name in (name for name in COLUMNS if name in given and name not in spare):
            try:
                law = design.segments[at].law
                design = _with_pasted(design, at, name, given[name], shown, datum)
                if name in ("lift", "position") and "law" in given:
                    law_of(replace(design.segments[at], law=law))
            except DesignError as error:
                raise DesignError(f"pasted row {at - row + 1}, {name}: {error.reason}") from None
    whole = design.segments[row : row + len(rows)]
    if "law" in rows[0] and not gap_of(whole, Cycle.STROKE).span:
        design, row = replace(design, segments=whole), 0
        if rows[0].get("start") and table.cycle.repeats:
            design = _with_pasted(design, 0, "start", rows[0]["start"], shown, datum)
    spans, lifts = (
        [at for at, given in enumerate(rows, row) if given.keys() & names]
        for names in ({"span", "end"}, {"lift", "position"})
    )
    return table.with_rows(design, spans, lifts)


def _with_segment(design: Design, row: int, segment: Segment) -> Design:
    return replace(design, segments=editing.swapped(design.segments, row, segment))


def _with_pasted(design: Design, row: int, column: str, text: str, shown: Quantity, datum: float) -> Design:
    """Nothing takes up the difference yet, as the rows to come may make it good. `datum` is the first position."""
    if column == "position":
        lift = height_typed(design, text) - datum - joint_levels(design.segments)[row]
        return _with_segment(design, row, editing.with_lift(design.segments[row], round(lift, 10)))
    if column not in TIMING:
        return _with_segment(design, row, segment_with(design, row, column, text))
    angle = as_an_end(design.start_angle) if text == _END_OF_TURN else angle_typed(design, row, column, text, shown)
    if column == "span":
        return _with_segment(design, row, replace(design.segments[row], span=angle))
    if column == "start" and not row:
        return editing.with_start(design, angle)
    row -= column == "start"
    span = editing.span_to(design.segments, row, angle, cycle_of(design))
    by = span - design.segments[row].span
    design = _with_segment(design, row, replace(design.segments[row], span=span))
    after = design.segments[row + 1 : row + 2]
    if after and not after[0].locked and after[0].span - by >= SHORTEST_SPAN:
        return replace(design, segments=editing.longer(design.segments, row + 1, -by))
    return design


def _named_cells(rows: list[list[str]], column: int) -> list[dict[str, str]]:
    """Each cell under its column's name, with the unit from its heading."""
    names, units = list(COLUMNS[column:]), [""] * len(COLUMNS)
    first = rows[0] if rows else []
    headings = [re.fullmatch(r"\W*([a-z]*)\W*?([a-z°]*)\W*", cell.lower()) for cell in first]
    words = [found[1] if found else cell for found, cell in zip(headings, first, strict=True)]
    words = ["position" if word == "to" else word for word in words]
    if set(words) & set(COLUMNS):
        names, units, rows = words, [found[2] if found else "" for found in headings], rows[1:]
        for word, cell in zip(words, first, strict=True):
            if word not in (*COLUMNS, "", "segment", "no", "note", "notes", "comment"):
                raise DesignError(f'the heading "{cell[:40]}" is not known. Use {", ".join(COLUMNS)}.')
    elif first and re.match("[A-Za-z]", first[0]) and "=" not in first[0]:
        if len(first) == 4:
            raise DesignError("four columns can be read in two ways. Paste law, span and lift, or add headings.")
        whole = COLUMNS if len(first) == len(COLUMNS) else WHOLE_ROW
        names = list(whole) if len(first) >= 5 else ["law", "span", "lift"]
    if not rows:
        raise DesignError("there is nothing to paste. Copy some cells first.")
    return [
        {
            name: f"({cell}) {unit}" if unit and cell and name in COLUMNS[1:6] else cell
            for name, unit, cell in zip(names, units, cells, strict=False)
            if name in COLUMNS
        }
        for cells in rows
    ]
