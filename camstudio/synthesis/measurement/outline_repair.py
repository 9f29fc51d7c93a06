"""What a drawn outline has that is not the cam's working shape: facets, a mounting slot, radial steps.

An outline is (n,) points round a closed polygon, about the axis, with an (n,) mask of the joints between its pieces.
An edge between two joints was drawn as a straight line.
"""

import math
from itertools import pairwise

import numpy as np

from camstudio.arrays import Floats, Indices, Mask, Points, as_xy, dot, true_runs
from camstudio.geometry.arcs import along_arc
from camstudio.geometry.polygons import signed_area

_SHARP_CORNER = 0.02  # radians of turn
_SHARPEST_FACET = 0.4  # radians of turn. More is a corner that was meant
_UNLIKE_FACETS = 4.0  # an edge so many times as long as the next is a flank that was meant to be straight


def _edges(points: Points) -> Points:
    return np.roll(points, -1) - points


def _facet_vertices(points: Points, joints: Mask) -> Mask:
    """The joints at which two like straight edges stand in for a curve."""
    after = _edges(points)
    before = np.roll(after, 1)
    straight = joints & np.roll(joints, 1) & np.roll(joints, -1)
    alike = np.abs(np.log(np.abs(after) / np.abs(before))) < np.log(_UNLIKE_FACETS)
    return straight & alike & ~_corners(points)


def _corners(points: Points) -> Mask:
    """The vertices that turn sharply, or far more than those beside them."""
    edges = _edges(points)
    turns = np.abs(np.angle(edges / np.roll(edges, 1)))
    beside = np.maximum(np.roll(turns, 1), np.roll(turns, -1))
    return (turns >= _SHARPEST_FACET) | ((turns > 0.1) & (turns > 4 * beside))


def is_sampled(points: Points, joints: Mask) -> bool:
    """Whether it is nothing but points on a smooth curve, with no corner and no long straight flank."""
    if not joints.all() or _corners(points).any():
        return False
    lengths = np.abs(_edges(points))
    flanks = lengths > _UNLIKE_FACETS * np.maximum(np.roll(lengths, 1), np.roll(lengths, -1))
    return not (flanks & (lengths > 0.02 * lengths.sum())).any()


def with_facets_rounded(points: Points, joints: Mask, rounding: float) -> tuple[Points, Mask]:
    """Each run of facets becomes a spline through its vertices, which were written to a step of `rounding`."""
    facets = _facet_vertices(points, joints)
    if facets.all() or not facets.any():
        return points, joints
    shift = -int(np.argmin(facets))
    points, joints, facets = (np.roll(each, shift) for each in (points, joints, facets))
    points, joints = np.append(points, points[0]), np.append(joints, joints[0])
    parts, marks, done = [], [], 0
    for first, last in true_runs(facets):
        if last - first >= 3:  # six vertices fix a quintic
            curve = _spline_through(points[first - 1 : last + 2], rounding)
            parts += [points[done:first], curve[1:-1]]
            marks += [joints[done:first], np.zeros(len(curve) - 2, bool)]
            done = last + 1
    return np.concatenate([*parts, points[done:-1]]), np.concatenate([*marks, joints[done:-1]])


def _spline_through(vertices: Points, rounding: float) -> Points:
    """Dense points on a quintic spline by chord length, with the fewest spans that fit the vertices as written."""
    from scipy.interpolate import make_interp_spline, make_lsq_spline

    length = np.append(0, np.cumsum(np.abs(np.diff(vertices))))
    xy, size = as_xy(vertices), float(np.abs(vertices).mean())
    spline, spans = make_interp_spline(length, xy, 5), 1
    while 2 * (spans + 5) <= len(vertices):
        inner = np.quantile(length, np.arange(1, spans) / spans)
        fewer = make_lsq_spline(length, xy, np.concatenate([[0] * 6, inner, [length[-1]] * 6]), 5)
        if np.abs(fewer(length) - xy).max() <= max(0.8 * rounding, 1e-7 * size):
            spline = fewer
            break
        spans = math.ceil(1.4 * spans)
    share = np.linspace(0, 1, int(np.clip(1500 * length[-1] / size, 50, 10_000)))
    curve = spline(share * length[-1]) @ np.array([1, 1j])
    return curve + (vertices[0] - curve[0]) * (1 - share) + (vertices[-1] - curve[-1]) * share


def ends_at(points: Points, joints: Indices) -> tuple[Points, Floats]:
    """The unit tangents and the curvatures, each (2, m), before and after (m,) joints. Left turns are positive.

    Each piece's end is found from its last two chords, which is exact for lines and arcs.
    """
    edges = _edges(points)
    turns = np.angle(edges / np.roll(edges, 1))
    turns[joints] = 0
    curvature = 2 * turns / (np.abs(edges) + np.abs(np.roll(edges, 1)))
    chords, curvatures = edges[[joints - 1, joints]], curvature[[joints - 1, (joints + 1) % len(points)]]
    return chords / np.abs(chords) * np.exp(np.array([[0.5j], [-0.5j]]) * curvatures * np.abs(chords)), curvatures


