"""From plain data to a Design, with messages that name the field, the cause and the remedy."""

import re
from contextlib import suppress
from typing import Any, TypeVar

import msgspec

from camstudio.design.errors import DesignError, FieldPath, MissingValue, field_name, suggestion
from camstudio.design.fields import Field, Table, field_at, fields_of
from camstudio.design.kind_rules import kind_names
from camstudio.design.materials import material_of, wire_of
from camstudio.design.model import FORMAT, Cam, Design
from camstudio.design.standard_parts import as_given, filled_in
from camstudio.design.tool_table import tool_faults, work_faults

T = TypeVar("T", bound=Table)

_PLAIN = frozenset((float, int, str, bool))


def from_data(data: dict[str, Any]) -> Design:
    """Check each field and those that depend on each other. The motion and geometry check themselves."""
    version = data.get("format")
    if type(version) is int and version > FORMAT:
        raise DesignError(
            f"this file has format {version}, and this camstudio reads up to {FORMAT}. Update camstudio.",
            ("format",),
        )
    design = convert(_with_named_coordinates(data), Design)
    if design.cam.kind not in kind_names():
        raise DesignError(_wrong_value(fields_of(Cam)["kind"], design.cam.kind, ("cam", "kind")), ("cam", "kind"))
    design = filled_in(design, bearing_given="bearing" in data["follower"])
    _check_together(design)
    return design


def _with_named_coordinates(data: dict[str, Any]) -> dict[str, Any]:
    """The file's [x, y] as a table, whose two fields have paths and units like any other."""
    tool = data.get("tool")
    if not isinstance(tool, dict) or isinstance(place := tool.get("rocker_pivot", {}), dict):
        return data
    if not isinstance(place, list | tuple) or len(place) != 2:
        raise DesignError("expected two numbers, written [x, y].", ("tool", "rocker_pivot"))
    return data | {"tool": tool | {"rocker_pivot": dict(zip("xy", place, strict=True))}}


def to_data(table: Table) -> dict[str, Any]:
    """Plain dictionaries and lists, without the fields that hold their defaults or what a part supplied."""
    given = as_given(table) if isinstance(table, Design) else table
    return pruned(msgspec.to_builtins(given, enc_hook=lambda value: (str if isinstance(value, str) else float)(value)))


def validated(design: Design) -> Design:
    """Constructing a Design checks nothing, so every way in to the engine passes through here."""
    return from_data(to_data(design))


def convert(data: dict[str, Any], table: type[T]) -> T:
    with suppress(msgspec.ValidationError):  # most data is plain already, and need not be copied
        return msgspec.convert(data, table)
    data = _without_numpy(data)
    try:
        return msgspec.convert(data, table)
    except msgspec.ValidationError as error:
        raise _explained(str(error), data, table) from None


