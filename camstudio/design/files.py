"""Reading text as people save it, and writing so that a failure leaves the old file whole."""

import errno
import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from camstudio.design.encodings import decoded
from camstudio.design.errors import DesignError

PathLike = str | os.PathLike[str]
T = TypeVar("T")

# Windows' codes for a sharing violation, a lock violation, and a file that is mapped into memory.
_IN_USE = (32, 33, 1224)
_ACCESS_DENIED = 5
# Seconds. A virus scanner, an indexer or a cloud folder opens each new file for a moment.
_PAUSES = (0.02, 0.05, 0.1, 0.3)
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)", re.IGNORECASE)


def as_path(path: PathLike) -> Path:
    """A script's mistake, such as arguments the wrong way round, is told in plain words."""
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"expected a file's name, as a str or a Path, and not a {type(path).__name__}.")
    if "\0" in str(path):
        raise DesignError("a file's name cannot hold a null character. In Python, write a Windows path as r'C:\\...'.")
    return Path(path)


def read_text(path: Path, most_bytes: int) -> str:
    """UTF-8, or the encoding that a byte-order mark names, with any line ends."""
    return decoded(read_bytes(path, most_bytes))


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        with as_path(path).open("rb") as stream:
            raw = stream.read(most_bytes + 1)
    except OSError as error:
        raise DesignError(cannot_read(error, path)) from None
    if len(raw) > most_bytes:
        raise DesignError(f"it is larger than the limit of {most_bytes // 10**6} MB. Is it the right file?")
    return raw


def cannot_read(error: OSError, path: Path) -> str:
    if holder := _held(error, path):
        return f"cannot read it: {holder}. Close it there and try again."
    cause = "it is a folder" if os.path.isdir(path) else _cause(error)  # noqa: PTH112, as Path's can raise
    return f"cannot read it: {cause}. Check the name and the folder."


def is_in_use(path: Path) -> bool:
    """Whether another program keeps the file from being read just now."""
    try:
        with path.open("rb") as stream:
            stream.read(1)
    except OSError as error:
        return bool(_held(error, path))
    return False


def require_apart(output: PathLike, source: PathLike) -> None:
    """Refuse to write over the file that is being read, by whatever name or link it is reached."""
    try:
        same = Path(output).samefile(source)
    except (OSError, ValueError):  # one of them is not there
        return
    if same:
        raise DesignError("that is the file being read, which would be lost. Choose another name.", file=str(output))


def portable_stem(stem: str) -> str:
    """A name to suggest for a file. Windows keeps some for its devices, whatever suffix follows."""
    return f"{stem}-1" if _DEVICE.fullmatch(stem) else stem


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch path beside `path`, which takes its place only if the block succeeds."""
    with _beside(path) as (target, scratch):
        yield scratch
        _put_in_place(scratch, target)


@contextmanager
def replacing_together(paths: Sequence[PathLike]) -> Iterator[list[Path]]:
    """Yield a scratch path beside each. If one cannot take its file's place, those that have are put back."""
    with ExitStack() as stack:
        places = []
        for path in paths:
            places.append(stack.enter_context(_beside(path)))
            places[-1][1].touch()  # so that a folder that cannot be written is found before any work is done
        yield [scratch for _, scratch in places]
        with ExitStack() as undo:
            for path, (target, scratch) in zip(paths, places, strict=True):
                with _writing(path):
                    put_back: Callable[[], object] = target.unlink
                    if target.exists():
                        _, copy = stack.enter_context(_beside(path))
                        shutil.copy2(target, copy)
                        put_back = partial(copy.replace, target)
                    _put_in_place(scratch, target)
                    undo.callback(_if_possible, put_back)
            undo.pop_all()


@contextmanager
def _beside(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """The file itself, and a scratch path in its folder that does not outlast the block."""
    _require_legal(as_path(path))
    target = Path(os.path.realpath(path))  # write through a link, not over it
    scratch = target.parent / f".camstudio-{os.urandom(4).hex()}.tmp"
    try:
        with _writing(path):
            if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
                raise OSError("it is read-only, or not an ordinary file")
            yield target, scratch
    finally:
        _if_possible(scratch.unlink)


@contextmanager
def _writing(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Failing to make the scratch file is the folder's fault, and says nothing of who has the file.
        of_scratch = not error.filename2 and Path(str(error.filename)).name.startswith(".camstudio-")
        if not of_scratch and (holder := _held(error, path)):
            reason = f"cannot write it: {holder}. Close it there and try again, or choose another name."
        else:
            reason = f"cannot write it: {_cause(error)}. Choose another name or folder, or make room."
        raise DesignError(reason, file=str(path)) from None


def _put_in_place(scratch: Path, target: Path) -> None:
    with _patiently(partial(scratch.open, "rb+")) as stream:
        os.fsync(stream.fileno())
    if target.exists():
        with suppress(OSError):  # a memory stick or a shared folder may keep no permissions
            shutil.copymode(target, scratch)
    _patiently(partial(scratch.replace, target))


def _patiently(step: Callable[[], T]) -> T:
    for pause in _PAUSES:
        try:
            return step()
        except PermissionError:
            time.sleep(pause)
    return step()


def _if_possible(step: Callable[[], object]) -> None:
    with suppress(OSError):
        _patiently(step)


def _held(error: OSError, path: PathLike) -> str:
    """That another program has the file open, if the error says or suggests so."""
    code = getattr(error, "winerror", None)
    if code in _IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY):  # the last two from a Windows share
        return "another program has it open"
    # Python's `open` drops Windows' code, and replacing an open file is only said to be denied.
    denied = code == _ACCESS_DENIED or (_on_windows() and error.errno == errno.EACCES)
    if denied and os.path.isfile(path):  # noqa: PTH113, as Path's can raise
        return "another program has it open, or else you lack permission"
    return ""


def _require_legal(path: Path) -> None:
    """Windows would write to a device, or with a colon into a hidden part of another file, and report no error."""
    if not _on_windows():
        return
    if sign := re.search(r'[<>:"|?*\x01-\x1f]', path.name):
        raise DesignError(f"Windows allows no {sign[0]!r} in a file's name. Choose another name.", file=str(path))
    if device := _DEVICE.match(path.name):
        raise DesignError(f'Windows keeps the name "{device[1]}" for a device. Choose another name.', file=str(path))


def _on_windows() -> bool:
    return sys.platform == "win32"


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower().rstrip(".")
