"""What holds a follower on and what jams it, from the loads on an eccentric written out term by term."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.closing_force import greatest_normal, held_by_spring, least_normal
from camstudio.analysis.lift_off import jump_speed
from tests.analysis.eccentric import (
    ANGLE,
    ARM,
    BEND,
    COIL,
    FLAT,
    LIFT,
    RATE,
    SECANT,
    SIDES,
    SLOPE,
    STEEL,
    TANGENT,
    cam,
    judged,
    near,
    peak,
    quoted,
    rpm,
    shown,
    status,
    traced,
)

COILS = STEEL * math.pi * 1.5**2 * math.pi * 23 * 7  # kg
OPEN = {"cam": {"open": True}}


@SIDES
@pytest.mark.parametrize("force", [0.23, 230])
@pytest.mark.parametrize("fails", [False, True])
def test_inertia_lifts_the_follower_at_the_top(force, fails, share, broken):
    lifting = share / (1 if fails else 1.3)
    spin = lifting * force / (0.7 * 0.007)
    check, load = (
        judged("contact-loss", force=force, loads={"mass": 0.7}, speed=rpm(spin)),
        force * (1 + lifting * BEND / 7),
    )
    assert (check.status, check.limit, check.angle) == (("pass", "warn", "fail")[fails + broken], 0, near(180))
    assert (check.value, check.aim) == near((force * (1 - lifting), 0.3 * force * lifting))
    jump = rpm(spin / lifting)
    assert check.results == near(
        {
            "jump_speed": jump,
            "max_torque": np.abs(load * SLOPE).max() / 1000,
            "max_normal_force": (load * SECANT).max(),
            "min_normal_force": force * (1 - lifting),
            "closing_force_factor": 1 / lifting,
        }
    )
    if check.status == "fail":
        off = ANGLE[load < 0]
        assert quoted(check) == shown(off[0], off[-1], check.value, 180, jump)
    else:
        assert quoted(check) == shown(check.value, 180, 1 / lifting, 1.3, jump)


def test_a_follower_under_no_force_rattles():
    check = judged("contact-loss", force=0)
    assert (check.status, check.marginal, check.value, check.limit) == ("warn", False, 0, 0)
    assert "rattle" in check.message


def test_the_first_corner_that_throws_it_is_named():
    lobes = [("dwell", 20, 0), *[("constant-velocity", 80, 3), ("constant-velocity", 90, -3)] * 2]
    check = judged("contact-loss", loads={"mass": 0.7}, segments=lobes)
    assert (check.status, check.angle, check.results["jump_speed"]) == ("fail", 100, 0)
    assert judged("contact-loss", segments=lobes).results["jump_speed"] is None


def test_an_undamped_resonance_throws_it_off():
    check = judged("contact-loss", loads={"mass": 0.7}, train={"stiffness": 70}, speed=rpm(1e5))
    assert (check.status, check.value, check.limit) == ("fail", None, 0)
    assert status("contact-loss", speed=None) == "skipped"


def test_between_two_walls_the_greater_force_may_be_on_either():
    check = judged("contact-loss", "conjugate", -230, follower=FLAT, loads={"mass": 0.7}, speed=rpm(9000))
    assert (check.status, check.results["max_normal_force"]) == ("pass", near(230 + 0.7 * 63))


@SIDES
@pytest.mark.parametrize(("follower", "scale"), [({}, 1), ({}, 1e-3), (ARM, 1)])
def test_a_third_of_the_coils_may_throw_it_off(follower, scale, share, broken):
    """On the arm the spring acts at the tip, and 14° is 30.5 mm there. A load may take nearly all its force."""
    half = 124.8 * math.radians(7) if follower else 7
    whole = RATE * (13 + 2 * half)
    loads = {"inertia": 0.005 * 0.1248**2, "spring_arm": 124.8} if follower else {"mass": 0.005}
    if scale < 1:
        lobe = {"from": 179.9, "to": 180.1, "force": -whole * (1 - scale)}
        loads, whole = loads | {"work": [lobe]}, whole * scale
    own, heavier = (rpm(whole / (mass * half / 1000)) for mass in (0.005, 0.005 + COILS / 3))
    tables = {"spring": COIL, "speed": share * heavier, "margins": {"closing_force": 1}}
    check = judged("contact-loss", force=0, follower=follower, loads=loads, **tables)
    assert (check.status, check.marginal, check.limit) == ("warn" if broken else "pass", False, 0)
    assert "third of the spring's own mass" in check.message if broken else quoted(check)[-2:] == shown(own, heavier)


@SIDES
@pytest.mark.parametrize("force", [0.23, 230])
def test_it_must_stay_on_when_the_machine_runs_empty(force, share, broken):
    """Through a ratio of 2.5, with a force on the tool besides."""
    tool = {"linkage": "ratio", "ratio": 2.5, "force": force / 5}
    loads = {"mass": 0.7, "work": [{"from": 60, "to": 300, "force": force}]}
    check = judged("contact-loss", force=force / 2, loads=loads, tool=tool, speed=rpm(share * force / (0.7 * 0.0028)))
    assert (check.status, check.marginal, check.limit) == ("warn" if broken else "pass", False, 0)
    assert check.results["closing_force_factor"] == near(3.5 / share)
    off = ANGLE[1 + share * BEND / 7 < 0]
    assert [angle for each in check.ranges for angle in each] == pytest.approx([*off[:1], *off[-1:]], abs=0.1)


def test_a_load_that_pulls_counts_with_what_lifts():
    tool = {"linkage": "ratio", "ratio": 2.5, "force": -0.1}
    loads = {"work": [{"from": 60, "to": 300, "force": -0.06}]}
    check = judged("contact-loss", force=2.3, loads=loads, tool=tool)
    assert (check.status, check.results["closing_force_factor"]) == ("pass", near(2.3 / 0.4))


def test_a_follower_that_jumps_under_its_working_load_is_not_said_to_need_it():
    loads = {"mass": 0.7, "work": [{"from": 60, "to": 300, "force": 0.23}]}
    assert "empty" not in judged("contact-loss", force=0.1, loads=loads, speed=rpm(0.5 / 0.0049)).message


def test_a_valves_spring_holds_it_through_the_rocker():
    tables = {"tool": {"linkage": "ratio", "ratio": 2.5}, "valve": {"lash": 0, "spring_at": "valve"}}
    loads = {"mass": 0.7, "preload": 90, "spring_rate": 11, "work": [{"from": 60, "to": 300, "force": 30}]}
    check = judged("contact-loss", force=0, loads=loads, speed=rpm(9e4), **tables)
    assert check.results["closing_force_factor"] == near(2.5 * (90 + 11 * 14 + 30) / (0.7 * 2.8 * 90))


def first_jump(load):
    """By bisection on the speed in rad/s."""
    low, high = 0.0, 3000.0
    for _ in range(30):
        low, high = (low, (low + high) / 2) if load((low + high) / 2).min() < 0 else ((low + high) / 2, high)
    return rpm(low**2)


@pytest.mark.parametrize("more", [0, 0.0002])
@pytest.mark.parametrize(("run_up", "both_ways"), [(0, False), (0, True), (90_000, False)])
def test_the_jump_speed_counts_drag_a_tool_and_a_run_up(run_up, both_ways, more):
    """The rise is the quicker, so drag on the way back is worse than on the fall."""
    rise, fall = np.radians(np.arange(0, 180.1, 0.25)), 120 / 240
    slope = np.concatenate([np.sin(rise) * 1.5, -np.sin(rise) * 1.5 * fall]) * 2.8
    bend = np.concatenate([np.cos(rise) * 1.5**2, -np.cos(rise) * (1.5 * fall) ** 2]) * 2.8
    mass, drag = (0.7 + 0.3 * 2.5**2) / 1000 + more, -0.2 * np.abs(slope) if both_ways else 0.2 * slope
    expected = first_jump(lambda w: 230 + drag * w + mass * (bend * w**2 + slope * run_up * math.pi / 30))
    tables = {"tool": {"linkage": "ratio", "ratio": 2.5, "mass": 0.3}, "shaft": {"acceleration": run_up}}
    segments = [("harmonic", 120, 14), ("harmonic", 240, -14)]
    trace = traced(loads={"mass": 0.7, "drag": 0.2}, segments=segments, speed=300, cam={"open": both_ways}, **tables)
    assert jump_speed(trace, more) == near(expected, 2e-5)


@pytest.mark.parametrize("run_up", [0, 30_000])
def test_drag_alone_may_set_the_jump_speed_on_the_fall(run_up):
    expected = first_jump(lambda w: 230 + 0.9 * SLOPE * w + 0.0007 * (BEND * w**2 + SLOPE * run_up * math.pi / 30))
    trace = traced(loads={"mass": 0.7, "drag": 0.9}, speed=300, shaft={"acceleration": run_up})
    assert jump_speed(trace) == near(expected, 1e-6)


def guide(friction=0.1):
    return {"guide": {"friction": friction, "near": 130, "far": 210}}


def taken(outboard=0.0, tangent=TANGENT, height=52 + LIFT):
    """The share of the push that each unit of the guide's friction takes, from the moments about its bearings."""
    return sum(np.hypot(tangent * (place - height), outboard) for place in (130, 210)) / 80


