"""Where a linkage's parts are in the machine's frame, for the collision check and the animation."""

from typing import Any, NamedTuple

import numpy as np

from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.linkages import Cranked, FourBar, Slider, Slot
from camstudio.geometry.transmissions import Linked, Transmission
from camstudio.records import record


class Bar(NamedTuple):
    """A straight part, between the centres of its joints."""

    name: str  # "crank", "link", "rocker" or "yoke"
    start: Any
    end: Any


@record
class LinkageParts:
    """Each place is a complex number, or an array of them that has the shape of the travels that were given.

    To turn a dragged place into a key of `[tool]`, take `pivot` from it.
    """

    pivot: Any  # the arm's, on which the crank turns
    pin: Any  # the crank's
    tool: Any  # the link's far joint, on the slider or rocker; or the middle of a yoke's slot
    bars: tuple[Bar, ...]  # the crank, and then the link and rocker, or the yoke's slot as far as the pin uses it
    rocker_pivot: Any = None
    direction: complex | None = None  # unit, of a sliding tool's positive lift
    line: tuple[Any, Any] | None = None  # where a sliding `tool` stands at a lift of 0, and at the full stroke


def linkage_parts(pair: CamFollowerPair, travel: Any) -> LinkageParts | None:
    """At these travels of the follower, in radians, such as `trace.follower_motion[0]`.

    `pair` is the first wall's: `mechanism.kinematics`. None without a tool, and for a ratio, which has no shape.
    """
    return parts_about(pair.guide.anchor, pair.transmission, travel)


def parts_about(pivot: Any, linked: Transmission, travel: Any) -> LinkageParts | None:
    """The same, with the arm's pivot at this place."""
    if not isinstance(linked, Linked) or not isinstance(linkage := linked.linkage, Cranked):
        return None
    pin, ends = pivot + linkage.pin(travel), linked.travel(np.array([0.0, linked.stroke]))
    crank = Bar("crank", pivot + 0 * pin, pin)
    if isinstance(linkage, Slot):
        direction = linkage.direction
        across = (linkage.pin(np.linspace(0, linked.swing, 33)) / direction).imag

        def on_slot(travel: Any, place: float) -> Any:
            return pivot + ((linkage.pin(travel) / direction).real + 1j * place) * direction

        low, high = float(across.min()), float(across.max())
        yoke, middle = Bar("yoke", on_slot(travel, low), on_slot(travel, high)), (low + high) / 2
        line = on_slot(ends[0], middle), on_slot(ends[1], middle)
        return LinkageParts(pivot, pin, on_slot(travel, middle), (crank, yoke), None, direction, line)
    assert isinstance(linkage, Slider | FourBar)
    joint = pivot + linkage.joint(travel)
    bars = crank, Bar("link", pin, joint)
    if isinstance(linkage, Slider):
        line = pivot + linkage.joint(ends[0]), pivot + linkage.joint(ends[1])
        return LinkageParts(pivot, pin, joint, bars, None, linkage.direction, line)
    fixed = pivot + linkage.rocker_pivot
    return LinkageParts(pivot, pin, joint, (*bars, Bar("rocker", fixed + 0 * joint, joint)), fixed)
