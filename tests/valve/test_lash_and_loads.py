"""Where the lash is passed, and the loads that the simulation refers to the valve, against closed forms."""

import dataclasses
import math

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.valve.position import commanded_lift, simulated, valve_position
from camstudio.design.conversion import in_units
from camstudio.design.errors import DesignError
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.parts import damping_ratio_for, seat_of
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
    SEGMENTS,
    motion,
    passing,
    plain,
    traced,
)

ANGLES = np.array([23.1, 41.3, 66.6, 91.2, 110.9, 131.4])


@pytest.mark.parametrize("start", [0, 351.7, 251.3])
@pytest.mark.parametrize("size", [3e-5, LASH, HEIGHT / 4, HEIGHT / 2, 0.9999 * HEIGHT])
def test_the_lash_is_passed_where_the_lift_equals_it(size, start):
    mechanism = Mechanism(plain(valve={"lash": size}, start_angle=start))
    lash, angles = mechanism.lash, np.array(passing(size))
    expected = np.array([(angles + start) % 360, np.abs(motion(angles)[1])]).T
    assert np.array(lash.openings + lash.closings) == pytest.approx(expected, rel=1e-9)
    assert lash.valve_lift == pytest.approx(HEIGHT - size)
    beside = (angles[:, None] + [-1e-7, 1e-7] + start).ravel() % 360
    assert mechanism.at(beside).valve_open.tolist() == [False, True, True, False]


def test_a_lift_that_is_not_the_programs_own_opens_the_valve_beyond_the_lash():
    mechanism = Mechanism(plain())
    stations = mechanism.program.stations([3, 3, 80, 80])
    assert mechanism.lash.is_open(stations, LASH + np.array([-1e-5, 1e-5] * 2)).tolist() == [False, True] * 2


def test_with_no_lash_the_valve_opens_at_the_foot_and_at_rest():
    lash = Mechanism(plain(valve={"lash": 0})).lash
    assert (lash.openings, lash.closings) == (((0, 0),), ((RISE + FALL, 0),))
    circle = [("harmonic", 170, HEIGHT), ("harmonic", 190, -HEIGHT)]
    lash = Mechanism(plain(valve={"lash": 0}, segments=circle, start_angle=47)).lash
    assert lash.openings == lash.closings == ((pytest.approx(47), 0),)


def test_a_dwell_at_the_height_of_the_lash_leaves_the_valve_shut():
    rows = [("cycloidal", 20, LASH), ("dwell", 13, 0), ("cycloidal", 70, 6), ("cycloidal", 80, -6 - LASH)]
    assert Mechanism(plain(segments=[*rows, ("dwell", 177, 0)])).lash.openings == ((33, 0),)


@pytest.mark.parametrize(("first_span", "felt"), [(10.01, []), (9.99, [0])])
def test_a_step_in_velocity_inside_the_lash_is_spared_up_to_the_velocity_at_the_lash(first_span, felt):
    """The closing ramp is the faster at the lash, with 0.013 mm for each degree."""
    opening = [("constant-velocity", first_span, 0.13), ("constant-velocity", 40, 0.26)]
    rows = [*opening, ("cycloidal", 60, 6), ("cycloidal", 60, -6), ("constant-velocity", 30, -0.39)]
    mechanism = Mechanism(plain(segments=[*rows, ("dwell", 170 - first_span, 0)]))
    beyond = [first_span + 40, first_span + 160]
    assert [step.angle for step in mechanism.felt_velocity_steps] == pytest.approx(felt + beyond)


def test_a_step_in_acceleration_is_felt_only_where_the_valve_is_open_on_one_side():
    def felt(lash):
        return [step.angle for step in Mechanism(plain(valve={"lash": lash})).felt_steps if step.order == 2]

    assert (felt(LASH), felt(0)) == ([RISE], [0, RISE, RISE + FALL])


def test_a_lash_beyond_the_lift_is_refused():
    with pytest.raises(DesignError, match="never open"):
        Mechanism(plain(valve={"lash": HEIGHT * (1 - 1e-7)}))


