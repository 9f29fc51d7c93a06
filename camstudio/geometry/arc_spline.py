"""A tangent chain of arcs that weaves across the edge, and so needs fewer than pairs that are pinned to it.

Such a chain is to a curve what a quadratic spline is to a function. An arc of length h strays by |κ′|·h³·√3/216,
which says how many are needed and where their joints go. The curvatures are then a least-squares fit.
"""

import math

import numpy as np

from camstudio.arrays import Floats, Points, dot
from camstudio.geometry.arcs import Polyline, off_arc
from camstudio.geometry.surface import Run

_STRAY = math.sqrt(3) / 216
_MOST_ARCS = 100  # the fit is dense, and beyond this not worth its time
_SAMPLES = 12  # to an arc


def arc_spline(run: Run, tolerance: float, fewer_than: int) -> Polyline | None:
    """An open chain with the run's own ends and end tangents, less its last vertex. None if none is short enough."""
    if not 4 < fewer_than <= _MOST_ARCS or np.diff(run.distance).min() <= 0:
        return None
    heading, distance = np.unwrap(np.angle(run.tangents)), run.distance
    change = np.abs(np.gradient(np.gradient(heading, distance), distance))
    density = np.cbrt(_STRAY * (change + change.mean() / 30) / tolerance)
    needed = np.append(0, np.cumsum(np.diff(distance) * (density[1:] + density[:-1]) / 2))
    least = max(math.ceil(needed[-1]), 3)
    for count in range(least, fewer_than, 1 + least // 20)[:4]:
        shares = np.ones(count)
        shares[[0, -1]] = 0.6  # the ends are pinned, and cannot weave
        for _ in range(6):
            joints = np.interp(np.append(0, np.cumsum(shares)) / shares.sum() * needed[-1], needed, distance)
            chain, strays = _fitted(run, heading, joints)
            if strays.max() <= tolerance:
                return chain
            if not strays.max() < 5 * tolerance:
                break
            shares *= (strays / strays.mean()).clip(0.5, 2) ** -0.25
    return None


def _fitted(run: Run, heading: Floats, joints: Floats) -> tuple[Polyline, Floats]:
    """The best chain with joints at these distances, and how far each of its arcs strays."""
    points, distance, lengths = run.points, run.distance, np.diff(joints)
    arc_of = np.minimum(np.searchsorted(joints, distance, side="right") - 1, len(lengths) - 1)
    even = np.interp(np.arange(_SAMPLES * len(lengths) + 1) / _SAMPLES, np.arange(len(joints)), joints)
    picked = np.unique(np.searchsorted(distance, even).clip(0, len(distance) - 1))

    # More curvature at one place swings all that follows about that place.
    moment = np.append(0, np.cumsum(np.diff(distance) * (points[1:] + points[:-1]) / 2))
    upto = np.minimum(joints, distance[picked, None])
    swing = dot(
        points[picked, None] * np.diff(upto) - np.diff(np.interp(upto, distance, moment)), run.tangents[picked, None]
    )
    slip = dot(1j * (points[-1] * lengths - np.diff(np.interp(joints, distance, moment))), run.tangents[-1])
    bends = np.diff(np.interp(joints, distance, heading)) / lengths
    ends = np.array([swing[-1] / distance[-1], lengths - bends[-1] * slip])
    free = np.linalg.svd(ends)[2][2:].T
    to_ends, to_fit = np.linalg.pinv(ends), free @ np.linalg.pinv(swing @ free)

    for step in range(7):
        starts, tangents = _laid(points[0], heading[0], bends, lengths)
        errors = off_arc(points[picked], starts[arc_of[picked]], tangents[arc_of[picked]], bends[arc_of[picked]])
        last_half = np.angle((points[-1] - starts[-1]) / tangents[-1])
        kink = np.angle(run.tangents[-1] / tangents[-1] * np.exp(-2j * last_half))
        arrival = np.angle(run.tangents[-1] / (tangents[-1] + 1j * bends[-1] * (points[-1] - starts[-1])))
        closing = to_ends @ [errors[-1] / distance[-1], arrival]
        if step < 6:
            bends = bends + closing + to_fit @ (errors - swing @ closing) * (step < 3)
    strays = np.full(len(lengths), 0.0 if abs(kink) < 1e-9 else np.inf)
    np.maximum.at(strays, arc_of, np.abs(off_arc(points, starts[arc_of], tangents[arc_of], bends[arc_of])))
    return Polyline(starts, np.tan(np.append(bends[:-1] * lengths[:-1] / 2, last_half) / 2)), strays


def _laid(start: complex, heading: float, bends: Floats, lengths: Floats) -> tuple[Points, Points]:
    """Each arc's start, and its direction there."""
    turns = bends * lengths
    headings = heading + np.cumsum(turns) - turns
    chords = lengths * np.sinc(turns / math.tau) * np.exp(1j * (headings + turns / 2))
    return start + np.cumsum(chords) - chords, np.exp(1j * headings)
