"""A save changes in the file only what has changed in the design."""

import codecs
import difflib
import os

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

import camstudio
from camstudio.analysis.machine.files import notes_on_loading
from camstudio.design.edits import with_values
from camstudio.design.encodings import decoded, encoded_like
from camstudio.design.resources import examples, machine_examples

BY_HAND = """
# Drawing 4711, für die Presse
speed=1_20   # rpm
"name" = 'Feed'
format = 1



[ follower ]
\tradius   = 1e1
\ttip      = "roller"
\toffset   = +0.0      # on centre
[[segment]]
lift = 25.000
law = "cycloidal"
span = 0x78
[[segment]]
law = 'dwell'
span = 60.0
lift = 0
# back
[[segment]]
law="cycloidal"
span=1.2E2
lift=-25
[[segment]]
law = "dwell"
span = 60

[cam]
rotation = "ccw"
base_radius = 40.50 # from the layout
material = {elastic_modulus=2.07e5,   poisson_ratio=0.30}
[limits]
# the end
"""
INLINE = """format = 1
speed = 120
cam.base_radius = 40.50
cam.material.elastic_modulus = 2.07e5
cam.material.poisson_ratio = 0.30
follower = {tip="roller",radius=1e1}
segment = [
  {law="cycloidal", span=120.0, lift=25.000},  # out
  {law="dwell",     span=60.0},
  {law="cycloidal", span=120.0, lift=-25},
  {law="dwell",     span=60.0}]
"""
MACHINE = """format = 1
speed = 1.2e2  # rpm
[[axis]]
name = 'pusher'
delay = 0.0
cam = {base_radius=40.50}
follower = {tip="roller",radius=1e1}
segment = [{law="cycloidal",span=180,lift=25.0}, {law="cycloidal",span=180,lift=-25.0}]
[[axis]]
name = 'stop'
delay = 30.0
[axis.cam]
base_radius = 50.0
[axis.follower]
tip = 'roller'
radius = 8.0
[[axis.segment]]
law = "harmonic"
span = 180.0
lift = 5.0
[[axis.segment]]
law = "harmonic"
span = 180.0
lift = -5.0
"""
EDITORS = {
    "plain": lambda text: text.encode(),
    "notepad": lambda text: codecs.BOM_UTF8 + text.rstrip().replace("\n", "\r\n").encode(),
    "powershell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "two editors": lambda text: text.replace("\n", "\r\n", 7).encode(),
}
every_editor = pytest.mark.parametrize("editor", EDITORS.values(), ids=EDITORS)
every_example = pytest.mark.parametrize("example", [*examples(), *machine_examples()], ids=lambda path: path.name)


def file_of(content, folder):
    (path := folder / "by-hand.toml").write_bytes(content)
    return path


def changed_lines(before, after):
    return [line for line in difflib.ndiff(before.splitlines(), after.splitlines()) if line[0] in "+-"]


@every_example
def test_an_example_is_saved_as_it_was_and_an_edit_changes_one_line(example, tmp_path):
    path, found = tmp_path / example.name, camstudio.load(example)
    camstudio.save(found, path, like=example)
    assert path.read_bytes() == example.read_bytes()
    camstudio.save(replace(found, name="Another"), path)
    changed = changed_lines(example.read_text("utf-8"), path.read_text("utf-8"))
    assert changed == [f'- name = "{found.name}"', '+ name = "Another"']


@every_editor
@pytest.mark.parametrize("text", [BY_HAND, INLINE, MACHINE], ids=["by hand", "inline", "machine"])
def test_an_unchanged_file_keeps_its_bytes_and_its_date(text, editor, tmp_path):
    path = file_of(editor(text), tmp_path)
    os.utime(path, (1e9, 1e9))
    camstudio.save(camstudio.load(path), path)
    camstudio.save(camstudio.load(path), tmp_path / "copy.toml", like=path)
    assert path.read_bytes() == (tmp_path / "copy.toml").read_bytes() == editor(text)
    assert path.stat().st_mtime == 1e9


@every_editor
@pytest.mark.parametrize("text", [BY_HAND, INLINE], ids=["by hand", "inline"])
@pytest.mark.parametrize(
    ("changes", "spellings"),
    [
        ({("cam", "base_radius"): 42.25}, {"40.50": "42.25"}),
        ({("follower", "radius"): 12}, {"1e1": "12"}),
        ({("cam", "material", "poisson_ratio"): 0.29}, {"0.30": "0.29"}),
        ({("segment", 0, "lift"): 20, ("segment", 2, "lift"): -20}, {"25.000": "20", "-25": "-20"}),
    ],
)
def test_an_edit_changes_only_its_own_number(text, changes, spellings, editor, tmp_path):
    path = file_of(editor(text), tmp_path)
    camstudio.save(with_values(camstudio.load(path), changes), path)
    for old, new in spellings.items():
        text = text.replace(old, new)
    assert path.read_bytes() == editor(text)


def test_a_value_that_comes_or_goes_is_one_line(tmp_path):
    path = file_of(BY_HAND.encode(), tmp_path)
    first = camstudio.load(path)
    camstudio.save(with_values(first, {("cam", "width"): 12}), path)
    assert changed_lines(BY_HAND, path.read_text("utf-8")) == ["+ width = 12"]
    camstudio.save(first, path)
    assert path.read_text("utf-8") == BY_HAND


@every_editor
def test_an_edit_of_a_machine_changes_only_its_own_number(editor, tmp_path):
    path = file_of(editor(MACHINE), tmp_path)
    machine = camstudio.load(path)
    pusher, stop = machine.axes
    pusher = replace(pusher, design=with_values(pusher.design, {("cam", "base_radius"): 44}))
    camstudio.save(replace(machine, axes=(pusher, replace(stop, delay=35))), path)
    assert path.read_bytes() == editor(MACHINE.replace("40.50", "44").replace("30.0", "35"))


def test_an_edit_takes_out_a_keyways_angle_that_the_machine_does_not_use(tmp_path):
    keyed = "bore = 20\nkeyway = { standard = 'iso-773', angle = 10 }\n[axis.follower]"
    path = file_of(content := f"key_advance = 0\n{MACHINE}".replace("[axis.follower]", keyed).encode(), tmp_path)
    machine = camstudio.load(path)
    assert notes_on_loading(path, machine)
    camstudio.save(machine, path)
    assert path.read_bytes() == content
    camstudio.save(replace(machine, speed=100), path)
    assert notes_on_loading(path, camstudio.load(path)) == []
    assert b"speed = 100  # rpm" in path.read_bytes()


def test_segments_on_either_side_of_another_table_stay_there(tmp_path):
    cam = BY_HAND[BY_HAND.index("[cam]") : BY_HAND.index("[limits]")]
    text = BY_HAND.replace(cam, "").replace("# back\n", f"{cam}# back\n")
    path = file_of(text.encode(), tmp_path)
    camstudio.save(with_values(camstudio.load(path), {("follower", "radius"): 12}), path)
    assert path.read_text("utf-8") == text.replace("1e1", "12")


@given(st.text("ab\r\n\u2028é", max_size=12), st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]))
def test_any_text_is_encoded_back_to_its_own_bytes(text, encoding):
    raw = text.encode(encoding)
    assert encoded_like(decoded(raw), raw) == raw
