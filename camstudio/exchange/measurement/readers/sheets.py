"""The table among the rows of a text file or a worksheet: where it starts and ends, and its headings."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice, pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices
from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.readers.cells import CELL_ERROR, Notation
from camstudio.exchange.measurement.readers.headings import headings_of
from camstudio.exchange.measurement.readers.limits import require_few
from camstudio.exchange.measurement.readers.unit_names import CELL_UNIT, cell_unit, conversion, length_unit_in

STARTS_WITH_NUMBER = re.compile(r"""[\s"';,|(\[{]*[-+]?[.,]?\d""")
_MEANT_A_NUMBER = re.compile(
    r"(?i)^\W*(nan|inf(inity)?|n/?a|null|none|err\w*)\W*$|^[?-]+$|^\W*\d|\b\d+\.\d+\W*$|^(about|ca|approx)\W+\d"
)
_COMMENT_MARKS = ("#", "//", "%", "!")
_MOST_COLUMNS = 64
_TITLE_LINES = 40
_MOST_FAULTS = 10_000

Pattern = tuple[int, ...]  # the places in a row that hold numbers


class Row(NamedTuple):
    line: int
    cells: Sequence[object]
    source: str = ""  # the line as it was written, in a text file

    @property
    def text(self) -> str:
        return self.source or "\t".join("" if cell is None else str(cell) for cell in self.cells)


@dataclass(frozen=True, eq=False)
class Sheet:
    values: Floats  # a row for each reading; NaN where a cell is not a number
    lines: Indices  # each reading's line in the file
    headings: tuple[str, ...]  # empty text where a column has none
    remarks: str = ""  # the text above and below the data
    name: str = ""
    line_noun: str = "line"  # "column" if the table lay on its side
    hidden: bool = False
    faults: dict[int, str] = field(default_factory=dict)  # why it cannot be used as it stands, by line
    uncomputed: str = ""  # the first of many cells that hold a formula but no value
    hidden_cells: tuple[frozenset[int], frozenset[int]] = (frozenset(), frozenset())  # a worksheet's rows and columns
    tables: tuple["Sheet", ...] = ()  # if it is several, one above another, each named by its title
    is_stacked: bool = False  # it is one of those

    def columns(self, numbers: Sequence[int]) -> tuple[Floats, Indices]:
        """These columns as rows, and the lines that they come from. Only at the foot may all of them be empty."""
        for number in numbers:
            if not 0 <= number < self.values.shape[1]:
                raise DesignError(f"there is no column {number + 1}. The table has {self.values.shape[1]}.")
        values = self.values[:, list(numbers)]
        read = np.isfinite(values[:, -1])
        if len(numbers) == 2 and 0 < read.mean() <= 0.5 and np.isfinite(values[:, 0]).all():  # at every nth angle
            return values[read].T, self.lines[read]
        values = values[: np.flatnonzero(np.isfinite(values).any(axis=1)).max(initial=0) + 1]
        if np.isnan(values).any():
            row, place = np.argwhere(np.isnan(values))[0]
            across = "column" if self.line_noun == "line" else "row"
            raise DesignError(
                f"{self.line_noun} {self.lines[row]} has no number in {across} {numbers[place] + 1}. "
                f"Mend that {self.line_noun}, or delete it (--drop {self.lines[row]})."
            )
        return values.T, self.lines[: len(values)]


@dataclass(frozen=True)
class Book:
    """The sheets that hold a table. A text file has one, with no name."""

    sheets: tuple[Sheet, ...]

    @classmethod
    def of(cls, sheets: Iterable[Sheet]) -> "Book":
        """Tables that stand one above another count as a sheet each."""
        every: list[Sheet] = []
        for sheet in sheets:
            prefix = f"{sheet.name}: " if sheet.name else ""
            every += [
                replace(each, name=prefix + each.name, hidden=sheet.hidden, hidden_cells=sheet.hidden_cells)
                for each in sheet.tables
            ] or [sheet]
        return cls(tuple(every))


