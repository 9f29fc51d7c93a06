"""The follower's impact on the cam, by the energy method.

In the engine's units: the design's length and force, seconds, and masses in force·s²/length.
"""

import math


def landing_speed(mass: float, drop: float, force: float, spring_work: float) -> float:
    """In length/s, after a fall of `drop` from rest under a constant `force`, while a spring does `spring_work`."""
    return math.sqrt(max(2 * (force * drop + spring_work) / mass, 0.0))


def spring_work(rate: float, compressed: float, relaxed: float) -> float:
    """The energy, in force·length, that a spring gives up between these two deflections from its free length."""
    return rate * (compressed**2 - relaxed**2) / 2


def impact_factor(mass: float, speed: float, stiffness: float, struck_mass: float, gravity: float) -> float:
    """The peak force over the follower's weight. It is a pure number, and 2 for a load put on suddenly.

    `mass` arrives at `speed` on `struck_mass`, which stands on `stiffness` (force/length). The two move on together,
    so only a share of the kinetic energy is left to strain the spring. `gravity` is in length/s².
    """
    static_deflection = mass * gravity / stiffness
    energy_share = mass / (mass + struck_mass)
    return 1 + math.sqrt(1 + energy_share * speed**2 / (gravity * static_deflection))