def test_the_seats_defaults_are_the_manuals():
    assert seat_of(plain()) == (100_000, 0.5, 0.05)
    assert seat_of(in_units(plain(), "inch")) == pytest.approx((100_000 * 25.4 / 4.448222, 0.5, 0.05 / 25.4))
    assert seat_of(plain(valve={"seat_stiffness": 7e4, "restitution": 0.3, "allowed_bounce": 0.02})) == (7e4, 0.3, 0.02)


@pytest.mark.parametrize("ratio", [0.004, 0.37, 0.93, 1.4, 4.9])
def test_the_damping_ratio_is_that_of_a_free_blow(ratio):
    """x = (exp(a·t) − exp(b·t))/(a − b), and the seat lets go when x″ = 0."""
    a, b = np.roots([1, 2 * ratio, 1]).astype(complex)
    time = abs(2 * np.log(b / a) / (a - b)) if ratio > 1 else abs(2 * np.angle(-b) / a.imag)
    rebound = -((a * np.exp(a * time) - b * np.exp(b * time)) / (a - b)).real
    assert damping_ratio_for(float(rebound)) == pytest.approx(ratio, rel=1e-9)


def load_by_hand(train, angles, rpm, spring_at):
    """On the valve's side, by virtual work: a drag of 0.04, 17 N on the tool, and 130 N from 50° to 100°."""
    omega, (lift, rate, acceleration) = rpm * math.pi / 30, motion(angles)
    if train == "finger":

        def turn(x):
            return math.radians(97) - np.arccos(x / 38 + math.cos(math.radians(97)))

        own, valve, reach, arm = 2e-2, 0.06e-3, 22, 29
    else:

        def turn(x):
            return x / 1.6

        own, valve, reach, arm = 0.12e-3, 0.1e-3, 1, 1
    slope = (turn(lift + 1e-3) - turn(lift - 1e-3)) / 2e-3
    bend = (turn(lift + 1e-2) - 2 * turn(lift) + turn(lift - 1e-2)) / 1e-4
    inertia = (valve * acceleration + own * slope * (slope * acceleration + bend * rate**2)) * omega**2
    spring = PRELOAD + RATE * (lift - LASH)
    if spring_at == "follower":
        spring = (PRELOAD + RATE * arm * (turn(lift) - turn(LASH))) * arm * slope
    return inertia + spring + 0.04 * (reach * slope) ** 2 * rate * omega + 17 + 130 * ((angles > 50) & (angles < 100))


@pytest.mark.parametrize("stiffness", [None, 3e9])
@pytest.mark.parametrize("spring_at", ["valve", "follower"])
@pytest.mark.parametrize("train", ["push rod", "finger"])
def test_the_simulated_force_on_the_cam_is_the_rigid_one_at_any_speed(train, spring_at, stiffness):
    loads = {"drag": 0.04, "spring_arm": 29, "work": [{"from": 50, "to": 100, "force": 130}]}
    elastic = stiffness and {"stiffness": stiffness, "damping_ratio": 0.6}
    cam = plain(train, valve={"spring_at": spring_at}, loads=loads, tool={"force": 17}, train=elastic)
    valve = Mechanism(cam).valve_train
    assert valve.angle(valve.time(ANGLES)) == pytest.approx(ANGLES)
    for rpm, outcome in ((1300, valve.steady), (2900, valve.at_speed(2900))):
        time = (ANGLES - passing(LASH)[0]) / (6 * rpm)
        expected = load_by_hand(train, ANGLES, rpm, spring_at)
        assert outcome.run.at(time)[row.CAM_FORCE] == pytest.approx(expected, rel=5e-5)
    shut = load_by_hand(train, np.array(passing(LASH)[:1]), 0, spring_at)[0]
    assert valve.parts.preload == pytest.approx(shut, rel=1e-7)
    assert valve.at_speed(2900).run.at(np.array([0.99 * 60 / 2900]))[row.SEAT_FORCE] == pytest.approx(shut, rel=1e-4)
    assert valve.steady.run.at(valve.time(np.array([1.0, 9.0])))[row.SEAT_FORCE] == pytest.approx(shut, rel=1e-6)


