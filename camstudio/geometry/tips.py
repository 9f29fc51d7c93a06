"""The part of a follower that touches the cam."""

import math
from typing import Any, ClassVar

import numpy as np

from camstudio.arrays import Points
from camstudio.design.model import Follower
from camstudio.records import record

KNIFE_ANGLE = 45.0  # degrees, between the flanks of the point that a stem is taken to be ground to


@record
class Tip:
    """`radius` is how far the point that the guide carries stands off the cam: 0 for an edge or a face.

    A second wall stands further off by the `play`, which `radius` includes. Outlines are about that point, with the
    cam below.
    """

    radius: float = 0.0
    play: float = 0.0
    name: ClassVar[str]  # as `follower.tip` spells it
    shape: ClassVar[str] = "round"  # the key to whatever is worked out in another way for a line than for a circle
    sized: ClassVar[bool] = True  # by `follower.radius`
    has_pitch_curve: ClassVar[bool] = True
    rolls: ClassVar[bool] = False
    has_face: ClassVar[bool] = False  # across which the contact wanders
    has_breadth: ClassVar[bool] = True  # so that it can undercut the cam, and bears on an area
    noun: ClassVar[str]  # for a sentence
    can_outswing_cam: ClassVar[bool] = False  # turn as fast as the cam does, so that nothing can touch it

    @property
    def seat_radius(self) -> float:
        """Of the hollow that it leaves in the cam where the velocity steps up."""
        return self.radius

    @property
    def own_radius(self) -> Any:
        """Of the part itself, without the play."""
        return self.radius - self.play

    def with_play(self, play: float) -> "Tip":
        return type(self)(self.own_radius + play, play)

    def back(self, half_face: Any) -> Any:
        """The height that its metal must reach."""
        return self.own_radius

    def stem_foot(self, half_face: Any, stem_radius: float) -> Any:
        """The height from which a stem has its full thickness."""
        return self.back(half_face)

    def outline(self, half_face: float, thickness: float) -> Points:
        """A closed polygon. An edge has none of its own: it is the point of its stem or arm."""
        return np.zeros(0, complex)


@record
class Roller(Tip):
    name = noun = "roller"
    rolls = True

    def stem_foot(self, half_face: Any, stem_radius: float) -> Any:
        return 0.0

    def outline(self, half_face: float, thickness: float) -> Points:
        return self.own_radius * np.exp(1j * np.linspace(0, math.tau, 49))


@record
class Shoe(Tip):
    name = noun = "shoe"
    has_face = True

    def back(self, half_face: Any) -> Any:
        return -np.sqrt(np.maximum(self.own_radius**2 - half_face**2, 0))

    def outline(self, half_face: float, thickness: float) -> Points:
        half_angle = math.asin(min(half_face / self.own_radius, 1))
        sole = -1j * self.own_radius * np.exp(1j * np.linspace(-half_angle, half_angle, 33))
        return np.append(sole, sole[[-1, 0]] + 1j * thickness)


@record
class KnifeEdge(Tip):
    name, noun = "knife", "knife edge"
    sized = False
    has_breadth = False

    def stem_foot(self, half_face: Any, stem_radius: float) -> Any:
        return stem_radius / math.tan(math.radians(KNIFE_ANGLE / 2))


@record
class FlatFace(Tip):
    name, noun = "flat", "face"
    shape = "flat"
    sized = has_pitch_curve = False
    has_face = can_outswing_cam = True

    @property
    def seat_radius(self) -> float:
        return math.inf

    def outline(self, half_face: float, thickness: float) -> Points:
        return np.array([-half_face, half_face, half_face + 1j * thickness, -half_face + 1j * thickness])


TIPS: dict[str, type[Tip]] = {tip.name: tip for tip in (Roller, FlatFace, KnifeEdge, Shoe)}


def tip_of(follower: Follower) -> Tip:
    tip = TIPS[follower.tip]
    # Times 1 makes a supplied radius a plain float, which numpy does not widen single precision for.
    return tip(follower.radius * 1) if tip.sized and follower.radius is not None else tip()
