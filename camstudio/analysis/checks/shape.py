"""Checks on the cam's shape."""

from typing import Any

import numpy as np

from camstudio.analysis.check import at_angles, digits_apart, listed, over
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, least, not_judged
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, either_way, less, more
from camstudio.analysis.sampling import highest, lowest, where_positive
from camstudio.analysis.shape import (
    convex_corners,
    least_concave_radius,
    least_convex_radius,
    neck_crossings,
    radius_margin,
    undercut_margin,
)
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.units import degrees
from camstudio.geometry.round_tappet import corner_reach, has_round_tappet

_GENTLER = Measure.ENLARGE, Measure.NEW_FLANKS, Measure.LENGTHEN, Measure.OTHER_LAW


class PressureAngle(Criterion):
    id, title, order = "pressure-angle", "Pressure angle", 30
    live = True
    explanation = """
        The angle between the push of the cam and the direction in which the follower can move. The larger it is,
        the more of the push goes sideways into the guide, and the greater the contact force for the same load.

        The limit is 30° for a slide and 35° for an arm, unless you set one under Limits. A drum is judged at its
        inner radius too, where the track is steepest.

        **To mend it,** enlarge the cam, give the steep segment more angle, use a law with a lower peak velocity, or
        move the offset or pivot.
    """
    quantity = u.ANGLE
    on_every_surface = greater_is_worse = True
    advice_besides_size = "Lengthen the segment."
    remedies = (
        *_GENTLER,
        *either_way("follower", "offset"),
        *either_way("follower", "arm_length"),
        *either_way("follower", "pivot_distance"),
        *either_way("follower", "face_offset"),
        more("tool", "crank"),
        more("tool", "ratio"),
    )

    def limit(self, mechanism: Mechanism) -> float:
        return mechanism.design.limits.pressure_angle or mechanism.kinematics.guide.usual_pressure_angle

    def smooth_margins(self, trace: Trace) -> list[Floats]:
        share = trace.contact.pressure_angle / self.limit(trace.mechanism)
        return [1 - share, 1 + share]

    def margin(self, trace: Trace) -> Margin:
        return (
            1 - np.abs(trace.contact.pressure_angle) / self.limit(trace.mechanism) + 1e-13
        )  # so the limit itself passes

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        value, angle = highest(trace.angle, np.abs(trace.contact.pressure_angle).round(11))
        limit = self.limit(trace.mechanism)
        shown = trace.mechanism.design.show(value, u.ANGLE, digits_apart(value, limit))
        judged = (
            f"and is over the {limit:g}° limit {over(verdict.ranges, trace.mechanism.cycle.repeats)}"
            if verdict.broken
            else f"within the {limit:g}° limit"
        )
        message = f"The pressure angle peaks at {shown} at {degrees(angle)}, {judged}."
        if value == 0:
            message = "The pressure angle is 0° all the way round."
        advice = "Enlarge the cam, or lengthen the segment."
        return Finding(message, value, limit, angle, advice, results={"max_pressure_angle": value})


def _with_corners(trace: Trace, margin: Floats) -> Floats:
    """A corner is sharper than any limit."""
    return np.minimum(least(margin), 0) - 1e-6 if convex_corners(trace.mechanism) else margin


