"""A chain between the cam and the seat, in no units and soft enough for scipy to integrate to seven figures."""

import math
from dataclasses import replace
from functools import cache
from operator import mul, truediv
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import odeint, solve_ivp
from scipy.interpolate import CubicHermiteSpline

from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.outcome import Outcome, floats, left_to_spring
from camstudio.dynamics.valve.parts import Parts
from camstudio.dynamics.valve.regime import Drive
from camstudio.dynamics.valve.run import turns

PERIOD, STEPS, LASH, LIFT, OPEN = 0.73, 46, 0.21, 3.4, 0.41
SEAT, SEAT_DAMPING, ALLOWED = 9100.0, 5.3, 0.03
KNOTS = np.linspace(0, PERIOD, STEPS + 1)


def lobe():
    """LIFT·sin², from where it takes up the lash."""
    phase = (math.pi * KNOTS / OPEN + math.asin(math.sqrt(LASH / LIFT))) % (math.pi * PERIOD / OPEN)
    moving = phase < math.pi
    return LIFT * np.sin(phase) ** 2 * moving - LASH, LIFT * math.pi / OPEN * np.sin(2 * phase) * moving


def standing(preload):
    return preload * (1 + 0.3 * np.sin(2 * math.pi * KNOTS / PERIOD))


def one_mass(preload, rate=4.7, contact=1900.0):
    return [0.13], [[rate]], [[0.06]], [1.0], contact, 3.9 if contact else 0.0, preload


CHAINS = {
    "held": one_mass(83.0),
    "floating": one_mass(23.0),
    "with no spring rate": one_mass(41.0, rate=0.0),
    "three masses": (
        [0.11, 0.07, 0.19],
        [[1304.7, -1300.0, 0.0], [-1300.0, 1300.0, 0.0], [0.0, 0.0, 4300.0]],
        [[4.16, -4.1, 0.0], [-4.1, 4.1, 0.0], [0.0, 0.0, 9.0]],
        [0.0, 1.0, -1.0],
        2900.0,
        6.1,
        37.0,
    ),
}


def simulated(masses, stiffness, damping, ends, contact, contact_damping, preload):
    """Turn after turn, from rest."""
    arrays = map(np.array, (masses, stiffness, damping, ends))
    parts = Parts(*arrays, contact, contact_damping, SEAT, SEAT_DAMPING, preload, 1e-4)
    return (Outcome(run, parts, ALLOWED) for run in turns(parts, Drive(PERIOD, *lobe(), standing(preload))))


def dot(row, column):
    return sum(map(mul, row, column))


@cache
def integrated(name):
    """The manual's equations, for one turn from rest."""
    masses, stiffness, damping, ends, contact, contact_damping, preload = CHAINS[name]
    cam, load, count = CubicHermiteSpline(KNOTS, *lobe()), standing(preload).tolist(), len(masses)
    cubics = cam.c.T.tolist()

    def state_at(y, lift, rate, closing):
        """For plain numbers, or for arrays."""
        q, dq = y[:count], y[count:]
        squeeze, approach, sunk = lift - dot(ends, q), rate - dot(ends, dq), preload / SEAT - q[0]
        on_cam, on_seat = contact * squeeze + contact_damping * approach, SEAT * sunk - SEAT_DAMPING * dq[0]
        on_cam, on_seat = on_cam * (on_cam > 0) * (squeeze > 0), on_seat * (on_seat > 0) * (sunk > 0)
        forces = [e * on_cam - dot(k, q) - dot(c, dq) for e, k, c in zip(ends, stiffness, damping, strict=True)]
        forces[0] += on_seat - closing
        return [*dq, *map(truediv, forces, masses)], on_cam, on_seat, squeeze, approach, sunk

    def rates_at(y, time):
        step = min(int(time / PERIOD * STEPS), STEPS - 1)
        (a, b, c, d), t = cubics[step], time - step * PERIOD / STEPS
        closing = load[step] + (load[step + 1] - load[step]) * t * STEPS / PERIOD
        return state_at(y.tolist(), ((a * t + b) * t + c) * t + d, (3 * a * t + 2 * b) * t + c, closing)[0]

    time = np.linspace(0, PERIOD, 40_001)
    y = odeint(rates_at, np.zeros(2 * count), time, rtol=1e-9, atol=1e-9).T
    rates, on_cam, on_seat, squeeze, approach, sunk = state_at(y, cam(time), cam(time, 1), np.interp(time, KNOTS, load))

    def meetings(depth, speed):
        """The time and the speed, carried on from the last two samples in the air."""
        at = np.flatnonzero((depth[1:] > 0) & (depth[:-1] <= 0))
        at = at[at > 0]
        share = depth[at] / (depth[at - 1] - depth[at])
        return np.array([time[at] + share * time[1], speed[at] + share * (speed[at] - speed[at - 1])]).T

    return SimpleNamespace(
        time=time, state=y, acceleration=rates[count], on_cam=on_cam, on_seat=on_seat, gap=-squeeze, height=-sunk,
        cam=cam(time), landings=meetings(squeeze, approach), seatings=meetings(sunk, -y[count]),
    )  # fmt: skip


