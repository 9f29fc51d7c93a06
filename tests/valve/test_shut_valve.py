"""A valve must be shut for firing, and held on its seat. Each threshold is tried from both sides."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.analyze import analyze, recheck
from camstudio.analysis.closing_force import load_by_speed
from camstudio.analysis.criterion import criteria
from camstudio.design.conversion import in_units
from camstudio.pictures.cam_card import float_answer
from tests.valve.by_hand import ELASTIC, LASH, plain, traced

EVERY_TRAIN = pytest.mark.parametrize("train", ["bucket", "push rod", "finger"])
RIGID_AND_ELASTIC = pytest.mark.parametrize("elastic", [None, ELASTIC])
WEIGHT = {"bucket": 0.087 * 9.81, "push rod": 0.1 * 9.81, "finger": 0.06 * 9.81}


def lobes(*rows, train="bucket", elastic=None, **valve):
    """Each row is a lobe's cam degrees from foot to foot, and the dwell after it. The last dwell fills the turn.

    The flanks are harmonic and 4 mm high, so they pass 1 mm a third of the way up, and 2 mm at their middles.
    """
    segments = []
    for span, rest in rows:
        segments += [("harmonic", span / 2, 4), ("harmonic", span / 2, -4)]
        segments.append(("dwell", rest or 360 - sum(each[1] for each in segments), 0))
    return plain(train, segments=segments, valve={"lash": 0} | valve, train=elastic)


def verdict(cam, id):
    check = recheck(cam, id)
    return check and (check.status, pytest.approx(check.value, abs=1e-6), check.limit)


@EVERY_TRAIN
@RIGID_AND_ELASTIC
@pytest.mark.parametrize(
    ("centreline", "apart"), [(130, None), (130.2, 29.8), (-130, None), (-130.2, 29.8), (160.1, 0), (360, 0), (-300, 0)]
)
def test_a_racing_lobe_warns_only_if_it_is_open_near_firing(train, elastic, centreline, apart):
    cam = lobes((200, None), train=train, elastic=elastic, centreline=centreline)
    assert verdict(cam, "valve-timing") == (None if apart is None else ("warn", apart, 30))


@pytest.mark.parametrize(
    ("centreline", "angle", "words"),
    [(140, 200, "only 20.0° crank from firing"), (-140, 0, "only 20.0°"), (300, 130, "seat at firing")],
)
def test_the_warning_points_at_the_place(centreline, angle, words):
    check = recheck(lobes((200, None), centreline=centreline), "valve-timing")
    assert (check.angle, words in check.message) == (pytest.approx(angle), True)
    assert check.message.endswith("Move the centreline.")


@EVERY_TRAIN
@pytest.mark.parametrize("centreline", [None, 0])
@pytest.mark.parametrize(("span", "rest"), [(225, None), (225.1, 269.8)])
def test_a_valve_must_rest_for_a_stroke_and_a_half(train, centreline, span, rest):
    cam = lobes((span, None), train=train, centreline=centreline)
    assert verdict(cam, "valve-timing") == (rest and ("warn", rest, 270))


@pytest.mark.parametrize(("span", "rest"), [(337.5, None), (339, 268)])
def test_the_lash_counts_as_rest(span, rest):
    cam = lobes((span, None), lash=1)
    for each in (cam, in_units(cam, "inch")):
        assert verdict(each, "valve-timing") == (rest and ("warn", rest, 270))


def test_a_valve_that_only_touches_its_seat_never_rests():
    cam = plain(segments=[("harmonic", 180, 4), ("harmonic", 180, -4)], valve={"lash": 0})
    assert verdict(cam, "valve-timing") == ("warn", 0, 270)


@pytest.mark.parametrize(("between", "rest"), [(45, None), (46, 268), (134, 268), (135, None)])
def test_a_second_lobe_cuts_the_rest_in_two(between, rest):
    cam = lobes((120, between), (60, None))
    assert verdict(cam, "valve-timing") == (rest and ("warn", rest, 270))
    assert not rest or "engine brake" in recheck(cam, "valve-timing").message


def test_a_small_bump_at_firing_warns():
    """The lobe's middle is at 50° of the cam and 100° of the crank, so firing is at 180° of the cam."""
    rows = [("harmonic", 50, 6), ("harmonic", 50, -6), ("dwell", 75, 0), ("harmonic", 10, 0.3), ("harmonic", 10, -0.3)]
    cam = plain(segments=[*rows, ("dwell", 165, 0)], valve={"lash": 0, "centreline": 100})
    check = recheck(cam, "valve-timing")
    assert (check.status, check.value, check.angle) == ("warn", 0, pytest.approx(180))


@EVERY_TRAIN
@RIGID_AND_ELASTIC
@pytest.mark.parametrize(("second", "total"), [(120, None), (120.3, 360.4)])
def test_every_lobe_counts_in_the_duration(train, elastic, second, total):
    cam = lobes((150, 20), (second, None), train=train, elastic=elastic)
    assert verdict(cam, "valve-duration") == (total and ("warn", total, 360))
    assert not total or "over its 2 lobes" in recheck(cam, "valve-duration").message


