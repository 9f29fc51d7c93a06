"""Tables whose headings, notes or number formats change what their numbers mean."""

import numpy as np
import openpyxl
import pytest

import camstudio
from tests.measurement.bench import TURN, Lobe, command, csv, imported, written
from tests.measurement.test_two_readings import ANGLES, KNIFE, LIFT, OUTLINE, is_the_lobe
from tests.support import design

ARM = {
    "cam": {"base_radius": 40},
    "follower": {"motion": "oscillating", "radius": 10, "pivot_distance": 100, "arm_length": 80, "offset": 0},
}


@pytest.fixture
def run(tmp_path):
    return lambda text, *options, **like: imported(tmp_path, written(tmp_path, text), *options, **(like or KNIFE))


def warned(result, *words):
    assert result.status == 0, result.said
    return any(line.startswith("Warning:") and all(w in line for w in words) for line in result.said.splitlines())


@pytest.mark.parametrize("rotation", ["cw", "ccw"])
@pytest.mark.parametrize("heading", ["Cam angle (deg)", "Rotation (deg)"])
def test_radii_against_the_cams_rotation(run, heading, rotation):
    text, like = csv(f"{heading},Radius (mm)", ANGLES, 30 + LIFT), KNIFE | {"cam": {"rotation": rotation}}
    assert run(text, **like).stopped_with("--angles rotation", "--angles polar")
    assert is_the_lobe(run(text, "--angles", "rotation", **like))


def test_polar_angles_that_are_headed_as_the_cams(run):
    text = csv("Cam angle,Radius (mm)", ANGLES, 30 + Lobe()(90 - ANGLES))
    assert is_the_lobe(run(text, "--angles", "polar"))
    assert is_the_lobe(run(text, "--no-reverse"))


@pytest.mark.parametrize("heading", ["°CA", "deg CA", "Angle [°CA]", "Engine degrees"])
def test_names_of_crank_degrees(run, heading):
    assert is_the_lobe(run(csv(f"{heading},Lift (mm)", 2 * ANGLES, LIFT)))


@pytest.mark.parametrize("heading", ["CA", "CA (deg)", "CAD", "Angle (CAD)", "CA [deg aTDC]", "Cam angle (°CA)"])
def test_what_may_be_crank_degrees_is_asked_about(run, heading):
    assert run(csv(f"{heading},Lift (mm)", ANGLES, LIFT)).stopped_with("--crank-degrees", "--cam-degrees")


def test_what_may_be_crank_radians_is_asked_about(run):
    assert run(csv("CA (rad),Lift (mm)", np.radians(ANGLES), LIFT)).stopped_with(
        "radians of the crank", "--turn 12.566"
    )


def formatted(folder, heading, lifts, code):
    book = openpyxl.Workbook()
    book.active.append(["Angle", heading])
    for row in zip(ANGLES, lifts, strict=True):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = code
    book.save(folder / "data.xlsx")
    return imported(folder, folder / "data.xlsx", **KNIFE)


@pytest.mark.parametrize(("code", "mm"), [('0.0000" in"', 25.4), ('0.000\\"', 25.4), ("0.00\\ \\c\\m", 10)])
def test_a_unit_in_a_number_format(tmp_path, code, mm):
    assert formatted(tmp_path, "Lift", Lobe(60)(ANGLES) / mm, code).size[1] == pytest.approx(60, abs=0.01)


def test_a_number_format_that_contradicts_its_heading(tmp_path):
    assert formatted(tmp_path, "Lift (mm)", LIFT / 2, '0.00" in"').stopped_with("--unit inch", "--unit mm")


@pytest.mark.parametrize("heading", ["Velocity (mm/rad)", "Lift increment per step (mm)", "Spring force (N)", "F (N)"])
def test_a_sole_column_of_something_else(run, heading):
    text = csv(f"Angle,{heading}", ANGLES, LIFT)
    assert run(text).stopped_with(heading, "--kind lift")
    assert is_the_lobe(run(text, "--kind", "lift"))
    assert warned(run(text, "--columns", "1,2"), heading)


@pytest.mark.parametrize(
    ("head", "per_degree"),
    [
        ("Angle,Swing (mrad)", 1000 * np.pi / 180),
        ("Angle,Swing (arcmin)", 60),
        ("Angle,Swing (gon)", 10 / 9),
        ("Swing in radians\nAngle (deg),psi", np.pi / 180),
    ],
)
def test_units_of_an_arms_swing(run, head, per_degree):
    assert is_the_lobe(run(csv(head, ANGLES, LIFT * per_degree), **ARM))


