"""A cam as a solid, in terms that both STEP and STL can be built from. z runs along the shaft, from 0."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Indices, Points, count_within
from camstudio.design.errors import Refused
from camstudio.geometry.cam_motions import DrumRotation
from camstudio.geometry.edges import groove_end_at, last_angle
from camstudio.geometry.hub import Opening
from camstudio.geometry.surface import Run
from camstudio.geometry.walls import Track
from camstudio.motion.program import Stations
from camstudio.records import record

Loop = list[Run]  # anticlockwise

OVERHANG = "The track's wall overhangs near its floor, so no solid can be made. Enlarge the drum."


@record(eq=False)
class Plate:
    outline: Loop
    openings: list[Opening]
    bottom: float
    top: float
    groove: Loop | None = None  # its outer edge
    island: Loop | None = None  # what stands inside it
    floor: float = 0.0


@record(eq=False)
class Patch:
    """A stretch of a drum's track with no corner in it, exact at any radius and any value of its parameter.

    On a wall, the places of one value are the line along which the roller touches at one cam angle.
    """

    places: Callable[[float, Floats], Points]  # at a radius, and at values of the parameter
    stations: Floats  # ascending values from its start to its end, close enough to miss no feature
    breaks: tuple[float, ...] = ()  # those of them at which its curvature jumps

    def points(self, radii: Floats, along: Floats) -> Floats:
        """Of shape (radii, along, xyz)."""
        return np.array([in_space(self.places(radius, along), radius) for radius in radii.tolist()])


Band = list[Patch]  # end to end in a loop, with the metal on the right as seen from outside the drum


@record(eq=False)
class Drum:
    """With a track that goes all the way round.

    A place on one of its cylinders is the complex number bearing + i·height, with the bearing in radians from +x.
    """

    inner: float  # the radius of the track's floor
    outer: float
    height: float
    openings: list[Opening]
    walls: list[Track]  # the lower, and a barrel's upper

    @property
    def grooved(self) -> bool:
        """Whether there is metal above the track as well as below."""
        return len(self.walls) > 1

    def bands(self) -> list[Band]:
        """The faces of the track, the lowest band first."""
        return [[self._wall(wall)] for wall in self.walls]

    def on_cylinder(self, wall: Track, radius: float) -> Track:
        """The wall where it meets the cylinder of this radius."""
        cam = DrumRotation(wall.kinematics.cam.sense, math.tau * radius)
        return replace(wall, kinematics=replace(wall.kinematics, cam=cam))

    def wall_curve(self, wall: Track, radius: float, angles: Floats) -> Points:
        """The places that the roller touches at these cam angles, from 0° to the end of the last segment."""
        stations = Stations(wall.program.pieces.piece_at(angles), angles)
        return _as_places(self.on_cylinder(wall, radius).contact(stations).profile, radius)

    def _wall(self, wall: Track) -> Patch:
        """Its parameter is the cam angle, or minus that if the metal would otherwise be on the left."""
        sign, angles = -1 if last_angle(wall) else 1, np.unique(wall.program.grid(step=2, least=8).angle)
        stations = np.sort(sign * angles)

        def places(radius: float, along: Floats) -> Points:
            return self.wall_curve(wall, radius, sign * along)

        if (np.diff(places(self.inner, divided(stations, 4)).real) * wall.kinematics.side < -1e-12).any():
            raise Refused(OVERHANG)
        jumps = (sign * each.angle for each in wall.program.discontinuities if each.order == 2 and each.piece)
        return Patch(places, stations, tuple(sorted(jumps)))


@record(eq=False)
class OpenDrum(Drum):
    """With a track that has two ends, whose faces make one band."""

    def patches(self, radius: float) -> list[Points]:
        """Where each of those faces meets this cylinder, finely enough to draw."""
        return [patch.places(radius, divided(patch.stations, 16)) for patch in self.bands()[0]]


@record(eq=False)
class SlottedDrum(OpenDrum):
    def bands(self) -> list[Band]:
        """The lower wall, a round end, the upper wall and the other end."""
        lower, upper = self.walls
        return [[self._wall(lower), self._end(upper, lower), self._wall(upper), self._end(lower, upper)]]

    def _end(self, near: Track, far: Track) -> Patch:
        """From the end of the far wall to the start of the near one."""

        def places(radius: float, shares: Floats) -> Points:
            end = groove_end_at(self.on_cylinder(near, radius), self.on_cylinder(far, radius), 1 - shares)
            return _as_places(end.points, radius)

        return Patch(places, np.linspace(0, 1, 13))


@record(eq=False)
class RampedDrum(OpenDrum):
    """With a track that stands on part of the ring."""

    base: float  # the height of the ring where there is no track

    def bands(self) -> list[Band]:
        """The track, a step down, the rest of the ring and a step up, less those that have no length."""
        track = self._wall(self.walls[0])

        def corners(radius: float) -> Points:
            start, end = track.places(radius, track.stations[[0, -1]]) + np.array([math.tau, 0])
            return np.array([end, complex(end.real, self.base), complex(start.real, self.base), start])

        def between(first: int, last: int, radius: float, shares: Floats) -> Points:
            one, other = corners(radius)[[first, last]]
            return one + (other - one) * shares

        found = np.array([corners(self.inner), corners(self.outer)])
        whole_turn = (found[:, 3] - found[:, 0]).real.max() < 1e-7
        band = [track]
        for first, last in pairwise([0, 3] if whole_turn else range(4)):
            step = found[:, last] - found[:, first]
            if np.hypot(step.real, step.imag / self.outer).max() > 1e-7:
                count = 2 + int(np.degrees(np.abs(step.real).max()) / 2)
                band.append(Patch(partial(between, first, last), np.linspace(0, 1, count)))
        return [band]


Body = Plate | Drum


def _as_places(flat: Points, radius: float) -> Points:
    """From a drum's surface laid flat. At 0° the roller is on the +y side."""
    return np.pi / 2 + flat.real / radius + 1j * flat.imag


def in_space(places: Points, radius: float) -> Floats:
    """Places on a cylinder as x, y and z, on a last axis."""
    return np.stack([radius * np.cos(places.real), radius * np.sin(places.real), places.imag], axis=-1)


def divided(values: Floats, parts: Indices | int) -> Floats:
    """With each step from one value to the next cut into so many equal parts."""
    counts = np.broadcast_to(parts, len(values) - 1)
    step, place = count_within(counts)
    return np.append(values[step] + np.diff(values)[step] * place / counts[step], values[-1])
