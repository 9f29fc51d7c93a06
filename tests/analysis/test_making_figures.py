"""Balance, waviness, tolerance, and what shakes the train from outside its model, against hand calculations."""

import math

import pytest

from tests.analysis.eccentric import (
    ARM,
    FLAT,
    LIFT,
    SECANT,
    SIDES,
    SLOPE,
    STEEL,
    STILL,
    judged,
    near,
    peak,
    quoted,
    rpm,
    shown,
    status,
)

HOLE = {"drive": {"balancing": "hole"}}
MOMENT = math.pi * 50**2 * 7  # of the eccentric's area about its axis


def test_the_largest_hole_fills_the_heavy_side_between_its_walls():
    """That side runs from the bore at 8.5 to the rim at 57."""
    check = judged("balance", follower=FLAT, limits={"clearance": 6}, **HOLE)
    radius, distance = (57 - 8.5) / 2 - 6, (57 + 8.5) / 2
    assert radius**2 * distance * math.pi < MOMENT
    left = 100 * (1 - math.pi * radius**2 * distance / MOMENT)
    assert (check.status, check.value, check.limit) == ("warn", pytest.approx(left, abs=0.5), 0)
    assert quoted(check) == [near(2 * radius, 0.01), near(distance, 0.01), 6, pytest.approx(left, abs=1)]
    size, place = quoted(check)[:2]
    assert check.value == pytest.approx(100 * (1 - math.pi * size**2 / 4 * place / MOMENT), abs=0.04)


def test_a_hole_that_is_large_enough_has_the_cams_own_moment():
    check = judged("balance", follower=FLAT, limits={"clearance": 0.5}, cam={"bore": 6}, **HOLE)
    size, place = quoted(check)
    assert (check.status, check.value, check.limit) == ("pass", 0, 0)
    assert math.pi * size**2 / 4 * place == near(MOMENT, 1e-3)


def test_with_no_room_for_a_hole_the_whole_unbalance_is_left():
    check = judged("balance", follower=FLAT, limits={"clearance": 25}, **HOLE)
    assert (check.status, check.value, check.limit, quoted(check)) == ("warn", 100, 0, [25])


def test_a_circle_needs_no_hole():
    check = judged("balance", segments=STILL, **HOLE)
    assert (check.status, check.value, check.limit) == ("pass", 0, 0)


# Under a flat face the surface passes at 50 mm a radian, so a wave of this length comes 30 times in a turn.
WAVELENGTH = math.tau * 50 / 30
SPIN = 900.0  # (rad/s)²


def wavy(height, **more):
    machining = {"waviness": height, "wavelength": WAVELENGTH, "allowed_share": more.pop("share", 0.2)}
    return {"machining": machining, "follower": FLAT, "speed": rpm(SPIN)} | more


@SIDES
def test_a_ripple_may_add_its_share_of_the_acceleration(share, broken):
    allowed = 2 * 0.2 * 7 / 30**2
    check = judged("waviness", **wavy(share * allowed))
    assert (check.status, check.marginal, check.aim) == ("warn" if broken else "pass", False, None)
    assert (check.value, check.limit, check.results["allowed_waviness"]) == near((share * allowed, allowed, allowed))
    assert quoted(check)[2:] == shown(20, 0, allowed, WAVELENGTH)
    assert quoted(check)[0] in shown(share * 0.2 * 7 * SPIN, share * 0.2 * 7 * SPIN / 1000)


@SIDES
@pytest.mark.parametrize("fails", [False, True])
def test_a_ripple_shakes_the_follower_off_where_it_is_held_least(fails, share, broken):
    least, per_height = 9 - 0.7 * 0.007 * SPIN, 0.7 * 30**2 * SPIN / 2000
    height = share * least / per_height / (1 if fails else 1.3)
    check = judged("waviness", force=9, loads={"mass": 0.7}, **wavy(height, share=1))
    assert check.status == ("pass", "warn", "fail")[fails + broken]
    assert (check.limit, check.aim) == near((least / per_height / 1.3,) * 2)
    assert quoted(check)[3] == near(per_height * height, 1e-3)
    assert ("shakes the follower off" in check.message) == (check.status == "fail")


def test_a_follower_that_jumps_anyway_has_no_tolerance():
    check = judged("waviness", force=3, loads={"mass": 0.7}, **wavy(0.3))
    assert (check.status, "contact is lost anyway" in check.message) == ("skipped", True)


def test_a_cam_that_stands_still_has_no_share_to_keep():
    check = judged("waviness", "conjugate", segments=STILL, cam={"clearance": 0.07}, **wavy(0.02))
    assert (check.status, check.limit) == ("pass", 0.07)


