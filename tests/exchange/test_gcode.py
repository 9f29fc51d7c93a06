import math
import re
import shutil
import subprocess

import numpy as np
import pytest

import camstudio
from camstudio.design.conversion import in_units
from tests.support import KINDS, design, distance, of_kind

HOLLOW = [("cycloidal", 50, 20), ("dwell", 100, 0), ("cycloidal", 120, -20), ("dwell", 90, 0)]


def program(cam, folder, **options):
    camstudio.export(cam, folder / "cam.nc", **options)
    return (folder / "cam.nc").read_text(encoding="ascii")


def moves(text):
    """Each move as (G number, depth, start, end, centre), read with no help from camstudio."""
    at = {"X": 0.0, "Y": 0.0, "Z": 0.0}
    for line in text.splitlines():
        if found := re.match(r"G([0-3]) ", line):
            start, words = complex(at["X"], at["Y"]), {word[0]: float(word[1:]) for word in line.split()[1:]}
            at |= words
            centre = start + complex(words["I"], words["J"]) if "I" in words else None
            yield int(found[1]), at["Z"], start, complex(at["X"], at["Y"]), centre


def path_at(text, depth):
    points = []
    for code, z, start, end, centre in moves(text):
        if code and z == depth and centre is None:
            points.append(end)
        elif code and z == depth:
            turn = np.angle((end - centre) / (start - centre))
            assert (turn > 0) == (code == 3)
            points += list(centre + (start - centre) * np.exp(1j * turn * np.linspace(0, 1, 700)[1:]))
    return np.array(points)


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("kind", ["disc", "groove", "conjugate", "linear-groove"])
def test_every_arc_meets_grbls_rule(kind, units, tmp_path):
    text = program(in_units(of_kind(kind), units), tmp_path, stock=0.2 if units == "mm" else 0.01)
    scale = 1 if units == "mm" else 25.4
    arcs = [(start, end, centre) for _, _, start, end, centre in moves(text) if centre is not None]
    assert len(arcs) > 30
    assert ("G21" if units == "mm" else "G20") in text
    assert max(abs(abs(start - centre) - abs(end - centre)) for start, end, centre in arcs) * scale <= 0.005
    assert min(abs(end - start) for start, end, _ in arcs) * scale >= 0.01
    assert max(map(len, text.splitlines())) < 80
    assert not re.search("G4[12]", text)


@pytest.mark.parametrize("milling", ["climb", "conventional"])
def test_a_cutter_of_the_rollers_size_follows_the_pitch_curve(milling, tmp_path):
    cam = design()
    text = program(cam, tmp_path, cutter_diameter=2 * cam.follower.radius, depth=5, milling=milling)
    path, angles = path_at(text, -5), np.arange(0, 360, 7.0)
    radii = cam.cam.base_radius + cam.follower.radius + camstudio.analyze(cam).at(angles).motion[0]
    assert max(distance(point, path) for point in 1j * radii * np.exp(-1j * np.radians(angles))) <= 0.001
    # With the spindle turning clockwise, climb milling goes clockwise round the outside.
    assert (np.angle(path[1:] / path[:-1]).sum() < 0) == (milling == "climb")


def test_passes_leave_the_stock_and_enter_at_a_tangent(tmp_path):
    text = program(design(), tmp_path, cutter_diameter=6, depth=9, pass_depth=3, stock=0.3, safe_height=7, feed=150)
    assert [z for code, z, start, end, _ in moves(text) if code == 1 and start == end] == [-3, -6, -9, -9]
    assert {z for code, z, *_ in moves(text) if code == 0} == {7}
    assert abs(path_at(text, -3)).min() == pytest.approx(40 + 3 + 0.3, abs=0.001)
    assert abs(path_at(text, -9)).min() == pytest.approx(40 + 3, abs=0.001)
    heading = np.diff(path_at(text, -3))
    assert abs(np.angle(heading[1:] / heading[:-1])).max() < 0.01
    assert "F150" in text


def test_a_cutter_that_would_gouge_is_refused_and_the_largest_is_named(tmp_path):
    cam, old = design(segments=HOLLOW, follower={"radius": 4}), tmp_path / "cam.nc"
    old.write_text("old")
    with pytest.raises(camstudio.Refused, match="gouge") as refusal:
        program(cam, tmp_path, cutter_diameter=80)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
    angle = np.linspace(0, 1, 100_001)
    span, turn = math.radians(50), math.tau * angle
    r, v = 44 + 20 * (angle - np.sin(turn) / math.tau), 20 / span * (1 - np.cos(turn))
    bend = (r**2 + 2 * v**2 - r * 20 * math.tau / span**2 * np.sin(turn)) / (r**2 + v**2) ** 1.5
    largest = float(re.search(r"fits is ([\d.]+)", str(refusal.value))[1])
    assert 0 <= 2 * (4 - 1 / bend.min()) - largest < 0.01
    assert "G3" in program(cam, tmp_path, cutter_diameter=largest)
    with pytest.raises(camstudio.Refused, match="too large for the groove"):
        program(of_kind("groove"), tmp_path, cutter_diameter=21)


def test_a_barrel_is_cut_by_turning_it_under_the_roller_s_path(tmp_path):
    cam = of_kind("barrel", {"clearance": None})
    text = program(cam, tmp_path, cutter_diameter=20, pass_depth=100)
    x, y, a = np.array(re.findall(r"G1 X(\S+) Y(\S+) A(\S+)", text), float).T
    assert np.ptp(a) >= 360
    assert not y.any()
    assert x == pytest.approx(50 + camstudio.analyze(cam).at(a % 360).motion[0], abs=1e-4)


def test_a_depth_that_is_not_the_tracks_is_pointed_out(tmp_path):
    with pytest.raises(camstudio.DesignError, match="less than 56 mm"):
        program(of_kind("barrel"), tmp_path, depth=56)
    warnings = camstudio.export(of_kind("groove"), tmp_path / "cam.nc", depth=30, pass_depth=30).warnings
    assert "The cut is 30 mm deep, but the track is 12 mm." in warnings


@pytest.mark.skipif(not shutil.which("rs274"), reason="LinuxCNC's interpreter is not installed")
@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("kind", KINDS)
def test_linuxcnc_runs_it(kind, units, tmp_path):
    text = program(in_units(of_kind(kind, name="a (b) %\né"), units), tmp_path)
    (tmp_path / "tool.tbl").write_text("T1 P1 D6 Z0\n")
    command = ["rs274", "-t", "tool.tbl", "-g", "cam.nc"]
    run = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    assert "PROGRAM_END" in run.stdout
    assert run.stdout.count("ARC_FEED") == len(re.findall(r"^G[23] ", text, re.MULTILINE))
