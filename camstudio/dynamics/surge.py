"""Waves in a coil spring that has one end fixed and the other driven by the cam.

The coils have modes at 1, 2, 3, ... times the surge frequency. A harmonic of amplitude A, at r times the frequency of
the nearest mode, adds to the force at either end as would a static deflection of

    2·A·r² / |1 − r² + 2iζr|

which is A/ζ at resonance. That is the mode's term in the series for a uniform rod.
"""

import numpy as np

from camstudio.arrays import Floats, Reals

DAMPING_RATIO = 0.01  # assumed, for a bare steel coil with no damper
TOLERANCE = 0.05  # on the surge frequency and the speed together: a harmonic this near is taken to be at resonance


def surge_deflections(amplitudes: Floats, least_ratio: Reals, greatest_ratio: Reals) -> Floats:
    """The equivalent deflection from each harmonic, in the unit of `amplitudes`, which are those of orders 1, 2, ...

    The ratios are of the surge frequency to the cam's, which differ if the shaft runs up. Columns of them give rows.
    """
    order = np.arange(1, len(amplitudes) + 1)
    low, high = (1 - TOLERANCE) * order / greatest_ratio, (1 + TOLERANCE) * order / least_ratio
    mode = np.maximum(np.round((low + high) / 2), 1)
    r = np.clip(mode, low, high) / mode
    return 2 * amplitudes * r**2 / np.hypot(1 - r**2, 2 * DAMPING_RATIO * r)
