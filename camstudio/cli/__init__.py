"""The command line. Exit status: 0 done, 1 failed or refused, 2 bad input."""

import gc
import os
import sys
from collections.abc import Sequence

from camstudio import DesignError, Refused
from camstudio.analysis.cam_or_machine import load
from camstudio.cli.streams import make_streams_readable, reader_has_gone
from camstudio.design.errors import suggestion

NO_DISPLAY = (
    "there is no display to open the window on. These need none: `camstudio check FILE` and "
    "`camstudio export FILE -o cam.dxf`. See `camstudio --help`."
)


def main(arguments: Sequence[str] | None = None) -> int:
    make_streams_readable()
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if len(words) < 2 and all(word.endswith(".toml") for word in words):
            return _window(words, [])  # without waiting for the commands to load
        from camstudio.cli.commands import parser_and_commands

        parser, commands = parser_and_commands()
        if not (words[0] in commands or words[0].startswith("-")):
            return _window(words, commands)
        options = parser.parse_args(words)
        status: int = options.run(options)
        sys.stdout.flush()
        return status
    except (DesignError, Refused) as error:
        print(f"camstudio: {error}", file=sys.stderr)
        return 2 if isinstance(error, DesignError) else 1
    except OSError as error:
        if not reader_has_gone(error):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130


def _window(words: list[str], commands: list[str]) -> int:
    if len(words) > 1:
        raise DesignError(
            f'"{words[0]}" is not a command, and the window opens one file. {suggestion(words[0], commands)}'
        )
    design = load(words[0]) if words else None
    if sys.platform not in ("win32", "darwin") and not any(
        os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    ):
        raise DesignError(NO_DISPLAY)
    gc.disable()  # until the window is up: all that is made till then is kept, so collecting only costs time
    try:
        from camstudio.gui.app import run
    except ImportError as error:
        gc.enable()
        raise DesignError(
            f"Qt cannot start ({error}). Install that library; `packaging/bootstrap.py setup` finds all that are "
            "missing. `camstudio check` and `camstudio export` work without it."
        ) from None
    return run(design, words[0] if words else None, NO_DISPLAY)
