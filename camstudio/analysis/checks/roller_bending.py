"""The check on a roller that is long for its diameter."""

import math
from functools import reduce
from typing import Any

import numpy as np

from camstudio.analysis.cam_body import greatest
from camstudio.analysis.criterion import Criterion, Finding, Margin, Verdict
from camstudio.analysis.mechanism import Mechanism, Trace
from camstudio.analysis.remedy_options import less, more
from camstudio.analysis.wall_loads import wall_loads
from camstudio.arrays import Floats
from camstudio.design.units import STRESS
from camstudio.strength.steels import BENDING_SHARE, lasting_stress


def _overhangs(mechanism: Mechanism) -> bool:
    return mechanism.kind.grooved or mechanism.kind.developed


def _length(trace: Trace) -> Any:
    """A crowned roller need be no longer than its contact."""
    mechanism, patch = trace.mechanism, trace.governing_patch
    width = min(mechanism.design.cam.width or 0.0, mechanism.design.follower.width or math.inf)
    if mechanism.design.follower.crown_radius is None or patch is None:
        return width
    return np.minimum(width, 2 * greatest(np.where(patch.pressure > 0, patch.across, 0.0)))


def _stress(trace: Trace) -> Floats:
    """In a solid bar that is evenly loaded along its length. For each variant, keeping the last axis."""
    mechanism = trace.mechanism
    lever = mechanism.roller_root if mechanism.kind.grooved else _length(trace) / (2 if _overhangs(mechanism) else 8)
    stresses = (
        force.max(axis=-1, keepdims=True, where=force < np.inf, initial=0.0)
        * (lever * 4 / math.pi / wall.mechanism.tip.radius**3)
        for wall, force in wall_loads(trace)
    )
    return reduce(np.maximum, stresses)


class RollerBending(Criterion):
    id, title, order = "roller-bending", "Roller in bending", 72
    explanation = """
        The contact stress takes the roller to be as long as the cam is wide, so a slim one must carry its load as a
        beam. It is taken at its strongest, as a solid bar: held at one end in a groove or on a drum, and otherwise
        at both. It is listed only when its stress is over 30% of the follower's allowable contact stress. A real pin
        or stud is weaker, so give the roller's ratings too.

        **To mend it,** use a larger roller, or a narrower cam.
    """
    quantity = STRESS
    at_idle_too = greater_is_worse = True
    remedies = more("follower", "radius"), less("cam", "width")

    def applies(self, mechanism: Mechanism) -> bool:
        return mechanism.tip.rolls and bool(mechanism.design.cam.width)

    def _aim(self, mechanism: Mechanism) -> float:
        """A roller of no named material is taken to be case-hardened."""
        allowable = mechanism.pair.allowable.get("follower") if mechanism.pair else None
        return BENDING_SHARE * allowable if allowable else lasting_stress(mechanism.design)

    def reserve(self, trace: Trace) -> Margin | None:
        return 1 - _stress(trace) / self._aim(trace.mechanism) if trace.governing_forces else None

    def describe(self, trace: Trace, verdict: Verdict) -> Finding | None:
        if not verdict.broken:
            return None
        design, stress, aim = trace.mechanism.design, float(_stress(trace)[0]), self._aim(trace.mechanism)
        message = (
            f"Even as a solid bar held at {'one end' if _overhangs(trace.mechanism) else 'both ends'}, the roller is "
            f"bent to {design.show(stress, STRESS)}, and the aim is {design.show(aim, STRESS)}."
        )
        return Finding(message, stress, advice="Use a larger roller, or a narrower cam.", aim=aim)