def test_radians_in_the_title_or_nowhere(run):
    columns = np.radians(ANGLES), np.radians(LIFT)
    assert is_the_lobe(run(csv("Angles in radians\ntheta,psi", *columns), **ARM))
    assert warned(run(csv("theta,psi", *columns), **ARM), "radians")


@pytest.mark.parametrize(
    ("heading", "turn"), [("Angle (x pi rad)", 2), ("Angle (mrad)", 2000 * np.pi), ("Angle (0 to 2 pi rad)", 2 * np.pi)]
)
def test_units_of_the_cam_angle(run, heading, turn):
    assert is_the_lobe(run(csv(f"{heading},Lift (mm)", ANGLES * turn / 360, LIFT)))


def offset_circle(radius):
    """Each offset of an eccentric circle is a circle."""
    points = 5j + radius * np.exp(1j * np.radians(ANGLES))
    return points.real, points.imag


def test_a_toolpath_needs_its_radius(run):
    text = csv("Toolpath X,Toolpath Y", *offset_circle(43))
    assert run(text).stopped_with("--probe-radius", "--curve pitch")
    assert run(text, "--probe-radius", "3").size == pytest.approx((35, 10), abs=0.01)


def test_the_outer_wall_of_a_groove(run):
    text = csv("Outer wall X,Outer wall Y", *offset_circle(60))
    like = {"cam": {"closure": "groove", "clearance": 0.5}, "follower": {"radius": 9.75}}
    assert run(text, **like).stopped_with("--curve pitch --probe-radius 20", "--curve surface")
    assert run(text, "--curve", "pitch", "--probe-radius", "20", **like).size == pytest.approx((35, 10), abs=0.01)
    assert is_the_lobe(run(csv("Outer X,Outer Y", OUTLINE.real, OUTLINE.imag)))


def test_an_exported_cutter_table_is_not_taken_for_the_surface(tmp_path):
    camstudio.save(design(), tmp_path / "a.cam.toml")
    assert command("export", tmp_path / "a.cam.toml", "-o", tmp_path / "a.csv", "--table", "cutter")[0] == 0
    assert imported(tmp_path, tmp_path / "a.csv").stopped_with("cutter path", "--curve pitch", "--probe-radius")


@pytest.mark.parametrize("heading", ["Lift (mm; positive towards the cam centre)", "Stock removal from blank (mm)"])
def test_readings_that_are_said_to_run_inwards(run, heading):
    text = csv(f"Angle,{heading}", ANGLES, 8 - LIFT)
    assert run(text).stopped_with("--base-at highest")
    assert is_the_lobe(run(text, "--base-at", "highest"))


def test_diameters_are_warned_of(run):
    text = csv("Angle,Diameter (mm)", ANGLES, 2 * (30 + LIFT))
    assert warned(run(text, "--kind", "polar"), "Diameter (mm)", "--unit 0.5mm")
    assert run(text, "--kind", "polar", "--unit", "0.5mm").size == pytest.approx((30, 8), abs=0.01)


@pytest.mark.parametrize("note", ["Two-lobe cam: repeats every 180 deg", "Symmetrical about 180 deg"])
def test_a_repeat_that_is_not_made_is_warned_of(run, note):
    assert warned(run(csv(f"{note}\nAngle,Lift (mm)", ANGLES / 2, LIFT)), note)
    assert not warned(run(csv(f"{note}\nAngle,Lift (mm)", ANGLES, LIFT)), note)


def test_a_stated_step_between_readings(run):
    result = run(csv("Lift (mm) every 1 degree", LIFT))
    assert result.lift_at(TURN / 2) == pytest.approx(Lobe()(TURN), abs=0.01)
    assert run(csv("Lift (mm) every 2 crank degrees", LIFT)).stopped_with("--turn 360", "--turn 180")


@pytest.mark.parametrize("note", ["Base circle radius: 25 mm", "Base circle diameter 5 cm"])
def test_a_stated_base_circle(run, tmp_path, note):
    text = csv(f"{note}\nAngle,Lift (mm)", ANGLES, LIFT)
    assert warned(run(text), note, "--base-radius 25")
    assert "--base-radius 25" in command("inspect", tmp_path / "like.cam.toml", tmp_path / "data.csv")[1]
    assert not warned(run(text, "--base-radius", "25"), note)
