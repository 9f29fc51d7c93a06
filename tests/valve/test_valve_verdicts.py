"""A valve's checks and figures, on both sides of each limit that the manual states."""

import math
import re
from types import SimpleNamespace

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.analyze import analyze, recheck
from camstudio.analysis.criterion import criteria
from camstudio.analysis.lift_off import LiftOff
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card_change import card_change
from camstudio.analysis.valve.figures import card_rows, seat_rows
from camstudio.analysis.valve.seating import highest_rebound, ramp_below_lash, seating_of
from camstudio.design.conversion import in_units
from camstudio.dynamics.valve.outcome import Event
from camstudio.dynamics.valve.train import ValveTrain
from tests.valve.by_hand import (
    ELASTIC,
    FALL,
    FLOAT_SPEED,
    HEIGHT,
    LASH,
    MASS,
    PRELOAD,
    RATE,
    RISE,
    motion,
    passing,
    passing_speeds,
    plain,
    spring_and_inertia,
    traced,
)

OPENING, CLOSING = passing_speeds(LASH, 1300)
BACKWARDS = [("harmonic", FALL, HEIGHT), ("harmonic", RISE, -HEIGHT), ("dwell", 360 - RISE - FALL, 0)]
NO_LOADS = dict.fromkeys(("mass", "spring_rate", "preload"))


def figures(rows, design):
    return {key: value for key, _, value, _ in rows(traced(design))}


def margin(id, design):
    return criteria()[id].margin(traced(design))


@pytest.mark.parametrize(("share", "status"), [(0.999, "fail"), (1, "pass"), (1.3, "pass")])
def test_seating_is_judged_against_its_limit(share, status):
    cam = plain(limits={"seating_velocity": share * CLOSING})
    check = recheck(cam, "valve-seating")
    assert (check.status, "within the" in check.message) == (status, status == "pass")
    assert (check.value, check.limit, check.angle) == pytest.approx((CLOSING, share * CLOSING, passing(LASH)[1]))
    assert margin("valve-seating", cam) == pytest.approx(1 - 1 / share, abs=1e-8)
    assert "floats" not in check.message


@pytest.mark.parametrize(("share", "status"), [(0.999, "warn"), (1, "pass")])
def test_taking_up_the_lash_is_judged_against_the_same_limit(share, status):
    check = recheck(plain(segments=BACKWARDS, limits={"seating_velocity": share * CLOSING}), "valve-seating")
    assert (check.status, "hard blow" in check.message) == (status, status == "warn")
    angle = RISE + FALL - passing(LASH)[1 if status == "warn" else 0]
    assert (check.value, check.angle) == pytest.approx((OPENING, angle))


def test_the_usual_limit_is_half_a_metre_a_second():
    assert recheck(plain(), "valve-seating").limit == 500
    assert recheck(in_units(plain(), "inch"), "valve-seating").limit == pytest.approx(500 / 25.4)


def test_of_two_lobes_the_harder_seating_counts():
    rows = [("harmonic", 50, 5), ("harmonic", 70, -5), ("harmonic", 60, 5), ("harmonic", 40, -5), ("dwell", 140, 0)]
    seating = seating_of(Mechanism(plain(segments=rows, valve={"lash": 2.5})))
    per_span = 2.5 * 180 * 1300 * math.pi / 30
    assert (*seating.closing, *seating.opening) == pytest.approx((per_span / 40, 200, per_span / 50, 25))


def test_a_design_with_no_speed_or_no_mass_is_not_judged():
    assert "valve-seating" in [each.id for each in analyze(plain(speed=None)).unchecked]
    for cam, need in ((plain(loads=NO_LOADS), "the moving mass"), (plain(loads={"mass": 0}), "above zero")):
        check = recheck(cam, "valve-bounce")
        assert (check.status, need in check.message) == ("skipped", True)


def test_a_valve_that_never_comes_back_or_never_opens_fails():
    flung, soft = plain(speed=9000, loads={"spring_rate": 0, "preload": 0.5}), plain(train=ELASTIC | {"stiffness": 31})
    for cam, words in ((flung, "never comes back"), (soft, "never opens")):
        check = recheck(cam, "valve-seating")
        assert (check.status, check.value, words in check.message) == ("fail", None, True)
        assert margin("valve-seating", cam) == -1
        assert recheck(cam, "valve-bounce").status == "skipped"
        assert figures(seat_rows, cam)["seating_velocity"] is None


