"""Checks on force and stress."""

import math

import numpy as np

from camstudio.analysis.check import Check, Status, Subject, digits_apart, listed, over
from camstudio.analysis.geometry_checks import convex_corners, sharpest
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import highest, lowest, where_positive
from camstudio.analysis.walls import wall_traces
from camstudio.design.units import FORCE, SPEED, STRESS, TORQUE, degrees
from camstudio.dynamics.loading import missing_loads
from camstudio.motion.shaft import RPM, RunUp
from camstudio.strength.contact import ASSUMED_STEEL

_UNBOUNDED = "At this resonance the vibration grows without bound"


def jamming(trace: Trace) -> Check:
    subject = Subject("jamming", "Jamming", "%")
    if trace.mechanism.design.oscillating:
        return subject.skipped("An arm has no guide to jam in. Its pivot is taken as free of friction.")
    if trace.mechanism.guide is None:
        return subject.skipped("It needs the guide's friction and the places of its bearings.")
    share = 100 * trace.friction_share
    value, angle = highest(trace.angle, share)
    found = f"Friction in the guide takes up to {value:.3g}% of the cam's push, at {degrees(angle)}"
    if value < 100:
        return subject.verdict("pass", f"{found}. The follower would jam at 100%.", value, 100.0, angle)
    ranges = where_positive(trace.angle, share - 100)
    message = (
        f"The follower jams {over(ranges)}: friction in the guide would take {value:.0f}% of the cam's push at "
        f"{degrees(angle)}. Lower the pressure angle, spread the bearings or bring them nearer."
    )
    return subject.verdict("fail", message, value, 100.0, angle, ranges)


def jump_speed(trace: Trace) -> float | None:
    """The rpm at which the rigid follower first leaves the cam, or None if it never does.

    A speed table is scaled as a whole, and the result is its mean speed. A run-up keeps its acceleration.
    """
    mechanism = trace.mechanism
    shaft, loading = mechanism.shaft, mechanism.loading
    assert shaft
    assert loading
    if trace.closing_load.min() < 0 or (loading.inertia and convex_corners(mechanism)):
        return 0.0
    if isinstance(shaft, RunUp) and not shaft.steady:
        _, velocity, acceleration, _ = loading.inertia * mechanism.linkage.guide.travel_per_lift * trace.motion
        pulling = acceleration < -1e-9 * np.abs(acceleration).max()
        squares = (trace.closing_load + velocity * shaft.acceleration)[pulling] / -acceleration[pulling]
        return math.sqrt(max(squares.min(), 0)) / RPM if pulling.any() else None
    if (trace.inertia_load[trace.closing_load == 0] < -1e-9 * np.abs(trace.inertia_load).max()).any():
        return 0.0
    share = highest(trace.angle, trace.lift_off).value
    return shaft.mean_speed / math.sqrt(share) if share > 1e-12 else None


