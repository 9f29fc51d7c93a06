"""Designs whose figures are under 1 in their own units, or that lack an input: neither may be taken for the other."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.analyze import recheck
from camstudio.analysis.deflection import deflection_of
from camstudio.design.conversion import in_units
from tests.analysis.eccentric import ARM, FLAT, SIDES, STEEL, STILL, cam, judged, near, quoted, rpm, shown, traced

WAVY = {"machining": {"waviness": 0.003, "wavelength": 11}}
UNFORCED = {"not-used", "arm-clearance", "waviness"}
GUIDE = {"friction": 0.1, "near": 130, "far": 210}
SHAFT = {"stiffness": 900, "damping_ratio": 0.2, "mass": 0.1, "contact_stiffness": 9e4}
SHAFT |= {"camshaft_stiffness": 7e4, "camshaft_mass": 0.9}


def in_inches(id, *args, **changes):
    return recheck(in_units(cam(*args, **changes), "inch"), id)


@pytest.mark.parametrize(
    "changes",
    [
        {"follower": {"stem_diameter": 7}, "loads": {"guide": GUIDE}},
        {"follower": ARM, "loads": {"mass": 0.7}, "tool": {"linkage": "slot", "crank": 37, "crank_angle": 64}},
        {"cam": {"open": True}, "segments": [("harmonic", 130, 14)]},
        {"train": SHAFT, **WAVY},
    ],
)
@pytest.mark.parametrize("lacking", ["speed", "mass"])
def test_without_forces_nothing_is_said_of_them(changes, lacking):
    loads = changes.get("loads", {}) | ({"mass": None, "inertia": None} if lacking == "mass" else {})
    analysis = camstudio.analyze(cam(**changes | {"loads": loads, "speed": None if lacking == "speed" else 70}))
    assert not [each.id for each in analysis.checks if each.broken and each.id not in UNFORCED]
    assert not {"max_tool_force", "max_pin_force"} & set(analysis.results)
    unchecked = {each.id for each in analysis.unchecked}
    assert ("waviness" in unchecked) == ("machining" in changes and lacking == "speed")


def test_an_open_cam_is_not_balanced():
    check = judged("balance", cam={"open": True}, segments=[("harmonic", 130, 14)], drive={"balancing": "hole"})
    assert (check.status, "repeats" in check.message) == ("skipped", True)


def test_a_load_that_changes_walls_with_no_mass_strikes_no_blow_in_inches():
    loads = {"work": [{"from": 140, "to": 160, "force": -900}]}
    assert in_inches("crossover", "groove", loads=loads).status == "pass"


def test_a_flat_arm_that_meets_its_cam_within_an_inch():
    follower = ARM | FLAT | {"pivot_distance": 45, "arm_length": 11}
    assert not in_inches("not-used", follower=follower, segments=STILL)


def test_a_stem_under_an_inch_long_weighs_no_more():
    loads = {"mass": 1e-4, "guide": {"friction": 0, "near": 58, "far": 62}}
    check = in_inches("roller-mass", follower=FLAT | {"stem_diameter": 16}, loads=loads, speed=rpm(2e7))
    assert check.limit * 0.45359237 == near(STEEL * math.pi * (8**2 - 7.2**2) * 19)


@SIDES
def test_a_plate_under_an_inch_high_buckles_no_sooner(share, broken):
    euler = math.pi**2 * 206_000 / 0.91 * 38 * 0.3**3 / 12 / 21**2
    sizes = {"base_radius": 19, "width": 0.3}
    assert bool(in_inches("plate-buckling", force=share * euler / 1.2, cam=sizes, segments=STILL)) == broken


@SIDES
def test_a_stem_under_an_inch_long_buckles_no_sooner(share, broken):
    euler = math.pi**2 * 206_000 * math.pi * 2**4 / 64 / 46**2
    assert bool(in_inches("stem-buckling", force=share * euler / 1.2, follower={"stem_diameter": 2})) == broken


def test_a_stem_under_an_inch_long_bends_no_more():
    design = in_units(cam(follower={"stem_diameter": 2, "offset": 20}, segments=STILL), "inch")
    k = math.sqrt(230 / (206_000 * math.pi * 2**4 / 64))
    found = deflection_of(camstudio.analyze(design).trace)
    assert found.sideways.max() * 25.4 == near(20 / 48 * (math.tan(9 * k) - 9 * k) / k)


def test_a_roughness_is_in_millionths_of_an_inch():
    design = cam(units="inch", drawing={"finish": 71, "profile_tolerance": 0.00007})
    assert recheck(design, "inputs").limit == near(70, 1e-9)


@pytest.mark.parametrize("rating", ["bearing_rating", "static_rating"])
def test_a_tiny_roller_may_have_a_tiny_rating(rating):
    assert not judged("inputs", follower={"radius": 0.04, rating: 0.3})


def test_a_follower_that_only_just_jumps_is_not_blamed_on_its_roller_or_its_flywheel():
    light = {"force": 0.23, "loads": {"mass": 0.02}, "speed": rpm(1.1 * 0.23 / (0.02 * 0.007))}
    assert not judged("roller-mass", **light)
    assert not judged("fluctuation", drive={"speed_fluctuation": 0.3}, **light | {"speed": 1.9 * light["speed"]})


def test_a_follower_that_is_only_just_held_may_be_thrown_by_its_flywheel():
    light = {"force": 0.23, "loads": {"mass": 0.02}, "speed": rpm(0.9 * 0.23 / (0.02 * 0.007))}
    assert judged("fluctuation", drive={"speed_fluctuation": 0.3}, **light)
    assert not judged("fluctuation", drive={"speed_fluctuation": 0.3}, **light | {"force": 0.19})


def test_a_mass_that_is_less_than_the_inertia_is_not_missing():
    """Only its own inertia holds this arm against the working load."""
    loads = {"mass": 0.001, "inertia": 0.0005, "work": [{"from": 0, "to": 20, "force": -260}]}
    assert judged("contact-loss", follower=ARM, loads=loads, speed=rpm(2e5)).status != "fail"
    assert not judged("mass-on-arm", follower=ARM, loads=loads, speed=rpm(2e5))


@pytest.mark.parametrize(("force", "expected"), [(0.03, "skipped"), (0.09, "fail"), (0.16, "warn"), (0.3, "warn")])
def test_a_ripple_is_judged_under_the_slightest_force(force, expected):
    """Inertia takes 0.063 N of it, and the ripple 0.081 N, which is more than its share of the acceleration."""
    machining = {"waviness": 0.02, "wavelength": math.tau * 50 / 30, "allowed_share": 1}
    changes = {"follower": FLAT, "loads": {"mass": 0.01}, "speed": rpm(900), "machining": machining}
    check = judged("waviness", force=force, **changes)
    assert (check.status, check.marginal) == (expected, force == 0.16)
    if force > 0.063:
        assert check.limit == near(min(0.02 * (force - 0.063) / 0.081 / 1.3, 14 / 900))


def test_a_ripple_has_no_force_where_the_follower_jams():
    loads = {"mass": 0.7, "guide": {"friction": 0.6, "near": 300, "far": 310}}
    assert "contact force" not in judged("waviness", loads=loads, speed=70, **WAVY).message


@SIDES
def test_a_stem_may_sway_by_a_millimetre_however_small_the_gap(share, broken):
    """The force for that sway is found by iteration on the beam-column's formula."""
    force, rigidity = 10.0, 206_000 * math.pi * 7**4 / 64
    for _ in range(6):
        k = math.sqrt(force / rigidity)
        force *= share / (20 / 48 * (math.tan(252 * k) - 252 * k) / k)
    changes = {
        "follower": {"stem_diameter": 7, "offset": 20},
        "loads": {"guide": {"friction": 0, "near": 300, "far": 400}},
    }
    check = judged("deflection", force=force, segments=STILL, margins={"gap": 0.2}, **changes)
    assert (check and (check.value, check.aim)) == ((near(share), 1) if broken else None)


