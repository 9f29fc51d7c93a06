"""The tool's mass and force and the working loads, through a changing ratio."""

import math
from functools import cache

import numpy as np
import pytest
from msgspec.structs import replace
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline, CubicSpline

import camstudio
from camstudio.analysis.crossover import crossovers
from camstudio.analysis.impact import impact_of
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.linkage_forces import pin_force
from camstudio.analysis.sweep import sweep
from camstudio.design.conversion import in_units
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError
from camstudio.synthesis.polydyne import compensated
from camstudio.synthesis.spring_design import design_spring
from tests.dynamics.integration import point_by_point
from tests.linkages import COMBINATIONS, TOOLS, joints, linked, tool_lift, tool_shift
from tests.support import analysed, design, printed

WORK = [{"from": 20.3, "to": 90.1, "force": 60}, {"from": 300, "to": 10.6, "force": 25}]
SLIDE = {"mass": 0.5, "spring_rate": 8, "preload": 700}
ARM = {"inertia": 0.004, "spring_rate": 8, "preload": 900, "spring_arm": 90}
# Over the stroke, the ratio changes by 71%, 13% and 2%.
STEEP = {
    "slot": {"crank": 90, "crank_angle": 57},
    "falling-slider": {"crank": 110, "crank_angle": 150, "offset": -60},
    "four-bar": {},
}


def loaded(name, kind="disc", tip="roller", speed=300, tool=None, loads=None, **changes):
    carried = {"inertia": 0.006, "torque": 2} if "four-bar" in name else {"mass": 2, "force": 30}
    loads = (SLIDE if "ratio" in name else ARM) | {"work": WORK} | (loads or {})
    return linked(name, kind, tip, speed=speed, tool=carried | (tool or {}), loads=loads, **changes)


def test_the_pushers_forces():
    results = analysed("pusher").results
    assert (results["min_normal_force"], results["max_normal_force"]) == (printed("598.7"), printed("854.8"))
    assert results["max_torque"] == printed("17.373")
    assert results["follower_stroke"] == printed("9.56764")


@pytest.mark.parametrize(("kind", "tip", "name"), [each for each in COMBINATIONS if each[1] == "roller"])
def test_work_in_equals_work_out(kind, tip, name):
    """At every angle the shaft has done the work that is in the masses, the spring and the tool's loads."""
    cam = loaded(name, kind, tip)
    at, tool, loads = camstudio.analyze(cam).mechanism.fine, cam.tool, cam.loads
    turn, torque = np.radians(at.angle), at.forces.torque / 1000
    done = np.append(0, np.cumsum(np.diff(turn) * (torque[1:] + torque[:-1]) / 2))

    swings = "four-bar" in name
    lift, speed = np.radians(at.timed[:2]) if swings else at.timed[:2] / 1000
    travel, rate = at.travel[:2] / 1000 if "ratio" in name else at.travel[:2]
    squeeze = travel * (1 if "ratio" in name else loads.spring_arm / 1000)
    stored = ((loads.mass if "ratio" in name else loads.inertia) * rate**2 + (tool.mass or tool.inertia) * speed**2) / 2
    stored += loads.preload * squeeze + 1000 * loads.spring_rate * squeeze**2 / 2 + (tool.force or tool.torque) * lift
    middle = (at.angle[1:] + at.angle[:-1]) / 2
    force = 60 * ((middle > 20.3) & (middle < 90.1)) + 25 * ((middle > 300) | (middle < 10.6))
    spent = np.append(0, np.cumsum(force * np.diff(lift))) * (tool.rocker / 1000 if swings else 1)
    assert done == pytest.approx(stored - stored[0] + spent, abs=2e-5 * np.ptp(done))


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"speed": 1500},
        {"train": {"stiffness": 4000, "damping_ratio": 0.05}},
        {"speed": 1300, "train": {"stiffness": 4000, "damping_ratio": 0.05}},
        {"speed": 1500, "cam": {"closure": "groove", "clearance": 0.05}, "impact": {"stiffness": 9000}},
        {"shaft": {"acceleration": 900}},
    ],
    ids=["slow", "jumping", "elastic", "elastic-jumping", "groove", "run-up"],
)
def test_a_ratio_of_one_is_no_tool(more):
    spring = {"spring_rate": 10, "preload": 300, "drag": 0.02}
    plain = analysed(**{"speed": 300, "loads": spring | {"mass": 3, "external_force": 40}} | more)
    tool = {"linkage": "ratio", "ratio": 1, "mass": 2, "force": 40}
    geared = analysed(**{"speed": 300, "loads": spring | {"mass": 1}, "tool": tool} | more)
    assert [each.status for each in geared.checks] == [each.status for each in plain.checks]
    known = {key: value for key, value in plain.results.items() if value is not None}
    assert {key: geared.results[key] for key in known} == pytest.approx(known, rel=1e-4, abs=1e-7)


