"""The checks on a coil spring, from the handbook's formulas, with what overshoot and backlash add."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.working_spring import coils_inertia, overtravel, running_forces, spring_stroke
from camstudio.synthesis.survey import Survey
from tests.analysis.eccentric import (
    ARM,
    COIL,
    FLAT,
    RATE,
    SIDES,
    STEEL,
    cam,
    judged,
    near,
    quoted,
    rpm,
    shown,
    status,
    traced,
)

COILS = STEEL * math.pi * 1.5**2 * math.pi * 23 * 7  # kg
SURGE = math.sqrt(RATE * 1000 / COILS) / 2  # Hz
SLOT = {"linkage": "slot", "crank": 37, "crank_angle": 64}
PULLED = {"kind": "conjugate", "force": -900, "follower": FLAT, "cam": {"clearance": 0.3}}


def enduring(factor, least, greatest):
    """The endurance limit that gives this factor by Goodman's line, with Wahl's factor on the swing."""
    index, per_force = 23 / 3, 8 * 23 / (math.pi * 3**3)
    swing = ((4 * index - 1) / (4 * index - 4) + 0.615 / index) * per_force * (greatest - least) / 2
    mean = (1 + 0.5 / index) * per_force * (greatest + least) / 2
    return {"tensile_strength": 2100, "endurance_limit": swing / (1 / factor - mean / (0.67 * 2100))}


@SIDES
@pytest.mark.parametrize(
    ("edge", "states"),
    [(2, ["pass", "warn"]), (1.2, ["warn", "marginal"]), (1, ["marginal", "fail"])],
)
def test_the_fatigue_factor_has_a_limit_a_margin_and_a_usual_figure(edge, states, share, broken):
    factor, forces, state = edge / share, (13 * RATE, 27.3 * RATE), states[broken]
    check = judged("spring-fatigue", spring=COIL | enduring(factor, *forces), **PULLED)
    assert ("marginal" if check.marginal else check.status, check.value, check.angle) == (
        state,
        near(factor),
        near(180),
    )
    assert (check.limit, check.aim) == (1 if state == "fail" else 2, 1.2)
    judged_by = {"pass": [1.2], "warn": [1.2, 2], "marginal": [1.2], "fail": [1]}[state]
    assert quoted(check) == shown(*forces, factor, *judged_by, 0.3, *[2] * (state != "pass"))


@pytest.mark.parametrize(
    ("room", "expected"), [(-0.02, "fail"), (0, "fail"), (0.02, "warn"), (2.68, "warn"), (2.72, "pass")]
)
def test_the_room_between_the_coils_is_less_any_backlash_that_is_crossed(room, expected):
    installed = 27 + 14.3 + room
    check = judged(
        "spring-solid", spring=COIL | {"installed_length": installed, "free_length": installed + 13}, **PULLED
    )
    assert (check.status, check.value, check.aim) == (expected, pytest.approx(room, abs=1e-9), near(2.7))
    assert check.limit == (0 if expected == "fail" else near(2.7))
    assert quoted(check) == shown(27, abs(room), *[2.7] * (expected != "fail"), 0.3)


@SIDES
@pytest.mark.parametrize("fails", [False, True])
def test_a_slender_spring_buckles_at_haringxs_deflection(fails, share, broken):
    e, g = 2.6, 1
    limit = 170 * e / (2 * (e - g)) * (1 - math.sqrt(1 - 2 * math.pi**2 * (e - g) / (2 * g + e) * (23 / 85) ** 2))
    deflection = share * limit / (1 if fails else 1.2)
    spring = COIL | {"free_length": 170, "installed_length": 170 + 14.3 - deflection}
    check = judged("spring-buckling", spring=spring, **PULLED)
    assert check.status == ("pass", "warn", "fail")[fails + broken]
    assert (check.value, check.limit, check.aim) == near((deflection, limit, limit / 1.2))
    assert quoted(check) == shown(limit, deflection, 1.2, limit / 1.2, 0.3)


def test_a_spring_that_goes_no_further_counts_no_overshoot():
    assert "overshoot" not in judged("spring-solid", spring=COIL).message


def swing(tuning, amplitude=7):
    """The coils as a damped rod, at whichever end is worse, for an eccentric up to 5% faster."""
    z = math.pi * 1.05 * tuning * (1 - 0.01j)
    return RATE * amplitude * max(abs(z / np.tan(z) - 1), abs(z / np.sin(z) - 1))


@SIDES
@pytest.mark.parametrize("fails", [False, True])
def test_surge_is_judged_against_the_springs_least_force(fails, share, broken):
    force, part = swing(0.4), share / (1 if fails else 5)
    spring = COIL | {"free_length": 57 + force / RATE / part}
    check = judged("spring-surge", "conjugate", spring=spring, speed=60 * 0.4 * SURGE)
    assert (check.status, check.value) == (("pass", "warn", "fail")[fails + broken], near(2.5))
    assert check.results == {"spring_surge_harmonic": 1, "spring_surge_amplitude": near(7)}
    assert quoted(check) == shown(SURGE, 2.5, 1, 7, 0.4 * SURGE, force, round(100 * part), 5, 20)
    assert ("of the least" in check.message, "to spare" in check.message) == (True, False)


def test_a_slack_spring_is_judged_by_a_tenth_of_its_greatest_force():
    check = judged("spring-surge", "conjugate", spring=COIL | {"free_length": 58.3}, speed=60 * 0.3 * SURGE)
    assert (quoted(check)[6], "a tenth" in check.message) == (round(100 * swing(0.3) / (1.53 * RATE)), True)


def sparing(on_arm, part):
    """With a steady pull that leaves the spring just enough for its swing to take this part of it."""
    spare = swing(0.1, 60 * math.radians(7) if on_arm else 7) / part
    loads = {"spring_arm": 60} if on_arm else {}
    force = (spare - 13 * RATE) * (60 / 124.8 if on_arm else 1)
    return {
        "force": force,
        "follower": ARM if on_arm else {},
        "loads": loads,
        "spring": COIL,
        "speed": 6 * SURGE,
    }, spare


@SIDES
@pytest.mark.parametrize("on_arm", [False, True])
def test_surge_may_take_half_of_what_holds_the_follower_on(on_arm, share, broken):
    changes, spare = sparing(on_arm, share / 2)
    check = judged("spring-surge", **changes)
    assert (check.status, check.marginal) == ("warn" if broken else "pass", False)
    assert quoted(check)[9:] == shown(*[spare] * broken)


@pytest.mark.parametrize(
    ("on_arm", "part", "left_out"), [(True, 0.26, True), (True, 0.24, False), (False, 0.26, False)]
)
def test_the_map_says_so_if_another_arm_could_leave_too_little(on_arm, part, left_out):
    survey = Survey(camstudio.analyze(cam(**sparing(on_arm, part)[0])))
    assert ("spring-surge" in {each.id for each in survey.left_out}) == left_out


def test_surge_takes_nothing_from_a_follower_that_is_not_held_by_its_spring():
    changes = sparing(True, 0.9)[0]
    assert "spring-surge" not in {each.id for each in Survey(camstudio.analyze(cam("conjugate", **changes))).left_out}
    assert status("spring-surge", "conjugate", **changes) == "pass"
    assert status("spring-surge", **changes | {"loads": {"spring_arm": 60, "inertia": None}}) == "pass"
    assert status("spring-surge", **changes | {"speed": None}) == "skipped"


def test_a_valves_spring_meets_a_harmonic_on_the_way_up():
    """Three lobes have only the third harmonic, which reaches the coils at a third of their frequency."""
    lobes = [("harmonic", 60, 0.3), ("harmonic", 60, -0.3)] * 3
    check = judged("spring-surge", spring=COIL, valve={"lash": 0}, segments=lobes, speed=60 * SURGE / 2)
    assert quoted(check)[2:7] == shown(3, 0.15, SURGE, 2 * 60 * SURGE / 3, RATE * 0.15 / 0.01)


@pytest.mark.parametrize(
    ("changes", "stroke", "travel"),
    [
        ({"follower": ARM, "loads": {"spring_arm": 60}}, 60 * math.radians(14), math.radians(14)),
        ({"valve": {"lash": 0.3}}, 13.7, 13.7),
        ({"valve": {"lash": 0.3}, "tool": {"linkage": "ratio", "ratio": 2.5}}, 13.7 / 2.5, 13.7 / 2.5),
        ({"valve": {"lash": 0.3, "spring_at": "valve"}, "tool": {"linkage": "ratio", "ratio": 2.5}}, 13.7, 13.7 / 2.5),
    ],
)
def test_the_spring_is_squeezed_by_what_moves_its_end(changes, stroke, travel):
    trace = traced(spring=COIL, **changes)
    assert spring_stroke(trace.mechanism) == near(stroke)
    assert coils_inertia(trace.mechanism) == near(COILS / 3000 * (stroke / travel) ** 2)
    assert np.ravel(running_forces(trace)) == near([13 * RATE, (13 + stroke) * RATE])


def test_an_arms_spring_has_no_stroke_without_its_place():
    assert status("spring-fatigue", follower=ARM, spring=COIL) == "skipped"
    assert coils_inertia(traced(spring=COIL, segments=[("dwell", 360, 0)]).mechanism) == 0


@pytest.mark.parametrize("free_length", [70, 57.1])
def test_a_train_overshoots_at_both_ends_of_the_stroke(free_length):
    """The load swings about a middle that the spring presses down, with an amplitude of 7·k / (k + c − m·ω²)."""
    spring = COIL | {"free_length": free_length}
    trace = traced(force=9000, spring=spring, loads={"mass": 0.7}, train={"stiffness": 900}, speed=rpm(2e5))
    middle, amplitude = 7 * 900 / (900 + RATE), 7 * 900 / (900 + RATE - 140)
    ends = [max(free_length - 57 + middle + side * amplitude, 0) for side in (-1, 1)]
    assert np.ravel(running_forces(trace)) == near([RATE * each for each in ends])
    assert overtravel(trace).item() == near(middle + amplitude - 14)


def test_a_backlash_is_crossed_along_the_normal():
    """An offset of 20 leans it, even at the top, where the roller's centre is 62 high."""
    changes = PULLED | {
        "follower": {"offset": 20},
        "segments": [("harmonic", 180, 14), ("dwell", 90, 0), ("harmonic", 90, -14)],
    }
    changes |= {"force": 900, "loads": {"work": [{"from": 200, "to": 220, "force": -9000}]}}
    assert overtravel(traced(spring=COIL, **changes)).item() == near(0.3 * math.hypot(62, 20) / 62)


