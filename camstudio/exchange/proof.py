"""The proof of an export: what the written outline does to the follower."""

from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.sampling import highest
from camstudio.arrays import Points
from camstudio.geometry.riding import ride, separation


@dataclass(frozen=True)
class Proof:
    deviation: float  # the furthest that the written outline is from the true one
    lift_error: float  # the most that the ridden follower is from the commanded motion, in lift units
    lift_error_angle: float
    lift_lost: float  # the most that it falls short
    lift_allowed: float  # the lift error that the tolerance could account for


def prove(analysis: Analysis, written: Points, true: Points, tolerance: float) -> Proof:
    """Compare a polygon read back from a file with the true edge, and ride the follower on it."""
    mechanism = analysis.mechanism
    trace = analysis.trace
    stride = 1 + len(trace.angle) // 4000
    angles = np.union1d(np.arange(0, 360, 0.125), trace.angle[::stride] % 360)
    error = ride(written, mechanism.linkage, angles) - mechanism.at(angles).motion[0]
    # A follower that finds no cam under it has lost all of its stroke.
    error = np.where(np.isfinite(error), error, -mechanism.program.stroke)
    worst, angle = highest(angles, np.abs(error))
    lever = float(trace.contact.lever.min()) * mechanism.linkage.guide.travel_per_lift
    return Proof(separation(written, true), worst, angle, max(0.0, -float(error.min())), 1.05 * tolerance / lever)
