"""The walls over holes and keyways, and the land between a groove's ends: the manual's formulas, and plain geometry."""

import math

import numpy as np
import pytest
from msgspec.structs import replace

from camstudio.analysis.ligaments import ligaments
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from camstudio.strength.ligaments import over_hole, over_slot
from tests.support import of_kind

STILL, ANGLES = [("dwell", 360, 0)], np.array([3.0, 47.0, 101.0, 188.0, 263.0, 340.0])


def bridge(width, wall, radius, following=0.0):
    return np.sqrt((1.69 * radius / wall + 0.2) / (1 - following)) / (width * wall)


@pytest.mark.parametrize(("curvature", "following"), [(1 / 47, 9.6 / 47), (1 / 11, 0.8), (-1 / 47, 0)])
def test_the_fitted_formulas_are_the_manuals(curvature, following):
    assert over_hole(np.array(37.0), np.array(2.3), 7.3, curvature) == pytest.approx(
        37 * bridge(1, 2.3, 7.3, following)
    )
    assert over_slot(np.array(37.0), np.array(2.3), 7.3) == pytest.approx(37 / 2.3 * (0.75 * 7.3 / 2.3 + 0.42))


def found(cam, angles=None, far=False):
    trace = sampled(Mechanism(cam)) if angles is None else Mechanism(cam).at(angles)
    return trace, list(ligaments(trace, trace.opposite if far else trace))


@pytest.mark.parametrize("size", [1, 0.013])
def test_the_walls_over_the_nearest_hole_and_the_keyway(size):
    holes = {"count": 5, "diameter": 11 * size, "circle": 67 * size, "angle": 23}
    table = {"base_radius": 43 * size, "width": 13 * size, "bore": 19 * size, "holes": holes}
    table["keyway"] = {"width": 6 * size, "depth": 2.8 * size, "angle": 131}
    _, (hole, key) = found(of_kind("disc", table, segments=STILL, follower={"radius": 9 * size}), ANGLES)
    contact = 43 * np.exp(1j * np.radians(90 - ANGLES))
    centres = 33.5 * np.exp(1j * np.radians(23 + 72 * np.arange(5)))
    wall = np.abs(contact[:, None] - centres).min(axis=1) - 5.5
    assert hole.thickness == pytest.approx(size * wall)
    assert hole.tension == pytest.approx(bridge(13, wall, 5.5, (wall + 5.5) / 43) / size**2)
    wall = np.abs(contact - 12.3 * np.exp(1j * math.radians(131)))
    assert key.thickness == pytest.approx(size * wall)
    assert key.tension == pytest.approx((0.75 * 6 / wall + 0.42) / (13 * wall) / size**2)


def test_a_wall_that_is_broken_through_has_no_stress():
    holes = {"count": 1, "diameter": 11, "circle": 76, "angle": 90}
    _, (hole,) = found(of_kind("disc", {"base_radius": 43, "holes": holes}, segments=STILL), [0, 30])
    assert np.isnan(hole.tension).tolist() == [True, False]


@pytest.mark.parametrize("far", [False, True])
@pytest.mark.parametrize(("kind", "extent"), [("barrel", 353), ("barrel", 355), ("barrel", 181), ("groove", 290)])
def test_the_land_runs_from_each_wall_to_the_other_end_of_the_groove(kind, extent, far):
    """On a drum the other end lies a whole turn away."""
    steep_ends = [("harmonic", 15, 40), ("harmonic", 325, 5), ("harmonic", 15, 40)]  # each is nearest the other's run
    segments = steep_ends if extent == 355 else [("harmonic", extent, 37)]
    cam = of_kind(kind, {"open": True, "width": 13, "clearance": 0.4}, segments=segments, follower={"radius": 8})
    trace, (land,) = found(cam, far=far)
    path, wall, angle = trace.contact.pitch_curve, (trace.opposite if far else trace).contact.profile, trace.angle
    lap = np.sign((path[-1] - path[0]).real) * math.tau * 60 if kind == "barrel" else 0
    early, late = angle < extent - 180, angle > 180
    distance = np.where(early, np.abs(wall - (path[-1] - lap)), np.where(late, np.abs(wall - (path[0] + lap)), np.nan))
    distance[0], distance[-1] = np.abs(wall[0] - (path[late] - lap)).min(), np.abs(wall[-1] - (path[early] + lap)).min()
    assert land.thickness == pytest.approx(distance - 8.2, nan_ok=True)
    assert land.tension == pytest.approx(bridge(13, distance - 8.2, 8.2), nan_ok=True)


@pytest.mark.parametrize(
    ("kind", "span", "is_open"), [("barrel", 179.5, True), ("disc", 300, True), ("barrel", 360, False)]
)
def test_other_cams_have_no_land(kind, span, is_open):
    assert found(of_kind(kind, {"open": is_open}, segments=[("dwell", span, 0)]))[1] == []


def test_a_keyway_alone_has_a_wall_over_it():
    _, (key,) = found(
        of_kind(
            "disc", {"base_radius": 43, "bore": 19, "keyway": {"width": 6, "depth": 2.8, "angle": 90}}, segments=STILL
        ),
        [0],
    )
    assert key.thickness == pytest.approx([43 - 12.3])


def test_under_an_undercut_the_wall_is_taken_as_a_half_ring():
    holes, rows = (
        {"count": 1, "diameter": 11, "circle": 40},
        [("harmonic", 20, 9), ("harmonic", 20, -9), ("dwell", 320, 0)],
    )
    _, (hole,) = found(of_kind("disc", {"base_radius": 43, "width": 13, "holes": holes}, segments=rows), [20])
    assert hole.tension == pytest.approx(bridge(13, hole.thickness, 5.5, 0.8))


def test_each_variant_has_the_land_of_its_own_design():
    def drum(radius):
        segments = [("harmonic", 15, 40), ("harmonic", 325, 5), ("harmonic", 15, 40)]
        return of_kind("barrel", {"open": True, "width": 13, "pitch_radius": radius}, segments=segments)

    cam, angles = drum(60), np.linspace(0, 355, 72)
    columns = replace(cam, cam=replace(cam.cam, pitch_radius=np.array([[60.0], [71.0]])))
    trace = Mechanism(cam).with_variants(columns, None).at(angles)
    alone = np.array([found(drum(radius), angles)[1][0].thickness for radius in (60, 71)])
    assert next(ligaments(trace, trace)).thickness == pytest.approx(alone, nan_ok=True)
