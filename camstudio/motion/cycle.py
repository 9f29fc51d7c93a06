"""What the segments must add up to, and whether they do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import accumulate

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.units import ANGLE, tidy


class Cycle(Enum):
    REPEATING = auto()  # the spans total 360° and the lifts 0, and the last segment runs into the first
    STROKE = auto()  # there and back, with spans that total 360°
    SECTOR = auto()  # there and back, with spans that total at most 360°

    @property
    def repeats(self) -> bool:
        return self is Cycle.REPEATING


def cycle_of(design: Design) -> Cycle:
    if not design.cam.open:
        return Cycle.REPEATING
    return Cycle.SECTOR if design.rules.makes_sectors else Cycle.STROKE


@dataclass(frozen=True)
class Gap:
    """What the spans lack of 360°, and the lifts of zero. Negative is an excess."""

    span: float
    lift: float

    def __bool__(self) -> bool:
        return bool(self.span or self.lift)

    def describe(self, design: Design) -> str:
        parts = []
        if self.span:
            total, amount = (design.show(value, ANGLE, 9) for value in (360 - self.span, abs(self.span)))
            parts.append(f"the spans total {total}, {amount} {'short of' if self.span > 0 else 'over'} 360°")
        if self.lift:
            side = "below" if self.lift > 0 else "above"
            parts.append(f"the follower ends {design.show(abs(self.lift), LIFT, 7)} {side} where it starts")
        return ", and ".join(parts)


def gap_of(segments: Sequence[Segment], cycle: Cycle = Cycle.REPEATING) -> Gap:
    """Gaps small enough to be rounding, such as three spans of 33.3333333, count as closed."""
    span = 360 - math.fsum(segment.span for segment in segments)
    span = min(span, 0.0) if cycle is Cycle.SECTOR else span
    lift = -math.fsum(segment.lift for segment in segments) if cycle.repeats else 0.0
    largest = max(abs(segment.lift) for segment in segments)
    return Gap(round(span, 11) if abs(span) > 1e-6 else 0.0, tidy(lift) if abs(lift) > 1e-8 * largest else 0.0)


def require_closed(design: Design) -> None:
    if gap := gap_of(design.segments, cycle_of(design)):
        key = "span" if gap.span else "lift"
        remedy = "Change a span." if design.cam.open else f"Change a {key} to close the cycle."
        raise DesignError(f"{gap.describe(design)}. {remedy}", ("segment", key))


def joint_angles(segments: Sequence[Segment]) -> list[float]:
    """Where each segment starts, and where the last one ends."""
    return [0.0, *accumulate(segment.span for segment in segments)]


def joint_levels(segments: Sequence[Segment]) -> list[float]:
    """The displacement at those angles, measured from that at 0°."""
    return [0.0, *accumulate(segment.lift for segment in segments)]
