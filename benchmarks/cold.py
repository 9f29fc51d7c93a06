"""A DXF export as a cold command, against loading its two libraries and doing nothing. Linux and macOS only.

python benchmarks/cold.py [--design FILE]... [--every-example] [--rounds N] [--json]

The baseline is `python -c "import numpy, ezdxf"`. The two take turns, each in a new process, and a ratio is the
median of the rounds' own ratios. On a busy machine, trust that of the processor's time.
"""

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = sorted((ROOT / "resources" / "examples").glob("*.cam.toml"))
BASELINE = "-c", "import numpy, ezdxf"
LINE = "{design:26}{export_s:5.2f} s against {baseline_s:.2f} s {ratio:5.2f}×  processor {processor_ratio:.2f}×"


class Cost(NamedTuple):
    seconds: float  # from launch to exit
    processor_seconds: float


def cost(*words):
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *map(str, words)], stdout=subprocess.DEVNULL, cwd=ROOT) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"python {' '.join(map(str, words))} failed.")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime)


def measure(design, rounds, output):
    export = "-m", "camstudio", "export", design.resolve(), "-o", output
    pairs = [(cost(*export), cost(*BASELINE)) for _ in range(rounds)]
    return {
        "design": design.name.removesuffix(".toml").removesuffix(".cam"),
        "export_s": median(ours.seconds for ours, _ in pairs),
        "baseline_s": median(bare.seconds for _, bare in pairs),
        "ratio": median(ours.seconds / bare.seconds for ours, bare in pairs),
        "processor_ratio": median(ours.processor_seconds / bare.processor_seconds for ours, bare in pairs),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--design", action="append", type=Path, metavar="FILE", help="the first example by default")
    parser.add_argument("--every-example", action="store_true")
    parser.add_argument("--rounds", type=int, default=7, metavar="N")
    parser.add_argument("--json", action="store_true", help="print a list, with an entry for each design")
    chosen = parser.parse_args()
    designs = [*(chosen.design or []), *(EXAMPLES if chosen.every_example else [])] or EXAMPLES[:1]

    # Installing compiles a package, and numpy and ezdxf have had that. A checkout may not have.
    compileall.compile_dir(ROOT / "camstudio", quiet=2)
    cost(*BASELINE)  # which reads the libraries from the disk, and lets ezdxf list the fonts
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        for design in designs:
            results.append(found := measure(design, chosen.rounds, Path(scratch) / "cam.dxf"))
            if not chosen.json:
                print(LINE.format(**found), flush=True)
    if chosen.json:
        print(json.dumps(results, indent=2))


if __name__ == "__main__":
    main()
