"""A bar that slides under the follower. An open one is a wedge."""

import math
from collections.abc import Iterator
from typing import Any, ClassVar

from camstudio.design.errors import FieldPath
from camstudio.design.kind_rules import Refusals
from camstudio.design.model import Design
from camstudio.design.units import round_step, tidy, to_digits
from camstudio.geometry.cam_motions import CamMotion, Translation
from camstudio.geometry.edges import Edge, as_a_slot, on_a_bar
from camstudio.geometry.envelope import Contact
from camstudio.geometry.outlines import points_of
from camstudio.geometry.seating import ON_A_LINE
from camstudio.geometry.silhouettes import Outline, Silhouette, standing_on_its_back
from camstudio.geometry.walls import Section, Track
from camstudio.kinds.kind import NO_SECOND_CAM, Kind, sense_of


class StraightTrack(Kind):
    """What a bar shares with a drum whose surface is laid flat."""

    seatings = ON_A_LINE

    def closed(self, design: Design, edges: list[Edge], chord_tolerance: float) -> list[Edge]:
        if self.grooved and design.cam.open:
            return as_a_slot(edges[0], edges[1], chord_tolerance)
        return [
            on_a_bar(edge, points_of(edge.runs).imag.max() + design.cam.base_radius if edge.track.wall.outer else 0.0)
            for edge in edges
        ]

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        endless = self.developed and track.program.cycle.repeats
        points = contact.profile if endless else standing_on_its_back(contact.profile)
        return Outline(track.kinematics.cam, points, endless, extent=track.program.extent)

    def top_over_groove(self, design: Design, track: Track, contact: Contact) -> Any:
        """The height of the bar or drum, given its upper wall."""
        return contact.centre.imag.max(axis=-1, keepdims=True) + track.kinematics.tip.radius + design.cam.base_radius

    def backing_walls(self, design: Design) -> dict[str, str]:
        walls = {"base_radius": "metal under the track"}
        return walls | {"backing": "metal behind the groove"} if self.grooved and not self.developed else walls

    def idle_dimensions(self, design: Design) -> tuple[str, ...]:
        return "base_radius", "offset", "pivot_distance"


class Linear(StraightTrack):
    title = "Linear"
    about = "A wedge that slides under the follower."
    order = 40
    name = picture = "linear"
    blank = "bar"
    traits_by_guide = {"translating": "plate-slide", "oscillating": "linear-arm"}
    required = ("length",)
    refused: ClassVar[Refusals] = NO_SECOND_CAM | {
        (("follower", "tip"), "flat"): "a flat face cannot follow a linear cam. Use a roller, shoe or knife."
    }
    makes_sectors = has_hub = False
    size_field, size_noun = "length", "cam's length"
    direction_title, direction_names = "Bar moves", {"ccw": "To the left", "cw": "To the right"}

    def cam_motion(self, design: Design, section: Section) -> CamMotion:
        assert design.cam.length is not None
        return Translation(sense_of(design), design.cam.length)

    def travel_per_radian(self, design: Design) -> float:
        return (design.cam.length or 0.0) / math.tau

    def clear_mounting(self, design: Design, stroke: float) -> Iterator[tuple[FieldPath, Any]]:
        """The bar passes under a pivot that is well above the top of the stroke, and behind one over a groove."""
        yield from super().clear_mounting(design, stroke)
        if design.oscillating and self.grooved:
            yield ("follower", "beside_cam"), True
        elif design.oscillating:
            pair, step = self.kinematics(design, stroke), round_step(design.cam.base_radius / 20)
            travel = pair.transmission.full_travel(stroke)
            top = design.cam.base_radius + pair.tip.radius + 1.5 * pair.guide.reach * travel
            yield ("follower", "pivot_height"), tidy(step * math.ceil(top / step))

    def refitted(self, design: Design, mean_radius: float) -> Iterator[tuple[FieldPath, Any]]:
        turn = sum(segment.span for segment in design.segments) / 360
        yield ("cam", "length"), design.cam.length or to_digits(math.tau * mean_radius * turn, 2)
