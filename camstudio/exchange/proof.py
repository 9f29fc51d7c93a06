"""The proof of an export: what the written outline does to the follower."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.sampling import highest, sampled
from camstudio.arrays import Floats, Points
from camstudio.design.errors import Refused
from camstudio.design.fields import LIFT
from camstudio.design.units import LENGTH, degrees
from camstudio.exchange.edges import normals_of
from camstudio.geometry.edges import Edge, last_angle
from camstudio.geometry.nearness import distance_to, subdivided
from camstudio.geometry.outlines import points_of
from camstudio.geometry.riding import ride
from camstudio.geometry.tips import tip_of
from camstudio.geometry.walls import Track


@dataclass(frozen=True)
class Proof:
    deviation: float  # the furthest that the written outline is from the true one
    lift_error: float  # the most that the ridden follower is from the commanded motion, in lift units
    lift_error_angle: float
    lift_lost: float  # the most that it falls short
    lift_allowed: float  # the lift error that the tolerance could account for


def prove(analysis: Analysis, edge: Edge, part: Points, deviation: float, tolerance: float) -> Proof:
    """Ride the follower on a closed polygon that was got from a file, and that runs the way the edge does."""
    mechanism = next(wall for wall in analysis.mechanism.walls if wall.track is edge.track)
    trace, pair, program = sampled(mechanism), mechanism.kinematics, mechanism.program
    angles = trace.angle[:: 1 + len(trace.angle) // 4000]
    if program.cycle.repeats:
        angles = np.union1d(program.every(0.125), angles % 360)
    else:  # a knife edge would slip off the very corner
        inset = 0.02
        if pair.cam.turns_in_plane and not tip_of(analysis.design.follower).has_breadth:
            # Backlash is ridden as a radius on it, which must not catch on the step of a snail.
            inset += np.degrees(2 * pair.tip.radius / np.abs(part).min())
        inset = min(inset, program.extent / 100)
        angles = np.union1d(program.every(0.125), angles).clip(inset, program.extent - inset)
    if edge.end_radius or not pair.cam.rigid_in_plane:
        part = subdivided(part)
    ridden = (
        _ride_in_slot(edge.track, part, angles)
        if edge.end_radius
        else ride(mechanism.wall.as_built(part), pair, angles)
    )
    lift = mechanism.at(angles).motion[0]
    # A follower that finds no cam under it has lost all of its stroke.
    error = np.where(np.isfinite(ridden), (ridden - lift) * pair.side * pair.transmission.sense, -program.stroke)
    worst, angle = highest(angles, np.abs(error))
    per_lift = float((trace.contact.normal_velocity_ratio * np.abs(trace.slopes[1])).min())
    return Proof(deviation, worst, angle, max(0.0, -float(error.min())), 1.05 * tolerance / per_lift)


def _ride_in_slot(track: Track, slot: Points, angles: Floats) -> Floats:
    """The roller is inside the outline, so it is ridden on one wall of it, and on half of that at a time."""
    lifts, forwards = [], last_angle(track) > 0
    for half in np.array_split(angles, 2):
        ends = track.contact_at([half[0] - 20, half[-1] + 20]).profile
        first, last = np.abs(slot - ends[:: 1 if forwards else -1, None]).argmin(axis=1)
        wall = np.take(slot, np.arange(first - 1, first + (last - first) % len(slot) + 2), mode="wrap")
        lifts.append(ride(wall, track.kinematics, half, closed=False))
    return np.concatenate(lifts)


def errors_from(edge: Edge, path: Points, distance: float) -> Floats:
    """The metal too many at each true point, once all within `distance` of a closed path is taken away."""
    return (distance_to(points_of(edge.runs), subdivided(path)) - abs(distance)) * np.sign(distance)


def part_with(edge: Edge, errors: Floats) -> Points:
    """The edge's outline, with that much metal too many at each true point."""
    moved = points_of(edge.runs) + errors * normals_of(edge.runs)
    return np.concatenate([moved, *(run.points for run in edge.closing)])


def worst_of(proofs: Iterable[Proof]) -> Proof:
    found = list(proofs)
    worst = max(found, key=lambda proof: proof.lift_error / proof.lift_allowed)
    deviation, lost = max(proof.deviation for proof in found), max(proof.lift_lost for proof in found)
    return Proof(deviation, worst.lift_error, worst.lift_error_angle, lost, worst.lift_allowed)


def verdict(analysis: Analysis, proof: Proof, tolerance: float, force: bool) -> tuple[str, list[str]]:
    """The proof in a sentence, and any warnings. Raises Refused if it failed and was not forced."""
    design, trimmed = analysis.design, analysis.check("undercut").status == "fail"
    error = "error at the tool" if design.tool else "lift error"
    sentence = (
        f"Read back and ridden: the worst deviation is {design.show(proof.deviation, LENGTH, 3)} (tolerance "
        f"{design.show(tolerance, LENGTH)}), and the {error} is {design.show(proof.lift_error, LIFT, 3)}."
    )
    faithful = proof.deviation <= tolerance and (trimmed or proof.lift_error <= proof.lift_allowed)
    if not faithful and not force:
        raise Refused(f"The outline failed its proof. {sentence} Try another style or tolerance, or force the export.")
    warnings = [] if faithful else ["The outline failed its proof, and was written only because it was forced."]
    if trimmed:
        lost = f"{design.show(proof.lift_lost, LIFT)}, at {degrees(proof.lift_error_angle)}"
        warnings.append(f"The undercut loops were trimmed. Lift lost: {lost}.")
    return sentence, warnings
