"""The state at other speeds, and the searches for a jump, where a closed form gives them."""

import math
from unittest.mock import patch

import numpy as np
import pytest

from camstudio.analysis import sweep
from camstudio.analysis.analyze import analyze
from camstudio.dynamics.tool_loading import ToolLoading
from tests.analysis.eccentric import ARM, STILL, hertz, near, traced
from tests.valve import by_hand

RPM = math.pi / 30
SLOT = {"linkage": "slot", "crank": 28, "crank_angle": 90, "mass": 9, "beside_cam": True}  # lift = 28 sin(swing)
LOBE = [("harmonic", 50, 6), ("harmonic", 70, -6), ("dwell", 240, 0)]
NATURAL = math.sqrt(60 / 2e-3) / RPM  # in rpm, of 2 kg on 60 N/mm


def one_mass(force, speed, damping, **changes):
    train = {"stiffness": 60, "damping_ratio": damping}
    return traced(force=force, speed=speed, loads={"mass": 2}, train=train, **changes)


def force_swing(speed, damping):
    """Under the harmonic cam, whose amplitude is 7."""
    ratio = speed / NATURAL
    return 7 * 60 * ratio**2 * abs((1 + 2j * damping * ratio) / (1 - ratio**2 + 2j * damping * ratio))


def lobe_harmonics():
    angle = np.arange(7200) / 20
    lift = 3 + 3 * np.cos(np.pi * np.clip((angle - 50) / np.where(angle < 50, 50, 70), -1, 1))
    return np.abs(np.fft.rfft(lift)[1:201]) / 3600


@pytest.mark.parametrize("run_up", [0, 900])
def test_a_stiff_train_asks_of_the_cam_what_its_masses_need_through_the_linkage(run_up):
    shaft = {"acceleration": run_up / RPM} if run_up else {}
    train = {"stiffness": 6000, "damping_ratio": 0.1}
    trace = traced(speed=200, follower=ARM, loads={"inertia": 0.004}, tool=SLOT, train=train, shaft=shaft)
    state = sweep._solver(trace)(300.0)
    turn, omega = np.linspace(0, math.tau, len(state.least_load), endpoint=False), 300 * RPM
    lift, slope, bend = 7 - 7 * np.cos(turn), 7 * np.sin(turn), 7 * np.cos(turn)
    lever = np.sqrt(28**2 - lift**2)
    acceleration = bend * omega**2 + slope * run_up
    torque = 4 * (acceleration + lift * (omega * slope / lever) ** 2) / lever + 9e-3 * acceleration * lever
    assert state.least_load - 230 * 124.8 == pytest.approx(torque, abs=2e-3 * torque.max())
    assert state.output_error == near(np.abs(torque * lever).max() / (6000 * 124.8**2), 2e-3)


def test_a_run_up_deflects_the_load_of_two_masses_as_a_static_force_would():
    loads, train = {"mass": 2, "spring_rate": 10, "preload": 0}, {"stiffness": 60, "mass": 0.7}
    trace = traced(speed=200, loads=loads, train=train | {"contact_stiffness": 120}, shaft={"acceleration": 9000})
    state, turn = sweep._solver(trace)(307.0), np.linspace(0, math.tau, 3600)
    square = (307 * RPM) ** 2
    swing = np.linalg.solve([[70 - 2e-3 * square, -60], [-60, 180 - 0.7e-3 * square]], [0, 120])[0]
    error = 7 * (0.8 - 1) - 7 * (swing - 1) * np.cos(turn) - 2e-3 * 7 * np.sin(turn) * 9000 * RPM / 50
    assert state.output_error == near(np.abs(error).max())


def test_a_run_up_adds_the_force_that_speeds_up_the_mass():
    state = sweep._solver(one_mass(230, 200, 0, shaft={"acceleration": 9000}))(307.0)
    assert 230 - state.least_load.min() == near(math.hypot(force_swing(307, 0), 2e-3 * 7 * 9000 * RPM), 1e-3)


def test_backlash_adds_to_the_springs_sag():
    loads, train = {"mass": 0.01, "spring_rate": 10, "preload": 0}, {"stiffness": 40, "damping_ratio": 0.1}
    state = sweep._solver(traced("groove", -50, speed=300, loads=loads, train=train))(300.0)
    assert state.output_error == near(14 * 0.2 + 0.05 * 0.8, 1e-3)


def test_the_stress_is_that_of_the_worse_of_two_ways():
    trace = traced("groove", segments=STILL, cam={"clearance": 0})
    least, greatest = (np.full(len(trace.angle), each) for each in (-900.0, 100.0))
    assert sweep._figures(sweep._State(trace, least, greatest, 0.0))[2] == near(hertz(900, 1 / 9 - 1 / 61))


def test_harmonics_are_the_followers_scaled_to_the_tools_stroke():
    assert sweep.harmonics(traced(segments=LOBE), 20) == pytest.approx(lobe_harmonics()[:20], abs=1e-6)
    swing = np.arcsin((7 - 7 * np.cos(np.linspace(0, math.tau, 64, endpoint=False))) / 28)
    expected = np.abs(np.fft.rfft(swing)[1:4]) / 32 * 14 / (math.pi / 6)
    assert sweep.harmonics(traced(follower=ARM, tool=SLOT), 3) == near(expected)


