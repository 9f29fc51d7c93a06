"""How near the parts come to each other in the course of the travel.

The tip and its own cam are not here: the checks on undercut and on an open cam's ends see to those.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import Peak, Ranges, lowest, surface_traces, where_positive
from camstudio.analysis.shape import metal_surface
from camstudio.arrays import Floats, Indices, Points
from camstudio.geometry.parts import FollowerOutlines
from camstudio.geometry.silhouettes import Outline, Passage, Silhouette
from camstudio.geometry.tips import KNIFE_ANGLE
from camstudio.geometry.walls import FIRST, MIDDLE, Wall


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
def _outlines(trace: Trace) -> FollowerOutlines:
    mechanism = trace.mechanism
    return FollowerOutlines(mechanism.design.follower, trace.contact)


@once_per_trace
def _body(trace: Trace) -> Silhouette | None:
    mechanism = trace.mechanism
    if mechanism.design.follower.beside_cam:
        return None
    body = mechanism.kind.silhouette(mechanism.design, mechanism.track, trace.contact)
    return replace(body, points=metal_surface(trace)) if isinstance(body, Outline) and mechanism.track.closed else body


def _walls(trace: Trace) -> list[Trace]:
    return [each for each in surface_traces(trace) if each.mechanism.track.section is MIDDLE]


def _past_the_cam(trace: Trace, part: str, place: Any, reach: float, assumed: str) -> Iterator[Approach]:
    """Of a round part that stands still, and that crosses the plane of every plate."""
    for each in _walls(trace):
        if body := _body(each):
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
    pivot, boss = trace.mechanism.kinematics.guide.anchor, _outlines(trace).boss_radius
    part, assumed = ("pivot", "") if boss else ("pivot's centre", "Give the pivot's diameter to judge its boss.")
    found = list(_past_the_cam(trace, part, pivot, boss, assumed))
    for each in _walls(trace):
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
    middle, half = pair.guide.anchor + 1j * mechanism.bearings.near, (mechanism.bearings.width or 0.0) / 2
    tip, back = pair.tip.noun, _outlines(trace).tip_back
    if mechanism.design.follower.beside_cam and pair.tip.rolls:
        tip, back = "roller's pin", 0.0
    gap = mechanism.bearings.near - pair.guide.rest - back - trace.follower_motion[0]
    found = [Approach(tip, "guide", Passage(gap, lambda: trace.angle), lambda _: complex(middle))]
    found += _past_the_core(trace, "guide", half, mechanism.bearings.near + 0 * trace.angle)
    if not half:
        return [*found, *_past_the_cam(trace, "guide", middle, 0.0, "Give the guide's width to judge its corners.")]
    for aside in (np.clip(-middle.real, -half, half), -half, half):  # the point nearest the axis, and the corners
        found += _past_the_cam(trace, "guide", middle + aside, 0.0, "")
    return found


@once_per_trace
def to_stem(trace: Trace) -> list[Approach]:
    """Of the cam to the two corners at the stem's foot, along the slide. A face shields a stem that is no wider."""
    pair, outlines = trace.mechanism.kinematics, _outlines(trace)
    half, foot = outlines.stem_radius, pair.guide.rest + outlines.stem_foot
    assumed = "It is taken to end square, level with the roller's centre." if pair.tip.rolls else ""
    if not pair.tip.has_breadth:
        assumed = f"It is taken to be ground to a point of {KNIFE_ANGLE:g}°."

    def height_at(angle: Any) -> Floats:
        return foot + np.interp(angle, trace.angle, trace.follower_motion[0])

    def corner(body: Outline, x: Any) -> Approach:
        gap, angle = body.under(x, height_at)
        passage = Passage(np.where(half > outlines.face[1], gap, np.inf), angle)
        return Approach("stem", "cam", passage, lambda angle: complex(x, float(height_at(angle))), assumed=assumed)

    bodies = [_body(each) for each in surface_traces(trace) if not each.mechanism.wall.opposes]
    sides = [pair.guide.anchor.real + side * half for side in (-1, 1)]
    found = [corner(body, x) for body in bodies if isinstance(body, Outline) for x in sides]
    return found + _past_the_core(trace, "stem", half, foot + trace.follower_motion[0])


def _past_the_core(trace: Trace, part: str, half: float, lowest_point: Floats) -> list[Approach]:
    """A part on the slide's line that is twice `half` across, beside a face cam's core or above it."""
    mechanism = trace.mechanism
    top = mechanism.design.cam.base_radius + mechanism.kinematics.transmission.travel(mechanism.program.stroke)
    if mechanism.design.follower.beside_cam or not (core := mechanism.kind.core_beside_roller(mechanism.design, top)):
        return []
    passage = Passage(np.maximum(core[0] - half, lowest_point - core[1]), lambda: trace.angle)
    return [
        Approach(part, "cam's core", passage, lambda angle: 1j * float(np.interp(angle, trace.angle, lowest_point)))
    ]


@once_per_trace
def to_arm(trace: Trace) -> list[Approach]:
    """Of each cam to a straight arm in its own plane, for one design."""
    return [_along_the_arm(each, body) for each in _walls(trace) if isinstance(body := _body(each), Outline)]


def _along_the_arm(trace: Trace, body: Outline) -> Approach:
    """A coarse search over the stations and the outline's points, and then a fine one round the nearest."""
    pair, wall, arm = trace.mechanism.kinematics, trace.mechanism.wall, _outlines(trace).arm
    angle, travel = trace.angle, trace.follower_motion[0]

    def gaps(stations: Indices, points: Points) -> Floats:
        """Of shape (stations, points). The cam's frame goes into the arm's by a turn and a shift."""
        in_machine = pair.cam.in_machine_frame(np.array([[0j], [1]]), angle[stations])
        origin, unit = pair.guide.in_own_frame(in_machine, travel[stations])[..., None]
        gap = arm.gap_to(origin + (unit - origin) * points)
        if gap.min() > -1e-9:
            return gap
        # A depth is taken towards the cam's axis or back, as the pivot's is.
        upright = -pair.cam.overhang(points, -1j * np.sign(arm.end - arm.start) / (unit - origin))
        return np.where(gap < 0, gap / upright.clip(0.5), gap)

    points = body.points[_spread(0, len(body.points) - 1, 900)]
    coarse = _spread(0, len(angle) - 1, 48)
    rough = gaps(coarse, points[_spread(0, len(points) - 1, 80)]).min(axis=1)
    around = coarse[np.clip(rough.argmin() + np.array([-1, 1]), 0, len(coarse) - 1)]
    fine = _spread(around[0], around[1], 13)
    close = gaps(fine, points)
    station, point = np.unravel_index(close.argmin(), close.shape)
    place = complex(wall.as_built(pair.cam.in_machine_frame(points[[point]], angle[fine[[station]]]))[0])
    elsewhere = (coarse < around[0]) | (coarse > around[1])
    passage = Passage(np.append(rough[elsewhere], close.min(axis=1)), lambda: angle[np.append(coarse[elsewhere], fine)])
    part, assumed = (
        ("arm", "") if arm.start_radius else ("arm's centre line", "Give the arm's width to judge its edge.")
    )
    return Approach(part, wall.name if wall.mirrored else "cam", passage, lambda _: place, wall, assumed, False)


def _spread(first: int, last: int, most: int) -> Indices:
    """Evenly, with both ends."""
    count = min(last - first + 1, most)
    return first + np.arange(count) * (last - first) // max(count - 1, 1)