def test_a_load_on_the_shut_valve_is_eased_off_over_thirty_degrees():
    work = [{"from": 200, "to": 290, "force": 900}, {"from": 310, "to": 340, "force": -0.6}]
    trace = Mechanism(plain(speed=130, loads={"work": [*work, {"from": 30, "to": 70, "force": 500}]}))
    forces = simulated(trace.at([195, 215, 255, 270, 283, 300, 330, 69]))
    assert forces[row.SEAT_FORCE, :5] - PRELOAD == pytest.approx([0, 900, 900, 600, 210], abs=8)
    assert forces[row.SEAT_FORCE, 5:7] - PRELOAD == pytest.approx([0, -0.6], abs=0.01)
    assert forces[row.CAM_FORCE, 7] == pytest.approx(PRELOAD + RATE * (motion(69)[0] - LASH) + 500, abs=1)


def test_the_run_starts_after_the_longest_rest():
    lobe = [("harmonic", 40, 5), ("harmonic", 40, -5)]
    cam = plain(valve={"lash": 2.5}, segments=[*lobe, ("dwell", 130, 0), *lobe, ("dwell", 70, 0)])
    for start in (0, 100, 200):
        train = Mechanism(replace(cam, start_angle=start)).valve_train
        assert train.angle(np.zeros(1)) == pytest.approx([(230 + start) % 360])


def test_a_rigid_valves_blow_on_the_seat_is_drawn():
    train = Mechanism(plain()).valve_train
    blow = 6 * 1300 * math.pi * math.sqrt(MASS / 1e5)  # degrees
    since = (train.seating_angles - passing(LASH)[1]) / blow
    assert -0.5 < since[0] < 0
    assert 5 < since[-1] < 10
    assert np.diff(since)[since[1:] <= 1].max() < 0.1
    assert np.diff(since).max() < 0.25


def test_the_valve_is_drawn_on_the_cam_until_it_floats():
    slow, fast = (Mechanism(plain(speed=share * FLOAT_SPEED)).at([5, 60, 100, 200]) for share in (0.9, 1.2))
    expected = [0, *motion([60, 100])[0] - LASH, 0]
    assert commanded_lift(fast) == pytest.approx(expected)
    assert valve_position(slow) == pytest.approx(expected, abs=1e-12)
    assert valve_position(fast)[2] > expected[2] + 0.05
    assert valve_position(Mechanism(plain(train=ELASTIC)).at([300])) == pytest.approx([0], abs=1e-9)


@pytest.mark.parametrize("train", ["bucket", "push rod"])
def test_in_a_dwell_an_elastic_train_rests_deflected_by_its_spring(train):
    rows = [SEGMENTS[0], ("dwell", 90, 0), SEGMENTS[1], ("dwell", 120, 0)]
    trace = Mechanism(plain(train, speed=130, train=ELASTIC, segments=rows)).at([160, 330])
    ratio = 1.6 if train == "push rod" else 1
    stiffness = 13000 / ratio**2
    lift = (stiffness * (HEIGHT - LASH) - PRELOAD) / (stiffness + RATE)
    for output in (trace.output, trace.starting):
        assert output.displacement == pytest.approx([lift + LASH, LASH])
        assert output.error == pytest.approx([lift + LASH - HEIGHT, 0], abs=1e-8)
        assert output.ringing == pytest.approx([0, 0], abs=1e-8)
        assert output.load == pytest.approx([ratio * (PRELOAD + RATE * lift), 0])


def test_a_trains_ringing_is_its_error_while_the_seat_shares_the_spring():
    """The cam is 0.01 mm beyond the lash, and the preload deflects the train by 0.022 mm."""
    output = traced(plain(speed=13, train=ELASTIC)).mechanism.at([passing(LASH + 0.01)[0]]).output
    assert output.ringing == pytest.approx([-0.01 * (1e5 + RATE) / (1e5 + RATE + 13000)], rel=1e-3)


