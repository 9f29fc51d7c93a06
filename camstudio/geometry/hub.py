"""The openings round the axis: the bore with its keyway, and the holes for a hub."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Points
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.geometry.arcs import Polyline


@dataclass(frozen=True)
class Opening:
    layer: str
    centre: complex
    radius: float
    keyed: Polyline | None = None

    @property
    def outline(self) -> Polyline:
        """Anticlockwise."""
        return self.keyed or Polyline(self.centre + np.array([self.radius, -self.radius], complex), np.ones(2))

    @property
    def points(self) -> Points:
        return self.outline.flattened(1e-4 * self.radius)

    @property
    def reach(self) -> float:
        """From the axis."""
        return max(abs(self.centre) + self.radius, float(np.abs(self.outline.vertices).max()))


def hub_of(design: Design, allowance: float = 0.0) -> list[Opening]:
    """Each made smaller all round by the allowance."""
    cam, found = design.cam, []
    if cam.kind == "linear":
        return []
    if cam.bore:
        radius, keyed = cam.bore / 2 - allowance, None
        if (key := cam.keyway) and 0 < (half := key.width / 2 - allowance) < radius:
            side, floor = math.sqrt(radius**2 - half**2), radius + key.depth
            corners = np.array([side + 1j * half, -radius, side - 1j * half, floor - 1j * half, floor + 1j * half])
            bulge = math.tan((math.pi - math.asin(half / radius)) / 4)
            keyed = Polyline(corners * cmath.rect(1, math.radians(key.angle)), np.array([bulge, bulge, 0, 0, 0]))
        found.append(Opening("BORE", 0j, radius if keyed or not key else 0.0, keyed))
    if holes := cam.holes:
        turns = (math.radians(holes.angle + 360 * n / holes.count) for n in range(int(holes.count)))
        found += [
            Opening("HOLES", cmath.rect(holes.circle / 2, turn), holes.diameter / 2 - allowance) for turn in turns
        ]
    if any(each.radius <= 0 for each in found):
        raise DesignError("it would close a hole or the keyway. Make it smaller.", ("allowance",))
    return found


def least_wall_between(openings: list[Opening]) -> float:
    """Negative where two run into each other."""
    gaps = [
        min(float(np.abs(one.points - other.centre).min()), abs(one.centre - other.centre) - one.radius) - other.radius
        for n, one in enumerate(openings)
        for other in (openings[1:] if n == 0 else openings[n + 1 : n + 2])
    ]
    return min(gaps, default=math.inf)
