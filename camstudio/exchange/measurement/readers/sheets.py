"""The numbers in a table, however it was saved."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from camstudio.arrays import Floats, Indices
from camstudio.design.errors import DesignError

MOST_POINTS = 1_000_000
MOST_BYTES = 100 * 10**6
_MOST_COLUMNS = 64

_UNIT = re.compile(r"(?<=\d) ?(mm|µm|um|inch|in|deg|°|º)(?![a-z])", re.IGNORECASE)
_CELL_ERROR = re.compile(r"#(VALUE!|N/A|REF!|DIV/0!|NUM!|NAME\?|WERT!|¡VALOR!)")  # a spreadsheet's, and no comment
_STARTS_WITH_NUMBER = re.compile(r"""[\s"';,|]*[-+]?[.,]?\d""")
_PLAIN = str.maketrans(
    {
        "−": "-",
        "–": "-",
        "\xa0": " ",
        "\u202f": " ",
        "\u2009": " ",
        "|": ";",
        "\ufeff": None,
        "\u200b": None,
        "\x1a": None,
    }
)


@dataclass(frozen=True, eq=False)
class Sheet:
    values: Floats  # a row for each line of data; NaN where a cell is not a number
    lines: Indices  # each row's line in the file
    headings: tuple[str, ...]  # empty text where a column has none
    preamble: str  # the text above the data

    def column(self, number: int) -> Floats:
        """Every row must have a number in it."""
        if not 0 <= number < self.values.shape[1]:
            raise DesignError(f"there is no column {number + 1}. The table has {self.values.shape[1]}.")
        column = self.values[:, number]
        if np.isnan(column).any():
            line = self.lines[np.isnan(column).argmax()]
            raise DesignError(f"line {line} has no number in column {number + 1}. Mend that line, or delete it.")
        return column


def require_small(size: int) -> None:
    if size > MOST_BYTES:
        raise DesignError(
            f"it holds {size / 1e6:.0f} MB, and the limit is {MOST_BYTES // 10**6} MB. Thin the data out."
        )


def require_few(count: int) -> None:
    if count > MOST_POINTS:
        raise DesignError(f"it holds more than {MOST_POINTS:,} points, which is the limit. Thin the data out.")


def read_sheet(path: Path) -> Sheet:
    raw = path.read_bytes()
    if raw.startswith(b"PK\x03\x04"):
        return _workbook(raw)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise DesignError("this is an old Excel file. Save it as .xlsx or CSV.")
    return sheet_of(_decoded(raw))


