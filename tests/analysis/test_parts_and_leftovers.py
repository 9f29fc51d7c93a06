"""A bought roller against its own figures, inputs that others overrule, and the play that a load crosses."""

import math

import pytest

from tests.analysis.eccentric import ARM, COIL, FLAT, RATE, SIDES, STILL, judged, near, quoted, rpm, shown, status

PART = {"part": "NATR8-PP", "radius": None}  # 24 by 14, rated at 5,500 and 6,700 N and 7,500 rpm


@pytest.mark.parametrize(("share", "warns"), [(0.94, True), (0.96, False), (1.04, False), (1.06, True)])
@pytest.mark.parametrize(("key", "own"), [("spring_rate", RATE), ("preload", 13 * RATE)])
def test_a_figure_may_be_a_twentieth_from_the_coils(key, own, share, warns):
    check = judged("not-used", spring=COIL, loads={key: share * own})
    assert (check and (check.status, quoted(check))) == (("warn", shown(own, share * own)) if warns else None)


@SIDES
def test_a_flat_arm_may_be_a_quarter_short_of_the_cam(share, broken):
    reach = math.sqrt(135.2**2 - (43 + 6) ** 2)
    check = judged("not-used", follower=ARM | FLAT | {"face_offset": 6, "arm_length": 0.75 * reach / share})
    assert (check and quoted(check)) == (shown(reach) if broken else None)


def test_a_round_tip_uses_its_arm_however_short():
    assert not judged("not-used", follower=ARM | {"arm_length": 90}, segments=STILL)


def test_the_first_input_that_is_not_used_gives_the_advice():
    check = judged("not-used", spring=COIL, follower=ARM | FLAT | {"arm_length": 30}, loads={"preload": 9})
    assert "Change the spring" in check.message


@pytest.mark.parametrize(("share", "expected"), [(0.9, "pass"), (1.0005, "pass"), (1.002, "warn")])
@pytest.mark.parametrize(
    ("key", "own"), [("width", 14), ("bearing_rating", 5500), ("static_rating", 6700), ("speed_limit", 7500)]
)
def test_a_part_is_no_better_than_its_own_figures(key, own, share, expected):
    check = judged("roller-part", follower=PART | {key: share * own})
    assert (check.status, check.value) == (expected, 24)


def test_a_part_of_few_figures_is_not_overstated():
    part = {"part": {"name": "plain", "diameter": 0.9}, "radius": None}
    assert status("roller-part", follower=part) == status("roller-part", follower=part | {"width": 7}) == "pass"
    assert status("roller-part", follower={"part": {"name": "thin", "diameter": 18, "width": 0.4}}) == "pass"


@pytest.mark.parametrize(
    ("kind", "sizes", "diameter"),
    [
        ("disc", {"radius": 13.3}, 26.6),
        ("conjugate", {"second_radius": 10.7}, 21.4),
        ("conjugate", {"radius": 13.3}, 26.6),
        ("disc", {"second_radius": 10.7}, None),
    ],
)
def test_a_roller_of_another_size_is_named_by_its_diameter(kind, sizes, diameter):
    check = judged("roller-part", kind, follower=PART | sizes)
    assert (check.status, check.value) == (("warn", near(diameter)) if diameter else ("pass", 24))
    assert quoted(check)[-1] == (diameter or 24)


@pytest.mark.parametrize(("crown", "unknown"), [(None, True), (400, False)])
def test_an_unknown_crown_is_mentioned(crown, unknown):
    assert ("crown" in judged("roller-part", follower=PART | {"crown_radius": crown}).message) == unknown


def ellipse_pressure(force, along, across, modulus=206_000 / 1.82):
    """Hertz's own solution for these two curvatures, by bisection on the ellipse's shape."""
    from scipy.special import ellipe, ellipk

    low, high = 1e-9, 1 - 1e-12
    for _ in range(60):
        m = (low + high) / 2
        ratio = (ellipe(m) / (1 - m) - ellipk(m)) / (ellipk(m) - ellipe(m))
        low, high = (m, high) if ratio < along / across else (low, m)
    major = (3 * force * (ellipk(m) - ellipe(m)) / (math.pi * modulus * m * across)) ** (1 / 3)
    return 1.5 * force / (math.pi * major**2 * math.sqrt(1 - m))


