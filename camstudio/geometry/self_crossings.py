"""Where an outline that goes once round the axis crosses itself, and what is left without the loops."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices, Points, count_within, cross


class Crossings(NamedTuple):
    """Edge `first` crosses the later edge `second`, in order along the outline. Edge k starts at point k."""

    first: Indices
    second: Indices


def self_crossings(points: Points, sense: int) -> Crossings:
    """For a closed polygon that runs against the cam's `sense` of rotation (1 for anticlockwise), as a profile does.

    Only edges that share a ray from the axis can cross, so this is sweep and prune in the polar angle.
    """
    following = np.roll(points, -1)
    edges = following - points
    subtended = -sense * np.angle(following * points.conj())
    proper = np.flatnonzero(np.abs(edges) > 1e-9 * np.abs(points).max())  # the edges that have a length
    if (subtended[proper] > 0).all() and subtended.sum() < 3 * np.pi:  # every ray from the axis meets it once
        return Crossings(proper[:0], proper[:0])

    pairs = _pairs_sharing_a_ray(-sense * np.angle(points[proper]), subtended[proper])
    found = [_intersections(points, edges, proper[earlier], proper[later]) for earlier, later in pairs]
    first, second, share = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.lexsort((share, first))
    return Crossings(first[order], second[order])


def _pairs_sharing_a_ray(start_angle: Floats, subtended: Floats) -> Iterator[tuple[Indices, Indices]]:
    """The earlier and the later of each two edges that overlap in polar angle (radians) and are not neighbours.

    They come in batches, because a wild outline can have millions of pairs.
    """
    count = len(start_angle)
    low = np.mod(start_angle + np.minimum(subtended, 0), 2 * np.pi)
    order = np.argsort(low)
    low, high = low[order], low[order] + np.abs(subtended[order])
    last = np.searchsorted(np.concatenate([low, low + 2 * np.pi]), high, side="right")
    partners = last - np.arange(count) - 1
    for batch in np.array_split(np.arange(count), 1 + partners.sum() // 500_000):
        group, place = count_within(partners[batch])
        one, other = order[batch[group]], order[(batch[group] + place + 1) % count]
        apart = np.abs(one - other)
        keep = (apart > 1) & (apart < count - 1)
        yield np.minimum(one, other)[keep], np.maximum(one, other)[keep]


def _intersections(points: Points, edges: Points, first: Indices, second: Indices) -> tuple[Indices, Indices, Floats]:
    """Those of the pairs of edges that cross, and at what share of the way along the first."""
    between, determinant = points[second] - points[first], cross(edges[first], edges[second])
    with np.errstate(divide="ignore", invalid="ignore"):
        t, u = cross(between, edges[second]) / determinant, cross(between, edges[first]) / determinant
    hit = (t >= 0) & (t < 1) & (u >= 0) & (u < 1)
    return first[hit], second[hit], t[hit]


def outside_loops(
    points: Points, sense: int, unbent: Points | None = None, closed: bool = True
) -> list[tuple[float, float]]:
    """The stretches that survive, as fractional indices. `points[0]` must itself survive.

    A sliding cam's `points` are bent into a loop, so each crossing is placed exactly on the `unbent` ones. Unless
    they are `closed`, the edge back to the first point is no part of the cam.

    Every point of an envelope lies on the follower at some time, so none lies inside the finished cam. Walking
    along the cam's edge, any crossing is therefore a corner at which to change strands.
    """
    first, second = self_crossings(points, sense)
    if not closed:
        first, second = (each[second < len(points) - 1] for each in (first, second))
    unbent = np.append(points, points[0]) if unbent is None else unbent
    edge, between = np.diff(unbent), unbent[second] - unbent[first]
    leaves, rejoins = (
        at + cross(between, edge[other]) / cross(edge[first], edge[second])
        for at, other in ((first, second), (second, first))
    )
    stretches = []
    start = 0.0
    for leave, rejoin in zip(leaves.tolist(), rejoins.tolist(), strict=True):
        if leave > start:
            stretches.append((start, leave))
            start = rejoin
    return [*stretches, (start, float(len(points)))]
