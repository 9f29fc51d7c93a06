"""A mechanism's state at any cam angles."""

import dataclasses
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from camstudio.analysis.elastic import Output
from camstudio.analysis.load_trace import LoadTrace
from camstudio.arrays import Floats, where_above_zero
from camstudio.caching import cached_property
from camstudio.dynamics.forces import Forces, forces
from camstudio.dynamics.train import series_stiffness
from camstudio.released import released
from camstudio.strength.contact import SectionLoad, severest_of
from camstudio.strength.hertz import Patch

if TYPE_CHECKING:
    from camstudio.analysis.mechanism import Mechanism

T = TypeVar("T")


class Trace(LoadTrace):
    """Every quantity at a set of stations, each worked out when first asked for. docs/reference.md lists them.

    To the motion and the loads it adds the other walls, the forces on them, the stress and the elastic train.
    """

    is_idling = False
    is_sketch = False  # its stations are the program's grid, with none added for peaks or for vibration

    def on(self, other: "Mechanism") -> "Trace":
        """Another wall or section, at the same stations."""
        if other not in self.memo:
            self.memo[other] = self._on(other)
        found: Trace = self.memo[other]
        return found

    def _on(self, other: "Mechanism") -> "Trace":
        mechanism = self.mechanism
        if mechanism.opposite and other in mechanism.opposite.ends_of_contact:  # so that it is worked out only once
            return self.on(mechanism.opposite).on(other)
        if other.wall.mirrored != mechanism.wall.mirrored:
            return Trace(other, self.stations, other.wall.motion_from(self.motion, mechanism.program.stroke))
        trace = Trace(other, self.stations, self.motion)
        trace.follower_motion = self.follower_motion
        if contact := self.contact.beside(other.kinematics):
            trace.contact = contact
        return trace

    @property
    def opposite(self) -> "Trace | None":
        """The second wall or cam."""
        return self.on(self.mechanism.opposite) if self.mechanism.opposite else None

    @cached_property
    def idling(self) -> "Trace | None":
        """A valve's, at its engine's lowest speed. None without loads, or if that is the design's speed."""
        return Idling(self) if self.mechanism.slowest_share < 1 and self.mechanism.loading else None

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
            return self._forces_on_wall(load)
        own, other = self._forces_on_wall(np.maximum(load, 0), True), far._forces_on_wall(np.maximum(-load, 0), True)
        return Forces(own.drive - other.drive, own.normal - other.normal, own.torque + other.torque)

    def _forces_on_wall(self, load: Floats, one_of_two: bool = False) -> Forces:
        share = None
        if self.mechanism.bearings:
            share = self.friction_share * (load > 0) if one_of_two else self.friction_share
        found = forces(load, share, self.thrust, self.follower_motion[1])
        if (friction := self.mechanism.tip_friction) is None:
            return found
        rubbing = friction * np.maximum(found.normal, 0) * np.abs(self.slip)
        if not self.mechanism.cycle.repeats:  # taken in the way in which the two add up
            rubbing = np.where(found.torque < 0, -rubbing, rubbing)
        return Forces(found.drive, found.normal, found.torque + rubbing)

    @cached_property
    def sections(self) -> list[SectionLoad]:
        """Across this wall's width. Each is taken as if the whole line of contact were like it, friction included."""
        ends = [self.on(end) for end in self.mechanism.ends_of_contact]
        return [SectionLoad(1.0, self.relative_curvature)] + [
            SectionLoad(self.useful_push / where_above_zero(end.useful_push), end.relative_curvature) for end in ends
        ]

    @cached_property
    def severest_section(self) -> SectionLoad:
        return severest_of(self.sections)

    def on_loaded_wall(self, normal: Floats) -> tuple[Floats, Floats]:
        """The force and the relative curvature on whichever surface is loaded, at the middle of its width."""
        if self.opposite is None:
            return normal, self.relative_curvature
        return np.abs(normal), np.where(normal < 0, self.opposite.relative_curvature, self.relative_curvature)

    def patch_under(self, normal: Floats) -> Patch:
        """The Hertz contact under these normal forces where it is severest, for a mechanism that has a `pair`."""
        assert self.mechanism.pair
        section = self.severest_section if self.mechanism.ends_of_contact else None
        if section and (far := self.opposite):
            on_far, walls = normal < 0, zip(far.severest_section, section, strict=True)
            section = SectionLoad(*(np.where(on_far, *both) for both in walls))
        return self.mechanism.pair.patch(*self.on_loaded_wall(normal), self.contact_width, section)

    @cached_property
    def contact_stress(self) -> Floats | None:
        """Of the rigid model. NaN where the cam is undercut or the follower jams."""
        return self.patch_under(self.forces.normal).pressure if self.mechanism.pair and self.forces else None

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
        if output is None or not isinstance(lost := self.lost_motion(output.load), np.ndarray):
            return output
        return dataclasses.replace(output, error=output.error + lost)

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
