"""A design assembled into a mechanism, and its state at any cam angles."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.model import Design
from camstudio.dynamics.forces import Forces, forces, friction_share
from camstudio.dynamics.loading import loading_of
from camstudio.geometry.envelope import Contact, contact
from camstudio.geometry.followers import linkage_of
from camstudio.motion.cycle import require_closed
from camstudio.motion.program import Stations, program_of
from camstudio.motion.shaft import shaft_of
from camstudio.strength.contact import pair_of


class Mechanism:
    """Raises DesignError if the cycle is open or the parts cannot go together."""

    def __init__(self, design: Design) -> None:
        require_closed(design)
        self.design = design
        self.program = program_of(design.segments)
        self.linkage = linkage_of(design, self.program.stroke)
        self.shaft = shaft_of(design)
        self.loading = loading_of(design)
        self.pair = pair_of(design)
        self.guide = None if design.oscillating else design.loads.guide

    def at(self, angles: Floats | Sequence[float]) -> "Trace":
        """At these cam angles, in degrees."""
        return Trace(self, self.program.stations(angles))


class Trace:
    """Every quantity at a set of stations, each worked out when first asked for."""

    def __init__(self, mechanism: Mechanism, stations: Stations) -> None:
        self.mechanism = mechanism
        self.stations = stations
        self.angle = stations.angle
        self.motion = mechanism.program.at(stations)  # per radian

    @cached_property
    def timed(self) -> Floats | None:
        """The motion per second, if the design has a speed."""
        shaft = self.mechanism.shaft
        return shaft.in_time(self.angle, self.motion) if shaft else None

    @cached_property
    def contact(self) -> Contact:
        return contact(self.mechanism.linkage, self.angle, self.motion)

    @cached_property
    def friction_share(self) -> Floats:
        return friction_share(self.mechanism.guide, self.contact, self.motion[1])

    @cached_property
    def closing_load(self) -> Floats:
        assert self.mechanism.loading
        return self.mechanism.loading.closing(self.motion[0] * self.mechanism.linkage.guide.travel_per_lift)

    @cached_property
    def inertia_load(self) -> Floats:
        assert self.mechanism.loading
        assert self.timed is not None
        return self.mechanism.loading.inertia * self.mechanism.linkage.guide.travel_per_lift * self.timed[2]

    @cached_property
    def forces(self) -> Forces | None:
        """Of the rigid model."""
        if self.mechanism.loading is None:
            return None
        return forces(self.closing_load + self.inertia_load, self.friction_share, self.contact, self.motion[1])

    @cached_property
    def contact_stress(self) -> Floats | None:
        """Of the rigid model. NaN where the cam is undercut or the follower jams."""
        pair = self.mechanism.pair
        if pair is None or self.forces is None:
            return None
        return pair.pressure(self.forces.normal, self.contact.relative_curvature)

    @cached_property
    def lift_off(self) -> Floats:
        """Inertia's pull away from the cam, as a share of what holds the follower on."""
        held = self.closing_load > 0
        return np.where(held, -self.inertia_load / np.where(held, self.closing_load, 1.0), np.nan)
