"""Checks on a linkage: its leverage, which depends only on itself and the stroke, and its gap to the cam."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from camstudio.analysis.checks.collisions import Collision
from camstudio.analysis.collisions import Approach
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.linkage_collisions import bar_across_shaft, clear_of_the_sweep, to_linkage
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import Measure, either_way, less, more
from camstudio.analysis.sampling import Ranges, where_positive
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.design.tool_table import CRANKED
from camstudio.design.units import degrees, plain_degrees
from camstudio.geometry.linkages import Cranked, Leverage, WithLink

USUAL_TRANSMISSION_ANGLE = 40.0
_SHARES = np.linspace(0, 1, 129)  # of the follower's swing: a peak between two is missed by under 0.01°


class _Extremes(NamedTuple):
    """Of an angle over the stroke, in degrees, and the follower's travel at each."""

    least: float
    at_least: float
    greatest: float
    at_greatest: float


@lru_cache(maxsize=2)
def _over_the_swing(linkage: Cranked, swing: float) -> Leverage:
    """With the extremes of each angle."""
    found = []
    for angles in linkage.leverage(travel := swing * _SHARES):
        low, high = int(angles.argmin()), int(angles.argmax())
        found.append(_Extremes(*map(float, (angles[low], travel[low], angles[high], travel[high]))))
    return Leverage(*found)


def _linkage(mechanism: Mechanism) -> Cranked:
    linkage = mechanism.kinematics.transmission.linkage
    assert isinstance(linkage, Cranked)
    return linkage


def _extremes(mechanism: Mechanism) -> Leverage:
    return _over_the_swing(_linkage(mechanism), mechanism.kinematics.transmission.full_travel(mechanism.program.stroke))


def _cam_angle(trace: Trace, travel: float) -> float:
    """The first at which the follower is about there."""
    apart = np.abs(trace.follower_motion[0] - travel)
    return float(trace.angle[(apart <= apart.min() + 1e-12).argmax()])


def _ranges(trace: Trace, verdict: Verdict, excess: Callable[[Any], Any]) -> Ranges:
    return where_positive(trace.angle, excess(trace.follower_motion[0])) if verdict.broken else ()


class DeadPoint(Criterion):
    id, title, order = "dead-point", "Reach and dead points", 22
    explanation = """
        Where the crank comes in line with its link, or with a yoke's direction, the tool can go no further. Near that
        dead point the arm must swing a long way for a little lift, so the cam grows steep, and an error in a length
        can stop the linkage from making its stroke. The check warns if the crank comes within `margins.dead_point` of
        it, 20° by default, and says how much further the tool could go. Lower that margin for a toggle. A linkage that
        cannot make its stroke at all is refused.

        **To mend it,** lengthen the crank, or turn it to stand square to the link at mid-stroke.
    """
    quantity = u.ANGLE
    remedies = *either_way("tool", "crank_angle"), more("tool", "crank"), less("tool", "rocker")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.design.tool is not None and isinstance(mechanism.kinematics.transmission.linkage, Cranked)

    def reserve(self, trace: Trace) -> Margin:
        found: _Extremes = _extremes(trace.mechanism).dead_angle
        return found.least / trace.mechanism.design.margins.dead_point - 1

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        design, linkage, found = mechanism.design, _linkage(mechanism), _extremes(mechanism).dead_angle
        aim, angle = design.margins.dead_point, _cam_angle(trace, found.at_least)
        spare = abs(linkage.limits[0].shift), abs(linkage.limits[1].shift) - mechanism.program.stroke
        below, above = spare[:: linkage.sense]
        message = (
            f"The crank comes within {plain_degrees(found.least)} of a dead point, at {degrees(angle)}, "
            f"{'short of' if verdict.broken else 'and keeps'} the margin of {plain_degrees(aim)}. The tool could go "
            f"{design.show(above, LIFT)} beyond its stroke, and {design.show(below, LIFT)} below it."
        )
        advice = "Lengthen the crank, or turn it to stand square to its push at mid-stroke."
        ranges = _ranges(trace, verdict, lambda travel: aim - linkage.leverage(travel).dead_angle)
        results: dict[str, float | None] = {"reach_above": above, "reach_below": below}
        return Finding(message, found.least, None, angle, advice, ranges, results, aim=aim)


