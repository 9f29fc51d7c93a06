"""The cam card of lobes with closed forms: odd shapes, timings, and measured readings."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.analyze import recheck
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.card import card_of, checking_level, from_centre, lobe_separation, overlap, ripple_of
from camstudio.analysis.valve.readings import unresolved_seating
from camstudio.design.conversion import in_units
from tests.valve.by_hand import FALL, HEIGHT, LASH, RISE, motion, passing, plain


def card(*args, **changes):
    return card_of(Mechanism(plain(*args, **changes)))


def timing(found):
    return found.leaves_seat, found.opens, found.nose, found.closes, found.meets_seat


(LEAVES, MEETS), (OPENS, CLOSES) = passing(LASH), passing(LASH + 1)
TIMING = 2 * np.array([LEAVES, OPENS, RISE, CLOSES, MEETS])
MIDDLE = OPENS + CLOSES


@pytest.mark.parametrize(
    ("centreline", "start"), [(None, 0), (107, 0), (-113, 291.3), (0.4, 47), (-0.4, 47), (359.5, 0)]
)
def test_a_lobe_is_timed_to_its_centreline(centreline, start):
    found, middle = card(valve={"centreline": centreline}, start_angle=start), centreline or MIDDLE
    expected = TIMING + middle - MIDDLE
    assert timing(found) == pytest.approx(expected, abs=1e-8)
    assert (found.lobes, found.exhaust, found.reaches_checking_lift) == (1, middle < 0, True)
    assert (found.lift, found.lash, found.checking_lift) == pytest.approx((HEIGHT - LASH, LASH, 1))
    assert found.cam_angle(expected) == pytest.approx((TIMING / 2 + start) % 360)
    assert found.crank_angle(TIMING / 2 + start) == pytest.approx(np.where(expected < 360, expected, expected - 720))
    assert -360 <= found.crank_offset < 360
    angles = np.linspace(LEAVES, MEETS, 20_001)
    mean = np.trapezoid(motion(angles)[0] - LASH, angles) / (MEETS - LEAVES)
    assert found.fullness == pytest.approx(mean / (HEIGHT - LASH))


def test_on_a_shaft_the_lobe_is_late_by_twice_its_delay():
    timed = card(valve={"centreline": 107})
    assert timing(timed.on_shaft(31)) == pytest.approx(TIMING + 62)
    assert timing(timed.on_shaft(231)) == pytest.approx(TIMING + 462 - 720)


@pytest.mark.parametrize(("intake", "exhaust"), [(107, -113), (0.3, -0.4), (-340, 171)])
def test_overlap_and_separation(intake, exhaust):
    first, second = card(valve={"centreline": intake}), card(valve={"centreline": exhaust, "checking_lift": 2})
    apart, (opens, closes) = (intake - exhaust) % 720, passing(LASH + 2)
    for pair in ((first, second), (second, first)):
        assert lobe_separation(*pair) == pytest.approx(apart / 2)
        assert overlap(*pair) == pytest.approx(closes - opens + CLOSES - OPENS - apart)
        assert overlap(*pair, seat_to_seat=True) == pytest.approx(
            2 * MEETS - opens - closes + MIDDLE - 2 * LEAVES - apart
        )


def test_the_nearest_tenth_of_a_degree_from_a_centre():
    assert [from_centre(each, "TDC") for each in (0.04, 0.26, -0.26)] == ["TDC", "0.3° ATDC", "0.3° BTDC"]


def test_a_lobe_that_never_reaches_the_checking_lift_opens_and_closes_at_its_nose():
    found = card(valve={"checking_lift": 7.1})
    assert (found.opens, found.closes, found.reaches_checking_lift) == (pytest.approx(2 * RISE),) * 2 + (False,)
    assert recheck(plain(valve={"checking_lift": 7.1}), "valve-duration") is None


def test_a_fingers_tappet_lift_is_the_arc_of_its_tip():
    start = math.radians(97)
    expected = 38 * (math.cos(start - 1.3 / 22) - math.cos(start))
    assert checking_level(Mechanism(plain("finger", valve={"checked_at": "tappet", "checking_lift": 1.3}))) == (
        pytest.approx(expected)
    )


@pytest.mark.parametrize("start", [0, 311.7])
@pytest.mark.parametrize("lash", [0, 0.4])
def test_a_nose_inside_a_segment(lash, start):
    """40·x²·(1 − x)³ over 170°, whose top is at two fifths."""
    ends = [{"at": 0, "velocity": 0, "acceleration": 80 / math.radians(170) ** 2}]
    ends.append({"at": 1, "velocity": 0, "acceleration": 0})
    rows = [("polynomial", 170, 0, {"conditions": ends}), ("dwell", 190, 0)]
    found = card(segments=rows, valve={"lash": lash, "checking_lift": 0.7}, start_angle=start)
    lobe = 40 * np.polynomial.Polynomial([0, 0, 1, -3, 3, -1])

    def passes(level):
        roots = (lobe - level).roots()
        return roots[(roots.imag == 0) & (roots.real > 0)].real if level else np.array([0, 1])

    (leaves, meets), (opens, closes) = passes(lash), passes(lash + 0.7)
    expected = (start + 170 * np.array([leaves, opens, 0.4, closes, meets])) % 360
    assert (found.cam_angle(timing(found)) + 1) % 360 == pytest.approx((expected + 1) % 360, abs=1e-7)
    assert found.area == pytest.approx(340 * np.diff((lobe - lash).integ()([leaves, meets]))[0])


def test_a_dip_between_two_humps_does_not_close_the_valve():
    rows = [("harmonic", 40, 5), ("harmonic", 30, -4), ("harmonic", 35, 6), ("harmonic", 50, -7), ("dwell", 55, 0)]
    found = card(
        segments=[*rows, ("harmonic", 30, 4), ("harmonic", 30, -4), ("dwell", 90, 0)],
        valve={"lash": 0, "checking_lift": 2.5},
    )
    closes = 105 + 50 * math.acos(5 / 7 - 1) / math.pi
    assert (*timing(found), found.lobes) == pytest.approx((0, 40, 210, 2 * closes, 310, 2))
    assert found.area == pytest.approx(2 * (40 * 2.5 + 30 * 3 + 35 * 4 + 50 * 3.5))


@pytest.mark.parametrize("start", [0, 47, 301])
@pytest.mark.parametrize("law", ["harmonic", "constant-velocity", "poly-4567"])
def test_with_no_lash_and_no_dwell_the_valve_is_open_all_round(law, start):
    found = card(segments=[(law, 170, 6), (law, 190, -6)], valve={"lash": 0, "checking_lift": 3}, start_angle=start)
    since = np.array(timing(found)) - found.leaves_seat
    assert since[[1, 3, 4]] == pytest.approx([170, 530, 720])
    assert since[2] == pytest.approx(340, abs=0.05)  # a card is read to a tenth, and the flattest nose is hard to place
    assert (found.cam_angle(found.opens), found.area) == pytest.approx(((85 + start) % 360, 2160))


def measured(lash, spacing=2, smoothing=None, speed=130, **changes):
    """The valve's own lift, to a resolution of 0.002."""
    angles = np.arange(0, 360, spacing)
    lift = np.maximum(motion(angles)[0] - LASH, 0) * (angles < RISE + FALL)
    readings = "".join(f"{angle} {each:.4f}\n" for angle, each in zip(angles, lift, strict=True))
    rows = [("measured", 360, 0, {"readings": readings, "resolution": 0.002, "smoothing": smoothing})]
    return plain(segments=rows, valve={"lash": lash}, speed=speed, **changes)


