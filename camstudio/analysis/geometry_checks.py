"""Checks on the cam's shape, and on how the parts fit."""

from itertools import pairwise

import numpy as np

from camstudio.analysis.check import Check, Status, Subject, digits_apart, listed, over
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import Peak, highest, lowest, where_positive
from camstudio.arrays import Floats, Points
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH, degrees
from camstudio.geometry.hub import Opening, hub_of, least_wall_between
from camstudio.geometry.self_crossings import outside_loops, self_crossings


def pressure_angle_limit(design: Design) -> float:
    return design.limits.pressure_angle or (35.0 if design.oscillating else 30.0)


def pressure_angle(trace: Trace) -> Check:
    design = trace.mechanism.design
    size = np.abs(trace.contact.pressure_angle).round(11)
    value, angle = highest(trace.angle, size)
    limit = pressure_angle_limit(design)
    ranges = where_positive(trace.angle, size - limit)
    shown = design.show(value, ANGLE, digits_apart(value, limit))
    message = f"The pressure angle peaks at {shown} at {degrees(angle)}, "
    if ranges:
        message += f"and is over the {limit:g}° limit {over(ranges)}. Enlarge the cam, or lengthen the segment."
    else:
        message += f"within the {limit:g}° limit."
    if value == 0:
        message = "The pressure angle is 0° all the way round."
    return Subject("pressure-angle", "Pressure angle", "deg").verdict(
        "fail" if ranges else "pass", message, value, limit, angle, ranges, max_pressure_angle=value
    )


def convex_corners(mechanism: Mechanism) -> list[float]:
    """A drop in velocity asks for an edge on the cam. A step up leaves a seat in the tip's own shape."""
    return [
        jump.angle
        for jump in mechanism.program.velocity_jumps
        if (jump.after - jump.before) * mechanism.linkage.side < 0
    ]


def sharpest(trace: Trace) -> Peak:
    """The smallest convex radius of the surface, which is negative at a cusp and zero at a corner."""
    sharpness, angle = highest(trace.angle, trace.contact.sharpness)
    tip = trace.mechanism.linkage.radius
    radius = -sharpness if tip is None else 1 / sharpness - tip if sharpness > 0 else np.inf
    corners = convex_corners(trace.mechanism)
    return Peak(0.0, corners[0]) if corners and radius > 0 else Peak(radius, angle)


def tightest_hollow(trace: Trace) -> float | None:
    """The smallest concave radius, as a magnitude: the largest cutter that fits."""
    tip = trace.mechanism.linkage.radius
    if tip is None:
        return None
    if len(trace.mechanism.program.velocity_jumps) > len(convex_corners(trace.mechanism)):
        return tip
    curvature = float(trace.contact.sharpness.min())
    return tip - 1 / curvature if curvature < -1e-12 else None


def undercut(trace: Trace) -> Check:
    mechanism = trace.mechanism
    design, tip = mechanism.design, mechanism.linkage.radius
    subject = Subject("undercut", "Undercut", design.unit(LENGTH))
    value, angle = sharpest(trace)
    results = {"min_convex_radius": value, "min_concave_radius": tightest_hollow(trace)}
    if tip == 0:
        return subject.verdict("pass", "A knife edge cannot undercut the cam.", value, 0.0, angle, **results)

    cusps = where_positive(trace.angle, trace.contact.undercut)
    corners = convex_corners(mechanism)
    smaller = "" if tip is None else f"use a smaller {design.follower.tip}, "
    larger = "base circle" if design.cam.kind == "disc" else "drum" if design.drum else "cam's length"
    ranges = (*cusps, *((corner, corner) for corner in corners))
    if cusps:
        message = (
            f"The cam is undercut {over(cusps)}: its surface would need a radius of {design.show(value, LENGTH)} "
            f"at {degrees(angle)}, so the follower cannot make this motion. Enlarge the {larger}, "
            f"{smaller}or lengthen the segment."
        )
    elif corners:
        message = (
            f"The cam is undercut at {listed([degrees(corner) for corner in corners])}, where the velocity drops "
            "at once and the follower cannot turn the corner. Remove the jump in velocity."
        )
    elif len(
        (crossing := self_crossings(mechanism.linkage.wrapped(trace.contact.profile), mechanism.linkage.sense)).first
    ):
        start, end = float(trace.angle[crossing.first[0]]), float(trace.angle[crossing.second[0]])
        # The loop is the side that does not hold the base circle.
        wraps = start < trace.angle[(trace.motion[0] * mechanism.linkage.side).argmin()] < end
        ranges = ((0.0, start), (end, 360.0)) if wraps else ((start, end),)
        value, angle = 0.0, start
        message = (
            f"The outline crosses itself at {degrees(start)} and {degrees(end)}: the follower cuts through the "
            f"neck of the lobe. Enlarge the {larger}, {smaller}or widen the lobe."
        )
    elif np.isinf(value):
        return subject.verdict("pass", "No undercut: the surface is nowhere convex.", None, 0.0, **results)
    else:
        message = f"No undercut: the smallest convex radius is {design.show(value, LENGTH)}, at {degrees(angle)}."
    return subject.verdict("fail" if ranges else "pass", message, value, 0.0, angle, ranges, **results)