@pytest.mark.parametrize("force", [0.23, 230])
@pytest.mark.parametrize("friction", [0, 0.3])
def test_on_an_open_cam_drag_and_friction_turn_round(force, friction):
    loads = {"drag": force / 700} | (guide(friction) if friction else {})
    trace = traced(force=force, loads=loads, speed=rpm(900), **OPEN)
    drag, share = force / 700 * 30 * np.abs(SLOPE), friction * taken()
    expected = (force - drag) / (1 + share) * SECANT, (force + drag) / (1 - share) * SECANT
    assert (least_normal(trace).min(), greatest_normal(trace).max()) == near((expected[0].min(), expected[1].max()))
    check = judged("contact-loss", force=force, loads=loads, speed=rpm(900), **OPEN)
    assert check.results["closing_force_factor"] == near(1 / 0.3)


def test_on_an_open_cam_friction_at_the_tip_turns_round():
    """A knife's push leans by the angle of friction, to either side of the pressure angle."""
    trace = traced(follower={"tip": "knife"}, lubrication={"friction": 0.2}, **OPEN)
    tangent = np.abs(SLOPE) / (43 + LIFT)
    assert least_normal(trace).min() == near((230 * np.hypot(1, tangent) / (1 + 0.2 * tangent)).min())


@SIDES
def test_the_coils_are_added_to_the_lesser_of_an_open_cams_two_loads(share, broken):
    spring = RATE * (13 + LIFT)
    jump = first_jump(lambda w: spring - 0.02 * np.abs(SLOPE) * w + (0.005 + COILS / 3) / 1000 * BEND * w**2)
    tables = {"spring": COIL, "speed": share * jump, "margins": {"closing_force": 1}}
    check = judged("contact-loss", force=0, loads={"mass": 0.005, "drag": 0.02}, **tables | OPEN)
    assert check.status == ("warn" if broken else "pass")


