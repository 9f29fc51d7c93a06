"""The material library, and a design's materials with every figure filled in."""

import tomllib
from functools import cache, lru_cache
from typing import Any, Literal

import msgspec

from camstudio.design.conversion import converted
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.model import Design, Material
from camstudio.design.resources import RESOURCES
from camstudio.design.units import Units

Part = Literal["cam", "follower"]


class Wire(msgspec.Struct, frozen=True):
    """Spring wire. Its tensile strength is `strength_kpsi` / d^`strength_exponent`, with d in inches."""

    name: str
    shear_modulus: float  # MPa
    strength_kpsi: float
    strength_exponent: float
    endurance_limit: float  # MPa, in shear
    density: float  # kg/m³
    source: str
    thickest: float | None = None  # the greatest diameter in which it is made, in inches


@cache
def _tables() -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "materials.toml").read_text(encoding="utf-8"))


@cache
def library(units: Units = "mm") -> dict[str, Material]:
    materials = msgspec.convert(_tables()["material"], dict[str, Material])
    return {key: converted(material, "mm", units) for key, material in materials.items()}


@cache
def wires() -> dict[str, Wire]:
    return msgspec.convert(_tables()["wire"], dict[str, Wire])


def material_of(design: Design, part: Part) -> Material | None:
    """The part's material in the design's units, with the designer's figures laid over the library's."""
    given = design.cam.material if part == "cam" else design.follower.material
    return None if given is None else _filled_in(given, design.units, part)


@lru_cache(maxsize=32)  # a dozen checks ask, in every frame of a drag
def _filled_in(given: Material | str, units: Units, part: Part) -> Material:
    material = Material(base=given) if isinstance(given, str) else given
    if material.base is not None:
        known = library(units)
        if material.base not in known:
            reason = f'"{material.base}" is not in the library. {suggestion(material.base, known)}'
            raise DesignError(reason, (part, "material"))
        own = {key: value for key, value in msgspec.structs.asdict(material).items() if value is not None}
        material = msgspec.structs.replace(known[material.base], **own)
    for key in ("elastic_modulus", "poisson_ratio"):
        if getattr(material, key) is None:
            raise DesignError(
                "a value is needed. Give it, or name a library material as the base.", (part, "material", key)
            )
    return material


def wire_of(design: Design) -> Wire:
    assert design.spring
    name = design.spring.material
    if name not in wires():
        raise DesignError(f'"{name}" is not a known wire. {suggestion(name, wires())}', ("spring", "material"))
    return wires()[name]