def least_radius(design: Design) -> float | None:
    """The designer's limit. Without one, half the roller's radius earns a warning."""
    if design.limits.min_radius is not None:
        return design.limits.min_radius
    return (design.follower.radius or 0.0) / 2 if design.follower.tip == "roller" else None


def curvature(trace: Trace) -> Check:
    design, tip = trace.mechanism.design, trace.mechanism.linkage.radius
    subject = Subject("curvature", "Curvature margin", design.unit(LENGTH))
    value, angle = sharpest(trace)
    limit = least_radius(design)
    digits = 4 if limit is None else digits_apart(value, limit)
    if np.isinf(value):
        return subject.verdict("pass", "The surface is nowhere convex.", None, limit)
    found = f"The smallest convex radius is {design.show(value, LENGTH, digits)}, at {degrees(angle)}"
    if limit is None:
        return subject.skipped(f"{found}. To judge it, give the least radius under Limits.", value, angle)
    own = design.limits.min_radius is not None
    wanted = (
        f"the {design.show(limit, LENGTH)} limit" if own else f"{design.show(limit, LENGTH)}, half the roller's radius"
    )
    if value >= limit:
        return subject.verdict("pass", f"{found}. That is no less than {wanted}.", value, limit, angle)
    sharpness = trace.contact.sharpness
    ranges = where_positive(trace.angle, sharpness + limit if tip is None else sharpness * (limit + tip) - 1)
    ranges += tuple((corner, corner) for corner in convex_corners(trace.mechanism))
    message = f"{found}. It is below {wanted}, {over(ranges)}. A sharp nose wears fast: enlarge the base circle."
    return subject.verdict("fail" if own else "warn", message, value, limit, angle, ranges)


def face_width(trace: Trace) -> Check | None:
    design = trace.mechanism.design
    if design.follower.tip not in ("flat", "shoe"):
        return None
    subject = Subject("face-width", "Face width", design.unit(LENGTH))
    place = trace.contact.on_face
    low, high = lowest(trace.angle, place), highest(trace.angle, place)
    value, limit = high.value - low.value, design.follower.face_width
    angle = high.angle if high.value >= -low.value else low.angle
    origin = "the pivot" if "flat-arm" in design.traits else "its centre line"
    found = (
        f"The contact travels {design.show(value, LENGTH)} across the face, from {design.show(low.value, LENGTH)} "
        f"at {degrees(low.angle)} to {design.show(high.value, LENGTH)} at {degrees(high.angle)}, "
        f"measured from {origin}."
    )
    if limit is None:
        return subject.skipped(f"{found} To judge it, give the follower's face width.", value, angle, face_width=value)
    centred = np.abs(place - ((low.value + high.value) / 2 if "flat-arm" in design.traits else 0.0)) - limit / 2
    ranges = where_positive(trace.angle, centred)
    face = f"The {design.show(limit, LENGTH)} face"
    status: Status = "fail" if value > limit else "warn" if ranges else "pass"
    verdict = {
        "fail": f"{face} is too narrow: widen it.",
        "warn": f"{face} covers that only if it is set off centre.",
        "pass": f"{face} covers that.",
    }[status]
    return subject.verdict(status, f"{found} {verdict}", value, limit, angle, ranges, face_width=value)


