"""The linkages between a follower and its tool, forwards and backwards, in closed form.

Places are complex numbers, measured from the arm's pivot along the machine's axes. `travel` is the follower's, from its
lowest position: lengths on a slide, and radians clockwise on an arm. `shift` is the tool's displacement from where it
then stands, in lift units. Each linkage keeps to the branch on which it is assembled at a travel of 0. Beyond its
reach, where an elastic train or a trial motion may stray, it gives the nearest finite answer.
"""

import cmath
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

import numpy as np

from camstudio.arrays import cross, dot
from camstudio.caching import cached_property
from camstudio.design.tool_table import Tool
from camstudio.records import record

_TINY = 1e-18  # under a root, so that a dead point gives a huge rate and not a NaN
_HALF_TURN = math.pi - 1e-6


class Limit(NamedTuple):
    """Where a linkage stops."""

    travel: float
    shift: float
    # "dead": the crank can push the tool no further. "lock": the link has no leverage on the tool, and the crank can
    # turn no further. "turn": neither happens within half a turn, which no cam can swing an arm.
    cause: str


class Leverage(NamedTuple):
    """In degrees. For both, 90° is the best."""

    dead_angle: Any  # between the crank and the line of force, up to 90°. At 0° is a dead point
    transmission_angle: Any  # between the link and the rocker, or the normal to the tool's line


@record
class Ratio:
    """A lever or gears, whose shape is not given."""

    ratio: float

    @property
    def sense(self) -> int:
        """1 if the tool rises with the follower, and −1 if it falls."""
        return 1 if self.ratio > 0 else -1

    def shift(self, travel: Any) -> Any:
        return travel * self.ratio

    def slopes(self, shift: Any, order: int) -> list[Any]:
        """The travel at this shift, and its derivatives with respect to the shift, up to that `order`."""
        return [shift / self.ratio, 1 / self.ratio + 0 * shift, 0.0, 0.0][: order + 1]


@record
class Cranked(ABC):
    """A linkage that is driven by a crank on the arm."""

    start: complex  # the crank's pin at a travel of 0

    def pin(self, travel: Any) -> Any:
        return self.start * np.exp(-1j * travel)

    @abstractmethod
    def shift(self, travel: Any) -> Any: ...

    @abstractmethod
    def slopes(self, shift: Any, order: int) -> list[Any]:
        """The travel at this shift, and its derivatives with respect to the shift, up to that `order`."""

    @abstractmethod
    def line_of_force(self, travel: Any) -> tuple[Any, Any]:
        """The unit vector along which the pin pushes the tool, and how the driven point moves per unit of lift."""

    @abstractmethod
    def _stops(self) -> Iterator[tuple[complex, str]]:
        """Each place of the pin at which the linkage stops on this branch, and the cause."""

    @cached_property
    def sense(self) -> int:
        """1 if the tool rises with the follower, and −1 if it falls."""
        along, moves = self.line_of_force(0.0)
        return 1 if cross(along, self.start) * dot(along, moves) > 0 else -1

    @cached_property
    def limits(self) -> tuple[Limit, Limit]:
        """The first that is met as the follower falls from its lowest position, and as it lifts."""
        stops = [(cmath.phase(self.start / pin), cause) for pin, cause in self._stops()]
        found = []
        for way in (-1, 1):
            ahead = [((way * travel + 1e-9) % math.tau - 1e-9, cause) for travel, cause in stops]
            swing, cause = min([*ahead, (_HALF_TURN, "turn")])
            found.append(Limit(way * swing, float(self.shift(way * swing)), cause))
        return found[0], found[1]

    @cached_property
    def first_dead_angle(self) -> float:
        return float(self.leverage(0.0).dead_angle)

    def leverage(self, travel: Any) -> Leverage:
        along, moves = self.line_of_force(travel)
        back = np.conj(along)
        on_crank, on_tool = back * self.pin(travel), back * moves
        dead = np.arctan2(np.abs(on_crank.imag), np.abs(on_crank.real))
        return Leverage(np.degrees(dead), np.degrees(np.arctan2(np.abs(on_tool.real), on_tool.imag)))


