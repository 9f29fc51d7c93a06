"""How hard the valve meets its seat, and how high it rebounds."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import Peak, sampled
from camstudio.design.model import Design
from camstudio.design.units import VELOCITY
from camstudio.dynamics.valve.lash import Passage
from camstudio.dynamics.valve.outcome import Event

_USUAL_LIMIT = 500.0  # mm/s: a rule of thumb
_RAMP_LAWS = ("ramp", "constant-velocity")


class Seating(NamedTuple):
    """Velocities are the valve's, in lengths per second, each with its cam angle."""

    closing: Peak  # the cam's, as it gives the lash back
    opening: Peak  # and as it takes it up
    simulated: Peak | None  # with an elastic train or after float, unless the valve never comes to its seat
    stuck: bool = False  # it never opens, or never closes

    @property
    def velocity(self) -> Peak:
        return self.simulated or self.closing


def seating_limit(design: Design) -> float:
    return design.limits.seating_velocity or design.from_metric(_USUAL_LIMIT, VELOCITY)


def ramp_below_lash(mechanism: Mechanism) -> float | None:
    """The height of the lowest ramp that the lash overshoots. Only one that is a segment of its own can be told."""
    program, lash = mechanism.program, mechanism.lash
    if not lash:
        return None
    slack = 1e-6 * program.stroke
    ramps = sorted(
        (float(foot), float(top), segment.lift > 0)
        for segment, (foot, top) in zip(program.segments, program.reach, strict=True)
        if segment.law in _RAMP_LAWS and top - foot > slack
    )
    # A ramp may be built of several segments, of which the last is the one that must reach the lash.
    ends: list[tuple[float, bool]] = []
    for foot, top, opens in ramps:
        below = [end for end in ends if end[1] == opens and abs(end[0] - foot) < slack]
        if below or foot < slack:
            ends = [*(end for end in ends if end not in below), (top, opens)]
    return min((top for top, _ in ends if top < lash.size - slack), default=None)


def follows_the_cam(mechanism: Mechanism) -> bool:
    """Whether the valve moves just as the segments say, so that nothing need be simulated."""
    return not (mechanism.valve_train and (mechanism.elastic or lift_off_of(sampled(mechanism.original))))


@lru_cache(maxsize=2)
def seating_of(mechanism: Mechanism) -> Seating | None:
    """None without a valve or a speed. Variants have that of their own design."""
    lash, shaft, train = mechanism.lash, mechanism.shaft, mechanism.valve_train
    if not (lash and shaft):
        return None

    def fastest(passages: tuple[Passage, ...]) -> Peak:
        angle, velocity = np.array(passages).T
        return Peak(*max(zip((velocity * shaft.rates(angle)[0]).tolist(), angle.tolist(), strict=True)))

    found = Seating(fastest(lash.closings), fastest(lash.openings), None)
    if not train or follows_the_cam(mechanism):
        return found
    hardest = train.steady.hardest_seating
    return found._replace(simulated=_placed(mechanism, hardest) if hardest else None, stuck=hardest is None)


def highest_rebound(mechanism: Mechanism) -> float | None:
    """A bound that costs nothing, for a valve that follows the cam: the rebound's energy over the preload."""
    train, seating = mechanism.valve_train, seating_of(mechanism)
    if not (train and seating and follows_the_cam(mechanism)) or mechanism.design.loads.work:
        return None
    parts = train.parts
    speed = train.seat.restitution * seating.closing.value
    return float(parts.masses[0] * speed**2 / (2 * parts.preload)) if parts.preload else None


def bounce_of(mechanism: Mechanism) -> Peak | None:
    """The simulated rebound's height. None without the loads."""
    train = mechanism.valve_train
    return _placed(mechanism, train.steady.bounce) if train else None


def _placed(mechanism: Mechanism, event: Event) -> Peak:
    assert mechanism.valve_train
    return Peak(event.size, float(mechanism.valve_train.angle(np.array([event.time]))[0]))
