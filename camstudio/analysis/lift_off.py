"""When the follower leaves the cam, and its flight and landing."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import highest
from camstudio.analysis.shape import convex_corners
from camstudio.arrays import Floats
from camstudio.dynamics.flight import elastic_flight, rigid_flight
from camstudio.motion.shaft import RPM, RunUp


def jump_speed(trace: Trace) -> float | None:
    """The rpm at which the rigid follower first leaves the cam, or None if it never does.

    A speed table is scaled as a whole, and the result is its mean speed. A run-up keeps its acceleration.
    """
    mechanism = trace.mechanism
    shaft, loading = mechanism.shaft, mechanism.loading
    assert shaft
    assert loading
    if trace.closing_load.min() < 0 or (loading.inertia and convex_corners(mechanism)):
        return 0.0
    if isinstance(shaft, RunUp) and not shaft.steady:
        _, velocity, acceleration, _ = loading.inertia * trace.follower_motion
        pulling = acceleration < -1e-9 * np.abs(acceleration).max()
        squares = (trace.closing_load + velocity * shaft.acceleration)[pulling] / -acceleration[pulling]
        return math.sqrt(max(squares.min(), 0)) / RPM if pulling.any() else None
    if (trace.inertia_load[trace.closing_load == 0] < -1e-9 * np.abs(trace.inertia_load).max()).any():
        return 0.0
    share = highest(trace.angle, trace.lift_off).value
    return shaft.mean_speed / math.sqrt(share) if share > 1e-12 else None


@dataclass(frozen=True, eq=False)
class LiftOff:
    angle: Floats
    gap: Floats  # in lift units
    landings: tuple[tuple[float, float], ...]  # cam angle, and the tip's speed of approach

    def gap_at(self, angle: Floats) -> Floats:
        return np.interp(angle, self.angle, self.gap)

    @property
    def hardest(self) -> tuple[float, float] | None:
        return max(self.landings, key=lambda landing: landing[1], default=None)


@once_per_trace
def lift_off_of(trace: Trace) -> LiftOff | None:
    """None while the follower stays on the cam, and for an open cam, whose flight does not repeat."""
    mechanism = trace.mechanism
    if not mechanism.cycle.repeats:
        return None
    shaft, loading, elastic = mechanism.shaft, mechanism.loading, mechanism.elastic
    if (
        not (shaft and loading and loading.inertia and trace.governing_forces)
        or trace.closing_load.min() < 0
        or trace.opposite
    ):
        return None
    corners = [] if elastic else convex_corners(mechanism)
    if not corners and not (trace.governing_forces.drive < -1e-12 * np.abs(trace.closing_load).max()).any():
        return None

    def cam(time: Floats) -> Floats:
        return mechanism.at(shaft.angle_at(time % shaft.period)).travel[:3]

    if elastic and elastic.steady:
        flight = elastic_flight(elastic.chain, elastic.steady, float(np.mean(trace.excitation.standing_load)), cam)
    else:
        flight = rigid_flight(loading, cam, shaft.period, shaft.time(np.array(corners)))
    pair = mechanism.kinematics
    landings = tuple(
        (float(shaft.angle_at(np.array(time))), speed * pair.guide.reach) for time, speed in flight.landings
    )
    angle = shaft.angle_at(flight.time)
    ratio = pair.transmission.ratio(mechanism.at(angle).motion[0])
    return LiftOff(angle, flight.gap / ratio, landings)
