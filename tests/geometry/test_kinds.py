"""Each wall of each kind of cam, read back from its DXF and ridden by plain geometry."""

import math

import ezdxf
import numpy as np
import pytest
from scipy.optimize import brentq

import camstudio
from camstudio.analysis.crossover import crossovers
from camstudio.cli import main
from camstudio.design.edits import with_values
from camstudio.synthesis.sizing import sized
from tests.support import KINDS, distance, flattened, follower, of_kind, ridden

ANGLES = np.arange(12.5, 350, 17)
SWING = [("cycloidal", 120, 12), ("dwell", 50, 0), ("modified-sine", 130, -12), ("dwell", 60, 0)]
HARMONIC = [("harmonic", 180, 20), ("harmonic", 180, -20)]


def walls(cam, folder):
    camstudio.export(cam, folder / "cam.dxf")
    found = ezdxf.readfile(folder / "cam.dxf").modelspace().query("LWPOLYLINE")
    return {each.dxf.layer: flattened(each, 1e-5) for each in found}


def roller_centre(cam, angle, lift):
    """In the cam's frame."""
    f, sense = cam.follower, 1 if cam.cam.rotation == "ccw" else -1
    prime, flat = cam.cam.base_radius + f.radius, cam.cam.kind != "disc"
    if cam.oscillating:
        pivot, arm = f.pivot_distance, f.arm_length
        rest = math.radians(-6) if flat else math.acos((pivot**2 + arm**2 - prime**2) / (2 * pivot * arm))
        rest = rest if f.pivot_height is None or not flat else math.asin((prime - f.pivot_height) / arm)
        place = pivot + 1j * flat * (prime - arm * math.sin(rest)) - arm * np.exp(-1j * (rest + math.radians(lift)))
    else:
        place = complex(f.offset, lift + (prime if flat else math.sqrt(prime**2 - f.offset**2)))
    if not flat:
        return place * np.exp(-1j * sense * math.radians(angle))
    return place + sense * angle / 360 * (-math.tau * cam.cam.pitch_radius if cam.drum else cam.cam.length)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize(
    ("kind", "motion"),
    [(kind, "translating") for kind in ("groove", "linear", "linear-groove", "barrel", "face")]
    + [(kind, "oscillating") for kind in ("groove", "linear", "linear-groove")],
)
def test_a_roller_on_each_wall_gives_back_the_motion(kind, motion, rotation, tmp_path):
    offset = 0 if kind in ("barrel", "face") else 4
    tip = follower(motion, "roller", offset=offset) | ({"pivot_height": 30} if rotation == "cw" else {})
    cam = of_kind(kind, {"rotation": rotation}, follower=tip, segments=SWING)
    found = walls(cam, tmp_path)
    assert set(found) == ({"PROFILE", "PROFILE_OUTER"} if cam.closure == "groove" else {"PROFILE"})
    for layer, wall in found.items():
        reach = cam.follower.radius + 0.05 * (layer == "PROFILE_OUTER")
        for angle, lift in zip(ANGLES, camstudio.analyze(cam).at(ANGLES).motion[0], strict=True):

            def gap(at, angle=angle, wall=wall, reach=reach):
                return distance(roller_centre(cam, angle, at), wall) - reach

            assert (gap(lift + 1) > 0) == (layer == "PROFILE")
            assert brentq(gap, lift - 1, lift + 1) == pytest.approx(lift, abs=0.0012)


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
@pytest.mark.parametrize("tip", ["roller", "flat"])
@pytest.mark.parametrize("motion", ["translating", "oscillating"])
def test_the_second_of_a_conjugate_pair_gives_way_as_the_first_lifts(motion, tip, rotation, tmp_path):
    tables = {"follower": follower(motion, tip, base=60, offset=3), "segments": SWING}
    cam = of_kind("conjugate", {"rotation": rotation, "base_radius": 60}, **tables)
    found, lift = walls(cam, tmp_path), camstudio.analyze(cam).at(ANGLES).motion[0]
    assert ridden(cam, found["PROFILE"], ANGLES) == pytest.approx(lift, abs=0.0012)
    # The second tip is under the cam. In a mirror it is on top, and the shaft turns the other way.
    mirrored = with_values(cam, {("cam", "rotation"): "cw" if rotation == "ccw" else "ccw"})
    assert ridden(mirrored, found["PROFILE_2"].conj(), ANGLES) == pytest.approx(12 - lift, abs=0.0012)


