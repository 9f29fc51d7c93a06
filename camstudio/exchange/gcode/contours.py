"""The cutter's path along a wall of a plate, and its way on and off it."""

import math

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Points
from camstudio.design.errors import Refused
from camstudio.exchange.edges import CHORD_SHARE, rules_for
from camstudio.exchange.gcode.cutting import Cutting
from camstudio.exchange.gcode.paths import Path, flat_path
from camstudio.exchange.gcode.walls import WallCut
from camstudio.geometry.edges import Edge
from camstudio.geometry.fitting import fit_arcs
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.geometry.outlines import is_closed, offset
from camstudio.geometry.surface import reversed_runs

_TRIED_STARTS = 8


def contour(analysis: Analysis, cutting: Cutting, cut: WallCut) -> Path:
    """In the direction of the cut. A closed one ends on its very start."""
    edge, distance, chord_tolerance = cut.edge, cutting.radius + cut.away, cut.tolerance * CHORD_SHARE
    if math.isinf(cutting.play):
        runs = edge.moved(distance, chord_tolerance)
    else:  # a cutter that fills a slot has cut its end by arriving there
        fills_end = 0 < edge.end_radius < distance + cut.tolerance / 10
        runs = offset(edge.runs[:-1] if fills_end else edge.runs, distance, chord_tolerance)
    if runs is None:
        raise Refused("The cutter cannot follow a hollow of this cam without gouging it. Use a smaller one.")
    runs = reversed_runs(runs) if cutting.climb else runs  # climbing, the metal is on the right
    chain = fit_arcs(runs, rules_for(analysis, cut.tolerance))
    half_sweeps = 2 * np.arctan(chain.bulges)
    if not edge.end_radius and is_closed(runs, chord_tolerance):
        return flat_path(np.append(chain.vertices, chain.vertices[0]), half_sweeps)
    return flat_path(chain.vertices, half_sweeps[:-1])


def longest_moves(path: Path) -> Floats:
    """Their middles, which lie on a dwell or a plain side if there is one. These are the best places to start."""
    lengths = np.diff(path.distance)
    return (path.distance[:-1] + lengths / 2)[np.argsort(-lengths.round(6), kind="stable")]


def with_leads(path: Path, starts: Floats, cutting: Cutting, cut: WallCut, edges: list[Edge]) -> tuple[Path, float]:
    """The whole way of a pass, and the length of its last part, on which it leaves the wall.

    A closed contour is met and left on arcs, at the first of `starts` where they have room. A finishing pass begins
    on the path that roughing took, so that the cutter comes down where there is no metal.
    """
    free = 1j if cutting.climb else -1j  # times the heading, this points away from the wall
    if path.points[0] == path.points[-1]:
        walls = [subdivided(edge.points) for edge in edges]
        radius = max(cut.lead, 2 * cutting.stock) if cut.finishing else cut.lead
        for share in (1, 0.5, 0.25, 0.1) if cut.lead > 10 * cut.tolerance else ():
            for start in starts[:_TRIED_STARTS]:
                loop = _starting_at(path, float(start))
                if leads := _lead_arcs(loop, radius * share, free, cutting, cut, walls, walls[edges.index(cut.edge)]):
                    return leads[0].then(loop).then(leads[1]), leads[1].length
        path = _starting_at(path, float(starts[0]))
    if not cut.finishing:
        return path, 0.0
    aside = path.points[0] + cutting.stock * free * path.heading(np.zeros(1))[0]
    return flat_path(np.array([aside, path.points[0]]), np.zeros(1)).then(path), 0.0


def _starting_at(loop: Path, start: float) -> Path:
    return loop.between(start, loop.length).then(loop.between(0.0, start))


def _lead_arcs(
    loop: Path, radius: float, free: complex, cutting: Cutting, cut: WallCut, walls: list[Points], own_wall: Points
) -> tuple[Path, Path] | None:
    """Onto a loop's start and off it. They are quarter circles, or for finishing just cross the stock."""
    start, heading, side = loop.points[0], loop.heading(np.zeros(1))[0], free.imag
    sweeps, arcs = np.linspace(0, math.pi / 2, 200), []

    def point(sweep: Floats) -> Points:
        return start + radius * free * heading * (1 - np.exp(1j * side * sweep))

    for way in (-1, 1):
        reach = sweeps[-1]
        if cut.finishing:
            off_wall = distance_to(point(way * sweeps), own_wall) - cutting.radius
            if off_wall[-1] < cutting.stock:
                return None
            reach = np.interp(cutting.stock, np.maximum.accumulate(off_wall), sweeps)
        along = point(way * np.linspace(0, reach, 100))
        if min(distance_to(along, wall).min() for wall in walls) < cutting.radius + cut.away - cut.tolerance:
            return None
        arcs.append(flat_path(np.array([start, along[-1]])[::way], np.array([side * reach / 2])))
    return arcs[0], arcs[1]
