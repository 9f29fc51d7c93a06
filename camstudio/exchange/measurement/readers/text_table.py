"""A table saved as text, with whatever encoding, separators and decimal mark."""

import re
from collections.abc import Iterator
from itertools import islice, zip_longest

from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.readers.cells import (
    CELL_ERROR,
    LOOKALIKES,
    Notation,
    in_decimal_degrees,
    without_minutes,
)
from camstudio.exchange.measurement.readers.headings import delimited
from camstudio.exchange.measurement.readers.limits import MOST_POINTS, require_few, require_small
from camstudio.exchange.measurement.readers.sheets import STARTS_WITH_NUMBER, Book, Row, Sheet, sheet_from
from camstudio.exchange.measurement.readers.unit_names import CELL_UNIT, MM_PER, cell_unit

_UNIT = re.compile(rf"(?<=\d) ?({CELL_UNIT})(?![a-z])", re.IGNORECASE)
_COLONS = re.compile(r"^( *-?\d{1,3}):([0-5]\d)(?::([0-5]\d))?(?=[,;\t ])", re.MULTILINE)
_ANGLE_OVER_COLONS = re.compile(r"(?im)^[^\n,;\t]{0,20}(angle|deg|winkel|°).*\n+ *-?\d{1,3}:[0-5]\d")
_LINE_OF_DATA = re.compile(r"^[^\n\d]{0,12}\d", re.MULTILINE)
_BETWEEN_BRACKETS = re.compile(r"[)\]}][\s,;]*[(\[{]")
_BRACKETED = re.compile(r"\s*(?:\w+\s*[=:]\s*)?(?:[(\[{]\s*)+([-+.\d][^()\[\]{}]*?)\s*[)\]}][\s)\]},;]*")


def decoded(raw: bytes) -> str:
    """Numbers are spelled alike in every code page, so guessing one can only garble a heading."""
    start = raw[:400]
    if raw.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return raw.decode("utf-32", "replace")
    if raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        return raw.decode("utf-16", "replace")
    if start.count(0) > len(start) / 4:
        return raw.decode("utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be", "replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", "replace")


def book_of(text: str, drop: frozenset[int] = frozenset()) -> Book:
    """A damaged line is refused, unless it is among those to `drop`."""
    sheet = table_in(text)
    if not sheet.tables and (damaged := sheet.faults.keys() - drop):
        raise DesignError(sheet.faults[min(damaged)])
    return Book.of([sheet])


