"""Where an outline that goes once round the axis crosses itself, and what is left without the loops."""

from typing import NamedTuple

import numpy as np

from camstudio.arrays import Indices, Points, count_within, cross


class Crossings(NamedTuple):
    """Edge `first` crosses the later edge `second`."""

    first: Indices
    second: Indices


def self_crossings(points: Points, sense: int) -> Crossings:
    """For a closed polygon that runs against the cam's `sense` of rotation, as a profile does."""
    following = np.roll(points, -1)
    edge = following - points
    turn = -sense * np.angle(following * points.conj())
    real = np.flatnonzero(np.abs(edge) > 1e-9 * np.abs(points).max())
    if (turn[real] > 0).all() and turn.sum() < 3 * np.pi:  # every ray from the axis meets it once
        return Crossings(real[:0], real[:0])

    # Only edges that share a ray can cross, so sweep round the axis instead of trying all pairs.
    low = np.mod(-sense * np.angle(points[real]) + np.minimum(turn[real], 0), 2 * np.pi)
    order = np.argsort(low)
    low, high = low[order], low[order] + np.abs(turn[real][order])
    last = np.searchsorted(np.concatenate([low, low + 2 * np.pi]), high, side="right")
    partners = last - np.arange(len(low)) - 1
    found = []
    # In batches, because a wild outline can have millions of pairs.
    for batch in np.array_split(np.arange(len(low)), 1 + partners.sum() // 500_000):
        group, place = count_within(partners[batch])
        one, other = order[batch[group]], order[(batch[group] + place + 1) % len(low)]
        apart = np.abs(one - other)
        keep = (apart > 1) & (apart < len(real) - 1)
        first, second = real[np.minimum(one, other)[keep]], real[np.maximum(one, other)[keep]]
        between, skew = points[second] - points[first], cross(edge[first], edge[second])
        with np.errstate(divide="ignore", invalid="ignore"):
            t, u = cross(between, edge[second]) / skew, cross(between, edge[first]) / skew
        hit = (t >= 0) & (t < 1) & (u >= 0) & (u < 1)
        found.append((first[hit], second[hit], t[hit]))
    first, second, t = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.lexsort((t, first))
    return Crossings(first[order], second[order])


def outside_loops(points: Points, sense: int, unbent: Points | None = None) -> list[tuple[float, float]]:
    """The stretches that survive, as fractional indices. `points[0]` must itself survive.

    A sliding cam's `points` are bent into a loop, so each crossing is placed exactly on the `unbent` ones.

    Every point of an envelope lies on the follower at some time, so none lies inside the finished cam. Walking
    along the cam's edge, any crossing is therefore a corner at which to change strands.
    """
    first, second = self_crossings(points, sense)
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
