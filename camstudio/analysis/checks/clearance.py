"""Checks on the room between the parts."""

import numpy as np

from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict, not_judged
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure, less, more
from camstudio.analysis.sampling import Peak, lowest, where_positive
from camstudio.analysis.shape import metal_radius
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.units import degrees
from camstudio.geometry.hub import least_wall_between
from camstudio.geometry.walls import MIDDLE
from camstudio.motion.cycle import Cycle, gap_of


class Clearance(Criterion):
    """A gap that must be more than 0, and no less than the clearance under Limits."""

    quantity = u.LENGTH
    on_every_surface = True

    def gap(self, trace: Trace) -> Floats:
        """At each station."""
        raise NotImplementedError

    def limit(self, mechanism: Mechanism) -> float:
        return mechanism.design.limits.clearance or 0.0

    def margin(self, trace: Trace) -> Margin | None:
        least_gap = max(self.limit(trace.mechanism) - 1e-9, 5e-11)  # within rounding
        return (self.gap(trace) - least_gap) / trace.mechanism.design.cam.base_radius

    def finding(self, trace: Trace, verdict: Verdict, what: str, advice: str, smallest: Peak | None = None) -> Finding:
        design, limit = trace.mechanism.design, self.limit(trace.mechanism)
        value, angle = smallest or lowest(trace.angle, self.gap(trace))
        message = f"{what} is {design.show(value, u.LENGTH)} at its least, at {degrees(angle)}"
        if verdict.broken:
            message += f", and must be more than {design.show(limit, u.LENGTH)}"
        elif limit:
            message += f", and the limit is {design.show(limit, u.LENGTH)}"
        ranges = where_positive(trace.angle, limit - self.gap(trace)) if verdict.broken else ()
        return Finding(f"{message}.", value, limit, angle, advice, ranges)


@once_per_trace
def _hub_walls(trace: Trace) -> tuple[Floats, float] | None:
    """The wall from the openings to the surface at each station, and the least between two openings."""
    mechanism = trace.mechanism
    if not (openings := mechanism.kind.openings(mechanism.design)):
        return None
    return mechanism.kind.wall_round_hub(mechanism.design, mechanism.track, trace.contact), least_wall_between(openings)


class BoreClearance(Clearance):
    id, title, order = "bore-clearance", "Wall round the bore", 110
    explanation = """
        The metal left between the working surface and the bore, keyway or hub holes. It must exceed the clearance
        under Limits. This is a check of room only, and not of the hub's strength.

        **To mend it,** enlarge the cam or use a smaller shaft.
    """
    remedies = Measure.ENLARGE, less("cam", "bore")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.kind.has_hub and not mechanism.wall.outer and mechanism.track.section is MIDDLE

    def gap(self, trace: Trace) -> Floats:
        walls = _hub_walls(trace)
        assert walls
        return np.minimum(*walls)

    def margin(self, trace: Trace) -> Margin | None:
        return super().margin(trace) if _hub_walls(trace) else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if not (walls := _hub_walls(trace)):
            return not_judged("It needs the diameter of the bore.")
        (value, angle), what = lowest(trace.angle, walls[0]), "The wall between the surface and the bore or a hole"
        if walls[1] < value:
            value, angle, what = walls[1], 0.0, "The wall between the bore and the holes, or two holes,"
        advice = ("It breaks through. " if value <= 0 else "") + "Enlarge the cam, or make the bore and holes smaller."
        return self.finding(trace, verdict, what, advice, Peak(round(value, 10), angle))


class PivotClearance(Clearance):
    id, title, order = "pivot-clearance", "Gap to the pivot", 120
    explanation = """
        The turning cam must clear the arm's pivot. Give the pivot's diameter, or only its centre is considered.

        **To mend it,** move the pivot away, or make the cam smaller.
    """
    remedies = more("follower", "pivot_distance"), less("cam", "base_radius"), less("follower", "pivot_diameter")

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(mechanism.kinematics.guide.turn_per_travel) and mechanism.kinematics.cam.turns_in_plane

    def gap(self, trace: Trace) -> Floats:
        boss = (trace.mechanism.design.follower.pivot_diameter or 0.0) / 2
        return abs(trace.mechanism.kinematics.guide.anchor) - boss - metal_radius(trace)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        pivot = "pivot" if trace.mechanism.design.follower.pivot_diameter else "pivot's centre"
        return self.finding(trace, verdict, f"The gap between the cam and the {pivot}", "Move the pivot further away.")


class GuideClearance(Clearance):
    id, title, order = "guide-clearance", "Gap to the guide", 130
    explanation = """
        The cam and the tip must clear the guide's near bearing at the top of the lift.

        **To mend it,** move the near bearing away, or make the cam smaller.
    """
    remedies = more("loads", "guide", "near"), less("cam", "base_radius"), less("follower", "radius")

    def applies(self, mechanism: Mechanism) -> bool:
        return bool(mechanism.bearings) and not mechanism.wall.mirrored and mechanism.track.section is MIDDLE

    def gap(self, trace: Trace) -> Floats:
        pair, bearings = trace.mechanism.kinematics, trace.mechanism.bearings
        assert bearings
        to_tip = bearings.near - (trace.contact.centre if pair.tip.centre_is_metal else trace.contact.point).imag
        if not pair.cam.turns_in_plane:
            return to_tip
        return np.minimum(to_tip, abs(pair.guide.anchor + 1j * bearings.near) - metal_radius(trace))

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        what = "The gap from the near bearing to the cam or the tip's centre"
        return self.finding(trace, verdict, what, "Move the guide further away.")


@once_per_trace
def _end_gap(trace: Trace) -> Floats:
    return trace.mechanism.kind.end_gap(trace.mechanism.design, trace.mechanism.track, trace.contact)


class OpenEnds(Criterion):
    id, title, order = "open-ends", "Gap between the ends", 135
    explanation = """
        On an open cam that goes more than half way round, the two ends come near each other. The follower at one
        end must clear the metal of the other, and a groove must leave metal between its ends.

        **To mend it,** shorten the spans, enlarge the cam, or use a smaller roller.
    """
    quantity = u.LENGTH
    on_every_surface = root_cause = True
    remedies = Measure.ENLARGE, less("follower", "radius")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.cycle is Cycle.SECTOR and mechanism.program.extent > 180 and not mechanism.wall.outer

    def margin(self, trace: Trace) -> Margin:
        """A follower may just touch the other end, as a knife edge does a snail's step. A groove needs some metal."""
        slack = -1e-7 if trace.mechanism.kind.grooved else 1e-9
        return np.minimum(_end_gap(trace) / trace.mechanism.design.cam.base_radius + slack, 1)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        mechanism = trace.mechanism
        value, angle = lowest(trace.angle, _end_gap(trace).round(9))
        size = mechanism.design.show(abs(value), u.LENGTH)
        if mechanism.kind.grooved:
            found = f"runs {size} into its other end" if verdict.broken else f"leaves {size} of metal to its other end"
            message = f"At {degrees(angle)} the groove {found}."
        else:
            found = f"is {size} inside" if verdict.broken else f"is {size} clear of"
            message = f"At {degrees(angle)} the follower {found} the cam's other end."
        advice = "Shorten the spans, or enlarge the cam."
        if not gap_of(mechanism.design.segments):
            advice = "This motion goes all the way round and returns, so the cam need not be open."
        return Finding(message, value, 0.0, angle, advice)
