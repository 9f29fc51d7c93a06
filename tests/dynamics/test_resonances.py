"""Resonances, the sweep and compensation, from the closed forms of a mass on a spring."""

import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline

import camstudio
from camstudio.analysis.criterion import criteria
from camstudio.analysis.elastic import TrainsByReach
from camstudio.analysis.sweep import first_jump_speed, harmonics, sweep, top_speed
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, resonant_mode, respond, steps_for
from camstudio.synthesis.polydyne import compensated
from tests.dynamics.test_contact_loss import RPM, eccentric
from tests.dynamics.test_crossover import groove
from tests.dynamics.test_figures import NATURAL
from tests.dynamics.test_methods import one_mass
from tests.support import analysed, follower

TRAIN = {"stiffness": 600, "damping_ratio": 0.1}


def there_and_back(law, lift):
    return [(law, 180, lift), (law, 180, -lift)]


@pytest.mark.parametrize(
    ("damping", "share", "status"), [(0.02, 1.01, "pass"), (0.02, 0.99, "warn"), (0.04, 0.99, "pass")]
)
def test_a_sharp_resonance_warns_only_if_it_would_throw_the_follower_off(damping, share, status):
    """At resonance an eccentricity e swings the force by k·e/2ζ. From a ζ of 0.03 the peak is too broad to hide."""
    analysis = eccentric(
        0.985 * NATURAL,
        there_and_back("harmonic", 2e-4),
        {"preload": share * 600 * 1e-4 / (2 * damping)},
        train={"stiffness": 600, "damping_ratio": damping},
        margins={"closing_force": 1},
    )
    assert (analysis.check("contact-loss").status, analysis.check("contact-loss").marginal) == (status, False)


@pytest.mark.parametrize(("rings", "status"), [(20, "warn"), (30, "pass")])
def test_resonances_that_run_into_one_another_are_not_sharp(rings, status):
    """They do from the harmonic 1/2ζ. The speed is 1% below one, and half of that below the jump speed."""
    speed = 0.99 * NATURAL / rings
    loads, train = {"preload": 0.01 * (1.005 * speed * RPM) ** 2}, TRAIN | {"damping_ratio": 0.02}
    check = eccentric(speed, loads=loads, train=train, margins={"closing_force": 1}).check("contact-loss")
    assert check.status == status


def test_a_soft_train_jumps_by_its_transmissibility_however_small_the_force():
    loads = {"preload": 600 * 1e-4 * 0.25 * abs((1 + 0.1j) / (0.75 + 0.1j))}
    analysis = eccentric(segments=there_and_back("harmonic", 2e-4), loads=loads, train=TRAIN)
    assert first_jump_speed(analysis.trace) == pytest.approx(NATURAL / 2, rel=1e-5)


def test_the_sweep_marks_only_the_resonances_within_its_range_however_small_the_lift():
    analysis = eccentric(segments=there_and_back("constant-velocity", 1e-4), train=TRAIN)
    found = sweep(analysis.trace, NATURAL / 4.99).resonances
    assert np.array(found) == pytest.approx(np.array([(NATURAL / n, 1, n) for n in range(51, 4, -2)]))


def test_a_triangles_harmonics_to_a_high_order():
    found = harmonics(eccentric(segments=there_and_back("constant-velocity", 20)).trace, 2000)
    assert found[::2] == pytest.approx(80 / (math.pi * np.arange(1, 2000, 2)) ** 2, rel=0.06)


def test_a_jump_below_the_sweeps_first_speed_is_found():
    analysis = eccentric(loads={"preload": 0.01 * (0.5 * RPM) ** 2}, train=TRAIN)
    assert first_jump_speed(analysis.trace) == pytest.approx(0.5, rel=1e-3)


def test_there_is_no_jump_speed_in_a_groove_or_without_loads():
    assert first_jump_speed(groove().trace) is first_jump_speed(analysed("flat-tappet").trace) is None
    for slow in (groove(speed=0.1), eccentric(0.1, loads={"mass": 0})):
        assert top_speed(slow.trace) == pytest.approx(0.15)


def test_an_arms_train_amplifies_as_a_slides_does():
    """0.0144 kg·m² at a reach of 120 mm is 1 kg, so this is base excitation at half the natural frequency."""
    analysis = analysed(
        speed=NATURAL / 2,
        segments=there_and_back("harmonic", 10),
        follower=follower("oscillating", "roller"),
        loads={"inertia": 0.0144, "spring_arm": 100, "spring_rate": 0, "preload": 1e5},
        train=TRAIN,
    )
    assert analysis.results["acceleration_amplification"] == pytest.approx(abs((1 + 0.1j) / (0.75 + 0.1j)), rel=1e-5)