@pytest.mark.parametrize(("allowed", "can_be_held"), [(0.99e-4, False), (1.01e-4, True)])
def test_no_shop_holds_a_tenth_of_a_micron(allowed, can_be_held):
    assert ("Ask the shop" in judged("waviness", **wavy(0.01, share=allowed * 30**2 / 14)).message) == can_be_held


@SIDES
@pytest.mark.parametrize(("play", "limit"), [(0.002, 0.002), (0.03, 2 * 0.2 * 7 / 30**2)])
def test_two_crests_bind_in_less_play_than_a_waves_height(play, limit, share, broken):
    check = judged("waviness", "conjugate", cam={"clearance": play}, **wavy(share * play))
    assert (check.status == "fail", check.value, check.limit) == (broken, share * play, near(limit))
    assert check.results["allowed_waviness"] == near(limit)
    if broken:
        assert quoted(check) == shown(share * play, play, share * play, limit)


@pytest.mark.parametrize(("play", "expected", "limit"), [(0.002, "pass", 0.002), (None, "fail", 0)])
def test_a_wave_may_just_fill_the_play(play, expected, limit):
    check = judged("waviness", "conjugate", cam={"clearance": play}, **wavy(0.002))
    assert (check.status, check.limit, check.results["allowed_waviness"]) == (expected, limit, limit or None)


@pytest.mark.parametrize("changes", [{"speed": None}, {"segments": STILL}])
def test_crests_bind_at_any_speed(changes):
    check = judged("waviness", "conjugate", cam={"clearance": 0.03}, **wavy(0.04, **changes))
    assert (check.status, check.limit) == ("fail", 0.03)


@SIDES
@pytest.mark.parametrize(
    ("changes", "gain", "allowed"),
    [
        ({}, SECANT, 1.4),
        ({"margins": {"output": 0.03}}, SECANT, 0.42),
        ({"follower": FLAT, "tool": {"linkage": "ratio", "ratio": 2.5}}, 2.5 + 0 * SECANT, 1.4),
    ],
)
def test_a_profiles_tolerance_moves_the_load_most_on_the_flank(changes, gain, allowed, share, broken):
    most = allowed / gain.max()
    check = judged("tolerance", drawing={"profile_tolerance": share * most}, **changes)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.aim, check.angle) == (
            "warn",
            near(share * most),
            near(most),
            peak(gain)[1],
        )
        assert quoted(check) == shown(share * most, share * allowed, peak(gain)[1], allowed)


@pytest.mark.parametrize(("play", "warns"), [(None, True), (0.059, True), (0.06, False), (0.061, False)])
def test_two_tolerances_must_fit_in_the_play(play, warns):
    check = judged("tolerance", "conjugate", cam={"clearance": play}, drawing={"profile_tolerance": 0.03})
    assert (check and (check.value, check.limit, quoted(check))) == (
        (0.06, play or 0, [0.06, play or 0]) if warns else None
    )


def shaft(stiffness, mass=0.8, damping=0.2):
    train = {"stiffness": 9e5, "damping_ratio": damping, "mass": 0.1, "contact_stiffness": 9e6}
    return train | {"camshaft_stiffness": stiffness, "camshaft_mass": mass}


def whirl(stiffness, spin, mass=0.8, damping=0.2):
    ratio = math.sqrt(spin * mass / 1000 / stiffness)
    return STEEL * MOMENT * 13 * spin / 1000 / stiffness / math.hypot(1 - ratio**2, 2 * damping * ratio)


@SIDES
@pytest.mark.parametrize(("margins", "gap"), [({}, 1), ({"gap": 0.4}, 0.4), ({"gap": 0}, 1)])
def test_a_camshaft_may_bend_by_the_gap(margins, gap, share, broken):
    tables = {"train": shaft(230 / (share * gap)), "margins": margins}
    check = judged("camshaft-bending", follower=FLAT, loads={"mass": 0.2}, speed=1, **tables)
    assert (check and (check.status, check.value, quoted(check))) == (
        ("warn", near(share * gap), shown(share * gap, gap)) if broken else None
    )


@pytest.mark.parametrize("damping", [0.07, 0.2])
def test_its_unbalance_bends_it_as_a_mass_on_a_spring(damping):
    """The follower is too light to matter."""
    train = shaft(130, 0.8, damping) | {"mass": 1e-6}
    check = judged("camshaft-bending", force=300, follower=FLAT, loads={"mass": 1e-6}, speed=rpm(9e4), train=train)
    assert check.value == near(300 / 130 + whirl(130, 9e4, 0.8, damping), 1e-3)


