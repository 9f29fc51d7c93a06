"""Flights off the cam and across the backlash, where the steps, the scale or the shaft's speed could mislead."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import camstudio
from camstudio.analysis.crossover import crossovers
from camstudio.analysis.lift_off import lift_off_of
from camstudio.dynamics.backlash import landings
from camstudio.dynamics.flight import _first_event
from camstudio.dynamics.loading import Loading
from tests.dynamics.test_contact_loss import ECCENTRIC, RPM, eccentric
from tests.dynamics.test_crossover import groove, stepped
from tests.support import of_kind


def test_a_stiff_train_bounces_by_its_restitution_and_then_settles():
    """The cam's ±32 000 mm/s² outruns the preload's 31 000 for 0.05 s, so the follower is 1.25 up and rising at 50.

    The restitution is that of a spring and damper that cannot pull.
    """
    segments, ratio = [("parabolic", 180, 20), ("parabolic", 180, -20)], 0.2
    analysis = eccentric(600, segments, {"preload": 31}, train={"stiffness": 1e11, "damping_ratio": ratio})
    restitution = math.exp(-2 * ratio * math.acos(ratio) / math.sqrt(1 - ratio**2))
    speeds = math.sqrt(50**2 + 2 * 63_000 * 1.25) * restitution ** np.arange(30)
    seen = speeds[2 * speeds / 63_000 > 0.1 / 5760]
    flight = lift_off_of(analysis.trace)
    found = sorted((speed for _, speed in flight.landings), reverse=True)
    assert found[:5] == pytest.approx(seen[:5], rel=5e-3)
    assert len(found) == len(seen) + 1
    rests = 270 + 3600 * (50 - speeds[0] + 2 * speeds.sum()) / 63_000 - 360
    assert not flight.gap[(flight.angle > rests + 0.5) & (flight.angle < 89)].any()


@pytest.mark.parametrize(("speed", "elastic"), [(0.6, False), (0.6, True), (600, True)])
def test_a_follower_that_nothing_holds_coasts_on(speed, elastic):
    """At the cam's greatest speed, from 90° to the end of the third turn."""
    train = {"stiffness": speed**2, "damping_ratio": 0.5} if elastic else None
    results = eccentric(speed, loads={"preload": 0}, train=train).results
    assert results["jump_height"] == pytest.approx(10 + 10 * 5.5 * math.pi, rel=1e-4)


def test_a_flight_under_a_run_up_is_a_parabola():
    time, rate = np.linspace(0, 0.06, 60_001), 20_000 * RPM
    angle, omega = 900 * RPM * time + rate * time**2 / 2, 900 * RPM + rate * time
    lift = 10 - 10 * np.cos(angle)
    off = np.argmax(10 * omega**2 * np.cos(angle) + 10 * rate * np.sin(angle) < -1e5)
    since = time[off:] - time[off]
    gap = lift[off] + 10 * omega[off] * math.sin(angle[off]) * since - 5e4 * since**2 - lift[off:]
    assert eccentric(900, shaft={"acceleration": 20_000}).results["jump_height"] == pytest.approx(gap.max(), rel=1e-3)


def test_there_is_no_flight_without_mass_in_a_groove_or_under_a_steady_pull():
    assert lift_off_of(groove().trace) is lift_off_of(eccentric(loads={"external_force": -101}).trace) is None
    analysis = eccentric(loads={"mass": 0, "drag": 0.2})
    assert analysis.check("contact-loss").status == "fail"
    assert "jump_height" not in analysis.results


@pytest.mark.parametrize("moment", [0.3, 1.995, 2.004, 360.999])
def test_a_brief_event_is_found_anywhere_between_two_times(moment):
    def event(time):
        return np.minimum(time - moment, math.ceil(moment) + 0.1 - time)

    assert 0 <= _first_event(event, 0.0, np.arange(800.0)) - moment <= 64**-2


@pytest.mark.parametrize("scale", [1, 1e-6])
def test_a_crossing_that_starts_within_the_first_step(scale):
    """From t = 0.5 the gap opens as t³/6."""
    time = np.arange(4.0)
    (landing,), _ = landings(Loading(scale, 0, 0, 0), time, scale * (0.5 - time), np.full(4, 8 / 6))
    assert landing[:2] == pytest.approx((2.5, 2), rel=1e-5)


