"""How wide text is, without asking a font, so that a sheet is laid out alike on every machine and for every format.

Widths are in heights of a capital. A renderer narrows any text that its own font would make wider than `width_of`.
"""

import re
import unicodedata
from functools import lru_cache

from camstudio.exchange.text import one_line


def _by_letter(widths: dict[str, float]) -> dict[str, float]:
    return {letter: width for letters, width in widths.items() for letter in letters}


# fmt: off
# Arial and Helvetica.
_PRINTED = _by_letter({
    "ijl'": 0.31, " .,:;/!|\\[]ftI": 0.39, "r-(){}`\"": 0.47, "°*": 0.56, "cksvxyzJ^": 0.7,
    "0123456789abdeghnopquL#$?_": 0.78, "+=<>±×~µ": 0.82, "FTZß": 0.86, "ABEKPSVXY&": 0.94, "CDHNRUw": 1.01,
    "GOQØ": 1.09, "mM": 1.17, "%": 1.25, "W": 1.32, "@": 1.42,
})
# The ISO stroke font, in which LibreCAD letters every drawing.
_STROKED = _by_letter({
    ".:iI!|'": 0.34, ",;": 0.39, "l()": 0.45, "1j": 0.56, "0cfrt°J": 0.67, " ": 0.75,
    "2356789abdeghknopqsuvxyzEFLZ+-=/\\±×": 0.78, "4BCDGHKNOPRSTU": 0.89, "mwAMQVXY": 1.0, "Ø": 1.12, "W@%": 1.23,
})
# fmt: on
_OTHER, _IDEOGRAPH = 1.1, 1.4
_BREAK = re.compile(r"(?<!\bRa)(?<![=×]) (?![=×µ])")  # a space, unless it is within "Ra 0.8 µm" or "x = 0"


def _width(text: str, widths: dict[str, float]) -> float:
    def of(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF":
            return _IDEOGRAPH
        return widths.get(unicodedata.normalize("NFD", letter)[0], _OTHER)  # an accent takes no room

    return sum(widths.get(letter) or of(letter) for letter in text)


@lru_cache(maxsize=4096)
def width_of(text: str) -> float:
    return _width(text, _PRINTED)


@lru_cache(maxsize=4096)
def stroked_width_of(text: str) -> float:
    return _width(text, _STROKED)


def wrapped(text: str, room: float) -> list[str]:
    """Lines no wider than `room`, which is in heights of a capital. A word that is wider is broken."""
    lines, line = [], ""
    for word in _BREAK.split(one_line(text)):
        if line and width_of(f"{line} {word}") <= room:
            line = f"{line} {word}"
            continue
        if line:
            lines.append(line)
        if width_of(word) <= room:
            line = word
            continue
        line = ""
        for letter in word:
            if line and width_of(line + letter) > room:
                lines.append(line)
                line = ""
            line += letter
    return [*lines, line] if line else lines


def figure(value: float, decimals: int) -> str:
    """With no trailing zeros, and no sign on a zero."""
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")
