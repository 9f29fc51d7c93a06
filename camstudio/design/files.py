"""Reading text as people save it, and writing so that a failure leaves the old file whole."""

import codecs
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from camstudio.design.errors import DesignError

PathLike = str | os.PathLike[str]


def read_text(path: Path, most_bytes: int) -> str:
    """UTF-8, or the encoding that a byte-order mark names, with any line ends."""
    try:
        with path.open("rb") as stream:
            raw = stream.read(most_bytes + 1)
    except OSError as error:
        raise DesignError(f"cannot read it: {_cause(error)}. Check the name and the folder.") from None
    if len(raw) > most_bytes:
        raise DesignError(f"it is larger than the limit of {most_bytes // 10**6} MB. Is it the right file?")
    encoding = "utf-8-sig"
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise DesignError(f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise DesignError("it is not UTF-8 text. Save the file as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def require_apart(output: PathLike, source: PathLike) -> None:
    """Refuse to write over the file that is being read, by whatever name or link it is reached."""
    try:
        same = Path(output).samefile(source)
    except (OSError, ValueError):  # one of them is not there
        return
    if same:
        raise DesignError("that is the file being read, which would be lost. Choose another name.", file=str(output))


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only if the block succeeds."""
    target = Path(os.path.realpath(path))  # write through a link, not over it
    scratch = target.parent / f".camstudio-{os.urandom(4).hex()}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise PermissionError("it is read-only, or not an ordinary file")
        yield scratch
        with scratch.open("rb+") as stream:
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        reason = f"cannot write it: {_cause(error)}. Choose another name or folder, or make room."
        raise DesignError(reason, file=str(path)) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
