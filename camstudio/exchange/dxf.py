"""DXF for the shop. docs/export.md gives the rules, and the failure that each one prevents."""

from dataclasses import replace
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.assembly import assembly_notes
from camstudio.analysis.drive import openings_with_balance
from camstudio.arrays import Points, count_within
from camstudio.design.errors import Refused
from camstudio.design.model import Design
from camstudio.design.units import LENGTH
from camstudio.design.wording import plural
from camstudio.exchange.edges import CHORD_SHARE, blank_of, distinct_outlines, edges_to_cut, rules_for
from camstudio.exchange.options import Drawing, Exported, Options, Request, default_tolerance
from camstudio.exchange.proof import errors_from, part_with, prove, verdict, worst_of
from camstudio.geometry.arcs import Polyline
from camstudio.geometry.fitting import FitRules, fit_arcs, fit_lines, fit_spline
from camstudio.geometry.nearness import separation
from camstudio.geometry.outlines import offset, points_of
from camstudio.geometry.surface import Run, surface
from camstudio.geometry.tips import KnifeEdge

_MOST_ARCS = 2500  # as foreseen from the curvature; short runs take up to three times that
_COLOURS = {"PITCH_CURVE": 4, "BASE_CIRCLE": 8, "TIMING_MARK": 1, "SHAFT_MARK": 6, "NOTES": 3}  # the cut is 7


def write_dxf(analysis: Analysis, path: Path, request: Request) -> Exported:
    import ezdxf

    design, options = analysis.design, request.options
    tolerance, allowance = options.tolerance_for(design), options.allowance
    edges, rules, chord_tolerance = (
        edges_to_cut(analysis, tolerance, options.force),
        rules_for(analysis, tolerance),
        tolerance * CHORD_SHARE,
    )
    if options.dxf in ("arcs", "r12") and tolerance < default_tolerance(design):
        _require_few_arcs([run for edge in distinct_outlines(edges) for run in edge.runs if not run.dwell], tolerance)
    if options.dxf == "r12":
        document = ezdxf.document.Drawing.new("R12")  # ezdxf.new would log that R12 has no units
    else:
        document = ezdxf.new("R2000", units=ezdxf.units.MM if design.units == "mm" else ezdxf.units.IN)
    kind, wanted = analysis.mechanism.kind, {}
    for edge in distinct_outlines(edges):
        runs = edge.moved(allowance, chord_tolerance)
        if runs is None or (kind.grooved and allowance >= analysis.mechanism.kinematics.tip.radius):
            raise Refused(f"This outline has no room for an allowance of {design.show(allowance, LENGTH)}. Give less.")
        wanted[edge.layer] = points_of(runs)
        _add_outline(document, edge.layer, runs, rules, options.dxf)
    if blank := blank_of(analysis, edges, tolerance):
        if (runs := offset(blank, allowance, chord_tolerance)) is None:
            raise Refused(f"The plate has no room for an allowance of {design.show(allowance, LENGTH)}. Give less.")
        wanted["BLANK"] = points_of(runs)
        _add_outline(document, "BLANK", runs, rules, options.dxf)
    _add_openings(document, analysis, options)
    drawn = np.concatenate(list(wanted.values()))
    _add_extras(document, analysis, rules, request, drawn)
    _frame(document, design, drawn)
    document.saveas(path)

    drawing, arcs, lines = _read_back(path, chord_tolerance)
    proofs = []
    for edge in edges:
        written = drawing.layers[edge.layer][0][:-1]
        # The follower rides on what is left once the allowance has been taken off.
        part = part_with(edge, errors_from(edge, written, allowance)) if allowance else written
        proofs.append(prove(analysis, edge, part, separation(written, wanted[edge.layer]), tolerance))
    proof = worst_of(proofs)
    sentence, warnings = verdict(analysis, proof, tolerance, options.force)
    if options.dxf == "r12":
        warnings.append(f"R12 carries no units. Tell the shop that the drawing is in {_unit_name(design)}.")
    if kind.developed:
        warnings.append("This is the track developed at the pitch radius. Cut a drum from G-code or STEP.")
    counts = [f"{count} {plural(name, count)}" for count, name in ((arcs, "arc"), (lines, "line")) if count]
    noun, parts = (
        ("spline", f"{len(drawing.joints)} spans") if options.dxf == "spline" else ("outline", " and ".join(counts))
    )
    what = f"Two closed {noun}s of {parts} in all" if distinct_outlines(edges)[1:] else f"One closed {noun} of {parts}"
    what += " for the slot, and the plate's on the layer BLANK" if blank else ""
    grown = f" It has an allowance of {design.show(allowance, LENGTH)}." if allowance else ""
    summary = f"{what}, in {_unit_name(design)}.{grown}", sentence, *assembly_notes(analysis.mechanism)
    return Exported(summary, tuple(warnings), arcs, lines, proof, drawing)


