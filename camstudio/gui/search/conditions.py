"""What makes a field apply, in words, and the field at which that is chosen."""

from typing import NamedTuple

from camstudio.design.errors import FieldPath
from camstudio.design.fields import field_at
from camstudio.design.model import Design

_KIND, _CLOSURE = ("cam", "kind"), ("cam", "closure")
_MOTION, _TIP, _LINKAGE = ("follower", "motion"), ("follower", "tip"), ("tool", "linkage")

# By a word of a field's `when`: the design that has it, and each choice on the way to that, with the traits that
# would do for it. The last choice has none, as it is the one that is left.
_Steps = tuple[tuple[FieldPath, tuple[str, ...]], ...]
_ARM, _PAIR = (_MOTION, ("oscillating",)), (_CLOSURE, ("conjugate",))
_PLATE = (_KIND, ("disc", "linear"))
_TRAITS: dict[str, tuple[str, _Steps, FieldPath]] = {
    "disc": ("a disc cam", (), _KIND),
    "linear": ("a linear cam", (), _KIND),
    "face": ("a face cam", (), _KIND),
    "drum": ("a barrel or face cam", (), _KIND),
    "groove": ("a groove", (_PLATE,), _CLOSURE),
    "grooved-plate": ("a groove in a disc or linear cam", (_PLATE,), _CLOSURE),
    "conjugate": ("a conjugate pair", ((_KIND, ("disc",)),), _CLOSURE),
    "translating": ("a translating follower", (), _MOTION),
    "oscillating": ("an oscillating follower", (), _MOTION),
    "plate-slide": ("a translating follower on a disc or linear cam", (_PLATE,), _MOTION),
    "linear-arm": ("an arm on a linear cam", (_ARM,), _KIND),
    "drum-arm": ("an arm on a barrel", (_ARM,), _KIND),
    "round-arm": ("an arm with a roller, shoe or knife edge", (_ARM,), _TIP),
    "flat-arm": ("an arm with a flat face", (_ARM,), _TIP),
    "roller": ("a roller", (), _TIP),
    "shoe": ("a curved shoe", (), _TIP),
    "flat": ("a flat face", (), _TIP),
    "second-roller": ("a conjugate pair of rollers", (_PLATE, _PAIR), _TIP),
    "second-shoe": ("a conjugate pair of shoes", (_PLATE, _PAIR), _TIP),
    "second-round-arm": ("a conjugate pair on an arm with round tips", (_PLATE, _PAIR, _ARM), _TIP),
    "second-flat-arm": ("a conjugate pair on an arm with flat faces", (_PLATE, _PAIR, _ARM), _TIP),
    "tool": ("a linkage", (), _LINKAGE),
    "ratio": ("a ratio linkage", (), _LINKAGE),
    "slot": ("a pin in a slot", (), _LINKAGE),
    "slider": ("a link and slider", (), _LINKAGE),
    "four-bar": ("a four-bar", (), _LINKAGE),
    "angular-lift": ("a lift in degrees, as an arm's or a four-bar's is", (_ARM,), _LINKAGE),
    "train": ("an elastic train", (), ("train", "stiffness")),
}
NEEDS_A_VALVE = "It needs a valve cam. Start one with File > New."


class Condition(NamedTuple):
    words: str
    chosen_at: FieldPath = ()


def unmet(design: Design, path: FieldPath) -> Condition | None:
    """The first condition, of a field or of a table that holds it, which the design does not meet."""
    traits = design.traits
    for end in range(1, len(path) + 1):
        spec = field_at(Design, path[:end])
        if "valve" not in traits and (path[0] == "valve" or spec.when == ("valve",)):
            return Condition(NEEDS_A_VALVE)
        if not spec.applies(traits):
            return _one_of(spec.when, traits)
    return (
        _one_of(("tool",), traits)
        if path[0] == "tool" and path[1:] not in ((), _LINKAGE[1:]) and not design.tool
        else None
    )


def _one_of(wanted: tuple[str, ...], traits: frozenset[str]) -> Condition:
    *others, last = (_TRAITS[each][0] for each in wanted)
    _, steps, final = _TRAITS[wanted[0]]
    at = next((path for path, enough in steps if traits.isdisjoint(enough)), final)
    return Condition(f"It needs {', '.join(others)}{' or ' if others else ''}{last}.", at)
