"""The values, limits and places that the checks on the motion and the shape give, from closed forms."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.analysis.check import Check
from camstudio.analysis.criterion import criteria
from camstudio.analysis.shape import comes_to_an_edge, metal_surface
from camstudio.synthesis.dimensions import with_variants
from camstudio.synthesis.polydyne import compensated
from tests.geometry.test_barrel_arm import LIFT, barrel
from tests.support import KINDS, analysed, follower

ECCENTRIC = [("harmonic", 180, 20), ("harmonic", 180, -20)]
FLAT = {"tip": "flat"}


def lobe(lift, **changes):
    """Under a flat face its radius of curvature is 40 + lift/2 + 4·lift·cos 3θ."""
    segments = [("harmonic", 60, lift), ("harmonic", 60, -lift), ("dwell", 240, 0)]
    return analysed(segments=segments, follower=FLAT, **changes)


def sharper_than(radius, lift):
    start = math.degrees(math.acos((radius - 40 - lift / 2) / (4 * lift))) / 3
    return (pytest.approx((start, 120 - start), abs=0.01),)


def ramps(lift):
    return [("constant-velocity", 120, lift), ("dwell", 60, 0), ("constant-velocity", 120, -lift), ("dwell", 60, 0)]


def test_continuity_names_the_worst_joint_and_allows_no_step():
    smooth = analysed().check("continuity")
    assert (smooth.status, smooth.value, smooth.limit) == ("pass", 0, 0)
    check = analysed(segments=[("cycloidal", 240, 9), ("harmonic", 120, -9)]).check("continuity")
    assert (check.value, check.limit) == (pytest.approx(4.5 * 1.5**2), 0)
    segments = [("dwell", 90, 0), ("constant-velocity", 90, 9), ("constant-velocity", 180, -9)]
    assert "at 180°, where segment 2 meets segment 3" in analysed(segments=segments).check("continuity").message


@pytest.mark.parametrize("lift", [0.48, -0.48, 1e-3])
@pytest.mark.parametrize(
    ("at", "displacement", "beyond", "where"),
    [(0.5, 2, 1 / 24, 7 / 12), (0.75, None, 1 / 8, 0.75), (0.25, None, 1 / 8, 0.25), (1, None, 0, None)],
)
def test_a_parabola_overshoots_by_its_vertex(lift, at, displacement, beyond, where):
    """It passes through a displacement, or else stands still there: 7x − 6x², 3x − 2x², 2x² − x and 2x − x²."""
    condition = {"at": at} | ({"displacement": displacement * lift} if displacement else {"velocity": 0})
    segments = [("cycloidal", 120, lift), ("polynomial", 120, lift, {"conditions": [condition]})]
    check = analysed(segments=[*segments, ("cycloidal", 120, -2 * lift)]).check("overshoot")
    assert (check.status, check.limit) == ("warn" if beyond else "pass", 0)
    assert check.value == pytest.approx(beyond * abs(lift), rel=1e-3)
    assert check.angle == (where and pytest.approx(120 + 120 * where, abs=0.5))


def test_standard_laws_and_a_compensated_cam_are_not_judged_for_overshoot():
    for analysis in (analysed(), camstudio.analyze(compensated(analysed("elastic")))):
        assert "overshoot" not in {check.id for check in analysis.checks}


@pytest.mark.parametrize("spans", [(120, 240), (240, 120)])
def test_the_pressure_angle_is_judged_on_the_rise_and_on_the_fall(spans):
    """Under a knife edge tan φ = 15·sin u/(50 − 10·cos u) on the steep flank, which peaks where cos u = 1/5."""

    def check(limit):
        segments = [("harmonic", spans[0], 20), ("harmonic", spans[1], -20)]
        return analysed(segments=segments, follower={"tip": "knife"}, limits={"pressure_angle": limit}).check(
            "pressure-angle"
        )

    peak, slope = math.degrees(math.atan(15 / math.sqrt(2400))), math.tan(math.radians(15))
    within, over = check(peak + 1e-4), check(peak - 1e-4)
    assert (within.status, over.status, over.value, over.unit) == ("pass", "fail", pytest.approx(peak), "deg")
    assert (within.message == within.finding, over.message == over.finding) == (True, False)
    assert "peaks at 17.02" in within.message
    first = math.asin(50 * slope / math.hypot(15, 10 * slope))
    ends = np.degrees(np.array([first, math.pi - first]) - math.atan2(10 * slope, 15)) / 1.5
    assert check(15).ranges == (pytest.approx(ends if spans[0] == 120 else 360 - ends[::-1], abs=0.01),)


def test_a_wedge_just_at_the_limit_passes_and_is_nowhere_convex():
    cam = KINDS["linear"] | {"open": True}
    analysis = analysed(segments=[("constant-velocity", 360, 400)], cam=cam, limits={"pressure_angle": 45})
    assert (analysis.check("pressure-angle").status, analysis.check("pressure-angle").value) == ("pass", 45)
    undercut = analysis.check("undercut")
    assert (undercut.status, undercut.value, undercut.limit) == ("pass", None, 0)


def test_a_drum_is_steepest_at_its_inner_radius():
    check = analysed(segments=ECCENTRIC, cam=KINDS["barrel"]).check("pressure-angle")
    assert check.value == pytest.approx(math.degrees(math.atan(10 / 54)))


def test_an_undercut_spans_the_angles_where_the_radius_is_negative():
    check, sound = lobe(20).check("undercut"), lobe(11).check("undercut")
    assert (check.status, check.value, check.limit, check.angle) == ("fail", pytest.approx(-30), 0, pytest.approx(60))
    assert check.ranges == sharper_than(0, 20)
    assert (sound.status, sound.value, sound.limit, sound.angle) == ("pass", pytest.approx(1.5), 0, pytest.approx(60))


@pytest.mark.parametrize("lift", [11.5, 20])
@pytest.mark.parametrize("first", [0, 1])
def test_an_undercut_nose_ends_where_its_flanks_cross(lift, first):
    """Every position of the face cuts the lobe's centre line, and the nearest cut is all that is left."""
    segments = [("harmonic", 60, lift), ("harmonic", 60, -lift), ("dwell", 240, 0)]
    trace = analysed(segments=segments[first:] + segments[:first], follower=FLAT).trace
    aside = np.linspace(0, math.pi / 3, 2001)
    nose = ((40 + lift / 2 * (1 + np.cos(3 * aside))) / np.cos(aside)).min()
    assert abs(metal_surface(trace)).max() == pytest.approx(nose, abs=1e-3)


