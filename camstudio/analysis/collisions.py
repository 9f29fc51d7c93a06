"""How near the parts come to each other in the course of the travel.

The tip and its own cam are not here: the checks on undercut and on an open cam's ends see to those.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import Peak, Ranges, lowest, surface_traces, where_positive
from camstudio.analysis.shape import metal_surface
from camstudio.arrays import Floats, Indices, Mask, Points
from camstudio.caching import cached_property
from camstudio.geometry.parts import Bar, FollowerOutlines
from camstudio.geometry.silhouettes import Outline, Passage, Silhouette, gap_to_column
from camstudio.geometry.tips import KNIFE_ANGLE
from camstudio.geometry.walls import FIRST, MIDDLE, Wall

_LINES, _HALVINGS = 9, 3  # of the search across a stem's foot
_STRETCH = 16  # points of an outline that are ruled out together


@dataclass(frozen=True, eq=False)
class Approach:
    """Of one part to another. Only `least` takes variants."""

    part: str  # these two are nouns for a sentence
    obstacle: str
    passage: Passage
    place: Callable[[float], complex]  # in the machine's frame, at a cam angle
    wall: Wall = FIRST
    assumed: str = ""  # sentences on what the design does not give
    certain: bool = True  # False if the parts may well lie in different planes
    reach: float = 0.0  # of the part beyond its centre, where it is round

    @cached_property
    def least(self) -> Floats:
        """Keeping the last axis."""
        return self.passage.gap.min(axis=-1, keepdims=True)

    @cached_property
    def _in_order(self) -> tuple[Floats, Floats]:
        met = np.isfinite(self.passage.gap)
        angle, gap = self.passage.angle()[met], self.passage.gap[met]
        order = angle.argsort(kind="stable")
        return angle[order], gap[order]

    @cached_property
    def nearest(self) -> Peak:
        return lowest(*self._in_order)

    def closer_than(self, gap: float) -> Ranges:
        return where_positive(self._in_order[0], gap - self._in_order[1])


@once_per_trace
def outlines_of(trace: Trace) -> FollowerOutlines:
    mechanism = trace.mechanism
    return FollowerOutlines(mechanism.design.follower, trace.contact)


@once_per_trace
def body_of(trace: Trace) -> Silhouette | None:
    mechanism = trace.mechanism
    if mechanism.design.follower.beside_cam:
        return None
    body = mechanism.kind.silhouette(mechanism.design, mechanism.track, trace.contact)
    return replace(body, points=metal_surface(trace)) if isinstance(body, Outline) and mechanism.track.closed else body


def _play(trace: Trace) -> Any:
    """The travel between resting on one wall and on the other, at each station. `trace` is either wall's."""
    backlash = trace.mechanism.design.cam.clearance
    if not backlash or len(trace.mechanism.kind.walls) == 1:
        return 0.0
    return backlash / np.fmax(np.abs(trace.contact.normal_velocity_ratio), 1e-3)


def tip_back(trace: Trace) -> Any:
    """How far what must stay below a slide's guide reaches above the tip's centre."""
    mechanism = trace.mechanism
    return 0.0 if mechanism.design.follower.beside_cam and mechanism.tip.rolls else outlines_of(trace).tip_back


def highest_travel(trace: Trace) -> Floats:
    """Of the tip at each station, on the far side of any play. A train's load may overshoot, but its tip does not."""
    travel: Floats = trace.follower_motion[0] + (_play(trace.opposite) if trace.opposite else 0.0)
    return travel


def walls_of(trace: Trace) -> list[Trace]:
    return [each for each in surface_traces(trace) if each.mechanism.track.section is MIDDLE]


