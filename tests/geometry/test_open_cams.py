"""Cams that go there and back: their motion, their checks, and the parts that are exported."""

import math
from random import Random

import ezdxf
import numpy as np
import pytest

import camstudio
from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.sweep import harmonics
from camstudio.design.edits import with_values
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle
from camstudio.synthesis.matching import matched
from camstudio.synthesis.optimal import Goal, optimal
from camstudio.synthesis.polydyne import compensated
from camstudio.synthesis.remedies import remedies
from camstudio.synthesis.sizing import sized
from tests.geometry.test_kinds import roller_centre, walls
from tests.solids import cylinder_gap, nearest, sections_of, stl_triangles
from tests.support import KINDS, PAIRINGS, distance, flattened, follower, follower_for, of_kind, ridden

RAMP = [("dwell", 20, 0), ("cycloidal", 100, 12), ("dwell", 20, 0)]


def opened(kind, segments=RAMP, cam=None, **tables):
    if kind.startswith("linear"):
        segments = [(law, span * 360 / sum(row[1] for row in segments), lift) for law, span, lift in segments]
    return of_kind(kind, {"open": True} | (cam or {}), segments=segments, **tables)


def ramp(share):
    x = np.clip((share * 140 - 20) / 100, 0, 1)
    return 12 * (x - np.sin(math.tau * x) / math.tau)


def area(outline):
    return abs((outline * np.roll(outline, -1).conj()).imag.sum()) / 2


def test_the_spans_and_lifts_that_each_kind_allows():
    assert camstudio.analyze(opened("disc")).at([70, 140, 200, -5]).motion[0] == pytest.approx([6, 12, 12, 0])
    with pytest.raises(camstudio.DesignError, match="220° short of 360°"):
        camstudio.analyze(of_kind("linear", {"open": True}, segments=RAMP))
    with pytest.raises(camstudio.DesignError, match="20° over 360°"):
        camstudio.analyze(opened("disc", [*RAMP, ("dwell", 240, 0)]))
    with pytest.raises(camstudio.DesignError, match="close the cycle"):
        camstudio.analyze(of_kind("disc", segments=RAMP))


def test_a_plain_wedge_has_no_joint_and_a_closed_form(tmp_path):
    cam = opened("linear", [("constant-velocity", 360, 30)], {"length": 100})
    analysis = camstudio.analyze(cam)
    assert analysis.check("continuity").status == analysis.check("undercut").status == "pass"
    slope = math.atan(30 / 100)
    assert analysis.check("pressure-angle").value == pytest.approx(math.degrees(slope))
    (outline,) = walls(cam, tmp_path).values()
    assert area(outline) == pytest.approx(100 * (40 + 10 * (1 - math.cos(slope)) + 15))


def test_a_blend_starts_and_stops_at_rest():
    motion = camstudio.analyze(opened("disc", [("blend", 90, 10)])).at([0, 45, 90]).motion
    assert motion[1] == pytest.approx([0, 1.875 * 10 / (math.pi / 2), 0], abs=1e-9)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize(("motion", "tip"), [each[1:] for each in PAIRINGS if each[0] == "disc"])
def test_any_follower_on_a_sector_gives_back_the_motion(motion, tip, rotation, tmp_path):
    cam = opened("disc", cam={"rotation": rotation, "base_radius": 70}, follower=follower(motion, tip, base=70))
    if tip == "flat":
        cam = with_values(cam, {("follower", "pivot_distance"): 100})
    angles = np.linspace(0.1, 139.9 if tip != "knife" else 130, 9)  # bisection needs metal all the way down
    assert ridden(cam, walls(cam, tmp_path)["PROFILE"], angles) == pytest.approx(ramp(angles / 140), abs=0.0015)