def contact_loss(trace: Trace) -> Check:
    mechanism = trace.mechanism
    design = mechanism.design
    subject = Subject("contact-loss", "Contact loss", design.unit(FORCE))
    if mechanism.elastic and not trace.governing_forces:
        return subject.verdict("fail", f"{_UNBOUNDED}, and throws the follower off. Mend that first.", None, 0.0)
    if not trace.governing_forces or not mechanism.loading:
        return subject.skipped(f"It needs {listed(missing_loads(design))}.")
    torque = float(np.abs(trace.governing_forces.torque).max()) / TORQUE.coherent(design.units)
    speed = None if mechanism.opposite else jump_speed(trace)
    results = {
        "rigid_jump_speed" if mechanism.elastic else "jump_speed": speed,
        "max_torque": torque,
        "max_normal_force": float(trace.governing_forces.normal.max()),
        "min_normal_force": float(trace.governing_forces.normal.min()),
    }
    if mechanism.opposite:
        held = "groove" if design.closure == "groove" else "second cam"
        return subject.verdict("pass", f"The {held} holds the follower at any speed.", **results | {"jump_speed": None})
    if not mechanism.elastic and mechanism.loading.inertia and (corners := convex_corners(mechanism)):
        message = (
            f"The follower is thrown off at {listed([degrees(corner) for corner in corners])} at any speed, "
            "because its velocity drops at once. Remove the jump in velocity."
        )
        return subject.verdict("fail", message, None, 0.0, corners[0], tuple((c, c) for c in corners), **results)

    normal = trace.governing_forces.normal
    normal = np.where(np.abs(normal) < 1e-12 * np.fmax.reduce(np.abs(normal)), 0.0, normal)
    value, angle = lowest(trace.angle, normal)
    if value == 0:
        message = f"Nothing holds the follower on the cam at {degrees(angle)}, so it will rattle. Add some preload."
        return subject.verdict("warn", message, value, 0.0, angle, ((angle, angle),), **results)
    if value > 0:
        jump = "No speed makes it jump." if speed is None else f"It would jump at {design.show(speed, SPEED)}."
        jump = "That allows for the train's vibration." if mechanism.elastic else jump
        message = f"The follower stays on, with {design.show(value, FORCE)} to spare at {degrees(angle)}. {jump}"
        return subject.verdict("pass", message, value, 0.0, angle, **results)
    ranges = where_positive(trace.angle, -normal)
    slower = f"run below {design.show(speed, SPEED)}, the jump speed" if speed else "reduce the load that lifts it"
    slower = "find a safe speed in the speed sweep" if mechanism.elastic else slower
    tighter = "Lengthen the spring" if design.spring else "Raise the preload"
    slower += ". The drag of the train's damping counts here too" * bool(mechanism.elastic)
    message = (
        f"The follower is thrown off {over(ranges)}: the contact force falls to {design.show(value, FORCE)} at "
        f"{degrees(angle)}. {tighter}, or {slower}."
    )
    return subject.verdict("fail", message, value, 0.0, angle, ranges, **results)


def stress_limit(mechanism: Mechanism) -> tuple[float, str] | None:
    """The limit, and where it comes from."""
    if limit := mechanism.design.limits.contact_stress:
        return limit, "limit"
    if mechanism.pair and mechanism.pair.allowable:
        part, limit = min(mechanism.pair.allowable.items(), key=lambda item: item[1])
        return limit, f"that the {part}'s material allows"
    return None


def contact_stress(trace: Trace) -> Check:
    mechanism = trace.mechanism
    design, pair, stress = mechanism.design, mechanism.pair, trace.governing_stress
    subject = Subject("contact-stress", "Contact stress", design.unit(STRESS))
    if design.follower.tip == "knife":
        return subject.skipped(
            "The stress under a true edge has no bound. To check it, use a shoe of the edge's radius."
        )
    if pair and mechanism.elastic and stress is None:
        return subject.verdict("fail", f"{_UNBOUNDED}, and so does the stress. Mend that first.")
    if pair is None or stress is None:
        needs = missing_loads(design) + ([] if pair else ["the cam's width"])
        return subject.skipped(f"It needs {listed(needs, 5)}.")

    limit, origin = stress_limit(mechanism) or (None, "")
    radius, angle = min(sharpest(each) for each in wall_traces(trace))
    if radius <= 0 or np.isnan(stress).any():
        cause = "the cam comes to an edge" if radius <= 0 else "the follower jams"
        angle = angle if radius <= 0 else float(trace.angle[np.isnan(stress).argmax()])
        message = f"The stress has no bound at {degrees(angle)}, where {cause}. Mend that first."
        return subject.verdict("fail", message, None, limit, angle, ((angle, angle),), max_contact_stress=None)

    value, angle = highest(trace.angle, stress)
    shown = design.show(value, STRESS, digits_apart(value, limit or 0))
    found = f"The contact stress peaks at {shown} at {degrees(angle)}"
    if pair.assumed:
        found += f", if the {listed(pair.assumed)} {'are' if len(pair.assumed) > 1 else 'is'} {ASSUMED_STEEL}"
    if limit is None:
        remedy = "To judge it, choose materials with a strength, or give a limit."
        return subject.skipped(f"{found}. {remedy}", value, angle, max_contact_stress=value)
    ranges = where_positive(trace.angle, stress - limit)
    allowed = f"the {design.show(limit, STRESS)} {origin}"
    if ranges:
        verdict = f"It is over {allowed} {over(ranges)}. Widen or enlarge the cam, or use a harder material."
    else:
        verdict = f"That is within {allowed}."
    status: Status = "fail" if ranges else "pass"
    return subject.verdict(status, f"{found}. {verdict}", value, limit, angle, ranges, max_contact_stress=value)
