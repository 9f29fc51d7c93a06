"""A trace's loads and forces on the harmonic cam, against their closed forms."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.mechanism import Mechanism, Trace
from tests.analysis.eccentric import ANGLE, ARM, BEND, LIFT, SECANT, SLOPE, cam, near
from tests.valve.by_hand import ELASTIC, plain

SOME = [1850, 6100, 11050, 15400]  # two on the rise and two on the fall
S, V, A, SEC = LIFT[SOME], SLOPE[SOME], BEND[SOME], SECANT[SOME]
OMEGA = 10 * math.pi  # at 300 rpm
GUIDE = {"friction": 0.1, "near": 90, "far": 140}
KNIFE = {"tip": "knife", "radius": None}


def at_some(*args, **changes):
    return Mechanism(cam(*args, **changes)).at(ANGLE[SOME])


def test_the_cam_carries_nothing_inside_the_lash():
    trace = Mechanism(plain(train=ELASTIC)).at([2.0, 300.0])
    assert trace.closing_load.tolist() == trace.inertia_load.tolist() == [0, 0]
    assert trace.excitation.standing_load == 0


def test_a_tools_inertia_is_felt_through_the_ratio():
    trace = at_some(speed=300, loads={"mass": 0.3}, tool={"linkage": "ratio", "ratio": 2, "mass": 0.5})
    inertia = (0.3e-3 / 2 + 0.5e-3 * 2) * A * OMEGA**2
    assert trace.inertia_load == near(inertia)
    assert trace.lift_off == near(-inertia / 230)
    assert trace.excitation.lift == near(S)


def test_the_standing_load_leaves_the_springs_rate_to_the_train():
    assert at_some(loads={"spring_rate": 4, "preload": 60}).excitation.standing_load == near([290] * 4)


@pytest.mark.parametrize("force", [0.5, -0.5])
def test_drag_follows_the_velocity_but_on_an_open_cam_always_adds_to_the_load(force):
    drag, changes = 0.02 * V * OMEGA, {"speed": 300, "loads": {"drag": 0.02}}
    assert at_some("groove", force, **changes).rigid_load == near(force + drag)
    both_ways = at_some("linear-groove", force, cam={"open": True}, **changes)
    assert both_ways.rigid_load == near(force + np.copysign(drag, force))


def test_a_knifes_friction_hinders_the_rise_and_helps_to_hold_the_fall():
    trace = at_some(follower=KNIFE, lubrication={"friction": 0.2})
    slant = np.arctan(V / (43 + S))
    normal = 230 / (np.cos(slant) - 0.2 * np.sin(slant))
    assert trace.forces.normal == near(normal)
    assert trace.forces.torque == near(normal * (43 + S) * (np.sin(slant) + 0.2 * np.cos(slant)))


def test_a_tip_that_is_pulled_away_does_not_rub():
    forces = at_some(force=-5, follower=KNIFE, lubrication={"friction": 0.2}).forces
    assert forces.torque == near(-5 * V)


def test_an_open_cam_is_pushed_uphill_on_both_flanks():
    trace = at_some("linear", 0.01, cam={"open": True}, follower=KNIFE, lubrication={"friction": 0.2})
    travel = 400 / math.tau
    wedge = np.tan(np.arctan(np.abs(V) / travel) + math.atan(0.2))
    assert trace.forces.torque == near(np.sign(V) * 0.01 * wedge * travel)


@pytest.mark.parametrize("force", [0.5, -0.5])
def test_either_wall_of_a_groove_takes_the_load_with_its_own_curvature(force):
    trace = at_some("groove", force, cam={"clearance": 0})
    forces, radius = trace.forces, 52 + S
    assert (forces.drive, forces.normal, forces.torque) == (near([force] * 4), near(force * SEC), near(force * V))
    pitch = (radius**2 + V**2) ** 1.5 / (radius**2 + 2 * V**2 - radius * A)
    curvature = 1 / 9 + (1 / (pitch - 9) if force > 0 else -1 / (pitch + 9))
    assert trace.on_loaded_wall(np.full(4, force)) == (near([0.5] * 4), near(curvature))


@pytest.mark.parametrize("force", [0.5, -0.5])
def test_a_wall_that_carries_nothing_cannot_jam(force):
    trace = at_some("groove", force, loads={"guide": GUIDE})
    loaded, idle = (trace, trace.opposite) if force > 0 else (trace.opposite, trace)
    loaded.friction_share, idle.friction_share = np.full(4, 0.2), np.full(4, 3.0)
    assert trace.forces.normal == near(force * SEC / 0.8)


@pytest.mark.parametrize("sign", [1, -1])
def test_on_either_wall_of_a_drum_the_pressure_goes_as_the_root_of_the_force(sign):
    trace = at_some("barrel", loads={"guide": GUIDE})
    light, heavy = (trace.patch_under(np.full(4, sign * force)).pressure for force in (0.5, 8))
    assert heavy == near(4 * light, 1e-9)
    for wall in trace.mechanism.walls:
        assert {end.wall for end in wall.ends_of_contact} == {wall.wall}


def test_the_second_of_a_conjugate_pair_falls_as_the_first_lifts():
    assert at_some("conjugate").opposite.motion[:2] == near(np.array([14 - S, -V]))


def test_a_roller_on_an_arm_spins_so_that_it_does_not_slip():
    trace = at_some(follower=ARM)
    point, centre, swing = trace.contact.point, trace.contact.centre, -np.radians(V)
    spin = ((point - swing * (centre - 135.2)) / (point - centre)).real
    assert trace.roller_spin == near(swing - spin)


def test_a_line_of_contact_of_no_length_has_no_width():
    trace = at_some()
    trace.mechanism.kind = SimpleNamespace(contact_width=lambda *_: np.array([-0.5, 0, 0.5, 3]))
    assert trace.contact_width == pytest.approx([np.nan, np.nan, 0.5, 3], nan_ok=True)


@pytest.mark.parametrize(("depth", "width", "root"), [(None, None, 0), (13, 16, 8), (13, 7, 6.5)])
def test_a_plates_roller_is_held_at_the_side_of_the_wider_of_the_two(depth, width, root):
    assert Mechanism(cam(cam={"width": depth}, follower={"width": width})).roller_root == root


def test_a_cam_that_is_no_valves_has_one_speed():
    trace = at_some()
    assert (trace.mechanism.slowest_share, trace.idling) == (1, None)
    assert trace.mechanism.trains_for_variants() is None


def test_without_a_mass_the_wanted_motion_stands_as_it_is_given():
    wanted = [{"law": "harmonic", "span": 180, "lift": lift} for lift in (7, -7)]
    assert at_some(train={"stiffness": 900, "wanted": wanted}).wanted[0] == near(S / 2)


def test_backlash_is_crossed_from_the_wall_that_the_follower_rests_on():
    """The tool pulls harder than the slide is pressed, so at rest it is on the outer wall."""
    loads = {"mass": 0.3, "spring_rate": 100, "preload": 0}
    tool = {"linkage": "ratio", "ratio": 1, "force": -0.8}
    trace = at_some("groove", 0.3, speed=300, loads=loads, tool=tool, train={"stiffness": 900})
    for load, crossed in ((0.5, 0 * SEC), (-0.5, SEC)):
        assert trace.lost_motion(np.full(4, load)) == near(0.05 * (crossed - 1) * 900 / 1000)


def test_no_motion_is_lost_without_play_or_friction_nor_counted_twice_for_a_valve():
    valve = Mechanism(plain(train=ELASTIC, loads={"guide": GUIDE})).at([30.0, 50, 90, 120])
    for trace in (valve, at_some(speed=300, loads={"mass": 0.3}, train={"stiffness": 900})):
        assert np.all(trace.lost_motion(np.full(4, 100.0)) == 0)


def test_the_train_of_an_arm_stiffens_with_its_reach():
    mechanism = Mechanism(cam(speed=300, follower=ARM, loads={"inertia": 0.004}, train={"stiffness": 900}))
    chain = mechanism.trains_for_variants().train_at(100.0).chain
    assert chain.frequencies[0] == near(math.sqrt(900e3 * 0.1**2 / 0.004) / math.tau)


def test_the_train_of_a_slide_is_the_same_for_every_size():
    design = cam(speed=300, loads={"mass": 0.3}, train={"stiffness": 800})
    mechanism, sizes = Mechanism(design), replace(design.cam, base_radius=np.array([[40.0], [50.0]]))
    varied = mechanism.with_variants(replace(design, cam=sizes), mechanism.trains_for_variants())
    share = 0.3e-3 * OMEGA**2 / 800
    error = Trace(varied, mechanism.program.stations(ANGLE[SOME])).output.error
    assert error == near(-A * share / (1 - share), 1e-3)
