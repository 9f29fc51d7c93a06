"""From a Machine to everything that is known about it."""

from dataclasses import dataclass
from typing import NoReturn

from msgspec.structs import replace

from camstudio.analysis.check import Check, Status, worst_status
from camstudio.analysis.machine.axes import AxisAnalysis, Travel, travel_of
from camstudio.analysis.machine.drive import DriveAnalysis
from camstudio.analysis.machine.gap_interlock import GapInterlock
from camstudio.analysis.machine.interlocks import InterlockAnalysis, TimingInterlock
from camstudio.analysis.machine.valve_cylinders import with_timing_judged
from camstudio.analysis.machine.valve_pair import pair_figures
from camstudio.analysis.machine.valve_timing import with_centreline_from_delay
from camstudio.caching import cached_property
from camstudio.design.errors import looked_up
from camstudio.design.machine import Axis, Machine
from camstudio.design.machine_validation import checked, within
from camstudio.design.standard_parts import supplied_paths


@dataclass(frozen=True, eq=False)
class MachineAnalysis:
    """In the machine's units, and against its angle. Margins and the drive are worked out when first asked for."""

    machine: Machine
    axes: tuple[AxisAnalysis, ...]
    interlocks: tuple[InterlockAnalysis, ...]

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """One for each interlock. Each of `axes` has its own."""
        return tuple(each.check for each in self.interlocks)

    @property
    def status(self) -> Status:
        """The worst of the interlocks and of every axis."""
        return worst_status([each.status for each in self.interlocks] + [each.status for each in self.axes])

    @cached_property
    def drive(self) -> DriveAnalysis:
        return DriveAnalysis(self.machine, self.axes)

    @cached_property
    def results(self) -> dict[str, float | None]:
        """The drive's figures, two valves' overlap, and the cycle's time in seconds. One that is not known is None."""
        figures = {key: None if value is None else float(value) for key, _, value, _ in self.drive.figures}
        return {"cycle_time": self.machine.seconds(360)} | figures | {f.key: f.value for f in pair_figures(self.axes)}

    def complete(self) -> "MachineAnalysis":
        """Make any checks that its cams were left pending with."""
        for each in self.axes:
            if each.analysis:
                each.analysis.complete()
        return self

    def check(self, id: str) -> Check:
        """The check with this id, such as `interlock-1`. KeyError if there is none."""
        return looked_up({check.id: check for check in self.checks}, id, "interlock's check")

    def axis(self, name: str) -> AxisAnalysis:
        """KeyError if no axis has the name."""
        return looked_up({each.axis.name: each for each in self.axes}, name, "axis")

    def at(self, angles: object) -> NoReturn:
        """A machine has no one state, so this only says where to find those of its axes."""
        raise TypeError(
            "a machine has a state for each axis. Use axis(name).position(angles) for where one is, or "
            "axis(name).analysis.at(cam_angles) for all of a cam's state."
        )


def analyze_machine(machine: Machine, earlier: MachineAnalysis | None = None) -> MachineAnalysis:
    """Run every check. Raises DesignError for a machine that cannot be built.

    What has not changed since `earlier` is taken from it: a change of delay analyses no cam again, unless it turns
    a keyway or hub holes, whose walls are then judged afresh, or moves a valve's centreline.
    """
    machine = checked(machine)
    if earlier and (earlier.machine.units, earlier.machine.speed) != (machine.units, machine.speed):
        earlier = None
    kept = earlier.axes if earlier else ()
    known = {each.axis.name: each for each in kept if not (each.analysis and each.analysis.trace.is_sketch)}
    axes = {}
    for index, axis in enumerate(machine.axes):
        was = known.get(axis.name)
        if was and was.axis is axis:
            axes[axis.name] = was
        else:
            with within("axis", index):
                timed = with_centreline_from_delay(axis)
                axes[axis.name] = AxisAnalysis(timed, _unchanged_travel(timed, was) or travel_of(machine, timed))
    axes = dict(zip(axes, with_timing_judged(axes.values()), strict=True))
    if any(each.axis is not axis for each, axis in zip(axes.values(), machine.axes, strict=True)):
        machine = replace(machine, axes=tuple(each.axis for each in axes.values()))
    before = dict(enumerate(earlier.interlocks)) if earlier else {}
    interlocks = (_interlock(machine, index, axes, before.get(index)) for index in range(len(machine.interlocks)))
    return MachineAnalysis(machine, tuple(axes.values()), tuple(interlocks))


def _unchanged_travel(axis: Axis, was: AxisAnalysis | None) -> Travel | None:
    if was is None or was.axis.turns != axis.turns or was.axis.content != axis.content:
        return None
    if axis.design and was.axis.design and supplied_paths(axis.design) != supplied_paths(was.axis.design):
        return None
    return was.travel


def _interlock(
    machine: Machine, index: int, axes: dict[str, AxisAnalysis], was: InterlockAnalysis | None
) -> InterlockAnalysis:
    interlock = machine.interlocks[index]
    first, second = (axes[name] for name in interlock.axes)
    if was and was.first is first and was.second is second and was.interlock == interlock:
        return was
    if interlock.is_gap:
        return GapInterlock(machine, index, first, second).after(was)
    return TimingInterlock(machine, index, first, second)
