import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import camstudio
from tests.support import FOLLOWERS, analysed, follower, random_designs


def double_dwell(law, span=120, lift=25):
    return [(law, span, lift), ("dwell", 180 - span, 0), (law, 120, -lift), ("dwell", 60, 0)]


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
@settings(max_examples=5)
@given(data=st.data())
def test_no_fine_grid_finds_a_higher_peak(motion, tip, data):
    analysis = camstudio.analyze(data.draw(random_designs(motion, tip)))
    fine = analysis.at(np.arange(0, 360, 0.005)).contact
    assert -1e-7 <= analysis.results["max_pressure_angle"] - abs(fine.pressure_angle).max() < 2e-3
    assert analysis.trace.contact.sharpness.max() >= fine.sharpness.max() - 1e-8 * abs(fine.sharpness).max()


def test_a_velocity_jump_fails_at_every_joint():
    check = analysed(segments=double_dwell("constant-velocity")).check("continuity")
    assert (check.status, check.value) == ("fail", pytest.approx(25 / math.radians(120)))
    assert [start for start, _ in check.ranges] == [0, 120, 180, 300]


def test_an_acceleration_jump_warns_inside_a_law_too():
    check = analysed(segments=double_dwell("parabolic")).check("continuity")
    assert (check.status, check.angle, check.value) == (
        "warn",
        60,
        pytest.approx(8 * 25 / math.radians(120) ** 2),
    )
    assert "inside segment 1" in check.message


def test_two_harmonics_of_equal_span_are_continuous():
    assert analysed(segments=[("harmonic", 180, 9), ("harmonic", 180, -9)]).check("continuity").status == "pass"


@pytest.mark.parametrize("span", [0.5, 0.01])
@pytest.mark.parametrize("tip", ["roller", "flat"])
def test_the_shortest_segment_is_checked_as_well(span, tip):
    lift = 0.02 * span**2
    segments = [("dwell", 100.123, 0), ("cycloidal", span, lift), ("cycloidal", 259.877 - span, -lift)]
    analysis = analysed(segments=segments, follower={"tip": tip})
    assert analysis.check("undercut").status == "fail"
    assert 100.123 < analysis.check("undercut").angle < 100.123 + span
    if tip == "flat":
        assert analysis.check("undercut").value == pytest.approx(
            40 - 2 * math.pi * lift / math.radians(span) ** 2, abs=0.01
        )


@pytest.mark.parametrize(("tip", "status"), [("roller", "fail"), ("flat", "fail"), ("shoe", "fail"), ("knife", "pass")])
def test_only_a_knife_edge_turns_a_corner(tip, status):
    check = analysed(segments=double_dwell("constant-velocity"), follower={"tip": tip}).check("undercut")
    assert (check.status, check.ranges) == (status, ((120, 120), (180, 180)) if status == "fail" else ())


def test_a_roller_that_cuts_through_the_neck_of_a_lobe():
    segments = [("dwell", 100, 0), ("H-2", 14, 150), ("dwell", 30, 0), ("H-3", 14, -150), ("dwell", 202, 0)]
    analysis = analysed(segments=segments, cam={"base_radius": 1, "bore": 1}, follower={"radius": 2})
    assert analysis.trace.contact.undercut.max() < 0  # nowhere is the curvature at fault
    check = analysis.check("undercut")
    assert check.status == "fail"
    assert "crosses itself" in check.message


def test_curvature_limit():
    assert analysed(limits={"min_radius": 38.5}).check("curvature").status == "pass"
    assert analysed(limits={"min_radius": 38.6}).check("curvature").status == "fail"
    assert analysed("inch-roller", cam={"base_radius": 1.0}).check("curvature").status == "warn"


@pytest.mark.parametrize(
    ("width", "offset", "status"),
    [(24.44, 0, "pass"), (24.42, 0, "warn"), (22.3, 0, "warn"), (22.2, 0, "fail"), (25, 3, "warn")],
)
def test_face_width(width, offset, status):
    assert (
        analysed("flat-tappet", follower={"face_width": width, "offset": offset}).check("face-width").status == status
    )


