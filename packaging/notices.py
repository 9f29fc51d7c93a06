"""The third-party notices of a bundle, from the metadata and licence files of what went into it."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
_LIBRARY = re.compile(r"\.(so(\.|$)|dll$|dylib$)", re.IGNORECASE)
# Debian keeps the long licences here, and its copyright files only point to them.
_COMMON = Path("/usr/share/common-licenses")

_PREFACE = """\
Third-party software in this bundle of camstudio

Qt, PySide6 and Shiboken are used unchanged under the GNU LGPL, version 3. They are separate shared libraries
under _internal, and you may replace them. Their source is at https://code.qt.io, and the notices of the code
inside Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


class Notice(NamedTuple):
    title: str
    facts: list[str]
    files: list[Path]  # the licence texts


def gather(sources: Iterable[Path]) -> list[Notice]:
    """A notice for Python, and for each distribution and system package that owns one of these files."""
    left = {source.resolve() for source in sources}
    notices = [_of_python()]
    for distribution in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        owned = {Path(str(file.locate())).resolve() for file in distribution.files or ()}
        if owned & left or distribution.name == "pyinstaller":  # its bootloader is the executable
            notices.append(of_distribution(distribution))
            left -= owned
    libraries = (path for path in left if _LIBRARY.search(path.name) and not _is_python(path))
    return notices + _of_system(sorted(libraries))


def of_distribution(distribution: metadata.Distribution) -> Notice:
    def values(key: str) -> list[str]:
        return distribution.metadata.get_all(key) or []

    classified = [each.rpartition(" :: ")[2] for each in values("Classifier") if each.startswith("License ::")]
    licences = values("License-Expression") or classified or [each.partition("\n")[0] for each in values("License")]
    files = [
        Path(str(file.locate()))
        for file in distribution.files or ()
        if (_LICENCE_FILE.search(file.name) or "licenses" in file.parts) and file.suffix not in (".py", ".pyc")
    ]
    if not files and any("LGPL-3.0" in each for each in licences):  # Qt's wheels carry no text
        files = [_COMMON / "LGPL-3", _COMMON / "GPL-3"]
    return Notice(
        f"{distribution.name} {distribution.version}",
        [f"Licence: {', '.join(licences) or 'see below'}", *(values("Home-page") + values("Project-URL"))[:1]],
        [file for file in files if file.is_file()],
    )


def as_text(notices: list[Notice]) -> str:
    """A list, then the texts. A text that several share is written once."""
    parts = [_PREFACE, *(f"  {notice.title}" for notice in notices)]
    written: dict[str, str] = {}
    for notice in notices:
        parts += ["", "=" * 100, notice.title, *notice.facts]
        if not notice.files:
            parts.append("No licence text was found on the machine that built this bundle.")
        for file in notice.files:
            text = file.read_text(encoding="utf-8", errors="replace").strip()
            parts += ["", f"--- {file.name}", f"As under {written[text]}." if text in written else text]
            written.setdefault(text, notice.title)
    return "\n".join(parts) + "\n"


def _is_python(library: Path) -> bool:
    return library.is_relative_to(Path(sysconfig.get_path("stdlib")).resolve()) or library.name.startswith(
        ("libpython", "python")
    )


def _of_python() -> Notice:
    places = (Path(folder) / "LICENSE.txt" for folder in (sysconfig.get_path("stdlib"), sys.base_prefix))
    return Notice(f"Python {platform.python_version()}", ["Licence: PSF-2.0"], [p for p in places if p.is_file()][:1])


def _of_system(libraries: list[Path]) -> list[Notice]:
    packages: dict[str, list[str]] = {}
    for library in libraries:
        packages.setdefault(_debian_package(library) or library.name, []).append(library.name)
    notices = []
    for package, names in sorted(packages.items()):
        file = Path("/usr/share/doc") / package / "copyright"
        files = []
        if file.is_file():
            cited = re.findall(r"common-licenses/([\w.-]*\w)", file.read_text(encoding="utf-8", errors="replace"))
            files = [file, *(_COMMON / name for name in sorted(set(cited)) if (_COMMON / name).is_file())]
        title = f"{package} {_dpkg('--show', '--showformat=${Version}', package)}".strip()
        notices.append(Notice(title, [f"System libraries: {', '.join(names)}"], files))
    return notices


def _debian_package(library: Path) -> str:
    # /lib is a link to /usr/lib, and a package may have recorded either.
    return _dpkg("--search", str(library), str(library).removeprefix("/usr")).partition(":")[0]


def _dpkg(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True, check=False).stdout
