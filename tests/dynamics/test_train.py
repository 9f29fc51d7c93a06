import json

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import camstudio
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.sweep import harmonics, sweep
from camstudio.design.conversion import in_units
from camstudio.exchange.findings import as_json
from tests.dynamics.integration import integrate
from tests.support import analysed, design, follower

TWO = {"mass": 0.2, "contact_stiffness": 2500}
SHAFT = {"camshaft_mass": 1.5, "camshaft_stiffness": 4000}
CHAINS = [{}, TWO, SHAFT, TWO | SHAFT]


@pytest.mark.parametrize(("more", "drag"), list(zip(CHAINS, [0.05, None, None, 0.02], strict=True)))
def test_the_steady_state_and_the_start_agree_with_time_integration(more, drag):
    analysis = analysed("elastic", train={"damping_ratio": 0.3, **more}, loads={"drag": drag})
    for turns, name in ((1, "starting"), (2, "output")):
        angles, output, force = integrate(analysis, turns)
        ours = getattr(analysis.at(angles), name)
        assert ours.displacement == pytest.approx(output, abs=1e-6)
        assert ours.load == pytest.approx(force, abs=5e-3)


def test_the_ramp_response_in_closed_form():
    segments = [("constant-velocity", 180, 10), ("constant-velocity", 180, -10)]
    analysis = analysed("elastic", segments=segments, train={"damping_ratio": 0})
    angles = np.arange(0, 179, 1.37)
    time, speed, omega = angles / 3600, 10 / 0.05, np.sqrt(608e3 / 0.8)
    expected = 600 / 608 * speed * (time - np.sin(omega * time) / omega)
    assert analysis.at(angles).starting.displacement == pytest.approx(expected, abs=1e-7)


def test_a_step_in_acceleration_doubles_the_inertia_force():
    analysis = analysed(
        "elastic", segments=[("parabolic", 180, 10), ("parabolic", 180, -10)], train={"damping_ratio": 0}
    )
    at = analysis.at(np.arange(0, 89, 0.05))
    assert at.starting.acceleration.max() == pytest.approx(2 * 600 / 608 * at.timed[2, 0], rel=1e-3)


def test_an_arm_is_a_slide_at_its_tip():
    arm = follower("oscillating", "roller") | {"arm_length": 100, "pivot_distance": 115}
    lift = np.degrees(0.25).item()
    segments = [("cycloidal", 120, lift), ("dwell", 60, 0), ("cycloidal", 120, -lift), ("dwell", 60, 0)]
    loads = {"inertia": 0.008, "spring_arm": 100, "drag": 0.03}
    swung = analysed("elastic", segments=segments, follower=arm, loads=loads, train=TWO | SHAFT)
    slid, angles = analysed("elastic", train=TWO | SHAFT, loads={"drag": 0.03}), np.arange(0, 360, 7.0)
    assert 100 * np.radians(swung.at(angles).output.displacement) == pytest.approx(slid.at(angles).output.displacement)
    acceleration = 100 * np.radians(swung.at(angles).output.acceleration)
    assert acceleration == pytest.approx(slid.at(angles).output.acceleration, abs=1e-3)
    assert swung.at(angles).output.load / 100 == pytest.approx(slid.at(angles).output.load)


def test_the_motor_supplies_what_the_damper_and_the_drag_take():
    analysis = analysed("elastic", speed=900, loads={"drag": 0.002})
    velocity = analysis.mechanism.elastic.steady.velocity[0, :-1] / 1000
    across = analysis.mechanism.evenly_in_time(len(velocity)).timed[1] / 1000 - velocity
    taken = 2 * 0.05 * np.sqrt(608e3 * 0.8) * np.mean(across**2) + 2 * np.mean(velocity**2)
    assert analysis.results["mean_power"] == pytest.approx(taken, rel=1e-4)


