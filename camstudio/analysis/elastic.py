"""A mechanism's elastic train, solved over the turn."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from camstudio.arrays import Floats
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, resonant_mode, respond, steps_for
from camstudio.motion.program import Program
from camstudio.motion.shaft import ShaftSpeed

if TYPE_CHECKING:
    from camstudio.analysis.mechanism import Mechanism, Trace


@dataclass(frozen=True)
class Output:
    """What the load does, in lift units and seconds, and what it asks of the cam."""

    displacement: Floats
    acceleration: Floats
    error: Floats  # against the wanted motion
    ringing: Floats  # about where the load would rest if the cam stopped here
    load: Floats


class Elastic:
    def __init__(self, mechanism: "Mechanism", chain: Chain) -> None:
        assert mechanism.shaft
        self.mechanism, self.chain, self.shaft = mechanism, chain, mechanism.shaft
        self.resonant_mode = resonant_mode(chain, self.shaft.period)

    @cached_property
    def steps(self) -> "Trace":
        return self.mechanism.evenly_in_time(steps_for(self.chain, self.shaft.period))

    @property
    def resolved(self) -> bool:
        """Whether the steps are close enough to catch the crests of the ringing."""
        return bool(steps_for(self.chain, self.shaft.period) >= 12 * self.chain.frequencies[0] * self.shaft.period)

    @cached_property
    def steady(self) -> Response | None:
        """None at an undamped resonance."""
        if self.resonant_mode is not None:
            return None
        return _steady(self.chain, self.mechanism.program, self.shaft, self.mechanism.linkage.guide.travel_per_lift)

    @cached_property
    def from_rest(self) -> Response:
        """The first turn, with the shaft at full speed from the start."""
        return respond(self.chain, self.shaft.period, self.steps.travel[0], self.steps.travel[1], from_rest=True)

    def output(self, response: Response, trace: "Trace") -> Output:
        chain, mechanism = self.chain, self.mechanism
        per_lift = mechanism.linkage.guide.travel_per_lift
        position, velocity, acceleration = response.at(self.shaft.time(trace.angle))
        displacement = position[0] / per_lift
        ringing = displacement - chain.static_gain * trace.motion[0]
        return Output(
            displacement,
            acceleration[0] / per_lift,
            displacement - trace.wanted[0],
            ringing,
            self.load(trace, np.array([position, velocity])),
        )

    def load(self, trace: "Trace", state: Floats, faster: float = 1.0) -> Floats:
        """The standing loads, and the contact spring's force in the place of the closing spring's rate."""
        assert self.mechanism.loading
        cam = trace.travel[:2] * [[1], [faster]]
        return trace.closing_load - self.mechanism.loading.rate * cam[0] + self.chain.force(cam, state)


@lru_cache(maxsize=3)
def _steady(chain: Chain, program: Program, shaft: ShaftSpeed, per_lift: float) -> Response:
    """Shared, because the response does not depend on the cam's size."""
    count = steps_for(chain, shaft.period)
    angle = shaft.angle_at(np.arange(count) * (shaft.period / count))
    travel = shaft.in_time(angle, program.at(program.stations(angle))) * per_lift
    return respond(chain, shaft.period, travel[0], travel[1])
