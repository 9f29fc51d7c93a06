"""An imported design, compared with the data that it came from.

The design is built afresh, as it will be when it is loaded, and its motion or its surface is measured against the
raw readings or points. So the proof covers the smoothing, the riding and the base radius together.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.mechanism import Mechanism
from camstudio.arrays import Floats, Indices, as_xy
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.synthesis.measurement.motion_recovery import Recovered
from camstudio.synthesis.measurement.riding_back import unreached_depth
from camstudio.synthesis.measurement.specimen import Readings, Specimen

_RESOLUTIONS = 3  # about ten standard deviations of the noise
_ALWAYS_ALLOWED = 0.005  # mm, or degrees of an arm: less than a cam is cut to
_SHARE_ALLOWED = 5e-4  # of the stroke
_MOST_OVERSHOOT = 0.04  # of the stroke


@dataclass(frozen=True)
class Proof:
    residual: float  # the largest
    allowed: float
    of_motion: bool  # in lift units; otherwise they are lengths, normal to the surface
    angle: float  # the cam angle of the largest
    lines: list[int]  # of the file, where the worst of those that are beyond what is allowed lie
    overshoot: float  # how far the curve swings beyond all the readings, if that is too far


def prove(recovered: Recovered, specimen: Specimen, smoothing: float, excused: Sequence[int] = ()) -> Proof:
    """The `excused` lines are known to be off the curve."""
    design, mechanism = recovered.design, Mechanism(recovered.design)
    of_motion = isinstance(specimen, Readings) and specimen.by_follower
    if isinstance(specimen, Readings) and of_motion:
        angle, residual, lines = _of_motion(mechanism, specimen, recovered.removed)
    else:
        angle, residual, lines = _of_surface(mechanism, specimen, recovered)
    residual = np.where((lines == 0) | np.isin(lines, excused), 0, residual)
    stroke = float(np.ptp(specimen.value if isinstance(specimen, Readings) else np.abs(specimen.outline)))
    least = _ALWAYS_ALLOWED if of_motion and design.angular_lift else design.from_metric(_ALWAYS_ALLOWED)
    allowed = max(_RESOLUTIONS * specimen.resolution * max(smoothing, 1), _SHARE_ALLOWED * stroke, least)
    worst = np.argsort(-residual)[:8]
    named = sorted(line for line in lines[worst[residual[worst] > allowed]].tolist() if line > 0)
    overshoot = _overshoot(specimen) if isinstance(specimen, Readings) else 0.0
    overshoot = overshoot if overshoot > _MOST_OVERSHOOT * stroke + allowed else 0.0
    return Proof(float(residual[worst[0]]), allowed, of_motion, float(angle[worst[0]]), named, overshoot)


def _of_motion(mechanism: Mechanism, readings: Readings, removed: complex) -> tuple[Floats, Floats, Indices]:
    """For each reading: its angle, how far the design's displacement is from it, and its line."""
    value = readings.value - (removed * np.exp(1j * np.radians(readings.angle))).real
    program = mechanism.program
    apart = value - program.at(program.stations(readings.angle * (program.extent / (readings.span or 360))))[0]
    return readings.angle, np.abs(apart - np.median(apart)), readings.lines


def _of_surface(mechanism: Mechanism, specimen: Specimen, recovered: Recovered) -> tuple[Floats, Floats, Indices]:
    """For the points that the follower can reach: their cam angles, distances from the surface, and lines."""
    from scipy.spatial import KDTree

    place, normal, residual, lines = specimen.points
    some = np.union1d(np.arange(0, len(place), 1 + len(place) // 5000), np.argsort(-np.abs(residual))[:1000])
    place, points, lines = place[some], (place + normal * residual)[some], lines[some]
    angle = np.union1d(mechanism.program.every(0.05), _both_sides_of_steps(mechanism))
    pair = mechanism.kinematics
    profile = mechanism.at(angle).contact.profile * pair.cam.to_cam(np.array(recovered.start))
    distance = distance_to(points, subdivided(profile))
    if specimen.span is None:
        # Next to a hollow, the surface is the follower's own shape.
        depth = unreached_depth(place, specimen.outline, pair)
        distance = np.where(depth > 1e-5 * np.abs(place).max(), np.abs(residual[some]), distance)
    if recovered.removed:
        distance = np.abs(residual[some])
    nearest = KDTree(as_xy(profile)).query(as_xy(points))
    return angle[nearest[1]], distance, lines


def _both_sides_of_steps(mechanism: Mechanism) -> Floats:
    at = np.array([step.angle for step in mechanism.program.velocity_steps])
    return np.concatenate([at, (at - 1e-7) % 360])


def _overshoot(readings: Readings) -> float:
    curve = readings.curve(np.linspace(0, readings.span or 360, 1441))
    return float(max(curve.max() - readings.value.max(), readings.value.min() - curve.min()))
