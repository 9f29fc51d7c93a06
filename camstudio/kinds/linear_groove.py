"""A groove in a bar that slides."""

import numpy as np

from camstudio.design.model import Design
from camstudio.geometry.bodies import Body, Loop, Plate
from camstudio.geometry.edges import Edge, as_a_slot
from camstudio.geometry.envelope import Contact
from camstudio.geometry.hub import Opening
from camstudio.geometry.outlines import points_of, straight
from camstudio.geometry.silhouettes import Outline, Silhouette, standing_on_its_back
from camstudio.geometry.surface import reversed_runs
from camstudio.geometry.walls import FIRST, Track, Wall
from camstudio.kinds.kind import NO_SECOND_CAM, ROLLER_ONLY
from camstudio.kinds.linear import Linear


class LinearGroove(Linear):
    title = "Linear groove"
    about = "A groove in a sliding bar drives a roller both ways, with some backlash."
    order = 45
    closure = holder_noun = "groove"
    picture = "linear-groove"
    closures = ("groove",)
    traits = ("grooved-plate",)
    refused = NO_SECOND_CAM | ROLLER_ONLY
    walls = (FIRST, Wall("upper wall", "PROFILE_OUTER", outer=True))
    grooved = True

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        if not track.wall.outer:
            return None
        (backing, assumed), along = self.known_backing(design), contact.pitch_curve.real
        margin, top = backing + self.groove_width(design), 1j * self.top_over_groove(design, track, contact)
        left, right = along.min(axis=-1, keepdims=True) - margin, along.max(axis=-1, keepdims=True) + margin
        corners = standing_on_its_back(np.concatenate([left + top, right + top], axis=-1))
        extent = track.program.extent
        return Outline(track.kinematics.cam, corners, False, extent=extent, noun="bar", assumed=assumed, overhung=True)

    def plate_round(self, design: Design, edges: list[Edge], chord_tolerance: float) -> Loop:
        points = points_of(edges[0].runs + edges[1].runs)
        # An open cam's edges take in the round ends already.
        margin = self.backing(design) + self.groove_width(design) / (2 if design.cam.open else 1)
        left, right = points.real.min() - margin, points.real.max() + margin
        top = 1j * (points.imag.max() + design.cam.base_radius)
        return straight(left, right, right + top, left + top, left)

    def bodies(self, design: Design, edges: list[Edge], openings: list[Opening], chord_tolerance: float) -> list[Body]:
        lower, upper = edges if design.cam.open else as_a_slot(edges[0], edges[1], chord_tolerance)
        slot, floor = reversed_runs([lower.runs[-1], *upper.runs, *lower.runs[:-1]]), self.backing(design)
        bar = self.plate_round(design, edges, chord_tolerance)
        return [Plate(bar, [], 0.0, floor + design.cam.width, slot, None, floor)]
