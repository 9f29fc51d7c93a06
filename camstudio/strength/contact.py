"""Hertz contact between cam and follower."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import Part, material_of
from camstudio.design.model import Design, Material
from camstudio.geometry.tips import TIPS
from camstudio.strength.hertz import Patch, elliptical_patch, line_patch

# What a part with no material is taken to be. The stress check says so whenever this is used.
_STEEL_MODULUS, _STEEL_POISSON = 206_000.0, 0.3
ASSUMED_STEEL = "steel (206 GPa, 0.3)"

PARTS: tuple[Part, Part] = ("cam", "follower")


@dataclass(frozen=True)
class Pair:
    """The two surfaces in contact."""

    modulus: float  # E*
    width: float | None
    crown: float | None
    materials: dict[Part, Material | None]
    allowable: dict[Part, float]  # for the parts whose material says

    @property
    def assumed(self) -> list[Part]:
        return [part for part, material in self.materials.items() if material is None]

    def poisson(self, part: Part) -> float:
        material = self.materials[part]
        return (material.poisson_ratio or 0.0) if material else _STEEL_POISSON

    def patch(self, force: Any, curvature: Any, width: Any = None) -> Patch:
        """Under a normal force, with `curvature` = 1/r + 1/ρ. `width` is given where less than the cam's bears."""
        force = np.maximum(force, 0)
        line = line_patch(force / ((self.width or np.inf) if width is None else width), self.modulus, curvature)
        if self.crown is None:
            return line
        ellipse = elliptical_patch(force, self.modulus, curvature, 1 / self.crown)
        # An ellipse that runs off the cam's sides bears no less than the line across it would.
        crowned = ellipse.pressure >= line.pressure
        return Patch(
            *(np.where(crowned, *both) for both in zip(vars(ellipse).values(), vars(line).values(), strict=True))
        )

    def pressure(self, force: Floats, curvature: Floats, width: Any = None) -> Floats:
        """The peak of that patch."""
        return self.patch(force, curvature, width).pressure


def pair_of(design: Design) -> Pair | None:
    """None for a line contact with no width, or for a knife edge, whose stress has no bound."""
    if (design.cam.width is None and design.follower.crown_radius is None) or not TIPS[design.follower.tip].has_breadth:
        return None
    materials = {part: material_of(design, part) for part in PARTS}
    steel = Material(elastic_modulus=design.from_metric(_STEEL_MODULUS, u.STRESS), poisson_ratio=_STEEL_POISSON)
    return Pair(
        1 / sum(_compliance(material or steel) for material in materials.values()),
        design.cam.width,
        design.follower.crown_radius,
        materials,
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
