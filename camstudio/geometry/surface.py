"""The cam's edge as dense points on the true envelope, ready for fitting."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Mask, Points, count_within, dot
from camstudio.cancelling import checkpoint
from camstudio.geometry.envelope import Contact
from camstudio.geometry.self_crossings import outside_loops
from camstudio.geometry.walls import Track
from camstudio.motion.program import Stations
from camstudio.records import record


@record
class Run:
    """A stretch of edge with no corner inside it. A dwell is a run of its own, if it is an arc about the axis."""

    points: Points
    tangents: Points  # unit
    dwell: bool = False

    def reversed(self) -> "Run":
        return Run(self.points[::-1], -self.tangents[::-1], self.dwell)

    @property
    def distance(self) -> Floats:
        """Along the run, to each point."""
        return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(self.points)))])


class RawEdge(NamedTuple):
    """An edge that may still cross itself. Each field has the shape (points,)."""

    points: Points
    tangents: Points
    on_dwell: Mask
    after_corner: Mask

    def starting_at(self, start: int) -> "RawEdge":
        """A closed edge from another of its points, which is repeated at the end."""
        order = np.append(np.roll(np.arange(len(self.points)), -start), start)
        return RawEdge(self.points[order], self.tangents[order], self.on_dwell[order], self.after_corner[order])


def surface(track: Track, chord_tolerance: float, shortest: float) -> list[Run]:
    """The edge that is left when the follower has swept the blank, with loops trimmed and the metal on its left.

    It is in the cam's frame, and closed if the track is. Chords between the points stray from it by at most
    `chord_tolerance`. Dwells shorter than `shortest` are not set apart. Both are lengths.
    """
    cam, side, program = track.kinematics.cam, track.kinematics.side, track.program
    stations = dense_stations(track, chord_tolerance)
    level = program.at(stations)[0] * side * track.kinematics.transmission.sense
    edge, level = _envelope(track, stations, track.contact(stations), level, chord_tolerance)
    if track.closed:
        # The follower never enters the base circle, so a point on it is safe to start from.
        off_base = level > level.min() + 1e-9 * program.stroke
        edge = edge.starting_at(int(np.lexsort((np.abs(edge.points) * side, off_base))[0]))
    runs = _joined(without_loops(edge, cam.as_loop(edge.points, track.closed), cam.sense), shortest, track.closed)
    runs = advancing(runs, chord_tolerance)
    if not cam.turns_in_plane:  # a dwell there is a plain line
        runs = [Run(run.points, run.tangents) for run in runs]
    return reversed_runs(runs) if cam.sense * side > 0 else runs


def reversed_runs(runs: list[Run]) -> list[Run]:
    return [run.reversed() for run in reversed(runs)]


def untrimmed(track: Track, stations: Stations, contact: Contact, chord_tolerance: float) -> Points:
    """The envelope at these stations as a chain of points, loops and all, for drawing."""
    return _envelope(track, stations, contact, stations.angle, chord_tolerance)[0].points


def untrimmed_run(track: Track, stations: Stations, contact: Contact, chord_tolerance: float) -> Run:
    """The same with the metal on its left, as `surface` has it."""
    edge = _envelope(track, stations, contact, stations.angle, chord_tolerance)[0]
    run = Run(edge.points, edge.tangents)
    return run.reversed() if track.kinematics.cam.sense * track.kinematics.side > 0 else run


def dense_stations(track: Track, chord_tolerance: float) -> Stations:
    """Stations between which no chord of the profile strays further than that, found by repeated subdivision."""
    stations = track.program.grid(step=0.5, least=16)
    for _ in range(12):
        checkpoint()
        contact = track.contact(stations)
        normal = contact.profile_normal
        chord, turn = np.diff(contact.profile), np.abs(np.angle(normal[1:] * normal[:-1].conj()))
        # The second term catches an inflection, where the ends turn little but the chord still strays.
        stray = np.abs(chord) * turn / 8 + np.abs(dot(chord, normal[1:] + normal[:-1])) / 8
        parts = np.ceil(np.sqrt(stray / chord_tolerance)).clip(1, 32).astype(int)
        parts[np.diff(stations.piece) != 0] = 1
        if parts.max() == 1:
            break
        step, place = count_within(np.append(parts, 1))
        width = np.append(np.diff(stations.angle) / parts, 0)
        stations = Stations(stations.piece[step], stations.angle[step] + place * width[step])
    return stations


def _envelope(
    track: Track, stations: Stations, contact: Contact, carried: Floats, chord_tolerance: float
) -> tuple[RawEdge, Floats]:
    """The envelope, with the tip's own shape filling in wherever the velocity steps.

    `carried` has a value for each station, and comes back with one for each point.
    """
    points, normals = contact.profile, contact.profile_normal
    on_dwell, after_corner = track.program.still[stations.piece], np.zeros(len(points), bool)
    for step in reversed(track.program.velocity_steps):
        after = int(np.searchsorted(stations.piece, step.piece))
        if not after and not track.closed:
            continue  # the two ends do not meet
        if not track.kinematics.tip.seat_radius:
            after_corner[after] = True
            continue
        seat, seat_normals = contact.seat(after, chord_tolerance)
        # Before the first point is after the last: adding there keeps the places of the other steps.
        where, unset = after or len(points), np.zeros(len(seat), bool)
        points, normals = np.insert(points, where, seat), np.insert(normals, where, seat_normals)
        on_dwell, after_corner = np.insert(on_dwell, where, unset), np.insert(after_corner, where, unset)
        carried = np.insert(carried, where, np.full(len(seat), carried[after]))
    tangents = -1j * track.kinematics.cam.sense * track.kinematics.side * normals
    return RawEdge(points, tangents, on_dwell, after_corner), carried


def without_loops(edge: RawEdge, as_loop: Points, sense: int) -> list[Run]:
    """What lies outside the edge's loops, cut into runs at corners and at the ends of dwells.

    `as_loop` is the same points going once round the origin, against `sense`. The first point must survive.
    """
    runs, index = [], np.arange(len(edge.points))
    for first, last in outside_loops(as_loop[:-1], sense, edge.points, as_loop[0] == as_loop[-1]):
        places = np.unique(np.concatenate([[first], index[int(first) + 1 : int(np.ceil(last))], [last]]))
        whole = np.minimum(places.astype(int), len(index) - 1)
        points, tangents = np.interp(places, index, edge.points), np.interp(places, index, edge.tangents)
        tangents /= np.maximum(np.abs(tangents), 1e-12)
        on_dwell = edge.on_dwell[whole]
        cuts = np.flatnonzero((on_dwell[1:] != on_dwell[:-1]) | (edge.after_corner[whole] & (places == whole))[1:]) + 1
        for start, end in pairwise([0, *cuts.tolist(), len(places)]):
            runs.append(Run(points[start:end], tangents[start:end], bool(on_dwell[start])))
    return runs


def _joined(runs: list[Run], shortest: float, closed: bool) -> list[Run]:
    """Join neighbours of one kind that meet without a corner, such as the two ends of the walk."""

    def continues(one: Run, other: Run) -> bool:
        return one.dwell == other.dwell and abs(one.tangents[-1] - other.tangents[0]) < 1e-4

    def join(one: Run, other: Run) -> Run:
        return Run(np.append(one.points, other.points), np.append(one.tangents, other.tangents), one.dwell)

    if closed and len(runs) > 1 and continues(runs[-1], runs[0]):
        runs = [*runs[1:-1], join(runs[-1], runs[0])]
    joined: list[Run] = []
    for each in runs:
        run = Run(each.points, each.tangents) if each.distance[-1] < shortest else each
        joined.append(join(joined.pop(), run) if joined and continues(joined[-1], run) else run)
    return joined


def advancing(runs: list[Run], chord_tolerance: float) -> list[Run]:
    """Without repeated points, the traces of a loop too small to show as a crossing, or runs of no length."""
    kept = []
    for run in runs:
        progress = np.concatenate([[0.0], np.cumsum(dot(np.diff(run.points), run.tangents[1:] + run.tangents[:-1]))])
        ahead = np.append(True, progress[1:] > np.maximum.accumulate(progress)[:-1] + chord_tolerance / 100)
        if ahead.sum() > 1:
            kept.append(Run(run.points[ahead], run.tangents[ahead], run.dwell))
    return kept