def test_the_outer_wall_alone_can_be_undercut(tmp_path):
    # A short deceleration is not involved: only the foot of the rise is sharp, and there the pitch curve is concave.
    segments = [("cycloidal", 120, 20, {"inflection": 0.05}), ("cycloidal", 240, -20)]
    tables = {"segments": segments, "follower": {"radius": 25}}
    assert camstudio.analyze(of_kind("disc", **tables)).check("undercut").status == "pass"
    check = camstudio.analyze(of_kind("groove", **tables)).check("undercut")
    assert (check.status, check.message.startswith("On the outer wall")) == ("fail", True)
    with pytest.raises(camstudio.Refused):
        camstudio.export(of_kind("groove", **tables), tmp_path / "cam.dxf")


@pytest.mark.parametrize("kind", ["barrel", "face"])
def test_a_drum_is_checked_at_its_inner_radius(kind):
    analysis = camstudio.analyze(of_kind(kind, {"width": 20, "clearance": None}, segments=HARMONIC))
    # s = 10 (1 − cos θ) at a radius of 50: the slope peaks at 10/50, and the path's least radius is 50²/10.
    assert analysis.check("pressure-angle").value == pytest.approx(math.degrees(math.atan(10 / 50)))
    assert analysis.check("curvature").value == pytest.approx(50**2 / 10 - analysis.design.follower.radius)


def test_crossovers_and_their_shock_follow_the_closed_form():
    cam = of_kind("linear-groove", {"length": 1e4}, segments=HARMONIC, loads={"spring_rate": None, "preload": None})
    omega = cam.speed * math.tau / 60
    # From where the load is zero the tip drifts by 10 (φ − sin φ), at a speed of 10 ω (1 − cos φ).
    phase = brentq(lambda turned: 10 * (turned - math.sin(turned)) - 0.05, 0, 1)
    speed = 10 * omega * (1 - math.cos(phase))
    found = crossovers(camstudio.analyze(cam).trace)
    assert np.array(found) == pytest.approx(np.array([(90, speed), (270, speed)]), rel=1e-4)


def test_stress_is_taken_on_the_wall_that_is_loaded():
    cam = of_kind("groove", {"clearance": 0}, segments=HARMONIC, loads={"spring_rate": None, "preload": None})
    at, roller = camstudio.analyze(cam).at([180.0]), cam.follower.radius
    force = cam.loads.mass * 0.010 * (cam.speed * math.tau / 60) ** 2
    top = cam.cam.base_radius + roller + 20
    hollow = top**2 / (top + 10) + roller
    pair = camstudio.analyze(cam).mechanism.pair
    assert at.forces.normal[0] == pytest.approx(-force)
    assert at.contact_stress == pytest.approx(pair.pressure(np.array([force]), np.array([1 / roller - 1 / hollow])))


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_can_be_sized(kind):
    assert camstudio.analyze(sized(of_kind(kind), ["base_radius"], {}).design).status != "fail"


CORNERS = [("constant-velocity", 110, 20), ("dwell", 60, 0), ("constant-velocity", 120, -20), ("dwell", 70, 0)]


@pytest.mark.parametrize("suffix", [".dxf", ".nc"])
@pytest.mark.parametrize("kind", ["linear", "linear-groove", "groove"])
def test_a_forced_export_loses_only_its_corners(kind, suffix, tmp_path):
    proof = camstudio.export(of_kind(kind, segments=CORNERS), tmp_path / f"cam{suffix}", force=True).proof
    assert proof.deviation <= 0.001
    if kind == "linear":  # the roller's centre is under the corner of its path when it tops the ramp's edge
        half = math.atan(20 / (400 * 110 / 360)) / 2
        assert proof.lift_lost == pytest.approx(10 * (1 - math.sqrt(1 - math.tan(half) ** 2)), abs=0.001)


def test_an_undercut_drum_cannot_be_forced(tmp_path):
    with pytest.raises(camstudio.Refused, match="cannot be trimmed"):
        camstudio.export(of_kind("barrel", segments=CORNERS), tmp_path / "cam.dxf", force=True)


def test_a_linear_cams_table_has_its_curvature(tmp_path):
    camstudio.export(of_kind("linear", segments=HARMONIC), tmp_path / "cam.csv")
    radius = np.genfromtxt(tmp_path / "cam.csv", delimiter=",", skip_header=1)[:, 10]
    assert radius[180] == pytest.approx((400 / math.tau) ** 2 / 10 - 10)
    assert np.isnan(radius[90])


@pytest.mark.parametrize("kind", ["groove", "conjugate"])
def test_the_second_surface_passes_its_own_inspection(kind, tmp_path):
    cam = of_kind(kind, segments=SWING)
    second = list(walls(cam, tmp_path).values())[1]
    np.savetxt(
        tmp_path / "points.csv",
        np.c_[second.real, second.imag][::9],
        delimiter=",",
        header="x [mm],y [mm]",
        comments="",
    )
    camstudio.save(cam, tmp_path / "a.cam.toml")
    assert main(["inspect", str(tmp_path / "a.cam.toml"), str(tmp_path / "points.csv")]) == 0
