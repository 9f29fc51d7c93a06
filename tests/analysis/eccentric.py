"""A harmonic cam of awkward sizes whose motion is known in closed form, and ways to read one check of it."""

import math
import re

import numpy as np
import pytest

from camstudio.analysis.analyze import recheck
from camstudio.analysis.mechanism import Mechanism
from camstudio.analysis.sampling import sampled
from tests.support import of_kind

SEGMENTS = [("harmonic", 180, 14), ("harmonic", 180, -14)]
STILL = [("dwell", 360, 0)]
ANGLE = np.arange(0, 360, 0.02)
LIFT, SLOPE, BEND = 7 - 7 * np.cos(np.radians(ANGLE)), 7 * np.sin(np.radians(ANGLE)), 7 * np.cos(np.radians(ANGLE))
TANGENT = SLOPE / (52 + LIFT)  # of the pressure angle, with the roller on its slide
SECANT = np.hypot(1, TANGENT)
STEEL = 7830e-9  # kg/mm³
CONTACT_MODULUS = 206_000 / (2 * (1 - 0.3**2))

# A 5, 12, 13 triangle: on the base circle the arm is square to the line from the cam's axis.
ARM = {"motion": "oscillating", "pivot_distance": 135.2, "arm_length": 124.8}
FLAT = {"tip": "flat", "radius": None}  # under which the cam is a circle of radius 50, set 7 off its axis
COIL = {"material": "music-wire", "wire_diameter": 3, "mean_diameter": 23, "active_coils": 7}
COIL |= {"free_length": 70, "installed_length": 57}
RATE = 81_700 * 3**4 / (8 * 23**3 * 7)  # of that coil
SIDES = pytest.mark.parametrize(("share", "broken"), [(0.99, False), (1.01, True)])


def cam(kind="disc", force=230, *, cam=None, follower=None, loads=None, segments=SEGMENTS, speed=0.01, **tables):
    """Slow, massless and under a steady force at the tip, unless it is told otherwise."""
    follower = {"radius": 9} | (follower or {})
    steady = {"mass": 0, "external_force": force}
    if follower.get("motion") == "oscillating":
        steady = {"mass": None, "inertia": 0, "external_torque": force * 0.1248}
    loads = {"spring_rate": None, "preload": None} | steady | (loads or {})
    sizes = {"base_radius": 43, "width": 13, "bore": 17} | (cam or {})
    return of_kind(kind, sizes, follower=follower, loads=loads, segments=segments, speed=speed, **tables)


def judged(id, *args, **changes):
    """None where the check is not listed."""
    return recheck(cam(*args, **changes), id)


def status(id, *args, **changes):
    check = judged(id, *args, **changes)
    return check and check.status


def traced(*args, **changes):
    return sampled(Mechanism(cam(*args, **changes)))


def rpm(omega_squared):
    return math.sqrt(omega_squared) * 30 / math.pi


def near(expected, rel=1e-4):
    return pytest.approx(expected, rel=rel, abs=1e-12)


def peak(values):
    """The greatest over `ANGLE`, and the first angle that has it. Stations are up to 1.2° apart."""
    return near(values.max()), pytest.approx(ANGLE[np.argmax(values > values.max() * (1 - 1e-12))], abs=0.6)


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"-?\d[\d,]*(?:\.\d+)?(?:e-?\d+)?", text)]


def quoted(check):
    return numbers(check.message)


def shown(*expected):
    """As a message rounds them, which is to three digits or more."""
    return [pytest.approx(each, rel=5e-3, abs=1e-9) if np.isscalar(each) else each for each in expected]


def hertz(force, curvature, width=13):
    """The peak pressure on a line, between steels."""
    return np.sqrt(force / width * CONTACT_MODULUS * curvature / math.pi)
