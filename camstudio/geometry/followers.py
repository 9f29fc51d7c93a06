"""A follower is a guide (a slide or an arm) carrying a tip (a circle or a flat face).

Everything here is in the machine's frame. A guide's `travel` is the follower's displacement in lengths or
radians, and rates are per radian of cam angle.
"""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH


@dataclass(frozen=True)
class Slide:
    """Moves along +y on x = offset. At rest, the tip's centre or face is at y = rest."""

    offset: float
    rest: float
    travel_per_lift = 1.0
    face_sense = 1  # places on a flat face count to the right

    def centre(self, s: Floats, v: Floats, a: Floats) -> tuple[Points, Points, Points]:
        """A round tip's centre and its two rates."""
        return self.offset + 1j * (self.rest + s), 1j * v, 1j * a

    def face(self, s: Floats, v: Floats, a: Floats) -> tuple[tuple[Floats, ...], tuple[Floats, ...]]:
        """A flat face's normal (as an angle) and distance from the axis, each with two rates."""
        zero = np.zeros_like(s)
        return (zero + math.pi / 2, zero, zero), (self.rest + s, v, a)

    def sweep(self, point: Points) -> Points:
        """How the follower's point that is now at `point` moves, per unit of travel."""
        return np.full(point.shape, 1j)

    @property
    def anchor(self) -> complex:
        """The point from which places on a flat face are measured."""
        return complex(self.offset)


@dataclass(frozen=True)
class Arm:
    """Swings about (pivot, 0). At rest it stands `rest` radians above the line to the cam's axis."""

    pivot: float
    rest: float
    length: float = 0.0
    face_offset: float = 0.0
    travel_per_lift = math.pi / 180
    face_sense = -1  # and here from the pivot towards the cam

    def centre(self, s: Floats, v: Floats, a: Floats) -> tuple[Points, Points, Points]:
        arm = -self.length * np.exp(-1j * (self.rest + s))
        return self.pivot + arm, -1j * v * arm, (-1j * a - v**2) * arm

    def face(self, s: Floats, v: Floats, a: Floats) -> tuple[tuple[Floats, ...], tuple[Floats, ...]]:
        swing = self.rest + s
        across, along = self.pivot * np.sin(swing), self.pivot * np.cos(swing)
        return (math.pi / 2 - swing, -v, -a), (
            across - self.face_offset,
            along * v,
            along * a - across * v**2,
        )

    def sweep(self, point: Points) -> Points:
        return -1j * (point - self.pivot)

    @property
    def anchor(self) -> complex:
        return complex(self.pivot)


@dataclass(frozen=True)
class Linkage:
    """A cam's sense of rotation and its follower. `radius` is 0 for a knife edge and None for a flat face."""

    guide: Slide | Arm
    radius: float | None
    sense: int  # +1 anticlockwise, −1 clockwise

    def to_cam(self, angle: Floats) -> Points:
        """The factor that takes a machine point into the cam's frame at each cam angle."""
        return np.exp(-1j * self.sense * np.radians(angle))


def linkage_of(design: Design, stroke: float) -> Linkage:
    """Assemble the follower, or say why it cannot reach the cam or make its stroke."""
    follower = design.follower
    radius = {"flat": None, "knife": 0.0}.get(follower.tip, follower.radius)
    prime_radius = design.cam.base_radius + (radius or 0.0)
    guide: Slide | Arm
    if not design.oscillating:
        guide = Slide(follower.offset, prime_radius) if radius is None else _slide(design, prime_radius)
    else:
        guide = _flat_arm(design) if radius is None else _round_arm(design, prime_radius)
        room = (90 if radius is None else 180) - math.degrees(guide.rest)
        if stroke >= room - 1e-6:
            raise DesignError(
                f"the arm swings {design.show(stroke, ANGLE)}, but after {design.show(room, ANGLE)} it passes "
                "dead centre and the cam cannot drive it. Reduce the lift, or move the pivot further away.",
                ("follower", "pivot_distance"),
            )
    return Linkage(guide, radius, 1 if design.cam.rotation == "ccw" else -1)


def _slide(design: Design, prime_radius: float) -> Slide:
    offset = design.follower.offset
    if abs(offset) >= prime_radius * (1 - 1e-9):
        raise DesignError(
            f"at {design.show(offset, LENGTH)} the follower misses the base circle. Keep the offset within "
            f"±{design.show(prime_radius, LENGTH)} (base plus tip radius), or enlarge the base radius.",
            ("follower", "offset"),
        )
    return Slide(offset, math.sqrt(prime_radius**2 - offset**2))


def _round_arm(design: Design, prime_radius: float) -> Arm:
    pivot, length = design.follower.pivot_distance, design.follower.arm_length
    assert pivot
    assert length
    cosine = (pivot**2 + length**2 - prime_radius**2) / (2 * pivot * length)
    if abs(cosine) >= 1 - 1e-12:
        shortest, longest = (design.show(abs(pivot + sign * prime_radius), LENGTH) for sign in (-1, 1))
        raise DesignError(
            f"an arm of {design.show(length, LENGTH)} cannot rest on the base circle from a pivot_distance of "
            f"{design.show(pivot, LENGTH)}. Make it between {shortest} and {longest}, or move the pivot.",
            ("follower", "arm_length"),
        )
    return Arm(pivot, math.acos(cosine), length=length)


def _flat_arm(design: Design) -> Arm:
    pivot, offset = design.follower.pivot_distance, design.follower.face_offset
    assert pivot
    height = design.cam.base_radius + offset
    if abs(height) >= pivot:
        raise DesignError(
            "the face cannot rest on the base circle. The pivot must be further away than the base radius plus "
            f"the face_offset, {design.show(abs(height), LENGTH)}.",
            ("follower", "pivot_distance"),
        )
    return Arm(pivot, math.asin(height / pivot), face_offset=offset)
