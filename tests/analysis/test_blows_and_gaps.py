"""The force of a blow by the balance of energy, and gaps that plain geometry gives."""

import math

import numpy as np
import pytest

from camstudio.analysis.analyze import recheck
from camstudio.analysis.collisions import _within_reach, round_the_dips, spread, to_arm, to_stem
from camstudio.analysis.drive import duty_of
from camstudio.analysis.impact import impact_of, impacts_of
from camstudio.analysis.shape import metal_surface
from camstudio.design.conversion import in_units
from camstudio.geometry.parts import Bar
from tests.analysis.eccentric import ARM, FLAT, STILL, cam, judged, near, quoted, rpm, shown, status, traced

GRAVITY = 9810
BLOW = {"velocity": 800, "stiffness": 5000, "angle": 0}
RATIO = {"linkage": "ratio", "ratio": 2.5}
SLOT = {"linkage": "slot", "crank": 62.4, "crank_angle": 90}
TRAIN = {"stiffness": 900, "damping_ratio": 0.2, "mass": 0.3, "contact_stiffness": 9e4}


def struck(mass, speed=800, stiffness=5000):
    weight = mass / 1000 * GRAVITY
    return weight + math.sqrt(weight**2 + stiffness * mass / 1000 * speed**2)


@pytest.mark.parametrize(
    ("changes", "mass"),
    [
        ({"follower": ARM, "loads": {"inertia": 0.7 * 0.1248**2}}, 0.7),
        ({"tool": RATIO | {"mass": 0.3}}, 0.3 * 2.5**2),
        ({"kind": "conjugate", "loads": {"mass": 0.7}}, 0.7),
    ],
)
def test_a_blow_is_that_of_the_mass_at_the_tip(changes, mass):
    impact = impact_of(traced(impact=BLOW, **changes))
    assert (impact.force, impact.standing) == near((struck(mass), 230))


@pytest.mark.parametrize(
    "changes", [{}, {"tool": RATIO | {"force": 40}}, {"tool": RATIO | {"mass": 0.3}, "loads": {"mass": None}}]
)
def test_a_blow_needs_a_mass(changes):
    impact = impact_of(traced(impact=BLOW, **changes))
    assert (impact.force, len(impact.needs)) == (None, 1)


@pytest.mark.parametrize(("shaft", "mass"), [({}, 0.3), ({"camshaft_mass": 0.6, "camshaft_stiffness": 7e4}, 0.2)])
def test_a_tappet_meets_the_cam_on_the_contacts_own_stiffness(shaft, mass):
    trace = traced(loads={"mass": 0.7}, train=TRAIN | shaft, impact=BLOW | {"stiffness": 900}, speed=70)
    assert impact_of(trace).force == near(800 * math.sqrt(9e4 * mass / 1000))


@pytest.mark.parametrize(
    ("changes", "mass", "force"),
    [
        ({"tool": RATIO | {"mass": 0.3, "force": 40}}, 0.3 * 2.5**2, 230 + 100),
        (
            {"follower": ARM, "tool": SLOT | {"force": 40}, "loads": {"inertia": 0.7 * 0.1248**2}},
            0.7,
            250 + 0.7 * 9.81,
        ),
    ],
)
def test_a_follower_drops_under_all_that_presses_it(changes, mass, force):
    impact = impact_of(traced(impact={"drop_height": 0.3, "stiffness": 5000, "angle": 0}, **changes))
    assert impact.speed == near(math.sqrt(2 * force * 0.3 / (mass / 1000)))


@pytest.mark.parametrize(("changes", "at_tip"), [({"follower": FLAT}, 1), ({"follower": ARM, "tool": SLOT}, 2)])
def test_a_rigid_valves_lash_is_taken_up_with_a_blow(changes, at_tip):
    """The arm's tip is twice as far out as the crank's pin, which is still square to its slot."""
    tables = {"valve": {"lash": 0.3}, "impact": {"stiffness": 5000}, "speed": rpm(900)}
    (impact,) = impacts_of(traced(loads={"mass": 0.7, "inertia": 0.011}, **changes | tables))
    assert impact.speed == near(at_tip * 30 * math.sqrt(7**2 - 6.7**2))


