"""Changes that mend an interlock, with degrees to spare. Each is proved by analysing the changed machine."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.check import listed
from camstudio.analysis.machine import InterlockAnalysis, MachineAnalysis, analyze_machine
from camstudio.analysis.machine.arcs import Arcs, common, united
from camstudio.analysis.machine.gap_interlock import GapInterlock
from camstudio.cancelling import checkpoint
from camstudio.design import units as u
from camstudio.design.angles import signed, within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.machine_edits import with_axis, with_interlock
from camstudio.design.machine_terms import angle_text
from camstudio.synthesis.machine.outcome import changes_between, worsened
from camstudio.synthesis.machine.parts import Part, Role, parts_of
from camstudio.synthesis.machine.schedule import Aim, aim_for, is_hopeless
from camstudio.synthesis.machine.trials import Obstacle, Trials
from camstudio.synthesis.remedies import MOST, with_harms

Show = Callable[[float, float], str]


@dataclass(frozen=True)
class MachineRemedy:
    check: str
    text: str
    machine: Machine
    breaks: tuple[str, ...] = ()  # the titles of checks that did not fail before, and would
    strains: tuple[str, ...] = ()  # and of those that would begin to warn

    def __str__(self) -> str:
        return with_harms(self.text, self.breaks, self.strains)

    @property
    def harm(self) -> tuple[int, int]:
        return len(self.breaks), len(self.strains)


def interlock_remedies(analysis: MachineAnalysis, index: int, in_time: bool = False) -> list[MachineRemedy]:
    """Up to three for an interlock that fails or lacks its margin, the harmless first.

    With `in_time` they are worded in milliseconds, if the machine has a speed.
    """
    interlock = analysis.interlocks[index]
    if interlock.holds and not interlock.check.marginal:
        return []
    offered: list[MachineRemedy] = []
    for text, after in _tried(analysis, interlock, partial(_amount, analysis.machine, in_time)):
        if all(each.machine != after.machine for each in offered):
            offered.append(_remedy(analysis, interlock.id, text, after))
        if sum(not any(each.harm) for each in offered) >= MOST:
            break
    return sorted(offered, key=lambda each: each.harm)[:MOST]


def _remedy(before: MachineAnalysis, id: str, text: str, after: MachineAnalysis) -> MachineRemedy:
    harmed = [(title, check.status) for title, check in worsened(before, after) if check.id != id]
    if after.check(id).marginal:  # no timing leaves room for its play
        harmed.append((f'"{after.check(id).title}"', "warn"))
    breaks, strains = (tuple(title for title, status in harmed if status == each) for each in ("fail", "warn"))
    return MachineRemedy(id, text, after.machine, breaks, strains)


def _amount(machine: Machine, in_time: bool, angle: float, turns: float) -> str:
    """So many degrees of a shaft that makes these turns in a cycle."""
    seconds = machine.seconds(angle / turns) if in_time else None
    return angle_text(machine, angle, 3) if seconds is None else u.with_unit(1000 * seconds, "ms")


def _tried(
    analysis: MachineAnalysis, interlock: InterlockAnalysis, show: Show
) -> Iterator[tuple[str, MachineAnalysis]]:
    if not is_hopeless(interlock) and not (interlock.holds and is_hopeless(interlock.at_worst)):
        for name in interlock.interlock.axes:
            if not analysis.machine.axis(name).locked:
                yield from _one_delay(analysis, interlock, name, show)
        yield from _rescheduled(analysis, interlock, show)
    if interlock.interlock.is_gap:
        yield _wider_gap(analysis, interlock)


def _shifts_for(interlock: InterlockAnalysis, name: str, aim: Aim) -> Arcs:
    """The additions to this axis's delay that leave the interlock so much to spare."""
    arcs = aim.judged(interlock).holding_shifts(aim.spare)
    return arcs if name == interlock.first.axis.name else united((-end, -start) for start, end in arcs)