@pytest.mark.parametrize(
    ("limit", "nose", "status", "aim"),
    [
        (None, None, "warn", 4),
        (2, 3, "fail", 3),
        (0.5, 3, "warn", 3),
        (0.5, None, "pass", 0.5),
        (None, 0.5, "pass", 0.5),
    ],
)
def test_a_nose_of_one_and_a_half(limit, nose, status, aim):
    check = lobe(11, limits={"min_radius": limit}, margins={"nose": nose}).check("curvature")
    assert (check.status, check.value, check.limit, check.aim) == (status, pytest.approx(1.5), limit or aim, aim)
    assert check.ranges == (() if status == "pass" else sharper_than(limit if status == "fail" else aim, 11))


@pytest.mark.parametrize(("tip", "base", "aim"), [("roller", 40, 5), ("roller", 70, 7), ("shoe", 4, 0.4)])
def test_the_nose_aimed_at_is_a_tenth_of_the_base_or_half_a_roller(tip, base, aim):
    assert analysed(cam={"base_radius": base}, follower={"tip": tip}).check("curvature").aim == pytest.approx(aim)


@pytest.mark.parametrize("scale", [1, 0.01])
@pytest.mark.parametrize("tip", ["roller", "knife"])
def test_a_corner_has_no_radius_and_a_step_up_leaves_the_tips_own(scale, tip):
    sizes = {"cam": {"base_radius": 40 * scale, "bore": None}, "follower": {"tip": tip, "radius": 10 * scale}}
    analysis = analysed(segments=ramps(20 * scale), **sizes)
    undercut, curvature = analysis.check("undercut"), analysis.check("curvature")
    assert (undercut.value, undercut.limit, undercut.angle) == (0, 0, 120)
    assert (curvature.status, curvature.ranges) == ("warn", ((120, 120), (180, 180)))
    assert analysis.results["min_concave_radius"] == (10 * scale if tip == "roller" else 0)


def test_a_cusp_or_a_corner_is_an_edge():
    cams = lobe(11), lobe(12), analysed(segments=ramps(5))
    assert [comes_to_an_edge(each.trace).item() for each in cams] == [False, True, True]


def test_a_rise_that_slows_at_once_has_a_corner():
    segments = [("constant-velocity", 60, 12), ("constant-velocity", 120, 6), ("constant-velocity", 180, -18)]
    assert analysed(segments=segments).check("undercut").ranges == ((60, 60), (180, 180))


def test_the_neck_of_a_lobe_is_marked_on_the_side_of_its_nose():
    def analysis(segments):
        return analysed(segments=segments, cam={"base_radius": 1, "bore": 1}, follower={"radius": 2})

    rise, fall, half = ("H-2", 14, 150), ("H-3", 14, -150), ("dwell", 15, 0)
    inside = analysis([("dwell", 100, 0), rise, half, half, fall, ("dwell", 202, 0)])
    check = inside.check("undercut")
    ((start, end),) = check.ranges
    assert (check.value, check.limit, check.angle) == (0, 0, start)
    assert start + end == pytest.approx(2 * 129, abs=0.5)
    # The flanks cross on the lobe's centre line, which is the direction of the roller at 129°.
    nose, *flank = inside.at([129, start, start + 0.5]).contact.profile
    assert np.prod((np.array(flank) / nose).imag) < 0
    across = analysis([half, fall, ("dwell", 302, 0), rise, half]).check("undercut").ranges
    assert np.array(across) == pytest.approx(np.array([(0, end - 129), (start + 231, 360)]), abs=0.5)