def bore_clearance(trace: Trace) -> Check | None:
    mechanism = trace.mechanism
    design, subject = mechanism.design, Subject("bore-clearance", "Wall round the bore", mechanism.design.unit(LENGTH))
    if design.cam.kind == "linear" or mechanism.wall.outer or mechanism.wall.inner_radius:
        return None
    if not (openings := hub_of(design)):
        return subject.skipped("It needs the diameter of the bore.")
    if design.drum:
        inside = (design.cam.pitch_radius or 0.0) - (design.cam.width or 0.0) / 2
        wall = np.full_like(trace.angle, inside - max(each.reach for each in openings))
    else:
        wall = _wall_to(trace.contact.profile.conj() if mechanism.wall.mirrored else trace.contact.profile, openings)
    least, what = lowest(trace.angle, wall), "The wall between the surface and the bore or a hole"
    if (between := least_wall_between(openings)) < least.value:
        least, what = Peak(between, 0.0), "The wall between the bore and the holes, or two holes,"
    remedy = f"{'It breaks through. ' * (least.value <= 0)}Enlarge the cam, or make the bore and holes smaller."
    return _clearance(subject, trace, wall, Peak(round(least.value, 10), least.angle), what, remedy)


def _wall_to(profile: Points, openings: list[Opening]) -> Floats:
    """For each point of the surface. Whatever lies further out than the surface in its direction counts as through."""
    wall = np.min([np.abs(profile - each.centre) - each.radius for each in openings], axis=0)
    for each in openings:
        for place in [each.centre] * bool(each.centre) + (each.keyed.vertices[3:].tolist() if each.keyed else []):
            nearest = np.abs(np.angle(profile / place)).argmin()
            wall = np.minimum(wall, np.abs(profile - place))
            wall[nearest] = min(wall[nearest], abs(profile[nearest]) - abs(place))
    return wall


def pivot_clearance(trace: Trace) -> Check | None:
    design = trace.mechanism.design
    follower = design.follower
    if not design.oscillating or not follower.pivot_distance or design.cam.kind != "disc":
        return None
    gap = follower.pivot_distance - (follower.pivot_diameter or 0.0) / 2 - _reach(trace)
    what = "The gap between the cam and the pivot" + ("" if follower.pivot_diameter else "'s centre")
    subject = Subject("pivot-clearance", "Gap to the pivot", design.unit(LENGTH))
    return _clearance(subject, trace, gap, lowest(trace.angle, gap), what, "Move the pivot further away.")


def guide_clearance(trace: Trace) -> Check | None:
    guide, design = trace.mechanism.guide, trace.mechanism.design
    if guide is None or trace.mechanism.wall.mirrored or trace.mechanism.wall.inner_radius:
        return None
    swept = np.hypot(guide.near, design.follower.offset) - _reach(trace) if design.cam.kind == "disc" else np.inf
    # A shoe's centre of curvature is not a part, and may lie far up the stem.
    tip = trace.contact.point if design.follower.tip == "shoe" else trace.contact.centre
    gap = np.minimum(swept, guide.near - tip.imag)
    subject = Subject("guide-clearance", "Gap to the guide", design.unit(LENGTH))
    what = "The gap from the near bearing to the cam or the tip's centre"
    return _clearance(subject, trace, gap, lowest(trace.angle, gap), what, "Move the guide further away.")


def _reach(trace: Trace) -> np.ndarray:
    """The distance of the surface from the axis. The loop of an undercut is not metal, so it counts as its corner."""
    profile = trace.contact.profile
    radius = np.abs(profile)
    if trace.contact.undercut.max() <= 0:
        return radius
    order = np.roll(np.arange(len(profile)), -int((trace.motion[0] * trace.mechanism.linkage.side).argmin()))
    stretches = outside_loops(profile[order], trace.mechanism.linkage.sense)
    for (_, leave), (rejoin, _) in pairwise(stretches):
        corner = np.interp(leave, np.arange(len(order)), profile[order])
        radius[order[int(leave) + 1 : int(rejoin) + 1]] = abs(corner)
    return radius


def _clearance(subject: Subject, trace: Trace, gap: np.ndarray, least: Peak, what: str, remedy: str) -> Check:
    design = trace.mechanism.design
    limit = design.limits.clearance or 0.0
    found = f"{what} is {design.show(least.value, LENGTH)} at its least, at {degrees(least.angle)}"
    if least.value > 0 and least.value >= limit - 1e-9:
        beyond = f", and the limit is {design.show(limit, LENGTH)}" if limit else ""
        return subject.verdict("pass", f"{found}{beyond}.", least.value, limit, least.angle)
    message = f"{found}, and must be more than {design.show(limit, LENGTH)}. {remedy}"
    return subject.verdict("fail", message, least.value, limit, least.angle, where_positive(trace.angle, limit - gap))