def test_rigid_torque_is_the_rate_of_the_followers_energy():
    def energy(at):
        return 60 * at.timed[0] + 2 * at.timed[0] ** 2 + 0.4e-3 * at.timed[1] ** 2

    analysis, angles = analysed(), np.arange(3.0, 360, 11)
    rate = (energy(analysis.at(angles + 1e-3)) - energy(analysis.at(angles - 1e-3))) / np.radians(2e-3)
    assert analysis.at(angles).forces.torque == pytest.approx(rate, abs=1e-4)


def test_no_damping_at_resonance_is_a_finding():
    analysis = analysed(
        "elastic", speed=60 * float(np.sqrt(608e3 / 0.8)) / (2 * np.pi * 11), train={"damping_ratio": 0}
    )
    assert analysis.check("resonance").status == analysis.check("contact-loss").status == "fail"
    assert "without bound" in analysis.check("resonance").message
    assert json.loads(as_json(analysis), parse_constant=pytest.fail)["status"] == "fail"


def test_the_checks_use_the_trains_forces():
    assert analysed("elastic", speed=980, train=None).check("contact-loss").value > 0
    assert analysed("elastic", speed=980).check("contact-loss").status == "fail"
    assert (
        analysed("elastic").check("contact-stress").value
        > analysed("elastic", train=None).check("contact-stress").value
    )
    assert analysed("elastic", limits={"output_error": 0.35}).check("output-error").status == "fail"
    assert analysed("elastic", limits={"dwell_vibration": 0.05}).check("dwell-vibration").status == "pass"


def test_the_sweep_agrees_with_analyses_at_its_speeds():
    result = sweep(analysed("elastic").trace)
    for index in (40, 120, 190):
        results = analysed("elastic", speed=float(result.speed[index])).check_results
        assert result.least_force[index] == pytest.approx(results["min_normal_force"], abs=0.05)
        assert result.stress[index] == pytest.approx(results["max_contact_stress"], rel=1e-4)
    statuses = [
        analysed("elastic", speed=result.jump_speed + step).check("contact-loss").status for step in (-0.1, 0.1)
    ]
    assert statuses == ["warn", "fail"]
    assert (pytest.approx(138.748 * 60 / 7, rel=1e-5), 1, 7) in result.resonances


def test_the_harmonics_of_an_eccentric():
    found = harmonics(analysed(segments=[("harmonic", 180, 10), ("harmonic", 180, -10)]).trace, 4)
    assert found == pytest.approx([5, 0, 0, 0], abs=1e-10)


@pytest.mark.parametrize(("rate", "drag"), [(4, 0), (4, 0.01), (0, 0), (0, 0.01), (0.05, 2 * (0.05 * 0.8e-3) ** 0.5)])
def test_a_rigid_follower_flies_as_its_spring_and_drag_dictate(rate, drag):
    preload, falls = 160 - 25 * rate, [("cycloidal", 180, 25), ("cycloidal", 120, -25), ("dwell", 60, 0)]
    case = {"segments": falls, "loads": {"spring_rate": rate, "preload": preload, "drag": drag}}
    analysis = analysed(speed=800, **case)
    angles = np.arange(180, 240, 1e-3)
    leave = angles[np.argmax(analysis.at(angles).forces.drive < 0)]

    def above(t, state):
        return state[0] - analysis.at([leave + 4800 * t]).motion[0, 0] + 1e-9

    above.terminal, above.direction = True, -1
    start = analysis.at([leave]).timed[:2, 0]
    path = solve_ivp(
        lambda _, y: [y[1], -(preload + rate * y[0] + drag * y[1]) / 0.8e-3],
        (0, 0.05),
        start,
        events=above,
        max_step=1e-4,
        rtol=1e-10,
        atol=1e-10,
    )
    land = leave + 4800 * path.t[-1]
    assert analysis.results["landing_angle"] == pytest.approx(land, abs=0.01)
    assert analysis.results["landing_speed"] == pytest.approx(analysis.at([land]).timed[1, 0] - path.y[1, -1], rel=1e-3)
    height = path.y[0] - analysis.at(leave + 4800 * path.t).motion[0]
    assert analysis.results["jump_height"] == pytest.approx(height.max(), rel=1e-3)
    assert not lift_off_of(analysis.trace).gap_at(np.array([leave - 1, land + 1, 10])).any()
    hit = analysed(speed=800, impact={"stiffness": 20000}, **case).results
    assert hit["impact_speed"] == analysis.results["landing_speed"]
    assert lift_off_of(analysed(speed=600, **case).trace) is None


