"""What an imported cam takes from another design, in words."""

from msgspec.structs import replace

from camstudio.design import format as design_file
from camstudio.design.conversion import in_units
from camstudio.design.fields import fields_of
from camstudio.design.model import Design, Loads
from camstudio.design.resources import RESOURCES
from camstudio.design.terms import untimed_terms
from camstudio.design.units import LENGTH
from camstudio.design.wording import uncapitalised
from camstudio.geometry.tips import tip_of
from camstudio.synthesis.starting_linkages import LINKAGES

_TIPS = {"roller": "Roller", "flat": "Flat face", "knife": "Knife edge", "shoe": "Curved shoe"}


def clean_design(like: Design) -> Design:
    """That of File > New, with the name and the units of `like`."""
    return replace(in_units(design_file.read(RESOURCES / "new.cam.toml"), like.units), name=like.name)


def inherited(design: Design) -> dict[str, str]:
    """By title."""
    follower, tip = design.follower, tip_of(design.follower)
    size = f" of radius {design.show(tip.radius, LENGTH)}" if tip.sized else ""
    guide = "on an arm" if design.oscillating else "on a slide"
    if follower.offset and not design.oscillating:
        guide += f", offset {design.show(follower.offset, LENGTH)}"
    if design.tool:
        guide += f", with the tool's linkage: {LINKAGES[design.tool.linkage][0].lower()}"
    turning = {"ccw": "anticlockwise", "cw": "clockwise"}[design.cam.rotation]
    return {
        "Follower": f"{_TIPS[tip.name]}{size}, {guide}",
        "Speed": f"{untimed_terms(design).speed(design.speed)}, {turning}" if design.speed else "None",
        "Loads": _loads(design),
    }


def _loads(design: Design) -> str:
    """Each figure that is given, and the name of each table."""
    parts = []
    for name, spec in fields_of(Loads).items():
        value = getattr(design.loads, name, None)
        if isinstance(value, float) and value:
            parts.append(f"{spec.title} {design.show(value, spec.quantity)}")
        elif value:
            parts.append(spec.title)
    parts += [fields_of(Design)[name].title for name in ("spring", "train") if getattr(design, name)]
    return ", ".join(parts[:1] + [uncapitalised(part) for part in parts[1:]]) or "None"
