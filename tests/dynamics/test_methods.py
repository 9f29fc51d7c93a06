"""The numerical methods on their own, on steps so coarse that every term shows."""

import math

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from scipy.optimize import brentq

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sweep import sweep
from camstudio.dynamics.backlash import landings
from camstudio.dynamics.flight import elastic_flight
from camstudio.dynamics.loading import Loading
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, respond, steps_for
from camstudio.synthesis.polydyne import compensated
from tests.dynamics.test_contact_loss import RPM, eccentric
from tests.dynamics.test_train import CHAINS
from tests.support import analysed


def one_mass(stiffness, damping=0.0, mass=1.0):
    return Chain(np.array([mass]), np.zeros((1, 1)), np.zeros((1, 1)), stiffness, damping, np.ones(1), stiffness)


@pytest.mark.parametrize(("more", "ratio", "drag"), [*((each, 0.1, 0.03) for each in CHAINS), ({}, 0.9, 2.0)])
def test_the_steady_state_is_the_fourier_series_of_the_trains_impedances(more, ratio, drag):
    analysis = analysed("elastic", speed=400, train={"damping_ratio": ratio, **more}, loads={"drag": drag})
    at, rate = analysis.at(np.arange(1440) / 4), 1j * 400 * RPM * np.arange(721)

    def spring(stiffness, mass, beside=0):
        return stiffness + 2 * ratio * math.sqrt((stiffness + beside) * mass / 1000) * rate

    load = 8 + drag * rate + 0.8e-3 * rate**2
    to_load = 1 / (1 + load / spring(600, 0.8, 8))
    whole = load * to_load + more.get("mass", 0) / 1000 * rate**2
    give = 1 / spring(2500, 0.2) if "mass" in more else 0
    give = give + (1 / (spring(4000, 1.5) + 1.5e-3 * rate**2) if "camshaft_mass" in more else 0)
    tappet = np.fft.rfft(at.motion[0]) / (1 + whole * give)
    assert at.output.displacement == pytest.approx(np.fft.irfft(tappet * to_load), abs=1e-6)
    assert at.output.load == pytest.approx(200 + np.fft.irfft(tappet * whole), abs=0.02)
    overall = 1 / sum(1 / each for key, each in ({"stiffness": 600} | more).items() if "stiffness" in key)
    assert at.output.displacement - at.output.ringing == pytest.approx(at.motion[0] * overall / (overall + 8))
    assert analysis.mechanism.elastic.chain.overall == pytest.approx(overall)


def test_the_response_to_a_cubic_is_exact_however_long_the_steps():
    travel, velocity = np.random.default_rng(5).normal(size=(2, 6))
    cubic = CubicHermiteSpline(np.arange(7) / 2, np.append(travel, travel[0]), np.append(velocity, velocity[0]))
    rate = 2j * np.pi / 3 * np.arange(1201)
    spectrum = np.fft.rfft(cubic(np.arange(2400) / 800)) * (30 + 2 * rate) / (30 + 2 * rate + rate**2)
    response = respond(one_mass(30.0, 2.0), 3.0, travel, velocity)
    assert response.position[0, :-1] == pytest.approx(np.fft.irfft(spectrum)[::400], abs=1e-5)
    assert response.velocity[0, :-1] == pytest.approx(np.fft.irfft(spectrum * rate)[::400], abs=1e-4)


def test_a_response_is_interpolated_exactly_where_it_is_a_cubic():
    def rows(time):
        return np.array([[time**3 + time], [3 * time**2 + 1], [6 * time]])

    times = np.array([0, 0.3, 1.1, 1.8, 2])
    assert np.array(Response(2.0, *rows(np.linspace(0, 2, 5))).at(times)) == pytest.approx(rows(times))


@pytest.mark.parametrize(("rings", "steps"), [(1, 1440), (44, 1440), (46, 2880), (170, 5760), (1e5, 46_080)])
def test_there_are_32_steps_to_a_ring(rings, steps):
    assert steps_for(one_mass((math.tau * rings / 3) ** 2), 3.0) == steps


def test_samples_are_close_enough_to_draw_the_ringing_and_absent_without_it():
    """A chord of 0.126 rad strays from a unit sine by 0.2%."""
    time = np.linspace(0, 2, 4001)
    ringing = 7 * np.sin(20 * np.pi * time)[None] * (time < 1)
    samples = Response(2.0, ringing, ringing, ringing).sample_times
    assert samples.max() == pytest.approx(1, abs=0.01)
    assert np.abs(np.interp(time, samples, 7 * np.sin(20 * np.pi * samples)) - ringing)[:, 20:1980].max() < 7 * 0.003
    assert len(samples) < 450


@pytest.mark.parametrize("stiffness", [1e6, 1e11])
def test_an_undamped_train_bounces_as_high_as_it_fell(stiffness):
    """The cam stands still, and the unit mass is thrown up at 500 under a preload of 4000, so it flies for 0.25."""
    chain, still = one_mass(stiffness), np.zeros((1, 1441))

    class Thrown(Response):
        def at(self, time):  # a free vibration, which is a steady state of any period while it is undamped
            omega = math.sqrt(stiffness)
            swing = 500 * np.exp(1j * omega * time)[None]
            return swing.imag / omega, swing.real, -omega * swing.imag

    period = round(math.sqrt(stiffness) / math.tau) * math.tau / math.sqrt(stiffness)
    flight = elastic_flight(chain, Thrown(period, still, still, still), 4000, lambda time: np.zeros((3, len(time))))
    speed = math.sqrt(500**2 - 4000**2 / stiffness)
    assert flight.gap.max() == pytest.approx(speed**2 / 8000, rel=1e-4)
    assert [each for _, each in flight.landings] == pytest.approx([speed] * 4, rel=1e-4)
    contact = (np.pi + 2 * math.asin(8 / math.sqrt(stiffness))) / math.sqrt(stiffness)
    assert np.diff([time for time, _ in flight.landings]) == pytest.approx(speed / 2000 + contact, rel=1e-4)


