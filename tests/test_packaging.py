"""The parts of the bundle's build that need no PyInstaller. `bootstrap.py bundle` tries the bundle itself."""

import configparser
import os
import runpy
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import numpy
import pytest

PACKAGING = Path(__file__).resolve().parent.parent / "packaging"


def test_notices_cover_what_is_bundled_and_nothing_else():
    notices = runpy.run_path(str(PACKAGING / "notices.py"))
    text = notices["as_text"](notices["gather"]([Path(numpy.__file__)]))
    assert f"numpy {metadata.version('numpy')}" in text
    assert "Redistribution and use in source and binary forms" in text
    assert f"pytest {metadata.version('pytest')}" not in text


@pytest.mark.parametrize("script", ["raise SystemExit(0)", "print('Traceback', file=sys.stderr); time.sleep(60)"])
def test_the_trial_fails_a_window_that_closes_or_meets_an_error(tmp_path, script):
    trial = runpy.run_path(str(PACKAGING / "trial.py"))
    watch = trial["_watch_window"]
    watch.__globals__["WATCH"] = 1.5
    environment = {key: value for key, value in os.environ.items() if key != "DISPLAY"}
    with pytest.raises(trial["TrialFailed"]):
        watch([sys.executable, "-c", f"import sys, time; {script}"], tmp_path, environment)


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_menu_entry_names_the_program_where_it_lies(tmp_path):
    bundle = tmp_path / "my programs"
    bundle.mkdir()
    for name in ("add-to-menu.sh", "camstudio.desktop"):
        shutil.copy(PACKAGING / name, bundle)
    (bundle / "camstudio.svg").touch()
    subprocess.run([bundle / "add-to-menu.sh"], env=os.environ | {"XDG_DATA_HOME": str(tmp_path)}, check=True)
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "applications" / "camstudio.desktop")
    assert entry["Desktop Entry"]["Exec"] == f'"{bundle}/camstudio" %f'
    assert (tmp_path / "icons/hicolor/scalable/apps" / f"{entry['Desktop Entry']['Icon']}.svg").exists()