@pytest.mark.parametrize("size", [LASH, 0.37, 1.9])
def test_stations_stand_on_both_sides_of_each_passage(size):
    trace = traced(plain(valve={"lash": size}))
    sides = [trace.valve_open[np.abs(trace.angle - angle) < 1e-7] for angle in passing(size)]
    assert [(each[0], each[-1]) for each in sides] == [(False, True), (True, False)]


def test_with_no_lash_a_dwell_at_the_top_is_no_closing():
    lash = Mechanism(
        plain(valve={"lash": 0}, segments=[SEGMENTS[0], ("dwell", 9, 0), SEGMENTS[1], ("dwell", 201, 0)])
    ).lash
    assert (lash.openings, lash.closings) == (((0, 0),), ((159, 0),))


@pytest.mark.parametrize("share", [0.004, 0.007, 0.011, 0.02])
def test_a_lash_on_a_very_flat_foot_is_found(share):
    size = HEIGHT * share**4 * (35 - 84 * share + 70 * share**2 - 20 * share**3)
    rows = [("poly-4567", 23, HEIGHT), ("poly-4567", 19, -HEIGHT), ("dwell", 318, 0)]
    lash = Mechanism(plain(valve={"lash": size}, segments=rows)).lash
    assert [each.angle for each in lash.openings + lash.closings] == pytest.approx(
        [23 * share, 42 - 19 * share], abs=1e-6
    )


def test_a_step_in_velocity_at_the_start_does_not_reach_back_into_the_turn_before():
    rows = [("constant-velocity", 83, HEIGHT), SEGMENTS[1], ("dwell", 210, 0)]
    train = Mechanism(plain(valve={"lash": 0}, segments=rows)).valve_train
    lift = train.from_rest.run.at(train.time(np.array([0.1, 0.3, 359.6, 359.9])))[row.CAM_LIFT]
    assert lift == pytest.approx([0.1 * HEIGHT / 83, 0.3 * HEIGHT / 83, 0, 0], abs=1e-12)


def test_a_seat_carries_nothing_when_a_load_pulls_the_valve_open():
    assert Mechanism(plain(loads={"external_force": -PRELOAD - 0.4})).valve_train.parts.preload == 0


def test_a_slight_load_on_the_shut_valve_is_eased_off_like_any_other():
    work = [{"from": 200, "to": 290, "force": 0.09}, {"from": 310, "to": 340, "force": -0.6}]
    forces = simulated(Mechanism(plain(speed=130, loads={"work": work})).at([255, 270, 300, 330]))[row.SEAT_FORCE]
    assert forces - PRELOAD == pytest.approx([0.09, 0.06, 0, -0.6], abs=1e-3)


@pytest.mark.parametrize(("train", "mass"), [("bucket", MASS), ("push rod", 0.1e-3 + 0.12e-3 / 1.6**2)])
@pytest.mark.parametrize("rate", [0, RATE])
def test_a_rigid_valve_that_leaves_at_the_nose_swings_on_its_spring(train, mass, rate):
    """It is too slow to leave the longer flank before that."""
    force = PRELOAD + rate * (HEIGHT - LASH)
    rpm = 1.2 * 30 / math.pi * math.sqrt(force / (mass * HEIGHT / 2 * (180 / FALL) ** 2))
    time = np.array([9.0, 23.0]) / (6 * rpm)
    fall = force / mass * time**2 / 2 * np.sinc(math.sqrt(rate / mass) * time / math.tau) ** 2
    found = valve_position(Mechanism(plain(train, speed=rpm, loads={"spring_rate": rate})).at(RISE + 6 * rpm * time))
    assert HEIGHT - LASH - found == pytest.approx(fall, rel=2e-3)


def test_the_steady_turn_starts_where_it_ends_and_the_first_at_rest():
    """With no dwell the valve is still ringing on its seat when the lash is taken up again."""
    circle = [("harmonic", 180, HEIGHT), ("harmonic", 180, -HEIGHT)]
    train = Mechanism(
        plain(speed=2100, segments=circle, valve={"lash": 0.03, "restitution": 0.95}, train=ELASTIC)
    ).valve_train
    start, end = train.steady.run.at(np.array([0, 60 / 2100]))[row.VELOCITY]
    assert abs(start) > 1
    assert end == pytest.approx(start, abs=0.3)
    assert train.at_speed(2100).run.at(np.zeros(1))[row.VELOCITY] == pytest.approx([start])
    assert train.from_rest.run.at(np.zeros(1))[row.VELOCITY] == pytest.approx([0], abs=1e-6)


