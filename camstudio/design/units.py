"""Units, and numbers as they are shown.

A design holds its values in its own units, exactly as typed. The engine works in the design's length and
force units with seconds and radians, which is coherent in both systems (N/mm² is MPa, lbf/in² is psi). Only
mass, inertia, density, torque and power need a factor on the way in or out: see `coherent`.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

Units = Literal["mm", "inch"]

MM_PER_INCH = 25.4
KG_PER_POUND = 0.45359237
GRAVITY = 9.80665  # m/s², standard
NEWTONS_PER_POUND = KG_PER_POUND * GRAVITY


@dataclass(frozen=True)
class Quantity:
    """A kind of value, with its unit in each system."""

    metric: str
    inch: str
    metric_per_inch: float = 1.0  # the inch system's unit, in the metric one
    coherent_per_metric: float = 1.0  # the metric unit, in N, mm and s
    coherent_per_inch: float = 1.0  # the inch system's unit, in lbf, in and s

    def unit(self, units: Units) -> str:
        return self.metric if units == "mm" else self.inch

    def convert(self, value: float, source: Units, target: Units) -> float:
        """A value as typed in one system, as it would be typed in the other."""
        if source == target or self.metric_per_inch == 1:
            return value
        return tidy(value * self.metric_per_inch if target == "mm" else value / self.metric_per_inch)

    def coherent(self, units: Units) -> float:
        """The factor that takes a value as typed into the engine's units."""
        return self.coherent_per_metric if units == "mm" else self.coherent_per_inch

    def show(self, value: float, units: Units, digits: int = 4) -> str:
        return with_unit(value, self.unit(units), digits)


_POUND_MASS = MM_PER_INCH / (1000 * GRAVITY)  # in lbf·s²/in

NUMBER = Quantity("", "")
PERCENT = Quantity("%", "%")
ANGLE = Quantity("°", "°")
TIME = Quantity("s", "s")
MILLISECONDS = Quantity("ms", "ms")
SPEED = Quantity("rpm", "rpm")
SPEED_RATE = Quantity("rpm/s", "rpm/s")
HARDNESS = Quantity("HB", "HB")
LENGTH = Quantity("mm", "in", MM_PER_INCH)
VELOCITY = Quantity("mm/s", "in/s", MM_PER_INCH)
FORCE = Quantity("N", "lbf", NEWTONS_PER_POUND)
MASS = Quantity("kg", "lb", KG_PER_POUND, 1e-3, _POUND_MASS)
INERTIA = Quantity("kg·m²", "lb·in²", KG_PER_POUND * (MM_PER_INCH / 1000) ** 2, 1e3, _POUND_MASS)
STIFFNESS = Quantity("N/mm", "lbf/in", NEWTONS_PER_POUND / MM_PER_INCH)
DAMPING = Quantity("N·s/mm", "lbf·s/in", NEWTONS_PER_POUND / MM_PER_INCH)
STRESS = Quantity("MPa", "psi", NEWTONS_PER_POUND / MM_PER_INCH**2)
DENSITY = Quantity("kg/m³", "lb/in³", KG_PER_POUND / (MM_PER_INCH / 1000) ** 3, 1e-12, _POUND_MASS)
VISCOSITY = Quantity("Pa·s", "Pa·s")
PER_PASCAL = Quantity("/Pa", "/Pa")
MICROMETRES = Quantity("µm", "µm")
HOURS = Quantity("h", "h")
FREQUENCY = Quantity("Hz", "Hz")
POWER = Quantity("W", "hp", 6600 * NEWTONS_PER_POUND * MM_PER_INCH / 1000, 1e3, 6600)
ENERGY = Quantity("J", "lbf·in", NEWTONS_PER_POUND * MM_PER_INCH / 1000, 1e3)
UNBALANCE = Quantity("kg·mm", "lb·in", KG_PER_POUND * MM_PER_INCH, 1e-3, _POUND_MASS)
TORQUE = Quantity("N·m", "lbf·in", NEWTONS_PER_POUND * MM_PER_INCH / 1000, 1e3)


