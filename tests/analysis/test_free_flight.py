"""Under a steady force a follower that leaves its cam flies a parabola, whatever it drives."""

import math

import numpy as np
import pytest

from camstudio.analysis.lift_off import LiftOff, lift_off_of
from camstudio.analysis.ripple import ripple_of
from camstudio.analysis.shape import convex_corners
from camstudio.analysis.vibration import amplification
from tests.analysis.eccentric import ANGLE, ARM, FLAT, LIFT, STILL, near, rpm, traced


def parabola(travel, deceleration):
    """The gap at each angle, and the landing's angle and speed. All is per radian of the cam."""
    turn = np.radians(ANGLE)
    slope = np.gradient(travel, turn)
    off = np.argmax(np.gradient(slope, turn) < -deceleration)
    since = np.maximum(turn - turn[off], 0)
    gap = np.where(since > 0, travel[off] + slope[off] * since - deceleration * since**2 / 2 - travel, 0)
    on = gap.argmax() + np.argmax(gap[gap.argmax() :] < 0)
    return np.maximum(gap, 0) * (ANGLE[on] > ANGLE), ANGLE[on], slope[on] - slope[off] + deceleration * since[on]


@pytest.mark.parametrize("valve", [{}, {"valve": {"lash": 0.3}}])
@pytest.mark.parametrize(("force", "start"), [(230, 0), (0.23, 170)])
def test_a_slide_flies_and_lands(force, start, valve):
    spin = force / 0.0007 / 6.3
    found = lift_off_of(
        traced(force=force, follower=FLAT, loads={"mass": 0.7}, speed=rpm(spin), start_angle=start, **valve)
    )
    gap, angle, speed = parabola(LIFT, 6.3)
    assert found.gap.max() == near(gap.max(), 2e-3)
    assert found.hardest == near(((angle + start) % 360, speed * math.sqrt(spin)), 3e-3)


@pytest.mark.parametrize(("crank", "angle", "valve"), [(19, 100, {}), (37, 64, {}), (60, 90, {"valve": {"lash": 0.3}})])
def test_an_arm_flies_and_takes_its_tool_with_it(crank, angle, valve):
    """A valve's flight is approximate, as the manual says: it keeps the ratio of the cam's own position."""
    tool, start = {"linkage": "slot", "crank": crank, "crank_angle": angle}, crank * math.cos(math.radians(angle))
    swing = math.radians(angle) - np.arccos((start + LIFT) / crank)
    deceleration = -0.85 * np.gradient(np.gradient(swing)).min() / math.radians(0.02) ** 2
    spin = 230 * 0.1248 / 0.011 / deceleration
    found = lift_off_of(traced(follower=ARM, tool=tool, loads={"inertia": 0.011}, speed=rpm(spin), **valve))
    gap, landing, speed = parabola(swing, deceleration)
    at_tool = crank * np.cos(math.radians(angle) - swing - gap) - start - LIFT
    assert found.gap.max() == near(at_tool.max(), 0.02 if valve else 5e-3)
    assert found.hardest == near((landing, 124.8 * speed * math.sqrt(spin)), 5e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"force": 0.23, "speed": rpm(40)},
        {"force": 0.23, "speed": rpm(40), "valve": {"lash": 0.3}},
        {"force": 0.23, "speed": rpm(40), "valve": {"lash": 0.3}, "train": {"stiffness": 9, "damping_ratio": 0.4}},
        {"force": -0.23, "loads": {"mass": 0.7, "preload": 0, "spring_rate": 4}, "speed": 7},
        {"kind": "conjugate", "speed": 9000},
        {"cam": {"open": True}, "speed": 9000},
        {"valve": {"lash": 0.3}, "speed": None},
    ],
)
def test_there_is_no_flight_while_it_is_held_nor_if_nothing_brings_it_back(changes):
    assert lift_off_of(traced(**{"loads": {"mass": 0.7}, "speed": 70} | changes)) is None


def test_a_valves_rebound_is_no_part_of_its_float():
    angle, gap = np.array([0.0, 100, 101, 102, 360]), np.array([0, 0.3, 0.7, 0.2, 0])
    flight = LiftOff(angle, gap, (), np.array([False, False, True, False, False]))
    assert flight.float_gap.tolist() == [0, 0.3, 0, 0.2, 0]
    assert [flight.rebounds_at(each) for each in (100.4, 100.6, 461, 102)] == [False, True, True, False]
    plain = LiftOff(angle, gap, ())
    assert (plain.float_gap.tolist(), plain.rebounds_at(101)) == (gap.tolist(), False)


def test_a_ripple_shakes_the_tool_through_its_ratio():
    """Under a flat face the cam is a circle of 43 + 2.8."""
    tables = {"machining": {"waviness": 0.003, "wavelength": 11}, "speed": rpm(900)}
    ripple = ripple_of(
        traced(follower=FLAT, loads={"mass": 0.7}, tool={"linkage": "ratio", "ratio": 2.5, "mass": 0.3}, **tables)
    )
    acceleration = 0.0015 * 900 * (math.tau * 45.8 / 11) ** 2
    assert (ripple.motion.max(), ripple.acceleration.max()) == near((2.5 * 0.0015, 2.5 * acceleration))
    assert ripple.force.max() == near((0.7 + 0.3 * 2.5**2) / 1000 * acceleration)


def test_the_least_drop_in_velocity_is_a_corner_and_a_rise_is_none():
    ramps = [("dwell", 40, 0), ("constant-velocity", 100, 0.3), ("constant-velocity", 220, -0.3)]
    assert convex_corners(traced(segments=ramps).mechanism) == [140]


def test_a_cam_that_stands_still_has_no_acceleration_to_compare_with():
    assert amplification(traced(loads={"mass": 0.7}, train={"stiffness": 900}, segments=STILL, speed=70)) is None


def test_a_soft_train_floats_a_valve_that_a_rigid_one_would_hold():
    """Inertia takes 0.9 of the force, and the train magnifies that by a third."""
    spin = 0.9 * 230 / 0.0049
    tables = {"follower": FLAT, "loads": {"mass": 0.7}, "valve": {"lash": 0.3}, "speed": rpm(spin)}
    assert lift_off_of(traced(**tables)) is None
    assert lift_off_of(traced(train={"stiffness": 4 * 0.0007 * spin, "damping_ratio": 0.2}, **tables)).gap.max() > 0


def test_a_fingers_tip_lands_faster_than_its_valve_by_the_ratio_at_that_lift():
    tool = {"linkage": "slot", "crank": 37, "crank_angle": 64}
    trace = traced(follower=ARM, tool=tool, loads={"inertia": 0.011}, valve={"lash": 0.3}, speed=rpm(12_000))
    (angle, at_tip), at_valve = lift_off_of(trace).landings[0], trace.mechanism.valve_train.steady.landings[0].size
    pin = 37 * math.cos(math.radians(64)) + 7 - 7 * math.cos(math.radians(angle))
    assert at_tip == near(at_valve * 124.8 / math.sqrt(37**2 - pin**2))
