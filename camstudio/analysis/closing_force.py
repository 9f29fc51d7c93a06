"""What holds the follower on the cam and what would lift it off, at the design's speed and at any other.

Loads are in the engine's units: forces along a slide, or torques on an arm, before the guide's friction.
"""

from typing import NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.arrays import Floats, Mask, where_above_zero, without_noise
from camstudio.dynamics.valve.outcome import floats, left_to_spring
from camstudio.motion.shaft import RPM, RunUp
from camstudio.strength.rubbing import leaning_the_other_way


@once_per_trace
def _load_range(trace: Trace) -> tuple[Floats, Floats]:
    """The least and the greatest. They differ on an open cam, whose drag turns round on the way back."""
    mechanism = trace.mechanism
    if mechanism.cycle.repeats or not mechanism.design.loads.drag:
        return trace.load, trace.load
    load, drag = trace.closing_load + trace.inertia_load, np.abs(trace.drag_load)
    return load - drag, load + drag


@once_per_trace
def least_load(trace: Trace) -> Floats:
    """What the follower asks of the cam. It is negative where the cam would have to pull. See `where_held`."""
    return where_held(trace, _load_range(trace)[0])


@once_per_trace
def held_by_spring(trace: Trace) -> Mask:
    """Where a valve's follower must stay on the cam. An elastic train's may also rattle on the ramps."""
    train, output = trace.mechanism.valve_train, trace.output
    if not (train and output and trace.timed is not None):
        return trace.valve_open
    lift = trace.motion[0] - train.lash.size
    unaided = left_to_spring(lift, trace.timed[2], train.lash.valve_lift, train.shaft.period)
    return unaided | floats(output.load, lift, output.error, unaided, train.seat.allowed_bounce)


def where_held(trace: Trace, load: Floats) -> Floats:
    """A valve's follower is free by design inside the lash. There the greatest stands in, so that no least is found."""
    if not trace.mechanism.lash:
        return load
    return np.where(held_by_spring(trace), load, np.fmax.reduce(load, axis=-1, keepdims=True))


