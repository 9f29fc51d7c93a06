"""What Linux must supply besides Python's packages: Qt's libraries, a font, and the tools of the tests and bundle."""

import ctypes
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from environment import VENV, say, succeeds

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
# It finds the interpreter from its own place, so that the checkout can be moved.
RS274 = """#!/bin/sh
usr=$(dirname "$0")/../linuxcnc/usr
LD_LIBRARY_PATH=$usr/lib exec "$usr/bin/rs274" "$@"
"""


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
    command, folder = VENV / "bin" / "rs274", VENV / "linuxcnc"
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
            command.write_text(RS274, encoding="ascii")
            command.chmod(0o755)
            return
    say("LinuxCNC's rs274 could not be installed, so the tests that run G-code on it will be skipped.")
