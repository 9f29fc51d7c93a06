"""The size of a Hertz contact, and the stresses below it. Friction between the surfaces is left out."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from camstudio.arrays import Floats


@dataclass(frozen=True)
class Patch:
    """Half-widths along the cam's surface and across it, and the peak pressure. A line has no end across."""

    along: Any
    across: Any
    pressure: Any


def line_patch(load_per_width: Any, modulus: float, curvature: Any) -> Patch:
    half_width = np.sqrt(4 * load_per_width / (np.pi * modulus * curvature))
    return Patch(half_width, np.inf, half_width * modulus * curvature / 2)


def elliptical_patch(load: Any, modulus: float, along: Any, across: float) -> Patch:
    """For relative curvatures along the surface and across it."""
    gentle, sharp = np.minimum(along, across), np.maximum(along, across)
    ratios, shapes, sizes = _ellipses()
    place = np.log(sharp / gentle)
    shape, size = (np.exp(np.interp(place, ratios, table)) for table in (shapes, sizes))
    long = np.cbrt(3 * load * size / (np.pi * modulus * gentle))
    short = long * shape
    pressure = modulus * gentle * long / (2 * size * shape)  # 3N/(2π·a·b), in a form that holds at no load
    return Patch(np.where(along > across, short, long), np.where(along > across, long, short), pressure)


@cache
def _ellipses() -> tuple[Floats, Floats, Floats]:
    """Logarithms of the ratio of curvatures, of b/a, and of (K − E)/e², with K and E from Gauss's AGM."""
    shape = np.exp(-np.linspace(1e-5, 12, 6000))
    square = 1 - shape**2
    a, b, lost, weight = np.ones_like(shape), shape, square / 2, 1.0
    for _ in range(9):
        a, b, lost, weight = (a + b) / 2, np.sqrt(a * b), lost + weight * ((a - b) / 2) ** 2, 2 * weight
    k = np.pi / (2 * a)
    ratio = ((1 - lost) / shape**2 - 1) / lost
    return np.log(np.append(1, ratio)), np.log(np.append(1, shape)), np.log(np.append(np.pi / 4, k * lost / square))


def stresses(x: Floats, depth: Floats, shape: float, poisson: float) -> tuple[Floats, Floats, Floats, Floats]:
    """σx, σy, σz and τxz as shares of the peak pressure, in the plane of the cam through the contact's middle.

    x and depth are in half-widths along the surface, and `shape` is the half-width across in the same unit.
    A line contact is a plane-strain field with the potential Φ = √(1 − ζ²) + iζ. An elliptical one is a sum of
    such fields over all directions, which comes of writing its pressure as the inverse of its Radon transform.
    """
    if np.isinf(shape):
        zeta = x + 1j * depth
        root = np.sqrt(1 - zeta) * np.sqrt(1 + zeta)
        return _plane_strain(root + 1j * zeta, 1j - zeta / root, depth, poisson)
    turn = (np.arange(64) + 0.5) * np.pi / 64
    direction = np.arctan2(np.sin(turn), shape * np.cos(turn))
    cos, sin = np.cos(direction), np.sin(direction)
    width = np.hypot(cos, shape * sin)
    zeta = (x[..., None] * cos + 1j * depth[..., None]) / width
    log = np.log((zeta - 1) / (zeta + 1))
    slope = (log / 2 + zeta / (zeta**2 - 1)) / width
    normal, sideways, down, shear = _plane_strain(1 + zeta * log / 2, slope, depth[..., None], poisson)
    parts = normal * cos**2 + sideways * sin**2, normal * sin**2 + sideways * cos**2, down, shear * cos
    sx, sy, sz, txz = (part.mean(axis=-1) for part in parts)
    return sx, sy, sz, txz


def _plane_strain(potential: Any, slope: Any, depth: Floats, poisson: float) -> tuple[Floats, Floats, Floats, Floats]:
    bend = depth * slope.imag
    return bend - potential.real, -2 * poisson * potential.real, -bend - potential.real, depth * slope.real


def von_mises(sx: Floats, sy: Floats, sz: Floats, txz: Floats) -> Floats:
    return np.sqrt(((sx - sy) ** 2 + (sy - sz) ** 2 + (sz - sx) ** 2) / 2 + 3 * txz**2)


@dataclass(frozen=True)
class SubsurfacePeaks:
    """Stresses as shares of the peak pressure, and depths in half-widths along the surface."""

    shear: float
    shear_depth: float
    von_mises: float
    von_mises_depth: float


@lru_cache(maxsize=64)
def subsurface_peaks(shape: float, poisson: float) -> SubsurfacePeaks:
    """On the axis of the contact, where both peak."""
    depth = np.linspace(1e-6, 1.0, 1001 if np.isinf(shape) else 201) * min(shape, 1.0)
    field = stresses(np.zeros_like(depth), depth, shape, poisson)
    shear, mises = np.ptp(field[:3], axis=0) / 2, von_mises(*field)
    return SubsurfacePeaks(*(float(value) for row in (shear, mises) for value in (row.max(), depth[row.argmax()])))
