"""A G-code file: the path of the cutter's centre, with no compensation left to the controller."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
from msgspec.structs import replace as with_fields

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.drive import openings_with_balance
from camstudio.arrays import Floats, as_xy
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH
from camstudio.exchange.edges import CHORD_SHARE, edges_to_cut
from camstudio.exchange.gcode.cutting import Cutting, cutting_of, tolerance_of
from camstudio.exchange.gcode.preview import toolpath_of
from camstudio.exchange.gcode.reading import read_program
from camstudio.exchange.gcode.setups import SETUPS
from camstudio.exchange.gcode.spelling import Speller
from camstudio.exchange.gcode.sweep import Swept
from camstudio.exchange.options import Exported, Options, Request
from camstudio.exchange.proof import Proof, part_with, prove, verdict, worst_of
from camstudio.exchange.toolpath import duration
from camstudio.geometry.bodies import Body
from camstudio.geometry.edges import Edge
from camstudio.geometry.outlines import points_of


def write_gcode(analysis: Analysis, path: Path, request: Request) -> Exported:
    design, options, kind = analysis.design, request.options, analysis.mechanism.kind
    edges, warnings = edges_to_cut(analysis, tolerance_of(design, options), options.force), []
    if edges[1:] and not kind.grooved:  # two parts
        edges = [edges[options.second]]
        which = "second cam." if options.second else "first cam. Export the second too (--second)."
        warnings += [] if request.with_both_cams else [f"This is the {which}"]
    cutting, setup = cutting_of(analysis, edges, options), SETUPS[kind.blank]
    body = _body(analysis, edges, cutting, options.holes and not setup.rotary)
    plan = setup.plan(analysis, body, edges, cutting, options)
    plan = replace(plan, origin=(*plan.origin, *request.placing.comments))
    path.write_text(Speller(design, cutting, options, setup.rotary).text(plan), encoding="ascii", newline="\n")

    program = read_program(path.read_text(encoding="ascii"))
    if options.reverse_rotary:  # the machine turns the other way
        program = replace(program, moves=replace(program.moves, turns=-program.moves.turns))
    swept = setup.sweep(body, edges, program.cuts, cutting, plan, cutting.controller.rounding_step(design))
    proof = _proof(analysis, edges, swept, cutting, options.force)
    sentence, notes = verdict(analysis, proof, cutting.tolerance, options.force)

    toolpath = toolpath_of(program, body, plan, cutting.radius)
    arcs = int(np.count_nonzero(program.moves.half_sweeps))
    lines = int(np.count_nonzero(~program.rapid)) - arcs
    summary = (
        f"A cutter of {design.show(2 * cutting.radius, LENGTH)} takes {duration(toolpath.minutes)} to cut "
        f"{design.show(cutting.depth, LENGTH)} deep, in {f'{arcs:,} arcs and ' if arcs else ''}{lines:,} lines."
    )
    warnings = [*notes, *_warnings(analysis, cutting, options, swept, setup.rotary), *plan.warnings, *warnings]
    said, worked_out = (summary, plan.holding, *plan.remarks, sentence), _worked_out(cutting) | plan.worked_out
    return Exported(said, tuple(warnings), arcs, lines, proof, toolpath=toolpath, worked_out=worked_out)


def _worked_out(cutting: Cutting) -> dict[str, float]:
    same_names = ("tolerance", "pass_depth", "lead", "plunge_feed")
    return {"cutter_diameter": 2 * cutting.radius} | {name: getattr(cutting, name) for name in same_names}


def _body(analysis: Analysis, edges: list[Edge], cutting: Cutting, with_openings: bool) -> Body:
    """As a solid would hold it. A cam with no width is as wide as the cut is deep."""
    design, kind = analysis.design, analysis.mechanism.kind
    if not design.cam.width:
        design = with_fields(design, cam=with_fields(design.cam, width=cutting.depth))
    openings = openings_with_balance(analysis.trace) if with_openings else []
    for check in analysis.checks if openings else ():
        if check.id == "bore-clearance" and check.status == "fail" and (check.value or 0) <= 0:
            raise Refused(f"The holes cannot be cut. {check.message}")
    return kind.bodies(design, edges, openings, cutting.tolerance * CHORD_SHARE)[0]


def _proof(analysis: Analysis, edges: list[Edge], swept: Swept, cutting: Cutting, force: bool) -> Proof:
    """The follower is ridden on each edge, with the metal that the sweep left on it."""
    if swept.gouge > 2 * cutting.tolerance:
        where = "where it passes through a narrow place" if math.isfinite(swept.gouge) else "inside its outline"
        raise Refused(f"The cutter would gouge the cam {where}. Use a smaller one.")
    if swept.standing and np.abs(swept.errors).max() <= cutting.tolerance:
        raise Refused("The program would leave metal standing between its passes. Try another size of cutter.")
    deviation, proofs = max(float(np.abs(swept.errors).max()), swept.gouge), []
    for edge in edges:
        errors = _errors_along(edge, swept)
        if edge.inside_corners and max(errors[0], errors[-1]) > cutting.tolerance and not force:
            raise Refused(
                f"The cutter cannot reach into the corner at the sector's end, and would leave "
                f"{analysis.design.show(max(errors[0], errors[-1]), LENGTH, 3)} of metal on the working surface. "
                "Add a dwell there, cut it by wire from the DXF, or force the export and finish the corner by hand."
            )
        proofs.append(prove(analysis, edge, part_with(edge, errors), deviation, cutting.tolerance))
    return worst_of(proofs)


def _errors_along(edge: Edge, swept: Swept) -> Floats:
    from scipy.spatial import KDTree

    points = points_of(edge.runs)
    tree = KDTree(as_xy(swept.places))
    return swept.errors[tree.query(as_xy(points))[1]]


def _warnings(analysis: Analysis, cutting: Cutting, options: Options, swept: Swept, rotary: bool) -> list[str]:
    design, kind, found = analysis.design, analysis.mechanism.kind, []
    if options.feed is None or options.spindle is None:
        found.append(
            f"F{cutting.feed:g} and S{cutting.spindle:g} are not chosen for your cutter and material. Set both."
        )
    depth, width = cutting.depth, kind.cut_depth(design)
    shallow = bool(width and depth < width - cutting.tolerance)
    if width and (shallow or (depth > width + cutting.tolerance and (rotary or kind.grooved))):
        found.append(f"The cut is {design.show(depth, LENGTH)} deep, but the track is {design.show(width, LENGTH)}.")
    if swept.floor > cutting.tolerance and not shallow:
        found.append(
            f"The cutter's flat end leaves the floor up to {design.show(swept.floor, LENGTH, 2)} high. Keep the "
            "roller's end that far clear of it, or cut that much deeper (--depth)."
        )
    if cutting.stock < options.stock:
        found.append(f"The groove has room for only {design.show(cutting.stock, LENGTH)} of finishing stock.")
    if kind.openings(design) and rotary:
        found.append("The bore and any holes lie along the drum's axis, and are not cut. Make them first.")
    elif kind.openings(design) and not options.holes:
        found.append("The bore and any holes are not cut, unless you ask for them (--holes).")
    if rotary and options.controller == "generic":
        found.append("It is for LinuxCNC with a rotary A axis. grbl has none.")
    if rotary and options.tabs:
        found.append("This cut frees nothing, so it has no tabs.")
    if options.second and not any(wall.mirrored for wall in kind.walls):
        found.append("This is not a conjugate pair, so there is no second cam.")
    if options.tool != 1 and not cutting.controller.changes_tools:
        found.append(f"A program for {cutting.controller.title} changes no tools, so the tool's number is not used.")
    return found