def sheet_from(rows: Iterable[Row], notation: Notation) -> Sheet | None:
    """The table in rows that are not blank, or None. From its first row to its last, nothing is passed over."""
    rows = iter(rows)
    head = list(islice(rows, _TITLE_LINES))
    turned = _transposed(head, notation) if len(head) < _TITLE_LINES else None
    grid = _Grid(turned or chain(head, rows), notation, "column" if turned else "line")
    if not grid.usual:
        return None
    first, last = grid.extent()
    above = [grid.text(n) for n in range(max(first - _TITLE_LINES, 0), first)]
    below = [grid.text(n) for n in range(last + 1, min(last + _TITLE_LINES, len(grid.lines)))]
    titles = [row.text for row in head if turned and not _is_series(row, notation)]
    sheet = _table(grid, first, last, above, [*titles, *above, *below])
    blocks = grid.stacked(first, last, above)
    tables: list[Sheet] = []
    for number, (start, end) in enumerate(blocks, 1):
        own = above if number == 1 else [grid.text(n) for n in range(blocks[number - 2][1] + 1, start)]
        words = (" ".join(re.findall(r"[\w.()-]+", line)) for line in own[::-1] if not _has_cells(line, notation))
        title = next(filter(None, words), "")[:40]
        name = title if title and title not in [each.name for each in tables] else f"table {number}"
        table = _table(grid, start, end, [*above, *own], [*above, *own, *below])
        tables.append(replace(table, name=name, is_stacked=True))
    return replace(sheet, tables=tuple(tables))


def _has_cells(line: str, notation: Notation) -> bool:
    return notation.delimiter in line.strip(f" {notation.delimiter}")


def _table(grid: "_Grid", first: int, last: int, above: list[str], remarks: list[str]) -> Sheet:
    kept, faults = grid.data_rows(first, last, above)
    require_few(len(kept))

    width = grid.width(kept)
    values = np.array([(grid.values[n] + [np.nan] * width)[:width] for n in kept])
    headings = headings_of(above, grid.usual, grid.typical.cells, grid.notation)
    faults = dict(grid.surplus(kept, len(headings))) | faults
    lines, headings = np.array(grid.lines)[kept], headings + ("",) * width
    sheet = Sheet(values, lines, headings[:width], "\n".join(remarks), line_noun=grid.noun, faults=faults)
    return _unfolded(_with_minutes_joined(_in_one_unit(sheet, [grid.units.get(n, {}) for n in kept])))


