import ezdxf
import numpy as np
import pytest

import camstudio
from camstudio.cli import main
from camstudio.design.conversion import in_units
from camstudio.design.edits import with_values
from camstudio.exchange.measurement.choices import Settings
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.exchange.measurement.readers.files import read_source
from camstudio.geometry.nearness import distance_to
from camstudio.synthesis.measurement.inspection import inspect
from camstudio.synthesis.measurement.law_fitting import fit_laws
from camstudio.synthesis.measurement.motion_recovery import recover
from camstudio.synthesis.measurement.specimen import eccentric
from tests.support import FOLLOWERS, analysed, design, follower, path_of, ridden

TURN = np.arange(0, 360, 1.0)
FIVE = [("dwell", 40, 0), ("modified-sine", 95, 18), ("dwell", 55, 0), ("poly-345", 125, -18), ("dwell", 45, 0)]


def written(tmp_path, head, first, second):
    (tmp_path / "data.csv").write_text(
        head + "\n" + "".join(f"{a:.9g},{b:.9g}\n" for a, b in zip(first, second, strict=True))
    )
    return tmp_path / "data.csv"


def recovered(path, like=None, remove_run_out=False, **given):
    found = read_specimen(path, like or design(), Settings(**given))
    return recover(found.like, found.specimen, remove_run_out=remove_run_out)


def rows(cam):
    return [(segment.law, segment.span, segment.lift) for segment in cam.segments]


def like(expected, span=1.0, lift=0.02):
    return [(law, pytest.approx(a, abs=span), pytest.approx(b, abs=lift)) for law, a, b in expected]


@pytest.mark.parametrize(
    "segments",
    [
        FIVE,
        [("harmonic", 130, 9), ("harmonic", 230, -9)],
        [("P-1", 110, 12), ("P-2", 110, -12), ("dwell", 140, 0)],
        [("cycloidal", 70, 8), ("dwell", 20, 0), ("modified-trapezoid", 60, -8), ("dwell", 30, 0)] * 2,
        [
            ("cycloidal", 60, 6),
            ("dwell", 40, 0),
            ("poly-4567", 80, 9),
            ("dwell", 30, 0),
            ("parabolic", 100, -15),
            ("dwell", 50, 0),
        ],
    ],
)
def test_dial_readings_come_back_as_their_segments(segments, tmp_path):
    data = written(tmp_path, "angle,lift", TURN[::2], analysed(segments=segments).at(TURN[::2]).motion[0].round(2))
    assert (
        main(["import", str(data), "--like", str(path_of("double-dwell")), "-o", str(tmp_path / "a.cam.toml"), "--fit"])
        == 0
    )
    assert rows(camstudio.load(tmp_path / "a.cam.toml")) == like(segments)


def test_smoothing_makes_acceleration_mean_something(tmp_path):
    true = analysed().at(TURN).motion
    measured = recovered(written(tmp_path, "angle,lift", TURN, true[0].round(2))).design
    raw = np.diff(true[0].round(2), 2) / np.radians(1) ** 2
    assert abs(raw - true[2, 1:-1]).max() > 30
    assert abs(camstudio.analyze(measured).at(TURN).motion[2] - true[2]).max() < 0.1 * abs(true[2]).max()

    camstudio.save(measured, tmp_path / "a.cam.toml")
    assert camstudio.load(tmp_path / "a.cam.toml") == measured
    assert camstudio.analyze(in_units(measured, "inch")).at([150]).motion[0, 0] == pytest.approx(25 / 25.4, abs=1e-3)
    rough, smooth = (camstudio.analyze(with_values(measured, {("segment", 0, "smoothing"): n})).trace for n in (0.2, 5))
    assert abs(smooth.motion[3]).max() < abs(rough.motion[3]).max() / 3


def test_a_hundred_thousand_noisy_points(tmp_path):
    random = np.random.default_rng(5)
    angles = np.sort(random.uniform(0, 360, 100_000))
    lifts = analysed(segments=FIVE).at(angles).motion[0] + random.normal(0, 0.003, len(angles))
    assert rows(fit_laws(recovered(written(tmp_path, "angle,lift", angles, lifts)).design).design) == like(
        FIVE, 0.2, 0.002
    )


