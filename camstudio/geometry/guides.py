"""What keeps a follower to its path: a slide or an arm.

Everything is in the machine's frame. `travel` has rows of the follower's displacement, in lengths or radians, and of
its first two derivatives per radian of cam angle. A dimension may be a column of variants, of shape (variants, 1).
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from camstudio.arrays import Floats, Points

Rates = tuple[Floats, Floats, Floats]


@dataclass(frozen=True)
class Slide:
    """Moves along +y on x = offset. At rest, the tip's centre or face is at y = rest."""

    offset: float
    rest: float
    travel_per_lift: ClassVar[float] = 1.0
    turn_per_travel: ClassVar[float] = 0.0  # radians, clockwise
    usual_pressure_angle: ClassVar[float] = 30.0
    face_sense: ClassVar[int] = 1  # places on a flat face count to the right

    def centre(self, travel: Floats) -> tuple[Points, Points, Points]:
        """A round tip's centre and its two rates."""
        s, v, a = travel[:3]
        return self.offset + 1j * (self.rest + s), 1j * v, 1j * a

    def face(self, travel: Floats) -> tuple[Rates, Rates]:
        """A flat face's normal, in radians from +x, and its distance from the axis, each with two rates."""
        s, v, a = travel[:3]
        zero = np.zeros(s.shape, s.dtype)
        return (zero + math.pi / 2, zero, zero), (self.rest + s, v, a)

    def sweep(self, point: Points) -> Points:
        """How the follower's point that is now at `point` moves, per unit of travel."""
        return np.array(1j, point.dtype)

    def carried(self, points: Any, travel: Any) -> Any:
        """Points of the follower's own frame, at this displacement."""
        return points + self.offset + 1j * (self.rest + travel)

    def in_own_frame(self, points: Any, travel: Any) -> Any:
        """The inverse of `carried`."""
        return points - self.carried(0j, travel)

    def tip_place(self, shape: str) -> Any:
        """In its own frame: a round tip's centre, or the point from which places on a flat face are measured."""
        return 0j

    @property
    def anchor(self) -> complex:
        """The point from which places on a flat face are measured."""
        return self.offset + 0j

    @property
    def reach(self) -> Any:
        """How far the tip moves per unit of travel."""
        return 1.0

    def travel_to_centre(self, distance: Floats) -> Floats:
        """The travel at which a round tip's centre is this far from the axis."""
        return np.sqrt((distance**2 - self.offset**2).clip(0)) - self.rest

    def travel_to_face(self, distance: Floats) -> Floats:
        """The travel at which a flat face is this far from the axis."""
        return distance - self.rest


@dataclass(frozen=True)
class Arm:
    """Swings about (pivot, height). At rest it stands `rest` radians above the −x direction.

    `length` runs to a round tip's centre. Under a flat face, it runs along the face to the base circle.
    """

    pivot: float
    rest: float
    length: float
    face_offset: float = 0.0
    height: float = 0.0  # only over a straight track
    travel_per_lift: ClassVar[float] = math.pi / 180
    turn_per_travel: ClassVar[float] = 1.0
    usual_pressure_angle: ClassVar[float] = 35.0
    face_sense: ClassVar[int] = -1  # and here from the pivot towards the cam

    def centre(self, travel: Floats) -> tuple[Points, Points, Points]:
        s, v, a = travel[:3]
        arm = -self.length * np.exp(-1j * self.rest) * np.exp(-1j * s)
        return self.anchor + arm, -1j * v * arm, (-1j * a - v**2) * arm

    def face(self, travel: Floats) -> tuple[Rates, Rates]:
        s, v, a = travel[:3]
        swing = self.rest + s
        across, along = self.pivot * np.sin(swing), self.pivot * np.cos(swing)
        return (math.pi / 2 - swing, -v, -a), (across - self.face_offset, along * v, along * a - across * v**2)

    def sweep(self, point: Points) -> Points:
        return -1j * (point - self.anchor)

    def carried(self, points: Any, travel: Any) -> Any:
        return self.anchor + points * np.exp(-1j * (self.rest + travel))

    def in_own_frame(self, points: Any, travel: Any) -> Any:
        return (points - self.anchor) * np.exp(1j * (self.rest + travel))

    def tip_place(self, shape: str) -> Any:
        return {"round": -self.length + 0j, "flat": -1j * self.face_offset}[shape]

    @property
    def anchor(self) -> complex:
        return self.pivot + 1j * self.height

    @property
    def reach(self) -> Any:
        return self.length

    def travel_to_centre(self, distance: Floats) -> Floats:
        cosine = (self.pivot**2 + self.length**2 - distance**2) / (2 * self.pivot * self.length)
        return np.arccos(cosine.clip(-1, 1)) - self.rest

    def travel_to_face(self, distance: Floats) -> Floats:
        return np.arcsin(((distance + self.face_offset) / self.pivot).clip(-1, 1)) - self.rest


FollowerGuide = Slide | Arm
GUIDES: dict[str, type[FollowerGuide]] = {"translating": Slide, "oscillating": Arm}
