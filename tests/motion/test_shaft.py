import numpy as np
import pytest
from scipy.integrate import solve_ivp

from camstudio import DesignError
from tests.support import analysed

TABLE = {"speeds": [{"angle": 10, "speed": 280}, {"angle": 130, "speed": 360}, {"angle": 250, "speed": 240}]}


@pytest.mark.parametrize("shaft", [{"acceleration": 2500}, {"acceleration": -500}, TABLE])
def test_the_chain_rule_agrees_with_differences_in_time(shaft):
    analysis = analysed(shaft=shaft)
    turning = analysis.mechanism.shaft
    path = solve_ivp(
        lambda _, angle: np.degrees(turning.rates(angle)[0]),
        (0, 0.13),
        [0],
        "DOP853",
        dense_output=True,
        rtol=1e-12,
        atol=1e-12,
    )
    times, step = np.array([0.011, 0.037, 0.128]), 1e-6
    before, now, after = (analysis.at(path.sol(times + shift)[0]) for shift in (-step, 0, step))
    assert (after.timed[:3] - before.timed[:3]) / (2 * step) == pytest.approx(now.timed[1:], rel=1e-5, abs=1e-6)
    assert turning.time(now.angle) == pytest.approx(times)
    assert now.forces.drive == pytest.approx(60 + 4 * now.timed[0] + 0.8e-3 * now.timed[2])


def test_a_table_never_leaves_the_speeds_that_were_typed():
    rows = [{"angle": angle, "speed": speed} for angle, speed in ((0, 200), (30, 300), (330, 300))]
    speed = analysed(shaft={"speeds": rows}).mechanism.shaft.rates(np.arange(361.0))[0] * 30 / np.pi
    assert (speed.min(), speed.max(), speed[360]) == pytest.approx((200, 300, 200))


def test_a_run_up_in_closed_form():
    speed = analysed(shaft={"acceleration": 2500}).mechanism.shaft.rates(np.array([360.0]))[0]
    assert speed * 30 / np.pi == pytest.approx(np.sqrt(300**2 + 2 * 2500 * 60))


def test_the_jump_speed_of_a_table_is_its_mean_when_scaled_to_the_brink():
    analysis = analysed(shaft=TABLE)
    factor = analysis.results["jump_speed"] / analysis.mechanism.shaft.mean_speed
    brink = {"speeds": [row | {"speed": row["speed"] * factor} for row in TABLE["speeds"]]}
    assert analysed(shaft=brink).results["min_normal_force"] == pytest.approx(0, abs=1e-5)


@pytest.mark.parametrize(
    ("shaft", "words"),
    [
        ({"acceleration": -751}, "would stop.*-750 rpm/s"),
        (TABLE | {"acceleration": 5}, "cannot both apply"),
        ({"speeds": [{"angle": 0, "speed": 5}, {"angle": 360, "speed": 6}]}, "two speeds for 0°"),
    ],
)
def test_a_speed_that_cannot_be(shaft, words):
    with pytest.raises(DesignError, match=words):
        analysed(shaft=shaft)
