"""A start angle turns the whole cycle, and changes nothing else."""

import math

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

import camstudio
from camstudio.design.errors import DesignError
from camstudio.motion import editing
from camstudio.motion.cycle import cycle_of
from camstudio.motion.program import program_of
from camstudio.synthesis.measurement.law_fitting import fit_laws
from tests.drawings import drawn, whole, words_of
from tests.support import KINDS, PAIRINGS, design, distance, flattened, follower_for, of_kind

PLAIN = [("cycloidal", 100, 12), ("dwell", 60, 0), ("modified-sine", 120, -12), ("dwell", 80, 0)]
ROUGH = [
    ("parabolic", 80, 10),
    ("constant-velocity", 40, 2),
    ("spline", 100, -9, {"points": [{"at": 0.4, "displacement": -2}]}),
    ("harmonic", 90, -3),
    ("dwell", 50, 0),
]


def program(cam):
    return program_of(cam.segments, cycle_of(cam))


def apart(one, other):
    return np.abs((np.asarray(one) - other + 180) % 360 - 180)


def near(value, least):
    return None if value is None else pytest.approx(value, rel=1e-5, abs=least)


def test_a_rise_runs_through_zero_by_its_closed_form():
    shifted = program(design(segments=PLAIN, start_angle=-30))
    angles = np.array([330, 350, 0, 20, 69.5])
    x = (angles + 30) % 360 / 100
    motion = shifted.at(shifted.stations(angles))
    assert motion[0] == pytest.approx(12 * (x - np.sin(math.tau * x) / math.tau), abs=1e-12)
    assert motion[1] == pytest.approx(12 * (1 - np.cos(math.tau * x)) / math.radians(100), abs=1e-12)
    assert shifted.joints.tolist() == [330, 430, 490, 610, 690]
    assert [shifted.ranges_of(index) for index in (0, 1)] == [((330, 360), (0, 70)), ((70, 130),)]
    assert [shifted.segment_at(angle) for angle in (0, 69, 70, 329, 330, 360)] == [0, 0, 1, 3, 0, 0]
    assert [shifted.into(0, angle) for angle in (325, 340, 10, 75)] == [-5, 10, 40, 105]


def test_a_joint_on_zero_splits_nothing():
    plain, shifted = program(design(segments=PLAIN)), program(design(segments=PLAIN, start_angle=260))
    assert len(shifted.pieces) == len(plain.pieces)
    assert [shifted.ranges_of(index) for index in (0, 1)] == [((260, 360),), ((0, 60),)]
    assert (shifted.segment_at(0), shifted.segment_at(360)) == (1, 0)


_NEAR_JOINTS = st.builds(
    lambda joint, miss: 360 - joint + miss,
    st.sampled_from([40, 80, 120, 160, 220, 310, 360]),
    st.sampled_from([0, 1e-10, -1e-10, 1e-9, -1e-9, 1e-7, -1e-7, 1e-3]),
)


@given(st.floats(-360, 360) | _NEAR_JOINTS)
def test_the_motion_and_its_steps_are_only_moved(start):
    plain, shifted = program(design(segments=ROUGH)), program(design(segments=ROUGH, start_angle=start))
    angles = np.arange(0.25, 360, 3.1)
    assert shifted.at(shifted.stations(angles + start)) == pytest.approx(plain.at(plain.stations(angles)), abs=1e-7)
    assert len(shifted.discontinuities) == len(plain.discontinuities)
    for step in plain.discontinuities:
        assert any(s.order == step.order and apart(s.angle, step.angle + start) < 1e-8 for s in shifted.discontinuities)
    grid = shifted.grid().angle
    assert (grid[0], grid[-1]) == (0, 360)
    assert np.diff(grid).min() > -1e-12
    covered = [end - first for index in range(5) for first, end in shifted.ranges_of(index)]
    assert sum(covered) == pytest.approx(360)


@pytest.mark.parametrize(("kind", "motion", "tip"), PAIRINGS)
def test_checks_and_results_are_the_same_at_shifted_angles(kind, motion, tip):
    segments = [(law, span, lift / 2) for law, span, lift in PLAIN]
    cam = of_kind(kind, segments=segments, follower=follower_for(kind, motion, tip), limits={"pressure_angle": 5})
    plain, shifted = camstudio.analyze(cam), camstudio.analyze(replace(cam, start_angle=317.3))
    for before, after in zip(plain.checks, shifted.checks, strict=True):
        assert (after.id, after.status) == (before.id, before.status)
        if after.id in ("arm-clearance", "pivot-clearance"):
            # A bar that is cut at another place has other metal under the arm. On a disc the gap is only sampled.
            assert kind.startswith("linear") or after.value == near(before.value, 0.01)
            continue
        assert after.value == near(before.value, 1e-9)
        lengths = [sum(end - start for start, end in each.ranges) for each in (before, after)]
        assert lengths[1] == pytest.approx(lengths[0], abs=0.2)
    if tip != "flat":  # whose pressure angle is the same at many places
        assert apart(shifted.check("pressure-angle").angle, plain.check("pressure-angle").angle + 317.3) < 0.01
    assert shifted.results.keys() == plain.results.keys()
    for name, value in plain.results.items():
        if not name.endswith("_angle") and "clearance" not in name:
            assert shifted.results[name] == near(value, 1e-7), name


