"""What a script may hand to the public functions."""

import re

import numpy as np
import pytest

import camstudio
from camstudio.design.resources import machine_examples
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


def test_valves_that_are_timed_by_their_centrelines_are_saved_so(tmp_path):
    text = next(text for path in machine_examples() if "centreline" in (text := path.read_text("utf-8")))
    (path := tmp_path / "a.machine.toml").write_bytes(content := re.sub(r"(?m)^delay = .*\n", "", text).encode())
    camstudio.save(camstudio.load(path), path)
    assert path.read_bytes() == content