def past_the_cam(trace: Trace, part: str, place: Any, reach: float, assumed: str) -> Iterator[Approach]:
    """Of a round part that stands still, and that crosses the plane of every plate."""
    for each in walls_of(trace):
        if body := body_of(each):
            wall = each.mechanism.wall
            passage = body.passing(wall.as_built(np.asarray(place)))
            assumptions = f"{assumed} {body.assumed}".strip()
            yield Approach(
                part,
                wall.name if wall.mirrored else body.noun,
                Passage(passage.gap - reach, passage.angle),
                lambda _: complex(place),
                wall,
                assumptions,
                not body.overhung,
                reach,
            )


@once_per_trace
def to_pivot(trace: Trace) -> list[Approach]:
    """Of the cam, and of a roller on a short arm."""
    pivot, boss = trace.mechanism.kinematics.guide.anchor, outlines_of(trace).boss_radius
    part, assumed = ("pivot", "") if boss else ("pivot's centre", "Give the pivot's diameter to judge its boss.")
    found = list(past_the_cam(trace, part, pivot, boss, assumed))
    for each in walls_of(trace):
        pair, wall = each.mechanism.kinematics, each.mechanism.wall
        if pair.tip.rolls and not wall.outer:
            gap = pair.guide.reach - pair.tip.own_radius - boss + np.zeros(2, np.float32)
            passage = Passage(gap, lambda: trace.angle[[0, -1]])
            roller = "second roller" if wall.mirrored else "roller"
            found.append(Approach(part, roller, passage, lambda _: complex(pivot), wall, assumed, reach=boss))
    return found


@once_per_trace
def to_guide(trace: Trace) -> list[Approach]:
    """Of the tip and the cam, to the near bearing."""
    mechanism, pair = trace.mechanism, trace.mechanism.kinematics
    assert mechanism.bearings
    follower = mechanism.design.follower
    middle = pair.guide.anchor + 1j * mechanism.bearings.near
    half = (mechanism.bearings.width or follower.stem_diameter or 0.0) / 2  # it is no narrower than its stem
    tip = "roller's pin" if follower.beside_cam and pair.tip.rolls else pair.tip.noun
    gap = mechanism.bearings.near - pair.guide.rest - tip_back(trace) - highest_travel(trace)
    found = [Approach(tip, "guide", Passage(gap, lambda: trace.angle), lambda _: complex(middle))]
    found += _past_the_core(trace, "guide", half, mechanism.bearings.near + 0 * trace.angle)
    assumed = "" if mechanism.bearings.width else "Give the guide's width to judge its corners."
    if not half:
        return [*found, *past_the_cam(trace, "guide", middle, 0.0, assumed)]
    # A point of the cam is nearest the edge at a corner, where the edge is nearest the axis, or where the cam stops.
    for aside in (np.clip(-middle.real, -half, half), -half, half):
        found += past_the_cam(trace, "guide", middle + aside, 0.0, assumed)
    for each in walls_of(trace):
        if isinstance(body := body_of(each), Outline) and not (body.endless or body.overhung):
            wall = each.mechanism.wall
            passage = _when_stopped(body, gap_to_column(wall.as_built(body.at_both_ends()), middle, half))
            obstacle = wall.name if wall.mirrored else body.noun
            found.append(Approach("guide", obstacle, passage, lambda _: complex(middle), wall, assumed))
    return found


def _when_stopped(body: Outline, gap: Floats) -> Passage:
    return Passage(gap, lambda: body.at_ends(0.0, body.extent))


