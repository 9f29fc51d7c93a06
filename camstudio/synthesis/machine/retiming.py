"""The delays and spans that let a machine run fastest.

At each trial speed every move is made as short as its own cam's checks allow, and a linear programme then fits the
moves together. The speed is bisected. docs/machines.md says what is kept.
"""

import math
from collections.abc import Callable, Collection

from camstudio.analysis.check import listed
from camstudio.analysis.machine import AxisAnalysis, MachineAnalysis, analyze_machine
from camstudio.cancelling import checkpoint
from camstudio.design import units as u
from camstudio.design.errors import DesignError, Refused, suggestion
from camstudio.design.machine import Machine
from camstudio.design.machine_edits import with_speed
from camstudio.design.machine_terms import machine_terms, speed_text
from camstudio.design.units import to_digits
from camstudio.design.wording import uncapitalised
from camstudio.synthesis.machine.least_spans import FAR_FASTER, LeastSpans
from camstudio.synthesis.machine.notes import new_overlaps, retiming_notes
from camstudio.synthesis.machine.outcome import Retiming
from camstudio.synthesis.machine.parts import is_loaded, parts_of
from camstudio.synthesis.machine.phasing import phased
from camstudio.synthesis.machine.schedule import aim_for, is_hopeless
from camstudio.synthesis.machine.trials import Obstacle, Trials

Progress = Callable[[float], None]

_STRIDE = 1.5
_PRECISION = 0.004
_SLOWEST = 1 / 20  # of the present speed
_USUAL_TRIALS = 9


def retimed(
    machine: Machine,
    progress: Progress | None = None,
    *,
    phase: bool = False,
    shrink_dwells: bool = False,
    keep_dwells: Collection[tuple[str, int]] = (),
    free_dwells: Collection[tuple[str, int]] = (),
    earlier: MachineAnalysis | None = None,
) -> Retiming:
    """Raises Refused if no timing keeps the interlocks or cures a failing motion, or if nothing limits the speed.

    `progress` is given the share that is done. With `phase`, the free cams are then phased for the least peak torque.
    With `shrink_dwells`, every dwell may lose time that is not under a working load. `keep_dwells` keep
    their time and `free_dwells` may shrink: each is an axis's name, and a segment's number from 1. An `earlier`
    analysis spares those of its cams that are unchanged a second one.
    """
    before = analyze_machine(machine, earlier)
    if before.machine.speed is None:
        raise DesignError("retiming needs the present speed, from which the dwells have their times.", ("speed",))
    for each in before.interlocks:
        if not each.holds and is_hopeless(each):
            raise Refused(f'No timing keeps interlock {each.index + 1}, "{each.title}". {each.check.message}')
    for name, number in keep_dwells:
        if (name, number) in free_dwells:
            raise DesignError(f'segment {number} of "{name}" is both to keep its time and to shrink. Choose one.')
    chosen = _by_row(before.machine, dict.fromkeys(free_dwells, True) | dict.fromkeys(keep_dwells, False))
    parts = [parts_of(before, index, shrink_dwells, rows) for index, rows in enumerate(chosen)]
    dwells = {
        (axis.axis.name, part.rows[0] + 1): part.is_working
        for axis, own in zip(before.axes, parts, strict=True)
        for part in own
        if axis.axis.segments[part.rows[0]].law == "dwell" and not is_loaded(axis, part.rows[0])
    }
    aims, no_worse = ({each.index: aim_for(each, mend) for each in before.interlocks} for mend in (True, False))
    trials, tick = Trials(before, parts, aims), _ticker(progress, len(parts))
    faults = [set(each.excused) for each in trials.axes]
    for axis in trials.axes:
        axis.demand_cures()
    lasting = [_lasting_fault(*each) for each in zip(trials.axes, before.axes, strict=True)]
    if any(lasting):
        raise Refused(" ".join(filter(None, lasting)))
    after, obstacle = _fastest(trials, tick)
    # There may be no room to clear the warnings too. What fails must still be cured.
    cured = [each.excused for each in trials.axes]
    warned = [
        left | {id for id in all_ if own.before[id].status == "warn"}
        for own, left, all_ in zip(trials.axes, cured, faults, strict=True)
    ]
    if after is None and (warned != cured or aims != no_worse):
        trials = Trials(before, parts, no_worse)
        for axis, excused in zip(trials.axes, warned, strict=True):
            axis.excused = excused
        after, obstacle = _fastest(trials, tick)
    if after is None:
        raise Refused(
            f"No timing keeps the interlocks and the checks, at any speed. In the way: {' '.join(obstacle.reasons)}"
        )
    top = _top_speed(trials)
    if top and top > (after.machine.speed or 0.0) and (plain := _only_faster(trials, top)):
        after = plain  # near a resonance, the search may pass it by
    notes = list(retiming_notes(trials, after))
    if phase:
        phasing = phased(after.machine)
        after, notes = phasing.analysis_after, [*notes, phasing.headline, *phasing.analysis_after.drive.notes]
    notes += new_overlaps(before, after)
    if progress:
        progress(1.0)
    top = None if after.status == "fail" else top
    return Retiming(
        before, after, _qualified(_headline(before, after, top), after), obstacle.reasons, tuple(notes), top, dwells
    )


