"""The bootstrap, with a stand-in for pip that answers in pip's own words."""

import importlib.util
import os
import re
import shutil
import site
import sys
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).resolve().parent.parent
NO_VERSION = (
    "ERROR: Could not find a version that satisfies the requirement {0} (from versions: none)\n"
    "ERROR: No matching distribution found for {0}\n"
)


@pytest.fixture
def checkout(tmp_path):
    """The module, in a checkout of its own whose path cp1252 cannot even decode."""
    root = tmp_path / "José's Кулачки 凸"
    shutil.copytree(ROOT / "packaging", root / "packaging")
    shutil.copy(ROOT / "pyproject.toml", root)
    spec = importlib.util.spec_from_file_location("environment", root / "packaging" / "environment.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))

    def make(venv):
        (venv / "Lib" / "site-packages").mkdir(parents=True, exist_ok=True)
        Path(module.python_of(venv)).parent.mkdir(exist_ok=True)
        Path(module.python_of(venv)).touch()
        (venv / "pyvenv.cfg").write_text(f"home = {tmp_path}\nversion = 3.15.0\n", encoding="utf-8")

    module._make = make
    return module


def with_pip(checkout, pins="", ranges="", online=True):
    """Each is what pip says in failing. Returns the list of its installs."""
    installs = []

    def pip(venv, command, *words):
        if command == "download":
            return int(not online), ""
        installs.append(list(words))
        said = pins if "--requirement" in words else ranges
        return int(bool(said)), said

    checkout._pip = pip
    return installs


def test_the_link_is_ascii_and_survives_a_move(checkout, monkeypatch):
    checkout._make(checkout.VENV)
    packages = checkout.VENV / "Lib" / "site-packages"
    checkout._pip = lambda *_: (0 * (packages / "_editable_impl_camstudio.pth").write_bytes(bytes(checkout.ROOT)), "")
    checkout.link_checkout(checkout.VENV)
    assert [path.read_bytes().isascii() for path in packages.glob("*.pth")] == [True]
    moved = checkout.ROOT.rename(checkout.ROOT.with_name("Übersicht"))
    monkeypatch.setattr(sys, "path", [])
    site.addsitedir(str(moved / packages.relative_to(checkout.ROOT)))
    assert sys.path[-1] == str(moved)


@pytest.mark.parametrize("group", ["run", "test", "lint", "step", "bundle"])
def test_a_pin_with_no_wheel_falls_back_on_ranges_that_hold_the_pins(group, checkout):
    installs = with_pip(checkout, pins=NO_VERSION.format("numpy==2.4.6"))
    checkout.install(group, checkout.VENV)
    checkout.install(group, checkout.VENV)
    assert len(installs) == 2
    text = (ROOT / "packaging" / checkout.PINS[group]).read_text(encoding="utf-8").lower().replace("_", "-")
    pins = dict(re.findall(r"^([\w-]+)==([\d.]+)", text, re.MULTILINE))
    assert installs[1]
    for wanted in map(Requirement, installs[1]):
        assert pins[wanted.name.lower()] in wanted.specifier


def test_with_no_wheel_at_all_the_limit_is_named_and_another_python_can_try(checkout):
    with_pip(checkout, NO_VERSION.format("numpy==2.4.6"), NO_VERSION.format("PySide6-Essentials>=6.8.3"))
    with pytest.raises(checkout.NoWheel, match=r"PySide6-Essentials has no wheel for .*Python 3.15 .*macOS 12") as told:
        checkout.install("run", checkout.VENV)
    assert "network" not in str(told.value)
    assert not checkout.VENV.exists()


@pytest.mark.parametrize(
    ("said", "online", "words"),
    [
        (NO_VERSION.format("colorama==0.4.6"), False, "Check the network"),
        ("ReadTimeoutError: Read timed out.", True, "Check the network"),
        ("ERROR: Could not install packages due to an OSError: [WinError 32]", True, "open in another program"),
        ("ERROR: Could not install packages due to an OSError: [Errno 28] No space", True, "^pip failed, as it says"),
    ],
)
def test_another_failure_is_called_what_it_is(said, online, words, checkout, capsys):
    installs = with_pip(checkout, pins=said, online=online)
    with pytest.raises(checkout.NotInstalled, match=words):
        checkout.install("run", checkout.VENV)
    assert len(installs) == 1
    assert said in capsys.readouterr().err


def test_a_missing_opencascade_stops_nothing_and_is_not_sought_again(checkout, capsys):
    checkout._make(checkout.VENV)
    installs = with_pip(checkout, *[NO_VERSION.format("cadquery-ocp-novtk>=8.0")] * 2)
    for _ in range(2):
        checkout.install_if_possible("step", checkout.VENV)
    assert len(installs) == 2
    assert "no STEP export" in capsys.readouterr().err
    assert checkout.VENV.exists()


def test_pip_is_never_allowed_to_compile(checkout, monkeypatch):
    commands, finished = [], checkout.subprocess.CompletedProcess([], 0, "")
    monkeypatch.setattr(checkout.subprocess, "run", lambda command, **_: commands.append(command) or finished)
    checkout.install("run", checkout.VENV)
    assert ["--only-binary=:all:" in command for command in commands] == [True]


def test_an_environment_that_has_outlived_its_python_is_made_again(checkout):
    with_pip(checkout)
    checkout.install("run", checkout.VENV)
    (checkout.VENV / "pyvenv.cfg").write_text(f"home = {os.devnull}/gone\n", encoding="utf-8")
    checkout.install("run", checkout.VENV)
    assert "gone" not in (checkout.VENV / "pyvenv.cfg").read_text(encoding="utf-8")
