"""The curves of a DXF drawing, as its CAD program would show them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Mask
from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.readers.dxf_file import open_dxf
from camstudio.exchange.measurement.readers.limits import require_few
from camstudio.exchange.measurement.readers.loops import FINENESS, Chain, Drawing, drawing_of
from camstudio.geometry.arcs import Polyline

_SOLIDS = ("3DSOLID", "REGION", "BODY", "MESH", "3DFACE", "SURFACE")
_DEEPEST_BLOCK = 16

Curve = tuple[Floats, Mask | None]  # rows of x, y and z in world coordinates, and any joints besides the ends


def read_dxf(path: Path, raw: bytes) -> Drawing:
    try:
        document, unit = open_dxf(path, raw)
        model = _Collector(document)
        model.add(document.modelspace())
        paper = _Collector(document)
        for layout in document.layouts:
            if not layout.is_modelspace:
                paper.add(layout)
    except DesignError:
        raise
    except Exception as error:  # a damaged file surfaces from ezdxf as many kinds
        line = re.search(r"line:? (\d+)", str(error))
        where = f"at or near line {line[1]}" if line else "or it is another kind of file"
        raise DesignError(
            f"it cannot be read as a DXF drawing: it is damaged {where}. Export it again from its CAD program."
        ) from None
    if paper.shown:
        model.left_out["paper"] = paper.shown
    return replace(drawing_of(model.shown, unit, dict(model.left_out)), texts=tuple(model.texts), scale=model.scale)


class _Collector:
    """Sorts entities into the curves that are shown in the XY plane, and those that are left out."""

    def __init__(self, document: Any) -> None:
        self.frozen = {layer.dxf.name.lower() for layer in document.layers if layer.is_frozen()}
        self.off = {layer.dxf.name.lower() for layer in document.layers if layer.is_off()} | {"defpoints"}
        self.shown: list[Chain] = []
        self.left_out: defaultdict[str, list[Chain]] = defaultdict(list)
        self.texts: list[str] = []
        self.scale = 1.0
        self.count = 0

    def add(self, entities: Any, block_layer: str = "0", hidden: bool = False, depth: int = 0) -> None:
        """In a block, an entity on layer 0 takes the layer of the block's reference."""
        for entity in entities:
            self.count += 1
            require_few(self.count)
            if not entity.dxf.is_supported("layer"):
                continue
            layer = entity.dxf.layer if entity.dxf.layer != "0" else block_layer
            unseen = hidden or bool(entity.dxf.get("invisible", 0)) or layer.lower() in self.frozen
            if entity.dxftype() == "INSERT":
                if depth > _DEEPEST_BLOCK:
                    raise DesignError("its blocks contain themselves. Explode them in the CAD program.")
                for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self.add(each.virtual_entities(), layer, unseen, depth + 1)
            elif entity.dxftype() in _SOLIDS:
                self.left_out.setdefault("solid", [])
            elif entity.dxftype() in ("TEXT", "MTEXT", "DIMENSION"):
                if not unseen and layer.lower() not in self.off:
                    self._add_annotation(entity)
            else:
                self._add_curves(entity, layer, unseen or layer.lower() in self.off)

    def _add_annotation(self, entity: Any) -> None:
        if entity.dxftype() != "DIMENSION":
            self.texts.append(entity.plain_text())
        elif entity.doc and (factor := entity.override().get("dimlfac", 1.0) or 1.0) > 0 and factor != 1:
            self.scale = 1 / factor

    def _add_curves(self, entity: Any, layer: str, hidden: bool) -> None:
        group = f"hatch {self.count}" if entity.dxftype() in ("HATCH", "MPOLYGON") else ""
        for xyz, joints in _curves(entity):
            if len(xyz) < 2:
                continue
            self.count += len(xyz) // 100  # so that blocks of blocks of circles cannot fill the memory
            points = xyz[:, 0] + 1j * xyz[:, 1]
            chain = Chain.of_curve(points, layer, group) if joints is None else Chain(points, joints, layer, group)
            if hidden:
                self.left_out["hidden"].append(chain)
            elif xyz[:, 2].any() and (depth := float(np.ptp(xyz[:, 2]))) > 1e-4 * chain.size:
                # Seen along z, a tilted curve would be foreshortened. Its true size is kept, to judge what it is.
                self.left_out["tilted"].append(Chain.of_curve(np.append(points, points[0] + depth), layer))
            else:
                self.shown.append(chain)