def unbalanced(force, ratio=None, **tables):
    """On a stiff shaft the follower's 0.6 kg moves with the cam, and so with its whirl."""
    tool = {"tool": {"linkage": "ratio", "ratio": ratio}} if ratio else {}
    tables = {"follower": FLAT, "loads": {"mass": 0.5}, "speed": rpm(4e4), "train": shaft(9000)} | tool | tables
    return judged("camshaft-bending", force=force, **tables)


FOLLOWING = 1 / (1 - 1.4 * 40 / 9000)  # the shaft's magnification of the motion, with all 1.4 kg on it
INERTIA = 0.6 * 40 * 7 * (1 + 0.6 * 40 / 9000 * FOLLOWING)
SHAKE = 0.6 * 40 * whirl(9000, 4e4)


@pytest.mark.parametrize(("share", "thrown"), [(-0.3, False), (0.3, True), (0.7, True), (1.3, False)])
def test_its_whirl_could_throw_off_a_follower_that_is_only_just_held(share, thrown):
    check = unbalanced(INERTIA + share * SHAKE)
    assert (check and (check.value, "throw" in check.message)) == (
        (near(whirl(9000, 4e4), 1e-3), True) if thrown else None
    )


def rippled(force=230, height=0.003, **tables):
    tables = {"loads": {"mass": 0.7}} | wavy(height) | tables
    return judged("waviness-added", force=force, **tables)


@pytest.mark.parametrize("rating", ["static_rating", "bearing_rating"])
@pytest.mark.parametrize(("share", "warns"), [(-0.02, False), (0.02, True), (0.98, True), (1.02, False)])
def test_a_ripple_could_take_a_roller_over_its_rating(rating, share, warns):
    added = 0.7 * (math.tau * 43 / WAVELENGTH) ** 2 * SPIN * 0.003 / 2000
    check = rippled(follower={rating: 230 + share * added}, segments=STILL)
    assert (check and (check.status, quoted(check))) == (("warn", shown(added)) if warns else None)


@pytest.mark.parametrize("limit", ["output_error", "dwell_vibration"])
@SIDES
def test_a_ripple_moves_the_load_by_half_its_height(limit, share, broken):
    train = {"stiffness": 9e6, "damping_ratio": 0.2}
    check = rippled(segments=STILL, train=train, limits={limit: 0.0015 / share})
    assert bool(check) == broken


def test_a_cam_with_no_dwell_has_no_vibration_in_one():
    assert not rippled(train={"stiffness": 900, "damping_ratio": 0.2}, limits={"dwell_vibration": 1e-9})


@pytest.mark.parametrize(("ratio", "gain"), [(None, 1), (2.5, 2.5)])
@pytest.mark.parametrize(("share", "warns"), [(0.9, True), (1.1, False)])
def test_a_whirl_could_take_the_load_over_its_limit_on_error(ratio, gain, share, warns):
    """With a follower of no weight, nothing else moves it."""
    light = {"loads": {"mass": 1e-6}, "train": shaft(9000) | {"mass": 1e-6}}
    circle = whirl(9000, 4e4) * (43 + 7 / gain) ** 2 / 50**2 / gain
    check = unbalanced(230, ratio, limits={"output_error": share * gain * circle}, **light)
    assert bool(check) == warns


@SIDES
def test_a_flywheel_lets_the_shaft_run_fast_enough_to_jump(share, broken):
    top = share * rpm(230 / (0.7 * 0.007))
    check = judged("fluctuation", loads={"mass": 0.7}, speed=top / 1.15, drive={"speed_fluctuation": 0.3})
    assert (check and (check.status, check.value, quoted(check))) == (
        ("warn", near(top), shown(top)) if broken else None
    )


@pytest.mark.parametrize(
    "changes", [{"speed": 2100}, {"kind": "conjugate"}, {"shaft": {"acceleration": 3}}, {"cam": {"open": True}}]
)
def test_fluctuation_is_judged_only_for_a_steady_cam_that_holds_its_follower_by_force(changes):
    assert not status(
        "fluctuation", **{"loads": {"mass": 0.7}, "speed": 2000, "drive": {"speed_fluctuation": 0.3}} | changes
    )


def wedge(rise):
    return {"segments": rise, "cam": {"open": True}}


WEDGE = wedge([("constant-velocity", 130, 14)])


