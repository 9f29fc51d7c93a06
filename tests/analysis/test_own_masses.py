"""A mass that is less than its parts weigh: the figures, and the speed from which it matters."""

import math

import pytest

from tests.analysis.eccentric import ARM, FLAT, SIDES, STEEL, judged, near, quoted, rpm, shown, status

ROLLER = STEEL * math.pi * 9**2 * 13
GUIDE = {"guide": {"friction": 0, "near": 110, "far": 190}}
STIFF = {"stiffness": 9e4, "contact_stiffness": 9e5, "damping_ratio": 0.2}
SWING = math.radians(7)  # the arm's amplitude, as the slide's is 7 mm


def tube(length):
    return STEEL * math.pi * (8**2 - 7.2**2) * length


@pytest.mark.parametrize(
    ("follower", "guide", "own", "parts"),
    [
        ({}, {}, ROLLER, "a solid roller alone"),
        ({}, GUIDE, ROLLER, "a solid roller alone"),
        ({"stem_diameter": 16}, {}, ROLLER, "a solid roller alone"),
        ({"width": 11}, {}, ROLLER * 11 / 13, "a solid roller alone"),
        ({"material": "iron-grey-class-30"}, {}, ROLLER * 7200 / 7830, "a solid roller alone"),
        ({"stem_diameter": 16}, GUIDE, ROLLER + tube(190 - 52), "stem and a solid roller"),
        ({"stem_diameter": 16} | FLAT, GUIDE, tube(190 - 43), "stem alone"),
        ({"stem_diameter": 16, "tip": "shoe"}, GUIDE, tube(190 - 52), "stem alone"),
    ],
)
def test_it_matters_once_the_whole_mass_would_be_thrown_off(follower, guide, own, parts):
    given, thrown = 0.8 * own, rpm(230 / (own * 0.007))
    slow, fast = (
        judged("roller-mass", follower=follower, loads={"mass": given} | guide, speed=share * thrown)
        for share in (0.99, 1.01)
    )
    assert slow is None
    assert (fast.status, fast.value, fast.limit, fast.unit) == ("warn", near(given), near(own), "kg")
    assert quoted(fast) == shown(given, own)
    assert parts in fast.message


def test_a_roller_of_no_known_width_weighs_nothing():
    assert not judged("roller-mass", cam={"width": None}, loads={"mass": 1e-5}, speed=90_000)


def test_a_follower_that_jumps_anyway_is_not_blamed_on_its_roller():
    assert not judged("roller-mass", loads={"mass": 0.8 * ROLLER}, speed=1.2 * rpm(230 / (ROLLER * 0.007)))


@SIDES
@pytest.mark.parametrize(("kind", "own"), [("groove", ROLLER), ("conjugate", ROLLER * (1 + (11 / 9) ** 2))])
def test_between_two_walls_it_matters_once_it_outweighs_the_load(kind, own, share, broken):
    """What is missing then takes as much as the force and the given mass together."""
    speed = share * rpm(230 / ((own - 2 * 0.004) * 0.007))
    check = judged("roller-mass", kind, follower={"second_radius": 11}, loads={"mass": 0.004}, speed=speed)
    assert (check and check.limit) == (near(own) if broken else None)


@SIDES
def test_an_arm_carries_its_roller_at_the_tip(share, broken):
    own = ROLLER * 0.1248**2
    speed = share * rpm(230 * 0.1248 / (own * SWING))
    check = judged("roller-mass", follower=ARM, loads={"inertia": 0.8 * own}, speed=speed)
    assert (check and (check.value, check.limit, check.unit)) == (
        (near(0.8 * own), near(own), "kg·m²") if broken else None
    )


@SIDES
@pytest.mark.parametrize(
    ("follower", "loads"), [({"stem_diameter": 16}, {"mass": 2} | GUIDE), (ARM, {"inertia": 0.03})]
)
def test_a_trains_own_mass_must_be_half_its_rollers(follower, loads, share, broken):
    train = STIFF | {"mass": ROLLER / 2 / share}
    check = judged("roller-mass", follower=follower, loads=loads, train=train, speed=90)
    assert (check and (check.value, check.limit, check.unit)) == (
        (near(train["mass"]), near(ROLLER), "kg") if broken else None
    )


@SIDES
def test_a_train_that_is_a_little_light_matters_once_the_rest_would_throw_it_off(share, broken):
    speed = share * rpm(230 / ((0.03 + ROLLER) * 0.007))
    check = judged("roller-mass", loads={"mass": 0.03}, train=STIFF | {"mass": 0.7 * ROLLER}, speed=speed)
    assert (check and (check.value, check.limit)) == ((near(0.7 * ROLLER), near(ROLLER)) if broken else None)


@SIDES
@pytest.mark.parametrize("tool", [0, 0.003])
def test_a_tools_mass_does_not_stand_in_for_the_roller(tool, share, broken):
    """Through a ratio of 2 the slide's amplitude is 3.5 mm, and the tool's mass is felt four times over."""
    tables = {"tool": {"linkage": "ratio", "ratio": 2, "mass": tool}} if tool else {}
    speed = share * rpm(230 / ((ROLLER + 4 * tool) * (0.0035 if tool else 0.007)))
    train = {"stiffness": 9e4, "damping_ratio": 0.2}
    check = judged("roller-mass", loads={"mass": 0.015}, train=train, speed=speed, **tables)
    assert (check and (check.value, check.limit)) == ((near(0.015), near(ROLLER)) if broken else None)


@SIDES
def test_a_mass_given_for_an_arm_matters_once_it_would_throw_the_arm_off(share, broken):
    at_tip = 0.7 * 0.1248**2
    speed = share * rpm(230 * 0.1248 / (at_tip * SWING))
    check = judged("mass-on-arm", follower=ARM, loads={"mass": 0.7, "inertia": 0.008}, speed=speed)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.limit) == ("warn", near(0.008), near(at_tip))
        assert quoted(check) == shown(0.7, at_tip, 0.008)


def test_a_mass_that_the_inertia_holds_already_does_not_matter():
    assert not status("mass-on-arm", "groove", follower=ARM, loads={"mass": 0.7, "inertia": 0.011}, speed=9000)


@SIDES
@pytest.mark.parametrize(
    ("kind", "follower", "volume"),
    [
        ("disc", FLAT, math.pi * (50**2 - 8.5**2) * 13),
        ("conjugate", FLAT, 2 * math.pi * (50**2 - 8.5**2) * 13),
        ("face", {}, math.pi * (66.5**2 - 53.5**2) * 43),
    ],
)
def test_the_shafts_mass_must_hold_half_the_cams(kind, follower, volume, share, broken):
    own = STEEL * volume
    train = STIFF | {"mass": 0.2, "camshaft_stiffness": 7e4, "camshaft_mass": own / 2 / share}
    check = judged("camshaft-mass", kind, follower=follower, loads={"mass": 0.6}, train=train, speed=90)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.limit, check.aim) == ("warn", near(own, 1e-3), near(own / 2, 1e-3))
        assert [check.value, *quoted(check)] == shown(own / 2 / share, own / 2 / share, own)


def test_a_part_of_no_known_size_takes_nothing_from_the_other():
    fast = {"follower": {"stem_diameter": 16}, "speed": 90_000}
    assert judged("roller-mass", cam={"width": None}, loads=GUIDE, **fast).limit == near(tube(190 - 52))
    below_the_tip = {"guide": {"friction": 0, "near": 20, "far": 40}}
    assert judged("roller-mass", loads=below_the_tip, **fast).limit == near(ROLLER)
