"""The work of a turn, a valve with no preload, and the place of a cut neck, each against a hand calculation."""

import math

import numpy as np
import pytest

from camstudio.analysis.checks.strength import hours_words
from camstudio.analysis.closing_force import load_by_speed
from camstudio.analysis.drive import duty_of, work_over_turn
from tests.analysis.eccentric import near, rpm, traced
from tests.support import analysed
from tests.valve import by_hand as valve

QUARTERS = np.linspace(0, math.tau, 5)


def test_work_done_late_in_the_turn_counts_and_the_flywheel_stores_it_beforehand():
    """The torque climbs from 0 to 8 in the last quarter: the work is 2π, and the mean torque 1."""
    net, energy = work_over_turn(np.array([0, 0, 0, 0, 8.0]), QUARTERS, 8)
    assert net == near(math.tau)
    assert energy == near([0, -math.pi / 2, -math.pi, -3 * math.pi / 2, 0])


def test_a_cam_with_a_speed_and_no_loads_has_no_duty():
    trace = traced(loads={"mass": None, "external_force": 0})
    assert trace.mechanism.shaft
    assert duty_of(trace) is None


def test_a_follower_that_jams_has_no_duty():
    """Friction takes μ tan φ (near + far − 2a) / (far − near) of the push. At tan φ = 0.12 that is 1.3, or 0.06."""
    assert duty_of(traced(loads={"guide": {"friction": 0.17, "near": 150, "far": 153}})) is None
    assert duty_of(traced(loads={"guide": {"friction": 0.17, "near": 150, "far": 250}}))


@pytest.mark.parametrize("lash", [0.1, 0.17, 0.23, 0.3, 0.41])
def test_a_valve_with_no_preload_floats_at_the_nose_and_not_at_rest(lash):
    """Its spring's force is 0 where the lash closes, and may round to either side of that."""
    trace = valve.traced(valve.plain(valve={"lash": lash}, loads={"preload": 0}))
    pull = valve.MASS * valve.HEIGHT / 2 * (180 / valve.FALL) ** 2
    assert load_by_speed(trace).jump_speeds().min() == near(rpm(valve.RATE * (valve.HEIGHT - lash) / pull))


def test_of_two_cut_necks_the_first_is_named_from_foot_to_foot():
    """The seat at each foot is 12 sin 31° = 6.2 mm from the lobe's centre line, and has a radius of 10 mm."""
    lobe = [("dwell", 40, 0), ("H-2", 30, 300), ("dwell", 2, 0), ("H-3", 30, -300), ("dwell", 78, 0)]
    check = analysed(segments=lobe * 2, cam={"base_radius": 2, "bore": 1}, follower={"radius": 10}).check("undercut")
    assert check.status == "fail"
    assert check.ranges[0] == near((40, 102))


def test_a_life_is_given_to_three_digits():
    assert [hours_words(each) for each in (1.234, 45.67, 789.1)] == ["1.23 h", "45.7 h", "789 h"]
