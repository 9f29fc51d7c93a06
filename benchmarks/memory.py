"""The window's resident memory over 10,000 edits, beside a bare pyqtgraph window's. Linux only; needs a display.

python benchmarks/memory.py [--edits N]
"""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path

import window as windows


def megabytes():
    return round(int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6, 1)


def edited(count):
    from msgspec.structs import replace
    from PySide6.QtCore import QEvent

    main, levels = windows.studio(), []
    first = main.document.design
    for number in range(1, count + 1):
        segments = tuple(replace(each, lift=each.lift * (1 - number / count / 2)) for each in first.segments)
        main.document.edit_segments(segments, "edit")
        windows.application().processEvents()
        windows.application().sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if number % (count // 10) == 0:
            levels.append(megabytes())
    return levels


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edits", type=int, default=10_000)
    parser.add_argument("--bare", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.bare:
        kept = windows.bare()
        print(megabytes(), flush=True)
    else:
        bare = float(subprocess.run([sys.executable, __file__, "--bare"], capture_output=True, check=True).stdout)
        levels = edited(options.edits)
        print(json.dumps({"mb_each_tenth": levels, "bare_mb": bare, "ratio": round(levels[-1] / bare, 2)}), flush=True)
    os._exit(0)
