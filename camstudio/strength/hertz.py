"""The size of a Hertz contact, and the stresses below it. Friction between the surfaces is left out.

Any coherent units serve: N, mm and MPa, or lbf, in and psi. `modulus` is always the contact modulus E*, with
1/E* = (1 − ν₁²)/E₁ + (1 − ν₂²)/E₂. A relative curvature is the sum of the two bodies' curvatures, convex positive.
The formulas for the patch are those of K. L. Johnson, Contact Mechanics, chapter 4.
"""

from functools import cache, lru_cache
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points, Reals
from camstudio.records import record

Stresses = tuple[Floats, Floats, Floats, Floats]  # σx, σy, σz, τxz


@record
class Patch:
    """Half-widths along the cam's surface and across it, and the peak pressure. A line has no end across.

    Each is a number or an array, as the load and the curvature were.
    """

    along: Any
    across: Any
    pressure: Any


def line_patch(load_per_width: Reals, modulus: float, curvature: Reals) -> Patch:
    """Two parallel cylinders, for a normal force per length of contact, E* and their relative curvature (1/length)."""
    half_width = np.sqrt(load_per_width / (np.pi / 4 * modulus * curvature))
    return Patch(half_width, np.inf, half_width * (modulus / 2) * curvature)


def elliptical_patch(load: Reals, modulus: float, along: Reals, across: float) -> Patch:
    """A crowned contact, for a normal force, E* and the relative curvatures along the surface and across it."""
    least, greatest = np.minimum(along, across), np.maximum(along, across)
    log_curvature_ratios, *tables = _ellipse_tables()
    log_ratio = np.log(greatest / least)
    axis_ratio, integral = (np.exp(np.interp(log_ratio, log_curvature_ratios, table)) for table in tables)
    major = np.cbrt(3 * load * integral / (np.pi * modulus * least))
    minor = major * axis_ratio
    pressure = modulus * least * major / (2 * integral * axis_ratio)  # 3N/(2π·a·b), in a form that holds at no load
    return Patch(np.where(along > across, minor, major), np.where(along > across, major, minor), pressure)


@cache
def _ellipse_tables() -> tuple[Floats, Floats, Floats]:
    """Logarithms of the ratio of curvatures, of the axis ratio b/a, and of (K − E)/e², from a circle to a sliver.

    K and E are the complete elliptic integrals of the eccentricity e. The ratio of curvatures is
    (E·a²/b² − K)/(K − E). Both differences cancel near a circle, so they are taken from Gauss's
    arithmetic-geometric mean of 1 and b/a, which gives K and the share of it that is (K − E)/e² with no subtraction.
    """
    log_axis_ratio = np.append(0, -np.linspace(1e-5, 12, 6000))
    squared = np.exp(2 * log_axis_ratio)
    mean, geometric = np.ones_like(squared), np.sqrt(squared)
    gap, share = mean, mean / 2  # the gap is √(mean² − geometric²)/e
    for step in range(10):  # the sliver needs seven
        mean, geometric = (mean + geometric) / 2, np.sqrt(mean * geometric)
        gap = gap**2 * np.sqrt(1 - squared) / (4 * mean)
        share = share + 2**step * gap**2
    first_kind = np.pi / (2 * mean)
    major_integral, minor_integral = first_kind * share, first_kind * (1 - share) / squared
    return np.log(minor_integral / major_integral), log_axis_ratio, np.log(major_integral)


def stresses(x: Floats, depth: Floats, shape: float, poisson: float) -> Stresses:
    """σx, σy, σz and τxz as shares of the peak pressure, in the plane of the cam through the contact's middle.

    x runs along the surface, y across it and z into the metal, and tension is positive. `x` and `depth` are arrays
    of one shape, which the results share, in half-widths along the surface. `shape` is the half-width across in the
    same unit, and is infinite for a line. `poisson` is that of the body looked into.
    """
    if np.isinf(shape):
        return _below_line(x, depth, poisson)
    return _below_ellipse(x, depth, shape, poisson)


def _below_line(x: Floats, depth: Floats, poisson: float) -> Stresses:
    """A plane-strain field with the complex potential Φ = √(1 − ζ²) + iζ, where ζ = x + i·depth."""
    zeta = x + 1j * depth
    root = np.sqrt(1 - zeta) * np.sqrt(1 + zeta)
    return _plane_strain(root + 1j * zeta, 1j - zeta / root, depth, poisson)


def _below_ellipse(x: Floats, depth: Floats, shape: float, poisson: float) -> Stresses:
    """The mean of plane-strain fields over all directions in the surface, by the midpoint rule.

    That comes of writing the pressure as the inverse of its Radon transform.
    """
    eccentric_angle = (np.arange(64) + 0.5) * np.pi / 64
    direction = np.arctan2(np.sin(eccentric_angle), shape * np.cos(eccentric_angle))
    cos, sin = np.cos(direction), np.sin(direction)
    half_width = np.hypot(cos, shape * sin)  # of the ellipse, projected on each direction
    zeta = (x[..., None] * cos + 1j * depth[..., None]) / half_width
    log = np.log((zeta - 1) / (zeta + 1))
    derivative = (log / 2 + zeta / (zeta**2 - 1)) / half_width
    along, across, down, shear = _plane_strain(1 + zeta * log / 2, derivative, depth[..., None], poisson)
    rotated = along * cos**2 + across * sin**2, along * sin**2 + across * cos**2, down, shear * cos
    sx, sy, sz, txz = (part.mean(axis=-1) for part in rotated)
    return sx, sy, sz, txz


def _plane_strain(potential: Points, derivative: Points, depth: Floats, poisson: float) -> Stresses:
    """In a half-plane under the pressure Re Φ, from Φ and dΦ/dx (Westergaard's form of the stress function)."""
    deviator = depth * derivative.imag
    return deviator - potential.real, -2 * poisson * potential.real, -deviator - potential.real, depth * derivative.real


def von_mises(sx: Floats, sy: Floats, sz: Floats, txz: Floats) -> Floats:
    """The equivalent stress, in the unit of its arguments, where τxz is the only shear."""
    return np.sqrt(((sx - sy) ** 2 + (sy - sz) ** 2 + (sz - sx) ** 2) / 2 + 3 * txz**2)


@record
class SubsurfacePeaks:
    """Stresses as shares of the peak pressure, and depths in half-widths along the surface."""

    shear: float
    shear_depth: float
    von_mises: float
    von_mises_depth: float


@lru_cache(maxsize=64)
def subsurface_peaks(shape: float, poisson: float) -> SubsurfacePeaks:
    """The greatest shear and von Mises stress, which lie on the contact's axis. Arguments as for `stresses`."""
    depth = np.linspace(1e-6, 1.0, 1001 if np.isinf(shape) else 201) * min(shape, 1.0)
    field = stresses(np.zeros_like(depth), depth, shape, poisson)
    shear, mises = np.ptp(field[:3], axis=0) / 2, von_mises(*field)
    return SubsurfacePeaks(*(float(value) for row in (shear, mises) for value in (row.max(), depth[row.argmax()])))
