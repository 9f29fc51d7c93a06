"""Hertz contact, fatigue and friction, each called directly and held to a closed form or a published figure."""

import math

import numpy as np
import pytest
from scipy.special import ellipe, ellipk

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.conversion import in_units
from camstudio.design.materials import library
from camstudio.design.model import Guide, Material
from camstudio.dynamics.forces import forces, friction_share
from camstudio.strength import life, steels
from camstudio.strength.contact import SectionLoad, allowable_stress, is_metal, pair_of, severest_of
from camstudio.strength.hertz import elliptical_patch, line_patch, stresses, subsurface_peaks, von_mises
from camstudio.strength.rubbing import leaning_the_other_way, roller_spin, with_friction
from tests.support import design, of_kind

MODULUS = 113_000.0


@pytest.mark.parametrize("axis_ratio", [0.999, 0.63, 0.07, 2e-5])
def test_an_ellipse_is_johnsons(axis_ratio):
    major, minor, load, square = 1.7, 1.7 * axis_ratio, 830.0, 1 - axis_ratio**2
    pressure, k, e = 1.5 * load / (math.pi * major * minor), ellipk(square), ellipe(square)
    least, greatest = 2 * pressure * minor / (MODULUS * square * major**2) * np.array([k - e, e / axis_ratio**2 - k])
    for curvatures, sizes in (((least, greatest), (major, minor)), ((greatest, least), (minor, major))):
        found = elliptical_patch(load, MODULUS, *curvatures)
        assert (found.along, found.across, found.pressure) == pytest.approx((*sizes, pressure), rel=2e-6)


def test_a_line_and_a_circle():
    line, circle = line_patch(61.0, MODULUS, 0.13), elliptical_patch(830.0, MODULUS, 0.13, 0.13)
    assert line.pressure == pytest.approx(math.sqrt(61 * MODULUS * 0.13 / math.pi))
    assert math.pi * line.along * line.pressure / 2 == pytest.approx(61)
    assert circle.along == pytest.approx((3 * 830 / (4 * MODULUS * 0.13)) ** (1 / 3), rel=1e-9)


@pytest.mark.parametrize(("shape", "close"), [(math.inf, 1e-9), (3000.0, 5e-3)])
def test_below_a_line_or_a_sliver_the_stresses_are_mcewens(shape, close):
    x, z = np.array([-1.3, 0.4, 0.85]), np.array([0.7, 0.3, 0.5])
    root = np.sqrt((1 - x**2 + z**2) ** 2 + 4 * x**2 * z**2)
    m, n = np.sqrt((root + 1 - x**2 + z**2) / 2), np.sign(x) * np.sqrt((root - 1 + x**2 - z**2) / 2)
    sx, sz = 2 * z - m * (1 + (z**2 + n**2) / root), -m * (1 - (z**2 + n**2) / root)
    expected = np.array([sx, 0.27 * (sx + sz), sz, -n * (m**2 - z**2) / root])
    assert np.array(stresses(x, z, shape, 0.27)) == pytest.approx(expected, abs=close)


def test_below_a_circle_the_stresses_on_the_axis_are_hubers():
    z = np.array([0.1, 0.48, 1.9])
    radial = 0.5 / (1 + z**2) - 1.27 * (1 - z * np.arctan(1 / z))
    assert np.array(stresses(0 * z, z, 1.0, 0.27)) == pytest.approx(np.array([radial, radial, -1 / (1 + z**2), 0 * z]))


def test_on_the_surface_at_an_ellipses_centre_the_stresses_are_johnsons():
    expected = [-(0.54 + 0.46 * 2.3 / 3.3), -(0.54 + 0.46 / 3.3), -1, 0]
    assert np.ravel(stresses(np.zeros(1), np.full(1, 1e-9), 2.3, 0.27)) == pytest.approx(expected, abs=1e-6)


def test_the_peaks_below_the_surface_are_the_published_ones():
    line, circle, across = (subsurface_peaks(shape, 0.3) for shape in (math.inf, 1.0, 0.002))
    assert list(vars(line).values()) == pytest.approx([0.300, 0.786, 0.5575, 0.704], abs=1e-3)
    assert list(vars(circle).values()) == pytest.approx([0.310, 0.48, 0.620, 0.48], abs=3e-3)
    assert (across.shear, across.shear_depth) == pytest.approx((0.300, 0.786 * 0.002), rel=0.01)
    principal = np.linalg.eigvalsh([[0.3, 0, 0.7], [0, -1.1, 0], [0.7, 0, 2.3]])
    assert von_mises(0.3, -1.1, 2.3, 0.7) == pytest.approx(math.sqrt(4.5 * principal.var()))


