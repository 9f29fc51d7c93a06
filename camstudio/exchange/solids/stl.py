"""A watertight STL, for printing a prototype. It is in millimetres, which is what slicers assume."""

from pathlib import Path

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats
from camstudio.design.errors import Refused
from camstudio.design.units import LENGTH, significant
from camstudio.exchange.edges import rules_for
from camstudio.exchange.options import Drawing, Exported, Request
from camstudio.exchange.solids.bodies import bodies_of
from camstudio.exchange.solids.meshes import mesh_of
from camstudio.exchange.text import plain_ascii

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
