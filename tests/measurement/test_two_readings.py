"""Files that can be read in two ways, or whose words change their meaning."""

import ezdxf
import numpy as np
import openpyxl
import pytest

import camstudio
from tests.measurement.bench import TURN, Lobe, command, csv, imported, pairs, written
from tests.support import design

ANGLES = np.arange(0, 360, 2.0)
LIFT = Lobe()(ANGLES)
OUTLINE = Lobe().outline()
KNIFE = {"follower": {"tip": "knife", "radius": None}}


def is_the_lobe(result):
    assert result.lift_at(TURN) == pytest.approx(Lobe()(TURN), abs=0.01), result.said
    return True


@pytest.fixture
def run(tmp_path):
    return lambda text, *options: imported(tmp_path, written(tmp_path, text), *options, **KNIFE)


@pytest.fixture
def drawn(tmp_path):
    def run(outlines, circles, *options, units=4):
        document = ezdxf.new(units=units)
        for points in outlines:
            document.modelspace().add_lwpolyline(pairs(points), close=True)
        for centre, radius in circles:
            document.modelspace().add_circle((centre.real, centre.imag), radius)
        document.saveas(tmp_path / "part.dxf")
        return imported(tmp_path, tmp_path / "part.dxf", *options, **KNIFE)

    return run


@pytest.mark.parametrize(
    ("heading", "other"),
    [
        ("Actual", 1.01 * LIFT),
        ("Gauge", LIFT - 3),
        ("Dial (in)", LIFT / 25.4),
        ("Exhaust", np.roll(LIFT, 55)),
        ("Measured radius", 30.1 + LIFT),
        ("Other", np.roll(LIFT, 55) - 1.5),
        ("Actual (tol 0.02)", 1.01 * LIFT),
        ("Sensor output", 1.01 * LIFT),
    ],
)
def test_a_second_motion_is_asked_about(run, heading, other):
    text = csv(f"Angle,Nominal lift,{heading}", ANGLES, LIFT, other)
    assert run(text).stopped_with("--columns 1,2", "--columns 1,3")


def test_rates_deviations_and_noise_are_no_second_motion(run):
    noise = np.random.default_rng(1).normal(20, 0.2, len(ANGLES))
    assert is_the_lobe(run(csv("Angle,Lift (mm),v,Error (um),T", ANGLES, LIFT, np.gradient(LIFT), 2 * LIFT, noise)))


def test_a_column_read_at_every_tenth_angle_is_a_rival(run):
    cells = [f"{lift:.4f}" if n % 10 == 0 else "" for n, lift in enumerate(1.5 * LIFT)]
    text = csv("Angle,Lift,Actual", ANGLES, LIFT, cells, row="{:g},{:.4f},{}")
    assert run(text).stopped_with("--columns 1,3")
    assert "Read 18 rows" in run(text, "--columns", "1,3").said


def test_two_motions_with_no_angles_are_no_outline(run):
    assert run(csv("Nominal,Actual", LIFT, 1.02 * LIFT)).stopped_with("--columns 1 ", "--columns 2 ")


def test_a_second_outline_is_asked_about(run):
    text = csv("X,Y,Xmeas,Ymeas", OUTLINE.real, OUTLINE.imag, 1.01 * OUTLINE.real, 1.01 * OUTLINE.imag)
    assert run(text).stopped_with("--columns 1,2", "--columns 3,4")
    text = csv("Xnom,Xact,Ynom,Yact", OUTLINE.real, 1.01 * OUTLINE.real, OUTLINE.imag, 1.01 * OUTLINE.imag)
    assert run(text).stopped_with("--columns 1,3", "--columns 2,4")


def test_a_bad_part_does_not_pass_on_its_nominal_column(tmp_path):
    camstudio.save(design(), like := tmp_path / "like.cam.toml")
    nominal = camstudio.analyze(design()).at(ANGLES).motion[0]
    data = written(tmp_path, csv("Angle,Design lift,Measured", ANGLES, nominal, 1.02 * nominal))
    assert [command("inspect", like, data, *more)[0] for more in ([], ["--columns", "1,3"])] == [2, 1]


@pytest.mark.parametrize("head", ["X_roller,Y_roller", "Cutter X,Cutter Y", "Follower positions\nX,Y"])
def test_what_may_be_a_pitch_curve_is_asked_about(run, head):
    text = csv(head, OUTLINE.real, OUTLINE.imag)
    assert run(text).stopped_with("--curve surface", "--curve pitch")
    assert "taken as the cam's surface" in run(text, "--curve", "surface").said


@pytest.mark.parametrize(("heading", "sign"), [("Angle (clockwise)", -1), ("Angle CW", -1), ("Angle CCW", 1)])
def test_polar_angles_run_as_they_are_headed(run, heading, sign):
    assert is_the_lobe(run(csv(f"{heading},Radius", sign * np.angle(OUTLINE, deg=True) % 360, np.abs(OUTLINE))))