VALVE = {"follower": FLAT, "loads": {"mass": 0.7}, "valve": {"lash": 0.3}}
TRAIN = {"stiffness": 9000, "damping_ratio": 0.3}


@pytest.mark.parametrize(("lifting", "expected"), [(0.5, "pass"), (1.1, "fail")])
def test_a_valve_on_an_elastic_train_floats_when_inertia_outweighs_its_spring(lifting, expected):
    assert status("contact-loss", speed=rpm(lifting * 230 / 0.0049), train=TRAIN, **VALVE) == expected


def test_a_valve_is_left_to_its_spring_while_it_decelerates():
    trace = traced(speed=rpm(0.5 * 230 / 0.0049), train=TRAIN, **VALVE)
    held = trace.angle[held_by_spring(trace)]
    assert (held.min(), held.max()) == pytest.approx((90, 270), abs=1.2)


@SIDES
@pytest.mark.parametrize("fails", [False, True])
def test_the_guide_takes_its_share_of_the_push(fails, share, broken):
    rising = TANGENT * (130 + 133 - 2 * (52 + LIFT)) / 3
    friction = share * (1 if fails else 1 / 1.7) / rising.max()
    loads = {"guide": {"friction": friction, "near": 130, "far": 133}}
    check = judged("jamming", loads=loads, margins={"jamming": 1.7})
    assert (check.status, check.limit, check.aim) == (("pass", "warn", "fail")[fails + broken], 100, near(100 / 1.7))
    assert (check.value, check.angle) == peak(100 * friction * rising)
    if check.status != "fail":
        assert quoted(check) == shown(check.value, check.angle, 100, 1.7, 100 / 1.7)
    assert "way back" not in check.message


