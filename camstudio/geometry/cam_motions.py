"""How a cam moves past its follower, as seen in the plane in which the follower moves.

Angles are cam angles in degrees, and rates are per radian of them. The cam's frame is the machine's at 0°.
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from camstudio.arrays import Floats, Points, dot

# An outline that does not close is bent into a loop that leaves this much more than its own length for a whole turn.
_LOOP_SPARE = 1.1


@dataclass(frozen=True)
class CamMotion:
    sense: int  # +1 for a cam that turns anticlockwise, or moves to the left
    turns_in_plane: ClassVar[bool]
    rigid_in_plane: ClassVar[bool] = True  # so that `in_machine_frame` keeps lengths and straight lines

    def relative_rates(self, centre: Points, rate: Points, second_rate: Points) -> tuple[Points, Points]:
        """The first two derivatives of a point's path over the cam, turned back into the machine's frame."""
        raise NotImplementedError

    def to_cam(self, angle: Floats) -> Points:
        """The factor that turns a machine direction into the cam's frame."""
        raise NotImplementedError

    def shift(self, angle: Floats) -> Floats:
        """What is then added to a point."""
        raise NotImplementedError

    def in_cam_frame(self, points: Points, angle: Floats) -> Points:
        return points * self.to_cam(angle) + self.shift(angle)

    def normal_in_cam_frame(self, normals: Points, points: Points, angle: Floats) -> Points:
        """Unit normals of a curve through `points`, which are in the machine's frame."""
        return normals * self.to_cam(angle)

    def in_machine_frame(self, points: Points, angle: Floats) -> Points:
        """The inverse of `in_cam_frame`. It never moves two points further apart."""
        return (points - self.shift(angle)) / self.to_cam(angle)

    def normal_on_datum(self, normal: Points, centre: Points, rate: Points, radius: Any, side: int) -> Points:
        """A round tip's normal where it touches the surface on which the cam's outline is drawn."""
        return normal

    def height(self, points: Points) -> Floats:
        """Of points in the cam's frame: from its axis, or above its back."""
        raise NotImplementedError

    def overhang(self, points: Points, normals: Points) -> Floats:
        """Minus the cosine between each unit normal and the way up, so positive where the surface overhangs."""
        raise NotImplementedError

    def at_height(self, points: Points, height: Any) -> Points:
        """The same points moved to that height."""
        raise NotImplementedError

    def bearing(self, points: Points) -> Floats:
        """Of a chain of points in the cam's frame: radians that grow with the cam angle, and do not wrap."""
        raise NotImplementedError

    def meeting(self, points: Points, fixed: Any, near: float) -> Floats:
        """The cam angle nearest to `near` at which each point of the cam passes under a point of the machine."""
        raise NotImplementedError

    def on_line(self, points: Points, x: Any) -> Points:
        """Where points of the cam cross the machine's line at this x, on the follower's side. NaN if they never do."""
        raise NotImplementedError

    def turned_on(self, points: Points, turns: int) -> Points:
        """Where points of the cam's frame are met again, so many turns later."""
        raise NotImplementedError

    def as_loop(self, points: Points, closed: bool) -> Points:
        """A profile as a loop round the origin. One that does not close is bent round, with a gap between its ends."""
        raise NotImplementedError


@dataclass(frozen=True)
class Rotation(CamMotion):
    """About the origin."""

    turns_in_plane = True

    def relative_rates(self, centre: Points, rate: Points, second_rate: Points) -> tuple[Points, Points]:
        return rate - 1j * self.sense * centre, second_rate - 2j * self.sense * rate - centre

    def to_cam(self, angle: Floats) -> Points:
        return np.exp(-1j * self.sense * np.radians(angle))

    def shift(self, angle: Floats) -> Floats:
        return 0 * angle

    def in_cam_frame(self, points: Points, angle: Floats) -> Points:
        return points * self.to_cam(angle)

    def height(self, points: Points) -> Floats:
        return np.abs(points)

    def overhang(self, points: Points, normals: Points) -> Floats:
        return -dot(points, normals) / np.abs(points)

    def at_height(self, points: Points, height: Any) -> Points:
        return points / np.abs(points) * height

    def bearing(self, points: Points) -> Floats:
        return -self.sense * np.unwrap(np.angle(points))

    def meeting(self, points: Points, fixed: Any, near: float) -> Floats:
        return near + self.sense * np.angle(points.conj() * (fixed * complex(self.to_cam(np.array(near)))), deg=True)

    def on_line(self, points: Points, x: Any) -> Points:
        square = dot(points, points) - x**2
        return x + 1j * np.sqrt(np.where(square >= 0, square, np.nan))

    def turned_on(self, points: Points, turns: int) -> Points:
        return points

    def as_loop(self, points: Points, closed: bool) -> Points:
        if closed:
            return points
        bearing = self.bearing(points)
        # A short sector is stretched, or the chord that closes it could cross its own hollows.
        stretch = math.tau / (_LOOP_SPARE * np.ptp(bearing, axis=-1, keepdims=True))
        return np.abs(points) * np.exp(-1j * self.sense * bearing * stretch)