def test_lifts_against_the_rotation_and_depths_are_asked_about(run):
    text = csv("Angle CW,Lift", ANGLES, LIFT)
    assert run(text).stopped_with("--no-reverse", "--reverse")
    assert is_the_lobe(run(text, "--no-reverse"))
    text = csv("Angle,Depth (mm)", ANGLES, 8 - LIFT)
    assert run(text).stopped_with("--base-at highest")
    assert is_the_lobe(run(text, "--base-at", "highest"))


def test_mixed_units_are_each_converted(run):
    assert is_the_lobe(run(csv("X (in),Y (cm)", OUTLINE.real / 25.4, OUTLINE.imag / 10)))
    cells = [f"{lift:.3f} mm" if lift > 1 else f"{1000 * lift:.0f} µm" for lift in LIFT]
    assert is_the_lobe(run(csv("Angle,Lift", ANGLES, cells, row="{:g},{}")))


def test_degrees_and_minutes_with_a_colon(run):
    assert is_the_lobe(run(csv("Angle,Lift", ANGLES, Lobe()(ANGLES + 0.5), row="{:g}:30,{:.4f}")))


@pytest.mark.parametrize("damaged", ["50,1O.0", "5O,0.05", "50,0,05", "50,#DIV/0!"])
def test_a_damaged_line_can_be_dropped(run, damaged):
    lines = csv("Angle,Lift", ANGLES, LIFT).split("\n")
    lines[26] = damaged
    assert run("\n".join(lines)).stopped_with("--drop 27")
    assert is_the_lobe(run("\n".join(lines), "--drop", "27"))


def test_errors_and_hidden_cells_of_a_workbook_are_named(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "data.xlsx"
    for row in [("Angle", "Lift"), *zip(ANGLES, LIFT, strict=True)]:
        book.active.append(row)
    book.active["B30"] = "#DIV/0!"
    book.active.row_dimensions[50].hidden = book.active.column_dimensions["B"].hidden = True
    book.save(path)
    assert imported(tmp_path, path).stopped_with("line 30", "#DIV/0!")
    result = imported(tmp_path, path, "--drop", "30")
    assert is_the_lobe(result)
    assert "hidden in the workbook were read: line 50; column 2" in result.said


def test_tables_one_above_another_are_offered_and_pages_are_joined(run):
    text = csv("Intake\nAngle,Lift", ANGLES, 2 * LIFT) + csv("\nExhaust\nAngle,Lift", ANGLES, LIFT)
    assert run(text).stopped_with('--sheet "Intake"', '--sheet "Exhaust"')
    assert is_the_lobe(run(text, "--sheet", "exhaust"))
    assert is_the_lobe(run("".join(csv("X,Y", page.real, page.imag) for page in np.split(OUTLINE, 4))))


def keyed(centre):
    bore = 8 * np.exp(1j * np.linspace(0.3, 2 * np.pi - 0.3, 90))
    return centre + np.append(bore, [10 + 1j * bore[-1].imag, 10 + 1j * bore[0].imag])


@pytest.mark.parametrize(("outlines", "circles"), [([], [(-4j, 8)]), ([keyed(-4j)], [])])
def test_the_bore_of_an_eccentric_is_not_the_cam(drawn, outlines, circles):
    assert drawn(outlines, [(0j, 34), *circles]).stopped_with("--axis=0,-4", "--axis=0,0")
    assert drawn(outlines, [(0j, 34), *circles], "--axis=0,-4").size == pytest.approx((30, 8), abs=0.01)


@pytest.mark.parametrize("centre", [4 + 3j, 0.4 + 0.3j])
@pytest.mark.parametrize("radii", [(), (8,), (8, 14)])
def test_an_origin_inside_the_cam_does_not_beat_its_centre(drawn, centre, radii):
    result = drawn([OUTLINE + centre], [(centre, radius) for radius in radii])
    assert result.stopped_with(f"at ({centre.real:g}, {centre.imag:g})?", "--axis=0,0")


def test_a_keyed_bore_is_offered_before_a_dowel(drawn):
    far = 200 + 100j
    assert drawn([OUTLINE + far, keyed(far)], [(far + 20, 2)]).stopped_with("at (200, 100)?", "--axis=220,100")
    assert "The axis is taken to be the origin" in drawn([OUTLINE, keyed(0)], [(20 + 0j, 2)]).said


@pytest.mark.parametrize(("scale", "units", "answer"), [(1, 1, "mm"), (1, 5, "mm"), (1 / 12, 4, "inch")])
def test_a_unit_that_makes_an_unlikely_cam_is_asked_about(drawn, scale, units, answer):
    assert drawn([OUTLINE * scale], [], units=units).stopped_with(f"--unit {answer}")
