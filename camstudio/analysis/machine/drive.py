"""What all the cams ask of the main shaft, which turns steadily. Its torque is the sum of turns × each cam's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from camstudio.analysis.check import listed
from camstudio.analysis.drive import work_over_turn
from camstudio.analysis.machine.arcs import as_ranges, united
from camstudio.analysis.machine.axes import AxisAnalysis
from camstudio.analysis.machine.curves import highest_of
from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.sampling import Ranges, where_positive
from camstudio.arrays import Floats, Indices
from camstudio.caching import cached_property
from camstudio.design import units as u
from camstudio.design.machine import Machine
from camstudio.design.model import Loads
from camstudio.dynamics.loading import missing_loads
from camstudio.motion.shaft import RPM

_STEP = 0.25  # cam degrees between the samples of the sum
_MOST_SAMPLES = 14_400
_SIDE = 1e-7  # degrees to either side of a step in torque
_IDLE = 1e-6  # of the cams' own peaks: a sum that is smaller has no sign
_RIPPLE = 0.01  # of those peaks added up: a swing past zero that is smaller is taken to be lost in the drive's friction


@dataclass(frozen=True, eq=False)
class CamTorque:
    """At the cam's own shaft, in the engine's units, from 0° to 360°."""

    angles: Floats
    torque: Floats
    energy: Floats  # the work done since 0°, less that of the mean torque
    mean: float
    steps: Floats  # the angles at which it steps


@once_per_trace
def cam_torque(whole: Trace) -> CamTorque | None:
    """None without loads and a speed, or where the follower jams or has no steady vibration."""
    mechanism = whole.mechanism
    if not mechanism.shaft or not whole.governing_forces or np.isnan(whole.governing_forces.torque).any():
        return None
    trace = Trace(mechanism, mechanism.program.grid(step=0.1).merged(whole.stations))
    assert trace.governing_forces
    torque, turn = trace.governing_forces.torque, np.radians(trace.angle)
    if not np.isfinite(torque).all():
        return None
    peak = float(np.abs(torque).max())
    net, energy = work_over_turn(torque, turn, peak)
    is_step = (np.diff(turn, append=turn[-1]) < 1e-12) & (np.abs(np.roll(torque, -1) - torque) > 1e-6 * peak)
    return CamTorque(trace.angle, torque, energy, net / math.tau, trace.angle[is_step])


class DriveAnalysis:
    """Torque, energy, power and inertia are in the units that a design shows, such as N·m, J, W and kg·m².

    With no axis in the sum, `torque` is zero and every figure is None.
    """

    def __init__(self, machine: Machine, axes: Sequence[AxisAnalysis]) -> None:
        self.machine, self._axes = machine, axes
        self._coherent = u.TORQUE.coherent(machine.units)
        tables = (cam_torque(each.analysis.trace) if each.analysis else None for each in axes)
        self._tables = {index: table for index, table in enumerate(tables) if table}

    @property
    def included(self) -> tuple[int, ...]:
        """The places of the axes that are in the sum."""
        return tuple(self._tables)

    @cached_property
    def left_out(self) -> dict[str, str]:
        """The name of each axis that is not in the sum, and why, as words that follow the name."""
        return {each.axis.name: _why_left_out(each) for i, each in enumerate(self._axes) if i not in self._tables}

    @cached_property
    def notes(self) -> list[str]:
        """A sentence for each thing that the figures leave out."""
        notes = [f'"{name}" {reason}, so it is left out of the drive.' for name, reason in self.left_out.items()]
        for each in (self._axes[index] for index in self._tables):
            if self._rubs_unknown(each):
                notes.append(f'"{each.axis.name}" slides on its cam, and gives no friction: that loss is left out.')
            if each.travel.doubt:
                notes.append(f'"{each.axis.name}" {each.travel.doubt}, so its torque is uncertain.')
        return notes

    @cached_property
    def angles(self) -> Floats:
        """Machine angles from 0° to 360°, both included, with both sides of every step in torque."""
        turns = max((self._axes[index].axis.turns for index in self._tables), default=1)
        parts: list[Any] = [np.linspace(0, 360, min(round(360 * turns / _STEP), _MOST_SAMPLES) + 1)]
        for index, table in self._tables.items():
            axis = self._axes[index]
            steps = axis.machine_angles(table.steps).ravel()
            parts += [(steps - _SIDE) % 360, (steps + _SIDE) % 360]
            # The even steps would pass over a short move, or a train's ringing.
            samples = axis.travel.curve.angles
            close = np.diff(samples) < (_STEP if axis.travel.is_elastic else 0)
            parts += [axis.machine_angles(samples[1:][close]).ravel(), _in_short_moves(axis)]
        return np.unique(np.concatenate(parts))

    def shares_at(self, angles: Floats) -> Floats:
        """Each axis's torque at the main shaft, of shape (axes, angles). One that is left out has zeros."""
        rows = np.zeros((len(self._axes), len(angles)))
        for index, table in self._tables.items():
            each = self._axes[index]
            rows[index] = np.interp(each.cam_angle(angles), table.angles, table.torque)
            rows[index] *= each.axis.turns / self._coherent
        return rows

    @cached_property
    def shares(self) -> Floats:
        """The same at `angles`."""
        return self.shares_at(self.angles)

    @cached_property
    def torque(self) -> Floats:
        """The sum, at `angles`. It is positive where the motor drives."""
        total: Floats = self.shares.sum(axis=0)
        return total

    def _energy_at(self, angles: Floats) -> Floats:
        total = np.zeros(len(angles))
        for index, table in self._tables.items():
            total += np.interp(self._axes[index].cam_angle(angles), table.angles, table.energy)
        return total / u.ENERGY.coherent(self.machine.units)

    @cached_property
    def energy(self) -> Floats:
        """What a flywheel has given up since 0°, with the motor at the mean torque, at `angles`."""
        energy = self._energy_at(self.angles)
        since: Floats = energy - energy[0]
        return since

    @cached_property
    def _peak(self) -> tuple[float, float] | None:
        if not self._tables:
            return None
        return highest_of(lambda angles: np.abs(self.shares_at(angles).sum(axis=0)), self.angles, np.abs(self.torque))

    @property
    def max_torque(self) -> float | None:
        """The greatest size, in either direction."""
        return self._peak[0] if self._peak else None

    @property
    def peak_angle(self) -> float | None:
        return self._peak[1] % 360 if self._peak else None

    def share_of_peak(self, index: int) -> float:
        """An axis's torque at the main shaft when the sum peaks."""
        return float(self.shares_at(np.array([self._peak[1] if self._peak else 0.0]))[index, 0])

    @cached_property
    def rms_torque(self) -> float | None:
        return math.sqrt(np.trapezoid(self.torque**2, self.angles) / 360) if self._tables else None

    @cached_property
    def mean_torque(self) -> float | None:
        """No mean of 0 is claimed where a tip slides and its friction is not known."""
        mean = sum(self._axes[index].axis.turns * table.mean for index, table in self._tables.items())
        unknown = any(self._rubs_unknown(self._axes[index]) for index in self._tables)
        return mean / self._coherent if mean or (self._tables and not unknown) else None

    @property
    def max_power(self) -> float | None:
        return self._power(self.max_torque)

    @property
    def mean_power(self) -> float | None:
        return self._power(self.mean_torque)

    @cached_property
    def energy_swing(self) -> float | None:
        if not self._tables:
            return None
        energy = self._energy_at(self.angles)
        high, _ = highest_of(self._energy_at, self.angles, energy)
        return high + highest_of(lambda angles: -self._energy_at(angles), self.angles, -energy)[0]

    @property
    def flywheel_inertia(self) -> float | None:
        """On the main shaft. It needs the machine's speed fluctuation."""
        machine, fluctuation = self.machine, self.machine.drive.speed_fluctuation
        if self.energy_swing is None or not fluctuation or not machine.speed:
            return None
        swing = self.energy_swing * u.ENERGY.coherent(machine.units)
        return swing / (fluctuation * (machine.speed * RPM) ** 2) / u.INERTIA.coherent(machine.units)

    @cached_property
    def _idle(self) -> float:
        return _IDLE * float(np.abs(self.shares).max())

    @cached_property
    def overrunning(self) -> Ranges:
        """Where the cams drive the shaft."""
        return as_ranges(united(where_positive(self.angles, -self.torque - self._idle)))

    @cached_property
    def reversals(self) -> tuple[float, ...]:
        """The angles at which the torque takes the other sign, so that the drive crosses its backlash."""
        crossed, firmly = (
            _changes_of_sign(self.torque, least)
            for least in (self._idle, _RIPPLE * float(np.abs(self.shares).max(axis=1).sum()))
        )
        after = crossed[np.searchsorted(crossed, firmly, side="right") - 1]
        before = np.maximum(after - 1, 0)
        was, now = self.torque[before], self.torque[after]
        share = np.clip(np.divide(was, was - now, out=np.zeros(len(was)), where=was != now), 0, 1)
        return tuple(
            sorted(((self.angles[before] + share * (self.angles[after] - self.angles[before])) % 360).tolist())
        )

    @cached_property
    def figures(self) -> list[tuple[str, str, float | None, u.Quantity]]:
        """A key in `results`, a title, the value and its quantity, in the order in which to show them."""
        return [
            ("max_torque", "Peak torque", self.max_torque, u.TORQUE),
            ("max_torque_angle", "Peak at", self.peak_angle, u.ANGLE),
            ("rms_torque", "RMS torque", self.rms_torque, u.TORQUE),
            ("mean_torque", "Mean torque", self.mean_torque, u.TORQUE),
            ("max_power", "Peak power", self.max_power, u.POWER),
            ("mean_power", "Mean power", self.mean_power, u.POWER),
            ("torque_reversals", "Reversals", len(self.reversals) if self._tables else None, u.NUMBER),
            ("energy_swing", "Swing in energy", self.energy_swing, u.ENERGY),
            ("flywheel_inertia", "Flywheel", self.flywheel_inertia, u.INERTIA),
        ]

    def _power(self, torque: float | None) -> float | None:
        if torque is None or not self.machine.speed:
            return None
        return torque * self._coherent * self.machine.speed * RPM / u.POWER.coherent(self.machine.units)

    @staticmethod
    def _rubs_unknown(axis: AxisAnalysis) -> bool:
        assert axis.analysis
        return not axis.analysis.mechanism.tip.rolls and axis.analysis.mechanism.sliding_friction is None


def _changes_of_sign(torque: Floats, least: float) -> Indices:
    """The samples at which it first exceeds `least` on the other side."""
    loaded = np.flatnonzero(np.abs(torque) > least)
    signs = np.sign(torque[loaded])
    found: Indices = loaded[signs != np.roll(signs, 1)]
    return found


def _in_short_moves(axis: AxisAnalysis) -> Floats:
    program = axis.program
    stations = program.on_grid[0]
    is_short = (program.pieces.x1 - program.pieces.x0 < 40 * _STEP) & ~program.still
    return axis.machine_angles(stations.angle[is_short[stations.piece]]).ravel()


def _why_left_out(axis: AxisAnalysis) -> str:
    if axis.analysis is None:
        return "has no cam"
    if axis.analysis.mechanism.shaft is None:
        return "has no speed"
    if axis.analysis.design.loads == Loads():
        return "has no loads"
    missing = missing_loads(axis.analysis.design)
    return f"lacks {listed(missing)}" if missing else axis.travel.doubt or "has no known forces"
