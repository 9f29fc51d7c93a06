"""The shapes of segments that take values from their neighbours.

Most such values are known at once, as the neighbour has a shape of its own or states them. The rest fall out of a
neighbour's shape, which may itself follow another, even right round the cycle. Every shape is linear in its end
values, so those are found together from one set of linear equations.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.segment_table import Segment
from camstudio.motion.laws import END_VALUES, LAWS
from camstudio.motion.pieces import Shape
from camstudio.motion.polynomial import DERIVATIVES, followed, polynomial_shape, stated
from camstudio.motion.shaped import has_end_knot, shaped_shape
from camstudio.motion.spline import Ends, spline_shapes

End = tuple[int, int, int]  # a segment, its start (0) or end (1), and the order of a derivative

LEAST_JERK = ("blend", "spline")


@lru_cache(maxsize=600)
def end_values(shape: Shape, span: float) -> Floats:
    """Displacement and its derivatives per radian, (2, 4), at the start and end of a shape over `span` degrees."""
    rows, radians = (shape[0].at_end(0), shape[-1].at_end(1)), math.radians(span)
    noise = 1e-9 * max(abs(each) for row in rows for each in row[:3])
    return np.array([[0.0 if abs(each) < noise else each / radians**n for n, each in enumerate(row)] for row in rows])


def wanted_by(segment: Segment) -> list[tuple[int, int]]:
    """The side and the order of each derivative that the segment takes from a neighbour."""
    if not LAWS[segment.law].follows_neighbours:
        return followed(segment)
    return [(side, order) for side, order in END_VALUES if order == 1 or not has_end_knot(segment, side)]


def following_shapes(segments: Sequence[Segment], own: Mapping[int, Shape], repeats: bool) -> dict[int, Shape]:
    """A shape for each segment that has none of its `own`. Where an open cam ends, the neighbour is rest."""
    free = [index for index in range(len(segments)) if index not in own]
    wanted = {(index, *each) for index in free for each in wanted_by(segments[index])}
    values: dict[End, float] = {}
    sources: dict[End, End] = {}
    for end in sorted(wanted):
        index, side, order = end
        beside = index + 2 * side - 1
        other = beside % len(segments), 1 - side, order
        if not repeats and not 0 <= beside < len(segments):
            values[end] = _suggested(segments, end) or 0.0
        elif other[0] in own:
            values[end] = float(end_values(own[other[0]], segments[other[0]].span)[other[1:]])
        elif other in wanted:
            values |= _at_free_joint(segments, end, other)
        elif (value := stated(segments[other[0]], *other[1:])) is not None:
            values[end] = value
        else:
            sources[end] = other
    if sources:
        return _with_sources(segments, free, values, sources, repeats)
    return _shapes(segments, free, values, repeats)


def _suggested(segments: Sequence[Segment], end: End) -> float | None:
    """What the segment asks for, where its neighbour leaves the value open."""
    return getattr(segments[end[0]], END_VALUES[end[1:]]) if end[1:] in END_VALUES else None


def _at_free_joint(segments: Sequence[Segment], end: End, other: End) -> dict[End, float]:
    """The value where two segments follow each other. Nothing, if least jerk is to decide it."""
    later, earlier = sorted((end, other), key=lambda each: each[1])
    for each in (later, earlier):
        if (value := _suggested(segments, each)) is not None:
            return {end: value}
    laws = segments[earlier[0]].law, segments[later[0]].law
    if "shaped" in laws:
        return {end: 0.0}
    if all(law in LEAST_JERK for law in laws):
        return {}
    name = DERIVATIVES[end[2]]
    raise DesignError(
        f"segment {earlier[0] + 1} ends and segment {later[0] + 1} starts by following the other's {name}, so "
        f"nothing fixes it. Give the {name} there in one of them.",
        ("segment", (later if laws[1] == "polynomial" else earlier)[0], "conditions"),
    )


def _shapes(
    segments: Sequence[Segment], which: Iterable[int], values: Mapping[End, float], repeats: bool
) -> dict[int, Shape]:
    """These segments' shapes. With one blend or spline come all the others, as they are solved together."""
    shapes: dict[int, Shape] = {}
    for index in which:
        segment = segments[index]
        if segment.law in LEAST_JERK:
            if index not in shapes:
                free = [number for number, each in enumerate(segments) if each.law in LEAST_JERK]
                shapes |= spline_shapes(segments, free, values, repeats)
            continue
        try:
            if segment.law == "shaped":
                start, end = ((values[index, side, 1], values.get((index, side, 2), 0.0)) for side in (0, 1))
                shapes[index] = shaped_shape(segment, Ends(start, end))
            else:
                shapes[index] = polynomial_shape(segment, tuple(values[index, *each] for each in followed(segment)))
        except DesignError as error:
            raise DesignError(error.reason, ("segment", index, *error.field)) from None
    return shapes


def _with_sources(
    segments: Sequence[Segment], free: list[int], values: dict[End, float], sources: dict[End, End], repeats: bool
) -> dict[int, Shape]:
    """The shapes in which each key of `sources` has the value that its source turns out to have."""
    size = max(abs(segment.lift) for segment in segments) or 1.0
    scale = np.array([size / math.radians(segments[index].span) ** order for index, _, order in sources])

    def found(shapes: Mapping[int, Shape], otherwise: Floats) -> Floats:
        read = otherwise.copy()
        for row, (index, side, order) in enumerate(sources.values()):
            if index in shapes:
                read[row] = end_values(shapes[index], segments[index].span)[side, order] / scale[row]
        return read

    zeros = values | dict.fromkeys(sources, 0.0)
    at_zero = found(_shapes(segments, free, zeros, repeats), scale)
    responses = [
        found(_shapes(segments, [end[0]], zeros | {end: step}, repeats), at_zero) - at_zero
        for end, step in zip(sources, scale.tolist(), strict=True)
    ]
    matrix = np.eye(len(sources)) - np.transpose(responses)
    _, strengths, directions = np.linalg.svd(matrix)
    if strengths[-1] > 1e-10 * max(strengths[0], 1.0):
        solution = np.linalg.solve(matrix, at_zero)
        shapes = _shapes(segments, free, values | dict(zip(sources, (solution * scale).tolist(), strict=True)), repeats)
        if np.allclose(found(shapes, solution), solution, rtol=1e-6, atol=1e-6):
            return shapes
    index, side, order = list(sources)[int(np.abs(directions[-1]).round(9).argmax())]
    raise DesignError(
        f"the {DERIVATIVES[order]} at its {('start', 'end')[side]} follows segments that only follow each other, so "
        "nothing fixes it. Give it a value at one of their joints.",
        ("segment", index, LAWS[segments[index].law].rows or "law"),
    )