class Undercut(Criterion):
    id, title, order = "undercut", "Undercut", 40
    live = True
    explanation = """
        Where the follower's path turns more sharply than its tip allows, the cam's surface would have to cross
        itself. The cutter takes that loop away, and the follower no longer makes the motion. Such a cam is not
        exported unless you force it.

        **To mend it,** enlarge the cam, use a smaller roller, or lengthen the deceleration.
    """
    quantity = u.LENGTH
    on_every_surface = root_cause = True
    remedies = less("follower", "radius"), *_GENTLER, Measure.MATCH, Measure.BLEND

    def margin(self, trace: Trace) -> Margin:
        if not trace.mechanism.kinematics.tip.has_breadth:
            return 1.0
        margin = _with_corners(trace, undercut_margin(trace))
        if necks := list(neck_crossings(trace)):
            margin = margin.copy()
            np.atleast_2d(margin)[necks] = -0.1
        return margin

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        design, tip, (value, angle) = mechanism.design, mechanism.kinematics.tip, least_convex_radius(trace)
        results = {"min_convex_radius": value, "min_concave_radius": least_concave_radius(trace)}
        if not tip.has_breadth:
            return Finding("A knife edge cannot undercut the cam.", value, 0.0, angle, results=results)
        if not verdict.broken and np.isinf(value):
            return Finding("No undercut: the surface is nowhere convex.", None, 0.0, results=results)
        if not verdict.broken:
            message = f"No undercut: the smallest convex radius is {design.show(value, u.LENGTH)}, at {degrees(angle)}."
            return Finding(message, value, 0.0, angle, results=results)

        cusps, corners = where_positive(trace.angle, -undercut_margin(trace)), convex_corners(mechanism)
        ranges = cusps + at_angles(corners)
        advice = f"Enlarge the {mechanism.kind.size_noun}, " + (f"use a smaller {tip.name}, " if tip.sized else "")
        if cusps:
            message = (
                f"The cam is undercut {over(cusps, mechanism.cycle.repeats)}: its surface would need a radius of "
                f"{design.show(value, u.LENGTH)} at {degrees(angle)}, so the follower cannot make this motion."
            )
            advice += "or lengthen the segment."
        elif corners:
            message = (
                f"The cam is undercut at {listed([degrees(corner) for corner in corners])}, where the velocity drops "
                "at once and the follower cannot turn the corner."
            )
            advice = "Remove the jump in velocity."
        else:
            start, end = (float(trace.angle[edges[0]]) for edges in neck_crossings(trace)[0])
            # The tip touches one point of the cam at both angles, so the loop is the shorter way between them.
            ranges = ((0.0, start), (end, 360.0)) if mechanism.track.closed and end - start > 180 else ((start, end),)
            value, angle = 0.0, start
            message = (
                f"The outline crosses itself at {degrees(start)} and {degrees(end)}: the follower cuts through the "
                "neck of the lobe."
            )
            advice += "or widen the lobe."
        return Finding(message, value, 0.0, angle, advice, ranges, results)


class Curvature(Criterion):
    id, title, order = "curvature", "Curvature margin", 50
    live = True
    explanation = """
        The smallest convex radius on the surface. A nose that is nearly sharp has a high contact stress and wears
        quickly.

        Falling below a least radius that you set under Limits fails. Without one, it warns below the margin: a tenth of
        the base radius, or half the roller's radius if that is more.

        **To mend it,** enlarge the cam, use a smaller roller, or use a law with a lower peak deceleration.
    """
    quantity = u.LENGTH
    on_every_surface = True
    remedies = *_GENTLER, less("follower", "radius"), more("cam", "second_base_radius"), Measure.MATCH, Measure.BLEND

    def limit(self, mechanism: Mechanism) -> float | None:
        return mechanism.design.limits.min_radius

    def aim(self, mechanism: Mechanism) -> Any:
        design, tip = mechanism.design, mechanism.kinematics.tip
        if (limit := self.limit(mechanism)) is not None or design.margins.nose is not None:
            return max(limit or 0.0, design.margins.nose or 0.0)
        return np.maximum(design.cam.base_radius / 10, tip.own_radius / 2 if tip.rolls else 0.0)

    def smooth_margins(self, trace: Trace) -> list[Floats]:
        return [radius_margin(trace, self.aim(trace.mechanism))]

    def margin(self, trace: Trace) -> Margin | None:
        limit = self.limit(trace.mechanism)
        return None if limit is None else self._over(trace, limit)

    def reserve(self, trace: Trace) -> Margin:
        return self._over(trace, self.aim(trace.mechanism))

    def _over(self, trace: Trace, radius: Any) -> Floats:
        margin = radius_margin(trace, radius) + 1e-15
        return _with_corners(trace, margin) if np.count_nonzero(radius) else margin

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, own, aim = trace.mechanism.design, self.limit(trace.mechanism), float(self.aim(trace.mechanism))
        (value, angle), limit = least_convex_radius(trace), aim if own is None else own
        if np.isinf(value):
            return Finding("The surface is nowhere convex.", None, limit, aim=aim)
        wanted = limit if verdict.status == "fail" else aim
        shown = design.show(value, u.LENGTH, digits_apart(value, wanted))
        found = f"The smallest convex radius is {shown}, at {degrees(angle)}"
        if value < 0:
            found = f"The surface is undercut at {degrees(angle)}, which leaves an edge with no radius"
        named = f"the {design.show(wanted, u.LENGTH)} {'limit' if wanted == own else 'margin'}"
        if not verdict.broken:
            return Finding(f"{found}. That is no less than {named}.", value, limit, angle, aim=aim)
        ranges = where_positive(trace.angle, -radius_margin(trace, wanted)) + at_angles(convex_corners(trace.mechanism))
        advice = f"A sharp nose wears fast: enlarge the {trace.mechanism.kind.size_noun}."
        message = f"{found}. It is below {named}, {over(ranges, trace.mechanism.cycle.repeats)}."
        return Finding(message, value, limit, angle, advice, ranges, aim=aim)


