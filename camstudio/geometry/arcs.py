"""Closed outlines of arcs and lines, as a DXF polyline holds them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points, count_within


@dataclass(frozen=True)
class Polyline:
    """Each bulge is tan(sweep/4) of the arc from its vertex to the next: positive anticlockwise, 0 for a line."""

    vertices: Points
    bulges: Floats

    def flattened(self, chord_tolerance: float) -> Points:
        """Points on the outline whose chords stray from it by at most `chord_tolerance`."""
        chord = np.roll(self.vertices, -1) - self.vertices
        half = 2 * np.arctan(self.bulges)
        length = np.abs(chord) / np.sinc(half / np.pi)
        parts = np.ceil(np.sqrt(length * np.abs(half) / (4 * chord_tolerance))).clip(1).astype(int)
        arc, place = count_within(parts)
        return self.vertices[arc] + along_arc(chord[arc], half[arc], place / parts[arc])


def along_arc(chord: Any, half_sweep: Any, share: Any) -> Any:
    """From an arc's start to the point a share of the way along it. Exact for a straight line too."""
    ratio = share * np.sinc(share * half_sweep / np.pi) / np.sinc(half_sweep / np.pi)
    return chord * ratio * np.exp(1j * half_sweep * (share - 1))


def off_arc(point: Any, start: Any, tangent: Any, curvature: Any) -> Any:
    """How far a point lies to the left of the circle that leaves `start` along the unit `tangent`.

    This form needs no centre, so it stays exact as the curvature goes to zero.
    """
    local = (point - start) * np.conj(tangent)
    power = 2 * local.imag - curvature * (local.real**2 + local.imag**2)
    return power / (1 + np.sqrt(np.maximum(1 - curvature * power, 0)))
