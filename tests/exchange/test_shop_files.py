"""Tables, pictures and the report; and what holds for every format."""

import importlib.util
import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy as np
import openpyxl
import pytest
from PIL import Image
from pypdf import PdfReader

import camstudio
from camstudio.exchange.export import FORMATS
from tests.support import KINDS, design, flattened, of_kind

NAME = '=1+2 "Müller" (M30) [a] <b>b</b> & \\P%%c\nG0 X9'
SUFFIXES = [each for each in FORMATS if each != ".step" or importlib.util.find_spec("OCP")]
CIRCLE = {"segments": [("harmonic", 180, 20), ("harmonic", 180, -20)], "follower": {"tip": "flat", "radius": None}}

pytestmark = pytest.mark.usefixtures("qapp")


def written(cam, path, **options):
    camstudio.export(cam, path, **options)
    return path


def pdf_text(path):
    return " ".join(word for page in PdfReader(path).pages for word in page.extract_text().split())


@pytest.mark.parametrize(
    ("table", "suffix", "radius"), [("xyz", ".txt", 50), ("fusion", ".csv", 5), ("cutter", ".csv", 54)]
)
def test_points_of_an_eccentric_lie_on_its_circle(table, suffix, radius, tmp_path):
    path = written(design(**CIRCLE), tmp_path / f"cam{suffix}", table=table, cutter_diameter=8)
    rows = np.loadtxt(path, delimiter="\t" if suffix == ".txt" else ",", skiprows=int(table == "cutter"))
    x, y = rows.T[1:3] if table == "cutter" else rows.T[:2]
    assert np.hypot(x, y + (1 if table == "fusion" else 10)) == pytest.approx(radius, abs=1e-6)


def test_polar_and_servo_tables(tmp_path):
    def table(name):
        return np.loadtxt(written(design(**CIRCLE), tmp_path / "t.csv", table=name), delimiter=",", skiprows=1).T

    angle, radius = table("polar")
    assert abs(radius * np.exp(1j * np.radians(angle)) + 10j) == pytest.approx(50)
    master, slave, velocity, _ = table("servo")
    assert (master[0], master[-1]) == (0, 360)
    assert slave == pytest.approx(10 - 10 * np.cos(np.radians(master)), abs=1e-8)
    assert velocity == pytest.approx(math.radians(10) * np.sin(np.radians(master)), abs=1e-9)


def test_the_hub_and_the_allowance(tmp_path):
    hub = {"bore": 20, "keyway": {"width": 6, "depth": 3}, "holes": {"count": 3, "diameter": 5, "circle": 44}}
    space = ezdxf.readfile(written(design(cam=hub, **CIRCLE), tmp_path / "c.dxf", allowance=0.25)).modelspace()
    layers = {each.dxf.layer: flattened(each, 1e-5) for each in space.query("LWPOLYLINE")}
    assert abs(layers["PROFILE"] + 10j) == pytest.approx(50.25, abs=0.001)
    bore = layers["BORE"]
    assert (bore.imag.min(), bore.imag.max(), np.ptp(bore.real[bore.imag > 12])) == pytest.approx((-9.75, 12.75, 5.5))
    holes = [(each.dxf.radius, each.dxf.center.magnitude) for each in space.query("CIRCLE")]
    assert np.array(holes) == pytest.approx(np.array([(2.25, 22)] * 3))


def test_the_template_is_at_true_scale(tmp_path):
    cam = design(**CIRCLE)
    picture = Image.open(written(cam, tmp_path / "cam.png"))
    per_mm = picture.info["dpi"][0] / 25.4
    dark = np.array(picture.convert("L")) < 100
    assert max(np.ptp(np.flatnonzero(row)) for row in dark[: len(dark) * 2 // 3] if row.any()) / per_mm == (
        pytest.approx(100, abs=0.5)
    )
    root = ElementTree.parse(written(cam, tmp_path / "cam.svg")).getroot()
    assert float(root.get("width").removesuffix("mm")) == pytest.approx(picture.width / per_mm, abs=0.2)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_has_a_report_with_every_check_and_an_animation(kind, tmp_path):
    cam = of_kind(kind)
    text = pdf_text(written(cam, tmp_path / "cam.pdf"))
    for words in ("Inputs", "Segments", "Inspection points", *(each.title for each in camstudio.analyze(cam).checks)):
        assert words in text
    assert not re.search(r"\b(nan|inf|None)\b", text)
    if kind in ("disc", "barrel"):
        with Image.open(written(cam, tmp_path / "cam.gif")) as film:
            assert film.n_frames > 30


def test_a_name_stays_text_in_every_format(tmp_path):
    def named(suffix, **options):
        return written(design(name=NAME), tmp_path / f"cam{suffix}", **options)

    cell = openpyxl.load_workbook(named(".xlsx"))["Design"]["B1"]
    assert (cell.value, cell.data_type) == (NAME, "s")
    assert '=1+2 "Müller" (M30) [a] <b>b</b> &' in pdf_text(named(".pdf"))
    assert "<b>b</b> &" in "".join(ElementTree.parse(named(".svg")).getroot().itertext())
    code = re.sub(r"^\([^()\n]*\)$", "", named(".nc").read_text(encoding="ascii"), flags=re.MULTILINE)
    assert not re.search(r"[()%]|M30|X9\b", code)
    notes = ezdxf.readfile(named(".dxf", extras=["notes"])).modelspace().query("TEXT")
    assert any("<b>b</b>" in each.dxf.text and "%%c" not in each.dxf.text for each in notes)
    assert "ller" not in named(".csv").read_text()
    assert not named(".stl").read_bytes().startswith(b"solid")
    if ".step" in SUFFIXES:
        assert "\nG0" not in named(".step").read_text(encoding="ascii")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_full_disk_leaves_the_old_file(suffix, monkeypatch, tmp_path):
    def full(_):
        raise OSError(28, "No space left on device")

    path = tmp_path / f"cam{suffix}"
    path.write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(camstudio.DesignError, match="no space left"):
        camstudio.export(design(), path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]