def _face_needed(trace: Trace) -> Floats:
    """A round tappet is centred on its stem, so each station needs its own diameter."""
    place = trace.contact.on_face
    return 2 * np.abs(place) if has_round_tappet(trace.mechanism.design) else np.ptp(place, axis=-1, keepdims=True)


def _on_round_tappet(trace: Trace, verdict: Verdict) -> str:
    design = trace.mechanism.design
    diameter, corners = design.follower.face_width or 0.0, 2 * float(corner_reach(design, trace.contact.on_face).max())
    tappet, needed = f"{design.show(diameter, u.LENGTH)} tappet", design.show(corners, u.LENGTH)
    if verdict.status == "fail":
        return f"That is beyond the rim of the {tappet}: enlarge it."
    if corners > diameter:
        return (
            f"The corners of the {design.show(design.cam.width or 0.0, u.LENGTH)} wide cam overhang the {tappet}, and "
            f"need a diameter of {needed}: enlarge it, or narrow the cam."
        )
    if verdict.broken:
        return f"The {tappet} covers that with less than its margin of {design.margins.face:g} times: enlarge it."
    return f"The {tappet} covers that" + (f", and the cam's corners, which need {needed}." if design.cam.width else ".")


class FaceWidth(Criterion):
    id, title, order = "face-width", "Face width", 60
    live = True
    explanation = """
        On a flat face or a shoe, the point of contact wanders as the velocity changes. The face must be wide enough
        that the cam never rides on its edge. It warns unless it has the margin too: 1.1 times the travel, by
        default.

        A valve's flat tappet on a slide is round, and its face width is a diameter. It fails if the contact passes its
        radius. It also warns if the cam's corners overhang the rim, where the stress is taken on the shorter chord.

        **To mend it,** widen the face, or lower the peak velocity. On a flat slide, a larger cam does not help.
    """
    quantity = u.LENGTH
    on_every_surface = greater_is_worse = True
    remedies = (
        more("follower", "face_width"),
        Measure.NEW_FLANKS,
        less("cam", "width"),
        Measure.LENGTHEN,
        Measure.OTHER_LAW,
    )

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.kinematics.tip.has_face

    def limit(self, mechanism: Mechanism) -> float | None:
        return mechanism.design.follower.face_width

    def margin(self, trace: Trace) -> Margin | None:
        limit = self.limit(trace.mechanism)
        return None if limit is None else 1 - _face_needed(trace) / limit

    def aim(self, mechanism: Mechanism) -> float | None:
        limit = self.limit(mechanism)
        return limit and limit / mechanism.design.margins.face

    def reserve(self, trace: Trace) -> Margin | None:
        design, aim = trace.mechanism.design, self.aim(trace.mechanism)
        if aim is None:
            return None
        reserve = 1 - _face_needed(trace) / aim
        if has_round_tappet(design):
            return np.minimum(reserve, 1 - 2 * corner_reach(design, trace.contact.on_face) / design.follower.face_width)
        return reserve

    def caution(self, trace: Trace) -> Margin | None:
        """The face is centred on the stem. Along an arm, it may be set wherever it is needed."""
        if (limit := self.limit(trace.mechanism)) is None:
            return None
        place = trace.contact.on_face
        middle = (place.min() + place.max()) / 2 if trace.mechanism.kinematics.face_runs_from_pivot else 0.0
        return 1 - np.abs(place - middle) / (limit / 2)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, limit, place = trace.mechanism.design, self.limit(trace.mechanism), trace.contact.on_face
        low, high = lowest(trace.angle, place), highest(trace.angle, place)
        value, angle = high.value - low.value, high.angle if high.value >= -low.value else low.angle
        origin = "the pivot" if trace.mechanism.kinematics.face_runs_from_pivot else "its centre line"
        found = (
            f"The contact travels {design.show(value, u.LENGTH)} across the face, from "
            f"{design.show(low.value, u.LENGTH)} at {degrees(low.angle)} to {design.show(high.value, u.LENGTH)} at "
            f"{degrees(high.angle)}, measured from {origin}."
        )
        if limit is None:
            return not_judged(f"{found} To judge it, give the follower's face width.", value, angle, face_width=value)
        if has_round_tappet(design):
            message, aim = f"{found} {_on_round_tappet(trace, verdict)}", self.aim(trace.mechanism)
            return Finding(
                message, float(_face_needed(trace).max()), limit, angle, results={"face_width": value}, aim=aim
            )
        judged = {"fail": "is too narrow: widen it", "warn": "covers that only if it is set off centre"}
        if verdict.marginal:
            judged["warn"] = f"covers that with less than its margin of {design.margins.face:g} times: widen it"
        message = f"{found} The {design.show(limit, u.LENGTH)} face {judged.get(verdict.status, 'covers that')}."
        ranges = where_positive(trace.angle, -np.asarray(self.caution(trace))) or at_angles([angle])
        return Finding(message, value, limit, angle, "", ranges, {"face_width": value}, aim=self.aim(trace.mechanism))


