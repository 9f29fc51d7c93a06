"""Hertz contact between cam and follower."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import Part, material_of
from camstudio.design.model import Design, Material
from camstudio.geometry.tips import TIPS
from camstudio.records import record
from camstudio.strength.hertz import Patch, elliptical_patch, line_patch
from camstudio.strength.life import RATED_CYCLES, TESTED_CYCLES, FatigueCurve

# What a part with no material is taken to be. The stress check says so whenever this is used.
_STEEL_MODULUS, _STEEL_POISSON = 206_000.0, 0.3
ASSUMED_STEEL = "steel (206 GPa, 0.3)"

_LEAST_METAL_MODULUS = 40_000  # MPa, just under magnesium's

PARTS: tuple[Part, Part] = ("cam", "follower")


class SectionLoad(NamedTuple):
    """One section across a line of contact. Each is a number, or an array over the stations."""

    force_ratio: Any  # the normal force that would carry the follower's load here, over that at the middle
    curvature: Any  # 1/r + 1/ρ


def severest_of(sections: list[SectionLoad]) -> SectionLoad:
    """At each station, the one that is pressed hardest. One that is NaN has no bound, and so is taken."""
    worst = sections[0]
    for each in sections[1:]:
        severity = each.force_ratio * each.curvature
        worse = (severity > worst.force_ratio * worst.curvature) | np.isnan(severity)
        worst = SectionLoad(*(np.where(worse, *both) for both in zip(each, worst, strict=True)))
    return worst


@record
class Pair:
    """The two surfaces in contact."""

    modulus: float  # E*
    width: float | None
    crown: float | None
    materials: dict[Part, Material | None]
    allowable: dict[Part, float]  # in rolling, for the parts whose material says
    sliding_factor: float = 1.0  # the share of their strength that this contact leaves them

    @property
    def assumed(self) -> list[Part]:
        return [part for part, material in self.materials.items() if material is None]

    @property
    def has_unknown_strength(self) -> bool:
        """A follower whose material is not named is taken to be a hardened one, and so stronger than the cam."""
        return any(not self.curve(part) for part in PARTS if part == "cam" or self.materials[part])

    def poisson(self, part: Part) -> float:
        material = self.materials[part]
        return (material.poisson_ratio or 0.0) if material else _STEEL_POISSON

    def stiffness(self, part: Part, design: Design) -> float:
        """The part's modulus in plane strain."""
        return 1 / _compliance(self.materials[part] or _steel(design))

    def curve(self, part: Part) -> FatigueCurve | None:
        """In this contact. The material's load-stress constants are used in preference to its allowable stress."""
        material = self.materials[part]
        if material and material.load_stress and material.load_stress_slope:
            curve = FatigueCurve.from_load_stress(material.load_stress, material.load_stress_slope, self.modulus)
            return replace(curve, pressure=curve.pressure * self.sliding_factor)
        return FatigueCurve(self.allowable[part] * self.sliding_factor) if part in self.allowable else None

    def patch(self, force: Any, curvature: Any, width: Any = None, severest: SectionLoad | None = None) -> Patch:
        """Under a normal force, with `curvature` = 1/r + 1/ρ. `width` is given where less than the cam's bears.

        The force and curvature are those of the middle of the width, where a crown touches. A line is taken at its
        `severest` section, if they differ.
        """
        force = np.maximum(force, 0)
        width = (self.width or np.inf) if width is None else width
        line_force, line_curvature = (
            (force * severest.force_ratio, severest.curvature) if severest else (force, curvature)
        )
        line = line_patch(line_force / width, self.modulus, line_curvature)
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
    tip = TIPS[design.follower.tip]
    if (design.cam.width is None and design.follower.crown_radius is None) or not tip.has_breadth:
        return None
    materials = {part: material_of(design, part) for part in PARTS}
    modulus = 1 / sum(_compliance(material or _steel(design)) for material in materials.values())
    allowable = {}
    for part, each in materials.items():
        if each and (stress := allowable_stress(design, each)):
            if each.load_stress and each.load_stress_slope:
                tested = FatigueCurve.from_load_stress(each.load_stress, each.load_stress_slope, modulus)
                stress = min(stress, tested.pressure_for(RATED_CYCLES))
            allowable[part] = stress
    return Pair(
        modulus,
        design.cam.width,
        design.follower.crown_radius,
        materials,
        allowable,
        1.0 if tip.rolls else design.limits.sliding_factor or 1.0,
    )


def is_metal(design: Design, material: Material) -> bool:
    """By its modulus. Figures that come without one are taken as a metal's."""
    return (material.elastic_modulus or np.inf) > design.from_metric(_LEAST_METAL_MODULUS, u.STRESS)


def allowable_stress(design: Design, material: Material) -> float | None:
    """The contact pressure for 10⁷ cycles.

    Where the material gives none, it comes from the rule that a steel bears 2.76 HB − 70 MPa for 10⁸ cycles (Shigley,
    eq. 6-68), with the hardness taken as the tensile strength over 3.45 MPa if need be. A plastic has no such rule.
    """
    if material.allowable_stress:
        return material.allowable_stress
    hardness = material.hardness or u.STRESS.convert(material.tensile_strength or 0.0, design.units, "mm") / 3.45
    if hardness <= 50 or not is_metal(design, material):
        return None
    return FatigueCurve(design.from_metric(2.76 * hardness - 70, u.STRESS), TESTED_CYCLES).pressure_for(RATED_CYCLES)


def _steel(design: Design) -> Material:
    return Material(elastic_modulus=design.from_metric(_STEEL_MODULUS, u.STRESS), poisson_ratio=_STEEL_POISSON)


def _compliance(material: Material) -> float:
    assert material.elastic_modulus
    return (1 - (material.poisson_ratio or 0.0) ** 2) / material.elastic_modulus
