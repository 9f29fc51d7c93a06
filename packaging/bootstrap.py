#!/usr/bin/env python3
"""Set camstudio up in its own virtual environment, and run it. This needs nothing but Python 3.11.

bootstrap.py run [ARGUMENTS]     open the window, or run a command such as `check FILE`
bootstrap.py test [ARGUMENTS]    run the tests on every core; the arguments go to pytest
bootstrap.py lint                ruff, mypy and the import contracts
bootstrap.py python [ARGUMENTS]  the environment's Python, for benchmarks and scripts
bootstrap.py setup [--step]      only install; --step adds OpenCASCADE, for STEP files
bootstrap.py bundle              build the desktop bundle into dist/, and try it
"""

import ctypes
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(BIN / ("python.exe" if os.name == "nt" else "python"))
# PyInstaller takes whatever it can import, so the bundle is built where the tests' packages are not.
BUNDLE_VENV = ROOT / "build" / "venv"

INSTALLERS = {
    "apt-get": ["apt-get", "install", "-y", "--no-install-recommends"],
    "dnf": ["dnf", "install", "-y"],
    "pacman": ["pacman", "-S", "--needed", "--noconfirm"],
}
# What Qt loads on Linux, with its package for each of the installers above.
LIBRARIES = {
    "libEGL.so.1": "libegl1 libglvnd-egl libglvnd",
    "libGL.so.1": "libgl1 libglvnd-glx libglvnd",
    "libX11.so.6": "libx11-6 libX11 libx11",
    "libX11-xcb.so.1": "libx11-xcb1 libX11-xcb libx11",
    "libdbus-1.so.3": "libdbus-1-3 dbus-libs dbus",
    "libfontconfig.so.1": "libfontconfig1 fontconfig fontconfig",
    "libfreetype.so.6": "libfreetype6 freetype freetype2",
    "libglib-2.0.so.0": "libglib2.0-0 glib2 glib2",
    "libxkbcommon.so.0": "libxkbcommon0 libxkbcommon libxkbcommon",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0 libxkbcommon-x11 libxkbcommon-x11",
    "libxcb-cursor.so.0": "libxcb-cursor0 xcb-util-cursor xcb-util-cursor",
    "libxcb-icccm.so.4": "libxcb-icccm4 xcb-util-wm xcb-util-wm",
    "libxcb-image.so.0": "libxcb-image0 xcb-util-image xcb-util-image",
    "libxcb-keysyms.so.1": "libxcb-keysyms1 xcb-util-keysyms xcb-util-keysyms",
    "libxcb-render-util.so.0": "libxcb-render-util0 xcb-util-renderutil xcb-util-renderutil",
    "libxcb-util.so.1": "libxcb-util1 xcb-util xcb-util",
    "libxcb-randr.so.0": "libxcb-randr0 libxcb libxcb",
    "libxcb-render.so.0": "libxcb-render0 libxcb libxcb",
    "libxcb-shape.so.0": "libxcb-shape0 libxcb libxcb",
    "libxcb-shm.so.0": "libxcb-shm0 libxcb libxcb",
    "libxcb-sync.so.1": "libxcb-sync1 libxcb libxcb",
    "libxcb-xfixes.so.0": "libxcb-xfixes0 libxcb libxcb",
    "libxcb-xkb.so.1": "libxcb-xkb1 libxcb libxcb",
}
FONT = "fonts-dejavu-core dejavu-sans-fonts ttf-dejavu"
# What PyInstaller runs on Linux, and what the bundle's window is tried with.
BUNDLE_TOOLS = {
    "objdump": "binutils binutils binutils",
    "Xvfb": "xvfb xorg-x11-server-Xvfb xorg-server-xvfb",
    "xdotool": "xdotool xdotool xdotool",
}


def say(message: str) -> None:
    print(f"bootstrap: {message}", file=sys.stderr, flush=True)


def succeeds(command: list[str], **environment: str) -> bool:
    """Run a step of the set-up. Its output goes to stderr, which leaves stdout to `check --json`."""
    return subprocess.call(command, stdout=sys.stderr, env=os.environ | environment) == 0


def missing_from_system() -> dict[str, str]:
    missing = {}
    for library, packages in LIBRARIES.items():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing[library] = packages
    if not any(
        next(Path(folder).rglob("*.[ot]t[fc]"), None) for folder in ("/usr/share/fonts", "/usr/local/share/fonts")
    ):
        missing["a font"] = FONT
    return missing


def missing_for_bundle() -> dict[str, str]:
    missing = {tool: packages for tool, packages in BUNDLE_TOOLS.items() if not shutil.which(tool)}
    library = f"libpython{sysconfig.get_python_version()}"
    if not any(Path(sysconfig.get_config_var("LIBDIR")).glob(f"{library}.so*")):
        missing[library] = f"{library} python3-libs python"
    return missing