@pytest.mark.parametrize("smoothing", [None, 2.5])
def test_a_measured_lobes_seat_is_just_above_the_ripple_of_its_base_circle(smoothing):
    mechanism = Mechanism(measured(0, smoothing=smoothing))
    base = np.median(mechanism.at(np.arange(170, 350)).motion[0])
    ripple, found = ripple_of(mechanism.program), card_of(mechanism)
    assert ripple == pytest.approx(0.002 * (smoothing or 1) + 2 * base, rel=0.01)
    assert mechanism.at(found.cam_angle([found.leaves_seat, found.meets_seat])).motion[0] == pytest.approx(ripple)
    assert found.lobes == 1


def test_seating_on_a_rounded_corner_is_not_resolved():
    """The velocity is taken three readings before it."""
    cam = measured(0)
    mechanism, check = Mechanism(cam), recheck(cam, "valve-seating")
    value, angle = unresolved_seating(mechanism)
    assert angle == pytest.approx(card_of(mechanism).meets_seat / 2)
    assert value == pytest.approx(-mechanism.at([angle - 6]).timed[1, 0])
    assert value == pytest.approx(-motion(angle - 6)[1] * 130 * math.pi / 30, rel=0.03)
    assert (check.status, check.value, check.angle) == ("warn", None, pytest.approx(angle))
    assert f"moves at {value:.0f} mm/s" in check.message
    for resolved in (
        measured(0.1),
        replace(cam, speed=None),
        measured(0, limits={"seating_velocity": 0.01}, speed=9000),
    ):
        assert unresolved_seating(Mechanism(resolved)) is None


def test_the_usual_checking_lift_is_a_millimetre():
    assert timing(card(valve={"checking_lift": None})) == pytest.approx(TIMING)


