"""A blow of the follower on the cam: one that is given, a landing, or a crossover."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.crossover import crossovers
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.shape import least_convex_radius
from camstudio.design import units as u
from camstudio.dynamics.impact import impact_factor, landing_speed, spring_work
from camstudio.dynamics.loading import gravity_of, mounting_of
from camstudio.strength.hertz import subsurface_peaks
from camstudio.strength.life import impact_fatigue_factor


@dataclass(frozen=True)
class Impact:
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


@once_per_trace
def impact_of(trace: Trace) -> Impact | None:
    """None unless the design gives an impact, or the follower lands after a jump."""
    mechanism = trace.mechanism
    design, reach, loading = mechanism.design, mechanism.kinematics.guide.reach, mechanism.loading
    given, jump = design.impact, lift_off_of(trace)
    struck = [(angle, speed) for angle, speed in crossovers(trace) if speed]
    landing = jump.hardest if jump else max(struck, key=lambda each: each[1], default=None)
    if given is None and landing is None:
        return None
    mounting, gravity = mounting_of(design), gravity_of(design)
    mass = (mounting.inertia or 0.0) / reach**2
    angle = given.angle if given and given.angle is not None else least_convex_radius(trace).angle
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
    no_landing = "the follower does not jump" if mechanism.cycle.repeats else "a landing needs a cycle that repeats"
    lacking = {
        mounting.inertia_name: not mass,
        f"a velocity or a drop height, as {no_landing}": speed is None and bool(mass),
        "the stiffness under Impact": stiffness is None,
    }
    if speed is None or stiffness is None or not mass:
        return Impact(angle, speed, cause, tuple(need for need, absent in lacking.items() if absent))

    struck_mass = (given.struck_mass if given else 0.0) * u.MASS.coherent(design.units)
    factor = impact_factor(mass, speed, stiffness, struck_mass, gravity)
    force, pair = factor * mass * gravity, mechanism.pair
    at = mechanism.at([angle])
    curvature = float(np.max([each.contact.relative_curvature[0] for each in (at, at.opposite) if each]))
    if pair is None or not math.isfinite(curvature * np.ravel(at.contact_width or 1.0)[0]):
        return Impact(angle, speed, cause, ("the cam's width, and a smooth surface and tip to meet",), factor, force)
    patch = pair.patch(force, curvature, np.ravel(at.contact_width)[0])
    stress, worst = float(patch.pressure), subsurface_peaks(float(patch.across / patch.along), pair.poisson("cam"))
    strengths = [each.tensile_strength for each in pair.materials.values() if each and each.tensile_strength]
    fatigue = impact_fatigue_factor(stress, round(worst.shear, 3), min(strengths)) if strengths else None
    needs = () if strengths else ("a tensile strength for the materials (the library has none for a hardened skin)",)
    depth = worst.shear_depth * float(patch.along)
    return Impact(angle, speed, cause, needs, factor, force, stress, worst.shear * stress, depth, fatigue)


def _after_drop(at: Trace, mass: float, height: float, gravity: float) -> float:
    """The tip's speed, in lengths per second, after falling from `height` onto the cam at the one station of `at`."""
    loading, reach = at.mechanism.loading, at.mechanism.kinematics.guide.reach
    if loading is None:
        return landing_speed(mass, height, mass * gravity, 0.0)
    travel = float(at.follower_motion[0, 0])
    pressing = mass * gravity + (loading.external + loading.preload) / reach
    return landing_speed(mass, height, pressing, spring_work(loading.rate, travel + height / reach, travel))
