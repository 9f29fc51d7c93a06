"""How near a linkage comes to the follower that drives it, and to its own two pivots, for one design.

Each part is a straight bar with round ends, at a row of places in the follower's swing.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from camstudio.analysis.collisions import Approach, outlines_of
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats, Points, cross, nearest_share
from camstudio.geometry.linkage_parts import linkage_parts
from camstudio.geometry.silhouettes import Passage

_SWING = np.linspace(0, 1, 65)


class _Part(NamedTuple):
    name: str
    start: Any
    end: Any
    radius: float


class _Pair(NamedTuple):
    part: _Part
    obstacle: _Part
    certain: bool  # that the two share a plane


def from_bar(points: Any, start: Any, along: Any) -> Any:
    """To each point, from the nearest place on a bar."""
    offset = points - start
    return offset - along * nearest_share(offset, along)


def crossings(trace: Trace, wanted: float, assumed: str) -> Iterator[Approach]:
    """Those pairs that come nearer than is `wanted`."""
    mechanism = trace.mechanism
    travel = mechanism.kinematics.transmission.full_travel(mechanism.program.stroke) * _SWING
    pairs = list(_pairs(trace, travel))
    ends = np.empty((4, len(pairs), len(travel)), complex)
    for row, (part, obstacle, _) in enumerate(pairs):
        ends[0, row], ends[1, row], ends[2, row], ends[3, row] = part.start, part.end, obstacle.start, obstacle.end
    apart, nearest = _between(ends)
    for (part, obstacle, certain), distance, places in zip(pairs, apart, nearest, strict=True):
        if distance.min() - part.radius - obstacle.radius < wanted:
            gap = np.interp(trace.follower_motion[0], travel, distance) - part.radius - obstacle.radius
            # Centre lines that cross have no depth, but must not count as touching only.
            passage = Passage(np.where(gap == 0, -1e-6, gap), lambda: trace.angle)
            place = _always(complex(places[distance.argmin()]))
            yield Approach(part.name, obstacle.name, passage, place, assumed=assumed, certain=certain)


def _always(place: complex) -> Any:
    return lambda _: place


def _between(ends: Points) -> tuple[Floats, Points]:
    """From the bar between the first two rows to that between the last two, with the end that is nearest the other."""
    start = ends[[2, 2, 0, 0]]
    along = ends[[3, 3, 1, 1]] - start
    distance, side = np.abs(from_bar(ends, start, along)), cross(along, ends - start)
    crossed = (side[0] * side[1] < 0) & (side[2] * side[3] < 0)
    return np.where(crossed, 0.0, distance.min(axis=0)), np.take_along_axis(ends, distance.argmin(axis=0)[None], 0)[0]


def _pairs(trace: Trace, travel: Floats) -> Iterator[_Pair]:
    """A pivot crosses the plane of the tips. A bar may lie in a layer beside them, or beyond the end of a pivot."""
    mechanism, design = trace.mechanism, trace.mechanism.design
    parts = linkage_parts(mechanism.kinematics, travel)
    assert parts
    assert design.tool
    half = (design.tool.bar_width or 0.0) / 2
    crank, *driven = (_Part(*bar, half) for bar in parts.bars)
    boss = _Part("arm's pivot", parts.pivot, parts.pivot, outlines_of(trace).boss_radius)
    tips, arms = zip(*_followers(trace, travel), strict=True)
    yield from (_Pair(bar, boss, False) for bar in driven)
    if not mechanism.kind.grooved:  # or the tip is sunk in the cam, behind the bars
        yield from (_Pair(bar, tip, False) for bar in driven for tip in tips)
    if parts.rocker_pivot is not None:
        post = _Part("rocker's pivot", parts.rocker_pivot, parts.rocker_pivot, half)
        yield from (_Pair(post, each, True) for each in (*tips, boss))
        straight = () if design.follower.cranked else arms
        yield from (_Pair(post, each, False) for each in (*straight, crank, driven[0]))


def _followers(trace: Trace, travel: Floats) -> Iterator[tuple[_Part, _Part]]:
    """Each tip and its arm. A face or a shoe is the line between its two ends."""
    second = trace.opposite
    for each in (trace, second) if second and second.mechanism.wall.mirrored else (trace,):
        wall, pair, outlines = each.mechanism.wall, each.mechanism.kinematics, outlines_of(each)
        ends, arm = [outlines.tip_place] * 2, outlines.arm
        if pair.tip.has_face:
            outline = outlines.tip_place + outlines.tip_outline
            ends = [outline[outline.real.argmin()], outline[outline.real.argmax()]]
        own = np.array([*ends, arm.start, arm.end])[:, None]
        places = wall.as_built(pair.guide.carried(own, travel[::-1] if wall.mirrored else travel))
        which, radius = "second " if wall.mirrored else "", pair.tip.own_radius if pair.tip.rolls else 0.0
        yield (
            _Part(which + pair.tip.noun, places[0], places[1], radius),
            _Part(f"{which}arm", places[2], places[3], arm.start_radius),
        )
