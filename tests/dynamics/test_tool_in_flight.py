"""A slotted crank's load on the follower by virtual work, and flights with and without it by scipy's integration."""

import math
from dataclasses import astuple, replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import odeint, solve_ivp

from camstudio.analysis.mechanism import Mechanism
from camstudio.dynamics.coupled import respond_with_tool
from camstudio.dynamics.flight import _last_turn, elastic_flight, rigid_flight
from camstudio.dynamics.loading import Loading
from camstudio.dynamics.stepped_flight import SteppedFlight
from camstudio.dynamics.tool_loading import ToolAloft, middle_square_gain
from camstudio.dynamics.train import Chain
from tests.support import design

CRANK, START, STROKE = 41.0, math.radians(143), 17.0
MASS, FORCE, WORK, ON, OFF = 0.7e-3, 23.0, 31.0, 171.0, 223.0  # N, mm and s, and cam degrees
PERIOD = 0.08
OMEGA, SWING = math.tau / PERIOD, START - math.acos(STROKE / CRANK + math.cos(START))
GAINS = CRANK * math.sin(START), CRANK * math.sin(START - SWING)
LOADING = Loading(0.31, 830.0, 230.0, 0.0, drag=1.7)


def slotted(**tool):
    return Mechanism(
        design(
            "rocker",
            [("harmonic", 180, STROKE), ("harmonic", 180, -STROKE)],
            speed=60 / PERIOD,
            tool={"linkage": "slot", "crank": CRANK, "crank_angle": 174, "direction": 31, "mass": 0.7, "force": FORCE}
            | tool,
            loads={"work": [{"from": ON, "to": OFF, "force": WORK}]},
        )
    )


def resistance(time):
    return FORCE + WORK * (ON <= 360 * time / PERIOD % 360 < OFF)


def felt(q, dq, resisting):
    """The inertia, and the rest of the load. The tool is at CRANK·cos(START − q)."""
    gain, bend = CRANK * math.sin(START - q), -CRANK * math.cos(START - q)
    return MASS * gain**2, (MASS * bend * dq**2 + resisting) * gain


def cam(time):
    return (
        SWING / 2 * np.array([1 - np.cos(OMEGA * time), OMEGA * np.sin(OMEGA * time), OMEGA**2 * np.cos(OMEGA * time)])
    )


def test_the_tools_inertia_lies_between_those_at_the_ends_of_its_stroke():
    tool, squares = slotted().tool_loading, np.square(GAINS)
    assert tool.inertia_range == pytest.approx(MASS * squares)
    assert (tool.middle_inertia, tool.on_base_circle) == pytest.approx((MASS * squares.mean(), FORCE * GAINS[0]))
    assert middle_square_gain(tool.transmission, STROKE) == pytest.approx(squares.mean())
    falling = slotted(direction=211).tool_loading
    assert falling.on_base_circle == pytest.approx(-FORCE * GAINS[0])


def test_the_coupling_is_the_tools_load_and_its_derivatives():
    def whole(q, dq, ddq):
        inertia, load = felt(q, dq, 57.0)
        return inertia * ddq + load

    tool, state = slotted().tool_loading, np.array([0.21, 13.0, -470.0])
    slopes = tool.transmission.slopes(tool.transmission.lift(state[0]), 3)
    stiffness, damping, inertia = ((whole(*state + h) - whole(*state - h)) / 2e-5 for h in 1e-5 * np.eye(3))
    expected = inertia - MASS * np.square(GAINS).mean(), damping, stiffness, whole(0.21, 13, 0) - FORCE * GAINS[0]
    assert tool.coupling(slopes, state, 57.0) == pytest.approx(expected, rel=1e-5)


def test_a_constant_ratio_couples_only_the_working_load():
    tool = Mechanism(design(tool={"linkage": "ratio", "ratio": 1.7, "mass": 0.7, "force": FORCE})).tool_loading
    found = tool.coupling([0, 1 / 1.7, 0, 0], np.array([[3.0], [5.0], [7.0]]), FORCE + WORK)
    assert np.hstack(found) == pytest.approx([0, 0, 0, 1.7 * WORK])


