"""Lower a follower onto any outline and see where it stops.

This knows nothing of motion laws, normals or envelopes, only of collisions, so it can prove an export.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Indices, Mask, Points, dot
from camstudio.geometry.cam_motions import DrumRotation
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.guides import Arm, Slide
from camstudio.geometry.polygons import signed_area
from camstudio.geometry.stretches import Level, Stretches


def ride(outline: Points, pair: CamFollowerPair, angles: Floats, closed: bool = True) -> Floats:
    """The lift at each cam angle, in degrees, on a polygon in the cam's frame. NaN where the follower meets nothing.

    The follower comes down on it from outside, or up against it if the pair is that of an outer wall. An outline that
    is not `closed` must have the metal on its left.
    """
    if closed:
        surrounds = pair.side < 0 and pair.cam.turns_in_plane
        if (signed_area(outline) < 0) != surrounds:
            outline = outline[::-1]  # so that the metal is on the left
        outline = np.append(outline, outline[0])
    on_discs, seen = _ON_DISCS[type(pair.guide), pair.tip.shape], pair.cam.in_machine_frame
    stops = np.full(len(angles), np.nan)  # the earliest yet found. A miss is NaN, which fmax passes over

    def may_touch_first(level: Level, row: Indices, stretch: Indices) -> Mask:
        corners = seen(level.corners.take(stretch, axis=1), angles[row])
        np.fmax.at(stops, row, np.fmax.reduce(on_discs(pair, pair.guide, corners, 0.0, 0.0)))
        chord, sag = level.chord[stretch], level.sag[stretch]
        reach = on_discs(pair, pair.guide, corners, _growth(pair, chord, sag), chord + sag)
        return np.fmax(reach[:-1], reach[1:]) >= np.fmax(stops[row], -np.inf)

    with np.errstate(invalid="ignore", divide="ignore"):
        for row, edge in Stretches(outline).search(len(angles), may_touch_first):
            np.fmax.at(stops, row, _on_edges(pair, *seen(outline[[edge, edge + 1]], angles[row])))
    return pair.transmission.lift(pair.side * stops - pair.guide.rest)


def _growth(pair: CamFollowerPair, chord: Floats, sag: Floats) -> Floats:
    """Discs of this radius on the two ends of a chord stop the tip no later than anything within `sag` of it."""
    if isinstance(pair.cam, DrumRotation):  # a chord is seen bent, by no more than the drum's own curvature
        sag = sag + chord**2 / (8 * pair.cam.radius)
    sag = sag + 1e-9 * chord  # for rounding
    if pair.tip.shape == "flat":
        return sag
    # The tip's centre is within radius + sag of the chord, and within half its length of one end along it.
    return np.sqrt((pair.tip.radius + sag) ** 2 + chord**2 / 4) - pair.tip.radius


# A stop is the slide's height or the arm's angle, times the side, at which the tip first touches something. These four
# give it for a disc of radius `grown` at each of `points`, which are in the machine's frame. A point that is where the
# follower never goes gives NaN, unless it is within `slack` of where it does.


def _round_slide(pair: CamFollowerPair, slide: Slide, points: Points, grown: Any, slack: Any) -> Floats:
    stop = pair.side * points.imag + np.sqrt((pair.tip.radius + grown) ** 2 - (points.real - slide.offset) ** 2)
    return stop if pair.side > 0 else np.where(points.imag + slack > 0, stop, np.nan)


def _flat_slide(pair: CamFollowerPair, slide: Slide, points: Points, grown: Any, slack: Any) -> Floats:
    return points.imag + pair.tip.radius + grown


def _round_arm(pair: CamFollowerPair, arm: Arm, points: Points, grown: Any, slack: Any) -> Floats:
    seen = np.conj(arm.anchor - points)  # its argument is the arm's angle
    distance = np.abs(seen)
    cosine = (distance**2 + arm.length**2 - (pair.tip.radius + grown) ** 2) / (2 * distance * arm.length)
    bearing, spread = np.angle(seen), np.arccos(np.maximum(cosine, -1))
    stop = pair.side * bearing + spread
    if np.ndim(grown):  # a disc that covers much of the tip's circle may reach it by the other way round
        stop = np.where((cosine < 0) | (np.abs(bearing) + spread > np.pi), np.inf, stop)
    # The tip's path meets the outline on its far side too, where the follower never goes.
    ahead = True if pair.cam.turns_in_plane else seen.real + slack > 0
    return np.where(ahead & ((pair.side > 0) | (points.imag + slack > 0)), stop, np.nan)


def _flat_arm(pair: CamFollowerPair, arm: Arm, points: Points, grown: Any, slack: Any) -> Floats:
    seen = np.conj(arm.anchor - points)
    sine = (arm.face_offset + pair.tip.radius + grown) / np.abs(seen)
    stop = np.angle(seen) + np.arcsin(np.minimum(sine, 1))
    if np.ndim(grown):  # a disc over the pivot or behind it sets no bound
        stop = np.where((sine > 1) | (seen.real <= 0), np.inf, stop)
    return np.where(seen.real + slack > 0, stop, np.nan)


def _slide_crossings(pair: CamFollowerPair, slide: Slide, start: Points, edge: Points) -> list[tuple[Floats, Floats]]:
    """Where the tip's centre crosses each edge's line: the share of the way along the edge, and the slide's height."""
    share = (slide.offset - start.real) / edge.real
    height = start.imag + share * edge.imag
    return [(share, np.where(height > 0, height, np.nan))]


def _arm_crossings(pair: CamFollowerPair, arm: Arm, start: Points, edge: Points) -> list[tuple[Floats, Floats]]:
    """The same, with the arm's angle."""
    start, lowest = start - arm.anchor, 0.0 if pair.cam.turns_in_plane else -np.pi / 2
    square, middle = np.abs(edge) ** 2, dot(start, edge)
    root = np.sqrt(middle**2 - square * (np.abs(start) ** 2 - arm.length**2))
    shares = [(-middle + sign * root) / square for sign in (1, -1)]
    swings = [np.angle(-np.conj(start + share * edge)) for share in shares]
    return [
        (share, np.where((swing > lowest) & (swing < lowest + np.pi), swing, np.nan))
        for share, swing in zip(shares, swings, strict=True)
    ]


_ON_DISCS: dict[tuple[type, str], Callable[..., Floats]] = {
    (Slide, "round"): _round_slide,
    (Slide, "flat"): _flat_slide,
    (Arm, "round"): _round_arm,
    (Arm, "flat"): _flat_arm,
}
# A flat face meets a polygon at a vertex, and so needs no entry.
_CROSSINGS: dict[tuple[type, str], Callable[..., list[tuple[Floats, Floats]]]] = {
    (Slide, "round"): _slide_crossings,
    (Arm, "round"): _arm_crossings,
}


def _on_edges(pair: CamFollowerPair, first: Points, last: Points) -> Floats:
    """The earliest stop on each edge, counting its two ends."""
    key = type(pair.guide), pair.tip.shape
    stop = np.fmax(*(_ON_DISCS[key](pair, pair.guide, end, 0.0, 0.0) for end in (first, last)))
    if key not in _CROSSINGS:
        return stop
    # A circle touches an edge when its centre is on that edge moved out by the radius.
    edge = last - first
    start = first - 1j * pair.tip.radius * edge / np.abs(edge)
    for share, place in _CROSSINGS[key](pair, pair.guide, start, edge):
        stop = np.fmax(stop, np.where(np.abs(share - 0.5) <= 0.5 + 1e-9, pair.side * place, np.nan))
    return stop
