"""The gaps between parts, against a brute-force search that moves plain polygons through the whole travel."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

import camstudio
from camstudio.design.conversion import in_units
from camstudio.design.edits import with_values
from camstudio.design.validation import from_data
from camstudio.geometry.outlines import points_of
from camstudio.synthesis.dimensions import with_dimensions
from camstudio.synthesis.remedies import remedies
from camstudio.synthesis.survey import Survey
from tests.support import KINDS, design, printed

VERDICTS = Path(__file__).parent.parent / "verdicts"
ROUND_TRIP = [("cycloidal", 110, 1), ("dwell", 50, 0), ("modified-sine", 130, -1), ("dwell", 70, 0)]
ARM = {"motion": "oscillating", "pivot_distance": 100, "arm_length": 85}
GUIDE = {"friction": 0.1, "near": 85, "far": 170}


def verdict_case(name, **changes):
    data = tomllib.loads((VERDICTS / f"{name}.cam.toml").read_text(encoding="utf-8"))
    return camstudio.analyze(from_data(data | {key: data.get(key, {}) | new for key, new in changes.items()}))


def case(kind, span=None, lift=15, cam=None, **changes):
    """A whole cycle, or with a `span` an open cam that only rises."""
    segments = [("harmonic", span, lift)] if span else [(law, each, lift * share) for law, each, share in ROUND_TRIP]
    return design(segments=segments, cam=KINDS[kind] | {"open": bool(span)} | (cam or {}), **changes)


def bodies(analysis):
    """The outer outline of each plate or bar that is exported, as a closed polygon."""
    cam, mechanism = analysis.design, analysis.mechanism
    edges = mechanism.kind.edges(cam, [wall.track for wall in mechanism.walls], 1e-3)
    plate = mechanism.kind.plate_round(cam, edges, 1e-3)
    return [np.append(each, each[0]) for each in ([points_of(plate)] if plate else [edge.points for edge in edges])]


def seen_from_cam(cam, points, angles):
    sense = 1 if cam.cam.rotation == "ccw" else -1
    if cam.cam.kind == "disc":
        return points * np.exp(-1j * sense * np.radians(angles))
    return points + sense * cam.cam.length * angles / 360


def signed_distance(points, polygon):
    """Negative inside, by the winding number."""
    start, step = polygon[:-1] - points.ravel()[:, None], np.diff(polygon)
    share = (-(start * step.conj()).real / np.maximum(abs(step) ** 2, 1e-300)).clip(0, 1)
    inside = abs(np.angle((start + step) * start.conj()).sum(axis=1)) > math.pi
    return abs(start + share * step).min(axis=1) * np.where(inside, -1, 1)


def least_distance(analysis, points, count=361):
    angles = np.linspace(0, analysis.mechanism.program.extent, count)[:, None]
    path = seen_from_cam(analysis.design, points(angles) if callable(points) else points, angles)
    return min(signed_distance(path, body).min() for body in bodies(analysis))


def test_a_linear_cam_runs_into_a_pivot_at_the_default_height():
    analysis = verdict_case("linear-cam-hits-pivot")
    check = analysis.check("pivot-clearance")
    assert (check.status, check.value + 16 / 2) == ("fail", printed("-5.05"))
    assert "its centre is 5.05" in check.message
    best = remedies(analysis)["pivot-clearance"][0].design
    assert best.follower.pivot_height > analysis.mechanism.kinematics.guide.anchor.imag
    assert least_distance(camstudio.analyze(best), complex(100, best.follower.pivot_height)) >= 16 / 2 + 1


def test_the_whole_roller_must_clear_the_guide():
    analysis = verdict_case("roller-hits-guide")
    check = analysis.check("guide-clearance")
    assert (check.status, check.value) == ("fail", pytest.approx(-19))
    assert remedies(analysis)["guide-clearance"][0].design.loads.guide.near == 40 + 20 + 2 * 20 + 1
    beside = verdict_case("roller-hits-guide", follower={"beside_cam": True}).check("guide-clearance")
    assert (beside.status, beside.value) == ("pass", pytest.approx(1))


def test_a_straight_arm_through_the_cam_only_warns():
    check = verdict_case("arm-passes-through-cam").check("arm-clearance")
    assert (check.status, check.marginal, check.value) == ("warn", False, printed("-7.3"))
    for field in ("cranked", "beside_cam"):
        assert verdict_case("arm-passes-through-cam", follower={field: True}).status == "pass"


PLATES = ["disc", "groove", "conjugate"]
TRAVELS = [(kind, span) for kind in PLATES for span in (None, 70, 200)]
TRAVELS += [(kind, span) for kind in ("linear", "linear-groove") for span in (None, 360)]


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize(("kind", "span"), TRAVELS)
def test_the_gap_to_the_pivot_is_that_of_the_exported_body(kind, span, rotation):
    height = {"linear": 80, "linear-groove": 128}.get(kind)
    follower = ARM | {"pivot_diameter": 6, "pivot_height": height} | ({"arm_length": 130} if height else {})
    analysis = camstudio.analyze(case(kind, span, 10, {"rotation": rotation}, follower=follower))
    expected = least_distance(analysis, complex(100, height or 0)) - 3
    assert 0 < expected < 70
    assert analysis.check("pivot-clearance").value == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize(("kind", "span"), [each for each in TRAVELS if each[0] in PLATES])
def test_the_gap_to_the_guide_is_the_least_to_the_roller_or_the_body(kind, span, rotation):
    cam = {"rotation": rotation, "second_base_radius": 66 if kind == "conjugate" else None}
    cam = case(kind, span, 15, cam, follower={"offset": 12}, loads={"guide": GUIDE | {"width": 16}})
    analysis = camstudio.analyze(cam)
    to_roller = 85 - (math.sqrt(50**2 - 12**2) + 15 + 10)
    to_body = least_distance(analysis, 12 + 85j + np.linspace(-8, 8, 3), 181)
    assert analysis.check("guide-clearance").value == pytest.approx(min(to_roller, to_body), abs=0.02)


def test_a_sector_is_blamed_only_if_its_travel_brings_it_to_the_pivot():
    def check(top_dwell):
        rise = [("cycloidal", 60, 25), ("dwell", top_dwell, 0)]
        near = ARM | {"pivot_distance": 62, "arm_length": 70, "radius": 4}
        analysis = camstudio.analyze(design(segments=rise, cam={"open": True, "rotation": "cw"}, follower=near))
        assert abs(analysis.trace.contact.profile).max() > 62
        return analysis.check("pivot-clearance").status, least_distance(analysis, 62 + 0j) > 0

    assert [check(5), check(150)] == [("pass", True), ("fail", False)]


@pytest.mark.parametrize(("kind", "span"), [("disc", None), ("disc", 100), ("conjugate", None), ("linear", 360)])
@pytest.mark.parametrize("rotation", ["ccw", "cw"])
def test_the_gap_to_the_arm_is_that_of_its_edge(kind, span, rotation):
    pivot = complex(100, 75 if kind == "linear" else 0)
    follower = ARM | {"arm_width": 7, "pivot_height": pivot.imag or None}
    analysis = camstudio.analyze(case(kind, span, 14, {"rotation": rotation}, follower=follower))
    angles, gaps = np.linspace(0, span or 360, 121), []
    for wall, body in zip(analysis.mechanism.walls, bodies(analysis), strict=True):
        ends = wall.wall.as_built(wall.at(angles).contact.centre)[:, None]
        line = seen_from_cam(analysis.design, ends + (pivot - ends) * np.linspace(0, 0.3, 19), angles[:, None])
        gaps.append(signed_distance(line, np.append(body[::3], body[-4:])).min() - 3.5)
    assert analysis.check("arm-clearance").value == pytest.approx(min(gaps), abs=0.03)


@pytest.mark.parametrize(("kind", "span"), [("disc", None), ("disc", 70), ("linear", None), ("linear", 360)])
@pytest.mark.parametrize("tip", ["roller", "knife"])
def test_the_stem_lowered_by_its_gap_just_touches(kind, span, tip):
    analysis = camstudio.analyze(case(kind, span, 22, follower={"tip": tip, "stem_diameter": 26, "offset": 5}))
    foot = 13 / math.tan(math.radians(22.5)) if tip == "knife" else 0.0
    drop = analysis.check("stem-clearance").value

    def corners(angles):
        return analysis.at(angles.ravel()).contact.centre[:, None] + 1j * (foot - drop) + np.array([-13, 13])

    assert drop > 1
    assert least_distance(analysis, corners) == pytest.approx(0, abs=0.01)


def test_a_face_or_a_groove_shields_the_stem_and_the_arm():
    thick = {"stem_diameter": 60}
    for cam in (
        case("groove", follower=thick),
        case("barrel", follower=thick),
        case("disc", follower=thick | {"tip": "flat"}),
        case("disc", follower={"stem_diameter": 10, "tip": "shoe", "radius": 40, "face_width": 30}),
        case("groove", follower=ARM | {"arm_width": 60}),
    ):
        assert not {"stem-clearance", "arm-clearance"} & {check.id for check in camstudio.analyze(cam).checks}
    assert camstudio.analyze(case("face", lift=30, follower=thick)).check("stem-clearance").status == "fail"


def test_a_pivot_in_front_of_a_drum_or_a_grooved_bar_warns_until_the_design_says_so():
    for kind, sizes in (("barrel", {"pivot_distance": 60, "arm_length": 60}), ("linear-groove", {})):
        check = camstudio.analyze(case(kind, follower=ARM | sizes)).check("pivot-clearance")
        assert (check.status, check.unacceptable) == ("warn", False)
        beside = camstudio.analyze(case(kind, follower=ARM | sizes | {"beside_cam": True}))
        assert beside.check("pivot-clearance").status == "pass"


def test_a_rim_that_the_design_does_not_give_is_not_invented():
    def check(**cam):
        return camstudio.analyze(case("groove", cam=cam, loads={"guide": GUIDE | {"near": 77}})).check(
            "guide-clearance"
        )

    assert (check(width=None).status, check(width=None).value) == ("pass", pytest.approx(77 - 75.05))
    assert "width or backing" in check(width=None).message
    assert (check(width=12).status, check(width=12).value) == ("fail", pytest.approx(77 - 75.05 - 6))


def test_a_roller_must_clear_the_boss_of_its_own_arm():
    short = {"motion": "oscillating", "pivot_distance": 66, "arm_length": 19, "pivot_diameter": 20}
    assert camstudio.analyze(case("disc", lift=5, follower=short)).check("pivot-clearance").value == pytest.approx(-1)


@pytest.mark.parametrize(
    ("changes", "status", "aim"),
    [
        ({}, "warn", 1.0),
        ({"margins": {"gap": 0.4}}, "pass", 0.4),
        ({"limits": {"clearance": 0.2}}, "pass", 0.2),
        ({"limits": {"clearance": 0.2}, "margins": {"gap": 3}}, "warn", 3),
        ({"limits": {"clearance": 0.7}, "margins": {"gap": 0.1}}, "fail", 0.7),
    ],
)
def test_half_a_millimetre_of_gap(changes, status, aim):
    cam = case("disc", loads={"guide": GUIDE | {"near": 75.5}}, **changes)
    for units, scale in (("mm", 1), ("inch", 25.4)):
        check = camstudio.analyze(in_units(cam, units)).check("guide-clearance")
        assert (check.status, check.marginal) == (status, status == "warn")
        assert check.aim * scale == pytest.approx(aim)
        assert check.show(check.aim) in check.message


@pytest.mark.parametrize(("bore", "aim"), [(10, 2), (50, 5)])
def test_the_wall_aimed_at_grows_with_the_bore(bore, aim):
    def check(wall):
        return camstudio.analyze(design(cam={"bore": bore, "base_radius": bore / 2 + wall})).check("bore-clearance")

    assert [check(wall).status for wall in (-0.01, aim - 0.01, aim)] == ["fail", "warn", "pass"]
    assert check(aim).aim == aim


def test_an_open_groove_keeps_a_land_between_its_ends():
    def check(land):
        span = 360 - 2 * math.degrees(math.asin((20.05 + land) / 2 / 50))
        rest = [("cycloidal", 150, 5), ("cycloidal", 150, -5), ("dwell", span - 300, 0)]
        return camstudio.analyze(design(segments=rest, cam=KINDS["groove"] | {"open": True})).check("open-ends")

    assert [check(land).status for land in (-0.1, 0.9, 1.1)] == ["fail", "warn", "pass"]


STRUCK = {
    "pivot-clearance": [
        case("groove", follower=ARM | {"pivot_diameter": 40}),
        case("disc", 200, follower=ARM | {"pivot_diameter": 100}, cam={"rotation": "cw"}),
        case("linear", follower=ARM | {"pivot_diameter": 4}),
    ],
    "guide-clearance": [case("conjugate", cam={"second_base_radius": 72}, loads={"guide": GUIDE | {"width": 20}})],
    "stem-clearance": [
        case("disc", lift=45, follower={"stem_diameter": 70}),
        case("linear", lift=30, follower={"stem_diameter": 70}),
    ],
}


@pytest.mark.parametrize(("id", "cam"), [(id, cam) for id, cams in STRUCK.items() for cam in cams])
def test_remedies_and_the_map_keep_the_gap(id, cam):
    analysis = camstudio.analyze(cam)
    assert analysis.check(id).status == "fail"
    assert camstudio.analyze(remedies(analysis)[id][0].design).check(id).status == "pass"

    values = {"radius": np.linspace(3, 21, 7), "base_radius": np.linspace(45, 22, 7)}
    if id != "stem-clearance" and cam.cam.kind == "disc":
        values["radius"] = np.full(7, 10.0)
    if id == "guide-clearance":
        cam = with_values(cam, {("cam", "second_base_radius"): None, ("loads", "guide", "near"): 70})
    found = Survey(camstudio.analyze(cam)).run(values, closely=True)
    checks = [
        camstudio.analyze(with_dimensions(cam, {name: each[n] for name, each in values.items()})).check(id)
        for n in range(7)
    ]
    assert {check.status for check in checks} >= {"pass", "fail"}
    assert (found.margins[id] < 0).tolist() == [check.status == "fail" for check in checks]
    assert (found.reserves[id] < 0).tolist() == [check.unacceptable for check in checks]
