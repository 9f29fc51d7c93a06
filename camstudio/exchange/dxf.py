"""DXF for the shop. docs/export.md gives the rules, and the failure that each one prevents."""

from pathlib import Path
from typing import Any

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.drive import balancing_hole
from camstudio.arrays import Points, count_within
from camstudio.design.errors import Refused
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, degrees
from camstudio.exchange.options import Drawing, Exported, Options
from camstudio.exchange.proof import Proof, prove
from camstudio.geometry.arcs import Polyline
from camstudio.geometry.fitting import FitRules, fit_arcs, fit_lines, fit_spline
from camstudio.geometry.followers import Linkage
from camstudio.geometry.surface import Run, surface

_COLOURS = {"PROFILE": 7, "BORE": 7, "BALANCE": 7, "PITCH_CURVE": 4, "BASE_CIRCLE": 8, "TIMING_MARK": 1, "NOTES": 3}
# The true edge and the outline read back are both handled as polygons, each within this share of the tolerance.
_SAG = 0.005


def write_dxf(analysis: Analysis, path: Path, options: Options) -> Exported:
    import ezdxf

    design, mechanism = analysis.design, analysis.mechanism
    tolerance = options.tolerance_for(design)
    undercut = analysis.check("undercut")
    if undercut.status == "fail" and not options.force:
        raise Refused(f"{undercut.message} Forcing the export (--force) writes the outline with its loops trimmed.")

    largest_radius = max(design.from_metric(10_000), 20 * design.cam.base_radius)
    rules = FitRules(tolerance * (1 - 4 * _SAG), design.from_metric(0.01), largest_radius)
    runs = surface(mechanism.program, mechanism.linkage, tolerance * _SAG, rules.shortest)
    if options.dxf == "r12":
        document = ezdxf.document.Drawing.new("R12")  # ezdxf.new would log that R12 has no units
    else:
        document = ezdxf.new("R2000", units=ezdxf.units.MM if design.units == "mm" else ezdxf.units.IN)
    _add_outline(document, "PROFILE", runs, rules, options.dxf)
    if design.cam.bore:
        document.modelspace().add_circle((0, 0), design.cam.bore / 2, dxfattribs=_layer(document, "BORE"))
    if hole := balancing_hole(analysis.trace):
        document.modelspace().add_circle(
            _pairs(np.array([hole.centre]))[0], hole.radius, dxfattribs=_layer(document, "BALANCE")
        )
    _add_extras(document, analysis, rules, options)
    true = np.concatenate([run.points for run in runs])
    _frame(document, design, true)
    document.saveas(path)

    drawing, arcs, lines = _read_back(path, tolerance * _SAG)
    proof = prove(analysis, drawing.layers["PROFILE"][0][:-1], true, tolerance)
    trimmed = undercut.status == "fail"
    faithful = proof.deviation <= tolerance and (trimmed or proof.lift_error <= proof.lift_allowed)
    summary = _summary(design, options, tolerance, proof, arcs, lines, len(drawing.joints))
    if not faithful and not options.force:
        raise Refused(
            f"The outline failed its proof. {summary[1]} Try another style or tolerance, or force the export."
        )
    warnings = [] if faithful else ["The outline failed its proof, and was written only because it was forced."]
    if trimmed:
        warnings.append(
            f"The undercut loops were trimmed. Lift lost: {design.show(proof.lift_lost, LIFT)}, at "
            f"{degrees(proof.lift_error_angle)}."
        )
    if options.dxf == "r12":
        warnings.append(f"R12 carries no units. Tell the shop that the drawing is in {_unit_name(design)}.")
    return Exported(summary, tuple(warnings), arcs, lines, proof, drawing)


def _unit_name(design: Design) -> str:
    return "millimetres" if design.units == "mm" else "inches"


def _summary(
    design: Design, options: Options, tolerance: float, proof: Proof, arcs: int, lines: int, joints: int
) -> tuple[str, str]:
    counts = [f"{count} {name}{'s' * (count != 1)}" for count, name in ((arcs, "arc"), (lines, "line")) if count]
    outline = f"spline of {joints} spans" if options.dxf == "spline" else f"outline of {' and '.join(counts)}"
    return (
        f"One closed {outline}, in {_unit_name(design)}.",
        f"Read back and ridden: the worst deviation is {design.show(proof.deviation, LENGTH, 3)} (tolerance "
        f"{design.show(tolerance, LENGTH)}), and the lift error is {design.show(proof.lift_error, LIFT, 3)}.",
    )


