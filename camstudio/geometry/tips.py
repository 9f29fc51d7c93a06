"""The part of a follower that touches the cam."""

import math
from dataclasses import dataclass
from typing import ClassVar

from camstudio.design.model import Follower


@dataclass(frozen=True)
class Tip:
    """`radius` is how far the point that the guide carries stands off the cam: 0 for an edge or a face."""

    radius: float = 0.0
    name: ClassVar[str]  # as `follower.tip` spells it
    shape: ClassVar[str] = "round"  # the key to whatever is worked out in another way for a line than for a circle
    sized: ClassVar[bool] = True  # by `follower.radius`
    has_pitch_curve: ClassVar[bool] = True
    rolls: ClassVar[bool] = False
    has_face: ClassVar[bool] = False  # across which the contact wanders
    has_breadth: ClassVar[bool] = True  # so that it can undercut the cam, and bears on an area
    centre_is_metal: ClassVar[bool] = True
    can_outswing_cam: ClassVar[bool] = False  # turn as fast as the cam does, so that nothing can touch it

    @property
    def usual_least_radius(self) -> float | None:
        """A nose that is sharper earns a warning."""
        return None

    @property
    def seat_radius(self) -> float:
        """Of the hollow that it leaves in the cam where the velocity steps up."""
        return self.radius


@dataclass(frozen=True)
class Roller(Tip):
    name = "roller"
    rolls = True

    @property
    def usual_least_radius(self) -> float:
        return self.radius / 2


@dataclass(frozen=True)
class Shoe(Tip):
    name = "shoe"
    has_face = True
    centre_is_metal = False  # its centre of curvature may lie far up the stem


@dataclass(frozen=True)
class KnifeEdge(Tip):
    name = "knife"
    sized = False
    has_breadth = False


@dataclass(frozen=True)
class FlatFace(Tip):
    name = "flat"
    shape = "flat"
    sized = has_pitch_curve = False
    has_face = can_outswing_cam = True

    @property
    def seat_radius(self) -> float:
        return math.inf


TIPS: dict[str, type[Tip]] = {tip.name: tip for tip in (Roller, FlatFace, KnifeEdge, Shoe)}


def tip_of(follower: Follower) -> Tip:
    tip = TIPS[follower.tip]
    return tip(follower.radius) if tip.sized and follower.radius is not None else tip()