def test_two_lobes_above_one_checking_lift_count_once():
    """The cam dips to 1.5 mm between them, which is inside the lash and above the checking lift at the tappet."""
    rows = [("harmonic", 90, 4), ("harmonic", 40, -2.5), ("harmonic", 40, 2.5), ("harmonic", 90, -4), ("dwell", 100, 0)]
    cam = plain(segments=rows, valve={"lash": 2, "checked_at": "tappet"})
    assert verdict(cam, "valve-duration") == ("warn", 2 * (60 + 80 + 60), 360)


@EVERY_TRAIN
@RIGID_AND_ELASTIC
@pytest.mark.parametrize("share", [0, 0.99, 1.01])
def test_the_preload_must_carry_the_valves_weight(train, elastic, share):
    least = 1.3 * WEIGHT[train]
    cam = plain(train, loads={"preload": share * least}, train=elastic)
    assert verdict(cam, "seat-force") == (("warn", share * least, 0) if share < 1 else None)
    if check := recheck(cam, "seat-force"):
        assert check.aim == pytest.approx(least)
        assert check.message.startswith(f"Only {share * least:.3g} N" if share else "Nothing holds")
        assert recheck(in_units(cam, "inch"), "seat-force").aim == pytest.approx(least / 4.448222, rel=1e-4)


PULLS = {
    "on a bucket": lambda force: ("bucket", {"loads": {"external_force": -force}}),
    "on a lifter": lambda force: ("push rod", {"loads": {"external_force": -1.6 * force}}),
    "on the valve": lambda force: ("finger", {"tool": {"force": -force}}),
    "while shut": lambda force: ("push rod", {"loads": {"work": [{"from": 200, "to": 250, "force": -force}]}}),
}


@RIGID_AND_ELASTIC
@pytest.mark.parametrize("where", PULLS)
@pytest.mark.parametrize(("force", "status"), [(222, None), (222.6, "warn"), (290, "warn"), (290.1, "fail")])
def test_a_load_that_opens_the_valve_counts_against_its_preload(elastic, where, force, status):
    """290 N keeps the margin over 223.08 N, of which the valve's weight takes from 0.59 to 0.98."""
    train, tables = PULLS[where](force)
    cam = plain(train, train=elastic, **tables)
    assert verdict(cam, "seat-force") == (status and (status, 290 - force, 0))
    assert not status or recheck(cam, "seat-force").aim == pytest.approx(0.3 * force + 1.3 * WEIGHT[train])
    assert status != "fail" or "with 0.1 N more" in recheck(cam, "seat-force").message


def test_a_spring_at_the_lifter_is_weaker_at_the_valve():
    cam = plain("push rod", valve={"spring_at": "follower"}, loads={"preload": 1.6})
    assert verdict(cam, "seat-force") == ("warn", 1, 0)
    assert recheck(cam, "seat-force").aim == pytest.approx(1.3 * WEIGHT["push rod"])


def test_only_a_steady_load_helps_to_hold_it():
    gas, open_valve = {"from": 0, "to": 360, "force": 500}, {"from": 40, "to": 100, "force": -500}
    assert verdict(plain(loads={"preload": 0, "work": [gas]}), "seat-force") == ("warn", 0, 0)
    assert verdict(plain(loads={"work": [open_valve]}), "seat-force") is None
    assert verdict(plain(loads={"preload": 0, "external_force": 0.5}), "seat-force") == ("warn", 0.5, 0)
    assert verdict(plain("push rod", loads={"preload": 0}, tool={"force": 0.5}), "seat-force") == ("warn", 0.5, 0)


def test_a_valve_with_no_weight_still_needs_some_preload():
    assert verdict(plain(loads={"mass": 0, "preload": 0}), "seat-force") == ("warn", 0, 0)
    assert verdict(plain("push rod", loads={"preload": 0.01}, tool={"mass": None}), "seat-force") is None
    assert verdict(plain("push rod", loads={"preload": 0}, tool={"mass": None}), "seat-force") == ("warn", 0, 0)


def test_the_card_gives_no_tick_to_a_valve_that_is_not_held_shut():
    answer = float_answer(analyze(plain(speed=100, loads={"preload": 0.5}, train=ELASTIC)))
    assert answer == ("warn", "No float at 200 engine rpm, but it is not held shut.")


@pytest.mark.parametrize("lash", [0.1, 0.2, LASH, 0.3, 0.7])
def test_with_no_preload_rounding_does_not_float_it_at_rest(lash):
    assert load_by_speed(traced(plain(loads={"preload": 0}, valve={"lash": lash}))).jump_speeds().min() > 100


def film_ratio(engine_rpm, roughness):
    """Dowson and Higginson's, at the nose of an eccentric of 2 mm, under a flat face that has no mass and 290 N.

    The cam is a circle of 32 mm, and the oil is drawn in at ω·(32 − 2)/2.
    """
    modulus, speed = 206e9 / 0.91, engine_rpm * math.pi / 60 * 0.015
    groups = (0.017 * speed / (modulus * 0.032)) ** 0.7 * (2.2e-8 * modulus) ** 0.54
    return 2.65e6 * 0.032 * groups * (290 / (0.013 * modulus * 0.032)) ** -0.13 / roughness