def _decoded(raw: bytes) -> str:
    """Numbers are spelled alike in every code page, so guessing one can only garble a heading."""
    start = raw[:400]
    if raw.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return raw.decode("utf-32", "replace")
    if raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        return raw.decode("utf-16", "replace")
    if start.count(0) > len(start) / 4:
        return raw.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be", "replace")
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def sheet_of(text: str) -> Sheet:
    require_small(len(text))
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_POINTS:
        require_few(text.count("\n") - text.count("\n\n") - 1000)
    lines = [
        (number, line) for number, line in enumerate(text.translate(_PLAIN).split("\n"), 1) if line.strip(' \t;,"\0')
    ]
    numeric = [line for _, line in lines[:: 1 + len(lines) // 2000] if _STARTS_WITH_NUMBER.match(line)] or [
        line for _, line in lines[:200]
    ]
    style = _Style(numeric[len(numeric) // 10 :])
    return _sheet(((number, style.cells(line), line) for number, line in lines), style)


class _Style:
    """How a file separates its cells and marks its decimals, judged from lines of its data."""

    def __init__(self, lines: list[str]) -> None:
        text = "\n".join(_UNIT.sub("", line) for line in lines)
        self.quoted = '"' in text
        self.delimiter = next((mark for mark in ";\t" if mark in text), ",")
        commas, points = (len(re.findall(rf"\d{mark}\d", text)) for mark in (",", r"\."))
        otherwise_split = self.delimiter != "," or bool(re.search(r'[\d"] +[-+"]?\d|"-?\d+,\d+"', text))
        grouped = bool(re.search(r"\d\.\d{3},\d", text)) and otherwise_split and not re.search(r"\d,\d+\.\d", text)
        self.decimal_comma = bool(commas) and otherwise_split and (points < commas / 2 or grouped)
        self.thousands = (
            "." if grouped else "," if otherwise_split and re.search(r"(?<![\d.])\d{1,3},\d{3}\.\d", text) else ""
        )
        if commas and not points and not otherwise_split and re.search(r",0\d", text):
            raise DesignError("commas seem to mark both the decimals and the columns. Save it with semicolons or tabs.")
        marks = ";" if self.decimal_comma or self.thousands else ";,"
        loose = re.compile(rf"[{marks}\s]+")
        counts = {len(loose.split(line.strip(f"{marks} \t"))) for line in text.split("\n")}
        # Runs of separators are padding, unless that leaves rows of unlike length: then they mark empty cells.
        self.strict = len(counts) > 1 and all(self.delimiter in line for line in lines)
        self.loose, self.marks = loose, marks

    def cells(self, line: str) -> list[str]:
        line = _UNIT.sub("", _CELL_ERROR.sub("?", line).partition("#")[0])
        if self.quoted or self.strict:
            return self.delimited(line) if self.delimiter in line else line.replace('"', "").split()
        return self.loose.split(line.strip(f"{self.marks} \t\0"), _MOST_COLUMNS)

    def delimited(self, line: str) -> list[str]:
        try:
            return next(
                csv.reader(io.StringIO(line.replace("\0", "")), delimiter=self.delimiter, skipinitialspace=True), []
            )
        except csv.Error:
            return [line]

    def number(self, cell: object) -> float:
        if isinstance(cell, str):
            cell = cell.strip().lstrip("'")
            cell = cell.replace(self.thousands, "") if self.thousands else cell
            cell = cell.replace(",", ".") if "_" not in cell else ""
        try:
            value = float(cell)  # type: ignore[arg-type]
        except (TypeError, ValueError):
            return np.nan
        return value if abs(value) < 1e15 else np.nan


def _sheet(rows: Iterable[tuple[int, Sequence[object], str]], style: _Style) -> Sheet:
    """The data starts where most lines' pattern of numbers does. From there on, nothing is passed over in silence."""
    numbers, values, texts = [], [], {}
    patterns: list[tuple[int, ...]] = []
    for count, (number, cells, line) in enumerate(rows):
        require_few(count - 1000)
        row = [style.number(cell) for cell in cells[:_MOST_COLUMNS]]
        pattern = tuple(place for place, value in enumerate(row) if value == value)
        if count < 1000 or not patterns or pattern != patterns[-1] or len(pattern) < 2:
            texts[count] = line
        numbers.append(number)
        values.append(row)
        patterns.append(patterns[-1] if patterns and pattern == patterns[-1] else pattern)
    common = Counter(pattern for pattern in patterns if len(pattern) >= 2).most_common(1)
    if not common:
        raise DesignError("no table was found in it. It needs at least two columns of numbers.")
    usual = set(common[0][0])
    first = next(
        (n for n in range(len(patterns)) if all(usual <= set(each) for each in patterns[n : n + 3])),
        patterns.index(common[0][0]),
    )

    def damaged_row(n: int) -> bool:
        """A line next to the data that looks like more of it, and not like a title or a footer."""
        line = texts.get(n, "0")
        return bool(patterns[n] and (_STARTS_WITH_NUMBER.match(line) or _CELL_ERROR.search(line))) and not _is_title(
            line
        )

    last = max(n for n, pattern in enumerate(patterns) if usual <= set(pattern))
    while first and damaged_row(first - 1):
        first -= 1
    last = max([last, *filter(damaged_row, range(last, len(patterns)))])
    above = [texts.get(n, "") for n in range(max(first - 40, 0), first)]

    kept = []
    for n in range(first, last + 1):
        line = texts.get(n, "")
        if len(patterns[n]) >= 2:
            kept.append(n)
        elif _CELL_ERROR.search(line) or (
            line not in above and not line.lstrip(' "').startswith(("#", "//", "%", "!"))
        ):
            raise DesignError(
                f"line {numbers[n]} ({line.strip()[:40]}) is not a row of numbers like the rest. Mend it, or delete it."
            )
    require_few(len(kept))
    width = max(usual) + 1
    table = np.array([(values[n] + [np.nan] * width)[:width] for n in kept])
    # One number too many is a decimal comma or a stray space, unless cells are set apart beyond doubt.
    longer = [n for n in kept if len(patterns[n]) > len(usual)]
    if longer and not (style.strict and (style.delimiter != "," or len(longer) > len(kept) / 10)):
        raise DesignError(f"line {numbers[longer[0]]} has more numbers than the rest. Mend it, or delete it.")
    sample = texts.get(first, "")
    return Sheet(table, np.array(numbers)[kept], _headings(above, sample, width, style), "\n".join(above))


def _is_title(line: str) -> bool:
    return len(re.findall(r"[^\W\d]{3,}", line)) >= 2


def _headings(above: list[str], sample: str, width: int, style: _Style) -> tuple[str, ...]:
    """From the one or two lines over the data, with any unit that the cells themselves carry."""
    headings = [""] * width
    for line in above[-2:]:
        line = line.lstrip("#/%! ")
        splits = (
            style.delimited(line),
            re.split(r"\s*[;,\t]\s*", line),
            re.split(r"\s{2,}", line.strip()),
            re.split(r"\s+(?![(\[])", line.strip()),
        )
        for cells in splits:
            filled = [cell.strip() for cell in cells if cell.strip()]
            cells = cells if style.strict or style.quoted else filled
            if (
                len(cells) >= width
                and len(filled) >= 2
                and (len(filled) <= width or cells is splits[0] or style.delimiter in line)
            ):
                is_units = all(
                    len(cell) <= 8 and re.fullmatch(r"\W*(mm|m|in|inch|µm|um|deg|rad|°|-)?\W*", cell.lower())
                    for cell in cells
                )
                headings = [f"{old} {cell}" if is_units else cell for old, cell in zip(headings, cells, strict=False)]
                break
    carried = [
        found[1] if (found := _UNIT.search(cell)) else ""
        for cell in re.split(r"[;\t]|,\s|(?<=[a-z°]),|(?<=[a-z°]) +", sample)
    ]
    if len(carried) == width:
        headings = [f"{heading} {unit}" for heading, unit in zip(headings, carried, strict=True)]
    return tuple(heading.strip() for heading in headings)


def _workbook(raw: bytes) -> Sheet:
    """The first sheet that holds a table."""
    import openpyxl

    style, failure = _Style(["0\t0"]), DesignError("the workbook has no sheet with a table in it.")
    style.strict = True
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            require_small(sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        for page in book.worksheets:
            page.reset_dimensions()
            rows = (
                (number, cells, "\t".join("" if cell is None else str(cell) for cell in cells))
                for number, cells in enumerate(page.iter_rows(values_only=True), 1)
                if any(cell is not None and cell != "" for cell in cells)
            )
            try:
                return _sheet(rows, style)
            except DesignError as error:
                if "no table" not in error.reason:
                    raise
    except DesignError:
        raise
    except Exception as error:  # the zip and XML layers raise many kinds
        raise DesignError(f"it cannot be read as a workbook ({error}). Save it again as .xlsx or CSV.") from None
    raise failure
