"""Closed outlines of arcs and lines, as a DXF polyline holds them."""

import numpy as np

from camstudio.arrays import Floats, Points, Reals, Vectors, count_within
from camstudio.records import record


@record
class Polyline:
    """Each bulge is tan(sweep/4) of the arc from its vertex to the next: positive anticlockwise, 0 for a line."""

    vertices: Points  # (n,); the last joins the first
    bulges: Floats  # (n,)

    def flattened(self, chord_tolerance: float) -> Points:
        """Points on the outline whose chords stray from it by at most `chord_tolerance`."""
        chord = np.roll(self.vertices, -1) - self.vertices
        half_sweep = 2 * np.arctan(self.bulges)
        length = np.abs(chord) / chord_share(half_sweep)
        parts = np.ceil(np.sqrt(length * np.abs(half_sweep) / (4 * chord_tolerance))).clip(1).astype(int)
        arc, place = count_within(parts)
        return self.vertices[arc] + along_arc(chord[arc], half_sweep[arc], place / parts[arc])


def chord_share(half_sweep: Reals) -> Floats:
    """An arc's chord as a share of its length, which is 1 for a line."""
    half_sweep = np.abs(half_sweep) + 1e-300
    return np.sin(half_sweep) / half_sweep


def along_arc(chord: Vectors, half_sweep: Reals, share: Reals) -> Points:
    """The vector from an arc's start to the point a `share` (0 to 1) of the way along it. Exact for a line too.

    `chord` runs from its start to its end, and `half_sweep` is in radians, positive anticlockwise. Arrays broadcast.
    """
    ratio = share * chord_share(share * half_sweep) / chord_share(half_sweep)
    return chord * ratio * np.exp(1j * half_sweep * (share - 1))


def off_arc(point: Points, start: Vectors, tangent: Vectors, curvature: Reals) -> Floats:
    """How far each point lies to the left of the circle that leaves `start` along the unit `tangent`.

    `curvature` is in 1/length, positive for a left turn. Arrays broadcast. The distance comes from the power of the
    point with respect to the circle, which needs no centre, and so stays exact as the curvature goes to zero.
    """
    local = (point - start) * np.conj(tangent)
    power = 2 * local.imag - curvature * (local.real**2 + local.imag**2)
    return power / (1 + np.sqrt(np.maximum(1 - curvature * power, 0)))
