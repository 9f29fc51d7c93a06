"""Units as people write them, in a heading or after a number."""

import math
import re
import unicodedata
from dataclasses import dataclass

from camstudio.design.units import MM_PER_INCH

MM_PER = {
    "mm": 1.0,
    "inch": MM_PER_INCH,
    "m": 1000.0,
    "um": 0.001,
    "cm": 10.0,
    "thou": MM_PER_INCH / 1000,
    "ft": 12 * MM_PER_INCH,
    "uin": MM_PER_INCH / 1e6,
    "nm": 1e-6,
}
# Units that convert into each other, with the size of each.
_FAMILIES = (MM_PER, {"deg": 1.0, "rad": math.degrees(1)}, {"s": 1.0, "ms": 0.001})

_LENGTH_WORDS = {
    "uin": r"μin|uin|micro-?inch\w*",
    "um": r"[μu]m|micron\w*|mi[ck]romet\w*|micras?",
    "nm": r"nanomet\w*",
    "mm": r"mm|mill?imet\w*",
    "cm": r"cm|[cz]entimet\w*",
    "thou": r"thous?|mils?",
    "inch": r"inch(?:es)?|ins?(?! +(?!x ?[\d.])[\w(\[])|zoll|pulg\w*|pouces?",
    "ft": r"ft|feet|foot",
    "m": r"m|met(?:re|er|ro)s?",
}
_LENGTH = re.compile(
    "|".join(rf"(?P<{name}>(?<![^\W\d])(?:{words})(?![^\W\dx]))" for name, words in _LENGTH_WORDS.items())
)
_FRACTION_WORDS = {
    r"ten[- ]?thousandths?": 1e-4,
    r"thousandths?|tausendstel|milesimas?|milliemes?": 1e-3,
    r"hundredths?|hundertstel|centesim[aoi]s?|centiemes?": 1e-2,
    r"tenths?|zehntel|decimas?|dixiemes?": 1e-1,
}
_FACTOR = (
    r"(?:1 ?/ ?(?P<divisor>10+)(?:ths?)?|(?:10 ?\^? ?\(?|1?e)(?P<power>-\d\d?)\)?|10 ?\^ ?(?P<up>\d)"
    r"|(?P<plain>\d*[.,]?\d+))"
)
_FACTOR_BEFORE = re.compile(rf"(?P<mark>[(\[x×*,]|\bin|\bof)? ?(?<![\d.]){_FACTOR} ?(?:of (?:an? )?)?[(\[]?$")
_FACTOR_AFTER = re.compile(rf"^[)\]]?,? ?[(\[]?(?P<mark>[x×*·/]) ?{_FACTOR}")
# Each with its size in degrees.
_FINE_ANGLES = {
    "milliradians": (r"\bm(illi)?-?rad(ian)?s?\b", math.degrees(1e-3)),
    "microradians": (r"\b([μu]|micro)-?rad(ian)?s?\b", math.degrees(1e-6)),
    "millidegrees": (r"\bm(illi)?-?deg(ree)?s?\b", 1e-3),
    "minutes of arc": (r"\barc\W?min|\bmin\w* of arc|\bmoa\b|(bogen|winkel)min", 1 / 60),
    "seconds of arc": (r"\barc\W?sec|\bsec\w* of arc|(bogen|winkel)sek", 1 / 3600),
}

# What may follow a number in a cell.
CELL_UNIT = r"""mm|cm|[µμu]m|microns?|inch(?:es)?|in\.?|thou|mils?|deg(?:rees?)?\.?|rad|ms|sec|[ms°º%″]"""
_OTHER_CELL_UNITS = {"°": "deg", "º": "deg", "deg": "deg", "rad": "rad", "ms": "ms", "sec": "s", "s": "s", "%": "%"}


@dataclass(frozen=True)
class LengthUnit:
    """So many of a named unit: the hundredths of a dial gauge are `LengthUnit("mm", 0.01)`."""

    name: str
    factor: float = 1.0
    certain: bool = True  # False where the words can be taken in two ways

    @property
    def mm(self) -> float:
        return MM_PER[self.name] * self.factor

    def __str__(self) -> str:
        return self.name if self.factor == 1 else f"{self.factor:.9g}{self.name}"


