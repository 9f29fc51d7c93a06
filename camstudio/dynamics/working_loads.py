"""Loads that act over ranges of cam angle, and the program cut at their ends so that no sampling misses a step."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats
from camstudio.caching import bare_copy
from camstudio.design import units as u
from camstudio.design.model import Design, WorkingLoad
from camstudio.motion.program import Program
from camstudio.records import record

_HAIR = 1e-6  # degrees: an end this near a joint is taken to be at it


class _Range(NamedTuple):
    start: float
    end: float  # above the start
    force: float
    torque: float  # in the engine's units


@record
class WorkingLoads:
    """Each value is the work that they take per unit of lift: a force, or a torque per degree."""

    ranges: tuple[_Range, ...]
    lever: Any  # how far a force's point moves per unit of lift. An arm's may be a column of variants

    def at(self, angle: Any) -> Any:
        """At cam angles from 0° to 360°. At the end of a range, it is the side that starts there."""
        return sum(self._size(each) * ((angle >= each.start) & (angle < each.end)) for each in self.ranges)

    def averaged(self, angles: Floats) -> Floats:
        """Round each of these rising angles of one turn, so that a step between two of them keeps its impulse."""
        around = np.concatenate([angles[-1:] - 360, angles, angles[:1] + 360])
        laps, bounds = np.divmod((around[1:] + around[:-1]) / 2, 360)
        total = sum(
            self._size(each) * (np.clip(bounds, each.start, each.end) + laps * (each.end - each.start))
            for each in self.ranges
        )
        return np.diff(total) / np.diff(bounds + 360 * laps)

    @property
    def edges(self) -> list[float]:
        return sorted({angle for each in self.ranges for angle in each[:2]})

    def _size(self, load: _Range) -> Any:
        return load.force * self.lever + load.torque * np.pi / 180


def working_loads_of(design: Design, lever: Any) -> WorkingLoads | None:
    ranges = []
    for load in design.loads.work:
        sizes = load.force or 0.0, (load.torque or 0.0) * u.TORQUE.coherent(design.units)
        spans = [(load.start, load.end)] if load.start < load.end else [(load.start, 360.0), (0.0, load.end)]
        ranges += [_Range(start, end, *sizes) for start, end in spans if start < end]
    return WorkingLoads(tuple(ranges), lever) if ranges else None


@lru_cache(maxsize=4)
def cut_at_loads(program: Program, loads: tuple[WorkingLoad, ...]) -> Program:
    """The same motion, with a piece ending wherever a load comes on or off. Stations then stand on both sides."""
    return cut_at(program, [angle for load in loads for angle in (load.start, load.end)])


def cut_at(program: Program, angles: list[float]) -> Program:
    """The same motion, with a piece ending at each of these cam angles."""
    old = program.pieces
    starts = old.x0.tolist()
    for angle in sorted(angles):
        if angle < program.extent - _HAIR and min(abs(angle - start) for start in starts) > _HAIR:
            starts.append(angle)
    if len(starts) == len(old):
        return program
    new = bare_copy(old)
    new.x0 = np.array(sorted(starts))
    new.x1, source = np.array([*sorted(starts)[1:], program.extent]), old.piece_at(new.x0)
    new.rate, new.scale = old.rate[source], old.scale[:, source]
    new.offset, new.formula = old.offset[source], old.formula[source]
    new.u0 = old.u0[source] + new.rate * (new.x0 - old.x0[source])
    new.u1 = old.u1[source] - new.rate * (old.x1[source] - new.x1)
    cut = bare_copy(program)
    cut.pieces, cut.segment_of, cut.still = new, program.segment_of[source], program.still[source]
    return cut