def _by_row(machine: Machine, dwells: dict[tuple[str, int], bool]) -> list[dict[int, bool]]:
    rows: list[dict[int, bool]] = [{} for _ in machine.axes]
    for (name, number), waits in dwells.items():
        if name not in machine.names:
            raise DesignError(f'there is no axis called "{name}". {suggestion(name, machine.names)}')
        own = [row + 1 for row, segment in enumerate(machine.axis(name).segments) if segment.law == "dwell"]
        if number not in own:
            which = f"Its dwells are {listed(list(map(str, own)))}." if own else "It has none."
            raise DesignError(f'segment {number} of "{name}" is not a dwell. {which}')
        rows[machine.index_of(name)][number - 1] = waits
    return rows


def _lasting_fault(own: LeastSpans, axis: AxisAnalysis) -> str:
    """A failure that the timing bears on, but cannot clear. Any speed that was found would rest on it."""
    for check in axis.checks:
        if check.status == "fail" and check.id in own.excused and (check.id in own.timed_faults or axis.travel.doubt):
            return (
                f'"{axis.axis.name}" fails its check of {check.title.lower()} even at a tenth of the speed, with its '
                f"moves as long as they can be. Mend that, and then retime. {check.finding or check.message}"
            )
    return ""


def _qualified(headline: str, after: MachineAnalysis) -> str:
    """A speed is no promise while a check fails, or could not be made."""
    failing = [f'"{each.axis.name}"' for each in after.axes if each.status == "fail"]
    if failing:
        fault = f"It still fails, for a fault of {listed(failing)} that no timing changes."
        return f"{fault} Once that is mended, {uncapitalised(headline)}"
    if any(each.analysis and each.analysis.unchecked for each in after.axes):
        return f"As far as its cams could be checked, {uncapitalised(headline)}"
    return headline


def _ticker(progress: Progress | None, axes: int) -> Callable[[], None]:
    count = 0

    def tick() -> None:
        nonlocal count
        checkpoint()
        count += 1
        if progress:  # the number of trials is not known, and the first ones are the longest
            progress(0.97 * (1 - math.exp(-2.5 * count / (axes * _USUAL_TRIALS))))

    return tick


def _round_speed(speed: float) -> float:
    return to_digits(speed, 3)


def _fastest(trials: Trials, tick: Callable[[], None]) -> tuple[MachineAnalysis | None, Obstacle]:
    """The best timing, if there is any, and what stopped the slowest trial that failed."""
    present = trials.analysis.machine.speed or 0.0
    best, obstacle = None, Obstacle(())
    low, high, speed = 0.0, math.inf, present
    while low < speed < high and high > low * (1 + _PRECISION) and speed >= _SLOWEST * present:
        found = trials.analysis if speed == present and trials.passes(trials.analysis) else trials.at(speed, tick)
        if isinstance(found, Obstacle):
            high, obstacle = speed, found
        elif speed > FAR_FASTER * present:
            raise Refused(
                "Nothing limits this machine's speed. Give its cams their loads and materials, or a motion its "
                "max_velocity or max_acceleration."
            )
        else:
            low, best = speed, found
        speed = _round_speed(low * _STRIDE if high == math.inf else math.sqrt(low * high) if low else high / 2)
    return best, obstacle


def _top_speed(trials: Trials) -> float | None:
    """The most that the axes' checks allow with the spans as they were. None if they set no limit, or allow none."""
    present = trials.analysis.machine.speed or 0.0
    low, high, speed = 0.0, math.inf, present
    axes = list(trials.axes)
    while low < speed < high and high > low * (1 + _PRECISION):
        if not _SLOWEST * present <= speed <= FAR_FASTER * present:
            return None
        short = next((each for each in axes if each.shortfall(each.spans, speed, wholly=True)), None)
        if short:
            high = speed
            axes.insert(0, axes.pop(axes.index(short)))  # it is the likeliest to stop the next trial too
        else:
            low = speed
        speed = _round_speed(low * _STRIDE if high == math.inf else math.sqrt(low * high) if low else high / 2)
    return low


def _only_faster(trials: Trials, speed: float) -> MachineAnalysis | None:
    """The old timing at this speed, if that keeps all that retiming must."""
    if trials.held_below(speed) or any((each.floor(speed) > each.spans).any() for each in trials.axes):
        return None
    faster = analyze_machine(with_speed(trials.analysis.machine, speed))
    return faster if trials.passes(faster) else None


def _headline(before: MachineAnalysis, after: MachineAnalysis, top: float | None) -> str:
    was, now = before.machine.speed or 0.0, after.machine.speed or 0.0
    old, new = u.significant(was * machine_terms(before.machine).per_cam), speed_text(before.machine, now)
    if now == was:
        mended = after.machine != before.machine and before.status != after.status
        return f"Retimed, it passes at its present {new}." if mended else f"No timing was found that beats {new}."
    change = f"{u.significant(100 * abs(now / was - 1), 2)}% {'faster' if now > was else 'slower'} than {old}"
    headline = f"It can run at {new}, {change}{'' if now > was else ', at which it could not keep its checks'}."
    if top is None:
        return headline
    but = ", but only at the cost of what retiming keeps" if top > now else ""
    return f"{headline} With the old timing, the cams' checks allow {u.significant(top)}{but}."
