"""The values, limits and places that the checks on the train and the making give, and the figures in their words."""

import math

import numpy as np
import pytest

from camstudio.analysis.comparison import Difference, Reading, differences
from camstudio.analysis.criterion import criteria
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.sweep import sweep
from camstudio.analysis.vibration import dwell_vibrations
from camstudio.dynamics.flight import TURNS, _last_turn
from camstudio.synthesis.dimensions import with_variants
from tests.dynamics.test_contact_loss import ECCENTRIC, RPM, eccentric
from tests.support import analysed, follower

NATURAL = math.sqrt(600e3) / RPM  # in rpm, of 1 kg on 600 N/mm


def shaken(ratio, damping=0.1, **changes):
    """An eccentric of 10 mm at `ratio` times the train's frequency, and the complex transmissibility there."""
    train = {"stiffness": 600, "damping_ratio": damping}
    analysis = eccentric(ratio * NATURAL, loads={"preload": 1e5}, train=train, **changes)
    return analysis, (1 + 2j * damping * ratio) / (1 - ratio**2 + 2j * damping * ratio)


@pytest.mark.parametrize(("ratio", "status"), [(0.7, "pass"), (0.73, "warn")])
def test_amplification_and_output_error_are_those_of_base_excitation(ratio, status):
    analysis, gain = shaken(ratio)
    check, error = analysis.check("resonance"), analysis.check("output-error")
    assert (check.status, check.value, check.limit) == (status, pytest.approx(abs(gain), rel=1e-5), 2)
    assert check.angle % 180 == pytest.approx(-np.angle(gain, deg=True), abs=0.2)
    assert f"{1 / ratio:.4g} times a turn" in check.message
    assert (error.status, error.value) == ("warn", pytest.approx(10 * abs(gain - 1)))  # far over a tenth of 20
    limits = [{"output_error": error.value * near} for near in (1.001, 0.999)]
    assert [shaken(ratio, limits=each)[0].check("output-error").status for each in limits] == ["pass", "fail"]


def test_the_sweep_of_an_eccentric_is_the_transmissibility():
    swept = sweep(shaken(0.5)[0].trace, 1.2 * NATURAL)
    ratio = swept.speed / NATURAL
    gain = (1 + 0.2j * ratio) / (1 - ratio**2 + 0.2j * ratio)
    assert swept.output_error == pytest.approx(10 * abs(gain - 1), rel=1e-4)
    assert 1e5 - swept.least_force == pytest.approx(6000 * ratio**2 * abs(gain), rel=1e-4)
    assert (swept.resonances, swept.jump_speed) == (((pytest.approx(NATURAL), 1, 1),), None)


def test_a_run_up_adds_to_the_output_error_in_the_sweep():
    """Slowly, the load lags by its inertia over the stiffness, besides the spring's share of the lift."""
    segments, train = [("cycloidal", 120, 20), ("cycloidal", 240, -20)], {"stiffness": 600, "damping_ratio": 0.1}
    analysis = eccentric(600, segments, {"spring_rate": 1}, shaft={"acceleration": 20000}, train=train)
    at = analysis.at(np.arange(360.0))
    lag = np.abs(at.motion[0] + 20 * RPM * at.motion[1]).max() / 601
    assert sweep(analysis.trace, 1000).output_error[0] == pytest.approx(lag, rel=2e-3)


def test_a_train_starts_from_rest_wherever_the_cam_stands():
    """After a cycloidal fall that lasts λ periods, the residual is h·|sin πλ| / (πλ·(λ² − 1))."""
    segments = [("dwell", 20, 0), ("cycloidal", 90, -20), ("dwell", 160, 0), ("cycloidal", 90, 20)]
    analysis = eccentric(NATURAL / 10, segments, train={"stiffness": 600})
    start = analysis.at(np.arange(0, 270, 0.1)).starting
    assert start.displacement[:200] == pytest.approx(20)
    assert np.abs(start.ringing[1100:]).max() == pytest.approx(20 / (math.pi * 2.5 * 5.25), rel=1e-4)


