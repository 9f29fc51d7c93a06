"""The plate's mass and balancing hole, the flywheel, edges, and contacts that carry nothing."""

import math

import numpy as np
import pytest

from camstudio.analysis.crossover import crossovers
from camstudio.analysis.drive import balancing_hole, duty_of, mass_per_area, openings_with_balance, plate_of
from camstudio.analysis.hertz_contact import hardest_contact, von_mises_share
from camstudio.analysis.impact import impact_of
from camstudio.analysis.life import _sliding_damage
from camstudio.analysis.lift_off import LiftOff
from camstudio.analysis.shape import comes_to_an_edge, least_concave_radius, least_convex_radius
from camstudio.analysis.wall_loads import wall_loads
from camstudio.analysis.working_spring import surge_share
from tests.analysis.eccentric import ANGLE, FLAT, LIFT, STEEL, STILL, judged, near, rpm, status, traced

HOLE = {"follower": FLAT, "drive": {"balancing": "hole"}}
SOFT = {"material": "steel-1040-tempered"}


def test_a_flywheel_gives_up_the_work_of_the_rise():
    loads = {"work": [{"from": 0, "to": 180, "force": 0.23}]}
    duty = duty_of(traced(force=0, loads=loads, speed=rpm(900), drive={"speed_fluctuation": 0.03}))
    energy = 0.23 * (np.where(ANGLE < 180, LIFT, 14) - 14 * ANGLE / 360)
    assert duty.energy == pytest.approx(np.interp(duty.angle, ANGLE, energy), abs=2e-4)
    assert (duty.flywheel, duty.mean_torque) == near((np.ptp(energy) / (0.03 * 900), 0.23 * 14 / math.tau), 1e-5)


@pytest.mark.parametrize(
    "changes", [{"loads": {"mass": None}}, {"loads": {"guide": {"friction": 0.6, "near": 300, "far": 310}}}]
)
def test_there_is_no_duty_without_forces_that_have_a_bound(changes):
    assert duty_of(traced(**changes)) is None


def test_the_plate_is_a_circle_less_its_openings():
    trace = traced(follower=FLAT, cam=SOFT | {"holes": {"count": 1, "diameter": 6, "circle": 40}})
    assert plate_of(trace) == near((math.pi * (50**2 - 8.5**2 - 3**2), math.pi * (-7j * 50**2 - 20 * 3**2)))
    assert (mass_per_area(trace), balancing_hole(trace)) == (near(STEEL * 13 / 1000), None)
    assert status("balance", "groove", drive=HOLE["drive"]) == "skipped"


@pytest.mark.parametrize(("lift", "moment"), [(1e-3, -0.5e-3j * math.pi * 43**2), (1e-4, 0)])
def test_an_unbalance_of_a_millionth_counts_as_none(lift, moment):
    assert plate_of(traced(follower=FLAT, segments=[("harmonic", 180, lift), ("harmonic", 180, -lift)]))[1] == near(
        moment
    )


@pytest.mark.parametrize(
    ("changes", "wall", "distance", "radius"),
    [
        ({"cam": {"bore": None}}, 25, 28.5, 3.5),
        ({"cam": {"holes": {"count": 1, "diameter": 10, "circle": 76, "angle": 270}}}, 1, 20.75, 11.25),
        ({"cam": {"holes": {"count": 1, "diameter": 10, "circle": 72, "angle": 270}}}, 1, 49, 7),
        ({"cam": {"bore": 80}, "segments": [("harmonic", 180, 2), ("harmonic", 180, -2)]}, 2, 42.5, 0.5),
        ({"cam": {"holes": {"count": 1, "diameter": 30, "circle": 54, "angle": 270}}}, 2, 49.5, 5.5),
    ],
)
def test_the_hole_that_does_most_keeps_its_wall_from_the_rim_and_every_opening(changes, wall, distance, radius):
    """It fills the gap that gives the greater r²·d, and spares the axis. Its places are under 0.3 apart."""
    hole = balancing_hole(traced(limits={"clearance": wall}, **HOLE | changes))
    assert (hole.centre, hole.radius) == pytest.approx((-1j * distance, radius), abs=0.15)