def normal_force_range(trace: Trace, least: Floats, greatest: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest normal force between these loads, which are those of an open cam's two ways.

    The guide's friction adds to the force while the cam drives the slide, and takes from it while the slide returns.
    """
    high = trace.forces_under(greatest).normal
    low = high if least is greatest else trace.forces_under(least).normal
    mechanism = trace.mechanism
    if mechanism.cycle.repeats or not (mechanism.bearings or mechanism.tip_friction is not None):
        return low, high
    # On the way back friction helps, at the tip as in the guide.
    helped = leaning_the_other_way(trace.contact, trace.thrust)
    per_push = [each.normal_velocity_ratio * (1 + trace.share_of_guide(each)) for each in (trace.thrust, helped)]
    return np.where(low > 0, least / np.fmax(*per_push), low), high


@once_per_trace
def _normal_forces(trace: Trace) -> tuple[Floats, Floats]:
    assert trace.governing_forces
    if trace.mechanism.cycle.repeats:
        return trace.governing_forces.normal, trace.governing_forces.normal
    return normal_force_range(trace, *_load_range(trace))


@once_per_trace
def least_normal(trace: Trace) -> Floats:
    """The normal force at each station, on an open cam in the way in which it is less."""
    return where_held(trace, _normal_forces(trace)[0])


def greatest_normal(trace: Trace) -> Floats:
    """The normal force at each station, on an open cam in the way in which it is more."""
    return _normal_forces(trace)[1]


def peak_normal(trace: Trace) -> float:
    """The greatest force on any wall."""
    greatest = greatest_normal(trace).max()
    return float(np.maximum(greatest, -least_normal(trace).min()) if trace.opposite else greatest)


def least_load_with(trace: Trace, inertia: float) -> Floats:
    """If so much more inertia moved with the cam."""
    return where_held(trace, _load_range(trace)[0] + inertia * trace.travel[2])


@once_per_trace
def holding_load(trace: Trace) -> Floats:
    """The spring, and an external load, a weight, a tool's force or a working load that presses."""
    loading = trace.mechanism.loading
    assert loading
    own = loading.holding(trace.follower_motion[0])
    if loading.valve_spring:
        own = own + trace.valve_spring_force / trace.slopes[1]
    if loading.tool:
        own = own + np.maximum(loading.tool.force / trace.slopes[1], 0) + pressing_work(trace)
    return trace.beyond_lash(own)


def pressing_work(trace: Trace) -> Floats | float:
    """The working loads, where they help to hold the follower on. They are gone when the machine runs empty."""
    tool = trace.mechanism.tool_loading
    if not (tool and tool.work):
        return 0.0
    work = trace.tool_resistance - tool.force - trace.valve_spring_force
    return trace.beyond_lash(np.maximum(work / trace.slopes[1], 0))


@once_per_trace
def lifting_load(trace: Trace) -> Floats:
    """Inertia, drag, the train's vibration, and an external load or a weight that pulls. Negative where they press."""
    return holding_load(trace) - least_load(trace)


@once_per_trace
def lifting_share(trace: Trace) -> Floats:
    """What lifts over what holds, so that contact is lost above 1. NaN where nothing holds."""
    holding = holding_load(trace)
    return lifting_load(trace) / where_above_zero(holding)


class LoadBySpeed(NamedTuple):
    """A rigid follower's load at each station is standing + drag·n + inertia·n², at a speed of n rpm."""

    standing: Floats
    drag: Floats
    inertia: Floats
    both_ways: bool

    def at(self, speed: float) -> tuple[Floats, Floats]:
        """The least and the greatest."""
        load = self.standing + self.inertia * speed**2
        least = load + self.drag * speed
        return least, load - self.drag * speed if self.both_ways else least

    def jump_speeds(self) -> Floats:
        """The speed at which the load first turns negative at each station. Infinite where it never does."""
        standing = self.standing
        inertia = without_noise(self.inertia)
        if not self.drag.any():
            speeds = np.full(len(inertia), np.inf)
            np.divide(standing, -inertia, out=speeds, where=inertia < 0)
            return np.sqrt(np.where(standing < 0, 0.0, speeds))
        drag = without_noise(self.drag)
        with np.errstate(divide="ignore", invalid="ignore"):
            # The least positive root, in whichever form of the quadratic formula has no cancellation.
            root = np.sqrt(drag**2 - 4 * standing * inertia)
            speeds = np.where(drag < 0, 2 * standing / (root - drag), (root + drag) / (-2 * inertia))
        falls = (inertia < 0) | ((drag < 0) & ~np.isnan(root))
        return np.where(standing < 0, 0.0, np.where(falls, speeds, np.inf))


def run_up_of(mechanism: Mechanism) -> float:
    """The shaft's constant acceleration, in rad/s². It is 0 for a steady shaft and under a speed table."""
    return mechanism.shaft.acceleration if isinstance(mechanism.shaft, RunUp) else 0.0


def load_by_speed(trace: Trace, more_inertia: float = 0.0) -> LoadBySpeed:
    """A speed table is scaled as a whole, and the speed is its mean.

    A run-up keeps its acceleration, and the speed is one that the shaft passes through, at whatever cam angle.
    """
    mechanism = trace.mechanism
    loading, shaft, standing = mechanism.loading, mechanism.shaft, trace.closing_load
    assert loading
    assert shaft
    if mechanism.lash and standing.min() < 0:  # with no preload, rounding at the lash must not float it at rest
        standing = without_noise(standing)
    inertia = loading.inertia + more_inertia
    if run_up := run_up_of(mechanism):
        standing = standing + trace.beyond_lash((inertia + trace.tool_inertia) * trace.follower_motion[1] * run_up)
        velocity, acceleration = trace.follower_motion[1] * RPM, trace.follower_motion[2] * RPM**2
    else:
        velocity, acceleration = trace.travel[1] / shaft.mean_speed, trace.travel[2] / shaft.mean_speed**2
    drag, both_ways, by_inertia = loading.drag * velocity, not mechanism.cycle.repeats, inertia * acceleration
    if loading.tool:
        assert trace.timed is not None
        of_tool = trace.motion[2] * RPM**2 if run_up else trace.timed[2] / shaft.mean_speed**2
        by_inertia = by_inertia + loading.tool.mass * of_tool / trace.slopes[1]
    drag, by_inertia = trace.beyond_lash(drag), trace.beyond_lash(by_inertia)
    return LoadBySpeed(standing, -np.abs(drag) if both_ways else drag, by_inertia, both_ways)