def test_a_cam_that_stands_still_is_judged_by_its_stems_sway():
    loads = {"guide": {"friction": 0, "near": 300, "far": 400}, "work": [{"from": 140, "to": 160, "force": 70}]}
    check = judged("deflection", follower={"stem_diameter": 7, "offset": 20}, loads=loads, segments=STILL)
    k = math.sqrt(300 / (206_000 * math.pi * 7**4 / 64))
    assert check.value == near(20 / 48 * (math.tan(252 * k) - 252 * k) / k)


@pytest.mark.parametrize(("tables", "expected"), [({}, [0.7, 1]), ({"limits": {"clearance": 0.3}}, [0.7, 0.3])])
def test_a_gap_aims_for_a_millimetre_or_the_clearance(tables, expected):
    check = judged("guide-clearance", loads={"guide": GUIDE | {"near": 75.7}}, **tables)
    assert (check.status, check.limit, check.aim) == (("pass", 0.3, 0.3) if tables else ("warn", 0, 1))
    assert [each for each in quoted(check) if each != 180] == shown(*expected)


@pytest.mark.parametrize(("near_bearing", "expected"), [(75, "fail"), (76, "pass")])
def test_a_gap_may_be_just_what_is_asked_but_not_nothing(near_bearing, expected):
    assert judged("guide-clearance", loads={"guide": GUIDE | {"near": near_bearing}}).status == expected


def test_a_wall_in_inches_aims_for_two_millimetres():
    assert in_inches("backing", "linear", cam={"base_radius": 1.3, "bore": None}).aim == near(2 / 25.4)


def test_a_cam_with_no_bore_or_width_given_has_none():
    solid = {"loads": {"mass": 0.6}, "speed": 90, "train": SHAFT | {"camshaft_mass": 0.01}}
    assert in_inches("camshaft-mass", follower=FLAT, cam={"bore": None}, **solid).limit * 0.45359237 == near(
        STEEL * math.pi * 50**2 * 13, 1e-3
    )
    hoop = STEEL / 1000 * 4e7 * (3.3 * 60**2 + 0.7 * 8.5**2) / 4
    assert judged("bursting", "face", cam={"width": None}, speed=rpm(4e7)).value == near(hoop)
    assert not judged("roller-bending", force=9e5, cam={"width": None})
    assert not judged("roller-bending", force=9e5, follower={"tip": "shoe"})
    assert not judged("plate-buckling", force=9e5, cam={"width": None})


def test_a_stem_between_cams_of_no_known_width_is_in_line_with_both():
    loads = {"guide": GUIDE | {"friction": 0}, "work": [{"from": 140, "to": 160, "force": -300}]}
    trace = traced("conjugate", cam={"width": None}, follower={"stem_diameter": 6}, loads=loads, segments=STILL)
    assert np.max(deflection_of(trace).sideways) == pytest.approx(0, abs=1e-12)


def test_a_knife_has_no_contact_to_buckle_a_plate_with():
    assert not judged("plate-buckling", force=9e5, cam={"width": 0.3}, follower={"tip": "knife"})
