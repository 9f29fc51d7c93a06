"""What the follower carries, referred to its own travel: forces for a slide, torques for an arm."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.model import Design
from camstudio.dynamics.spring import coil_of


@dataclass(frozen=True)
class Loading:
    """In the engine's units, with travel in lengths or radians."""

    inertia: float
    rate: float
    preload: float
    external: float
    weight: float = 0.0  # an arm's weight times its distance from the pivot
    weight_phase: float = 0.0  # the arm's angle at rest plus the direction of gravity

    def closing(self, travel: Floats) -> Floats:
        """What presses the follower on the cam when it stands still."""
        steady = self.external + self.preload + self.rate * travel
        return steady - self.weight * np.sin(travel + self.weight_phase) if self.weight else steady


def spring_of(design: Design) -> tuple[float, float]:
    """The spring's own rate and preload. A [spring] table takes the place of those under [loads]."""
    if spring := design.spring:
        rate = float(coil_of(design).rate)
        return rate, rate * (spring.free_length - spring.installed_length)
    return design.loads.spring_rate or 0.0, design.loads.preload or 0.0


def missing_loads(design: Design) -> list[str]:
    """What the design must still give before its forces are known."""
    loads = design.loads
    inertia, external = (
        (loads.inertia, loads.external_torque) if design.oscillating else (loads.mass, loads.external_force)
    )
    needs = {
        "the speed": design.speed is None and not design.shaft.speeds,
        "the arm's inertia" if design.oscillating else "the moving mass": inertia is None,
        "a spring or an external load": design.closure == "spring"
        and all(
            value is None
            for value in (
                design.spring,
                loads.spring_rate,
                loads.preload,
                external,
                (design.oscillating and loads.weight) or None,
            )
        ),
        "the spring arm": design.oscillating and any(spring_of(design)) and loads.spring_arm is None,
    }
    return [need for need, absent in needs.items() if absent]


def gravity_of(design: Design) -> float:
    return design.from_metric(9810.0)


def loading_of(design: Design, rest: float) -> Loading | None:
    """`rest` is an arm's angle on the base circle."""
    if missing_loads(design):
        return None
    loads, units = design.loads, design.units
    rate, preload = spring_of(design)
    if not design.oscillating:
        return Loading((loads.mass or 0.0) * u.MASS.coherent(units), rate, preload, loads.external_force or 0.0)
    arm, weight = loads.spring_arm or 0.0, loads.weight
    return Loading(
        (loads.inertia or 0.0) * u.INERTIA.coherent(units),
        rate * arm**2,
        preload * arm,
        (loads.external_torque or 0.0) * u.TORQUE.coherent(units),
        weight.mass * u.MASS.coherent(units) * gravity_of(design) * weight.distance if weight else 0.0,
        rest + math.radians(weight.direction) if weight else 0.0,
    )
