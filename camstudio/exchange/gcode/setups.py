"""How each form of blank is set up and cut. This is the one place where G-code differs by kind of cam."""

from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Points
from camstudio.exchange.gcode.drum import developed, distance_to_cutter, drum_notes, drum_of, drum_path
from camstudio.exchange.gcode.paths import Cutting, Operation, flat_path
from camstudio.exchange.gcode.spelling import Speller
from camstudio.exchange.proof import errors_from
from camstudio.geometry.edges import Edge
from camstudio.geometry.outlines import points_of
from camstudio.geometry.riding import distance_to, subdivided


@dataclass(frozen=True)
class FlatSetup:
    """On the table. A cut is rows of X, Y, Z and A, as read back from the file."""

    origin: tuple[str, ...]  # for the file's heading

    def spell(self, speller: Speller, analysis: Analysis, edges: list[Edge], job: Operation, tolerance: float) -> None:
        speller.flat(job, *flat_path(analysis, edges, speller.cutting, job, tolerance))

    def path(self, edge: Edge, cut: Floats) -> Points:
        """Of the cutter's centre, in the cam's frame."""
        return cut[:, 0] + 1j * cut[:, 1]

    def errors(self, edge: Edge, cut: Floats, radius: float) -> Floats:
        """The metal that a cut leaves at each true point."""
        path = self.path(edge, cut)
        return errors_from(edge, np.append(path, path[::-1]), radius)

    def gouge(self, edge: Edge, cuts: list[Floats], radius: float) -> float:
        """The deepest that any of them goes into the part."""
        part = subdivided(edge.points)
        return max(radius - float(distance_to(self.path(edge, cut), part).min()) for cut in cuts)

    def notes(
        self, analysis: Analysis, edges: list[Edge], cuts: list[Floats], cutting: Cutting, tolerance: float
    ) -> list[str]:
        return []


class RotarySetup(FlatSetup):
    """On an A axis."""

    def spell(self, speller: Speller, analysis: Analysis, edges: list[Edge], job: Operation, tolerance: float) -> None:
        speller.rotary(job, drum_path(edges, speller.cutting, job, tolerance))

    def path(self, edge: Edge, cut: Floats) -> Points:
        return developed(drum_of(edge.track), cut)

    def errors(self, edge: Edge, cut: Floats, radius: float) -> Floats:
        return distance_to_cutter(drum_of(edge.track), points_of(edge.runs), cut) - radius

    def gouge(self, edge: Edge, cuts: list[Floats], radius: float) -> float:
        if drum_of(edge.track).rigid_in_plane:
            return super().gouge(edge, cuts, radius)
        return max(-float(self.errors(edge, cut, radius).min()) for cut in cuts)

    def notes(
        self, analysis: Analysis, edges: list[Edge], cuts: list[Floats], cutting: Cutting, tolerance: float
    ) -> list[str]:
        return drum_notes(analysis, edges, cuts, cutting, tolerance)


# By `Kind.blank`.
SETUPS = {
    "disc": FlatSetup(("X0 Y0 is the axis of the cam. Z0 is its top face.",)),
    "bar": FlatSetup(("Y0 is the back of the cam, and X0 is as in its DXF. Z0 is its top face.",)),
    "drum": RotarySetup(
        ("The drum lies along X with its end at X0. Z0 is its surface.", "+A turns it anticlockwise, seen from +X.")
    ),
}
