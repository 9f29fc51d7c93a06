"""The cam's surface, as the envelope of the follower's tip."""

from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Points, cross, dot
from camstudio.design.errors import DesignError
from camstudio.design.units import degrees
from camstudio.geometry.followers import Linkage


@dataclass(frozen=True)
class Contact:
    """The contact at each cam angle. Points are in the machine's frame unless named otherwise."""

    linkage: Linkage
    to_cam: Points
    shift: Floats
    centre: Points  # of a round tip; for a flat face, where the stem or the pivot's perpendicular meets it
    point: Points
    normal: Points  # unit, out of the cam
    pressure_angle: Floats  # degrees; positive on the rise of an in-line follower
    lever: Floats  # the contact's advance along the normal per unit of travel away from the wall
    # What rises smoothly as the cam gets sharper, even through a cusp or an inflection: the pitch curve's
    # curvature for a round tip, and minus the surface radius for a flat face.
    sharpness: Floats
    on_face: Floats  # where the tip is touched, across the tip from its stem or pivot
    surface_rate: Floats  # the length of cam surface that passes the contact, per radian

    @property
    def profile(self) -> Points:
        """The surface, in the cam's frame."""
        return self.point * self.to_cam + self.shift

    @property
    def pitch_curve(self) -> Points:
        """The path of the tip's centre in the cam's frame. A flat face's is the foot of the axis on it."""
        if self.linkage.radius is None:
            return dot(self.point, self.normal) * self.normal * self.to_cam
        return self.centre * self.to_cam + self.shift

    @property
    def radius_of_curvature(self) -> Floats:
        """Of the surface. It is negative in a hollow, and also where the surface is undercut."""
        if self.linkage.radius is None:
            return -self.sharpness
        with np.errstate(divide="ignore"):
            return 1 / self.sharpness - self.linkage.radius

    @property
    def undercut(self) -> Floats:
        """Positive where the envelope runs backwards."""
        return self.sharpness if self.linkage.radius is None else self.sharpness * self.linkage.radius - 1

    @property
    def relative_curvature(self) -> Floats:
        """1/r + 1/ρ of tip and cam together. NaN where they do not meet as two smooth surfaces."""
        radius = self.linkage.radius
        gap = -self.undercut * (1.0 if radius is None else radius)
        return 1 / np.where(gap > 0, gap, np.nan)


def contact(linkage: Linkage, angle: Floats, motion: Floats) -> Contact:
    """`motion` has displacement, velocity and acceleration per radian as its first rows."""
    guide, sense = linkage.guide, linkage.sense
    s, v, a = motion[:3] * guide.travel_per_lift
    if linkage.radius is None:
        (facing, turn, turn_rate), (height, climb, climb_rate) = guide.face(s, v, a)
        turn = turn - sense  # as the cam sees it
        if (stalled := turn * sense > -1e-6).any():
            raise DesignError(
                f"at {degrees(angle[stalled][0])} the flat face swings as fast as the cam turns, so no cam can "
                "touch it. Lengthen that segment, reduce its lift or reverse the rotation.",
                ("segment", "lift"),
            )
        normal = np.exp(1j * facing)
        point = normal * (height + 1j * climb / turn)
        sharpness = -(height + (climb_rate * turn - climb * turn_rate) / turn**3)
        on_face = cross(point - guide.anchor, normal)
        centre = point + 1j * normal * on_face
        sweep = guide.sweep(point)
        on_face = on_face * guide.face_sense
        surface_rate = -sharpness * np.abs(turn)
    else:
        centre, rate, second_rate = guide.centre(s, v, a)
        tangent: Points
        # The pitch curve's derivatives, turned back into the machine's frame.
        if linkage.length is None:
            tangent, bend = rate - 1j * sense * centre, second_rate - 2j * sense * rate - centre
        else:
            tangent = rate + sense * linkage.length / (2 * np.pi)
            bend = second_rate
        speed = np.abs(tangent)
        normal = tangent * (1j * sense * linkage.side) * (1 / speed)
        point = centre - linkage.radius * normal
        sharpness = -dot(bend, normal) / speed**2
        surface_rate = speed * (1 - linkage.radius * sharpness)
        sweep = guide.sweep(centre)
        on_face = linkage.radius * cross(sweep, normal) / np.abs(sweep)
    sweep = sweep * linkage.side
    lever = dot(sweep, normal)
    pressure_angle = sense * np.degrees(np.arctan2(cross(sweep, normal), lever))
    return Contact(
        linkage,
        linkage.to_cam(angle),
        linkage.shift(angle),
        centre,
        point,
        normal,
        pressure_angle,
        lever,
        sharpness,
        on_face,
        surface_rate,
    )
