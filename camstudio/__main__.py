"""The program's entry."""

import os


def main() -> int:
    # The matrices here are small. BLAS threads only slow the start, and on a busy machine they stall for seconds.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from camstudio.cli import main as run

    return run()


if __name__ == "__main__":
    raise SystemExit(main())