def with_ramps(opening, closing, lash, law="constant-velocity"):
    """Each is a list of the heights of its segments, from the base circle up."""
    rows = [(law, 11, each) for each in opening] + [("cycloidal", 70, 6 - sum(opening))]
    rows += [("cycloidal", 70, sum(closing) - 6)] + [(law, 11, -each) for each in closing[::-1]]
    return plain(speed=130, valve={"lash": lash}, segments=[*rows, ("dwell", 360 - sum(each[1] for each in rows), 0)])


@pytest.mark.parametrize(
    ("opening", "closing", "lash", "expected"),
    [
        ([0.31], [0.27], 0.27, None),
        ([0.31], [0.27], 0.2701, 0.27),
        ([0.31], [0.27], 0.4, 0.27),
        ([0.1, 0.21], [0.33], 0.3, None),
        ([], [], 0.3, None),
    ],
)
def test_the_lowest_ramp_that_the_lash_overshoots_is_named(opening, closing, lash, expected):
    cam = with_ramps(opening, closing, lash)
    assert ramp_below_lash(Mechanism(cam)) == pytest.approx(expected)
    check = recheck(cam, "valve-seating")
    assert (check.status, "higher ramps" in check.message) == (("warn", True) if expected else ("pass", False))


def test_only_a_ramps_own_laws_are_taken_for_one():
    assert ramp_below_lash(Mechanism(with_ramps([0.2], [0.2], 0.3, "cycloidal"))) is None
    assert ramp_below_lash(Mechanism(replace(plain(), valve=None))) is None


def test_a_valve_that_floats_is_told_to_stop_that_first():
    cam = plain(
        speed=1.3 * FLOAT_SPEED, limits={"seating_velocity": 1.001 * passing_speeds(LASH, 1.3 * FLOAT_SPEED)[1]}
    )
    assert re.search(r"floats on the way.* Stop the float first", recheck(cam, "valve-seating").message)
    assert "closing ramp" in recheck(replace(cam, limits=plain().limits), "valve-seating").message
    assert "Stop the float" in recheck(cam, "valve-bounce").message
    assert (
        "closing ramp" in recheck(plain(train=ELASTIC, limits={"seating_velocity": CLOSING}), "valve-seating").message
    )


BOUND = MASS * (0.43 * CLOSING) ** 2 / (2 * PRELOAD)
HARD = {"restitution": 0.43, "seat_stiffness": 1e9}  # during so brief a blow the preload takes 1% of the rebound
BALLISTIC = (math.sqrt(PRELOAD**2 + 2 * RATE * PRELOAD * BOUND) - PRELOAD) / RATE


def test_a_slight_rebound_is_bounded_by_its_energy():
    cam = plain(valve=HARD)
    check = recheck(cam, "valve-bounce")
    assert (check.status, check.limit, "restitution" in check.message) == ("pass", 0.05, False)
    assert (check.value, check.angle) == pytest.approx((BOUND, passing(LASH)[1]))
    assert margin("valve-bounce", cam) == pytest.approx(1 - BOUND / 0.05)
    assert "a restitution of 0.5" in recheck(plain(), "valve-bounce").message


def test_there_is_no_such_bound_unless_the_preload_alone_stops_a_rigid_valve():
    pulled, free = {"work": [{"from": 150, "to": 170, "force": -200}]}, {"preload": 0, "mass": 0.001}
    for cam in (plain(loads=pulled), plain(loads=free), plain(train=ELASTIC), plain(loads=NO_LOADS)):
        assert highest_rebound(Mechanism(cam)) is None


@pytest.mark.parametrize(("share", "status"), [(0.98, "fail"), (1.01, "warn"), (1.085, "warn"), (1.11, "pass")])
def test_bounce_fails_over_its_limit_and_warns_within_five_per_cent_of_the_speed(share, status):
    cam = plain(valve=HARD | {"allowed_bounce": share * BALLISTIC})
    check = recheck(cam, "valve-bounce")
    assert (check.status, check.value) == (status, pytest.approx(BALLISTIC, rel=0.01))
    assert margin("valve-bounce", cam) == pytest.approx(1 - 1 / share, abs=0.01)
    said = [
        words in check.message for words in ("bounce at 2730 engine rpm, only 5% faster", "off its seat", "at most")
    ]
    assert said == [status == each for each in ("warn", "fail", "pass")]
    assert criteria()["valve-bounce"].is_slow(traced(cam)) == (status == "warn")
    if status != "pass":
        assert check.angle == pytest.approx(passing(LASH)[1] + 6 * 1300 * MASS * 0.43 * CLOSING / PRELOAD, abs=0.1)