def test_a_narrow_working_load_is_not_missed_and_moves_no_metal():
    loads = {"mass": 0, "preload": 100}
    plain = analysed(speed=60, loads=loads)
    narrow = analysed(speed=60, loads=loads | {"work": [{"from": 359.99, "to": 0.01, "force": 900}]})
    assert narrow.results["max_normal_force"] == pytest.approx(1000)
    assert narrow.at([359.98, 359.99, 0.005, 0.01]).forces.drive == pytest.approx([100, 1000, 1000, 100])
    cut = analysed(speed=60, loads=loads | {"work": WORK}, start_angle=0)
    assert cut.at(plain.trace.angle).motion == pytest.approx(plain.at(plain.trace.angle).motion, abs=1e-9)
    assert cut.check("continuity").status == "pass"


def test_a_working_load_takes_its_work_from_the_motor():
    results = analysed("pusher", loads={"work": [{"from": 0, "to": 86.4, "force": 200}]}).results
    assert results["mean_power"] == pytest.approx(200 * 0.050 * 2, rel=1e-5)


def test_on_a_bare_arm_a_working_force_acts_at_the_tip():
    arm = {"inertia": 0.004, "preload": 100, "spring_arm": 50}
    plain, forced, twisted = (
        analysed("rocker", speed=60, loads=arm | {"work": work})
        for work in ([], [{"from": 0, "to": 360, "force": 70}], [{"from": 0, "to": 360, "torque": 3}])
    )
    added = [(each.at([40]).forces.drive - plain.at([40]).forces.drive)[0] for each in (forced, twisted)]
    assert added == pytest.approx([70 * plain.design.follower.arm_length, 3000])


@pytest.mark.parametrize(
    ("load", "key"),
    [
        ({"from": 5, "to": 5, "force": 1}, "to"),
        ({"from": 5, "to": 9}, "force"),
        ({"from": 5, "to": 9, "torque": 1}, "torque"),
    ],
)
def test_a_bad_working_load_is_named(load, key):
    with pytest.raises(DesignError, match=rf"loads\.work\[1\]\.{key}"):
        design(loads={"work": [load]})


def test_a_follower_that_only_its_working_load_holds_on_warns():
    check = analysed(speed=900, loads={"mass": 1, "preload": 50, "work": [{"from": 0, "to": 360, "force": 5000}]})
    assert check.check("contact-loss").status == "warn"
    assert "running empty" in check.check("contact-loss").message


@pytest.mark.parametrize("name", TOOLS)
def test_the_jump_speed_is_where_the_force_reaches_zero_in_either_units(name):
    cam = loaded(name)
    speed = camstudio.analyze(cam).results["jump_speed"]
    assert camstudio.analyze(replace(cam, speed=speed)).results["min_normal_force"] == pytest.approx(0, abs=1e-3)
    assert camstudio.analyze(in_units(cam, "inch")).results["jump_speed"] == pytest.approx(speed)


