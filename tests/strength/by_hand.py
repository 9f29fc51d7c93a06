"""Textbook statics of a cycloidal cam under an in-line slide, in mm and N. It shares no code with camstudio."""

import math
from pathlib import Path

import numpy as np

import camstudio

MODULUS = 206e3 / (2 * (1 - 0.3**2))
ANGLES = np.radians(np.arange(0.025, 360, 0.05))
VERDICTS = Path(__file__).parents[1] / "verdicts"


def verdict(name):
    return camstudio.load(VERDICTS / f"{name}.cam.toml")


def steel(**figures):
    return {"elastic_modulus": 206e3, "poisson_ratio": 0.3, **figures}


def rise_and_return(lift, span=120):
    return [("cycloidal", span, lift), ("dwell", 180 - span, 0), ("cycloidal", span, -lift), ("dwell", 180 - span, 0)]


def cycloidal(lift, span=120):
    """Displacement, velocity and acceleration per radian of `rise_and_return`, at ANGLES."""
    beta, back = math.radians(span), math.pi <= ANGLES
    x = np.minimum(ANGLES % math.pi / beta, 1)
    s = lift * (x - np.sin(math.tau * x) / math.tau)
    v, a = lift / beta * (1 - np.cos(math.tau * x)), lift * math.tau / beta**2 * np.sin(math.tau * x)
    return np.where(back, lift - s, s), np.where(back, -v, v), np.where(back, -a, a)


def polar(radius, v, a):
    """Of a pitch curve: the secant of the pressure angle, the curvature, and the length per radian."""
    length = np.hypot(radius, v)
    return length / radius, (radius**2 + 2 * v**2 - radius * a) / length**3, length


def unrolled(radius, v, a):
    """The same for a track round a drum."""
    length = np.hypot(radius, v)
    return length / radius, -radius * a / length**3, length


def line_pressure(force, curvature, width):
    return np.sqrt(np.maximum(force, 0) * MODULUS * curvature / (math.pi * width))


def wear(pressure, allowable):
    """The share of a surface's life that one cycle takes, by AGMA's Z_N ∝ N^−0.056."""
    return (pressure / allowable) ** (1 / 0.056) / 1e7


def blow(mass, speed, stiffness):
    """The peak force of a weight that lands on a spring, from kg, mm/s and N/mm."""
    weight = mass * 9.81
    return weight + math.sqrt(weight**2 + mass * speed**2 * stiffness / 1e3)