def test_a_valve_that_does_not_rebound_stays_on_its_seat():
    cam = plain(speed=130, train=ELASTIC, valve={"restitution": 0.1})
    check = recheck(cam, "valve-bounce")
    assert (check.status, check.value, "stays on its seat" in check.message) == ("pass", 0, True)
    assert check.angle == pytest.approx(passing(LASH + PRELOAD / 13000 + PRELOAD / 1e5)[1], abs=0.05)
    assert "rebounds by" in recheck(plain(train=ELASTIC, valve={"restitution": 0.8}), "valve-bounce").message


@pytest.mark.parametrize(
    ("bounce", "deflection", "slow"), [(0.016, 0.099, False), (0.017, 0.099, True), (0.016, 0.101, True)]
)
def test_the_faster_run_is_spared_only_where_rebound_and_deflection_are_slight(bounce, deflection, slow, monkeypatch):
    trace = traced(plain(train=ELASTIC))
    outcome = SimpleNamespace(
        hardest_seating=None, bounce=Event(0.0, bounce), ahead=np.array([0.0, -deflection]), bounces=False
    )
    monkeypatch.setattr(ValveTrain, "steady", outcome)
    monkeypatch.setattr(ValveTrain, "at_speed", lambda *_: SimpleNamespace(bounces=True))
    check = criteria()["valve-bounce"]
    assert (check.is_slow(trace), check.caution(trace)) == (slow, -1 if slow else None)


def test_the_map_leaves_out_only_an_elastic_fingers_seat():
    cams = plain("finger", train=ELASTIC), plain("finger"), plain(train=ELASTIC)
    assert [criteria()["valve-seating"].can_be_mapped(Mechanism(cam)) for cam in cams] == [False, True, True]


@pytest.mark.parametrize("fall", [169.9, 170, 170.1])
def test_a_duration_warns_just_beyond_a_turn_of_the_crank(fall):
    """Half of the lift is passed at the middle of each flank."""
    rows = [("harmonic", 150, 6), ("dwell", 20, 0), ("harmonic", fall, -6), ("dwell", 190 - fall, 0)]
    check = recheck(plain(segments=rows, valve={"checking_lift": 3 - LASH}), "valve-duration")
    assert (check and (check.status, check.value, check.limit)) == (
        ("warn", pytest.approx(360.1), 360) if fall > 170 else None
    )


def test_a_rigid_valves_figures():
    cam, (opens, closes) = plain(valve=HARD), passing(LASH)
    angles = np.linspace(opens, closes, 20_001)
    expected = {
        "valve_lift": HEIGHT - LASH,
        "duration": 2 * np.ptp(passing(LASH + 1)),
        "seat_duration": 2 * (closes - opens),
        "lift_area": 2 * np.trapezoid(motion(angles)[0] - LASH, angles),
    }
    assert figures(card_rows, cam) == pytest.approx(expected)
    found = figures(seat_rows, cam)
    nose = 30 + HEIGHT - HEIGHT / 2 * (180 / FALL) ** 2  # its radius, on the shorter flank
    expected = {
        "seating_velocity": CLOSING,
        "ramp_seating_velocity": CLOSING,
        "opening_velocity": OPENING,
        "idle_contact_stress": math.sqrt((PRELOAD + RATE * (HEIGHT - LASH)) * 206e3 / 1.82 / (math.pi * 12 * nose)),
        "running_valve_lift": HEIGHT - LASH,
        "float_height": 0,
    }
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-5)
    assert found["bounce_height"] == pytest.approx(BALLISTIC, rel=0.01)
    assert set(figures(seat_rows, plain(loads=NO_LOADS))) == set(list(expected)[:3])


def test_a_rigid_valves_float_is_told_with_its_range_its_height_and_its_speed():
    rpm = 1.12 * FLOAT_SPEED
    check, angles = recheck(plain(speed=rpm), "contact-loss"), np.linspace(RISE, 140, 57_001)
    force, omega = spring_and_inertia(angles, rpm), math.sqrt(RATE / MASS)
    assert (check.value, check.limit, check.angle) == pytest.approx((force[0], 0, RISE))
    assert check.ranges == (pytest.approx((RISE, angles[force < 0][-1]), abs=0.01),)
    rest = LASH - PRELOAD / RATE
    gap = rest + (HEIGHT - rest) * np.cos(omega * (angles - RISE) / (6 * rpm)) - motion(angles)[0]
    gap = gap[angles < 125]
    speed, height, crank = map(
        float, re.search(r"(?=.*below (\d+) eng).*up to (\S+) mm.* at (\S+)°", check.message).groups()
    )
    assert (speed, height) == pytest.approx((2 * FLOAT_SPEED, gap.max()), rel=5e-3)
    assert crank == pytest.approx(2 * angles[gap.argmax()], abs=0.6)
    assert figures(seat_rows, plain(speed=rpm))["float_height"] == pytest.approx(gap.max(), rel=5e-3)
    assert "taken to act" not in check.message


