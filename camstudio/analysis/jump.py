"""The follower's flight and landing, and the blow that it strikes."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from camstudio.analysis.geometry_checks import convex_corners, sharpest
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.walls import crossovers
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.dynamics.flight import elastic_flight, rigid_flight
from camstudio.dynamics.impact import impact_factor, landing_speed, spring_work
from camstudio.dynamics.loading import gravity_of
from camstudio.strength.hertz import subsurface_peaks
from camstudio.strength.life import impact_fatigue_factor


@dataclass(frozen=True, eq=False)
class Jump:
    angle: Floats
    gap: Floats  # in lift units
    landings: tuple[tuple[float, float], ...]  # cam angle, and the tip's speed of approach

    def gap_at(self, angle: Floats) -> Floats:
        return np.interp(angle, self.angle, self.gap)

    @property
    def hardest(self) -> tuple[float, float] | None:
        return max(self.landings, key=lambda landing: landing[1], default=None)


@lru_cache(maxsize=4)
def jump_of(trace: Trace) -> Jump | None:
    """None while the follower stays on the cam."""
    mechanism = trace.mechanism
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
        standing = trace.closing_load - loading.rate * trace.travel[0]
        flight = elastic_flight(elastic.chain, elastic.steady, float(standing.mean()), cam)
    else:
        flight = rigid_flight(loading, cam, shaft.period, shaft.time(np.array(corners)))
    linkage = mechanism.linkage
    landings = tuple((float(shaft.angle_at(np.array(time))), speed * linkage.reach) for time, speed in flight.landings)
    return Jump(shaft.angle_at(flight.time), flight.gap / linkage.guide.travel_per_lift, landings)


@dataclass(frozen=True)
class Blow:
    """What cannot be worked out from the design is None, and `needs` says what is lacking."""

    angle: float
    speed: float | None
    cause: str
    needs: tuple[str, ...] = ()
    factor: float | None = None
    force: float | None = None
    stress: float | None = None
    shear: float | None = None
    shear_depth: float | None = None
    fatigue_factor: float | None = None


def blow_of(trace: Trace) -> Blow | None:
    """None unless the design gives an impact, or the follower lands after a jump."""
    mechanism = trace.mechanism
    design, reach, loading = mechanism.design, mechanism.linkage.reach, mechanism.loading
    given, jump = design.impact, jump_of(trace)
    struck = [(angle, speed) for angle, speed in crossovers(trace) if speed]
    landing = jump.hardest if jump else max(struck, key=lambda each: each[1], default=None)
    if given is None and landing is None:
        return None
    loads, gravity = design.loads, gravity_of(design)
    inertia, kind = (loads.inertia, u.INERTIA) if design.oscillating else (loads.mass, u.MASS)
    mass = (inertia or 0.0) * kind.coherent(design.units) / reach**2
    angle = given.angle if given and given.angle is not None else sharpest(trace).angle
    speed, cause = None, "blow"
    if given and given.velocity is not None:
        speed = given.velocity
    elif given and given.drop_height is not None and mass:
        speed, cause = _after_drop(mechanism.at([angle]), mass, given.drop_height, gravity), "drop"
    elif landing:
        (angle, speed), cause = landing, "landing" if jump else "crossover"
    stiffness = given.stiffness if given else None
    if stiffness is None and mechanism.elastic and loading:
        stiffness = mechanism.elastic.chain.overall / reach**2
    lacking = {
        "the arm's inertia" if design.oscillating else "the moving mass": not mass,
        "a velocity or a drop height, as the follower does not jump": speed is None and bool(mass),
        "the stiffness under Impact": stiffness is None,
    }
    if speed is None or stiffness is None or not mass:
        return Blow(angle, speed, cause, tuple(need for need, absent in lacking.items() if absent))

    struck_mass = (given.struck_mass if given else 0.0) * u.MASS.coherent(design.units)
    factor = impact_factor(mass, speed, stiffness, struck_mass, gravity)
    force, pair = factor * mass * gravity, mechanism.pair
    at = mechanism.at([angle])
    curvature = float(np.max([each.contact.relative_curvature[0] for each in (at, at.opposite) if each]))
    if pair is None or not math.isfinite(curvature):
        return Blow(angle, speed, cause, ("the cam's width, and a smooth surface and tip to meet",), factor, force)
    patch = pair.patch(force, curvature)
    stress, worst = float(patch.pressure), subsurface_peaks(float(patch.across / patch.along), pair.poisson("cam"))
    strengths = [each.tensile_strength for each in pair.materials.values() if each and each.tensile_strength]
    fatigue = impact_fatigue_factor(stress, round(worst.shear, 3), min(strengths)) if strengths else None
    needs = () if strengths else ("a tensile strength for the materials (the library has none for a hardened skin)",)
    depth = worst.shear_depth * float(patch.along)
    return Blow(angle, speed, cause, needs, factor, force, stress, worst.shear * stress, depth, fatigue)


def _after_drop(at: Trace, mass: float, height: float, gravity: float) -> float:
    loading, reach = at.mechanism.loading, at.mechanism.linkage.reach
    if loading is None:
        return landing_speed(mass, height, mass * gravity, 0.0)
    travel = float(at.motion[0, 0]) * at.mechanism.linkage.guide.travel_per_lift
    pressing = mass * gravity + (loading.external + loading.preload) / reach
    return landing_speed(mass, height, pressing, spring_work(loading.rate, travel + height / reach, travel))