def test_dwell_vibration_is_judged_in_the_dwells_alone():
    analysis, angles = analysed("elastic"), np.arange(0, 60, 0.02)
    top, bottom = (
        np.abs(analysis.at(angles + start).output.displacement - level).max()
        for start, level in ((120, 25 * 600 / 608), (300, 0))
    )
    found = analysis.results["dwell_vibration_2"], analysis.results["dwell_vibration_4"]
    assert found == pytest.approx((top, bottom), rel=2e-3)
    assert analysis.check("dwell-vibration").value == max(found)
    assert 120 <= dwell_vibrations(analysis.trace)[1].angle <= 180
    limits = [{"dwell_vibration": max(found) * near} for near in (1.01, 0.99)]
    assert [analysed("elastic", limits=x).check("dwell-vibration").status for x in limits] == ["pass", "fail"]


@pytest.mark.parametrize(("rings", "status"), [(11.0005, "fail"), (11.002, "warn"), (0.0005, "pass")])
def test_an_undamped_train_has_no_steady_state_within_a_thousandth_of_a_ring(rings, status):
    soft = {"stiffness": 600 * (rings * 600 / NATURAL) ** 2}
    segments = [("cycloidal", 120, 20), ("cycloidal", 240, -20)]
    check = eccentric(segments=segments, train=soft).check("resonance")
    assert check.status == status


def test_ringing_too_quick_to_follow_is_not_judged_after_a_step():
    steps = [("parabolic", 180, 20), ("parabolic", 180, -20)]
    train = {"stiffness": 600, "damping_ratio": 0.1}
    for segments, rings, status in ((steps, 3800, "warn"), (steps, 3900, "skipped"), (ECCENTRIC, 3900, "pass")):
        assert eccentric(NATURAL / rings, segments, train=train).check("resonance").status == status


def test_the_words_of_contact_loss_and_jamming():
    guide = {"near": 90, "far": 120}
    for analysis, id, words in (
        (eccentric(), "contact-loss", "2.53 times the force that would lift it off, and keeps the margin of 1.3"),
        (eccentric(900), "contact-loss", "1.126 times the force that would lift it off, short of"),
        (eccentric(1000), "contact-loss", "from 155.8° to 204.2°: the contact force falls to -9.662 N at 180°"),
        (eccentric(loads={"mass": 0, "preload": 0}), "contact-loss", "Nothing holds"),
        (eccentric(loads={"guide": guide | {"friction": 0.3}}), "jamming", "20% of the cam's push, at 90°"),
        (eccentric(loads={"guide": guide | {"friction": 0.9}}), "jamming", "allows only 50%"),
        (eccentric(loads={"guide": guide | {"friction": 1.8}}), "jamming", "jams from 56.4° to 123.6°"),
    ):
        assert words in analysis.check(id).message
        assert analysis.check(id).limit == (100 if id == "jamming" else 0)


def test_a_small_weight_that_presses_adds_to_what_holds_an_arm():
    """At the top of a harmonic swing of 10°, the arm stands 10° above its 28.2° at rest."""
    loads = {"inertia": 1e-6, "preload": 0.01, "spring_arm": 10, "weight": {"mass": 0.005, "distance": 8}}
    analysis = analysed("rocker", speed=300, loads=loads, segments=[("harmonic", 180, 10), ("harmonic", 180, -10)])
    holding = 0.1 + 0.005 * 9.81 * 8 * math.cos(math.acos(423 / 480) + math.radians(10))
    pull = 1e-3 * math.radians(5) * (300 * RPM) ** 2
    assert analysis.results["closing_force_factor"] == pytest.approx(holding / pull)


