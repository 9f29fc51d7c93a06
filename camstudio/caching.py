"""A `cached_property` for the classes of which a drag makes dozens in every frame."""

from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

T = TypeVar("T")

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property:
        """Without Python 3.11's lock, which all instances share: the window would wait for a search's thread."""

        def __init__(self, function: Any) -> None:
            self.function, self.name, self.__doc__ = function, function.__name__, function.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            value = instance.__dict__[self.name] = self.function(instance)
            return value


def forget(instance: object, name: str) -> None:
    """Let go of a cached value that is large. It is worked out again if it is asked for."""
    vars(instance).pop(name, None)


def bare_copy(instance: T) -> T:
    """A shallow copy without the cached values, to be changed into something that works out its own."""
    kind = type(instance)
    other, cached = object.__new__(kind), _cached_names(kind)  # type: ignore[arg-type]
    vars(other).update({name: value for name, value in vars(instance).items() if name not in cached})
    return other


@cache
def _cached_names(kind: type) -> frozenset[str]:
    return frozenset(name for name in dir(kind) if isinstance(getattr(kind, name, None), cached_property))


__all__ = ["bare_copy", "cached_property", "forget"]
