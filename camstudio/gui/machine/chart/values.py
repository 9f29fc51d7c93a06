"""The one number that each grip stands for. Dragging, nudging and typing all change it through here."""

from abc import ABC, abstractmethod

from msgspec.structs import replace

from camstudio.design import machine_edits as edits
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.machine import Machine
from camstudio.design.model import SHORTEST_SPAN
from camstudio.design.typed import parse_number, parse_timing
from camstudio.design.units import ANGLE, MILLISECONDS, TIME, round_step, significant, tidy
from camstudio.design.wording import law_name
from camstudio.gui.machine.chart import grips, snapping
from camstudio.gui.machine.chart.grips import Grip
from camstudio.gui.machine.chart.snapping import Snap
from camstudio.gui.machine.chart.view import ChartView
from camstudio.motion.clock import NO_SPEED
from camstudio.motion.machine_edits import delayed, givers, with_joints_moved
from camstudio.pictures.timing.layout import Lane
from camstudio.pictures.timing.shapes import one_line


def level_step(lane: Lane, fine: bool = False) -> float:
    """A round amount of lift that is easy to point at."""
    return round_step(min(6 * lane.per_pixel, (lane.reach[1] - lane.reach[0]) / 10)) / (10 if fine else 1)


class Value(ABC):
    """It keeps the machine as it was when it was taken hold of, and changes that."""

    sideways: bool
    title: str  # beside the box that it is typed in
    deed: str  # as Undo has it
    now: float
    per_pixel: float  # rightwards or upwards
    unit: str
    origin = 0.0  # from which its round values count

    def __init__(self, view: ChartView, grip: Grip) -> None:
        self.view, self.grip, self.scale, self.machine = view, grip, view.scale, view.document.machine

    @abstractmethod
    def step(self, fine: bool) -> float: ...

    @abstractmethod
    def changed_by(self, by: float, push: bool = False) -> Machine: ...

    @abstractmethod
    def typed(self, text: str) -> Machine: ...

    @abstractmethod
    def as_text(self) -> str: ...

    @abstractmethod
    def readout(self, push: bool = False) -> list[str]:
        """Of the machine as it now is."""

    def snaps(self) -> list[Snap]:
        return []

    def has_gone(self, by: float) -> bool:
        """Whether it is now so far from where it was, or was stopped short."""
        return True

    def rounded(self, by: float, fine: bool) -> float:
        step, was = self.step(fine), self.now - self.origin
        return round(step * round((was + by) / step) - was, 9)


class Timing(Value):
    """A machine angle, which may be read and typed as a time."""

    sideways = True

    def __init__(self, view: ChartView, grip: Grip) -> None:
        super().__init__(view, grip)
        self.lane = view.lane(grip.axis or 0)[0]
        self.index, self.name = self.lane.index, one_line(self.lane.axis.axis.name)[:40]
        self.per_pixel, self.unit = self.scale.per_pixel, self.scale.unit[0]

    def step(self, fine: bool) -> float:
        return self.scale.step(fine)

    def as_text(self) -> str:
        return significant(self.now * self.scale.unit[1], 7)

    def _angle(self, text: str) -> float:
        value, quantity = parse_timing(text, {"ms": MILLISECONDS, "s": TIME}.get(self.unit, ANGLE))
        if quantity is not ANGLE and not self.machine.speed:
            raise DesignError(NO_SPEED)
        return value if quantity is ANGLE else value * 6 * (self.machine.speed or 0)

    def _to_events(self, own: list[float]) -> list[Snap]:
        """Of the lanes in sight, the nearest first."""
        view = self.view
        rows = (row for row, _ in view.chart.between(view.body.top(), view.body.bottom()))
        others = [row for row in rows if isinstance(row, Lane) and row.index != self.index]
        return snapping.to_events(own, sorted(others, key=lambda lane: abs(lane.index - self.index)))

    def _moved(self, angle: float) -> str:
        by = round(signed(angle - self.now), 9)
        return f" ({self.scale.show(abs(by))} {'later' if by > 0 else 'earlier'})" if by else ""


class Delay(Timing):
    title, deed = "Delay", "change delay"

    def __init__(self, view: ChartView, grip: Grip) -> None:
        super().__init__(view, grip)
        self.now = self.lane.axis.axis.delay

    def changed_by(self, by: float, push: bool = False) -> Machine:
        return delayed(self.machine, self.index, by)

    def typed(self, text: str) -> Machine:
        angle = self._angle(text)
        return edits.with_axis(self.machine, self.index, delay=tidy(angle if abs(angle) < 360 else angle % 360))

    def snaps(self) -> list[Snap]:
        """The ends of the segment that it is held by."""
        ends = self._to_events(list(self.grip.span_on(self.lane)))
        return snapping.to_interlocks(self.view.document.analysis, self.index) + ends

    def readout(self, push: bool = False) -> list[str]:
        delay = self.view.document.machine.axes[self.index].delay
        return [f"Delay of {self.name}: {self.scale.show(delay)}{self._moved(delay)}"]


