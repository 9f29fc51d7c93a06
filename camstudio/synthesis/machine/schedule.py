"""Delays and spans that keep the interlocks, as a linear programme.

A part keeps its shape as it stretches, so the machine angle at which an axis crosses a level is linear in the delays
and spans. An interlock asks that certain of those crossings come in their present order. The unknowns are the changes:
each axis's delay, and then each of its parts' spans.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.machine import AxisAnalysis, InterlockAnalysis, MachineAnalysis
from camstudio.analysis.machine.arcs import ALWAYS, Arcs, complement, repeated
from camstudio.analysis.machine.interlocks import TimingInterlock
from camstudio.arrays import Floats
from camstudio.design.angles import within_a_turn
from camstudio.design.machine import Machine
from camstudio.synthesis.machine.parts import Part, Role, with_spans

USUAL_SPARE = 2.0  # machine degrees that a search leaves an interlock which states no margin
_GAP_LEVELS = 25
# What a degree of change costs, so that the least that will do is changed, and a move is shortened last.
_COSTS = {"delay": (0.3, 0.3), Role.WAIT: (0.1, 0.1), Role.WORK: (0.5, 0.5), Role.MOVE: (1.0, 3.0), Role.FIXED: (1, 1)}


@dataclass(frozen=True)
class Aim:
    """What a search leaves an interlock: so many degrees to spare, with its play taken up or without."""

    spare: float
    with_play: bool = True

    def judged(self, interlock: InterlockAnalysis) -> InterlockAnalysis:
        return interlock.at_worst if self.with_play else interlock

    def is_met(self, interlock: InterlockAnalysis) -> bool:
        return self.judged(interlock).has_spare(self.spare)


def aim_for(interlock: InterlockAnalysis, mend: bool = True) -> Aim:
    """Its own margin. Or else the usual one, unless the designer has let it run closer and it has room enough.

    One that holds but lacks room is given it, if timing can. Without `mend` it only gets no worse.
    """
    wanted, worst = interlock.margin_wanted, interlock.at_worst
    if interlock.holds and not interlock.has_room and not mend:
        judged = worst if worst.holds else interlock
        return Aim(min(wanted, judged.margin_degrees or 0.0), worst.holds)
    usual = USUAL_SPARE if interlock.interlock.margin is None else 0.0
    if interlock.has_room and worst.margin_degrees is not None:
        usual = min(usual, worst.margin_degrees)
    return Aim(max(wanted, usual), not is_hopeless(worst))


@dataclass(frozen=True)
class Bottleneck:
    """What leaves no room: parts as (axis, part), and interlocks, by their places."""

    parts: tuple[tuple[int, int], ...]
    interlocks: tuple[int, ...]


class Schedule:
    def __init__(self, analysis: MachineAnalysis, parts: Sequence[Sequence[Part]], aims: Mapping[int, Aim]) -> None:
        """`aims` are by the places of the interlocks to keep."""
        self.kept = {index: aim.judged(analysis.interlocks[index]) for index, aim in aims.items()}
        self.analysis, self.parts = analysis, parts
        self.first = np.cumsum([0, *(1 + len(each) for each in parts)])  # the column of each axis's delay
        self.size = int(self.first[-1])
        self.spans = np.array([span for each in parts for span in (0.0, *(part.span for part in each))])
        self.sums = np.zeros((len(parts), self.size))
        for index in range(len(parts)):
            self.sums[index, self._columns(index)] = 1
        # Row r says that leads[r] + rows[r]·changes, the time from one event to a later one, is at least the spare.
        orders = [(index, *order) for index, each in self.kept.items() for order in self._orders(each)]
        self.owner = np.array([order[0] for order in orders], int)
        self.leads = np.array([order[1] for order in orders])
        self.rows = np.array([order[2] for order in orders]).reshape(len(orders), self.size)

    def solve(self, least: Sequence[Floats], most: Sequence[Floats], spare: Mapping[int, float]) -> Floats | None:
        """The least changes that give each part a span in its range, and each interlock its spare."""
        low, high = self._bounds(least, most)
        if (low > high + 1e-9).any():
            return None
        broken = [index for index in dict.fromkeys(self.owner.tolist()) if not self.kept[index].holds]
        # A broken interlock has no present order, so its first axis may also come a turn sooner or later.
        # Rows come in pairs: after one event and before another.
        pairs = ((self.analysis.interlocks[index].first, self.analysis.interlocks[index].second) for index in broken)
        repeats = np.array([math.lcm(int(one.axis.turns), int(other.axis.turns)) for one, other in pairs], int)
        sides = np.resize([1, -1], len(self.owner))[:, None]
        laps = 360 / repeats * (self.owner[:, None] == np.array(broken, int)) * sides
        roles = [role for each in self.parts for role in ("delay", *(part.role for part in each))]
        costs = np.array([_COSTS[role] for role in roles], float)
        found = _minimum(
            np.concatenate([costs[:, 0], costs[:, 1], np.zeros(len(broken))]),
            A_ub=-np.hstack([self.rows, -self.rows, laps]),
            b_ub=self.leads - [spare[index] for index in self.owner.tolist()],
            A_eq=np.hstack([self.sums, -self.sums, np.zeros((len(self.parts), len(broken)))]),
            bounds=[
                *zip(np.maximum(low, 0), np.maximum(high, 0), strict=True),
                *zip(np.maximum(-high, 0), np.maximum(-low, 0), strict=True),
                *zip(-repeats, repeats, strict=True),
            ],
            integrality=[0] * (2 * self.size) + [1] * len(broken) if broken else None,
        )
        return None if found is None else found.x[: self.size] - found.x[self.size : 2 * self.size]

    def bottleneck(self, least: Sequence[Floats], spare: Mapping[int, float]) -> Bottleneck:
        """What stops all the parts from having their least spans: the constraints that hold back their common share."""
        wanted = np.concatenate([[0.0, *each] for each in least])
        free = np.flatnonzero([role is not Role.FIXED for each in self.parts for role in _roles(each)])
        low, high = self._bounds([0 * each for each in least], [0 * each + 360 for each in least])
        found = _minimum(
            np.append(np.zeros(self.size), -1),
            A_ub=np.block(
                [[-self.rows, np.zeros((len(self.rows), 1))], [-np.eye(self.size)[free], wanted[free, None]]]
            ),
            b_ub=np.append(self.leads - [spare[index] for index in self.owner.tolist()], self.spans[free]),
            A_eq=np.hstack([self.sums, np.zeros((len(self.parts), 1))]),
            bounds=[*zip(low, high, strict=True), (0, 10)],
        )
        if found is None:
            return Bottleneck((), tuple(dict.fromkeys(self.owner.tolist())))
        binds = np.abs(found.ineqlin.marginals) > 1e-9
        columns = free[binds[len(self.rows) :]]
        axes = np.searchsorted(self.first, columns, side="right") - 1
        parts = zip(axes.tolist(), (columns - self.first[axes] - 1).tolist(), strict=True)
        return Bottleneck(tuple(parts), tuple(dict.fromkeys(self.owner[binds[: len(self.rows)]].tolist())))

    def machine_with(self, changes: Floats, speed: float | None) -> Machine:
        """What changes is put in tenths of a degree."""
        axes = []
        for index, axis in enumerate(self.analysis.machine.axes):
            columns, later = self._columns(index), float(changes[self.first[index]])
            spans, moved = self.spans[columns] + changes[columns], np.abs(changes[columns]) > 1e-6
            if moved.any():
                # Rounding the joints down, and not the spans, keeps the total and takes no span below its least.
                joints = np.floor(10 * np.cumsum(spans[moved]) + 1e-5) / 10
                joints[-1] = self.spans[columns][moved].sum()
                spans[moved] = np.diff(joints, prepend=0.0)
            timed = with_spans(axis, self.parts[index], np.where(moved, spans, self.spans[columns]).tolist())
            axes.append(replace(timed, delay=within_a_turn(axis.delay + later, 1)) if abs(later) > 1e-6 else timed)
        return replace(self.analysis.machine, speed=speed, axes=tuple(axes))

    def _columns(self, index: int) -> slice:
        return slice(self.first[index] + 1, self.first[index + 1])

    def _bounds(self, least: Sequence[Floats], most: Sequence[Floats]) -> tuple[Floats, Floats]:
        axes = self.analysis.machine.axes
        low, high = (np.concatenate([[0.0, *each] for each in ends]) - self.spans for ends in (least, most))
        held = np.array([role is Role.FIXED for each in self.parts for role in _roles(each)])
        low[held] = high[held] = 0.0
        # With no delay locked, the first axis is what the others are timed from.
        locked = [axis.locked for axis in axes] if any(axis.locked for axis in axes) else [True]
        for index in range(len(axes)):
            if not (index < len(locked) and locked[index]):
                low[self.first[index]], high[self.first[index]] = -720.0, 720.0
        return low, high

    def _place(self, axis: AxisAnalysis, angle: float) -> Floats:
        """How an event of an axis, now at this machine angle, moves with each unknown."""
        index, program = self.analysis.machine.index_of(axis.axis.name), axis.program
        past = (float(axis.cam_angle(angle)) - program.joints[0]) % 360
        spans = np.diff(program.joints)
        done = np.clip(past - (program.joints[:-1] - program.joints[0]), 0, spans)
        row = np.zeros(self.size)
        row[self.first[index]] = 1
        row[self._columns(index)] = [done[list(part.rows)].sum() / part.span for part in self.parts[index]]
        row[self._columns(index)] /= axis.axis.turns
        return row

    def _orders(self, interlock: InterlockAnalysis) -> Iterator[tuple[float, Floats]]:
        """Each active arc starts after the unsafe one before it has ended, and ends before the next one starts.

        A broken interlock takes the order that it has when it is mended by a delay, or as nearly as can be.
        """
        for active, unsafe in _exclusions(interlock):
            if not active or not unsafe:
                continue
            laps = np.concatenate([np.array(unsafe) + lap for lap in range(-720, 1081, 360)])
            for start, end in active:
                after = int(np.searchsorted(laps.mean(axis=1), (start + end) / 2 + interlock.mending_shift))
                cleared, comes = laps[after - 1, 1], laps[after, 0]
                yield start - cleared, self._place(interlock.first, start) - self._place(interlock.second, cleared)
                yield comes - end, self._place(interlock.second, comes) - self._place(interlock.first, end)


def is_hopeless(interlock: InterlockAnalysis) -> bool:
    """Whether it is broken by the levels alone, whatever the timing."""
    return any(all(pair) and ALWAYS in pair for pair in _exclusions(interlock))


def _exclusions(interlock: InterlockAnalysis) -> Iterator[tuple[Arcs, Arcs]]:
    """Pairs of the first axis's arcs and the second's that must not overlap.

    A gap is many: for each amount that the first may take of it, the second must not take more than the rest.
    """
    if isinstance(interlock, TimingInterlock):
        yield interlock.active, complement(interlock.kept)
        return
    given, axes = interlock.interlock, (interlock.first, interlock.second)
    room = (given.gap or 0.0) - given.least
    own, other = (
        float((share * each.travel.curve.values).max()) for share, each in zip(given.closing, axes, strict=True)
    )
    if own + other <= room + 1e-9 * (abs(own) + abs(other)):
        return

    def beyond(side: int, taken: float) -> Arcs:
        axis, share = axes[side], given.closing[side]
        arcs = axis.travel.curve.beyond(taken / share, 1 if share > 0 else -1)
        return repeated(arcs, axis.axis.turns, axis.axis.delay)

    shares = np.clip((1 - np.cos(np.linspace(0, np.pi, _GAP_LEVELS))) / 2, 1e-7, 1 - 1e-7)
    for taken in (room - other + shares * (own + other - room)).tolist():
        yield beyond(0, taken), beyond(1, room - taken)


def _roles(parts: Sequence[Part]) -> list[Role]:
    """For an axis's columns. Its delay is no span, and so counts as fixed."""
    return [Role.FIXED, *(part.role for part in parts)]


def _minimum(costs: Floats, **constraints: Any) -> Any:
    """scipy's result, or None if nothing meets the constraints."""
    from scipy.optimize import linprog

    if not len(constraints["b_ub"]):
        constraints |= {"A_ub": None, "b_ub": None}
    found = linprog(costs, b_eq=np.zeros(len(constraints["A_eq"])), **constraints)
    return found if found.status == 0 else None