@SIDES
def test_the_usual_crown_is_tried_against_the_limit(share, broken):
    stress = ellipse_pressure(230, 1 / 12 + 1 / 43, 1 / 500)
    check = judged("roller-crown", follower=PART, segments=STILL, limits={"contact_stress": stress / share})
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.limit) == ("warn", near(stress, 1e-3), near(stress / share))
        assert quoted(check)[-3:] == shown(500, stress, stress / share)


@pytest.mark.parametrize(
    "changes",
    [
        {"follower": PART | {"crown_radius": 400}},
        {"follower": {"part": {"name": "own", "diameter": 18}}},
        {"follower": PART, "speed": None},
        {"follower": PART, "limits": {}},
        {"follower": {"part": "NATR8-PP", "tip": "shoe"}},
    ],
)
def test_no_crown_is_tried_without_a_catalogue_roller_a_load_and_a_limit(changes):
    assert not judged("roller-crown", **{"limits": {"contact_stress": 30}} | changes)


UNEVEN = [("cycloidal", 70, 5), ("cycloidal", 60, 4), ("dwell", 40, 0), ("cycloidal", 80, -3.5)]
UNEVEN += [("dwell", 20, 0), ("cycloidal", 90, -5.5)]


@SIDES
@pytest.mark.parametrize(
    ("follower", "tables", "least"),
    [({}, {}, 3.5), (ARM, {}, 124.8 * math.radians(3.5)), ({}, {"tool": {"linkage": "ratio", "ratio": 2.5}}, 1.4)],
)
def test_a_backlash_that_is_crossed_may_be_a_tenth_of_the_smallest_move(follower, tables, least, share, broken):
    """The load turns round as a working load comes on, and there is no mass to strike a blow."""
    loads = {"work": [{"from": 140, "to": 160, "force": -900}]}
    sizes = {"clearance": share * least / 10}
    check = judged("crossover", "groove", cam=sizes, follower=follower, loads=loads, segments=UNEVEN, **tables)
    assert (check.status, check.value, check.limit) == ("warn" if broken else "pass", 0, 0)
    assert quoted(check) == [140, 160] + [10] * broken


def test_a_backlash_that_is_never_crossed_passes():
    check = judged("crossover", "groove", cam={"clearance": 3})
    assert (check.status, check.value, check.limit) == ("pass", 0, 0)


def test_a_cam_that_stands_still_loses_no_move():
    loads = {"work": [{"from": 140, "to": 160, "force": -900}]}
    assert status("crossover", "groove", loads=loads, segments=STILL) == "pass"


@SIDES
def test_a_blow_under_two_millimetres_a_second_only_touches(share, broken):
    """In a dwell, 3 N takes 0.7 kg across the play one way, and 1 N takes it back."""
    speed = 2 * share
    loads = {"mass": 0.7, "work": [{"from": 140, "to": 260, "force": -4}]}
    play = speed**2 / (2 * 3000 / 0.7)
    check = judged("crossover", "groove", 1, cam={"clearance": play}, loads=loads, segments=STILL, speed=700)
    assert (check.status, check.value, check.limit) == ("warn" if broken else "pass", near(speed, 2e-3), 0)
    assert (check.angle, check.results["crossover_speed"]) == (near(140), check.value)
    assert quoted(check) == shown(140, 260, speed, *[140] * broken)


def test_without_a_backlash_only_the_places_are_given():
    """Inertia alone changes sign where the eccentric's acceleration does."""
    check = judged("crossover", "conjugate", 0, loads={"mass": 0.7}, speed=rpm(900))
    assert (check.status, check.value, check.angle, quoted(check)) == ("skipped", None, near(90), [90, 270])
