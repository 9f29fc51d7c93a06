"""The spring designer, against a search of its own through the textbook's formulas. The cam is an eccentric of 10."""

import math
import re

import numpy as np
import pytest

import camstudio
from camstudio.design.materials import wires
from camstudio.synthesis.spring_design import WIRE_SIZES, design_spring
from tests.dynamics.test_coil_spring import RATE, lobed
from tests.dynamics.test_contact_loss import RPM, eccentric


def sound_springs(speed, mass, against_buckling=1.2):
    """The greatest force, the outside diameter and the installed length of each that keeps the margins."""
    wire = wires()["music-wire"]
    d, index, coils = np.meshgrid(WIRE_SIZES["mm"], np.linspace(4, 14, 41), np.linspace(3, 30, 55))
    mean = np.round(d * index / 0.1) * 0.1
    index, rate = mean / d, wire.shear_modulus * d**4 / (8 * mean**3 * coils)
    fitted = np.ceil(np.maximum(1.4 * 0.01 * mass * (speed * RPM) ** 2 / rate - 20, 5) * 10) / 10
    installed = np.ceil(((coils + 2) * d + 20 + 0.105 * (fitted + 20)) * 10) / 10

    stress = 8 * mean * rate / (math.pi * d**3)  # per mm of deflection
    alternating = 10 * stress * ((4 * index - 1) / (4 * index - 4) + 0.615 / index)
    ultimate = 0.67 * 6.894757 * wire.strength_kpsi / (d / 25.4) ** wire.strength_exponent
    lasts = alternating / wire.endurance_limit + (fitted + 10) * stress * (1 + 0.5 / index) / ultimate <= 1 / 2

    free = installed + fitted
    bow = 1 - 6.8658 * (2 * mean / free) ** 2
    stands = (bow < 0) | (0.8125 * free * (1 - np.sqrt(abs(bow))) > against_buckling * (fitted + 20))

    surge = 1000 * d / (math.tau * mean**2 * coils) * math.sqrt(wire.shear_modulus * 1e6 / (2 * wire.density))
    ratio = 1.05 * speed / 60 / surge
    calm = (ratio < 1) & (5 * 10 * (1 - math.pi * ratio / np.tan(math.pi * ratio)) < fitted)
    return (each[lasts & stands & calm] for each in (rate * (fitted + 20), mean + d, installed))


@pytest.mark.parametrize(
    ("speed", "mass", "diameter", "length"), [(600, 1, 99, 999), (600, 4, 32, 90), (900, 1, 40, 120)]
)
def test_the_designed_spring_is_the_gentlest_that_fits_and_lasts(speed, mass, diameter, length):
    force, outside, installed = sound_springs(speed, mass)
    made = design_spring(eccentric(speed, loads={"mass": mass}), "music-wire", diameter, length)
    gentlest = force[(outside <= diameter) & (installed <= length)].min()
    assert camstudio.analyze(made).results["spring_max_force"] == pytest.approx(gentlest, rel=1e-6)


@pytest.mark.parametrize(("diameter", "length"), [(5, 30), (40, 20), (4, 200)])
def test_a_refusal_names_the_least_enlargement_of_the_room(diameter, length):
    """With a margin of 2 on fatigue, the designer cannot settle for less."""
    _, outside, installed = sound_springs(600, 1, 2)
    with pytest.raises(camstudio.Refused) as refusal:
        design_spring(eccentric(margins={"strength": 2}), "music-wire", diameter, length)
    wide, long = map(float, re.findall(r"([\d.]+) mm", str(refusal.value)))
    least = np.maximum(outside / diameter, installed / length).min()
    assert least - 1e-9 <= max(wide / diameter, long / length) < least + 0.099 / min(diameter, length)


def test_there_is_no_spring_for_a_follower_that_stands_or_resonates_without_bound():
    resonant = eccentric(train={"stiffness": 1e-3 * (600 * RPM) ** 2})
    for analysis in (eccentric(segments=[("dwell", 360, 0)]), resonant):
        with pytest.raises(camstudio.Refused, match="nothing to size"):
            design_spring(analysis, "music-wire", math.inf, math.inf)


@pytest.mark.parametrize(("start", "end"), [(0.5, 0.9), (0.9, 0.5)])
def test_surge_under_a_run_up_is_that_of_its_fastest_moment(start, end):
    """A rod with 1% of critical damping, shaken 5% faster than it is."""
    surge = lobed(4, 0.1, start).results["spring_surge_frequency"]
    first = lobed(4, 0.1, start).design.speed
    acceleration = ((first * end / start) ** 2 - first**2) / 120
    ratio = 1.05 * 4 * first * max(end / start, 1) / 60 / surge
    force = lobed(4, 0.1, start, shaft={"acceleration": acceleration}).results["spring_surge_force"]
    phase = math.pi * ratio * (1 - 0.01j)
    assert force == pytest.approx(RATE * 0.1 * abs(phase / np.tan(phase) - 1), rel=2e-5)