def test_an_elastic_train_crosses_over_with_its_tool():
    """In a dwell, 3 N takes it all across the play. The train is too stiff and too damped to ring."""
    loads, train = (
        {"mass": 0.7, "work": [{"from": 140, "to": 260, "force": -1.6}]},
        {"stiffness": 9e6, "damping_ratio": 0.9},
    )
    trace = traced("groove", 1, loads=loads, tool=RATIO | {"mass": 0.3}, train=train, segments=STILL, speed=70)
    mass = 0.7 + 0.3 * 2.5**2
    impact = max(impacts_of(trace), key=lambda each: each.speed)
    assert impact.speed == near(math.sqrt(2 * 3000 * 0.05 / mass), 0.01)
    assert impact.force == near(struck(mass, impact.speed, 9e6), 1e-3)


def test_a_rollers_bearing_takes_power_only_if_its_friction_is_given():
    lubrication = {"bearing_friction": 0.02, "pin_diameter": 7}
    duty = duty_of(traced(segments=STILL, speed=rpm(900), lubrication=lubrication))
    assert duty.sliding_power == near(0.02 * 230 * 3.5 * 30 * 43 / 9)
    assert duty_of(traced(segments=STILL)).sliding_power is None


def test_a_roller_on_a_short_arm_is_as_near_its_pivot_all_the_way_round():
    follower = {"motion": "oscillating", "pivot_distance": 60, "arm_length": 13.7, "pivot_diameter": 8}
    check = judged("pivot-clearance", follower=follower, segments=STILL)
    assert (check.status, check.value, check.angle, check.ranges) == ("warn", near(0.7), 0, ((0, 360),))


def test_a_wide_guide_is_as_near_a_drums_core_all_the_way_round():
    """The core stands 30 above the track, and 6.5 from the slide's line."""
    loads = {"guide": {"friction": 0, "near": 73.3, "far": 190, "width": 20}}
    check = judged("guide-clearance", "face", cam={"backing": 30}, loads=loads, segments=STILL)
    assert (check.status, check.value, check.ranges) == ("warn", near(0.3), ((0, 360),))


def test_a_wide_guide_in_front_of_an_open_grooved_bar_only_warns():
    loads = {"guide": {"friction": 0, "near": 90, "far": 190, "width": 200}}
    assert status("guide-clearance", "linear-groove", cam={"open": True}, loads=loads) == "warn"


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
def test_either_edge_of_a_stems_foot_may_be_nearest_a_ramp(rotation):
    sizes, ramp = {"open": True, "rotation": rotation}, [("constant-velocity", 360, 100)]
    check = judged("stem-clearance", "linear", cam=sizes, follower={"stem_diameter": 30}, segments=ramp)
    assert check.value == near(9 * math.hypot(1, 0.25) - 15 * 0.25)


@pytest.mark.parametrize(
    ("diameter", "gap"), [(6, (43 + 3 / math.tan(math.pi / 8)) * math.tan(math.radians(20)) - 3), (12, math.inf)]
)
def test_a_snails_step_meets_a_stems_side_only_above_its_point(diameter, gap):
    """The step's top is 10.6 above the point, whose flanks rise by 7.2 or by 14.5.

    It is judged at points that are 0.8 apart across the slide.
    """
    snail = {"cam": {"open": True}, "segments": [("constant-velocity", 340, 14)]}
    _, sides = to_stem(traced(follower={"tip": "knife", "stem_diameter": diameter}, **snail))
    assert gap <= sides.least[0] <= gap + 0.8


def test_a_second_arm_falls_across_the_play_onto_its_cam():
    trace = traced("conjugate", cam={"clearance": 0.7}, follower=ARM | {"arm_width": 4}, segments=STILL)
    assert [each.least[0] for each in to_arm(trace)] == pytest.approx([7, 7], abs=0.02)


