"""Polynomials from conditions, blends and splines."""

import itertools
import math

import numpy as np
import pytest
from scipy.interpolate import make_interp_spline

from camstudio import DesignError
from tests.support import analysed

X = np.linspace(0, 0.999, 30)
AT_REST = [{"at": at, "velocity": 0, "acceleration": 0} for at in (0, 1)]


def first(law, span=120, lift=25, **parameters):
    return analysed(segments=[(law, span, lift, parameters), ("cycloidal", 360 - span, -lift)])


def test_conditions_give_the_textbook_polynomials():
    assert first("polynomial", conditions=AT_REST).at(120 * X).motion == pytest.approx(
        first("poly-345").at(120 * X).motion, abs=1e-9
    )
    smooth = [row | {"jerk": 0} for row in AT_REST]
    assert first("polynomial", conditions=smooth).at(120 * X).motion == pytest.approx(
        first("poly-4567").at(120 * X).motion, abs=1e-9
    )


def test_a_rise_and_fall_in_one_segment():
    analysis = first("polynomial", 180, 0, conditions=[*AT_REST, {"at": 0.5, "displacement": 10}])
    assert analysis.at(180 * X).motion[0] == pytest.approx(640 * X**3 * (1 - X) ** 3, abs=1e-10)
    assert analysis.check("overshoot").status == "pass"


def test_inner_conditions_are_met_per_radian():
    inside = {"at": 0.3, "displacement": 6, "velocity": 15, "acceleration": -2, "jerk": 40}
    assert first("polynomial", conditions=[*AT_REST, inside]).at([36]).motion[:, 0] == pytest.approx([6, 15, -2, 40])


def test_a_set_with_no_solution_of_the_usual_degree():
    assert first("polynomial", conditions=[{"at": 0.5, "velocity": 20}]).at([60]).motion[1, 0] == pytest.approx(20)


@pytest.mark.parametrize(
    ("conditions", "words"),
    [
        ([{"at": 1, "displacement": 20}], r"conditions\[1\].displacement: .*contradicts the segment's lift"),
        ([{"at": 0.5, "velocity": 1}, {"at": 0.5, "velocity": 2}], r"conditions\[2\].velocity: .*an earlier condition"),
        ([{"at": 0.5, "displacement": 1}, {"at": 0.5 + 1e-13, "displacement": 2}], "almost the same place"),
    ],
)
def test_contradictions(conditions, words):
    with pytest.raises(DesignError, match=words):
        first("polynomial", conditions=conditions)


def test_overshoot_is_flagged_and_the_lowest_point_sets_the_base_circle():
    """s = 25x + c·x(x − 1), with c chosen so that it starts backwards."""
    c = 25 + 10 * math.radians(120)
    analysis = first("polynomial", conditions=[{"at": 0, "velocity": -10}])
    check = analysis.check("overshoot")
    assert (check.status, check.value) == ("warn", pytest.approx((c - 25) ** 2 / (4 * c)))
    assert analysis.trace.motion[0].min() == pytest.approx(0, abs=1e-9)


NEIGHBOURS = {
    "dwell": ("dwell", 0),
    "steady": ("constant-velocity", 8),
    "reversal": ("harmonic", -6),
    "blend": ("blend", -3),
}


@pytest.mark.parametrize(("before", "after"), list(itertools.product(NEIGHBOURS.values(), repeat=2)))
def test_a_blend_joins_any_pair(before, after):
    segments = [
        (before[0], 70, before[1]),
        ("blend", 50, 5),
        (after[0], 80, after[1]),
        ("blend", 160, -5 - before[1] - after[1]),
    ]
    analysis = analysed(segments=segments)
    joints = np.array([0, 70, 120, 200])
    assert analysis.at(joints - 1e-7).motion[:3] == pytest.approx(analysis.at(joints + 1e-7).motion[:3], abs=1e-5)
    assert analysis.check("continuity").status == "pass"


def test_two_blends_reverse_exactly_at_their_joint():
    analysis = analysed(segments=[("blend", 100, 10), ("blend", 140, -10), ("dwell", 120, 0)])
    assert analysis.at([100]).motion[1, 0] == pytest.approx(0, abs=1e-12)
    assert analysis.at([100]).motion[2, 0] < 0
    assert analysis.check("overshoot").status == "pass"


@pytest.mark.parametrize("count", [3, 150])
def test_a_spline_is_scipys_quintic_b_spline(count):
    x = np.linspace(0, 1, count + 2) ** 1.2
    y = 20 * x + 3 * np.sin(2 * np.pi * x)
    points = [{"at": at, "displacement": s} for at, s in zip(x[1:-1].tolist(), y[1:-1].tolist(), strict=True)]
    analysis = analysed(segments=[("spline", 180, 20, {"points": points}), ("harmonic", 90, -20), ("dwell", 90, 0)])
    expected = make_interp_spline(np.pi * x, y, k=5, bc_type=([(1, 0), (2, 0)], [(1, 0), (2, -40)]))
    for order, row in enumerate(analysis.at(180 * X).motion):
        assert row == pytest.approx(expected(np.pi * X, order), abs=1e-7 * abs(row).max())


def test_a_whole_turn_of_spline_is_periodic():
    points = [{"at": 0.3, "displacement": 9}, {"at": 0.6, "displacement": 4}]
    expected = make_interp_spline(2 * np.pi * np.array([0, 0.3, 0.6, 1]), [0, 9, 4, 0], k=5, bc_type="periodic")
    found = analysed(segments=[("spline", 360, 0, {"points": points})]).at(360 * X).motion
    assert found[2] == pytest.approx(expected(2 * np.pi * X, 2))


def test_the_limit_is_500_segments():
    lobes = [("cycloidal", 0.72, 1e-4), ("cycloidal", 0.72, -1e-4)] * 250
    assert analysed(segments=lobes).check("undercut").status == "pass"
    with pytest.raises(DesignError, match=r"there are 501 segments.*at most 500"):
        analysed(segments=[*lobes, ("dwell", 1, 0)])
