import math
import sys
from collections import Counter

import numpy as np
import pytest

import camstudio
from tests.support import KINDS, of_kind

# A harmonic lift under a flat face makes a true circle, of radius 40 + 10.
HARMONIC = [("harmonic", 180, 20), ("harmonic", 180, -20)]
HUB = {"bore": 20, "keyway": {"width": 6, "depth": 3}, "holes": {"count": 3, "diameter": 5, "circle": 44}}
_KEY = 6 * 13 - (3 * math.sqrt(91) + 100 * math.asin(0.3))
_PLAIN = {"width": 10, "bore": 0, "clearance": None}


def _path_length(run):
    angle = (np.arange(100_000) + 0.5) * math.tau / 100_000
    return np.hypot(run(angle), 10 * np.sin(angle)).mean() * math.tau


def known_volumes():
    flat = {"tip": "flat", "radius": None}
    yield of_kind("disc", _PLAIN | HUB, segments=HARMONIC, follower=flat), 10 * (math.pi * (2500 - 100 - 18.75) - _KEY)
    yield of_kind("linear", _PLAIN, segments=HARMONIC, follower={"tip": "knife", "radius": None}), 10 * 400 * 50


def triangles(path):
    layout = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    return np.frombuffer(path.read_bytes(), layout, offset=84)["corners"].astype(float)


def stl_volume(cam, folder):
    """Having checked that every edge is met once in each direction."""
    camstudio.export(cam, folder / "cam.stl")
    corners = triangles(folder / "cam.stl")
    numbers = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    edges = Counter(zip(numbers.ravel().tolist(), np.roll(numbers, -1, axis=1).ravel().tolist(), strict=True))
    assert all(count == 1 and a != b and edges[b, a] == 1 for (a, b), count in edges.items())
    return np.linalg.det(corners).sum() / 6


def step_volume(cam, folder):
    pytest.importorskip("OCP")
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.BRepGProp import BRepGProp
    from OCP.GProp import GProp_GProps
    from OCP.STEPControl import STEPControl_Reader

    camstudio.export(cam, folder / "cam.step")
    reader, properties = STEPControl_Reader(), GProp_GProps()
    reader.ReadFile(str(folder / "cam.step"))
    reader.TransferRoots()
    assert BRepCheck_Analyzer(reader.OneShape()).IsValid()
    BRepGProp.VolumeProperties_s(reader.OneShape(), properties, 1e-7)
    return properties.Mass()


@pytest.mark.parametrize("measured", [stl_volume, step_volume])
@pytest.mark.parametrize(("cam", "volume"), list(known_volumes()))
def test_the_volume_is_the_closed_form(measured, cam, volume, tmp_path):
    assert measured(cam, tmp_path) == pytest.approx(volume, rel=1e-4)


@pytest.mark.parametrize("measured", [stl_volume, step_volume])
def test_a_barrel_loses_the_rollers_width_along_its_path(measured, tmp_path):
    cam = of_kind("barrel", _PLAIN, segments=HARMONIC)
    groove = 10 * np.mean([20 * _path_length(lambda _, r=r: r) for r in np.linspace(55.25, 64.75, 20)])
    assert measured(cam, tmp_path) == pytest.approx(math.pi * 65**2 * (40 + 20 + 20 + 40) - groove, rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_watertight_and_its_two_solids_agree(kind, tmp_path):
    cam = of_kind(kind, {"rotation": "cw"} | ({} if "linear" in kind else HUB))
    mesh = stl_volume(cam, tmp_path)
    assert mesh > 0
    assert step_volume(cam, tmp_path) == pytest.approx(mesh, rel=1e-4)


def test_without_opencascade_the_message_names_the_extra(monkeypatch, tmp_path):
    for name in ["OCP", *(name for name in sys.modules if name.startswith("OCP."))]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises((camstudio.DesignError, camstudio.Refused), match=r"camstudio\[step\]"):
        camstudio.export(of_kind("disc"), tmp_path / "cam.step")
    assert not list(tmp_path.iterdir())