def _unit_name(design: Design) -> str:
    return "millimetres" if design.units == "mm" else "inches"


def _add_openings(document: Any, analysis: Analysis, options: Options) -> None:
    for each in [] if analysis.mechanism.kind.developed else openings_with_balance(analysis.trace, options.allowance):
        if each.keyed:
            points = each.keyed.flattened(options.tolerance_for(analysis.design))
            _add_polyline(
                document,
                each.layer,
                Polyline(points, np.zeros(len(points))) if options.dxf == "lines" else each.keyed,
                options.dxf,
            )
        else:
            document.modelspace().add_circle(
                (each.centre.real, each.centre.imag), each.radius, dxfattribs=_layer(document, each.layer)
            )


def _layer(document: Any, name: str) -> dict[str, str]:
    if name not in document.layers:
        document.layers.add(name, color=_COLOURS.get(name, 7))
    return {"layer": name}


def _require_few_arcs(runs: list[Run], tolerance: float) -> None:
    """A tangent arc of length h strays by about h³/125 times the rate at which the curvature changes."""
    least = 0.0
    for run in runs:
        steps = np.maximum(np.diff(run.distance), 1e-12)
        curvatures = np.angle(run.tangents[1:] / run.tangents[:-1]) / steps
        least += np.cbrt(np.abs(np.diff(curvatures)) * steps[1:] * steps[:-1] / (125 * tolerance)).sum()
    if least > _MOST_ARCS:
        raise Refused(
            f"The outline would take over {_MOST_ARCS:,} arcs, which are too slow to fit. Give a coarser tolerance, "
            "or write it as lines or a spline (--dxf)."
        )


def _add_outline(document: Any, layer: str, runs: list[Run], rules: FitRules, style: str) -> None:
    space, attributes = document.modelspace(), _layer(document, layer)
    if style == "spline":
        control, knots = fit_spline(runs, rules)
        # Its ends coincide. Flagged as closed, LibreCAD would ignore the knots and draw it 0.25 mm out.
        space.add_open_spline(_pairs(control), knots=knots.tolist(), dxfattribs=attributes)
        return
    _add_polyline(document, layer, fit_lines(runs, rules) if style == "lines" else fit_arcs(runs, rules), style)


def _add_polyline(document: Any, layer: str, outline: Polyline, style: str) -> None:
    space, attributes = document.modelspace(), _layer(document, layer)
    rows = np.column_stack([outline.vertices.real, outline.vertices.imag, outline.bulges]).round(12).tolist()
    add = space.add_polyline2d if style == "r12" else space.add_lwpolyline
    add(rows, format="xyb", close=True, dxfattribs=attributes)


def _add_extras(document: Any, analysis: Analysis, rules: FitRules, request: Request, drawn: Points) -> None:
    design, mechanism, space = analysis.design, analysis.mechanism, document.modelspace()
    pair, base = mechanism.kinematics, design.cam.base_radius
    contact, extras = analysis.trace.contact, request.extras
    if "pitch-curve" in extras and pair.tip.has_pitch_curve:
        pitch = replace(mechanism.track, kinematics=pair.with_tip(KnifeEdge()))
        runs = surface(pitch, rules.tolerance * CHORD_SHARE, rules.shortest)
        if pitch.closed:
            _add_outline(document, "PITCH_CURVE", runs, rules, request.options.dxf)
        else:
            chain = np.append(fit_lines(runs, rules).vertices, runs[-1].points[-1])
            space.add_polyline2d(_pairs(chain), dxfattribs=_layer(document, "PITCH_CURVE"))
    if "base-circle" in extras and pair.cam.turns_in_plane:
        space.add_circle((0, 0), base, dxfattribs=_layer(document, "BASE_CIRCLE"))
    if "timing-mark" in extras:  # where the follower touches at 0°
        mark = contact.profile[0] - contact.profile_normal[0] * base * np.array([0.2, 0])
        space.add_line(*_pairs(mark), dxfattribs=_layer(document, "TIMING_MARK"))
    if (shaft_mark := request.placing.mark_on_outline(analysis)) is not None:
        space.add_line(*_pairs(shaft_mark), dxfattribs=_layer(document, "SHAFT_MARK"))
    if "notes" in extras:
        height = base / 14
        profile = np.append(contact.pitch_curve if "PITCH_CURVE" in document.layers else contact.profile, 0)
        if far := analysis.trace.opposite:
            profile = np.append(profile, far.mechanism.wall.as_built(far.contact.profile))
        if design.cam.open:  # its outline takes in more than the working surface
            profile = np.append(profile, drawn)
        moves = ("Turns anticlockwise", "Turns clockwise") if pair.cam.turns_in_plane else ("Moves left", "Moves right")
        way_back = ", and back" if design.cam.open else ""
        notes = [design.name, f"Units: {_unit_name(design)}. {moves[pair.cam.sense < 0]} as drawn{way_back}."]
        further = [*assembly_notes(mechanism), *(line for each in request.placing.notes for line in wrap(each, 70))]
        notes += [note.replace("°", " deg") for note in further]  # not every font has the sign
        for row, note in enumerate(filter(None, notes)):
            text = space.add_text(_plain_text(note), height=height, dxfattribs=_layer(document, "NOTES"))
            text.set_placement((profile.real.min(), profile.imag.min() - height * (3 + 1.8 * row)))


