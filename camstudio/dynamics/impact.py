"""A blow of the follower on the cam, by the balance of energy. In the engine's units."""

import math


def landing_speed(mass: float, drop: float, force: float, spring_work: float) -> float:
    """After a fall under a constant force, while a spring gives up some energy."""
    return math.sqrt(max(2 * (force * drop + spring_work) / mass, 0.0))


def spring_work(rate: float, compressed: float, relaxed: float) -> float:
    return rate * (compressed**2 - relaxed**2) / 2


def impact_factor(mass: float, speed: float, stiffness: float, struck_mass: float, gravity: float) -> float:
    """The peak force over the follower's weight. It is a pure number, and 2 for a load put on suddenly."""
    sag = mass * gravity / stiffness
    return 1 + math.sqrt(1 + mass / (mass + struck_mass) * speed**2 / (gravity * sag))
