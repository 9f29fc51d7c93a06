"""Checks on a coil spring."""

from collections.abc import Iterator

import numpy as np

from camstudio.analysis.check import Check, Status, Subject, listed
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.sampling import highest, where_positive
from camstudio.design.units import FORCE, FREQUENCY, LENGTH, degrees, significant
from camstudio.dynamics.loading import missing_loads
from camstudio.dynamics.spring import coil_of

GOOD_FATIGUE = 2.0
LEAST_SURGE, GOOD_SURGE = 11.0, 15.0  # times the cam's frequency
GOOD_MARGIN = 1.3  # over the force that lifts the follower off
GOOD_CLASH = 0.1  # the travel left before solid, as a share of the greatest deflection


def spring_stroke(mechanism: Mechanism) -> float | None:
    """None for an arm whose spring arm is not given."""
    design = mechanism.design
    arm = design.loads.spring_arm if design.oscillating else 1.0
    return None if arm is None else arm * mechanism.program.stroke * mechanism.linkage.guide.travel_per_lift


def spring_checks(trace: Trace) -> Iterator[Check]:
    mechanism = trace.mechanism
    design, spring = mechanism.design, mechanism.design.spring
    if spring is None:
        return
    fatigue, stroke = Subject("spring-fatigue", "Spring fatigue"), spring_stroke(mechanism)
    if stroke is None:
        yield fatigue.skipped("It needs the spring arm.")
        return
    coil, top = coil_of(design), highest(trace.angle, trace.motion[0]).angle
    deflection = spring.free_length - spring.installed_length + stroke
    least, greatest = coil.rate * (deflection - stroke), coil.rate * deflection

    factor = float(coil.fatigue_factor(least, greatest))
    found = f"Between {design.show(least, FORCE)} and {design.show(greatest, FORCE)}, "
    found += f"the spring's fatigue factor is {factor:.3g}"
    yield _graded(fatigue, factor, 1.0, GOOD_FATIGUE, found, "Use more coils, or a thicker wire.", top)

    room = spring.installed_length - stroke - coil.solid_length
    found = f"The spring is solid at {design.show(coil.solid_length, LENGTH)}. "
    found += (
        f"At full lift it has {design.show(room, LENGTH)} left"
        if room > 0
        else f"It goes solid {design.show(-room, LENGTH)} before full lift"
    )
    subject = Subject("spring-solid", "Spring travel left", design.unit(LENGTH))
    yield _graded(subject, room, 1e-9, GOOD_CLASH * deflection, found, "Lengthen it, or use fewer coils.", top)

    subject, critical = (
        Subject("spring-buckling", "Spring buckling", design.unit(LENGTH)),
        float(coil.buckling_deflection(spring.free_length)),
    )
    if np.isinf(critical):
        yield subject.verdict(
            "pass", "The spring is too stout to buckle between parallel seats.", deflection, None, top
        )
    else:
        message = f"Unguided, the spring buckles at a deflection of {design.show(critical, LENGTH)}. "
        message += f"It reaches {design.show(deflection, LENGTH)}."
        status: Status = "pass" if deflection < critical else "fail"
        yield subject.verdict(status, message + " Widen or shorten it." * (status == "fail"), deflection, critical, top)

    subject = Subject("spring-surge", "Spring surge")
    if mechanism.shaft:
        ratio = float(coil.surge_frequency) * mechanism.shaft.period
        found = f"The spring surges at {design.show(coil.surge_frequency, FREQUENCY)}, "
        found += f"{significant(ratio, 3)} times the cam's frequency"
        yield _graded(subject, ratio, LEAST_SURGE, GOOD_SURGE, found, "Use fewer or smaller coils.", None)
    else:
        yield subject.skipped("It needs the speed.")
    if not trace.opposite:
        yield _margin(trace)


def _margin(trace: Trace) -> Check:
    subject = Subject("spring-margin", "Spring margin")
    if not trace.governing_forces:
        needs = missing_loads(trace.mechanism.design) or ["a steady state, which this resonance has not"]
        return subject.skipped(f"It needs {listed(needs)}.")
    pull = trace.closing_load - trace.load
    share, angle = highest(trace.angle, pull / np.maximum(trace.closing_load, 1e-300))
    if share <= 0:
        return subject.verdict("pass", "Nothing tends to lift the follower off.", None, GOOD_MARGIN)
    message = f"At {degrees(angle)} the follower is held on with {significant(1 / share, 3)} times "
    message += "the force that would lift it off"
    ranges = where_positive(trace.angle, GOOD_MARGIN * pull - trace.closing_load)
    advice = f". Aim for {GOOD_MARGIN:g} to 1.5: raise the preload." if ranges else "."
    return subject.verdict("warn" if ranges else "pass", message + advice, 1 / share, GOOD_MARGIN, angle, ranges)


def _graded(
    subject: Subject, value: float, least: float, good: float, found: str, remedy: str, angle: float | None
) -> Check:
    status: Status = "fail" if value < least else "warn" if value < good else "pass"
    aim = f"{good:.3g} {subject.unit}".strip()
    message = f"{found}." if status == "pass" else f"{found}. Aim for {aim} or more. {remedy}"
    return subject.verdict(status, message, value, round(least, 6) if status == "fail" else good, angle)
