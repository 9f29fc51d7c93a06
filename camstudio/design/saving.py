"""Saving over an earlier file, so that only what has changed is changed in it."""

import tomllib
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from tomlkit.exceptions import TOMLKitError

from camstudio.design.encodings import decoded, encoded_like
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike, as_path, is_in_use, read_bytes, replacing
from camstudio.design.toml_text import with_changes, with_lost_comments

T = TypeVar("T")
Data = dict[str, Any]

_LONGEST_LAYOUT = 10**6  # characters. Laying new data over a longer text would take many seconds.


class Layout(NamedTuple, Generic[T]):
    """How a design, or a machine, stands in its file."""

    load: Callable[[str], T]
    data_of: Callable[[T], Data]
    laid_over: Callable[[Data, str], str]  # the text of some data, in the layout of an earlier text
    overridden: Callable[[Data, T], Iterable[str]] = lambda data, value: ()  # what the data says that is not so


def write_over(value: T, path: PathLike, like: PathLike | None, layout: Layout[T], most_bytes: int) -> None:
    """Write `value` in the layout of the file `like`, or else of the one that it replaces, atomically."""
    target, source = Path(path), as_path(like or path)
    raw, earlier = _earlier(source, most_bytes, is_replaced=source == target)
    text = _text_of(value, earlier, layout)
    content = raw if text == earlier else encoded_like(text, raw)
    if content != raw or source != target:  # otherwise even its date stays
        with replacing(path) as scratch:
            scratch.write_bytes(content)


def _earlier(source: Path, most_bytes: int, is_replaced: bool) -> tuple[bytes, str]:
    """A file's bytes and text. One that is not TOML has nothing worth keeping."""
    try:
        raw = read_bytes(source, most_bytes) if source.is_file() else b""
        text = decoded(raw)
        tomllib.loads(text)
    except (ValueError, OSError, RecursionError) as error:
        if is_replaced and isinstance(error, DesignError) and is_in_use(source):  # its comments would be lost
            raise DesignError(error.reason, file=str(source)) from None
        return b"", ""
    return raw, text


def _text_of(value: T, earlier: str, layout: Layout[T]) -> str:
    """The earlier layout is used only if the text then reads back as `value`, and says nothing untrue of it."""
    now, was = layout.data_of(value), None
    with suppress(ValueError):
        was = layout.data_of(layout.load(earlier))
    if was == now:
        return earlier
    drafts = [with_changes(tomllib.loads(earlier), was, now)] if was else []
    if was or "#" in earlier:
        drafts.append(now)
    for data in drafts if len(earlier) < _LONGEST_LAYOUT else ():
        with suppress(ValueError, TOMLKitError):
            found = layout.load(text := layout.laid_over(data, earlier))
            if layout.data_of(found) == now and (data is now or not any(layout.overridden(data, found))):
                return with_lost_comments(text, earlier)
    return with_lost_comments(layout.laid_over(now, ""), earlier)