class TransmissionAngle(Criterion):
    id, title, order = "transmission-angle", "Transmission angle", 24
    live = True
    explanation = """
        The angle between the link and the rocker, or between the link and the normal to the slider's line. At 90° all
        of the link's force drives the tool. Far from that it mostly loads the pins and the guide, and their friction
        and play are magnified. It is kept between 40° and 140°, unless you give `limits.transmission_angle`.

        **To mend it,** bring the slider's line level with the crank's pin, lengthen the link, or place the rocker
        square to the link at mid-stroke.
    """
    quantity = u.ANGLE
    remedies = (
        *either_way("tool", "offset"),
        *either_way("tool", "link"),
        *either_way("tool", "crank_angle"),
        *either_way("tool", "rocker"),
    )

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.design.tool is not None and isinstance(mechanism.kinematics.transmission.linkage, WithLink)

    def limit(self, mechanism: Mechanism) -> float:
        return mechanism.design.limits.transmission_angle or USUAL_TRANSMISSION_ANGLE

    def margin(self, trace: Trace) -> Margin:
        found: _Extremes = _extremes(trace.mechanism).transmission_angle
        return min(found.least, 180 - found.greatest) / self.limit(trace.mechanism) - 1

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        linkage, low = _linkage(trace.mechanism), self.limit(trace.mechanism)
        found = _extremes(trace.mechanism).transmission_angle
        acute = found.least <= 180 - found.greatest
        value, travel, limit = (found.least, found.at_least, low) if acute else (*found[2:], 180 - low)
        angle = _cam_angle(trace, travel)
        message = (
            f"The transmission angle runs from {plain_degrees(found.least)} to {plain_degrees(found.greatest)}, "
            f"{'outside' if verdict.broken else 'within'} the limits of {plain_degrees(low)} and "
            f"{plain_degrees(180 - low)}. It is worst at {degrees(angle)}."
        )
        advice = "Make the link push more nearly along the tool's path."
        ranges = _ranges(
            trace, verdict, lambda travel: abs(linkage.leverage(travel).transmission_angle - 90) - 90 + low
        )
        results: dict[str, float | None] = {
            "min_transmission_angle": found.least,
            "max_transmission_angle": found.greatest,
        }
        return Finding(message, value, limit, angle, advice, ranges, results)


class LinkageClearance(Collision):
    id, title, order = "linkage-clearance", "Gap to the linkage", 127
    explanation = """
        The cam's whole body must clear the crank, the link, the rocker and its pivot, or a yoke's slot. Give the bar
        width, or only their centre lines are considered. It fails below the clearance under Limits, and warns below the
        gap under Margins. Over a groove the bars lie in front of the cam, as the arm does, and only a four-bar is
        judged. The tool's own shape is not known.

        A rocker's pivot must also clear the follower's tips and the arm's pivot. It only warns if a bar passes over a
        tip or a pivot, or a straight arm over the rocker's pivot, as they may lie in layers.

        **To mend it,** turn the crank away from the cam, move the pivot, or make the cam smaller. If the linkage lies
        in another plane, set `tool.beside_cam`.
    """
    remedies = (
        *either_way("tool", "crank_angle"),
        less("tool", "link"),
        more("follower", "pivot_distance"),
        more("follower", "pivot_height"),
        less("cam", "base_radius"),
        less("tool", "bar_width"),
        Measure.OTHER_PLANE,
    )

    def applies(self, mechanism: Mechanism) -> bool:
        tool = mechanism.design.tool
        if tool is None or tool.linkage not in CRANKED or tool.beside_cam or mechanism.design.follower.beside_cam:
            return False
        return tool.linkage == "four-bar" or not mechanism.kind.grooved

    def can_be_mapped(self, mechanism: Mechanism) -> bool:
        return False

    def approaches(self, trace: Trace) -> list[Approach]:
        return to_linkage(trace)

    def margin(self, trace: Trace) -> Margin:
        """Bars that stay outside all that the cam sweeps are not among the approaches."""
        margin = super().margin(trace)
        return 1.0 if margin is None else margin

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        mechanism, gap = trace.mechanism, clear_of_the_sweep(trace)
        nearest = min((float(each.least[0]) for each in self.approaches(trace)), default=np.inf)
        if verdict.broken or not self.aim(mechanism) <= gap < nearest:
            return super().describe(trace, verdict)
        tool = mechanism.design.tool
        bars = "bars" if tool and tool.bar_width else "centre lines"
        message = f"The linkage's {bars} stay {mechanism.design.show(gap, u.LENGTH)} clear of all that the cam sweeps."
        return Finding(message, gap, self.limit(mechanism), aim=self.aim(mechanism))

    def advice(self, approach: Approach, mechanism: Mechanism) -> str:
        return "Move the linkage away. If it lies in another plane, tick Beside the cam, under Tool."


class ShaftEnd(Criterion):
    id, title, order = "shaft-end", "Linkage over the shaft", 128
    explanation = """
        A bar that lies in front of the cam clears it, but may still cross its axis. The shaft must then end at the cam.
        It is listed only then, and warns.

        **To mend it,** turn the crank away from the cam, or overhang the cam on the end of its shaft.
    """

    def applies(self, mechanism: Mechanism) -> bool:
        design = mechanism.design
        if mechanism.varied or design.tool is None or design.tool.linkage not in CRANKED:
            return False
        return bool(design.tool.beside_cam or design.follower.beside_cam or mechanism.kind.grooved)

    def caution(self, trace: Trace) -> Margin:
        return -1.0 if bar_across_shaft(trace.mechanism) else 1.0

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not (bar := bar_across_shaft(trace.mechanism)):
            return None
        return Finding(f"The {bar} passes over the camshaft.", advice="End the shaft at the cam, or move the linkage.")
