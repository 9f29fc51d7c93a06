"""What the follower carries, referred to its own travel: forces for a slide, torques for an arm."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.model import Design, Guide, Weight
from camstudio.dynamics.spring import coil_of
from camstudio.dynamics.tool_loading import ToolLoading
from camstudio.kinds.kind import kind_of


class ValveSpring(NamedTuple):
    """One that acts at the valve, beyond a rocker or a finger."""

    rate: float
    preload: float
    lash: float

    def force(self, lift: Any) -> Any:
        return self.preload + self.rate * np.maximum(lift - self.lash, 0.0)


@dataclass(frozen=True)
class Loading:
    """In the engine's units, with travel in lengths or radians."""

    inertia: float
    rate: float
    preload: float
    external: float
    weight: float = 0.0  # an arm's weight times its distance from the pivot
    weight_phase: float = 0.0  # the arm's angle at rest plus the direction of gravity
    drag: float = 0.0  # per unit of travel per second
    tool: ToolLoading | None = None  # which the figures above leave out, as its ratio may change
    valve_spring: ValveSpring | None = None  # in the place of the rate and the preload

    @property
    def has_mass(self) -> bool:
        return bool(self.inertia or (self.tool and self.tool.mass))

    def closing(self, travel: Any) -> Any:
        """What presses the follower on the cam when it stands still, besides the tool."""
        steady = self.external + self.preload + self.rate * travel
        return steady - self.weight * np.sin(travel + self.weight_phase) if self.weight else steady

    def holding(self, travel: Floats) -> Floats:
        """The parts of `closing` that press. An external load or a weight that lifts the follower is left out."""
        steady = max(self.external, 0.0) + self.preload + self.rate * travel
        return steady + np.maximum(-self.weight * np.sin(travel + self.weight_phase), 0) if self.weight else steady


def spring_of(design: Design) -> tuple[float, float]:
    """The spring's own rate and preload. A [spring] table takes the place of those under [loads]."""
    if spring := design.spring:
        rate = float(coil_of(design).rate)
        return rate, rate * (spring.free_length - spring.installed_length)
    return design.loads.spring_rate or 0.0, design.loads.preload or 0.0


def spring_is_at_valve(design: Design) -> bool:
    """With no tool, the follower's travel is the valve's."""
    return bool(design.valve and design.tool and design.valve.spring_at == "valve")


class Mounting(NamedTuple):
    """How [loads] is read for one kind of guide."""

    inertia_name: str  # for a sentence
    inertia: float | None  # in the engine's units, like the rest
    external: float | None
    spring_arm: float | None  # how far the spring is squeezed per unit of travel. None for one at the valve
    weight: Weight | None
    bearings: Guide | None


def _coherent(design: Design, value: float | None, quantity: u.Quantity) -> float | None:
    return value and value * quantity.coherent(design.units)


def mounting_of(design: Design) -> Mounting:
    loads = design.loads
    arm = None if spring_is_at_valve(design) else loads.spring_arm if design.oscillating else 1.0
    if design.oscillating:
        inertia, torque = (
            _coherent(design, loads.inertia, u.INERTIA),
            _coherent(design, loads.external_torque, u.TORQUE),
        )
        return Mounting("the arm's inertia", inertia, torque, arm, loads.weight, None)
    return Mounting(
        "the moving mass", _coherent(design, loads.mass, u.MASS), loads.external_force, arm, None, loads.guide
    )


def missing_loads(design: Design) -> list[str]:
    """What the design must still give before its forces are known."""
    loads, mounting = design.loads, mounting_of(design)
    on_tool = design.tool and (design.tool.torque if design.angular_lift else design.tool.force)
    holders = design.spring, loads.spring_rate, loads.preload, mounting.external, mounting.weight, on_tool
    arm = "the spring arm (or that the spring acts at the valve)" if design.valve else "the spring arm"
    needs = {
        "the speed": design.speed is None and not design.shaft.speeds,
        mounting.inertia_name: mounting.inertia is None,
        "a spring or an external load": len(kind_of(design).walls) == 1 and all(each is None for each in holders),
        arm: mounting.spring_arm is None and any(spring_of(design)) and not spring_is_at_valve(design),
    }
    return [need for need, absent in needs.items() if absent]


def gravity_of(design: Design) -> float:
    """In the design's lengths per second squared."""
    return design.from_metric(9810.0)


def loading_of(
    design: Design, rest: float, reach: float, tool: ToolLoading | None = None, closed: float = 0.0
) -> Loading | None:
    """None while `missing_loads` names something. `rest` is an arm's angle on the base circle, in radians.

    `reach` is how far the tip moves per unit of travel. `closed` is the travel that takes up a valve's lash, at which
    the spring has its preload.
    """
    if missing_loads(design):
        return None
    mounting, (rate, preload) = mounting_of(design), spring_of(design)
    arm, weight = mounting.spring_arm or 0.0, mounting.weight
    return Loading(
        mounting.inertia or 0.0,
        rate * arm**2,
        (preload - rate * arm * closed) * arm,
        mounting.external or 0.0,
        weight.mass * u.MASS.coherent(design.units) * gravity_of(design) * weight.distance if weight else 0.0,
        rest + math.radians(weight.direction) if weight else 0.0,
        design.loads.drag * reach**2 if design.loads.drag else 0.0,
        tool,
        ValveSpring(rate, preload, design.valve.lash) if design.valve and spring_is_at_valve(design) else None,
    )
