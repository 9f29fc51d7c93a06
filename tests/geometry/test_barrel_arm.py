"""A barrel cam under a swinging arm, proved by riding a real cylinder on the exported solid."""

import math

import numpy as np
import pytest

import camstudio
from camstudio.design.edits import with_values
from tests.solids import cylinder_gap, sections_of
from tests.support import of_kind

LIFT, RISE = 16.0, 130.0
SEGMENTS = [("cycloidal", RISE, LIFT), ("dwell", 50, 0), ("cycloidal", RISE, -LIFT), ("dwell", 50, 0)]
ARM = {"motion": "oscillating", "tip": "roller", "radius": 8, "pivot_distance": 101, "arm_length": 90}


def barrel(rotation="ccw", **follower):
    """The pivot is 11 mm too far out, so that the walls differ plainly from those of an unrolled cam."""
    return of_kind(
        "barrel",
        {"rotation": rotation},
        follower=ARM | follower,
        segments=SEGMENTS,
        loads={"inertia": 0.01, "spring_arm": 50},
    )


def swing(angle):
    """The arm's angle above level and its rate, in radians, from the cycloid's closed form."""
    x = np.clip(angle / RISE, 0, 1) - np.clip((angle - 180) / RISE, 0, 1)
    way = np.where(angle < 180, 1, -1)
    lift = math.radians(LIFT)
    return lift * (x - np.sin(math.tau * x) / math.tau - 0.5), way * lift / math.radians(RISE) * (
        1 - np.cos(math.tau * x)
    )


def roller_at(angle):
    """Across the drum, positive to the right as seen from outside, and along it."""
    tilt = swing(np.asarray(angle, float))[0]
    return 101 - 90 * np.cos(tilt), 48 + 90 * (np.sin(tilt) + math.sin(math.radians(LIFT / 2)))


@pytest.mark.parametrize("rotation", ["ccw", "cw"])
def test_the_pressure_angle_follows_the_closed_form_across_the_width(rotation):
    angles = np.linspace(0, 360, 7201)[:-1]
    (tilt, rate), way = swing(angles), 1 if rotation == "cw" else -1

    def pressure_angle(depth):
        return np.degrees(np.arctan2(90 * rate * np.cos(tilt), depth + way * 90 * rate * np.sin(tilt)) + way * tilt)

    analysis = camstudio.analyze(barrel(rotation))
    assert analysis.at(angles).contact.pressure_angle == pytest.approx(pressure_angle(60), abs=1e-9)
    worst = max(np.abs(pressure_angle(depth)).max() for depth in (54, 60, 66))
    assert analysis.check("pressure-angle").value == pytest.approx(worst, abs=1e-4)


@pytest.mark.parametrize(("suffix", "rotation"), [(".stl", "ccw"), (".stl", "cw"), (".step", "cw")])
def test_a_real_cylinder_touches_each_wall_along_its_length(suffix, rotation, tmp_path):
    camstudio.export(barrel(rotation), tmp_path / f"cam{suffix}")
    section = sections_of(tmp_path / f"cam{suffix}", rotation)
    for angle in np.arange(7.0, 360, 58):
        across, height = roller_at(angle)
        for depth in (54.5, 62):
            lower, upper = cylinder_gap(section(angle, depth), complex(across, height))
            assert (lower - 8, upper - 8) == pytest.approx((0, 0.05), abs=0.002), (angle, depth)


def test_the_curvature_is_that_of_a_section_through_the_rollers_path():
    """The roller's axis is followed through a plane that is fixed in the drum, by finite differences."""
    angle, step, depth = 100.0, 0.05, 60.0

    def pierces(turned):
        across, height = roller_at(angle + turned)
        return (across - depth * math.sin(math.radians(turned))) / math.cos(math.radians(turned)) + 1j * height

    before, middle, after = map(pierces, (-step, 0, step))
    first, second = (after - before) / 2, after - 2 * middle + before
    radius = abs(first) ** 3 / abs((first.conjugate() * second).imag)
    assert camstudio.analyze(barrel()).at([angle]).contact.surface_radius[0] == pytest.approx(radius - 8, rel=1e-5)


def test_the_stress_is_taken_on_the_depth_that_still_bears():
    analysis = camstudio.analyze(barrel())
    aside = 101 - 90 * math.cos(math.radians(LIFT / 2))
    assert math.sqrt(66**2 - (aside + 8) ** 2) < 54 + analysis.check("engagement").value < math.sqrt(66**2 - aside**2)
    at = analysis.at([30.0])
    tilt, rate = swing(np.array(30.0))
    lean = math.atan2(90 * rate * math.cos(tilt), 60 - 90 * rate * math.sin(tilt))
    depth = math.sqrt(66**2 - (roller_at(30.0)[0] + 8 * math.sin(lean)) ** 2) - 54
    load, curvature = at.on_loaded_wall(at.forces.normal)
    line = math.sqrt(load[0] * 206_000 / (2 * 0.91) * curvature[0] / (math.pi * depth))
    assert at.contact_stress[0] == pytest.approx(line, rel=0.08)  # the inner radius may bear a little more
    assert at.contact_stress[0] >= line * (1 - 1e-9)


@pytest.mark.parametrize(("pivot", "status"), [(90, "pass"), (118, "warn"), (130, "fail")])
def test_a_roller_that_swings_out_of_its_groove_is_caught(pivot, status, tmp_path):
    cam = barrel(pivot_distance=pivot)
    assert camstudio.analyze(cam).check("engagement").status == status
    if status == "fail":
        with pytest.raises(camstudio.Refused, match="leaves the track"):
            camstudio.export(cam, tmp_path / "cam.stl")


def test_a_roller_that_misses_the_drum_names_the_pivot():
    with pytest.raises(camstudio.DesignError, match=r"pivot_distance.*about 89\.56 mm"):
        camstudio.analyze(barrel(pivot_distance=140))


def test_the_points_of_the_table_lie_on_the_roller_and_the_pitch_cylinder(tmp_path):
    camstudio.export(barrel(), tmp_path / "cam.txt", step=10)
    x, y, z = np.loadtxt(tmp_path / "cam.txt").T
    angles = np.arange(0, 361, 10.0)
    across, height = roller_at(angles)
    seen = (x + 1j * y) * np.exp(1j * np.radians(angles))
    assert abs(seen) == pytest.approx(60, abs=1e-6)
    assert np.hypot(-seen.real - across, z - height) == pytest.approx(8, abs=1e-6)


@pytest.mark.parametrize("suffix", [".dxf", ".nc"])
def test_the_flat_files_pass_their_proofs(suffix, tmp_path):
    """On a small drum, where the wall's slope changes quickly with the depth."""
    cam = with_values(barrel(), {("cam", "pitch_radius"): 36})
    assert camstudio.export(cam, tmp_path / f"cam{suffix}").proof.deviation <= 0.001
