"""Setting a follower down on a cam's base circle or base line.

Each function gives the guide, whose `rest` is NaN where the follower cannot rest there or make its own `stroke`, in
lengths or degrees. A dimension of the design may be a column of variants.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH
from camstudio.geometry.guides import Arm, FollowerGuide, Slide


class Seating(NamedTuple):
    """Both take the design, the prime radius (or height) and the stroke."""

    guide: Callable[[Design, Any, float], FollowerGuide]
    refusal: Callable[[Design, float, float], DesignError]  # why `rest` is NaN


def unless(impossible: Any, value: Any) -> Any:
    """NaN where it is impossible. Plain numbers stay plain."""
    if getattr(impossible, "ndim", 0) or getattr(value, "ndim", 0):
        return np.where(impossible, np.nan, value)
    return math.nan if impossible else float(value)


def _slide_on_circle(design: Design, prime: Any, stroke: float) -> Slide:
    square = prime**2 - design.follower.offset**2
    return Slide(design.follower.offset, np.sqrt(unless(square <= 1e-9 * prime**2, square)))


def _level_slide(design: Design, prime: Any, stroke: float) -> Slide:
    return Slide(design.follower.offset, prime)


def _arm_on_circle(design: Design, prime: Any, stroke: float) -> Arm:
    pivot, arm = _arm_sizes(design)
    cosine = (pivot**2 + arm**2 - prime**2) / (2 * pivot * arm)
    rest = np.arccos(unless(abs(cosine) >= 1 - 1e-12, cosine))
    return Arm(pivot, unless(rest + math.radians(stroke) >= math.pi - 1e-8, rest), arm)


def _flat_arm_on_circle(design: Design, prime: Any, stroke: float) -> Arm:
    pivot, offset = _arm_sizes(design)[0], design.follower.face_offset
    rest = _short_of_upright((prime + offset) / pivot, stroke)
    return Arm(pivot, rest, pivot * np.cos(rest), offset)


def _arm_on_line(design: Design, prime: Any, stroke: float) -> Arm:
    (pivot, arm), height = _arm_sizes(design), design.follower.pivot_height
    if height is None:
        height = prime + arm * math.sin(math.radians(min(stroke, 180) / 2))
    return Arm(pivot, _short_of_upright((prime - height) / arm, stroke), arm, height=height)


def _arm_sizes(design: Design) -> tuple[Any, Any]:
    return design.follower.pivot_distance, design.follower.arm_length


def _short_of_upright(sine: Any, stroke: float) -> Any:
    rest = np.arcsin(unless(abs(sine) >= 1, sine))
    return unless(rest + math.radians(stroke) >= math.pi / 2 - 1e-8, rest)


def _slide_misses(design: Design, prime: float, stroke: float) -> DesignError:
    return DesignError(
        f"at {design.show(design.follower.offset, LENGTH)} the follower misses the base circle. Keep the offset within "
        f"±{design.show(prime, LENGTH)} (base plus tip radius), or enlarge the base radius.",
        ("follower", "offset"),
    )


def _arm_misses_circle(design: Design, prime: float, stroke: float) -> DesignError:
    if not math.isnan(rest := _arm_on_circle(design, prime, 0.0).rest):
        return _passes_dead_centre(design, stroke, 180 - math.degrees(rest))
    pivot, arm = _arm_sizes(design)
    arm, distance, least, most = (design.show(each, LENGTH) for each in (arm, pivot, abs(pivot - prime), pivot + prime))
    return DesignError(
        f"an arm of {arm} cannot rest on the base circle from a pivot_distance of {distance}. Make it between {least} "
        f"and {most}, or move the pivot.",
        ("follower", "arm_length"),
    )


def _face_misses_circle(design: Design, prime: float, stroke: float) -> DesignError:
    if not math.isnan(rest := _flat_arm_on_circle(design, prime, 0.0).rest):
        return _passes_dead_centre(design, stroke, 90 - math.degrees(rest))
    return DesignError(
        "the face cannot rest on the base circle. The pivot must be further away than the base radius plus "
        f"the face_offset, {design.show(abs(prime + design.follower.face_offset), LENGTH)}.",
        ("follower", "pivot_distance"),
    )


def _arm_misses_line(design: Design, prime: float, stroke: float) -> DesignError:
    return DesignError(
        f"the arm must reach a height of {design.show(prime, LENGTH)}, and swing {design.show(stroke, ANGLE)} "
        "more without passing upright. Lengthen it, or bring the pivot nearer that height.",
        ("follower", "arm_length"),
    )


def _passes_dead_centre(design: Design, stroke: float, room: float) -> DesignError:
    return DesignError(
        f"the arm swings {design.show(stroke, ANGLE)}, but after {design.show(room, ANGLE)} it passes dead "
        "centre and the cam cannot drive it. Reduce the lift, or move the pivot further away.",
        ("follower", "pivot_distance"),
    )


# By `follower.motion` and the tip's shape.
Seatings = dict[tuple[str, str], Seating]
ON_A_CIRCLE: Seatings = {
    ("translating", "round"): Seating(_slide_on_circle, _slide_misses),
    ("translating", "flat"): Seating(_level_slide, _slide_misses),
    ("oscillating", "round"): Seating(_arm_on_circle, _arm_misses_circle),
    ("oscillating", "flat"): Seating(_flat_arm_on_circle, _face_misses_circle),
}
ON_A_LINE: Seatings = {
    ("translating", "round"): Seating(_level_slide, _slide_misses),
    ("oscillating", "round"): Seating(_arm_on_line, _arm_misses_line),
}