@pytest.mark.parametrize("name", [name for name in TOOLS if "ratio" not in name])
def test_the_pins_force_balances_the_arm(name):
    analysis = camstudio.analyze(loaded(name))
    at, tool = analysis.at(np.arange(0.5, 360, 0.1)), analysis.design.tool
    x, y, jx, jy, _ = joints(tool, at.travel[0])
    heading = np.arctan2(jy - y, jx - x) if tool.link else math.radians(tool.direction)
    on_arm = at.forces.drive - 4 * at.travel[2] - 90 * (900 + 8 * 90 * at.travel[0])
    force = on_arm / (y * np.cos(heading) - x * np.sin(heading))
    assert pin_force(at) == pytest.approx(force)
    assert analysis.results["max_pin_force"] == pytest.approx(np.abs(force).max(), rel=2e-3)


def test_a_falling_follower_is_thrown_where_the_tools_velocity_steps_up():
    segments = [("constant-velocity", 100, 10), ("dwell", 80, 0), ("cycloidal", 180, -10)]
    rising, falling = (camstudio.analyze(loaded(name, segments=segments)) for name in ("slot", "falling-slot"))
    assert (rising.check("contact-loss").angle, falling.check("contact-loss").angle) == (100, 0)


def test_a_blow_has_the_tools_mass_behind_it():
    cam = loaded("ratio", impact={"velocity": 500, "stiffness": 9000, "angle": 200})
    mass, weight = 0.5 + 2 * 1.7**2, (0.5 + 2 * 1.7**2) * 9.81
    assert impact_of(camstudio.analyze(cam).trace).force == pytest.approx(
        weight + math.sqrt(weight**2 + 9e6 * mass * 0.5**2)
    )


def test_the_spring_designer_allows_for_the_tool():
    bare = camstudio.analyze(loaded("falling-slider", speed=400, loads={"spring_rate": None, "preload": 1}))
    assert bare.check("contact-loss").status == "fail"
    assert camstudio.analyze(design_spring(bare, "music-wire", 80, 200)).check("contact-loss").status == "pass"


class Machine:
    """The arm and its tool by Lagrange's equation, in SI units, with the linkage from `tests.linkages`."""

    def __init__(self, analysis):
        cam = analysis.design
        tool, self.loads, self.period, self.reach = cam.tool, cam.loads, 60 / cam.speed, cam.follower.arm_length / 1000
        angles = np.linspace(0, 360, 3601)
        travel = analysis.at(angles).travel
        times = angles / 360 * self.period
        self.cam = point_by_point(CubicHermiteSpline(times, travel[0], travel[1], extrapolate="periodic"))
        self.unit = math.pi / 180 if tool.rocker else 1e-3
        places = np.linspace(-0.03, 1.6 * travel[0].max(), 400)
        self.tool = point_by_point(CubicSpline(places, tool_shift(tool, places) * self.unit))
        self.mass, self.force = tool.mass or tool.inertia, tool.force or tool.torque or 0
        self.lever = tool.rocker / 1000 if tool.rocker else 1
        self.resting = self.loads.preload * self.loads.spring_arm / 1000 + self.force * self.tool(0, 1)
        self.rate = 1000 * self.loads.spring_rate * (self.loads.spring_arm / 1000) ** 2

    def inertia(self, q):
        return self.loads.inertia + self.mass * self.tool(q, 1) ** 2

    def load(self, t, q, dq):
        angle = t / self.period % 1 * 360
        work = self.lever * (60 * (20.3 <= angle < 90.1) + 25 * (angle >= 300 or angle < 10.6))
        spring = self.loads.preload * self.loads.spring_arm / 1000 + self.rate * q
        return spring + (self.mass * self.tool(q, 2) * dq**2 + self.force + work) * self.tool(q, 1)

    def run(self, train, turns, may_leave=False):
        """The last turn's angles, the arm's swing, and the moment of the cam's push and of the train's spring."""
        stiffness = 1000 * train.stiffness * self.reach**2
        inertias = self.inertia(self.cam(np.linspace(0, self.period, 721)))
        damping = 2 * train.damping_ratio * math.sqrt((stiffness + self.rate) * (inertias.min() + inertias.max()) / 2)

        def moments(t, q, dq):
            spring = self.resting + stiffness * (self.cam(t) - q)
            push = spring + damping * (self.cam(t, 1) - dq)
            return 0.0 if may_leave and min(spring, push) < 0 else push, spring

        def rates(t, state):
            return state[1], (moments(t, *state)[0] - self.load(t, *state)) / self.inertia(state[0])

        angles = np.arange(0.25, 360, 0.5)
        times = (turns - 1 + angles / 360) * self.period
        path = solve_ivp(rates, (0, turns * self.period), [self.cam(0), 0], "DOP853", times, rtol=1e-7, atol=1e-10)
        return angles, path.y[0], *np.array([moments(t, *state) for t, state in zip(times, path.y.T, strict=True)]).T