@pytest.mark.parametrize("name", CHAINS)
def test_the_first_turn_is_the_integrated_one(name):
    found, theirs, some = next(simulated(*CHAINS[name])), integrated(name), slice(97, None, 211)
    rows, count = found.run.at(theirs.time[some]), len(CHAINS[name][0])
    assert rows[row.STATE][:count] == pytest.approx(theirs.state[:count, some], abs=5e-5)
    assert rows[row.VELOCITY] == pytest.approx(theirs.state[count, some], abs=4e-3)
    assert rows[row.ACCELERATION] == pytest.approx(theirs.acceleration[some], abs=2)
    assert rows[row.CAM_FORCE] == pytest.approx(theirs.on_cam[some], abs=0.1)
    assert rows[row.SEAT_FORCE] == pytest.approx(theirs.on_seat[some], abs=0.3)
    assert found.peak(row.LIFT) == pytest.approx(theirs.state[0].max(), abs=2e-5)
    assert found.peak(row.CAM_FORCE) == pytest.approx(theirs.on_cam.max(), rel=1e-4)
    assert found.peak(row.SEAT_FORCE) == pytest.approx(theirs.on_seat.max(), rel=1e-4)
    assert (np.diff(found.run.time) >= 0).all()
    assert found.run.time[-1] == PERIOD
    assert found.run.rows[row.LIFT] == pytest.approx(np.interp(found.run.time, theirs.time, theirs.state[0]), abs=5e-5)


@pytest.mark.parametrize("name", CHAINS)
def test_seating_and_bounce_are_the_integrated_ones(name):
    found, theirs = next(simulated(*CHAINS[name])), integrated(name)
    assert np.array(found.seatings) == pytest.approx(theirs.seatings, rel=1e-3)
    assert found.hardest_seating.size == pytest.approx(theirs.seatings[:, 1].max(), rel=1e-4)
    after = theirs.time > theirs.seatings[0, 0]
    height = theirs.height[after].max()
    assert found.bounce.size == pytest.approx(height, abs=1e-5)
    assert found.bounce.time == pytest.approx(theirs.time[after][theirs.height[after].argmax()], abs=PERIOD / 720)
    assert found.bounces == (height > ALLOWED)
    assert (found.rebounding == (found.run.time > found.seatings[0].time)).all()


@pytest.mark.parametrize("name", CHAINS)
def test_float_and_landing_are_the_integrated_ones(name):
    found, theirs = next(simulated(*CHAINS[name])), integrated(name)
    ahead = theirs.state[0] - np.maximum(theirs.cam, 0)
    assert found.ahead == pytest.approx(np.interp(found.run.time, theirs.time, ahead), abs=2e-4)
    assert bool(found.flights) == (name != "held")
    if name == "held":
        assert (found.float_gap.max(), found.landings) == (0, [])
        return
    landing = theirs.landings[theirs.landings[:, 0] > 0.1][0]
    assert np.array(next(each for each in found.landings if each.time > 0.1)) == pytest.approx(landing, rel=1e-4)
    gap = np.interp(found.run.time, theirs.time, np.maximum(ahead, theirs.gap).clip(0))
    flying = (found.run.time > 0.1) & (found.run.time < landing[0])
    assert found.float_gap[flying] == pytest.approx(gap[flying], abs=1e-4)
    assert found.float_gap[np.interp(found.run.time, theirs.time, theirs.gap) < -0.02].max() == 0


@pytest.mark.parametrize("name", CHAINS)
def test_the_times_for_drawing_show_the_peaks_of_both_forces(name):
    found, theirs = next(simulated(*CHAINS[name])), integrated(name)
    times = np.sort(found.sample_times)
    rise = np.diff(theirs.on_cam)
    turning = np.flatnonzero((rise[1:] * rise[:-1] < 0) & (np.abs(np.diff(rise)) < 0.01)) + 1
    swings = np.abs(np.diff(theirs.on_cam[turning], prepend=0)) > 0.02 * theirs.on_cam.max()
    assert np.abs(theirs.time[turning[swings], None] - times).min(axis=1).max() < PERIOD / 720
    assert 0 <= times[0] < times[-1] <= PERIOD
    assert np.interp(times, theirs.time, theirs.on_cam).max() == pytest.approx(theirs.on_cam.max(), rel=2e-3)
    assert np.interp(times, theirs.time, theirs.on_seat).max() == pytest.approx(theirs.on_seat.max(), rel=2e-2)


