"""Files that once gave a wrong cam. Each gives the right one, or stops with its cause."""

from functools import partial

import numpy as np
import pytest

from tests.measurement.bench import FILES, command, imported
from tests.support import path_of

FLAT = {"tip": "flat"}


@pytest.fixture
def run(tmp_path):
    return lambda name, *options, **changes: imported(tmp_path, FILES / name, *options, **changes)


near = partial(pytest.approx, abs=0.01)


@pytest.mark.parametrize("name", ["outlier-x10.csv", "outlier-angle.csv"])
def test_a_mistyped_line(name, run):
    assert run(name).stopped_with("line 12 ", "--outliers drop")
    status, said = command("inspect", path_of("double-dwell"), FILES / name)
    assert (status, "line 12 " in said) == (2, True)
    for options in (["--outliers", "drop"], ["--drop", "12"]):
        result = run(name, *options)
        assert result.lift_at([50, 130]) == near([10, 20])
        assert "line 12" in result.said


def test_dust(run):
    result = run("dust.csv", follower=FLAT)
    assert result.size[1] == near(8)
    assert result.analysis.check("undercut").status == "pass"
    assert all(f"line {line}" in result.said for line in (202, 642, 902, 1502))
    assert "Warning: 4 readings look wrong" in result.said


@pytest.mark.parametrize(("name", "step"), [("thou-8mm.csv", 0.0254), ("hundredths.csv", 0.01)])
def test_a_unit_in_the_heading(name, step, run):
    assert run(name).lift_at(130) == pytest.approx(8, abs=step)


@pytest.mark.parametrize("name", ["degmin-space.txt", "units-in-cells.xlsx", "transposed.csv"])
def test_lift_20_from_100_to_160_degrees(name, run):
    assert run(name).lift_at([0, 50, 100, 130, 160, 230, 300]) == near([0, 10, 20, 20, 20, 10, 0])


def test_readings_below_zero(run):
    result = run("base-zero-negative.csv")
    assert "The lowest, -20, was taken as the base circle. Give --base-at highest" in result.said
    assert result.lift_at([130, 330]) == near([0, 20])
    assert run("base-zero-negative.csv", "--base-at", "highest").lift_at([130, 330]) == near([20, 0])


@pytest.mark.parametrize(("name", "turn"), [("time-ms.csv", 200), ("time-base.txt", 0.5), ("servo-counts.txt", 4096)])
def test_a_first_column_that_is_no_angle(name, turn, run):
    assert run(name).stopped_with("one turn", f"--turn {turn} ")
    assert run(name, "--turn", turn).lift_at([0, 130 if name == "time-ms.csv" else 180]) == near(
        [0, 20 if name == "time-ms.csv" else 8]
    )


@pytest.mark.parametrize(
    "name",
    [
        "servo-percent.csv",
        "radians-overlap.txt",
        "side-constants.csv",
        "brackets.txt",
        "lift-only.txt",
        "second-sheet.xlsx",
    ],
)
def test_8_at_180_degrees(name, run):
    result = run(name)
    assert result.lift_at([0, 180]) == near([0, 8])
    assert result.lift_at(150) == near(result.lift_at(210))


def test_a_motion_that_never_returns(run):
    assert run("servo-feed.csv").stopped_with("does not return", "--complete open")
    result = run("servo-feed.csv", "--complete", "open")
    assert result.analysis.design.cam.open
    assert result.lift_at([0, 180, 360]) == near([0, 20, 40])


def test_half_a_lobe(run):
    assert run("half-lobe.csv").stopped_with("does not return", "--complete mirror", "--cam-degrees")
    mirrored = run("half-lobe.csv", "--cam-degrees", "--complete", "mirror")
    assert mirrored.lift_at([0, 30, 60, 90, 120, 240]) == near([0, 3, 6, 3, 0, 0])
    sector = run("half-lobe.csv", "--cam-degrees", "--complete", "open", "--fit").analysis.design
    assert [(each.law, each.span, each.lift) for each in sector.segments] == [("harmonic", 60, near(6))]


def test_two_pairs_of_x_and_y(run):
    assert run("pitch-and-surface.csv").stopped_with("--columns 1,2", "--columns 3,4", "pitch curve")
    assert run("pitch-and-surface.csv", "--columns", "3,4").size == near((30, 8))
    assert run("pitch-and-surface.csv", "--columns", "1,2", "--curve", "pitch").size == near((30, 8))


def test_a_gap(run):
    assert run("xy-gap.csv").stopped_with("gap of 80°", "from 140° to 220°")
    assert "Warning: There is a gap of 80°" in run("xy-gap.csv", "--accept", "gap").said


def test_no_run_out_from_a_dwell_that_was_filled_in(run):
    result = run("lobe-ends.csv")
    assert result.status == 0
    assert "run-out" not in result.said
    assert "differ by 0.1" in result.said


def test_two_sheets(run):
    assert run("two-lobes.xlsx").stopped_with('--sheet "Exhaust"', '--sheet "Intake"')
    result = run("two-lobes.xlsx", "--sheet", "Intake")
    assert result.lift_at(180) == near(8)
    assert 'sheet "Intake"' in result.said
    assert run("two-lobes.xlsx", "--sheet", "Intak").stopped_with('Did you mean "Intake"?')


@pytest.mark.parametrize(
    "name", ["hidden-frozen.dxf", "stock-circle.dxf", "closed-fit-spline.dxf", "hatch-only.dxf", "outline.svg"]
)
def test_base_30_and_lift_8(name, run):
    assert run(name).size == near((30, 8))


def test_no_header(run):
    assert run("no-header.dxf").size == pytest.approx((15, 8), abs=1e-3)


def test_a_mounting_slot(run):
    assert run("slotted.dxf").stopped_with("--axis=0,0")
    result = run("slotted.dxf", "--axis", "0,0")
    assert result.size == near((30, 8))
    assert "slot" in result.said


def test_a_snail(run):
    assert run("snail.dxf").stopped_with("radial step of 15 mm at 0°")


def test_the_tangent_cam_under_a_flat_face(run):
    """The face rests on the base circle or on the nose, whichever reaches higher."""
    result = run("tangent-cam.dxf", follower=FLAT)
    angle = np.arange(0.1, 360, 0.25)
    nose = 17 * np.sin(np.radians(angle)) + 6
    assert result.lift_at(angle) == pytest.approx(np.maximum(nose, 15) - 15, abs=1e-4)
    assert result.analysis.at(angle).contact.radius_of_curvature == near(np.where(nose > 15, 6, 15))
    assert result.analysis.check("undercut").status == "pass"


def test_the_tangent_cam_under_a_roller(run):
    """On the flank the roller's centre is at 25·sec θ, whose acceleration sets in with a step."""
    result, start = run("tangent-cam.dxf"), np.degrees(np.arcsin(9 / 17))
    past = np.arange(0.1, 29, 0.5)
    secant = 1 / np.cos(np.radians(past))
    assert result.lift_at(start + past) == pytest.approx(25 * secant - 25, abs=2e-4)
    assert result.analysis.at(start + past).motion[2] == pytest.approx(25 * (2 * secant**3 - secant), rel=0.01)
    assert result.analysis.at(start - past).motion[2] == pytest.approx(0, abs=0.05)
    assert result.analysis.check("continuity").status == "warn"