@record
class Slot(Cranked):
    """The pin runs in a slot that is square to the tool's line: a Scotch yoke."""

    direction: complex  # unit

    def shift(self, travel: Any) -> Any:
        return dot(self.pin(travel) - self.start, self.direction)

    def slopes(self, shift: Any, order: int) -> list[Any]:
        seen = self.start / self.direction
        along = seen.real + shift
        across = self.sense * np.sqrt(np.maximum(abs(seen) ** 2 - along**2, _TINY))
        travel, first = np.angle(seen * (along - 1j * across)), 1 / across
        if order < 2:
            return [travel, first][: order + 1]
        cube = first * first * first
        return [travel, first, along * cube, cube * (1 + 3 * (along * first) ** 2)][: order + 1]

    def line_of_force(self, travel: Any) -> tuple[Any, Any]:
        return self.direction + 0 * travel, self.direction

    def _stops(self) -> Iterator[tuple[complex, str]]:
        return ((way * self.direction, "dead") for way in (1, -1))


@record
class WithLink(Cranked):
    """A link joins the pin to a far joint, which the tool keeps to a line or a circle."""

    link: float
    side: int  # 1 for `ahead` or `left`
    _turn: ClassVar[complex] = 0j  # the factor that takes each of the far joint's rates to the next

    @abstractmethod
    def joint(self, travel: Any) -> Any:
        """The far joint."""

    @abstractmethod
    def _joint_at(self, shift: Any) -> Any: ...

    @abstractmethod
    def _rate_at(self, joint: Any) -> Any:
        """How the far joint moves per unit of shift, when it is there."""

    @abstractmethod
    def _joints_at_distance(self, distance: float) -> list[complex]:
        """The places on the far joint's path that are this far from the arm's pivot."""

    @abstractmethod
    def _locks(self) -> list[complex]:
        """The places of the pin at which the link stands square to that path."""

    @cached_property
    def first_joint(self) -> complex:
        return complex(self.joint(0.0))

    def slopes(self, shift: Any, order: int) -> list[Any]:
        """The link's length does not change: (joint − pin)² is differentiated once, twice and three times."""
        joint = self._joint_at(shift)
        rate, turn = self._rate_at(joint), self._turn
        pin = _meeting(joint, abs(self.start), self.link, 1 if cross(self.first_joint, self.start) > 0 else -1)
        found = [np.angle(self.start * np.conj(pin))]
        if order > 0:
            back = np.conj(joint - pin)
            on_pin, on_rate = back * pin, back * rate
            leverage = 1 / (on_pin.imag + _TINY)
            found.append(first := on_rate.real * leverage)
        if order > 1:
            parting = rate + 1j * first * pin
            square = first * first
            second = (np.abs(parting) ** 2 + (on_rate * turn).real + square * on_pin.real) * leverage
            found.append(second)
        if order > 2:
            bending = dot(parting, rate * turn + (1j * second + square) * pin)
            rest = 3 * (bending + first * second * on_pin.real) + (on_rate * turn**2).real
            found.append(first * square + rest * leverage)
        return found

    def line_of_force(self, travel: Any) -> tuple[Any, Any]:
        joint = self.joint(travel)
        return (joint - self.pin(travel)) / self.link, self._rate_at(joint)

    def transmission_angle(self, travel: Any) -> Any:
        return self.leverage(travel).transmission_angle

    def _stops(self) -> Iterator[tuple[complex, str]]:
        crank = abs(self.start)
        for reach in (crank + self.link, crank - self.link):  # stretched out, and folded
            for joint in self._joints_at_distance(abs(reach)) if reach else ():
                pin = joint * crank / reach
                if abs(self.joint(cmath.phase(self.start / pin)) - joint) < 1e-6 * (crank + self.link):
                    yield pin, "dead"
        yield from ((pin, "lock") for pin in self._locks())


