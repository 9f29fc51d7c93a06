"""Checks on the elastic train, the blow of a landing, and a wavy surface."""

import numpy as np

from camstudio.analysis.check import Check, Status, Subject, listed
from camstudio.analysis.jump import blow_of
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.ripple import ripple_of
from camstudio.analysis.sampling import Peak, highest, where_positive
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.design.units import degrees, significant
from camstudio.dynamics.loading import missing_loads

# A step in acceleration doubles the inertia force. Anything more is built up from turn to turn.
_RESONANT_GAIN = 2.0


def amplification(trace: Trace) -> float | None:
    """The load's peak acceleration over that of the wanted motion."""
    shaft = trace.mechanism.shaft
    if not trace.output or not shaft:
        return None
    commanded = np.abs(shaft.in_time(trace.angle, trace.wanted)[2]).max()
    return float(np.abs(trace.output.acceleration).max() / commanded) if commanded > 0 else None


def resonance(trace: Trace) -> Check | None:
    mechanism = trace.mechanism
    design, elastic = mechanism.design, mechanism.elastic
    subject = Subject("resonance", "Resonance")
    if design.train is None:
        return None
    if elastic is None:
        return subject.skipped(f"It needs {listed(missing_loads(design) or ['a moving mass above zero'])}.")
    frequency = float(elastic.chain.frequencies[elastic.resonant_mode or 0])
    rings = frequency * elastic.shaft.period
    found = f"The train rings at {design.show(frequency, u.FREQUENCY)}, {significant(rings)} times a turn"
    if not trace.output:
        message = (
            f"{found}. With no damping, that vibration grows without bound. Change the speed, or give the damping."
        )
        return subject.verdict("fail", message, None, _RESONANT_GAIN)
    if not elastic.resolved and any(jump.order < 3 for jump in mechanism.program.jumps):
        return subject.skipped(f"{found}: too often to follow the ringing after each jump. A step doubles the force.")
    value, angle = amplification(trace), highest(trace.angle, np.abs(trace.output.acceleration)).angle
    if value is None:
        return subject.skipped(f"{found}. The motion has no finite acceleration to compare with.")
    message = f"{found}. The load's peak acceleration is {value:.3g} times the commanded, at {degrees(angle)}."
    if value <= _RESONANT_GAIN:
        return subject.verdict("pass", message, value, _RESONANT_GAIN, angle)
    remedy = "Stiffen or lighten the train, change the speed, or use a smoother law."
    return subject.verdict("warn", f"{message} {remedy}", value, _RESONANT_GAIN, angle, ((angle, angle),))


def output_error(trace: Trace) -> Check | None:
    if not trace.output:
        return None
    limit = trace.mechanism.design.limits.output_error
    what = "The load strays from the wanted motion by up to"
    what = f"The cam is compensated. {what}" if trace.mechanism.wanted else what
    return _within(
        trace,
        "output-error",
        "Output error",
        np.abs(trace.output.error),
        limit,
        what,
        "Stiffen the train, or compensate the cam.",
    )


def dwell_vibration(trace: Trace) -> Check | None:
    still = trace.mechanism.program.still[trace.stations.piece]
    if not trace.output or not still.any():
        return None
    size, limit = np.where(still, np.abs(trace.output.ringing), 0.0), trace.mechanism.design.limits.dwell_vibration
    what = "In the dwells the load vibrates by up to"
    return _within(
        trace, "dwell-vibration", "Dwell vibration", size, limit, what, "Stiffen the train, or use a smoother law."
    )


def dwell_vibrations(trace: Trace) -> dict[int, Peak]:
    """For each segment that stands still."""
    program, piece = trace.mechanism.program, trace.stations.piece
    if not trace.output:
        return {}
    which = program.segment_of[piece]
    return {
        int(index): highest(trace.angle[which == index], np.abs(trace.output.ringing[which == index]))
        for index in np.unique(which[program.still[piece]])
    }


def _within(trace: Trace, id: str, title: str, size: np.ndarray, limit: float | None, what: str, remedy: str) -> Check:
    design = trace.mechanism.design
    subject = Subject(id, title, "deg" if design.oscillating else design.unit(LIFT))
    value, angle = highest(trace.angle, size)
    found = f"{what} {design.show(value, LIFT)}, at {degrees(angle)}"
    if limit is None:
        return subject.skipped(f"{found}. To judge it, give a limit.", value, angle)
    if value <= limit:
        return subject.verdict("pass", f"{found}, within the {design.show(limit, LIFT)} limit.", value, limit, angle)
    message = f"{found}, and the limit is {design.show(limit, LIFT)}. {remedy}"
    return subject.verdict("fail", message, value, limit, angle, where_positive(trace.angle, size - limit))