class _Grid:
    """Every row as numbers, with the text of those that may be needed for a heading or a message."""

    def __init__(self, rows: Iterable[Row], notation: Notation, noun: str) -> None:
        self.notation, self.noun = notation, noun
        self.lines: list[int] = []
        self.values: list[list[float]] = []
        self.patterns: list[Pattern] = []
        self.units: dict[int, dict[int, str]] = {}
        self.rows: dict[int, Row] = {}
        previous: Pattern = (-1,)
        for count, row in enumerate(rows):
            self.lines.append(row.line)
            plain = notation.plain_numbers(row.cells) if count >= 1000 and "_" not in (row.source or "_") else None
            if plain and len(plain) == len(previous) == previous[-1] + 1:  # most rows of a long file, quickly
                self.values.append(plain)
                self.patterns.append(previous)
                continue
            cells = [notation.number(cell) for cell in row.cells[:_MOST_COLUMNS]]
            values = [value for value, _ in cells]
            pattern = tuple([place for place, value in enumerate(values) if value == value])
            if count < 1000 or pattern != previous or not pattern:
                self.rows[count], previous = row, pattern
            if units := _units_in(row.cells, cells, pattern):
                self.units[count] = units
            self.values.append(values)
            self.patterns.append(previous)
        self.usual = self._usual_pattern()
        last_usual = [n for n in self.rows if self.patterns[n] == self.usual][-1:]
        self.typical = self.rows[last_usual[0]] if last_usual else Row(0, ())

    def _usual_pattern(self) -> Pattern:
        """That of most rows. A single column counts only where wider rows are rare."""
        counts = Counter(filter(None, self.patterns)).most_common()
        wide = [(pattern, count) for pattern, count in counts if len(pattern) >= 2]
        if counts and counts[0][1] >= 6 and (not wide or wide[0][1] < max(counts[0][1] / 10, 3)):
            return counts[0][0]
        return wide[0][0] if wide else ()

    def text(self, n: int) -> str:
        return self.rows[n].text if n in self.rows else " ".join(f"{v:g}" for v in self.values[n] if v == v)

    def extent(self) -> tuple[int, int]:
        """The first and last row of data, with any damaged ones next to them."""
        patterns, usual = self.patterns, set(self.usual)

        def is_data(n: int) -> bool:
            if len(usual) == 1 and n in self.rows and _has_label(self.rows[n], self.usual[0], self.typical):
                return False
            return patterns[n] == self.usual or usual <= set(patterns[n])

        count = len(patterns)
        start = (n for n in range(count) if all(map(is_data, range(n, min(n + 3, count)))))
        first = next(start, patterns.index(self.usual))
        last = next((n for n in reversed(range(count)) if is_data(n)), first)
        while first and (self._is_damaged(first - 1) or self._is_damaged_second(first)):
            if self.values[first - 1][:1] == [last - first + 1] and len(patterns[first - 1]) == 1 < len(usual):
                break  # the number of rows that follow
            first -= 1
        return first, max([last, *filter(self._is_damaged, range(last, count))])

    def _is_damaged(self, n: int) -> bool:
        """Whether a line looks like more of the data, and not like a title or a footer."""
        line = self.text(n)
        if n in self.rows and self.patterns[n] and set(self.patterns[n]) < set(self.usual):
            cells = self.rows[n].cells
            spoilt = [str(cells[place]) for place in self.usual if place not in self.patterns[n] and place < len(cells)]
            is_comment = line.lstrip().startswith(_COMMENT_MARKS)
            if not is_comment and any(_MEANT_A_NUMBER.search(cell) for cell in spoilt):
                return True
        numeric = self.patterns[n] and (STARTS_WITH_NUMBER.match(line) or CELL_ERROR.search(line))
        return bool(numeric) and len(re.findall(r"[^\W\d]{3,}", line)) < 2

    def _is_damaged_second(self, first: int) -> bool:
        """Whether the line before `first` is a mistyped number, in a table too narrow to show it otherwise."""
        return len(self.usual) == 1 and bool(re.fullmatch(r"\W*\d[\w.,]*\W*", self.text(first - 1)))

    def width(self, kept: list[int]) -> int:
        """Up to the last column that has numbers in most rows, or here and there all down the table."""
        width, places = max(self.usual) + 1, defaultdict(list)
        for place, n in enumerate(kept if self.notation.positional else ()):
            if self.patterns[n][-1] >= width:
                places[self.patterns[n][-1] + 1].append(place)
        return max([width, *(end for end, at in places.items() if len(at) >= 8 and at[-1] - at[0] > len(kept) / 2)])

    def stacked(self, first: int, last: int, above: list[str]) -> list[tuple[int, int]]:
        """The first and last rows of tables that words part, if each goes over the same ground again. Pages do not."""
        least = min(len(self.usual), 2)
        words = [n for n in self.rows if first < n < last and len(self.patterns[n]) < least]
        edges = [first - 1, *(n for n in words if not (self._is_damaged(n) and self.patterns[n][0] == 0)), last + 1]
        blocks = [(start + 1, end - 1) for start, end in pairwise(edges) if end - start > 1]
        if least < 2 or len(blocks) < 2 or any(end - start < 5 for start, end in blocks):
            return []
        place, tables = self.usual[0], [blocks[0]]
        for start, end in blocks[1:]:
            before, after = (
                np.array([self.values[n][place] for n in range(a, b + 1) if place in self.patterns[n]] or [0.0])
                for a, b in ((max(tables[-1][0], tables[-1][1] - 400_000), tables[-1][1]), (start, end))
            )
            shared = min(before.max(), after.max()) - max(before.min(), after.min())
            titled = any(self.text(n) not in above for n in range(tables[-1][1] + 1, start))
            jumps_back = abs(after[0] - before[-1]) > 0.5 * np.ptp(before)
            starts_again = abs(after[0] - before[0]) < 0.1 * np.ptp(before) and (titled or jumps_back)
            if shared > 0.5 * min(np.ptp(before), np.ptp(after)) and (starts_again or (titled and jumps_back)):
                tables.append((start, end))
            elif len(blocks) > 50:  # the pages of a long listing
                return []
            else:
                tables[-1] = (tables[-1][0], end)
        return tables if len(tables) > 1 else []

    def data_rows(self, first: int, last: int, above: list[str]) -> tuple[list[int], dict[int, str]]:
        """The rows of numbers, and by line what is wrong with each other that is no comment or repeated heading."""
        faults: dict[int, str] = {}
        kept, least = [], min(len(self.usual), 2)
        for n in range(first, last + 1):
            if len(self.patterns[n]) >= least:
                kept.append(n)
            elif len(faults) < _MOST_FAULTS:
                line = self.text(n)
                comment = line in above or line.lstrip(' "').startswith(_COMMENT_MARKS)
                if CELL_ERROR.search(line) or not (comment or re.fullmatch(r"[\s|;,+=_-]{3,}", line)):
                    faults[self.lines[n]] = (
                        f"{self.noun} {self.lines[n]} ({' '.join(line.split())[:40]}) is not a row of numbers like "
                        f"the rest. Mend it, or delete it (--drop {self.lines[n]})."
                    )
        return kept, faults

    def surplus(self, kept: list[int], headed: int) -> Iterator[tuple[int, str]]:
        """A number too many is a decimal comma or a stray space, unless it stands apart as a constant does."""
        beside = [str(cell) for place, cell in enumerate(self.typical.cells) if place not in self.usual]
        if len(self.usual) == 1 and (unread := [cell for cell in beside if STARTS_WITH_NUMBER.match(cell)]):
            where = f"{self.noun} {self.typical.line}"
            yield 0, f"{where} has {unread[0][:40]}, which cannot be read as a number. Write that column as numbers."
        longer = [(place, n) for place, n in enumerate(kept) if len(self.patterns[n]) > len(self.usual)]
        positional, width = self.notation.positional, max(self.usual) + 1
        if positional and (self.notation.delimiter != "," or len(longer) > len(kept) / 10):
            return
        for place, n in longer:
            pattern = self.patterns[n]
            set_apart = pattern[: len(self.usual)] == self.usual and width not in pattern
            has_column = positional and max(pattern) < len(self.typical.cells)
            # At the top it may have a heading, or decimals of its own.
            constant = place < 10 and (max(pattern) < headed or not self.values[n][max(pattern)].is_integer())
            if not (set_apart or has_column or constant):
                line = self.lines[n]
                yield line, f"{self.noun} {line} has more numbers than the rest. Mend it, or delete it (--drop {line})."


