"""Limits and balances that hold for every kind of cam."""

import numpy as np
import pytest

import camstudio
from camstudio.analysis.crossover import crossovers
from camstudio.analysis.ripple import ripple_of
from camstudio.analysis.sweep import first_jump_speed
from camstudio.design.conversion import in_units
from tests.support import KINDS, analysed, follower, of_kind

ANGLES = np.arange(1.0, 360, 7)
GUIDE = {"friction": 0.1, "near": 130, "far": 200}
STIFF = [
    {"stiffness": 1e10},
    {"stiffness": 1e10, "camshaft_mass": 1.5, "camshaft_stiffness": 1e10},
    {"stiffness": 1e10, "mass": 0.1, "contact_stiffness": 1e10},
]
ARM_ON = {
    "linear": {"pivot_height": 110, "pivot_distance": 120, "arm_length": 130},
    "linear-groove": {"pivot_height": 110, "pivot_distance": 120, "arm_length": 130},
    "barrel": {"pivot_distance": 120, "arm_length": 120},
}
CASES = [(kind, False) for kind in KINDS] + [(kind, True) for kind in KINDS if kind != "face"]


def seeded(kind, arm=False, cam=None, loads=None, **changes):
    """A design of this kind with drag, whose load changes wall if it has two. The kind is the seed."""
    draw = np.random.default_rng([list(KINDS).index(kind), arm]).uniform
    rise, fall, lift = round(draw(100, 130)), round(draw(100, 130)), round(draw(8, 12), 1)
    segments = [("cycloidal", rise, lift), ("dwell", 50, 0), ("poly-4567", fall, -lift)]
    segments.append(("dwell", 310 - rise - fall, 0))
    preload = draw(200, 300) if kind in ("disc", "linear", "face") else draw(1, 3)
    own = {"mass": draw(0.5, 1.5), "inertia": draw(0.005, 0.01), "spring_arm": 50, "drag": draw(0.01, 0.02)}
    own |= {"preload": preload, "spring_rate": draw(0.3, 0.6)}
    if arm:
        changes["follower"] = follower("oscillating", "roller") | ARM_ON.get(kind, {})
    return of_kind(kind, cam, segments=segments, speed=500, loads=own | (loads or {}), **changes)


@pytest.mark.parametrize(("kind", "arm"), CASES)
def test_a_stiff_train_tends_to_a_rigid_follower(kind, arm):
    train, machining = STIFF[CASES.index((kind, arm)) % 3], {"waviness": 0.001, "wavelength": 20}
    plain = seeded(kind, arm, machining=machining)
    tappet = train.get("mass", 0)
    loads = {"mass": (plain.loads.mass or 0) + tappet}
    if arm:
        loads = {"inertia": plain.loads.inertia + tappet * (plain.follower.arm_length / 1000) ** 2}
    rigid = camstudio.analyze(seeded(kind, arm, loads=loads, machining=machining))
    stiff = camstudio.analyze(seeded(kind, arm, train=train | {"damping_ratio": 0.1}, machining=machining))
    at, expected = stiff.at(ANGLES), rigid.at(ANGLES)
    assert at.governing_forces.normal == pytest.approx(expected.forces.normal, abs=0.02)
    assert at.output.displacement == pytest.approx(expected.motion[0], abs=1e-6)
    assert ripple_of(at).force == pytest.approx(ripple_of(expected).force, rel=2e-3)
    for key in ("max_torque", "min_normal_force", "max_normal_force", "max_contact_stress"):
        assert stiff.check_results[key] == pytest.approx(rigid.check_results[key], rel=1e-3)
    assert [speed or 0 for _, speed in crossovers(stiff.trace)] == pytest.approx(
        [speed or 0 for _, speed in crossovers(rigid.trace)], rel=5e-3
    )
    if rigid.results["jump_speed"] and not arm:
        assert first_jump_speed(stiff.trace) == pytest.approx(rigid.results["jump_speed"], rel=1e-4)


def test_a_stiff_train_flies_as_a_rigid_follower_does():
    rigid, stiff = (
        analysed("elastic", speed=1150, train=train).results
        for train in (None, {"stiffness": 1e8, "damping_ratio": 0.3})
    )
    for key in ("jump_height", "landing_speed", "landing_angle"):
        assert stiff[key] == pytest.approx(rigid[key], rel=1e-3)


def test_a_slow_stiff_train_has_no_spikes_at_a_step_in_acceleration():
    segments = [("harmonic", 120, 25), ("dwell", 60, 0), ("harmonic", 120, -25), ("dwell", 60, 0)]
    drive = analysed("elastic", speed=6, segments=segments, train={"stiffness": 1e12}).trace.governing_forces.drive
    assert (drive.min(), drive.max()) == pytest.approx((200, 400), abs=0.02)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("train", [None, {"stiffness": 900, "damping_ratio": 0.1}])
