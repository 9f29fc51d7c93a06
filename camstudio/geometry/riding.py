"""Lower a follower onto any outline and see where it stops.

This knows nothing of motion laws, normals or envelopes, only of collisions, so it can prove an export.
"""

import numpy as np

from camstudio.arrays import Floats, Points, count_within, cross, dot
from camstudio.geometry.followers import Arm, Linkage, Slide

_BLOCK = 48  # edges that share a bounding circle


def ride(outline: Points, linkage: Linkage, angles: Floats) -> Floats:
    """The displacement, in lift units, at each cam angle on a closed polygon in the cam's frame.

    The follower comes down on it from outside, or up against it if the linkage is that of an outer wall.
    """
    surrounds = linkage.side < 0 and linkage.length is None
    if (cross(outline, np.roll(outline, -1)).sum() < 0) != surrounds:
        outline = outline[::-1]  # so that the metal is on the left
    count = -(-len(outline) // _BLOCK)
    index = np.minimum(_BLOCK * np.arange(count)[:, None] + np.arange(_BLOCK + 1), len(outline))
    blocks = outline[index % len(outline)]
    centres = (blocks[:, 0] + blocks[:, -1]) / 2
    sizes = np.abs(blocks - centres[:, None]).max(axis=1) * (1 + 1e-9)

    stops = []
    with np.errstate(invalid="ignore", divide="ignore"):  # a miss is NaN, which fmax passes over
        for some in np.array_split(angles, 1 + len(angles) * count // 100_000):
            turn, shift = 1 / linkage.to_cam(some)[:, None], linkage.shift(some)[:, None]
            # Branch and bound: only a block whose circle reaches past a known contact can hold an earlier one.
            reach = np.nan_to_num(_on_points(linkage, turn * (centres - shift), sizes), nan=-np.inf)
            stop = _on_edges(linkage, turn * (blocks[reach.argmax(axis=1)] - shift))
            row, block = np.nonzero(reach > np.nan_to_num(stop, nan=-np.inf)[:, None])
            np.fmax.at(stop, row, _on_edges(linkage, turn[row] * (blocks[block] - shift[row])))
            stops.append(stop)
    return (linkage.side * np.concatenate(stops) - linkage.guide.rest) / linkage.guide.travel_per_lift


def _on_points(linkage: Linkage, points: Points, grown: Floats | float = 0.0) -> Floats:
    """The slide's height or the arm's angle, times the side, at which the tip touches a disc at each point."""
    guide, side = linkage.guide, linkage.side
    if isinstance(guide, Slide):
        if linkage.radius is None:
            return points.imag + grown
        stop = side * points.imag + np.sqrt((linkage.radius + grown) ** 2 - (points.real - guide.offset) ** 2)
        return stop if side > 0 else np.where(points.imag + grown > 0, stop, np.nan)
    seen = np.conj(guide.anchor - points)  # its argument is the arm's angle
    bearing, distance = np.angle(seen), np.abs(seen)
    if linkage.radius is None:
        stop = bearing + np.arcsin(np.minimum((guide.face_offset + grown) / distance, 1))
    else:
        cosine = (distance**2 + guide.length**2 - (linkage.radius + grown) ** 2) / (2 * distance * guide.length)
        stop = side * bearing + np.arccos(np.maximum(cosine, -1))
    # The tip's path meets the outline on its far side too, where the follower never goes.
    ahead = seen.real + grown > 0 if linkage.radius is None or linkage.length else True
    return np.where(ahead & ((side > 0) | (points.imag + grown > 0)), stop, np.nan)


def _on_edges(linkage: Linkage, chains: Points) -> Floats:
    """The earliest stop on each row of points, counting the edges between them."""
    stop = np.fmax.reduce(_on_points(linkage, chains), axis=1)
    if linkage.radius is None:
        return stop
    # A circle touches an edge when its centre is on that edge moved out by the radius.
    edge = np.diff(chains, axis=1)
    start = chains[:, :-1] - 1j * linkage.radius * edge / np.abs(edge)
    guide, lowest, highest = linkage.guide, 0.0, np.inf
    if isinstance(guide, Arm):
        start = start - guide.anchor
        lowest, highest = (-np.pi / 2, np.pi / 2) if linkage.length else (0.0, np.pi)
        square, middle = np.abs(edge) ** 2, dot(start, edge)
        root = np.sqrt(middle**2 - square * (np.abs(start) ** 2 - guide.length**2))
        hits = [(t, np.angle(-np.conj(start + t * edge))) for t in ((-middle + s * root) / square for s in (1, -1))]
    else:
        t = (guide.offset - start.real) / edge.real
        hits = [(t, start.imag + t * edge.imag)]
    for t, place in hits:
        met = (np.abs(t - 0.5) <= 0.5 + 1e-9) & (place > lowest) & (place < highest)
        stop = np.fmax(stop, np.fmax.reduce(np.where(met, linkage.side * place, np.nan), axis=1))
    return stop


def separation(one: Points, other: Points) -> float:
    """The furthest that either closed polygon gets from the other."""
    one, other = subdivided(one), subdivided(other)
    return float(max(distance_to(one, other).max(), distance_to(other, one).max()))


def distance_to(points: Points, outline: Points) -> Floats:
    """From each point to a closed polygon with short edges."""
    from scipy.spatial import KDTree

    # These settings halve the search for points that stand well off the curve, as a cutter's centre does.
    tree = KDTree(np.column_stack([outline.real, outline.imag]), 32, compact_nodes=False, balanced_tree=False)
    near = tree.query(np.column_stack([points.real, points.imag]), k=min(4, len(outline)))[1]
    first = np.concatenate([near, near - 1], axis=1)
    edge = outline[(first + 1) % len(outline)] - outline[first]
    offset = points[:, None] - outline[first]
    share = np.clip(dot(offset, edge) / np.maximum(np.abs(edge) ** 2, 1e-300), 0, 1)
    return np.abs(offset - share * edge).min(axis=1)


def subdivided(outline: Points) -> Points:
    """The same closed polygon, with no long edges."""
    edge = np.roll(outline, -1) - outline
    parts = np.ceil(np.abs(edge) / np.abs(edge).sum() * 8000).astype(int)
    which, place = count_within(parts)
    return outline[which] + edge[which] * place / parts[which]
