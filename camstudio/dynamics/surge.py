"""Waves in a coil spring that has one end fixed and the other driven by the cam.

The coils are a uniform rod, with modes at 1, 2, 3, ... times the surge frequency. A harmonic of amplitude A, at x times
that frequency, adds to the force as would a static deflection of

    A·(z·cot z − 1) at the driven end,    A·(z/sin z − 1) at the fixed one,    where z = π·x·(1 − iζ).

At resonance that is A/ζ, and far below it, it is the inertia of a third of the coils. When a harmonic meets a mode, its
multiples meet higher ones, so the terms are added with their phases.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.arrays import Floats, Points, Reals

DAMPING_RATIO = 0.01  # assumed, for a bare steel coil with no damper
TOLERANCE = 0.05  # on the surge frequency and the speed together: a harmonic this near is taken to be at resonance
_TUNINGS = 4  # within that tolerance, at which the whole wave is added up


class Wave(NamedTuple):
    """An entry for each spring."""

    deflection: Floats  # the static one that would give the wave's peak force
    order: Floats  # of the harmonic that adds most to it


def worst_wave(harmonics: Points, least_ratio: Reals, greatest_ratio: Reals) -> Wave:
    """`harmonics` are the complex amplitudes of orders 1, 2, ... of the spring's deflection.

    The ratios, one or an array of each, are of the surge frequency to the cam's. They differ if the shaft runs up.
    """
    order, amplitudes = np.arange(1, len(harmonics) + 1), np.abs(harmonics)
    low = (1 - TOLERANCE) * order / np.reshape(greatest_ratio, (-1, 1))
    high = (1 + TOLERANCE) * order / np.reshape(least_ratio, (-1, 1))
    mode = np.maximum(np.round((low + high) / 2), 1)
    nearest = np.clip(mode, low, high)  # each harmonic's frequency over the first mode's, when it is tuned worst
    gain = np.abs(_response(nearest)).max(axis=0)
    alone = amplitudes * gain
    deflection, leader = alone.max(axis=1), alone.argmax(axis=1)
    with_multiples = gain * np.bincount(_multiples(len(order))[0], amplitudes[_multiples(len(order))[1]])
    for suspect in np.argsort(-with_multiples, axis=1)[:, :_TUNINGS].T:
        tuned = order * (nearest[np.arange(len(suspect)), suspect] / order[suspect])[:, None]
        terms = harmonics * _response(tuned)
        peak = _peak(terms).max(axis=0)
        leader = np.where(peak > deflection, np.abs(terms).max(axis=0).argmax(axis=1), leader)
        deflection = np.maximum(peak, deflection)
    return Wave(deflection, leader + 1)


def _response(x: Floats) -> Points:
    """At the driven end and the fixed one, along a new first axis. It is written so that nothing overflows."""
    z = np.pi * x * (1 - 1j * DAMPING_RATIO)
    one_way = np.exp(-1j * z)
    echo = one_way**2
    response: Points = 1j * z / (1 - echo) * np.array([1 + echo, 2 * one_way]) - 1
    return response


def _peak(terms: Points) -> Floats:
    """Of the sum of harmonics 1, 2, ... along the last axis."""
    samples = 4 * terms.shape[-1]
    peak: Floats = np.abs(np.fft.irfft(np.insert(terms, 0, 0, axis=-1), samples)).max(axis=-1) * samples / 2
    return peak


@lru_cache(maxsize=1)
def _multiples(count: int) -> tuple[np.ndarray, ...]:
    """The indices of every order, and of each of its multiples."""
    order = np.arange(1, count + 1)
    return np.nonzero(order % order[:, None] == 0)