def test_contact_is_lost_just_above_the_jump_speed():
    assert analysed(speed=690.8).check("contact-loss").status == "warn"
    lost = analysed(speed=691).check("contact-loss")
    assert lost.status == "fail"
    assert "690.9 rpm" in lost.message


def test_stress_limit_comes_from_the_weaker_material_unless_given():
    materials = {
        "cam": {"material": "steel-1020-hot-rolled"},
        "follower": {"material": "steel-case-hardened"},
    }
    assert analysed(**materials).check("contact-stress").limit == pytest.approx((2.76 * 111 - 70) * 10**0.056)
    assert analysed(**materials, limits={"contact_stress": 235}).check("contact-stress").status == "fail"
    own = {"base": "steel-1020-hot-rolled", "allowable_stress": 200}
    assert analysed(cam={"material": own}).check("contact-stress").limit == 200


def test_jamming_starts_where_the_divisor_reaches_zero():
    at = analysed("inch-roller").at(np.arange(0, 70, 0.001))
    per_friction = np.tan(np.radians(at.contact.pressure_angle)) * (3.9 + 4.2 - 2 * (2 + at.motion[0])) / 0.3
    for factor, status in ((0.4999, "pass"), (0.5001, "warn"), (0.9999, "warn"), (1.0001, "fail")):
        guide = {"friction": factor / float(per_friction.max()), "near": 3.9, "far": 4.2}
        analysis = analysed("inch-roller", loads={"guide": guide})
        assert analysis.check("jamming").status == status
    assert analysis.results["max_torque"] is None


def test_clearances():
    assert analysed().check("bore-clearance").value == 30
    assert analysed(cam={"bore": 80}).check("bore-clearance").status == "fail"
    assert analysed(limits={"clearance": 31}).check("bore-clearance").status == "fail"
    top = math.sqrt(20**2 + 12**2 - 2 * 20 * 12 * math.cos(math.acos(423 / 480) + 1)) - 1
    pivot = analysed("rocker").check("pivot-clearance")
    assert (pivot.status, pivot.value) == ("fail", pytest.approx(20 - top))
    assert analysed("flat-rocker").check("pivot-clearance").status == "pass"
    assert analysed("flat-rocker", follower={"pivot_diameter": 100}).check("pivot-clearance").status == "fail"
    assert analysed("inch-roller", cam={"base_radius": 2.2}).check("guide-clearance").status == "fail"


@pytest.mark.parametrize(
    ("name", "changes", "check", "needs"),
    [
        ("offset-roller", {}, "contact-loss", "the moving mass and a spring"),
        ("offset-roller", {}, "contact-stress", "width"),
        ("double-dwell", {"speed": None}, "contact-loss", "the speed"),
        ("double-dwell", {}, "jamming", "friction"),
        ("double-dwell", {}, "contact-stress", "materials"),
        ("double-dwell", {"follower": follower("oscillating", "roller")}, "contact-loss", "spring arm"),
    ],
)
def test_nothing_passes_on_invented_inputs(name, changes, check, needs):
    found = analysed(name, **changes).check(check)
    assert found.status == "skipped"
    assert needs in found.message


def test_no_preload_warns():
    assert analysed(loads={"preload": 0}, speed=10).check("contact-loss").status == "warn"


def test_the_loop_of_an_undercut_does_not_hit_the_pivot(tmp_path):
    segments = [("cycloidal", 130, 12), ("dwell", 140, 0), ("cycloidal", 30, -12), ("dwell", 60, 0)]
    analysis = analysed("flat-rocker", segments=segments)
    cut = camstudio.export(analysis.design, tmp_path / "cam.dxf", force=True).drawing.layers["PROFILE"][0]
    assert abs(analysis.trace.contact.point).max() > 110
    assert analysis.check("pivot-clearance").value == pytest.approx(110 - abs(cut).max(), abs=0.02)
