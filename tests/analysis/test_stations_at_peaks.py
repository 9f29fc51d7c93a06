"""The stations that are added to the program's grid, against a search by brute force."""

import numpy as np
import pytest

from camstudio.analysis.closing_force import least_load
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import (
    _crests,
    _signal_table,
    _vertex,
    _with_angles,
    sampled,
    sketched,
    surface_traces,
    where_positive,
)
from tests.analysis.eccentric import ARM, cam, near, traced
from tests.valve.by_hand import FLOAT_SPEED, plain

ROWS = [{"angle": angle, "speed": speed} for angle, speed in ((0, 300), (130, 380), (250, 260))]
HUMP = [{"at": 0, "velocity": 0}, {"at": 0.37, "displacement": 9}, {"at": 1, "velocity": 0}]
HUMPED = [("polynomial", 200, 3, {"conditions": HUMP}), ("cycloidal", 160, -3)]


def assert_holds_the_peak(trace, signal):
    values = signal(trace)
    close = trace.mechanism.at(trace.angle[values.argmax()] + np.linspace(-1, 1, 401))
    assert values.max() >= signal(close).max() - 1e-9 * abs(values.max())


def has(trace, angles):
    return np.abs(trace.angle[:, None] - angles).min(axis=0).max() < 1e-7


@pytest.mark.parametrize(
    "signal",
    [
        lambda trace: trace.timed[1],
        lambda trace: -trace.timed[2],
        lambda trace: np.abs(trace.roller_spin * trace.mechanism.shaft.rates(trace.angle)[0]),
        lambda trace: -least_load(trace),
    ],
)
def test_peaks_in_time_are_found_under_a_changing_speed(signal):
    loads = {"mass": 9, "spring_rate": 2, "preload": 40}
    trace = traced(segments=HUMPED, speed=None, shaft={"speeds": ROWS}, follower={"speed_limit": 9000}, loads=loads)
    assert_holds_the_peak(trace, signal)


def test_the_first_wall_has_the_peaks_of_the_motion_and_the_other_its_own():
    first, second = surface_traces(traced("linear-groove", segments=HUMPED, follower=ARM))
    assert_holds_the_peak(first, lambda trace: -trace.motion[2])
    assert_holds_the_peak(second, lambda trace: trace.motion[0])
    assert_holds_the_peak(second, lambda trace: trace.contact.pressure_angle)


def test_a_sketch_keeps_to_the_grid_on_every_wall():
    mechanism = Mechanism(cam("groove", segments=HUMPED))
    grid = mechanism.program.on_grid[0].angle.tolist()
    assert [each.angle.tolist() for each in surface_traces(sketched(mechanism))] == [grid, grid]


def test_a_ringing_train_has_its_own_stations_and_none_is_added_twice():
    trace = traced(speed=300, loads={"mass": 0.3}, train={"stiffness": 9000, "damping_ratio": 0.05})
    assert has(trace, trace.mechanism.elastic.sample_angles[::7])
    program = trace.mechanism.program
    grid = program.on_grid[0].angle.tolist()
    stations, _ = _with_angles(program, np.array([77.123, grid[5], 3.456, 77.123, 400]))
    assert stations.angle.tolist() == sorted([*grid, 3.456, 77.123])


@pytest.mark.parametrize(("share", "floats"), [(0.9995, False), (1.0005, True)])
def test_a_rigid_valve_is_followed_in_time_only_once_it_floats(share, floats):
    trace = sampled(Mechanism(plain(speed=share * FLOAT_SPEED)))
    train = trace.mechanism.valve_train
    assert has(trace, train.angle(train.steady.sample_times[:-1:7])) == floats
    assert floats or has(trace, train.seating_angles)


@pytest.mark.parametrize("top", [0.3, 1.2, 11.7, 22.6, 23.7])
def test_the_top_of_a_parabola_is_exact_and_rests_on_the_nearest_samples(top):
    row = -((np.arange(25.0) - top) ** 2)
    middle = min(max(round(top), 1), 23)
    row[np.abs(np.arange(25) - middle) > 1] -= 5
    assert _vertex(row[None]) == near([top])


@pytest.mark.parametrize("scale", [1, 1e-12, 1e6])
def test_only_a_crest_that_could_be_the_highest_is_looked_at(scale):
    values = scale * np.array([[5, 10, 5, 0, 8, 0, -3, -2, -3, 6, 7, 6.9], [9, 9, 9, 2, 3, 2, 1, 1, 1, 1, 1, 1]])
    row, at, left, right = _crests(values, np.zeros(12, int))
    assert list(zip(row, at, left, right, strict=True)) == [(0, 1, 0, 2), (0, 4, 3, 5), (1, 2, 1, 3)]


def test_a_range_may_start_between_the_first_two_stations():
    assert where_positive(np.array([0.0, 4, 8]), np.array([-1.0, 3, -1])) == ((1, 7),)


def test_a_crest_may_be_at_either_end_of_a_piece():
    row, at, left, right = _crests(np.array([[5.0, 4, 3, 2], [1, 2, 3, 4]]), np.zeros(4, int))
    assert list(zip(row, at, left, right, strict=True)) == [(0, 0, 0, 1), (1, 3, 2, 3)]


def test_where_an_undercut_leaves_no_stress_no_peak_is_sought():
    trace = traced(segments=[("cycloidal", 20, 14), ("cycloidal", 340, -14)], follower={"radius": 25})
    lacking = np.isnan(trace.contact_stress)
    stress = _signal_table(trace, [trace.mechanism])[0][-1]
    assert lacking.any()
    assert stress[lacking].max() < 0 < stress[~lacking].min()
