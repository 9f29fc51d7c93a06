"""Fatigue of a surface and of the roller's bearing. Stresses and forces are in the design's units."""

import math
from typing import Any

import numpy as np

from camstudio.arrays import Floats, differences, preceding
from camstudio.design.model import Follower
from camstudio.records import record

LONGEST = 1e10  # turns of the cam; no life is given beyond it
RATED_CYCLES = 1e7  # that an allowable stress stands for
TESTED_CYCLES = 1e8  # that a load-stress factor and the hardness rule stand for
PITTING_EXPONENT = 1 / 0.056  # AGMA's stress-cycle factor for pitting goes as N^−0.056


@record
class FatigueCurve:
    """A surface bears this peak Hertz pressure for so many cycles, and its life goes as pressure^−exponent."""

    pressure: float
    cycles: float = RATED_CYCLES
    exponent: float = PITTING_EXPONENT

    @classmethod
    def from_load_stress(cls, load_stress: float, slope: float, modulus: float) -> "FatigueCurve":
        """The load-stress factor (N/width)·(1/r + 1/ρ) is π·p²/E*, where E* is `modulus`."""
        return cls(math.sqrt(load_stress * modulus / math.pi), TESTED_CYCLES, 2 * slope)

    def pressure_for(self, cycles: float) -> float:
        return float(self.pressure * (self.cycles / cycles) ** (1 / self.exponent))

    def damage(self, pressure: Any) -> Any:
        """The share of its life that one cycle at each pressure uses up. It stops growing far above 1."""
        return np.minimum(pressure / self.pressure, 1e30 ** (1 / self.exponent)) ** self.exponent / self.cycles


def per_turn(values: Floats, angle: Floats) -> Floats:
    """The mean over one turn of the cam, keeping the last axis, along which `angle` runs in degrees."""
    return ((values[..., 1:] + values[..., :-1]) * differences(angle)).sum(axis=-1, keepdims=True) / 720


def bearing_damage(roller: Follower, load: Floats, spin: Floats) -> Floats:
    """The share of the bearing's L10 life (ISO 281) that a turn of the cam would use up at each load and spin.

    `load` is the force on the roller, and `spin` its turns on its pin per turn of the cam.
    """
    assert roller.bearing_rating
    exponent = 3.0 if roller.bearing == "ball" else 10 / 3
    return (load / roller.bearing_rating) ** exponent * np.abs(spin) / 1e6


def passes_over(place: Floats, spot: Floats, half_width: Floats) -> Floats:
    """How often in a turn a contact that wanders over a face comes onto one spot of it. One that stays counts once.

    `place` is where the contact is at each station of a closed cycle, along the last axis. `spot`, `half_width` and
    the result have length 1 there. All are lengths across the face.
    """
    before, after = place[..., :-1] - spot, place[..., 1:] - spot
    covered = (np.minimum(before, after) <= half_width) & (np.maximum(before, after) >= -half_width)
    return np.maximum((covered > preceding(covered)).sum(axis=-1, keepdims=True), 1.0)


def impact_fatigue_factor(pressure: float, shear_share: float, tensile_strength: float) -> float:
    """Goodman's in shear, from zero to the peak, with an endurance of 0.4 and an ultimate of 0.8 of the tensile.

    `pressure` is the peak Hertz pressure, and `shear_share` the greatest shear below the surface as a share of it.
    """
    alternating = mean = shear_share * pressure / 2
    return 1 / (alternating / (0.4 * tensile_strength) + mean / (0.8 * tensile_strength))
