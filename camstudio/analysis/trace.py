"""A mechanism's state at any cam angles."""

import dataclasses
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from camstudio.analysis.elastic import Excitation, Output
from camstudio.arrays import Floats, Mask, Points
from camstudio.caching import cached_property
from camstudio.dynamics.forces import Forces, forces, friction_share
from camstudio.dynamics.train import series_stiffness
from camstudio.geometry.envelope import Contact, contact_from_travel
from camstudio.geometry.transmissions import chained
from camstudio.motion.program import Stations
from camstudio.released import released
from camstudio.strength.contact import SectionLoad, severest_of
from camstudio.strength.hertz import Patch
from camstudio.strength.rubbing import roller_spin, slip, with_friction

if TYPE_CHECKING:
    from camstudio.analysis.mechanism import Mechanism

T = TypeVar("T")


class Trace:
    """Every quantity at a set of stations, each worked out when first asked for. docs/reference.md lists them.

    `motion` stands in for the program's own, to try another.
    """

    follower_orders = 3  # the derivatives that are worked back through a linkage
    is_idling = False
    is_sketch = False  # its stations are the program's grid, with none added for peaks or for vibration

    def __init__(self, mechanism: "Mechanism", stations: Stations, motion: Floats | None = None) -> None:
        self.mechanism = mechanism
        self.stations = stations
        self.angle = stations.angle
        self.motion = mechanism.program.at(stations) if motion is None else motion  # per radian
        self.memo: dict[object, Any] = {}

    def on(self, other: "Mechanism") -> "Trace":
        """Another wall or section, at the same stations."""
        if other not in self.memo:
            motion = other.wall.motion_from(self.motion, self.mechanism.program.stroke)
            self.memo[other] = Trace(other, self.stations, motion)
        found: Trace = self.memo[other]
        return found

    @property
    def opposite(self) -> "Trace | None":
        """The second wall or cam."""
        return self.on(self.mechanism.opposite) if self.mechanism.opposite else None

    @cached_property
    def idling(self) -> "Trace | None":
        """A valve's, at its engine's lowest speed. None without loads, or if that is the design's speed."""
        return Idling(self) if self.mechanism.slowest_share < 1 and self.mechanism.loading else None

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

    def share_of_guide(self, contact: Contact) -> Floats:
        """The part of the push at this contact that the guide's friction takes."""
        mechanism = self.mechanism
        outboard = mechanism.stem_outboard if mechanism.stem_is_outboard else 0.0
        return friction_share(
            mechanism.bearings, contact, self.follower_motion[1], not mechanism.cycle.repeats, outboard
        )

    @cached_property
    def valve_open(self) -> Mask:
        """Where the cam has taken up the lash, for a mechanism that has one."""
        assert self.mechanism.lash
        return self.mechanism.lash.is_open(self.stations, self.motion[0])

    def beyond_lash(self, load: Floats) -> Floats:
        """Inside a valve's lash the seat carries every load, and the cam none."""
        return np.where(self.valve_open, load, 0.0) if self.mechanism.lash else load

    @cached_property
    def closing_load(self) -> Floats:
        loading = self.mechanism.loading
        assert loading
        own: Floats = loading.closing(self.follower_motion[0])
        return self.beyond_lash(
            own + self.tool_resistance / self.slopes[1] if loading.tool or loading.valve_spring else own
        )

    @cached_property
    def _within(self) -> Floats:
        """For each station, a cam angle that is on its own side of every step in the working loads."""
        pieces = self.mechanism.program.pieces
        return ((pieces.x0 + pieces.x1) / 2)[self.stations.piece]

    @cached_property
    def tool_resistance(self) -> Any:
        """The tool's force, the working loads and a spring at the valve, as work per unit of lift."""
        tool = self.mechanism.tool_loading
        own = 0.0 if tool is None else tool.resistance(self._within) if tool.work else tool.force
        return own + self.valve_spring_force

    @cached_property
    def valve_spring_force(self) -> Any:
        """Of a spring that acts at the valve, beyond a rocker or a finger."""
        loading = self.mechanism.loading
        return loading.valve_spring.force(self.motion[0]) if loading and loading.valve_spring else 0.0

    @cached_property
    def tool_inertia(self) -> Any:
        """The tool's mass, as the follower feels it."""
        tool = self.mechanism.tool_loading
        return tool.mass / self.slopes[1] ** 2 if tool and tool.mass else 0.0

    @cached_property
    def inertia_load(self) -> Floats:
        loading = self.mechanism.loading
        assert loading
        assert self.timed is not None
        own = loading.inertia * self.travel[2]
        return self.beyond_lash(own + loading.tool.mass * self.timed[2] / self.slopes[1] if loading.tool else own)

    @cached_property
    def drag_load(self) -> Floats:
        assert self.mechanism.loading
        return self.beyond_lash(self.mechanism.loading.drag * self.travel[1])

    @cached_property
    def rigid_load(self) -> Floats:
        """What a rigid follower asks of the cam, before friction. An open cam is taken in the worse of its two ways."""
        load = self.closing_load + self.inertia_load
        if self.mechanism.cycle.repeats:
            return load + self.drag_load
        return load + np.abs(self.drag_load) * np.where(load < 0, -1, 1)

    @cached_property
    def forces(self) -> Forces | None:
        """Of the rigid model."""
        if self.mechanism.loading is None:
            return None
        return self.forces_under(self.rigid_load)

    def forces_under(self, load: Floats) -> Forces:
        """Where a second wall or cam takes the load, the force is negative."""
        far = self.opposite
        if far is None:
            return self._forces_on_wall(load, self.friction_share)
        own = self._forces_on_wall(np.maximum(load, 0), self.friction_share * (load > 0))
        other = far._forces_on_wall(np.maximum(-load, 0), far.friction_share * (load < 0))
        return Forces(own.drive - other.drive, own.normal - other.normal, own.torque + other.torque)

    def _forces_on_wall(self, load: Floats, share: Floats) -> Forces:
        found = forces(load, share, self.thrust, self.follower_motion[1])
        if (friction := self.mechanism.tip_friction) is None:
            return found
        rubbing = friction * np.maximum(found.normal, 0) * np.abs(self.slip)
        if not self.mechanism.cycle.repeats:  # taken in the way in which the two add up
            rubbing = np.where(found.torque < 0, -rubbing, rubbing)
        return Forces(found.drive, found.normal, found.torque + rubbing)

    def _relative_curvature(self, contact: Contact) -> Floats:
        tip = self.mechanism.tip
        if not (self.mechanism.wall.opposes and tip.sized):
            return contact.relative_curvature
        return contact.relative_curvature + 1 / tip.radius - 1 / contact.kinematics.tip.radius

    @cached_property
    def relative_curvature(self) -> Floats:
        """1/r + 1/ρ of the real tip and this wall, at the middle of the width."""
        return self._relative_curvature(self.contact)

    @cached_property
    def sections(self) -> list[SectionLoad]:
        """Across this wall's width. Each is taken as if the whole line of contact were like it, friction included."""
        mechanism, sections = self.mechanism, [SectionLoad(1.0, self.relative_curvature)]
        for end in mechanism.kind.ends_of_contact(mechanism.design):
            pair = mechanism.kind.kinematics(mechanism.design, mechanism.program.stroke, mechanism.wall, end)
            contact = contact_from_travel(pair, self.angle, self.follower_motion)
            thrust = contact
            if (friction := mechanism.tip_friction) is not None:
                both_ways = not mechanism.cycle.repeats
                thrust = with_friction(contact, slip(contact, self.follower_motion[1]), friction, both_ways)
            useful = thrust.normal_velocity_ratio * (1 - self.share_of_guide(thrust))
            ratio = self.thrust.normal_velocity_ratio * (1 - self.friction_share) / np.where(useful > 0, useful, np.nan)
            sections.append(SectionLoad(ratio, self._relative_curvature(contact)))
        return sections

    @cached_property
    def severest_section(self) -> SectionLoad:
        return severest_of(self.sections)

    def on_loaded_wall(self, normal: Floats) -> tuple[Floats, Floats]:
        """The force and the relative curvature on whichever surface is loaded, at the middle of its width."""
        if self.opposite is None:
            return normal, self.relative_curvature
        return np.abs(normal), np.where(normal < 0, self.opposite.relative_curvature, self.relative_curvature)

    @cached_property
    def contact_width(self) -> Any:
        """The length of the line of contact. NaN where there is none left, and None if the design gives no width."""
        width = self.mechanism.kind.contact_width(self.mechanism.design, self.contact)
        return np.where(width > 0, width, np.nan) if np.ndim(width) else width

    def patch_under(self, normal: Floats) -> Patch:
        """The Hertz contact under these normal forces where it is severest, for a mechanism that has a `pair`."""
        assert self.mechanism.pair
        section = self.severest_section
        if self.opposite:
            walls = zip(self.opposite.severest_section, section, strict=True)
            section = SectionLoad(*(np.where(normal < 0, *both) for both in walls))
        return self.mechanism.pair.patch(*self.on_loaded_wall(normal), self.contact_width, section)

    @cached_property
    def contact_stress(self) -> Floats | None:
        """Of the rigid model. NaN where the cam is undercut or the follower jams."""
        return self.patch_under(self.forces.normal).pressure if self.mechanism.pair and self.forces else None

    @cached_property
    def excitation(self) -> Excitation:
        loading = self.mechanism.loading
        assert loading
        if self.mechanism.lash:  # a valve's train works out its own standing load
            return Excitation(self.angle, self.motion[0], self.travel[:3], 0.0)
        if loading.tool is None:
            standing = self.closing_load - loading.rate * self.travel[0]
            slopes = self.slopes if self.mechanism.design.tool else ()
            return Excitation(self.angle, self.motion[0], self.travel[:3], standing, slopes)
        standing = loading.closing(self.travel[0]) - loading.rate * self.travel[0] + loading.tool.on_base_circle
        return Excitation(self.angle, self.motion[0], self.travel[:3], standing, self.slopes, self._within)

    @cached_property
    def output(self) -> Output | None:
        """Of the elastic train, in the steady state."""
        mechanism = self.mechanism
        if not mechanism.elastic:
            return None
        if mechanism.trains_by_reach and np.ndim(reach := mechanism.kinematics.guide.reach):
            return self._with_lost_motion(mechanism.trains_by_reach.steady_output(reach, self.excitation))
        return self._with_lost_motion(mechanism.elastic.steady_output(self.excitation))

    def _with_lost_motion(self, output: Output | None) -> Output | None:
        return output and dataclasses.replace(output, error=output.error + self.lost_motion(output.load))

    def lost_motion(self, load: Floats) -> Floats | float:
        """What moves the load besides the linear train, in lift units, while it asks `load` of the cam.

        The change in an arm's weight and the guide's friction deflect the train as static loads would, and the
        follower crosses the backlash with its load. It is 0 where the follower rests on the base circle.
        """
        mechanism = self.mechanism
        loading, train, backlash = mechanism.loading, mechanism.design.train, mechanism.design.cam.clearance
        assert loading
        assert train
        backlash = backlash if self.opposite else None
        if mechanism.lash or not (backlash or mechanism.bearings or loading.weight):
            return 0.0
        at_rest, stiffness = loading.closing(np.zeros(1)), series_stiffness(train) * mechanism.kinematics.guide.reach**2
        pressing = loading.closing(self.follower_motion[0]) - loading.rate * self.follower_motion[0] - at_rest
        at_rest = at_rest + loading.tool.on_base_circle if loading.tool else at_rest
        if mechanism.bearings:
            pressing = pressing + np.nan_to_num(self.forces_under(load).drive - load)
        if backlash and self.opposite:
            play = backlash / np.abs(self.opposite.contact.normal_velocity_ratio)
            stations, motion = mechanism.program.on_grid  # this trace need not hold the lowest position
            resting = Trace(
                self.opposite.mechanism, stations[[int(mechanism.kinematics.transmission.travel(motion[0]).argmin())]]
            )
            lowest = backlash / np.abs(resting.contact.normal_velocity_ratio)
            pressing = pressing - stiffness * (np.where(load < 0, play, 0.0) - np.where(at_rest < 0, lowest, 0.0))
        return -pressing / (stiffness + loading.rate) / self.slopes[1]

    @cached_property
    def starting(self) -> Output | None:
        """Of the elastic train, in its first turn from rest."""
        elastic = self.mechanism.elastic
        return self._with_lost_motion(elastic.starting_output(self.excitation)) if elastic else None

    @property
    def load(self) -> Floats:
        """What the follower asks of the cam, before friction."""
        return self.output.load if self.output else self.rigid_load

    @cached_property
    def governing_forces(self) -> Forces | None:
        """The forces that the checks use: the elastic train's where there is one."""
        if self.mechanism.elastic is None:
            return self.forces
        return self.forces_under(self.output.load) if self.output else None

    @cached_property
    def governing_patch(self) -> Patch | None:
        governing = self.governing_forces
        return self.patch_under(governing.normal) if self.mechanism.pair and governing else None

    @property
    def governing_stress(self) -> Floats | None:
        return self.governing_patch.pressure if self.governing_patch else None

    @cached_property
    def lift_off(self) -> Floats:
        """Inertia's pull away from the cam, as a share of what holds the follower on."""
        held = self.closing_load > 0
        return np.where(held, -self.inertia_load / np.where(held, self.closing_load, 1.0), np.nan)

    acting = released("governing_forces")
    acting_stress = released("governing_stress")
    pressed = released("on_loaded_wall")


class Idling(Trace):
    """The loads at an engine's lowest speed, where the train is taken as rigid and no blow counts.

    The motion in time stays that of the design's speed.
    """

    is_idling = True
    _SHARED = ("slopes", "follower_motion", "contact", "thrust", "friction_share", "closing_load")
    _SHARED_FOR_STRESS = ("relative_curvature", "sections", "severest_section", "contact_width")

    def __init__(self, running: Trace) -> None:
        super().__init__(running.mechanism, running.stations, running.motion)
        shared = self._SHARED + (self._SHARED_FOR_STRESS if self.mechanism.pair else ())
        vars(self).update({name: getattr(running, name) for name in shared})
        share, load = self.mechanism.slowest_share, running.closing_load
        self.rigid_load = load + share * (running.drag_load + share * running.inertia_load) if share else load
        self.output, self.idling, self.governing_forces = None, None, self.forces


def once_per_trace(function: Callable[[Trace], T]) -> Callable[[Trace], T]:
    """Keep a function's result with the trace, for the checks, figures and pictures that share it."""

    @wraps(function)
    def remembered(trace: Trace) -> T:
        if function not in trace.memo:
            trace.memo[function] = function(trace)
        found: T = trace.memo[function]
        return found

    return remembered
