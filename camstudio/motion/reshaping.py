"""Edits to a motion's derivatives: a law turned into knots, a knot moved, the values at a free joint.

Velocities and accelerations are per radian here, as in the file.
"""

import math
from itertools import pairwise

import numpy as np
from msgspec.structs import replace

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.segment_table import MOST_KNOTS, Condition, Knot, Segment
from camstudio.design.units import to_digits
from camstudio.motion.cycle import Cycle
from camstudio.motion.editing import Segments, swapped, with_law
from camstudio.motion.following import end_values
from camstudio.motion.laws import END_VALUES, LAWS
from camstudio.motion.pieces import PieceTable, Shape
from camstudio.motion.polynomial import DERIVATIVES, followed, stated
from camstudio.motion.segment_shapes import shapes_of
from camstudio.motion.shaped import DEFAULT_KNOTS, has_end_knot, knot_accelerations, knots_of
from camstudio.motion.spline import CLOSEST_POINTS, Ends

_SAMPLES = 400  # steps along the span at which a knot may be fitted
_CLOSE_ENOUGH = 0.035  # of the peak acceleration, for chords. Least squares then comes closer.
_MOST_FITTED = 24
_ROOM = 5 * CLOSEST_POINTS  # that an edit leaves between knots


def as_shaped(segments: Segments, index: int, cycle: Cycle = Cycle.REPEATING) -> Segment:
    """The segment as a `shaped` one, with a few knots that follow its present acceleration.

    One with no acceleration to follow gets the default knots.
    """
    old, shapes = segments[index], shapes_of(segments, cycle)
    if old.law == "shaped":
        return old
    new, ends = with_law(old, "shaped"), end_values(shapes[index], old.span)
    knots = _fitted(shapes[index])
    for side in (0, 1):
        beside = (index + 2 * side - 1) % len(segments)
        theirs = end_values(shapes[beside], segments[beside].span)[1 - side, 2]
        # An end knot is needed only to keep a jump. Without one the joint stays matched.
        if not ends[side, 2] or math.isclose(theirs, ends[side, 2], rel_tol=1e-3):
            knots = [knot for knot in knots if knot.at != side]
    kept = {name: to_digits(ends[end], 9) or None for end, name in END_VALUES.items()}
    made = replace(new, knots=_in_proportion(sorted(knots, key=lambda knot: knot.at), 4) or DEFAULT_KNOTS, **kept)
    shapes_of(swapped(segments, index, made), cycle)
    return made