def test_a_slow_train_started_from_rest_follows_time_integration_to_the_end():
    travel, velocity = np.random.default_rng(2).normal(size=(2, 6))
    travel[0], times = 0, np.arange(7.0)
    cubic = CubicHermiteSpline(times, np.append(travel, 0), np.append(velocity, velocity[0]))

    def rates(time, state):
        return state[1], 0.25 * (cubic(time) - state[0]) + 0.1 * (cubic(time, 1) - state[1])

    path = solve_ivp(rates, (0, 6), [0, 0], t_eval=times, rtol=1e-7, atol=1e-8)
    assert respond(one_mass(0.25, 0.1), 6.0, travel, velocity, True).position[0] == pytest.approx(path.y[0], abs=1e-4)


def test_a_response_is_the_hermite_cubic_of_its_own_step():
    rows, times = np.random.default_rng(3).normal(size=(3, 1, 5)), np.arange(0.25, 4, 0.5)
    cubic = CubicHermiteSpline(np.arange(5), rows[0, 0], rows[1, 0])
    assert Response(4.0, *rows).at(times)[0][0] == pytest.approx(cubic(times))


def test_there_are_8_steps_to_a_ring_of_the_highest_mode():
    stiffness = np.diag([math.tau**2, 0])
    chain = Chain(np.ones(2), stiffness, np.zeros((2, 2)), (500 * math.tau) ** 2, 0.0, np.array([0, 1.0]), 1.0)
    assert steps_for(chain, 1.0) == 4 * 1440


@pytest.mark.parametrize("period", [0.01, 100])
def test_a_train_counts_as_undamped_by_what_it_loses_in_a_turn(period):
    found = [resonant_mode(one_mass((math.tau / period) ** 2, 2 * lost / period), period) for lost in (5e-5, 2e-4)]
    assert found == [0, None]


def test_only_the_variant_at_an_undamped_resonance_has_no_figures():
    def at_ratio(reach):
        return eccentric(NATURAL, train={"stiffness": 600 * reach**2})

    trains = TrainsByReach(lambda reach: at_ratio(reach).mechanism.elastic)
    output = trains.steady_output(np.array([[1.0], [1.5]]), at_ratio(1.5).at([180.0]).excitation)
    assert output.displacement[:, 0] == pytest.approx([np.nan, 10 + 10 / (1 - 1 / 1.5**2)], rel=1e-4, nan_ok=True)
    assert (output.acceleration[1, 0], output.load[1, 0]) == pytest.approx((-6e5 * 18, 100 - 600 * 18), rel=2e-5)


def test_a_step_in_jerk_is_judged_however_quick_the_ringing():
    check = eccentric(NATURAL / 3900, there_and_back("cycloidal", 20), train=TRAIN).check("resonance")
    assert (check.status, check.value) == ("pass", pytest.approx(1, abs=0.01))


def test_output_error_is_listed_only_where_there_is_a_train_to_judge_or_a_limit_that_cannot_be():
    def status(**changes):
        checks = eccentric(train=TRAIN, **changes).checks
        return next((check.status for check in checks if check.id == "output-error"), None)

    limit, sector = {"output_error": 1}, {"cam": {"open": True}}
    assert [status(limits=limit), status(limits=limit, **sector)] == ["pass", "skipped"]
    assert status(**sector) is status(limits=limit, speed=None) is None


@pytest.mark.parametrize(("damping", "mapped"), [(0.3, True), (0.005, False)])
def test_a_sharp_trains_output_error_keeps_off_the_map(damping, mapped):
    arm = {"follower": follower("oscillating", "roller"), "loads": {"inertia": 0.001, "spring_arm": 100}}
    mechanism = analysed(train=TRAIN | {"damping_ratio": damping}, **arm).mechanism
    assert criteria()["output-error"].can_be_mapped(mechanism) == mapped


@pytest.mark.parametrize("first", [20, -20])
def test_a_compensated_cam_follows_the_classical_formula(first):
    """s = ((k + kt)·x + m·ẍ)/kt, for a law whose jerk does not jump. Here it moves the flank by up to 0.2."""
    segments = [("poly-4567", 120, first), ("dwell", 60, 0), ("poly-4567", 120, -first), ("dwell", 60, 0)]
    analysis, angles = eccentric(600, segments, {"spring_rate": 60}, train={"stiffness": 600}), np.arange(0.0, 360, 5)
    wanted, _, acceleration, _ = analysis.at(angles).timed
    made = camstudio.analyze(compensated(analysis))
    assert made.at(angles).motion[0] == pytest.approx((660 * wanted + acceleration / 1000) / 600, abs=0.01)
    assert made.results["max_output_error"] < 0.01


def test_compensation_takes_one_moving_segment_but_needs_a_speed():
    at_rest = [{"at": end, "velocity": 0, "acceleration": 0} for end in (0, 1)]
    bump = [("polynomial", 240, 0, {"conditions": [*at_rest, {"at": 0.5, "displacement": 10}]}), ("dwell", 120, 0)]
    before = eccentric(segments=bump, train=TRAIN)
    after = camstudio.analyze(compensated(before))
    assert after.results["max_output_error"] < before.results["max_output_error"] / 2
    with pytest.raises(camstudio.Refused, match="the speed"):
        compensated(eccentric(None, train=TRAIN))
