"""The cam's edge as dense points on the true envelope, ready for fitting."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Mask, Points, count_within, dot
from camstudio.geometry.envelope import Contact, contact
from camstudio.geometry.followers import Linkage
from camstudio.geometry.self_crossings import outside_loops
from camstudio.motion.program import Program, Stations


@dataclass(frozen=True)
class Run:
    """A stretch of edge with no corner inside it. A dwell is a run of its own."""

    points: Points
    tangents: Points
    dwell: bool = False

    def reversed(self) -> "Run":
        return Run(self.points[::-1], -self.tangents[::-1], self.dwell)

    @property
    def distance(self) -> Floats:
        """Along the run, to each point."""
        return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(self.points)))])


def surface(program: Program, linkage: Linkage, chord_tolerance: float, shortest: float) -> list[Run]:
    """The edge that is left when the follower has swept the blank, with loops trimmed and the metal on its left.

    It is closed for a cam that turns, and runs from 0° to 360° for one that slides. Chords between the points
    stray from it by at most `chord_tolerance`. Dwells shorter than `shortest` are not set apart.
    """
    stations = _dense(program, linkage, chord_tolerance)
    motion = program.at(stations)
    touch = contact(linkage, stations.angle, motion)
    points, normals, label, corner, level = _bridged(
        program, stations, touch, motion[0] * linkage.side, chord_tolerance
    )
    tangents = -1j * linkage.sense * linkage.side * normals

    if closed := linkage.length is None:
        # The follower never enters the base circle, so a point on it is safe to start from.
        start = int(np.lexsort((np.abs(points) * linkage.side, level > level.min() + 1e-9 * program.stroke))[0])
        order = np.append(np.roll(np.arange(len(points)), -start), start)
        points, tangents, label, corner = points[order], tangents[order], label[order], corner[order]

    runs: list[Run] = []
    index = np.arange(len(points))
    for first, last in outside_loops(linkage.wrapped(points)[:-1], linkage.sense, points):
        places = np.unique(np.concatenate([[first], index[int(first) + 1 : int(np.ceil(last))], [last]]))
        whole = np.minimum(places.astype(int), len(points) - 1)
        at, along = np.interp(places, index, points), np.interp(places, index, tangents)
        along /= np.maximum(np.abs(along), 1e-12)
        kind = label[whole]
        cuts = np.flatnonzero((kind[1:] != kind[:-1]) | corner[whole][1:]) + 1
        for a, b in pairwise([0, *cuts.tolist(), len(places)]):
            runs.append(Run(at[a:b], along[a:b], bool(kind[a])))
    runs = [
        forward
        for run in _joined(runs, shortest, closed)
        if len((forward := _advancing(run, chord_tolerance)).points) > 1
    ]
    runs = runs if closed else [Run(run.points, run.tangents) for run in runs]  # a dwell there is a plain line
    return reversed_runs(runs) if linkage.sense * linkage.side > 0 else runs


def reversed_runs(runs: list[Run]) -> list[Run]:
    return [run.reversed() for run in reversed(runs)]


def untrimmed(program: Program, stations: Stations, touch: Contact, chord_tolerance: float) -> Points:
    """The envelope at these stations as a closed polygon, loops and all, for drawing."""
    return _bridged(program, stations, touch, stations.angle, chord_tolerance)[0]


def _dense(program: Program, linkage: Linkage, chord_tolerance: float) -> Stations:
    stations = program.grid(step=0.5, least=16)
    for _ in range(12):
        touch = contact(linkage, stations.angle, program.at(stations))
        normal = touch.normal * touch.to_cam
        chord, turn = np.diff(touch.profile), np.abs(np.angle(normal[1:] * normal[:-1].conj()))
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


def _bridged(
    program: Program, stations: Stations, touch: Contact, level: Floats, chord_tolerance: float
) -> tuple[Points, Points, Mask, Mask, Floats]:
    """The envelope, with the tip's own shape filling in wherever the velocity jumps.

    Also, for each point: whether it is on a dwell, whether a corner comes just before it, and the displacement.
    """
    points, normals = touch.profile, touch.normal * touch.to_cam
    dwell = program.still[stations.piece]
    corner = np.zeros(len(points), bool)
    radius = touch.linkage.radius
    for jump in reversed(program.velocity_jumps):
        after = int(np.searchsorted(stations.piece, jump.piece))
        if not after and touch.linkage.length:
            continue  # the two ends of a sliding cam do not meet
        if radius == 0:
            corner[after] = True
            continue
        turn = float(np.angle(normals[after] / normals[after - 1]))
        count = 16 if radius is None else 2 + int(abs(turn) * np.sqrt(radius / (8 * chord_tolerance)))
        share = np.linspace(0, 1, count)
        fill_normals = normals[after - 1] * np.exp(1j * turn * share)
        if radius is None:
            fill = points[after - 1] + share * (points[after] - points[after - 1])
        else:
            fill = points[after - 1] + radius * (normals[after - 1] - fill_normals)
        # Before the first point is after the last: adding there keeps the places of the other jumps.
        where = after or len(points)
        points, normals = np.insert(points, where, fill), np.insert(normals, where, fill_normals)
        dwell, corner = (np.insert(flags, where, np.zeros(count, bool)) for flags in (dwell, corner))
        level = np.insert(level, where, np.full(count, level[after]))
    return points, normals, dwell, corner, level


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


def _advancing(run: Run, chord_tolerance: float) -> Run:
    """Without repeated points, or the traces of a loop too small to show as a crossing."""
    progress = np.concatenate([[0.0], np.cumsum(dot(np.diff(run.points), run.tangents[1:] + run.tangents[:-1]))])
    keep = np.append(True, progress[1:] > np.maximum.accumulate(progress)[:-1] + chord_tolerance / 100)
    return Run(run.points[keep], run.tangents[keep], run.dwell)
