"""A follower is a guide (a slide or an arm) carrying a tip (a circle or a flat face).

Everything here is in the machine's frame. A guide's `travel` is the follower's displacement in lengths or
radians, and rates are per radian of cam angle.
"""

import math
from dataclasses import dataclass
from typing import Any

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
        return np.array(1j, point.dtype)

    @property
    def anchor(self) -> complex:
        """The point from which places on a flat face are measured."""
        return self.offset + 0j


@dataclass(frozen=True)
class Arm:
    """Swings about (pivot, height). At rest it stands `rest` radians above the −x direction."""

    pivot: float
    rest: float
    length: float = 0.0
    face_offset: float = 0.0
    height: float = 0.0  # only over a linear cam
    travel_per_lift = math.pi / 180
    face_sense = -1  # and here from the pivot towards the cam

    def centre(self, s: Floats, v: Floats, a: Floats) -> tuple[Points, Points, Points]:
        arm = -self.length * np.exp(-1j * self.rest) * np.exp(-1j * s)
        return self.anchor + arm, -1j * v * arm, (-1j * a - v**2) * arm

    def face(self, s: Floats, v: Floats, a: Floats) -> tuple[tuple[Floats, ...], tuple[Floats, ...]]:
        swing = self.rest + s
        across, along = self.pivot * np.sin(swing), self.pivot * np.cos(swing)
        return (math.pi / 2 - swing, -v, -a), (
            across - self.face_offset,
            along * v,
            along * a - across * v**2,
        )

    def sweep(self, point: Points) -> Points:
        return -1j * (point - self.anchor)

    @property
    def anchor(self) -> complex:
        return self.pivot + 1j * self.height


@dataclass(frozen=True)
class Linkage:
    """A cam's own motion and its follower. `radius` is 0 for a knife edge and None for a flat face."""

    guide: Slide | Arm
    radius: float | None
    sense: int  # +1 anticlockwise, −1 clockwise
    length: float | None = None  # the travel per cycle of a cam that slides, or of a drum's developed track
    side: int = 1  # −1 for a wall beyond the follower, such as a groove's outer one

    @property
    def reach(self) -> Any:
        """How far the tip moves per unit of travel. For a flat arm, where it rests on the base circle."""
        guide = self.guide
        if isinstance(guide, Slide):
            return 1.0
        return guide.pivot * np.cos(guide.rest) if self.radius is None else guide.length

    def to_cam(self, angle: Floats) -> Points:
        """The factor that turns a machine direction into the cam's frame at each cam angle."""
        return np.exp(-1j * self.sense * np.radians(angle)) if self.length is None else np.ones(angle.shape, complex)

    def shift(self, angle: Floats) -> Any:
        """What is then added to a point."""
        return 0 * angle if self.length is None else self.sense * self.length / 360 * angle

    def wrapped(self, points: Points) -> Points:
        """A profile as a loop round the origin. A sliding cam's is bent round, with a gap between its ends."""
        if self.length is None:
            return points
        round_trip = 1.1 * max(self.length, float(np.ptp(points.real)))
        return (points.imag - points.imag.min() + self.length) * np.exp(-2j * np.pi * points.real / round_trip)


def sizes_of(design: Design) -> dict[str, Any]:
    """The dimensions that `assembled` takes."""
    follower = {
        name: getattr(design.follower, name)
        for name in ("offset", "radius", "pivot_distance", "arm_length", "face_offset")
    }
    return {name: getattr(design.cam, name) for name in ("base_radius", "length", "pitch_radius")} | follower


