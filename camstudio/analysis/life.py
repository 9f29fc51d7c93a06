"""The lives of the two surfaces and of the roller's bearing, by the Palmgren–Miner rule.

A life is in turns of the cam, for each variant, keeping the last axis. It is NaN where the stress has no bound.
"""

import math
from functools import reduce

import numpy as np

from camstudio.analysis.hertz_contact import at_station
from camstudio.analysis.impact import blows_on_surface
from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.analysis.unbounded import is_unbounded, where_bounded
from camstudio.analysis.wall_loads import WallLoad, loads_by_tip, wall_loads
from camstudio.arrays import Floats
from camstudio.design.materials import Part
from camstudio.strength.hertz import Patch
from camstudio.strength.life import LONGEST, FatigueCurve, bearing_damage, passes_over, per_turn


def hours_of(trace: Trace, turns: float) -> float:
    assert trace.mechanism.shaft
    return turns * trace.mechanism.shaft.period / 3600


@once_per_trace
def surface_damage(trace: Trace) -> dict[Part, Floats]:
    """The share of its life that a turn of the cam takes, for each part whose material gives a basis.

    A place on the cam is pressed once in a turn, so its worst place decides. Every blow is taken to come in each turn,
    and on the follower's worst place.
    """
    pair, patch = trace.mechanism.pair, trace.governing_patch
    if pair is None or patch is None:
        return {}
    blows, damage = [each.pressure for each in blows_on_surface(trace)], dict[Part, Floats]()
    if curve := pair.curve("cam"):
        damage["cam"] = curve.damage(patch.pressure.max(axis=-1, keepdims=True, initial=max(blows, default=0.0)))
    if curve := pair.curve("follower"):
        on_wall = _rolling_damage if trace.mechanism.tip.rolls else _sliding_damage
        tips = [reduce(np.add, (on_wall(load, patch, curve) for load in loads)) for loads in loads_by_tip(trace)]
        damage["follower"] = reduce(np.maximum, tips) + sum(map(curve.damage, blows))
    return {part: where_bounded(trace, each) for part, each in damage.items()}


def _rolling_damage(load: WallLoad, patch: Patch, curve: FatigueCurve) -> Floats:
    """A place on a roller is pressed once for each circumference of cam that it rolls over."""
    wall = load.wall
    cycles = np.abs(wall.contact.surface_rate) / wall.mechanism.tip.radius
    return per_turn(curve.damage(patch.pressure) * cycles * (load.force > 0), wall.angle)


def _sliding_damage(load: WallLoad, patch: Patch, curve: FatigueCurve) -> Floats:
    """The place on a face that is pressed hardest counts that pressure whenever the contact comes over it."""
    pressure, place = patch.pressure * (load.force > 0), load.wall.contact.on_face
    station = pressure.argmax(axis=-1, keepdims=True)
    peak, spot, reach = (at_station(each, station) for each in (pressure, place, patch.along))
    return np.asarray(curve.damage(peak) * passes_over(place, spot, reach))


@once_per_trace
def surface_turns(trace: Trace) -> dict[Part, Floats]:
    """Until each part pits, and at most `LONGEST`."""
    damages = surface_damage(trace).items()
    return {part: np.minimum(1 / np.maximum(damage, 1e-18), LONGEST) for part, damage in damages}


@once_per_trace
def bearing_turns(trace: Trace) -> Floats | None:
    """The L10 life of the roller that fails first. None without forces."""
    if not trace.governing_forces:
        return None
    roller, angle = trace.mechanism.design.follower, trace.angle
    damage = [
        per_turn(reduce(np.add, (bearing_damage(roller, force, wall.roller_spin) for wall, force in loads)), angle)
        for loads in loads_by_tip(trace)
    ]
    return np.where(is_unbounded(trace), np.nan, 1 / np.maximum(reduce(np.maximum, damage), 1e-18))


@once_per_trace
def roller_speed(trace: Trace) -> Floats | None:
    """In rpm on its pin, at each station. None without a speed.

    A groove's roller turns with the wall that it is pressed on. If that is not known, and for a pair's two rollers,
    the faster counts.
    """
    mechanism = trace.mechanism
    if mechanism.shaft is None:
        return None
    spin = np.abs(trace.roller_spin)
    if trace.opposite:
        far = np.abs(trace.opposite.roller_spin)
        either = np.maximum(spin, far)
        if mechanism.kind.grooved and (loads := wall_loads(trace)):
            either = np.where(loads[0].force > 0, spin, np.where(loads[1].force > 0, far, either))
        spin = either
    return np.asarray(spin * mechanism.shaft.rates(trace.angle)[0] * 30 / math.pi)