def _curves(entity: Any) -> Iterator[Curve]:
    kind = entity.dxftype()
    if kind == "LINE":
        yield _rows([entity.dxf.start, entity.dxf.end]), np.ones(2, bool)
    elif kind == "LWPOLYLINE":
        yield _polyline(entity.get_points("xyb"), entity.closed, entity.ocs(), entity.dxf.elevation)
    elif kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline):
        vertices = [each for each in entity.vertices if not each.dxf.flags & 16]  # a spline's frame is not on it
        if entity.is_2d_polyline:
            rows = [each.format("xyb") for each in vertices]
            yield _polyline(rows, entity.is_closed, entity.ocs(), entity.dxf.elevation[2])
        else:
            places = [each.dxf.location for each in (vertices + vertices[:1] if entity.is_closed else vertices)]
            yield _rows(places), np.ones(len(places), bool)
    elif kind in ("ARC", "CIRCLE") and entity.dxf.radius:
        start, end = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0, 360)
        arc = _arc(entity.dxf.center, abs(entity.dxf.radius), start, end)
        yield _in_world(arc, entity.ocs(), entity.dxf.center[2]), None
    elif kind == "ELLIPSE":
        yield _rows(entity.flattening(FINENESS * entity.dxf.major_axis.magnitude)), None
    elif kind == "SPLINE":
        yield _spline_entity(entity), None
    elif kind in ("HATCH", "MPOLYGON"):
        for boundary in entity.paths:
            yield from _boundary(boundary, entity.ocs(), entity.dxf.elevation[2])


def _rows(vertices: Any) -> Floats:
    return np.array([(*vertex, 0.0)[:3] for vertex in vertices], float).reshape(-1, 3)


def _in_world(points: Any, plane: Any, elevation: float) -> Floats:
    """From an entity's own coordinate system, so that an extrusion of −Z is honoured."""
    rows = np.column_stack([points.real, points.imag, np.full(len(points), elevation)])
    return rows @ _rows([plane.ux, plane.uy, plane.uz]) if plane.transform else rows


def _arc(centre: Any, radius: float, start: float, end: float) -> Any:
    """Anticlockwise between two angles in degrees."""
    sweep = np.radians((end - start) % 360 or (360 if end != start else 0))
    turn = np.radians(start) + np.linspace(0, sweep, 3 + int(sweep / np.sqrt(2 * FINENESS)))
    return complex(centre[0], centre[1]) + radius * np.exp(1j * turn)


def _polyline(rows: Any, closed: bool, plane: Any, elevation: float) -> Curve:
    """From rows of x, y and bulge."""
    if len(rows) < 2:
        return np.zeros((0, 3)), None
    x, y, bulges = np.array(rows, float).T
    vertices = x + 1j * y
    if not closed:
        bulges[-1] = 0
    points = Polyline(vertices, bulges).flattened(FINENESS * float(np.abs(vertices - vertices[0]).max()) or 1.0)
    if closed:
        points = np.append(points, points[0])
    return _in_world(points, plane, elevation), np.isin(points, vertices)


def _boundary(boundary: Any, plane: Any, elevation: float) -> Iterator[Curve]:
    """The edges of one of a hatch's boundaries, which is closed whatever its flag says."""
    if hasattr(boundary, "vertices"):
        yield _polyline(boundary.vertices, True, plane, elevation)
        return
    for edge in boundary.edges:
        if edge.type.name == "ARC":
            yield _in_world(_arc(edge.center, edge.radius, edge.start_angle, edge.end_angle), plane, elevation), None
            continue
        if edge.type.name == "LINE":
            rows = _rows([edge.start, edge.end])
        elif edge.type.name == "ELLIPSE":
            rows = _rows(edge.construction_tool().flattening(FINENESS * edge.major_axis.magnitude))
        else:
            rows = _spline(edge.construction_tool())
        yield _in_world(rows[:, 0] + 1j * rows[:, 1], plane, elevation), None


def _spline_entity(entity: Any) -> Floats:
    from ezdxf.math import closed_uniform_bspline

    if entity.closed and not len(entity.control_points):
        return _periodic_through(_rows(entity.fit_points))
    curve = entity.construction_tool()
    rows = _spline(curve)
    apart = np.abs(rows[0] - rows[-1]).max() > 1e-6 * np.ptp(rows, axis=0).max()
    if entity.closed and apart and len(entity.fit_points) > 2:
        return _periodic_through(_rows(entity.fit_points))
    if entity.closed and apart and not (len(entity.knots) and curve.is_clamped):
        return _spline(closed_uniform_bspline(curve.control_points, curve.order, curve.weights() or None))
    return rows


def _periodic_through(fit_points: Floats) -> Floats:
    """The closed cubic spline through the points, with chord lengths for its parameter, as CAD programs draw it."""
    from scipy.interpolate import CubicSpline

    apart = np.linalg.norm(fit_points - np.roll(fit_points, -1, axis=0), axis=1)
    distinct = apart > 1e-9 * apart.max()
    rows, knots = fit_points[distinct], np.append(0, np.cumsum(apart[distinct]))
    return CubicSpline(knots, np.vstack([rows, rows[:1]]), bc_type="periodic")(_parameters(knots))


def _spline(curve: Any) -> Floats:
    from scipy.interpolate import BSpline

    knots, weights = np.array(curve.knots()), np.array(curve.weights() or np.ones(curve.count))[:, None]
    places = _parameters(np.unique(knots[curve.degree : curve.count + 1]))
    weighted = BSpline(knots, np.hstack([_rows(curve.control_points) * weights, weights]), curve.degree)(places)
    return weighted[:, :3] / weighted[:, 3:]


def _parameters(knots: Floats) -> Floats:
    """About 12,000 places along a spline, as many in each span."""
    spans = len(knots) - 1
    return np.interp(np.linspace(0, spans, spans * max(12000 // len(knots), 2) + 1), np.arange(len(knots)), knots)