@SIDES
@pytest.mark.parametrize(
    ("kind", "changes", "inertia", "slope", "load", "angles"),
    [
        ("disc", WEDGE, 0.7, 14, 230, [0, 130]),
        ("groove", WEDGE | {"force": -230}, 0.7, 14, 230, [0, 130]),
        ("disc", wedge([("dwell", 20, 0), ("constant-velocity", 130, 14)]), 0.7, 14, 230, [150]),
        ("disc", WEDGE | {"loads": {"mass": 0.7, "spring_rate": 9, "preload": 0}}, 0.7, 14, 230, [0]),
        (
            "disc",
            WEDGE | {"tool": {"linkage": "ratio", "ratio": 2.5, "mass": 0.3}},
            0.7 + 0.3 * 2.5**2,
            14 / 2.5,
            230,
            [0, 130],
        ),
        (
            "disc",
            WEDGE | {"follower": ARM, "loads": {"inertia": 0.7 * 0.1248**2}},
            0.7,
            124.8 * math.radians(14),
            230,
            [0, 130],
        ),
    ],
)
def test_an_open_cams_follower_may_overrun_by_a_thousandth_of_its_stroke(
    kind, changes, inertia, slope, load, angles, share, broken
):
    velocity = share * math.sqrt(2 * load * slope / inertia)
    speed = velocity / (slope / 130) / 6
    check = judged("ends-at-speed", kind, **{"loads": {"mass": 0.7}, "speed": speed} | changes)
    assert bool(check) == broken
    if broken:
        assert (check.status, check.value, check.angle) == ("warn", near(velocity), angles[0])
        assert quoted(check) == shown(velocity, *angles)


def test_the_faster_end_is_named():
    rise = [("constant-velocity", 90, 5), ("constant-velocity", 40, 9)]
    check = judged("ends-at-speed", loads={"mass": 0.7}, speed=900, **wedge(rise))
    assert (check.value, check.angle, check.ranges) == (near(9 / 40 * 5400), 130, ((0, 0), (130, 130)))


def test_a_follower_that_comes_to_rest_needs_no_load_to_stop_it():
    assert not judged("ends-at-speed", force=0, loads={"mass": 0.7}, speed=900, **wedge([("cycloidal", 130, 14)]))


def test_a_slight_load_stops_only_a_slow_follower():
    speed = 1.01 * math.sqrt(2 * 0.23 * 14 / 0.7) / (14 / 130) / 6
    assert judged("ends-at-speed", force=0.23, loads={"mass": 0.7}, speed=speed, **WEDGE)
    assert not judged(
        "ends-at-speed",
        loads={"mass": 0.7},
        speed=900,
        segments=[("constant-velocity", 180, 14), ("constant-velocity", 180, -14)],
    )


def test_a_whirl_moves_a_slide_further_on_a_flank():
    """By the secant of the pressure angle, which an offset makes large."""
    light = {"loads": {"mass": 1e-6}, "train": shaft(9000) | {"mass": 1e-6}, "follower": {"offset": 40}}
    bent = unbalanced(230, limits={"output_error": 0.003}, **light).value
    secant = (1 + (SLOPE - 40) ** 2 / (math.sqrt(52**2 - 40**2) + LIFT) ** 2).max() ** 0.5
    found = [bool(unbalanced(0.01, limits={"output_error": each * bent * secant}, **light)) for each in (0.97, 1.03)]
    assert found == [True, False]


def test_a_camshaft_with_no_damping_still_has_a_bounded_whirl():
    train = shaft(130, 0.8, 0) | {"mass": 1e-6}
    check = judged("camshaft-bending", follower=FLAT, loads={"mass": 0}, speed=rpm(130 / 0.0008), train=train)
    assert check.value == near(230 / 130 + whirl(130, 130 / 0.0008, 0.8, 1e-3), 1e-3)


def test_a_camshaft_under_no_train_throws_nothing_off():
    assert not judged("camshaft-bending", follower=FLAT, speed=700, train=shaft(9000))


def test_the_whole_unbalance_is_left_whichever_way_it_points():
    check = judged("balance", follower=FLAT, limits={"clearance": 25}, start_angle=40, **HOLE)
    assert check.value == 100


def test_a_ripple_shakes_nothing_off_between_two_cams():
    check = judged("waviness", "conjugate", 3, cam={"clearance": 0.5}, loads={"mass": 0.7}, **wavy(0.3))
    assert (check.status, check.limit, "/s²" in check.message) == ("warn", near(2 * 0.2 * 7 / 30**2), True)


def test_at_a_resonance_a_ripple_is_judged_by_its_acceleration_alone():
    check = judged("waviness", loads={"mass": 0.7}, train={"stiffness": 0.63}, **wavy(0.3))
    assert (check.status, check.limit) == ("warn", near(2 * 0.2 * 7 / 30**2))
