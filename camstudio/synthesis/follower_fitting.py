"""Another follower, with dimensions that suit the cam that is already there."""

import math
from typing import Any

import numpy as np

from camstudio.design.conversion import rescaled
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.rollers import roller_of
from camstudio.design.units import round_step, tidy, to_digits
from camstudio.geometry.tips import TIPS
from camstudio.geometry.transmissions import follower_stroke
from camstudio.kinds.kind import kind_of
from camstudio.motion.cycle import joint_levels


def fitted_follower(design: Design, motion: str, tip: str) -> Design:
    """Dimensions that still work are kept. Between slide and arm, lifts are scaled to keep the cam's size.

    A design with a tool must keep its `motion`, which the linkage depends on.
    """
    old, base, kind = design.follower, design.cam.base_radius, kind_of(design)
    step = round_step(base / 20)

    def neat(length: float) -> float:
        return tidy(step * round(length / step))

    def lift_factor(arm_length: float) -> float:
        per_degree = to_digits(math.radians(arm_length), 1)
        return 1.0 if motion == old.motion else per_degree if design.oscillating else 1 / per_degree

    radius = old.radius or (neat(base / 4) if TIPS[tip].sized else None)
    size: dict[str, Any] = {"radius": radius, "diameter": None}
    if TIPS[tip].rolls and tip == old.tip:
        size = {}
    elif TIPS[tip].rolls and (part := roller_of(design)):  # back to the part, whatever a shoe's radius has been
        radius, size = part.diameter / 2, {"radius": None, "diameter": None}
    prime_radius = base + (radius if radius and TIPS[tip].sized else 0.0)
    lift = float(np.ptp(joint_levels(design.segments)))
    stroke = follower_stroke(design, lift)
    rise = math.radians(stroke) * (old.arm_length or 2 * base) if design.oscillating else stroke
    mean_radius = prime_radius + rise / 2
    length = neat(2 * mean_radius)
    fresh: dict[str, Any] = {"offset": 0.0}
    if motion == "oscillating":
        pivot_distance = neat(kind.pivot_distance_for(length, mean_radius, stroke * lift_factor(length)))
        fresh = {"arm_length": length, "pivot_distance": pivot_distance, "face_offset": 0.0, "pivot_height": None}

    def attempt(dimensions: dict[str, Any]) -> Design:
        fields = {"motion": motion, "tip": tip} | size | dimensions
        changes: dict[FieldPath, Any] = {("follower", key): value for key, value in fields.items()}
        changed = with_values(design, changes)
        if (factor := lift_factor(changed.follower.arm_length or length)) != 1:
            changed = rescaled(changed, lambda quantity, value: tidy(value * factor) if quantity is LIFT else value)
        kind.assembled(changed, lift * factor)
        return changed

    try:
        return attempt({})
    except DesignError:
        return attempt(fresh)