@once_per_trace
def to_stem(trace: Trace) -> list[Approach]:
    """Of the cam to the whole of the stem's foot, along the slide, and to its sides where the cam stops.

    A face shields a stem that is no wider.
    """
    pair, outlines = trace.mechanism.kinematics, outlines_of(trace)
    half, foot, line = outlines.stem_radius, pair.guide.rest + outlines.stem_foot, pair.guide.anchor.real
    shielded, travel = outlines.face[1], trace.follower_motion[0]
    assumed = "It is taken to end square, level with the roller's centre." if pair.tip.rolls else ""
    if not pair.tip.has_breadth:
        assumed = f"It is taken to be ground to a point of {KNIFE_ANGLE:g}°."

    def height_at(angle: Any, aside: Any = half) -> Floats:
        return pair.guide.rest + pair.tip.stem_foot(shielded, abs(aside)) + np.interp(angle, trace.angle, travel)

    def under(body: Outline, aside: Any) -> Passage:
        aside = np.where(np.abs(aside) < shielded, np.copysign(shielded, aside), aside).astype(body.points.real.dtype)
        gap, angle = body.under(line + aside, lambda angle: height_at(angle, aside))
        counts = half > shielded
        if not pair.tip.has_breadth:  # the flanks close on the cam towards the point, so only a clash there counts
            counts = (np.abs(aside) > 0.999 * half) | ((gap < 0) & (np.abs(aside) > half / _LINES))
        return Passage(np.where(counts, gap, np.inf), angle)

    def foot_edge(body: Outline) -> Approach:
        aside = _nearest_across(lambda aside: under(body, aside).gap.min(axis=-1, keepdims=True), half)

        def place(angle: float) -> complex:
            return complex((line + aside + 1j * height_at(angle, aside)).item())

        return Approach("stem", "cam", under(body, aside), place, assumed=assumed)

    def sides(body: Outline) -> Approach:
        points, middle = body.at_both_ends(), line + 1j * (foot + body.at_ends(travel[..., :1], travel[..., -1:]))
        gap = np.where((points.imag > middle.imag) & (half > shielded), gap_to_column(points, middle, half), np.inf)

        def place(_: float) -> complex:
            return complex(points[gap.argmin()])

        return Approach("stem", "cam", _when_stopped(body, gap), place, assumed=assumed)

    walls = [each for each in surface_traces(trace) if not each.mechanism.wall.opposes]
    bodies = [body for each in walls if isinstance(body := body_of(each), Outline)]
    found = [*map(foot_edge, bodies), *(sides(body) for body in bodies if not body.endless)]
    return found + _past_the_core(trace, "stem", half, foot + travel)


def _nearest_across(gap_at: Callable[[Any], Floats], half: float) -> Floats:
    """Where the gap is least, within `half` either way. It is for each variant, keeping the last axis."""
    best: Any = -half
    least = gap_at(best)

    def try_at(*places: Any) -> None:
        nonlocal best, least
        for place in places:
            gap = gap_at(place)
            best, least = np.where(gap < least, place, best), np.fmin(gap, least)

    try_at(*np.linspace(-half, half, _LINES)[1:])
    for step in half / (_LINES - 1) / 2 ** np.arange(_HALVINGS):
        try_at(np.maximum(best - step, -half), np.minimum(best + step, half))
    return np.asarray(best)


def _past_the_core(trace: Trace, part: str, half: float, lowest_point: Floats) -> list[Approach]:
    """A part on the slide's line that is twice `half` across, beside a face cam's core or above it."""
    mechanism = trace.mechanism
    top = mechanism.design.cam.base_radius + mechanism.kinematics.transmission.full_travel(mechanism.program.stroke)
    if mechanism.design.follower.beside_cam or not (core := mechanism.kind.core_beside_roller(mechanism.design, top)):
        return []
    passage = Passage(np.maximum(core[0] - half, lowest_point - core[1]), lambda: trace.angle)
    return [
        Approach(part, "cam's core", passage, lambda angle: 1j * float(np.interp(angle, trace.angle, lowest_point)))
    ]


@once_per_trace
def to_arm(trace: Trace) -> list[Approach]:
    """Of each cam to a straight arm in its own plane, for one design."""
    return [_along_the_arm(each, body) for each in walls_of(trace) if isinstance(body := body_of(each), Outline)]