def install_system_libraries(for_bundle: bool = False) -> None:
    """Install them as root, or if sudo asks no password. Otherwise print the command."""
    if sys.platform != "linux":
        return
    if not (missing := missing_from_system() | (missing_for_bundle() if for_bundle else {})):
        return
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if installer is None:
        say(f"the window needs {', '.join(missing)}. Install them with your package manager.")
        return
    column = list(INSTALLERS).index(installer)
    steps = steps_to_install(installer, sorted({packages.split()[column] for packages in missing.values()}))
    say("installing the system libraries that Qt needs")
    if not succeeds_as_root(steps):
        say(
            "the window needs some system libraries. Install them with:\n\n    "
            + " && ".join(f"sudo {shlex.join(step)}" for step in steps)
            + "\n"
        )


def steps_to_install(installer: str, packages: list[str]) -> list[list[str]]:
    install = INSTALLERS[installer] + packages
    return [["apt-get", "update"], install] if installer == "apt-get" else [install]


def succeeds_as_root(steps: list[list[str]]) -> bool:
    """Whether the last one does. Nothing is run if sudo would ask for a password."""
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if sudo and not (shutil.which("sudo") and subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL) == 0):
        return False
    return [succeeds(sudo + step, DEBIAN_FRONTEND="noninteractive") for step in steps][-1]


def install_rs274() -> None:
    """LinuxCNC's interpreter, for the tests. Its package is only unpacked, as installing it would bring 99 more."""
    command, folder = BIN / "rs274", VENV / "linuxcnc"
    if command.exists() or shutil.which("rs274") or not shutil.which("apt-get"):
        return
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    download = ["apt-get", "download", "-qq", "-o", "APT::Sandbox::User=root", "linuxcnc-uspace"]
    if succeeds_as_root([["apt-get", "update", "-qq"]]) and subprocess.call(download, cwd=folder) == 0:
        package = str(next(folder.glob("*.deb")))
        needs = subprocess.check_output(["dpkg-deb", "--field", package, "Depends"], text=True)
        libraries = re.findall(r"(?:^|, )(lib(?:boost-python|python3|edit|tirpc)[\w.]*)(?=[ ,])", needs)
        if succeeds_as_root([[*INSTALLERS["apt-get"], "--no-upgrade", *libraries]]) and succeeds(
            ["dpkg", "-x", package, str(folder)]
        ):
            usr = shlex.quote(str(folder / "usr"))
            command.write_text(f'#!/bin/sh\nLD_LIBRARY_PATH={usr}/lib exec {usr}/bin/rs274 "$@"\n')
            command.chmod(0o755)
            return
    say("LinuxCNC's rs274 could not be installed, so the tests that run G-code on it will be skipped.")


def python_of(venv: Path) -> str:
    return str(venv / Path(PYTHON).relative_to(VENV))


def install_packages(name: str, venv: Path = VENV) -> None:
    """Install a list of pinned versions, unless this very list is installed already."""
    python = python_of(venv)
    pins = ROOT / "packaging" / name
    stamp = venv / f"{name}.installed"
    wanted = hashlib.sha256(pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if Path(python).exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    if not Path(python).exists() and not succeeds([sys.executable, "-m", "venv", "--clear", str(venv)]):
        shutil.rmtree(venv, ignore_errors=True)
        sys.exit("bootstrap: Python cannot make a virtual environment. On Debian: sudo apt-get install python3-venv")
    say(f"installing packaging/{name} into {venv.relative_to(ROOT)}; the first time takes a minute or two")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    project = ["--editable", str(ROOT)] if name == "requirements.txt" and venv == VENV else []
    if not succeeds([*pip, "--requirement", str(pins), *project]):
        sys.exit("bootstrap: pip failed, as it says above. Check the network and run this again.")
    stamp.write_text(wanted)


def cores_for_tests(arguments: list[str]) -> list[str]:
    """A worker takes a whole file at a time, so that its fixtures are built once. A named file needs no workers."""
    if any(word.partition("::")[0].endswith(".py") for word in arguments):
        return []
    return ["--numprocesses=auto", "--maxprocesses=8", "--dist=loadfile", "--no-loadscope-reorder"]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("bootstrap: camstudio needs Python 3.11 or later.")
    task, rest = (arguments or [""])[0], arguments[1:]
    tasks = {
        "run": [[PYTHON, "-m", "camstudio", *rest]],
        "test": [[PYTHON, "-m", "pytest", *cores_for_tests(rest), *rest]],
        "lint": [
            [PYTHON, "-m", "ruff", "check", "."],
            [PYTHON, "-m", "ruff", "format", "--check", "."],
            [PYTHON, "-m", "mypy"],
            [str(BIN / "lint-imports")],
        ],
        "python": [[PYTHON, *rest]],
        "setup": [],
        "bundle": [[python_of(BUNDLE_VENV), str(ROOT / "packaging" / "bundle.py")]],
    }
    if task not in tasks:
        print(__doc__)
        return 0 if task in ("-h", "--help") else 2
    install_packages("requirements.txt", BUNDLE_VENV if task == "bundle" else VENV)
    if task == "bundle":
        install_packages("requirements-bundle.txt", BUNDLE_VENV)
    if task in ("test", "lint"):
        install_packages("requirements-dev.txt")
    if task == "test" or (task == "setup" and "--step" in rest):
        install_packages("requirements-step.txt")
    install_system_libraries(for_bundle=task == "bundle")
    if task == "test":
        install_rs274()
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
