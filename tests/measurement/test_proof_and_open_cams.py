"""The proof of an import, cams that do not close, and files that must not be lost."""

import numpy as np
import pytest
from msgspec.structs import replace

import camstudio
from camstudio import DesignError
from camstudio.design.conversion import in_units
from camstudio.exchange.measurement.choices import Settings
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.synthesis.measurement.motion_recovery import recover, with_base
from camstudio.synthesis.measurement.proof import prove
from tests.measurement.bench import FILES, TURN, Lobe, command, csv, imported, written
from tests.support import design, path_of

LOBE = Lobe()
LIKE = path_of("double-dwell")


def test_the_proof_sees_a_wrong_base_radius_and_a_wrong_motion(tmp_path):
    specimen = read_specimen(FILES / "hatch-only.dxf", design(), Settings()).specimen
    recovered = recover(design(), specimen)
    assert prove(recovered, specimen, 1).residual < 1e-3
    larger = type(recovered)(with_base(recovered.design, recovered.design.cam.base_radius + 0.05), (), 0)
    assert prove(larger, specimen, 1).residual == pytest.approx(0.05, abs=0.002)

    one, other = (
        read_specimen(written(tmp_path, csv("angle,lift", TURN, lobe(TURN))), design(), Settings()).specimen
        for lobe in (LOBE, Lobe(start=41))
    )
    assert prove(recover(design(), other), one, 1).residual == pytest.approx(2 * 8 / 100, rel=0.01)


def test_a_burst_among_close_readings_is_a_question(tmp_path):
    angle = np.arange(0, 360, 0.05)
    burst = 0.2 * np.exp(-(((angle - 320) / 0.2) ** 2))
    data = written(tmp_path, csv("angle,lift", angle, (LOBE(angle) + burst).round(3)))
    assert imported(tmp_path, data).stopped_with("misses the data", "at 320°", "6402", "--accept residual")
    assert "Warning: The cam misses the data" in imported(tmp_path, data, "--accept", "residual").said


def test_inspect_keeps_a_speck_and_does_not_count_what_was_filled_in(tmp_path):
    camstudio.save(
        design(segments=[("cycloidal", 100, 8), ("cycloidal", 100, -8), ("dwell", 160, 0)]), tmp_path / "a.toml"
    )
    angle = np.arange(201.0)
    lift = Lobe(8, 0, 100, 0, 100)(angle).round(3) + 0.05 * (angle == 100)
    data = written(tmp_path, csv("angle,lift", angle, lift))
    status, said = command("inspect", tmp_path / "a.toml", data)
    assert (status, "1 of 201 points" in said, "line 102 " in said) == (1, True, True)
    assert command("inspect", tmp_path / "a.toml", data, "--outliers", "drop")[0] == 0


def test_part_of_a_turn_becomes_a_sector(tmp_path):
    angle = np.arange(20, 161.0)
    data = written(tmp_path, csv("angle,lift", angle, LOBE(angle).round(3)))
    sector = imported(tmp_path, data, "--complete", "open").analysis.design
    assert (sector.cam.open, sector.segments[0].span) == (True, 140)
    assert camstudio.analyze(in_units(sector, "inch")).at(angle - 20).motion[0] == pytest.approx(
        LOBE(angle) / 25.4, abs=1e-4
    )
    with pytest.raises(DesignError, match="the readings rise by 8"):
        camstudio.analyze(replace(sector, segments=(replace(sector.segments[0], lift=9.0),)))
    fitted = imported(tmp_path, data, "--complete", "open", "--fit").analysis.design
    assert [(each.law, each.span, each.lift) for each in fitted.segments] == [
        ("dwell", 20, 0),
        ("cycloidal", 100, 8),
        ("dwell", 20, 0),
    ]


def test_part_of_an_outline_becomes_a_sector(tmp_path):
    points = LOBE.outline()[10:81]
    data = written(tmp_path, csv("x,y", points.real, points.imag))
    assert imported(tmp_path, data).stopped_with("does not return")
    knife = imported(tmp_path, data, "--complete", "open", follower={"tip": "knife"})
    assert knife.lift_at(TURN[:281]) == pytest.approx(LOBE(TURN[:281] + 20), abs=0.002)
    assert imported(tmp_path, data, "--complete", "open").size == pytest.approx((30, 8), abs=0.002)


def test_a_wedge_is_as_long_as_what_was_measured(tmp_path):
    place = np.arange(0, 101.0)
    data = written(tmp_path, csv("position (mm),lift (mm)", place, LOBE(place + 40).round(3)))
    wedge = imported(tmp_path, data, "--turn", 200, cam={"kind": "linear", "length": 200, "open": True})
    assert wedge.analysis.design.cam.length == 100
    assert wedge.lift_at([0, 180, 360]) == pytest.approx([0, 4, 8], abs=0.002)


@pytest.mark.parametrize("target", ["data.csv", "link.cam.toml", "other.csv", "notes.cam.toml"])
def test_an_import_writes_over_no_data(target, tmp_path):
    text = csv("angle,lift", TURN, LOBE(TURN))
    for name in ("data.csv", "other.csv", "notes.cam.toml"):
        written(tmp_path, text, name)
    (tmp_path / "link.cam.toml").hardlink_to(tmp_path / "data.csv")
    status, said = command("import", tmp_path / "data.csv", "--like", LIKE, "-o", tmp_path / target)
    assert (status, "would be lost" in said) == (2, True)
    assert (tmp_path / target).read_text() == text


@pytest.mark.parametrize("name", ["size", "match"])
def test_a_design_replaces_only_a_design(name, tmp_path):
    table = written(tmp_path, "0,1\n")
    assert command(name, LIKE, "-o", table)[0] == 2
    with pytest.raises(DesignError, match="not a design"):
        camstudio.save(design(), table)
    assert table.read_text() == "0,1\n"
    own = written(tmp_path, LIKE.read_bytes(), "own.toml")
    assert command(name, own, "-o", own)[0] == 0


def test_an_export_does_not_replace_its_design(tmp_path):
    own = written(tmp_path, LIKE.read_bytes(), "design.txt")
    assert command("export", own, "-o", own)[0] == 2
    assert own.read_bytes() == LIKE.read_bytes()
