import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

import camstudio
from camstudio.cli import main
from camstudio.design.edits import with_values
from camstudio.synthesis.design_map import contour, design_map
from camstudio.synthesis.dimensions import dimensions_of, usual_range, with_dimensions
from camstudio.synthesis.remedies import remedies
from camstudio.synthesis.sizing import sized
from tests.support import FOLLOWERS, analysed, design, follower, path_of, random_designs


def judged(cam):
    """The ids of the checks that it does not clear, and their results."""
    try:
        analysis = camstudio.analyze(cam)
    except camstudio.DesignError:
        return {"impossible"}, None
    return {check.id for check in analysis.checks if check.unacceptable}, analysis.check_results


def failures(cam):
    return judged(cam)[0]


@pytest.mark.parametrize(("name", "size"), [("inch-roller", 1.571), ("double-dwell", 20.37), ("offset-roller", 25.36)])
def test_the_published_sizes_rounded_up(name, size):
    """1.5710 in, 20.3626 mm and 25.3569 mm."""
    result = sized(design(name))
    assert (result.design.cam.base_radius, result.governed_by) == (size, ("pressure-angle",))


def test_with_the_offset_free_and_then_bounded(tmp_path):
    """18.159 mm at an offset of 5.25. Rounding the offset as well may cost one step."""
    words = ["size", str(path_of("offset-roller")), "-o", str(tmp_path / "a.cam.toml"), "--vary", "base_radius,offset"]
    assert main(words) == 0
    found = camstudio.load(tmp_path / "a.cam.toml")
    assert found.cam.base_radius in (18.16, 18.17)
    assert found.follower.offset == pytest.approx(5.25, abs=0.011)
    assert main([*words, "--bound", "offset=7:"]) == 0
    assert camstudio.load(tmp_path / "a.cam.toml").follower.offset == 7


def test_a_flat_face_is_sized_by_its_curvature():
    """ρ = base + s + s″, and the case's 24.7354 is at a base of 30."""
    assert sized(design("flat-tappet", limits={"min_radius": 10})).design.cam.base_radius == 15.27


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@settings(max_examples=3)
@given(data=st.data())
def test_a_sized_design_passes_and_one_a_per_cent_smaller_does_not(motion, tip, data):
    found = sized(data.draw(random_designs(motion, tip))).design
    assert not failures(found)
    assert failures(with_dimensions(found, {"base_radius": 0.99 * found.cam.base_radius}))


def test_freeing_an_arms_dimensions_makes_a_smaller_cam():
    segments = [("cycloidal", 80, 14), ("dwell", 100, 0), ("cycloidal", 110, -14), ("dwell", 70, 0)]
    cam = design(segments=segments, follower=follower("oscillating", "roller"), limits={"pressure_angle": 42})
    free = sized(cam, ["pivot_distance", "arm_length"]).design
    assert not failures(free)
    assert free.cam.base_radius < 0.6 * sized(cam).design.cam.base_radius


def test_a_narrow_window_is_found_and_a_closed_one_explained():
    def guided(near):
        return design("inch-roller", loads={"guide": {"friction": 0.1, "near": near, "far": 5.9}}, margins={"gap": 0})

    assert sized(guided(3.375)).design.cam.base_radius == 1.571
    with pytest.raises(camstudio.Refused, match="large enough for pressure angle, gap to the guide fails"):
        sized(guided(3.36))


def test_when_no_size_helps(tmp_path, capsys):
    assert main(["size", str(path_of("feed")), "-o", str(tmp_path / "a.cam.toml")]) == 1
    assert "Match the joints" in capsys.readouterr().err
    assert main(["size", str(path_of("feed")), "-o", str(tmp_path / "a.cam.toml"), "--vary", "arm_length"]) == 2


def test_the_remedies_for_case_a(capsys):
    assert main(["check", str(path_of("inch-roller")), "--remedies", "--json"]) == 1
    check = next(each for each in json.loads(capsys.readouterr().out)["checks"] if each["status"] == "fail")
    texts = [remedy["text"] for remedy in check["remedies"]]
    assert texts[:2] == ["Base radius 1.2 → 1.571 in", "Lengthen segment 1 to 81° and segment 3 to 81°"]