def table_in(text: str) -> Sheet:
    require_small(len(text))
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") >= MOST_POINTS:
        _require_few_lines(text)
    lines = _lines(_with_colons_as_minutes(text))
    sample = [line for _, line in lines[:: 1 + len(lines) // 2000] if STARTS_WITH_NUMBER.match(line)]
    sample = sample or [line for _, line in lines[-200:] if re.search(r"\d", line)]
    splitter = _Splitter([line[:20_000] for line in sample[len(sample) // 10 :]])
    sheet = sheet_from((Row(number, splitter.cells(line), line) for number, line in lines), splitter.notation)
    if sheet is None:
        raise DesignError("no table was found in it. It needs columns of numbers, such as an angle and a lift.")
    return sheet


def _require_few_lines(text: str) -> None:
    """Counted without being parsed, so that the refusal is quick."""
    head = text[:20_000].split("\n")[:40]
    titles = [line for line in head if _LINE_OF_DATA.match(line) and not STARTS_WITH_NUMBER.match(line)]
    count = sum(1 for _ in islice(_LINE_OF_DATA.finditer(text), MOST_POINTS + 100))
    require_few(count - len(titles))


def _with_colons_as_minutes(text: str) -> str:
    """12:30 becomes 12°30′ where it starts the lines under the heading of an angle. Elsewhere it may be a time."""
    if not _ANGLE_OVER_COLONS.search(text[:20_000]):
        return text
    return _COLONS.sub(lambda at: f"{at[1]}°{at[2]}′" + (f"{at[3]}″" if at[3] else ""), text)


def _lines(text: str) -> list[tuple[int, str]]:
    """Those that are not blank, each with its number. Each bracketed pair becomes a line, without its brackets."""
    text = (text if text.isascii() else text.translate(LOOKALIKES)).replace("|", ";")
    text = text.replace("\0", "").replace("\x1a", "")
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t;,"()[]{}')]
    if not re.search(r"[(\[{]\s*[-+]?\.?\d[^()\[\]{}\n]*[ ,;\t][-+]?\.?\d", text[:100_000]):
        return lines
    require_few(sum(map(text.count, ")]}")) - 100)
    return [(number, part) for number, line in lines for part in _unbracketed(line)]


def _unbracketed(line: str) -> Iterator[str]:
    groups = [_BRACKETED.fullmatch(part) for part in _BETWEEN_BRACKETS.sub(")\n(", line).split("\n")]
    for group in groups:
        if not group or not re.search(r"[ ,;\t][-+]?\.?\d", group[1]):
            yield line
            return
    yield from (group[1] for group in groups if group)


class _Splitter:
    """How a file separates its cells and marks its decimals, judged from lines of its data."""

    def __init__(self, sample: list[str]) -> None:
        text = "\n".join(line.partition("#")[0] for line in sample)
        self.minutes = without_minutes(text) != text
        self.inch_marks = '"' in text and not re.search(r'(?<![\d.])"', text)
        # 973 µm may run on to 1.273 mm, whose point groups no thousands.
        one_unit = len({cell_unit(word) for word in set(_UNIT.findall(text))} & MM_PER.keys()) < 2
        text = _UNIT.sub("", without_minutes(text))
        text = text.replace('"', "") if self.inch_marks else text
        self.quoted = '"' in text
        lines = text.split("\n")
        between = (mark for mark in ";\t" if sum(mark in line.strip(" \t;") for line in lines) > len(lines) / 20)
        delimiter = next(between, ",")
        decimal_comma, thousands = _number_marks(text, delimiter, one_unit)
        if decimal_comma and delimiter == "," and not self.quoted:
            delimiter = ";"  # none is there: spaces set the columns apart, or there is only one

        # Where something else sets the columns apart, a comma between digits is never taken to do so too.
        split_otherwise = delimiter != "," and all(delimiter in line for line in lines)
        in_numbers = decimal_comma or thousands == "," or split_otherwise
        self.loose = re.compile(r"(?:[;\s]|,(?!\d))+" if in_numbers else r"[;,\s]+")
        counts = {len(self._words(line)) for line in lines}
        places = {tuple(n for n, cell in enumerate(delimited(line, delimiter)) if cell.strip()) for line in lines}
        # Runs of separators are padding, if that gives rows of one length and taking them literally does not.
        padded = len(counts) == 1 and (len(places) > 1 or {len(each) for each in places} != counts)
        grouped_by_spaces = delimiter in ";\t" and bool(re.search(r"(?<![\d.,])\d{1,3} \d{3}(?!\d)", text))
        literal = self.quoted or grouped_by_spaces or not padded
        positional = literal and sum(delimiter in line for line in lines) > 0.95 * len(lines)
        self.notation = Notation(delimiter, positional, thousands)

    def _words(self, line: str) -> list[str]:
        return [word for word in self.loose.split(line) if word]

    def cells(self, line: str) -> list[str]:
        notation = self.notation
        if "#" in line:
            line = CELL_ERROR.sub("?", line).partition("#")[0]
        if self.minutes:
            line = in_decimal_degrees(line, notation.thousands == ".")
        if self.inch_marks:
            line = line.replace('"', "in")
        if notation.positional and notation.delimiter in line:
            return delimited(line, notation.delimiter)
        return self._words(_UNIT.sub(r"\1", line.replace('"', "")) if " " in line or self.quoted else line)


def _number_marks(text: str, delimiter: str, one_unit: bool) -> tuple[bool, str]:
    """Whether decimals are marked by a comma, and what groups the thousands."""
    otherwise_split = delimiter != "," or bool(re.search(r'[\d"] +[-+"]?\d|"-?[\d.]+,[\d.]+"', text))
    if not otherwise_split:
        if re.search(r"\d,0\d", text) and not re.search(r"\d\.\d", text):
            if re.search(r",.*,", text):
                raise DesignError(
                    "commas seem to mark both the decimals and the columns. Save it with semicolons or tabs."
                )
            return True, ""
        return False, _thousands_mark([line.split(",") for line in text.split("\n")], one_unit)
    quoted = delimiter == "," and '"' in text
    rows = [delimited(line, ",") if quoted else re.split(r'[;\s"]+', line.strip()) for line in text.split("\n")]
    if thousands := _thousands_mark(rows, one_unit):
        return thousands == "." and "," in text, thousands
    with_commas = [cell for row in rows for cell in row if re.search(r"\d,\d", cell)]
    return bool(with_commas) and all(re.fullmatch(r"[^,.]*,[^,.]*,?", cell) for cell in with_commas), ""


def _thousands_mark(rows: list[list[str]], one_unit: bool) -> str:
    """A mark that always has three digits after it groups thousands, if decimals follow or if 999 runs on to 1,000."""
    if max(map(len, rows)) > 2 * len(rows):  # the readings run across the page
        rows = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
    for mark, other in (",.", ".,"):
        grouped = re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d+)?")
        marked = [
            (place, cell.strip()) for row in rows for place, cell in enumerate(row) if re.search(rf"\d\{mark}\d", cell)
        ]
        if marked and all(grouped.fullmatch(cell) for _, cell in marked):
            places = {place for place, _ in marked}
            beside = (cell for row in rows for place, cell in enumerate(row) if place in places)
            runs_on = one_unit and any(re.fullmatch(r" ?-?[1-9]\d\d", cell) for cell in beside)
            if runs_on or any(other in cell for _, cell in marked):
                return mark
    return ""