def _one_delay(
    analysis: MachineAnalysis, interlock: InterlockAnalysis, name: str, show: Show
) -> Iterator[tuple[str, MachineAnalysis]]:
    """The nearest delay that keeps the axis's other interlocks too, if there is one, and with less spare if it must."""
    machine, index = analysis.machine, analysis.machine.index_of(name)
    others = [each for each in analysis.interlocks if name in each.interlock.axes and each.holds]
    usual = aim_for(interlock)
    least = Aim(interlock.margin_wanted, usual.with_play)
    for kept, aim in ((others, usual), (others, least), ([], usual), ([], least)):
        arcs = _shifts_for(interlock, name, aim)
        for other in kept:
            own = aim_for(other, mend=False)
            spare = min(own.spare, max(aim.spare, other.margin_wanted))
            arcs = common(arcs, _shifts_for(other, name, Aim(spare, own.with_play)))
        for delay in _round_delays(machine.axes[index].delay, arcs):
            checkpoint()
            after = analyze_machine(with_axis(machine, index, delay=delay), analysis)
            if aim.is_met(after.interlocks[interlock.index]):
                shift = signed(delay - machine.axes[index].delay)
                way = f"{show(abs(shift), 1)} {'later' if shift > 0 else 'earlier'}"
                yield f'Make "{name}" {way}, with a delay of {show(delay, 1)}', after
                return


def _round_delays(present: float, shifts: Arcs) -> list[float]:
    """Just inside each end of each arc, in tenths of a degree where it is wide enough. The nearest come first."""
    found = []
    for start, end in ((present + start, present + end) for start, end in shifts):
        first, last = math.ceil(10 * start - 1e-4) / 10, math.floor(10 * end + 1e-4) / 10
        found += [first, first + 0.1, last, last - 0.1] if first <= last else [(start + end) / 2]
    return sorted((within_a_turn(each, 3) for each in found), key=lambda each: abs(signed(each - present)))[:4]


def _rescheduled(
    analysis: MachineAnalysis, interlock: InterlockAnalysis, show: Show
) -> Iterator[tuple[str, MachineAnalysis]]:
    """The least change that keeps every other interlock: of delays, or else also of dwells, or else of moves too.

    Only if none will do is a dwell cut in which work may be done, and the words then say so.
    """
    kept = {
        each.index: aim_for(each, each is interlock) for each in analysis.interlocks if each.holds or each is interlock
    }
    dwells, every = (Role.WAIT, Role.WORK), (Role.WAIT, Role.WORK, Role.MOVE)
    for roles, shrink in (((), False), (dwells, False), (every, False), (dwells, True), (every, True)):
        parts = [
            _only(parts_of(analysis, index, shrink), roles if name in interlock.interlock.axes else ())
            for index, name in enumerate(analysis.machine.names)
        ]
        try:
            found = Trials(analysis, parts, kept).at(analysis.machine.speed)
        except DesignError:
            continue
        if not isinstance(found, Obstacle):
            yield _in_words(analysis.machine, found.machine, show) + _cuts(analysis, found.machine), found
            return


def _cuts(before: MachineAnalysis, after: Machine) -> str:
    """The dwells that retiming would not have cut."""
    cut = [
        f'segment {part.rows[0] + 1} of "{axis.name}"'
        for index, axis in enumerate(after.axes)
        for part in parts_of(before, index)
        if part.is_working and axis.segments[part.rows[0]].span < part.span - 1e-6
    ]
    return f", if the work in {listed(cut)} can do with a shorter dwell" if cut else ""


def _only(parts: tuple[Part, ...], roles: tuple[Role, ...]) -> list[Part]:
    return [part if part.role in roles else Part(part.rows, part.span, Role.FIXED) for part in parts]


def _in_words(before: Machine, after: Machine, show: Show) -> str:
    phrases = []
    changes = changes_between(before, after)
    for index, name in enumerate(before.names):
        own = [each for each in changes if each.axis == index]
        values = [
            f"a delay of {show(each.after, 1)}"
            if each.segment is None
            else f"{show(each.after, before.axes[index].turns)} for segment {each.segment + 1}"
            for each in own
        ]
        phrases += [f'"{name}" {listed(values, 6)}'] if own else []
    return f"Give {'; '.join(phrases)}"


def _wider_gap(analysis: MachineAnalysis, interlock: InterlockAnalysis) -> tuple[str, MachineAnalysis]:
    """By what it lacks of its margin and play, and a little more, to a round figure."""
    machine, given, lift = analysis.machine, interlock.interlock, interlock.first.axis.lift
    assert isinstance(interlock, GapInterlock)
    shifts = np.linspace(-1, 1, 21) * interlock.margin_wanted
    lacking = interlock.play - min(interlock.gap.spare_after(*shifts.tolist()))
    step = u.round_step(max(lacking, 0.01 * interlock.first.program.stroke) / 2)
    gap = u.tidy(step * math.ceil(((given.gap or 0.0) + lacking) / step + 0.1))
    after = analyze_machine(with_interlock(machine, interlock.index, replace(given, gap=gap)), analysis)
    further = machine.show(gap - (given.gap or 0.0), lift)
    return f"Mount the two {further} further apart, for a gap of {machine.show(gap, lift)}", after
