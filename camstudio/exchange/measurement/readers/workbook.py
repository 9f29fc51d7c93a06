"""The tables of a workbook: .xlsx, .xlsm, .xlsb, .xls or .ods."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

import numpy as np

from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.readers.cells import Notation
from camstudio.exchange.measurement.readers.limits import require_few, require_small
from camstudio.exchange.measurement.readers.number_formats import has_units, labelled
from camstudio.exchange.measurement.readers.sheets import Book, Row, Sheet, sheet_from
from camstudio.exchange.measurement.readers.text_table import table_in

_NO_VALUE = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>")
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:[A-Z]{3}\d{5,}"')

Page = tuple[str, bool, list[Sequence[Any]]]  # the name, whether it is hidden, and the cells from A1 on


def uncomputed_reason(cell: str) -> str:
    return (
        f"it holds formulas with no saved values, from cell {cell} on. Open it in a spreadsheet program, and save it "
        "again so that they are worked out."
    )


def read_workbook(raw: bytes) -> Book:
    try:
        parts = _worksheet_parts(raw)
        # The quick reader gives an error such as #DIV/0! as an empty cell.
        slowly = any(_EXTENT.search(part[:2000]) or b' t="e"' in part for part in parts)
        with_units = bool(parts) and has_units(raw)  # nor does it give number formats
        pages = list(_sparse_pages(raw, with_units=with_units) if slowly or with_units else _pages(raw))
        uncomputed = _uncomputed(raw, pages) if any(_NO_VALUE.search(part) for part in parts) else {}
        concealed = _hidden_cells(raw) if any(b' hidden="' in part for part in parts) else {}
    except (DesignError, KeyboardInterrupt):
        raise
    except BaseException as error:  # the zip and XML layers raise many kinds, and a panic in Rust is no Exception
        if "password" in str(error).lower():
            raise DesignError("the workbook is locked with a password. Save a copy without one.") from None
        raise DesignError(
            "it cannot be read as a workbook: it is damaged, or another kind of file. Save it again as .xlsx or CSV."
        ) from None

    sheets = []
    for name, hidden, cells in pages:
        sheet, cell = _sheet(cells), uncomputed.get(name, "")
        if cell and (sheet is None or sheet.faults):
            sheet = Sheet(np.zeros((0, 0)), np.zeros(0, int), (), faults={0: uncomputed_reason(cell)})
        if sheet:
            sheet = replace(sheet, hidden_cells=concealed.get(name, sheet.hidden_cells))
            sheets.append(replace(sheet, name=name, hidden=hidden, uncomputed=cell))
    if not sheets:
        raise DesignError("the workbook has no sheet with a table in it. It needs columns of numbers.")
    return Book.of(sheets)


def _sheet(cells: list[Sequence[Any]]) -> Sheet | None:
    rows = [Row(number, row) for number, row in enumerate(cells, 1) if any(c != "" and c is not None for c in row)]
    texts = "\n".join(cell for row in rows[:2000] for cell in row.cells if isinstance(cell, str))
    thousands = "," if re.search(r"\d,\d{3}\.\d", texts) else "." if re.search(r"\d\.\d{3},\d", texts) else ""
    sheet = sheet_from(rows, Notation(thousands=thousands))
    if sheet is None and rows:  # a text file may have been opened with each line in one cell
        try:
            return table_in("\n".join(str(row[0] or "") if row else "" for row in cells))
        except DesignError:
            return None
    return sheet


def _worksheet_parts(raw: bytes) -> list[bytes]:
    """The XML of each sheet of an .xlsx file, once it is known to be within the limits."""
    if not raw.startswith(b"PK"):
        return []
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        require_small(sum(member.file_size for member in archive.infolist()))
        parts = [archive.read(name) for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]*\.xml", name)]
    for part in parts:
        require_few(part.count(b"</c></row>") - 1)
    return parts


def _hidden_cells(raw: bytes) -> dict[str, tuple[frozenset[int], frozenset[int]]]:
    """For each sheet of an .xlsx file, the numbers of its hidden rows and columns, counted from 1."""
    found = {}
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
            target = next((targets.get(value) for key, value in sheet.items() if key.endswith("}id")), None)
            part = archive.read(f"xl/{target}") if target else b""
            rows: set[int] = set()
            columns: set[int] = set()
            for tag in re.findall(rb'<(?:row|col) [^>]*hidden="(?:1|true)"[^>]*', part):
                numbers = {key: int(value) for key, value in re.findall(rb' (r|min|max)="(\d+)"', tag)}
                rows.add(numbers.get(b"r", 0))
                columns.update(range(numbers.get(b"min", 0), min(numbers.get(b"max", -1), 16_384) + 1))
            found[sheet.get("name", "")] = frozenset(rows - {0}), frozenset(columns)
    return found


def _pages(raw: bytes) -> Iterator[Page]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            page = book.get_sheet_by_name(about.name)
            require_few(page.height - 40)
            yield about.name, about.visible != SheetVisibleEnum.Visible, list(page.to_python(skip_empty_area=False))


def _sparse_pages(raw: bytes, formulas: bool = False, with_units: bool = False) -> Iterator[Page]:
    """Slower, but a stray cell in the far corner of a sheet does not fill the memory with all those between."""
    import openpyxl

    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=not formulas)
        for page in book.worksheets:
            page.reset_dimensions()
            rows = labelled(page.iter_rows()) if with_units else list(page.iter_rows(values_only=True))
            yield page.title, page.sheet_state != "visible", rows


def _uncomputed(raw: bytes, pages: list[Page]) -> dict[str, str]:
    """For each sheet with a column's worth of formulas that were never worked out, the first of them."""
    from openpyxl.utils import get_column_letter

    values, found = {name: cells for name, _, cells in pages}, {}
    for name, _, cells in _sparse_pages(raw, formulas=True):
        saved = values.get(name, [])
        empty = [
            f"{get_column_letter(c + 1)}{r + 1}"
            for r, row in enumerate(cells)
            for c, cell in enumerate(row)
            if str(cell).startswith("=") and (r >= len(saved) or c >= len(saved[r]) or saved[r][c] in ("", None))
        ]
        if len(empty) >= 6:
            found[name] = empty[0]
    return found
