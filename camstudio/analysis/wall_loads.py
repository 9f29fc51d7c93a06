"""The normal force, shared out among the walls and the tips that take it."""

from typing import NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.arrays import Floats


class WallLoad(NamedTuple):
    wall: Trace
    force: Floats  # 0 at the stations where this wall is not pressed on


@once_per_trace
def wall_loads(trace: Trace) -> list[WallLoad]:
    """The first wall's, and then any second's. Empty without forces."""
    if not (forces := trace.governing_forces):
        return []
    walls = ((trace, forces.normal), (trace.opposite, -forces.normal))
    return [WallLoad(wall, np.maximum(normal, 0)) for wall, normal in walls if wall]


def loads_by_tip(trace: Trace) -> list[list[WallLoad]]:
    """A groove's one roller meets both walls, and each cam of a pair has a tip to itself."""
    loads = wall_loads(trace)
    return [loads] if trace.mechanism.kind.grooved else [[each] for each in loads]
