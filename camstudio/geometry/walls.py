"""The surfaces that a cam has besides its first. Each is the same envelope with another linkage."""

import math
from dataclasses import dataclass, replace
from typing import Any

from camstudio.design.model import Design
from camstudio.geometry.followers import Linkage, assembled


@dataclass(frozen=True)
class Wall:
    place: str  # for a sentence: "On the outer wall"
    outer: bool = False  # beyond the roller
    # A conjugate pair's second cam is worked out in the mirror of the x axis. There it is an ordinary cam that turns
    # the other way and lifts as the first lets fall.
    mirrored: bool = False
    inner_radius: bool = False  # of a drum, where the track is steepest

    @property
    def opposes(self) -> bool:
        """Whether it pushes the follower back down."""
        return self.outer or self.mirrored


FIRST = Wall("")


def other_walls(design: Design) -> list[Wall]:
    """The one that opposes the first, if there is one, comes first."""
    outer = "outer" if design.cam.kind == "disc" else "upper"
    walls = {
        "groove": [Wall(f"On the {outer} wall", outer=True)],
        "conjugate": [Wall("On the second cam", mirrored=True)],
    }.get(design.closure, [])
    if design.drum and design.cam.width:
        inside = [Wall("At the upper wall's inner radius", outer=True, inner_radius=True)] * len(walls)
        walls += [Wall("At the track's inner radius", inner_radius=True), *inside]
    return walls


def wall_linkage(design: Design, stroke: float, sizes: dict[str, Any], wall: Wall) -> Linkage:
    if wall.mirrored and design.cam.second_base_radius:
        sizes = sizes | {"base_radius": 0 * sizes["base_radius"] + design.cam.second_base_radius}
    linkage = assembled(design, stroke, sizes)
    if wall.mirrored:
        linkage = replace(linkage, sense=-linkage.sense)
    if wall.outer:
        linkage = replace(linkage, side=-1, radius=sizes["radius"] + (design.cam.clearance or 0.0))
    if wall.inner_radius:
        linkage = replace(linkage, length=math.tau * (sizes["pitch_radius"] - (design.cam.width or 0.0) / 2))
    return linkage
