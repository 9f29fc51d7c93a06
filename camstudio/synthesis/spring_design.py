"""A coil spring, from standard wire, that holds the follower on and fails no check of its own."""

import math

import numpy as np
from msgspec.structs import replace

from camstudio.analysis import working_spring as rules
from camstudio.analysis.analyze import Analysis, analyze
from camstudio.analysis.check import listed
from camstudio.design import units as u
from camstudio.design.errors import Refused
from camstudio.design.materials import wires
from camstudio.design.model import Design, Spring
from camstudio.dynamics.loading import missing_loads, mounting_of
from camstudio.dynamics.spring import coil

# The R20 preferred numbers, and the usual American gauges.
_R20 = (1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.6, 6.3, 7, 8, 9)
_GAUGES = (
    "12 14 16 18 20 22 24 26 28 30 35 38 42 45 48 51 55 59 63 67 72 76 81 85 92 98 105 112 125 135 148 162 177 192 "
    "207 225 250 281 312 343 375 437 500"
)
WIRE_SIZES = {
    "mm": [u.tidy(size * decade) for decade in (0.1, 1, 10) for size in _R20 if 0.3 <= size * decade <= 12.5],
    "inch": [int(thousandths) / 1000 for thousandths in _GAUGES.split()],
}
_MARGIN = 1.4  # the middle of the usual 30 to 50%
# Fatigue factor and surge ratio. At speed the two pull against each other, so the aims give way in turn.
_STANDARDS = (rules.GOOD_FATIGUE, rules.GOOD_SURGE), *((factor, rules.LEAST_SURGE) for factor in (2, 1.6, 1.3))
_LEAST_PRELOAD = 0.2  # of the greatest force, so that the spring never rattles in its seat


def with_spring(design: Design, spring: Spring) -> Design:
    return replace(design, spring=spring, loads=replace(design.loads, spring_rate=None, preload=None))


def design_spring(
    analysis: Analysis, material: str, diameter: float, length: float, least_force: float = 0.0
) -> Design:
    """The gentlest on the cam, within an outside diameter and an installed length. Raises Refused if none fits."""
    probe = replace(analysis.design, spring=None, loads=replace(analysis.design.loads, spring_rate=0.0, preload=1e-9))
    if needs := missing_loads(probe):
        raise Refused(f"To design a spring, give {listed(needs)}.")
    bare = analyze(probe).trace
    design, mechanism = analysis.design, bare.mechanism
    stroke = rules.spring_stroke(mechanism)
    if not stroke or not bare.governing_forces or not mechanism.shaft:
        raise Refused(
            "There is nothing to size a spring for: the follower does not move, or it resonates without bound."
        )
    arm = mounting_of(design).spring_arm or 1.0
    wanted = (_MARGIN * (bare.closing_load - bare.load) - bare.closing_load) / arm
    squeeze = bare.travel[0] * arm
    rates = np.geomspace(1e-4, 1e6, 400)
    preloads = (wanted - rates[:, None] * squeeze).max(axis=1)

    size, index, coils = (
        axis.ravel()
        for axis in np.meshgrid(WIRE_SIZES[design.units], np.arange(4, 14.1, 0.25), np.arange(3, 30.1, 0.5))
    )
    rounding_step = 0.1 if design.units == "mm" else 0.005
    springs = coil(design, wires()[material], size, np.round(size * index / rounding_step) * rounding_step, coils)
    rate = springs.rate
    preload = np.maximum(np.interp(rate, rates, preloads), rate * stroke * _LEAST_PRELOAD / (1 - _LEAST_PRELOAD))
    fitted = np.ceil(np.maximum(preload, least_force) / rate / rounding_step) * rounding_step
    installed = (
        np.ceil((springs.solid_length + stroke + 1.05 * rules.GOOD_CLASH * (fitted + stroke)) / rounding_step)
        * rounding_step
    )
    greatest = rate * (fitted + stroke)
    fatigue = springs.fatigue_factor(rate * fitted, greatest)
    surge = springs.surge_frequency * (mechanism.shaft.period if mechanism.cycle.repeats else math.inf)
    outside, steady = springs.diameter + size, springs.buckling_deflection(installed + fitted) > 1.1 * (fitted + stroke)
    for least_fatigue, least_surge in _STANDARDS:
        sound = steady & (fatigue >= least_fatigue) & (surge >= least_surge)
        fitting = np.flatnonzero(sound & (outside <= diameter) & (installed <= length))
        for best in fitting[np.argsort(greatest[fitting])][:15]:
            numbers = size, springs.diameter, coils, installed + fitted, installed
            proposal = with_spring(design, Spring(material, *(u.tidy(float(each[best])) for each in numbers)))
            checks = analyze(proposal).checks
            if not any(check.broken for check in checks if check.id in ("spring-margin", "contact-loss")):
                return proposal
    if len(fitting):
        raise Refused("No spring keeps this follower on the cam. Mend the jumps in velocity or the resonance first.")
    if not sound.any():
        raise Refused(
            "No single spring of standard wire lasts and stays clear of surge. Lower the speed, mass or lift."
        )
    nearest = np.where(sound, np.maximum(outside / diameter, installed / length), math.inf).argmin()
    room = [
        design.show(math.ceil(each[nearest] / rounding_step - 1e-9) * rounding_step, u.LENGTH)
        for each in (outside, installed)
    ]
    raise Refused(
        f"No spring that passes fits that space. The nearest needs a diameter of {room[0]} and a length of {room[1]}."
    )