def impact(trace: Trace) -> Check | None:
    design, blow = trace.mechanism.design, blow_of(trace)
    if blow is None:
        return None
    subject, found = Subject("impact", "Impact"), ""
    if blow.speed is not None:
        found = f"The {blow.cause} at {degrees(blow.angle)} comes at {design.show(blow.speed, u.VELOCITY)}"
        found += f", with a force of {design.show(blow.force, u.FORCE)}" if blow.force else ""
        found += f" and a contact stress of {design.show(blow.stress, u.STRESS)}. " if blow.stress else ". "
    if blow.fatigue_factor is None:
        return subject.skipped(f"{found}To judge it, give {listed(blow.needs)}.", None, blow.angle)
    # The balance of energy leaves out what already presses on the cam, which matters under a gentle blow.
    assert blow.force
    pair, at = trace.mechanism.pair, trace.mechanism.at([blow.angle])
    standing = max(float(at.closing_load[0] / at.contact.lever[0]), 0.0) if trace.mechanism.loading else 0.0
    factor = blow.fatigue_factor * (blow.force / (blow.force + standing)) ** (1 / 3 if pair and pair.crown else 1 / 2)
    weak = [part for part, each in pair.materials.items() if not (each and each.tensile_strength)] if pair else []
    found += f"The {weak[0]} has no tensile strength to judge. " if weak else ""
    safe = factor >= 1
    message = f"{found}With the standing {design.show(standing, u.FORCE)} added, the fatigue factor is {factor:.3g}"
    message += (
        ", and 1 is needed." if safe else ", below 1. Soften the blow, widen the cam, or use a stronger material."
    )
    return subject.verdict("pass" if safe else "fail", message, factor, 1.0, blow.angle, ((blow.angle,) * 2,))


def waviness(trace: Trace) -> Check | None:
    design = trace.mechanism.design
    machining, ripple = design.machining, ripple_of(trace)
    subject = Subject("waviness", "Waviness", design.unit(u.LENGTH))
    if machining is None:
        return None
    if ripple is None or trace.timed is None:
        return subject.skipped("It needs the speed.")
    added, angle = highest(trace.angle, ripple.acceleration)
    peak = float(np.abs(trace.timed[2]).max())
    smooth = machining.waviness * machining.allowed_share * peak / added if peak else np.inf
    found = f"The ripple adds {u.with_unit(added, design.unit(LIFT) + '/s²')} at {degrees(angle)}"
    found += f", {added / peak:.0%} of the motion's peak" if peak else ""
    holding, ranges = np.inf, where_positive(trace.angle, ripple.acceleration - machining.allowed_share * peak)
    if ripple.force is not None and trace.governing_forces and not trace.opposite and np.isfinite(ripple.force).all():
        holding = machining.waviness * max(
            float((trace.governing_forces.normal / np.maximum(ripple.force, 1e-300)).min()), 0.0
        )
        found += f", and up to {design.show(float(ripple.force.max()), u.FORCE)} of contact force"
        if holding < machining.waviness:
            ranges = where_positive(trace.angle, ripple.force - trace.governing_forces.normal)
            found += ", which shakes the follower off the cam"
    limit = min(smooth, holding)
    if not 0 < limit < np.inf:
        return subject.skipped(
            f"{found}. No tolerance follows, as {'contact is lost anyway' if limit == 0 else 'nothing moves'}."
        )
    status: Status = "fail" if holding < machining.waviness else "warn" if smooth < machining.waviness else "pass"
    advice = f"Ask the shop for at most {design.show(limit, u.LENGTH, 3)} "
    advice += f"over any {design.show(machining.wavelength, u.LENGTH)}."
    if limit < design.from_metric(1e-4):
        advice = "No shop can hold a ripple this short low enough, so it must be polished out or made longer."
    return subject.verdict(
        status, f"{found}. {advice}", machining.waviness, limit, angle, ranges, allowed_waviness=limit
    )
