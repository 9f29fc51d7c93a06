"""Where the cam takes up a valve's lash, and where it gives it back.

The whole train is taken to rest against the closed valve, so all of the clearance lies between cam and follower, and
nothing moves or presses until it is taken up.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Mask, following, preceding
from camstudio.caching import cached_property
from camstudio.dynamics.working_loads import cut_at
from camstudio.motion.program import AGREEMENT, Discontinuity, Program, Stations

_LEVEL = 1e-6  # of the stroke: a station this near the lash is on its own piece's side of it


class Passage(NamedTuple):
    """Of the cam through the lash, on the side on which the valve is open."""

    angle: float
    velocity: float  # its size, in lengths per radian


@dataclass(frozen=True, eq=False)
class Lash:
    size: float  # at the valve
    program: Program  # with a piece ending at each passage, so that stations stand on both sides of the step in force
    open_pieces: Mask

    @property
    def valve_lift(self) -> float:
        return self.program.stroke - self.size

    def is_open(self, stations: Stations, lift: Floats) -> Mask:
        """Whether a rigid valve is off its seat. The lift need not be the program's own."""
        return lift > self.size + _LEVEL * self.program.stroke * np.where(self.open_pieces[stations.piece], -1, 1)

    @cached_property
    def openings(self) -> tuple[Passage, ...]:
        return self._passages(self.open_pieces & ~preceding(self.open_pieces), 0)

    @cached_property
    def closings(self) -> tuple[Passage, ...]:
        return self._passages(self.open_pieces & ~following(self.open_pieces), 1)

    def _passages(self, which: Mask, side: int) -> tuple[Passage, ...]:
        """At the start (0) or the end (1) of these pieces."""
        (grid, motion), pieces = self.program.on_grid, which.nonzero()[0]
        # With no lash and no dwell the valve only touches its seat.
        at = grid.piece.searchsorted(pieces + side) - side if len(pieces) else [motion[0].argmin()]
        noise = 1e-9 * self.program.stroke
        speeds = (0.0 if abs(each) < noise else abs(each) for each in motion[1, at].tolist())
        return tuple(map(Passage, grid.angle[at].tolist(), speeds))

    def spares(self, step: Discontinuity) -> bool:
        """Whether a step lies inside the lash, where the cam carries nothing.

        A step in velocity must also be no larger than the velocity at the lash, which is judged in its place.
        """
        if self.open_pieces[step.piece] or self.open_pieces[step.piece - 1]:
            return False
        judged = max(each.velocity for each in self.openings + self.closings)
        return step.order > 1 or abs(step.after - step.before) <= judged * (1 + 10 * AGREEMENT)


@lru_cache(maxsize=4)
def lash_of(program: Program, size: float) -> Lash:
    cut = cut_at(program, _crossings(program, size)) if size else program
    pieces = cut.pieces
    middles = cut.at(Stations(np.arange(len(pieces.x0)), (pieces.x0 + pieces.x1) / 2))[0]
    above = middles > size + 1e-12 * cut.stroke
    return Lash(size, cut, above if size else above | ~cut.still)


def _crossings(program: Program, level: float) -> list[float]:
    """Those inside a piece, each found between two samples."""
    stations = program.grid(step=2.0, least=12)
    miss, piece, angle = program.at(stations)[0] - level, stations.piece, stations.angle
    miss[np.abs(miss) < 1e-9 * program.stroke] = 0.0
    on_it = angle[1:-1][(miss[1:-1] == 0) & (miss[:-2] * miss[2:] < 0)]
    return on_it.tolist() + [
        program.pieces.crossing(piece[at], 0, level, angle.item(at), angle.item(at + 1), miss[at : at + 2].tolist())
        for at in ((piece[1:] == piece[:-1]) & (miss[1:] * miss[:-1] < 0)).nonzero()[0].tolist()
    ]
