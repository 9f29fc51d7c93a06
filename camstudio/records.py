"""Dataclasses that are quick to define and to make, for the hundred or so that every start must load.

`dataclass(frozen=True)` compiles six methods for each class, which comes to a sixth of a command's time. A record
compiles only `__init__`. It is immutable to the type checker, but nothing guards it at run time, so what the public
API hands out stays a frozen dataclass. `dataclasses.replace` takes both.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform, overload

T = TypeVar("T")


@overload
def record(cls: type[T], /) -> type[T]: ...
@overload
def record(*, eq: bool) -> Callable[[type[T]], type[T]]: ...
@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: Any = None, /, *, eq: bool = True) -> Any:
    """Records of one class are equal, and hash alike, if their fields are. With `eq=False` each is only itself."""

    def made(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # or `dataclass` would work one out from the signature
        dataclass(cls, repr=False, eq=False)
        key = attrgetter("__class__", *(each.name for each in fields(cls) if each.compare))

        def equal(self: object, other: object) -> Any:
            return key(self) == key(other) if type(other) is type(self) else NotImplemented

        methods = {"__repr__": _spelled} | ({"__eq__": equal, "__hash__": lambda self: hash(key(self))} if eq else {})
        for name, method in methods.items():
            if vars(cls).get(name) is None:
                setattr(cls, name, method)
        return cls

    return made(cls) if cls else made


def _spelled(self: Any) -> str:
    shown = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"
