"""The `shaped` law: an acceleration that runs straight from knot to knot, integrated twice.

The knots give only proportions. The lift and the change of velocity are two conditions, so two factors are solved
for: one scales the knots above zero and the other those below.
"""

import math
from collections.abc import Sequence
from operator import mul

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.segment_table import Knot, Segment
from camstudio.motion.pieces import Formula, Piece, Shape
from camstudio.motion.spline import CLOSEST_POINTS, Ends

# The trapezoidal law.
DEFAULT_KNOTS = (Knot(0.125, 1.0), Knot(0.375, 1.0), Knot(0.625, -1.0), Knot(0.875, -1.0))


def knots_of(segment: Segment) -> list[Knot]:
    """In order along the span. Two at one place keep the order that they were given in, and make a step."""
    return sorted(segment.knots or DEFAULT_KNOTS, key=lambda knot: knot.at)


def has_end_knot(segment: Segment, side: int) -> bool:
    """Whether a knot, and not the neighbour, sets the acceleration at the start (0) or the end (1)."""
    return any(knot.at == side for knot in segment.knots)


def shaped_shape(segment: Segment, ends: Ends) -> Shape:
    """Displacement from the segment's start over x in [0, 1], as one cubic between each pair of knots."""
    span = math.radians(segment.span)
    places, accelerations = _solved(segment, knots_of(segment), ends, None)
    values = [each * span**2 for each in accelerations]
    pieces, level, velocity = [], 0.0, ends.start[0] * span
    for x0, x1, first, last in zip(places, places[1:], values, values[1:], strict=False):
        if width := x1 - x0:
            powers = 0.0, velocity * width, first * width**2 / 2, (last - first) * width**2 / 6
            pieces.append(Piece(Formula(powers), x0, x1, offset=level))
            level, velocity = level + sum(powers), velocity + (first + last) * width / 2
    return tuple(pieces)


def knot_accelerations(segment: Segment, knots: Sequence[Knot], ends: Ends, held: int | None = None) -> Floats:
    """What each of these knots comes to, per radian². Knot `held` is per radian² already, and is not scaled."""
    first = int(knots[0].at > 0)
    return np.array(_solved(segment, knots, ends, held)[1][first : first + len(knots)])


def _solved(segment: Segment, knots: Sequence[Knot], ends: Ends, held: int | None) -> tuple[list[float], list[float]]:
    """The places of the knots and of both ends, and the acceleration at each, per radian²."""
    rows = [(knot.at, knot.acceleration, number != held) for number, knot in enumerate(knots)]
    rows = [(0.0, ends.start[1], False)] * (knots[0].at > 0) + rows + [(1.0, ends.end[1], False)] * (knots[-1].at < 1)
    x = [float(at) for at, _, _ in rows]
    _require_apart(x)
    largest = max(abs(given) * scaled for _, given, scaled in rows) or 1.0
    free = [given / largest if scaled else 0.0 for _, given, scaled in rows]
    fixed = [0.0 if scaled else given for _, given, scaled in rows]

    # What a unit of acceleration at each place adds to the final velocity, and to the lift.
    on_velocity, on_lift = [], []
    for before, at, after in zip([0.0, *x], x, [*x[1:], 1.0], strict=False):
        behind, ahead = at - before, after - at
        on_velocity.append((behind + ahead) / 2)
        on_lift.append((behind * (1 - at + behind / 3) + ahead * (1 - at - ahead / 3)) / 2)
    span = math.radians(segment.span)
    velocity = (ends.end[0] - ends.start[0]) / span - sum(map(mul, on_velocity, fixed))
    lift = (segment.lift / span - ends.start[0]) / span - sum(map(mul, on_lift, fixed))

    # Knots that are all on one side of zero are scaled and tilted instead.
    shares = [float(each > 0) for each in free] if min(free) < 0 < max(free) else x
    groups = list(map(mul, free, shares)), [each * (1 - share) for each, share in zip(free, shares, strict=True)]
    a, b, c, d = (sum(map(mul, effect, group)) for effect in (on_velocity, on_lift) for group in groups)
    if abs(determinant := a * d - b * c) <= 1e-6 * abs(a * b) + 1e-200:
        raise DesignError(
            "no scaling of these knots makes the lift and meets the neighbours. Give at least two that are not zero: "
            "above it where the segment gains speed, and below it where it loses any.",
            ("knots",),
        )
    first, second = (velocity * d - b * lift) / determinant, (a * lift - velocity * c) / determinant
    return x, [own + first * one + second * other for own, one, other in zip(fixed, *groups, strict=True)]


def _require_apart(x: list[float]) -> None:
    crowded = (
        at
        for before, at, after in zip([x[0], *x], x, x[1:], strict=False)
        if (at in (before, 1) if at == after else after - at < CLOSEST_POINTS * (1 - 1e-6))
    )
    if (place := next(crowded, None)) is not None:
        raise DesignError(
            f"the knots are crowded at {place:g}. Keep them {CLOSEST_POINTS:g} of the span from each "
            "other and from its ends. Only one may be at an end, and two at any other place, to make a step.",
            ("knots",),
        )
