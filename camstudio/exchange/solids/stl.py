"""A watertight STL, for printing a prototype. It is in millimetres, which is what slicers assume."""

import math
from pathlib import Path

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Points, cross
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.edges import rules_for
from camstudio.exchange.options import Drawing, Exported, Request
from camstudio.exchange.solids.bodies import Drum, Loop, Plate, bodies_of
from camstudio.exchange.text import plain_ascii
from camstudio.geometry.fitting import FitRules, fit_lines

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def write_stl(analysis: Analysis, path: Path, request: Request) -> Exported:
    design = analysis.design
    tolerance = request.options.tolerance_for(design)
    corners = mesh_of(bodies_of(analysis, tolerance, request.options.force), rules_for(analysis, tolerance))
    facets = np.zeros(len(corners), _FACET)
    facets["corners"], facets["normal"] = corners * LENGTH.convert(1, design.units, "mm"), _normals(corners)
    # A header that began with "solid" would be taken for the text form.
    header = f"camstudio, mm: {plain_ascii(design.name)}".encode()[:80].ljust(80)
    path.write_bytes(header + len(facets).to_bytes(4, "little") + facets.tobytes())

    read = np.frombuffer(path.read_bytes(), _FACET, offset=84)["corners"]
    if not _watertight(read):
        raise Refused("The mesh did not come out watertight. Try another tolerance.")
    volume = float(np.linalg.det(read.astype(float)).sum() / 6)
    summary = f"{len(read)} triangles in millimetres, within {design.show(tolerance, LENGTH)} of the true surface."
    return Exported(
        (summary, f"Read back: it is watertight, and holds {significant(volume / 1000)} cm³."), drawing=sketch(corners)
    )


def mesh_of(bodies: list[Plate] | Drum, rules: FitRules) -> Floats:
    """Three corners of three coordinates for each triangle."""
    if isinstance(bodies, Drum):
        return np.concatenate(_drum(bodies, rules.tolerance))
    return np.concatenate([part for plate in bodies for part in _plate(plate, rules)])


def sketch(corners: Floats) -> Drawing:
    """The sharp edges and the silhouette of a mesh, seen from above at a slant."""
    ends = np.stack([corners, np.roll(corners, -1, axis=1)], axis=2).reshape(-1, 2, 3)
    normals, order = np.repeat(_normals(corners), 3, axis=0), np.lexsort(ends.sum(axis=1).T)
    one, other, view = normals[order[::2]], normals[order[1::2]], np.array([0, -0.82, 0.57])
    shown = ((one * other).sum(axis=1) < 0.7) | ((one @ view) * (other @ view) < 0)
    return Drawing({"EDGES": [(ends[order[::2][shown]] @ np.array([1, 0.57j, 0.82j])).ravel()]}, np.zeros(0, complex))


def _normals(corners: Floats) -> Floats:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)


def _watertight(corners: Floats) -> bool:
    """Every edge is run exactly once in each direction."""
    points = np.ascontiguousarray(corners + 0).reshape(-1, 3).view("V12").ravel()
    start = np.unique(points, return_inverse=True)[1].reshape(-1, 3).astype(np.int64)
    end = np.roll(start, -1, axis=1)
    forward, backward = (np.sort((a * len(points) + b).ravel()) for a, b in ((start, end), (end, start)))
    return bool((forward == backward).all() and (np.diff(forward) > 0).all())


def _raised(ring: Points, height: Floats | float) -> Floats:
    return np.column_stack([ring.real, ring.imag, np.broadcast_to(height, ring.shape)])


def _band(lower: Floats, upper: Floats) -> Floats:
    """Between two rings that run anticlockwise. It faces outwards if the second is above the first."""
    next_lower, next_upper = np.roll(lower, -1, axis=0), np.roll(upper, -1, axis=0)
    return np.concatenate(
        [np.stack([lower, next_lower, next_upper], axis=1), np.stack([lower, next_upper, upper], axis=1)]
    )


def _side(ring: Points, low: float, high: float) -> Floats:
    return _band(_raised(ring, low), _raised(ring, high))


def _cap(rings: list[Points], height: float, up: bool = True) -> Floats:
    """The first ring, less the others."""
    from mapbox_earcut import triangulate_float64

    points, ends = np.concatenate(rings), np.cumsum([len(ring) for ring in rings]).astype(np.uint32)
    turned = points * np.exp(0.3719j)  # rings that line up with the axes can make it skip a vertex
    triangles = triangulate_float64(np.column_stack([turned.real, turned.imag]), ends).reshape(-1, 3)
    a, b, c = points[triangles].T
    return _raised(points, height)[triangles[:, :: 1 if (cross(b - a, c - a).sum() > 0) == up else -1]]


def _plate(plate: Plate, rules: FitRules) -> list[Floats]:
    def ring(loop: Loop) -> Points:
        points = fit_lines(loop, rules).vertices
        return points[np.abs(np.angle((np.roll(points, -1) - points) / (points - np.roll(points, 1)))) > 1e-9]

    outline, holes = ring(plate.outline), [each.outline.flattened(rules.tolerance) for each in plate.openings]
    parts = [_cap([outline, *holes], plate.bottom, up=False), _side(outline, plate.bottom, plate.top)]
    parts += [_side(hole, plate.top, plate.bottom) for hole in holes]
    if plate.groove is None:
        return [*parts, _cap([outline, *holes], plate.top)]
    groove, islands = ring(plate.groove), [ring(plate.island)] if plate.island else []
    parts += [
        _cap([outline, groove], plate.top),
        _side(groove, plate.top, plate.floor),
        _cap([groove, *islands], plate.floor),
    ]
    return parts + [
        part for each in islands for part in (_side(each, plate.floor, plate.top), _cap([each, *holes], plate.top))
    ]


def _drum(drum: Drum, tolerance: float) -> list[Floats]:
    probe = np.linspace(0, math.tau, 1441)
    heights = np.array(
        [[drum.wall_height(wall, r, probe) for r in np.linspace(drum.inner, drum.outer, 3)] for wall in drum.walls]
    )
    # Half the tolerance goes to the steps round the drum, and half to those across the wall.
    bend = max(np.abs(np.diff(heights, 2)).max() / probe[1] ** 2, drum.outer)
    bearing = np.linspace(
        0, math.tau, min(math.ceil(math.tau * math.sqrt(bend / (4 * tolerance))), 7200), endpoint=False
    )
    across = math.sqrt(np.abs(np.diff(heights, 2, axis=1)).max() / tolerance)
    radii, turn = np.linspace(drum.outer, drum.inner, 2 + min(math.ceil(across), 30)), np.exp(1j * bearing)

    section = [(drum.outer, 0 * bearing), *((r, drum.wall_height(drum.walls[0], r, bearing)) for r in radii)]
    section += [(r, drum.wall_height(upper, r, bearing)) for upper in drum.walls[1:] for r in radii[::-1]]
    top = section[-1][0]
    rings = [_raised(radius * turn, height) for radius, height in [*section, (top, 0 * bearing + drum.height)]]
    holes = [each.outline.flattened(tolerance) for each in drum.openings]
    ends = [_cap([drum.outer * turn, *holes], 0.0, up=False), _cap([top * turn, *holes], drum.height)]
    return [*ends, *map(_band, rings, rings[1:]), *(_side(hole, drum.height, 0.0) for hole in holes)]