FALLS_FAST = [("harmonic", 250, 14), ("harmonic", 110, -14)]


def on_falls_fast(outboard, span):
    """For the first wall on the rise, or the way back of the fall."""
    turn = np.radians(np.arange(0, 180.1, 0.1))
    slope, lift = 7 * np.sin(turn) * 180 / span, 7 - 7 * np.cos(turn)
    return taken(outboard, slope / (52 + lift), 52 + lift).max()


@SIDES
@pytest.mark.parametrize("is_open", [False, True])
@pytest.mark.parametrize(
    ("kind", "follower", "loads", "outboard"),
    [
        ("groove", {}, {}, 65),
        ("disc", {"beside_cam": True, "stem_diameter": 7}, {}, 68.5),
        ("conjugate", {}, {"work": [{"from": 0.01, "to": 0.02, "force": -900}]}, 97.5),
    ],
)
def test_a_stem_that_may_be_pushed_from_one_side_only_warns(kind, follower, loads, outboard, is_open, share, broken):
    worst = on_falls_fast(outboard, 110 if is_open or kind == "groove" else 250)
    changes = {"follower": follower, "cam": {"open": is_open, "clearance": 0, "width": 130}, "segments": FALLS_FAST}
    check = judged("jamming", kind, 0.23, loads=loads | guide(0.1), margins={"jamming": share * 10 / worst}, **changes)
    assert (check.status, check.marginal) == ("warn" if broken else "pass", False)
    if broken:
        assert (quoted(check)[-1], bool(check.ranges)) == (near(10 * worst, 5e-3), True)


def test_a_pair_of_no_known_width_has_its_stem_in_line_with_both():
    loads = {"work": [{"from": 10, "to": 20, "force": -900}], "guide": {"friction": 0.9, "near": 130, "far": 131}}
    slight = [("harmonic", 180, 0.01), ("harmonic", 180, -0.01)]
    assert status("jamming", "conjugate", cam={"width": None}, loads=loads, segments=slight) == "pass"


@pytest.mark.parametrize(("limit", "unchecked"), [(None, False), (45, False), (46, True)])
def test_past_45_degrees_a_slide_with_no_guide_is_unchecked(limit, unchecked):
    steep = [("harmonic", 20, 14), ("harmonic", 340, -14)]
    analysis = camstudio.analyze(cam(segments=steep, limits={"pressure_angle": limit}))
    assert ("jamming" in {each.id for each in analysis.unchecked}) == unchecked


def test_a_valve_under_no_force_only_rattles():
    assert status("contact-loss", force=0, valve={"lash": 0}) == "warn"


def test_a_run_up_may_end_its_turn_above_the_jump_speed():
    jump = 230 / 0.0049  # (rad/s)², of which it has a fifth at the start, and six fifths at the end
    shaft = {"acceleration": jump / (4 * math.pi) * 30 / math.pi}
    check = judged("contact-loss", loads={"mass": 0.7}, speed=rpm(jump / 5), shaft=shaft)
    assert (check.status, check.limit, quoted(check)[-1]) == ("warn", 0, near(rpm(1.2 * jump), 1e-3))


def test_a_resonance_on_the_way_up_would_throw_it_off():
    train = {"stiffness": 70, "damping_ratio": 0.02}
    check = judged("contact-loss", force=3000, loads={"mass": 0.7}, train=train, speed=rpm(4e5))
    assert (check.status, check.limit, quoted(check)[2]) == ("warn", 0, near(rpm(1e5), 5e-3))


