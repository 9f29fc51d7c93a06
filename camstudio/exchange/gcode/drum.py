"""Cutting a barrel or face cam on a rotary axis.

The drum lies along X, the cutter points at its axis from +Z, and A turns it. A cutter smaller than the roller is
moved along the wall's normal in X and Y. That is exact at the pitch radius; above and below it the wall's slope
differs a little, and `drum_notes` says by how much.
"""

import math
from dataclasses import replace

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Points
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH
from camstudio.exchange.edges import Edge
from camstudio.exchange.gcode.paths import Cutting, Operation
from camstudio.geometry.envelope import contact
from camstudio.geometry.riding import distance_to, subdivided

_LEAD = 10.0  # degrees over which the cutter eases onto the wall, and off it


def drum_path(cutting: Cutting, job: Operation, tolerance: float) -> Floats:
    """Rows of X, Y and A."""
    mechanism, linkage = job.edge.mechanism, job.edge.mechanism.linkage
    if mechanism.program.velocity_jumps:
        raise Refused("A drum's track cannot be cut round a jump in velocity. Match the joints first.")

    def centre(angle: Floats) -> Points:
        touch, beyond = mechanism.at(angle).contact, np.maximum(np.maximum(-angle, angle - 360), 0) / _LEAD
        return touch.point + touch.normal * (cutting.radius + job.away + job.lead * beyond**2)

    # Straight moves, as long as each may be for the bend of the path there.
    fine = np.arange(-_LEAD * 50, (360 + _LEAD) * 50 + 1) / 50
    bend = np.abs(np.diff(centre(fine), 2))
    bend = np.maximum.reduce([np.roll(bend, shift) for shift in range(-100, 101, 10)])
    used = np.cumsum(np.sqrt(bend / (8 * 0.8 * tolerance)) + 1 / 1500)
    angle = np.union1d(fine[1:-1][np.diff(np.floor(used), prepend=0) > 0], [-_LEAD, 0, 360, 360 + _LEAD])
    place = centre(angle)
    rows = np.column_stack([place.imag, -place.real, -linkage.sense * angle])
    # Climbing, the wall is on the cutter's right.
    return rows[::-1] if (linkage.sense * linkage.side > 0) != cutting.climb else rows


def developed(cut: Floats, radius: float) -> Points:
    return -cut[:, 1] - np.radians(cut[:, 3]) * radius + 1j * cut[:, 0]


def drum_notes(
    analysis: Analysis, edges: list[Edge], cuts: list[Floats], cutting: Cutting, tolerance: float
) -> list[str]:
    design, cam, worst = analysis.design, analysis.design.cam, 0.0
    for edge in edges:
        at = edge.mechanism.at(np.arange(0, 360, 0.5))
        for radius in ((cam.pitch_radius or 0.0) + side * (cam.width or 0.0) / 2 for side in (-1, 1)):
            true = contact(replace(edge.mechanism.linkage, length=math.tau * radius), at.angle, at.motion).profile
            paths = (subdivided(np.append(path, path[::-1])) for path in (developed(cut, radius) for cut in cuts))
            worst = max(
                worst, float(np.abs(np.min([distance_to(true, path) for path in paths], axis=0) - cutting.radius).max())
            )
    notes = ["It needs a rotary A axis, which LinuxCNC has and plain grbl has not."]
    if worst > tolerance:
        size = design.show(2 * (design.follower.radius or 0.0), LENGTH)
        notes.append(
            f"At the top and bottom of the wall, this cutter is up to {design.show(worst, LENGTH, 2)} from the "
            f"roller's own path. A cutter of the roller's size, {size}, cuts the whole wall true."
        )
    return notes + ["Only the track is cut. Clear the metal beyond it separately."] * (cam.kind == "face")
