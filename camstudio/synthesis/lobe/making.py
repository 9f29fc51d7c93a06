"""A lobe's segments: a ramp, two flanks, a ramp and the base circle."""

import dataclasses
import math

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.valve.card import CRANK_PER_CAM, checking_level, checking_lift_of
from camstudio.design.errors import DesignError
from camstudio.design.model import Design, Segment
from camstudio.design.units import LENGTH, to_digits
from camstudio.motion.mirroring import mirrored
from camstudio.synthesis.lobe.flanks import Side
from camstudio.synthesis.lobe.request import LobeRequest, ramps_of
from camstudio.synthesis.lobe.search import Found, Limit, Rig, best_flank

_MOST_OF_A_TURN = 359.0


def flanks_for(design: Design, request: LobeRequest, any_will_do: bool = False) -> tuple[Found, Found]:
    """The opening flank and the closing one, with the same acceleration at the nose."""
    rig = Rig(design, request)
    sides = _sides(rig, design)
    if sides[0] == sides[1]:
        both = best_flank(rig, sides[0], (1, -1), any_will_do)
        return both, both
    found = [best_flank(rig, side, (sense,)) for side, sense in zip(sides, (1, -1), strict=True)]
    if not any(each.governing for each in found):
        # The flank that needs the harder nose decides when the valve floats, so the other takes that nose from it.
        gentler = int(found[1].nose > found[0].nose)
        side = dataclasses.replace(sides[gentler], nose=found[1 - gentler].nose)
        found[gentler] = best_flank(rig, side, (1 - 2 * gentler,), any_will_do)
    return found[0], found[1]


def governing(flanks: tuple[Found, Found]) -> tuple[Limit, ...]:
    return tuple(limit for limit in Limit if any(limit in each.governing for each in flanks))


def segments_of(opening: Found, closing: Found) -> tuple[Segment, ...]:
    rise, fall = opening.flanks.segment(opening.row), mirrored(closing.flanks.segment(closing.row))
    fall = replace(fall, start_acceleration=to_digits(opening.nose, 9))
    lobe = *opening.flanks.side.ramp.segments(1), rise, fall, *closing.flanks.side.ramp.segments(-1)
    return *lobe, Segment("dwell", round(360 - math.fsum(each.span for each in lobe), 9))


def _sides(rig: Rig, design: Design) -> list[Side]:
    request, level = rig.request, checking_level(rig.mechanism)
    if level >= rig.stroke:
        checking = design.show(checking_lift_of(design), LENGTH)
        reason = f"the lobe would never pass the checking lift of {checking}. Give it more, or check at less."
        raise DesignError(reason, ("lift",))
    ramps = ramps_of(design, request)
    for ramp, prefix in zip(ramps, ("", "closing_"), strict=True):
        if ramp.height > rig.stroke / 2:
            reason = f"{design.show(ramp.height, LENGTH)} is over half of the lift and the lash. Make it lower."
            raise DesignError(reason, (f"{prefix}ramp_height",))
        if ramp.height and np.any(rig.judged(ramp.run_in(21)[:, None])[0].get(Limit.HOLLOW, 0.0) < 0):
            reason = "the ramp comes up to speed so abruptly that it would be hollow. Make it slower, or higher."
            raise DesignError(reason, (f"{prefix}ramp_velocity",))
    to_nose = [request.duration / CRANK_PER_CAM * each for each in (request.opening_share, 1 - request.opening_share)]
    least = [degrees + ramp.span for degrees, ramp in zip(to_nose, ramps, strict=True)]
    return [
        Side(ramp, rig.stroke, level, degrees, _MOST_OF_A_TURN * share / sum(least))
        for ramp, degrees, share in zip(ramps, to_nose, least, strict=True)
    ]