def test_a_mirrored_design_gives_mirrored_results(kind, train):
    def one_way(rotation, offset):
        shifted = {"offset": offset if kind in ("disc", "groove") else 0}
        cam = seeded(kind, cam={"rotation": rotation}, follower=shifted, loads={"guide": GUIDE}, train=train)
        return camstudio.analyze(cam)

    own, mirrored = one_way("ccw", 6), one_way("cw", -6)
    assert mirrored.at(ANGLES).contact.point == pytest.approx(-own.at(ANGLES).contact.point.conj())
    for name in ("normal", "torque"):
        forces = [getattr(each.at(ANGLES).governing_forces, name) for each in (own, mirrored)]
        assert forces[1] == pytest.approx(forces[0], abs=1e-8)
    for key in ("max_torque", "min_normal_force", "crossover_speed", "closing_force_factor", "jump_speed"):
        assert (mirrored.check_results.get(key) or 0) == pytest.approx(own.check_results.get(key) or 0, rel=1e-6)


@pytest.mark.parametrize(("kind", "arm"), CASES)
def test_work_in_equals_work_out(kind, arm):
    """At every angle, the shaft's power is the rate of the follower's energy, and what the drag takes. In SI."""
    analysis = camstudio.analyze(seeded(kind, arm))
    loads, omega = analysis.design.loads, 500 * np.pi / 30
    unit, inertia, lever = (np.pi / 180, loads.inertia, 0.05) if arm else (1e-3, loads.mass, 1)
    reach = analysis.design.follower.arm_length / 1000 if arm else 1

    def energy(angles):
        travel, velocity = unit * analysis.at(angles).timed[:2]
        return (
            loads.preload * lever * travel + 500 * loads.spring_rate * (lever * travel) ** 2 + inertia * velocity**2 / 2
        )

    def dissipation(at):
        return 1000 * loads.drag * (reach * unit * at.timed[1]) ** 2

    at, rate = analysis.at(ANGLES), omega * (energy(ANGLES + 1e-3) - energy(ANGLES - 1e-3)) / np.radians(2e-3)
    assert at.forces.torque / 1000 * omega == pytest.approx(rate + dissipation(at), abs=1e-5)
    assert (at.forces.normal < 0).any() == (kind not in ("disc", "linear", "face"))
    mean = dissipation(analysis.at(np.arange(0, 360, 0.5))).mean()
    assert analysis.results["mean_power"] == pytest.approx(mean, rel=1e-4)


@pytest.mark.parametrize("kind", ["groove", "linear-groove", "barrel", "conjugate"])
def test_friction_on_either_wall_solves_the_slides_free_body(kind):
    """The unknowns are the normal force and the two bearings' reactions, whose signs are found by iteration."""
    offset = 6 if kind == "groove" else 0
    analysis = camstudio.analyze(seeded(kind, loads={"guide": GUIDE}, follower={"offset": offset}))
    at, loads, far_wall = analysis.at(ANGLES), analysis.design.loads, 0
    asked = loads.preload + loads.spring_rate * at.timed[0] + loads.mass * at.timed[2] / 1000 + loads.drag * at.timed[1]
    for n in np.flatnonzero(np.abs(at.motion[1]) > 1e-6):
        side = at if asked[n] > 0 else at.opposite
        point, push = (side.mechanism.wall.as_built(each)[n] for each in (side.contact.point, side.contact.normal))
        friction, signs = GUIDE["friction"] * np.sign(at.motion[1, n]), np.ones(2)
        for _ in range(3):
            rows = [
                [push.real, 1, 1],
                [push.imag, *(-friction * signs)],
                [((point - offset).conjugate() * push).imag, -GUIDE["near"], -GUIDE["far"]],
            ]
            normal, *reactions = np.linalg.solve(rows, [0, asked[n], 0])
            signs = np.sign(reactions)
        assert at.forces.normal[n] == pytest.approx(normal * np.sign(asked[n]))
        assert at.forces.torque[n] == pytest.approx(normal * push.imag * at.motion[1, n])
        far_wall += asked[n] < 0
    assert far_wall > 5


@pytest.mark.parametrize(("kind", "arm"), [("disc", True), ("groove", False)])
def test_drag_is_the_same_in_inches(kind, arm):
    metric = seeded(kind, arm)
    mm, inch = (camstudio.analyze(each).results for each in (metric, in_units(metric, "inch")))
    for key, factor in {"mean_power": 745.6999, "jump_speed": 1, "crossover_speed": 25.4}.items():
        assert (inch.get(key) or 0) * factor == pytest.approx(mm.get(key) or 0, rel=1e-5)
