"""The blows of the follower on the cam: one that is given, its landings, and its crossovers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camstudio.analysis.crossover import crossovers
from camstudio.analysis.hertz_contact import HertzContact, contact_in
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.shape import least_convex_radius
from camstudio.analysis.unbounded import is_unbounded
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.dynamics.impact import impact_factor, landing_speed, spring_work
from camstudio.dynamics.loading import gravity_of, mounting_of
from camstudio.strength.life import impact_fatigue_factor


class Arrival(NamedTuple):
    angle: float
    speed: float | None  # of the tip, in lengths per second
    cause: str  # for a sentence
    every_turn: bool = True  # a blow that is given may be a rare one


@dataclass(frozen=True)
class Impact:
    """What cannot be worked out from the design is None, and `needs` says what is lacking."""

    arrival: Arrival
    needs: tuple[str, ...] = ()
    factor: float | None = None
    force: float | None = None  # of the blow alone
    standing: float = 0.0  # the normal force that is on that wall without it, which the balance of energy leaves out
    alone: HertzContact | None = None
    contact: HertzContact | None = None  # under both forces, which is what every check judges

    @property
    def angle(self) -> float:
        return self.arrival.angle

    @property
    def speed(self) -> float | None:
        return self.arrival.speed

    @property
    def total_force(self) -> float:
        return (self.force or 0.0) + self.standing

    @property
    def stress(self) -> float | None:
        return self.alone.pressure if self.alone else None

    @property
    def shear(self) -> float | None:
        return self.alone.subsurface.shear * self.alone.pressure if self.alone else None

    @property
    def shear_depth(self) -> float | None:
        return self.alone.subsurface.shear_depth * self.alone.half_width if self.alone else None

    @property
    def fatigue_factor(self) -> float | None:
        return _fatigue_factor(self.contact)

    @property
    def fatigue_factor_alone(self) -> float | None:
        return _fatigue_factor(self.alone)


def _fatigue_factor(contact: HertzContact | None) -> float | None:
    """The lesser of the two parts'. The shear's share is taken to the three digits that the handbooks give."""
    if contact is None:
        return None
    factors = [
        impact_fatigue_factor(contact.pressure, round(contact.below(part).shear, 3), material.tensile_strength)
        for part, material in contact.pair.materials.items()
        if material and material.tensile_strength
    ]
    return min(factors, default=None)


@once_per_trace
def impacts_of(trace: Trace) -> list[Impact]:
    """Every blow in a cycle. Variants have none, as no flight is followed for them."""
    mechanism = trace.mechanism
    if mechanism.varied or not (arrivals := _arrivals(trace)):
        return []
    design, has_mass, stiffness = mechanism.design, _has_mass(mechanism), _stiffness(mechanism)
    no_landing = "the follower does not jump" if mechanism.cycle.repeats else "a landing needs a cycle that repeats"
    lacking = {
        mounting_of(design).inertia_name: not has_mass,
        f"a velocity or a drop height, as {no_landing}": arrivals[0].speed is None and has_mass,
        "the stiffness under Impact": stiffness is None,
    }
    if stiffness is None or any(lacking.values()):
        return [Impact(each, tuple(need for need, absent in lacking.items() if absent)) for each in arrivals]

    gravity = gravity_of(design)
    struck_mass = design.impact.struck_mass * u.MASS.coherent(design.units) if design.impact else 0.0
    at = mechanism.at([each.angle for each in arrivals])
    mass = _mass_at_tip(at)
    blows = zip(mass.tolist(), (each.speed or 0.0 for each in arrivals), strict=True)
    factors = np.array([impact_factor(*blow, stiffness, struck_mass, gravity) for blow in blows])
    factors = np.maximum(factors, _tappet_force(mechanism, arrivals) / (mass * gravity))
    sides = (1, -1) if mechanism.opposite else (1,)
    by_wall = [_on_wall(trace, at, side, arrivals, factors, factors * mass * gravity) for side in sides]
    return [max(walls, key=_severity) for walls in zip(*by_wall, strict=True)]


def _tappet_force(mechanism: Mechanism, arrivals: list[Arrival]) -> Floats:
    """A train's own mass meets the cam through the contact's stiffness, before the soft spring above it has moved.

    A camshaft that gives is a second mass in that collision. Damping is left out.
    """
    design, speeds = mechanism.design, np.array([each.speed or 0.0 for each in arrivals])
    train = design.train
    if not (train and train.mass and train.contact_stiffness):
        return 0 * speeds
    reduced_mass = u.MASS.coherent(design.units) / (1 / train.mass + 1 / (train.camshaft_mass or np.inf))
    return speeds * np.sqrt(train.contact_stiffness * reduced_mass)


def _on_wall(
    whole: Trace, at: Trace, side: int, arrivals: list[Arrival], factors: Floats, force: Floats
) -> list[Impact]:
    """The blows at the stations of `at`, if they fell on the first wall (`side` 1) or on the second (−1)."""
    pair, standing = at.mechanism.pair, np.zeros_like(force)
    if at.governing_forces:
        # A follower that has been in flight lands with at least its closing load behind it.
        closing = at.forces_under(at.closing_load).normal
        standing = np.fmax(np.fmax(side * closing, side * at.governing_forces.normal), 0)
    bounded = pair is not None and not is_unbounded(whole).any()
    patches = [at.patch_under(side * each) for each in (force, force + standing)] if bounded else []
    found = []
    for index, arrival in enumerate(arrivals):
        contacts = [contact_in(patch, index, pair, arrival.angle) for patch in patches if pair]
        needs = () if any(contacts) else ("the cam's width, and a smooth surface and tip to meet",)
        figures = float(factors[index]), float(force[index]), float(standing[index])
        found.append(Impact(arrival, needs, *figures, *contacts))
    return found


def _severity(impact: Impact) -> tuple[float, float, float]:
    return impact.contact.pressure if impact.contact else 0.0, impact.total_force, impact.speed or 0.0


def impact_of(trace: Trace) -> Impact | None:
    """The blow that presses hardest. None unless the design gives one, or the follower lands or crosses over."""
    return max(impacts_of(trace), key=_severity, default=None)


def blows_on_surface(trace: Trace) -> list[HertzContact]:
    """The contact under each blow whose stress is known."""
    return [each.contact for each in stressing_blows(trace) if each.contact]


def stressing_blows(trace: Trace) -> list[Impact]:
    """Those whose stress is known. Without a stiffness none is, and no flight need be followed to learn that."""
    if trace.mechanism.varied or not _stiffness(trace.mechanism):
        return []
    return [each for each in impacts_of(trace) if each.contact]


def most_stressing_blow(trace: Trace) -> Impact | None:
    return max(stressing_blows(trace), key=_severity, default=None)


def _arrivals(trace: Trace) -> list[Arrival]:
    """With an [impact] table that yields no speed, and nothing else that strikes, there is one without a speed."""
    mechanism, given = trace.mechanism, trace.mechanism.design.impact
    if trace.is_idling:
        return []
    across_backlash = crossovers(trace) if mechanism.design.cam.clearance else []
    found = [Arrival(angle, speed, "crossover") for angle, speed in across_backlash if speed]
    if jump := lift_off_of(trace):
        found += [Arrival(angle, speed, "landing") for angle, speed in jump.landings]
    if given is None:
        return found
    if given.stiffness and mechanism.lash and mechanism.shaft and not mechanism.elastic:  # a train's force has it in
        at = mechanism.at([each.angle for each in mechanism.lash.openings])
        speeds = np.abs(at.travel[1]) * mechanism.kinematics.guide.reach
        found += [
            Arrival(angle, speed, "take-up of the lash")
            for angle, speed in zip(at.angle.tolist(), speeds.tolist(), strict=True)
        ]
    angle = least_convex_radius(trace).angle if given.angle is None else given.angle
    if given.velocity is not None:
        return [Arrival(angle, given.velocity, "blow", every_turn=False), *found]
    if given.drop_height is not None and _has_mass(mechanism):
        return [Arrival(angle, _after_drop(mechanism.at([angle]), given.drop_height), "drop", every_turn=False), *found]
    return found or [Arrival(angle, None, "blow")]


def _has_mass(mechanism: Mechanism) -> bool:
    own, tool = mounting_of(mechanism.design).inertia, mechanism.tool_loading
    return own is not None and bool(own or (tool and tool.mass))


def _mass_at_tip(at: Trace) -> Floats:
    """At each station, with the tool's."""
    inertia = (mounting_of(at.mechanism.design).inertia or 0.0) + at.tool_inertia + np.zeros_like(at.angle)
    return np.asarray(inertia / at.mechanism.kinematics.guide.reach**2)