def plain(text: str) -> str:
    """In lower case, with no accents, and with spaces between the words of `CamAngle` and `cam_angle`."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).replace("º", "°").replace("″", '"')
    letters = (c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "".join(letters).lower().replace("_", " ").replace("−", "-")


def fine_angle_unit_in(text: str) -> tuple[str, float] | None:
    """The name of a unit of angle smaller than the degree, and its size in degrees. Not where degrees are named too."""
    text = plain(text)
    if re.search(r"\bdeg|°", text):
        return None
    return next(((name, size) for name, (words, size) in _FINE_ANGLES.items() if re.search(words, text)), None)


def angle_unit_in(text: str) -> tuple[str, float] | None:
    """The name of any unit of angle, and its size in degrees."""
    usual = (
        ("radians", r"\brad(ian)?s?\b", math.degrees(1)),
        ("gons", r"\bgons?\b|gradians?", 0.9),
        ("degrees", r"deg|°", 1.0),
    )
    named = ((name, size) for name, words, size in usual if re.search(words, plain(text)))
    return fine_angle_unit_in(text) or next(named, None)


def length_unit_in(text: str) -> LengthUnit | None:
    """The unit that a heading names, with any scale: "(thou)", "0.01 mm", "mm/100", "thousandths of an inch"."""
    text = re.sub(r"""(?<=[\d (\[])(?:"|'')""", " inch", plain(text))
    found = list(_LENGTH.finditer(text))
    fraction = next((size for words, size in _FRACTION_WORDS.items() if re.search(rf"\b(?:{words})\b", text)), None)
    if not found:
        # A machinist's "thousandths" are of an inch. Other fractions may be of either unit.
        if fraction:
            return (
                LengthUnit("thou") if re.search(r"(?<!ten.)\bthousandth", text) else LengthUnit("mm", fraction, False)
            )
        return None
    if fraction:
        return LengthUnit(str(found[-1].lastgroup), fraction)
    units = [unit for match in found if (unit := _scaled(text, match))]
    if not units:
        return None
    return LengthUnit(units[-1].name, units[-1].factor, units[-1].certain and len({unit.mm for unit in units}) == 1)


def _scaled(text: str, match: re.Match[str]) -> LengthUnit | None:
    """None where the unit belongs to some other quantity, as in "lift at 0.2 mm lash"."""
    name, before, after = str(match.lastgroup), text[: match.start()], text[match.end() :]
    if scale := _FACTOR_AFTER.match(after):
        factor = _factor(scale)
        # "mm × 100" mostly means that the millimetres were multiplied, but not always.
        return LengthUnit(name, min(factor, 1 / factor), (scale["mark"] == "/") == (factor > 1))
    if scale := _FACTOR_BEFORE.search(before):
        factor = _factor(scale)
        decade = math.isclose(math.log10(factor), round(math.log10(factor)), abs_tol=1e-9)
        if re.match(r" +[^\W\d]", after) and not decade:
            return None
        if factor > 1 and not scale["mark"]:  # the 2 of "lift 2 (mm)"
            return LengthUnit(name)
        return LengthUnit(
            name, factor, scale["mark"] in ("(", "[") or (factor <= 1 and (decade or bool(scale["mark"])))
        )
    return LengthUnit(name)


def _factor(scale: re.Match[str]) -> float:
    if scale["divisor"]:
        return 1 / float(scale["divisor"][:13])
    if power := scale["power"] or scale["up"]:
        return float(10.0 ** int(power))
    return float(scale["plain"][:15].replace(",", ".")) or 1.0


def parse_length_unit(text: str) -> LengthUnit | None:
    """A unit as an option gives it: `thou`, or `0.01mm`."""
    match = re.fullmatch(r"(\d*\.?\d+(?:e[-+]?\d\d?)?)? ?(\D+)", text.strip())
    if not match:
        return None
    word, factor = _LENGTH.fullmatch(plain(match[2])), float(match[1] or 1)
    name = match[2] if match[2] in MM_PER else word and word.lastgroup
    return LengthUnit(name, factor) if name and 1e-12 <= factor <= 1e20 else None


def cell_unit(word: str) -> str:
    """The name of a unit that matches `CELL_UNIT`."""
    word = word.lower()
    if word in ('"', "″"):
        return "inch"
    if length := _LENGTH.fullmatch(plain(word).rstrip(".")):
        return str(length.lastgroup)
    return _OTHER_CELL_UNITS[word[:3]]


def conversion(source: str, target: str) -> float:
    """The factor from one named unit to another. NaN if they measure different things."""
    if source == target:
        return 1.0
    return next((sizes[source] / sizes[target] for sizes in _FAMILIES if {source, target} <= set(sizes)), math.nan)
