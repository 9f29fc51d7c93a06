"""A disc cam from a test design, worked out from the follower's positions alone.

No law is differentiated, and no formula for a pressure angle or a radius of curvature is used. The cam is held still
and the follower is drawn round it, as on a drawing board, and everything comes from three neighbouring positions.
Angles are the cam's, in degrees. The frames and signs are those of "Conventions" in docs/theory.md.
"""

import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from numerical import STEP, Function, Values, cross, dot, first_difference, greatest, least
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

DESIGNS = Path(__file__).parent.parent / "tests" / "designs"
Design = dict[str, Any]


def read_design(name: str) -> Design:
    return tomllib.loads((DESIGNS / f"{name}.cam.toml").read_text(encoding="utf-8"))


def modified_sine() -> Function:
    """Its acceleration, of quarter sines over ⅛, ⅜, ⅜ and ⅛ of the span, integrated twice and scaled to rise by 1."""
    x = np.linspace(0, 1, 4001)
    quarters = np.interp(x, [0, 1 / 8, 7 / 8, 1], [0, 1, 3, 4])
    rise = CubicSpline(x, np.sin(quarters * np.pi / 2)).antiderivative(2)
    return lambda x: rise(x) / rise(1)


def eighth_power(x: Values) -> Values:
    """Kloomok and Muffley's polynomial."""
    return 6.09755 * x**3 - 20.78040 * x**5 + 26.73155 * x**6 - 13.60965 * x**7 + 2.56095 * x**8


# The share of a segment's lift that is done at a share x of its span.
LAWS: dict[str, Function] = {
    "dwell": lambda x: 0 * x,
    "constant-velocity": lambda x: x,
    "cycloidal": lambda x: x - np.sin(2 * np.pi * x) / (2 * np.pi),
    "poly-345": lambda x: 10 * x**3 - 15 * x**4 + 6 * x**5,
    "modified-sine": modified_sine(),
    "C-1": lambda x: x - np.sin(np.pi * x) / np.pi,
    "H-2": lambda x: np.sin(np.pi * x / 2),
    "P-1": eighth_power,
    "P-2": lambda x: 1 - eighth_power(1 - x),
}


def displacement(design: Design, angle: Values) -> Values:
    """In the lift's unit. Every design here starts on its base circle."""
    total, remaining = 0.0, angle % 360
    for segment in design["segment"]:
        if "lift" in segment:
            total += segment["lift"] * LAWS[segment["law"]](np.clip(remaining / segment["span"], 0, 1))
        remaining = remaining - segment["span"]
    return total


class DiscCam:
    """What every follower shares. Points and normals are in the machine's frame unless they are "on the cam"."""

    def __init__(self, design: Design) -> None:
        self.design, self.follower = design, design["follower"]
        self.base_radius = design["cam"]["base_radius"]
        self.sense = -1 if design["cam"].get("rotation") == "cw" else 1
        self.pivot = self.follower.get("pivot_distance")
        self.swings = self.follower["motion"] == "oscillating"
        # The follower's coordinate is a slide's height, or an arm's angle in radians. At rest it just touches.
        self.rest = brentq(self.clearance, 0, np.pi / 2 if self.swings else 10 * self.base_radius, xtol=1e-14)

    def clearance(self, coordinate: float) -> float:
        """Between the follower and the base circle."""
        raise NotImplementedError

    def contact(self, angle: Values) -> tuple[Values, Values]:
        """The point of contact, and the cam's unit normal there."""
        raise NotImplementedError

    def direction_of_motion(self, angle: Values) -> Values:
        """In which the follower's driven point moves on a rise."""
        raise NotImplementedError

    def surface_radius(self, angle: Values) -> Values:
        """Positive where the surface is convex."""
        raise NotImplementedError

    def least_convex_radius(self) -> float:
        return least(self.surface_radius)

    def coordinate(self, angle: Values) -> Values:
        lift = displacement(self.design, angle)
        return self.rest + (np.radians(lift) if self.swings else lift)

    def turn(self, angle: Values) -> Values:
        """The factor that takes a point on the cam into the machine's frame."""
        return np.exp(1j * self.sense * np.radians(angle))

    def profile(self, angle: Values) -> Values:
        """The point of contact, on the cam."""
        return self.contact(angle)[0] / self.turn(angle)

    def pressure_angle(self, angle: Values) -> Values:
        """In degrees, without its sign."""
        return np.abs(np.angle(self.contact(angle)[1] / self.direction_of_motion(angle), deg=True))

    def peak_pressure_angle(self) -> float:
        return greatest(self.pressure_angle)


