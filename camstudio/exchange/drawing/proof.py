"""The proof of a drawing's DXF, which a shop may cut from: its profile is read back, and the follower ridden on it."""

from pathlib import Path
from typing import Any

import ezdxf
import numpy as np

from camstudio.arrays import Points
from camstudio.exchange.drawing.part import Part
from camstudio.exchange.drawing.sheet import Sheet
from camstudio.exchange.drawing.views import Views
from camstudio.exchange.edges import CHORD_SHARE
from camstudio.exchange.proof import Proof, prove, worst_of
from camstudio.geometry.arcs import Polyline
from camstudio.geometry.edges import Edge
from camstudio.geometry.nearness import separation
from camstudio.geometry.outlines import points_of
from camstudio.geometry.polygons import signed_area


def proof_of(path: Path, views: Views, sheet: Sheet) -> Proof:
    """For a cam that is made of plates."""
    part = views.part
    space: Any = ezdxf.readfile(path).modelspace()
    read, deviation = {}, 0.0
    for origin, plate in zip(sheet.origins, views.outlines, strict=True):
        shift = views.corner - (origin - sheet.origins[0]) / sheet.scale.per_unit
        for each in plate:
            (entity,) = space.query(f"LWPOLYLINE[layer=='{each.layer}']")
            x, y, bulges = np.array(entity.get_points("xyb")).T
            read[each.layer] = Polyline(x + 1j * y + shift, bulges).flattened(part.tolerance * CHORD_SHARE)
            deviation = max(deviation, separation(read[each.layer], points_of(each.true)))
    return worst_of(
        prove(part.analysis, edge, _as_the_edge_runs(edge, read, part), deviation, part.tolerance)
        for edge in part.edges
    )


def _as_the_edge_runs(edge: Edge, read: dict[str, Points], part: Part) -> Points:
    if part.kind.grooved and edge.closing and not edge.end_radius:  # one wall of a bar's slot, closed as the edge is
        slot = read[part.edges[0].layer][::-1]
        first, last = (int(np.abs(slot - end).argmin()) for end in points_of(edge.runs)[[0, -1]])
        wall = np.roll(slot, -first)[: (last - first) % len(slot) + 1]
        return np.concatenate([wall, points_of(edge.closing)])
    points = read[edge.layer]
    return points if signed_area(points) * signed_area(edge.points) > 0 else points[::-1]
