"""What a search over the timing found: the machine before and after, and the differences in words."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from camstudio.analysis.check import SEVERITY, Check
from camstudio.analysis.machine import MachineAnalysis
from camstudio.design import units as u
from camstudio.design.machine import CYCLE_RATE, Machine
from camstudio.design.machine_terms import degrees_of, speed_text
from camstudio.design.wording import law_name


@dataclass(frozen=True)
class Change:
    """One value, in degrees and in milliseconds. A delay has no segment and no times."""

    axis: int
    segment: int | None
    title: str  # such as `delay`, or `2 dwell`
    before: float
    after: float
    ms_before: float | None = None
    ms_after: float | None = None

    @property
    def number(self) -> int:
        """Of its segment, counted from 1."""
        return (self.segment or 0) + 1


def changes_between(before: Machine, after: Machine) -> tuple[Change, ...]:
    """Of two machines with the same axes and segments: each delay and span whose degrees or time differ."""
    changes = []
    for index, (was, now) in enumerate(zip(before.axes, after.axes, strict=True)):
        if was.delay != now.delay:
            changes.append(Change(index, None, "delay", was.delay, now.delay))
        for row, (old, new) in enumerate(zip(was.segments, now.segments, strict=True)):
            if old.span != new.span or before.speed != after.speed:
                times = (
                    machine.seconds(1000 * span / was.turns)
                    for machine, span in ((before, old.span), (after, new.span))
                )
                changes.append(Change(index, row, f"{row + 1} {law_name(old.law)}", old.span, new.span, *times))
    return tuple(changes)


def cut_dwells(before: Machine, after: Machine) -> list[Change]:
    """Every dwell that has less time than it had."""
    return [
        each
        for each in changes_between(before, after)
        if each.segment is not None
        and before.axes[each.axis].segments[each.segment].law == "dwell"
        and (each.ms_after or 0.0) < (each.ms_before or 0.0) * (1 - 1e-6)
    ]


def worsened(before: MachineAnalysis, after: MachineAnalysis) -> Iterator[tuple[str, Check]]:
    """Each check that begins to warn or fail, with words that name it. A delay turns a keyway, so a cam's may."""
    groups = [("", before.checks, after.checks)]
    groups += [(now.axis.name, was.checks, now.checks) for was, now in zip(before.axes, after.axes, strict=True)]
    for name, old, new in groups:
        severity = {check.id: SEVERITY[check.status] for check in old}
        for check in new:
            if check.broken and SEVERITY[check.status] < severity.get(check.id, SEVERITY["pass"]):
                yield f'the {check.title.lower()} of "{name}"' if name else f'"{check.title}"', check


@dataclass(frozen=True, eq=False)
class Retiming:
    """Of `retimed` or `phased`. If nothing better was found, `after` is `before`."""

    analysis_before: MachineAnalysis
    analysis_after: MachineAnalysis
    headline: str
    governs: tuple[str, ...] = ()  # a sentence for each thing that stops it going faster
    notes: tuple[str, ...] = ()  # what the designer should know before signing it
    top_speed_before: float | None = None  # that the cams' checks allow with the old timing
    # Whether each dwell that may be kept or freed keeps its time, by its axis's name and its segment's number.
    dwells: dict[tuple[str, int], bool] = field(default_factory=dict)

    @property
    def before(self) -> Machine:
        return self.analysis_before.machine

    @property
    def after(self) -> Machine:
        return self.analysis_after.machine

    @property
    def speed_before(self) -> float | None:
        return self.before.speed

    @property
    def speed_after(self) -> float | None:
        return self.after.speed

    @property
    def peak_torque_before(self) -> float | None:
        return self.analysis_before.drive.max_torque

    @property
    def peak_torque_after(self) -> float | None:
        return self.analysis_after.drive.max_torque

    @property
    def changes(self) -> tuple[Change, ...]:
        return changes_between(self.before, self.after)

    @property
    def figures(self) -> list[tuple[str, str, str]]:
        """A title, and the value before and after as text: the speed, the drive, and each interlock's margin."""
        was, now = self.analysis_before, self.analysis_after
        rows: list[tuple[str, float | None, float | None, u.Quantity]] = [
            ("Speed", self.speed_before, self.speed_after, CYCLE_RATE),
            ("Peak torque", self.peak_torque_before, self.peak_torque_after, u.TORQUE),
            ("RMS torque", was.drive.rms_torque, now.drive.rms_torque, u.TORQUE),
            ("Flywheel", was.drive.flywheel_inertia, now.drive.flywheel_inertia, u.INERTIA),
        ]
        for old, new in zip(was.interlocks, now.interlocks, strict=True):
            rows.append((f"Interlock {old.index + 1}, to spare", old.margin_degrees, new.margin_degrees, u.ANGLE))

        def shown(value: float | None, quantity: u.Quantity) -> str:
            if value is None:
                return "–"
            if quantity is u.ANGLE:
                return u.with_unit(value, degrees_of(self.before))
            return speed_text(self.before, value) if quantity is CYCLE_RATE else self.before.show(value, quantity)

        return [
            (title, shown(old, kind), shown(new, kind)) for title, old, new, kind in rows if (old, new) != (None,) * 2
        ]

    @property
    def summary(self) -> str:
        """All of it as plain text."""
        lines = [self.headline, "", *(f"{title:28}{old:>18} ->{new:>18}" for title, old, new in self.figures)]
        last, unit = None, degrees_of(self.before)
        for each in self.changes:
            if each.axis != last:
                lines += ["", self.before.names[last := each.axis]]
            times = "" if each.ms_before is None else f"{each.ms_before:11.1f} ms ->{each.ms_after:8.1f} ms"
            lines.append(f"  {each.title:26}{each.before:7.1f}{unit} ->{each.after:7.1f}{unit}{times}")
        for heading, sentences in (("What governs", self.governs), ("Notes", self.notes)):
            lines += ["", heading, *(f"  {each}" for each in sentences)] if sentences else []
        return "\n".join(lines)
