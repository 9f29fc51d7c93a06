"""A cam as a solid, in terms that both STEP and STL can be built from. z runs along the shaft, from 0."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import Refused
from camstudio.geometry.cam_motions import DrumRotation
from camstudio.geometry.edges import groove_end, last_angle
from camstudio.geometry.hub import Opening
from camstudio.geometry.surface import Run
from camstudio.geometry.walls import Track

Loop = list[Run]  # anticlockwise

OVERHANG = "The track's wall overhangs near its floor, so no solid can be made. Enlarge the drum."
_ALONG_A_WALL, _ACROSS_AN_END = 5761, 385  # points; one fewer has many divisors


@dataclass(frozen=True, eq=False)
class Plate:
    outline: Loop
    openings: list[Opening]
    bottom: float
    top: float
    groove: Loop | None = None  # its outer edge
    island: Loop | None = None  # what stands inside it
    floor: float = 0.0


@dataclass(frozen=True, eq=False)
class Drum:
    """With a track that goes all the way round.

    A place on one of its cylinders is the complex number bearing + i·height, with the bearing in radians from +x.
    """

    inner: float  # the radius of the track's floor
    outer: float
    height: float
    openings: list[Opening]
    walls: list[Track]  # the lower, and a barrel's upper

    def on_cylinder(self, wall: Track, radius: float) -> Track:
        """The wall where it meets the cylinder of this radius."""
        cam = DrumRotation(wall.kinematics.cam.sense, math.tau * radius)
        return replace(wall, kinematics=replace(wall.kinematics, cam=cam))

    def wall_curve(self, wall: Track, radius: float, angles: Floats) -> Points:
        """The places that the roller touches at these cam angles."""
        curve = _as_places(self.on_cylinder(wall, radius).contact_at(angles).profile, radius)
        if (np.diff(curve.real) * np.diff(angles) * wall.kinematics.cam.sense <= 0).any():
            raise Refused(OVERHANG)
        return curve

    def wall_height(self, wall: Track, radius: float, bearing: Floats) -> Floats:
        curve = self.wall_curve(wall, radius, np.arange(0, 360, 0.02))
        return np.interp(bearing, curve.real, curve.imag, period=math.tau)


@dataclass(frozen=True, eq=False)
class OpenDrum(Drum):
    """With a track that has two ends."""

    def patches(self, radius: float) -> list[Points]:
        """The track's faces where they meet this cylinder, end to end in a loop, with the metal on the right.

        Each has the same number of places at every radius, and those of one index lie on one smooth curve.
        """
        raise NotImplementedError

    def _walked(self, wall: Track, radius: float) -> Points:
        """With the metal on the left."""
        end = last_angle(wall)
        return self.wall_curve(wall, radius, np.linspace(wall.program.extent - end, end, _ALONG_A_WALL))


@dataclass(frozen=True, eq=False)
class SlottedDrum(OpenDrum):
    def patches(self, radius: float) -> list[Points]:
        """A wall, a round end, the other wall and the other end."""
        found = []
        for near, far in (self.walls, self.walls[::-1]):
            end = groove_end(self.on_cylinder(near, radius), self.on_cylinder(far, radius), _ACROSS_AN_END)
            found += [self._walked(near, radius), _as_places(end.points, radius)]
        return [patch[::-1] for patch in reversed(found)]

    def roller_ends(self, radius: float) -> Floats:
        """The bearings at which the roller's axis leaves this cylinder at the ends of its travel, the lesser first."""
        track = self.on_cylinder(self.walls[0], radius)
        return np.sort(_as_places(track.contact_at([0.0, track.program.extent]).pitch_curve, radius).real)


@dataclass(frozen=True, eq=False)
class RampedDrum(OpenDrum):
    base: float  # the height of the ring where there is no track

    def patches(self, radius: float) -> list[Points]:
        """The track, a step down, the rest of the ring and a step up, less those that have no length."""
        track = self._walked(self.walls[0], radius)[::-1]
        start, end, slight = track[0] + math.tau, track[-1], 1e-7 * self.outer
        corners = [end, complex(end.real, self.base), complex(start.real, self.base), start]
        if start.real - end.real < 1e-7:
            corners = [end, start]
        lines = (np.linspace(one, other, _ACROSS_AN_END) for one, other in pairwise(corners))
        return [track, *(line for line in lines if abs(line[-1] - line[0]) > slight)]


Body = Plate | Drum


def _as_places(flat: Points, radius: float) -> Points:
    """From a drum's surface laid flat. At 0° the roller is on the +y side."""
    return np.pi / 2 + flat.real / radius + 1j * flat.imag


def in_space(places: Points, radius: float) -> Floats:
    """Places on a cylinder as x, y and z, on a last axis."""
    return np.stack([radius * np.cos(places.real), radius * np.sin(places.real), places.imag], axis=-1)
