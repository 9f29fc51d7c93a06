"""What the follower carries beyond its transmission: the tool's mass and force, and the working loads.

By virtual work, with the tool at x = g(travel) in lift units, the follower feels

    (mass·ẍ + force + work)·g′,  so an inertia of mass·g′²

The links themselves are rigid, and have no mass or friction.
"""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design import units as u
from camstudio.design.model import Design
from camstudio.dynamics.working_loads import WorkingLoads, working_loads_of
from camstudio.geometry.linkages import Cranked
from camstudio.geometry.transmissions import Transmission
from camstudio.motion.shaft import ShaftSpeed
from camstudio.records import record

_TABLE = 1025  # places at which a flight looks up the ratio


class Coupling(NamedTuple):
    """What the tool adds to an elastic train's constant chain, at each of some moments.

    It is linear in the load's deflection from the rigid motion. Besides its share of the chain's mass, and its force on
    the base circle, the tool resists with inertia·q̈ + damping·(q̇ − ṡ) + stiffness·(q − s) + load.
    """

    inertia: Any
    damping: Any
    stiffness: Any
    load: Any

    def against(self, position: Floats, velocity: Floats, acceleration: Floats) -> Floats:
        """The part that depends on the motion."""
        found: Floats = self.inertia * acceleration + self.damping * velocity + self.stiffness * position
        return found


@record
class ToolLoading:
    """In the engine's units, per unit of lift: where that is a degree, an inertia and a torque are scaled to suit."""

    transmission: Transmission
    stroke: float
    mass: float
    force: float
    work: WorkingLoads | None

    def resistance(self, angle: Any) -> Any:
        """The constant force and the working loads, at cam angles that are not at the end of a range."""
        return self.force + self.work.at(angle) if self.work else self.force

    @property
    def varies(self) -> bool:
        """Whether the ratio does."""
        return isinstance(self.transmission.linkage, Cranked)

    @cached_property
    def on_base_circle(self) -> float:
        """The constant force, as the follower feels it there."""
        return self.force * _gains(self.transmission, self.stroke)[0]

    @property
    def inertia_range(self) -> tuple[float, float]:
        """The least and the greatest that the follower feels, over the stroke."""
        _, least, greatest = _gains(self.transmission, self.stroke)
        return self.mass * least**2, self.mass * greatest**2

    @cached_property
    def middle_inertia(self) -> float:
        """The tool's share of an elastic train's constant chain."""
        return sum(self.inertia_range) / 2

    def coupling(self, slopes: Sequence[Any], travel: Floats, resistance: Any) -> Coupling:
        """About a rigid motion, whose `travel` has rows of displacement, velocity and acceleration in time.

        `slopes` are the transmission's along it, up to the third.
        """
        _, first, second, third = slopes
        if not self.varies:
            return Coupling(0.0, 0.0, 0.0, (resistance - self.force) / first + 0 * travel[0])
        gain = 1 / first  # g′, and then g″ and g‴ by the rule for an inverse
        square = gain * gain
        bend, twist = -second * square * gain, (3 * second * second - first * third) * square * square * gain
        growth, speed = self.mass * gain * bend, travel[1] ** 2
        return Coupling(
            self.mass * square - self.middle_inertia,
            2 * growth * travel[1],
            2 * growth * travel[2] + self.mass * (bend * bend + gain * twist) * speed + resistance * bend,
            growth * speed + resistance * gain - self.on_base_circle,
        )

    def coupling_at_steps(self, angles: Floats, slopes: Sequence[Any], travel: Floats) -> Coupling:
        """The same at even steps of time round the turn."""
        return self.coupling(slopes, travel, self.force + self.work.averaged(angles) if self.work else self.force)


@lru_cache(maxsize=8)
def _gains(transmission: Transmission, stroke: float) -> tuple[float, float, float]:
    """Lift per travel: on the base circle, and the least and the greatest size."""
    gain = 1 / transmission.ratio(np.linspace(0, stroke, 65)) + np.zeros(65)
    return float(gain[0 if transmission.sense > 0 else -1]), float(np.abs(gain).min()), float(np.abs(gain).max())


def middle_square_gain(transmission: Transmission, stroke: float) -> float:
    """What refers a mass or a stiffness from the tool to the follower, midway between its least and its greatest."""
    _, least, greatest = _gains(transmission, stroke)
    return (least**2 + greatest**2) / 2


def tool_loading_of(design: Design, transmission: Transmission, stroke: float, reach: Any) -> ToolLoading | None:
    """None if there is nothing to carry. `reach` is how far the follower's tip moves per unit of travel."""
    tool, degree = design.tool, math.radians(1)
    if tool is None and not design.loads.work:
        return None
    mass, force, lever = 0.0, 0.0, reach * degree if design.oscillating else 1.0
    if tool and design.angular_lift:
        mass = (tool.inertia or 0.0) * u.INERTIA.coherent(design.units) * degree**2
        force, lever = (tool.torque or 0.0) * u.TORQUE.coherent(design.units) * degree, (tool.rocker or 0.0) * degree
    elif tool:
        mass, force, lever = (tool.mass or 0.0) * u.MASS.coherent(design.units), tool.force or 0.0, 1.0
    work = working_loads_of(design, lever)
    return ToolLoading(transmission, stroke, mass, force, work) if mass or force or work else None


class ToolAloft:
    """The tool's load on a follower that has left the cam. It takes plain numbers, as a flight is stepped in time.

    A flight beyond the linkage's reach is given the ratio from just inside it.
    """

    def __init__(self, tool: ToolLoading, shaft: ShaftSpeed) -> None:
        self.mass, self.period, self.on_base_circle = tool.mass, shaft.period, tool.on_base_circle
        self.middle_inertia, self.varies, transmission = tool.middle_inertia, tool.varies, tool.transmission
        swing = transmission.full_travel(tool.stroke)
        self.top = 4 * swing or 1.0
        if isinstance(transmission.linkage, Cranked):
            self.top = min(self.top, swing + 0.9 * (transmission.linkage.limits[1].travel - swing))
        _, first, second = transmission.slopes(transmission.lift(np.linspace(0, self.top, _TABLE)), 2)
        gain = 1 / first + np.zeros(_TABLE)
        self.gain, self.bend = gain.tolist(), (-second * gain**3).tolist()
        edges = np.array(sorted({0.0, 360.0, *(tool.work.edges if tool.work else ())}))
        self.steps: list[float] = shaft.time(edges).tolist()
        self.resistances: list[float] = (tool.resistance((edges[1:] + edges[:-1]) / 2) + 0 * edges[1:]).tolist()

    def resistance_after(self, time: float) -> tuple[float, float]:
        """What acts from this time on, and the time at which that next changes."""
        laps, within = divmod(time + 1e-12 * self.period, self.period)
        index = min(bisect_right(self.steps, within), len(self.resistances))
        return self.resistances[index - 1], laps * self.period + self.steps[index]

    def at(self, travel: float, velocity: float, resistance: float) -> tuple[float, float]:
        """The inertia that the follower feels, and the load besides that inertia's."""
        place = min(max(travel / self.top, 0.0), 1 - 1e-12) * (_TABLE - 1)
        index = int(place)
        share, gains, bends = place - index, self.gain, self.bend
        gain = gains[index] + share * (gains[index + 1] - gains[index])
        bend = bends[index] + share * (bends[index + 1] - bends[index]) if 0 <= travel <= self.top else 0.0
        return self.mass * gain * gain, (self.mass * bend * velocity * velocity + resistance) * gain
