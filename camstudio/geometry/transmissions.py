"""What stands between the motion that the segments give and the follower's own travel.

Lift is in the design's lift unit. Travel is in lengths on a slide, and radians on an arm.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Protocol

from camstudio.arrays import Floats


class Transmission(Hashable, Protocol):
    def rates(self, motion: Floats) -> Floats:
        """Rows of lift and its derivatives, per radian or per second, as the same rows of travel."""

    def travel(self, lift: Any) -> Any:
        """The follower's displacement at this lift."""

    def lift(self, travel: Any) -> Any:
        """The inverse of `travel`."""

    def ratio(self, lift: Any) -> Any:
        """The derivative of `travel` at this lift."""


@dataclass(frozen=True)
class Direct:
    """The segments give the follower's own motion, so only the unit may differ."""

    travel_per_lift: float

    def rates(self, motion: Floats) -> Floats:
        return motion * self.travel_per_lift

    def travel(self, lift: Any) -> Any:
        return lift * self.travel_per_lift

    def lift(self, travel: Any) -> Any:
        return travel / self.travel_per_lift

    def ratio(self, lift: Any) -> Any:
        return self.travel_per_lift