@pytest.mark.parametrize("more", [{}, TWO | SHAFT])
def test_an_elastic_flight_agrees_with_time_integration(more):
    analysis = analysed(
        "elastic", speed=960 if more else 1150, train={"damping_ratio": 0.2, **more}, loads={"drag": 0.02}
    )
    angles, _, force = integrate(analysis, 4, may_leave=True)
    gap = np.maximum(-force, 0) / more.get("contact_stiffness", 600)
    assert gap.max() > 0.3
    assert lift_off_of(analysis.trace).gap_at(angles) == pytest.approx(gap, abs=0.01)


def test_a_drop():
    """½·m·v² = (weight + preload)·h + the spring's work, falling 5 mm onto the top dwell."""
    speed = analysed(impact={"angle": 150, "drop_height": 5, "stiffness": 1e4}).results["impact_speed"]
    assert 0.4 * (speed / 1000) ** 2 == pytest.approx((0.8 * 9.81 + 60) * 0.005 + 2000 * (0.03**2 - 0.025**2))


def test_every_result_is_the_same_in_inches():
    full = design(
        "spring-impact",
        cam={"material": "steel-1045-cold-rolled", "bore": 20},
        follower={"crown_radius": 400, "bearing_rating": 900},
        train={"stiffness": 900, "damping_ratio": 0.1, **TWO},
        loads={"external_force": 100},
        drive={"speed_fluctuation": 0.05, "balancing": "hole"},
        machining={"waviness": 0.002, "wavelength": 9},
    )
    mm, inch = camstudio.analyze(full).results, camstudio.analyze(in_units(full, "inch")).results
    factors = dict.fromkeys(
        ["natural_frequency_2", "spring_surge_frequency", "spring_fatigue_factor", "bearing_life", "impact_factor"], 1
    )
    factors |= {"cam_mass": 0.45359237, "unbalance_force": 4.448222, "max_power": 745.6999, "allowed_waviness": 25.4}
    factors |= {"flywheel_inertia": 2.926397e-4, "impact_stress": 0.006894757, "unbalance": 11.52125}
    assert {name: inch[name] * factor for name, factor in factors.items()} == pytest.approx(
        {name: mm[name] for name in factors}, rel=1e-5
    )


def test_a_stiff_contact_tends_to_a_rigid_tappet():
    angles = np.arange(2.0, 360, 9)
    one, two = (analysed("elastic", train=more).at(angles) for more in ({}, {"mass": 0.2, "contact_stiffness": 2e6}))
    assert two.output.load == pytest.approx(one.output.load + 0.2e-3 * one.timed[2], abs=0.5)


def test_with_no_damping_there_is_no_first_jump_speed_and_a_slow_cam_still_has_one():
    assert analysed("elastic", train={"damping_ratio": 0}).results["jump_speed"] is None
    assert analysed("elastic", speed=5).results["jump_speed"] == pytest.approx(
        analysed("elastic").results["jump_speed"], abs=0.01
    )


def test_a_gentle_blow_is_judged_with_the_load_that_stands_on_the_cam():
    steel = {"material": "steel-1045-cold-rolled"}
    analysis = analysed(cam=steel, impact={"angle": 150, "velocity": 100, "stiffness": 600})
    force = analysis.results["impact_force"]
    assert analysis.check("impact").value == pytest.approx(
        analysis.results["impact_fatigue_factor"] * np.sqrt(force / (force + 160))
    )
