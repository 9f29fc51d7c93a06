"""Whether the segments make one whole turn and come back to where they started."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment
from camstudio.design.units import ANGLE, tidy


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


def gap_of(segments: Sequence[Segment]) -> Gap:
    """Gaps small enough to be rounding, such as three spans of 33.3333333, count as closed."""
    span = 360 - math.fsum(segment.span for segment in segments)
    lift = -math.fsum(segment.lift for segment in segments)
    largest = max(abs(segment.lift) for segment in segments)
    return Gap(round(span, 11) if abs(span) > 1e-6 else 0.0, tidy(lift) if abs(lift) > 1e-8 * largest else 0.0)


def require_closed(design: Design) -> None:
    if gap := gap_of(design.segments):
        key = "span" if gap.span else "lift"
        raise DesignError(f"{gap.describe(design)}. Change a {key} to close the cycle.", ("segment", key))


def joint_angles(segments: Sequence[Segment]) -> list[float]:
    """Where each segment starts, and where the last one ends."""
    return [0.0, *accumulate(segment.span for segment in segments)]


def joint_levels(segments: Sequence[Segment]) -> list[float]:
    """The displacement at those angles, measured from that at 0°."""
    return [0.0, *accumulate(segment.lift for segment in segments)]
