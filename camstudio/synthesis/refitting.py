"""Changing the kind of cam or follower, with dimensions that suit the cam that is already there."""

from typing import Any

import numpy as np
from msgspec.structs import replace

from camstudio.design.edits import with_values
from camstudio.design.errors import FieldPath
from camstudio.design.kind_rules import rules_of
from camstudio.design.model import Design
from camstudio.design.units import tidy, to_digits
from camstudio.geometry.transmissions import follower_stroke
from camstudio.kinds.kind import kind_of
from camstudio.motion.cycle import joint_angles, joint_levels
from camstudio.synthesis.follower_fitting import fitted_follower
from camstudio.synthesis.starting_linkages import with_linkage


def with_follower(design: Design, motion: str, tip: str) -> Design:
    """Dimensions that still work are kept. Between slide and arm, lifts are scaled to keep the cam's size.

    A tool keeps its motion, and gets a linkage that the new follower can drive.
    """
    if design.tool and motion != design.follower.motion:
        design = with_linkage(design, "ratio" if motion == "translating" else "slider")
    return fitted_follower(design, motion, tip)


def with_kind(design: Design, name: str, closure: str) -> Design:
    """Another kind of cam, as steep as this one, with the nearest closure and follower that it can take."""
    rules = rules_of(name, closure)
    motion, tip = design.follower.motion, design.follower.tip
    design = with_follower(
        design,
        "translating" if (("follower", "motion"), motion) in rules.refused else motion,
        "roller" if (("follower", "tip"), tip) in rules.refused else tip,
    )
    old, lift = kind_of(design), follower_stroke(design, float(np.ptp(joint_levels(design.segments))))
    pair = old.kinematics(design, 0.0)
    mean_radius = design.cam.base_radius + pair.tip.radius + lift * pair.guide.travel_per_lift * pair.guide.reach / 2
    chosen: dict[FieldPath, Any] = {("cam", "kind"): name, ("cam", "closure"): rules.closures[0]}
    new = kind_of(replace(design, cam=replace(design.cam, kind=name, closure=closure)))
    if name == "disc":  # on which they would look like a kind that was forgotten
        chosen |= {("cam", "length"): None, ("cam", "pitch_radius"): None}
    changed = with_values(design, chosen | dict(new.refitted(design, mean_radius)))
    if design.cam.open and not new.makes_sectors:
        changed = _over_a_whole_turn(changed)
    pivots = {kind.pivot_distance_for(pair.guide.reach, mean_radius, lift) for kind in (old, new)}
    if design.oscillating and len(pivots) > 1:  # the arm is kept, so that its tip moves as far
        place = new.pivot_distance_for(pair.guide.reach, mean_radius, lift)
        changed = with_values(changed, {("follower", "pivot_distance"): to_digits(place, 3)})
    return with_follower(changed, design.follower.motion, design.follower.tip)


def _over_a_whole_turn(design: Design) -> Design:
    factor = 360 / joint_angles(design.segments)[-1]
    return replace(design, segments=tuple(replace(each, span=tidy(each.span * factor)) for each in design.segments))
