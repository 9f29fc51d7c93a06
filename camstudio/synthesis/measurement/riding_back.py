"""From a surface to the follower: when it meets each point, where its motion has steps, and what it cannot reach.

Outlines are (n,) points in the cam's frame, and angles are the cam's, in degrees.
"""

from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Mask, Points, as_xy, dot
from camstudio.design.angles import signed
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.geometry.riding import ride
from camstudio.motion.jointed import FEWEST_BETWEEN_MARKS
from camstudio.synthesis.measurement.outline_repair import ends_at
from camstudio.synthesis.measurement.specimen import Drawn

FINE_STEP = 0.05
_ONE_PLACE = 0.05  # degrees by which a step may be from where it is looked for
_LEAST_CORNER = 0.004  # radians between two tangents. Less is the rounding of a drawing


class Joints(NamedTuple):
    """The (m,) points at which an outline's tangent or curvature steps. Pairs are (2, m): before and after."""

    place: Points
    normals: Points
    curvatures: Floats  # positive where convex

    @property
    def corners(self) -> Floats:
        """The angle between the normals, in radians."""
        return np.abs(np.angle(self.normals[1] / self.normals[0]))


def joints_of(drawn: Drawn) -> Joints:
    """Those of its joints at which something does step."""
    points, at = drawn.outline, drawn.joints
    tangents, curvatures = ends_at(points, at)
    found = Joints(points[at], -1j * drawn.sense * tangents, drawn.sense * curvatures)
    steps = np.abs(np.diff(found.curvatures, axis=0)[0]) * np.abs(points).mean() > 0.02
    return Joints(*(each[..., steps | (found.corners > _LEAST_CORNER)] for each in found))


def are_meant(joints: Joints) -> bool:
    """Whether the steps are the designer's, as on a tangent cam, and not those of many arcs that stand for a curve."""
    if not len(joints.place):
        return False
    if len(joints.place) <= 16 or joints.corners.max() > 10 * _LEAST_CORNER:
        return True
    return bool(np.median(np.abs(np.diff(joints.curvatures, axis=0))) > 0.4 * np.ptp(joints.curvatures))


def meeting_angles(place: Points, normal: Points, pair: CamFollowerPair) -> Floats:
    """The cam angle at which the follower would touch each point with this unit normal: the envelope, run backwards."""
    guide, still = pair.guide, np.zeros(len(place))
    if pair.tip.has_pitch_curve:
        own = place + pair.tip.radius * normal
        facing = guide.centre(np.array([guide.travel_to_centre(np.abs(own)), still, still]))[0]
    else:
        own = normal
        facing = np.exp(1j * guide.face(np.array([guide.travel_to_face(dot(place, normal)), still, still]))[0][0])
    return (pair.cam.sense * np.degrees(np.angle(facing / own))).round(6) % 360


def exact_readings(
    outline: Points, joints: Joints | None, pair: CamFollowerPair, size: float
) -> tuple[Floats, Floats, dict[float, str]]:
    """Angles and displacements that fix the motion, with a mark at each step in its velocity or acceleration.

    `size` is the outline's mean radius in lift units, by which a step is judged.
    """
    fine = np.arange(0, 360, FINE_STEP)
    ridden = ride(outline, pair, fine)
    met = np.zeros(0)
    if joints:
        # Where the two sides of a joint disagree by a little, the flatter one is believed.
        normals = np.take_along_axis(joints.normals, np.argsort(np.abs(joints.curvatures), axis=0), axis=0)
        met = np.concatenate([meeting_angles(joints.place, normal, pair) for normal in normals])
    at = _merged(met, _kinks(ridden * pair.transmission.sense, _LEAST_CORNER * size))
    at, is_corner = _placed(outline, pair, at, _LEAST_CORNER * size)
    marks = {angle: "corner" if corner else "joint" for angle, corner in zip(at.tolist(), is_corner, strict=True)}

    # Four readings to a degree, and more where the acceleration changes too quickly for those.
    jerk = np.abs(np.diff(np.concatenate([ridden[-10::5], ridden[::5], ridden[:10:5]]), 4))
    busy = np.repeat(np.maximum(jerk, np.roll(jerk, -1)) > 5e-6 * size, 5)
    density = np.append(0, np.cumsum(np.where(busy, 1, 0.2)))
    parts = []
    for start, end in zip(at, np.append(at[1:], at[0] + 360), strict=True):
        grid, total = np.linspace(0, 720, 2 * len(fine) + 1), np.append(density, density[1:] + density[-1])
        low, high = np.interp([start, end], grid, total)
        count = max(int(high - low), 2 * FEWEST_BETWEEN_MARKS)
        parts.append([start, *np.interp(np.linspace(low, high, count + 1)[1:-1], total, grid).round(6) % 360])
    angle = np.concatenate(parts)
    return angle, ride(outline, pair, angle), marks


