"""Between a file's bytes and its text, so that a save keeps the encoding and the line ends that it found."""

import codecs
import re
from collections import Counter

from camstudio.design.errors import DesignError

# UTF-32's marks come first, as one of them starts with one of UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
    b"": "utf-8",
}
_LINE_END = re.compile(r"(\r\n|\r|\n)")


def decoded(raw: bytes) -> str:
    """UTF-8, or the encoding that a byte-order mark names. Every line ends in a bare line feed."""
    mark, encoding = _mark_of(raw)
    body = raw[len(mark) :]
    try:
        text = body.decode(encoding)
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        raise DesignError(f"line {line} is not UTF-8 text. Save the file as UTF-8.") from None
    if "\0" in text:
        raise DesignError("it is not UTF-8 text. Save the file as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def encoded_like(text: str, earlier: bytes) -> bytes:
    """`text` with the mark, encoding and line ends of `earlier`, which `decoded` must be able to read."""
    mark, encoding = _mark_of(earlier)
    parts = _LINE_END.split(earlier[len(mark) :].decode(encoding))
    old, old_ends = parts[::2], [*parts[1::2], ""]
    usual = Counter(old_ends[:-1] or ["\n"]).most_common(1)[0][0]
    lines = (text.removesuffix("\n") if old[-1] else text).split("\n")
    ends = [usual] * len(lines)
    # A file that has been through two editors has both kinds. Each line that has not moved keeps its own.
    for places in (range(min(len(old), len(lines))), range(-1, -min(len(old), len(lines)) - 1, -1)):
        for place in places:
            ends[place] = old_ends[place] or usual
            if old[place] != lines[place] and len(old) != len(lines):
                break
    ends[-1] = ""
    return mark + "".join(line + end for line, end in zip(lines, ends, strict=True)).encode(encoding, "replace")


def _mark_of(raw: bytes) -> tuple[bytes, str]:
    return next((mark, encoding) for mark, encoding in _MARKS.items() if raw.startswith(mark))
