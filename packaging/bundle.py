"""Build the desktop bundle into dist/, and try it. `bootstrap.py bundle` runs this in an environment of its own."""

import json
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import notices
from trial import TrialFailed, try_bundle

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
WORK = ROOT / "build" / "bundle"
BUNDLE = ROOT / "dist" / "camstudio"
ICON = ROOT / "resources" / "icon.svg"


def say(message: str) -> None:
    print(f"bundle: {message}", flush=True)


def draw_icon(path: Path, size: int = 256) -> None:
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(0)
    with QPainter(image) as painter:
        QSvgRenderer(str(ICON)).render(painter)
    image.save(str(path))


def build() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    WORK.mkdir(parents=True)
    draw_icon(WORK / "camstudio.png")
    folders = ["--workpath", str(WORK), "--distpath", str(BUNDLE.parent)]
    spec = str(PACKAGING / "camstudio.spec")
    if subprocess.call([sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN", *folders, spec]):
        sys.exit("bundle: PyInstaller failed, as it says above.")
    shutil.copy(WORK / "camstudio.png", BUNDLE)
    shutil.copy(ICON, BUNDLE / "camstudio.svg")
    shutil.copytree(ROOT / "resources" / "examples", BUNDLE / "examples")
    if sys.platform == "linux":
        shutil.copy(PACKAGING / "camstudio.desktop", BUNDLE)
        shutil.copy(PACKAGING / "add-to-menu.sh", BUNDLE)


def write_notices() -> None:
    found = notices.gather(map(Path, json.loads((WORK / "sources.json").read_text(encoding="utf-8"))))
    (BUNDLE / "THIRD-PARTY-NOTICES.txt").write_text(notices.as_text(found), encoding="utf-8")
    say(f"wrote notices for {len(found)} components")
    if bare := [notice.title for notice in found if not notice.files]:
        say(f"warning: add the licence texts of these before you pass the bundle on: {', '.join(bare)}")


def main() -> None:
    sys.path.insert(0, str(ROOT))
    from camstudio import __version__
    from camstudio.exchange.export import FORMATS

    name = f"camstudio-{__version__}-{platform.system()}-{platform.machine()}".lower()
    for stale in BUNDLE.parent.glob(f"{name}.*"):
        stale.unlink()
    say("building; this takes a minute or two")
    build()
    write_notices()
    with tempfile.TemporaryDirectory() as scratch:
        # What is tried is the archive, unpacked far from the checkout. It reaches dist/ only if it passes.
        kind = "zip" if sys.platform == "win32" else "gztar"
        archive = Path(shutil.make_archive(str(WORK / name), kind, BUNDLE.parent, BUNDLE.name))
        subprocess.run(["tar", "-xf", str(archive), "-C", scratch], check=True)
        try:
            for passed in try_bundle(Path(scratch) / BUNDLE.name, [each for each in FORMATS if each != ".step"]):
                say(f"ok: {passed}")
        except TrialFailed as failure:
            sys.exit(f"bundle: {failure}")
    archive = archive.replace(BUNDLE.parent / archive.name)
    say(f"wrote dist/{BUNDLE.name}/ and dist/{archive.name} ({archive.stat().st_size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
