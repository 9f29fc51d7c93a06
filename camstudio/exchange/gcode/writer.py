"""A G-code file: the path of the cutter's centre, with no compensation left to the controller."""

from pathlib import Path

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats
from camstudio.design.errors import DesignError, Refused
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.edges import CHORD_SHARE, edges_to_cut
from camstudio.exchange.gcode.paths import Cutting, cutting_of, operations
from camstudio.exchange.gcode.reading import read_program
from camstudio.exchange.gcode.setups import SETUPS
from camstudio.exchange.gcode.spelling import Speller, rounding_step_of
from camstudio.exchange.options import Drawing, Exported, Request
from camstudio.exchange.proof import Proof, part_with, prove, verdict, worst_of
from camstudio.geometry.edges import Edge


def write_gcode(analysis: Analysis, path: Path, request: Request) -> Exported:
    design, options = analysis.design, request.options
    tolerance, rounding_step = options.tolerance_for(design), rounding_step_of(design)
    if tolerance < 2.999 * rounding_step:
        raise DesignError(
            f"G-code is rounded to {significant(rounding_step)}. Give {significant(3 * rounding_step)} or more.",
            ("tolerance",),
        )
    edges, kind, warnings = edges_to_cut(analysis, tolerance, options.force), analysis.mechanism.kind, []
    if edges[1:] and not kind.grooved:  # two parts
        edges = [edges[options.second]]
        warnings.append(
            "This is the second cam." if options.second else "This is the first cam. Export the second too (--second)."
        )
    cutting, setup = cutting_of(analysis, edges, options), SETUPS[kind.blank]
    speller = Speller(design, cutting, setup.origin)
    for job in operations(edges, cutting, tolerance):
        setup.spell(speller, analysis, edges, job, tolerance - 1.8 * rounding_step)
    path.write_text(speller.text(), encoding="ascii", newline="\n")

    program = read_program(path.read_text(encoding="ascii"), tolerance * CHORD_SHARE)
    proof = worst_of(_proof(analysis, edge, program.cuts, cutting, tolerance, options.force) for edge in edges)
    sentence, notes = verdict(analysis, proof, tolerance, options.force)
    notes += setup.notes(analysis, edges, program.cuts, cutting, tolerance)
    if options.feed is None or options.spindle is None:
        warnings.append(
            f"F{cutting.feed:g} and S{cutting.spindle:g} are not chosen for your cutter and material. Set both."
        )
    depth, width = -cutting.levels[-1], kind.cut_depth(design)
    has_floor = kind.developed or kind.grooved
    if width and (depth < width - rounding_step or (depth > width + rounding_step and has_floor)):
        warnings.append(f"The cut is {design.show(depth, LENGTH)} deep, but the track is {design.show(width, LENGTH)}.")
    if cutting.stock < options.stock:
        warnings.append(f"The groove has room for only {design.show(cutting.stock, LENGTH)} of finishing stock.")
    if design.cam.bore and kind.has_hub:
        warnings.append("The bore and any holes are not cut.")
    summary = (
        f"{program.arcs} arcs and {program.lines} lines for a cutter of {design.show(2 * cutting.radius, LENGTH)}, "
        f"down to {design.show(-cutting.levels[-1], LENGTH)} in {len(cutting.levels)} passes."
    )
    moves = [setup.path(edges[0], cut) for cut in program.cuts]
    layers = {"PROFILE": [np.append(edge.points, edge.points[0]) for edge in edges], "CUTTER": moves}
    drawing = Drawing(layers, np.zeros(0, complex))
    return Exported((summary, sentence), (*notes, *warnings), program.arcs, program.lines, proof, drawing)


def _proof(
    analysis: Analysis, edge: Edge, cuts: list[Floats], cutting: Cutting, tolerance: float, force: bool
) -> Proof:
    """No move may come nearer the surface than the cutter's radius, and at full depth one must come just so near."""
    setup = SETUPS[analysis.mechanism.kind.blank]
    if (gouge := setup.gouge(edge, cuts, cutting.radius)) > 2 * tolerance:
        raise Refused("The cutter would gouge the cam where it passes through a narrow place. Use a smaller one.")
    deepest = [cut for cut in cuts if cut[0, 2] <= cutting.levels[-1] + rounding_step_of(analysis.design)]
    errors = np.min([setup.errors(edge, cut, cutting.radius) for cut in deepest], axis=0)
    if edge.inside_corners and max(errors[0], errors[-1]) > tolerance and not force:
        raise Refused(
            f"The cutter cannot reach into the corner at the sector's end, and would leave "
            f"{analysis.design.show(max(errors[0], errors[-1]), LENGTH, 3)} of metal on the working surface. "
            "Add a dwell there, cut it by wire from the DXF, or force the export and finish the corner by hand."
        )
    return prove(analysis, edge, part_with(edge, errors), max(float(np.abs(errors).max()), gouge), tolerance)
