"""What a wavy surface does to the follower.

The ripple is a small sinusoid along the surface, with its phase unknown, so each result is an amplitude to lay
on either side of the true curve. A tip too blunt to reach the troughs feels less than this.
"""

from dataclasses import dataclass
from math import tau

import numpy as np

from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats


@dataclass(frozen=True)
class Ripple:
    acceleration: Floats  # of the tip, in lift units and seconds
    force: Floats | None  # along the normal


def ripple_of(trace: Trace) -> Ripple | None:
    mechanism = trace.mechanism
    machining, shaft, loading = mechanism.design.machining, mechanism.shaft, mechanism.loading
    if machining is None or shaft is None:
        return None
    touch = trace.contact
    omega = tau * np.abs(touch.surface_rate) * shaft.rates(trace.angle)[0] / machining.wavelength
    travel = machining.waviness / 2 / touch.lever
    force = None
    if loading:
        stiffness = np.abs(loading.rate - loading.inertia * omega**2)
        if mechanism.elastic:
            stiffness = mechanism.elastic.chain.dynamic_stiffness(omega)
        force = trace.forces_under(stiffness * travel).normal
    return Ripple(travel * omega**2 / mechanism.linkage.guide.travel_per_lift, force)
