"""A helical compression spring. The formulas take arrays, so that many springs can be tried at once."""

from math import pi
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Reals
from camstudio.design import units as u
from camstudio.design.materials import Wire, wire_of
from camstudio.design.model import Design, Spring
from camstudio.records import record

_YOUNG_PER_SHEAR = 2.6  # E/G for a Poisson's ratio of 0.3


@record
class Coil:
    """In the design's length, force and stress. The sizes and the strength are numbers, or arrays that broadcast."""

    wire: Any  # the wire's diameter, d
    diameter: Any  # the coil's mean diameter, D
    active_coils: Any
    end_coils: float
    shear_modulus: float
    tensile_strength: Any
    endurance_limit: float  # in shear
    density: float  # force·s²/length⁴

    @property
    def rate(self) -> Any:
        """In force/length."""
        return self.shear_modulus * self.wire**4 / (8 * self.diameter**3 * self.active_coils)

    @property
    def solid_length(self) -> Any:
        """With every coil touching the next."""
        return (self.active_coils + self.end_coils) * self.wire

    @property
    def active_mass(self) -> Any:
        return self.density * pi**2 * self.wire**2 * self.diameter * self.active_coils / 4

    @property
    def surge_frequency(self) -> Any:
        """In Hz, with both ends held."""
        return np.sqrt(self.rate / self.active_mass) / 2

    def stresses(self, least: Reals, greatest: Reals) -> tuple[Any, Any]:
        """The alternating and mean shear stress between two forces.

        The first carries Wahl's factor, for the wire's curvature and direct shear. The mean carries direct shear only.
        """
        spring_index, per_force = self.diameter / self.wire, 8 * self.diameter / (pi * self.wire**3)
        wahl = (4 * spring_index - 1) / (4 * spring_index - 4) + 0.615 / spring_index
        return wahl * per_force * (greatest - least) / 2, (1 + 0.5 / spring_index) * per_force * (greatest + least) / 2

    def fatigue_factor(self, least: Reals, greatest: Reals) -> Any:
        """Goodman's factor of safety between two forces, with an ultimate shear strength of 0.67 of the tensile."""
        alternating, mean = self.stresses(least, greatest)
        return 1 / np.maximum(alternating / self.endurance_limit + mean / (0.67 * self.tensile_strength), 1e-9)

    def buckling_deflection(self, free_length: Reals) -> Floats:
        """The critical deflection between parallel seats (Haringx). Infinite for a spring too stout to buckle."""
        e = _YOUNG_PER_SHEAR
        slenderness = 0.5 * free_length / self.diameter  # both ends are held square
        share = 2 * pi**2 * (e - 1) / (2 + e) / slenderness**2
        return np.where(share < 1, free_length * e / (2 * (e - 1)) * (1 - np.sqrt(np.abs(1 - share))), np.inf)


def coil(
    design: Design, wire: Wire, size: Reals, diameter: Reals, active_coils: Reals, own: Spring | None = None
) -> Coil:
    """Springs of wire diameter `size` and mean `diameter`, in the design's length unit.

    `own` supplies the designer's figures, where there are any, in the place of the library's.
    """
    inches = size / u.MM_PER_INCH if design.units == "mm" else size
    strength = wire.strength_kpsi / inches**wire.strength_exponent * u.STRESS.convert(1000, "inch", design.units)
    return Coil(
        size,
        diameter,
        active_coils,
        own.end_coils if own else 2.0,
        (own and own.shear_modulus) or design.from_metric(wire.shear_modulus, u.STRESS),
        (own and own.tensile_strength) or strength,
        (own and own.endurance_limit) or design.from_metric(wire.endurance_limit, u.STRESS),
        design.from_metric(wire.density, u.DENSITY) * u.DENSITY.coherent(design.units),
    )


def coil_of(design: Design) -> Coil:
    """The design's own spring, which it must have."""
    spring = design.spring
    assert spring
    return coil(design, wire_of(design), spring.wire_diameter, spring.mean_diameter, spring.active_coils, spring)
