"""The elastic train's output on the harmonic cam, where two masses on springs have a closed form."""

import math
from dataclasses import astuple, replace
from types import SimpleNamespace

import numpy as np
import pytest

from camstudio.analysis.elastic import Excitation
from camstudio.analysis.figures import figures_of
from camstudio.analysis.mechanism import Mechanism
from camstudio.dynamics.vibration import MOST_STEPS
from tests.analysis.eccentric import ARM, SEGMENTS, cam, near, traced

ANGLES = np.array([37.0, 122, 221, 308])
COSINE = np.cos(np.radians(ANGLES))
OMEGA = 10 * math.pi  # at 300 rpm
TRAIN = {"stiffness": 60, "mass": 0.7, "contact_stiffness": 120}  # 40 N/mm in series
TWO = {"speed": 300, "loads": {"mass": 2, "spring_rate": 10, "preload": 50}, "train": TRAIN}
GAIN = 40 / (40 + 10)
WANTED = [{"law": law, "span": span, "lift": lift} for law, span, lift in SEGMENTS]
LEVER = {"linkage": "ratio", "ratio": 2}


def swing(omega=OMEGA):
    """The load's amplitude, for each unit of the cam's."""
    return np.linalg.solve([[70 - 2e-3 * omega**2, -60], [-60, 180 - 0.7e-3 * omega**2]], [0, 120])[0]


@pytest.mark.parametrize("tool", [None, LEVER, LEVER | {"force": 5}])
def test_the_load_swings_about_where_it_would_rest(tool):
    output = Mechanism(cam(**TWO, tool=tool)).at(ANGLES).output
    assert output.displacement == near(7 * GAIN - 7 * swing() * COSINE)
    assert output.acceleration == near(7 * swing() * COSINE * OMEGA**2, 1e-3)
    assert output.ringing == near(7 * (GAIN - swing()) * COSINE, 1e-3)


def test_an_arms_acceleration_is_in_degrees():
    trace = Mechanism(cam(speed=300, follower=ARM, loads={"inertia": 0.04}, train={"stiffness": 60})).at(ANGLES)
    share = 0.04 * OMEGA**2 / (60e3 * 0.1248**2)
    assert trace.output.acceleration == near(7 * COSINE * OMEGA**2 / (1 - share), 1e-3)


def test_through_a_linkage_the_ratio_is_that_at_the_loads_own_place():
    """The follower's travel is a cubic in the lift, and the load is well astray of the cam."""
    travel = np.polynomial.Polynomial([0, 1.3, 0.2, 0.05])
    asked, lift, speed, acceleration = np.array([[2.0], [2.7], [3], [5]])
    first, second = travel.deriv()(lift), travel.deriv(2)(lift)
    rows = [np.array([each, [99]]) for each in (travel(lift), first * speed, first * acceleration + second * speed**2)]
    response = SimpleNamespace(at=lambda _: rows, period=0, position=np.zeros((2, 1)))
    linkage = SimpleNamespace(linkage=True, lift=lambda _: lift)
    elastic = replace(Mechanism(cam(**TWO)).elastic, transmission=linkage)
    slopes = [travel.deriv(order)(asked) for order in range(4)]
    output = elastic.output(response, Excitation(np.zeros(1), asked, np.array([slopes[0], [7], [11]]), 0, slopes))
    assert output.acceleration == near(acceleration)
    assert output.ringing == near((travel(lift) - GAIN * travel(asked)) / first)


def test_at_rest_the_train_balances_the_spring_and_the_tool():
    place = Mechanism(cam(**TWO)).elastic._at_rest(np.array([6.0]), SimpleNamespace(load=17, stiffness=3))
    assert 40 * (6 - place) == near(10 * place + 17 + 3 * (place - 6))


def test_the_wanted_motion_is_set_to_the_loads_mean_level():
    loads = TWO["loads"] | {"work": [{"from": 90, "to": 270, "force": 60}]}
    train = TRAIN | {"wanted": WANTED, "damping_ratio": 0.2}
    mechanism = Mechanism(cam(speed=300, loads=loads, train=train))
    datum = 7 * (GAIN - 1) - 30 / 50
    assert mechanism.elastic.datum == near(datum)
    output = mechanism.at(ANGLES).output
    assert output.displacement - output.error == near(7 - 7 * COSINE + datum, 1e-3)


def test_at_an_undamped_resonance_there_is_a_datum_but_no_ringing_to_draw():
    train = {"stiffness": 2e-3 * (5 * OMEGA) ** 2, "wanted": WANTED}
    elastic = Mechanism(cam(speed=300, loads={"mass": 2}, train=train, tool=LEVER | {"force": 5})).elastic
    assert (elastic.steady, len(elastic.sample_angles), elastic.datum) == (None, 0, near(0))


@pytest.mark.parametrize(("steps", "resolved"), [(11.5, False), (12.5, True)])
def test_a_crest_is_caught_with_twelve_steps_to_a_cycle_of_the_lowest_mode(steps, resolved):
    lowest = Mechanism(cam(**TWO)).elastic.chain.frequencies[0]
    assert Mechanism(cam(**TWO | {"speed": 60 * lowest * steps / MOST_STEPS})).elastic.resolved == resolved


def test_each_reach_of_an_arm_has_its_own_output():
    mechanism = Mechanism(cam(speed=300, follower=ARM, loads={"inertia": 0.04}, train={"stiffness": 60}))
    reach = np.array([[110.0], [140]])
    output = mechanism.trains_for_variants().steady_output(reach, mechanism.at(ANGLES).excitation)
    gain = 1 / (1 - 0.04 * OMEGA**2 / (60e-3 * reach**2))
    error = 7 * (1 - gain) * COSINE
    load = 230 * 124.8 + 40 * np.radians(7 * gain * COSINE) * OMEGA**2
    expected = 7 - 7 * gain * COSINE, 7 * gain * COSINE * OMEGA**2, error, error, load
    assert np.array(astuple(output)) == near(np.array(expected), 1e-3)


def test_ringing_is_not_error_where_a_spring_deflects_the_train():
    loads = {"inertia": 1e-6, "spring_rate": 20, "preload": 50, "spring_arm": 124.8}
    mechanism = Mechanism(cam(speed=300, follower=ARM, loads=loads, train={"stiffness": 60, "damping_ratio": 0.01}))
    output = mechanism.trains_for_variants().steady_output(np.array([[124.8]]), mechanism.at(ANGLES).excitation)
    assert output.error[0] == near(-(7 - 7 * COSINE) / 4, 1e-3)
    assert output.ringing[0] == pytest.approx(np.zeros(4), abs=1e-3)


def test_the_frequency_changes_through_the_stroke_with_the_tools_ratio():
    """A pin in a slot, square to its travel at the start, moves by crank × sin(swing)."""
    tool = {"linkage": "slot", "crank": 28, "crank_angle": 90, "mass": 9, "beside_cam": True}
    train = TRAIN | {"damping_ratio": 0.1}
    trace = traced(speed=300, follower=ARM, loads={"inertia": 0.004}, tool=tool, train=train)
    found = {each.key: each.value for each in figures_of(trace, "vibration")}
    for key, cosine_squared in (("min_natural_frequency", 1), ("max_natural_frequency", 0.75)):
        mass = (0.004 + 9 * 0.028**2 * cosine_squared) / 0.1248**2
        squares = np.linalg.eigvals(1e3 * np.array([[60 / mass, -60 / mass], [-60 / 0.7, 180 / 0.7]]))
        assert found[key] == near(math.sqrt(squares.min()) / math.tau)
    assert "max_output_error_from_rest" in found
