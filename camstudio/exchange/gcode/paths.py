"""Where the cutter's centre goes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.sampling import sampled
from camstudio.analysis.shape import least_concave_radius
from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError, Refused
from camstudio.design.units import LENGTH
from camstudio.exchange.edges import CHORD_SHARE, rules_for
from camstudio.exchange.options import Options, usual_values
from camstudio.geometry.arcs import Polyline
from camstudio.geometry.edges import Edge
from camstudio.geometry.fitting import fit_arcs
from camstudio.geometry.outlines import is_closed, offset
from camstudio.geometry.riding import distance_to, subdivided
from camstudio.geometry.surface import reversed_runs
from camstudio.geometry.walls import MIDDLE

_MOST_PASSES = 500


@dataclass(frozen=True)
class Cutting:
    """The options with every default filled in, and held to what the cam has room for."""

    radius: float
    levels: tuple[float, ...]  # the depth of each pass, as negative heights
    stock: float
    lead: float
    feed: float
    plunge_feed: float
    spindle: float
    safe_height: float
    climb: bool
    play: float  # how much wider than the cutter a groove is; infinite without one


def cutting_of(analysis: Analysis, edges: list[Edge], options: Options) -> Cutting:
    """Raises Refused for a cutter that would gouge."""
    design, names = analysis.design, ("cutter_diameter", "depth", "feed", "spindle", "safe_height")
    value = usual_values(design) | {name: given for name in names if (given := getattr(options, name))}
    if "depth" not in value:
        raise DesignError("the depth of the cut is not known. Give it (--depth), or give the cam's width.", ("depth",))
    diameter, depth, groove = value["cutter_diameter"], value["depth"], math.inf
    cam, kind = design.cam, analysis.mechanism.kind
    if kind.developed and depth >= (metal := (cam.pitch_radius or 0.0) + ((cam.width or 0.0) - (cam.bore or 0.0)) / 2):
        raise DesignError(f"it would cut through the drum. Give less than {design.show(metal, LENGTH)}.", ("depth",))
    if kind.grooved:
        groove = kind.groove_width(design)
    surfaces, tracks = (analysis.mechanism, *analysis.mechanism.others), [edge.track for edge in edges]
    walls = [each for each in surfaces if each.track in tracks or each.track.section is not MIDDLE]
    hollow = min(math.inf if (radius := least_concave_radius(sampled(wall))) is None else radius for wall in walls)
    largest = min(2 * hollow - (0 if kind.grooved else 2 * options.stock), groove)
    if diameter > largest * (1 + 1e-9):
        hollow_name = "the smallest hollow, with its stock" if options.stock else "the smallest hollow"
        why = "the groove" if largest == groove else hollow_name
        steps = 100 if design.units == "mm" else 10_000
        fits = design.show(math.floor(max(largest, 0) * steps + 1e-6) / steps, LENGTH, 8)
        raise Refused(
            f"A cutter of {design.show(diameter, LENGTH)} is too large for {why}, and would gouge the cam. "
            f"The largest that fits is {fits}."
        )
    passes = math.ceil(depth / (options.pass_depth or diameter / 2) - 1e-9)
    if passes > _MOST_PASSES:
        raise DesignError(f"that takes {passes} passes, and the limit is {_MOST_PASSES}. Go deeper.", ("pass_depth",))
    play = max(groove - diameter, 0.0)
    return Cutting(
        diameter / 2,
        tuple(-depth * n / passes for n in range(1, passes + 1)),
        min(options.stock, play / 2),
        diameter / 2 if options.lead is None else options.lead,
        value["feed"],
        options.plunge_feed or value["feed"] / 3,
        value["spindle"],
        value["safe_height"],
        options.milling == "climb",
        play,
    )


class Operation(NamedTuple):
    title: str
    edge: Edge
    away: float  # the metal that it leaves on that edge
    levels: tuple[float, ...]
    lead: float


def operations(edges: list[Edge], cutting: Cutting, tolerance: float) -> list[Operation]:
    stock, levels, walls = cutting.stock, cutting.levels, ["first wall", "second wall"] if edges[1:] else ["profile"]
    between = cutting.play - 2 * stock
    # A groove more than two cutters wide would keep an island down its middle.
    count = math.ceil(between / (1.8 * cutting.radius)) if edges[1:] else 0
    plan, roller = [], edges[0].track.kinematics.tip.radius
    for away in (stock + between * n / count for n in range(1, count)):
        nearer = (edges[0], away) if away + cutting.radius < roller else (edges[1], cutting.play - away)
        plan.append(Operation("clear the groove", *nearer, levels, 0.0))
    # With no room between them, one pass serves both walls.
    for edge, wall in zip(edges[: 1 if between < tolerance / 10 else 2], walls, strict=False):
        plan.append(Operation(f"rough {wall}" if stock else wall, edge, stock, levels, min(cutting.lead, between / 2)))
    lead = min(cutting.lead + stock, cutting.play / 2)
    return plan + [
        Operation(f"finish {wall}", edge, 0.0, levels[-1:], lead)
        for edge, wall in zip(edges, walls, strict=True)
        if stock
    ]


def flat_path(
    analysis: Analysis, edges: list[Edge], cutting: Cutting, job: Operation, tolerance: float
) -> tuple[Points, Floats]:
    """An open chain of arcs: its vertices, and one bulge fewer."""
    distance = cutting.radius + job.away
    if not edges[1:]:
        runs = job.edge.moved(distance, tolerance * CHORD_SHARE)
    else:  # a cutter that fills a slot has cut its end by arriving there
        fills_end = 0 < job.edge.end_radius < distance + tolerance / 10
        runs = offset(job.edge.runs[:-1] if fills_end else job.edge.runs, distance, tolerance * CHORD_SHARE)
    if runs is None:
        raise Refused("The cutter cannot follow a hollow of this cam without gouging it. Use a smaller one.")
    runs = reversed_runs(runs) if cutting.climb else runs  # climbing, the metal is on the right
    chain = fit_arcs(runs, rules_for(analysis, tolerance))
    if not is_closed(runs, tolerance * CHORD_SHARE):
        return chain.vertices, chain.bulges[:-1]
    return _with_leads(chain, job.lead, 1 if cutting.climb else -1, edges, distance - 2 * tolerance)


def _with_leads(chain: Polyline, lead: float, free: int, edges: list[Edge], clear: float) -> tuple[Points, Floats]:
    """Quarter circles that meet the cut at a tangent, at the first vertex where they have room."""
    vertices, bulges = chain.vertices, chain.bulges
    chord, half, walls = (
        np.roll(vertices, -1) - vertices,
        2 * np.arctan(bulges),
        [subdivided(edge.points) for edge in edges],
    )
    leaving, arriving = (chord / np.abs(chord) * np.exp(1j * sign * half) for sign in (-1, 1))
    smooth, quarter = np.abs(leaving - np.roll(arriving, 1)) < 1e-3, free * math.tan(math.pi / 8)
    for size in lead * np.array([1, 0.5, 0.25, 0.1] if lead > 0 else []):
        for at in [n for n in np.argsort(-np.abs(chord)).tolist() if smooth[n]][:8]:
            enter, leave = (vertices[at] + size * leaving[at] * (sign + 1j * free) for sign in (-1, 1))
            arcs = Polyline(np.array([enter, vertices[at], leave]), np.array([quarter, quarter, 0])).flattened(
                size / 1000
            )
            if all(distance_to(arcs, wall).min() >= clear for wall in walls):
                turned = np.roll(vertices, -at)
                return np.concatenate([[enter], turned, [turned[0], leave]]), np.concatenate(
                    [[quarter], np.roll(bulges, -at), [quarter]]
                )
    return np.append(vertices, vertices[0]), bulges
