"""The errors that a user can cause. Each carries a message fit to show as it is."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")
FieldPath = tuple[str | int, ...]


class DesignError(ValueError):
    """Bad input: a file, a field or a geometry that cannot be used."""

    def __init__(self, reason: str, field: FieldPath = (), file: str = "") -> None:
        self.reason = reason
        self.field = field
        self.file = file
        super().__init__(": ".join(part for part in (file, field_name(field), reason) if part))


class MissingValue(DesignError):
    """A table is only partly filled in."""


class Refused(Exception):
    """The input is sound, but what was asked for cannot or should not be made."""


def field_name(path: FieldPath) -> str:
    """`cam.base_radius`, or `segment[2].span` with rows counted from 1 as the window shows them."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path).lstrip(".")


def looked_up(known: Mapping[str, T], key: str, what: str) -> T:
    """For a script: a KeyError that names the keys which there are."""
    if key not in known:
        choice = f"Use one of: {', '.join(known)}." if known else "There are none."
        raise KeyError(f'there is no {what} "{key}" here. {choice}')
    return known[key]


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them all."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    nearest = get_close_matches(word.lower(), by_lower, n=1, cutoff=0.55)
    if nearest:
        return f'Did you mean "{by_lower[nearest[0]]}"?'
    return f"Use one of: {', '.join(by_lower.values())}."
