"""Windows' faults, simulated: files that are held open, streams in a code page, and a Qt that finds no fonts."""

import builtins
import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from msgspec.structs import replace
from pypdf import PdfReader

import camstudio
from camstudio.cli import main
from camstudio.cli.streams import make_streams_readable
from camstudio.design import files
from camstudio.design.resources import examples
from camstudio.exchange.paper import fonts

EXAMPLE = examples()[0]


def denied(winerror, *names):
    """Python's `open` gives no code, and `os.replace` gives 5 or 32."""
    error = PermissionError(errno.EACCES, "Permission denied", names[0], None, *names[1:])
    error.winerror = winerror
    return error


@pytest.fixture
def hold(monkeypatch):
    """Hold a file open, as another program on Windows would: against writing, or against reading too."""
    monkeypatch.setattr(files, "_on_windows", lambda: True)
    monkeypatch.setattr(files, "_PAUSES", (0, 0))
    opened, replaced = io.open, os.replace

    def held(path, winerror, readable=False, times=100):
        refusals = iter(range(times))

        def open_(name, *given, **more):
            if not readable and str(name) == str(path):
                raise denied(winerror, str(name))
            return opened(name, *given, **more)

        def replace_(source, target):
            if Path(target) == path and next(refusals, None) is not None:
                raise denied(winerror or 5, str(source), str(target))
            replaced(source, target)

        for module in (io, builtins):
            monkeypatch.setattr(module, "open", open_)
        monkeypatch.setattr(os, "replace", replace_)

    return held


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("winerror", [32, 33, 5, None])
@pytest.mark.parametrize("command", ["check {}", "export {} -o cam.dxf", "inspect EXAMPLE {}", "retime {} -o m.toml"])
def test_a_held_file_is_named_on_reading(command, winerror, hold, tmp_path, capsys):
    (path := tmp_path / "held.toml").write_bytes(EXAMPLE.read_bytes())
    hold(path, winerror)
    assert main([{"{}": str(path), "EXAMPLE": str(EXAMPLE)}.get(word, word) for word in command.split()]) == 2
    said = capsys.readouterr().err
    assert f"{path}: cannot read it: another program has it open" in said
    assert "Close it there" in said


@pytest.mark.parametrize(("winerror", "readable"), [(32, True), (5, True), (None, False)])
@pytest.mark.parametrize("name", ["cam.csv", "cam.cam.toml", "cam.toml"])
def test_a_held_file_is_named_on_writing_and_left_whole(name, winerror, readable, hold, tmp_path, monkeypatch):
    (path := tmp_path / name).write_bytes(old := b"# mine\n" + EXAMPLE.read_bytes())
    design = replace(camstudio.load(EXAMPLE), name="Changed")
    hold(path, winerror, readable)
    with pytest.raises(camstudio.DesignError, match=f"{name}: cannot .* another program has it open.* Close it"):
        (camstudio.export if name == "cam.csv" else camstudio.save)(design, path)
    monkeypatch.undo()
    assert contents(tmp_path) == {name: old}


@pytest.mark.parametrize("held", ["a", "b", "c"])
def test_one_held_file_leaves_a_whole_set_as_it_was(held, hold, tmp_path):
    old = {name: name.encode() for name in "abc"}
    for name, content in old.items():
        (tmp_path / name).write_bytes(content)
    hold(tmp_path / held, 32, readable=True)

    def write():
        with files.replacing_together([tmp_path / name for name in ("new", *old)]) as scratches:
            for scratch in scratches:
                scratch.write_bytes(b"changed")

    with pytest.raises(camstudio.DesignError, match=f"{held}: cannot write it: another program has it open"):
        write()
    assert contents(tmp_path) == old


def test_a_file_that_a_scanner_holds_for_a_moment_is_written(hold, tmp_path):
    (path := tmp_path / "a.cam.toml").touch()
    hold(path, 5, readable=True, times=2)
    camstudio.save(camstudio.load(EXAMPLE), path, like=EXAMPLE)
    assert contents(tmp_path) == {path.name: EXAMPLE.read_bytes()}