@pytest.mark.parametrize("side", [1, -1])
def test_a_crossing_under_a_load_that_changes_steadily(side):
    """From t = 2.3 the gap opens as t³/2."""
    time = np.arange(6.0)
    (landing,), aloft = landings(Loading(2, 0, 0, 0), time, side * 6 * (2.3 - time), np.full(6, 0.5 * 1.5**3))
    assert (*landing, aloft) == (pytest.approx(3.8), pytest.approx(1.5 * 1.5**2, rel=1e-5), side > 0, False)


def test_a_flight_that_falls_back_and_one_that_never_ends():
    """Thrown by 1 for a second and pulled back by 1, it lands √2 after coming to rest at a height of 1."""
    time, load = np.array([0, 1, 1, 2, 2, 4, 5, 5, 6.0]), np.array([0.1, 0.1, -1, -1, 1, 1, 1, -1, -1])
    (landing,), aloft = landings(Loading(1, 0, 0, 0), time, load, np.full(9, 5.0))
    assert (*landing, aloft) == (pytest.approx(3 + math.sqrt(2)), pytest.approx(math.sqrt(2), rel=1e-5), False, True)


def test_a_crossing_against_the_spring_and_the_drag():
    """From the far wall, 0.5 away, under a step in the load: z = −0.25 + 0.75·e^−t·(cos 2t + ½·sin 2t)."""

    def height(t):
        return -0.25 + 0.75 * math.exp(-t) * (math.cos(2 * t) + math.sin(2 * t) / 2)

    time = np.append([0, 1], np.linspace(1, 3, 11))
    load = np.append([-9, -9], np.full(11, 2.5))
    (landing,), _ = landings(Loading(2, 10, 0, 0, drag=4), time, load, np.full(13, 0.5))
    moment = brentq(height, 0, 1.5)
    assert landing[:2] == pytest.approx((1 + moment, 1.875 * math.exp(-moment) * math.sin(2 * moment)), rel=2e-3)


def test_the_spring_takes_the_follower_off_the_far_wall_before_the_load_turns():
    """The spring adds 4 × 0.5 there. On long steps, it then follows its balance to the first wall at 0.01 a second."""
    time = np.linspace(0, 100, 26)
    (landing,), _ = landings(Loading(1, 4, 0, 0, drag=4), time, 0.04 * (time - 80), np.full(26, 0.5))
    assert landing[:2] == pytest.approx((81, 0.01), rel=1e-4)


def test_a_wall_that_moves_away_softens_the_blow():
    time, load = np.array([0, 1, 1, 2.5, 4]), np.array([1, 1, -2, -2, -2])
    (landing,), _ = landings(Loading(1, 0, 0, 0), time, load, 1 + time)
    assert landing[:2] == pytest.approx((3, 3), rel=1e-5)


@pytest.mark.parametrize("first", [20, -20])
def test_a_compensated_eccentric_is_the_wanted_one_over_the_transmissibility(first):
    segments = [("harmonic", 180, first), ("harmonic", 180, -first)]
    train, omega = {"stiffness": 60, "damping_ratio": 0.1}, 600 * RPM
    cam = compensated(eccentric(segments=segments, train=train, loads={"spring_rate": 10, "drag": 0.05}))
    at = Mechanism(cam).at(np.arange(0.0, 360, 5))
    link = 60 + 0.2j * math.sqrt(70e-3) * omega
    needed = -first / 2 * (1 + (10 + 0.05j * omega - 1e-3 * omega**2) / link) * np.exp(1j * np.radians(at.angle))
    assert at.motion[0] == pytest.approx(abs(needed) + needed.real, abs=2e-3)
    assert np.abs(at.output.error).max() < 2e-3
    assert eccentric(train=train).mechanism.datum == 0
    assert at.wanted[0] == pytest.approx(at.output.displacement, abs=2e-3)


def test_the_sweep_marks_the_strongest_resonances():
    """A triangle's harmonics are odd, and fall as 1/n². Those of the second mode count a quarter."""
    segments = [("constant-velocity", 180, 1), ("constant-velocity", 180, -1)]
    analysis = analysed("elastic", segments=segments, train={"mass": 0.2, "contact_stiffness": 2500})
    seen = []
    found = sweep(analysis.trace, 1e5, seen.append).resonances
    assert sorted(each[1:] for each in found) == [(1, n) for n in range(1, 32, 2)] + [(2, n) for n in range(1, 16, 2)]
    assert seen == pytest.approx(np.arange(224) / 224)


def test_a_flight_that_never_lands_is_aloft_to_the_end():
    """Nothing holds it, so it coasts on at the cam's greatest speed, 10·ω, from 90°."""
    results = eccentric(loads={"preload": 0}).results
    assert results["jump_height"] == pytest.approx(10 + 10 * 5.5 * math.pi, rel=1e-5)
    assert "landing_speed" not in results