@record
class Slider(WithLink):
    direction: complex  # unit
    offset: float

    def joint(self, travel: Any) -> Any:
        seen = self.pin(travel) / self.direction
        ahead = np.sqrt(np.maximum(self.link**2 - (self.offset - seen.imag) ** 2, 0))
        return (seen.real + self.side * ahead + 1j * self.offset) * self.direction

    def shift(self, travel: Any) -> Any:
        return dot(self.joint(travel) - self.first_joint, self.direction)

    def _joint_at(self, shift: Any) -> Any:
        return self.first_joint + shift * self.direction

    def _rate_at(self, joint: Any) -> Any:
        return self.direction

    def _joints_at_distance(self, distance: float) -> list[complex]:
        return self._on_line(self.offset, distance)

    def _locks(self) -> list[complex]:
        return [pin for way in (1, -1) for pin in self._on_line(self.offset + way * self.link, abs(self.start))]

    def _on_line(self, offset: float, radius: float) -> list[complex]:
        if abs(offset) > radius * (1 + 1e-12):
            return []
        along = math.sqrt(max(radius**2 - offset**2, 0))
        return [complex(way * along, offset) * self.direction for way in (1, -1)]


@record
class FourBar(WithLink):
    rocker: float
    rocker_pivot: complex
    _turn: ClassVar[complex] = 1j * math.pi / 180

    def joint(self, travel: Any) -> Any:
        pin = self.pin(travel)
        return pin + _meeting(self.rocker_pivot - pin, self.link, self.rocker, self.side)

    def shift(self, travel: Any) -> Any:
        turned = np.angle((self.joint(travel) - self.rocker_pivot) / (self.first_joint - self.rocker_pivot), deg=True)
        # A rocker may turn further than its crank, and so past half a turn.
        return np.where(turned * self.sense * np.sign(travel) < -90, turned - np.sign(turned) * 360, turned)[()]

    def _joint_at(self, shift: Any) -> Any:
        return self.rocker_pivot + (self.first_joint - self.rocker_pivot) * np.exp(self._turn * shift)

    def _rate_at(self, joint: Any) -> Any:
        return self._turn * (joint - self.rocker_pivot)

    def _joints_at_distance(self, distance: float) -> list[complex]:
        return self._crossings(distance, self.rocker)

    def _locks(self) -> list[complex]:
        reaches = self.link + self.rocker, abs(self.link - self.rocker)
        return [pin for reach in reaches for pin in self._crossings(abs(self.start), reach)]

    def _crossings(self, from_arm: float, from_rocker: float) -> list[complex]:
        """The places at these distances from the two pivots."""
        frame = abs(self.rocker_pivot)
        if not frame or not abs(from_arm - from_rocker) * (1 - 1e-12) <= frame <= (from_arm + from_rocker) * (
            1 + 1e-12
        ):
            return []
        return [complex(_meeting(self.rocker_pivot, from_arm, from_rocker, side)) for side in (1, -1)]


def _meeting(centre: Any, near: float, far: float, side: int) -> Any:
    """Where a circle of radius `near` about 0 meets one of radius `far` about `centre`. `side` is 1 for the left."""
    inverse = 1 / (np.abs(centre) ** 2 + _TINY)
    along = 0.5 + (near**2 - far**2) / 2 * inverse
    return centre * (along + 1j * side * np.sqrt(np.maximum(near**2 * inverse - along * along, _TINY)))


Linkage = Ratio | Slot | Slider | FourBar


def linkage_of(tool: Tool) -> Linkage:
    """As the table describes it, whether or not it assembles. `transmissions.transmission_of` checks that."""
    if tool.linkage == "ratio":
        return Ratio(tool.ratio or 1.0)
    start = cmath.rect(tool.crank or 0.0, math.radians(tool.crank_angle or 0.0))
    direction, side = cmath.rect(1, math.radians(tool.direction)), -1 if tool.side in ("behind", "right") else 1
    if tool.linkage == "slot":
        return Slot(start, direction)
    if tool.linkage == "slider":
        return Slider(start, tool.link or 0.0, side, direction, tool.offset)
    return FourBar(start, tool.link or 0.0, side, tool.rocker or 0.0, complex(*(tool.rocker_pivot or ())))