def test_a_remedy_says_what_else_it_breaks():
    offered = remedies(analysed("inch-roller", loads={"guide": {"friction": 0.1, "near": 3.2, "far": 5.9}}))
    assert str(offered["pressure-angle"][-1]) == "Base radius 1.2 → 1.571 in, but then gap to the guide would fail"
    # It jumps at 690.9 rpm, so the margin of 1.3 is kept up to 606.
    assert "Run at 600 rpm or below" in map(str, remedies(analysed(speed=800))["contact-loss"])


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@settings(max_examples=2)
@given(data=st.data())
def test_every_remedy_clears_its_check(motion, tip, data):
    cam = data.draw(random_designs(motion, tip, ("cycloidal", "constant-velocity", "poly-345"), steep=1.5))
    more = {("limits", "pressure_angle"): 8, ("cam", "material"): "steel-1020-hot-rolled", ("loads", "spring_arm"): 1}
    cam = with_values(
        replace(cam, speed=1500), more | {("loads", "inertia"): 0.01, ("limits", "clearance"): cam.cam.base_radius}
    )
    before, offered = failures(cam), remedies(camstudio.analyze(cam))
    assert offered.keys() == before
    assert any(offered.values())
    for check, found in offered.items():
        assert len(found) <= 3
        for remedy in found:
            after = failures(remedy.design)
            assert check not in after
            assert len(after - before) <= len(remedy.breaks) + len(remedy.strains)


GENTLE = [("modified-sine", 80, 13), ("dwell", 70, 0), ("cycloidal", 120, -13), ("dwell", 90, 0)]
LOADS = {
    "inertia": 0.006,
    "spring_arm": 70,
    "weight": {"mass": 2, "distance": 50},
    "guide": {"friction": 0.5, "near": 120, "far": 150},
}


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@pytest.mark.parametrize("case", ["double-dwell", "elastic"])
def test_the_map_agrees_with_analyze_at_random_points(motion, tip, case):
    table = follower(motion, tip) | {"bearing_rating": 5000, "face_width": 45, "pivot_diameter": 40}
    limits = {"min_radius": 8, "life": 3000}
    loads = LOADS if motion == "oscillating" else LOADS | {"weight": None}
    cam = design(
        case, segments=GENTLE, follower=table, loads=loads, limits=limits, cam={"material": "steel-1040-tempered"}
    )
    random = np.random.default_rng(3)
    names = ["base_radius", str(random.choice(dimensions_of(cam)[1:]))]
    found = design_map(camstudio.analyze(cam), {name: usual_range(cam, name) for name in names}, 40)
    for i, j in random.integers(1, 39, (20, 2)):
        point = with_dimensions(cam, dict(zip(names, (found.x[i], found.y[j]), strict=True)))
        failed, results = judged(point)
        if np.ptp(found.failing[i - 1 : i + 2, j - 1 : j + 2]) == 0:  # on a boundary, either verdict is fair
            assert found.checks[found.failing[i, j]] in failed if found.failing[i, j] >= 0 else not failed
        if "impossible" not in failed:
            assert found.pressure_angle[i, j] == pytest.approx(results["max_pressure_angle"], rel=2e-3, abs=1e-3)
            if not failed and results.get("max_contact_stress"):
                assert found.stress[i, j] == pytest.approx(results["max_contact_stress"], rel=0.01)


def test_a_contour_of_a_cone_is_a_circle():
    x = np.linspace(-2, 2, 81)
    assert abs(contour(x, x, np.hypot(x[:, None], x), 1.5)) == pytest.approx(1.5, abs=1e-3)


def test_a_bound_that_is_in_the_way_is_named():
    with pytest.raises(camstudio.Refused, match=r"within the bounds.*1\.571 in"):
        sized(design("inch-roller"), bounds={"base_radius": (None, 1.3)})
