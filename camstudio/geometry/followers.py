"""A follower is a guide, a tip and a transmission. With a cam's own motion it makes a kinematic pair."""

from dataclasses import dataclass, replace

from camstudio.design.units import Quantity
from camstudio.geometry.cam_motions import CamMotion
from camstudio.geometry.guides import FollowerGuide
from camstudio.geometry.tips import Tip
from camstudio.geometry.transmissions import Direct, Transmission
from camstudio.records import record
from camstudio.released import released


@record
class Setting:
    """The dimension between the two tips of one follower, which it must be built to."""

    key: str  # among the results
    title: str
    value: float
    quantity: Quantity


@dataclass(frozen=True)
class CamFollowerPair:
    cam: CamMotion
    guide: FollowerGuide
    tip: Tip
    transmission: Transmission
    side: int = 1  # −1 for a wall beyond the follower, such as a groove's outer one

    @classmethod
    def direct(cls, cam: CamMotion, guide: FollowerGuide, tip: Tip, side: int = 1) -> "CamFollowerPair":
        """With nothing between the follower and the motion that is asked for."""
        return cls(cam, guide, tip, Direct(guide.travel_per_lift), side)

    @property
    def face_runs_from_pivot(self) -> bool:
        """A flat face along an arm, on which places count from the pivot."""
        return self.tip.shape == "flat" and bool(self.guide.turn_per_travel)

    def with_tip(self, tip: Tip) -> "CamFollowerPair":
        return replace(self, tip=tip)

    sense = released("cam.sense")
    reach = released("guide.reach")
    to_cam = released("cam.to_cam")
    shift = released("cam.shift")
    # As released, with None for a flat face and for a cam that turns in the plane.
    radius = property(lambda self: self.tip.radius if self.tip.shape == "round" else None)
    length = property(lambda self: getattr(self.cam, "length", None))
    wrapped = property(lambda self: lambda points: self.cam.as_loop(points, closed=True))
