"""A design assembled into a mechanism, and its state at any cam angles."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.elastic import Elastic, Output
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.dynamics.forces import Forces, forces, friction_share
from camstudio.dynamics.loading import loading_of
from camstudio.dynamics.train import chain_of
from camstudio.geometry.envelope import Contact, contact
from camstudio.geometry.followers import linkage_of, sizes_of
from camstudio.geometry.walls import FIRST, Wall, other_walls, wall_linkage
from camstudio.motion.cycle import require_closed
from camstudio.motion.program import Program, Stations, program_of
from camstudio.motion.shaft import shaft_of
from camstudio.strength.contact import pair_of


class Mechanism:
    """Raises DesignError if the cycle is open or the parts cannot go together."""

    def __init__(self, design: Design) -> None:
        require_closed(design)
        self.design, self.wall = design, FIRST
        self.program = program_of(design.segments)
        self.linkage = linkage_of(design, self.program.stroke)
        self.shaft = shaft_of(design)
        self.loading = loading_of(design, self.linkage.guide.rest)
        self.pair = pair_of(design)
        self.guide = None if design.oscillating else design.loads.guide
        chain = chain_of(design, self.loading, self.linkage.reach) if self.loading else None
        self.elastic = Elastic(self, chain) if chain else None
        self.wanted = _wanted(design)
        # The cam's other surfaces, each as a mechanism of its own. They carry no loads: those are worked out here.
        self.others: list[Mechanism] = [self._for(wall) for wall in other_walls(design)]
        self.opposite: Mechanism | None = next((each for each in self.others if each.wall.opposes), None)

    def _for(self, wall: Wall) -> "Mechanism":
        other = copy(self)
        other.wall, other.others, other.opposite, other.loading, other.elastic = wall, [], None, None, None
        other.linkage = wall_linkage(self.design, self.program.stroke, sizes_of(self.design), wall)
        if np.isnan(other.linkage.guide.rest):
            raise DesignError(
                "the follower cannot reach a second cam of this size. Make it nearer the first's.",
                ("cam", "second_base_radius"),
            )
        if wall.mirrored:
            other.program = self.program.inverted
            other.guide = self.guide and replace(self.guide, near=-self.guide.far, far=-self.guide.near)
        return other

    def at(self, angles: Floats | Sequence[float]) -> "Trace":
        """At these cam angles, in degrees."""
        return Trace(self, self.program.stations(angles))

    def evenly_in_time(self, count: int) -> "Trace":
        assert self.shaft
        return self.at(self.shaft.angle_at(np.arange(count) * (self.shaft.period / count)))

    @cached_property
    def datum(self) -> float:
        """Compensation may move the cam's lowest point, so the wanted motion is set to the load's mean level."""
        if not self.elastic or not self.wanted:
            return 0.0
        steps = self.elastic.steps
        wanted = self.wanted.at(self.wanted.stations(steps.angle))[0]
        return float(self.elastic.chain.static_gain * steps.motion[0].mean() - wanted.mean())

    @cached_property
    def fine(self) -> "Trace":
        """Close enough together for integrals round the turn."""
        return Trace(self, self.program.grid(step=0.1))


def _wanted(design: Design) -> Program | None:
    if not design.train or not design.train.wanted:
        return None
    try:
        require_closed(replace(design, segments=design.train.wanted))
        return program_of(design.train.wanted)
    except DesignError as error:
        raise DesignError(error.reason, ("train", "wanted", *error.field[1:])) from None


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
    def travel(self) -> Floats:
        """The timed motion in lengths or radians."""
        assert self.timed is not None
        return self.timed * self.mechanism.linkage.guide.travel_per_lift

    @cached_property
    def wanted(self) -> Floats:
        """What the load should do, per radian. Only a compensated cam's own motion differs from it."""
        program = self.mechanism.wanted
        if program is None:
            return self.motion
        rows = program.at(program.stations(self.angle))
        rows[0] += self.mechanism.datum
        return rows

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
        return self.mechanism.loading.inertia * self.travel[2]

    @cached_property
    def forces(self) -> Forces | None:
        """Of the rigid model."""
        if self.mechanism.loading is None:
            return None
        return self.forces_under(self.closing_load + self.inertia_load)

    def forces_under(self, load: Floats) -> Forces:
        """Where a second wall or cam takes the load, the force is negative."""
        if self.opposite is None:
            return forces(load, self.friction_share, self.contact, self.motion[1])
        own = forces(np.maximum(load, 0), self.friction_share * (load > 0), self.contact, self.motion[1])
        far = self.opposite
        other = forces(np.maximum(-load, 0), far.friction_share * (load < 0), far.contact, far.motion[1])
        return Forces(own.drive - other.drive, own.normal - other.normal, own.torque + other.torque)

    @cached_property
    def opposite(self) -> "Trace | None":
        """The second wall or cam, at the same stations."""
        return Trace(self.mechanism.opposite, self.stations) if self.mechanism.opposite else None

    def pressed(self, normal: Floats) -> tuple[Floats, Floats]:
        """The force and the relative curvature on whichever surface is loaded."""
        if self.opposite is None:
            return normal, self.contact.relative_curvature
        return np.abs(normal), np.where(
            normal < 0, self.opposite.contact.relative_curvature, self.contact.relative_curvature
        )

    @cached_property
    def contact_stress(self) -> Floats | None:
        """Of the rigid model. NaN where the cam is undercut or the follower jams."""
        pair = self.mechanism.pair
        if pair is None or self.forces is None:
            return None
        return pair.pressure(*self.pressed(self.forces.normal))

    @cached_property
    def output(self) -> Output | None:
        """Of the elastic train, in the steady state."""
        elastic = self.mechanism.elastic
        return elastic.output(elastic.steady, self) if elastic and elastic.steady else None

    @cached_property
    def starting(self) -> Output | None:
        """Of the elastic train, in its first turn from rest."""
        elastic = self.mechanism.elastic
        return elastic.output(elastic.from_rest, self) if elastic else None

    @property
    def load(self) -> Floats:
        """What the follower asks of the cam, before friction."""
        return self.output.load if self.output else self.closing_load + self.inertia_load

    @cached_property
    def governing_forces(self) -> Forces | None:
        """The forces that the checks use: the elastic train's where there is one."""
        if self.mechanism.elastic is None:
            return self.forces
        return self.forces_under(self.output.load) if self.output else None

    @cached_property
    def governing_stress(self) -> Floats | None:
        pair = self.mechanism.pair
        return pair.pressure(*self.pressed(self.governing_forces.normal)) if pair and self.governing_forces else None

    @cached_property
    def lift_off(self) -> Floats:
        """Inertia's pull away from the cam, as a share of what holds the follower on."""
        held = self.closing_load > 0
        return np.where(held, -self.inertia_load / np.where(held, self.closing_load, 1.0), np.nan)

    # Released names.
    acting = property(lambda self: self.governing_forces)
    acting_stress = property(lambda self: self.governing_stress)
