"""What stands between the motion that the segments give and the follower's own travel.

Lift is in the design's lift unit, from the tool's lowest position. Travel is in lengths on a slide, and radians on an
arm, from the base circle. Through a linkage the one may fall as the other grows. So the follower's whole travel is
`full_travel(stroke)`, and not `travel(stroke)`; and the lift on the base circle is `lift(0)`, which need not be 0.
"""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any, ClassVar, Protocol

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.model import Design
from camstudio.design.tool_table import Tool
from camstudio.geometry.guides import GUIDES
from camstudio.geometry.linkage_faults import linkage_faults
from camstudio.geometry.linkages import Cranked, Linkage, linkage_of
from camstudio.records import record


class Transmission(Hashable, Protocol):
    @property
    def sense(self) -> int:
        """1 if travel grows with lift, and −1 if the follower must fall for the tool to rise."""

    @property
    def linkage(self) -> Linkage | None:
        """None without a tool."""

    def rates(self, motion: Floats) -> Floats:
        """Rows of lift and its derivatives, per radian or per second, as the same rows of travel."""

    def slopes(self, lift: Any, order: int) -> list[Any]:
        """The travel at this lift, and its derivatives with respect to lift, up to that `order`, which is at most 3."""

    def travel(self, lift: Any) -> Any:
        """The follower's displacement at this lift."""

    def lift(self, travel: Any) -> Any:
        """The inverse of `travel`."""

    def ratio(self, lift: Any) -> Any:
        """The derivative of `travel` at this lift. Its sign is the `sense`."""

    def full_travel(self, stroke: float) -> float:
        """From the follower's lowest position to its highest, for the program's stroke."""


@record
class Direct:
    """The segments give the follower's own motion, so only the unit may differ."""

    travel_per_lift: float
    sense: ClassVar[int] = 1
    linkage: ClassVar[None] = None

    def rates(self, motion: Floats) -> Floats:
        return motion if self.travel_per_lift == 1 else motion * self.travel_per_lift

    def slopes(self, lift: Any, order: int) -> list[Any]:
        return [lift * self.travel_per_lift, self.travel_per_lift, 0.0, 0.0][: order + 1]

    def travel(self, lift: Any) -> Any:
        return lift * self.travel_per_lift

    def lift(self, travel: Any) -> Any:
        return travel / self.travel_per_lift

    def ratio(self, lift: Any) -> Any:
        return self.travel_per_lift

    def full_travel(self, stroke: float) -> float:
        return stroke * self.travel_per_lift


@record
class Linked:
    """The segments give a tool's motion, and the follower's is worked back through the linkage."""

    linkage: Linkage
    stroke: float  # the tool's
    swing: float  # the follower's full travel
    # For a conjugate pair's second cam, which measures both lift and travel down from their highest.
    mirrored: bool = False

    @property
    def sense(self) -> int:
        return self.linkage.sense

    @property
    def _base_lift(self) -> float:
        return 0.0 if self.sense > 0 else self.stroke

    def rates(self, motion: Floats) -> Floats:
        return chained(self.slopes(motion[0], len(motion) - 1), motion)

    def slopes(self, lift: Any, order: int) -> list[Any]:
        if not self.mirrored:
            return self.linkage.slopes(lift - self._base_lift, order)
        travel, *rest = self.linkage.slopes(self.stroke - self._base_lift - lift, order)
        return [self.swing - travel, *(-each if index == 1 else each for index, each in enumerate(rest))]

    def travel(self, lift: Any) -> Any:
        return self.slopes(lift, 0)[0]

    def lift(self, travel: Any) -> Any:
        if self.mirrored:
            return self.stroke - self._base_lift - self.linkage.shift(self.swing - travel)
        return self._base_lift + self.linkage.shift(travel)

    def ratio(self, lift: Any) -> Any:
        return self.slopes(lift, 1)[1]

    def full_travel(self, stroke: float) -> float:
        return self.swing


def chained(slopes: Sequence[Any], motion: Floats) -> Floats:
    """The chain rule: rows of travel and its derivatives, from its `slopes` and the same rows of lift."""
    rows = [slopes[0]]
    if len(motion) > 1:
        rows.append(slopes[1] * motion[1])
    if len(motion) > 2:
        square = motion[1] * motion[1]
        rows.append(slopes[1] * motion[2] + slopes[2] * square)
    if len(motion) > 3:
        rows.append(slopes[1] * motion[3] + motion[1] * (3 * slopes[2] * motion[2] + slopes[3] * square))
    return np.array(rows)


def transmission_of(design: Design, stroke: float, mirrored: bool = False) -> Transmission:
    """For a `stroke` in lift units. Raises DesignError if the linkage cannot assemble, or cannot make that stroke."""
    if design.tool is None:
        return Direct(GUIDES[design.follower.motion].travel_per_lift)
    key = design.tool, stroke
    if (found := _sound.get(key)) is None:
        linkage = _linkage_of(design.tool)
        for fault in linkage_faults(design, linkage, stroke) if isinstance(linkage, Cranked) else ():
            raise fault
        if len(_sound) > 16:
            _sound.clear()
        found = _sound[key] = Linked(linkage, stroke, abs(float(linkage.slopes(linkage.sense * stroke, 0)[0])))
    return Linked(found.linkage, stroke, found.swing, True) if mirrored else found


def follower_stroke(design: Design, stroke: float) -> float:
    """The follower's own stroke, in lengths or degrees, for the program's."""
    if design.tool is None:
        return stroke
    return transmission_of(design, stroke).full_travel(stroke) / GUIDES[design.follower.motion].travel_per_lift


# Every wall and section asks for its transmission, in each frame of a drag.
_linkage_of = lru_cache(maxsize=8)(linkage_of)
_sound: dict[tuple[Tool, float], Linked] = {}
