"""A valve spring's surge at the speeds below the design's, from the lift's Fourier series and a rod's end forces."""

import math

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve_surge import resonance_below, worse_surge_below, worst_surge
from tests.valve.by_hand import FALL, LASH, MASS, RISE, motion, plain

COIL = {"wire_diameter": 3.1, "mean_diameter": 27, "active_coils": 6.5, "free_length": 52, "installed_length": 39}
RATE = 81_700 * 3.1**4 / (8 * 27**3 * 6.5)
FREQUENCY = 0.0031 / (2 * math.pi * 6.5 * 0.027**2) * math.sqrt(81.7e9 / (2 * 7830))
ANGLES = np.arange(4096) * 360 / 4096
SQUEEZE = np.maximum(motion(ANGLES)[0] - LASH, 0) * (ANGLES < RISE + FALL)
HARMONICS = np.fft.rfft(SQUEEZE)[1:513] / 2048
TRAIN = {"stiffness": 900, "damping_ratio": 0.2}


def sprung(first_order, train=None, **more):
    """At the speed at which this order, which need not be whole, meets the first mode."""
    spring = COIL | {"material": "chrome-silicon", "shear_modulus": 81_700}
    return Mechanism(plain(speed=60 * FREQUENCY / first_order, spring=spring, train=train, **more))


def gain(train, hertz):
    if not train:
        return np.ones_like(hertz)
    omega = math.tau * hertz
    push = 900 + 2j * omega * 0.2 * math.sqrt((900 + RATE) * MASS)
    return push / (push + RATE - MASS * omega**2)


def wave(order, train):
    """The peak of the equivalent deflection at either end, at the worst tuning near this order's."""
    n = np.arange(1, 513)
    z = np.pi * np.outer(np.linspace(0.99, 1.01, 21), n) / order * (1 - 0.01j)
    terms = HARMONICS * gain(train, FREQUENCY * n / order) * (np.array([z / np.tan(z), z / np.sin(z)]) - 1)
    return np.abs(np.fft.irfft(np.insert(terms, 0, 0, axis=-1), 4096)).max() * 2048


@pytest.mark.parametrize("train", [None, TRAIN])
@pytest.mark.parametrize("first", [2.5, 4.5, 7.5])
def test_the_worst_surge_is_at_the_strongest_harmonic_that_can_reach_it(first, train):
    mechanism, orders = sprung(first, train), range(math.ceil(first), math.ceil(first) + 3)
    deflection, worst = max((wave(order, train), order) for order in orders)
    found = worse_surge_below(mechanism)
    assert (found.surge.order, found.speed) == (worst, pytest.approx(60 * FREQUENCY / worst, rel=1e-3))
    amplitude = abs(HARMONICS[worst - 1] * gain(train, FREQUENCY))
    assert found.surge[1:] == pytest.approx((amplitude, RATE * deflection, deflection / 13), rel=0.012)
    assert worst_surge(mechanism) == found.surge


def test_nothing_is_worse_than_the_designs_own_resonance_or_met_beyond_the_last_order():
    for mechanism in (sprung(3), sprung(140)):
        assert worse_surge_below(mechanism) is None
    assert worst_surge(sprung(3)).share == pytest.approx(wave(3, None) / 13, rel=5e-3)
    assert worst_surge(Mechanism(plain())) is None


@pytest.mark.parametrize("train", [None, TRAIN])
def test_for_choosing_a_spring_each_harmonic_counts_with_its_multiples(train):
    """The design's speed may be 5% out."""
    ratios, modes = np.array([0.7, 2.09, 2.11, 6.6]), np.arange(1, 5)
    hertz = ratios * FREQUENCY / 9
    expected = [
        max(np.abs(HARMONICS[order * modes - 1] * gain(train, each * modes)).sum() for order in range(first, 20)) / 0.01
        for each, first in zip(hertz, (1, 2, 3, 7), strict=True)
    ]
    assert resonance_below(sprung(9, train), hertz) == pytest.approx(expected, rel=1e-3)


def test_with_no_speed_there_is_no_surge():
    assert worst_surge(Mechanism(plain(speed=None, spring=COIL | {"material": "chrome-silicon"}))) is None


def test_the_worst_speed_may_be_only_the_third_most_promising():
    assert worst_surge(sprung(18.5)).share == pytest.approx(wave(19, None) / 13, rel=0.01)
