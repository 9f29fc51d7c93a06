"""An elastic valve train below the design's speed. All speeds are the camshaft's rpm.

The train's ringing meets the nose and the seat in a phase that changes with the speed. So float, bounce and hard
seating come in bands, with sound speeds above them.
"""

import math
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from camstudio.cancelling import checkpoint
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.train import ValveTrain

_SLOWEST = 0.1  # of the design's speed. Slower than that, a train has long since stopped ringing
_FINEST, _COARSEST = 0.0125, 0.15  # steps, as shares of the speed
_NEAR = 0.85  # of a limit: a crest this high is climbed, in case its top lies between two steps
_HALVINGS = 3
_END = 0.001  # of the speed: how closely a band's end is found


class Reading(NamedTuple):
    """At one speed. Each figure is a share of its limit, and so is a fault above 1."""

    speed: float
    floating: float  # how much of the spring's force is used up
    bounce: float
    seating: float

    @property
    def nearness(self) -> float:
        """A rebound goes as the square of a velocity."""
        return max(self.floating, math.sqrt(self.bounce), self.seating)

    @property
    def faults(self) -> tuple[bool, ...]:
        """Whether it floats, bounces and seats too hard."""
        return tuple(share > 1 + 1e-9 for share in (self.floating, self.bounce, self.seating))


@lru_cache(maxsize=8)
def readings_below(train: ValveTrain, lowest: float, seating_limit: float) -> tuple[Reading, ...]:
    """From the slowest up to the design's speed. Shared, as the motion seldom depends on the cam's size."""
    top, undamped = train.shaft.mean_speed, bool(train.chain and not train.chain.damped)
    lowest, found = max(lowest, _SLOWEST * top), [reading_at(train, top, seating_limit)]
    while found[-1].speed > lowest:
        # The last few, since one alone may lie in a trough. An undamped train is slow to follow, and has no detail.
        room = max(1 - max(each.nearness for each in found[-4:]), 0.0)
        step = min(_FINEST * (3 if undamped else 1) + 0.3 * room**3, _COARSEST)
        found.append(reading_at(train, max(found[-1].speed * (1 - step), lowest), seating_limit))
    if not undamped and max(each.nearness for each in found) <= 1:
        for place, crest in enumerate(steps := found[:]):
            around = steps[max(place - 1, 0) : place + 2]
            if crest.nearness >= max(_NEAR, *(each.nearness for each in around)):
                found += _climbed(train, around[-1].speed, crest, around[0].speed, seating_limit)
    return tuple(sorted(found))


@lru_cache(maxsize=8)
def with_ends_of_bands(train: ValveTrain, readings: tuple[Reading, ...], seating_limit: float) -> tuple[Reading, ...]:
    """With more readings, by bisection, wherever a fault begins or ends between two of these."""

    def between(low: Reading, high: Reading) -> list[Reading]:
        if low.faults == high.faults or high.speed - low.speed < _END * high.speed:
            return []
        middle = reading_at(train, (low.speed + high.speed) / 2, seating_limit)
        return [*between(low, middle), middle, *between(middle, high)]

    return tuple(sorted([*readings, *(each for pair in pairwise(readings) for each in between(*pair))]))


def _climbed(train: ValveTrain, low: float, crest: Reading, high: float, seating_limit: float) -> list[Reading]:
    found: list[Reading] = []
    for _ in range(_HALVINGS):
        middles = [(end + crest.speed) / 2 for end in (low, high) if end != crest.speed]
        found += [reading_at(train, speed, seating_limit) for speed in middles]
        crest = max(crest, *found, key=lambda each: each.nearness) if found else crest
        reach = (high - low) / 4
        low, high = max(low, crest.speed - reach), min(high, crest.speed + reach)
    return found


def reading_at(train: ValveTrain, speed: float, seating_limit: float) -> Reading:
    checkpoint()
    outcome, parts = train.steady if speed == train.shaft.mean_speed else train.at_speed(speed), train.parts
    force, lift = (outcome.run.rows[each][outcome.unaided] for each in (row.CAM_FORCE, row.CAM_LIFT))
    spring = np.maximum(parts.preload + parts.stiffness[0].sum() * lift, 1e-300)
    used = math.inf if outcome.flights else 1 - float((force / spring).min(initial=1.0))
    seating = outcome.hardest_seating.size if outcome.hardest_seating else 0.0
    return Reading(speed, used, outcome.bounce.size / outcome.allowed_bounce, seating / seating_limit)
