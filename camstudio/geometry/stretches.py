"""A chain of points as stretches within stretches, so that a search can pass over most of it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Indices, Mask, Points, from_segment
from camstudio.cancelling import checkpoint

_PARTS = 4  # of each stretch
_BATCH = 4096  # pairs of a query and a stretch. More would leave the processor's cache


class Level(NamedTuple):
    """Stretches of equally many edges, each cut into parts. The last axis counts the stretches."""

    corners: Points  # (parts + 1, stretches): where the parts begin and end
    chord: Floats  # (stretches,): the longest of a part
    sag: Floats  # (stretches,): the furthest that the chain gets from the chord of a part


# Given a level and pairs of a query and a stretch, it says which parts are worth a closer look: (parts, pairs).
Sieve = Callable[[Level, Indices, Indices], Mask]


class Stretches:
    """The first level is the whole chain as one stretch. The parts of a level are the stretches of the next."""

    def __init__(self, chain: Points) -> None:
        self.edges = len(chain) - 1
        self.levels: list[Level] = []
        size = 1  # edges in a part
        while size < self.edges or not self.levels:
            self.levels.insert(0, _level(chain, size))
            size *= _PARTS

    def search(self, queries: int, sieve: Sieve) -> Iterator[tuple[Indices, Indices]]:
        """Branch and bound: batches of a query and an edge that passed at every level. Edge k starts at point k."""
        waiting = [(0, np.arange(queries), np.zeros(queries, int))]
        while waiting:
            checkpoint()
            depth, query, stretch = waiting.pop()
            if len(query) > _BATCH:
                half = len(query) // 2
                waiting += [(depth, query[half:], stretch[half:]), (depth, query[:half], stretch[:half])]
            elif depth == len(self.levels):
                yield query, stretch
            else:
                pair, part = np.divmod(np.flatnonzero(sieve(self.levels[depth], query, stretch).T), _PARTS)
                query, stretch = query[pair], _PARTS * stretch[pair] + part
                real = stretch * _PARTS ** (len(self.levels) - 1 - depth) < self.edges
                waiting.append((depth + 1, query[real], stretch[real]))


def _level(chain: Points, size: int) -> Level:
    """The last stretch is filled up with parts of no length."""
    count = -(-(len(chain) - 1) // (size * _PARTS))
    padded = np.append(chain, np.full(count * _PARTS * size + 1 - len(chain), chain[-1]))
    ends = padded[::size]
    chords = np.diff(ends)
    sags = from_segment(padded[:-1].reshape(-1, size) - ends[:-1, None], chords[:, None])
    corners = ends[np.arange(_PARTS + 1)[:, None] + _PARTS * np.arange(count)]
    return Level(corners, np.abs(chords).reshape(count, -1).max(axis=1), sags.reshape(count, -1).max(axis=1))
