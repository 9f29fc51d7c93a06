"""The design file, NAME.cam.toml."""

import re
import tomllib
from pathlib import Path
from typing import Any

from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, as_path, cannot_read, read_text
from camstudio.design.model import MOST_SEGMENTS, Design
from camstudio.design.validation import from_data, to_data

SUFFIX = ".cam.toml"
MACHINE_SUFFIX = ".machine.toml"
NOT_ONE_CAM = (
    "this is a machine, and one cam is needed. Save one of its axes as a design, with "
    f"`camstudio axis MACHINE NAME -o NAME{SUFFIX}`."
)
EXPORT_SUFFIXES = ".dxf", ".nc", ".step", ".stl", ".pdf", ".csv", ".xlsx", ".txt", ".svg", ".png", ".gif"
MOST_BYTES = 50 * 10**6
_MOST_VALUES = 500_000
_LINE_OF_A_DESIGN = re.compile(
    rb"(?:^|[\r\n])[ \t]*(?:\[\[? ?(?:cam|follower|segment|axis) ?\]|(?:cam|segment|axis) *= *[\[{])"
)
_LINE_OF_A_MACHINE = re.compile(rb"(?:^|[\r\n])[ \t]*(?:\[\[[ \t]*axis[ \t]*\]|axis *= *\[)")


def read(path: PathLike) -> Design:
    return loads(read_text(as_path(path), MOST_BYTES))


def write(design: Design, path: PathLike, like: PathLike | None = None) -> None:
    """Only what differs from the file `like`, or else from the file that is replaced, is written anew."""
    if as_path(path).name.endswith(MACHINE_SUFFIX):
        raise DesignError(f"that is a machine's name, and this is one cam. Name it NAME{SUFFIX}.", file=str(path))
    if not Path(path).name.endswith(SUFFIX):
        require_replaceable(path)
    from camstudio.design.saving import Layout, write_over

    write_over(design, path, like, Layout(loads, _file_data_of, _laid_over), MOST_BYTES)


def require_replaceable(path: PathLike, by_machine: bool = False) -> None:
    """A design may take the place of a design, even a damaged one, or of an empty file, but of nothing else.

    So may a machine that of a machine. Neither may make a new file with the suffix of an export.
    """
    what, suffix = ("machine", MACHINE_SUFFIX) if by_machine else ("design", SUFFIX)
    try:
        if not Path(path).is_file():
            if (ending := Path(path).suffix.lower()) in EXPORT_SUFFIXES:
                reason = f"{ending} is for an export, and this would be TOML. Export it, or name it NAME{suffix}."
                raise DesignError(reason, file=str(path))
            return
        with Path(path).open("rb") as stream:
            start = stream.read(10**6).replace(b"\0", b"")  # so that UTF-16 reads as ASCII
    except OSError as error:  # what cannot be looked at might be anything
        raise DesignError(cannot_read(error, Path(path)), file=str(path)) from None
    holds_machine = bool(_LINE_OF_A_MACHINE.search(start))
    if start.strip() and not (_LINE_OF_A_DESIGN.search(start) and holds_machine == by_machine):
        reason = f"it is not a {what}, and would be lost. Choose another name, such as NAME{suffix}."
        raise DesignError(reason, file=str(path))


def loads(text: str) -> Design:
    data = file_data(text)
    if is_machine(data):
        raise DesignError(NOT_ONE_CAM)
    return from_data(data)


def file_data(text: str) -> dict[str, Any]:
    """The plain data of a design or a machine."""
    # Parsing a huge file would take many seconds, only to refuse it.
    if text.count("[[segment]]") > 10 * MOST_SEGMENTS or text.count("=") > _MOST_VALUES:
        raise DesignError(
            f"it is too large. A design has at most {MOST_SEGMENTS} segments and {_MOST_VALUES:,} values."
        )
    return parsed(text)


def is_machine(data: dict[str, Any], path: PathLike = "") -> bool:
    """What a file holds decides. Its name does only where it has neither a cam nor an axis."""
    return "axis" in data or ("cam" not in data and Path(path).name.endswith(MACHINE_SUFFIX))


def parsed(text: str, what: str = "a design file") -> dict[str, Any]:
    """TOML as plain data. Raises DesignError, naming the line, if it is not."""
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise DesignError(_syntax_message(text, error, what)) from None


def dumps(design: Design, earlier: str = "") -> str:
    return _laid_over(_file_data_of(design), earlier)


def _file_data_of(design: Design) -> dict[str, Any]:
    data = to_data(design)
    # These have defaults, but a reader should not need to know them.
    top = {"format": design.format, "name": design.name, "units": design.units} | data
    top["follower"] = {"motion": design.follower.motion} | data["follower"]
    if design.tool and design.tool.rocker_pivot:
        top["tool"] = data["tool"] | {"rocker_pivot": list(design.tool.rocker_pivot)}
    return top


def _laid_over(data: dict[str, Any], earlier: str) -> str:
    from camstudio.design.toml_text import toml_text

    return toml_text(data, earlier, Design)


def stem(path: PathLike) -> str:
    """`feed` for feed.cam.toml or feed.machine.toml."""
    return re.sub(r"\.(cam|machine)$", "", Path(path).name.removesuffix(".toml"))


def _syntax_message(text: str, error: Exception, what: str) -> str:
    found = re.fullmatch(r"(.*) \(at (?:line (\d+), column \d+|end of document)\)", str(error))
    if not found:
        return f"this is not {what}. It must be TOML text."
    lines = text.rstrip("\n").split("\n")
    number = min(int(found[2] or len(lines)), len(lines))
    line = lines[number - 1].strip()
    if re.search(r"=\s*-?\d+,\d", line):
        remedy = "Write decimals with a point, as in 12.5."
    elif re.search(r"=\s*-?(\.\d|\d+\.\s*$)", line):
        remedy = "Write a digit on both sides of the point, as in 0.5."
    elif "\xa0" in lines[number - 1]:
        remedy = "It has a non-breaking space, as pasted text may. Type an ordinary one."
    elif line.startswith("[") and "Expected ']'" in found[1]:
        remedy = 'Close the bracket, and put a name that has spaces or signs in "straight quotes".'
    elif "overwrite" in found[1] or "twice" in found[1]:
        remedy = "It is given twice: keep one."
    else:
        remedy = 'Write key = value, with text in "straight quotes" and numbers without units.'
    return f"line {number} ({line[:60]}) cannot be read: {found[1].lower()}. {remedy}"
