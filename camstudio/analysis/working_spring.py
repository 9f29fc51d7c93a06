"""The closing spring over the follower's stroke."""

from functools import lru_cache
from math import tau
from typing import Any, NamedTuple

import numpy as np

from camstudio.analysis.closing_force import run_up_of
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.arrays import Floats, Points, Reals
from camstudio.design.model import Spring
from camstudio.dynamics.loading import mounting_of, spring_is_at_valve
from camstudio.dynamics.spring import Coil, coil_of
from camstudio.dynamics.surge import Wave, worst_wave
from camstudio.geometry.transmissions import Transmission
from camstudio.motion.program import Program
from camstudio.motion.shaft import ShaftSpeed
from camstudio.records import record

GOOD_FATIGUE = 2.0
_SAMPLES, _HARMONICS = 2048, 512
_LEAST_SEATING = 0.1  # of the greatest deflection: what surge is compared with, if the preload is less


@record
class WorkingSpring:
    given: Spring
    coil: Coil
    stroke: float

    @property
    def deflection(self) -> float:
        """At full lift."""
        return self.given.free_length - self.given.installed_length + self.stroke

    @property
    def forces(self) -> tuple[float, float]:
        """The least and the greatest."""
        return self.coil.rate * (self.deflection - self.stroke), self.coil.rate * self.deflection


def spring_stroke(mechanism: Mechanism) -> float | None:
    """How far the spring is squeezed from rest to full lift. None for an arm whose spring arm is not given."""
    if mounting_of(mechanism.design).spring_arm is None and not spring_is_at_valve(mechanism.design):
        return None
    return float(squeeze(mechanism, mechanism.kinematics.transmission.full_travel(mechanism.program.stroke)))


def squeeze(mechanism: Mechanism, travel: Any) -> Any:
    """How far the spring is squeezed from its installed length at this travel. In a valve's lash it is not."""
    if mechanism.lash:
        travel = np.maximum(travel, mechanism.closed_travel)
        if spring_is_at_valve(mechanism.design):
            return mechanism.kinematics.transmission.lift(travel) - mechanism.lash.size
    return (mounting_of(mechanism.design).spring_arm or 0.0) * (travel - mechanism.closed_travel)


def spring_arm(trace: Trace) -> Any:
    """The rate of `squeeze` with travel, at each station if it changes. It is 1 where it is not given."""
    design = trace.mechanism.design
    return 1 / trace.slopes[1] if spring_is_at_valve(design) else mounting_of(design).spring_arm or 1.0


@lru_cache(maxsize=1)
def working_spring(mechanism: Mechanism) -> WorkingSpring | None:
    """None without a [spring] table, or its stroke."""
    given = mechanism.design.spring
    if given is None or (stroke := spring_stroke(mechanism)) is None:
        return None
    return WorkingSpring(given, coil_of(mechanism.design), stroke)


def coils_inertia(mechanism: Mechanism) -> float:
    """A third of the active coils' mass moves with the spring's end. This is referred to the follower's travel."""
    spring = working_spring(mechanism)
    if not (spring and spring.stroke):
        return 0.0
    travel = mechanism.kinematics.transmission.full_travel(mechanism.program.stroke) - mechanism.closed_travel
    return float(spring.coil.active_mass / 3 * (spring.stroke / travel) ** 2)


def overtravel(trace: Trace) -> Floats:
    """How far the spring is squeezed beyond full lift, by a train's overshoot and on the far side of any backlash.

    A length, for each variant, keeping the last axis.
    """
    return _beyond_stroke(trace)[1]


def running_forces(trace: Trace) -> tuple[Floats, Floats]:
    """The coil spring's least and greatest, with overshoot at both ends of the stroke. Each is like `overtravel`."""
    spring, (below, above) = working_spring(trace.mechanism), _beyond_stroke(trace)
    assert spring
    (least, greatest), rate = spring.forces, spring.coil.rate
    return np.maximum(least - rate * below, 0.0), greatest + rate * above


@once_per_trace
def _beyond_stroke(trace: Trace) -> tuple[Floats, Floats]:
    """At the spring: how far the load goes below its rest, and above full lift."""
    mechanism, forces = trace.mechanism, trace.governing_forces
    transmission, backlash = mechanism.kinematics.transmission, mechanism.design.cam.clearance
    travel = transmission.travel(trace.output.displacement if trace.output else trace.motion[0])
    if mechanism.opposite and backlash and forces:
        ratio = trace.contact.normal_velocity_ratio
        travel = travel + np.where(forces.normal < 0, backlash / np.where(ratio > 0, ratio, np.inf), 0.0)
    least, greatest = (squeeze(mechanism, each.reduce(travel, axis=-1, keepdims=True)) for each in (np.fmin, np.fmax))
    return np.fmax(-least, 0.0), np.fmax(greatest - (spring_stroke(mechanism) or 0.0), 0.0)


class Surge(NamedTuple):
    """The wave that the lift's harmonics drive along the coils."""

    order: int  # of the harmonic that adds most to it
    amplitude: float  # of that harmonic at the spring, a length
    force: float
    share: float  # of the spring's least force. At 1 the wave lifts the spring off its seat


@lru_cache(maxsize=1)
def surge_of(mechanism: Mechanism) -> Surge | None:
    """None without a spring or a speed, and on an open cam."""
    spring = working_spring(mechanism)
    if spring is None or mechanism.shaft is None or not mechanism.cycle.repeats:
        return None
    wave = surge_wave(mechanism, spring.coil.surge_frequency)
    order, deflection = int(wave.order[0]), float(wave.deflection[0])
    share = float(surge_share(deflection, spring.deflection - spring.stroke, spring.stroke))
    return Surge(order, float(abs(_spring_harmonics(mechanism)[order - 1])), spring.coil.rate * deflection, share)


def surge_share(surge: Reals, installed: Reals, stroke: float) -> Floats:
    """Surge's equivalent deflection, over the spring's `installed` deflection."""
    return surge / np.maximum(installed, _LEAST_SEATING * (installed + stroke)).clip(1e-300)


def surge_wave(mechanism: Mechanism, frequency: Reals) -> Wave:
    """For a surge frequency in Hz, or an array of them. A run-up passes through every speed of its turn."""
    shaft = mechanism.shaft
    assert shaft
    periods = tau / np.ravel(shaft.rates(np.array([0.0, 360.0]))[0]) if run_up_of(mechanism) else [shaft.period]
    return worst_wave(_spring_harmonics(mechanism), frequency * min(periods), frequency * max(periods))


def _spring_harmonics(mechanism: Mechanism) -> Points:
    """Complex amplitudes of the spring's deflection. A speed table changes them from those in cam angle.

    The spring bears on the load, so an elastic train magnifies those that are near its own frequencies.
    """
    shaft = mechanism.shaft if mechanism.design.shaft.speeds else None
    travel = _travel_in_steps(mechanism.program, mechanism.kinematics.transmission, shaft)
    harmonics = 2 * np.fft.rfft(squeeze(mechanism, travel))[1 : _HARMONICS + 1] / _SAMPLES
    if not (elastic := mechanism.elastic):
        return harmonics
    return harmonics * elastic.chain.transmissibility(tau / elastic.shaft.period * np.arange(1, _HARMONICS + 1))


@lru_cache(maxsize=2)
def _travel_in_steps(program: Program, transmission: Transmission, shaft: ShaftSpeed | None) -> Floats:
    angles = shaft.even_angles(_SAMPLES) if shaft else np.arange(_SAMPLES) * (360 / _SAMPLES)
    return np.asarray(transmission.travel(program.at(program.stations(angles))[0]))