def test_a_rigid_valve_is_carried_until_the_cam_would_pull_and_then_flies():
    mass, rate, drag, preload = 0.13, 4.7, 0.06, 23.0
    found = next(simulated(*one_mass(preload, contact=None)))
    cam, load, time = CubicHermiteSpline(KNOTS, *lobe()), standing(preload), np.linspace(0.02, 0.3, 28_001)
    force = mass * cam(time, 2) + drag * cam(time, 1) + rate * cam(time) + np.interp(time, KNOTS, load)
    leaves = int((force < 0).argmax())
    assert found.run.at(time[:leaves:97])[row.CAM_FORCE] == pytest.approx(force[:leaves:97], abs=1e-9)

    def lands(t, y):
        return y[0] - cam(t) + 1e-9

    def flying(t, y):
        return [y[1], -(drag * y[1] + rate * y[0] + np.interp(t, KNOTS, load)) / mass]

    lands.terminal, start = True, time[leaves]
    flight = solve_ivp(flying, (start, PERIOD), [cam(start), cam(start, 1)], events=lands, rtol=1e-9, atol=1e-10)
    end = flight.t[-1]
    assert np.array(found.landings[0]) == pytest.approx([end, cam(end, 1) - flight.y[1, -1]], rel=1e-5)
    after = np.array([end + 1e-3])
    assert found.run.at(after)[row.LIFT] == pytest.approx(cam(after), abs=1e-12)


def test_turns_are_followed_until_one_ends_as_it_began():
    lively, dead = one_mass(83.0), ([0.13], [[4.7]], [[0.9]], [1.0], 1900.0, 23.0, 183.0)
    for chain in (lively, dead):
        runs = [each.run for each in simulated(*chain)]
        ends = np.array([[0, 0], *(run.rows[row.STATE, -1] for run in runs)])
        starts = np.array([run.at(np.zeros(1))[row.STATE, 0] for run in runs])
        assert starts == pytest.approx(ends[:-1], abs=1e-9)
        misses = np.abs(np.diff(ends, axis=0)).T
        assert [run.repeats for run in runs] == [False] * (len(runs) - 1) + [True]
        assert len(runs) > 1
        assert misses[0, -1] < 1e-5
        assert misses[1, -1] < 1e-2


def test_the_drive_is_the_cubic_through_its_steps():
    cam, time = CubicHermiteSpline(KNOTS, *lobe()), np.array([0.003, 0.117, 0.29, 0.72, PERIOD])
    rows = Drive(PERIOD, *lobe(), standing(23.0)).at(time)[0]
    assert rows[:4] == pytest.approx(np.array([cam(time, order) for order in range(4)]), abs=1e-8)
    assert rows[4] == pytest.approx(np.interp(time, KNOTS, standing(23.0)))


def test_float_is_looked_for_above_a_tenth_of_the_lift_where_the_cam_does_not_drive_upwards():
    usual = 7.3 * (2 * math.pi / 0.04) ** 2  # the acceleration of a sine as high as the lift
    lift, acceleration = np.array([[0.72, -1], [0.74, -1], [5, 0], [5, 9e-4], [5, 1.1e-3]]).T
    assert left_to_spring(lift, acceleration * usual, 7.3, 0.04).tolist() == [False, True, True, True, False]


def test_elsewhere_a_gap_is_float_only_beyond_the_allowed_bounce():
    cases = {
        (0.0, 5.0, 0.0, True): True,
        (0.3, 5.0, 0.9, True): False,
        (0.0, 0.3, 0.051, False): True,
        (0.0, 0.3, 0.049, False): False,
        (0.0, -0.1, 0.051, False): False,
    }
    force, lift, ahead, unaided = map(np.array, zip(*cases, strict=True))
    assert floats(force, lift, ahead, unaided, 0.05).tolist() == list(cases.values())


def test_a_landing_counts_though_the_turn_ends_before_the_cam_lets_go_again():
    whole, theirs = next(simulated(*CHAINS["floating"])), integrated("floating")
    landing = theirs.landings[theirs.landings[:, 0] > 0.1][0]
    cut = replace(whole.run, phases=[each for each in whole.run.phases if each.start < landing[0] + 1e-5])
    assert np.array(replace(whole, run=cut).landings[-1]) == pytest.approx(landing, rel=1e-4)
