"""The figures that the studies and the comparison list, with their titles and units."""

import math

import pytest

from camstudio.analysis.analyze import analyze
from camstudio.analysis.comparison import Reading, differences
from camstudio.analysis.figures import figures_of, shown_figures
from camstudio.analysis.lift_off import lift_off_of
from tests.analysis.eccentric import FLAT, STEEL, cam, near, traced
from tests.valve import by_hand


def listed(trace, study, lister=figures_of):
    return {each.key: each for each in lister(trace, study)}


@pytest.mark.parametrize(("lift", "balancing"), [(14, "none"), (14, "hole"), (2, "hole")])
def test_the_mass_and_unbalance_of_an_eccentric_circle(lift, balancing):
    segments = [("harmonic", 180, lift), ("harmonic", 180, -lift)]
    steel = {"material": {"elastic_modulus": 206_000, "poisson_ratio": 0.3, "density": 1e9 * STEEL}}
    trace = traced(speed=300, follower=FLAT, segments=segments, cam=steel, drive={"balancing": balancing})
    found = {key: each.value for key, each in listed(trace, "drive").items()}
    disc, hole = math.pi * (43 + lift / 2) ** 2, math.pi * found.get("balancing_hole_diameter", 0) ** 2 / 4
    assert (hole > 0) == (balancing == "hole")
    assert found["cam_mass"] == near((disc - hole - math.pi * 8.5**2) * 13 * STEEL, 5e-6)
    left = abs(disc * lift / 2 + hole * found.get("balancing_hole_y", 0)) * 13 * STEEL
    assert found["unbalance"] == pytest.approx(left, abs=1e-4)
    assert found["unbalance_force"] == pytest.approx(left / 1000 * (10 * math.pi) ** 2, abs=1e-4)


def test_a_crowned_rollers_patch_is_longer_across_the_cam_and_carries_the_force():
    trace = traced(segments=[("dwell", 360, 0)], follower={"crown_radius": 200})
    found = listed(trace, "contact")
    along, across = found["contact_half_width"].value, found["contact_half_length"].value
    assert 2 / 3 * math.pi * along * across * trace.contact_stress.max() == near(230)


def test_a_springs_forces_are_listed_only_where_there_is_one():
    assert listed(traced(), "spring") == {}
    found = listed(traced(loads={"spring_rate": 4, "preload": 60}), "spring")
    assert [(each.title, each.value) for each in found.values()] == [
        ("Rate", 4),
        ("Least force", 60),
        ("Greatest force", near(116)),
    ]


def test_a_dwells_vibration_is_named_by_its_segment():
    segments = [("harmonic", 100, 5), ("harmonic", 100, -5), ("dwell", 160, 0)]
    trace = traced(speed=300, segments=segments, loads={"mass": 2}, train={"stiffness": 60, "damping_ratio": 0.1})
    assert listed(trace, "vibration")["dwell_vibration_3"].title == "Vibration in segment 3"


def test_a_follower_that_is_thrown_at_the_nose_lands_after_it():
    trace = traced(force=10, speed=300, loads={"mass": 1.6})
    found = listed(trace, "impact")
    assert (found["landing_angle"].value, found["landing_speed"].value) == tuple(lift_off_of(trace).hardest[:2])
    assert 180 < found["landing_angle"].value < 360


def test_only_a_valves_places_are_shown_in_crank_degrees():
    assert listed(traced(), "contact", shown_figures)["max_contact_stress_angle"].unit == "°"
    lobe = [("harmonic", 80, 7), ("harmonic", 80, -7), ("dwell", 200, 0)]
    trace = by_hand.traced(by_hand.plain(valve={"centreline": 107.26}, speed=100, segments=lobe))
    place = listed(trace, "contact", shown_figures)["max_contact_stress_angle"]
    assert (place.value, place.unit) == (107.3, "° crank")  # on the nose


def test_a_comparison_lists_what_only_one_design_has_and_nothing_that_neither_has():
    without, loaded = analyze(cam(speed=None, force=None, loads={"mass": None})), analyze(cam())
    found = {each.id: each for each in differences(without, loaded)}
    assert (found["max_torque"].before.value, found["max_torque"].after.value) == (None, near(230 * 7 / 1000))
    assert "jump_speed" not in found


def test_a_huge_reading_is_shortened():
    assert str(Reading(12.3456, "N")) == "12.35 N"
    assert len(str(Reading(1.234e12, "N"))) < len("1234000000000 N")


@pytest.mark.parametrize(("kind", "train"), [("disc", None), ("groove", {"stiffness": 60, "damping_ratio": 0.1})])
def test_a_jump_speed_is_a_result_only_of_a_follower_that_can_jump(kind, train):
    results = analyze(cam(kind, speed=300, loads={"mass": 2}, train=train)).results
    assert results.get("jump_speed") == (None if train else near(30 / math.pi * math.sqrt(230 / (2e-3 * 7))))


@pytest.mark.parametrize(("bore", "area"), [(0.2, math.pi * (0.5**2 - 0.1**2)), (1.1, 0)])
def test_a_tiny_cams_mass_is_never_below_nothing(bore, area):
    steel = {"elastic_modulus": 206_000, "poisson_ratio": 0.3, "density": 1e9 * STEEL}
    trace = traced(segments=[("dwell", 360, 0)], cam={"base_radius": 0.5, "bore": bore, "material": steel})
    assert listed(trace, "drive")["cam_mass"].value == near(area * 13 * STEEL)
