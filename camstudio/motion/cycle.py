"""What the segments must add up to, and whether they do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import ClassVar

from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.units import ANGLE, tidy
from camstudio.records import record


@record
class Cycle:
    """How the segments lie on the cam. Only a cycle that repeats can start anywhere but at 0°."""

    repeats: bool
    fills_a_turn: bool
    start: float = 0.0  # the cam angle at which the first segment starts, from 0° up to but not including 360°

    REPEATING: ClassVar["Cycle"]  # the spans total 360° and the lifts 0, and the last segment runs into the first
    STROKE: ClassVar["Cycle"]  # there and back, with spans that total 360°
    SECTOR: ClassVar["Cycle"]  # there and back, with spans that total at most 360°

    @property
    def unshifted(self) -> "Cycle":
        return Cycle.REPEATING if self.repeats else self


Cycle.REPEATING, Cycle.STROKE, Cycle.SECTOR = Cycle(True, True), Cycle(False, True), Cycle(False, False)

NO_START_ANGLE = (
    "an open cam starts at 0°, which is one end of its travel. To start its motion later, put a dwell first."
)


def cycle_of(design: Design) -> Cycle:
    if design.cam.open:
        return Cycle.SECTOR if design.rules.makes_sectors else Cycle.STROKE
    start = within_a_turn(design.start_angle)
    return Cycle(True, True, start) if start else Cycle.REPEATING


def as_an_end(angle: float) -> float:
    """The same above 0° and up to 360°, as the end of a range is written."""
    return within_a_turn(angle) or 360.0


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
    span = span if cycle.fills_a_turn else min(span, 0.0)
    lift = -math.fsum(segment.lift for segment in segments) if cycle.repeats else 0.0
    largest = max(abs(segment.lift) for segment in segments)
    return Gap(round(span, 11) if abs(span) > 1e-6 else 0.0, tidy(lift) if abs(lift) > 1e-8 * largest else 0.0)


def require_closed(design: Design) -> None:
    if design.cam.open and within_a_turn(design.start_angle):
        raise DesignError(f"{NO_START_ANGLE} Set the start angle to 0.", ("start_angle",))
    if gap := gap_of(design.segments, cycle_of(design)):
        key = "span" if gap.span else "lift"
        remedy = "Change a span." if design.cam.open else f"Change a {key} to close the cycle."
        raise DesignError(f"{gap.describe(design)}. {remedy}", ("segment", key))


def joint_angles(segments: Sequence[Segment], cycle: Cycle = Cycle.REPEATING) -> list[float]:
    """Where each segment starts, and where the last one ends. They rise from the cycle's start, and can pass 360°."""
    return list(accumulate((segment.span for segment in segments), initial=cycle.start))


def joint_levels(segments: Sequence[Segment]) -> list[float]:
    """The displacement at those angles, measured from that at the first."""
    return [0.0, *accumulate(segment.lift for segment in segments)]


def joint_positions(segments: Sequence[Segment]) -> list[float]:
    """The same, measured from the lowest of them."""
    levels = joint_levels(segments)
    lowest = min(levels)
    return [tidy(round(level - lowest, 10)) for level in levels]
