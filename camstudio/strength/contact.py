"""Hertz contact between cam and follower."""

from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import Part, material_of
from camstudio.design.model import Design, Material

# What a part with no material is taken to be. The stress check says so whenever this is used.
_STEEL_MODULUS, _STEEL_POISSON = 206_000.0, 0.3
ASSUMED_STEEL = "steel (206 GPa, 0.3)"

PARTS: tuple[Part, Part] = ("cam", "follower")


@dataclass(frozen=True)
class Pair:
    """The two surfaces in contact."""

    modulus: float  # E*
    width: float
    assumed: tuple[Part, ...]  # the parts that have no material
    allowable: dict[Part, float]  # for the parts whose material says

    def pressure(self, force: Floats, curvature: Floats) -> Floats:
        """The peak pressure under a normal force, with `curvature` = 1/r + 1/ρ."""
        return np.sqrt(np.maximum(force, 0) * self.modulus * curvature / (np.pi * self.width))


def pair_of(design: Design) -> Pair | None:
    """None without a width, or for a knife edge, whose stress has no bound."""
    if design.cam.width is None or design.follower.tip == "knife":
        return None
    materials = {part: material_of(design, part) for part in PARTS}
    steel = Material(elastic_modulus=design.from_metric(_STEEL_MODULUS, u.STRESS), poisson_ratio=_STEEL_POISSON)
    compliance = sum(_compliance(material or steel) for material in materials.values())
    return Pair(
        1 / compliance,
        design.cam.width,
        tuple(part for part, material in materials.items() if material is None),
        {part: stress for part, each in materials.items() if each and (stress := allowable_stress(design, each))},
    )


def allowable_stress(design: Design, material: Material) -> float | None:
    """The contact pressure for 10⁷ cycles.

    Where the material gives none, this is the gear designer's rule for steel, 2.76 HB − 69 MPa, with the
    hardness taken as the tensile strength over 3.45 MPa if need be.
    """
    if material.allowable_stress:
        return material.allowable_stress
    hardness = material.hardness or u.STRESS.convert(material.tensile_strength or 0.0, design.units, "mm") / 3.45
    return design.from_metric(2.76 * hardness - 69, u.STRESS) if hardness > 50 else None


def _compliance(material: Material) -> float:
    assert material.elastic_modulus
    return (1 - (material.poisson_ratio or 0.0) ** 2) / material.elastic_modulus
