"""A mechanism's elastic train, solved over the turn."""

from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.dynamics.coupled import respond_with_tool
from camstudio.dynamics.tool_loading import Coupling, ToolLoading
from camstudio.dynamics.train import Chain
from camstudio.dynamics.vibration import Response, contact_force, resonant_mode, steps_for
from camstudio.geometry.transmissions import Transmission, chained
from camstudio.motion.program import Program
from camstudio.motion.shaft import ShaftSpeed
from camstudio.records import record

_STEPS_PER_E_FOLD = 300  # of an arm's reach, at which the train is solved for variants


@dataclass(frozen=True)
class Output:
    """What the load does, in lift units and seconds, and what it asks of the cam."""

    displacement: Floats
    acceleration: Floats
    error: Floats  # against the wanted motion
    ringing: Floats  # about where the load would rest if the cam stopped here
    load: Floats


@record(eq=False)
class Excitation:
    """What the cam does to the train, at some cam angles in degrees."""

    angle: Floats
    lift: Floats
    travel: Floats  # rows of displacement, velocity and acceleration, in lengths or radians and seconds
    standing_load: Floats | float  # all that presses on the cam but the closing spring's rate, which is in the train
    slopes: Sequence[Any] = ()  # the transmission's, with a tool or a working load
    within: Floats | None = None  # angles on the same side of each working load's steps


@record(eq=False)
class Elastic:
    chain: Chain
    program: Program
    shaft: ShaftSpeed
    transmission: Transmission
    wanted: Program | None  # of a compensated cam
    tool: ToolLoading | None = None

    @cached_property
    def resonant_mode(self) -> int | None:
        return resonant_mode(self.chain, self.shaft.period)

    @cached_property
    def step_angles(self) -> Floats:
        """The cam angles of the even steps in time at which it is solved."""
        return self.shaft.even_angles(steps_for(self.chain, self.shaft.period))

    @property
    def resolved(self) -> bool:
        """Whether the steps are close enough to catch the crests of the ringing."""
        return bool(steps_for(self.chain, self.shaft.period) >= 12 * self.chain.frequencies[0] * self.shaft.period)

    @cached_property
    def steady(self) -> Response | None:
        """None at an undamped resonance, and where a changing ratio pumps the vibration."""
        if self.resonant_mode is not None:
            return None
        return _response(self.chain, self.program, self.shaft, self.transmission, self.tool, False)

    @property
    def sample_angles(self) -> Floats:
        """Close enough to draw the ringing."""
        return self.shaft.angle_at(self.steady.sample_times) if self.steady else np.zeros(0)

    @cached_property
    def from_rest(self) -> Response:
        """The first turn, with the shaft at full speed from the start."""
        response = _response(self.chain, self.program, self.shaft, self.transmission, self.tool, True)
        assert response
        return response

    @cached_property
    def datum(self) -> float:
        """Compensation may move the cam's lowest point, so the wanted motion is set to the load's mean level."""
        if not self.wanted:
            return 0.0
        own, wanted = (each.at(each.stations(self.step_angles))[0].mean() for each in (self.program, self.wanted))
        if self.steady and not self.is_plain:
            return float(self.transmission.lift(self.steady.position[0, :-1]).mean() - wanted)
        return float(self.chain.static_gain * own - wanted)

    @property
    def is_plain(self) -> bool:
        """Whether the load's motion is in proportion to the cam's, as it is with no linkage or working load."""
        return self.tool is None and self.transmission.linkage is None

    def output(self, response: Response, cam: Excitation) -> Output:
        position, velocity, acceleration = motion = response.at(self.shaft.time(cam.angle))
        displacement = self.transmission.lift(position[0])
        wanted = self.wanted.at(self.wanted.stations(cam.angle))[0] + self.datum if self.wanted else cam.lift
        coupling = self.tool.coupling(cam.slopes, cam.travel, self.tool.resistance(cam.within)) if self.tool else None
        if self.is_plain:
            felt = acceleration[0] / self.transmission.ratio(displacement)
            ringing = displacement - self.chain.static_gain * cam.lift
        else:
            (_, first, second, third), astray = cam.slopes, displacement - cam.lift
            first, second = first + astray * (second + astray * third / 2), second + astray * third
            felt = (acceleration[0] - second * (velocity[0] / first) ** 2) / first
            ringing = (position[0] - self._at_rest(cam.travel[0], coupling)) / first
        force = contact_force(self.chain, response, motion, cam.travel, coupling)
        return Output(displacement, felt, displacement - wanted, ringing, cam.standing_load + force)

    def _at_rest(self, travel: Floats, coupling: Coupling | None) -> Floats:
        """Where the load would settle in a dwell at each travel."""
        gain = self.chain.static_gain
        if coupling is None:
            return gain * travel
        held = self.chain.overall / gain  # by the train and the closing spring together
        return travel - (held * (1 - gain) * travel + coupling.load) / (held + coupling.stiffness)

    def steady_output(self, cam: Excitation) -> Output | None:
        return self.output(self.steady, cam) if self.steady else None

    def starting_output(self, cam: Excitation) -> Output:
        return self.output(self.from_rest, cam)


@lru_cache(maxsize=4)
def _response(
    chain: Chain,
    program: Program,
    shaft: ShaftSpeed,
    transmission: Transmission,
    tool: ToolLoading | None,
    at_rest: bool,
) -> Response | None:
    """Shared, because the response does not depend on the cam's size."""
    angle = shaft.even_angles(steps_for(chain, shaft.period))
    motion = shaft.in_time(angle, program.at(program.stations(angle)))
    if tool is None:
        return respond_with_tool(chain, shaft.period, transmission.rates(motion[:2]), None, at_rest)
    travel = chained(slopes := transmission.slopes(motion[0], 3), motion[:3])
    return respond_with_tool(chain, shaft.period, travel, tool.coupling_at_steps(angle, slopes, travel), at_rest)


class TrainsByReach:
    """An arm's train is given at its tip, so it changes with the arm's reach.

    For many variants at once, it is solved at even steps in the logarithm of the reach, and interpolated.
    """

    def __init__(self, train_at: Callable[[float], Elastic]) -> None:
        self.train_at = train_at
        self._solved: dict[tuple[bytes, float], Floats] = {}

    def steady_output(self, reach: Floats, cam: Excitation) -> Output:
        """A row for each of the column `reach`. It is NaN at an undamped resonance."""
        place = np.nan_to_num(np.log(reach[:, 0]), nan=np.nanmax(np.log(reach), initial=0)) * _STEPS_PER_E_FOLD
        below, share = np.floor(place), (place % 1)[:, None]
        steps, which = np.unique(np.concatenate([below, below + 1]), return_inverse=True)
        key = cam.angle.tobytes()
        table = np.stack([self._rows(key, step, cam) for step in steps.tolist()], axis=1)
        rows = table[:, which[: len(place)]] * (1 - share) + table[:, which[len(place) :]] * share
        return Output(rows[0], rows[1], rows[2], rows[3], rows[4] + cam.standing_load)

    def _rows(self, key: bytes, step: float, cam: Excitation) -> Floats:
        if (key, step) not in self._solved:
            train = self.train_at(float(np.exp(step / _STEPS_PER_E_FOLD)))
            output = train.steady_output(replace(cam, standing_load=0.0))
            self._solved[key, step] = np.array(astuple(output)) if output else np.full((5, len(cam.angle)), np.nan)
        return self._solved[key, step]
