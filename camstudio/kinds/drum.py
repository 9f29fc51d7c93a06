"""What barrel and face cams share: a track round a drum, under a roller that is square to the shaft."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError, FieldPath, Refused
from camstudio.design.model import Design
from camstudio.design.units import to_digits
from camstudio.geometry.cam_motions import CamMotion, Translation
from camstudio.geometry.edges import Edge
from camstudio.geometry.envelope import Contact
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.walls import MIDDLE, Section, Track
from camstudio.kinds.kind import keyway_faults, sense_of
from camstudio.kinds.linear import StraightTrack

INNER = Section("inner radius", -0.5)  # where the track is steepest
OUTER = Section("outer radius", 0.5)


def radius_at(design: Design, section: Section) -> Any:
    assert design.cam.pitch_radius is not None
    return design.cam.pitch_radius + section.across * (design.cam.width or 0.0)


class DrumTrack(StraightTrack):
    blank = "drum"
    traits = ("drum",)
    required = ("pitch_radius",)
    size_field, size_noun = "pitch_radius", "drum"
    developed = True
    can_be_trimmed = False  # its loops differ at every radius

    def faults(self, design: Design) -> Iterator[DesignError]:
        if design.follower.offset:
            yield DesignError("a drum's roller points at its axis. Make it 0.", ("follower", "offset"))
        if radius_at(design, INNER) <= 0:
            yield DesignError("the track would reach the drum's axis. Narrow it.", ("cam", "width"))
        yield from keyway_faults(design)

    def cam_motion(self, design: Design, section: Section) -> CamMotion:
        # Seen from outside with its axis upwards, the near side of an anticlockwise drum moves to the right.
        return Translation(-sense_of(design), math.tau * radius_at(design, section))

    def sections(self, design: Design) -> tuple[Section, ...]:
        return (MIDDLE, INNER) if design.cam.width else (MIDDLE,)

    def ends_of_contact(self, design: Design) -> tuple[Section, ...]:
        """A crest is sharpest at the inner radius, and a hollow fits the roller least at the outer."""
        return (INNER, OUTER) if design.cam.width else ()

    def engaged_depth(self, design: Design, contact: Contact) -> Floats:
        """The roller ends level with the floor. It touches to the side of the drum's axis, where the rim falls away."""
        aside = np.abs(contact.centre.real) + np.abs((contact.point - contact.centre).real)
        return np.sqrt(np.maximum(radius_at(design, OUTER) ** 2 - aside**2, 0)) - radius_at(design, INNER)

    def contact_width(self, design: Design, contact: Contact) -> Any:
        """Taking the whole line to be like its severest section already allows for the loss of a little at the rim."""
        if not design.cam.width:
            return None
        engaged = self.engaged_depth(design, contact) / (1 - self.loss_allowed_for(design))
        return np.minimum(super().contact_width(design, contact), engaged)

    def loss_allowed_for(self, design: Design) -> float:
        """As a share of the width."""
        return 0.05

    def buildable(self, design: Design, pairs: list[CamFollowerPair], stroke: float) -> Any:
        return super().buildable(design, pairs, stroke) & (radius_at(design, INNER) > 0)

    def wall_round_hub(self, design: Design, track: Track, contact: Contact) -> Floats:
        return radius_at(design, INNER) - max(each.reach for each in self.openings(design)) + 0 * contact.angle

    def in_space(self, design: Design, profile: Points) -> Floats:
        radius = radius_at(design, MIDDLE)
        return np.array([-radius * np.sin(profile.real / radius), radius * np.cos(profile.real / radius), profile.imag])

    def refitted(self, design: Design, mean_radius: float) -> Iterator[tuple[FieldPath, Any]]:
        pitch_radius = to_digits(mean_radius + (design.cam.width or 0.0) / 2, 2)
        yield ("cam", "pitch_radius"), design.cam.pitch_radius or pitch_radius
        yield ("follower", "offset"), None

    def top_of_track(self, design: Design, edges: list[Edge]) -> float:
        """The height of the lower wall at full lift. Raises Refused for a motion that no drum can be made for."""
        pair, program = edges[0].track.kinematics, edges[0].track.program
        if program.velocity_steps:
            raise Refused("A drum's track cannot be made round a jump in velocity. Match the joints first.")
        travel = np.array([[0, pair.transmission.full_travel(program.stroke)], [0, 0], [0, 0]])
        return design.cam.base_radius + float(np.diff(pair.guide.centre(travel)[0].imag)[0])
