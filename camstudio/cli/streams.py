"""Printing to a stream whose encoding lacks some signs, as a pipe's or a log file's does on Windows."""

import codecs
import errno
import io
import sys
import unicodedata

_HANDLER = "camstudio.spell_out"
_IN_ASCII = {
    **{"°": " deg", "·": "*", "×": "x", "±": "+/-", "−": "-", "–": "-", "—": "--", "…": "...", "√": "sqrt"},
    **{"→": "->", "←": "<-", "›": ">", "≤": "<=", "≥": ">=", "≈": "~", "⌀": "dia ", "¼": "1/4", "½": "1/2"},
    **{"′": "'", "″": "''", "‴": "'''", "‘": "'", "’": "'", "“": '"', "”": '"', "\xa0": " ", "µ": "u"},
    **dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True)),
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))


def make_streams_readable() -> None:
    codecs.register_error(_HANDLER, _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)


def reader_has_gone(error: OSError) -> bool:
    """As `head` does when it has had enough. Windows calls writing to such a pipe an invalid argument."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, at = error.object, error.start
    return _spelled(text[at - 1 : at], text[at], text[at + 1 : at + 2]), at + 1


def _spelled(before: str, sign: str, after: str) -> str:
    """A sign has a plain spelling. A letter of somebody's name becomes its escape, from which it can be recovered."""
    if sign in _RAISED:
        return _RAISED[sign] if before in _RAISED else f"^{_RAISED[sign]}"
    if sign == "°" and not before.isdigit():
        return "deg"
    if sign == "Ø" and not (before.isalpha() or after.isalpha()):
        return _IN_ASCII["⌀"]
    if sign in _IN_ASCII:
        return _IN_ASCII[sign]
    if _is_greek(sign) and not (_is_greek(before) or _is_greek(after)):  # a symbol, and not part of a word
        name = unicodedata.name(sign).split(" LETTER ")[-1].lower().replace("lamda", "lambda")
        if sign == "μ" and after.isalpha():
            return "u"
        if name.isalpha():
            return name.capitalize() if sign.isupper() else name
    return f"\\u{ord(sign):04x}" if ord(sign) <= 0xFFFF else f"\\U{ord(sign):08x}"


def _is_greek(sign: str) -> bool:
    return "\u0370" <= sign <= "\u03ff"
