"""The part of a trace that needs no loads: the motion, and how the follower touches the cam."""

from typing import TYPE_CHECKING, Any

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.caching import cached_property
from camstudio.dynamics.forces import friction_share
from camstudio.geometry.envelope import Contact, contact_from_travel
from camstudio.geometry.transmissions import chained
from camstudio.motion.program import Stations
from camstudio.strength.rubbing import roller_spin, slip, with_friction

if TYPE_CHECKING:
    from camstudio.analysis.mechanism import Mechanism


class MotionTrace:
    """`motion` stands in for the program's own, to try another."""

    follower_orders = 3  # the derivatives that are worked back through a linkage

    def __init__(self, mechanism: "Mechanism", stations: Stations, motion: Floats | None = None) -> None:
        self.mechanism = mechanism
        self.stations = stations
        self.angle = stations.angle
        self.motion = mechanism.program.at(stations) if motion is None else motion  # per radian
        self.memo: dict[object, Any] = {}

    @cached_property
    def timed(self) -> Floats | None:
        """The motion per second, if the design has a speed."""
        shaft = self.mechanism.shaft
        return shaft.in_time(self.angle, self.motion) if shaft else None

    @cached_property
    def follower_motion(self) -> Floats:
        """The follower's own travel, in lengths or radians, and its derivatives per radian."""
        return self._as_travel(self.motion)

    @cached_property
    def travel(self) -> Floats:
        """The same per second."""
        assert self.timed is not None
        return self._as_travel(self.timed)

    @cached_property
    def slopes(self) -> list[Any]:
        """The follower's travel, and its first three derivatives with respect to lift."""
        return self.mechanism.kinematics.transmission.slopes(self.motion[0], self.follower_orders)

    def _as_travel(self, rows: Floats) -> Floats:
        transmission = self.mechanism.kinematics.transmission
        return chained(self.slopes, rows[: len(self.slopes)]) if transmission.linkage else transmission.rates(rows)

    @cached_property
    def wanted(self) -> Floats:
        """What the load should do, per radian. Only a compensated cam's own motion differs from it."""
        program, elastic = self.mechanism.wanted, self.mechanism.elastic
        if program is None:
            return self.motion
        rows = program.at(program.stations(self.angle))
        rows[0] += elastic.datum if elastic else 0.0
        return rows

    @cached_property
    def contact(self) -> Contact:
        return contact_from_travel(self.mechanism.kinematics, self.angle, self.follower_motion)

    @cached_property
    def slip(self) -> Points:
        """Of a tip that cannot roll, over the cam, in lengths per radian."""
        return slip(self.contact, self.follower_motion[1])

    @cached_property
    def roller_spin(self) -> Floats:
        """A roller's turns on its pin per turn of the cam, while it rolls on this wall."""
        return roller_spin(self.contact, self.mechanism.tip.radius, self.follower_motion[1])

    @cached_property
    def thrust(self) -> Contact:
        """The contact as the forces see it, with any friction between tip and cam."""
        friction, both_ways = self.mechanism.tip_friction, not self.mechanism.cycle.repeats
        return self.contact if friction is None else with_friction(self.contact, self.slip, friction, both_ways)

    @cached_property
    def friction_share(self) -> Floats:
        return self.share_of_guide(self.thrust)

    @property
    def useful_push(self) -> Floats:
        """The load that a unit of normal force carries."""
        ratio = self.thrust.normal_velocity_ratio
        return ratio * (1 - self.friction_share) if self.mechanism.bearings else ratio

    def share_of_guide(self, contact: Contact) -> Floats:
        """The part of the push at this contact that the guide's friction takes."""
        mechanism = self.mechanism
        outboard = mechanism.stem_outboard if mechanism.stem_is_outboard else 0.0
        return friction_share(
            mechanism.bearings, contact, self.follower_motion[1], not mechanism.cycle.repeats, outboard
        )

    @cached_property
    def relative_curvature(self) -> Floats:
        """1/r + 1/ρ of the real tip and this wall, at this section of its width."""
        tip, contact = self.mechanism.tip, self.contact
        if not (self.mechanism.wall.opposes and tip.sized):
            return contact.relative_curvature
        return contact.relative_curvature + 1 / tip.radius - 1 / contact.kinematics.tip.radius

    @cached_property
    def contact_width(self) -> Any:
        """The length of the line of contact. NaN where there is none left, and None if the design gives no width."""
        width = self.mechanism.kind.contact_width(self.mechanism.design, self.contact)
        return np.where(width > 0, width, np.nan) if isinstance(width, np.ndarray) else width
