"""The curves of `blend` and `spline` segments.

Both are the curve of least ∫ jerk² through their points, with the velocity and acceleration of the
neighbouring laws at their ends. That curve is the interpolating quintic spline, continuous through its fourth
derivative; a blend is the case with no inner points. Where two such segments meet they are solved together.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial import polynomial

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.model import Segment
from camstudio.motion.pieces import Formula, Piece, Shape
from camstudio.records import record

CLOSEST_POINTS = 0.001  # as a fraction of the span

# Powers of t in [0, 1] from the value, slope and second derivative at t = 0 and at t = 1.
_HERMITE = np.linalg.inv(
    [polynomial.polyval(t, polynomial.polyder(np.eye(6), order)) for t in (0, 1) for order in range(3)]
).round(9)
_JERK = polynomial.polyder(_HERMITE, 3)
# ∫ jerk² over the interval, as a quadratic form in those six values.
_ENERGY = _JERK.T @ (1 / (1 + np.add.outer(np.arange(3), np.arange(3)))) @ _JERK
_ORDER = np.array([0, 1, 2, 0, 1, 2])


@record
class Ends:
    """Velocity and acceleration, per radian, at the start and end of a segment."""

    start: tuple[float, float]
    end: tuple[float, float]


def spline_shapes(
    segments: Sequence[Segment], free: Sequence[int], known: Mapping[tuple[int, int, int], float], repeats: bool
) -> dict[int, Shape]:
    """A shape for each of the `free` segments, as displacement from the segment's start.

    `known` has the derivatives that are fixed, by segment, its start (0) or end (1), and order.
    """
    count = len(segments)
    joints = count if repeats else count + 1
    knots = {index: _knots(segments[index], index) for index in free}

    # The first nodes are the joints; inner points are numbered after them.
    links: list[tuple[int, int]] = []
    nodes = joints
    for index in free:
        inner = len(knots[index]) - 2
        links += pairwise([index, *range(nodes, nodes + inner), (index + 1) % joints])
        nodes += inner
    widths = np.concatenate([np.diff(knots[i][:, 0]) * np.radians(segments[i].span) for i in free])
    rises = np.concatenate([np.diff(knots[i][:, 1]) for i in free])

    state = np.full((nodes, 2), np.nan)
    state[:joints] = 0.0  # a joint between two other laws is no unknown
    for index in free:
        for side in (0, 1):
            state[(index + side) % joints] = [known.get((index, side, order), np.nan) for order in (1, 2)]
    for index in free:
        before, after = segments[index - 1], segments[index]
        # Two blends that go opposite ways turn round exactly at their joint, so that neither overshoots.
        if before.law == after.law == "blend" and before.lift * after.lift <= 0 and (index, 0, 1) not in known:
            state[index, 0] = 0.0

    slots = (2 * np.array(links)[:, :, None] + [0, 1]).reshape(-1, 4)
    values = np.zeros((len(links), 6))
    values[:, 3] = rises
    values[:, [1, 2, 4, 5]] = _least_jerk(state.ravel(), slots, widths, rises)[slots]
    coefficients = iter(((values * widths[:, None] ** _ORDER) @ _HERMITE.T).tolist())
    return {
        index: tuple(
            Piece(Formula(next(coefficients)), x0, x1, offset=level)
            for (x0, level), (x1, _) in pairwise(knots[index].tolist())
        )
        for index in free
    }


def _knots(segment: Segment, index: int) -> Floats:
    knots = np.array(sorted([(0, 0), *((p.at, p.displacement) for p in segment.points), (1, segment.lift)]), float)
    gaps = np.diff(knots[:, 0])
    if gaps.min() < CLOSEST_POINTS * (1 - 1e-6):
        raise DesignError(
            f"two points are at or near {knots[gaps.argmin(), 0]:g}. Remove one, or move them at least "
            f"{CLOSEST_POINTS:g} of the span apart.",
            ("segment", index, "points"),
        )
    return knots


def _least_jerk(state: Floats, slots: np.ndarray, widths: Floats, rises: Floats) -> Floats:
    """Fill in the NaNs of `state`. Each row of `slots` says where an interval's end derivatives are in it."""
    unknown = np.isnan(state)
    state = np.where(unknown, 0.0, state)
    size = int(unknown.sum())
    if not size:
        return state
    scale = widths[:, None] ** (_ORDER - 2.5)
    energy = (_ENERGY * scale[:, :, None] * scale[:, None, :])[:, [1, 2, 4, 5]]
    matrix = energy[:, :, [1, 2, 4, 5]]
    pull = energy[:, :, 3] * rises[:, None] + np.einsum("nij,nj->ni", matrix, state[slots])
    load = -np.bincount(slots.ravel(), pull.ravel(), len(state))[unknown]

    number = np.where(unknown, np.cumsum(unknown) - 1, -1)[slots]
    rows, columns = np.broadcast_arrays(number[:, :, None], number[:, None, :])
    used = (rows >= 0) & (columns >= 0)
    entries, rows, columns = matrix[used], rows[used], columns[used]
    if size <= 200:  # dense is quicker here, and spares the first drag the import of scipy
        dense = np.bincount(rows * size + columns, entries, size * size).reshape(size, size)
        state[unknown] = np.linalg.solve(dense, load)
    else:
        from scipy.sparse import csc_array
        from scipy.sparse.linalg import spsolve

        state[unknown] = spsolve(csc_array((entries, (rows, columns)), shape=(size, size)), load)
    return state