class Joints(Timing):
    """One joint, or both of a move."""

    def __init__(self, view: ChartView, grip: Grip) -> None:
        super().__init__(view, grip)
        is_move = grip.part is grips.MOVE
        self.first, self.last = grip.segment, grip.segment + is_move
        self.title, self.deed = ("Move starts at", "shift move") if is_move else ("Joint at", "move joint")
        self.ends = list(grip.span_on(self.lane))[: 1 + is_move]
        self.now, self.origin = self.ends[0], self.lane.axis.axis.delay  # so that its spans come out round

    def changed_by(self, by: float, push: bool = False) -> Machine:
        return with_joints_moved(self.machine, self.index, self.first, self.last, by, self.step(False), push)

    def typed(self, text: str) -> Machine:
        axis, by = self.lane.axis.axis, (self._angle(text) - self.now) % 360
        if rows := givers(axis, self.first, self.last):
            earlier, later = ((axis.segments[row].span - SHORTEST_SPAN) / axis.turns for row in rows)
            by -= 360 * (by > later)
            if by < -earlier:
                low, high = (self.scale.show(round(self.now + each, 2) % 360) for each in (-earlier, later))
                raise DesignError(f"that would pass another joint. Type a place between {low} and {high}.")
        return with_joints_moved(self.machine, self.index, self.first, self.last, by, SHORTEST_SPAN / axis.turns)

    def snaps(self) -> list[Snap]:
        return self._to_events(self.ends)

    def has_gone(self, by: float) -> bool:
        return abs(signed(self._place_near(self.now + by) - self.now - by)) < 1e-6

    def _place_near(self, angle: float) -> float:
        """Where the joint now is, in the turn that is nearest."""
        starts = (start for row, start, _ in self.view.lane(self.index)[0].segments if row == self.first)
        return min(starts, key=lambda each: abs(signed(each - angle)))

    def readout(self, push: bool = False) -> list[str]:
        axis, angle = self.view.document.machine.axes[self.index], self._place_near(self.now)
        lines = [f"{self.title} {self.scale.show(angle)}{self._moved(angle)}"]
        rows = givers(axis, self.first, self.last, push)
        if rows is None:
            return [*lines, "No two spans are free to change, so the whole lane moves"]
        spans = (
            f"{law_name(axis.segments[row].law)} {self.scale.show(axis.segments[row].span / axis.turns)}"
            for row in rows
        )
        return [*lines, f"Spans: {', '.join(spans)}"]


class Length(Value):
    """An interlock's level or gap, in the unit of an axis's lift."""

    sideways = False

    def __init__(self, view: ChartView, grip: Grip, lane: Lane) -> None:
        super().__init__(view, grip)
        self.lane, self.index = lane, grip.interlock or 0
        self.interlock = self.machine.interlocks[self.index]
        self.per_pixel, self.unit = lane.per_pixel, lane.axis.axis.lift.unit(self.machine.units)
        self.now = self._in(self.machine)

    @abstractmethod
    def _in(self, machine: Machine) -> float: ...

    @abstractmethod
    def _set_to(self, value: float) -> Machine: ...

    def step(self, fine: bool) -> float:
        return level_step(self.lane, fine)

    def as_text(self) -> str:
        return significant(self.now, 7)

    def changed_by(self, by: float, push: bool = False) -> Machine:
        return self._set_to(tidy(round(self.now + by, 9)))

    def typed(self, text: str) -> Machine:
        return self._set_to(parse_number(text, self.lane.axis.axis.lift, self.machine.units))

    def readout(self, push: bool = False) -> list[str]:
        return [f"{self.title} {self.lane.show(self._in(self.view.document.machine), 6)}"]


class Level(Length):
    deed = "change level"

    def __init__(self, view: ChartView, grip: Grip) -> None:
        self.key = "while_" if grip.role == "while" else "keep"
        super().__init__(view, grip, view.lane(grip.axis or 0)[0])
        name = one_line(self.lane.axis.axis.name)[:40]
        self.title = f"While {name} is {grip.side}" if grip.role == "while" else f"Keep {name} {grip.side}"

    def _in(self, machine: Machine) -> float:
        return float(getattr(getattr(machine.interlocks[self.index], self.key), self.grip.side))

    def _set_to(self, value: float) -> Machine:
        state = replace(getattr(self.interlock, self.key), **{self.grip.side: value})
        return edits.with_interlock(self.machine, self.index, replace(self.interlock, **{self.key: state}))

    def changed_by(self, by: float, push: bool = False) -> Machine:
        """It stops at the ends of the stroke. Only typing takes it further."""
        low, high = min(0.0, self.now), max(self.lane.stroke, self.now)
        return super().changed_by(min(max(self.now + by, low), high) - self.now)


class LeastGap(Length):
    title, deed = "Least gap", "change least gap"

    def __init__(self, view: ChartView, grip: Grip) -> None:
        name = view.document.machine.interlocks[grip.interlock or 0].axes[0]
        super().__init__(view, grip, view.chart.lanes[name][0])

    def _in(self, machine: Machine) -> float:
        return machine.interlocks[self.index].least

    def _set_to(self, value: float) -> Machine:
        return edits.with_interlock(self.machine, self.index, replace(self.interlock, least=value))


_VALUES: dict[grips.Part, type[Delay | Joints | Level | LeastGap]] = {
    grips.LANE: Delay,
    grips.HEADER: Delay,
    grips.OPENER: Delay,
    grips.JOINT: Joints,
    grips.MOVE: Joints,
    grips.LEVEL: Level,
    grips.LEAST: LeastGap,
}


def value_of(view: ChartView, grip: Grip) -> Value | None:
    return _VALUES[grip.part](view, grip) if grip.part in _VALUES else None