def test_the_balancing_hole_of_an_eccentric():
    """A disc of radius 50, 10 off its axis. With walls of 5 to the axis and the rim, the hole is 50 across at 30."""
    check = eccentric(cam={"bore": None}, drive={"balancing": "hole"}).check("balance")
    assert (check.status, check.limit, check.value) == (
        "warn",
        0,
        pytest.approx(100 - 100 * 25**2 * 30 / 25e3, abs=0.01),
    )
    assert "A hole of 50 mm, 30 mm from the axis" in check.message
    lobes = [("harmonic", 90, 5), ("harmonic", 90, -5)] * 2
    even = eccentric(segments=lobes, drive={"balancing": "hole"}).check("balance")
    assert (even.status, even.value, even.limit) == ("pass", 0, 0)
    crowded = eccentric(drive={"balancing": "hole"}, limits={"clearance": 30}).check("balance")
    assert (crowded.status, crowded.value, crowded.limit) == ("warn", 100, 0)


def test_a_ripples_share_of_the_acceleration():
    """The contact runs round the eccentric's circle of radius 50 at the shaft's own speed."""
    share = 0.0005 * (math.tau * 50 / 5) ** 2 / 10
    check = eccentric(machining={"waviness": 0.001, "wavelength": 5}).check("waviness")
    assert (check.status, check.value, check.limit) == ("warn", 0.001, pytest.approx(0.001 * 0.1 / share))
    assert f"{share:.0%} of the motion's peak, and up to {share * 0.01 * (600 * RPM) ** 2:.4g} N" in check.message
    assert check.aim is None
    for changes in ({"speed": None}, {"speed": 1000}):
        assert (
            eccentric(machining={"waviness": 0.001, "wavelength": 5}, **changes).check("waviness").status == "skipped"
        )


def test_a_ripple_on_an_arm_is_in_degrees():
    arm = {"follower": follower("oscillating", "roller"), "machining": {"waviness": 0.01, "wavelength": 5}}
    analysis = analysed(segments=[("dwell", 360, 0)], **arm)
    cosine = math.cos(math.radians(analysis.at([0]).contact.pressure_angle[0]))
    expected = math.degrees(0.005 / (120 * cosine)) * (math.tau * 40 * 300 * RPM / 5) ** 2
    assert analysis.results["waviness_acceleration"] == pytest.approx(expected)


@pytest.mark.parametrize(("reached", "turn"), [(np.inf, 2), (5.0, 1), (3.9, 0), (1.0, 0)])
def test_a_flight_that_is_cut_short_shows_its_last_whole_turn(reached, turn):
    times = np.linspace(0, 2 * TURNS, 4 * TURNS + 1)
    flight = _last_turn(times, times + 1, [(0.5, 1), (2.5, 2), (4.5, 3), (4.7, -1)], 2.0, reached)
    assert flight.gap == pytest.approx(flight.time + 2 * turn + 1)
    assert (flight.time[-1], flight.landings) == (2, ((0.5, turn + 1),))


def test_a_change_needs_two_figures_in_one_unit():
    pairs = [(-4, "N", -3), (0, "N", 1), (None, "N", 1), (1, "N", None), (1, "lbf", 2)]
    changes = [Difference("", "", Reading(old, unit), Reading(new, "N")).change for old, unit, new in pairs]
    assert changes == [0.25, None, None, None, None]


def test_an_arms_flight_is_in_degrees_and_lands_at_its_tip():
    """It leaves a corner at v and meets the cam again at 2v, after rising (2v)²/2a above it."""
    loads = {"inertia": 0.001, "spring_rate": 0, "preload": 100, "spring_arm": 10}
    segments = [("constant-velocity", 180, 20), ("constant-velocity", 180, -20)]
    results = analysed("rocker", speed=600, segments=segments, loads=loads).results
    closing = 2 * math.radians(20) / 0.05
    assert results["jump_height"] == pytest.approx(math.degrees(closing**2 / 2000), rel=1e-4)
    assert results["landing_speed"] == pytest.approx(12 * closing, rel=1e-4)


