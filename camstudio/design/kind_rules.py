"""What the design file needs to know of each kind of cam. The kinds themselves are the modules of `camstudio.kinds`."""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, ClassVar

from camstudio.design.errors import DesignError
from camstudio.design.plugins import load_plugins

# For each choice that a kind cannot take: the field and its value, and why not.
Refusals = Mapping[tuple[tuple[str, str], str], str]

_REGISTERED: list["KindRules"] = []


class KindRules:
    """A subclass that sets its own `title` is registered."""

    title: ClassVar[str]
    order: ClassVar[int] = 100  # in lists
    name: ClassVar[str]  # as `cam.kind` spells it
    closure: ClassVar[str] = "spring"
    closures: ClassVar[tuple[str, ...]] = ("spring",)  # the values of `cam.closure` that choose it
    traits: ClassVar[tuple[str, ...]] = ()  # words for a field's `when`, besides the name and the closure
    traits_by_guide: ClassVar[Mapping[str, str]] = {}  # and one more for each `follower.motion`
    required: ClassVar[tuple[str, ...]] = ()  # keys of [cam]
    refused: ClassVar[Refusals] = {}
    has_second_tip: ClassVar[bool] = False  # each trait then has a twin that starts with "second-"
    makes_sectors: ClassVar[bool] = True  # whether an open cam's spans may total less than 360°

    def __init_subclass__(cls) -> None:
        if "title" in vars(cls):
            _REGISTERED.append(cls())
            _REGISTERED.sort(key=lambda kind: kind.order)
            rules_of.cache_clear()
            kind_names.cache_clear()

    def faults(self, design: Any) -> Iterator[DesignError]:
        """What else is wrong with a design of this kind."""
        return iter(())


def all_rules() -> list[KindRules]:
    load_plugins("camstudio.kinds")
    return _REGISTERED


@cache
def kind_names() -> tuple[str, ...]:
    return tuple(sorted({kind.name for kind in all_rules()}))


@cache
def rules_of(name: str, closure: str) -> KindRules:
    """Where none of this name has this closure, the first of them. Validation then refuses the closure."""
    named = [kind for kind in all_rules() if kind.name == name]
    return next((kind for kind in named if closure in kind.closures), named[0])
