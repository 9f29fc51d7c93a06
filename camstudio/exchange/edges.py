"""The surfaces that are to be cut, as every format for the shop starts from them."""

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Points
from camstudio.design.errors import Refused
from camstudio.geometry.edges import Edge
from camstudio.geometry.fitting import FitRules
from camstudio.geometry.surface import Run

# True edges and outlines read back are both handled as polygons, each within this share of the tolerance.
CHORD_SHARE = 0.005


def rules_for(analysis: Analysis, tolerance: float) -> FitRules:
    design = analysis.design
    largest_radius = max(design.from_metric(10_000), 20 * design.cam.base_radius)
    return FitRules(tolerance * (1 - 4 * CHORD_SHARE), design.from_metric(0.01), largest_radius)


def edges_of(analysis: Analysis, tolerance: float, force: bool) -> list[Edge]:
    """The first surface, then the one that opposes it. A drum's are developed at its pitch radius."""
    undercut, mechanism = analysis.check("undercut"), analysis.mechanism
    if undercut.status == "fail" and not mechanism.kind.can_be_trimmed:
        raise Refused(f"{undercut.message} A drum cannot be trimmed, as its loops differ at every radius.")
    if undercut.status == "fail" and not force:
        raise Refused(f"{undercut.message} Forcing the export (--force) writes the outline with its loops trimmed.")
    return mechanism.kind.edges(analysis.design, [wall.track for wall in mechanism.walls], tolerance * CHORD_SHARE)


def edges_to_cut(analysis: Analysis, tolerance: float, force: bool) -> list[Edge]:
    """The same, refused if they make no part that works."""
    for check in analysis.checks:
        if check.id in ("open-ends", "engagement") and check.status == "fail":
            raise Refused(f"No such cam can be cut. {check.message}")
    return edges_of(analysis, tolerance, force)


def distinct_outlines(edges: list[Edge]) -> list[Edge]:
    """The two walls of a slot share one."""
    return edges[:1] if edges[0].end_radius else edges


def blank_of(analysis: Analysis, edges: list[Edge], tolerance: float) -> list[Run]:
    """The outline of the plate round a slot, which with the slot makes a part. It is empty for any other cam."""
    kind = analysis.mechanism.kind
    return kind.plate_round(analysis.design, edges, tolerance * CHORD_SHARE) if edges[0].end_radius else []


def normals_of(runs: list[Run]) -> Points:
    return -1j * np.concatenate([run.tangents for run in runs])