@pytest.mark.parametrize("travel", [-0.3, 0, 1e-4, 0.2137, SWING, 2.9 * SWING, 3.99 * SWING, 4.3 * SWING])
def test_aloft_the_ratio_is_the_linkages_own_over_four_strokes(travel):
    mechanism = slotted()
    within = min(max(travel, 0), 4 * SWING)
    expected = felt(within, 13.0 * (within == travel), 57.0)
    assert ToolAloft(mechanism.tool_loading, mechanism.shaft).at(travel, 13.0, 57.0) == pytest.approx(
        expected, rel=3e-6
    )


def test_beyond_the_linkages_reach_the_ratio_is_that_nine_tenths_of_the_way_there():
    mechanism, start = slotted(crank_angle=121), math.pi / 2
    swing = start - math.acos(STROKE / CRANK)
    gain = CRANK * math.sin(0.1 * (start - swing))
    found = ToolAloft(mechanism.tool_loading, mechanism.shaft).at(3.0, 13.0, 57.0)
    assert found == pytest.approx((MASS * gain**2, 57 * gain), rel=1e-5)


@pytest.mark.parametrize(
    ("angle", "force", "until"), [(0, FORCE, ON), (ON, FORCE + WORK, OFF), (950, FORCE, 1080), (900, FORCE + WORK, 943)]
)
def test_aloft_the_working_load_holds_until_it_next_changes(angle, force, until):
    mechanism = slotted()
    found = ToolAloft(mechanism.tool_loading, mechanism.shaft).resistance_after(angle / 360 * PERIOD)
    assert found == pytest.approx((force, until / 360 * PERIOD))


def pull(time, q, dq, loading=LOADING, tool=True):
    """The acceleration with no cam."""
    inertia, load = felt(q, dq, resistance(time)) if tool else (0, 0)
    return -(loading.preload + loading.rate * q + loading.drag * dq + load) / (loading.inertia + inertia)


def flown(start, loading=LOADING, tool=True, until=PERIOD):
    def lands(time, y):
        return y[0] - cam(time)[0] if time > start + 1e-3 else 1.0

    lands.terminal = True
    settings = {"events": lands, "dense_output": True, "rtol": 1e-10, "atol": 1e-12}
    return solve_ivp(
        lambda t, y: [y[1], pull(t, *y, loading, tool)], (start, until), cam(start)[:2], "DOP853", **settings
    )


@cache
def integrated(name):
    """A rigid follower's flight, or else the third turn of an elastic train."""
    if name in RIGID:
        loading, tool, time = *RIGID[name], np.linspace(0, 0.7 * PERIOD, 2001)
        slack = np.array([pull(t, q, dq, loading, tool) - ddq for t, q, dq, ddq in zip(time, *cam(time), strict=True)])
        first = (slack > 0).argmax()
        return flown(np.interp(0, slack[first - 1 : first + 1], time[first - 1 : first + 1]), loading, tool)
    loading, tool, contact, damper, lifter = (ELASTIC | LIVELY)[name]
    preload = loading.preload + FORCE * GAINS[0] * tool

    def rates(y, time):
        """With no lifter, the load bears on the cam itself."""
        (q, dq, p, dp), phase = y.tolist(), OMEGA * time
        spring = preload + contact * (SWING / 2 * (1 - math.cos(phase)) - (p if lifter else q))
        push = max(spring + damper * (SWING / 2 * OMEGA * math.sin(phase) - (dp if lifter else dq)), 0) * (spring > 0)
        in_rod = preload + ROD * (p - q) + ROD_DAMPER * (dp - dq) if lifter else push
        ddq = pull(time, q, dq, loading, tool) + in_rod / (loading.inertia + felt(q, 0, 0)[0] * tool)
        return dq, ddq, dp, (push - in_rod) / lifter if lifter else 0

    time = np.linspace(0, 3 * PERIOD, 3 * 7200 + 1)
    q, dq = odeint(rates, np.zeros(4), time, rtol=1e-9, atol=1e-10)[-7201:, [2, 3] if lifter else [0, 1]].T
    time = time[:7201]
    gap, approach = q - cam(time)[0] - preload / contact, cam(time)[1] - dq
    at = np.flatnonzero((gap[:-1] > 0) & (gap[1:] <= 0))
    share = gap[at] / (gap[at - 1] - gap[at])
    landings = [time[at] + share * time[1], approach[at] + share * (approach[at] - approach[at - 1])]
    return SimpleNamespace(time=time, gap=gap.clip(0), landings=np.array(landings).T)


