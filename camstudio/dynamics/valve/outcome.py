"""What a run says of float, seating and bounce. Times are the run's, and lengths and forces are at the valve."""

from dataclasses import dataclass
from math import tau
from typing import Any, NamedTuple

import numpy as np

from camstudio.arrays import Floats, Mask, differences
from camstudio.caching import cached_property
from camstudio.dynamics.valve import regime as row
from camstudio.dynamics.valve.parts import Parts
from camstudio.dynamics.valve.run import Run

_NEAR_SEAT = 0.1  # of the valve's lift: the ramps lie below this


class Event(NamedTuple):
    time: float
    size: float


def left_to_spring(lift: Floats, acceleration: Floats, valve_lift: float, period: float) -> Mask:
    """Where only the spring keeps the valve with the cam: above the ramps, while the cam is not driving it upwards.

    `lift` is the cam's beyond the lash. Elsewhere an elastic train may rattle as it takes up the lash or gives it back.
    """
    return (lift > _NEAR_SEAT * valve_lift) & (acceleration < 1e-3 * valve_lift * (tau / period) ** 2)


def floats(force: Any, lift: Floats, ahead: Any, unaided: Mask, allowed: float) -> Mask:
    """Whether the cam carries nothing where the spring is `unaided`, or with the valve more than a rattle `ahead`."""
    return np.asarray((force <= 0) & (unaided | ((lift > 0) & (ahead > allowed))))


@dataclass(frozen=True, eq=False)
class Outcome:
    run: Run
    parts: Parts
    allowed_bounce: float

    @cached_property
    def ahead(self) -> Floats:
        """Of a rigid valve that follows the cam, at each of the run's samples."""
        return self.run.rows[row.LIFT] - np.maximum(self.run.rows[row.CAM_LIFT], 0)

    @cached_property
    def unaided(self) -> Mask:
        rows, drive = self.run.rows, self.run.drive
        return left_to_spring(rows[row.CAM_LIFT], rows[row.CAM_ACCELERATION], drive.lift.max(), drive.period)

    @cached_property
    def flights(self) -> list[int]:
        """The phases in which the valve floats."""
        force, lift = self.run.rows[row.CAM_FORCE], self.run.rows[row.CAM_LIFT]
        floating = floats(force, lift, self.ahead, self.unaided, self.allowed_bounce)
        return sorted(set(self.run.phase_of[floating].tolist()))

    @cached_property
    def float_gap(self) -> Floats:
        """At each sample. It is 0 unless the valve floats. A lifter may leave the cam while the valve lags behind."""
        aloft = [index for index in self.flights if not self.run.phases[index].on_cam]
        rows, ends = self.run.rows, self.parts.ends
        at_cam = ends @ rows[row.STATE][: len(ends)] - np.maximum(rows[row.CAM_LIFT], 0)
        return np.where(np.isin(self.run.phase_of, aloft), np.maximum(np.maximum(self.ahead, at_cam), 0), 0.0)

    @property
    def landings(self) -> list[Event]:
        """On the cam after floating, with the speed of approach."""
        phases = self.run.phases
        landed = [phases[n] for n in self.flights if n + 1 < len(phases) and phases[n + 1].on_cam > phases[n].on_cam]
        return [Event(float(each.time[-1]), float(each.rows[row.APPROACH, -1])) for each in landed]

    @cached_property
    def seatings(self) -> list[Event]:
        """Each time that the valve meets its seat, with its speed."""
        pairs = zip(self.run.phases, self.run.phases[1:], strict=False)
        met = [each for each, following in pairs if following.on_seat > each.on_seat]
        return [Event(float(each.time[-1]), abs(float(each.rows[row.VELOCITY, -1]))) for each in met]

    @property
    def hardest_seating(self) -> Event | None:
        """None if the valve never opens, or never closes."""
        return max(self.seatings, key=lambda each: each.size, default=None)

    @cached_property
    def rebounds(self) -> list[tuple[int, int]]:
        """The slices of samples that lie after a closing, and before the cam next opens the valve."""
        run = self.run
        opened = (run.drive.lift[1:] > 0) & (differences(run.drive.lift) > 0)
        rising = np.concatenate([opened.nonzero()[0] * run.drive.step, [run.drive.period]])
        met = np.array([seating.time for seating in self.seatings])
        until = rising[rising.searchsorted(met - run.drive.step)]
        slices = run.time.searchsorted([met, until], side="right").T.tolist()
        return [(first, last) for first, last in slices if last > first]

    @cached_property
    def rebounding(self) -> Mask:
        """At each sample. A valve that is in the air here has bounced, whether or not it floated before."""
        found = np.zeros(len(self.run.time), bool)
        for first, last in self.rebounds:
            found[first:last] = True
        return found

    @cached_property
    def bounce(self) -> Event:
        """The highest rebound from the seat."""
        run, highest = self.run, Event(0.0, 0.0)
        for first, last in self.rebounds:
            top = first + int(run.rows[row.LIFT, first:last].argmax())
            lift, velocity, acceleration = (
                run.rows.item(each, top) for each in (row.LIFT, row.VELOCITY, row.ACCELERATION)
            )
            if first < top < last - 1 and abs(velocity) < -acceleration * (run.time[top + 1] - run.time[top - 1]):
                lift -= velocity**2 / (2 * acceleration)  # the top lies between two samples
            highest = max(highest, Event(float(run.time[top]), lift - self.parts.sink), key=lambda each: each.size)
        return highest

    @property
    def bounces(self) -> bool:
        return self.bounce.size > self.allowed_bounce

    def peak(self, which: int) -> float:
        """The greatest of one of the run's rows, with the top found between the samples."""
        run = self.run
        top = int(run.rows[which].argmax())
        close = np.linspace(run.time[max(top - 1, 0)], run.time[min(top + 1, len(run.time) - 1)], 33)
        return float(max(run.at(close)[which].max(), run.rows[which, top]))

    @cached_property
    def sample_times(self) -> Floats:
        """Few, but enough to draw the run: the crests and troughs of the forces, and points within each phase."""
        run, force = self.run, self.run.rows[row.CAM_FORCE]
        rise = np.diff(force)
        turning = 1 + np.flatnonzero(rise[1:] * rise[:-1] < 0)
        swing = np.abs(np.diff(force[turning], prepend=0.0))
        turning = turning[swing > max(0.005 * force.max(), np.sort(swing)[-120:][0] if len(swing) > 120 else 0.0)]
        ends = np.append(run.starts[1:], run.drive.period)
        within = run.starts[:, None] + np.outer(ends - run.starts, [0.02, 0.25, 0.5, 0.75, 0.98])
        crests = run.time[turning]
        between = crests[:-1, None] + np.outer(np.diff(crests), [1 / 3, 2 / 3])
        on_seat = [phase.time[phase.rows[row.SEAT_FORCE].argmax()] for phase in run.phases if phase.on_seat]
        return np.concatenate([crests, between.ravel(), within.ravel(), on_seat])