@cache
def elastic(name, speed=500):
    train = {"stiffness": 900, "damping_ratio": 0.06}
    return camstudio.analyze(loaded(name, speed=speed, tool=STEEP[name], train=train, loads={"preload": 1500}))


@pytest.mark.parametrize("name", STEEP)
def test_the_elastic_train_agrees_with_time_integration(name):
    analysis = elastic(name)
    angles, swing, push, _ = Machine(analysis).run(analysis.design.train, turns=3)
    at = analysis.at(angles)
    error = tool_lift(analysis.design.tool, swing, 20) - at.motion[0]
    assert at.output.error == pytest.approx(error, abs=0.01 * np.abs(error).max())
    assert at.output.load / 1000 == pytest.approx(push, abs=0.01 * np.ptp(push))


@pytest.mark.parametrize("name", STEEP)
def test_a_stiff_train_gives_the_rigid_forces(name):
    at = camstudio.analyze(loaded(name, tool=STEEP[name], train={"stiffness": 1e10, "damping_ratio": 0.3}))
    at = at.at(np.arange(1.0, 360, 3))
    assert at.output.load == pytest.approx(at.rigid_load, abs=1e-3 * np.ptp(at.rigid_load))


@pytest.mark.parametrize(("speed", "pumped"), [(3196, True), (3000, False)])
def test_a_changing_ratio_can_pump_an_undamped_train(speed, pumped):
    """At about 3½ rings a turn. A small disturbance of the rigid motion is followed through one turn."""
    analysis = camstudio.analyze(loaded("slot", speed=speed, tool=STEEP["slot"], train={"stiffness": 900}))
    machine, nudge = Machine(analysis), 1e-6
    stiffness = 900e3 * machine.reach**2

    def rates(t, state):
        q, dq, ddq = (machine.cam(t, order) for order in range(3))
        moved = [machine.inertia(q + z) * ddq + machine.load(t, q + z, dq + dz) for z, dz in (nudge * state, (0, 0))]
        return state[1], -(stiffness * state[0] + (moved[0] - moved[1]) / nudge) / machine.inertia(q)

    turn = [
        solve_ivp(rates, (0, machine.period), start, rtol=1e-6).y[:, -1] / [1, 1000] for start in ([1, 0], [0, 1000])
    ]
    assert (abs(np.trace(turn)) > 2) == pumped
    assert (analysis.check("resonance").status == "fail") == pumped


def test_the_sweep_meets_the_analysis_at_its_speed():
    analysis = elastic("slot")
    found = sweep(analysis.trace, 2000)
    here = np.abs(found.speed - 500).argmin()
    assert found.least_force[here] == pytest.approx(analysis.results["min_dynamic_force"], rel=1e-3)
    assert found.output_error[here] == pytest.approx(analysis.results["max_output_error"], rel=1e-3)
    below, above = (elastic("slot", found.jump_speed * share).check("contact-loss") for share in (0.995, 1.005))
    assert below.value > 0 > above.value


