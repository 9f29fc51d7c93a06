"""Figures of the cam's shape that several checks, studies and exports share."""

from itertools import pairwise

import numpy as np

from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.sampling import Peak, highest
from camstudio.arrays import Floats, Indices, Mask, Points
from camstudio.geometry.self_crossings import Crossings, outside_loops, self_crossings

_ALONG_A_SEAT = np.linspace(0, 1, 49)[1:-1]  # its chords then sag by less than a thousandth of the tip's radius


def convex_corners(mechanism: Mechanism) -> list[float]:
    """A drop in velocity asks for an edge on the cam. A step up leaves a seat in the tip's own shape."""
    if not mechanism.program.velocity_steps:
        return []
    side = mechanism.kinematics.side * mechanism.kinematics.transmission.sense
    return [step.angle for step in mechanism.program.velocity_steps if (step.after - step.before) * side < 0]


@once_per_trace
def least_convex_radius(trace: Trace) -> Peak:
    """Of the surface. It is negative at a cusp, zero at a corner, and infinite if the surface is nowhere convex."""
    signal, corners = trace.contact.curvature_signal, convex_corners(trace.mechanism)
    radius = float(trace.contact.convex_radius[(signal == np.fmax.reduce(signal)).argmax()])
    return Peak(0.0, corners[0]) if corners and radius > 0 else Peak(radius, highest(trace.angle, signal).angle)


def least_concave_radius(trace: Trace) -> float | None:
    """As a magnitude: the largest cutter that fits. None if the surface has no hollow."""
    mechanism, tip = trace.mechanism, trace.mechanism.kinematics.tip
    radius = float(trace.contact.concave_radius.min())
    if len(mechanism.program.velocity_steps) > len(convex_corners(mechanism)):
        radius = min(radius, tip.seat_radius)
    return radius if radius < np.inf else None


def radius_margin(trace: Trace, least: Floats | float) -> Floats:
    """Negative at each station where the surface is sharper than `least`, corners aside."""
    return trace.contact.radius_margin(least, trace.mechanism.design.cam.base_radius)


@once_per_trace
def undercut_margin(trace: Trace) -> Floats:
    return radius_margin(trace, 0.0)


@once_per_trace
def comes_to_an_edge(trace: Trace) -> Mask:
    """For each variant, keeping the last axis: whether the surface has a cusp or a corner."""
    return (undercut_margin(trace).min(axis=-1, keepdims=True) <= 0) | bool(convex_corners(trace.mechanism))


def _with_seats(trace: Trace) -> tuple[Points, Indices]:
    """The profile with the arc that a round tip leaves at each step in velocity, and the station of each point."""
    mechanism, contact = trace.mechanism, trace.contact
    points, stations, tip = contact.profile, np.arange(len(trace.angle)), mechanism.kinematics.tip
    for step in reversed(mechanism.program.velocity_steps) if tip.sized else ():
        after = int(np.searchsorted(trace.stations.piece, step.piece))
        if after or mechanism.track.closed:
            before, then = (contact.profile_normal[..., [each]] for each in (after - 1, after))
            seat = contact.profile[..., [after - 1]] + tip.radius * before * (1 - (then / before) ** _ALONG_A_SEAT)
            points = np.concatenate([points[..., :after], seat, points[..., after:]], axis=-1)
            stations = np.insert(stations, after, np.full(len(_ALONG_A_SEAT), after))
    return points, stations


@once_per_trace
def neck_crossings(trace: Trace) -> dict[int, Crossings]:
    """By variant, where a profile with no cusp crosses itself all the same, as stations. One design is variant 0."""
    cam, found = trace.mechanism.kinematics.cam, {}
    # Only a profile whose normal somewhere leans past the cam's own direction of travel can turn back on itself.
    overhang = cam.overhang(trace.contact.point, trace.contact.normal)
    leans = (overhang * trace.mechanism.kinematics.side).max(axis=-1) > -0.1
    if not leans.any() or not (suspects := np.flatnonzero(leans & ~comes_to_an_edge(trace)[..., 0])).size:
        return {}
    points, stations = _with_seats(trace)
    loops = np.atleast_2d(cam.as_loop(points, trace.mechanism.track.closed))
    for variant in suspects.tolist():
        if np.isfinite(loops[variant]).all() and len((crossings := self_crossings(loops[variant], cam.sense)).first):
            found[variant] = Crossings(stations[crossings.first], stations[crossings.second])
    return found


def metal_surface(trace: Trace) -> Points:
    """A closed profile, in the cam's frame.

    The loop of an undercut is not metal, so it counts as its corner. Variants are spared that, as they fail anyway.
    """
    mechanism, profile = trace.mechanism, trace.contact.profile
    if mechanism.varied or undercut_margin(trace).min() >= 0:
        return profile
    metal = profile.copy()
    order = np.roll(np.arange(len(profile)), -int((trace.follower_motion[0] * mechanism.kinematics.side).argmin()))
    for (_, leave), (rejoin, _) in pairwise(outside_loops(profile[order], mechanism.kinematics.cam.sense)):
        corner = np.interp(leave, np.arange(len(order)), profile[order])
        metal[order[int(leave) + 1 : int(rejoin) + 1]] = corner
    return metal