def test_an_arms_depth_in_a_bar_is_the_same_in_inches():
    """It is well under an inch, and the arm slopes, so that upright is not square to it."""
    lobe = [("harmonic", 40, 14), ("harmonic", 40, -14), ("dwell", 280, 0)]
    design = cam("linear", follower=ARM | {"pivot_height": 95, "arm_width": 14}, segments=lobe)
    metric, inch = (recheck(each, "arm-clearance").value for each in (design, in_units(design, "inch")))
    assert -20 < metric < -2
    assert inch * 25.4 == near(metric)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [((3, 15, 5), [3, 6, 9, 12, 15]), ((3, 6, 9), [3, 4, 5, 6]), ((3, 4, 9), [3, 4]), ((3, 3, 9), [3])],
)
def test_stations_are_spread_evenly_with_both_ends(arguments, expected):
    assert spread(*arguments).tolist() == expected


@pytest.mark.parametrize(
    ("rough", "searched", "left"),
    [
        ([9, 8, 3, 7, 8, 9, 6], [*range(2, 7), 10, 11, 12], [0, 4]),
        ([1, 2, 3, 4, 5, 6, 7], [0, 1, 2], [2, 3, 4, 5, 6]),
    ],
)
def test_the_search_closes_in_between_the_neighbours_of_each_dip(rough, searched, left):
    fine, elsewhere = round_the_dips(2 * np.arange(7), np.array(rough, float))
    assert (fine.tolist(), np.flatnonzero(elsewhere).tolist()) == (searched, left)


def test_a_load_put_on_with_no_speed_doubles_its_weight():
    trace = traced(loads={"mass": 0.007}, train=TRAIN, impact=BLOW | {"velocity": 0}, speed=70)
    assert impact_of(trace).force == near(2 * 0.007 * 9.81)


def test_the_loop_of_a_slight_undercut_is_not_metal():
    """The path's radius at the top is 66² / (66 + 7·(180 / 22.84)²), which is 0.3 less than the roller's."""
    trace = traced(segments=[("harmonic", 22.84, 14), ("harmonic", 22.84, -14), ("dwell", 314.32, 0)])
    assert np.abs(trace.contact.profile).max() >= 57 - 1e-9 > np.abs(metal_surface(trace)).max()


@pytest.mark.parametrize(("gap", "expected"), [(-0.3, "fail"), (0.7, "warn")])
def test_a_gap_that_is_certain_speaks_before_a_deeper_one_that_is_not(gap, expected):
    check = judged(
        "guide-clearance", "linear-groove", loads={"guide": {"friction": 0, "near": 75.05 + gap, "far": 190}}
    )
    assert (check.status, check.marginal, check.value) == (expected, gap > 0, pytest.approx(gap, abs=1e-3))
    assert ("into the guide" in check.message) == (gap < 0)


@pytest.mark.parametrize("pivot", [50, 58])
def test_a_pivot_in_the_cam_is_told_how_far_its_centre_is_inside(pivot):
    """The lobe's height is by the law of cosines."""
    apart = math.acos((pivot**2 + 50**2 - 52**2) / (2 * pivot * 50)) + math.radians(14)
    inside = math.sqrt(pivot**2 + 50**2 - 2 * pivot * 50 * math.cos(apart)) - 9 - pivot
    check = judged("pivot-clearance", follower=ARM | {"pivot_distance": pivot, "arm_length": 50, "pivot_diameter": 16})
    assert quoted(check)[1:-1] == shown(inside + 8, *[inside] * (inside > 0))


def test_a_knifes_arm_touches_the_cam_and_has_no_gap_to_give():
    check = judged(
        "arm-clearance", follower=ARM | {"tip": "knife", "arm_length": 100, "pivot_distance": 125}, segments=STILL
    )
    assert (check.status, check.value) == ("pass", None)


def test_no_point_that_may_be_nearest_an_arm_is_ever_ruled_out():
    """The outline is a circle, turned so that each of its points in turn is nearest, ever further away."""
    points, arm = 30 * np.exp(2j * np.pi * np.arange(203) / 203), Bar(0j, -90 + 0j, 2, 2)
    turn = 1j * np.conj(points[:, None]) / 30
    position, stretches = _within_reach(arm, -45 - 1j * np.linspace(37, 77, 203)[:, None], turn, points)
    assert all(point in stretches[position == index] for index, point in enumerate(points))


def test_a_slim_second_roller_that_is_never_pressed_is_not_bent():
    assert not judged("roller-bending", "conjugate", follower={"second_radius": 0.1}, segments=STILL)
