"""The oil film, friction and a roller's grip, by the manual's formulas in SI units, on both sides of each limit."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from camstudio.analysis import lubrication
from camstudio.analysis.analyze import recheck
from camstudio.analysis.criterion import criteria
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from camstudio.design.conversion import in_units
from tests.support import design, of_kind
from tests.valve.by_hand import ELASTIC, plain

RPM, BASE, WIDTH, FORCE, VISCOSITY = 730, 23.0, 13.0, 410.0, 0.017
OMEGA, MODULUS = RPM * math.pi / 30, 206e9 / 0.91
LOADS = {"mass": 0, "spring_rate": 0, "preload": FORCE}
STILL = [("dwell", 360, 0)]


def traced(cam):
    return sampled(Mechanism(cam))


def rows_of(cam):
    return {key: value for key, _, value, _ in lubrication.lubrication_rows(traced(cam))}


def line_film(radius, speed, force=FORCE):
    """In µm, from mm and mm/s."""
    groups = (VISCOSITY * np.abs(speed) / (MODULUS * radius)) ** 0.7 * (2.2e-8 * MODULUS) ** 0.54
    return 2650 * radius * groups * (force / (WIDTH * MODULUS * radius * 1e-6)) ** -0.13


def tappet(segments=STILL, oil=None, cam=None, **more):
    oil, cam = (
        {"viscosity": VISCOSITY, "roughness": 0.3} | (oil or {}),
        {"base_radius": BASE, "width": WIDTH} | (cam or {}),
    )
    return design("flat-tappet", segments, **{"speed": RPM, "cam": cam, "loads": LOADS, "lubrication": oil} | more)


ON_THE_BASE = line_film(BASE, OMEGA * BASE / 2)


@pytest.mark.parametrize(
    ("ratio", "least", "status", "words"),
    [
        (0.99, None, "warn", "λ is 0.99: the surfaces rub"),
        (1.012, None, "pass", "λ is 1.01: their peaks touch"),
        (2.99, None, "pass", "their peaks touch"),
        (3.01, None, "pass", "wholly apart"),
        (1.69, 1.7, "fail", "least allowed is 1.7"),
        (0.71, 0.7, "pass", "least allowed is 0.7"),
    ],
)
def test_the_film_is_judged_by_its_ratio_to_the_roughness(ratio, least, status, words):
    cam = tappet(oil={"roughness": float(ON_THE_BASE / ratio), "least_ratio": least})
    check, source, trace = recheck(cam, "oil-film"), criteria()["oil-film"], traced(cam)
    assert (check.status, check.value, check.limit) == (status, pytest.approx(ratio), least or 1)
    assert words in check.message
    assert f"thins to {ON_THE_BASE:.3g} µm" in check.message
    assert source.caution(trace) == pytest.approx(ratio / (least or 1) - 1)
    assert (source.cautions_by_size(trace), source.can_be_mapped(trace.mechanism)) == (least is None, False)
    assert rows_of(cam) == pytest.approx(
        {"min_film_thickness": ON_THE_BASE, "min_film_ratio": ratio, "max_sliding_speed": OMEGA * BASE}
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"oil": {"roughness": None}}, "It needs the roughness under Lubrication."),
        ({"oil": {"viscosity": None}}, "It needs the viscosity under Lubrication."),
        ({"cam": {"width": None}}, "It needs the cam's width."),
        ({"speed": None}, "It needs the speed."),
        ({"loads": LOADS | {"mass": None}}, "It needs the moving mass."),
        ({"loads": LOADS | {"preload": 0}}, "Nothing presses"),
    ],
)
def test_a_film_that_cannot_be_worked_out_says_what_it_needs(changes, words):
    cam = tappet(**changes)
    check = recheck(cam, "oil-film")
    assert (check.status, check.message.startswith(words)) == ("skipped", True)
    assert lubrication.film_ratio(traced(cam)) is None or words == "Nothing presses"
    assert criteria()["oil-film"].asked_for(traced(cam))


def test_a_slight_load_still_has_a_film_and_none_has_none():
    film = lubrication.film_thickness(traced(tappet(loads=LOADS | {"preload": 0.3})))
    assert film == pytest.approx(line_film(BASE, OMEGA * BASE / 2, 0.3))
    assert np.isnan(lubrication.film_thickness(traced(tappet(loads=LOADS | {"preload": 0})))).all()


@pytest.mark.parametrize("crown", [9.0, 4000.0])
def test_a_crowned_film_is_never_more_than_the_lines(crown):
    radius, speed = 1 / (1 / BASE + 1 / 7), OMEGA * BASE
    groups = (VISCOSITY * speed / (MODULUS * radius)) ** 0.68 * (2.2e-8 * MODULUS) ** 0.49
    groups *= (FORCE / (MODULUS * radius**2 * 1e-6)) ** -0.073 * (1 - math.exp(-0.68 * 1.03 * (crown / radius) ** 0.64))
    roller = {"tip": "roller", "radius": 7, "crown_radius": crown}
    assert recheck(tappet(follower=roller, cam={"width": None}), "oil-film").value == pytest.approx(
        12100 * radius * groups
    )
    thin = tappet(follower=roller, cam={"width": 0.01})
    least = min(3630 * radius * groups, line_film(radius, speed, FORCE * WIDTH / 0.01))
    assert rows_of(thin)["min_film_thickness"] == pytest.approx(least)


def lobe_by_hand(angle, rise, fall, lift):
    """The radius and the entrainment under a flat face, on two harmonic flanks that start at 0°."""
    pace = 180 / np.where(angle < rise, rise, fall)
    cosine, moving = np.cos(np.radians(angle - rise) * pace), angle < rise + fall
    s, a = lift / 2 * (1 + cosine) * moving, -lift / 2 * pace**2 * cosine * moving
    return BASE + s + a, OMEGA * (BASE + s + 2 * a) / 2


@pytest.mark.parametrize(
    ("start", "is_open"), [(0, False), (270, False), (297, False), (312, False), (322, False), (251, False), (0, True)]
)
def test_fifteen_degrees_on_each_side_of_a_reversal_are_left_out(start, is_open):
    shape = 78, 72, 9.1
    segments = [("harmonic", 78, 9.1), ("harmonic", 72, -9.1), ("dwell", 200 if is_open else 210, 0)]
    trace = traced(tappet(segments, cam={"open": is_open}, start_angle=start))
    turns = np.array([brentq(lambda x: lobe_by_hand(x, *shape)[1], *ends) for ends in ((1, 77), (79, 149))])
    assert sorted(lubrication.reversal_angles(trace)) == pytest.approx(sorted((turns + start) % 360), abs=5e-3)
    own, judged = (trace.angle - start) % 360, lubrication.judged_film(trace)
    away, film = np.abs(own[:, None] - turns).min(axis=1), lubrication.film_thickness(trace)
    assert judged[away > 15.01] == pytest.approx(film[away > 15.01])
    thickest = film == film[(turns[0] < own) & (own < turns[1])].max()
    edges = np.isfinite(judged) & (away < 15) & ~thickest
    expected = line_film(*lobe_by_hand((turns[:, None] + [-15, 15]).ravel(), *shape))
    assert np.abs(judged[edges, None] / expected - 1).min(axis=0) == pytest.approx(0, abs=1e-3)
    assert away[edges].min() > 13


@pytest.mark.parametrize("start", [0, 283, 277.5])
def test_between_two_close_reversals_the_thickest_film_is_judged(start):
    cam = tappet([("harmonic", 80, 5.8), ("harmonic", 80, -5.8), ("dwell", 200, 0)], start_angle=start)
    check, trace = recheck(cam, "oil-film"), traced(cam)
    assert check.value == pytest.approx(line_film(*lobe_by_hand(80, 80, 80, 5.8)) / 0.3)
    assert check.angle == pytest.approx((80 + start) % 360)
    near = np.abs((trace.angle - start) % 360 - 80)
    assert np.isnan(lubrication.judged_film(trace)[(near > 0.01) & (near < 19)]).all()


def test_an_open_cam_that_ends_on_its_nose_has_one_reversal():
    trace = traced(tappet([("harmonic", 78, 9.1)], cam={"open": True}))
    turn = brentq(lambda x: lobe_by_hand(x, 78, 72, 9.1)[1], 1, 77)
    assert lubrication.reversal_angles(trace) == pytest.approx([turn], abs=5e-3)
    assert np.isfinite(lubrication.judged_film(trace)[np.abs(trace.angle - turn) > 15]).all()


def test_where_nothing_presses_the_film_breaks_no_limit():
    cam = plain(lubrication={"viscosity": 0.3, "roughness": 0.01, "least_ratio": 1})
    trace = traced(cam)
    assert recheck(cam, "oil-film").status == "pass"
    assert (criteria()["oil-film"].margin(trace)[trace.angle > 200] == 1).all()


def test_a_sliding_tips_friction():
    """An eccentric under a flat face slides at ω·(Rb + s)."""
    eccentric = [("harmonic", 180, 6.2), ("harmonic", 180, -6.2)]
    cam = tappet(eccentric, oil={"viscosity": None, "roughness": None, "friction": 0.07})
    expected = {
        "max_sliding_speed": OMEGA * (BASE + 6.2),
        "max_friction_torque": 0.07 * FORCE * (BASE + 6.2),
        "mean_friction_torque": 0.07 * FORCE * (BASE + 3.1),
        "mean_friction_power": 0.07 * FORCE * (BASE + 3.1) * OMEGA,
    }
    assert rows_of(cam) == pytest.approx(expected)
    trace = Mechanism(cam).at([90])
    assert lubrication.friction_power(trace) == pytest.approx([expected["mean_friction_power"]])
    assert lubrication.friction_power(traced(tappet())) is None
    assert rows_of(tappet(oil={"viscosity": None})) == rows_of(tappet(speed=None)) == {}
    assert "mean_friction_torque" not in rows_of(tappet(eccentric[:1], {"friction": 0.07}, {"open": True}))


def roller(oil=None, follower=None, **more):
    return tappet(
        oil={"friction": 0.06} | (oil or {}), follower={"tip": "roller", "radius": 7} | (follower or {}), **more
    )


@pytest.mark.parametrize(
    ("bearing", "oil", "resistance"),
    [
        ("needle", {}, 0.0035 / 2),
        ("ball", {"pin_diameter": 5.3}, 0.0015 * 5.3 / 14),
        ("ball", {"bearing_friction": 0}, 0),
        ("ball", {"bearing_friction": 0.11, "pin_diameter": 5.3}, math.tan(math.asin(0.11 * 5.3 / 14))),
    ],
)
def test_on_a_circle_a_roller_needs_only_the_grip_that_turns_its_bearing(bearing, oil, resistance):
    cam = roller(oil, {"bearing": bearing})
    found, check = rows_of(cam), recheck(cam, "roller-traction")
    assert (found["max_traction_needed"], check.value, check.limit) == pytest.approx((resistance, resistance, 0.06))
    assert found["mean_friction_torque"] == pytest.approx(resistance * FORCE * BASE)
    assert "max_sliding_speed" not in found
    assert not lubrication.sliding_speed(traced(cam)).any()


@pytest.mark.parametrize(
    ("grip", "status", "words"),
    [(0.00174, "warn", "skids:"), (0.00176, "pass", "rolls:"), (0, "warn", "skids:"), (None, "skipped", "To judge it")],
)
def test_a_roller_skids_where_it_needs_more_grip_than_it_has(grip, status, words):
    cam, source = roller({"friction": grip}), criteria()["roller-traction"]
    check, trace = recheck(cam, "roller-traction"), traced(cam)
    assert (check.status, words in check.message, "of 0.00175 at" in check.message) == (status, True, True)
    assert source.asked_for(trace) == source.cautions_by_size(trace) == (grip is not None)
    if grip:
        assert source.caution(trace) == pytest.approx(1 - 0.00175 / grip)


def test_grip_is_judged_only_for_a_loaded_roller_with_an_oil_or_a_friction():
    assert recheck(tappet(oil={"friction": 0.06}), "roller-traction") is None
    assert recheck(roller({"friction": None, "viscosity": None}), "roller-traction") is None
    assert recheck(roller({"viscosity": None}, loads=LOADS | {"preload": 0.3}), "roller-traction").status == "pass"
    for cam in (roller(cam={"width": None}), roller(loads=LOADS | {"preload": 0})):
        assert "the roller's width, and a load" in recheck(cam, "roller-traction").message
    assert "the speed" in recheck(roller(speed=None), "roller-traction").message


@pytest.mark.parametrize("kind", ["disc", "groove", "linear", "face"])
def test_a_run_up_spins_the_roller_up_on_a_dwell(kind):
    """Its rim keeps pace with the track, which in a groove is the outer wall here."""
    loads = LOADS | ({"preload": 0, "external_force": -FORCE} if kind == "groove" else {})
    more = {"follower": {"radius": 7, "width": 11}, "lubrication": {"friction": 0.06}, "shaft": {"acceleration": 9e4}}
    cam = of_kind(kind, {"base_radius": BASE, "clearance": None}, segments=STILL, loads=loads, **more)
    track = {"disc": BASE, "groove": BASE + 14, "linear": 400 / math.tau, "face": 60}[kind]
    inertia = 7830e-12 * math.pi * 7**4 * 11 / 2
    expected = inertia * track / 7 * 9e4 * math.pi / 30 / 7 / FORCE + 0.0035 / 2
    assert lubrication.traction_needed(Mechanism(cam).at([50])) == pytest.approx([expected], rel=1e-6)


@pytest.mark.parametrize("kind", ["linear", "face"])
def test_on_a_straight_track_the_rollers_rim_keeps_pace_with_its_centres_path(kind):
    segments = [("harmonic", 140, 17), ("harmonic", 220, -17)]
    cam = of_kind(
        kind, segments=segments, speed=RPM, loads=LOADS, follower={"radius": 7}, lubrication={"friction": 0.06}
    )
    track, pace, angles = 60 if kind == "face" else 400 / math.tau, 180 / 140, np.array([31.0, 113.0])
    v, a = 8.5 * pace * np.sin(np.radians(angles) * pace), 8.5 * pace**2 * np.cos(np.radians(angles) * pace)
    spin_up, normal = v * a / np.hypot(track, v) / 7 * OMEGA**2, FORCE * np.hypot(track, v) / track
    expected = np.abs(7830e-12 * math.pi * 7**3 * cam.cam.width / 2 * spin_up / normal + 0.0035 / 2)
    assert lubrication.traction_needed(Mechanism(cam).at(angles)) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "status", "words"), [("groove", "warn", "changes walls"), ("conjugate", "pass", "changes rollers")]
)
def test_only_a_grooves_crossover_reverses_the_rollers_spin(kind, status, words):
    """The load steps from one wall to the other."""
    work = {"preload": 0, "external_force": 300, "work": [{"from": 70, "to": 190, "force": -700}]}
    cam = of_kind(kind, segments=STILL, loads=LOADS | work, lubrication={"friction": 0.06})
    check = recheck(cam, "roller-traction")
    assert (check.status, words in check.message, "rolls while it is pressed" in check.message) == (status, True, True)
    if kind == "groove":
        assert (check.angle, check.ranges) == (pytest.approx(70), (pytest.approx((70, 70)), pytest.approx((190, 190))))


def test_a_valves_roller_is_not_judged_while_the_seat_takes_over_the_spring():
    tables = {"follower": {"tip": "roller", "radius": 9}, "lubrication": {"friction": 0.06}}
    trace = traced(plain(speed=130, train=ELASTIC, **tables))
    share = trace.load / np.where(trace.closing_load > 0, trace.closing_load, np.inf)
    assert ((share > 0.1) & (share < 0.5)).any()
    assert (np.isfinite(lubrication.traction_needed(trace)) == (share > 0.5)).all()
    for lash in (0.2, 0):
        assert (
            "runs free in the lash" in recheck(plain(valve={"lash": lash}, **tables), "roller-traction").message
        ) == bool(lash)


@pytest.mark.parametrize(("width", "aim", "warns"), [(29.9, None, False), (30.1, None, True), (13, 0.1, True)])
def test_a_roller_on_a_drum_slips_by_half_its_width_over_the_radius(width, aim, warns):
    cam = of_kind("face", {"width": width}, margins={"skid": aim} if aim else {})
    check = recheck(in_units(cam, "inch"), "roller-skid")
    assert criteria()["roller-skid"].reserve(traced(cam)) == pytest.approx(1 - width / 120 / (aim or 0.25))
    assert (check and (check.status, check.value, check.aim)) == (
        ("warn", pytest.approx(width / 120), aim or 0.25) if warns else None
    )


def test_only_a_cylinder_of_known_width_on_a_drum_slips():
    wide = {"width": 40}
    for cam in (
        of_kind("face", wide, follower={"crown_radius": 90}),
        of_kind("disc", wide),
        of_kind("face", {"width": None}),
    ):
        assert recheck(cam, "roller-skid") is None


def test_a_crowned_film_that_is_thinner_than_the_lines_counts_and_is_the_same_in_inches():
    crowned = {"tip": "roller", "radius": 7, "crown_radius": 9}
    alone = rows_of(tappet(follower=crowned, cam={"width": None}))["min_film_thickness"]
    film_ratio = lubrication.film_ratio(traced(in_units(tappet(follower=crowned), "inch")))
    assert film_ratio == pytest.approx(alone / 0.3)


@pytest.mark.parametrize(("force", "radius"), [(0.3, BASE), (-0.3, BASE + 14)])
def test_the_slightest_load_chooses_a_grooves_wall(force, radius):
    loads = LOADS | {"preload": 0, "external_force": force}
    cam = of_kind(
        "groove",
        {"base_radius": BASE, "clearance": None},
        segments=STILL,
        speed=RPM,
        loads=loads,
        follower={"radius": 7},
    )
    assert lubrication.entrainment_speed(Mechanism(cam).at([50])) == pytest.approx([OMEGA * radius])


def test_each_of_two_noses_has_its_thickest_film_judged_at_any_speed():
    rows = [("harmonic", 80, sign * lift) for lift in (5.8, 5.9) for sign in (1, -1)]
    trace = traced(tappet([*rows, ("dwell", 40, 0)], speed=RPM / 1000))
    judged, reversals = lubrication.judged_film(trace), []
    for nose, lift in ((80, 5.8), (240, 5.9)):
        radius, speed = lobe_by_hand(80, 80, 80, lift)
        assert np.nanmin(judged[np.abs(trace.angle - nose) < 10]) == pytest.approx(line_film(radius, speed / 1000))
        before = 80 - brentq(lambda x, lift=lift: lobe_by_hand(x, 80, 80, lift)[1], 1, 80)
        reversals += [nose - before, nose + before]
    assert lubrication.reversal_angles(trace) == pytest.approx(reversals, abs=0.02)


def test_a_knife_edge_warns():
    assert recheck(tappet(follower={"tip": "knife"}), "oil-film").status == "warn"


def test_an_elastic_train_with_no_valve_needs_the_same_grip_at_rest():
    cam = roller(train=ELASTIC, loads=LOADS | {"mass": 0.2})
    assert recheck(cam, "roller-traction").value == pytest.approx(0.00175)


def test_a_roller_that_skids_in_a_groove_is_marked_wherever_it_does():
    work = {"preload": 0, "external_force": 300, "work": [{"from": 70, "to": 190, "force": -700}]}
    check = recheck(
        of_kind("groove", segments=STILL, loads=LOADS | work, lubrication={"friction": 0.0017}), "roller-traction"
    )
    assert (check.status, check.ranges) == ("warn", ((0, 360),))


@pytest.mark.parametrize(("grip", "words"), [(0.98, "of 0.98 at"), (1.02, "of over 1 at")])
def test_a_grip_of_more_than_one_is_not_given_as_a_figure(grip, words):
    cam = roller({"bearing_friction": 0.9, "pin_diameter": 14 * math.sin(math.atan(grip)) / 0.9})
    assert words in recheck(cam, "roller-traction").message


def test_a_step_in_acceleration_at_the_top_of_the_turn_reverses_the_oil_there():
    rows = [("parabolic", 80, 9), ("parabolic", 80, -9), ("dwell", 200, 0)]
    assert lubrication.reversal_angles(traced(tappet(rows, start_angle=320))) == pytest.approx([0, 80], abs=1e-9)
