import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import camstudio
from camstudio.geometry.riding import ride
from tests.support import FOLLOWERS, analysed, design, follower, random_designs, ridden


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@settings(max_examples=6)
@given(data=st.data())
def test_a_follower_ridden_on_the_profile_gives_back_the_motion(motion, tip, data):
    analysis = camstudio.analyze(data.draw(random_designs(motion, tip)))
    assume(analysis.check("undercut").status == "pass")
    outline = analysis.at(np.arange(0, 360, 0.1)).contact.profile
    angles = np.arange(3.33, 360, 41)
    wanted = analysis.at(angles).motion[0]
    # A chord of 0.1° sags by 4e-7 of the radius, and a little more on a nose.
    slack = 2e-6 * abs(outline).max() * (57.3 / analysis.design.cam.base_radius if motion == "oscillating" else 1)
    by_bisection = ridden(analysis.design, outline, angles)
    assert by_bisection == pytest.approx(wanted, abs=slack)
    assert ride(outline, analysis.mechanism.linkage, angles) == pytest.approx(by_bisection, abs=slack / 100)
    assert abs(outline).min() == pytest.approx(analysis.design.cam.base_radius, rel=1e-9)


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@pytest.mark.parametrize("rotation", ["cw", "ccw"])
def test_curvature_is_that_of_the_circle_through_three_close_points(motion, tip, rotation):
    segments = [("cycloidal", 110, 9), ("dwell", 70, 0), ("poly-345", 120, -9), ("dwell", 60, 0)]
    analysis = analysed(segments=segments, cam={"rotation": rotation}, follower=follower(motion, tip, offset=4))
    angles = np.arange(7.0, 360, 20)
    a, b, c = (analysis.at(angles + step).contact.profile for step in (-0.02, 0, 0.02))
    curvature = 2 * ((b - a).conj() * (c - b)).imag / abs((b - a) * (c - b) * (c - a)) * (1 if rotation == "cw" else -1)
    assert 1 / analysis.at(angles).contact.radius_of_curvature == pytest.approx(curvature, abs=1e-7)


@pytest.mark.parametrize(("rotation", "sense"), [("ccw", 1), ("cw", -1)])
def test_a_positive_offset_eases_the_rise_of_an_anticlockwise_cam(rotation, sense):
    at = analysed("offset-roller", cam={"rotation": rotation}).at([20, 40, 200])
    s, v = at.motion[:2]
    assert np.tan(np.radians(at.contact.pressure_angle)) == pytest.approx((v - sense * 9) / (np.sqrt(43**2 - 81) + s))


def test_riding_an_eccentric_circle():
    """Case C: a disc of radius 40, 20 off its axis, under an in-line roller of radius 10."""
    linkage = analysed(cam={"base_radius": 20, "bore": 5}).mechanism.linkage
    disc = 20j + 40 * np.exp(2j * np.pi * np.arange(8000) / 8000)
    assert 30 + ride(disc, linkage, np.array([0, 60, 90, 180])) == pytest.approx([70, 56.9042, 45.8258, 30], abs=5e-5)


@pytest.mark.parametrize(
    ("name", "changes", "field"),
    [
        ("offset-roller", {"follower": {"offset": -43}}, "follower.offset"),
        ("rocker", {"follower": {"arm_length": 8}}, "follower.arm_length"),
        ("rocker", {"follower": {"arm_length": 32}}, "follower.arm_length"),
        (
            "rocker",
            {"segments": [("harmonic", 180, 160), ("harmonic", 180, -160)]},
            "follower.pivot_distance",
        ),
        ("flat-rocker", {"follower": {"pivot_distance": 55}}, "follower.pivot_distance"),
        ("flat-rocker", {"segments": [("cycloidal", 330, 20), ("cycloidal", 30, -20)]}, "segment.lift"),
    ],
)
def test_an_impossible_geometry_names_its_field(name, changes, field):
    with pytest.raises(camstudio.DesignError, match=f"^{field}: "):
        camstudio.analyze(design(name, **changes))


def test_places_on_a_rockers_face_count_from_the_pivot():
    assert analysed("flat-rocker").at([0]).contact.on_face[0] == pytest.approx(np.sqrt(110**2 - 55**2))


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
def test_a_short_steep_sector_keeps_its_whole_surface(rotation):
    """The chord between its ends crosses its hollow, which is no loop."""
    cam = design(segments=[("cycloidal", 30, 25)], cam={"open": True, "rotation": rotation}, follower={"tip": "knife"})
    analysis = camstudio.analyze(cam)
    (edge,) = analysis.mechanism.kind.edges(cam, [analysis.mechanism.track], 1e-3)
    assert analysis.check("undercut").status != "fail"
    share = np.abs(np.angle(np.concatenate([run.points for run in edge.runs]) / 1j, deg=True)) / 30
    radii = np.abs(np.concatenate([run.points for run in edge.runs]))
    assert radii == pytest.approx(40 + 25 * (share - np.sin(2 * np.pi * share) / (2 * np.pi)))
    assert np.diff(np.sort(share)).max() < 0.05
