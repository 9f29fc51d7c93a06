"""Plain data as TOML text, laid over an earlier text so that its comments and spellings survive."""

import json
import operator
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import Any

import tomlkit
from tomlkit.container import OutOfOrderTableProxy
from tomlkit.items import AoT, Array, InlineTable, String, StringType, Table, Trivia

from camstudio.design.fields import Table as Declared
from camstudio.design.fields import fields_of

_TABLES = (Table, OutOfOrderTableProxy)  # the second is in several pieces, as dotted keys make it
_BEFORE_HEADING = re.compile(r"^(?=[ \t]*\[)", re.MULTILINE)
_WIDE_GAP = re.compile(r"\n{3,}(?=[#\[])")
_ABOVE = "#^above^"
_HEADED = re.compile(r"((?:^[ \t]*#.*\n)+)(^[ \t]*\[.*\n)", re.MULTILINE)
_TUCKED = re.compile(rf"(^[ \t]*\[.*\n)((?:^{re.escape(_ABOVE)}.*\n)+)", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(r"""("{3}.*?"{3}|'{3}.*?'{3}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')|(#[^\n]*)""", re.DOTALL)
_TOKEN = re.compile(r"""(?:"{3}.*?"{3}|'{3}.*?'{3}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#[^\n]*|[{}\n])""", re.DOTALL)


def toml_text(data: dict[str, Any], earlier: str = "", kind: type[Declared] | None = None) -> str:
    """`data` as TOML, in the layout of the `earlier` text.

    `kind` says what the defaults are, so that one which was spelled out may stay.
    """
    lines, footer = earlier.splitlines(keepends=True), ""
    while lines and lines[-1].lstrip()[:1] in ("", "#"):
        footer = lines.pop() + footer

    # tomlkit gives the comments above a heading to the table before. Tucked under it, they travel with their own.
    def tuck(found: re.Match[str]) -> str:
        return found[2] + "".join(_ABOVE + line for line in found[1].splitlines(keepends=True))

    source = _HEADED.sub(tuck, "".join(lines).rstrip("\n") + "\n") if lines else ""
    document = tomlkit.parse(source)
    gathered = tomlkit.dumps(document)
    _update(document, data, kind, top=True)
    text = _in_first_order(tomlkit.dumps(document), gathered, source)
    text = _TUCKED.sub(lambda found: found[2].replace(_ABOVE, "") + found[1], text)
    if not _WIDE_GAP.search(earlier):  # tomlkit adds a blank line of its own to a table that moves
        text = _WIDE_GAP.sub("\n\n", text)
    return text.rstrip("\n") + "\n" + footer


def with_changes(written: Any, was: Any, now: Any) -> Any:
    """The data `written` in a file, which stands for `was`, changed only where `now` differs from that.

    So what the file leaves unsaid stays unsaid, and what it says in its own way stays said so.
    """
    if was == now:
        return written
    if all(isinstance(each, dict) for each in (written, was, now)):
        kept = {key: value for key, value in written.items() if key in now or key not in was}
        changed = [key for key in now if now[key] != was.get(key)]
        return kept | {key: with_changes(written.get(key), was.get(key), now[key]) for key in changed}
    if all(map(_is_rows, (written, was, now))) and len(written) == len(was):
        places = _match_rows(was, now)
        return [
            with_changes(written[places[index]], was[places[index]], row) if index in places else row
            for index, row in enumerate(now)
        ]
    return now


def with_lost_comments(text: str, earlier: str) -> str:
    """`text`, with the comments of `earlier` whose lines have gone kept at its end."""

    def comments(of: str) -> Counter[str]:
        return Counter(comment.strip() for _, comment in _STRING_OR_COMMENT.findall(of) if comment)

    lost = list((comments(earlier) - comments(text)).elements())
    if not lost:
        return text
    return text + "\n".join(["\n# From lines that were removed:", *lost, ""])


def _in_first_order(edited: str, gathered: str, source: str) -> str:
    """tomlkit has `gathered` the rows that other tables stood between. If no table came or went, they go back."""
    now, was, first = (_BEFORE_HEADING.split(text) for text in (edited, gathered, source))
    headings = [[table.partition("\n")[0] for table in tables[1:]] for tables in (now, was)]
    if was == first or sorted(was) != sorted(first) or headings[0] != headings[1]:
        return edited
    became = defaultdict(list)
    for old, new in zip(was, now, strict=True):
        became[old].append(new)
    return "".join(became[table].pop(0) for table in first)


def _update(table: Any, data: dict[str, Any], kind: type[Declared] | None, top: bool = False) -> None:
    """Make a tomlkit table hold `data`, touching only what differs. At the `top`, new tables get headings."""
    specs = fields_of(kind) if kind else {}
    for key in [key for key in table if key not in data]:
        if key not in specs or _plain(table[key]) != specs[key].default:
            del table[key]
    for key, value in data.items():
        old, inner = table.get(key), specs[key].table if key in specs else None
        if old is not None and (_plain(old) == value or _changed_in_place(old, value, inner)):
            continue
        if isinstance(value, dict) and (isinstance(old, _TABLES) or (top and not isinstance(old, InlineTable))):
            if isinstance(old, _TABLES):
                _update(old, value, inner)
            else:
                table[key] = _table(value)
        elif isinstance(old, Array) and _is_rows(value) and _is_rows(_plain(old)):
            table[key] = _inline_rows(old, value, inner)
        elif isinstance(value, list) and (
            (top and all(isinstance(row, dict) for row in value)) or isinstance(old, AoT)
        ):
            table[key] = _rows(old if isinstance(old, AoT) else [], value, inner)
        else:
            value = _like(_plain(old), value, inner) if isinstance(old, InlineTable) else value
            if old is None or _plain(old) != value:
                table[key] = _inline(value)


def _changed_in_place(old: Any, new: Any, kind: type[Declared] | None) -> bool:
    """Where nothing comes, goes or moves, set the values that differ, which leaves every other character alone."""
    before = _plain(old)
    if isinstance(old, InlineTable) and isinstance(new, dict) and before.keys() == new.keys():
        places: Iterable[Any] = new
    elif isinstance(old, Array | AoT) and isinstance(new, list) and len(before) == len(new):
        places = range(len(new))
        if _is_rows(before) and _is_rows(new) and _match_rows(before, new) != {place: place for place in places}:
            return False
    else:
        return False
    for place in places:
        if isinstance(old, AoT):
            _update(old[place], new[place], kind)
        elif before[place] != new[place] and not _changed_in_place(old[place], new[place], None):
            old[place] = tomlkit.value(_spelled(_like(before[place], new[place], None)))
    return True


def _is_rows(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(row, dict) for row in value)


def _like(old: Any, new: Any, kind: type[Declared] | None) -> Any:
    """An inline table's new values, in the order of the old, with the defaults that were spelled out."""
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    specs = fields_of(kind) if kind else {}
    kept = {key: value for key, value in old.items() if key in new or (key in specs and value == specs[key].default)}
    return kept | {key: _like(old.get(key), new[key], specs[key].table if key in specs else None) for key in new}


def _inline_rows(old: Array, rows: list[dict[str, Any]], kind: type[Declared] | None) -> Any:
    """A row to a line, each with the comments that were above it and beside it."""
    before = _plain(old)
    above: list[list[str]] = [[] for _ in range(len(before) + 1)]
    beside, done, depth, on_its_line = [""] * len(before), 0, 0, False
    for token in _TOKEN.findall(old.as_string()):
        if token[0] == "#" and on_its_line:
            beside[done - 1] = f"  {token.rstrip()}"
        elif token[0] == "#":
            above[done].append(token.rstrip())
        elif token in "{}\n":
            depth += (token == "{") - (token == "}")
            on_its_line = token == "}" and not depth
            done += on_its_line
    places, lines = _match_rows(before, rows), []
    for index, row in enumerate(rows):
        if (place := places.get(index)) is None:
            lines.append(f"{_spelled(row)},")
        else:
            lines += [*above[place], f"{_spelled(_like(before[place], row, kind))},{beside[place]}"]
    return tomlkit.value("[" + "".join(f"\n    {line}" for line in (*lines, *above[-1])) + "\n]")


def _plain(item: Any) -> Any:
    return item.unwrap() if hasattr(item, "unwrap") else item


def _rows(old: AoT | list[Table], rows: list[dict[str, Any]], kind: type[Declared] | None) -> AoT:
    """Each comment stays with its row, wherever rows were added, moved or taken away."""
    kept = {index: old[place] for index, place in _match_rows([_plain(row) for row in old], rows).items()}
    made = tomlkit.aot()
    for index, row in enumerate(rows):
        if index in kept:
            _update(kept[index], row, kind)
        made.append(kept[index] if index in kept else _table(row))
    return made


def _match_rows(old: list[dict[str, Any]], new: list[dict[str, Any]]) -> dict[int, int]:
    """The old place of each new row that has one. A greedy matching: the most alike first, and then the nearest."""

    def features(row: dict[str, Any]) -> tuple[object, ...]:
        if "name" in row and "law" not in row:  # a machine's axis or interlock, which may have been renamed
            content = ("cam", "segment", "while", "keep", "between")
            return 0, *[row["name"]] * len(content), *(row.get(key) for key in content)
        lift = row.get("lift", 0)
        return (lift > 0) - (lift < 0), row.get("law"), row.get("span", row.get("at")), lift

    def apart(was: dict[str, Any], now: dict[str, Any]) -> float:
        spans = was.get("span", 0), now.get("span", 0)
        return abs(spans[0] - spans[1]) if all(isinstance(each, int | float) for each in spans) else 0.0

    before, after = [features(row) for row in old], [features(row) for row in new]
    pairs = sorted(
        (-sum(map(operator.eq, was, now)), abs(place - index), apart(old[place], new[index]), place, index)
        for place, was in enumerate(before)
        for index, now in enumerate(after)
        if was[0] == now[0] or (place == index and len(before) == len(after))
    )
    places: dict[int, int] = {}
    free = set(range(len(before)))
    for *_, place, index in pairs:
        if place in free and index not in places:
            free.remove(place)
            places[index] = place
    return places


def _table(values: dict[str, Any]) -> Table:
    table = tomlkit.table()
    table.update({key: _inline(value) for key, value in values.items()})
    return table


def _inline(value: Any) -> Any:
    """A value as tomlkit should write it after `key =`."""
    if isinstance(value, dict | list):
        return tomlkit.value(_spelled(value, "\n    "))
    if isinstance(value, str) and "\n" in value and re.fullmatch(r"[-+.e\d \n]*", value, re.ASCII):
        return String(StringType.MLL, value, f"\n{value}", Trivia())  # readings, a line each
    if isinstance(value, str):
        return tomlkit.value(_spelled(value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _spelled(value: Any, between_rows: str = " ") -> str:
    """The TOML text of an inline value."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_spelled(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list) and (between_rows == " " or not _is_rows(value)):
        return "[" + ", ".join(map(_spelled, value)) + "]"
    if isinstance(value, list):
        return "[" + "".join(f"{between_rows}{_spelled(row)}," for row in value) + between_rows[0] + "]"
    if isinstance(value, str):
        # JSON's escapes are all valid TOML 1.0, which tomlkit's \e is not.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return json.dumps(_inline(value))
