"""Numbers as people type them: `12,5`, `360-240`, `0.5 in`, `1 1/4"`, `0.12 s`."""

import math
import re

from camstudio.design import units as u
from camstudio.design.errors import DesignError

# Further spellings, as multiples of the quantity's metric unit.
_SPELLINGS: dict[u.Quantity, dict[str, float]] = {
    u.LENGTH: {"cm": 10, "m": 1e3, "um": 1e-3, "µm": 1e-3, '"': u.MM_PER_INCH, "inch": u.MM_PER_INCH, "thou": 0.0254},
    u.ANGLE: {"deg": 1, "º": 1, "rad": 180 / math.pi},
    u.TIME: {"ms": 1e-3, "msec": 1e-3, "sec": 1, "min": 60},
    u.MILLISECONDS: {"s": 1e3, "msec": 1, "sec": 1e3, "min": 6e4},
    u.SPEED: {"cpm": 1, "hz": 60, "rad/s": 30 / math.pi},
    u.SPEED_RATE: {"rad/s2": 30 / math.pi},
    u.VELOCITY: {"m/s": 1e3},
    u.FORCE: {"kn": 1e3, "kgf": u.GRAVITY, "lb": u.NEWTONS_PER_POUND},
    u.MASS: {"g": 1e-3, "oz": u.KG_PER_POUND / 16},
    u.INERTIA: {"kgmm2": 1e-6, "kgcm2": 1e-4},
    u.STIFFNESS: {"n/m": 1e-3, "kn/mm": 1e3, "lb/in": u.STIFFNESS.metric_per_inch},
    u.STRESS: {"gpa": 1e3, "n/mm2": 1, "ksi": 1e3 * u.STRESS.metric_per_inch},
    u.DENSITY: {"g/cm3": 1e3},
    u.TORQUE: {"nmm": 1e-3},
    u.NUMBER: {"%": 0.01},
}
# Lengths and angles in the thousands are rare, so there "1,250" has a decimal comma. Elsewhere it may not.
_SMALL = (u.LENGTH, u.ANGLE, u.NUMBER)
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?"
_TOKEN = re.compile(rf"\s*(\d+ +\d+/\d+|{_NUMBER}|[-+*/()]|[^-+*/()\s\d.]+(?:/[a-z]+)?(?:[23](?![\d.]))?|\S)")


