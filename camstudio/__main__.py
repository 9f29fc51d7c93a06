"""The program's entry."""

import gc
import os
import sys


def main() -> int:
    # The matrices here are small. BLAS threads only slow the start, and on a busy machine they stall for seconds.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.disable()  # what the modules make is kept to the end, so searching it for garbage only costs time
    from camstudio.cli import main as run

    gc.freeze()
    if sys.argv[1:2] == ["export"]:  # which loads more, and makes little garbage
        gc.set_threshold(200_000)
    gc.enable()
    status = run()
    gc.freeze()  # every file is closed, and the system frees the memory faster than the interpreter would
    return status


if __name__ == "__main__":
    raise SystemExit(main())
