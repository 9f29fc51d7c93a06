"""How two designs differ in their peaks and checks."""

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Status
from camstudio.analysis.sweep import first_jump_speed
from camstudio.design.fields import LIFT
from camstudio.design.units import LENGTH, TORQUE, short_number, with_unit
from camstudio.records import record


@record
class Reading:
    value: float | None
    unit: str
    status: Status | None = None

    def __str__(self) -> str:
        if self.value is None:
            return "–"
        return with_unit(self.value, self.unit) if abs(self.value) < 1e5 else f"{short_number(self.value)} {self.unit}"


@record
class Difference:
    id: str  # a check's, or one like the keys of the results
    title: str
    before: Reading
    after: Reading

    @property
    def change(self) -> float | None:
        """As a share of the figure before, where that means something."""
        before, after = self.before, self.after
        if not before.value or after.value is None or before.unit != after.unit:
            return None
        return (after.value - before.value) / abs(before.value)


def differences(before: Analysis, after: Analysis) -> list[Difference]:
    """Both designs should be in the same units. An elastic train is swept for its jump speed, once an analysis."""
    in_time = before.trace.timed is not None and after.trace.timed is not None
    old, new, absent = _readings(before, in_time), _readings(after, in_time), Reading(None, "")
    found = [Difference(*key, old.get(key, absent), new.get(key, absent)) for key in new | old]
    return [each for each in found if each.before.value is not None or each.after.value is not None]


def _readings(analysis: Analysis, in_time: bool) -> dict[tuple[str, str], Reading]:
    """By id and title."""
    design, trace = analysis.design, analysis.trace
    motion, per = (trace.timed, "s") if in_time and trace.timed is not None else (trace.motion, "rad")
    names = {
        ("stroke", "Stroke"): "",
        ("max_velocity", "Peak velocity"): f"/{per}",
        ("max_acceleration", "Peak acceleration"): f"/{per}²",
        ("max_jerk", "Peak jerk"): f"/{per}³",
    }
    figures = {
        name: Reading(float(np.abs(row).max()), design.unit(LIFT) + rate)
        for (name, rate), row in zip(names.items(), motion, strict=True)
    }
    figures["max_radius", "Largest radius"] = Reading(float(np.abs(trace.contact.point).max()), design.unit(LENGTH))
    figures["max_torque", "Peak torque"] = Reading(analysis.check_results.get("max_torque"), design.unit(TORQUE))
    figures["jump_speed", "Jump speed"] = Reading(first_jump_speed(trace), "cam rpm" if design.valve else "rpm")
    for check in analysis.checks:
        figures[check.id, check.title] = Reading(check.value, "°" if check.unit == "deg" else check.unit, check.status)
    return figures
