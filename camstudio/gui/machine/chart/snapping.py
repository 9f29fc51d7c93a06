"""Where a sideways drag comes to rest: on another lane's event, where an interlock just holds, or on a round angle."""

import math
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.machine import MachineAnalysis
from camstudio.analysis.machine.arcs import ALWAYS
from camstudio.analysis.machine.interlocks import TimingInterlock
from camstudio.design.angles import signed
from camstudio.pictures.timing.layout import Lane
from camstudio.pictures.timing.shapes import one_line

_REACH = 6  # pixels
_MOST_STICKY = 0.4  # the share of the cycle that may snap, so that a crowded chart still leaves room between


@dataclass(frozen=True)
class Snap:
    by: float  # the machine degrees that the drag must come to
    words: str
    angle: float | None = None  # at which the two events then meet
    axis: int | None = None  # that has the other one


def event_in_words(lane: Lane, segment: int) -> str:
    """What happens at the joint that starts a segment."""
    program = lane.axis.program
    after, before = (_way(program.levels[row + 1] - program.levels[row]) for row in _either_side(lane, segment))
    if after and after != before:
        return f"starts to {after}"
    return f"ends its {before}" if before and not after else f"starts segment {segment + 1}"


def _either_side(lane: Lane, segment: int) -> tuple[int, int]:
    return segment, (segment - 1) % len(lane.axis.program.segments)


def _way(lift: float) -> str:
    return "rise" if lift > 0 else "return" if lift < 0 else ""


def to_events(own: list[float], others: list[Lane]) -> list[Snap]:
    """For each of these machine angles to meet each joint of the other lanes. Earlier lanes win a tie."""
    snaps: dict[float, Snap] = {}
    for lane in others:
        name = one_line(lane.axis.axis.name)[:40]
        words = [f"where {name} {event_in_words(lane, row)}" for row in range(len(lane.axis.program.segments))]
        for segment, angle, _ in lane.segments:
            for by in (round(signed(angle - each), 9) for each in own):
                snaps.setdefault(by, Snap(by, words[segment], angle, lane.index))
    return list(snaps.values())


def to_interlocks(analysis: MachineAnalysis, index: int) -> list[Snap]:
    """The changes of an axis's delay that leave an interlock just its margin, to the safe thousandth of a degree."""
    axis, snaps = analysis.axes[index], []
    for each in analysis.interlocks:
        if not isinstance(each, TimingInterlock) or axis not in (each.first, each.second):
            continue
        roomy = each.at_worst.holding_shifts(each.margin_wanted)
        holding = roomy or each.holding_shifts()
        words = f"where interlock {each.index + 1} {'just has its margin' if roomy else 'just holds'}"
        for start, end in holding if holding != ALWAYS else ():
            early, late = (axis.axis.delay + by for by in ((start, end) if axis is each.first else (-end, -start)))
            for delay in (math.ceil(early * 1000 - 1e-3) / 1000, math.floor(late * 1000 + 1e-3) / 1000):
                snaps.append(Snap(signed(delay - axis.axis.delay), words))
    return snaps


class Snaps:
    def __init__(self, snaps: list[Snap], per_pixel: float) -> None:
        self.snaps, self.shifts = snaps, np.array([each.by for each in snaps])
        self.reach = min(_REACH * per_pixel, _MOST_STICKY * 180 / max(len(snaps), 1))

    def near(self, by: float) -> tuple[float, Snap] | None:
        """The drag as it snaps, which stays in the same turn, and what it snaps to."""
        misses = signed(self.shifts - by)
        if not len(misses) or abs(misses[best := int(np.abs(misses).argmin())]) > self.reach:
            return None
        return round(by + float(misses[best]), 9), self.snaps[best]