def _along_the_arm(trace: Trace, body: Outline) -> Approach:
    """A coarse search over the stations and the outline's points, and then a fine one round each near place."""
    pair, wall, arm = trace.mechanism.kinematics, trace.mechanism.wall, outlines_of(trace).arm
    angle, travel = trace.angle, trace.follower_motion[0] - (_play(trace) if wall.mirrored else 0.0)

    def frames(stations: Indices) -> tuple[Points, Points]:
        """The cam's origin and unit point in the arm's frame, each a column. So that takes a turn and a shift."""
        in_machine = pair.cam.in_machine_frame(np.array([[0j], [1]]), angle[stations])
        origin, unit = pair.guide.in_own_frame(in_machine, travel[stations])[..., None]
        return origin, unit

    def gaps(origin: Points, unit: Points, points: Points) -> Floats:
        """A row for each station, of the same points or of its own."""
        seen = origin + (unit - origin) * points
        gap = arm.gap_to(seen)
        if gap.min() > -1e-9:
            return gap
        # A depth is taken towards the cam's axis or back, as the pivot's is. At a round end it is that already.
        upright = -pair.cam.overhang(points, -1j * np.sign(arm.end - arm.start) / (unit - origin))
        return np.where((gap < 0) & arm.lies_beside(seen), gap / upright.clip(0.5), gap)

    points = body.points[spread(0, len(body.points) - 1, 900)]
    coarse = spread(0, len(angle) - 1, 48)
    rough = gaps(*frames(coarse), points[spread(0, len(points) - 1, 80)]).min(axis=1)
    fine, elsewhere = round_the_dips(coarse, rough)
    origin, unit = frames(fine)
    near, stretches = _within_reach(arm, origin, unit - origin, points)
    close = gaps(origin[near], unit[near], stretches)
    row, point = divmod(int(close.argmin()), _STRETCH)
    place = complex(wall.as_built(pair.cam.in_machine_frame(stretches[row, [point]], angle[fine[near[[row]]]]))[0])
    least = np.minimum.reduceat(close.ravel(), _STRETCH * near.searchsorted(np.arange(len(fine))))
    passage = Passage(np.append(rough[elsewhere], least), lambda: angle[np.append(coarse[elsewhere], fine)])
    part, assumed = (
        ("arm", "") if arm.start_radius else ("arm's centre line", "Give the arm's width to judge its edge.")
    )
    return Approach(part, wall.name if wall.mirrored else "cam", passage, lambda _: place, wall, assumed, False)


def _within_reach(arm: Bar, shift: Points, turn: Points, points: Points) -> tuple[Indices, Points]:
    """Rows of an outline's points that may hold the nearest to the arm, each with the position in which it may.

    They are in order of position, and every position has at least one.
    """
    index = np.arange(0, len(points), _STRETCH)[:, None] + np.arange(_STRETCH)
    stretches = points.take(index, mode="clip")
    middles = stretches[:, _STRETCH // 2]
    seen, sizes = shift + turn * middles, np.abs(stretches - middles[:, None]).max(axis=1)
    nearest = np.maximum(arm.gap_to(seen).min(axis=1, keepdims=True), 0) + max(arm.start_radius, arm.end_radius)
    position, stretch = (~(arm.clear_of_line(seen) - sizes > nearest * (1 + 1e-9))).nonzero()
    return position, stretches[stretch]


def round_the_dips(coarse: Indices, rough: Floats) -> tuple[Indices, Mask]:
    """Stations round the least of the `rough` gaps at the `coarse` ones, and which of those they do not cover."""
    dips = np.flatnonzero((rough <= np.append(np.inf, rough[:-1])) & (rough <= np.append(rough[1:], np.inf)))
    deepest = dips[rough[dips].argsort()[:6], None]  # the coarse search may rank lobes of nearly one height wrongly
    around = coarse[np.clip(deepest + np.array([-1, 1]), 0, len(coarse) - 1)]
    fine = np.array(sorted({each for first, last in around.tolist() for each in spread(first, last, 13).tolist()}))
    return fine, ((coarse < around[:, :1]) | (coarse > around[:, 1:])).all(axis=0)


def spread(first: int, last: int, most: int) -> Indices:
    """Evenly, with both ends."""
    count = min(last - first + 1, most)
    return first + np.arange(count) * (last - first) // max(count - 1, 1)