def _stiffness(mechanism: Mechanism) -> float | None:
    """Of what takes the blow, at the tip."""
    given = mechanism.design.impact
    if given and given.stiffness:
        return given.stiffness
    return float(mechanism.elastic.chain.overall / mechanism.kinematics.guide.reach**2) if mechanism.elastic else None


def _after_drop(at: Trace, height: float) -> float:
    """The tip's speed, in lengths per second, after falling from `height` onto the cam at the one station of `at`."""
    loading, reach, mass = at.mechanism.loading, at.mechanism.kinematics.guide.reach, float(_mass_at_tip(at)[0])
    # The tool may lie any way up, so its weight is left to its force.
    own = (mounting_of(at.mechanism.design).inertia or 0.0) / reach**2
    weight = own * gravity_of(at.mechanism.design) + float(np.ravel(at.tool_resistance / at.slopes[1])[0]) / reach
    if loading is None:
        return landing_speed(mass, height, weight, 0.0)
    travel = float(at.follower_motion[0, 0])
    pressing = weight + (loading.external + loading.preload) / reach
    return landing_speed(mass, height, pressing, spring_work(loading.rate, travel + height / reach, travel))


def struck_without_jumping(mechanism: Mechanism) -> bool:
    """Whether a blow may be judged at some size. A landing does not count: contact loss has failed by then."""
    crosses = mechanism.opposite and mechanism.design.cam.clearance and mechanism.elastic
    return bool(mechanism.design.impact or crosses)
