"""A call made in a process of its own.

OpenCASCADE keeps Python's lock through each of its calls, and they cannot be interrupted. On a thread they would
freeze the window, and go on after Cancel.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from camstudio.cancelling import checkpoint
from camstudio.design.errors import DesignError, Refused

A = TypeVar("A")
R = TypeVar("R")


def called_apart(function: Callable[[A], R], argument: A) -> R:
    """Returns or raises what the function does. The process is ended as soon as a checkpoint raises."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        call, answer = Path(folder, "call"), Path(folder, "answer")
        call.write_bytes(pickle.dumps((function, argument)))
        # -P keeps the working folder off the path, where a designer's own numpy.py might lie.
        command = [sys.executable, "-P", "-m", __name__, str(call), str(answer)]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "TMPDIR": folder}
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, env=environment, stdin=quiet, stdout=quiet, stderr=quiet) as process:
            try:
                while process.poll() is None:
                    checkpoint()
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(0.03)
            finally:
                process.kill()
        if process.returncode:
            raise Refused(f"OpenCASCADE stopped with status {process.returncode}. Try another tolerance, or an .stl.")
        result, error = pickle.loads(answer.read_bytes())
    if error:
        raise error
    return result


def _answer(call: Path, answer: Path) -> None:
    function, argument = pickle.loads(call.read_bytes())
    outcome: tuple[object, Exception | None]
    try:
        outcome = function(argument), None
    except (DesignError, Refused, OSError) as error:
        outcome = None, error
    except Exception:  # OpenCASCADE's own cannot be pickled
        import traceback

        outcome = None, RuntimeError(traceback.format_exc())
    answer.write_bytes(pickle.dumps(outcome))


if __name__ == "__main__":
    _answer(*map(Path, sys.argv[1:]))
