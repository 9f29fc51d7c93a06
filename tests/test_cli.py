import csv
import json
import os
import subprocess
import sys

import pytest

import camstudio
from camstudio.cli import main
from tests.support import DESIGNS, design, path_of, printed


def run(capsys, *words):
    try:
        status = main([str(word) for word in words])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def rows_of(path):
    with path.open(newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("path", sorted(DESIGNS.glob("*.toml")), ids=lambda path: path.name)
def test_check_prints_strict_json(path, capsys):
    status, out, _ = run(capsys, "check", path, "--json")
    report = json.loads(out, parse_constant=pytest.fail)
    assert status == (report["status"] == "fail")
    ids = {"continuity", "pressure-angle", "undercut", "contact-stress", "contact-loss", "jamming"}
    assert ids <= {check["id"] for check in report["checks"]}


def test_check_puts_failures_first(capsys):
    status, out, _ = run(capsys, "check", path_of("inch-roller"))
    assert (status, out.split()[0]) == (1, "FAIL")
    assert "33.65°" in out


def test_export_tells_the_proof(capsys, tmp_path):
    status, out, _ = run(capsys, "export", path_of("double-dwell"), "-o", tmp_path / "cam.DXF", "--tolerance", "0.01")
    assert status == 0
    assert all(words in out for words in ("arcs", "worst deviation", "tolerance 0.01 mm", "lift error"))


def test_an_undercut_needs_force(capsys, tmp_path):
    assert run(capsys, "export", path_of("undercut"), "-o", tmp_path / "cam.dxf")[0] == 1
    assert run(capsys, "export", path_of("undercut"), "-o", tmp_path / "cam.dxf", "--force")[0] == 0


def test_the_table(capsys, tmp_path):
    run(capsys, "export", path_of("inch-roller"), "-o", tmp_path / "cam.csv", "--step", "0.1")
    rows = rows_of(tmp_path / "cam.csv")
    assert (len(rows), rows[-1]["angle [deg]"]) == (3600, "359.9")
    middle = {name: float(value) for name, value in rows[350].items()}
    assert middle["velocity [in/s]"] == pytest.approx(2 / 70 * 3600)
    assert middle["torque [lbf*in]"] == printed("155.38")
    assert middle["contact_stress [psi]"] == printed("42734")


def test_a_table_never_holds_nan(tmp_path):
    cam = design("undercut", cam={"width": 10}, loads={"mass": 1, "preload": 500})
    camstudio.export(cam, tmp_path / "cam.csv")
    assert rows_of(tmp_path / "cam.csv")[36]["contact_stress [MPa]"] == ""


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["check", "absent.cam.toml"], "absent.cam.toml: cannot read it"),
        (["absent.cam.toml"], "absent.cam.toml: cannot read it"),
        (["chek", "a"], 'Did you mean "check"'),
        (["check"], "FILE"),
        (["export", path_of("feed"), "-o", "cam.xyz"], "cannot write"),
        (["export", path_of("double-dwell"), "-o", "no/folder/cam.dxf"], "cannot write it"),
        (
            ["export", path_of("feed"), "-o", "cam.dxf", "--tolerance", "nan"],
            "tolerance: nan is out of range",
        ),
        (["export", path_of("feed"), "-o", "cam.csv", "--step", "0"], "step: 0 is out of range"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(words, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = run(capsys, *words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert message in err


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_it_points_to_the_commands():
    bare = {key: value for key, value in os.environ.items() if "DISPLAY" not in key and key != "QT_QPA_PLATFORM"}
    done = subprocess.run([sys.executable, "-m", "camstudio"], env=bare, capture_output=True, text=True)
    assert done.returncode == 2
    assert "camstudio check" in done.stderr
