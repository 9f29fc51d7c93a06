"""What was measured of an existing cam, and the surface that it implies."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError
from camstudio.geometry.cam_motions import Rotation
from camstudio.geometry.envelope import Contact, contact_of
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.guides import Slide
from camstudio.geometry.polygons import signed_area
from camstudio.geometry.self_crossings import outside_loops
from camstudio.geometry.tips import KnifeEdge
from camstudio.motion.smoothing import Periodic, resolution_of, run_out, smoothed

_DENSE = np.arange(0, 360, 0.05)


@dataclass(frozen=True, eq=False)
class Readings:
    """A probe's displacement against the cam's angle, in the design's units."""

    angle: Floats
    value: Floats  # from the probe's rest
    kinematics: CamFollowerPair
    resolution: float
    by_follower: bool = False  # the probe is the design's own follower, on the design's own base circle

    @cached_property
    def curve(self) -> Periodic:
        return smoothed(self.angle, self.value, self.resolution)

    def contact(self, angle: Floats) -> Contact:
        return contact_of(self.kinematics, angle, np.array([self.curve(angle, order) for order in range(3)]))

    @property
    def run_out(self) -> complex | None:
        return run_out(self.angle, self.value, self.resolution)

    @cached_property
    def outline(self) -> Points:
        start = _DENSE[self.curve(_DENSE).argmin()]
        profile = self.contact(_DENSE + start).profile
        index = np.arange(len(profile))
        kept = [
            profile[(index >= first) & (index < last)]
            for first, last in outside_loops(profile, self.kinematics.cam.sense)
        ]
        return np.concatenate(kept)

    @cached_property
    def points(self) -> tuple[Points, Points, Floats]:
        """For each reading: its place on the smooth surface, the normal there, and how far it stands out along it."""
        touch = self.contact(self.angle)
        proud = (
            (self.value - self.curve(self.angle))
            * self.kinematics.transmission.ratio(self.value)
            * touch.normal_velocity_ratio
        )
        return touch.profile, touch.profile_normal, proud


@dataclass(frozen=True, eq=False)
class Drawn:
    """An outline that is exact as it stands, about the cam's axis."""

    outline: Points
    resolution: float

    @cached_property
    def points(self) -> tuple[Points, Points, Floats]:
        outline = self.outline[:: 1 + len(self.outline) // 5000]
        along = np.roll(outline, -1) - np.roll(outline, 1)
        outward = -1j * np.sign(signed_area(outline)) * along / np.maximum(np.abs(along), 1e-300)
        return outline, outward, np.zeros(len(outline))


Specimen = Readings | Drawn


def from_points(points: Points, resolution: float | None = None, sampled: bool = True) -> Specimen:
    """Points in order round an outline. If they are `sampled` from a curve, a smooth one is laid through them."""
    turn = np.angle(np.roll(points, -1) * points.conj())
    if abs(turn.sum()) < np.pi or np.abs(points).min() <= 0:
        raise DesignError("the outline does not go round the axis. Say where the axis is (--axis X,Y).")
    radius, angle = np.abs(points), np.degrees(np.angle(-1j * points)) % 360
    # Noise may swap close neighbours, but an outline that really turns back has no radius for each angle.
    swept = np.cumsum(turn * np.sign(turn.sum()))
    if not sampled or (np.maximum.accumulate(swept) - swept).max() > 0.02:
        return Drawn(points, resolution or 4e-5 * float(radius.mean()))
    # A knife edge on a clockwise cam reads the radius at each polar angle from +y.
    least = float(radius.min())
    return Readings(
        angle,
        radius - least,
        CamFollowerPair.direct(Rotation(-1), Slide(0.0, least), KnifeEdge()),
        resolution or resolution_of(angle, radius),
    )


def eccentric(radius: float, eccentricity: float) -> Drawn:
    """A disc whose centre is up the +y axis, so that the follower is highest at 0°."""
    if not 0 <= eccentricity < radius <= 1e5:
        raise DesignError("the eccentricity must be from 0 up to the radius, so that the axis lies inside the disc.")
    return Drawn(1j * (eccentricity + radius * np.exp(2j * np.pi * np.arange(14400) / 14400)), 1e-6 * radius)
