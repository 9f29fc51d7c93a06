"""How long an import takes, and the refusal of a file that is too large, each as a whole process."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
LIKE = ROOT / "resources" / "examples" / "01-roller-slide.cam.toml"


def readings(count):
    """An eccentric's lift to a micrometre, with noise."""
    angle = np.arange(count) * 360 / count
    lift = 10 - 10 * np.cos(np.radians(angle)) + np.random.default_rng(1).normal(0, 0.002, count)
    return "angle,lift (mm)\n" + "".join(map("{:.5f},{:.3f}\n".format, angle.tolist(), lift.tolist()))


def seconds(data, status):
    """Of processor time, which a busy machine disturbs less, and by the clock."""
    words = [sys.executable, "-m", "camstudio", "import", data, "--like", LIKE, "-o", data.with_suffix(".cam.toml")]
    used, start = sum(os.times()[2:4]), time.perf_counter()
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    return {"processor": round(sum(os.times()[2:4]) - used, 2), "clock": round(time.perf_counter() - start, 2)}


def measure():
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for count, status in ((36_000, 0), (360_000, 0), (720_000, 0), (1_000_001, 2)):
            (data := Path(folder) / "readings.csv").write_text(readings(count))
            found[f"{count:,} readings"] = seconds(data, status)
    return found


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
