"""The roller's spin, load and speed."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.life import roller_speed
from tests.strength.by_hand import blow, rise_and_return, verdict
from tests.support import KINDS, analysed, follower, of_kind

PLAIN = {"segments": [("dwell", 360, 0)]}
GUIDED = [
    (kind, motion)
    for kind in KINDS
    for motion in ("translating", "oscillating")
    if (kind, motion) != ("face", "oscillating")
]


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize(("kind", "motion"), GUIDED)
def test_the_roller_spins_so_that_it_does_not_slip(kind, motion, rotation):
    """From the velocities of the cam's metal and of the pin, which are found by differences."""
    arm = follower(motion, "roller") | ({"pivot_distance": 119} if kind == "barrel" else {})
    # Backlash under an arm on a drum moves the contact to another section, which a plane does not show.
    play = (
        {"clearance": 0 if (kind, motion) == ("barrel", "oscillating") else 0.4} if "clearance" in KINDS[kind] else {}
    )
    cam = of_kind(kind, {"rotation": rotation} | play, follower=arm, segments=rise_and_return(12))
    analysis, sense, step = camstudio.analyze(cam), 1 if rotation == "ccw" else -1, 1e-3
    angles = np.arange(7.0, 360, 23)
    traces = [analysis.at(angles + shift) for shift in (-step, 0, step)]
    for walls in (traces, [each.opposite for each in traces])[: 1 + bool(traces[0].opposite)]:
        mechanism = walls[0].mechanism
        built = mechanism.wall.as_built
        before, pin, after = (built(each.contact.point + 10 * each.contact.normal) for each in walls)
        point = built(walls[1].contact.point)
        metal = {"linear": -sense * 400 / math.tau, "barrel": sense * 60, "face": sense * 60}.get(
            cam.cam.kind, 1j * sense * point
        )
        turning = (metal - (after - before) / math.radians(2 * step)) / (1j * (point - pin))
        assert turning.imag == pytest.approx(0, abs=1e-5)
        first, _, last = (built(each.contact.centre - mechanism.kinematics.guide.anchor) for each in walls)
        swing = np.angle(last / first) / math.radians(2 * step) if motion == "oscillating" else 0
        assert np.abs(walls[1].roller_spin) == pytest.approx(np.abs(turning.real - swing), rel=1e-6)


def test_an_overloaded_roller_does_not_pass_for_turning_slowly():
    analysis = camstudio.analyze(verdict("bearing-overloaded-passes"))
    check = analysis.check("roller-load")
    assert (check.status, check.value, check.limit, check.aim) == ("fail", pytest.approx(7600, rel=1e-4), 5000, 2500)
    assert analysis.check("bearing-life").status == "warn"


@pytest.mark.parametrize(("rating", "status"), [(59, "fail"), (61, "warn"), (119, "warn"), (121, "pass")])
def test_the_load_is_kept_under_half_the_dynamic_rating_with_no_life_asked(rating, status):
    analysis = analysed(**PLAIN, follower={"bearing_rating": rating})
    check = analysis.check("roller-load")
    assert (check.status, check.marginal, check.value) == (status, status == "warn", pytest.approx(60))
    assert ("over its" in check.message, "should stay" in check.message) == (status == "fail", status != "pass")
    assert analysis.check("bearing-life").status == "skipped"


@pytest.mark.parametrize(("rating", "share", "status"), [(121, 0.99, "pass"), (121, 1.01, "fail"), (119, 0.99, "warn")])
def test_the_bearings_life_against_the_one_asked(rating, share, status):
    hours = 1e6 * (rating / 60) ** (10 / 3) / (60 * 1200)
    check = analysed(**PLAIN, follower={"bearing_rating": rating}, limits={"life": share * hours}).check("bearing-life")
    assert (check.status, check.value, check.limit) == (status, pytest.approx(hours), share * hours)
    assert ("no longer holds" in check.message) == (status == "warn")


@pytest.mark.parametrize(("share", "status"), [(0.99, "fail"), (1.01, "pass")])
def test_the_static_rating_counts_a_blow(share, status):
    assert analysed(**PLAIN, follower={"static_rating": 60 * share}).check("roller-static-load").status == status
    force = blow(0.8, 200, 5000) + 60
    impact = {"velocity": 200, "stiffness": 5000, "angle": 30}
    check = analysed(**PLAIN, follower={"static_rating": force * share}, impact=impact).check("roller-static-load")
    assert (check.status, check.value, check.angle) == (status, pytest.approx(force), 30)


def test_a_gentle_blow_does_not_hide_a_greater_running_load():
    impact = {"velocity": 1, "stiffness": 100, "angle": 330}
    check = analysed(follower={"static_rating": 159}, impact=impact).check("roller-static-load")
    assert (check.status, check.value) == ("fail", pytest.approx(160))


@pytest.mark.parametrize(("share", "status"), [(0.99, "fail"), (1.01, "pass")])
@pytest.mark.parametrize(
    ("loads", "rpm"), [({}, 1200), ({"external_force": -100}, 1830), ({"mass": None}, 1830), ({"preload": 0}, 1830)]
)
def test_the_speed_limit_on_the_wall_that_may_be_loaded(loads, rpm, share, status):
    """A roller of 10 rolls on a wall of radius 40, or within one of 61."""
    cam = of_kind("groove", {"clearance": 1}, **PLAIN, loads=loads, follower={"speed_limit": share * rpm})
    check = camstudio.analyze(cam).check("roller-speed")
    assert (check.status, check.value, check.limit) == (status, pytest.approx(rpm), share * rpm)


@pytest.mark.parametrize("torque", [1e-6, -1e-6])
def test_on_an_arm_either_wall_may_be_the_faster_and_the_loaded_one_counts(torque):
    loads = {"inertia": 0, "external_torque": torque, "preload": None, "spring_rate": None}
    cam = of_kind(
        "linear-groove", follower=follower("oscillating", "roller"), segments=rise_and_return(12), loads=loads
    )
    at = camstudio.analyze(cam).at([60, 240])
    assert set(at.roller_spin > at.opposite.roller_spin) == {True, False}
    assert roller_speed(at) == pytest.approx(300 * (at if torque > 0 else at.opposite).roller_spin)


def test_a_tip_that_does_not_roll_has_no_bearing_and_a_still_cam_no_speed():
    ratings = {"bearing_rating": 1, "static_rating": 1, "speed_limit": 1}
    ids = {"bearing-life", "roller-load", "roller-static-load", "roller-speed"}
    assert not ids & {each.id for each in analysed(follower=ratings | {"tip": "shoe"}).checks}
    still = analysed(follower=ratings, speed=None)
    assert {(still.check(id).status, still.check(id).message) for id in ids} == {("skipped", "It needs the speed.")}
