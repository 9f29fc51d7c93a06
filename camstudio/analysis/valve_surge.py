"""A valve spring's surge on the way up. An engine runs at every speed below its highest, and meets every harmonic."""

from functools import lru_cache
from math import tau
from typing import NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.working_spring import Surge, squeeze, surge_of, surge_share, working_spring
from camstudio.arrays import Floats, Points
from camstudio.dynamics.surge import DAMPING_RATIO, TOLERANCE, worst_wave

_SAMPLES = 2048
_ORDERS = np.arange(1, 129)  # that may meet the first mode
_MODES = np.arange(1, 5)  # which the multiples of such a harmonic meet at the same speed
_TRIED = 3  # the most promising speeds, at which the whole wave is added up


class SlowerSurge(NamedTuple):
    surge: Surge
    speed: float  # the cam's, in rpm


def worst_surge(mechanism: Mechanism) -> Surge | None:
    """Of any design: at its speed, or for a valve at any speed up to that."""
    below = worse_surge_below(mechanism)
    return below.surge if below else surge_of(mechanism)


@lru_cache(maxsize=1)
def worse_surge_below(mechanism: Mechanism) -> SlowerSurge | None:
    """None unless the design is a valve's, whose spring surges more at a lower speed than at its own."""
    spring, own = working_spring(mechanism), surge_of(mechanism)
    if not (mechanism.design.valve and spring and own):
        return None
    frequency, harmonics = float(spring.coil.surge_frequency), _harmonics(mechanism)
    promise, worst = _resonances(mechanism, harmonics, np.array([frequency]), 1.0)[0], None
    for index in np.argsort(-promise)[:_TRIED]:
        if not promise[index]:
            break
        order = int(_ORDERS[index])
        felt = harmonics * _magnified(mechanism, frequency / order * np.arange(1, len(harmonics) + 1))
        wave = worst_wave(felt, order, order)
        leader, deflection = int(wave.order[0]), float(wave.deflection[0])
        share = float(surge_share(deflection, spring.deflection - spring.stroke, spring.stroke))
        if share > 1.001 * (worst.surge if worst else own).share:
            surge = Surge(leader, float(abs(felt[leader - 1])), spring.coil.rate * deflection, share)
            worst = SlowerSurge(surge, 60 * frequency / order)
    return worst


def resonance_below(mechanism: Mechanism, frequencies: Floats) -> Floats:
    """For choosing among springs: nearly the worst wave's equivalent deflection, for each surge frequency in Hz."""
    return _resonances(mechanism, _harmonics(mechanism), frequencies, 1 + TOLERANCE).max(axis=1)


def _resonances(mechanism: Mechanism, harmonics: Points, frequencies: Floats, overspeed: float) -> Floats:
    """(frequencies, orders): each harmonic with its multiples, all in phase. It is 0 for one that is never met."""
    assert mechanism.shaft
    gains = np.abs(_magnified(mechanism, np.outer(frequencies, _MODES)))
    deflections = gains @ np.abs(harmonics)[np.outer(_MODES, _ORDERS) - 1] / DAMPING_RATIO
    return np.where(overspeed * _ORDERS >= frequencies[:, None] * mechanism.shaft.period, deflections, 0.0)


def _magnified(mechanism: Mechanism, frequencies: Floats) -> Points:
    """The valve's motion over the cam's, at frequencies in Hz."""
    if not mechanism.elastic:
        return np.ones(frequencies.shape, complex)
    return np.reshape(mechanism.elastic.chain.transmissibility(tau * frequencies.ravel()), frequencies.shape)


def _harmonics(mechanism: Mechanism) -> Points:
    """Of the spring's deflection on a rigid train, in cam angle, so that they hold at any speed."""
    program = mechanism.program
    lift = program.at(program.stations(np.linspace(0, 360, _SAMPLES, endpoint=False)))[0]
    spectrum = np.fft.rfft(squeeze(mechanism, mechanism.kinematics.transmission.travel(lift)))
    return 2 * spectrum[1 : len(_ORDERS) * len(_MODES) + 1] / _SAMPLES
