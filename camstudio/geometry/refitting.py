"""Changing the kind of follower, with dimensions that suit the cam that is already there."""

import math
from typing import Any

import numpy as np

from camstudio.design.conversion import rescaled
from camstudio.design.edits import with_values
from camstudio.design.errors import DesignError, FieldPath
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.units import round_step, tidy
from camstudio.geometry.followers import linkage_of
from camstudio.motion.cycle import joint_levels


def with_follower(design: Design, motion: str, tip: str) -> Design:
    """Dimensions that still work are kept. Between slide and arm, lifts are scaled to keep the cam's size."""
    old, base = design.follower, design.cam.base_radius
    step = round_step(base / 20)

    def neat(length: float) -> float:
        return tidy(step * round(length / step))

    radius = old.radius or (neat(base / 4) if tip in ("roller", "shoe") else None)
    prime_radius = base + (radius or 0.0) * (tip in ("roller", "shoe"))
    levels = joint_levels(design.segments)
    stroke = max(levels) - min(levels)
    mean_radius = (
        prime_radius + (math.radians(stroke) * (old.arm_length or 2 * base) if design.oscillating else stroke) / 2
    )
    # At mid-stroke the tip then moves straight away from the axis, which keeps the pressure angle low.
    length = neat(2 * mean_radius)
    fresh: dict[str, Any] = {"offset": 0.0}
    if motion == "oscillating":
        fresh = {
            "arm_length": length,
            "pivot_distance": neat(math.hypot(length, mean_radius)),
            "face_offset": 0.0,
        }

    def attempt(dimensions: dict[str, Any]) -> Design:
        fields = {"motion": motion, "tip": tip, "radius": radius} | dimensions
        changes: dict[FieldPath, Any] = {("follower", key): value for key, value in fields.items()}
        changed = with_values(design, changes)
        factor = 1.0
        if motion != old.motion:
            per_degree = float(f"{math.radians(changed.follower.arm_length or length):.1g}")
            factor = per_degree if design.oscillating else 1 / per_degree
            changed = rescaled(changed, lambda kind, value: tidy(value * factor) if kind is LIFT else value)
        linkage_of(changed, stroke * factor)
        return changed

    try:
        return attempt({})
    except DesignError:
        return attempt(fresh)


def with_kind(design: Design, kind: str, closure: str) -> Design:
    """Another kind of cam, as steep as this one, with a follower that suits it."""
    closure = "spring" if kind in ("barrel", "face") or (closure == "conjugate" and kind != "disc") else closure
    follower, drum = design.follower, kind in ("barrel", "face")
    tip = "roller" if drum or closure == "groove" or (kind == "linear" and follower.tip == "flat") else follower.tip
    design = with_follower(design, "translating" if drum else follower.motion, tip)
    linkage = linkage_of(design, 0.0)
    stroke = float(np.ptp(joint_levels(design.segments))) * linkage.guide.travel_per_lift * linkage.reach
    radius = design.cam.base_radius + (linkage.radius or 0.0) + stroke / 2
    changes: dict[FieldPath, Any] = {("cam", "kind"): kind, ("cam", "closure"): closure}
    if kind == "linear":
        changes["cam", "length"] = design.cam.length or float(f"{math.tau * radius:.2g}")
    if drum:
        changes["cam", "pitch_radius"] = design.cam.pitch_radius or float(
            f"{radius + (design.cam.width or 0.0) / 2:.2g}"
        )
        changes["follower", "offset"] = None
    return with_follower(with_values(design, changes), design.follower.motion, tip)