def _layer(document: Any, name: str) -> dict[str, str]:
    if name not in document.layers:
        document.layers.add(name, color=_COLOURS[name])
    return {"layer": name}


def _add_outline(document: Any, layer: str, runs: list[Run], rules: FitRules, style: str) -> None:
    space, attributes = document.modelspace(), _layer(document, layer)
    if style == "spline":
        control, knots = fit_spline(runs, rules)
        # Its ends coincide. Flagged as closed, LibreCAD would ignore the knots and draw it 0.25 mm out.
        space.add_open_spline(_pairs(control), knots=knots.tolist(), dxfattribs=attributes)
        return
    outline = fit_lines(runs, rules) if style == "lines" else fit_arcs(runs, rules)
    rows = np.column_stack([outline.vertices.real, outline.vertices.imag, outline.bulges]).round(12).tolist()
    add = space.add_polyline2d if style == "r12" else space.add_lwpolyline
    add(rows, format="xyb", close=True, dxfattribs=attributes)


def _add_extras(document: Any, analysis: Analysis, rules: FitRules, options: Options) -> None:
    design, mechanism, space = analysis.design, analysis.mechanism, document.modelspace()
    linkage, base = mechanism.linkage, design.cam.base_radius
    if "pitch-curve" in options.extras and linkage.radius is not None:
        centre = Linkage(linkage.guide, 0.0, linkage.sense)
        runs = surface(mechanism.program, centre, rules.tolerance * _SAG, rules.shortest)
        _add_outline(document, "PITCH_CURVE", runs, rules, options.dxf)
    if "base-circle" in options.extras:
        space.add_circle((0, 0), base, dxfattribs=_layer(document, "BASE_CIRCLE"))
    if "timing-mark" in options.extras:
        start = analysis.trace.contact.profile[0]  # where the follower touches at 0°
        space.add_line(*_pairs(np.array([0.8, 1]) * start), dxfattribs=_layer(document, "TIMING_MARK"))
    if "notes" in options.extras:
        touch, height = analysis.trace.contact, base / 14
        profile = touch.pitch_curve if "PITCH_CURVE" in document.layers else touch.profile
        sense = "anticlockwise" if linkage.sense > 0 else "clockwise"
        notes = [design.name, f"Units: {_unit_name(design)}. Turns {sense} as drawn."]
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


def _read_back(path: Path, sag: float) -> tuple[Drawing, int, int]:
    """What is in the file, with the number of arcs and of lines in its profile."""
    import ezdxf

    layers: dict[str, list[Points]] = {}
    joints, arcs, lines = np.zeros(0, complex), 0, 0
    entity: Any
    for entity in ezdxf.readfile(path).modelspace():
        kind, is_profile = entity.dxftype(), entity.dxf.layer == "PROFILE"
        if kind in ("LWPOLYLINE", "POLYLINE"):
            rows = entity.get_points("xyb") if kind == "LWPOLYLINE" else [v.format("xyb") for v in entity.vertices]
            x, y, bulges = np.array(rows, float).T
            points = Polyline(x + 1j * y, bulges).flattened(sag)
            points = np.append(points, points[0])
            if is_profile:
                joints, arcs, lines = x + 1j * y, int(np.count_nonzero(bulges)), int((bulges == 0).sum())
        elif kind == "SPLINE":
            points, knots = _spline_points(entity, sag)
            joints = knots if is_profile else joints
        elif kind == "CIRCLE":
            centre = complex(*entity.dxf.center.vec2)
            points = centre + entity.dxf.radius * np.exp(2j * np.pi * np.linspace(0, 1, 181))
        elif kind == "LINE":
            points = np.array([complex(*end.vec2) for end in (entity.dxf.start, entity.dxf.end)])
        else:
            continue
        layers.setdefault(entity.dxf.layer, []).append(points)
    return Drawing(layers, joints), arcs, lines


def _spline_points(entity: Any, sag: float) -> tuple[Points, Points]:
    from scipy.interpolate import BSpline

    control = np.array([complex(x, y) for x, y, _ in entity.control_points])
    curve = BSpline(np.array(entity.knots), control, entity.dxf.degree)
    knots = np.unique(curve.t)
    width = np.diff(knots)
    bend = np.maximum(np.abs(curve(knots[:-1], 2)), np.abs(curve(knots[1:] - 1e-9 * width, 2)))
    parts = np.ceil(width * np.sqrt(bend / (8 * sag))).clip(1).astype(int)
    span, place = count_within(parts)
    return curve(np.append(knots[span] + width[span] * place / parts[span], knots[-1])), curve(knots[:-1])
