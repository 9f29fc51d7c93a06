"""The surfaces that are to be cut, as every format for the shop starts from them."""

from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Mechanism
from camstudio.arrays import Points
from camstudio.design.errors import Refused
from camstudio.geometry.fitting import FitRules
from camstudio.geometry.outlines import mirrored, points_of, straight
from camstudio.geometry.surface import Run, surface

# True edges and outlines read back are both handled as polygons, each within this share of the tolerance.
CHORD_SHARE = 0.005


@dataclass(frozen=True, eq=False)
class Edge:
    layer: str
    mechanism: Mechanism
    runs: list[Run]  # what the follower touches, in the cam's frame, with the metal on the left
    closing: list[Run]  # the plain sides that make a straight track into a plate

    @property
    def outline(self) -> list[Run]:
        return self.runs + self.closing

    @property
    def points(self) -> Points:
        return points_of(self.outline)


def rules_for(analysis: Analysis, tolerance: float) -> FitRules:
    design = analysis.design
    largest_radius = max(design.from_metric(10_000), 20 * design.cam.base_radius)
    return FitRules(tolerance * (1 - 4 * CHORD_SHARE), design.from_metric(0.01), largest_radius)


def edges_of(analysis: Analysis, tolerance: float, force: bool) -> list[Edge]:
    """The first surface, then the one that opposes it. A drum's are developed at its pitch radius."""
    undercut = analysis.check("undercut")
    if undercut.status == "fail" and analysis.design.drum:
        raise Refused(f"{undercut.message} A drum cannot be trimmed, as its loops differ at every radius.")
    if undercut.status == "fail" and not force:
        raise Refused(f"{undercut.message} Forcing the export (--force) writes the outline with its loops trimmed.")
    edges, base = [], analysis.design.cam.base_radius
    for mechanism in filter(None, (analysis.mechanism, analysis.mechanism.opposite)):
        wall, closing = mechanism.wall, []
        runs = surface(mechanism.program, mechanism.linkage, tolerance * CHORD_SHARE, analysis.design.from_metric(0.01))
        if mechanism.linkage.length:
            start, end = complex(runs[0].points[0]), complex(runs[-1].points[-1])
            back = 1j * (points_of(runs).imag.max() + base) * wall.outer
            closing = straight(end, end.real + back, start.real + back, start)
        layer = "PROFILE_OUTER" if wall.outer else "PROFILE_2" if wall.mirrored else "PROFILE"
        edges.append(Edge(layer, mechanism, mirrored(runs) if wall.mirrored else runs, closing))
    return edges


def normals_of(runs: list[Run]) -> Points:
    return -1j * np.concatenate([run.tangents for run in runs])
