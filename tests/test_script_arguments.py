"""What a script may hand to the public functions."""

import re

import numpy as np
import pytest
from msgspec.structs import replace

import camstudio
from camstudio.design.resources import machine_examples
from camstudio.exchange.export import FORMATS
from tests.support import design, path_of


@pytest.fixture(scope="module")
def analysis():
    return camstudio.analyze(design(segments=[("harmonic", 120, 20), ("harmonic", 240, -20)]))


@pytest.mark.parametrize("named", [str, lambda path: path])
def test_a_files_name_stands_for_its_design(named, tmp_path):
    assert camstudio.analyze(named(path_of("double-dwell"))).design == design()
    camstudio.export(named(path_of("double-dwell")), tmp_path / "by-name.csv")
    camstudio.export(design(), tmp_path / "loaded.csv")
    assert (tmp_path / "by-name.csv").read_bytes() == (tmp_path / "loaded.csv").read_bytes()
    with pytest.raises(camstudio.DesignError, match=r"absent\.cam\.toml: cannot read it"):
        camstudio.analyze(named(tmp_path / "absent.cam.toml"))


def test_the_wrong_thing_is_named(analysis):
    for call, words in (
        (lambda: camstudio.analyze({"format": 1}), "and not dict"),
        (lambda: camstudio.export(analysis, "a.dxf"), "Pass its `design`"),
        (lambda: camstudio.save("a.cam.toml", design()), r"save\(design, path\) needs a Design"),
        (lambda: camstudio.export("a.dxf", design()), "expected a file's name"),
        (lambda: camstudio.load(design()), "expected a file's name"),
    ):
        with pytest.raises(TypeError, match=words):
            call()


@pytest.mark.parametrize("angle", [40, 40.0, np.float32(40), np.array(40), [40], (40,), np.array([400]), range(40, 41)])
def test_one_angle_is_a_list_of_one(angle, analysis):
    state = analysis.at(angle)
    assert state.motion[0].tolist() == [pytest.approx(10 * (1 - np.cos(np.pi / 3)))]
    assert state.contact.pressure_angle.shape == (1,)


@pytest.mark.parametrize("angles", ["forty", None, [0, np.nan], [[0, 1], [2, 3]], [1, [2]], {40}])
def test_what_is_no_angle_is_refused(angles, analysis):
    with pytest.raises(camstudio.DesignError, match=r"^angles: "):
        analysis.at(angles)


def test_an_unknown_id_is_told_the_known_ones(analysis):
    machine = camstudio.analyze(machine_examples()[0])
    for find, known in ((analysis.check, "pressure-angle"), (machine.check, "interlock-1"), (machine.axis, "punch")):
        with pytest.raises(KeyError, match=f'"pressure".*{known}'):
            find("pressure")
    with pytest.raises(TypeError, match=r"axis\(name\)\.position"):
        machine.at(40)


@pytest.mark.parametrize("table", ["cam", "follower"])
@pytest.mark.parametrize("wrong", [None, 5])
def test_what_is_no_table_is_named(table, wrong):
    machine = camstudio.load(machine_examples()[0])
    first, *rest = machine.axes
    broken = replace(first.design, **{table: wrong})
    for each in (broken, replace(machine, axes=(replace(first, design=broken), *rest))):
        with pytest.raises(camstudio.DesignError, match=table):
            camstudio.analyze(each)
    with pytest.raises(camstudio.DesignError, match="axis"):
        camstudio.analyze(replace(machine, axes=wrong))


def test_a_design_is_not_saved_under_the_name_of_an_export(tmp_path):
    for each in (design(), camstudio.load(machine_examples()[0])):
        for suffix in (*FORMATS, ".DXF"):
            with pytest.raises(camstudio.DesignError, match="is for an export"):
                camstudio.save(each, tmp_path / f"x{suffix}")
    assert not list(tmp_path.iterdir())
    camstudio.save(design(), tmp_path / "x.bak")
    assert camstudio.load(tmp_path / "x.bak") == design()


def test_valves_that_are_timed_by_their_centrelines_are_saved_so(tmp_path):
    text = next(text for path in machine_examples() if "centreline" in (text := path.read_text("utf-8")))
    (path := tmp_path / "a.machine.toml").write_bytes(content := re.sub(r"(?m)^delay = .*\n", "", text).encode())
    camstudio.save(camstudio.load(path), path)
    assert path.read_bytes() == content
