"""The outlines that are cut: each wall, with whatever closes it into a part or a slot."""

import math
from dataclasses import replace

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.geometry.outlines import arc, mirrored, offset, points_of, straight, trimmed_offset
from camstudio.geometry.surface import Run
from camstudio.geometry.walls import Track
from camstudio.motion.program import Stations
from camstudio.records import record


@record(eq=False)
class Edge:
    """In the cam's frame, with the metal on the left."""

    layer: str
    track: Track
    runs: list[Run]  # what the follower touches
    closing: list[Run]  # what makes a closed outline of a wall that is not one
    # In a slot the last of `runs` is a round end of this radius, and `closing` is the other wall with the other end.
    end_radius: float = 0.0
    inside_corners: bool = False  # whether `closing` has any, where a cutter leaves its own radius

    @property
    def outline(self) -> list[Run]:
        return self.runs + self.closing

    @property
    def points(self) -> Points:
        return points_of(self.outline)

    def moved(self, distance: float, chord_tolerance: float) -> list[Run] | None:
        """The outline, moved away from the metal. None if a hollow of the working surface is too tight for that."""
        if not (self.inside_corners and distance):
            return offset(self.outline, distance, chord_tolerance)
        fits = offset(self.runs, distance, chord_tolerance) is not None
        return trimmed_offset(self.outline, distance, chord_tolerance) if fits else None


def bare_edge(track: Track, runs: list[Run]) -> Edge:
    """A wall as it is built, from the runs that were worked out for it."""
    return Edge(track.wall.layer, track, mirrored(runs) if track.wall.mirrored else runs, [])


def on_a_bar(edge: Edge, back: float) -> Edge:
    """A straight track, closed by two sides and a back at that height."""
    start, end = complex(edge.runs[0].points[0]), complex(edge.runs[-1].points[-1])
    return replace(edge, closing=straight(end, complex(end.real, back), complex(start.real, back), start))


def on_a_hub(edge: Edge, hub_radius: float, chord_tolerance: float) -> Edge:
    """A sector, closed by a radial flank at each end and the rest of the hub's circle."""
    points = points_of(edge.runs)
    start, end = complex(points[0]), complex(points[-1])
    unused = math.tau - float(np.angle(points[1:] * points[:-1].conj()).sum())
    slight = 20 * chord_tolerance  # a flank or an arc that is shorter is left out
    if unused * hub_radius < slight:  # a snail, whose two flanks are one
        return replace(edge, closing=straight(end, start) if abs(end - start) > slight else [], inside_corners=True)
    closing = [arc(0j, end / abs(end) * hub_radius, unused, chord_tolerance)]
    if abs(end) - hub_radius > slight:
        closing = straight(end, complex(closing[0].points[0])) + closing
    if abs(start) - hub_radius > slight:
        closing += straight(complex(closing[-1].points[-1]), start)
    return replace(edge, closing=closing, inside_corners=True)


def as_a_slot(first: Edge, second: Edge, chord_tolerance: float) -> list[Edge]:
    """The two walls of a groove, joined by round ends."""
    radius = (first.track.kinematics.tip.radius + second.track.kinematics.tip.radius) / 2
    count = 3 + int(math.pi * math.sqrt(radius / (8 * chord_tolerance)))
    one, other = (
        [*near.runs, groove_end(near.track, far.track, count)] for near, far in ((first, second), (second, first))
    )
    return [
        Edge(first.layer, first.track, one, other, radius),
        Edge(first.layer, second.track, other, one, radius),
    ]


def last_angle(track: Track) -> float:
    """The cam angle at which a wall ends, when it is walked with the metal on the left."""
    return 0.0 if track.kinematics.cam.sense * track.kinematics.side > 0 else track.program.extent


def groove_end(near: Track, far: Track, count: int) -> Run:
    """From the end of one wall round the roller to the start of the other, as `count` points in the cam's frame."""
    return groove_end_at(near, far, np.linspace(0, 1, count))


def groove_end_at(near: Track, far: Track, shares: Floats) -> Run:
    """The same at these shares of the way round, from 0 to 1."""
    points, normals = _round_the_roller_at(near, far, shares)
    cam, angle = near.kinematics.cam, np.array([last_angle(near)])
    return Run(cam.in_cam_frame(points, angle), 1j * cam.normal_in_cam_frame(normals, points, angle))


def round_the_roller(near: Track, far: Track, count: int) -> tuple[Points, Points]:
    """A groove's end as points and their normals, in the machine's frame at that end of the travel."""
    return _round_the_roller_at(near, far, np.linspace(0, 1, count))


def _station_at_end(track: Track) -> Stations:
    """One cycle of a bar ends on its last piece, which may have another slope than the first."""
    angle = last_angle(track)
    return Stations(np.array([len(track.program.pieces) - 1 if angle else 0]), np.array([angle]))


def _round_the_roller_at(near: Track, far: Track, shares: Floats) -> tuple[Points, Points]:
    (start, leaving), (end, arriving) = (track.contact(_station_at_end(near)).on_datum for track in (near, far))
    radius = (near.kinematics.tip.radius + far.kinematics.tip.radius) / 2
    normals = leaving * np.exp(-1j * (np.angle(leaving / arriving) % math.tau) * shares)
    miss = end - start - radius * (leaving - arriving)  # on a drum the two normals are not quite opposite
    return start + radius * (leaving - normals) + miss * shares, normals