def test_a_fatigue_curve():
    curve, tested = life.FatigueCurve(830.0), life.FatigueCurve.from_load_stress(17.0, 3.7, MODULUS)
    assert curve.pressure_for(3e8) == pytest.approx(830 * 30**-0.056)
    assert curve.damage(830 * 30**-0.056) == pytest.approx(1 / 3e8, rel=1e-9, abs=0)
    assert 1 < curve.damage(830 * 3.0) < curve.damage(830 * 9.0) < curve.damage(1e300) < math.inf
    assert tested.pressure_for(1e8) == pytest.approx(line_patch(17 / 0.13, MODULUS, 0.13).pressure)
    assert (tested.pressure_for(1e7) / tested.pressure) ** 2 == pytest.approx(10 ** (1 / 3.7))
    assert life.impact_fatigue_factor(830.0, 0.31, 1700.0) == pytest.approx(1700 / (830 * 0.31 * 1.875))


@pytest.mark.parametrize(("bearing", "exponent"), [("ball", 3), ("needle", 10 / 3)])
def test_a_bearing_lasts_a_million_turns_at_its_rating(bearing, exponent):
    roller = design(follower={"bearing": bearing, "bearing_rating": 4100}).follower
    assert 1e6 * life.bearing_damage(roller, 830.0, -3.7) == pytest.approx(3.7 * (830 / 4100) ** exponent, rel=1e-9)
    assert life.per_turn(np.array([1.0, 4, 2]), np.array([0.0, 90, 360])) == pytest.approx([2.875])


def test_a_wandering_contact_counts_each_time_that_it_comes_onto_a_spot():
    place = np.array([[0, 3, 5, 3, 0, -2, 0, 2.4, 0, -1, 0]] * 4, float)
    counts = life.passes_over(place, np.array([[2.0], [2.6], [9], [-2.4]]), np.array([[0.1], [0.1], [0.1], [0.5]]))
    assert counts.tolist() == [[3], [2], [1], [1]]


@pytest.mark.parametrize("units", ["mm", "inch"])
def test_the_hardness_rule_is_for_metals(units):
    cam, mpa = in_units(design(), units), 1 if units == "mm" else 1 / 6.894757e-3
    expected = pytest.approx((2.76 * 230 - 70) * 10**0.056 * mpa)
    assert allowable_stress(cam, Material(hardness=230)) == expected
    assert (
        allowable_stress(cam, Material(elastic_modulus=40_000.5 * mpa, tensile_strength=230 * 3.45 * mpa)) == expected
    )
    assert not is_metal(cam, Material(elastic_modulus=39_999.5 * mpa))
    assert allowable_stress(cam, Material(hardness=230, elastic_modulus=3000 * mpa)) is None
    assert [allowable_stress(cam, Material(hardness=each)) is None for each in (None, 50, 50.5)] == [True, True, False]


IRON = {"elastic_modulus": 97_000, "poisson_ratio": 0.26}


@pytest.mark.parametrize(("tip", "factor"), [("roller", 1), ("flat", 0.7)])
def test_a_pair_of_surfaces(tip, factor):
    tested = IRON | {"allowable_stress": 9000, "load_stress": 17, "load_stress_slope": 3.7}
    cam = design(
        cam={"material": tested, "width": 13}, follower={"tip": tip, "material": None}, limits={"sliding_factor": 0.7}
    )
    pair, plane = pair_of(cam), np.array([97_000 / (1 - 0.26**2), 206_000 / 0.91])
    assert [pair.stiffness(part, cam) for part in ("cam", "follower")] == pytest.approx(plane)
    assert (pair.poisson("cam"), pair.poisson("follower"), pair.assumed) == (0.26, 0.3, ["follower"])
    modulus = plane.prod() / plane.sum()
    strength = math.sqrt(17 * modulus / math.pi * 10 ** (1 / 3.7))
    assert (pair.modulus, pair.allowable["cam"]) == pytest.approx((modulus, strength))
    assert pair.curve("cam").pressure_for(1e7) == pytest.approx(factor * strength)
    assert pair.pressure(np.array([830, -0.3]), 0.13) == pytest.approx(
        [math.sqrt(830 / 13 * modulus * 0.13 / math.pi), 0]
    )
    assert not pair.has_unknown_strength


