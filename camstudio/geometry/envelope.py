"""The cam's surface, as the envelope of the follower's tip.

The method is kinematic inversion: the cam is held still, and the tip touches it where the tip's velocity over the cam
is square to their common normal.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points, cross, dot, from_segment, where_above_zero
from camstudio.caching import bare_copy, cached_property
from camstudio.design.errors import DesignError
from camstudio.design.units import degrees
from camstudio.geometry.followers import CamFollowerPair
from camstudio.released import released


class Contact(ABC):
    """The contact at each cam angle, in the design's length unit.

    Arrays have the shape (angles,), or (variants, angles) where a dimension is a column of variants. Points are in
    the machine's frame, unless they are said to be in the cam's.
    """

    centre: Points  # of a round tip; for a flat face, where the stem or the pivot's perpendicular meets it
    point: Points
    normal: Points  # unit, out of the cam
    sweep: Points  # how the follower moves at the contact, per unit of travel
    on_face: Floats  # where the tip is touched, across the tip from its stem or pivot
    surface_rate: Floats  # the length of cam surface that passes the contact, per radian
    surface_radius: Floats  # of curvature; negative in a hollow, and also where the surface is undercut

    def __init__(self, kinematics: CamFollowerPair, angle: Floats) -> None:
        self.kinematics, self.angle = kinematics, angle

    def beside(self, kinematics: CamFollowerPair) -> "Contact | None":
        """The same follower's contact with another wall or section, if that can take over the path of its tip."""
        return None

    @cached_property
    def normal_velocity_ratio(self) -> Floats:
        """The contact's advance along the normal, per unit of travel away from the wall."""
        along = dot(self.sweep, self.normal) if self.kinematics.guide.turn_per_travel else self.normal.imag
        return along * self.kinematics.side

    @cached_property
    def pressure_angle(self) -> Floats:
        """In degrees. It is positive on the rise of an in-line follower."""
        pair = self.kinematics
        if pair.guide.turn_per_travel:
            across = cross(self.sweep, self.normal) * pair.side
        else:  # a slide's sweep is straight up
            across = self.normal.real * -pair.side
        return np.arctan2(across, self.normal_velocity_ratio) * (pair.cam.sense * 180 / np.pi)

    @cached_property
    def on_datum(self) -> tuple[Points, Points]:
        """The point and the normal, on the surface on which the outline is drawn."""
        return self.point, self.normal

    @cached_property
    def profile(self) -> Points:
        """The surface, in the cam's frame."""
        return self.kinematics.cam.in_cam_frame(self.on_datum[0], self.angle)

    @property
    def profile_normal(self) -> Points:
        """Its unit normal, in the cam's frame."""
        point, normal = self.on_datum
        return self.kinematics.cam.normal_in_cam_frame(normal, point, self.angle)

    @property
    @abstractmethod
    def pitch_curve(self) -> Points:
        """The path of the tip's centre in the cam's frame. A flat face's is the foot of the axis on it."""

    @property
    @abstractmethod
    def curvature_signal(self) -> Floats:
        """What rises smoothly as the cam gets sharper, even through a cusp or an inflection, for finding peaks."""

    @property
    @abstractmethod
    def convex_radius(self) -> Floats:
        """The surface's radius, with infinity in a hollow."""

    @property
    @abstractmethod
    def concave_radius(self) -> Floats:
        """The size of the surface's radius in a hollow, and infinity elsewhere."""

    @abstractmethod
    def radius_margin(self, least: Any, size: Any) -> Floats:
        """A smooth pure number that is negative where `convex_radius` is below `least`. `size` is a typical length."""

    @property
    @abstractmethod
    def relative_curvature(self) -> Floats:
        """1/r + 1/ρ of tip and cam together. NaN where they do not meet as two smooth surfaces."""

    @abstractmethod
    def gap_to(self, start: Points, end: Points) -> Floats:
        """From the tip to a straight edge in the cam's frame. It is negative where the edge cuts into the tip."""

    @abstractmethod
    def seat(self, after: int, chord_tolerance: float) -> tuple[Points, Points]:
        """Points and normals of the tip's own outline, in the cam's frame, from sample `after` − 1 to `after`."""

    def _seat_normals(self, after: int, count: int) -> Points:
        before, then = self.profile_normal[[after - 1, after]]
        return before * np.exp(1j * np.angle(then / before) * np.linspace(0, 1, count))

    @property
    def to_cam(self) -> Points:
        """The factor that turns a machine direction into the cam's frame."""
        return self.kinematics.cam.to_cam(self.angle)

    @property
    def shift(self) -> Floats:
        """What is then added to a point."""
        return self.kinematics.cam.shift(self.angle)

    linkage = released("kinematics")
    lever = released("normal_velocity_ratio")
    sharpness = released("curvature_signal")
    radius_of_curvature = released("surface_radius")
    undercut = property(lambda self: -self.radius_margin(0.0, 1.0))


