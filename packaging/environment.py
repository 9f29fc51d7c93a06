"""The virtual environment: making it, installing wheels into it, and saying truly why that failed."""

import hashlib
import os
import platform
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PINS = {
    "run": "requirements.txt",
    "test": "requirements-dev.txt",
    "lint": "requirements-dev.txt",
    "step": "requirements-step.txt",
    "bundle": "requirements-bundle.txt",
}
# What Qt's wheels need. The other packages ask less.
SYSTEMS = "64-bit Python 3.11 or later, on Windows, macOS 12 or later, or Linux with glibc 2.28 or later (2.39 on ARM)"

_NO_MATCH = re.compile(r"No matching distribution found for ([\w.-]+)|ResolutionImpossible")
_BROKE_OFF = re.compile(
    r"ConnectionError|ConnectionReset|ProxyError|SSLError|ProtocolError|IncompleteRead|timed out|HTTP error \d"
    r"|Max retries exceeded"
)
_HELD = re.compile(r"WinError (32|33|5)\b")
_NO_NETWORK = "pip cannot reach its package index. Check the network, and any proxy, and run this again."


class NotInstalled(Exception):
    pass


class NoWheel(NotInstalled):
    """The index answers, and has no build of a package for this Python on this system."""


def say(message: str) -> None:
    print(f"bootstrap: {message}", file=sys.stderr, flush=True)


def succeeds(command: list[str], **environment: str) -> bool:
    """Run a step of the set-up. Its output goes to stderr, which leaves stdout to `check --json`."""
    return subprocess.call(command, stdout=sys.stderr, env=os.environ | environment) == 0


def python_of(venv: Path) -> str:
    return str(venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(group: str, venv: Path) -> None:
    """The pinned versions, or where one has no wheel the newest in pyproject.toml's ranges. Nothing is compiled."""
    stamp, pins = venv / f"{group}.installed", ROOT / "packaging" / PINS[group]
    is_new = not _is_usable(venv)
    if is_new:
        _make(venv)
    elif _is_stamped(stamp, _digest(group)):
        return
    if _editable_links(venv):  # an older link may keep pip from starting
        _link_by_relative_path(venv)
    say(f"installing packaging/{pins.name} into {venv.relative_to(ROOT)}; the first time takes a minute or two")
    try:
        try:
            _install_wheels(venv, ["--requirement", str(pins)])
        except NoWheel as error:
            say(f"at its pinned version, {error} Trying the ranges in pyproject.toml.")
            _install_wheels(venv, ranges_of(group))
    except NotInstalled as error:
        if is_new:  # or the next try would keep to this Python, whichever one it was started with
            shutil.rmtree(venv, ignore_errors=True)
        if isinstance(error, NoWheel):
            raise NoWheel(f"at any version that would do, {error} {_limit_of(group, venv)}") from None
        raise
    stamp.write_text(_digest(group), encoding="ascii")


def install_if_possible(group: str, venv: Path) -> None:
    """A group that has no wheel is not looked for again, until the lists change or `install` is asked for it."""
    stamp = venv / f"{group}.unavailable"
    try:
        if not _is_stamped(stamp, _digest(group)):
            install(group, venv)
    except NotInstalled as error:
        say(f"{error} Going on without it.")
        if isinstance(error, NoWheel):
            stamp.write_text(_digest(group), encoding="ascii")


def ranges_of(group: str) -> list[str]:
    data = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    project = data["project"]
    return list(
        ({"run": project["dependencies"]} | project["optional-dependencies"] | data["dependency-groups"])[group]
    )


def link_checkout(venv: Path) -> None:
    """Let the environment import camstudio from the checkout, and give it the `camstudio` command.

    An editable install writes the checkout's path to a .pth file in UTF-8, which Python 3.11 reads in Windows' code
    page. A relative path in its place is plain ASCII, and stays true when the checkout is moved.
    """
    stamp = venv / "checkout.linked"
    wanted = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if _is_stamped(stamp, wanted):
        return
    _link_by_relative_path(venv)
    status, _ = _pip(venv, "install", "--no-deps", "--retries=1", "--timeout=20", "--editable", str(ROOT))
    _link_by_relative_path(venv)
    if status:
        say(f"pip could not put the `camstudio` command into {venv.name}. `bootstrap.py run` needs none.")
    stamp.write_text(wanted, encoding="ascii")


def _link_by_relative_path(venv: Path) -> None:
    for link in _editable_links(venv):
        link.unlink()
    for folder in _package_folders(venv):
        (folder / "camstudio.pth").write_text(f"{os.path.relpath(ROOT, folder)}\n", encoding="ascii")


def _editable_links(venv: Path) -> list[Path]:
    return [link for folder in _package_folders(venv) for link in folder.glob("_*camstudio.pth")]


def _package_folders(venv: Path) -> list[Path]:
    return [*venv.glob("Lib/site-packages"), *venv.glob("lib/python*/site-packages")]


def _settings_of(venv: Path) -> dict[str, str]:
    try:
        lines = (venv / "pyvenv.cfg").read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return {}
    return {key.strip(): value.strip() for key, _, value in (line.partition("=") for line in lines)}


def _is_usable(venv: Path) -> bool:
    """One that came from another machine, or has outlived its Python, is not."""
    home = _settings_of(venv).get("home")
    return bool(home and Path(home).is_dir() and Path(python_of(venv)).exists())


def _make(venv: Path) -> None:
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(venv)]):
        shutil.rmtree(venv, ignore_errors=True)
        remedy = " On Debian: sudo apt-get install python3-venv" if sys.platform == "linux" else ""
        raise NotInstalled(f"Python cannot make a virtual environment, as it says above.{remedy}")


