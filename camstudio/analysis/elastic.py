"""A mechanism's elastic train, solved over the turn."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from camstudio.arrays import Floats
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, resonant_mode, respond, steps_for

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

    @cached_property
    def steady(self) -> Response | None:
        """None at an undamped resonance."""
        return (
            None
            if self.resonant_mode is not None
            else respond(self.chain, self.shaft.period, self.steps.travel[0], self.steps.travel[1])
        )

    @cached_property
    def from_rest(self) -> Response:
        """The first turn, with the shaft at full speed from the start."""
        return respond(self.chain, self.shaft.period, self.steps.travel[0], self.steps.travel[1], from_rest=True)

    def output(self, response: Response, trace: "Trace") -> Output:
        chain, mechanism = self.chain, self.mechanism
        per_lift = mechanism.linkage.guide.travel_per_lift
        position, _, acceleration = response.at(self.shaft.time(trace.angle))
        displacement = position[0] / per_lift
        ringing = displacement - chain.gains[0].sum() * trace.motion[0]
        return Output(
            displacement,
            acceleration[0] / per_lift,
            displacement - trace.wanted[0],
            ringing,
            self.load(trace, position),
        )

    def load(self, trace: "Trace", position: Floats) -> Floats:
        """The standing loads, and the squeeze of the contact spring in the place of the closing spring's rate."""
        assert self.mechanism.loading
        chain, travel = self.chain, trace.travel[0]
        return (
            trace.closing_load - self.mechanism.loading.rate * travel + chain.contact * (travel - chain.ends @ position)
        )

    def telling_angles(self, response: Response) -> Floats:
        """Steps close enough to draw the ringing where there is any, and few where there is none."""
        signals = np.array([response.acceleration[0], response.acceleration[-1]])[:, :-1]
        bend = np.abs(np.roll(signals, 1, axis=1) - 2 * signals + np.roll(signals, -1, axis=1))
        need = np.sqrt((bend / (np.abs(signals).max(axis=1, keepdims=True) + 1e-300)).max(axis=0) / 0.016)
        return self.steps.angle[np.diff(np.floor(np.cumsum(np.minimum(need, 1))), prepend=0) > 0]
