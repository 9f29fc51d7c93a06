"""The design file, NAME.cam.toml."""

import re
import tomllib
from pathlib import Path
from typing import Any

from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, read_text, replacing
from camstudio.design.model import Design
from camstudio.design.validation import from_data, to_data

SUFFIX = ".cam.toml"
MOST_BYTES = 20 * 10**6


def read(path: PathLike) -> Design:
    return loads(read_text(Path(path), MOST_BYTES))


def write(design: Design, path: PathLike) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(dumps(design).encode("utf-8", "replace"))


def loads(text: str) -> Design:
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise DesignError(_syntax_message(text, error)) from None
    return from_data(data)


def dumps(design: Design) -> str:
    import tomlkit

    data = to_data(design)
    # These have defaults, but a reader should not need to know them.
    top = {"format": design.format, "name": design.name, "units": design.units} | data
    top["follower"] = {"motion": design.follower.motion} | data["follower"]
    document = tomlkit.document()
    for key, value in top.items():
        if isinstance(value, dict):
            document[key] = _table(value)
        elif isinstance(value, list):
            document[key] = rows = tomlkit.aot()
            for row in value:
                rows.append(_table(row))
        else:
            document[key] = _inline(value)
    return tomlkit.dumps(document)


def stem(path: PathLike) -> str:
    """`feed` for feed.cam.toml."""
    return Path(path).name.removesuffix(".toml").removesuffix(".cam")


def _table(values: dict[str, Any]) -> Any:
    import tomlkit

    table = tomlkit.table()
    table.update({key: _inline(value) for key, value in values.items()})
    return table


def _inline(value: Any) -> Any:
    import tomlkit

    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _inline(item) for key, item in value.items()})
        return table
    if isinstance(value, list):
        rows = ",\n".join(f"    {_inline(row).as_string()}" for row in value)
        return tomlkit.array(f"[\n{rows},\n]")
    if isinstance(value, str) and "\x1b" in value:
        # tomlkit would write this one as \e, which TOML 1.0 readers refuse.
        quoted = (tomlkit.string(part).as_string()[1:-1] for part in value.split("\x1b"))
        return tomlkit.value('"' + "\\u001b".join(quoted) + '"')
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _syntax_message(text: str, error: Exception) -> str:
    found = re.fullmatch(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error))
    if not found:
        return "this is not a design file. It must be TOML text."
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[2] or len(lines)), len(lines))
    line = lines[number - 1].strip()
    if re.search(r"=\s*-?\d+,\d", line):
        remedy = "Write decimals with a point, as in 12.5."
    elif "overwrite" in found[1] or "twice" in found[1]:
        remedy = "It is given twice: keep one."
    else:
        remedy = 'Write key = value, with text in "straight quotes" and numbers without units.'
    return f"line {number} ({line[:60]}) cannot be read: {found[1].lower()}. {remedy}"
