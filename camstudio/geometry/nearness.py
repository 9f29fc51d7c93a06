"""Distances to a closed polygon, and between two of them."""

import numpy as np

from camstudio.arrays import Floats, Indices, Mask, Points, count_within, dot, from_segment
from camstudio.geometry.stretches import Level, Stretches

_FOLLOWERS = 64  # points that take their guess at the nearest edge from one search
_MEASURED_AT_ONCE = 256


def distance_to(points: Points, outline: Points) -> Floats:
    """From each point to a closed polygon."""
    return _Polygon(outline).nearest(points)[0]


def separation(one: Points, other: Points) -> float:
    """The furthest that either closed polygon gets from the other."""
    return max(_Polygon(other).furthest(subdivided(one)), _Polygon(one).furthest(subdivided(other)))


def subdivided(outline: Points) -> Points:
    """The same closed polygon, with no long edges."""
    edge = np.roll(outline, -1) - outline
    parts = np.ceil(np.abs(edge) / np.abs(edge).sum() * 8000).astype(int)
    which, place = count_within(parts)
    return outline[which] + edge[which] * place / parts[which]


class _Polygon:
    def __init__(self, outline: Points) -> None:
        closed = np.append(outline, outline[0])
        self.starts, self.edges, self.stretches = outline, np.diff(closed), Stretches(closed)

    def from_edge(self, points: Points, edge: Indices) -> Floats:
        return from_segment(points - self.starts[edge], self.edges[edge])

    def nearest(self, points: Points) -> tuple[Floats, Indices]:
        """Each point's distance, and the edge that is so near."""
        at_most = np.full(len(points), np.inf)
        rounding = 1e-12 * np.abs(self.starts).max()

        def may_be_nearest(level: Level, point: Indices, stretch: Indices) -> Mask:
            corners, sag = level.corners.take(stretch, axis=1), level.sag[stretch]
            from_chord = from_segment(points[point] - corners[:-1], np.diff(corners, axis=0))
            np.minimum.at(at_most, point, from_chord.min(axis=0) + sag)
            return from_chord <= at_most[point] + sag + rounding

        least, nearest = np.full(len(points), np.inf), np.zeros(len(points), int)
        for point, edge in self.stretches.search(len(points), may_be_nearest):
            distance = self.from_edge(points[point], edge)
            np.minimum.at(least, point, distance)
            wins = distance == least[point]
            nearest[point[wins]] = edge[wins]
        return least, nearest

    def furthest(self, chain: Points) -> float:
        """The greatest distance of a point of the chain.

        No point is further from the polygon than from a guess at its nearest edge. So a search is needed only where
        that is further than the greatest distance yet found. A poor guess costs time, and never changes the answer.
        """
        at_most = self.from_edge(chain, self._edges_beside(chain))
        doubtful, furthest = np.argsort(-at_most), 0.0
        count = _MEASURED_AT_ONCE
        while len(doubtful):
            furthest = max(furthest, float(self.nearest(chain[doubtful[:count]])[0].max()))
            doubtful = doubtful[count:][at_most[doubtful[count:]] > furthest]
            count *= 4
        return furthest

    def _edges_beside(self, chain: Points) -> Indices:
        """Each point starts from the edge nearest to a point just before it, and slides along the polygon."""
        lengths = np.abs(self.edges)
        ends, directions = np.cumsum(lengths), self.edges / np.maximum(lengths, 1e-300)
        edge = np.repeat(self.nearest(chain[::_FOLLOWERS])[1], _FOLLOWERS)[: len(chain)]
        for _ in range(2):
            along = ends[edge] - lengths[edge] + dot(chain - self.starts[edge], directions[edge])
            edge = np.searchsorted(ends[:-1], along % max(ends[-1], 1e-300), side="right")
        return edge