def test_the_second_cam_of_a_pair_is_judged_too():
    """Its nose is where the first has its hollow, and its radius there is the base's less 3.5 times the lift."""
    segments = [("harmonic", 60, -10), ("harmonic", 60, 10), ("dwell", 240, 0)]
    analysis = analysed(segments=segments, follower=FLAT, cam={"closure": "conjugate", "second_base_radius": 30})
    checks = [analysis.check(id) for id in ("undercut", "curvature", "bore-clearance")]
    assert [check.value for check in checks] == pytest.approx([-5, -5, 20])


def test_of_two_surfaces_one_short_of_its_margin_speaks_before_a_caution():
    marginal, caution = Check("", "", "warn", "", 2, marginal=True), Check("", "", "warn", "", 1)
    assert criteria()["curvature"]._worst_of([caution, marginal]) is marginal


@pytest.mark.parametrize(("spans", "angle"), [((90, 270), 45), ((270, 90), 315)])
def test_a_face_is_overrun_on_the_quicker_flank(spans, angle):
    """The contact goes 20 to one side and 20/3 to the other, and passes 15 where sin 2θ is 3/4."""
    segments = [("harmonic", spans[0], 20), ("harmonic", spans[1], -20)]
    check = analysed(segments=segments, follower=FLAT | {"face_width": 30}).check("face-width")
    assert (check.status, check.value, check.angle) == ("warn", pytest.approx(80 / 3), pytest.approx(angle))
    half = math.degrees(math.acos(0.75)) / 2
    assert check.ranges == (pytest.approx((angle - half, angle + half), abs=0.01),)
    unknown = analysed(segments=segments, follower=FLAT).check("face-width")
    assert (unknown.status, unknown.value) == ("skipped", pytest.approx(80 / 3))


@pytest.mark.parametrize(("rotation", "sense"), [("ccw", 1), ("cw", -1)])
def test_an_arms_face_is_set_where_it_is_needed(rotation, sense):
    """The normal passes through the instant centre, which lies 110/(1 ± ψ′) from the pivot."""
    angle, half = np.linspace(0, math.tau, 3601), math.radians(5)
    travel = np.ptp(110 * np.cos(math.asin(0.5) + half * (1 - np.cos(angle))) / (1 + sense * half * np.sin(angle)))
    segments = [("harmonic", 180, 10), ("harmonic", 180, -10)]
    checks = [
        analysed(
            "flat-rocker", segments=segments, cam={"rotation": rotation}, follower={"face_width": float(travel) * each}
        ).check("face-width")
        for each in (1.101, 1.099, 0.999)
    ]
    assert [check.status for check in checks] == ["pass", "warn", "fail"]
    assert checks[0].value == pytest.approx(travel, rel=1e-5)


def test_a_pair_needs_the_wider_of_its_two_faces():
    analysis = analysed("flat-rocker", cam={"closure": "conjugate", "second_base_radius": 20})
    travels = [np.ptp(wall.at(np.arange(0, 360, 0.1)).contact.on_face) for wall in analysis.mechanism.walls]
    assert abs(travels[0] - travels[1]) > 0.1
    assert analysis.check("face-width").value == pytest.approx(max(travels), rel=1e-4)


@pytest.mark.parametrize("id", ["face-width", "undercut"])
def test_variants_have_the_margins_of_single_designs(id):
    def case(radius):
        arm = follower("oscillating", "flat") | {"face_width": 30}
        return analysed(segments=ramps(8), follower=arm, cam={"base_radius": radius})

    criterion, angles, base = criteria()[id], np.arange(5.0, 360, 10), case(40)
    columns = with_variants(base.design, {"base_radius": np.array([[30.0], [60.0]])})
    varied = base.mechanism.with_variants(columns, None).at(angles)
    for margin_of in (criterion.margin, criterion.reserve):
        if (found := margin_of(varied)) is not None:
            assert found.shape == (2, 1)
            assert found == pytest.approx(np.array([margin_of(case(radius).at(angles)) for radius in (30, 60)]))


@pytest.mark.parametrize(("depth", "status"), [(6.01, "pass"), (5.99, "warn"), (0.01, "warn"), (-0.01, "fail")])
def test_a_roller_must_bear_on_half_of_its_grooves_depth(depth, status):
    """The groove runs from a radius of 54 to 66. The roller is so slim that it touches where its centre is."""
    pivot = 90 * math.cos(math.radians(LIFT / 2)) + math.sqrt(66**2 - (54 + depth) ** 2)
    check = camstudio.analyze(barrel(pivot_distance=pivot, radius=0.01)).check("engagement")
    assert (check.status, check.value, check.limit, check.aim) == (status, pytest.approx(depth), 0, 6)
    assert ("leaves the track" in check.message) == (status == "fail")