def with_corners_filleted(points: Points, joints: Mask, depth: float) -> tuple[Points, Mask]:
    """Each convex corner becomes an arc that takes off no more than `depth`.

    A sharp corner is the very limit of undercut, so the least error in following it would be taken for one.
    """
    at = np.flatnonzero(joints)
    tangents, curvatures = ends_at(points, at)
    turns = np.angle(tangents[1] / tangents[0])
    corners = np.flatnonzero(turns * np.sign(signed_area(points)) > _SHARP_CORNER)
    if not len(corners):
        return points, joints
    # Lengths along the outline count from the middle of its longest piece, so that no fillet lies across the start.
    length = np.append(0, np.cumsum(np.abs(_edges(points))))
    pieces = np.diff(length[at], append=length[at[0]] + length[-1])
    along = (length[:-1] - length[at[pieces.argmax()]] - pieces.max() / 2) % length[-1]

    kept, places, parts, marks, share = np.ones(len(points), bool), [], [], [], np.linspace(0, 1, 200)
    for n in corners.tolist():
        reach = min(depth / np.tan(abs(turns[n]) / 4), 0.45 * min(pieces[n], pieces[n - 1]))
        both_ways = np.array([-reach, reach])
        bends = curvatures[:, n] * both_ways
        first, last = points[at[n]] + both_ways * tangents[:, n] * np.exp(0.5j * bends)
        kept &= np.abs(along - along[at[n]]) > 1.01 * reach
        places.append(along[at[n]] + reach * (2 * share - 1))
        parts.append(first + along_arc(last - first, (turns[n] + bends[1] - bends[0]) / 2, share))
        marks.append((share == 0) | (share == 1))
    order = np.argsort(np.concatenate([along[kept], *places]))
    return np.concatenate([points[kept], *parts])[order], np.concatenate([joints[kept], *marks])[order]


def _steepness(points: Points) -> Floats:
    """For each edge, the sine of the pressure angle that a knife edge would have at its steeper end."""
    edges = _edges(points)
    ends = np.array([points, points + edges])
    return (np.abs(dot(ends, edges)) / np.maximum(np.abs(ends) * np.abs(edges), 1e-300)).max(axis=0)


def radial_steps(points: Points) -> list[tuple[float, float]]:
    """The polar angle in degrees, and the height, of each wall that is within 25° of radial or overhangs."""
    radius, turns = np.abs(points), np.angle(np.roll(points, -1) * points.conj())
    wall = (_steepness(points) > np.sin(np.radians(65))) | (turns * np.sign(turns.sum()) < 0)
    shift = -int(np.argmin(wall))
    points, radius, wall = (np.roll(each, shift) for each in (points, radius, wall))
    radius, least = np.append(radius, radius[0]), 0.01 * float(radius.mean())
    walls = [(first, float(np.ptp(radius[first : last + 2]))) for first, last in true_runs(wall)]
    return [(float(np.degrees(np.angle(points[at])) % 360), height) for at, height in walls if height > least]


def with_slot_bridged(points: Points, joints: Mask) -> tuple[Points, Mask, tuple[float, float]] | None:
    """Without the slot that the axis lies in, and the polar angles of the bridge. None if it lies in no slot.

    The bridge is the cubic in polar coordinates that meets the rim at both lips of the slot, with the rim's slopes.
    """
    rim = _rim(points)
    if rim is None:
        return None
    points, joints = points[rim], joints[rim]
    angle, radius = np.unwrap(np.angle(points)), np.abs(points)
    if angle[-1] < angle[0]:
        points, joints, angle, radius = points[::-1], joints[::-1], angle[::-1], radius[::-1]
    mouth = 2 * np.pi - (angle[-1] - angle[0])
    if not 0 < mouth < np.radians(100):
        return None
    from scipy.interpolate import CubicHermiteSpline

    slopes = [np.polyfit(angle[end] - angle[end][0], radius[end], 2)[1] for end in ([-1, -2, -3], [0, 1, 2])]
    bridge = CubicHermiteSpline([0, mouth], radius[[-1, 0]], slopes)
    faceted = bool(joints[:3].all() and joints[-3:].all())
    across = np.linspace(0, mouth, 2 + int(mouth / (np.median(np.diff(angle)) if faceted else 6e-4)))[1:-1]
    joints = np.concatenate([[True], joints[1:-1], [True], np.full(len(across), faceted)])
    points = np.append(points, bridge(across) * np.exp(1j * (angle[-1] + across)))
    return points, joints, (float(np.degrees(angle[-1]) % 360), float(np.degrees(angle[0]) % 360))


def _rim(points: Points) -> np.ndarray | None:
    """The indices from one lip of the slot round to the other. The slot is in the pocket of the convex hull."""
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(as_xy(points))
    except QhullError:
        return None
    if (hull.equations[:, 2] >= 0).any():  # the axis is outside it
        return None
    count, corners = len(points), np.sort(hull.vertices)
    steep, edges = _steepness(points) > np.sin(np.radians(50)), _edges(points)
    # A fillet at a lip is part of the slot.
    curvature = np.abs(np.angle(edges / np.roll(edges, 1))) / np.minimum(np.abs(edges), np.abs(np.roll(edges, 1)))
    for start, end in pairwise([*corners, corners[0] + count]):
        pocket = points[np.arange(start, end + 1) % count]
        if abs(np.angle(np.roll(pocket, -1) * pocket.conj()).sum()) < np.pi:
            continue
        walls = start + np.flatnonzero(steep[np.arange(start, end) % count])
        if not len(walls):
            return None
        enters, leaves, tight = walls[0], walls[-1] + 1, curvature * np.abs(points) > 5
        while tight[(enters - 1) % count] and leaves - enters < count:
            enters -= 1
        while tight[(leaves + 1) % count] and leaves - enters < count:
            leaves += 1
        rim = np.arange(leaves, enters + count + 1) % count
        return rim if len(rim) >= 6 else None
    return None
