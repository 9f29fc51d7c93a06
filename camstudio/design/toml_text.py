"""Plain data as TOML text, laid over an earlier text so that its comments and spellings survive."""

import json
import re
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.items import AoT, String, StringType, Table, Trivia


def toml_text(data: dict[str, Any], earlier: str = "") -> str:
    document = tomlkit.parse(earlier)
    _update(document, data, top=True)
    return tomlkit.dumps(document)


def _update(table: Any, data: dict[str, Any], top: bool = False) -> None:
    for key in [key for key in table if key not in data]:
        if not isinstance(table[key], int | float) or table[key]:  # a zero that was spelled out may stay
            del table[key]
    for key, value in data.items():
        old = table.get(key)
        if old is not None and _plain(old) == value:
            continue
        if isinstance(value, dict) and (top or isinstance(old, Table)):
            if isinstance(old, Table):
                _update(old, value)
            else:
                table[key] = _table(value)
        elif isinstance(value, list) and (top or isinstance(old, AoT)):
            table[key] = _rows(old if isinstance(old, AoT) else [], value)
        else:
            table[key] = _inline(value)


def _plain(item: Any) -> Any:
    return item.unwrap() if hasattr(item, "unwrap") else item


def _rows(old: Any, rows: list[dict[str, Any]]) -> AoT:
    """Each comment stays with its row, wherever rows were added or taken away."""

    def likeness(row: Any) -> tuple[str, bool]:
        return str(row.get("law")), row.get("lift", 0) > 0

    kept: dict[int, Any] = {}
    if len(old) == len(rows):
        kept = dict(enumerate(old))
    else:
        matcher = SequenceMatcher(None, [*map(likeness, old)], [*map(likeness, rows)], autojunk=False)
        for _, old_start, old_end, start, end in matcher.get_opcodes():
            kept |= dict(zip(range(start, end), list(old)[old_start:old_end], strict=False))
    made = tomlkit.aot()
    for index, row in enumerate(rows):
        if index in kept:
            _update(kept[index], row)
        made.append(kept[index] if index in kept else _table(row))
    return made


def _table(values: dict[str, Any]) -> Table:
    table = tomlkit.table()
    table.update({key: _inline(value) for key, value in values.items()})
    return table


def _inline(value: Any) -> Any:
    if isinstance(value, dict | list):
        return tomlkit.value(_spelled(value, "\n    "))
    if isinstance(value, str) and "\n" in value and re.fullmatch(r"[-+.e\d \n]*", value, re.ASCII):
        return String(StringType.MLL, value, f"\n{value}", Trivia())  # readings, a line each
    if isinstance(value, str):
        return tomlkit.value(_spelled(value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _spelled(value: Any, between_rows: str = " ") -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_spelled(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return "[" + "".join(f"{between_rows}{_spelled(row)}," for row in value) + between_rows[0] + "]"
    if isinstance(value, str):
        # JSON's escapes are all valid TOML 1.0, which tomlkit's \e is not.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return json.dumps(_inline(value))
