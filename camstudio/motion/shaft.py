"""The shaft's speed round the turn, and the chain rule that takes the motion into time."""

from abc import ABC, abstractmethod
from functools import lru_cache
from math import pi

import numpy as np

from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design.errors import DesignError
from camstudio.design.model import Design, SpeedPoint

RPM = pi / 30  # in rad/s
_WELL_SAMPLED = 8.0  # degrees between two rows of a table


class ShaftSpeed(ABC):
    steady = False
    quick_changes: Floats = np.zeros(0)  # cam angles to sample, where the speed changes between a usual grid's steps

    @abstractmethod
    def rates(self, angle: Floats) -> tuple[Floats | float, Floats | float, Floats | float]:
        """Speed, acceleration and its rate, in radians and seconds, at cam angles in degrees."""

    @abstractmethod
    def time(self, angle: Floats) -> Floats:
        """Seconds since 0°."""

    @cached_property
    def period(self) -> float:
        return float(self.time(np.array([360.0]))[0])

    @property
    def mean_speed(self) -> float:
        """In rpm."""
        return 60 / self.period

    def angle_at(self, time: Floats) -> Floats:
        """The inverse of `time`: a table, and then one step of Newton's method."""
        angles = np.linspace(0, 360, 3601)
        rough = np.interp(time, self.time(angles), angles)
        return rough + np.degrees((time - self.time(rough)) * self.rates(rough)[0])

    def even_angles(self, count: int) -> Floats:
        """The cam angles of so many even steps in time, without the end of the turn."""
        return _even_angles(self, count)

    def in_time(self, angle: Floats, motion: Floats) -> Floats:
        """Four rows of displacement and its derivatives per radian, as the same per second."""
        speed, acceleration, rate = self.rates(angle)
        s, v, a, j = motion
        jerk = j * speed**3 + 3 * a * speed * acceleration + v * rate
        return np.array([s, v * speed, a * speed**2 + v * acceleration, jerk])


class RunUp(ShaftSpeed):
    """A constant acceleration, which is zero for a steady shaft."""

    def __init__(self, speed: float, acceleration: float) -> None:
        self.start, self.acceleration = speed * RPM, acceleration * RPM
        self.steady = acceleration == 0
        self._per_second = np.array([[1.0], [self.start], [self.start**2], [self.start**3]])
        if self.start**2 + 4 * pi * self.acceleration <= 0:
            least = -(self.start**2) / (4 * pi * RPM)
            raise DesignError(
                f"the shaft would stop before it finished a turn. Keep it above {least:.6g} rpm/s.",
                ("shaft", "acceleration"),
            )

    def rates(self, angle: Floats) -> tuple[Floats | float, float, float]:
        if self.steady:
            return self.start, 0.0, 0.0
        return np.sqrt(self.start**2 + 2 * self.acceleration * np.radians(angle)), self.acceleration, 0.0

    def in_time(self, angle: Floats, motion: Floats) -> Floats:
        if self.steady and motion.ndim == 2:
            return np.multiply(motion, self._per_second, dtype=motion.dtype)
        return super().in_time(angle, motion)

    def angle_at(self, time: Floats) -> Floats:
        return np.degrees(time * (self.start if self.steady else self.start + self.acceleration * time / 2))

    def time(self, angle: Floats) -> Floats:
        if self.steady:
            return np.radians(angle) / self.start
        return 2 * np.radians(angle) / (self.start + self.rates(angle)[0])


class SpeedTable(ShaftSpeed):
    """A periodic cubic through speeds against angle. It keeps their shape, so it never leaves their range."""

    def __init__(self, points: tuple[SpeedPoint, ...]) -> None:
        from scipy.interpolate import CubicSpline, PchipInterpolator

        speeds: dict[float, float] = {}
        for row, point in enumerate(points):
            if speeds.setdefault(round(point.angle, 6) % 360, point.speed) != point.speed:
                raise DesignError(
                    f"there are two speeds for {point.angle % 360:g}° (0° and 360° are one place). Keep one.",
                    ("shaft", "speeds", row, "angle"),
                )
        angles, values = np.array(sorted(speeds.items())).T
        laps = np.radians(np.concatenate([angles + 360 * lap for lap in range(-2, 3)]))
        self.curve = PchipInterpolator(laps, np.tile(values, 5) * RPM)
        gaps = np.diff(angles, append=angles[0] + 360)
        quick = (gaps < _WELL_SAMPLED) & (values != np.roll(values, -1))
        self.quick_changes = np.sort((angles[quick, None] + gaps[quick, None] * np.arange(5) / 4).ravel() % 360)
        fine = np.linspace(0, 2 * pi, 14401)
        self.clock = CubicSpline(fine, 1 / self.curve(fine)).antiderivative()

    def rates(self, angle: Floats) -> tuple[Floats, Floats, Floats]:
        speed, slope, bend = (self.curve(np.radians(angle), order) for order in range(3))
        return speed, speed * slope, speed * (slope**2 + speed * bend)

    def time(self, angle: Floats) -> Floats:
        return self.clock(np.radians(angle))


@lru_cache(maxsize=8)
def _even_angles(shaft: ShaftSpeed, count: int) -> Floats:
    """Shared, and so not to be changed."""
    return shaft.angle_at(np.arange(count) * (shaft.period / count))


_run_up = lru_cache(maxsize=4)(RunUp)
_speed_table = lru_cache(maxsize=4)(SpeedTable)


def shaft_of(design: Design) -> ShaftSpeed | None:
    """None for a design that gives no speed."""
    shaft = design.shaft
    if shaft.speeds and shaft.acceleration:
        raise DesignError("a run-up and a speed table cannot both apply. Remove one.", ("shaft", "acceleration"))
    if shaft.speeds:
        return _speed_table(shaft.speeds)
    if design.speed is None:
        if shaft.acceleration:
            raise DesignError("a run-up needs the speed at 0°. Give one, or remove the run-up.", ("speed",))
        return None
    return _run_up(design.speed, shaft.acceleration or 0.0)