@dataclass(frozen=True)
class Translation(CamMotion):
    """Along x, by `length` in 360°. A drum under a slide is unrolled into this."""

    length: float
    turns_in_plane = False

    def relative_rates(self, centre: Points, rate: Points, second_rate: Points) -> tuple[Points, Points]:
        return rate + self.sense * self.length / math.tau, second_rate

    def to_cam(self, angle: Floats) -> Points:
        return np.ones(np.shape(angle), complex)

    def shift(self, angle: Floats) -> Floats:
        return self.sense * self.length / 360 * angle

    def height(self, points: Points) -> Floats:
        return points.imag

    def overhang(self, points: Points, normals: Points) -> Floats:
        return -normals.imag

    def at_height(self, points: Points, height: Any) -> Points:
        return points.real + 1j * height

    def bearing(self, points: Points) -> Floats:
        return self.sense * points.real * math.tau / self.length

    def meeting(self, points: Points, fixed: Any, near: float) -> Floats:
        return (points.real - fixed.real) * (self.sense * 360 / self.length)

    def on_line(self, points: Points, x: Any) -> Points:
        return x + 1j * points.imag

    def turned_on(self, points: Points, turns: int) -> Points:
        return points + turns * self.sense * self.length

    def as_loop(self, points: Points, closed: bool) -> Points:
        round_trip = _LOOP_SPARE * np.maximum(self.length, np.ptp(points.real, axis=-1, keepdims=True))
        radius = points.imag - points.imag.min(axis=-1, keepdims=True) + self.length
        return radius * np.exp(-2j * np.pi * points.real / round_trip)


@dataclass(frozen=True)
class DrumRotation(Translation):
    """A drum of circumference `length`, under a roller whose axis is square to the machine's plane.

    The machine's plane is tangent to the drum, with x = 0 where they touch. Whatever x is, the metal in that plane
    crosses it at the drum's surface speed, so the contact there is a linear cam's. The cam's frame is the drum's
    surface laid flat. Away from x = 0 that surface falls behind the plane, and meets another section of the roller.
    """

    rigid_in_plane = False

    @property
    def radius(self) -> float:
        return self.length / math.tau

    def relative_rates(self, centre: Points, rate: Points, second_rate: Points) -> tuple[Points, Points]:
        # The metal at x is carried round the axis, which accelerates it towards x = 0.
        return rate + self.sense * self.radius, second_rate + centre.real

    def _depth(self, across: Floats) -> Floats:
        """From the drum's axis to its surface, along the roller."""
        return np.sqrt(np.maximum(self.radius**2 - across**2, 1e-6 * self.radius**2))

    def in_cam_frame(self, points: Points, angle: Floats) -> Points:
        return self.radius * np.arctan2(points.real, self._depth(points.real)) + self.shift(angle) + 1j * points.imag

    def normal_in_cam_frame(self, normals: Points, points: Points, angle: Floats) -> Points:
        flat = normals.real * self._depth(points.real) / self.radius + 1j * normals.imag
        return flat / np.abs(flat)

    def in_machine_frame(self, points: Points, angle: Floats) -> Points:
        """What is round the far side is laid out to the left and right, where no follower is."""
        bearing = (points.real - self.shift(angle)) / self.radius
        seen = np.clip(bearing, -math.pi / 2, math.pi / 2)
        return self.radius * (np.sin(seen) + bearing - seen) + 1j * points.imag

    def normal_on_datum(self, normal: Points, centre: Points, rate: Points, radius: Any, side: int) -> Points:
        """By fixed-point iteration: the place of contact gives the section, whose speed gives the normal."""
        for _ in range(60):
            tangent = rate + self.sense * self._depth((centre - radius * normal).real)
            normal, last = 1j * self.sense * side * tangent / np.abs(tangent), normal
            if not np.fmax.reduce(np.abs(normal - last), axis=None) > 1e-13:
                break
        return normal