class RollerCam(DiscCam):
    def centre(self, coordinate: Values) -> Values:
        if self.swings:
            return self.pivot - self.follower["arm_length"] * np.exp(-1j * coordinate)
        return self.follower.get("offset", 0) + 1j * coordinate

    def clearance(self, coordinate: float) -> float:
        return abs(self.centre(coordinate)) - self.follower["radius"] - self.base_radius

    def pitch_curve(self, angle: Values) -> Values:
        """The roller's centre, on the cam."""
        return self.centre(self.coordinate(angle)) / self.turn(angle)

    def contact(self, angle: Values) -> tuple[Values, Values]:
        tangent = first_difference(self.pitch_curve, angle, STEP / 10) * self.turn(angle)
        normal = 1j * self.sense * tangent / np.abs(tangent)
        return self.centre(self.coordinate(angle)) - self.follower["radius"] * normal, normal

    def direction_of_motion(self, angle: Values) -> Values:
        return first_difference(self.centre, self.coordinate(angle))

    def pitch_curvature(self, angle: Values) -> Values:
        """Of the circle through three neighbouring centres. Positive where it is convex."""
        a, b, c = (self.pitch_curve(angle + step) for step in (-STEP, 0, STEP))
        return -2 * self.sense * cross(b - a, c - b) / np.abs((b - a) * (c - b) * (c - a))

    def surface_radius(self, angle: Values) -> Values:
        return 1 / self.pitch_curvature(angle) - self.follower["radius"]

    def least_convex_radius(self) -> float:
        """Negative for an undercut."""
        return 1 / greatest(self.pitch_curvature) - self.follower["radius"]

    def least_concave_radius(self) -> float:
        return -1 / least(self.pitch_curvature) + self.follower["radius"]


class FlatFaceCam(DiscCam):
    def face(self, coordinate: Values) -> tuple[Values, Values]:
        """The face's unit normal, away from the cam, and its distance from the axis."""
        if not self.swings:
            return 1j, coordinate
        normal = 1j * np.exp(-1j * coordinate)
        return normal, dot(normal, self.pivot) - self.follower.get("face_offset", 0)

    def clearance(self, coordinate: float) -> float:
        return self.face(coordinate)[1] - self.base_radius

    def face_on_cam(self, angle: Values) -> tuple[Values, Values]:
        normal, distance = self.face(self.coordinate(angle))
        return normal / self.turn(angle), distance

    def contact(self, angle: Values) -> tuple[Values, Values]:
        """Where two neighbouring positions of the face cross."""
        (n1, d1), (n2, d2) = self.face_on_cam(angle - STEP / 10), self.face_on_cam(angle + STEP / 10)
        crossing = 1j * (d2 * n1 - d1 * n2) / cross(n1, n2)
        return crossing * self.turn(angle), self.face(self.coordinate(angle))[0]

    def direction_of_motion(self, angle: Values) -> Values:
        return -1j * (self.contact(angle)[0] - self.pivot) if self.swings else np.full(np.shape(angle), 1j)

    def surface_radius(self, angle: Values) -> Values:
        """Of the circle that touches three neighbouring positions of the face: normal·centre + radius = distance."""
        normal, distance = self.face_on_cam(np.add.outer(angle, [-STEP, 0, STEP]))
        equations = np.stack([normal.real, normal.imag, np.ones_like(distance)], axis=-1)
        return np.linalg.solve(equations, distance[..., None])[..., 2, 0]

    def face_width(self) -> float:
        """How far the contact wanders across a slide's face."""

        def across(angle: Values) -> Values:
            return self.contact(angle)[0].real

        return greatest(across) - least(across)