def _has_label(row: Row, place: int, typical: Row) -> bool:
    """Whether words stand before the number, as in "Total 12", where other rows have none."""
    return any(row.cells[:place]) and not any(typical.cells[:place])


def _units_in(cells: Sequence[object], parsed: list[tuple[float, str]], pattern: Pattern) -> dict[int, str]:
    """The unit after each number, in its own cell or in the next."""
    units = {place: parsed[place][1] for place in pattern if parsed[place][1]}
    if len(parsed) > len(pattern):
        for place in pattern:
            word = cells[place + 1] if place + 1 < len(parsed) and place + 1 not in pattern else ""
            if word and isinstance(word, str) and re.fullmatch(CELL_UNIT, word.strip()):
                units.setdefault(place, cell_unit(word.strip()))
    return units


def _is_series(row: Row, notation: Notation) -> bool:
    numbers = (value for value, _ in map(notation.number, row.cells) if value == value)
    return len(list(islice(numbers, 6))) == 6


def _transposed(rows: list[Row], notation: Notation) -> list[Row] | None:
    """Columns for rows, if the readings run across the page. Blocks with the same labels continue each other."""
    series = [list(row.cells) for row in rows if _is_series(row, notation)]
    starts = [str(cells[0]) for cells in series]
    in_blocks = len(set(starts)) == 2 and starts == starts[:2] * (len(starts) // 2) and starts[0][:1].isalpha()
    if not series or (max(map(len, series)) < 2 * len(series) + 2 and not in_blocks):
        return None
    require_few(max(map(len, series)) - 3)
    joined: dict[object, tuple[str, list[object]]] = {}
    firsts = [next(n for n, cell in enumerate(cells) if not np.isnan(notation.number(cell)[0])) for cells in series]
    aligned = len(set(map(len, series))) == 1  # otherwise the labels were split into unlike numbers of words
    for number, cells in enumerate(series):
        start = min(firsts) if aligned else firsts[number]
        label = " ".join(str(cell) for cell in cells[:start] if cell)
        while cells[-1] in ("", None):
            cells.pop()
        joined.setdefault(label or number, (label, []))[1].extend(cells[start:])
    labels = [label for label, _ in joined.values()]
    columns = zip_longest(*(cells for _, cells in joined.values()), fillvalue="")
    body = [Row(number, cells) for number, cells in enumerate(columns, 2 if any(labels) else 1)]
    return [Row(1, labels), *body] if any(labels) else body


def _in_one_unit(sheet: Sheet, units: list[dict[int, str]]) -> Sheet:
    """Each column in a single unit, which its heading then names. `units` has those of each row's cells."""
    if not any(units):
        return sheet
    values, headings = sheet.values.copy(), list(sheet.headings)
    for place, heading in enumerate(sheet.headings):
        written = [each.get(place, "") for each in units]
        if not any(written):
            continue
        unit, stated = Counter(filter(None, written)).most_common(1)[0][0], length_unit_in(heading)
        if stated and not np.isnan(to_stated := conversion(unit, stated.name)):
            factors = {name: conversion(name, unit) * to_stated / stated.factor for name in set(written) - {""}}
        else:
            factors = {name: conversion(name, unit) for name in set(written) - {""}}
            headings[place] = heading if unit in heading.split() else f"{heading} ({unit})".strip()
        values[:, place] *= [factors.get(name, 1.0) for name in written]
    return replace(sheet, values=values, headings=tuple(headings))


def _with_minutes_joined(sheet: Sheet) -> Sheet:
    """Degrees and minutes in two columns, or written as 12.30, become decimal degrees."""
    values = sheet.values.copy()
    for place, heading in enumerate(sheet.headings):
        column = values[:, place]
        if re.search(r"(?i)\b(deg\w*[.,]min|dd?d?[.,]mm)", heading):
            column += (column - np.trunc(column)) * (100 / 60 - 1)
        elif place and re.fullmatch(r"(?i)(angle\W*)?\W*(min\w*|['′’])\W*", heading) and (np.abs(column) <= 60).all():
            degrees = values[:, place - 1]
            degrees += np.copysign(column / 60, np.where(np.signbit(column), -1, degrees))
            column[:] = 0
    return replace(sheet, values=values)


def _unfolded(sheet: Sheet) -> Sheet:
    """A long table that was folded into blocks side by side, with the same headings, is put end to end again."""
    used = [n for n in range(len(sheet.headings)) if np.isfinite(sheet.values[:, n]).any()]
    names = [sheet.headings[n] for n in used]
    if len(used) < 4 or not all(names) or names != names[:2] * (len(used) // 2):
        return sheet
    blocks = [sheet.values[:, used[n : n + 2]] for n in range(0, len(used), 2)]
    values, lines = np.concatenate(blocks), np.tile(sheet.lines, len(blocks))
    filled = np.isfinite(values).any(axis=1)
    if np.mean(np.diff(values[filled, 0]) >= 0) < 0.95 or not np.nanmedian(blocks[1][:, 0]) > blocks[0][-1, 0]:
        return sheet
    return replace(sheet, values=values[filled], lines=lines[filled], headings=tuple(names[:2]))
