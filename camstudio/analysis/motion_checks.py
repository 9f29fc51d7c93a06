"""Checks on the motion alone."""

import numpy as np

from camstudio.analysis.check import Check, Subject, listed
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import highest, where_positive
from camstudio.design.fields import LIFT
from camstudio.design.units import degrees, with_unit


def continuity(trace: Trace) -> Check:
    design, program = trace.mechanism.design, trace.mechanism.program
    for order, name, per in ((1, "Velocity", "/rad"), (2, "Acceleration", "/rad²")):
        jumps = [jump for jump in program.jumps if jump.order == order]
        if not jumps:
            continue
        worst = max(jumps, key=lambda jump: float(f"{abs(jump.after - jump.before):.8g}"))
        step, unit = abs(worst.after - worst.before), design.unit(LIFT) + per
        before, after = (int(program.segment_of[worst.piece - side]) + 1 for side in (1, 0))
        inside = before == after and worst.piece > 0
        place = f"inside segment {after}" if inside else f"where segment {before} meets segment {after}"
        effect = "That is a hammer blow." if order == 1 else "That makes the follower ring at speed."
        message = (
            f"{name} jumps at {listed([degrees(jump.angle) for jump in jumps])}: by {with_unit(step, unit)} at "
            f"{degrees(worst.angle)}, {place}. {effect} Match the joints, or choose laws whose ends agree."
        )
        return Subject("continuity", "Continuity", unit).verdict(
            "fail" if order == 1 else "warn",
            message,
            step,
            0.0,
            worst.angle,
            tuple((j.angle, j.angle) for j in jumps),
        )
    subject = Subject("continuity", "Continuity", design.unit(LIFT) + "/rad²")
    return subject.verdict("pass", "Velocity and acceleration are continuous at every joint.", 0.0, 0.0)


def overshoot(trace: Trace) -> Check | None:
    """Only for the laws that can leave the range between their ends and points."""
    design, program = trace.mechanism.design, trace.mechanism.program
    if trace.mechanism.wanted:
        return None  # a compensated cam strays on purpose
    if not any(segment.law in ("polynomial", "blend", "spline") for segment in design.segments):
        return None
    asked = np.zeros((len(design.segments), 2))
    for index, segment in enumerate(design.segments):
        levels = [0.0, segment.lift, *(point.displacement for point in segment.points)]
        levels += [row.displacement or 0.0 for row in segment.conditions]
        asked[index] = program.levels[index] + np.array([min(levels), max(levels)])
    which = program.segment_of[trace.stations.piece]
    beyond = np.maximum(asked[which, 0] - trace.motion[0], trace.motion[0] - asked[which, 1])
    value, angle = highest(trace.angle, beyond)
    slack = 1e-5 * program.stroke
    subject = Subject("overshoot", "Overshoot", "deg" if design.oscillating else design.unit(LIFT))
    if value <= slack:
        return subject.verdict("pass", "Each segment stays between the displacements asked of it.", 0.0, 0.0)
    message = (
        f"Segment {program.segment_at(angle) + 1} overshoots the displacements asked of it by "
        f"{design.show(value, LIFT)} at {degrees(angle)}. If that is not intended, ease its conditions, "
        "move its points or shorten it."
    )
    return subject.verdict("warn", message, value, 0.0, angle, where_positive(trace.angle, beyond - slack))