def test_the_smallest_hole_that_balances_is_the_furthest_out():
    trace = traced(limits={"clearance": 0.5}, cam={"bore": 6}, **HOLE)
    hole = balancing_hole(trace)
    assert 57 - 0.5 - 0.25 < abs(hole.centre) + hole.radius <= 57 - 0.5
    assert openings_with_balance(trace, 0.3)[-1].radius == near(hole.radius - 0.3)


def test_an_open_cams_crossover_is_the_harder_of_its_two_ways():
    """Into the working load 3 N takes the follower across, and out of it 1 N."""
    loads = {"mass": 0.7, "work": [{"from": 140, "to": 260, "force": -4}]}
    speed = near(math.sqrt(2 * 3000 * 0.05 / 0.7), 2e-3)
    assert crossovers(traced("groove", 1, cam={"open": True}, loads=loads, segments=[("dwell", 300, 0)], speed=70)) == [
        (140, speed),
        (260, speed),
    ]


def test_a_slight_blow_one_way_counts_although_there_is_none_the_other():
    """Going on, the cam stops before the follower is across."""
    loads = {"mass": 0.7, "work": [{"from": 140, "to": 141, "force": -0.002}]}
    found = crossovers(traced("groove", 0.001, cam={"open": True}, loads=loads, segments=[("dwell", 141, 0)], speed=1))
    assert found == [(140, near(math.sqrt(2 * 0.05 / 0.7), 2e-3))]


def test_a_crossover_at_the_end_of_a_turn_is_at_its_start_and_the_faster_is_the_blow():
    loads = {"mass": 0.7, "work": [{"from": 0, "to": 260, "force": -4}]}
    trace = traced("groove", 3, loads=loads, segments=STILL, speed=70)
    assert [angle for angle, _ in crossovers(trace)] == [0, 260]
    assert (impact_of(trace).angle, impact_of(trace).total_force) == (260, 0)
    assert LiftOff(ANGLE, LIFT, ((30, 7), (90, 3))).hardest == (30, 7)


def test_a_blow_with_no_stiffness_of_its_own_has_the_trains_and_no_pull_behind_it():
    impact = impact_of(traced(force=-0.23, loads={"mass": 0.7}, train={"stiffness": 900}, impact={"velocity": 800}))
    weight = 0.7 * 9.81
    assert (impact.force, impact.standing) == (near(weight + math.sqrt(weight**2 + 900 * 0.0007 * 800**2)), 0)


def below_a_ball(poisson):
    """The greatest shear on the axis, as a share of the peak pressure (Johnson)."""
    z = np.linspace(0.2, 0.8, 601)
    return (1.5 / (1 + z**2) - (1 + poisson) * (1 - z * np.arctan(1 / z))).max() / 2


def test_the_fatigue_factor_goes_inversely_as_the_shear_below_the_surface():
    def times_pressure(poisson):
        material = {"material": {"base": "steel-1040-tempered", "poisson_ratio": poisson}}
        tables = {"cam": material, "follower": {"crown_radius": 9}, "impact": {"velocity": 800, "stiffness": 900}}
        impact = impact_of(traced("linear", loads={"mass": 0.7}, segments=STILL, **tables))
        return impact.fatigue_factor * impact.contact.pressure

    assert times_pressure(0.2) / times_pressure(0.3) == near(below_a_ball(0.3) / below_a_ball(0.2), 2e-3)


def test_many_patches_have_the_von_mises_peaks_that_each_has_alone():
    shapes = np.array([0.4, 1.7, 4.3])
    assert von_mises_share(shapes, 0.3) == near([von_mises_share(each[None], 0.3) for each in shapes], 1e-3)