@pytest.mark.parametrize("first", [2, 5, 9])
def test_the_strongest_resonances_are_marked_and_the_second_mode_counts_a_quarter(first):
    train = {"stiffness": 60, "mass": 0.7, "contact_stiffness": 120}
    trace = traced(speed=300, segments=LOBE, loads={"mass": 2}, train=train)
    modes = np.sqrt(np.sort(np.linalg.eigvals(1e3 * np.array([[30, -30], [-60 / 0.7, 180 / 0.7]])))) / RPM
    top = 0.995 * modes[0] / first
    found = [
        (amplitude / mode**2, speed / n, mode, n)
        for mode, speed in enumerate(modes, 1)
        for n, amplitude in enumerate(lobe_harmonics(), 1)
        if speed / n < top
    ]
    expected = sorted(each[1:] for each in sorted(found)[-24:])
    assert np.array(sweep._resonances(trace, top)) == near(np.array(expected))


def test_progress_runs_from_nothing_to_nearly_all():
    shares = []
    sweep.sweep(traced(speed=300, loads={"mass": 2}), progress=shares.append)
    assert shares == near(np.arange(200) / 200)


def test_a_follower_that_is_pulled_off_at_rest_jumps_at_no_speed():
    assert sweep.first_jump_speed(one_mass(-0.5, 300, 0.1)) == 0


@pytest.mark.parametrize(("spare", "jumps"), [(-0.4, True), (0.4, False)])
def test_a_resonance_on_the_way_up_throws_the_follower_once_it_outweighs_the_load(spare, jumps):
    speed = NATURAL * math.sqrt(1 - 0.2**2)
    trace = one_mass(force_swing(speed, 0.2) + spare, 1.1 * NATURAL, 0.2)
    assert sweep.jump_on_the_way_up(trace) == (near(speed) if jumps else None)


def test_the_two_strongest_resonances_on_the_way_up_are_tried():
    trace, tried = one_mass(1, 1.1 * NATURAL, 0.02, segments=LOBE), []
    with patch.object(sweep, "_solver", lambda _: tried.append):
        sweep.jump_on_the_way_up(trace)
    assert tried == near(NATURAL * math.sqrt(1 - 0.02**2) / (1 + np.argsort(-lobe_harmonics())[:2]))


@pytest.mark.parametrize(
    ("harmonic", "damping", "jumps"), [(2.02, 0.02, True), (2.02, 0.04, False), (2.5, 0.02, False)]
)
def test_only_a_sharp_resonance_close_to_the_speed_is_sought_out(harmonic, damping, jumps):
    found = sweep.jump_at_near_resonance(one_mass(1, NATURAL / harmonic, damping))
    assert found == (near(NATURAL * math.sqrt(1 - damping**2) / 2) if jumps else None)


def test_no_resonance_builds_up_in_a_valve_or_a_rigid_follower():
    speed = math.sqrt((13000 + by_hand.RATE) / by_hand.MASS) / RPM / 40
    valve = by_hand.traced(by_hand.plain(speed=speed, train={"stiffness": 13000, "damping_ratio": 0.01}))
    for trace in (valve, traced(speed=300, loads={"mass": 2})):
        assert (sweep.jump_at_near_resonance(trace), sweep.jump_on_the_way_up(trace)) == (None, None)


@pytest.mark.parametrize("elastic", [False, True])
@pytest.mark.parametrize(("run_up", "spare", "jumps"), [(0.5, -0.4, True), (0.5, 0.4, False), (-0.5, -5, False)])
def test_a_run_up_is_judged_at_the_speed_that_it_reaches(elastic, run_up, spare, jumps):
    reached, shaft = math.sqrt((300 * RPM) ** 2 + 2 * run_up * math.tau) / RPM, {"acceleration": run_up / RPM}
    if elastic:
        trace = one_mass(force_swing(reached, 0.1) + spare, 300, 0.1, shaft=shaft)
    else:
        trace = traced(force=14e-3 * (reached * RPM) ** 2 + spare, speed=300, loads={"mass": 2}, shaft=shaft)
    assert sweep.jump_after_run_up(trace) == (near(reached) if jumps else None)


def test_an_elastic_trains_jump_speed_is_where_the_forces_swing_outgrows_the_load():
    design = one_mass(force_swing(900, 0.2), 800, 0.2).mechanism.design
    assert analyze(design).results["jump_speed"] == near(900)


def test_a_run_up_holds_back_a_load_that_already_lags():
    state = sweep._solver(one_mass(230, 200, 0.3, shaft={"acceleration": 9000}))(900.0)
    ratio = 900 / NATURAL
    ahead = -7 * ratio**2 / (1 - ratio**2 + 0.6j * ratio)  # as a multiple of e^iθ, of which the real part counts
    assert state.output_error == near(abs(ahead + 1j * 2e-3 * 7 * 9000 * RPM / 60))


@pytest.mark.parametrize("shaft", [{}, {"acceleration": 50}])
def test_the_tool_is_coupled_to_the_motion_at_the_speed_that_is_tried(shaft):
    train, tool = {"stiffness": 60, "damping_ratio": 0.1}, {"linkage": "ratio", "ratio": 2, "mass": 1}
    trace = traced(speed=200, loads={"mass": 2}, train=train, tool=tool, shaft=shaft)
    real = ToolLoading.coupling_at_steps
    with patch.object(ToolLoading, "coupling_at_steps", autospec=True, side_effect=real) as asked:
        sweep._solver(trace)(300.0)
    _, angle, _, travel = asked.call_args.args
    assert travel[2] == pytest.approx(3.5 * np.cos(np.radians(angle)) * (300 * RPM) ** 2, abs=1e-3)


def test_a_tool_that_stands_still_has_no_harmonics():
    assert sweep.harmonics(traced(segments=STILL, tool={"linkage": "ratio", "ratio": 2}), 2).tolist() == [0, 0]


def test_a_train_with_no_steady_state_is_not_searched_on_the_way_up():
    trace = one_mass(1, 1.1 * NATURAL, 0.02)
    vars(trace.mechanism.elastic)["steady"] = None
    assert sweep.jump_on_the_way_up(trace) is None
