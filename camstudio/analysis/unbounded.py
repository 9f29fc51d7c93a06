"""Where the contact has no bound to its force or stress. Every check of strength asks here, so that they agree."""

from typing import NamedTuple

import numpy as np

from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.sampling import surface_traces
from camstudio.analysis.shape import comes_to_an_edge, least_convex_radius
from camstudio.arrays import Floats, Mask
from camstudio.design.units import degrees


class Unbounded(NamedTuple):
    angle: float | None
    sentence: str


@once_per_trace
def is_unbounded(trace: Trace) -> Mask:
    """For each variant, keeping the last axis. Without loads nothing is."""
    mechanism, forces, stress = trace.mechanism, trace.governing_forces, trace.governing_stress
    if not forces:
        return np.array([mechanism.elastic is not None])
    found = np.isnan(forces.normal if stress is None else stress).any(axis=-1, keepdims=True)
    for each in surface_traces(trace):
        found = found | comes_to_an_edge(each)
    return np.asarray(found | bool(_hammer_blows(mechanism)))


def where_bounded(trace: Trace, values: Floats) -> Floats:
    """The same, with NaN for each variant that `is_unbounded`."""
    unbounded = is_unbounded(trace)
    return values if unbounded.shape == (1,) and not unbounded[0] else np.where(unbounded, np.nan, values)


def why_unbounded(trace: Trace) -> Unbounded | None:
    """For one design."""
    if not is_unbounded(trace).any():
        return None
    if not (forces := trace.governing_forces):
        return Unbounded(None, "At this resonance the vibration grows without bound, and so does the stress.")
    radius, angle = min(map(least_convex_radius, surface_traces(trace)))
    if radius <= 0:
        cause = "the cam comes to an edge"
    elif steps := _hammer_blows(trace.mechanism):
        angle, cause = steps[0], "the velocity jumps"
    else:
        index = np.isnan(forces.normal if trace.governing_stress is None else trace.governing_stress).argmax()
        left = np.ndim(trace.contact_width) and np.isnan(trace.contact_width[index])
        leaving = "the roller leaves the track" if trace.mechanism.tip.rolls else "the cam rides off the tappet"
        angle, cause = float(trace.angle[index]), leaving if left else "the follower jams"
    return Unbounded(angle, f"The stress has no bound at {degrees(angle)}, where {cause}.")


def _hammer_blows(mechanism: Mechanism) -> list[float]:
    """The angles at which a rigid follower that has mass must change its velocity at once."""
    rigid_mass = mechanism.loading and mechanism.loading.has_mass and not mechanism.elastic
    return [step.angle for step in mechanism.felt_velocity_steps] if rigid_mass else []
