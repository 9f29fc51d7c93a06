"""What a value that is typed or chosen in a form does to the design."""

from typing import Any

from camstudio.design.conversion import in_units
from camstudio.design.edits import PART, with_roller, with_values
from camstudio.design.errors import FieldPath
from camstudio.design.model import Design
from camstudio.design.rollers import fitted_roller

STANDARD: FieldPath = ("cam", "keyway", "standard")
LINKAGE: FieldPath = ("tool", "linkage")
_LIFT_UNITS = {True: "degrees", False: "lengths"}


def changed_by(design: Design, path: FieldPath, changes: dict[FieldPath, Any]) -> Design:
    """`changes` has the new value at `path`, and any that were waiting in the same form."""
    from camstudio.synthesis.refitting import with_follower, with_kind
    from camstudio.synthesis.starting_linkages import with_linkage

    value = changes[path]
    if path == ("units",):
        return in_units(design, value)
    if path == ("cam", "kind"):
        return with_kind(design, value, design.cam.closure)
    if path == ("cam", "closure"):
        changed = with_kind(design, design.cam.kind, value)
        return changed if changed.cam.closure == value else with_values(design, changes)  # to be told why not
    if path == ("follower", "motion"):
        return with_follower(design, value, design.follower.tip)
    if path == ("follower", "tip"):
        return with_follower(design, design.follower.motion, value)
    if path == LINKAGE:
        return design if value == (design.tool and design.tool.linkage) else with_linkage(design, value)
    if path == PART:
        return design if value == fitted_roller(design) else with_roller(design, value)
    if path == STANDARD:
        return _with_standard(design, changes)
    if path == ("follower", "bearing") and (part := fitted_roller(design)) and value == part.bearing:
        changes = changes | {path: None}
    return with_values(design, changes)


def cleared(design: Design, table: FieldPath) -> Design:
    from camstudio.synthesis.starting_linkages import with_linkage

    return with_linkage(design, None) if table == LINKAGE[:1] else with_values(design, {table: None})


def _with_standard(design: Design, changes: dict[FieldPath, Any]) -> Design:
    """A standard takes the place of the sizes that were given. Without one, the keyway keeps the sizes that it has."""
    key, standard = design.cam.keyway, changes[STANDARD]
    if standard == (key and key.standard):
        return design
    sizes: dict[FieldPath, Any] = {
        ("cam", "keyway", name): None if standard else getattr(key, name) for name in ("width", "depth")
    }
    return with_values(design, changes | sizes)


def aside_on(before: Design, after: Design) -> str:
    """What else the change did, if that could be a surprise."""
    if before.tool and not after.tool:
        return "The segments now give the follower's own motion, and were scaled to its stroke."
    if after.tool and after.tool.linkage != (before.tool and before.tool.linkage):
        arm = "an arm" if after.oscillating else "a slide"
        follower = f" The follower is now on {arm}, to drive it." if after.oscillating != before.oscillating else ""
        unit = "" if after.angular_lift == before.angular_lift else f", now in {_LIFT_UNITS[after.angular_lift]}"
        return f"The segments give the tool's motion{unit}.{follower}"
    if after.oscillating != before.oscillating:
        return "The lifts were converted so that the tip travels about as far as before."
    if after.follower.part != before.follower.part and after.units == before.units:
        if not after.follower.part:
            return "The roller keeps its diameter, and no longer has the part's width and ratings."
        both = "Both rollers are" if after.rules.has_second_tip else "The roller is"
        return f"{both} now {after.follower.part}. Type over any grey figure to override it."
    return ""
