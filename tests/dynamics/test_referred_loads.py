"""Working loads, springs and the assumed steels, by hand."""

import math
from itertools import pairwise

import numpy as np
import pytest

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.conversion import in_units
from camstudio.dynamics.loading import Loading, ValveSpring, missing_loads
from camstudio.dynamics.working_loads import cut_at, working_loads_of
from camstudio.strength import steels
from camstudio.strength.rubbing import friction_at_rim
from tests.support import design
from tests.valve.by_hand import plain

WORK = [{"from": 23, "to": 97, "force": 61}, {"from": 311, "to": 41.5, "torque": 1.7}]
FORCE, TORQUE = 61 * 0.37, 1700 * math.pi / 180  # for each degree of lift


def test_working_loads_add_up_where_they_overlap_and_may_run_through_zero():
    work = working_loads_of(design("rocker", loads={"work": WORK}), 0.37)
    expected = [TORQUE, TORQUE, TORQUE + FORCE, FORCE, 0, 0, TORQUE, TORQUE]
    assert work.at(np.array([0, 22.9, 23, 41.5, 97, 310.9, 311, 359.9])) == pytest.approx(expected)
    assert work.edges == [0, 23, 41.5, 97, 311, 360]
    assert working_loads_of(design("rocker", loads={"work": [{"from": 311, "to": 0, "force": 3}]}), 1).edges == [
        311,
        360,
    ]


@pytest.mark.parametrize("first", [0, 17])
def test_the_mean_working_load_between_the_midpoints_of_uneven_steps(first):
    work, angles = working_loads_of(design("rocker", loads={"work": WORK}), 0.37), [first, 30, 66, 140, 290, 324]
    bounds = np.convolve([324 - 360, *angles, first + 360], [0.5, 0.5], "valid")
    fine = [np.arange(start + 0.25, end, 0.5) % 360 for start, end in pairwise(bounds)]
    expected = [np.mean(FORCE * (abs(x - 60) < 37) + TORQUE * ((x > 311) | (x < 41.5))) for x in fine]
    assert work.averaged(np.array(angles, float)) == pytest.approx(expected)


def test_a_cut_program_has_the_same_motion_with_more_joints():
    program = Mechanism(design(segments=[("cycloidal", 130, 9), ("poly-345", 110, -9), ("dwell", 120, 0)])).program
    cut, angles = cut_at(program, [203.3, 0.4, 130 + 1e-7, 129.6, 359.7, 360, 203.3]), np.arange(0.1, 360, 7.3)
    assert cut.pieces.x0 == pytest.approx([0, 0.4, 129.6, 130, 203.3, 240, 359.7])
    assert cut.pieces.x1 == pytest.approx([0.4, 129.6, 130, 203.3, 240, 359.7, 360])
    assert cut.at(cut.stations(angles)) == pytest.approx(program.at(program.stations(angles)))
    assert cut.pieces.u1[:3] == pytest.approx([0.4 / 130, 129.6 / 130, 1])
    assert cut_at(program, [130, 240]) is program


def test_only_what_presses_holds_the_follower_on():
    travel = np.array([0.1, 0.9])
    for external in (0.4, -0.4):
        loading, weight = Loading(0, 7.0, 3.0, external, 0.6, -0.5), -0.6 * np.sin(travel - 0.5)
        assert loading.closing(travel) == pytest.approx(external + 3 + 7 * travel + weight)
        assert loading.holding(travel) == pytest.approx(max(external, 0) + 3 + 7 * travel + [weight[0], 0])
    assert ValveSpring(37.0, 290.0, 0.23).force(np.array([0.1, 0.3])) == pytest.approx([290, 290 + 37 * 0.07])


def test_an_arms_loads_are_referred_to_its_pivot():
    loads = {"inertia": 0.003, "spring_rate": 7, "preload": 130, "spring_arm": 61, "drag": 0.02, "external_torque": 0.9}
    cam = design("rocker", loads=loads | {"weight": {"mass": 0.7, "distance": 43, "direction": 253}})
    arm, reach, found = cam.follower, cam.cam.base_radius + cam.follower.radius, Mechanism(cam).loading
    rest = math.acos((arm.pivot_distance**2 + arm.arm_length**2 - reach**2) / (2 * arm.pivot_distance * arm.arm_length))
    assert (found.inertia, found.rate, found.preload, found.external) == pytest.approx((3, 7 * 61**2, 130 * 61, 900))
    assert (found.weight, found.weight_phase) == pytest.approx((0.7 * 9.81 * 43, rest + math.radians(253)))
    assert found.drag == pytest.approx(0.02 * arm.arm_length**2)


def test_a_spring_at_the_valve_needs_no_arm_and_a_tools_force_may_take_its_place():
    assert missing_loads(plain("finger")) == []
    assert len(missing_loads(plain("finger", valve={"spring_at": "follower"}))) == 1
    bare = {"spring_rate": None, "preload": None, "external_force": None}
    assert missing_loads(design(loads=bare, tool={"linkage": "ratio", "ratio": 2, "force": 30})) == []
    assert missing_loads(design(loads=bare, tool={"linkage": "ratio", "ratio": 2})) == ["a spring or an external load"]


@pytest.mark.parametrize(("pin", "sine"), [(5.3, 0.13 * 5.3 / 14), (None, 0.065), (140, 0.999)])
def test_the_force_on_a_roller_touches_its_pins_friction_circle(pin, sine):
    assert friction_at_rim(0.13, pin, 7.0) == pytest.approx(math.tan(math.asin(sine)))


def test_a_parts_strength_and_density_are_its_materials():
    own = {"elastic_modulus": 1e5, "poisson_ratio": 0.3, "tensile_strength": 410, "density": 7100}
    brittle, ductile = (design(cam={"material": each}) for each in (own, own | {"yield_strength": 270}))
    assert [steels.body_strength(each) for each in (brittle, ductile)] == [410, 270]
    assert steels.density_of(brittle, "cam") == pytest.approx(7100e-12)
    assert steels.density_of(in_units(brittle, "inch"), "follower") == pytest.approx(7830e-12 * 25.4**4 / 4.448222)
