"""An axis with no cam: its program, and the few checks that need none."""

import numpy as np

from camstudio.analysis.check import Check, at_angles, over
from camstudio.analysis.machine.curves import highest_of
from camstudio.design import units as u
from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.machine import Motion
from camstudio.motion.cycle import Cycle, gap_of
from camstudio.motion.program import Program, program_of
from camstudio.motion.shaft import RPM

_RATES = (("velocity", "/s"), ("acceleration", "/s²"))


def cycle_from(start_angle: float) -> Cycle:
    start = within_a_turn(start_angle)
    return Cycle(True, True, start) if start else Cycle.REPEATING


def program_of_motion(motion: Motion, units: u.Units) -> Program:
    """Raises DesignError if the segments leave a gap."""
    gap = gap_of(motion.segments)
    if gap.span:
        total = u.with_unit(360 - gap.span, "°", 9)
        raise DesignError(f"the spans total {total}, and not 360°. Change a span.", ("segment", "span"))
    if gap.lift:
        amount = (u.ANGLE if motion.angular else u.LENGTH).show(abs(gap.lift), units, 7)
        side = "below" if gap.lift > 0 else "above"
        raise DesignError(f"it ends {amount} {side} where it starts. Change a lift.", ("segment", "lift"))
    return program_of(motion.segments, cycle_from(motion.start_angle))


def motion_checks(motion: Motion, program: Program, units: u.Units, speed: float | None) -> tuple[Check, ...]:
    """At a speed in the axis's own turns a minute. Their angles are its own."""
    lift = (u.ANGLE if motion.angular else u.LENGTH).unit(units)
    limits = (motion.max_velocity, motion.max_acceleration)
    rates = (_rate(program, order, limit, lift, speed) for order, limit in enumerate(limits, 1))
    return _continuity(program), *rates


def _continuity(program: Program) -> Check:
    steps = at_angles(step.angle for step in program.velocity_steps)
    if not steps:
        return Check("continuity", "Continuity", "pass", "The velocity has no step.")
    message = f"The velocity steps {over(steps)}, which no actuator can follow exactly. Use a law that starts gently."
    return Check("continuity", "Continuity", "warn", message, angle=steps[0][0], ranges=steps)


def _rate(program: Program, order: int, limit: float | None, lift: str, speed: float | None) -> Check:
    word, per = _RATES[order - 1]
    id, title, unit, key = f"actuator-{word}", f"Actuator's {word}", lift + per, f"max_{word}"
    if speed is None:
        return Check(id, title, "skipped", "It needs the machine's speed.", limit=limit, unit=unit)
    if order == 2 and program.velocity_steps:
        message = "The velocity steps, so the acceleration has no bound."
        return Check(id, title, "fail" if limit else "skipped", message, None, limit, unit, results={key: None})
    stations, rows = program.on_grid
    peak, angle = highest_of(
        lambda angles: np.abs(program.at(program.stations(angles))[order]), stations.angle, np.abs(rows[order])
    )
    peak *= (speed * RPM) ** order
    found = f"The {word} reaches {u.with_unit(peak, unit)}"
    if limit is None:
        message = f"{found}. Give {key} to check it."
        return Check(id, title, "skipped", message, peak, None, unit, angle, results={key: peak})
    found += f", and the actuator can give {u.with_unit(limit, unit)}."
    if peak <= limit * (1 + 1e-9):
        return Check(id, title, "pass", found, peak, limit, unit, angle, results={key: peak}, finding=found)
    message = f"{found} Lengthen the move, or slow the machine."
    return Check(id, title, "fail", message, peak, limit, unit, angle, at_angles([angle]), {key: peak}, finding=found)