LIGHT = replace(LOADING, preload=190.0, rate=430.0)
RIGID = {
    "with the tool": (LOADING, True),
    "alone": (LIGHT, False),
    "with no spring": (replace(LIGHT, rate=0.0, drag=0.0, preload=430.0), False),
    "damped critically": (Loading(0.25, 256.0, 330.0, 0.0, drag=16.0), False),
}
ROD, ROD_DAMPER, FINER = 2.3e6, 700.0, 37.0
LIVELY = {"lively": (replace(LIGHT, preload=250.0), False, 2.3e5, 60.0, 0)}
ELASTIC = {
    "elastic": (LIGHT, False, 2.3e5, 310.0, 0),
    "elastic with the tool": (LOADING, True, 1.9e6, 1100.0, 0),
    "lively with the tool": (replace(LOADING, preload=130.0), True, 4.3e5, 170.0, 0),
    "with a lifter and the tool": (LOADING, True, 3.1e6, 400.0, 0.13),
}


@pytest.mark.parametrize("name", RIGID)
def test_a_rigid_flight(name):
    (loading, tool), theirs, mechanism = RIGID[name], integrated(name), slotted()

    def load(time):
        return np.array([ddq - pull(t, q, dq) for t, q, dq, ddq in zip(time, *cam(time), strict=True)])

    more = {"tool": ToolAloft(mechanism.tool_loading, mechanism.shaft), "load": load} if tool else {}
    found = rigid_flight(loading, cam, PERIOD, np.zeros(0), 120, **more)
    start, end = theirs.t[[0, -1]]
    assert np.array(found.landings) == pytest.approx(np.array([[end, cam(end)[1] - theirs.y[1, -1]]]), rel=1e-4)
    assert found.time == pytest.approx(np.linspace(0, PERIOD, 121))
    gap = (theirs.sol(found.time.clip(start, end))[0] - cam(found.time)[0]) * (found.time > start) * (found.time < end)
    assert found.gap == pytest.approx(gap, abs=2e-6)


@pytest.mark.parametrize("rate", [830.0, 9e6])
def test_a_stepped_flight_between_its_steps(rate):
    mechanism, loading = slotted(), replace(LOADING, rate=rate, preload=-0.3 * rate)
    flight = SteppedFlight(loading, ToolAloft(mechanism.tool_loading, mechanism.shaft), cam, 0.019, PERIOD)
    time = 0.019 + np.array([0, 0.00007, 0.00031, 0.0013, 0.0029])
    q, dq = odeint(lambda y, t: [y[1], pull(t, *y, loading)], cam(0.019)[:2], time, rtol=1e-11, atol=1e-12).T
    gap, rate_of_gap = flight.separation(time)
    assert gap == pytest.approx(q - cam(time)[0], rel=1e-4, abs=1e-9)
    assert rate_of_gap == pytest.approx(dq - cam(time)[1], rel=3e-4, abs=1e-6)
    assert flight.penetration(time)[1:] == pytest.approx(-gap[1:])