def oiled(lowest, least=None):
    return plain(
        segments=[("harmonic", 180, 4), ("harmonic", 180, -4)],
        cam={"width": 13},
        loads={"mass": 0, "spring_rate": 0},
        valve={"lash": 0, "lowest_engine_speed": lowest},
        lubrication={"viscosity": 0.017, "roughness": 0.2, "least_ratio": least},
    )


RUNNING, IDLING = film_ratio(2600, 0.2), film_ratio(400, 0.2)


@pytest.mark.parametrize(
    ("lowest", "words"),
    [
        (None, " It is thinner at lower speeds: give the valve's lowest speed to see by how much."),
        (400, f" At 400 engine rpm, the lowest speed, λ is {IDLING:.3g}."),
        (2600, ""),
    ],
)
def test_the_film_says_which_speeds_it_covers_and_rubbing_at_idle_does_not_warn(lowest, words):
    check = recheck(oiled(lowest), "oil-film")
    assert IDLING < 1 < RUNNING
    assert (check.status, check.value) == ("pass", pytest.approx(RUNNING))
    assert check.message.endswith(f"That is at 2600 engine rpm.{words}")


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "fail")])
def test_a_least_ratio_is_kept_at_the_lowest_speed(share, status):
    cam = oiled(400, share * IDLING)
    check = recheck(cam, "oil-film")
    assert (check.status, check.value, check.angle) == (status, pytest.approx(IDLING), pytest.approx(180, abs=0.1))
    assert np.min(criteria()["oil-film"].margin(traced(cam))) == pytest.approx(1 / share - 1)
    assert verdict(oiled(None, share * IDLING), "oil-film")[:2] == ("pass", RUNNING)


@EVERY_TRAIN
def test_the_film_at_the_lowest_speed_is_that_of_a_rigid_train_running_there(train):
    oil = {"viscosity": 0.017, "roughness": 0.2, "least_ratio": 0.01}
    slow = recheck(plain(train, speed=400, lubrication=oil), "oil-film")
    for elastic in (None, ELASTIC):
        cam = plain(train, lubrication=oil, valve={"lowest_engine_speed": 800}, train=elastic)
        assert recheck(cam, "oil-film").value == pytest.approx(slow.value, rel=1e-3)


def test_a_cam_with_no_valve_is_told_nothing_of_lower_speeds():
    assert "That is at" not in recheck(replace(oiled(None), valve=None), "oil-film").message


@pytest.mark.parametrize(
    ("centreline", "apart", "angle"), [(159.6, 0.4, 20), (160.4, 0, 19.8), (-159.6, 0.4, 180), (-160.4, 0, 180.2)]
)
def test_a_lobe_that_runs_through_the_cams_zero(centreline, apart, angle):
    """It leaves its seat at 180° of the cam, and meets it at 20°."""
    rows = [("harmonic", 20, -4), ("dwell", 160, 0), ("harmonic", 20, 4), ("dwell", 160, 0)]
    check = recheck(
        plain(segments=rows, valve={"lash": 0, "centreline": centreline, "checking_lift": 2}), "valve-timing"
    )
    assert (check.value, check.angle) == pytest.approx((apart, angle))


def test_the_words_count_the_lobes_that_bear_on_them():
    """The second lobe leaves the seat, but is below the checking lift."""
    rows = [
        ("harmonic", 140, 4),
        ("harmonic", 140, -4),
        ("harmonic", 30, 0.5),
        ("harmonic", 30, -0.5),
        ("dwell", 20, 0),
    ]
    cam = plain(segments=rows, valve={"lash": 0})
    assert "open for 373.3° crank, which" in recheck(cam, "valve-duration").message
    assert "second lobe" in recheck(cam, "valve-timing").message
    assert "second lobe" not in recheck(lobes((230, None)), "valve-timing").message


@pytest.mark.parametrize("work", [-50, 50])
def test_the_seats_margin_is_a_share_of_the_greater_force(work):
    cam = plain("push rod", loads={"work": [{"from": 0, "to": 360, "force": work}]}, tool={"force": 30})
    source, trace, pulling = criteria()["seat-force"], traced(cam), max(-work, 0)
    assert source.margin(trace).tolist() == pytest.approx([1 - pulling / 320])
    assert source.reserve(trace).tolist() == pytest.approx([1 - 1.3 * (pulling + WEIGHT["push rod"]) / 320])


def test_a_slight_force_on_the_seat_is_judged_like_any_other():
    cam = plain("push rod", loads={"preload": 0.4}, tool={"mass": None, "force": -0.32})
    check = recheck(cam, "seat-force")
    assert criteria()["seat-force"].margin(traced(cam)) == pytest.approx(0.2)
    assert (check.status, check.aim) == ("warn", pytest.approx(0.096))
    assert "needs 1.11 N." in recheck(plain(loads={"preload": 1}), "seat-force").message
    assert recheck(plain(loads={"preload": 0.1 + 0.2, "external_force": -0.3}), "seat-force").value == 0