def _fitted(shape: Shape) -> list[Knot]:
    """Knots where chords stray furthest from the acceleration (Douglas and Peucker), with heights by least squares."""
    table = PieceTable(shape)
    starts, ends = table.ends()

    def acceleration(x: Floats, inside: tuple[float, float]) -> Floats:
        return table.evaluate(table.piece_at(np.clip(x, inside[0] + 1e-9, inside[1] - 1e-9)), x)[2]

    grid = np.arange(_SAMPLES + 1) / _SAMPLES
    peak = np.abs(acceleration(grid, (0, 1))).max()
    if peak <= 1e-9 * np.abs(ends[:2]).max():
        return []
    steps = table.x0[1:][np.abs(starts[2, 1:] - ends[2, :-1]) > 0.01 * peak].tolist()
    steps = steps if len(steps) <= 4 and (np.diff([0, *steps, 1]) > _ROOM).all() else []
    knots = []
    for stretch in pairwise([0.0, *steps, 1.0]):
        x = np.array([stretch[0], *grid[(grid > stretch[0] + _ROOM) & (grid < stretch[1] - _ROOM)], stretch[1]])
        y = acceleration(x, stretch)
        chosen = _corners(x, y, _CLOSE_ENOUGH * peak, _MOST_FITTED // (len(steps) + 1))
        hats = np.array([np.interp(x, x[chosen], row) for row in np.eye(len(chosen))]).T
        heights = y[chosen]
        heights[1:-1] += np.linalg.lstsq(hats[:, 1:-1], y - hats @ heights, rcond=None)[0]
        knots += [Knot(round(at, 6), height) for at, height in zip(x[chosen].tolist(), heights.tolist(), strict=True)]
    inner = [knot for knot in knots if 0 < knot.at < 1 and abs(knot.acceleration) > 1e-6 * peak]
    if len(inner) < 2:  # nearly a straight line, and each of the two factors needs a knot to scale
        more = [at for at in (0.2, 0.4, 0.6, 0.8) if all(abs(at - knot.at) > 0.05 for knot in knots)]
        knots += map(Knot, more, acceleration(np.array(more), (0, 1)).tolist())
    return knots


def _corners(x: Floats, y: Floats, tolerance: float, most: int) -> list[int]:
    """Places that stray equally are taken together, so that a symmetrical law gets symmetrical knots."""
    chosen = [0, len(x) - 1]
    while len(chosen) < most:
        miss = np.abs(y - np.interp(x, x[chosen], y[chosen]))
        if miss.max() <= tolerance:
            break
        worst = np.flatnonzero(miss >= miss.max() * (1 - 1e-9))
        chosen = sorted({*chosen, int(worst[0]), int(worst[-1])})
    return chosen


def _in_proportion(knots: list[Knot], decimals: int = 7) -> tuple[Knot, ...]:
    """With the largest as 1."""
    peak = max((abs(knot.acceleration) for knot in knots), default=0.0) or 1.0
    return tuple(Knot(knot.at, round(knot.acceleration / peak, decimals) + 0.0) for knot in knots)


def _actual_knots(segments: Segments, index: int, cycle: Cycle) -> tuple[list[Knot], Ends]:
    """A shaped segment's knots as they have been scaled, and what it meets at its ends."""
    segment, knots = segments[index], knots_of(segments[index])
    start, end = end_values(shapes_of(segments, cycle)[index], segment.span)[:, 1:3].tolist()
    ends = Ends(tuple(start), tuple(end))
    values = knot_accelerations(segment, knots, ends).tolist()
    if not any(values):
        raise DesignError("the segment does not move, so it has no acceleration to shape. Give it a lift.")
    return [Knot(knot.at, value) for knot, value in zip(knots, values, strict=True)], ends


def with_knot_moved(
    segments: Segments, index: int, number: int, at: float, acceleration: float, cycle: Cycle = Cycle.REPEATING
) -> Segments:
    """Knot `number`, counted along the span, put there as far as its neighbours allow. The others are scaled to suit.

    A knot at an end stays at it. If too few others are left to make up for it, its own height gives way.
    """
    segment = segments[index]
    knots, ends = _actual_knots(segments, index, cycle)
    before, old, after = [0.0, *(knot.at for knot in knots), 1.0][number : number + 3]
    at = round(min(max(at, before + _ROOM), after - _ROOM), 6)
    in_step = old in (before, after) and abs(at - old) < 2 * _ROOM  # a step parts only when it is pulled apart
    if old in (0, 1) or in_step or after - before < 2 * _ROOM:
        at = old
    height, knots[number] = knots[number].acceleration, Knot(at, acceleration)
    try:
        values = knot_accelerations(segment, knots, ends, held=number).tolist()
        knots = [Knot(knot.at, value) for knot, value in zip(knots, values, strict=True)]
    except DesignError:
        knots[number] = Knot(at, height)
    return swapped(segments, index, replace(segment, knots=_in_proportion(knots)))


def with_knot_added(segments: Segments, index: int, at: float, cycle: Cycle = Cycle.REPEATING) -> Segments:
    """A knot on the present curve of a shaped segment, which leaves the motion as it is."""
    knots, ends = _actual_knots(segments, index, cycle)
    if len(knots) >= MOST_KNOTS:
        raise DesignError(f"a segment can have at most {MOST_KNOTS} knots. Remove one first.")
    places = [0.0, *(knot.at for knot in knots), 1.0]
    if min(abs(at - place) for place in places) < _ROOM:
        raise DesignError("that is too near another knot, or the segment's end. Add it further away.")
    height = float(np.interp(at, places, [ends.start[1], *(knot.acceleration for knot in knots), ends.end[1]]))
    knots.insert(sum(knot.at < at for knot in knots), Knot(round(at, 6), height))
    return swapped(segments, index, replace(segments[index], knots=_in_proportion(knots)))


def without_knot(segments: Segments, index: int, number: int) -> Segments:
    knots = knots_of(segments[index])
    if len(knots) <= 2:
        raise DesignError("a shaped segment needs two knots. Add another first, or choose another law.")
    return swapped(segments, index, replace(segments[index], knots=(*knots[:number], *knots[number + 1 :])))


def is_free(segments: Segments, joint: int, order: int, cycle: Cycle = Cycle.REPEATING) -> bool:
    """Whether the velocity (1) or acceleration (2) can be chosen where segment `joint` starts."""
    if not cycle.repeats and not 0 < joint < len(segments):
        return False
    return all(
        (segment.law == "polynomial" or LAWS[segment.law].follows_neighbours)
        and not (order == 2 and has_end_knot(segment, side))
        for side, segment in enumerate((segments[joint % len(segments)], segments[joint - 1]))
    )


def joint_value(segments: Segments, joint: int, order: int) -> float | None:
    """The velocity (1) or acceleration (2) that has been given for a free joint, if any has."""
    sides = list(enumerate((segments[joint % len(segments)], segments[joint - 1])))
    given = [stated(segment, side, order) for side, segment in sides]
    given += [getattr(segment, END_VALUES[side, order]) for side, segment in sides]
    return next((value for value in given if value is not None), None)


def with_joint_value(segments: Segments, joint: int, order: int, value: float | None) -> Segments:
    """Both segments at a free joint with this velocity (1) or acceleration (2).

    None lets go of it, except in a polynomial, whose conditions stay.
    """
    sides = list(enumerate((joint % len(segments), (joint - 1) % len(segments))))
    polynomials = [(side, index) for side, index in sides if segments[index].law == "polynomial"]
    if polynomials and value is not None:
        # One that follows goes on doing so, if the other can hold the value.
        leading = [(side, index) for side, index in polynomials if (side, order) not in followed(segments[index])]
        for side, index in leading or polynomials:
            segments = swapped(segments, index, _with_condition(segments[index], side, order, value))
    for side, index in sides:
        if segments[index].law != "polynomial":
            held = None if side or polynomials else value
            segments = swapped(segments, index, replace(segments[index], **{END_VALUES[side, order]: held}))
    return segments


def _with_condition(segment: Segment, side: int, order: int, value: float) -> Segment:
    rows, name = list(segment.conditions), DERIVATIVES[order]
    here = [number for number, row in enumerate(rows) if row.at == side]
    if not here:
        here = [side * len(rows)]
        rows.insert(here[0], Condition(float(side)))
    for number in [number for number in here if getattr(rows[number], name) is not None] or here[:1]:
        rows[number] = replace(rows[number], **{name: value})
    return replace(segment, conditions=tuple(rows))