@pytest.mark.parametrize("name", ELASTIC)
def test_an_elastic_flight(name):
    (loading, has_tool, contact, damper, lifter), theirs, mechanism = ELASTIC[name], integrated(name), slotted()
    tool, angles = mechanism.tool_loading, np.arange(720) / 2
    inertia, travel = loading.inertia + tool.middle_inertia * has_tool, cam(angles / 360 * PERIOD)
    matrices = np.array([inertia]), np.array([[loading.rate]]), np.array([[loading.drag]])
    chain = Chain(*matrices, contact, damper, np.ones(1), contact)
    if lifter:
        stiffness, damping = (
            between * np.array([[1, -1], [-1, 1]]) + np.diag([own, 0])
            for between, own in ((ROD, loading.rate), (ROD_DAMPER, loading.drag))
        )
        overall = 1 / (1 / contact + 1 / ROD)
        chain = Chain(np.array([inertia, lifter]), stiffness, damping, contact, damper, np.array([0.0, 1]), overall)
    slopes = tool.transmission.slopes(tool.transmission.lift(travel[0]), 3)
    steady = respond_with_tool(
        chain, PERIOD, travel, tool.coupling_at_steps(angles, slopes, travel) if has_tool else None
    )
    # In a unit of force that is so much smaller, the motion is the same, and no mass is near 1.
    chain = Chain(*(FINER * each for each in astuple(chain)[:5]), chain.ends, FINER * chain.overall)
    tool = replace(tool, mass=FINER * MASS, force=FINER * FORCE, work=replace(tool.work, lever=FINER))
    aloft = ToolAloft(tool, mechanism.shaft) if has_tool else None
    found = elastic_flight(chain, steady, FINER * loading.preload + tool.on_base_circle * has_tool, cam, aloft)
    close = 7e-3 if has_tool else 3e-5
    assert found.time == pytest.approx(theirs.time[::10])
    assert found.gap == pytest.approx(theirs.gap[::10], abs=close * theirs.gap.max())
    assert np.array(found.landings[0]) == pytest.approx(theirs.landings[0], rel=close)
    assert len(found.landings) == len(theirs.landings)


@pytest.mark.parametrize("changes", [{"inertia": 0.0}, {"drag": 3e6}])
def test_a_stepped_flight_with_no_inertia_of_its_own_or_a_heavy_drag_leaves_from_before_a_corner(changes):
    def cornered(time):
        return np.array([0.2 + 3 * np.minimum(time % PERIOD - 0.02, 0), 3.0 * (time % PERIOD < 0.02 - 1e-13), 0 * time])

    mechanism, loading = slotted(), replace(LOADING, **changes)
    flight = SteppedFlight(loading, ToolAloft(mechanism.tool_loading, mechanism.shaft), cornered, 0.02, PERIOD)
    time = 0.02 + np.array([0, 3e-5, 7e-5])
    expected = odeint(lambda y, t: [y[1], pull(t, *y, loading)], [0.2, 3], time, rtol=1e-11, atol=1e-13)[1:, 0] - 0.2
    assert flight.penetration(time[:1] + 1e-9) < 0
    assert flight.separation(time[1:])[0] == pytest.approx(expected, rel=1e-3)
    assert flight.separation(time[1:2])[0] == pytest.approx(expected[:1], rel=1e-3)


CORNERS, DROPS, FALLING = np.array([0.213, 0.987]) * PERIOD, np.array([0.03, 0.8]), 290.0


def scalloped(time):
    """Its velocity drops at each corner. It is back at rest a fifth of a turn later, when nothing flies."""
    since = (time[:, None] - CORNERS) % PERIOD
    near = since < 0.2 * PERIOD
    return np.array([-(since * near) @ DROPS, -(near @ DROPS), 0 * time])


