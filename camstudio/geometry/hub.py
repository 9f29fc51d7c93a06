"""The openings round the axis: the bore with its keyway, and the holes for a hub."""

import cmath
import math

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.caching import cached_property
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.geometry.arcs import Polyline
from camstudio.records import record


@record
class Opening:
    layer: str
    centre: complex
    radius: float
    keyed: Polyline | None = None

    @property
    def outline(self) -> Polyline:
        """Anticlockwise."""
        return self.keyed or Polyline(self.centre + np.array([self.radius, -self.radius], complex), np.ones(2))

    @cached_property
    def points(self) -> Points:
        return self.outline.flattened(1e-4 * self.radius)

    @property
    def landmarks(self) -> list[complex]:
        """What must lie inside the cam besides the axis: a hole's centre, or the corners of a keyway's floor."""
        if self.keyed:
            return list(self.keyed.vertices[3:].tolist())
        return [self.centre] if self.centre else []

    @property
    def reach(self) -> float:
        """From the axis."""
        return max(abs(self.centre) + self.radius, float(np.abs(self.outline.vertices).max()))


def openings_of(design: Design, allowance: float = 0.0) -> list[Opening]:
    """For a cam that has a hub. Each is made smaller all round by the allowance."""
    cam, found = design.cam, []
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


def distance_to_openings(points: Points, openings: list[Opening]) -> Floats:
    """From each point, of any shape, to the nearest of them."""
    distance = np.full(points.shape, np.inf)
    for each in openings:
        distance = np.minimum(distance, np.abs(points - each.centre) - each.radius)
        for place in each.landmarks:
            distance = np.minimum(distance, np.abs(points - place))
    return distance


def wall_round(outline: Points, openings: list[Opening]) -> Floats:
    """The metal between the openings and each point of an outline, which runs along the last axis.

    Whatever lies further out than the outline in its direction has broken through, and makes the wall negative.
    """
    wall, bearing = distance_to_openings(outline, openings), np.angle(outline)
    for place in (place for each in openings for place in each.landmarks):
        nearest = np.abs((bearing - cmath.phase(place) + np.pi) % math.tau - np.pi).argmin(axis=-1, keepdims=True)
        beyond = np.abs(np.take_along_axis(outline, nearest, -1)) - abs(place)
        np.put_along_axis(wall, nearest, np.minimum(np.take_along_axis(wall, nearest, -1), beyond), -1)
    return wall


def least_wall_between(openings: list[Opening]) -> float:
    """Negative where two run into each other."""
    gaps = [
        min(float(np.abs(one.points - other.centre).min()), abs(one.centre - other.centre) - one.radius) - other.radius
        for n, one in enumerate(openings)
        for other in (openings[1:] if n == 0 else openings[n + 1 : n + 2])
    ]
    return min(gaps, default=math.inf)
