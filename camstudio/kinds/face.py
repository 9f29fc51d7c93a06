"""A track on the end of a drum. An open one is a ramp on part of the ring."""

from typing import Any

from camstudio.arrays import Floats
from camstudio.design.model import Design
from camstudio.geometry.bodies import Body, Drum, RampedDrum
from camstudio.geometry.edges import Edge
from camstudio.geometry.envelope import Contact
from camstudio.geometry.hub import Opening
from camstudio.geometry.open_ends import gap_round_sector
from camstudio.geometry.walls import Track
from camstudio.kinds.drum import INNER, OUTER, DrumTrack, radius_at
from camstudio.kinds.kind import NO_SECOND_CAM, ROLLER_ONLY


class Face(DrumTrack):
    title = "Face"
    about = "A track on a drum's end moves a roller along the shaft."
    order = 60
    name = picture = "face"
    refused = {
        **NO_SECOND_CAM,
        (("cam", "closure"), "groove"): "a face cam has one wall. Use spring, or make it a barrel.",
        **ROLLER_ONLY,
        (
            ("follower", "motion"),
            "oscillating",
        ): "a face cam takes a translating follower. Use one, or make it a barrel.",
    }

    def core_beside_roller(self, design: Design, top_of_track: Any) -> tuple[Any, Any] | None:
        return (design.cam.width / 2, top_of_track + self.backing(design)) if design.cam.width else None

    def end_gap(self, design: Design, track: Track, contact: Contact) -> Floats:
        return gap_round_sector(track, contact, design.cam.base_radius)

    def bodies(self, design: Design, edges: list[Edge], openings: list[Opening], chord_tolerance: float) -> list[Body]:
        height = self.top_of_track(design, edges) + self.backing(design)
        inner, outer, walls = radius_at(design, INNER), radius_at(design, OUTER), [edges[0].track]
        if design.cam.open:
            return [RampedDrum(inner, outer, height, openings, walls, design.cam.base_radius)]
        return [Drum(inner, outer, height, openings, walls)]