def test_twelve_calipers_give_a_smooth_outline_through_them(tmp_path):
    angles = np.arange(0, 360, 30.0)
    radii = (75 - 8 * np.cos(np.radians(2 * angles)) + 3 * np.sin(np.radians(angles))).round(1)
    analysis = camstudio.analyze(recovered(written(tmp_path, "angle,radius", angles, radii)).design)
    assert distance_to(radii * np.exp(1j * np.radians(angles)), analysis.mechanism.fine.contact.profile).max() < 0.1
    assert analysis.status == "pass"


@pytest.mark.parametrize("probe", [{"probe": "flat"}, {"probe": "ball", "probe_radius": 3}, {"probe": "knife"}])
def test_the_probes_shape_is_taken_out(probe, tmp_path):
    true = analysed()
    gauge = design(follower={"tip": {"ball": "roller"}.get(probe["probe"], probe["probe"]), "radius": 3})
    readings = ridden(gauge, true.at(np.arange(0, 360, 0.2)).contact.profile, TURN[::2]).round(3)
    assert abs(readings - true.at(TURN[::2]).motion[0]).max() > 0.3
    found = camstudio.analyze(recovered(written(tmp_path, "angle,lift", TURN[::2], readings), **probe).design)
    assert found.at(TURN).motion[0] == pytest.approx(true.at(TURN).motion[0], abs=0.005)


def test_run_out_is_found_and_removed(tmp_path):
    true = analysed().at(TURN).motion[0]
    data = written(tmp_path, "angle,lift", TURN, (true + 0.08 * np.cos(np.radians(TURN - 50))).round(3))
    assert recovered(data).run_out == pytest.approx(0.08, abs=0.004)
    assert camstudio.analyze(recovered(data, remove_run_out=True).design).at(TURN).motion[0] == pytest.approx(
        true, abs=0.01
    )


def test_case_c_the_eccentric_circle():
    analysis = camstudio.analyze(recover(design(), eccentric(40, 20)).design)
    assert abs(analysis.at([0, 60, 90, 180]).contact.centre) == pytest.approx([70, 56.9042, 45.8258, 30], abs=5e-5)
    check = analysis.check("pressure-angle")
    assert (check.value, check.angle % 180) == (pytest.approx(23.578, abs=5e-4), pytest.approx(90, abs=0.1))
    fitted = fit_laws(analysis.design)
    assert "so a spline is used" in " ".join(fitted.notes)
    assert fitted.deviation < 0.04
    assert rows(fit_laws(recover(design(follower={"tip": "flat"}), eccentric(40, 20)).design).design) == like(
        [("harmonic", 180, -40), ("harmonic", 180, 40)], 0, 1e-3
    )


@pytest.mark.parametrize(("motion", "tip"), FOLLOWERS)
def test_an_exported_dxf_comes_back_as_the_same_motion(motion, tip, tmp_path):
    segments = [("modified-sine", 100, 9), ("dwell", 60, 0), ("cycloidal", 130, -9), ("dwell", 70, 0)]
    number = FOLLOWERS.index((motion, tip))
    cam = design(
        segments=segments, follower=follower(motion, tip, offset=4), cam={"rotation": ["cw", "ccw"][number % 3 % 2]}
    )
    camstudio.export(
        cam, tmp_path / "cam.dxf", dxf=["arcs", "r12", "lines", "spline"][number % 4], extras=["pitch-curve"]
    )
    measured = recovered(tmp_path / "cam.dxf", with_values(cam, {("cam", "base_radius"): 45})).design
    assert camstudio.analyze(measured).at(TURN).motion[0] == pytest.approx(
        camstudio.analyze(cam).at(TURN).motion[0], abs=0.003
    )
    fitted = fit_laws(measured).design
    assert rows(fitted) == like(segments, 0.11, 0.002)
    assert fitted.cam.base_radius == pytest.approx(40, abs=0.002)