def to_digits(value: float, digits: int) -> float:
    """Rounded to so many significant digits."""
    return float(f"{value:.{digits}g}")


def tidy(value: float) -> float:
    """Drop the rounding noise of arithmetic, so that 40 mm comes back from inches as 40."""
    short = to_digits(value, 9)
    return short + 0.0 if math.isclose(short, value, rel_tol=2e-12) else to_digits(value, 13)


def significant(value: float, digits: int = 4) -> str:
    """A number for reading: so many digits, no trailing zeros, and an exponent in the place of a row of zeros."""
    return _significant(float(value), digits)


@lru_cache(maxsize=1024)
def _significant(value: float, digits: int) -> str:
    """Remembered, as most of a frame's ticks and figures are the last frame's."""
    if not math.isfinite(value):
        return "–"
    if value == 0:
        return "0"
    size = abs(value)
    if 1e-5 <= size < 1e9:
        decimals = max(0, digits - 1 - math.floor(math.log10(size)))
        text = f"{value:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
        if size >= 1e-4 or len(text.lstrip("-")) <= len("0.00005"):  # which is how a fine tolerance is written
            return text
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def short_number(value: float, digits: int = 4) -> str:
    """For a tick or a tag: 20k and 1.5M in the place of long rows of digits."""
    for size, mark in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if max(size, 1e4) <= abs(value) < 1e12:
            return significant(value / size, digits) + mark
    return significant(value, digits)


# By unit, the size below which a figure can only be what rounding or a search left of zero. Each is far below what
# any instrument could find on a cam: a picometre, a micronewton, a pascal.
_NOISE = {
    unit: size
    for size, units in (
        (1e-9, ("mm", "°", "° cam", "° crank", "N·m", "lbf·in", "J", "%", "kg·mm", "lb·in")),
        (1e-9 / MM_PER_INCH, ("in",)),
        (1e-6, ("N", "µm", "MPa")),
        (1e-6 / NEWTONS_PER_POUND, ("lbf",)),
        (1e-6 / STRESS.metric_per_inch, ("psi",)),
        (1e-7, ("mm/s", "mm/s²", "°/s", "°/s²", "W")),
        (1e-7 / MM_PER_INCH, ("in/s", "in/s²")),
        (1e-10, ("m/s", "m/s²", "hp")),
    )
    for unit in units
}


def with_unit(value: float, unit: str, digits: int = 4) -> str:
    """So many significant digits, and the unit: 12.5 mm, or 30°. Rounding noise is 0."""
    gap = "" if unit in ("", "°", "%", "° cam", "° crank") else " "
    return f"{significant(0.0 if abs(value) < _NOISE.get(unit, 0.0) else value, digits)}{gap}{unit}"


def degrees(angle: float, decimals: int = 1) -> str:
    """A cam angle, given in degrees, as text. In a valve cam's checks it is the crank's: see `cam_angles_as`."""
    return _cam_angle_text.get()(angle, decimals)


def plain_degrees(angle: float, decimals: int = 1) -> str:
    """An angle that is no place in the cycle, such as that between two links."""
    return f"{round(angle, decimals) + 0.0:g}°"


_cam_angle_text: ContextVar[Callable[[float, int], str]] = ContextVar("cam_angle_text", default=plain_degrees)


@contextmanager
def cam_angles_as(text: Callable[[float, int], str]) -> Iterator[None]:
    """While this thread words a design's checks, so that they agree with its plots without each having to ask."""
    token = _cam_angle_text.set(text)
    try:
        yield
    finally:
        _cam_angle_text.reset(token)


def round_step(size: float) -> float:
    """The largest of 1, 2, 5, 10, 20 ... (and their tenths) that is no more than `size`."""
    decade = 10.0 ** math.floor(math.log10(size))
    return tidy(decade * max(step for step in (1, 2, 5) if step * decade <= size * (1 + 1e-9)))


def round_ticks(low: float, high: float, step: float) -> list[float]:
    """The multiples of `step` from `low` to `high`, both included."""
    return [step * n for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