def _plain_text(text: str) -> str:
    """One line in which nothing is taken for a control code: `%%c`, `%<field>%`, `^J` or `\\U+0041`."""
    line = " ".join("".join(c if c.isprintable() and ord(c) < 0x10000 else " " for c in text).split())[:200]
    return line.replace("\\", "/").replace("^", "^ ").replace("%%", "% % ").replace("%<", "% <")


def _frame(document: Any, design: Design, outline: Points) -> None:
    """Make the file open on the cam, at the right scale."""
    low, high = (
        complex(outline.real.min(), outline.imag.min()),
        complex(outline.real.max(), outline.imag.max()),
    )
    document.modelspace().dxf.extmin = (low.real, low.imag, 0)
    document.modelspace().dxf.extmax = (high.real, high.imag, 0)
    document.set_modelspace_vport(abs(high - low), _pairs(np.array([(low + high) / 2]))[0])
    document.header["$MEASUREMENT"] = int(design.units == "mm")


def _pairs(points: Points) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points.tolist()]


def _read_back(path: Path, chord_tolerance: float) -> tuple[Drawing, int, int]:
    """What is in the file, with the number of arcs and of lines in its profile."""
    import ezdxf

    layers: dict[str, list[Points]] = {}
    joints, arcs, lines = np.zeros(0, complex), 0, 0
    texts = []
    entity: Any
    for entity in ezdxf.readfile(path).modelspace():
        kind, is_profile = entity.dxftype(), entity.dxf.layer.startswith("PROFILE")
        if kind in ("LWPOLYLINE", "POLYLINE"):
            rows = entity.get_points("xyb") if kind == "LWPOLYLINE" else [v.format("xyb") for v in entity.vertices]
            x, y, bulges = np.array(rows, float).T
            points = Polyline(x + 1j * y, bulges).flattened(chord_tolerance)
            points = np.append(points, points[0] if entity.is_closed else x[-1] + 1j * y[-1])
            if is_profile:
                joints = np.append(joints, x + 1j * y)
                arcs, lines = arcs + int(np.count_nonzero(bulges)), lines + int((bulges == 0).sum())
        elif kind == "SPLINE":
            points, knots = _spline_points(entity, chord_tolerance)
            joints = np.append(joints, knots) if is_profile else joints
        elif kind == "CIRCLE":
            centre = complex(*entity.dxf.center.vec2)
            points = centre + entity.dxf.radius * np.exp(2j * np.pi * np.linspace(0, 1, 181))
        elif kind == "LINE":
            points = np.array([complex(*end.vec2) for end in (entity.dxf.start, entity.dxf.end)])
        else:
            if kind == "TEXT":
                text = ezdxf.decode_dxf_unicode(entity.plain_text())
                texts.append((text, complex(*entity.dxf.insert.vec2), entity.dxf.height))
            continue
        layers.setdefault(entity.dxf.layer, []).append(points)
    return Drawing(layers, joints, tuple(texts)), arcs, lines


def _spline_points(entity: Any, chord_tolerance: float) -> tuple[Points, Points]:
    from scipy.interpolate import BSpline

    control = np.array([complex(x, y) for x, y, _ in entity.control_points])
    curve = BSpline(np.array(entity.knots), control, entity.dxf.degree)
    knots = np.unique(curve.t)
    width = np.diff(knots)
    bend = np.maximum(np.abs(curve(knots[:-1], 2)), np.abs(curve(knots[1:] - 1e-9 * width, 2)))
    parts = np.ceil(width * np.sqrt(bend / (8 * chord_tolerance))).clip(1).astype(int)
    span, place = count_within(parts)
    return curve(np.append(knots[span] + width[span] * place / parts[span], knots[-1])), curve(knots[:-1])
