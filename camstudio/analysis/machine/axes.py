"""One axis of a machine: its cam's analysis, and its motion against the machine's angle."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.analysis.check import Check, Status, worst_status
from camstudio.analysis.machine.arcs import ALWAYS, Arcs, common, complement, repeated, united
from camstudio.analysis.machine.curves import Curve
from camstudio.analysis.machine.motion_alone import motion_checks, program_of_motion
from camstudio.analysis.machine.play import cam_play, motion_play
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.valve.position import valve_position
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design.machine import Axis, AxisState, Machine, Motion
from camstudio.design.units import Units
from camstudio.design.validation import convert, to_data
from camstudio.motion.program import Program

# The checks that, when they fail, leave the output somewhere other than where it is reckoned to be.
_DOUBTS = {
    "contact-loss": "loses contact with its cam",
    "undercut": "has an undercut cam, which loses lift",
    "jamming": "jams",
}


@dataclass(frozen=True, eq=False)
class Travel:
    """All that is known of an axis against its own cam angle, so that no change of delay alters it."""

    program: Program
    analysis: Analysis | None = None
    motion_checks: tuple[Check, ...] = ()  # of an axis with no cam

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.analysis.checks if self.analysis else self.motion_checks

    @property
    def is_elastic(self) -> bool:
        return bool(self.analysis and self.analysis.trace.output)

    @property
    def lash(self) -> float:
        valve = self.analysis.design.valve if self.analysis else None
        return valve.lash if valve else 0.0

    @cached_property
    def play(self) -> float:
        """What its cam's tolerance and backlash can add to its position, or take from it."""
        return cam_play(self.analysis) if self.analysis else 0.0

    @cached_property
    def rests(self) -> tuple[tuple[float, float, float], ...]:
        """Where the segments hold it still: the two cam angles, and the height."""
        arcs = [(start, end) for start, end in complement(self.moving) if end - start > 1e-6]
        if not arcs:
            return ()
        heights = self._after_lash(self.program.at(self.program.stations(np.mean(arcs, axis=1) % 360))[0])
        return tuple((*arc, height) for arc, height in zip(arcs, heights.tolist(), strict=True))

    def dwells_at(self, level: float) -> Arcs:
        """The dwells whose height is just this level. It then names a place in the motion, rather than a distance."""
        near = 1e-9 * self.program.stroke
        return tuple((start, end) for start, end, height in self.rests if abs(height - level) <= near)

    def position(self, cam_angles: Floats) -> Floats:
        if self.analysis and self.is_elastic:
            return self._output(self.analysis.at(cam_angles))
        return self._after_lash(self.program.at(self.program.stations(cam_angles))[0])

    def _output(self, trace: Trace) -> Floats:
        assert trace.output
        if trace.mechanism.lash:
            return valve_position(trace)
        position: Floats = trace.wanted[0] + trace.output.error  # the error includes backlash
        return position

    def _after_lash(self, lift: Floats) -> Floats:
        return np.maximum(lift - self.lash, 0.0) if self.analysis and self.analysis.design.valve else lift

    @cached_property
    def curve(self) -> Curve:
        if self.analysis and self.is_elastic:
            angles, values = self.analysis.trace.angle, self._output(self.analysis.trace)
        else:
            stations, rows = self.program.on_grid
            angles, values = stations.angle, self._after_lash(rows[0])
        distinct = np.append(True, np.diff(angles) > 1e-9)  # a joint has a station on each side
        return Curve(self.position, angles[distinct], values[distinct], np.append(self.program.pieces.x0, 360.0))

    def moves_as(self, other: "Travel") -> bool:
        """Most changes to a cam, such as that of its keyway with its delay, leave its output as it was."""
        mine, theirs = self.curve, other.curve
        return self is other or (
            np.array_equal(mine.angles, theirs.angles) and np.array_equal(mine.values, theirs.values)
        )

    @cached_property
    def moving(self) -> Arcs:
        """Where the segments move it. An elastic train's ringing never quite ends, and does not count."""
        program = self.program
        stations, rows = program.on_grid
        pieces = np.unique(stations.piece[np.abs(rows[1]) > 1e-9 * program.stroke])
        arcs = united(zip(program.pieces.x0[pieces].tolist(), program.pieces.x1[pieces].tolist(), strict=True))
        return common(arcs, self.curve.beyond(0.0, 1)) if self.lash else arcs

    def where(self, state: AxisState, at_the_level: bool, play: float = 0.0) -> Arcs:
        """The cam angles at which it is in a state. `at_the_level` is whether a position just on a level counts.

        The state is narrowed by `play`, or widened if that is negative.
        """
        parts = [] if state.moving is None else [self.moving if state.moving else complement(self.moving)]
        for level, side in ((state.above, 1), (state.below, -1)):
            if level is not None:
                parts.append(self._past_with_play(level, side, at_the_level, play))
        arcs = parts.pop() if parts else ALWAYS
        for part in parts:
            arcs = common(arcs, part)
        return arcs

    def _past(self, level: float, side: int, at_the_level: bool) -> Arcs:
        return complement(self.curve.beyond(level, -side)) if at_the_level else self.curve.beyond(level, side)

    def _past_with_play(self, level: float, side: int, at_the_level: bool, play: float) -> Arcs:
        """A dwell's height means "in that dwell", wherever the dwell truly is, so the level stays there. Where another
        move only passes through that height, the play counts."""
        if not play or not (dwells := self.dwells_at(level)):
            return self._past(level + side * play, side, at_the_level)
        plain, stroke = self._past(level, side, at_the_level), self.program.stroke
        if min(level, stroke - self.lash - level) <= 1e-9 * stroke:  # nothing passes through an end of the stroke
            return plain
        band = common(self.curve.beyond(level - abs(play), 1), self.curve.beyond(level + abs(play), -1))
        joints = (self.program.starts % 360 + 360 * np.arange(-1, 3)[:, None]).ravel()
        beside = united((joints[joints < a - 1e-6].max(), joints[joints > b + 1e-6].min()) for a, b in dwells)
        near = united([*dwells, *(arc for arc in common(band, beside) if common((arc,), dwells))])
        moved = self._past(level + side * play, side, at_the_level)
        return united([*common(plain, near), *common(moved, complement(near))])

    @cached_property
    def doubt(self) -> str:
        """Why its true position is not known, as words that follow its name. Empty if it is."""
        for check in self.checks:
            if check.status == "fail" and check.id in _DOUBTS:
                return _DOUBTS[check.id]
        if self.analysis is None:
            return "asks more than its actuator can give" if any(c.status == "fail" for c in self.checks) else ""
        if self.analysis.design.train and not self.is_elastic:
            solved = self.analysis.mechanism.elastic
            return "has no steady vibration at this speed" if solved else "has an elastic train, but no speed or mass"
        return ""


