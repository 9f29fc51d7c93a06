"""What a wavy surface does to the follower.

The ripple is a small sinusoid along the surface, with its phase unknown, so each result is an amplitude to lay
on either side of the true curve. A tip too blunt to reach the troughs feels less than this.
"""

from math import tau

import numpy as np

from camstudio.analysis.mechanism import Trace, once_per_trace
from camstudio.arrays import Floats
from camstudio.records import record


@record
class Ripple:
    acceleration: Floats  # of the tip or the tool, in lift units and seconds
    force: Floats | None  # along the normal
    motion: Floats  # of the load, in lift units


@once_per_trace
def ripple_of(trace: Trace) -> Ripple | None:
    mechanism = trace.mechanism
    machining, shaft, loading = mechanism.design.machining, mechanism.shaft, mechanism.loading
    if machining is None or shaft is None:
        return None
    contact = trace.contact
    omega = tau * np.abs(contact.surface_rate) * shaft.rates(trace.angle)[0] / machining.wavelength
    travel = machining.waviness / 2 / contact.normal_velocity_ratio
    force, gain = None, np.ones_like(omega)
    if loading:
        stiffness = np.hypot(loading.rate - (loading.inertia + trace.tool_inertia) * omega**2, loading.drag * omega)
        if mechanism.elastic:
            stiffness = mechanism.elastic.chain.dynamic_stiffness(omega.ravel()).reshape(omega.shape)
            gain = np.abs(mechanism.elastic.chain.transmissibility(omega.ravel())).reshape(omega.shape)
        force = trace.forces_under(stiffness * travel).normal
    return Ripple(travel * omega**2 / np.abs(trace.slopes[1]), force, np.abs(gain * travel / trace.slopes[1]))