def test_a_valves_spring_is_spared_its_force_through_the_rocker():
    """At the valve, with a ratio of 2.5, a pull on the tappet leaves the spring 0.4 of itself less to spare."""
    spare = swing(0.1) / 0.6
    tables = {"valve": {"lash": 0, "spring_at": "valve"}, "tool": {"linkage": "ratio", "ratio": 2.5}}
    check = judged("spring-surge", force=2.5 * (spare - 13 * RATE), spring=COIL, speed=6 * SURGE, **tables)
    assert (check.status, quoted(check)[-1]) == ("warn", near(spare, 5e-3))
    assert spring_stroke(traced(follower=ARM, spring=COIL, **tables | {"tool": SLOT}).mechanism) == near(14)


def test_a_run_up_surges_as_at_the_end_of_its_turn():
    start, end = (math.tau * each * SURGE for each in (0.3, 0.4))
    shaft = {"acceleration": (end**2 - start**2) / (4 * math.pi) * 30 / math.pi}
    check = judged("spring-surge", "conjugate", spring=COIL, speed=60 * 0.3 * SURGE, shaft=shaft)
    assert quoted(check)[5] == near(swing(0.4), 5e-3)


def test_a_train_magnifies_the_harmonic_of_two_lobes():
    tables = {"loads": {"mass": 0.7}, "train": {"stiffness": 900}, "speed": rpm(2e5) / 2}
    lobes = [("harmonic", 90, 14), ("harmonic", 90, -14)] * 2
    check = judged("spring-surge", force=9000, spring=COIL, segments=lobes, **tables)
    assert check.results == {"spring_surge_harmonic": 2, "spring_surge_amplitude": near(7 * 900 / (900 + RATE - 140))}
