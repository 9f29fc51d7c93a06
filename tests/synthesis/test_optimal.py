import numpy as np
import pytest
from msgspec.structs import replace
from scipy.optimize import brentq

import camstudio
from camstudio.design.resources import examples
from camstudio.synthesis.optimal import Goal, optimal
from camstudio.synthesis.polydyne import compensated, uncompensated
from tests.dynamics.integration import integrate
from tests.support import analysed, design

RISE = np.arange(0, 120, 0.01)
SPAN = np.radians(120)


def rise_of(optimum):
    return camstudio.analyze(optimum.design).at(RISE)


def test_it_beats_the_modified_trapezoid_at_its_own_jerk():
    """The bound is a trapezoid with straight ramps: Ca·(1 − 2·Ca/Cj) = 4."""
    optimum = optimal(analysed(), 0, Goal())
    motion = rise_of(optimum).motion
    bound = brentq(lambda ca: ca * (1 - 2 * ca / 61.426) - 4, 4, 6)
    assert bound < abs(motion[2]).max() * SPAN**2 / 25 < 1.01 * bound < 4.888
    assert abs(motion[3]).max() * SPAN**3 / 25 <= 61.426
    assert optimum.standard.segment.law == "modified-trapezoid"
    assert camstudio.analyze(optimum.design).status == "pass"


def test_the_least_velocity():
    """With jerk alone limited, each end takes 2·√(Cv/Cj) to reach speed: Cv·(1 − 2·√(Cv/Cj)) = 1."""
    bound = brentq(lambda cv: cv * (1 - 2 * np.sqrt(cv / 61.426)) - 1, 1, 2)
    assert bound < rise_of(optimal(analysed(), 0, Goal("velocity"))).motion[1].max() * SPAN / 25 < 1.01 * bound


def test_limits_and_precision_points_are_met():
    goal = Goal(pressure_angle=19, min_radius=39.9, points=((50, 9.5),))
    optimum = optimal(analysed(), 0, goal)
    rise = rise_of(optimum)
    assert 18.9 < rise.contact.pressure_angle.max() <= 19
    assert rise.contact.sharpness.max() <= 1 / 49.9
    assert rise.motion[0, 5000] == pytest.approx(9.5, abs=1e-6)


def test_an_impossible_limit_is_named():
    with pytest.raises(camstudio.Refused, match="limit on jerk"):
        optimal(analysed(), 0, Goal(jerk=30))
    with pytest.raises(camstudio.Refused, match="limit on pressure angle"):
        optimal(analysed(), 0, Goal(pressure_angle=10))


def test_the_least_vibration_over_a_range_of_speeds():
    optimum = optimal(analysed("elastic"), 0, Goal("vibration", speeds=(500, 700)))
    assert optimum.best.within_limits

    def ringing(cam, speed):
        analysis = camstudio.analyze(replace(cam, speed=speed))
        angles, output, _ = integrate(analysis, 1)
        return abs(output[(angles > 120) & (angles < 180)] - 25 * 600 / 608).max()

    for speed in (500, 610, 700):
        assert ringing(optimum.design, speed) < min(1.05 * optimum.best.score, ringing(design("elastic"), speed) / 10)


@pytest.mark.parametrize(
    "more", [{}, {"mass": 0.2, "contact_stiffness": 2500, "camshaft_mass": 1.5, "camshaft_stiffness": 4000}]
)
def test_polydyne_cuts_the_output_error_tenfold_by_time_integration(more):
    before = analysed("elastic", train=more)
    after = camstudio.analyze(compensated(before))
    angles, plain, _ = integrate(before, 4)
    wanted, output = before.at(angles).motion[0], integrate(after, 4)[1]
    assert abs(output - wanted).max() < abs(plain - wanted).max() / 10
    assert after.check("output-error").value < before.check("output-error").value / 10
    assert after.status == "pass"
    assert uncompensated(after.design) == before.design
    assert compensated(after) == after.design


def test_a_compensated_cam_is_saved_whole(tmp_path):
    cam = compensated(analysed("elastic", segments=[("P-1", 130, 12), ("P-2", 130, -12), ("dwell", 100, 0)]))
    camstudio.save(cam, tmp_path / "a.cam.toml")
    assert camstudio.load(tmp_path / "a.cam.toml") == cam
    assert camstudio.analyze(cam).check("output-error").value < 0.02


def test_a_limit_that_bites_between_the_samples():
    segments = [("cycloidal", 120, 20), ("dwell", 60, 0), ("cycloidal", 120, -20), ("dwell", 60, 0)]
    soft = {"stiffness": 100, "damping_ratio": 0}
    analysis = analysed(
        "elastic", segments=segments, speed=300, follower={"tip": "flat"}, cam={"base_radius": 20}, train=soft
    )
    assert optimal(analysis, 0, Goal("vibration")).best.within_limits


def reversals(values, share):
    """How often a curve turns back by more than this share of its range."""
    least, count, extreme, rising = share * np.ptp(values), 0, values[0], None
    for value in values:
        if rising is not None and (value > extreme) == rising:
            extreme = value
        elif abs(value - extreme) > least:
            count, extreme, rising = count + (rising is not None), value, value > extreme
    return count


@pytest.mark.parametrize(
    "goal",
    [
        Goal(jerk=200, points=((20, 3.2),)),
        Goal(jerk=200),
        Goal(jerk=400, points=((70, 21),)),
        Goal("velocity", jerk=200),
        Goal("velocity", points=((50, 11),)),
    ],
)
def test_the_motion_does_not_ripple(goal):
    """A rise needs a crest and a trough of acceleration, and jerk turns at most once on each of their four flanks."""
    motion = optimal(camstudio.analyze(camstudio.load(examples()[0])), 0, goal).best.motion
    assert reversals(motion[2], 0.01) <= 2 + 2 * len(goal.points)
    assert reversals(motion[3], 0.1) <= 5