def test_an_elastic_valves_float_is_told_where_the_cam_carries_nothing():
    cam = plain(speed=1.12 * FLOAT_SPEED, train=ELASTIC)
    check = recheck(cam, "contact-loss")
    start, end = next(each for each in check.ranges if each[0] > 40)
    loads = Mechanism(cam).at([start + 0.2, end - 0.2, end + 1]).load
    assert (loads > 0).tolist() == [False, False, True]
    assert f"from {2 * start:.1f}".removesuffix(".0") in check.message


def test_a_change_to_the_card_is_told_from_a_tenth_of_a_degree():
    def change(before=None, **changes):
        return card_change(Mechanism(before or plain()), Mechanism(plain(**changes)))

    assert change(start_angle=0.02) == change(valve={"lash": LASH + 6e-4}) == ""
    assert change(start_angle=0.03) == "the centreline comes 0.1° crank later"
    assert change(start_angle=359.8) == "the centreline comes 0.4° crank earlier"
    assert change(start_angle=179.8) == "the centreline comes 359.6° crank later"
    assert change(plain(start_angle=200), start_angle=300) == "the centreline comes 200° crank later"
    assert change(valve={"lash": LASH + 8e-4}) == "the valve's lift becomes 7.069 mm (from 7.07 mm)"
    old, new = (2 * np.ptp(passing(LASH + each)) for each in (1, 1.004))
    assert change(valve={"checking_lift": 1.004}) == f"the duration becomes {new:.1f}° crank (from {old:.1f}°)"
    assert card_change(Mechanism(plain()), Mechanism(replace(plain(), valve=None))) == "the valve no longer opens"
    assert card_change(Mechanism(replace(plain(), valve=None)), Mechanism(plain())) == ""
    assert change(valve={"centreline": 108}, start_angle=30) == ""


def test_a_simulated_rebound_that_would_still_be_allowed_a_little_faster_passes():
    """A working load, however slight, rules out the bound."""
    cam = plain(valve=HARD | {"allowed_bounce": 1.11 * BALLISTIC}, loads={"work": [{"from": 40, "to": 50, "force": 1}]})
    assert recheck(cam, "valve-bounce").status == "pass"


def test_a_valve_with_no_mass_floats_where_it_is_pulled_open():
    cam = plain("push rod", tool={"mass": 0}, loads={"mass": 0, "work": [{"from": 40, "to": 60, "force": -900}]})
    check = recheck(cam, "contact-loss")
    assert (check.status, check.ranges) == ("fail", (pytest.approx((40, 60)),))
    assert "reduce the load that opens it" in check.message
    assert "flies" not in check.message
    assert "taken to act" not in check.message


def test_an_elastic_valve_floats_over_the_same_angles_however_light_it_is():
    def ranges(scale):
        loads = {"mass": 0.087 * scale, "spring_rate": RATE * scale, "preload": PRELOAD * scale}
        tables = {"train": ELASTIC | {"stiffness": 13000 * scale}, "valve": {"seat_stiffness": 1e5 * scale}}
        return np.array(recheck(plain(speed=1.12 * FLOAT_SPEED, loads=loads, **tables), "contact-loss").ranges)

    assert ranges(1e-3) == pytest.approx(ranges(1), abs=1e-3)


def test_a_bounce_into_the_next_rise_is_not_told_as_float(monkeypatch):
    trace = traced(plain(speed=1.12 * FLOAT_SPEED, train=ELASTIC))
    (first, second, *_), source = criteria()["contact-loss"].check(trace).ranges, criteria()["contact-loss"]
    monkeypatch.setattr(LiftOff, "rebounds_at", lambda _, angle: angle != second[0])
    assert re.match(rf"The valve floats from {round(second[0], 1):g}° to [\d.]+°\.", source.check(trace).message)
    monkeypatch.setattr(LiftOff, "rebounds_at", lambda *_: True)
    assert source.check(trace).message.startswith(f"The valve floats from {round(first[0], 1):g}°")


def test_with_no_spring_rate_the_preload_alone_stops_the_rebound():
    assert figures(seat_rows, plain(valve=HARD, loads={"spring_rate": 0}))["bounce_height"] == pytest.approx(
        BOUND, rel=0.01
    )