def assembled(design: Design, stroke: float, sizes: dict[str, Any]) -> Linkage:
    """The design's kind of follower with these dimensions, which may be arrays. `rest` is NaN where it cannot work."""
    tip = {"flat": None, "knife": 0.0}.get(design.follower.tip, sizes["radius"])
    prime_radius = sizes["base_radius"] if tip is None else sizes["base_radius"] + tip
    length = (
        math.tau * sizes["pitch_radius"] if design.drum else sizes["length"] if design.cam.kind == "linear" else None
    )
    offset, pivot, arm = sizes["offset"], sizes["pivot_distance"], sizes["arm_length"]
    # Seen from outside with its axis upwards, the near side of an anticlockwise drum moves to the right.
    sense = (1 if design.cam.rotation == "ccw" else -1) * (-1 if design.drum else 1)
    guide: Slide | Arm
    if not design.oscillating:
        square = prime_radius**2 - offset**2
        level = tip is None or length is not None
        guide = Slide(offset, prime_radius if level else np.sqrt(_unless(square <= 1e-9 * prime_radius**2, square)))
    elif tip is None:
        sine = (prime_radius + sizes["face_offset"]) / pivot
        guide = Arm(
            pivot, _short_of_upright(np.arcsin(_unless(abs(sine) >= 1, sine)), stroke), 0.0, sizes["face_offset"]
        )
    elif length is not None:
        height = design.follower.pivot_height
        height = prime_radius + arm * math.sin(math.radians(min(stroke, 180) / 2)) if height is None else height
        sine = (prime_radius - height) / arm
        guide = Arm(pivot, _short_of_upright(np.arcsin(_unless(abs(sine) >= 1, sine)), stroke), arm, height=height)
    else:
        cosine = (pivot**2 + arm**2 - prime_radius**2) / (2 * pivot * arm)
        rest = np.arccos(_unless(abs(cosine) >= 1 - 1e-12, cosine))
        guide = Arm(pivot, _unless(rest + math.radians(stroke) >= math.pi - 1e-8, rest), length=arm)
    return Linkage(guide, tip, sense, length)


def _short_of_upright(rest: Any, stroke: float) -> Any:
    return _unless(rest + math.radians(stroke) >= math.pi / 2 - 1e-8, rest)


def _unless(impossible: Any, value: Any) -> Any:
    return np.where(impossible, np.nan, value) if np.ndim(value) else math.nan if impossible else float(value)


def linkage_of(design: Design, stroke: float) -> Linkage:
    """Assemble the follower, or say why it cannot reach the cam or make its stroke."""
    f, sizes = design.follower, sizes_of(design)
    linkage = assembled(design, stroke, sizes)
    if not math.isnan(linkage.guide.rest):
        return linkage
    prime_radius, pivot = design.cam.base_radius + (linkage.radius or 0.0), f.pivot_distance or 0.0

    def length(value: float) -> str:
        return design.show(value, LENGTH)

    if not design.oscillating:
        field, reason = (
            "offset",
            (
                f"at {length(f.offset)} the follower misses the base circle. Keep the offset within "
                f"±{length(prime_radius)} (base plus tip radius), or enlarge the base radius."
            ),
        )
    elif linkage.length:
        field, reason = (
            "arm_length",
            (
                f"the arm must reach a height of {length(prime_radius)}, and swing {design.show(stroke, ANGLE)} "
                "more without passing upright. Lengthen it, or bring the pivot nearer that height."
            ),
        )
    elif not math.isnan(rest := assembled(design, 0.0, sizes).guide.rest):
        room = (90 if linkage.radius is None else 180) - math.degrees(rest)
        field, reason = (
            "pivot_distance",
            (
                f"the arm swings {design.show(stroke, ANGLE)}, but after {design.show(room, ANGLE)} it passes dead "
                "centre and the cam cannot drive it. Reduce the lift, or move the pivot further away."
            ),
        )
    elif linkage.radius is None:
        field, reason = (
            "pivot_distance",
            (
                "the face cannot rest on the base circle. The pivot must be further away than the base radius plus "
                f"the face_offset, {length(abs(prime_radius + f.face_offset))}."
            ),
        )
    else:
        field, reason = (
            "arm_length",
            (
                f"an arm of {length(f.arm_length or 0.0)} cannot rest on the base circle from a pivot_distance of "
                f"{length(pivot)}. Make it between {length(abs(pivot - prime_radius))} and "
                f"{length(pivot + prime_radius)}, or move the pivot."
            ),
        )
    raise DesignError(reason, ("follower", field))
