"""Drawings whose notes, layers or symbols change their meaning."""

import ezdxf
import pytest

from tests.measurement.bench import Lobe, imported, pairs, written


@pytest.fixture
def drawn(tmp_path):
    def run(add=lambda space: None, layer="0", **changes):
        document = ezdxf.new(units=4)
        document.modelspace().add_lwpolyline(pairs(Lobe().outline()), close=True, dxfattribs={"layer": layer})
        add(document.modelspace())
        document.saveas(tmp_path / "part.dxf")
        return imported(tmp_path, tmp_path / "part.dxf", **changes)

    return run


@pytest.mark.parametrize(("note", "warned"), [("SCALE 2:1", True), ("Maßstab: 1 : 2", True), ("Scale 1:1", False)])
def test_a_stated_scale_is_warned_of(drawn, note, warned):
    assert ("read at full size" in drawn(lambda space: space.add_mtext(note)).said) == warned


@pytest.mark.parametrize(("factor", "warned"), [(0.5, True), (1, False)])
def test_scaled_dimensions_are_warned_of(drawn, factor, warned):
    def add(space):
        space.add_linear_dim((0, 90), (0, 0), (20, 0), override={"dimlfac": factor}).render()

    said = drawn(add).said
    assert ("scale of 2:1" in said, "full size" in said) == (warned, warned)


def test_a_note_of_a_pitch_curve_is_asked_about_unless_the_layer_says(drawn):
    def add(space):
        space.add_text("PATH OF ROLLER CENTRE")

    assert drawn(add).stopped_with("--curve surface", "--curve pitch")
    assert drawn(add, "PROFILE").analysis


def test_a_grooves_outer_wall_is_asked_about(drawn):
    assert drawn(layer="GROOVE_OUTER", cam={"closure": "groove"}).stopped_with("inner wall", "--probe-radius 20")
    assert drawn(layer="OUTER").analysis


@pytest.mark.parametrize("layer", ["TOOLPATH", "CUTTER_PATH"])
def test_a_tools_path_is_not_taken_for_the_rollers(drawn, layer):
    assert drawn(layer=layer).stopped_with("--probe-radius", "--curve surface")


def test_a_symbol_with_its_own_scale_is_refused(tmp_path):
    picture = """<svg xmlns="http://www.w3.org/2000/svg" width="200mm" height="200mm" viewBox="0 0 200 200"><defs>
        <symbol id="cam" viewBox="0 0 400 400"><circle cx="10" r="80"/></symbol></defs>
        <use href="#cam" width="200" height="200"/></svg>"""
    assert imported(tmp_path, written(tmp_path, picture, "cam.svg")).stopped_with('symbol "cam"')
