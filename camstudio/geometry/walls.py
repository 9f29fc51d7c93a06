"""A cam's working surfaces, and the sections across their width at which they are judged."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.geometry.envelope import Contact, contact_of
from camstudio.geometry.followers import CamFollowerPair
from camstudio.motion.program import Program, Stations
from camstudio.records import record


@record
class Wall:
    name: str  # for a sentence
    layer: str = "PROFILE"  # in a drawing
    outer: bool = False  # beyond the roller
    # A conjugate pair's second cam is worked out in the mirror of the x axis. There it is an ordinary cam that turns
    # the other way and lifts as the first lets fall.
    mirrored: bool = False

    @property
    def opposes(self) -> bool:
        """Whether it pushes the follower back down."""
        return self.outer or self.mirrored

    @property
    def place(self) -> str:
        """To open a sentence with. The first wall needs no naming."""
        return f"On the {self.name}" if self.opposes else ""

    def as_built(self, points: Points) -> Points:
        """Points or directions out of the mirror in which they were worked out, or into it."""
        return points.conj() if self.mirrored else points

    def motion_from(self, motion: Floats, stroke: float) -> Floats:
        """The first wall's rows of lift and its derivatives, as this wall sees them."""
        return np.concatenate([stroke - motion[:1], -motion[1:]]) if self.mirrored else motion


@dataclass(frozen=True)
class Section:
    name: str
    across: float  # from the middle of the width, as a share of it


FIRST = Wall("track")
MIDDLE = Section("", 0.0)


@record(eq=False)
class Track:
    """One section of one wall: all that is needed to work out its shape."""

    wall: Wall
    section: Section
    program: Program
    kinematics: CamFollowerPair

    @property
    def place(self) -> str:
        """To open a sentence with."""
        return self.wall.place if self.section is MIDDLE else f"At the {self.wall.name}'s {self.section.name}"

    @property
    def closed(self) -> bool:
        """Whether its profile ends where it began."""
        return self.program.cycle.repeats and self.kinematics.cam.turns_in_plane

    def contact(self, stations: Stations) -> Contact:
        return contact_of(self.kinematics, stations.angle, self.program.at(stations))

    def contact_at(self, angles: Floats | Sequence[float]) -> Contact:
        return self.contact(self.program.stations(angles))
