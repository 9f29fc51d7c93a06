"""Measured points laid over a design."""

from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Mechanism
from camstudio.arrays import Floats, Points, as_xy, dot
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError, Refused
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, degrees
from camstudio.synthesis.measurement.specimen import Specimen


@dataclass(frozen=True, eq=False)
class Inspection:
    points: Points  # turned into the design's frame
    angle: Floats  # the cam angle at which the follower meets each
    deviation: Floats  # along the normal; positive is metal too many
    turned: float  # degrees anticlockwise
    tolerance: float
    passed: bool
    verdict: str
    surface: Points  # the true one
    normals: Points  # its normal at each point


def usual_tolerance(design: Design) -> float:
    """What fast cams are usually held to."""
    return 0.013 if design.units == "mm" else 0.0005


def require_inspectable(analysis: Analysis) -> None:
    if not analysis.mechanism.kinematics.cam.turns_in_plane:
        raise Refused("Only a disc cam can be inspected.")
    if not analysis.mechanism.cycle.repeats:
        raise Refused("Only a cam that goes all the way round can be inspected, and this one is open.")
    if analysis.check("undercut").status == "fail":
        raise Refused("The design is undercut, so it has no surface to measure against. Mend that first.")


def inspect(analysis: Analysis, specimen: Specimen, tolerance: float | None = None) -> Inspection:
    """Against whichever of the cam's surfaces the points fit better."""
    tolerance = usual_tolerance(analysis.design) if tolerance is None else tolerance
    if not 0 < tolerance < 1e5:
        raise DesignError(f"{tolerance:g} is out of range. Give more than 0.", ("tolerance",))
    require_inspectable(analysis)
    surfaces = filter(None, (analysis.mechanism, analysis.mechanism.opposite))
    found = [_against(mechanism, specimen, tolerance) for mechanism in surfaces]
    return min(found, key=lambda each: round(float(np.abs(each.deviation).mean()) / tolerance, 1))


def _rough_turn(points: Points, profile: Points) -> float:
    """The turn in radians, to half a degree, that makes the radii of (n,) points best match those of a profile."""
    turns = np.radians(np.arange(0, 360, 0.5))
    radii = np.interp(np.angle(points) + turns[:, None], np.angle(profile), np.abs(profile), period=2 * np.pi)
    return float(turns[((radii - np.abs(points)) ** 2).mean(axis=1).round(12).argmin()])


def _against(mechanism: Mechanism, specimen: Specimen, tolerance: float) -> Inspection:
    """Only the angle is aligned. An axis that is out of place is an error of the part, and shows as one."""
    from scipy.optimize import minimize_scalar
    from scipy.spatial import KDTree

    design, wall, true = mechanism.design, mechanism.wall, mechanism.at(np.arange(0, 360, 0.02))
    profile, normal = true.contact.profile, true.contact.profile_normal
    if wall.mirrored:
        profile, normal = profile.conj(), normal.conj()
    tree = KDTree(as_xy(profile))
    place, outward, residual, lines = specimen.points
    measured = np.flatnonzero(lines)[np.argsort(lines[lines != 0], kind="stable")]
    points = (place + outward * residual * mechanism.kinematics.side)[measured]

    def compared(points: Points) -> tuple[np.ndarray, Floats]:
        """The index of the nearest point of the surface, and the distance along its normal."""
        nearest = tree.query(as_xy(points))[1]
        return nearest, dot(points - profile[nearest], normal[nearest])

    rough = _rough_turn(points[:: 1 + len(points) // 500], profile[::10])
    some = points[:: 1 + len(points) // 2000]
    best = minimize_scalar(
        lambda turn: (compared(some * np.exp(1j * turn))[1] ** 2).mean(),
        bounds=(rough - 0.02, rough + 0.02),
        options={"xatol": 1e-8},
    ).x
    points = points * np.exp(1j * best)
    nearest, deviation = compared(points)
    worst, outside = int(np.abs(deviation).argmax()), int((np.abs(deviation) > tolerance).sum())
    turned, band = float(signed(np.degrees(best))), f"±{design.show(tolerance, LENGTH)}"
    count = f"{outside} of {len(points)} points are beyond" if outside else f"all {len(points)} points are within"
    side, where = "proud" if deviation[worst] > 0 else "under size", degrees(float(true.angle[nearest[worst]]))
    verdict = (
        f"{'Out of' if outside else 'In'} tolerance: {count} {band}. The worst is "
        f"{design.show(abs(float(deviation[worst])), LENGTH, 3)} {side}, at {where}. "
        f"The points were turned by {degrees(round(turned, 2) + 0.0, 2)} to fit best."
    )
    if wall.opposes:
        verdict += f" They lie {wall.place.lower()}."
    return Inspection(
        points, true.angle[nearest], deviation, turned, tolerance, not outside, verdict, profile, normal[nearest]
    )