class Engagement(Criterion):
    id, title, order = "engagement", "Roller's engagement", 65
    explanation = """
        A roller touches a drum's track to the side of its axis, on a steep flank and as an arm swings, and there the
        drum's rim falls away from it. This is the depth of wall that it still bears on, with its end level with the
        track's floor. The contact stress allows for it. Less than half of the track's depth warns, and none fails.

        **To mend it,** enlarge the drum, deepen the track or use a smaller roller. Set an arm's pivot so that the
        roller swings evenly about the drum's axis.
    """
    quantity = u.LENGTH
    root_cause = True
    remedies = (
        *either_way("follower", "pivot_distance"),
        Measure.ENLARGE,
        more("cam", "width"),
        less("follower", "radius"),
    )

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.kind.developed and bool(mechanism.design.cam.width)

    def limit(self, mechanism: Mechanism) -> float:
        return (mechanism.design.cam.width or 0.0) / 2

    def _depth(self, trace: Trace) -> Floats:
        depth: Floats = trace.mechanism.kind.engaged_depth(trace.mechanism.design, trace.contact)
        return depth

    def margin(self, trace: Trace) -> Margin:
        return self._depth(trace) / self.limit(trace.mechanism)

    def reserve(self, trace: Trace) -> Margin:
        return self._depth(trace) / self.limit(trace.mechanism) - 1

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, limit = trace.mechanism.design, self.limit(trace.mechanism)
        value, angle = lowest(trace.angle, self._depth(trace))
        aside = design.show(float(np.abs(trace.contact.point.real).max()), u.LENGTH)
        message = f"The roller touches up to {aside} to the side of the drum's axis"
        if verdict.status == "fail":
            message += f", and leaves the track {over(verdict.ranges, trace.mechanism.cycle.repeats)}."
        else:
            message += f". At {degrees(angle)} it bears on {design.show(value, u.LENGTH)} of the track's "
            message += f"{design.show(2 * limit, u.LENGTH)} depth."
        advice = "Enlarge the drum, or deepen the track."
        if trace.mechanism.kinematics.guide.turn_per_travel:
            advice = "Move the pivot, or enlarge the drum."
        return Finding(message, value, 0.0, angle, advice, results={"min_engagement": value}, aim=limit)
