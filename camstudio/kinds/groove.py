"""A groove in the face of a plate that turns. An open one is a slot with round ends."""

import math

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.model import Design
from camstudio.geometry.bodies import Body, Loop, Plate
from camstudio.geometry.edges import Edge, as_a_slot
from camstudio.geometry.envelope import Contact
from camstudio.geometry.hub import Opening, distance_to_openings
from camstudio.geometry.open_ends import land_round_slot
from camstudio.geometry.outlines import arc
from camstudio.geometry.silhouettes import Rim, Silhouette
from camstudio.geometry.surface import reversed_runs
from camstudio.geometry.walls import FIRST, Track, Wall
from camstudio.kinds.disc import Disc
from camstudio.kinds.kind import ROLLER_ONLY


class Groove(Disc):
    title = "Groove"
    about = "A groove in a plate drives a roller both ways, with some backlash."
    order = 20
    closure = picture = holder_noun = "groove"
    closures = ("groove",)
    traits = ("grooved-plate",)
    refused = ROLLER_ONLY
    walls = (FIRST, Wall("outer wall", "PROFILE_OUTER", outer=True))
    grooved = True
    can_be_balanced = False

    def wall_round_hub(self, design: Design, track: Track, contact: Contact) -> Floats:
        if track.closed:
            return super().wall_round_hub(design, track, contact)
        # A hole may stand anywhere in the plate that the slot leaves.
        openings, path, radius = self.openings(design), contact.pitch_curve, track.kinematics.tip.radius
        rim = np.abs(path).max(axis=-1, keepdims=True) + self.groove_width(design) - radius + self.backing(design)
        return np.minimum(distance_to_openings(path, openings) - radius, rim - max(each.reach for each in openings))

    def backing_walls(self, design: Design) -> dict[str, str]:
        return {"backing": "metal behind and round the groove"}

    def end_gap(self, design: Design, track: Track, contact: Contact) -> Floats:
        return land_round_slot(track, contact, self.groove_width(design))

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        if not track.wall.outer:
            return None
        backing, assumed = self.known_backing(design)
        rim = np.abs(contact.centre).max(axis=-1, keepdims=True) + track.kinematics.tip.radius + backing
        return Rim(rim, extent=track.program.extent, noun="plate's rim" if backing else "groove", assumed=assumed)

    def closed(self, design: Design, edges: list[Edge], chord_tolerance: float) -> list[Edge]:
        return as_a_slot(edges[0], edges[1], chord_tolerance) if design.cam.open else edges

    def plate_round(self, design: Design, edges: list[Edge], chord_tolerance: float) -> Loop:
        return [arc(0j, complex(np.abs(edges[1].points).max() + self.backing(design)), math.tau, chord_tolerance)]

    def bodies(self, design: Design, edges: list[Edge], openings: list[Opening], chord_tolerance: float) -> list[Body]:
        (inner, outer), floor = edges, self.backing(design)
        rim, island = self.plate_round(design, edges, chord_tolerance), None if design.cam.open else inner.runs
        return [Plate(rim, openings, 0.0, floor + design.cam.width, reversed_runs(outer.outline), island, floor)]