class RoundContact(Contact):
    """The surface lies the tip's radius from the pitch curve, along its normal."""

    def __init__(self, kinematics: CamFollowerPair, angle: Floats, travel: Floats) -> None:
        super().__init__(kinematics, angle)
        self.centre, self._rate, self._second_rate = kinematics.guide.centre(travel)
        self.sweep = kinematics.guide.sweep(self.centre)
        self._touch()

    def beside(self, kinematics: CamFollowerPair) -> "RoundContact | None":
        if kinematics.guide is not self.kinematics.guide:
            return None
        other = bare_copy(self)
        other.kinematics = kinematics
        other._touch()
        return other

    def _touch(self) -> None:
        cam, self.radius = self.kinematics.cam, self.kinematics.tip.radius
        tangent, bend = cam.relative_rates(self.centre, self._rate, self._second_rate)
        self.pitch_rate: Floats = np.abs(tangent)  # the length of pitch curve per radian
        self.normal = tangent * (1j * cam.sense * self.kinematics.side) * (1 / self.pitch_rate)
        self.pitch_curvature: Floats = -dot(bend, self.normal) / self.pitch_rate**2  # positive where it is convex

    @cached_property
    def point(self) -> Points:  # type: ignore[override]
        return self.centre - self.radius * self.normal

    @cached_property
    def on_face(self) -> Floats:  # type: ignore[override]
        return self.radius * cross(self.sweep, self.normal) / np.abs(self.sweep)

    @cached_property
    def surface_rate(self) -> Floats:  # type: ignore[override]
        return self.pitch_rate * (1 - self.radius * self.pitch_curvature)

    @cached_property
    def surface_radius(self) -> Floats:  # type: ignore[override]
        with np.errstate(divide="ignore"):
            return 1 / self.pitch_curvature - self.radius

    @cached_property
    def on_datum(self) -> tuple[Points, Points]:
        pair = self.kinematics
        normal = pair.cam.normal_on_datum(self.normal, self.centre, self._rate, self.radius, pair.side)
        return self.centre - self.radius * normal, normal

    @property
    def pitch_curve(self) -> Points:
        return self.kinematics.cam.in_cam_frame(self.centre, self.angle)

    @property
    def curvature_signal(self) -> Floats:
        return self.pitch_curvature

    @property
    def convex_radius(self) -> Floats:
        return np.where(self.pitch_curvature > 0, self.surface_radius, np.inf)

    @property
    def concave_radius(self) -> Floats:
        return np.where(self.pitch_curvature < -1e-12, -self.surface_radius, np.inf)

    def radius_margin(self, least: Any, size: Any) -> Floats:
        return 1 - self.pitch_curvature * (self.radius + least)

    @cached_property
    def relative_curvature(self) -> Floats:
        gap = (1 - self.pitch_curvature * self.radius) * self.radius
        return 1 / where_above_zero(gap)

    def gap_to(self, start: Points, end: Points) -> Floats:
        start, end = (self.kinematics.cam.in_machine_frame(each, self.angle) - self.centre for each in (start, end))
        return from_segment(-start, end - start) - self.radius

    def seat(self, after: int, chord_tolerance: float) -> tuple[Points, Points]:
        before, then = self._seat_normals(after, 2)
        count = 2 + int(abs(np.angle(then / before)) * np.sqrt(self.radius / (8 * chord_tolerance)))
        normals = self._seat_normals(after, count)
        return self.profile[after - 1] + self.radius * (before - normals), normals


class FlatContact(Contact):
    """The envelope of a line, from its support function: its distance from the axis against its direction."""

    def __init__(self, kinematics: CamFollowerPair, angle: Floats, travel: Floats) -> None:
        super().__init__(kinematics, angle)
        guide, sense = kinematics.guide, kinematics.cam.sense
        (facing, turn, turn_rate), (height, climb, climb_rate) = guide.face(travel)
        turn, height = turn - sense, height - kinematics.tip.radius  # as the cam sees them
        if (stalled := turn * sense > -1e-6).any():
            raise DesignError(
                f"at {degrees(angle[stalled][0])} the flat face swings as fast as the cam turns, so no cam can "
                "touch it. Lengthen that segment, reduce its lift or reverse the rotation.",
                ("segment", "lift"),
            )
        self.normal = np.exp(1j * facing)
        self.point = self.normal * (height + 1j * climb / turn)
        self.surface_radius = height + (climb_rate * turn - climb * turn_rate) / turn**3
        self.surface_rate = self.surface_radius * np.abs(turn)
        across = cross(self.point - guide.anchor, self.normal)
        self.centre, self.on_face = self.point + 1j * self.normal * across, across * guide.face_sense
        self.sweep = guide.sweep(self.point)

    @property
    def pitch_curve(self) -> Points:
        return dot(self.point, self.normal) * self.normal * self.to_cam

    @property
    def curvature_signal(self) -> Floats:
        return -self.surface_radius

    @property
    def convex_radius(self) -> Floats:
        return self.surface_radius

    @property
    def concave_radius(self) -> Floats:
        return np.full_like(self.surface_radius, np.inf)

    def radius_margin(self, least: Any, size: Any) -> Floats:
        return (self.surface_radius - least) / size

    @property
    def relative_curvature(self) -> Floats:
        return 1 / where_above_zero(self.surface_radius)

    def gap_to(self, start: Points, end: Points) -> Floats:
        start, end = (self.point - self.kinematics.cam.in_machine_frame(each, self.angle) for each in (start, end))
        return np.minimum(dot(start, self.normal), dot(end, self.normal))

    def seat(self, after: int, chord_tolerance: float) -> tuple[Points, Points]:
        before, then = self.profile[[after - 1, after]]
        return before + np.linspace(0, 1, 16) * (then - before), self._seat_normals(after, 16)


_BY_SHAPE: dict[str, type[RoundContact | FlatContact]] = {"round": RoundContact, "flat": FlatContact}


def contact_of(kinematics: CamFollowerPair, angle: Floats, motion: Floats) -> Contact:
    """At cam angles in degrees. The first rows of `motion` are lift, velocity and acceleration, per radian."""
    return contact_from_travel(kinematics, angle, kinematics.transmission.rates(motion[:3]))


def contact_from_travel(kinematics: CamFollowerPair, angle: Floats, travel: Floats) -> Contact:
    """The same from the follower's own travel and its derivatives."""
    return _BY_SHAPE[kinematics.tip.shape](kinematics, angle, travel)