def _without_numpy(value: Any) -> Any:
    """A script's numpy numbers, flags and arrays as Python's own, which are all that msgspec takes."""
    if isinstance(value, dict):
        return {key: _without_numpy(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_without_numpy(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def unused_fields(design: Design) -> list[str]:
    """A sentence for each value that the chosen follower has no use for."""
    tables = {"cam": design.cam, "follower": design.follower, "loads": design.loads, "tool": design.tool}
    return [
        f"{field_name((name, key))} is not used with this {'linkage' if name == 'tool' else 'cam and follower'}."
        for name, table in tables.items()
        if table
        for key, spec in fields_of(type(table)).items()
        if not spec.applies(design.traits) and getattr(table, spec.name) != spec.default and key != "closure"
    ]


def pruned(value: Any) -> Any:
    """Without None or empty tables, and with numpy's floats made plain."""
    if isinstance(value, dict):
        kept = {}
        for key, item in value.items():
            if type(item) not in _PLAIN:
                item = pruned(item)
                if item is None or (isinstance(item, dict | list) and not item):
                    continue
            kept[key] = item
        return kept
    if isinstance(value, (list, tuple)):
        return [pruned(item) for item in value]
    return float(value) if isinstance(value, float) else value


def _explained(message: str, data: dict[str, Any], root: type[Table]) -> DesignError:
    cause, _, where = message.partition(" - at `$")
    path: FieldPath = tuple(int(row) if row else key for key, row in re.findall(r"\.(\w+)|\[(\d+)\]", where))
    named = re.fullmatch(r"Object (contains unknown|missing required) field `(.*)`", cause, re.DOTALL)
    if not named:
        value: Any = data
        for part in path:
            value = value[part]
        return DesignError(_wrong_value(field_at(root, path), value, path), path)

    table = (field_at(root, path).table if path else None) or root
    key = named[2]
    if named[1] == "missing required":
        return MissingValue(f"a value is needed. {fields_of(table)[key].help}", (*path, key))
    homes = [name for name, spec in fields_of(root).items() if spec.table and key in fields_of(spec.table)]
    if key in fields_of(root):
        remedy = "It belongs at the top of the file, before the first table."
    elif homes:
        remedy = f"It belongs in [{homes[0]}]."
    else:
        remedy = suggestion(key, fields_of(table))
    return DesignError(f"unknown key. {remedy}", (*path, key))


def _wrong_value(spec: Field, value: Any, path: FieldPath) -> str:
    shown = (f'"{value}"' if isinstance(value, str) else str(value).lower().removesuffix(".0"))[:60]
    if spec.kind == "number":
        if isinstance(value, bool) or not isinstance(value, int | float):
            return f"{shown} is not a number. Write a plain number such as 12.5, without quotes or a unit."
        return f"{shown} is out of range. It must be {spec.allowed()}."
    if spec.kind == "choice":
        if value in map(str, spec.choices):
            return f"write {value} without quotes."
        return f"{shown} is not available. {suggestion(str(value), map(str, spec.choices))}"
    if spec.kind == "rows" and isinstance(value, list) and not isinstance(path[-1], int):
        what = "segments" if spec.key == "segment" else "rows"
        return f"there are {len(value)} {what}, but there must be {spec.allowed()}."
    if spec.kind == "text" and isinstance(value, str):
        return f"the text has {len(value)} characters, but it may have {spec.allowed()}."
    wanted = {
        "text": "text in quotes",
        "flag": "true or false",
        "table": f"a table, written [{spec.key}]",
        "rows": f"a list of tables, each written [[{spec.key}]] or {{ key = value }}",
        "material": "a name in quotes, or a table of figures",
    }
    return f"expected {wanted[spec.kind]}."


def _check_together(design: Design) -> None:
    follower, traits = design.follower, design.traits
    for key in ("radius", "pivot_distance", "arm_length"):
        spec = fields_of(type(follower))[key]
        if spec.applies(traits) and not getattr(follower, key):
            other_ways = " Or give its diameter, or a part." if key == "radius" and follower.tip == "roller" else ""
            raise DesignError(
                f"this follower ({follower.motion}, {follower.tip}) needs a value above 0. {spec.help}{other_ways}",
                ("follower", key),
            )
    guide = design.loads.guide
    if guide and guide.far <= guide.near:
        raise DesignError(
            f"it must be further from the cam's axis than the near bearing, at {guide.near:g}.",
            ("loads", "guide", "far"),
        )
    if spring := design.spring:
        wire_of(design)
        if spring.installed_length > spring.free_length:
            raise DesignError(
                f"the spring would be loose. Make it at most the free length, {spring.free_length:g}.",
                ("spring", "installed_length"),
            )
        if spring.mean_diameter < 2 * spring.wire_diameter:
            raise DesignError(
                f"no wire coils so tightly. Make it at least {2 * spring.wire_diameter:g}, twice the wire.",
                ("spring", "mean_diameter"),
            )
    _check_pairs(design)
    _check_kind(design)
    for fault in tool_faults(design.tool, follower.motion) if design.tool else ():
        raise fault
    for fault in work_faults(design.loads.work, design.angular_lift):
        raise fault
    material_of(design, "cam")
    material_of(design, "follower")


def _check_pairs(design: Design) -> None:
    """Values that mean nothing without a partner, and one that excludes another."""
    tables: dict[FieldPath, Any] = {("train",): design.train, ("cam", "material"): design.cam.material}
    pairs = ("mass", "contact_stiffness"), ("camshaft_mass", "camshaft_stiffness"), ("load_stress", "load_stress_slope")
    for path, table in tables.items():
        for pair in pairs:
            for given, needed in (pair, pair[::-1]):
                if getattr(table, given, None) is not None and getattr(table, needed) is None:
                    reason = f"a value is needed, as {field_name((*path, given))} is given. Give both, or neither."
                    raise MissingValue(reason, (*path, needed))
    if design.impact and design.impact.velocity is not None and design.impact.drop_height is not None:
        raise DesignError("a velocity and a drop height cannot both apply. Remove one.", ("impact", "drop_height"))


def _check_kind(design: Design) -> None:
    cam, rules = design.cam, design.rules
    for key in rules.required:
        if getattr(cam, key) is None:
            raise DesignError(f"a {cam.kind} cam needs a value. {fields_of(Cam)[key].help}", ("cam", key))
    for ((table, key), value), reason in rules.refused.items():
        if getattr(getattr(design, table), key) == value:
            raise DesignError(reason, (table, key))
    if cam.closure not in rules.closures:
        raise DesignError(f"a {cam.kind} cam cannot have this closure. Use {rules.closure}.", ("cam", "closure"))
    for fault in rules.faults(design):
        raise fault
