"""The searches over a valve's speeds, on trains whose float, bounce and seating are given as functions of the speed."""

import math
import re
from types import SimpleNamespace

import numpy as np
import pytest

from camstudio.analysis.criterion import criteria
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.figures import onset_results
from camstudio.analysis.valve.lower_speeds import reading_at, readings_below, with_ends_of_bands
from camstudio.analysis.valve.speeds import onsets_of, top_speed, valve_sweep
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.outcome import Event
from camstudio.dynamics.valve.train import ValveTrain
from tests.valve.by_hand import (
    ELASTIC,
    FLOAT_SPEED,
    LASH,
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

UNDAMPED = ELASTIC | {"damping_ratio": 0}


def behave(monkeypatch, seating=lambda _: 0.0, bounce=lambda _: 0.0, used=lambda _: 0.0):
    """Each gives a share of its limit. `used` is of the spring's force, at a lift of 3 mm. Returns the speeds run."""
    runs = []

    def at_speed(train, speed):
        runs.append(speed)
        rows = np.zeros((row.LIFT + 2, 3))
        rows[row.CAM_LIFT], rows[row.CAM_FORCE] = [0, 3, 5], [0, (PRELOAD + 3 * RATE) * (1 - used(speed)), 2 * PRELOAD]
        period = 60 / speed
        return SimpleNamespace(
            run=SimpleNamespace(rows=rows, time=np.array([0, 0.1, 1]) * period, drive=SimpleNamespace(period=period)),
            unaided=np.array([False, True, True]),
            ahead=np.array([0.01, -1e-5 * speed]),
            flights=[1] if used(speed) > 1 else [],
            hardest_seating=Event(0.0, 500 * seating(speed)),
            bounce=Event(0.0, 0.05 * bounce(speed)),
            bounces=bounce(speed) > 1,
            allowed_bounce=0.05,
        )

    monkeypatch.setattr(ValveTrain, "at_speed", at_speed)
    monkeypatch.setattr(ValveTrain, "steady", property(lambda train: at_speed(train, train.shaft.mean_speed)))
    return runs


def crest(at, height, width):
    return lambda speed: height * math.exp(-(((speed - at) / width) ** 2))


def test_the_search_reaches_half_as_far_again_as_float_or_past_the_designs_speed():
    assert top_speed(traced(plain())) == pytest.approx(1.5 * FLOAT_SPEED)
    assert top_speed(traced(plain(speed=1.2 * FLOAT_SPEED))) == pytest.approx(1.56 * FLOAT_SPEED)
    assert top_speed(traced(plain(speed=0.7, loads={"mass": 0}))) == pytest.approx(0.91)


@pytest.mark.parametrize(("floats_from", "bounces_from"), [(3217.3, 2111.9), (401.7, 9000)])
def test_the_onsets_are_the_lowest_speeds_in_engine_rpm(floats_from, bounces_from, monkeypatch):
    """Bounce stops again, in a band that is just wider than a step."""
    trace, step = traced(plain(train=ELASTIC)), 1.5 * FLOAT_SPEED / 98
    behave(monkeypatch, bounce=lambda n: 2.0 * (0 < n - bounces_from < step), used=lambda n: n / floats_from)
    found = onset_results(trace)
    assert 0 < found["float_speed"] / 2 - floats_from < (step if floats_from > 1000 else 10 * step) / 500
    assert found["bounce_speed"] == (pytest.approx(2 * bounces_from, abs=step / 250) if bounces_from < 9000 else None)


def test_a_rigid_valves_float_speed_is_exact_and_one_pulled_open_floats_at_rest(monkeypatch):
    rigid, bare = traced(plain()), traced(plain(loads={"mass": 0}))
    pulled = traced(plain(train=ELASTIC, loads={"work": [{"from": 40, "to": 60, "force": -900}]}))
    behave(monkeypatch)
    assert onsets_of(rigid) == (pytest.approx(FLOAT_SPEED), None)
    assert onsets_of(pulled) == (0, None)
    assert (onsets_of(bare), onset_results(bare)) == ((None, None), {})


def test_a_rigid_valves_sweep(monkeypatch):
    trace, shares = traced(plain()), []
    behave(monkeypatch, seating=lambda n: n / 700, bounce=lambda n: n / 2345)
    found = valve_sweep(trace, progress=shares.append)
    speeds = np.linspace(0.115, 1.15, 90) * FLOAT_SPEED
    assert found.speed == pytest.approx(speeds)
    assert (found.float_speed, found.bounce_speed) == pytest.approx((FLOAT_SPEED, 2345), rel=1e-4)
    angles = np.append(np.linspace(*passing(LASH), 401), [RISE - 1e-9, RISE])
    force, (lift, _, acceleration) = spring_and_inertia(angles, speeds[:, None]), motion(angles)
    assert found.least_force == pytest.approx(force.min(axis=1), abs=0.05)
    stress = np.sqrt(force.clip(0) * 206e3 / 1.82 / (math.pi * 12 * (30 + lift + acceleration)))
    assert found.stress == pytest.approx(stress.max(axis=1), rel=1e-3)
    seating = np.where(speeds > FLOAT_SPEED, 500 / 700, passing_speeds(LASH, 1)[1]) * speeds
    assert found.seating_velocity == pytest.approx(seating)
    assert found.bounce == pytest.approx(0.05 * speeds / 2345)
    assert np.isnan(found.output_error).all()
    assert shares == sorted(shares)
    assert 0 == shares[0] < 0.85 < shares[-1] <= 1
    assert np.diff(shares).max() < 0.3


def test_with_no_mass_the_sweep_runs_a_little_past_the_designs_speed():
    found = valve_sweep(traced(plain(loads={"mass": 0}, cam={"width": None})))
    assert found.speed == pytest.approx(np.linspace(0.115, 1.15, 90) * 1300)
    assert found.seating_velocity == pytest.approx(passing_speeds(LASH, 1)[1] * found.speed)
    assert np.isnan([found.bounce, found.stress]).all()


@pytest.mark.parametrize(("train", "count"), [(ELASTIC, 90), (UNDAMPED, 30)])
def test_an_elastic_valves_sweep(train, count, monkeypatch):
    """The roller is in line, so the normal force is the load over the cosine of the pressure angle."""
    trace, shares = traced(plain("push rod", train=train, follower={"tip": "roller", "radius": 9})), []
    behave(monkeypatch, seating=lambda n: n / 700, used=lambda n: n / 4100)
    found = valve_sweep(trace, 5000, shares.append)
    speeds = np.linspace(500, 5000, count)
    assert found.speed == pytest.approx(speeds)
    assert (found.float_speed, found.bounce_speed) == (pytest.approx(4100, abs=0.4), None)
    lift, rate, _ = motion(passing(LASH)[0] + 36.25) / 1.6  # at the middle of the half degree
    force = 1.6 * (PRELOAD + 3 * RATE) * (1 - speeds / 4100) * math.hypot(1, rate / (29 + lift))
    assert found.least_force == pytest.approx(force.clip(0), rel=3e-4)
    assert found.output_error == pytest.approx(np.maximum(0.01, 1e-5 * speeds))
    assert found.seating_velocity == pytest.approx(speeds * 500 / 700)
    lift, rate, acceleration = motion(passing(LASH)[0] - 0.25) / 1.6  # the greatest force, at the end of the turn
    radius = math.hypot(29 + lift, rate) ** 3 / ((29 + lift) * (29 + lift - acceleration) + 2 * rate**2) - 9
    force = 1.6 * 2 * PRELOAD * math.hypot(1, rate / (29 + lift))
    stress = math.sqrt(force * 206e3 / 1.82 * (1 / 9 + 1 / radius) / (math.pi * 12))
    assert found.stress[-1] == pytest.approx(stress, rel=1e-4)
    assert 0 == shares[0] < 0.6 < shares[-1] <= 1


@pytest.mark.parametrize("lifter", [{}, {"mass": 1e-6, "contact_stiffness": 1e9}])
def test_a_slow_stiff_trains_reading_is_a_rigid_valves(lifter):
    even = [("harmonic", 67, 7.3), ("harmonic", 67, -7.3), ("dwell", 226, 0)]
    stiff = {"train": {"stiffness": 1e9, "damping_ratio": 0.7} | lifter, "valve": {"seat_stiffness": 1e9}}
    train = Mechanism(plain(segments=even, **stiff)).valve_train
    found = reading_at(train, 2900, 430)
    assert (found.speed, found.floating) == pytest.approx((2900, (2900 / FLOAT_SPEED) ** 2), rel=2e-4)
    assert found.seating == pytest.approx(passing_speeds(LASH, 2900)[1] / 430, rel=1e-3)
    assert reading_at(train, 1.1 * FLOAT_SPEED, 430).floating == math.inf


@pytest.mark.parametrize(
    ("train", "nearness", "step"),
    [(ELASTIC, 0.0, 0.15), (ELASTIC, 0.6, 0.0317), (ELASTIC, 1.7, 0.0125), (UNDAMPED, 1.7, 0.0375)],
)
@pytest.mark.parametrize("figure", ["seating", "bounce", "used"])
def test_lower_speeds_are_stepped_finely_only_near_a_limit(figure, train, nearness, step, monkeypatch):
    """A rebound goes as the square of a velocity, so its root is what counts."""
    valve = Mechanism(plain(train=train)).valve_train
    behave(monkeypatch, **{figure: lambda _: nearness ** (2 if figure == "bounce" else 1)})
    speeds = np.array([each.speed for each in readings_below.__wrapped__(valve, 0.0, 500)])
    assert (speeds[0], speeds[-1]) == pytest.approx((130, 1300))
    assert speeds[1:-1] / speeds[2:] == pytest.approx(1 - step)
    assert 1 - step <= speeds[0] / speeds[1] < 1


def test_one_reading_in_a_trough_does_not_lengthen_the_step(monkeypatch):
    valve = Mechanism(plain(train=ELASTIC)).valve_train
    runs = behave(monkeypatch, seating=lambda n: 1.2 * (n > 1290))
    readings_below.__wrapped__(valve, 900.0, 500)
    assert np.divide(runs[1:6], runs[:5]) == pytest.approx([0.9875] * 4 + [0.85])
    assert runs[-1] == 900


@pytest.mark.parametrize("at", [1296, 1288.3, 1279.4, 1111.1, 1005.3, 1001.2])
def test_a_crest_between_two_steps_is_climbed(at, monkeypatch):
    valve = Mechanism(plain(train=ELASTIC)).valve_train
    runs = behave(monkeypatch, seating=lambda n: 0.84 + crest(at, 0.155, 14)(n))
    found = readings_below.__wrapped__(valve, 1000.0, 500)
    assert max(each.seating for each in found) == pytest.approx(0.995, abs=2e-3)
    assert 1000 <= min(runs) < max(runs) <= 1300
    assert len(runs) < 30


@pytest.mark.parametrize(
    ("train", "height", "climbed"), [(ELASTIC, 0.86, True), (ELASTIC, 0.84, False), (UNDAMPED, 0.9, False)]
)
def test_only_a_damped_trains_crest_within_fifteen_per_cent_is_climbed(train, height, climbed, monkeypatch):
    valve = Mechanism(plain(train=train)).valve_train
    runs = behave(monkeypatch, seating=crest(1150, height, 300))
    readings_below.__wrapped__(valve, 1000.0, 500)
    assert (runs != sorted(runs, reverse=True)) == climbed


def judged(monkeypatch, lowest=None, **behaviour):
    trace = traced(plain(train=ELASTIC, valve={"lowest_engine_speed": lowest}))
    behave(monkeypatch, **behaviour)
    readings_below.cache_clear()
    source = criteria()["lower-speeds"]
    found = source.check(trace), source.margin(trace), source.is_slow(trace)
    readings_below.cache_clear()
    with_ends_of_bands.cache_clear()
    return found


@pytest.mark.parametrize(("lowest", "words"), [(None, "From idle up"), (1234, "From 1230 engine rpm up")])
def test_a_valve_that_is_sound_below_its_speed(lowest, words, monkeypatch):
    check, margin, slow = judged(monkeypatch, lowest, seating=lambda n: n / 2000, bounce=lambda n: 0.3 * (n < 900))
    assert (check.status, check.limit, slow) == ("pass", 1, True)
    assert (check.value, margin) == pytest.approx((0.65, 0.35))
    expected = {"max_seating_velocity": 325, "max_bounce_height": 0.015, "min_floating_speed": None}
    assert check.results == pytest.approx(expected)
    assert check.message.startswith(words)
    assert check.message.endswith("up to 325 mm/s, at 2600 engine rpm, and rebounds by up to 0.015 mm.")


@pytest.mark.parametrize(
    ("figure", "words", "value", "room"),
    [("seating", "seats too hard", 1.44, -0.44), ("bounce", "bounces", 1.44, -0.2), ("used", "floats", None, -1)],
)
def test_a_band_is_named_in_engine_rpm(figure, words, value, room, monkeypatch):
    check, margin, _ = judged(monkeypatch, 1600, **{figure: lambda n: 1.44 if 930 < n < 1070 else 0.99})
    low, high = map(float, re.search(rf"^The valve {words} from (\d+) to (\d+) engine rpm\.", check.message).groups())
    assert (low, high) == (1860, 2140)
    assert (check.status, check.value, margin) == ("fail", pytest.approx(value), pytest.approx(room))
    assert check.results["min_floating_speed"] == (pytest.approx(1860, rel=1e-3) if figure == "used" else None)


@pytest.mark.parametrize(("share", "status"), [(1, "pass"), (1.001, "skipped")])
def test_lower_speeds_wait_for_the_designs_own_to_be_sound(share, status, monkeypatch):
    check, _, slow = judged(monkeypatch, 2500, seating=lambda n: share * n / 1300)
    assert (check.status, slow) == (status, status == "pass")
    assert "too hard" not in check.message


def test_a_band_of_one_step_is_near_a_speed(monkeypatch):
    check, *_ = judged(monkeypatch, 2468, seating=lambda n: 1.001 if n < 1234.5 else 0.99)
    assert check.message.startswith("The valve seats too hard near 2470 engine rpm.")
    assert (check.status, "stays there" in check.message) == ("fail", True)


def test_float_gives_no_share_though_the_seating_has_one(monkeypatch):
    check, *_ = judged(monkeypatch, 2000, used=lambda n: 1.2 * (n < 1100), seating=lambda _: 0.5)
    assert (check.status, check.value) == ("fail", None)


def test_a_valve_that_never_opens_has_no_seating_to_read():
    assert reading_at(Mechanism(plain(train=ELASTIC | {"stiffness": 31})).valve_train, 900, 500).seating == 0


def test_the_share_of_a_very_light_spring_that_is_used_up():
    even = [("harmonic", 67, 7.3), ("harmonic", 67, -7.3), ("dwell", 226, 0)]
    cam = plain(segments=even, loads={"mass": 0.087e-3, "spring_rate": RATE / 1e3, "preload": PRELOAD / 1e3})
    assert reading_at(Mechanism(cam).valve_train, 2900, 500).floating == pytest.approx(
        (2900 / FLOAT_SPEED) ** 2, rel=2e-4
    )
    assert reading_at(Mechanism(plain(loads={"spring_rate": 0, "preload": 0})).valve_train, 900, 500).floating > 1


def test_the_searches_hold_at_a_crawl(monkeypatch):
    """And a pull that only just opens the valve floats it at rest."""
    bare, elastic = traced(plain(speed=0.7, loads={"mass": 0})), traced(plain(speed=0.7, train=ELASTIC))
    pulled = traced(plain(train=ELASTIC, loads={"external_force": -PRELOAD - 0.4}))
    behave(monkeypatch, seating=lambda _: 0.3)
    assert valve_sweep(bare).speed[-1] == pytest.approx(1.15 * 0.7)
    assert valve_sweep(elastic, 0.9).seating_velocity == pytest.approx(150)
    assert onsets_of(pulled).float_speed == 0


def test_only_an_elastic_valve_with_a_range_of_speeds_has_lower_ones():
    cams = plain(train=ELASTIC), plain(), plain(train=ELASTIC, valve={"lowest_engine_speed": 2600})
    assert [criteria()["lower-speeds"].applies(Mechanism(cam)) for cam in cams] == [True, False, False]


@pytest.mark.parametrize("step", [3, 7])
def test_a_crest_two_steps_from_one_that_looks_higher_is_climbed_too(step, monkeypatch):
    seen, hidden = crest(1300 * 0.9875**5, 0.02, 5), crest(1300 * 0.9875**step + 6, 0.06, 5)
    valve = Mechanism(plain(train=ELASTIC)).valve_train
    behave(monkeypatch, seating=lambda n: 0.97 + seen(n) + hidden(n))
    assert max(each.seating for each in readings_below.__wrapped__(valve, 1100.0, 500)) > 1.02
