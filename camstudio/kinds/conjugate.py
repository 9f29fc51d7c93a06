"""Two discs on one shaft, which drive two tips of one follower in turn."""

from typing import Any

import numpy as np

from camstudio.design.errors import DesignError
from camstudio.design.model import Design
from camstudio.geometry.walls import FIRST, Wall
from camstudio.kinds.disc import Disc


class Conjugate(Disc):
    title = "Conjugate pair"
    about = "Two plates drive two tips both ways, with no spring."
    order = 30
    closure = picture = "conjugate"
    closures = ("conjugate",)
    walls = (FIRST, Wall("second cam", "PROFILE_2", mirrored=True))
    wall_noun, holder_noun = "cam", "second cam"
    can_be_balanced = False

    def base_of(self, design: Design, wall: Wall) -> Any:
        if wall.mirrored and design.cam.second_base_radius:
            return design.cam.second_base_radius
        return design.cam.base_radius

    def refusal(self, design: Design, stroke: float) -> DesignError:
        if np.isnan(self.kinematics(design, stroke).guide.rest):
            return super().refusal(design, stroke)
        return DesignError(
            "the follower cannot reach a second cam of this size. Make it nearer the first's.",
            ("cam", "second_base_radius"),
        )