def travel_of(machine: Machine, axis: Axis) -> Travel:
    """Raises DesignError for an axis that cannot be built."""
    if axis.design:
        analysis = analyze(axis.design)
        return Travel(analysis.mechanism.program, analysis)
    motion = convert(to_data(axis.content), Motion)
    program = program_of_motion(motion, machine.units)
    speed = machine.speed and machine.speed * axis.turns
    return Travel(program, None, motion_checks(motion, program, machine.units, speed))


@dataclass(frozen=True, eq=False)
class AxisAnalysis:
    axis: Axis
    travel: Travel

    @property
    def analysis(self) -> Analysis | None:
        """Of its cam, against the cam's own angle. None for a motion alone."""
        return self.travel.analysis

    @property
    def program(self) -> Program:
        return self.travel.program

    @property
    def checks(self) -> tuple[Check, ...]:
        """Its cam's, or those of a motion alone. Their angles are the axis's own."""
        return self.travel.checks

    @property
    def status(self) -> Status:
        return worst_status(check.status for check in self.checks)

    def play(self, units: Units) -> float:
        """How far it may be from its position, in its lift unit."""
        return self.travel.play if self.analysis else motion_play(self.axis, units)

    def cam_angle(self, machine_angles: Floats | Sequence[float] | float) -> Floats:
        """From 0° up to 360°."""
        angles: Floats = self.axis.turns * (np.asarray(machine_angles, float) - self.axis.delay) % 360
        return angles

    def machine_angles(self, cam_angles: Floats | Sequence[float] | float) -> Floats:
        """When it is at these cam angles, from 0° up to 360°. The shape is (turns, angles)."""
        laps = 360 * np.arange(self.axis.turns)[:, None]
        angles: Floats = np.round((np.asarray(cam_angles, float) + laps) / self.axis.turns + self.axis.delay, 10) % 360
        return angles

    def position(self, machine_angles: Floats | Sequence[float] | float) -> Floats:
        """The true output, from its lowest: the tool's if it has one, after an elastic train and a valve's lash."""
        angles = self.cam_angle(machine_angles)
        return self.travel.position(angles.ravel()).reshape(angles.shape)

    def commanded(self, machine_angles: Floats | Sequence[float]) -> Floats:
        """What the segments ask for."""
        displacement: Floats = self.program.at(self.program.stations(self.cam_angle(machine_angles)))[0]
        return displacement

    @cached_property
    def samples(self) -> tuple[Floats, Floats]:
        """Machine angles from 0° to 360°, both included, that show the whole of the position, and the position."""
        curve = self.travel.curve
        angles = self.machine_angles(curve.angles[:-1]).ravel()
        order = np.argsort(angles, kind="stable")
        angles, values = angles[order], np.tile(curve.values[:-1], int(self.axis.turns))[order]
        ends = values[:1] if angles[0] == 0 else self.position([0.0])
        return np.concatenate([[0.0], angles, [360.0]]), np.concatenate([ends, values, ends])

    @cached_property
    def events(self) -> Floats:
        """The machine angles at which its segments start, rising, with every turn's."""
        return np.sort(self.machine_angles(self.program.starts).ravel())

    def where(self, state: AxisState, at_the_level: bool = False, play: float = 0.0) -> Arcs:
        """The machine angles at which it is in a state."""
        return repeated(self.travel.where(state, at_the_level, play), self.axis.turns, self.axis.delay)
