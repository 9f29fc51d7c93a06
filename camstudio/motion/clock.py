"""Cam angles as times, for typing and showing a motion in seconds."""

from collections.abc import Mapping

import numpy as np
from msgspec.structs import replace

from camstudio.design.errors import DesignError
from camstudio.design.model import SHORTEST_SPAN, Design, Segment
from camstudio.design.units import SPEED, TIME, tidy
from camstudio.motion.cycle import cycle_of, joint_angles
from camstudio.motion.shaft import ShaftSpeed, shaft_of
from camstudio.records import record

NO_SPEED = "a time needs the shaft's speed. Type the speed under Design first, or use degrees."


@record
class Clock:
    """Seconds since 0°. It runs on through further turns, each like the first, as a segment may run through 0°."""

    shaft: ShaftSpeed

    def time_at(self, angle: float) -> float:
        turns, rest = divmod(angle, 360)
        return turns * self.shaft.period + float(self.shaft.time(np.array([rest]))[0])

    def angle_at(self, time: float) -> float:
        turns, rest = divmod(time, self.shaft.period)
        return turns * 360 + float(self.shaft.angle_at(np.array([rest]))[0])

    def duration(self, start: float, span: float) -> float:
        return self.time_at(start + span) - self.time_at(start)

    def span(self, start: float, duration: float) -> float:
        """The degrees that pass in so many seconds from a cam angle. A negative duration gives those before it."""
        return tidy(round(abs(self.angle_at(self.time_at(start) + duration) - start), 10))

    def require_a_span(self, start: float, duration: float) -> None:
        period, speed = self.shaft.period, SPEED.show(self.shaft.mean_speed, "mm")
        if duration > period * (1 + 1e-12):
            times = (TIME.show(each, "mm", 6) for each in (duration, period))
            raise DesignError(
                f"{next(times)} is longer than a whole turn, which takes {next(times)} at {speed}. "
                "Type a shorter time, or lower the speed first."
            )
        if duration <= 0 or self.span(start, duration) < SHORTEST_SPAN:
            least = TIME.show(self.duration(start, SHORTEST_SPAN), "mm", 2)
            raise DesignError(f"a segment must take at least {least} at {speed}. Type a longer time.")


def clock_of(design: Design) -> Clock:
    """Raises DesignError for a design that has no speed."""
    shaft = shaft_of(design)
    if shaft is None:
        raise DesignError(NO_SPEED)
    return Clock(shaft)


def clock_if_any(design: Design) -> Clock | None:
    """None also while the speed is being typed and makes no sense yet."""
    try:
        return clock_of(design)
    except DesignError:
        return None


def durations_of(design: Design) -> list[float]:
    """Each segment's, in seconds."""
    clock, starts = clock_of(design), joint_angles(design.segments, cycle_of(design))
    return [clock.duration(start, segment.span) for start, segment in zip(starts, design.segments, strict=False)]


def timed(design: Design, seconds: Mapping[int, float], taker: int | None = None) -> tuple[Segment, ...]:
    """The segments, with those in these rows made to take so long. Under a varying speed that depends on their places.

    With a `taker` the cycle stays closed: the rows after it are laid back from the end, and it has what lies between.
    """
    if not seconds:
        return design.segments
    clock, spans = clock_of(design), [segment.span for segment in design.segments]
    early = late = cycle_of(design).start
    for row in range(len(spans) if taker is None else taker):
        spans[row] = clock.span(early, seconds[row]) if row in seconds else spans[row]
        early += spans[row]
    if taker is not None:
        for row in range(len(spans) - 1, taker, -1):
            spans[row] = clock.span(late, -seconds[row]) if row in seconds else spans[row]
            late -= spans[row]
        spans[taker] = tidy(round(late + 360 - early, 10))
        if spans[taker] < SHORTEST_SPAN:
            return design.segments
    return tuple(replace(segment, span=span) for segment, span in zip(design.segments, spans, strict=True))