def test_a_contact_under_no_force_is_nowhere_hardest_and_lasts_for_ever():
    assert hardest_contact(traced(force=0)) is None
    assert hardest_contact(traced(speed=None)) is None
    assert (
        status("yield", force=0, cam=SOFT)
        == status("surface-life", speed=None, cam=SOFT, limits={"life": 9})
        == "skipped"
    )
    assert status("bearing-life", force=0, follower={"bearing_rating": 9}, limits={"life": 9e6}) == "pass"


def test_a_roller_that_no_wall_presses_is_taken_on_the_outer_one():
    check = judged(
        "roller-speed", "groove", 0, cam={"clearance": 0}, follower={"speed_limit": 9}, segments=STILL, speed=70
    )
    assert check.value == near(70 * (43 + 18) / 9)


def nose(radius, cornered):
    """On a bar, a path whose radius is 9 at the top, and then two wedges if it is `cornered`."""
    span = math.sqrt(9 * 7) * math.pi * 360 / 400
    wedges = [("constant-velocity", 30, 3), ("constant-velocity", 30, -3)] * (2 * cornered)
    lobe = [*wedges, ("harmonic", span, 14), ("harmonic", span, -14), ("dwell", 360 - 2 * span - 120 * cornered, 0)]
    return traced("linear", follower={"radius": radius}, segments=lobe), 120 * cornered + span


@pytest.mark.parametrize("cornered", [False, True])
@pytest.mark.parametrize("radius", [8.7, 9.3])
def test_a_corner_is_sharper_than_any_nose_but_not_than_a_cusp(radius, cornered):
    trace, top = nose(radius, cornered)
    assert least_convex_radius(trace) == near((0, 30) if cornered and radius < 9 else (9 - radius, top))
    assert comes_to_an_edge(trace).item() == (cornered or radius > 9)
    assert least_concave_radius(trace) == near(radius if cornered else 9 + radius)


def test_a_small_springs_surge_is_a_share_of_its_own_deflection():
    assert surge_share(0.03, 0.4, 0.3) == near(0.03 / 0.4)


def test_a_corner_has_no_hardest_contact_either():
    assert hardest_contact(nose(8.7, cornered=True)[0]) is None


def test_of_two_blows_of_unknown_force_the_one_with_any_speed_is_the_harder():
    loads = {"mass": 0.7, "work": [{"from": 140, "to": 260, "force": -0.002}]}
    trace = traced("groove", 0.001, loads=loads, segments=STILL, speed=1, impact={"velocity": 0})
    assert impact_of(trace).speed == near(math.sqrt(2 * 0.05 / 0.7), 2e-3)


def test_a_face_that_is_never_pressed_takes_no_damage():
    trace = traced("conjugate", follower=FLAT | SOFT)
    curve = trace.mechanism.pair.curve("follower")
    pressed, free = (_sliding_damage(each, trace.governing_patch, curve).item() for each in wall_loads(trace))
    assert pressed > free == 0


@pytest.mark.parametrize("start", [90, 270])
def test_a_smooth_crossover_at_the_end_of_a_turn_is_at_its_start(start):
    trace = traced("groove", 0, loads={"mass": 0.7}, start_angle=start, speed=70)
    assert [angle for angle, _ in crossovers(trace)] == pytest.approx([0, 180], abs=1e-3)


@pytest.mark.parametrize("crosses", [False, True])
def test_a_flight_is_followed_through_the_peak_of_the_load(crosses):
    """From 100° it is pulled with 2 N and from 105° with 3 N, until it has crossed or until 1 N brings it back."""
    end, per_newton, time = 260 if crosses else 110, 1000 / 0.7, 5 / 420
    work = [{"from": 100, "to": end, "force": -3}, {"from": 105, "to": end, "force": -1}]
    trace = traced("groove", 1, cam={"clearance": 9}, loads={"mass": 0.7, "work": work}, segments=STILL, speed=70)
    first, both = per_newton * time**2, per_newton * time**2 * 4.5
    energy = 2 * first + 3 * (9 - first) if crosses else 2 * first + 3 * (both - first) + both
    assert dict(crossovers(trace))[100 if crosses else 110] == near(math.sqrt(2 * per_newton * energy), 2e-3)