def _digest(group: str) -> str:
    lists = ROOT / "packaging" / PINS[group], ROOT / "pyproject.toml"
    return hashlib.sha256(b"".join(path.read_bytes() for path in lists)).hexdigest()


def _is_stamped(stamp: Path, digest: str) -> bool:
    return stamp.is_file() and stamp.read_bytes() == digest.encode()


def _pip(venv: Path, *words: str) -> tuple[int, str]:
    done = subprocess.run(
        [python_of(venv), "-m", "pip", *words, "--quiet", "--disable-pip-version-check", "--only-binary=:all:"],
        env=os.environ | {"PYTHONIOENCODING": "utf-8"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    return done.returncode, done.stdout


def _install_wheels(venv: Path, wanted: list[str]) -> None:
    status, said = _pip(venv, "install", *wanted)
    if not status:
        return
    # pip says that it finds no version both when there is none and when it cannot ask.
    if (unmatched := _NO_MATCH.search(said)) and _index_answers(venv):
        raise NoWheel(f"{unmatched[1] or 'a package'} has no wheel for {_system_of(venv)}.")
    print(said, end="", file=sys.stderr)
    if unmatched or _BROKE_OFF.search(said):
        raise NotInstalled(_NO_NETWORK)
    if _HELD.search(said):
        raise NotInstalled(f"a file in {venv.name} is open in another program. Close camstudio, and run this again.")
    raise NotInstalled("pip failed, as it says above.")


def _index_answers(venv: Path) -> bool:
    """pip's own wheel suits every system."""
    with tempfile.TemporaryDirectory() as folder:
        return not _pip(venv, "download", "pip", "--no-cache-dir", "--retries=1", "--timeout=20", "--dest", folder)[0]


def _system_of(venv: Path) -> str:
    version = ".".join(_settings_of(venv).get("version", platform.python_version()).split(".")[:2])
    names = {
        "darwin": f"macOS {platform.mac_ver()[0]}",
        "linux": f"Linux with {' '.join(platform.libc_ver()).strip() or 'no glibc'}",
    }
    system = names.get(sys.platform, platform.system())
    return f"{8 * struct.calcsize('P')}-bit Python {version} on {system}, {platform.machine()}"


def _limit_of(group: str, venv: Path) -> str:
    if group == "step":
        return "So there is no STEP export. All else works."
    remedy = "A very new Python has no wheels for some months: run this with the one before"
    remedy += f", after deleting {venv.relative_to(ROOT)}." if venv.exists() else "."
    return f"camstudio needs {SYSTEMS}. {remedy}"
