"""The machine file, NAME.machine.toml."""

import json
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, Any

import msgspec

from camstudio.design import format as design_file
from camstudio.design.errors import DesignError
from camstudio.design.fields import Table, field, fields_of
from camstudio.design.files import PathLike, as_path, read_text
from camstudio.design.machine import Axis, Machine, Motion
from camstudio.design.machine_overrides import overridden
from camstudio.design.machine_validation import AXIS_KEYS, machine_from_data, machine_to_data
from camstudio.design.model import Design

SUFFIX = design_file.MACHINE_SUFFIX
NOT_A_MACHINE = (
    "this is one cam, and a machine is needed. Open it in the window and choose Add a cam, or write its tables "
    f"under an [[axis]] in NAME{SUFFIX}."
)
_HEADING = re.compile(r"^([ \t]*\[\[?)[ \t]*(?=[a-z])", re.MULTILINE)
_FIRST_HEADING = re.compile(r"(?:^[ \t]*#.*\n)*^[ \t]*\[", re.MULTILINE)
_UNSPACED = re.compile(r"^([^#\n].*\n)(?=(?:#.*\n)*\[\[(?:axis|interlock)\]\])", re.MULTILINE)


def read(path: PathLike) -> Machine:
    return loads(read_text(Path(path), design_file.MOST_BYTES))


def loads(text: str) -> Machine:
    data = design_file.file_data(text)
    if "cam" in data and not design_file.is_machine(data):
        raise DesignError(NOT_A_MACHINE)
    return machine_from_data(data)


def write(
    machine: Machine, path: PathLike, like: PathLike | None = None, load: Callable[[str], Machine] = loads
) -> None:
    """Only what differs from the file `like`, or else from the file that is replaced, is written anew.

    `load` gives the machine that a text stands for, where opening a file does more than `loads`.
    """
    from camstudio.design.saving import Layout, write_over

    require_replaceable(as_path(path))
    write_over(machine, path, like, Layout(load, _file_data_of, _laid_over, overridden), design_file.MOST_BYTES)


def require_replaceable(path: PathLike) -> None:
    if Path(path).name.endswith(design_file.SUFFIX):
        raise DesignError(f"that is one cam's name, and this is a machine. Name it NAME{SUFFIX}.", file=str(path))
    if not Path(path).name.endswith(SUFFIX):
        design_file.require_replaceable(path, by_machine=True)


def dumps(machine: Machine, earlier: str = "") -> str:
    return _laid_over(_file_data_of(machine), earlier)


def _file_data_of(machine: Machine) -> dict[str, Any]:
    top: dict[str, Any] = {"format": machine.format, "name": machine.name, "units": machine.units}
    data = top | _without_defaults(machine_to_data(machine), _file_table())
    for row, axis in zip(data["axis"], machine.axes, strict=True):
        if axis.design and axis.design.tool and axis.design.tool.rocker_pivot:
            row["tool"]["rocker_pivot"] = list(axis.design.tool.rocker_pivot)
    return data


def _laid_over(data: dict[str, Any], earlier: str) -> str:
    from camstudio.design.toml_text import toml_text

    if earlier and not design_file.is_machine(design_file.parsed(earlier)):
        earlier = _as_first_axis(earlier, data["axis"][0]["name"]) if "#" in earlier else ""
    text = toml_text(data, earlier, _file_table())
    return text if _UNSPACED.search(earlier) else _UNSPACED.sub(r"\1\n", text)


def _without_defaults(data: dict[str, Any], table: type[Table]) -> dict[str, Any]:
    """The numbers that edits and the keys' timing have set to what they would be anyway are left out."""
    specs = fields_of(table)
    plain: dict[str, Any] = {}
    for key, value in data.items():
        inner = specs[key].table
        if inner and isinstance(value, dict):
            plain[key] = _without_defaults(value, inner)
        elif inner and isinstance(value, list):
            plain[key] = [_without_defaults(row, inner) for row in value]
        elif (tuple(value) if isinstance(value, list) else value) != specs[key].default:
            plain[key] = value
    return plain


def _as_first_axis(design_text: str, name: str) -> str:
    """One cam's file laid out as a machine's, so that its comments stay by their lines when it becomes one."""
    first = _FIRST_HEADING.search(design_text)
    if first is None:
        return ""
    tables = _HEADING.sub(r"\1axis.", design_text[first.start() :])
    return f"{design_text[: first.start()]}[[axis]]\nname = {json.dumps(name, ensure_ascii=False)}\n\n{tables}"


@cache
def _file_table() -> type[Table]:
    """The file's own shape, from which the writer learns the defaults that may stay spelled out."""

    def declared(table: type[Table], keys: tuple[str, ...] = ()) -> dict[str, Any]:
        return {
            each.name: (each.name, each.type, msgspec.field(name=each.encode_name, default=each.default))
            for each in msgspec.structs.fields(table)
            if not keys or each.name in keys
        }

    fields = declared(Design) | declared(Motion) | declared(Axis, AXIS_KEYS)
    row = msgspec.defstruct("Row", list(fields.values()), bases=(Table,), kw_only=True)
    rows = Annotated[tuple[row, ...], field("Axes", "")]  # type: ignore[valid-type]
    top = declared(Machine) | {"axes": ("axes", rows, msgspec.field(name="axis"))}
    made: Any = msgspec.defstruct("File", list(top.values()), bases=(Table,), kw_only=True)
    return made
