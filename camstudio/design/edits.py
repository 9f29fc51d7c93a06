"""Reading and changing a design's fields by path."""

from collections.abc import Mapping
from typing import Any

from camstudio.design.errors import FieldPath
from camstudio.design.fields import Table, fields_of
from camstudio.design.model import Design, Material
from camstudio.design.validation import from_data, pruned, to_data


def value_at(design: Design, path: FieldPath) -> Any:
    """None where a table on the way is absent."""
    value: Any = design
    for part in path:
        if isinstance(value, str):
            value = Material(base=value)
        if isinstance(part, int):
            value = value[part] if part < len(value) else None
        elif isinstance(value, Table):
            value = getattr(value, fields_of(type(value))[part].name)
        if value is None:
            break
    return value


def with_values(design: Design, changes: Mapping[FieldPath, Any]) -> Design:
    """A validated copy. None removes a value, and a table that is left empty goes with it."""
    data = to_data(design)
    for path, value in changes.items():
        table: Any = data
        for part in path[:-1]:
            if isinstance(part, str) and not isinstance(table.get(part), dict | list):
                # Overriding a figure of a library material keeps the rest of it.
                table[part] = {"base": table[part]} if table.get(part) else {}
            table = table[part]
        table[path[-1]] = value
    data = pruned(data)
    for part in ("cam", "follower"):
        material = data.setdefault(part, {}).get("material")
        if isinstance(material, dict) and list(material) == ["base"]:
            data[part]["material"] = material["base"]
    return from_data(data)
