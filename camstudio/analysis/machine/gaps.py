"""The gap between two axes: its least value, and the changes of delay that would bring it to its limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camstudio.analysis.machine.arcs import Arcs, repeated, united
from camstudio.analysis.machine.axes import AxisAnalysis
from camstudio.analysis.machine.curves import Curve, highest_of_each, root_between
from camstudio.analysis.machine.timing import NEVER_HOLDS, Leeway
from camstudio.analysis.sampling import where_positive
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design.angles import signed
from camstudio.design.machine import Interlock

_SHIFTS = 360  # at which the least gap is first estimated, in one period of the delay
_MOST_SAMPLES = 14_400
_PITCH = 512.0  # degrees from one cycle to the next, where several are laid end to end
_ROUGHNESS = 0.02  # of the travel: far more than straight lines between an axis's samples can be out


@dataclass(frozen=True, eq=False)
class Gap:
    interlock: Interlock
    first: AxisAnalysis
    second: AxisAnalysis

    @property
    def noise(self) -> float:
        """Gaps that differ by less are the same."""
        return 1e-9 * self._travel

    @cached_property
    def _travel(self) -> float:
        pairs = zip(self.interlock.closing, (self.first, self.second), strict=True)
        return sum(abs(share) * each.program.stroke for share, each in pairs)

    @property
    def fastest_closing(self) -> float:
        """More than a degree of delay can take from it. Either axis may be thought of as the one that is shifted."""
        pairs = zip(self.interlock.closing, (self.first, self.second), strict=True)
        slopes = ((abs(share) * each.axis.turns, each.travel.curve) for share, each in pairs)
        return 1.5 * min(scale * float(np.abs(np.diff(c.values) / np.diff(c.angles)).max()) for scale, c in slopes)

    def at(self, angles: Floats, shift: Floats | float = 0.0) -> Floats:
        """At machine angles, with the first axis so much later."""
        own, other = self.interlock.closing
        taken = own * self.first.position(angles - shift) + other * self.second.position(angles)
        return (self.interlock.gap or 0.0) - taken

    def _angles(self, shift: float = 0.0) -> Floats:
        angles = np.sort(np.append((self.first.samples[0] + shift) % 360, self.second.samples[0]))
        return angles[np.append(True, np.diff(angles) > 1e-9)]

    @cached_property
    def curve(self) -> Curve:
        angles = self._angles()
        joints = (each.machine_angles(each.travel.curve.joints).ravel() for each in (self.first, self.second))
        return Curve(self.at, angles, self.at(angles), np.concatenate([*joints, [0.0, 360.0]]))

    def least_after(self, shifts: Sequence[float]) -> list[tuple[float, float]]:
        """The least gap and the machine angle at which it first comes, with the first axis later by each shift."""
        later, (own, other) = np.array(shifts), self.interlock.closing

        def closeness(laid_out: Floats) -> Floats:
            """The cycles are laid end to end, so that one call serves them all."""
            number, angles = np.divmod(laid_out, _PITCH)
            return -self.at(angles, later[number.astype(int)])

        angles = [self._angles(shift) for shift in shifts]
        rough = [
            own * np.interp((each - shift) % 360, *self.first.samples) + other * np.interp(each, *self.second.samples)
            for each, shift in zip(angles, shifts, strict=True)
        ]
        laid_out = np.concatenate([each + _PITCH * number for number, each in enumerate(angles)])
        near = np.concatenate([each >= each.max() - _ROUGHNESS * self._travel for each in rough])
        values = np.concatenate(rough) - (self.interlock.gap or 0.0)
        values[near] = closeness(laid_out[near])
        cuts = np.cumsum([len(each) for each in angles[:-1]], dtype=int)
        stretches = list(zip(np.split(laid_out, cuts), np.split(values, cuts), strict=True))
        return [(0.0 - value, place % _PITCH % 360) for value, place in highest_of_each(closeness, stretches)]

    @cached_property
    def least(self) -> tuple[float, float]:
        return self.least_after([0.0])[0]

    @property
    def too_close(self) -> Arcs:
        return self.curve.beyond(self.interlock.least, -1)

    def spare_after(self, *shifts: float) -> list[float]:
        """By how much the least gap exceeds its limit, after each shift."""
        return [value - self.interlock.least + self.noise for value, _ in self.least_after(shifts)]

    @property
    def holds(self) -> bool:
        return self.least[0] - self.interlock.least + self.noise >= 0


class GapLeeway:
    """The changes of delay that close a gap too far, from the delays that `gap` has.

    All of them are estimated from samples. An edge is then found exactly when it is first asked for, and kept, so
    that dragging a delay finds each only once.
    """

    def __init__(self, gap: Gap) -> None:
        self.gap = gap
        self.period = 360 / math.lcm(int(gap.first.axis.turns), int(gap.second.axis.turns))
        self._exact: dict[float, float] = {}

    @cached_property
    def _excess(self) -> Floats:
        """By how much the gap is too small, at even shifts from 0 to the period."""
        gap, laps = self.gap, round(360 / self.period)
        wanted = max(_samples_for(each) for each in (gap.first, gap.second)) / laps
        stride = max(1, round(wanted / _SHIFTS))
        per_period = stride * math.ceil(wanted / stride)
        count = per_period * laps
        angles = np.arange(count) * (360 / count)
        own, other = (
            share * each.position(angles)
            for share, each in zip(gap.interlock.closing, (gap.first, gap.second), strict=True)
        )
        room = (gap.interlock.gap or 0.0) - gap.interlock.least + gap.noise
        # Row k is the second axis as the first meets it, when that is k strides later.
        met = sliding_window_view(np.append(other, other[:per_period]), count)[::stride]
        excess: Floats = (met + own).max(axis=1) - room
        excess[-1] = excess[0]
        return excess

    @property
    def widest(self) -> float:
        """The shift that leaves the largest gap."""
        return self.period * int(self._excess.argmin()) / (len(self._excess) - 1)

    @cached_property
    def estimate(self) -> Leeway:
        excess, laps = self._excess, round(360 / self.period)
        if excess.min() > 0:
            return NEVER_HOLDS
        arcs = where_positive(np.linspace(0, self.period, len(excess)), excess)
        return Leeway(repeated(united((start * laps, end * laps) for start, end in arcs), laps))

    def edge(self, shift: float, holds: bool) -> tuple[float, float] | None:
        """As `Leeway.edge`. `holds` is the exact verdict after that shift."""
        edges = [edge for arc in self.estimate.breaking for edge in arc] if self.estimate != NEVER_HOLDS else []
        if holds != (self.estimate.holds_after(shift)):  # it is within the estimate's error of an edge, or grazes
            found = self._root_near(shift, 180.0)
            ways = [] if found is None else [found - shift]
        else:
            rough = sorted(edges, key=lambda edge: abs(signed(edge - shift)))[:2]
            reach = abs(signed(rough[0] - shift)) + self.period / _SHIFTS / 2 if rough else 0.0
            ways = [signed(self._made_exact(edge) - shift) for edge in rough if abs(signed(edge - shift)) <= reach]
        if not ways:
            return None
        nearest = min(ways, key=abs)
        return abs(nearest) if holds else -abs(nearest), nearest

    def _made_exact(self, edge: float) -> float:
        if edge not in self._exact:
            found = self._root_near(edge, 4 * self.period / _SHIFTS)
            self._exact[edge] = edge if found is None else found
        return self._exact[edge]

    def _root_near(self, shift: float, reach: float) -> float | None:
        step = self.period / _SHIFTS / 32
        before, here, after = self.gap.spare_after(shift - step, shift, shift + step)
        slope, bend = (after - before) / 2, (after + before) / 2 - here
        if (before < 0) != (after < 0) and abs(bend) < 1e-2 * abs(slope):  # as is usual, so a parabola is exact enough
            return shift + step * (-here / slope - bend * here**2 / slope**3)
        while step < 3 * reach:
            for other, spare in ((shift - step, before), (shift + step, after)):
                if (spare < 0) != (here < 0):
                    return root_between(lambda each: self.gap.spare_after(each)[0], shift, other)
            step *= 3
            before, after = self.gap.spare_after(shift - step, shift + step)
        return None


def _samples_for(axis: AxisAnalysis) -> float:
    """Of a cycle: every half degree of the cam, or more to have a dozen in its shortest move."""
    shortest = min((segment.span for segment in axis.axis.segments if segment.law != "dwell"), default=360.0)
    return min(axis.axis.turns * 360 / min(0.5, shortest / 12), _MOST_SAMPLES)
