"""A lobe of two unequal harmonic flanks, whose every figure has a closed form."""

import math

import numpy as np

from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from tests.valve.trains import ramped

RISE, FALL, HEIGHT, LASH = 83.0, 67.0, 7.3, 0.23
MASS, RATE, PRELOAD = 0.087e-3, 37.0, 290.0  # in N, mm and s
SEGMENTS = [("harmonic", RISE, HEIGHT), ("harmonic", FALL, -HEIGHT), ("dwell", 360 - RISE - FALL, 0)]
ELASTIC = {"stiffness": 13000, "damping_ratio": 0.07}


def plain(train="bucket", /, speed=1300, valve=None, loads=None, **changes):
    own = {"spring_rate": RATE, "preload": PRELOAD} | ({"mass": 1e3 * MASS} if train == "bucket" else {})
    tables = {"segments": SEGMENTS, "speed": speed, "valve": {"lash": LASH} | (valve or {})}
    return ramped(train, **tables | {"loads": own | (loads or {})} | changes)


def traced(design):
    return sampled(Mechanism(design))


def motion(angle):
    """The lift and its two derivatives per radian, on the flanks."""
    pace = 180 / np.where(np.asarray(angle) < RISE, RISE, FALL)
    phase = np.radians(np.asarray(angle) - RISE) * pace
    return HEIGHT / 2 * np.array([1 + np.cos(phase), -pace * np.sin(phase), -(pace**2) * np.cos(phase)])


def passing(level):
    """The cam angles at which the lift rises through this level, and falls through it."""
    share = math.acos(2 * level / HEIGHT - 1) / math.pi
    return RISE * (1 - share), RISE + FALL * share


def passing_speeds(level, rpm):
    return np.abs(motion(passing(level))[1]) * rpm * math.pi / 30


def spring_and_inertia(angle, rpm):
    lift, _, acceleration = motion(angle)
    return PRELOAD + RATE * (lift - LASH) + MASS * acceleration * (rpm * math.pi / 30) ** 2


# The shorter flank pulls hardest, at the nose.
FLOAT_SPEED = 30 / math.pi * math.sqrt((PRELOAD + RATE * (HEIGHT - LASH)) / (MASS * HEIGHT / 2 * (180 / FALL) ** 2))
