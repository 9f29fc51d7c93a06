"""How a field is declared, and how validation, forms and the format reference read the declaration."""

from collections.abc import Callable
from functools import cache
from typing import Any, Literal

import msgspec
from msgspec import inspect

from camstudio.design.errors import FieldPath
from camstudio.design.units import NUMBER, Quantity
from camstudio.records import record

# Stands for a length where the follower or its tool slides, and degrees where it swings;
# `Design.quantity` resolves it.
LIFT = Quantity("mm or °", "in or °")


class Table(msgspec.Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """A table of the design file."""


def field(
    title: str,
    help: str,
    quantity: Quantity = NUMBER,
    *,
    when: tuple[str, ...] = (),
    per: str = "",
    choices: Callable[[], tuple[str, ...]] | None = None,
    **limits: Any,
) -> msgspec.Meta:
    """Declare a field. It applies if `when` is empty or names one of the design's `traits`.

    `choices` is for a text whose values come from a registry, and so cannot be written as a Literal.
    """
    extra = {"quantity": quantity, "when": when, "per": per, "choices": choices}
    return msgspec.Meta(title=title, description=help, extra=extra, **limits)


@record
class Field:
    name: str
    key: str
    title: str
    help: str
    kind: Literal["number", "choice", "text", "flag", "table", "rows", "material"]
    quantity: Quantity
    per: str
    when: tuple[str, ...]
    required: bool
    default: Any
    choices: tuple[Any, ...]
    table: type[Table] | None
    bounds: dict[str, float]

    def applies(self, traits: frozenset[str]) -> bool:
        return not self.when or not traits.isdisjoint(self.when)

    def allowed(self) -> str:
        """The range in words, such as "more than 0 and at most 360"."""
        words = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
        words |= {"min_length": "at least", "max_length": "at most", "multiple_of": "a multiple of"}
        return " and ".join(f"{words[name]} {bound:g}" for name, bound in self.bounds.items())


@cache
def fields_of(table: type[Table]) -> dict[str, Field]:
    """A table's fields, by their keys in the file."""
    info = inspect.type_info(table)
    assert isinstance(info, inspect.StructType)
    return {each.encode_name: _describe(each) for each in info.fields}


def field_at(table: type[Table], path: FieldPath) -> Field:
    key, *rest = (part for part in path if isinstance(part, str))
    found = fields_of(table)[key]
    return field_at(found.table, tuple(rest)) if rest and found.table else found


def _describe(declared: inspect.Field) -> Field:
    notes: dict[str, Any] = {}
    types = _alternatives(declared.type, notes)
    main = types[-1]
    kinds: dict[type, Any] = {
        inspect.FloatType: "number",
        inspect.LiteralType: "choice",
        inspect.StrType: "text",
        inspect.BoolType: "flag",
        inspect.StructType: "table",
        inspect.VarTupleType: "rows",
    }
    held = main.item_type if isinstance(main, inspect.VarTupleType) else main
    bounds = {
        name: getattr(main, name, None) for name in ("gt", "ge", "lt", "le", "min_length", "max_length", "multiple_of")
    }
    return Field(
        name=declared.name,
        key=declared.encode_name,
        title=notes["title"],
        help=notes["description"],
        kind="material" if len(types) > 1 else "choice" if notes["choices"] else kinds[type(main)],
        quantity=notes["quantity"],
        per=notes["per"],
        when=notes["when"],
        required=declared.required,
        default=None if declared.default is msgspec.NODEFAULT else declared.default,
        choices=notes["choices"]() if notes["choices"] else getattr(main, "values", ()),
        table=getattr(held, "cls", None),
        bounds={name: bound for name, bound in bounds.items() if bound is not None},
    )


def _alternatives(declared: inspect.Type, notes: dict[str, Any]) -> list[inspect.Type]:
    """The types of a union, None aside, gathering what `field` said about them into `notes`."""
    if isinstance(declared, inspect.Metadata):
        notes.update(declared.extra_json_schema or {}, **(declared.extra or {}))
        return _alternatives(declared.type, notes)
    if isinstance(declared, inspect.UnionType):
        return [each for member in declared.types for each in _alternatives(member, notes)]
    return [] if isinstance(declared, inspect.NoneType) else [declared]