def test_a_sector_stands_on_the_rest_of_its_base_circle(tmp_path):
    cam = opened("disc", [("constant-velocity", 120, 18)], follower={"tip": "knife"})
    # An Archimedean spiral from 40 to 58 over a third of a turn, and two thirds of a circle.
    assert area(walls(cam, tmp_path)["PROFILE"]) == pytest.approx(
        math.pi / 3 * (58**3 - 40**3) / (3 * 18) + 2 * math.pi / 3 * 40**2, rel=1e-4
    )


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize("motion", ["translating", "oscillating"])
@pytest.mark.parametrize("kind", ["groove", "linear-groove"])
def test_a_slot_is_all_that_the_roller_sweeps_and_no_more(kind, motion, rotation, tmp_path):
    cam = opened(kind, cam={"rotation": rotation, "clearance": None}, follower=follower_for(kind, motion, "roller"))
    camstudio.export(cam, tmp_path / "cam.dxf")
    found = {each.dxf.layer: each for each in ezdxf.readfile(tmp_path / "cam.dxf").modelspace().query("LWPOLYLINE")}
    assert {layer: each.closed for layer, each in found.items()} == {"PROFILE": True, "BLANK": True}
    slot, shares = flattened(found["PROFILE"], 1e-5), np.linspace(0, 1, 1401)
    extent = 360 if kind == "linear-groove" else 140
    path = np.array([roller_centre(cam, extent * share, ramp(share)) for share in shares])
    assert [distance(point, path) for point in slot[:: len(slot) // 150]] == pytest.approx(
        10 + 0 * slot[:: len(slot) // 150].real, abs=0.0012
    )
    assert area(slot) == pytest.approx(20 * abs(np.diff(path)).sum() + math.pi * 10**2, rel=2e-4)


@pytest.mark.parametrize("suffix", [".stl", ".step"])
@pytest.mark.parametrize(("rotation", "span", "lift"), [("ccw", 100, 12), ("cw", 320, 45)])
def test_a_cylinder_rides_a_bayonet_from_end_to_end(suffix, rotation, span, lift, tmp_path):
    """The second goes a whole turn, so that its two round ends overlap as a thread's do."""
    cam = opened("barrel", [("dwell", 20, 0), ("harmonic", span, lift), ("dwell", 20, 0)], {"rotation": rotation})
    camstudio.export(cam, tmp_path / f"cam{suffix}")
    section = sections_of(tmp_path / f"cam{suffix}", rotation)
    for depth in (54.5, 63):
        for share in (0.15, 0.5, 0.8):
            centre = 1j * (50 + lift * (1 - math.cos(math.pi * share)) / 2)
            assert cylinder_gap(section(20 + share * span, depth), centre) == pytest.approx((10, 10.05), abs=0.002)
        for angle, height, way in ((0, 50, 1), (span + 40, 50 + lift, -1)):
            seen = nearest(section(angle, depth), 1j * (height + 0.025))
            end = seen[(seen.real * way * (1 if rotation == "ccw" else -1) > 1) & (abs(seen) < 12)]
            assert len(end) > 20
            assert abs(end) == pytest.approx(10.025, abs=0.002)


@pytest.mark.parametrize("suffix", [".stl", ".step"])
def test_a_cylinder_rides_a_ramp_on_a_drums_end(suffix, tmp_path):
    camstudio.export(opened("face"), tmp_path / f"cam{suffix}")
    section = sections_of(tmp_path / f"cam{suffix}", "ccw")
    for angle in (1, 45, 70, 100, 139):
        assert cylinder_gap(section(angle, 60), 1j * (50 + ramp(angle / 140)))[0] == pytest.approx(10, abs=0.002)
    assert cylinder_gap(section(250, 60), 55j)[0] == pytest.approx(15, abs=1e-4)  # the bare ring


@pytest.mark.parametrize(("kind", "motion", "tip"), PAIRINGS)
def test_every_open_cam_is_cut_and_proved(kind, motion, tip, tmp_path):
    random = Random(f"{kind} {motion} {tip}")
    law, lift = random.choice(["constant-velocity", "cycloidal", "harmonic"]), random.choice([-9, 9])
    tables = {"cam": {"rotation": random.choice(["cw", "ccw"])}, "follower": follower_for(kind, motion, tip)}
    cam = opened(kind, [(law, random.randrange(110, 280), lift)], **tables)
    for suffix, options in ((".dxf", {}), (".dxf", {"allowance": 0.2}), (".nc", {"stock": 0.2})):
        assert camstudio.export(cam, tmp_path / f"cam{suffix}", tolerance=0.004, **options).proof.deviation <= 0.004
    assert "watertight" in camstudio.export(cam, tmp_path / "cam.stl", tolerance=0.01).summary[1]


def test_a_roller_needs_room_beside_the_step_of_a_snail(tmp_path):
    def snail(span, **follower):
        return opened("disc", [("harmonic", span, 20)], follower=follower)

    # The roller's centre is at 50, and the flank is a radius so many degrees behind it.
    for span, status in ((345, "pass"), (350, "fail")):
        check = camstudio.analyze(snail(span)).check("open-ends")
        assert (check.status, check.value) == (status, pytest.approx(50 * math.sin(math.radians(360 - span)) - 10))
    offered = remedies(camstudio.analyze(snail(360)))["open-ends"]
    assert "Shorten the spans to 347° in all" in map(str, offered)  # 50·sin 12.7° is the roller and 1 mm
    with pytest.raises(camstudio.Refused, match="other end"):
        camstudio.export(snail(350), tmp_path / "cam.dxf")
    assert camstudio.export(snail(360, tip="knife"), tmp_path / "cam.dxf").proof.lift_error < 0.0011


def test_a_groove_must_not_run_into_its_own_end():
    def land(span, lift):
        return camstudio.analyze(opened("groove", [("harmonic", span, lift)])).check("open-ends")

    assert (land(360, 30).status, land(360, 30).value) == ("pass", pytest.approx(30 - 20.05, abs=0.01))
    assert land(350, 5).status == "fail"


def test_a_hole_may_stand_where_a_slot_is_not():
    def wall(kind, angle):
        holes = {"count": 1, "diameter": 6, "circle": 100, "angle": angle}
        return camstudio.analyze(opened(kind, cam={"holes": holes})).check("bore-clearance").status

    # At 0° the follower is at +y, and the working part of an anticlockwise cam lies clockwise from there.
    assert [wall("groove", 200), wall("groove", 80), wall("disc", 200), wall("disc", -40)] == [
        "pass",
        "fail",
        "fail",
        "fail",
    ]


def test_a_fall_jams_on_the_way_back():
    guide = {"guide": {"friction": 0.9, "near": 100, "far": 120}}
    rising, falling = (
        camstudio.analyze(opened("linear", [("cycloidal", 360, lift)], {"length": 100}, loads=guide))
        for lift in (25, -25)
    )
    assert falling.check("jamming").status == "fail"
    assert falling.check("jamming").value == pytest.approx(rising.check("jamming").value)


@pytest.mark.parametrize("kind", KINDS)
def test_what_needs_a_cycle_says_so(kind):
    spring = {"material": "music-wire", "wire_diameter": 3, "mean_diameter": 24, "active_coils": 8}
    tables = {
        "train": {"stiffness": 900},
        "spring": spring | {"free_length": 80, "installed_length": 60},
        "limits": {"life": 1000, "output_error": 0.1},
        "drive": {"speed_fluctuation": 0.02, "balancing": "hole"},
        "follower": {"bearing_rating": 5000},
    }
    analysis = camstudio.analyze(opened(kind, **tables))
    for id in ("resonance", "output-error", "spring-surge", "surface-life", "bearing-life", "balance"):
        assert (analysis.check(id).status, NEEDS_A_CYCLE in analysis.check(id).message) == ("skipped", True)
    assert analysis.results["max_torque"] > 0
    assert not analysis.results.keys() & {"flywheel_inertia", "rms_torque", "surface_life", "natural_frequency"}
    for refused in (
        lambda: compensated(analysis),
        lambda: harmonics(analysis.trace, 9),
        lambda: optimal(analysis, 1, Goal("vibration")),
    ):
        with pytest.raises(camstudio.Refused, match="cycle that repeats"):
            refused()


def test_the_tools_keep_a_sectors_angle_and_its_lift():
    cam = opened("disc", [("C-1", 40, 5), ("constant-velocity", 40, 10), ("C-2", 40, 5)])
    spans = [each.span for each in matched(cam.segments, Cycle.SECTOR)]
    assert spans == pytest.approx([40, 40, 40])
    uneven = with_values(cam, {("segment", 1, "lift"): 20})
    assert [each.span for each in matched(uneven.segments, Cycle.SECTOR)] == pytest.approx([30, 60, 30])
    assert [each.lift for each in editing.raised(opened("disc").segments, [3], 2, Cycle.SECTOR)] == [0, 14, 0]
    assert optimal(camstudio.analyze(opened("disc")), 1, Goal()).best.within_limits
    assert camstudio.analyze(sized(opened("disc")).design).status != "fail"


def test_a_table_runs_to_the_end_of_the_sector(tmp_path):
    camstudio.export(opened("disc"), tmp_path / "cam.csv", step=30)
    rows = np.loadtxt(tmp_path / "cam.csv", delimiter=",", skiprows=1, usecols=(0, 1))
    assert rows[:, 0].tolist() == [0, 30, 60, 90, 120, 140]
    assert rows[:, 1] == pytest.approx(ramp(rows[:, 0] / 140))


@pytest.mark.parametrize(("span", "lift"), [(20, 5.236), (5, 0.3), (9, -1.2)])
def test_a_short_sector_keeps_its_hollows(span, lift, tmp_path):
    """They dip below the chord between its ends, which is no part of the cam."""
    cam = opened("disc", [("cycloidal", span, lift)], {"base_radius": 100}, follower={"radius": 3})
    x = np.linspace(0.05, 0.95, 7)
    wanted = lift * (x - np.sin(math.tau * x) / math.tau) - min(lift, 0)
    assert ridden(cam, walls(cam, tmp_path)["PROFILE"], span * x) == pytest.approx(wanted, abs=0.0015)
    camstudio.export(cam, tmp_path / "cam.stl")
    rim = stl_triangles(tmp_path / "cam.stl").reshape(-1, 3) @ [1, 1j, 0]
    rim = np.unique(rim[abs(rim) > 99])
    centres = 1j * (103 + wanted) * np.exp(-1j * np.radians(span * x))
    working = rim[np.argsort(np.angle(rim / 1j))]
    assert [distance(centre, working) for centre in centres[1:-1]] == pytest.approx([3] * 5, abs=0.0015)


def test_a_corner_that_no_cutter_reaches_is_named(tmp_path):
    cam = opened("disc", [("constant-velocity", 120, -15)], follower={"tip": "knife"})
    with pytest.raises(camstudio.Refused, match="corner at the sector's end"):
        camstudio.export(cam, tmp_path / "cam.nc")
    assert "failed its proof" in camstudio.export(cam, tmp_path / "cam.nc", force=True).warnings[0]
