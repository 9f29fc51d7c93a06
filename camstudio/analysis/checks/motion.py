"""Checks on the motion alone."""

import numpy as np

from camstudio.analysis.check import at_angles, listed
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.remedy_options import Measure
from camstudio.analysis.sampling import highest
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.design.units import degrees, to_digits


class Continuity(Criterion):
    id, title, order = "continuity", "Continuity", 10
    live = True
    explanation = """
        Whether velocity and acceleration run on without a step from one segment to the next.

        A step in velocity is a hammer blow and puts a corner on the pitch curve, so it fails. A step in
        acceleration is a sudden change of force that sets the follower ringing, so it warns. A slow cam can live
        with that. Inside a valve's lash neither counts, unless the step in velocity is larger than the velocity at the
        lash, which Valve seating judges.

        **To mend it,** choose laws whose ends agree, put a blend between them, or match the joints.
    """
    remedies = Measure.MATCH, Measure.BLEND

    def margin(self, trace: Trace) -> Margin:
        return -1.0 if trace.mechanism.felt_velocity_steps else 1.0

    def caution(self, trace: Trace) -> Margin:
        return -1.0 if any(step.order == 2 for step in trace.mechanism.felt_steps) else 1.0

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        design, program = trace.mechanism.design, trace.mechanism.program
        order, name, per, effect = (
            (1, "Velocity", "/rad", "That is a hammer blow.")
            if verdict.status == "fail"
            else (2, "Acceleration", "/rad²", "That makes the follower ring at speed.")
        )
        unit = design.unit(LIFT) + per
        if not verdict.broken:
            spared = any(step.order < 3 for step in program.discontinuities)
            where = "beyond the lash. Inside it the cam carries nothing" if spared else "at every joint"
            return Finding(f"Velocity and acceleration are continuous {where}.", 0.0, 0.0, unit=unit)
        steps = [step for step in trace.mechanism.felt_steps if step.order == order]
        worst = max(steps, key=lambda step: to_digits(abs(step.after - step.before), 8))
        size = abs(worst.after - worst.before)
        before, after = (int(program.segment_of[worst.piece - side]) + 1 for side in (1, 0))
        inside = before == after and worst.angle != program.starts[after - 1]
        place = f"inside segment {after}" if inside else f"where segment {before} meets segment {after}"
        message = (
            f"{name} jumps at {listed([degrees(step.angle) for step in steps])}: by {u.with_unit(size, unit)} at "
            f"{degrees(worst.angle)}, {place}. {effect}"
        )
        advice = "Match the joints, or choose laws whose ends agree."
        return Finding(message, size, 0.0, worst.angle, advice, at_angles(step.angle for step in steps), unit=unit)


@once_per_trace
def _beyond_what_was_asked(trace: Trace) -> Floats:
    """In lift units: how far each station lies outside the displacements that its segment was given."""
    program = trace.mechanism.program
    asked = np.zeros((len(program.segments), 2))
    for index, segment in enumerate(program.segments):
        levels = [0.0, segment.lift, *(point.displacement for point in segment.points)]
        levels += [row.displacement or 0.0 for row in segment.conditions]
        asked[index] = program.levels[index] + np.array([min(levels), max(levels)])
    which = program.segment_of[trace.stations.piece]
    return np.maximum(asked[which, 0] - trace.motion[0], trace.motion[0] - asked[which, 1])


class Overshoot(Criterion):
    id, title, order = "overshoot", "Overshoot", 20
    explanation = """
        A polynomial, blend, spline or shaped segment can swing past the displacements that you gave it, and the
        follower with it.

        **To mend it,** ease the segment's conditions, move its points, or shorten it.
    """
    quantity = LIFT

    def applies(self, mechanism: Mechanism) -> bool:
        """To the laws that can leave the range between their ends and points. A compensated cam strays on purpose."""
        free = any(segment.law in ("polynomial", "blend", "spline", "shaped") for segment in mechanism.design.segments)
        return free and not mechanism.wanted

    def caution(self, trace: Trace) -> Margin:
        stroke = trace.mechanism.program.stroke
        return (1e-5 * stroke - _beyond_what_was_asked(trace)) / (stroke or 1.0)

    def describe(self, trace: Trace, verdict: Verdict) -> Finding:
        if not verdict.broken:
            return Finding("Each segment stays between the displacements asked of it.", 0.0, 0.0)
        value, angle = highest(trace.angle, _beyond_what_was_asked(trace))
        message = (
            f"Segment {trace.mechanism.program.segment_at(angle) + 1} overshoots the displacements asked of it by "
            f"{trace.mechanism.design.show(value, LIFT)} at {degrees(angle)}."
        )
        advice = "If that is not intended, ease its conditions, move its points or shorten it."
        return Finding(message, value, 0.0, angle, advice)