@pytest.mark.parametrize("lash", [0.4, 1.3824 - 1e-5])
def test_a_level_that_only_the_very_top_of_a_nose_reaches(lash):
    """It is the lobe above, whose top of 1.3824 lies between two stations."""
    ends = [{"at": 0, "velocity": 0, "acceleration": 80 / math.radians(170) ** 2}]
    ends.append({"at": 1, "velocity": 0, "acceleration": 0})
    rows = [("polynomial", 170, 0, {"conditions": ends}), ("dwell", 190, 0)]
    found = card(segments=rows, valve={"lash": lash, "checking_lift": max(1.3824 - 1e-5 - lash, 0.01)})
    roots = np.polynomial.Polynomial([1e-5 - 1.3824, 0, 40, -120, 120, -40]).roots()
    narrowest = (found.opens, found.closes) if lash < 1 else (found.leaves_seat, found.meets_seat)
    assert narrowest == pytest.approx(340 * roots[np.abs(roots - 0.4) < 0.01].real)


def test_a_lash_that_is_passed_before_the_first_station():
    rows = [("constant-velocity", 170, 6), ("constant-velocity", 190, -6)]
    for start in (0, 301):
        found = card(segments=rows, valve={"lash": 6e-6}, start_angle=start)
        assert (found.nose - found.leaves_seat, found.meets_seat - found.nose) == pytest.approx(
            (339.99966, 379.99962), abs=1e-8
        )
        assert found.area == pytest.approx(2160 * (1 - 1e-6) ** 2, rel=1e-10)


def test_of_two_equal_lobes_the_first_is_described_and_a_dwells_nose_is_its_middle():
    lobe = [("poly-4567", 50, 5), ("dwell", 13, 0), ("harmonic", 40, -5), ("dwell", 77, 0)]
    found = card(segments=2 * lobe)
    assert (found.nose, found.lobes) == pytest.approx((113, 2), abs=1e-9)


def test_a_tappets_checking_lift_inside_the_lash_is_passed_before_the_valve_opens():
    found = card(valve={"checked_at": "tappet", "checking_lift": 0.07})
    assert (found.opens, found.closes) == pytest.approx(2 * np.array(passing(0.07)))


def test_the_ripple_of_a_short_base_circle_leaves_the_flanks_out():
    readings = "".join(f"{angle} {max(3 - 4 * math.cos(math.radians(angle)), 0):.3f}\n" for angle in range(0, 360, 3))
    rows = [("measured", 360, 0, {"readings": readings, "resolution": 0.002})]
    assert 0.002 < ripple_of(Mechanism(plain(segments=rows)).program) < 0.05
    rows[0][3]["resolution"] = 1.9
    assert card(segments=rows, valve={"lash": 0, "checking_lift": 30}).lobes == 1


def test_an_unresolved_seating_just_past_the_top_of_the_turn():
    value, angle = unresolved_seating(Mechanism(measured(0)))
    turned = unresolved_seating(Mechanism(measured(0, start_angle=363 - angle)))
    assert turned == pytest.approx((value, 3))


def test_a_checking_lift_that_is_passed_before_the_first_station():
    rows = [("constant-velocity", 170, 6), ("constant-velocity", 190, -6)]
    for start in (0, 301):
        found = card(segments=rows, valve={"lash": 0, "checking_lift": 6e-5}, start_angle=start)
        assert (found.nose - found.opens, found.closes - found.nose) == pytest.approx((339.9966, 379.9962), abs=1e-8)


def test_with_no_lash_a_valve_that_touches_its_seat_inside_a_segment_is_open_all_round():
    """The dip is the nose above, turned over, so it is lowest at 68°. Stations are about a degree apart."""
    ends = [{"at": 0, "velocity": 0, "acceleration": -80 / math.radians(170) ** 2}]
    ends.append({"at": 1, "velocity": 0, "acceleration": 0})
    rows = [("polynomial", 170, 0, {"conditions": ends}), ("harmonic", 95, 3), ("harmonic", 95, -3)]
    found = card(segments=rows, valve={"lash": 0})
    assert (found.seat_duration, found.cam_angle(found.leaves_seat)) == (pytest.approx(720), pytest.approx(68, abs=1))


def test_inches_are_checked_at_fifty_thousandths_and_a_cam_with_no_valve_has_no_card():
    assert card_of(Mechanism(in_units(plain(valve={"checking_lift": None}), "inch"))).checking_lift == 0.05
    assert card_of(Mechanism(replace(plain(), valve=None))) is None


def test_two_lobes_that_part_at_the_middle_of_a_segment():
    ends = [{"at": at, "velocity": 0, "acceleration": -20} for at in (0, 1)]
    lobe = [("polynomial", 100, 0, {"conditions": ends}), ("harmonic", 40, 3), ("harmonic", 40, -3)]
    found = card(segments=2 * lobe, valve={"lash": 0})
    assert (found.lobes, found.seat_duration) == (2, pytest.approx(360))