def test_a_closed_folder_is_not_blamed_on_another_program(hold, tmp_path):
    (path := tmp_path / "cam.dxf").touch()
    with pytest.raises(camstudio.DesignError, match="permission denied"), files.replacing(path) as scratch:
        raise denied(None, str(scratch))


@pytest.mark.parametrize("name", ["con.csv", "AUX.cam.toml", "com1.csv", "12:30.csv", "which?.csv"])
def test_a_name_that_windows_would_misread_is_refused(name, hold, tmp_path):
    with pytest.raises(camstudio.DesignError, match=r"Windows .* Choose another name"):
        (camstudio.export if name.endswith("csv") else camstudio.save)(camstudio.load(EXAMPLE), tmp_path / name)
    assert contents(tmp_path) == {}


def test_no_device_is_suggested_as_a_name():
    assert [files.portable_stem(stem) for stem in ("aux", "lpt2", "auxiliary")] == ["aux-1", "lpt2-1", "auxiliary"]


def through(encoding, monkeypatch, job):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding, newline="\n")
    monkeypatch.setattr(sys, "stdout", pipe)
    monkeypatch.setattr(sys, "stderr", pipe)
    try:
        job()
    except SystemExit:
        pass
    finally:
        monkeypatch.undo()
    pipe.flush()
    return pipe.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    ("encoding", "text", "printed"),
    [
        ("cp1252", "40 → 42.09 mm, −3 ≤ λ, 30°, 5 N·m", "40 -> 42.09 mm, -3 <= lambda, 30°, 5 N·m"),
        ("ascii", "30°, 2 mm/°, 5 N·m, 9 m/s², 10⁻⁶", "30 deg, 2 mm/deg, 5 N*m, 9 m/s^2, 10^-6"),
        ("ascii", "Ø20 ±3 μm, √π", "dia 20 +/-3 um, sqrtpi"),
        ("cp1252", "Größe Øre Кам λο 凸", r"Größe Øre \u041a\u0430\u043c \u03bb\u03bf \u51f8"),
        ("utf-8", "Кам → \udcff", r"Кам → \udcff"),
    ],
)
def test_signs_are_spelled_out_and_names_escaped(encoding, text, printed, monkeypatch):
    assert through(encoding, monkeypatch, lambda: (make_streams_readable(), print(text, end=""))) == printed


@pytest.mark.parametrize("words", [["laws"], ["export", "--help"], ["lobe", "--help"], ["check", str(EXAMPLE)]])
def test_the_programs_own_words_all_have_a_spelling(words, monkeypatch):
    printed = through("ascii", monkeypatch, lambda: main(words))
    assert len(printed) > 500
    assert "?" not in printed
    assert "\\u" not in printed


def test_json_keeps_a_name_in_any_encoding(tmp_path, monkeypatch):
    camstudio.save(replace(camstudio.load(EXAMPLE), name="Кулачок → 凸"), path := tmp_path / "a.cam.toml")
    printed = through("cp1252", monkeypatch, lambda: main(["check", str(path), "--json"]))
    assert json.loads(printed)["name"] == "Кулачок → 凸"


@pytest.mark.skipif(sys.platform != "linux", reason="it hides the fonts through fontconfig")
def test_a_pdf_has_its_words_where_qt_finds_no_fonts(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>", encoding="ascii")
    script = (
        "import sys, camstudio; from PySide6.QtGui import QFontDatabase, QGuiApplication\n"
        "app = QGuiApplication([]); assert set(QFontDatabase.families()) <= {'Sans Serif', 'Serif', 'Monospace'}\n"
        "camstudio.export(camstudio.load(sys.argv[1]), sys.argv[2], drawing=True)"
    )
    environment = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf"), "QT_QPA_PLATFORM": "offscreen"}
    subprocess.run([sys.executable, "-c", script, EXAMPLE, tmp_path / "a.pdf"], env=environment, check=True)
    assert "roller" in PdfReader(tmp_path / "a.pdf").pages[0].extract_text().lower()


def test_with_no_font_at_all_a_pdf_is_refused(monkeypatch):
    monkeypatch.setattr(fonts.QFontDatabase, "families", list)
    monkeypatch.setattr(fonts, "_folders", list)
    with pytest.raises(camstudio.Refused, match="no font"):
        fonts.require_fonts()