def parse_number(text: str, quantity: u.Quantity, units: u.Units) -> float:
    """The value in the design's unit. A unit applies to the product before it, so `1/2 in` is half an inch."""
    if quantity not in _SMALL and (unclear := re.search(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)", text)):
        thousands, decimal = unclear[0].replace(",", ""), unclear[0].replace(",", ".")
        raise DesignError(f'"{unclear[0]}" can be read in two ways. Type {thousands} or {decimal}.')
    plain = _plain(text).translate(str.maketrans(",−–×", ".--*")).strip().removeprefix("=")
    if quantity is u.LENGTH:  # the shop's way to write a mixed number
        plain = re.sub(r"(?<![\d.])(\d+)-(\d+/(?:2|4|8|16|32|64))(?![\d.])", r"\1 \2", plain)
    reader = _Reader(_TOKEN.findall(plain), _factors(quantity, units))
    try:
        value = reader.sum()
        if reader.tokens or not math.isfinite(value):
            raise ValueError
    except _MixedUnits:
        raise DesignError(f'"{text.strip()[:40]}" can be read in two ways. Give each term its unit.') from None
    except ZeroDivisionError:
        raise DesignError(f'"{text.strip()}" divides by zero. Change the divisor.') from None
    except (ValueError, IndexError, RecursionError):
        examples = f"12.5, 360-240 or 0.5 {quantity.inch}" if quantity.inch else "0.25 or 1/3"
        raise DesignError(f'"{text.strip()[:40]}" is not a number. Type it like {examples}.') from None
    return u.tidy(value)


def parse_timing(text: str, shown: u.Quantity) -> tuple[float, u.Quantity]:
    """An angle in degrees with ANGLE, or a time in seconds with TIME. With no unit, it is in that of `shown`."""
    tokens = set(_TOKEN.findall(_plain(text)))
    is_angle, is_time = (bool(tokens & _factors(each, "mm").keys()) for each in (u.ANGLE, u.TIME))
    if is_angle and is_time:
        raise DesignError(f'"{text.strip()[:40]}" has both an angle and a time. Type one or the other.')
    if is_angle or (shown is u.ANGLE and not is_time):
        return parse_number(text, u.ANGLE, "mm"), u.ANGLE
    if shown is u.MILLISECONDS:
        return u.tidy(parse_number(text, shown, "mm") / 1000), u.TIME
    return parse_number(text, u.TIME, "mm"), u.TIME


def parse_engine_speed(text: str) -> float:
    """In rpm. No engine runs at 6.5, so here `6,500` has only one reading."""
    return parse_number(re.sub(r"(?<![\d.,])([1-9]\d{0,2}),(\d{3})(?![\d,])", r"\1\2", text), u.SPEED, "mm")


def parse_centreline(text: str, exhaust: bool = False) -> float:
    """In crank degrees after top centre, from `108 ATDC`, `114° BTDC` or `-114`.

    An `exhaust`'s is quoted before top centre, so that is where a figure with no sign or side puts it.
    """
    side = re.search(r"(?i)([ab])tdc\s*$", text)
    value = parse_number(text[: side.start()] if side else text, u.ANGLE, "mm")
    before = side[1].lower() == "b" if side else exhaust and not text.lstrip().startswith(tuple("+-−–"))
    return -value + 0.0 if before else value


def _plain(text: str) -> str:
    """In lower case, and without the signs in a unit that a keyboard lacks."""
    return text.lower().replace("·", "").replace("²", "2").replace("³", "3")


def _factors(quantity: u.Quantity, units: u.Units) -> dict[str, float]:
    """For each spelling of a unit, how many of the design's unit it is."""
    metric = {_plain(quantity.metric): 1.0, _plain(quantity.inch): quantity.metric_per_inch}
    own = 1.0 if units == "mm" else quantity.metric_per_inch
    return {name: size / own for name, size in (metric | _SPELLINGS.get(quantity, {})).items()}


class _MixedUnits(Exception):
    """As in `1 + 1/4 in`, in a design that is not in inches."""


class _Reader:
    """A recursive-descent parser, which uses up its tokens.

    sum = product {(+ | -) product}
    product = atom {(* | /) atom | unit}, with at most one unit
    atom = (+ | -) atom | "(" sum ")" | mixed number | number
    """

    def __init__(self, tokens: list[str], factors: dict[str, float]) -> None:
        self.tokens = tokens
        self.factors = factors

    def take(self, *wanted: str) -> str:
        """Remove and return the next token if it is one of these. Otherwise an empty string."""
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def sum(self) -> float:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            value, factor = self.product()
            terms.append((value if sign == "+" else -value, factor))
        factors = {factor for _, factor in terms}
        if None in factors and factors - {None, 1.0}:
            raise _MixedUnits
        return sum(value for value, _ in terms)

    def product(self) -> tuple[float, float | None]:
        """The value, and the factor of its unit if it had one."""
        value, factor = self.atom(), None
        while True:
            if operator := self.take("*", "/"):
                value = value * self.atom() if operator == "*" else value / self.atom()
            elif factor is None and (unit := self.take(*self.factors)):
                factor = self.factors[unit]
                value *= factor
            else:
                return value, factor

    def atom(self) -> float:
        if sign := self.take("+", "-"):
            return self.atom() * (1 if sign == "+" else -1)
        if self.take("("):
            value = self.sum()
            if not self.take(")"):
                raise ValueError
            return value
        token = self.tokens.pop(0)
        if mixed := re.fullmatch(r"(\d+) +(\d+)/(\d+)", token):
            return float(mixed[1]) + float(mixed[2]) / float(mixed[3])
        if not re.fullmatch(_NUMBER, token):
            raise ValueError
        return float(token)