def test_bounce_is_looked_for_from_each_closing_to_the_next_opening():
    lobe = [("harmonic", 50, 5), ("harmonic", 50, -5), ("dwell", 50, 0)]
    train = Mechanism(plain(speed=700, valve={"lash": 2.5}, segments=[*lobe, *lobe, ("dwell", 60, 0)])).valve_train
    angle = train.angle(train.steady.run.time)
    clear = np.abs(angle[:, None] - [25, 75, 175, 225]).min(axis=1) > 0.6
    is_open = (np.abs(angle - 50) < 25) | (np.abs(angle - 200) < 25)
    assert (train.steady.rebounding != is_open)[clear].all()


def test_a_floating_elastic_valve_neither_pulls_on_the_cam_nor_is_drawn_inside_its_seat():
    trace = traced(plain(speed=1.12 * FLOAT_SPEED, train=ELASTIC))
    assert (trace.load.min(), valve_position(trace).min()) == (0, 0)
    run = trace.mechanism.valve_train.steady.run
    assert trace.mechanism.at(trace.mechanism.valve_train.angle(run.time - 1e-13)).load.min() == 0
    flying = (trace.load == 0) & (trace.output.error > 0.1)
    assert flying.any()
    assert trace.output.ringing[flying] == pytest.approx(trace.output.error[flying])


def test_a_very_light_spring_deflects_the_train_too():
    light = {"mass": 1e-4, "spring_rate": 0.01, "preload": 0.3}
    rows = [SEGMENTS[0], ("dwell", 90, 0), SEGMENTS[1], ("dwell", 120, 0)]
    output = Mechanism(plain(speed=130, train=ELASTIC | {"stiffness": 13}, loads=light, segments=rows)).at([160]).output
    assert output.error == pytest.approx([-(0.3 + 0.01 * (HEIGHT - LASH)) / 13.01])
    assert output.ringing == pytest.approx([0], abs=1e-8)


def test_a_variant_of_the_train_deflects_by_its_own_stiffness():
    rows = [SEGMENTS[0], ("dwell", 90, 0), SEGMENTS[1], ("dwell", 120, 0)]
    lifter = ELASTIC | {"mass": 0.05, "contact_stiffness": 7000}
    own, other = (Mechanism(plain(speed=130, train=train, segments=rows)) for train in (ELASTIC, lifter))
    output = dataclasses.replace(own.elastic, chain=other.elastic.chain).steady_output(own.at([160]).excitation)
    assert output.error == pytest.approx([-(PRELOAD + RATE * (HEIGHT - LASH)) / (4550 + RATE)])
    assert output.ringing == pytest.approx([0], abs=1e-8)


@pytest.mark.parametrize(
    ("train", "changes", "key"),
    [("bucket", {"cam": {"closure": "conjugate"}}, "closure"), ("push rod", {"tool": {"ratio": -1.6}}, "ratio")],
)
def test_a_valve_is_opened_by_its_lobe_and_closed_by_its_spring(train, changes, key):
    with pytest.raises(DesignError) as refusal:
        Mechanism(plain(train, **changes))
    assert refusal.value.field[1] == key


def test_a_lifters_damper_and_the_seats_are_sized_by_the_masses_on_them():
    train = ELASTIC | {"mass": 0.05, "contact_stiffness": 7000}
    parts = Mechanism(plain("push rod", train=train)).valve_train.parts
    assert parts.contact_damping == pytest.approx(2 * 0.07 * math.sqrt(7000 * 0.05e-3) / 1.6**2)
    ratio = parts.seat_damping / (2 * math.sqrt(1e5 * (0.1e-3 + 0.12e-3 / 1.6**2)))
    assert -2 * ratio * math.acos(ratio) / math.sqrt(1 - ratio**2) == pytest.approx(math.log(0.5))