@pytest.mark.parametrize("name", STEEP)
def test_compensation_works_through_the_linkage(name):
    smooth = {("segment", row, "law"): "poly-4567" for row in (0, 2)} | {("loads", "work"): None, ("start_angle",): 300}
    before = camstudio.analyze(with_values(elastic(name).design, smooth))
    after = camstudio.analyze(compensated(before))
    assert after.results["max_output_error"] < 0.1 * before.results["max_output_error"]


@pytest.mark.parametrize("name", STEEP)
def test_a_rigid_flight_agrees_with_time_integration(name):
    slow = camstudio.analyze(loaded(name, tool=STEEP[name]))
    analysis = camstudio.analyze(replace(slow.design, speed=1.15 * slow.results["jump_speed"]))
    machine, jump = Machine(analysis), lift_off_of(analysis.trace)
    times = np.linspace(0, machine.period, 7201)
    at = analysis.at(times / machine.period * 360)
    start = times[(at.rigid_load < 0).argmax()]

    def rates(t, state):
        return state[1], -machine.load(t, *state) / machine.inertia(state[0])

    def landed(t, state):
        return state[0] - machine.cam(t) if t > start + machine.period / 200 else 1.0

    landed.terminal = True
    state = machine.cam(start), machine.cam(start, 1)
    path = solve_ivp(rates, (start, 2 * machine.period), state, events=landed, rtol=1e-9, max_step=machine.period / 300)
    end, (_, rate) = path.t[-1], path.y[:, -1]
    speed = 1000 * machine.reach * (machine.cam(end, 1) - rate)
    assert jump.landings[0] == pytest.approx((end / machine.period * 360, speed), rel=2e-3)


def test_an_elastic_flight_agrees_with_time_integration():
    """Damped enough for each turn to be like the last."""
    rigid = camstudio.analyze(loaded("slot", tool=STEEP["slot"])).design
    speed = 1.05 * camstudio.analyze(rigid).results["jump_speed"]
    analysis = camstudio.analyze(
        loaded("slot", speed=speed, tool=STEEP["slot"], train={"stiffness": 4000, "damping_ratio": 0.25})
    )
    machine, train = Machine(analysis), analysis.design.train
    angles, _, _, spring = machine.run(train, turns=2, may_leave=True)
    gap = np.maximum(-spring, 0) / (1000 * train.stiffness * machine.reach**2)
    on_cam = analysis.at(angles).travel[0]
    at_tool = tool_shift(analysis.design.tool, on_cam + gap) - tool_shift(analysis.design.tool, on_cam)
    assert lift_off_of(analysis.trace).gap_at(angles) == pytest.approx(at_tool, abs=0.02 * at_tool.max())


def test_a_crossover_has_the_inertia_of_its_place():
    """With a constant jerk j of the load over the inertia, a play b is crossed at a speed of (4.5·b²·j)^⅓."""
    tool, loads = STEEP["slot"] | {"force": 0}, {"spring_rate": 0, "preload": 0, "work": []}
    segments = [("cycloidal", 180, 20), ("cycloidal", 180, -20)]
    cam = loaded("slot", "groove", segments=segments, tool=tool, loads=loads, cam={"clearance": 1e-4})
    analysis = camstudio.analyze(cam)
    machine, (angle, speed) = Machine(analysis), crossovers(analysis.trace)[0]
    at = analysis.at([angle - 0.05, angle + 0.05])
    jerk = abs(np.diff(at.rigid_load)[0]) / 1000 / (0.1 / 360 * machine.period) / machine.inertia(at.travel[0, 0])
    assert speed == pytest.approx((4.5 * 1e-8 * jerk * at.contact.normal_velocity_ratio[0]) ** (1 / 3), rel=0.01)