def _merged(exact: Floats, estimated: Floats) -> Floats:
    """The angles in order, less any that is next to one before it in the lists. 0° if there are none."""
    kept: list[float] = []
    for angle in np.append(exact, estimated).tolist():
        if not kept or np.abs(signed(np.array(kept) - angle)).min() > 4 * _ONE_PLACE:
            kept.append(angle % 360)
    return np.sort(kept or [0.0])


def _kinks(ridden: Floats, least: float) -> Floats:
    """Where the velocity steps up by more than `least` per radian, as when a follower lands across a hollow.

    A step between two samples shows in their two second differences, which it shares by its distance from each.
    """
    second = np.roll(ridden, -1) - 2 * ridden + np.roll(ridden, 1)
    before, after = np.roll(second, 1), np.roll(second, -2)
    own, following = second - before, np.roll(second, -1) - after
    step = own + following
    peak = (step >= np.roll(step, 1)) & (step > np.roll(step, -1))
    stands_out = step > 3 * np.maximum(np.abs(before), np.abs(after))
    found = np.flatnonzero(peak & stands_out & (step > least * np.radians(FINE_STEP)))
    return (found + (following[found] / step[found]).clip(0, 1)) * FINE_STEP


def _placed(outline: Points, pair: CamFollowerPair, at: Floats, least: float) -> tuple[Floats, Mask]:
    """The angles in order, and whether the velocity steps at each by more than `least` per radian.

    A parabola is laid through the motion on each side. Where their slopes differ, the step is where they cross.
    """
    offsets = _ONE_PLACE * np.array([1.5, 2.5, 3.5])
    sides = ride(outline, pair, (at[:, None] + np.append(offsets, -offsets)).ravel()).reshape(-1, 2, 3)
    level, slope, _ = np.moveaxis(sides @ np.linalg.inv(np.vander(np.radians(offsets), increasing=True)).T, 2, 0)
    step = slope.sum(axis=1)
    # Only a knife edge can lose speed all at once.
    is_corner = (step * pair.transmission.sense if pair.tip.has_breadth else np.abs(step)) > least
    shift = np.degrees((level[:, 1] - level[:, 0]) / np.where(is_corner, step, np.inf))
    at = (at + shift.clip(-1.5 * _ONE_PLACE, 1.5 * _ONE_PLACE)).round(6) % 360
    return np.sort(at).round(6), is_corner[np.argsort(at)]


def unreached_depth(points: Points, outline: Points, pair: CamFollowerPair) -> Floats:
    """How far each of these points of the outline lies below the deepest that the follower gets."""
    if not pair.tip.has_breadth:
        return np.zeros(len(points))
    if not pair.tip.has_pitch_curve:
        from scipy.spatial import ConvexHull

        hull = outline[ConvexHull(as_xy(outline)).vertices]
        return distance_to(points, subdivided(hull))
    angle = np.arange(0, 360, 2 * FINE_STEP)
    travel = pair.transmission.travel(ride(outline, pair, angle))
    path = pair.guide.centre(np.array([travel, 0 * travel, 0 * travel]))[0] * pair.cam.to_cam(angle)
    return distance_to(points, path) - pair.tip.radius
