"""A design's valve train, referred to the valve, and what it does at any speed.

A finger's ratio changes a little over the lift. The chain is given its middle value, and the rest of the load, taken
along the rigid motion, acts as a force on the valve. So the force on the cam is exact while the train is stiff and on
it.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from camstudio.arrays import Floats, Mask, true_runs
from camstudio.caching import cached_property
from camstudio.dynamics.loading import Loading
from camstudio.dynamics.tool_loading import middle_square_gain
from camstudio.dynamics.train import Chain, rate_of
from camstudio.dynamics.valve.lash import Lash
from camstudio.dynamics.valve.outcome import Outcome
from camstudio.dynamics.valve.parts import OneMass, Parts, Seat, parts_of
from camstudio.dynamics.valve.regime import Drive
from camstudio.dynamics.valve.run import turns
from camstudio.geometry.transmissions import Transmission
from camstudio.motion.shaft import ShaftSpeed

_STEPS = 1440
_EASING = _STEPS // 12  # 30° of the cam
_ROUND_A_SEATING = np.append(np.linspace(-0.1, 1, 16), np.linspace(1.2, 8, 35))  # in lengths of the blow


@dataclass(frozen=True, eq=False)
class ValveTrain:
    lash: Lash
    shaft: ShaftSpeed
    transmission: Transmission
    loading: Loading  # which must have some mass
    seat: Seat
    chain: Chain | None  # None for a rigid train

    @cached_property
    def _turns(self) -> list[Outcome]:
        return self._turns_at(1.0)

    @property
    def steady(self) -> Outcome:
        """At the design's speed."""
        return self._turns[-1]

    @property
    def from_rest(self) -> Outcome:
        return self._turns[0]

    def at_speed(self, speed: float) -> Outcome:
        """In the camshaft's rpm. A speed that varies round the turn is scaled as a whole, and this is its mean."""
        return self._turns_at(speed / self.shaft.mean_speed)[-1]

    def time(self, angle: Floats) -> Floats:
        """Of a run at the design's speed, from cam angles."""
        return (self.shaft.time(angle) - self._start) % self.shaft.period

    def angle(self, time: Floats) -> Floats:
        """The inverse of `time`."""
        return self.shaft.angle_at((time + self._start) % self.shaft.period)

    @property
    def seating_angles(self) -> Floats:
        """Close enough to draw the blow on the seat and the first rebounds, of a valve that follows the cam."""
        blow = np.pi * np.sqrt(self.parts.masses[0] / self.parts.seat)
        closings = self.time(np.array([each.angle for each in self.lash.closings]))
        return self.angle((closings[:, None] + blow * _ROUND_A_SEATING).ravel())

    @cached_property
    def _start(self) -> float:
        """Where the lash is taken up after the longest rest, as the valve is stillest there."""
        closings = [each.angle for each in self.lash.closings]
        opening = max(self.lash.openings, key=lambda each: min((each.angle - end) % 360 for end in closings))
        return float(self.shaft.time(np.array([opening.angle]))[0])

    def _turns_at(self, scale: float) -> list[Outcome]:
        lift, velocity, loads = self._in_steps
        standing = loads[0] + scale * (loads[1] + scale * loads[2])
        least, greatest = standing.min(), standing.max()
        if greatest - least < 1e-9 * max(greatest, -least):
            standing[:] = standing[0]
        drive = Drive(self.shaft.period / scale, lift, velocity * scale, standing)
        return [Outcome(run, self.parts, self.seat.allowed_bounce) for run in turns(self.parts, drive)]

    @cached_property
    def _per_travel(self) -> float:
        """What refers a mass or a stiffness from the follower to the valve."""
        return 1 / middle_square_gain(self.transmission, self.lash.program.stroke)

    @cached_property
    def parts(self) -> Parts:
        loading, share = self.loading, self._per_travel
        mass = loading.inertia + (loading.tool.middle_inertia if loading.tool else 0.0)
        train = self.chain or OneMass(mass, rate_of(loading, 1 / share), loading.drag)
        preload = round(float(self._at_rest(np.array([self.lash.size]))[0]), 9)
        return parts_of(train, share, self.seat, max(preload, 0.0), self.shaft.period)

    @property
    def overall_stiffness(self) -> float:
        """Of all the train's springs in series."""
        return self.chain.overall * self._per_travel if self.chain else np.inf

    def _at_rest(self, lift: Floats) -> Floats:
        """What closes the valve, but for the working loads."""
        loading, (travel, slope) = self.loading, self.transmission.slopes(lift, 1)
        load: Floats = loading.closing(travel) * slope + (loading.tool.force if loading.tool else 0.0)
        return load + loading.valve_spring.force(lift) if loading.valve_spring else load

    @cached_property
    def _in_steps(self) -> tuple[Floats, Floats, Floats]:
        """The cam's lift beyond the lash and its velocity; and the standing load's terms in 1, speed and speed²."""
        loading, program, lash = self.loading, self.lash.program, self.lash.size
        time = np.linspace(0, self.shaft.period, _STEPS + 1)
        time[-1] *= 1 - 1e-10  # so that it lies before any step in velocity at the start
        stations = program.stations(self.angle(time))
        lift, velocity, acceleration, _ = self.shaft.in_time(stations.angle, program.at(stations))
        held, moving = np.maximum(lift, lash), lift > lash
        _, slope, bend = self.transmission.slopes(held, 2)
        tool, excess = loading.tool, slope**2 - self._per_travel
        static = self._at_rest(held) - self.parts.stiffness[0].sum() * (held - lash)
        if tool and tool.work:
            static = static + _eased_on_the_seat(tool.work.at(stations.angle), ~moving)
        inertia = self.chain.carried_mass - (tool.middle_inertia if tool else 0.0) if self.chain else loading.inertia
        by_inertia = inertia * (excess * acceleration + slope * bend * velocity**2)
        return lift - lash, velocity, np.array([static, loading.drag * excess * velocity * moving, by_inertia * moving])


def _eased_on_the_seat(work: Floats, shut: Mask) -> Floats:
    """A load that presses the shut valve dies away before its end, as a gas's pressure does.

    Ending in a step, it would let the compressed seat throw the valve off.
    """
    pressing = np.maximum(work, 0.0)
    eased, slope = pressing.copy(), pressing.max() / _EASING * np.arange(len(work))
    for first, last in true_runs(shut):
        part = slice(first, last + 1)
        eased[part] = np.minimum.accumulate((pressing + slope)[part][::-1])[::-1] - slope[part]
    return work - pressing + eased


# Shared, as the motion does not depend on a slide's cam's size.
valve_train_of = lru_cache(maxsize=4)(ValveTrain)