def test_compare_falls_back_on_cam_angle_and_keeps_a_figure_that_only_one_has():
    rows = {each.id: each for each in differences(eccentric(), eccentric(None))}
    assert [str(each) for each in (rows["max_velocity"].before, rows["max_velocity"].after)] == ["10 mm/rad"] * 2
    assert (rows["jump_speed"].before.value, rows["jump_speed"].after.value) == (pytest.approx(100 / RPM), None)
    assert (rows["pressure-angle"].after.unit, rows["contact-loss"].before.unit) == ("°", "N")


def test_small_forces_are_judged_as_large_ones_are():
    """The open cam and the ripple of the other tests, with a thousandth of the mass and the preload."""
    loads = {"mass": 0, "preload": 0.1, "guide": {"friction": 0.2, "near": 90, "far": 120}}
    check = eccentric(segments=ECCENTRIC[:1], cam={"open": True}, loads=loads).check("contact-loss")
    assert (check.value, check.aim) == pytest.approx((1.5 / 17, 0))
    ripple = {"waviness": 0.01, "wavelength": 5}
    light, heavy = (eccentric(loads={"mass": m, "preload": 100 * m}, machining=ripple) for m in (1e-3, 1))
    assert light.check("waviness").status == heavy.check("waviness").status == "fail"
    assert "shakes the follower off" in light.check("waviness").message
    assert light.check("contact-loss").aim == pytest.approx(0.3e-5 * (600 * RPM) ** 2)
    assert light.results["closing_force_factor"] == pytest.approx(1e4 / (600 * RPM) ** 2)
    assert light.results["jump_speed"] == pytest.approx(100 / RPM)
    train = {"stiffness": 100, "damping_ratio": 0.1}
    assert eccentric(loads={"mass": 1e-3, "preload": 0.1}, train=train).results["jump_speed"] == pytest.approx(
        100 / RPM, rel=1e-4
    )
    assert eccentric(loads={"mass": 0, "preload": 0}).check("contact-loss").value == 0
    assert eccentric(1000, loads={"mass": 1e-3, "preload": 0.1}).results["jump_height"] > 0


@pytest.mark.parametrize(("arm", "damping", "mapped"), [(True, 0.005, False), (True, 0.02, True), (False, 0.005, True)])
def test_only_an_arms_lightly_damped_train_is_too_sharp_for_the_map(arm, damping, mapped):
    mechanism = analysed(
        follower=follower("oscillating" if arm else "translating", "roller"),
        loads={"inertia": 0.001, "spring_arm": 100},
        train={"stiffness": 600, "damping_ratio": damping},
    ).mechanism
    assert criteria()["resonance"].can_be_mapped(mechanism) == mapped
    assert criteria()["waviness"].can_be_mapped(mechanism) != arm


def test_two_equal_lobes_throw_the_follower_equally():
    gap_at = lift_off_of(eccentric(550, [("harmonic", 90, 20), ("harmonic", 90, -20)] * 2).trace).gap_at
    angles = np.arange(0.0, 180, 5)
    assert gap_at(angles + 180) == pytest.approx(gap_at(angles), abs=1e-3)
    assert gap_at(np.array([0.0])) == 0 < gap_at(np.array([100.0]))


def test_variants_answer_a_ripple_as_single_designs_do():
    ripple, radii, angles = {"waviness": 0.001, "wavelength": 5}, np.array([[30.0], [60.0]]), np.arange(0.0, 360, 30)
    base, margin = eccentric(machining=ripple), criteria()["waviness"].margin
    varied = base.mechanism.with_variants(with_variants(base.design, {"base_radius": radii}), None)
    each = [margin(eccentric(machining=ripple, cam={"base_radius": radius}).at(angles)) for radius in (30, 60)]
    assert margin(varied.at(angles)) == pytest.approx(np.array(each))