def test_a_follower_that_bridges_a_hollow_is_reported(tmp_path):
    camstudio.export(design("inch-roller"), tmp_path / "cam.dxf")
    assert not recovered(tmp_path / "cam.dxf", design("inch-roller")).warnings
    flat = design("inch-roller", follower={"tip": "flat"})
    assert "bridges hollows" in recovered(tmp_path / "cam.dxf", flat).warnings["hollows"]


def drawing(tmp_path, draw, units=4):
    document = ezdxf.new(units=units)
    draw(document, document.modelspace())
    document.saveas(tmp_path / "part.dxf")
    return tmp_path / "part.dxf"


def loose_lines(_, space):
    corners = 20j + 40 * np.exp(1j * np.radians(np.arange(361)))
    for n in np.random.default_rng(1).permutation(360):
        space.add_line(*[(z.real, z.imag) for z in corners[[n, n + 1][:: 1 if n % 2 else -1]]])


def in_a_block(document, space):
    block = document.blocks.new("CAM")
    block.add_ellipse((10, 0), (20, 0), 1)
    block.add_circle((0, 0), 3)
    space.add_blockref("CAM", (300, 200), dxfattribs={"rotation": 90, "xscale": 2, "yscale": 2})
    space.add_lwpolyline([(0, 0), (600, 0), (600, 400), (0, 400)], close=True)


def mirrored_arcs(_, space):
    space.add_arc((0, 20), 40, 10, 200, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_arc((0, 20), 40, 170, 340)


def a_nurbs_circle(_, space):
    space.add_spline().apply_construction_tool(ezdxf.math.rational_bspline_from_arc((0, 20), 40, 0, 360, segments=4))


@pytest.mark.parametrize("draw", [loose_lines, in_a_block, mirrored_arcs, a_nurbs_circle])
def test_one_disc_drawn_many_ways(draw, tmp_path):
    analysis = camstudio.analyze(recovered(drawing(tmp_path, draw)).design)
    assert abs(analysis.at([0, 60, 90, 180]).contact.centre) == pytest.approx([70, 56.9042, 45.8258, 30], abs=3e-4)


def test_a_drawing_in_millimetres_that_says_metres_and_a_damaged_one(tmp_path):
    path = drawing(tmp_path, a_nurbs_circle, units=6)
    with pytest.raises(camstudio.DesignError, match=r"The file says m.*--unit"):
        recovered(path)
    assert recovered(path, unit="mm").design.cam.base_radius == pytest.approx(20, abs=1e-3)
    path.write_text(path.read_text().replace("\n 70\n", "\nseventy\n", 1))
    with pytest.raises(camstudio.DesignError, match=r"part.dxf: .*line \d+"):
        read_source(path)


def test_inspection_finds_the_angle_and_the_bump(tmp_path, capsys):
    touch = analysed().at(TURN).contact
    bump = 0.03 * np.exp(-(((TURN - 150) / 4) ** 2))
    points = (touch.profile + bump * touch.normal * touch.to_cam) * np.exp(1j * np.radians(37.3))
    data = written(tmp_path, "x,y", points.real, points.imag)
    found = inspect(analysed(), read_specimen(data, design(), Settings()).specimen)
    assert found.turned == pytest.approx(-37.3, abs=1e-3)
    assert found.deviation == pytest.approx(bump, abs=1e-5)
    assert main(["inspect", str(path_of("double-dwell")), str(data)]) == 1
    assert "0.03 mm proud, at 150°" in capsys.readouterr().out
    assert main(["inspect", str(path_of("double-dwell")), str(data), "--tolerance", "0.04"]) == 0


def test_one_low_reading_does_not_shift_all_the_others(tmp_path):
    lifts = analysed().at(TURN).motion[0].round(2) + 3
    lifts[330] -= 0.01
    assert inspect(
        analysed(), read_specimen(written(tmp_path, "angle,lift", TURN, lifts), design(), Settings()).specimen
    ).passed
