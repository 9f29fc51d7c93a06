"""The sizes of the cam's body that its strength depends on. Each is for each variant, keeping the last axis."""

from typing import Any

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.arrays import Floats, cross, dot
from camstudio.strength.steels import density_of


def greatest(values: Any) -> Floats:
    """Over the cycle. Where a value has no bound another check fails, so it is passed over here."""
    return np.fmax(np.fmax.reduce(values, axis=-1, keepdims=True), 0.0)


def _far_side(trace: Trace) -> Floats:
    """Of a groove: how far its second wall gets from the axis, or from the back of a bar or drum."""
    wall = trace.opposite
    assert wall
    centre, pair = wall.contact.centre, wall.mechanism.kinematics
    return greatest(np.abs(centre) if pair.cam.turns_in_plane else centre.imag) + pair.tip.radius


@once_per_trace
def outer_radius(trace: Trace) -> Any:
    """Of a cam that turns: the plate round a groove, a drum, or the highest lobe."""
    design, kind = trace.mechanism.design, trace.mechanism.kind
    if kind.developed:
        return design.cam.pitch_radius + (design.cam.width or 0.0) / 2  # type: ignore[operator]
    if kind.grooved:
        return _far_side(trace) + kind.known_backing(design)[0]
    radius = greatest(np.abs(trace.contact.point))
    return np.maximum(radius, greatest(np.abs(trace.opposite.contact.point))) if trace.opposite else radius


def hub_length(trace: Trace) -> Any:
    """Along the shaft, of one cam as it is exported. The design has a width."""
    design, kind = trace.mechanism.design, trace.mechanism.kind
    if not kind.developed:
        return design.cam.width + (kind.backing(design) if kind.grooved else 0.0)  # type: ignore[operator]
    if kind.grooved:
        return _far_side(trace) + design.cam.base_radius
    return greatest(trace.contact.point.imag) + kind.backing(design)


def least_volume(trace: Trace) -> Any:
    """Of a closed cam that turns and has a width: its plates within their first walls, or the ring under a track."""
    cam, kind = trace.mechanism.design.cam, trace.mechanism.kind
    if kind.developed:
        return 2 * np.pi * cam.pitch_radius * cam.width * cam.base_radius  # type: ignore[operator]
    plates = [trace, trace.opposite] if trace.opposite and not kind.grooved else [trace]
    outlines = (each.contact.profile for each in plates)
    areas = (np.abs(cross(each[..., :-1], each[..., 1:]).sum(axis=-1, keepdims=True)) / 2 for each in outlines)
    return sum(area - np.pi * (cam.bore or 0.0) ** 2 / 4 for area in areas) * cam.width  # type: ignore[operator]


def metal_behind(trace: Trace, wall: Trace) -> Floats | None:
    """The thickness behind a groove's wall or a drum's track, at each station. None for a plate's solid inner wall."""
    mechanism, point, outer = trace.mechanism, wall.contact.point, wall.mechanism.wall.outer
    if mechanism.kinematics.cam.turns_in_plane:
        return outer_radius(trace) - np.abs(point) if outer else None
    return _far_side(trace) + mechanism.design.cam.base_radius - point.imag if outer else point.imag


def top_speed(trace: Trace) -> float:
    """Of the shaft, in rad/s."""
    assert trace.mechanism.shaft
    speed = trace.mechanism.shaft.rates(trace.angle)[0]
    return float(speed.max() if isinstance(speed, np.ndarray) else speed)


def torque_to_speed_up(trace: Trace) -> Any:
    """What a plate's own inertia takes of a shaft whose speed varies, at each station.

    Only the metal between the bore and the first wall is counted, which is the least that any kind of plate has.
    """
    mechanism, cam = trace.mechanism, trace.mechanism.design.cam
    if not (mechanism.shaft and cam.width and mechanism.track.closed) or mechanism.shaft.steady:
        return 0.0
    start, end = trace.contact.profile[..., :-1], trace.contact.profile[..., 1:]
    squares = dot(start, start) + dot(start, end) + dot(end, end)
    polar_moment = np.abs((cross(start, end) * squares).sum(axis=-1, keepdims=True)) / 12
    polar_moment = polar_moment - np.pi * (cam.bore or 0.0) ** 4 / 32
    return polar_moment * cam.width * density_of(mechanism.design, "cam") * mechanism.shaft.rates(trace.angle)[1]


def unbalance_force(trace: Trace) -> Any:
    """Of a plain disc that is not balanced. It is 0 for any other."""
    mechanism, design = trace.mechanism, trace.mechanism.design
    plain = mechanism.kind.can_be_balanced and mechanism.cycle.repeats and design.drive.balancing == "none"
    if not (plain and design.cam.width):
        return 0.0
    start, end = trace.contact.profile[..., :-1], trace.contact.profile[..., 1:]
    moment = np.abs((cross(start, end) * (start + end)).sum(axis=-1, keepdims=True)) / 6
    return moment * design.cam.width * density_of(design, "cam") * top_speed(trace) ** 2