@pytest.mark.parametrize("phases", [1, 3, 5, 600])
def test_flights_off_two_corners_are_told_from_the_last_whole_turn(phases, monkeypatch):
    """One is briefer than a step, and the other runs on into the next turn."""
    monkeypatch.setattr("camstudio.dynamics.flight._MOST_PHASES", phases)
    found = rigid_flight(Loading(0.31, 0.0, 0.31 * FALLING, 0.0), scalloped, PERIOD, CORNERS, 120)
    ends, since = (CORNERS + 2 * DROPS / FALLING) % PERIOD, found.time[:, None] - CORNERS
    landings = np.array([ends, DROPS]).T[[0] if phases < 5 else [1, 0]]
    assert np.array(found.landings) == pytest.approx(landings, rel=2e-3)
    since = since % PERIOD if phases > 3 else since * [1, phases > 1]
    assert found.gap == pytest.approx((since * (DROPS - FALLING * since / 2)).clip(0).sum(axis=1), abs=1e-7)


def test_a_follower_that_the_cam_never_moves_still_feels_its_working_load_aloft():
    mechanism = Mechanism(design(segments=[("dwell", 360, 0)], loads={"work": [{"from": ON, "to": OFF, "force": -9}]}))
    assert ToolAloft(mechanism.tool_loading, mechanism.shaft).at(0.3, 13.0, -9.0) == (0, -9)


@pytest.mark.parametrize("changes", [{"rate": 8e5, "drag": 0.0}, {"rate": 0.0, "drag": 23.0}])
def test_a_very_light_follower_is_stepped_as_finely_as_it_swings_and_no_further_than_it_is_asked(changes):
    mechanism, loading = slotted(mass=0, force=0), replace(LOADING, inertia=3e-4, **changes)
    flight = SteppedFlight(loading, ToolAloft(mechanism.tool_loading, mechanism.shaft), cam, 0.019, PERIOD)
    time = 0.019 + np.linspace(0, 2e-4, 12)
    q = odeint(lambda y, t: [y[1], pull(t, *y, loading, False)], cam(0.019)[:2], time, rtol=1e-10, atol=1e-12)[:, 0]
    for count in (1, 3, 10, 11, 12):
        assert flight.separation(time[:count])[0] == pytest.approx((q - cam(time)[0])[:count], abs=1e-4 * np.ptp(q))


def test_a_contact_that_presses_again_while_it_still_opens_is_no_landing():
    found = _last_turn(np.linspace(0, 3, 7), np.zeros(7), [(2.2, -0.3), (2.4, 0.3)], 1.0)
    assert found.landings == (pytest.approx((0.4, 0.3)),)


def test_a_tappets_brief_chatter_does_not_still_the_soft_train_above_it():
    """The tappet is so light and stiff that the train flies as one mass on its rod does, landing after landing."""
    theirs, between = integrated("lively"), np.array([[1, -1], [-1, 1]])
    loading, _, rod, damper, _ = LIVELY["lively"]
    stiffness, damping = rod * between + np.diag([loading.rate, 0]), damper * between + np.diag([loading.drag, 0])
    chain = Chain(np.array([loading.inertia - 1e-3, 1e-3]), stiffness, damping, 1e8, 100.0, np.array([0.0, 1]), rod)
    steady = respond_with_tool(chain, PERIOD, cam(np.arange(720) * PERIOD / 720), None)
    found = elastic_flight(chain, steady, loading.preload, cam)
    assert found.gap == pytest.approx(theirs.gap[::10], abs=0.004 * theirs.gap.max())


def test_a_very_stiff_train_settles_after_it_lands_as_a_rigid_one_does():
    matrices = np.array([LIGHT.inertia]), np.array([[LIGHT.rate]]), np.array([[LIGHT.drag]])
    chain, theirs = Chain(*matrices, 1e10, 9e4, np.ones(1), 1e10), integrated("alone")
    steady = respond_with_tool(chain, PERIOD, cam(np.arange(720) * PERIOD / 720), None)
    found = elastic_flight(chain, steady, LIGHT.preload, cam)
    assert found.landings[0][0] == pytest.approx(theirs.t[-1], rel=1e-3)
    assert not found.gap[found.time > 0.95 * PERIOD].any()