@pytest.mark.parametrize("side", [1, -1])
def test_a_follower_that_falls_back_can_leave_again_at_once(side):
    """Thrown by 1 for a second and pulled back by 1, it lands at 2 + √2. From t = 5 it rises as t³/6."""
    time, load = np.array([0, 0, 1, 1, 4, 6, 8.0]), np.array([1, -1, -1, 1, 1, -1, -3])
    found, _ = landings(Loading(1, 0, 0, 0), time, side * load, np.full(7, 8 / 6))
    assert np.array(found) == pytest.approx(np.array([(2 + 2**0.5, 2**0.5, side < 0), (7, 2, side > 0)]), rel=1e-5)


def test_a_follower_that_coasts_across_falls_back_within_the_same_step():
    """Thrown by 1 for a second and pulled back by a half, it strikes at 1.25 a second later, and drops from rest."""
    time, load = np.array([0, 0, 1, 1, 2.5, 5]), np.array([1, -1, -1, 0.5, 0.5, 0.5])
    found, _ = landings(Loading(1, 0, 0, 0), time, load, np.full(6, 1.25))
    assert np.array(found) == pytest.approx(np.array([(2, 0.5, True), (2 + 5**0.5, 5**0.5 / 2, False)]), rel=1e-5)


def test_a_crossing_against_the_drag_alone():
    """It has gone t − 1 + e^−t."""
    time, gap = np.array([0, 0, 0.75, 1.5]), math.exp(-1)
    (landing,), _ = landings(Loading(1, 0, 0, 0, drag=1), time, np.array([1, -1, -1, -1]), np.full(4, gap))
    assert landing[:2] == pytest.approx((1, 1 - gap), rel=1e-3)


@pytest.mark.parametrize("omega", [0.01, 100])
def test_a_long_step_is_cut_up_while_the_spring_acts_and_the_wall_moves(omega):
    """The follower rises as 1 − cos ωt, to a wall at 0.1 + 0.4·ωt."""
    phase = np.array([0, 0, 0.7, 1.4])
    (landing,), _ = landings(Loading(omega**-2, 1, 0, 0), phase / omega, np.array([1, -1, -1, -1]), 0.1 + 0.4 * phase)
    meets = brentq(lambda x: 0.9 - math.cos(x) - 0.4 * x, 0.1, 1.4)
    assert landing[:2] == pytest.approx((meets / omega, omega * (math.sin(meets) - 0.4)), rel=2e-3)


@pytest.mark.parametrize("step", [1.9, 30])
def test_a_step_far_too_long_for_the_spring_still_keeps_the_energy(step):
    time = np.array([0, 0, 8 * step])
    found, _ = landings(Loading(1, 1, 0, 0), time, np.array([1, -1, -1]), np.full(3, 0.9))
    assert found[0].speed == pytest.approx(math.sqrt(2 * 0.9 - 0.9**2), rel=1e-4)


def test_without_a_spring_the_blow_is_in_proportion_to_the_speed():
    hardest = max(speed for _, speed, _ in stepped(groove()))
    assert groove(speed=0.06).results["crossover_speed"] == pytest.approx(hardest * 1e-4, rel=5e-3)


def test_a_run_up_moves_the_crossovers():
    """The load turns where ω²·cos θ + α·sin θ is zero."""
    loads, rate = {"mass": 1, "spring_rate": None, "preload": None}, 5000 * RPM
    cam = of_kind("groove", segments=ECCENTRIC, speed=300, loads=loads, shaft={"acceleration": 5000})

    def load(angle):
        return ((300 * RPM) ** 2 + 2 * rate * angle) * math.cos(angle) + rate * math.sin(angle)

    expected = np.degrees([brentq(load, 0, math.pi), brentq(load, math.pi, math.tau)])
    assert [angle for angle, _ in crossovers(camstudio.analyze(cam).trace)] == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("lift", "pull"), [(20, 8), (20, -8), (-20, 8)])
def test_of_an_open_cams_two_blows_at_one_angle_the_harder_counts(lift, pull):
    segments = [("harmonic", 180, lift)]
    analysis = groove(segments=segments, opened=True, external_force=pull, spring_rate=1, clearance=0.3)
    blows = [speed for way in (False, True) for _, speed, _ in stepped(analysis, backwards=way)]
    assert min(blows) < 0.99 * max(blows)
    assert [speed for _, speed in crossovers(analysis.trace)] == pytest.approx([max(blows)], rel=5e-3)
