"""The closed loops of a DXF drawing."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from camstudio.arrays import Points, cross
from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.worksheet import require_few
from camstudio.geometry.arcs import Polyline

_UNITS = {1: "inch", 4: "mm", 5: "cm", 6: "m", 13: "um"}
_FINENESS = 2e-7  # how far a chord may stray, as a share of its curve's size


@dataclass(frozen=True, eq=False)
class Loop:
    points: Points
    layer: str
    faceted: bool  # made of straight lines alone

    @property
    def area(self) -> float:
        points = self.points - self.points[0]
        return abs(float(cross(points, np.roll(points, -1)).sum())) / 2

    @property
    def middle(self) -> complex:
        points = self.points - self.points[0]
        triangles = cross(points, np.roll(points, -1))
        return complex(self.points[0] + (triangles * (points + np.roll(points, -1))).sum() / (3 * triangles.sum()))

    @property
    def round(self) -> bool:
        radius = np.abs(self.points - self.middle)
        return len(radius) >= 12 and bool(np.ptp(radius) < 0.01 * radius.mean())

    def holds(self, point: complex) -> bool:
        seen = self.points - point
        return bool(abs(np.angle(np.roll(seen, -1) * seen.conj()).sum()) > np.pi)


@dataclass(frozen=True)
class DxfLoops:
    loops: tuple[Loop, ...]  # the largest first
    unit: str | None  # as the file declares it


def read_plan(path: Path) -> DxfLoops:
    import ezdxf

    try:
        document = ezdxf.readfile(path)
        chains, count = [], 0
        for chain in _chains(document.modelspace(), 0, [0]):
            count += len(chain.points) if chain.faceted else 2
            require_few(count)
            if len(chain.points) > 1 and np.abs(chain.points).max() < 1e15:
                chains.append(chain)
    except DesignError:
        raise
    except Exception as error:  # a damaged file surfaces from ezdxf as many kinds
        cause = str(error).replace("\n", "").strip(". ") or "it ends too soon"
        raise DesignError(
            f"it cannot be read as a DXF drawing: {cause}. Export it again from its CAD program."
        ) from None
    loops = sorted((loop for loop in _joined(chains) if loop.area > 0), key=lambda loop: -loop.area)
    if not loops:
        raise DesignError("it holds no closed outline. Join the outline's ends in the CAD program.")
    # R12 has no units, and ezdxf reports metres for it.
    return DxfLoops(tuple(loops), _UNITS.get(document.units) if document.dxfversion > "AC1009" else None)


def _chains(entities: Any, depth: int, seen: list[int]) -> Iterator[Loop]:
    """Each curve as points in world coordinates, so that an extrusion of −Z is honoured."""
    for entity in entities:
        kind, layer = entity.dxftype(), entity.dxf.get("layer", "0")
        seen[0] += 1
        require_few(seen[0])
        if kind == "INSERT":
            if depth > 16:
                raise DesignError("its blocks contain themselves. Explode them in the CAD program.")
            for each in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _chains(each.virtual_entities(), depth + 1, seen)
        elif kind == "LINE":
            yield Loop(_flat([entity.dxf.start, entity.dxf.end]), layer, True)
        elif kind == "LWPOLYLINE" or (kind == "POLYLINE" and (entity.is_2d_polyline or entity.is_3d_polyline)):
            yield from _polyline(entity, layer)
        elif kind in ("ARC", "CIRCLE") and entity.dxf.radius:
            yield Loop(_flat(entity.flattening(_FINENESS * abs(entity.dxf.radius) / 4)), layer, False)
        elif kind == "ELLIPSE":
            yield Loop(_flat(entity.flattening(_FINENESS * entity.dxf.major_axis.magnitude)), layer, False)
        elif kind == "SPLINE":
            yield Loop(_spline(entity.construction_tool()), layer, False)


def _flat(vertices: Any) -> Points:
    return np.array([complex(vertex.x, vertex.y) for vertex in vertices])


def _spline(curve: Any) -> Points:
    from scipy.interpolate import BSpline

    knots, weights = np.array(curve.knots()), np.array(curve.weights() or np.ones(curve.count))
    spans = np.unique(knots[curve.degree : curve.count + 1])
    places = np.interp(
        np.linspace(0, len(spans) - 1, (len(spans) - 1) * max(12000 // len(spans), 2) + 1), np.arange(len(spans)), spans
    )
    return BSpline(knots, _flat(curve.control_points) * weights, curve.degree)(places) / BSpline(
        knots, weights, curve.degree
    )(places)


def _polyline(entity: Any, layer: str) -> Iterator[Loop]:
    light = entity.dxftype() == "LWPOLYLINE"
    # The frame points of a spline-fit polyline are not on it.
    rows = entity.get_points("xyb") if light else [v.format("xyb") for v in entity.vertices if not v.dxf.flags & 16]
    if len(rows) < 2:
        return
    x, y, bulges = np.array(rows, float).T
    closed, vertices = entity.closed if light else entity.is_closed, x + 1j * y
    bulges[-1] *= closed
    points = Polyline(vertices, bulges).flattened(_FINENESS * float(np.abs(vertices - vertices[0]).max()) or 1.0)
    if entity.dxf.extrusion[2] < 0 and (light or entity.is_2d_polyline):
        points = -points.conj()
    yield Loop(np.append(points, points[0]) if closed else points, layer, not bulges.any())


def _joined(chains: list[Loop]) -> Iterator[Loop]:
    """Chain loose pieces end to end. A loop may be left open by a small part of its length."""
    from scipy.spatial import KDTree

    by_layer = defaultdict(list)
    for chain in chains:
        if abs(chain.points[0] - chain.points[-1]) <= 1e-9 * np.abs(chain.points - chain.points[0]).max():
            yield Loop(chain.points[:-1], chain.layer, chain.faceted)
        else:
            by_layer[chain.layer].append(chain)
    strays: list[Loop] = []
    # Each layer by itself first, so that construction lines do not lead an outline astray; then what is left.
    for group in [*by_layer.values(), strays]:
        # A piece that was drawn twice counts once.
        pieces = list(
            {
                (*sorted((p.points[0].real.round(9), p.points[-1].real.round(9))), p.points.mean().round(8)): p
                for p in group
            }.values()
        )
        if not pieces:
            continue
        ends = np.array([[piece.points[0], piece.points[-1]] for piece in pieces]).ravel()
        reach = 1e-3 * float(np.hypot(np.ptp(ends.real), np.ptp(ends.imag)))
        places = np.column_stack([ends.real, ends.imag])
        apart, near = KDTree(places).query(places, k=min(6, len(ends)), distance_upper_bound=reach)
        unused = set(range(len(pieces)))
        while unused:
            walk = [2 * unused.pop()]
            for _ in range(2):  # from one end, and then from the other
                while (following := _next(pieces, walk, near, apart, ends, unused)) is not None:
                    unused.remove(following // 2)
                    walk.append(following)
                walk = [end ^ 1 for end in reversed(walk)]
            parts = [pieces[end // 2].points[:: -1 if end % 2 else 1] for end in walk]
            points = np.concatenate([parts[0][:1], *(part[1:] for part in parts)])
            loop = Loop(points, pieces[walk[0] // 2].layer, all(pieces[end // 2].faceted for end in walk))
            gap, steps = abs(points[0] - points[-1]), np.abs(np.diff(points))
            if len(points) > 3 and gap <= max(0.02 * steps.sum(), 1.5 * np.median(steps) * (len(points) > 12)):
                yield Loop(points[:-1] if gap < reach else points, loop.layer, loop.faceted)
            elif group is not strays:
                strays.append(loop)


def _next(pieces: list[Loop], walk: list[int], near: Any, apart: Any, ends: Points, unused: set[int]) -> int | None:
    """The end by which to enter the next piece: the nearest, and at a fork the one that turns least."""
    leaving = walk[-1] ^ 1
    options = [(gap, int(end)) for gap, end in zip(apart[leaving], near[leaving], strict=True) if end // 2 in unused]
    if not options or (len(walk) > 1 and abs(ends[leaving] - ends[walk[0]]) <= options[0][0]):
        return None

    def inward(end: int) -> complex:
        points = pieces[end // 2].points
        return complex(points[-2] - points[-1] if end % 2 else points[1] - points[0])

    tied = [end for gap, end in options if gap <= 2 * options[0][0] + 1e-9]
    return (
        tied[0]
        if len(tied) == 1
        else min(tied, key=lambda end: abs(np.angle(-inward(end) * inward(leaving).conjugate())))
    )