def test_a_strength_is_unknown_for_a_cam_or_a_named_follower_that_gives_none():
    strong = IRON | {"allowable_stress": 700}
    cases = [(None, strong, True), (IRON, None, True), (strong, IRON, True), (strong, strong, False)]
    for cam, follower, unknown in cases:
        pair = pair_of(design(cam={"material": cam, "width": 13}, follower={"material": follower}))
        assert pair.has_unknown_strength == unknown
    assert (pair.curve("cam").pressure, pair.allowable) == (700, {"cam": 700, "follower": 700})


def test_a_guides_friction_by_the_statics_of_its_two_bearings():
    trace = Mechanism(design(segments=[("harmonic", 170, 23), ("harmonic", 190, -23)])).at([0, 71, 263])
    contact, rate, guide = trace.contact, trace.follower_motion[1], Guide(friction=0.13, near=110, far=170)
    slope, centre = np.abs(np.tan(np.radians(contact.pressure_angle))), contact.centre.imag
    level = 0.13 * slope * (280 - 2 * centre) / 60
    assert friction_share(guide, contact, rate) == pytest.approx(level * [0, 1, -1])
    tilted = 0.13 * (np.hypot(slope * (110 - centre), 7) + np.hypot(slope * (170 - centre), 7)) / 60
    assert friction_share(guide, contact, rate, True, 7.0) == pytest.approx(tilted * [0, 1, 1])
    drive = forces(np.full(3, 41.0), np.array([0.3, 1.01, -0.2]), contact, rate).drive
    assert drive == pytest.approx([41 / 0.7, math.nan, 41 / 1.2], nan_ok=True)


def test_sliding_friction_leans_the_force_against_the_slip():
    trace = Mechanism(design(segments=[("harmonic", 170, 23), ("harmonic", 190, -23)], follower={"tip": "shoe"})).at(
        [71, 263]
    )
    contact, angle = trace.contact, np.radians(trace.contact.pressure_angle)
    thrust = with_friction(contact, trace.slip, 0.13, False)
    assert thrust.normal_velocity_ratio == pytest.approx(np.cos(angle) - 0.13 * np.sin(angle))
    other = leaning_the_other_way(contact, thrust)
    assert other.normal_velocity_ratio == pytest.approx(np.cos(angle) + 0.13 * np.sin(angle))
    assert other.normal == pytest.approx(with_friction(contact, -trace.slip, 0.13, False).normal)
    hindered = with_friction(contact, trace.slip, 0.13, True).normal_velocity_ratio
    assert hindered == pytest.approx(np.cos(angle) - 0.13 * np.abs(np.sin(angle)))
    assert np.isnan(with_friction(contact, trace.slip, 1.01 / math.tan(angle[0]), False).normal_velocity_ratio[0])


def test_a_line_is_judged_at_the_section_that_is_pressed_hardest_or_has_no_bound():
    ratios = np.array([[1.0, 1, 3, 1], [2, 0.5, 1, np.nan], [1, 2, 0.2, 1]])
    curvatures = np.array([[0.3, 0.3, 0.2, 0.1], [0.2, 0.5, 0.5, 0.1], [0.35, 0.2, 0.9, 0.9]])
    severest = severest_of(list(map(SectionLoad, ratios, curvatures)))
    pair = pair_of(design(cam={"width": 13, "material": None}, follower={"material": None}))
    expected = np.sqrt(830 / 13 * 206_000 / 1.82 / math.pi * np.array([0.4, 0.4, 0.6, np.nan]))
    assert pair.patch(830.0, 0.13, None, severest).pressure == pytest.approx(expected, nan_ok=True)
    assert pair.patch(830.0, 0.13, 13 / 4, severest).pressure == pytest.approx(2 * expected, nan_ok=True)


