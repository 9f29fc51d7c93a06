"""A cam as a solid, in terms that both STEP and STL can be built from. z runs along the shaft, from 0."""

import math
from dataclasses import dataclass, replace

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.drive import balancing_hole
from camstudio.analysis.mechanism import Mechanism
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.exchange.edges import CHORD_SHARE, Edge, edges_of
from camstudio.geometry.envelope import contact
from camstudio.geometry.hub import Opening, hub_of
from camstudio.geometry.outlines import arc, points_of, straight
from camstudio.geometry.surface import Run, reversed_runs

Loop = list[Run]  # anticlockwise


@dataclass(frozen=True, eq=False)
class Plate:
    outline: Loop
    openings: list[Opening]
    bottom: float
    top: float
    groove: Loop | None = None  # its outer edge
    island: Loop | None = None  # what stands inside it
    floor: float = 0.0


@dataclass(frozen=True, eq=False)
class Drum:
    inner: float  # the radius of the track's floor
    outer: float
    height: float
    openings: list[Opening]
    walls: list[Mechanism]  # the lower, and a barrel's upper

    def wall_height(self, wall: Mechanism, radius: float, bearing: Floats) -> Floats:
        """On the cylinder of this radius, at these polar angles.

        The roller touches off its own axis, in a plane that is tangent to a smaller cylinder.
        """
        at = wall.at(np.arange(0, 360, 0.02))
        slope, tip = at.motion[1], wall.linkage.radius or 0.0
        along = np.full_like(slope, radius)
        for _ in range(20):
            along = np.sqrt(np.maximum(radius**2 - tip**2 * slope**2 / (slope**2 + along**2), 1e-6 * radius**2))
        point = contact(replace(wall.linkage, length=math.tau * along), at.angle, at.motion).point
        turn = np.pi / 2 + wall.linkage.sense * np.radians(at.angle) + np.arctan2(point.real, along)
        if (np.diff(turn) * wall.linkage.sense <= 0).any():
            raise Refused("The track's wall overhangs near its floor, so no solid can be made. Enlarge the drum.")
        return np.interp(bearing, turn, point.imag, period=math.tau)


def bodies_of(analysis: Analysis, tolerance: float, force: bool) -> list[Plate] | Drum:
    design, cam = analysis.design, analysis.design.cam
    if not cam.width:
        raise DesignError("a solid needs the cam's width. Give one.", ("cam", "width"))
    for check in analysis.checks:
        if check.id == "bore-clearance" and check.status == "fail" and (check.value or 0) <= 0:
            raise Refused(f"No solid can be made. {check.message}")
    edges, openings = edges_of(analysis, tolerance, force), hub_of(design)
    backing = cam.backing or cam.width / 2
    if design.drum:
        return _drum(analysis, edges, openings, backing)
    if hole := balancing_hole(analysis.trace):
        openings.append(Opening("BALANCE", hole.centre, hole.radius))
    if design.closure != "groove":
        # A conjugate pair's cams stand half a width apart on their shaft.
        return [
            Plate(edge.outline, openings, 1.5 * n * cam.width, (1.5 * n + 1) * cam.width)
            for n, edge in enumerate(edges)
        ]
    inner, outer = edges
    top, chord_tolerance = backing + cam.width, tolerance * CHORD_SHARE
    if cam.kind == "disc":
        rim = [arc(0j, complex(np.abs(outer.points).max() + backing), math.tau, chord_tolerance)]
        return [Plate(rim, openings, 0.0, top, reversed_runs(outer.runs), inner.runs, backing)]
    points, margin = points_of(inner.runs + outer.runs), backing + _groove_width(design)
    left, right, high = points.real.min() - margin, points.real.max() + margin, 1j * outer.points.imag.max()
    return [
        Plate(
            straight(left, right, right + high, left + high, left),
            [],
            0.0,
            top,
            _slot(inner, outer, chord_tolerance),
            None,
            backing,
        )
    ]


def _groove_width(design: Design) -> float:
    return 2 * (design.follower.radius or 0.0) + (design.cam.clearance or 0.0)


def _slot(lower: Edge, upper: Edge, chord_tolerance: float) -> Loop:
    """A straight groove, with round ends."""
    loop: Loop = []
    for one, other in ((lower, upper), (upper, lower)):
        end, start = complex(one.runs[0].points[0]), complex(other.runs[-1].points[-1])
        loop += [*reversed_runs(one.runs), arc((end + start) / 2, end, math.pi, chord_tolerance)]
    return loop


def _drum(analysis: Analysis, edges: list[Edge], openings: list[Opening], backing: float) -> Drum:
    design, cam = analysis.design, analysis.design.cam
    assert cam.pitch_radius
    assert cam.width
    if analysis.mechanism.program.velocity_jumps:
        raise Refused("A drum's track cannot be made round a jump in velocity. Match the joints first.")
    top = cam.base_radius + analysis.mechanism.program.stroke
    height = top + _groove_width(design) + cam.base_radius if len(edges) > 1 else top + backing
    return Drum(
        cam.pitch_radius - cam.width / 2,
        cam.pitch_radius + cam.width / 2,
        height,
        openings,
        [edge.mechanism for edge in edges],
    )
