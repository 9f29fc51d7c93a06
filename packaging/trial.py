"""Trying a bundle as its user would: check an example, export it, read it back, and open the window on it."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PATIENCE = 120  # seconds, for any one step
WATCH = 8  # seconds for which the window must stay up
# What a file of each format has near its start.
MARKS = {
    ".dxf": b"SECTION",
    ".nc": b"G21",
    ".pdf": b"%PDF",
    ".csv": b"angle",
    ".xlsx": b"PK",
    ".svg": b"<svg",
    ".png": b"PNG",
    ".gif": b"GIF89a",
}


class TrialFailed(Exception):
    pass


def try_bundle(bundle: Path, suffixes: list[str]) -> Iterator[str]:
    """Yield each step as it passes. The bundle's parent folder is the scratch space, and stands in for home."""
    program, home = str(bundle / "camstudio"), bundle.parent
    example = min((bundle / "examples").glob("*.cam.toml"))
    unset = ("PYTHON", "QT_", "XDG_", "LD_", "VIRTUAL_ENV", "DISPLAY", "WAYLAND_")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(unset)}
    environment |= {"HOME": str(home), "XDG_RUNTIME_DIR": str(home), "APPDATA": str(home), "USERPROFILE": str(home)}

    def run(*words: str) -> str:
        done = subprocess.run(
            [program, *words], cwd=home, env=environment, capture_output=True, errors="replace", timeout=PATIENCE
        )
        if done.returncode or "Traceback" in done.stderr:
            raise TrialFailed(f"`camstudio {' '.join(words)}` ended with status {done.returncode}.\n{done.stderr}")
        return done.stdout

    yield f"{len(json.loads(run('check', str(example), '--json'))['checks'])} checks of {example.name}"
    for suffix in suffixes:
        run("export", str(example), "-o", f"cam{suffix}")
        written = (home / f"cam{suffix}").read_bytes()
        if len(written) < 500 or MARKS.get(suffix, b"") not in written[:2000]:
            raise TrialFailed(f"the export is not a {suffix} file.")
        yield f"export to {suffix}"
    for data in ("cam.dxf", "cam.xlsx"):
        run("import", data, "--like", str(example), "--fit", "-o", "back.cam.toml")
        yield f"import and fit of {data}"
    run("size", str(example), "-o", "sized.cam.toml")
    yield "sizing"
    yield f"the manual's {_count_pages(bundle)} pages and their pictures"
    with _screen() as screen:
        _watch_window([program, str(example)], home, environment | screen)
    yield f"the window stayed up, {'and opened the manual, on Xvfb' if 'DISPLAY' in screen else 'offscreen'}"


def _count_pages(bundle: Path) -> int:
    """Each page and picture of the checkout must lie where the program looks for it, beside its resources."""
    root, home = Path(__file__).resolve().parent.parent, bundle / "_internal" / "camstudio"
    pages = [root / "README.md", *root.glob("docs/*.md")]
    for path in (*pages, *root.glob("docs/images/*")):
        if not (home / path.relative_to(root)).is_file():
            raise TrialFailed(f"the manual lacks {path.name}.")
    return len(pages)


@contextmanager
def _screen() -> Iterator[dict[str, str]]:
    """The environment for a window: an X server of our own if there can be one, or else Qt's offscreen platform."""
    if sys.platform != "linux" or not (shutil.which("Xvfb") and shutil.which("xdotool")):
        yield {"QT_QPA_PLATFORM": "offscreen"}
        return
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            if not (number := server.stdout and server.stdout.readline().strip()):
                raise TrialFailed("Xvfb did not start.")
            yield {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb"}
        finally:
            server.terminate()


def _watch_window(command: list[str], home: Path, environment: dict[str, str]) -> None:
    def shown() -> bool:
        search = ["xdotool", "search", "--onlyvisible", "--name", " camstudio$"]
        return "DISPLAY" not in environment or not subprocess.call(search, env=environment, stdout=subprocess.DEVNULL)

    def manual_opens() -> bool:
        """With no window manager, the keys go to the window that has been given the focus."""
        steps = [
            ["search", "--onlyvisible", "--name", " camstudio$", "windowfocus", "--sync", "sleep", "1", "key", "F1"],
            ["search", "--sync", "--onlyvisible", "--name", "^Overview .* manual$"],
        ]
        try:
            for step in steps if "DISPLAY" in environment else ():
                subprocess.run(["xdotool", *step], env=environment, capture_output=True, timeout=PATIENCE, check=True)
        except subprocess.SubprocessError:
            return False
        return True

    log = home / "window.log"
    with log.open("wb") as output, subprocess.Popen(command, cwd=home, env=environment, stderr=output) as window:
        try:
            deadline = time.monotonic() + PATIENCE
            while window.poll() is None and not shown() and time.monotonic() < deadline:
                time.sleep(0.2)
            time.sleep(WATCH)
            up = window.poll() is None and shown()
            helped = up and manual_opens()
        finally:
            window.kill()
    # After an exception the window stays open, so that the design can be saved. Only stderr tells.
    said = log.read_text(encoding="utf-8", errors="replace")
    if not up or "Traceback" in said or "Error" in said:
        raise TrialFailed(f"the window {'met an error' if up else 'did not stay up'}.\n{said}")
    if not helped:
        raise TrialFailed(f"F1 did not open the manual.\n{said}")
    print(said, end="", file=sys.stderr)