def test_a_pair_needs_a_width_or_a_crown_and_a_tip_with_some_breadth():
    cases = [(None, {}), (None, {"crown_radius": 90}), (13, {"tip": "knife"})]
    assert [bool(pair_of(design(cam={"width": width}, follower=tip))) for width, tip in cases] == [False, True, False]
    assert pair_of(design(cam={"width": 13}, follower={"tip": "flat"})).sliding_factor == 1


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
def test_a_smaller_roller_spins_as_its_rim_keeps_pace_with_the_wall(rotation):
    """Against its arm. The wall was cut for a roller that is 1.3 larger."""
    cam = design("rocker", [("harmonic", 170, 13), ("harmonic", 190, -13)], cam={"rotation": rotation})
    mechanism, radius, sense = Mechanism(cam), cam.follower.radius - 1.3, 1 if rotation == "ccw" else -1
    trace = mechanism.at([37 - 1e-3, 37, 37 + 1e-3])
    point, swing = trace.contact.point, trace.follower_motion[1]
    centre = point + radius * trace.contact.normal
    turning = ((1j * sense * point[1] - (centre[2] - centre[0]) / math.radians(2e-3)) / (1j * (point - centre)[1])).real
    assert roller_spin(trace.contact, radius, swing)[1] == pytest.approx(-sense * (turning + swing[1]), rel=1e-6)


def test_the_assumed_steels_are_the_librarys():
    cam, known = design(), library("mm")
    assert steels.lasting_stress(cam) == pytest.approx(0.3 * known["steel-case-hardened"].allowable_stress)
    yields = [each.yield_strength for key, each in known.items() if key.startswith("steel") and each.yield_strength]
    assert (steels.lowest_yield(cam), steels.highest_yield(cam)) == (min(yields), max(yields))


def test_a_poissons_ratio_of_nothing_is_taken_as_it_is():
    cam = design(cam={"material": IRON | {"poisson_ratio": 0}, "width": 13})
    assert (pair_of(cam).poisson("cam"), pair_of(cam).stiffness("cam", cam)) == pytest.approx((0, 97_000))


def test_off_an_ellipses_axis_the_stresses_are_the_sum_of_boussinesqs_point_loads():
    nodes, weights = np.polynomial.legendre.leggauss(40)
    slant, turn = (nodes[:, None] + 1) * math.pi / 4, np.arange(80) * math.tau / 80
    load = 2.3 * np.cos(slant) ** 2 * np.sin(slant) * weights[:, None] * math.pi / 4 * math.tau / 80
    x, y = 0.6 - np.sin(slant) * np.cos(turn), 2.3 * np.sin(slant) * np.sin(turn)
    common = -1.5 / math.pi * load * 0.7**2 / (x**2 + y**2 + 0.7**2) ** 2.5
    found = stresses(np.array([0.6]), np.array([0.7]), 2.3, 0.27)
    assert np.ravel(found[2:]) == pytest.approx([0.7 * common.sum(), (x * common).sum()], rel=1e-5)


def test_a_crown_bears_as_an_ellipse_until_that_runs_off_the_cams_sides():
    tables = {"cam": {"width": 13, "material": IRON | {"allowable_stress": 700}}, "limits": {"sliding_factor": 0.7}}
    pair = pair_of(design(follower={"tip": "shoe", "crown_radius": 8}, **tables))
    circle = (6 * 830 * pair.modulus**2 / (math.pi**3 * 8**2)) ** (1 / 3)
    assert pair.pressure(830.0, 1 / 8) == pytest.approx(circle)
    assert pair.pressure(830.0, 1 / 8, 0.01) == pytest.approx(math.sqrt(83_000 * pair.modulus / 8 / math.pi))
    assert pair.curve("cam").pressure == pytest.approx(0.7 * 700)


@pytest.mark.parametrize("pull", [41.0, -41.0])
def test_on_either_wall_the_shaft_does_the_work_that_the_follower_takes(pull):
    trace = Mechanism(of_kind("groove", segments=[("harmonic", 170, 23), ("harmonic", 190, -23)])).at([71, 263])
    assert trace.forces_under(np.full(2, pull)).torque == pytest.approx(pull * trace.motion[1])


def test_a_contact_that_only_grazes_a_spot_comes_onto_it_and_variants_are_counted_apart():
    place = np.array([[0, 1.6, 0, 0, 1.6, 0, 1.4, 0], [4, 2.4, 4, 4, 2.4, 4, 2.6, 4]])
    assert life.passes_over(place, np.full((2, 1), 2.0), np.full((2, 1), 0.5)).tolist() == [[2], [2]]
    assert life.passes_over(place[0], np.full(1, 2.0), np.full(1, 0.5)).tolist() == [2]
    assert life.per_turn(np.array([[1.0, 4, 2], [3, 3, 3]]), np.array([0.0, 90, 360])).tolist() == [[2.875], [3]]