def outlines(cam, path):
    camstudio.export(cam, path)
    return [each for each in ezdxf.readfile(path).modelspace().query("LWPOLYLINE") if "PROFILE" in each.dxf.layer]


@pytest.mark.parametrize("start", [317.3, 40])  # 0° falls in the rise, and in the last dwell
@pytest.mark.parametrize("kind", ["disc", "groove", "conjugate"])
def test_the_same_plate_is_cut_turned_and_with_no_more_arcs(kind, start, tmp_path):
    cam = of_kind(kind, {"rotation": "ccw"}, segments=PLAIN)
    plain, shifted = (outlines(each, tmp_path / "cam.dxf") for each in (cam, replace(cam, start_angle=start)))
    assert plain
    for before, after in zip(plain, shifted, strict=True):
        assert len(after) <= len(before)
        turned = flattened(before, 1e-4) * np.exp(-1j * math.radians(start))
        assert max(distance(point, turned) for point in flattened(after, 1e-2)) < 0.005


@pytest.mark.parametrize("kind", ["linear", "linear-groove", "barrel", "face"])
def test_a_straight_track_is_the_same_one_cut_at_another_place(kind):
    cam = of_kind(kind, segments=PLAIN)
    plain, shifted = camstudio.analyze(cam), camstudio.analyze(replace(cam, start_angle=317.3))
    angles = np.arange(1.0, 360, 7)
    moved = shifted.at(angles + 317.3).contact.profile - plain.at(angles).contact.profile
    length = KINDS[kind].get("length") or math.tau * KINDS[kind]["pitch_radius"]
    assert moved.imag == pytest.approx(0, abs=1e-9)
    assert np.minimum(*(apart(way * moved.real / length * 360, 317.3) for way in (1, -1))) == pytest.approx(0, abs=1e-9)


def test_a_bar_that_ends_on_a_slope_is_whole(tmp_path):
    def area_and_length(start):
        (outline,) = outlines(of_kind("linear", segments=PLAIN, start_angle=start), tmp_path / "bar.dxf")
        points = flattened(outline, 1e-4)
        return abs((points.conj() * np.roll(points, -1)).imag.sum()) / 2, np.ptp(points.real)

    assert area_and_length(310) == pytest.approx((area_and_length(0)[0], 400), rel=2e-5)


def test_an_open_cam_is_refused_one():
    sector = design(segments=[("cycloidal", 100, 12)], cam={"open": True})
    with pytest.raises(DesignError, match=r"start_angle.*put a dwell first"):
        camstudio.analyze(replace(sector, start_angle=20))
    with pytest.raises(DesignError, match="put a dwell first"):
        editing.with_start(sector, 20)


@pytest.mark.parametrize(
    ("first", "last", "by", "starts"),
    [
        (0, 0, -45, [345, 130, 190, 310]),
        (4, 4, 10, [40, 130, 190, 310]),
        (0, 1, 10, [40, 140, 190, 310]),
        (3, 4, 10, [40, 130, 190, 320]),
        (2, 2, 10, [30, 130, 200, 310]),
        (0, 0, 500, [129, 130, 190, 310]),
        (0, 4, 60, [90, 190, 250, 10]),
    ],
)
def test_sliding_joints_leaves_the_others_at_their_cam_angles(first, last, by, starts):
    slid = editing.joints_slid(design(segments=PLAIN, start_angle=30), first, last, by, 1)
    assert program(slid).starts.tolist() == starts


def test_a_drawing_gives_each_segment_its_cam_angles(tmp_path):
    _, space = drawn(whole("disc", start_angle=311), tmp_path)
    assert "311 71 14 Cycloidal 71 121 0 Dwell" in words_of(space)


def test_a_shifted_measurement_is_fitted_where_it_lies():
    angles = np.arange(0.0, 360, 2)
    source = camstudio.analyze(design(segments=PLAIN))
    readings = "".join(f"{a:g} {s:.4f}\n" for a, s in zip(angles, source.at(angles).motion[0], strict=True))
    fitted = fit_laws(design(segments=[("measured", 360, 0, {"readings": readings})], start_angle=300))
    assert camstudio.analyze(fitted.design).at(angles + 300).motion[0] == pytest.approx(
        source.at(angles).motion[0], abs=0.02
    )
