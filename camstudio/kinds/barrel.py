"""A groove round a drum. An open one is a slot with round ends, such as a bayonet's.

A slide keeps the roller's axis on the drum's, so the groove is unrolled into a linear cam at each radius. An arm
carries the roller sideways as it swings, and the walls are then worked out in space.
"""

import math
from typing import Any

import numpy as np

from camstudio.arrays import Floats, clipped
from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.design.units import LENGTH
from camstudio.geometry.bodies import Body, Drum, SlottedDrum
from camstudio.geometry.cam_motions import CamMotion, DrumRotation
from camstudio.geometry.edges import Edge
from camstudio.geometry.envelope import Contact
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.hub import Opening
from camstudio.geometry.open_ends import land_round_slot
from camstudio.geometry.silhouettes import DrumSide, Silhouette
from camstudio.geometry.transmissions import follower_stroke
from camstudio.geometry.walls import FIRST, Section, Track, Wall
from camstudio.kinds.drum import INNER, OUTER, DrumTrack, radius_at
from camstudio.kinds.kind import NO_SECOND_CAM, ROLLER_ONLY, sense_of
from camstudio.motion.cycle import cycle_of
from camstudio.motion.program import program_of


class Barrel(DrumTrack):
    title = "Barrel"
    about = "A groove round a drum moves a roller along the shaft."
    order = 50
    name = picture = "barrel"
    closure = holder_noun = "groove"
    closures = ("spring", "groove")  # it always has its groove
    traits_by_guide = {"oscillating": "drum-arm"}
    refused = NO_SECOND_CAM | ROLLER_ONLY
    walls = (FIRST, Wall("upper wall", "PROFILE_OUTER", outer=True))
    grooved = True

    def cam_motion(self, design: Design, section: Section) -> CamMotion:
        if design.oscillating:
            return DrumRotation(-sense_of(design), math.tau * radius_at(design, section))
        return super().cam_motion(design, section)

    def sections(self, design: Design) -> tuple[Section, ...]:
        """An arm's own slant can outweigh the track's, and then the pressure angle is greatest at the rim."""
        sections = super().sections(design)
        return (*sections, OUTER) if design.oscillating and design.cam.width else sections

    def loss_allowed_for(self, design: Design) -> float:
        return 0.0 if design.oscillating else super().loss_allowed_for(design)

    def buildable(self, design: Design, pairs: list[CamFollowerPair], stroke: float) -> Any:
        buildable = super().buildable(design, pairs, stroke)
        return buildable & (_sideways(pairs[0], stroke) < radius_at(design, INNER)) if design.oscillating else buildable

    def refusal(self, design: Design, stroke: float) -> DesignError:
        pair = self.kinematics(design, stroke)
        if np.isnan(pair.guide.rest):
            return super().refusal(design, stroke)
        best = self.pivot_distance_for(pair.guide.reach, 0.0, follower_stroke(design, stroke))
        return DesignError(
            f"the roller's edge swings {design.show(_sideways(pair, stroke), LENGTH)} to the side of the drum's axis, "
            f"and the groove's floor has a radius of only {design.show(radius_at(design, INNER), LENGTH)}. Make it "
            f"about {design.show(best, LENGTH)}, or enlarge the drum.",
            ("follower", "pivot_distance"),
        )

    def cut_depth(self, design: Design) -> float | None:
        """Away from the axis, a cutter's end must go further to reach the floor."""
        if not design.oscillating or not design.cam.width:
            return design.cam.width
        stroke = program_of(design.segments, cycle_of(design)).stroke
        pair = self.kinematics(design, stroke)
        floor = math.sqrt(radius_at(design, INNER) ** 2 - (_sideways(pair, stroke) - pair.tip.radius) ** 2)
        return math.ceil((radius_at(design, OUTER) - floor) * 1000) / 1000

    def end_gap(self, design: Design, track: Track, contact: Contact) -> Floats:
        return land_round_slot(track, contact, self.groove_width(design))

    def silhouette(self, design: Design, track: Track, contact: Contact) -> Silhouette | None:
        """A slide and its guide run along the outside of the drum, whatever their height."""
        if not (track.wall.outer and design.oscillating):
            return None
        top = self.top_over_groove(design, track, contact)
        return DrumSide(radius_at(design, OUTER), top, extent=track.program.extent, noun="drum", overhung=True)

    def bodies(self, design: Design, edges: list[Edge], openings: list[Opening], chord_tolerance: float) -> list[Body]:
        height = self.top_of_track(design, edges) + self.groove_width(design) + design.cam.base_radius
        drum = SlottedDrum if design.cam.open else Drum
        return [
            drum(radius_at(design, INNER), radius_at(design, OUTER), height, openings, [edge.track for edge in edges])
        ]

    def idle_dimensions(self, design: Design) -> tuple[str, ...]:
        return ("base_radius",)

    def pivot_distance_for(self, arm_length: float, mean_radius: float, swing: float) -> float:
        """The roller then strays as far to one side of the axis as to the other."""
        return arm_length * (1 + math.cos(math.radians(swing) / 2)) / 2


def _sideways(pair: CamFollowerPair, stroke: float) -> Any:
    """The furthest that the roller's edge gets from the plane through the drum's axis."""
    arm, top = pair.guide, pair.guide.rest + pair.transmission.full_travel(stroke)
    furthest_out, nearest_in = clipped(0.0, arm.rest, top), np.maximum(abs(arm.rest), abs(top))
    places = [abs(arm.anchor.real - arm.reach * np.cos(swing)) for swing in (furthest_out, nearest_in)]
    return np.maximum(*places) + pair.tip.radius
