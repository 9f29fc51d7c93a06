"""Fatigue of the cam's surface and of the roller's bearing. Stresses and forces are in the design's units."""

import math
from typing import Any

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.model import Follower, Material

LONGEST = 1e10  # cycles; the stress-life curve is not drawn beyond it
_STRESS_EXPONENT = 1 / 0.056  # AGMA's stress-cycle factor for pitting goes as N^−0.056


def surface_cycles(material: Material, allowable: float | None, pressure: float, modulus: float) -> float | None:
    """The turns before pitting, at most `LONGEST`. None if the material gives no basis.

    `pressure` is the peak Hertz pressure, `allowable` the pressure borne for 10⁷ cycles, and `modulus` is E*. The
    material's load-stress factor, which is for 10⁸ cycles, is used in preference to `allowable`.
    """
    if pressure <= 0:
        return LONGEST
    if material.load_stress and material.load_stress_slope:
        load_stress = math.pi * pressure**2 / modulus  # (N/width)·(1/r + 1/ρ), for a line
        decades = 8 + material.load_stress_slope * math.log10(material.load_stress / load_stress)
    elif allowable:
        decades = 7 + _STRESS_EXPONENT * math.log10(allowable / pressure)
    else:
        return None
    return 10 ** min(decades, math.log10(LONGEST))


def pressure_for(material: Material, allowable: float | None, cycles: float, modulus: float) -> float | None:
    """The peak Hertz pressure that gives a life of `cycles`: the inverse of `surface_cycles`."""
    cycles = min(cycles, LONGEST)
    if material.load_stress and material.load_stress_slope:
        return math.sqrt(material.load_stress * (1e8 / cycles) ** (1 / material.load_stress_slope) * modulus / math.pi)
    return allowable * (1e7 / cycles) ** (1 / _STRESS_EXPONENT) if allowable else None


def bearing_turns(roller: Follower, load: Floats, spin: Floats, angle: Floats) -> Any:
    """The cam's turns in the bearing's L10 life, by the Palmgren–Miner rule.

    `load` is the force on the roller and `spin` its turns per cam turn, at each cam `angle` in degrees over one turn.
    The angles run along the last axis, so loads of (variants, angles) give (variants,), and (angles,) a number.
    """
    assert roller.bearing_rating
    exponent = 3.0 if roller.bearing == "ball" else 10 / 3
    damage = np.trapezoid((np.maximum(load, 0) / roller.bearing_rating) ** exponent * np.abs(spin), angle) / 360
    return 1e6 / np.maximum(damage, 1e-12)


def impact_fatigue_factor(pressure: float, shear_share: float, tensile_strength: float) -> float:
    """Goodman's in shear, from zero to the peak, with an endurance of 0.4 and an ultimate of 0.8 of the tensile.

    `pressure` is the peak Hertz pressure, and `shear_share` the greatest shear below the surface as a share of it.
    """
    alternating = mean = shear_share * pressure / 2
    return 1 / (alternating / (0.4 * tensile_strength) + mean / (0.8 * tensile_strength))
