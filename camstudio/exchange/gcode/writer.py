"""A G-code file: the path of the cutter's centre, with no compensation left to the controller."""

from pathlib import Path

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Points
from camstudio.design.errors import DesignError, Refused
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.edges import CHORD_SHARE, Edge, edges_of
from camstudio.exchange.gcode.drum import developed, drum_notes, drum_path
from camstudio.exchange.gcode.paths import cutting_of, flat_path, operations
from camstudio.exchange.gcode.reading import read_program
from camstudio.exchange.gcode.spelling import Speller, rounding_step_of
from camstudio.exchange.options import Drawing, Exported, Request
from camstudio.exchange.proof import Proof, errors_from, part_with, prove, verdict, worst_of
from camstudio.geometry.riding import distance_to, subdivided


def write_gcode(analysis: Analysis, path: Path, request: Request) -> Exported:
    design, options = analysis.design, request.options
    tolerance, rounding_step = options.tolerance_for(design), rounding_step_of(design)
    if tolerance < 2.999 * rounding_step:
        raise DesignError(
            f"G-code is rounded to {significant(rounding_step)}. Give {significant(3 * rounding_step)} or more.",
            ("tolerance",),
        )
    edges, warnings = edges_of(analysis, tolerance, options.force), []
    if design.closure == "conjugate":
        edges = [edges[options.second]]
        warnings.append(
            "This is the second cam." if options.second else "This is the first cam. Export the second too (--second)."
        )
    cutting, fitting = cutting_of(analysis, edges, options), tolerance - 1.8 * rounding_step
    speller = Speller(design, cutting)
    for job in operations(edges, cutting, tolerance):
        if design.drum:
            speller.rotary(job, drum_path(cutting, job, fitting))
        else:
            speller.flat(job, *flat_path(analysis, edges, cutting, job, fitting))
    path.write_text(speller.text(), encoding="ascii", newline="\n")

    program = read_program(path.read_text(encoding="ascii"), tolerance * CHORD_SHARE)
    moves = [
        developed(cut, design.cam.pitch_radius or 0.0) if design.drum else cut[:, 0] + 1j * cut[:, 1]
        for cut in program.cuts
    ]
    deepest = [
        move for move, cut in zip(moves, program.cuts, strict=True) if cut[0, 2] <= cutting.levels[-1] + rounding_step
    ]
    proof = worst_of(_proof(edge, moves, deepest, cutting.radius, tolerance) for edge in edges)
    sentence, notes = verdict(analysis, proof, tolerance, options.force)
    notes += drum_notes(analysis, edges, program.cuts, cutting, tolerance) if design.drum else []
    if options.feed is None or options.spindle is None:
        warnings.append(
            f"F{cutting.feed:g} and S{cutting.spindle:g} are not chosen for your cutter and material. Set both."
        )
    depth, width = -cutting.levels[-1], design.cam.width
    if width and (
        depth < width - rounding_step or (depth > width + rounding_step and (design.drum or design.closure == "groove"))
    ):
        warnings.append(f"The cut is {design.show(depth, LENGTH)} deep, but the track is {design.show(width, LENGTH)}.")
    if cutting.stock < options.stock:
        warnings.append(f"The groove has room for only {design.show(cutting.stock, LENGTH)} of finishing stock.")
    warnings += ["The bore and any holes are not cut."] * bool(design.cam.bore and design.cam.kind != "linear")
    summary = (
        f"{program.arcs} arcs and {program.lines} lines for a cutter of {design.show(2 * cutting.radius, LENGTH)}, "
        f"down to {design.show(-cutting.levels[-1], LENGTH)} in {len(cutting.levels)} passes."
    )
    layers = {"PROFILE": [np.append(edge.points, edge.points[0]) for edge in edges], "CUTTER": moves}
    drawing = Drawing(layers, np.zeros(0, complex))
    return Exported((summary, sentence), (*notes, *warnings), program.arcs, program.lines, proof, drawing)


def _proof(edge: Edge, moves: list[Points], deepest: list[Points], radius: float, tolerance: float) -> Proof:
    """No move may come nearer the surface than the cutter's radius, and at full depth one must come just so near."""
    wall = subdivided(edge.points)
    gouge = max(radius - float(distance_to(move, wall).min()) for move in moves)
    if gouge > 2 * tolerance:
        raise Refused("The cutter would gouge the cam where it passes through a narrow place. Use a smaller one.")
    errors = np.min([errors_from(edge, np.append(move, move[::-1]), radius) for move in deepest], axis=0)
    return prove(edge, part_with(edge, errors), max(float(np.abs(errors).max()), gouge), tolerance)
