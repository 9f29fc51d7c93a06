#!/usr/bin/env python3
"""Set camstudio up in its own virtual environment, and run it. This needs nothing but Python 3.11.

bootstrap.py run [ARGUMENTS]     open the window, or run a command such as `check FILE`
bootstrap.py test [ARGUMENTS]    run the tests on every core; the arguments go to pytest
bootstrap.py lint                ruff, mypy and the import contracts
bootstrap.py python [ARGUMENTS]  the environment's Python, for benchmarks and scripts
bootstrap.py setup [--step]      only install; --step adds OpenCASCADE, for STEP files
bootstrap.py bundle              build the desktop bundle into dist/, and try it
"""

import subprocess
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("bootstrap: camstudio needs Python 3.11 or later.")

from environment import ROOT, VENV, NotInstalled, install, install_if_possible, link_checkout, python_of
from system_libraries import install_rs274, install_system_libraries

PYTHON = python_of(VENV)
# PyInstaller takes whatever it can import, so the bundle is built where the tests' packages are not.
BUNDLE_VENV = ROOT / "build" / "venv"


def cores_for_tests(arguments: list[str]) -> list[str]:
    """A worker takes a whole file at a time, so that its fixtures are built once. A named file needs no workers."""
    if any(word.partition("::")[0].endswith(".py") for word in arguments):
        return []
    return ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile", "--no-loadscope-reorder"]


def set_up(task: str, with_step: bool) -> None:
    venv = BUNDLE_VENV if task == "bundle" else VENV
    install("run", venv)
    if task != "bundle":
        link_checkout(venv)
    if task in ("test", "lint", "bundle"):
        install(task, venv)
    if task == "test":
        install_if_possible("step", venv)
    install_system_libraries(for_bundle=task == "bundle")
    if task == "test":
        install_rs274()
    if task == "setup" and with_step:
        install("step", venv)


def main(arguments: list[str]) -> int:
    task, rest = (arguments or [""])[0], arguments[1:]
    tasks = {
        "run": [[PYTHON, "-m", "camstudio", *rest]],
        "test": [[PYTHON, "-m", "pytest", *cores_for_tests(rest), *rest]],
        "lint": [
            [PYTHON, "-m", "ruff", "check", "."],
            [PYTHON, "-m", "ruff", "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            # Its script names the path at which it was installed, and fails once the checkout has moved.
            [PYTHON, "-c", "from importlinter.cli import lint_imports_command as run; run()"],
        ],
        "python": [[PYTHON, *rest]],
        "setup": [],
        "bundle": [[python_of(BUNDLE_VENV), str(ROOT / "packaging" / "bundle.py")]],
    }
    if task not in tasks:
        print(__doc__)
        return 0 if task in ("-h", "--help") else 2
    try:
        set_up(task, with_step="--step" in rest)
    except NotInstalled as error:
        sys.exit(f"bootstrap: {error}")
    for command in tasks[task]:
        # The designer's file names are relative to where they stand.
        if status := subprocess.call(command, cwd=None if task in ("run", "python") else ROOT):
            return status
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