def test_a_spring_holds_with_its_force_at_the_top():
    check = judged("contact-loss", force=0, loads={"mass": 0.7, "preload": 30, "spring_rate": 11}, speed=rpm(9000))
    assert check.results["closing_force_factor"] == near((30 + 11 * 14) / (0.7 * 63))


def test_the_force_that_is_aimed_for_counts_the_guides_friction():
    """A working load pulls with 100 N on the rise, which the margin would leave at 30 N."""
    check = judged("contact-loss", loads=guide(0.3) | {"work": [{"from": 60, "to": 120, "force": -100}]})
    assert check.aim == near((30 * SECANT / (1 - 0.3 * taken()))[(ANGLE >= 60) & (ANGLE <= 120)].min())


def test_friction_adds_to_a_pull_on_an_open_cam():
    trace = traced(force=-0.23, loads=guide(0.3), **OPEN)
    assert least_normal(trace).min() == near((-0.23 * SECANT / (1 - 0.3 * taken())).min())


def test_a_run_up_throws_a_tool_off_sooner():
    mass = (0.7 + 0.3 * 2.5**2) / 1000
    expected = first_jump(lambda w: 230 + mass / 2.5 * (BEND * w**2 + SLOPE * 90_000 * math.pi / 30))
    tables = {"tool": {"linkage": "ratio", "ratio": 2.5, "mass": 0.3}, "shaft": {"acceleration": 90_000}}
    assert jump_speed(traced(loads={"mass": 0.7}, speed=300, **tables)) == near(expected, 1e-6)


def test_a_valve_on_a_ramp_is_left_to_its_spring_from_just_above_its_seat():
    ramps = [("constant-velocity", 180, 14), ("constant-velocity", 180, -14)]
    trace = traced(speed=70, train=TRAIN, segments=ramps, **VALVE | {"valve": {"lash": 1.3}})
    assert trace.angle[held_by_spring(trace)].min() == pytest.approx((1.3 + 0.1 * 12.7) / 14 * 180, abs=1.2)


def test_a_valves_train_magnifies_its_acceleration_as_any_other_does():
    """Well after the blow at the lash, a mass on a damped spring follows its base by the usual transmissibility."""
    check = judged("resonance", speed=rpm(2e4), train=TRAIN, **VALVE)
    assert check.value == near(1 / (1 - 2e4 * 0.0007 / 9000), 5e-4)


def test_a_pull_on_the_flank_is_given_along_the_normal():
    check = judged("contact-loss", loads={"work": [{"from": 60, "to": 120, "force": -300}]})
    assert (check.value, check.results["jump_speed"]) == (near(-70 * SECANT.max()), 0)
    assert judged("contact-loss", force=-0.23).results["jump_speed"] == 0


def test_where_the_follower_jams_a_slight_load_is_no_slight_contact_force():
    loads = {"guide": {"friction": 0.6, "near": 300, "far": 310}, "work": [{"from": 80, "to": 100, "force": -229.7}]}
    assert judged("contact-loss", loads=loads).value > 9


def test_no_pull_is_aimed_for_where_only_inertia_presses():
    check = judged("contact-loss", force=0, loads={"mass": 0.7, "preload": 0, "spring_rate": 11}, speed=rpm(900))
    assert (check.status, check.aim) == ("pass", 0)


def test_a_follower_with_no_mass_is_lifted_by_its_drag():
    assert jump_speed(traced(force=0.23, loads={"drag": 0.003}, speed=70)) == near(rpm((0.23 / 0.021) ** 2))


def test_a_speed_table_is_no_run_up():
    shaft = {"speeds": [{"angle": angle, "speed": 7} for angle in (0, 120, 240)]}
    assert jump_speed(traced(force=0.023, loads={"mass": 0.7}, speed=None, shaft=shaft)) == near(rpm(0.023 / 0.0049))


def test_a_follower_that_is_pulled_jumps_at_once_whatever_its_drag():
    assert jump_speed(traced(force=-0.23, loads={"drag": 0.003}, speed=70)) == 0
