"""Plain outlines as runs, and outlines moved off themselves. The metal is always on a run's left."""

import math
from itertools import pairwise

import numpy as np

from camstudio.arrays import Points, count_within, cross, dot
from camstudio.geometry.surface import RawEdge, Run, advancing, without_loops


def straight(*corners: complex) -> list[Run]:
    """A line from each corner to the next."""
    return [Run(np.array([a, b]), np.full(2, (b - a) / abs(b - a))) for a, b in pairwise(corners)]


def arc(centre: complex, start: complex, sweep: float, chord_tolerance: float) -> Run:
    """`sweep` is in radians, anticlockwise."""
    radius = abs(start - centre)
    turns = np.exp(1j * np.linspace(0, sweep, 3 + int(abs(sweep) * math.sqrt(radius / (8 * chord_tolerance)))))
    arm = (start - centre) * turns
    return Run(centre + arm, 1j * math.copysign(1, sweep) * arm / radius, dwell=centre == 0)


def points_of(runs: list[Run]) -> Points:
    return np.concatenate([run.points for run in runs])


def is_closed(runs: list[Run], chord_tolerance: float) -> bool:
    return bool(abs(runs[0].points[0] - runs[-1].points[-1]) < 2000 * chord_tolerance)


def mirrored(runs: list[Run]) -> list[Run]:
    """In the x axis, and reversed to keep the metal on the left."""
    return [Run(run.points.conj(), run.tangents.conj(), run.dwell).reversed() for run in reversed(runs)]


def offset(runs: list[Run], distance: float, chord_tolerance: float) -> list[Run] | None:
    """Moved away from the metal, rolling round corners. None if a hollow is too tight for that."""
    if not distance:
        return runs
    moved = []
    following = [*runs[1:], runs[0] if is_closed(runs, chord_tolerance) else None]
    for run, after in zip(runs, following, strict=True):
        run = _finer(run, abs(distance), chord_tolerance)
        points = run.points - 1j * distance * run.tangents
        if (dot(np.diff(points), run.tangents[1:] + run.tangents[:-1]) < -chord_tolerance).any():
            return None
        moved.append(Run(points, run.tangents, run.dwell))
        turn = float(np.angle(after.tangents[0] / run.tangents[-1])) if after else 0.0
        if turn * distance < 0 and abs(distance) * turn**2 / 8 > chord_tolerance:
            return None
        if turn * distance > 20 * chord_tolerance:
            moved.append(arc(complex(run.points[-1]), complex(points[-1]), turn, chord_tolerance))
    return moved


def trimmed_offset(runs: list[Run], distance: float, chord_tolerance: float) -> list[Run]:
    """The same for a closed outline round the origin, stopping short of inside corners as a cutter does."""
    moved = []
    for run, after in zip(runs, [*runs[1:], runs[0]], strict=True):
        run = _finer(run, abs(distance), chord_tolerance)
        moved.append(Run(run.points - 1j * distance * run.tangents, run.tangents, run.dwell))
        turn = float(np.angle(after.tangents[0] / run.tangents[-1]))
        if abs(turn * distance) > 20 * chord_tolerance:  # at an inside corner this makes a loop, which is then cut off
            moved.append(arc(complex(run.points[-1]), complex(moved[-1].points[-1]), turn, chord_tolerance))
    edge = RawEdge(
        points_of(moved),
        np.concatenate([run.tangents for run in moved]),
        np.concatenate([np.full(len(run.points), run.dwell) for run in moved]),
        np.concatenate([np.arange(len(run.points)) == 0 for run in moved]),
    )
    # The middle of the longest run is in no loop.
    longest = max(range(len(moved)), key=lambda index: moved[index].distance[-1] * (len(moved[index].points) > 2))
    edge = edge.starting_at(sum(len(run.points) for run in moved[:longest]) + len(moved[longest].points) // 2)
    return advancing(without_loops(edge, edge.points, -1), chord_tolerance)


def _finer(run: Run, distance: float, chord_tolerance: float) -> Run:
    """With more points, on cubics through the old, wherever a sharp bend would leave long chords when moved."""
    turn = np.abs(np.arcsin(cross(run.tangents[:-1], run.tangents[1:]).clip(-1, 1)))
    parts = np.ceil(turn * math.sqrt(distance / (8 * chord_tolerance))).clip(1).astype(int)
    if parts.max() == 1:
        return run
    step, place = count_within(parts)
    t, chord = place / parts[step], np.diff(run.points)[step]
    early, late = run.tangents[step] * np.abs(chord), run.tangents[step + 1] * np.abs(chord)
    points = run.points[step] + t**2 * (3 - 2 * t) * chord + t * (1 - t) ** 2 * early + t**2 * (t - 1) * late
    tangents = run.tangents[step] * (1 - t) + run.tangents[step + 1] * t
    return Run(np.append(points, run.points[-1]), np.append(tangents / np.abs(tangents), run.tangents[-1]), run.dwell)
