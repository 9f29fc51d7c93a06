"""Only the moments at which a contact changes are searched for. On a far finer grid, none may have been missed."""

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.dynamics.valve import regime as row
from tests.valve.by_hand import ELASTIC, FLOAT_SPEED, plain

LIFTER = {"mass": 0.05, "contact_stiffness": 2e5}
SHAFT = {"camshaft_mass": 0.3, "camshaft_stiffness": 5e4}
CASES = {
    "a hard seat": {"valve": {"seat_stiffness": 3e7, "restitution": 0.8}},
    "slow and lively": {"speed": 310, "train": ELASTIC | {"damping_ratio": 0.004}, "valve": {"restitution": 0.9}},
    "stiff and floating": {"speed": 1.1 * FLOAT_SPEED, "train": {"stiffness": 4e5, "damping_ratio": 0.05}},
    "a rattling lifter": {"speed": 2900, "train": ELASTIC | LIFTER | {"damping_ratio": 0.03}},
    "one mass, no preload": {"speed": 1500, "train": ELASTIC, "loads": {"preload": 0}},
    "no preload": {"speed": 700, "train": ELASTIC | LIFTER, "loads": {"preload": 0}},
    "no spring rate": {"speed": 3900, "train": ELASTIC | LIFTER | SHAFT, "loads": {"spring_rate": 0}},
}


@pytest.mark.parametrize("case", CASES)
def test_no_contact_pulls_or_is_passed_through_and_no_crest_is_missed(case):
    train = Mechanism(plain(**CASES[case])).valve_train
    outcome, parts = train.from_rest, train.parts
    run, count = outcome.run, len(parts.masses)
    assert np.diff(run.time).min() >= 0
    lengths = np.diff(run.starts, append=run.drive.period)
    lasting = lengths > 1e-6 * run.drive.period  # where both contacts change at once, one waits for an instant
    within = run.starts[lasting, None] + np.outer(lengths[lasting], np.linspace(0.004, 0.996, 60))
    time = np.append(within, np.linspace(0, run.drive.period, 9001)[1:-1])
    rows, phase = run.at(time), np.searchsorted(run.starts, time, side="right") - 1
    on_cam, on_seat = np.array([(each.on_cam, each.on_seat) for each in run.phases])[phase].T
    slack = 2e-3 * max(parts.preload, 30)
    assert rows[[row.CAM_FORCE, row.SEAT_FORCE]].min() > -slack
    sunk = parts.preload - parts.seat * rows[row.LIFT]
    assert np.minimum(sunk, sunk - parts.seat_damping * rows[row.VELOCITY])[~on_seat].max() < slack
    pressed = (parts.contact or parts.seat) * (rows[row.CAM_LIFT] - parts.ends @ rows[row.STATE][:count])
    assert np.minimum(pressed, pressed + parts.contact_damping * rows[row.APPROACH])[~on_cam].max() < slack
    for which in (row.CAM_FORCE, row.SEAT_FORCE):
        assert outcome.peak(which) > 0.99 * rows[which].max()
    drawn = run.at(outcome.sample_times)[row.CAM_FORCE]
    assert not parts.contact or drawn.max() > 0.98 * rows[row.CAM_FORCE].max()
    closed = time > outcome.seatings[0].time
    assert outcome.bounce.size == pytest.approx(max(rows[row.LIFT, closed].max() - parts.sink, 0), rel=2e-3)
    free = ~on_cam & ~on_seat
    momentum = parts.masses[0] * rows[row.ACCELERATION] + parts.preload
    springs = parts.stiffness[0] @ rows[row.STATE][:count] + parts.damping[0] @ rows[row.STATE][count:]
    assert np.abs(momentum + springs)[free].max(initial=0) < 1e-5 * slack / 2e-3


@pytest.mark.parametrize("speed", [4700, 6100])
def test_float_is_the_greater_of_the_valves_gap_and_the_lifters_and_a_landing_is_on_the_cam(speed):
    outcome = Mechanism(plain("push rod", speed=speed, train=ELASTIC | LIFTER | SHAFT)).valve_train.from_rest
    run = outcome.run
    valve, lifter, shaft = run.rows[row.STATE][:3]
    gap = np.maximum(valve, lifter - shaft) - run.rows[row.CAM_LIFT].clip(0)
    flying = np.isin(run.phase_of, outcome.flights)
    assert outcome.float_gap == pytest.approx(gap.clip(0) * flying)
    assert (run.at(np.array([each.time + 1e-9 for each in outcome.landings]))[row.CAM_FORCE] > 0).all()


def test_of_very_many_crests_the_hundred_greatest_swings_are_drawn():
    outcome = Mechanism(plain(speed=540, train=ELASTIC | {"damping_ratio": 0.004})).valve_train.from_rest
    force = outcome.run.rows[row.CAM_FORCE]
    turning = 1 + np.flatnonzero((force[1:-1] - force[:-2]) * (force[1:-1] - force[2:]) > 0)
    assert 120 < len(turning) < 200
    greatest = turning[np.abs(np.diff(force[turning], prepend=0)).argsort()[-100:]]
    assert np.isin(outcome.run.time[greatest], outcome.sample_times).all()
