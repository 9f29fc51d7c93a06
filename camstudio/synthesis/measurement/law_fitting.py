"""Standard laws for a measured motion.

The fitted moves become segments at the round angles and levels that a designer would have used. What is left
between two moves is a dwell, if it is long enough to be one. Angles are in degrees, and levels in lift units.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import Analysis, analyze
from camstudio.analysis.check import listed
from camstudio.analysis.comparison import differences
from camstudio.design.angles import within_a_turn
from camstudio.design.errors import Refused
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment, SplinePoint
from camstudio.design.units import LENGTH, degrees, round_step, tidy, to_digits
from camstudio.geometry.nearness import separation
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, cycle_of
from camstudio.motion.measured import Measured, measured_of
from camstudio.motion.program import Program
from camstudio.synthesis.measurement.motion_recovery import base_at, with_base
from camstudio.synthesis.measurement.move_fitting import SHORTEST_DWELL, Move, grid_of, moves_of

_MOST_SPLINE_POINTS = 60


@dataclass(frozen=True)
class Fitted:
    design: Design
    measured: Design  # on the same base circle
    deviation: float  # the greatest difference in displacement
    notes: tuple[str, ...]


class _Joint(NamedTuple):
    law: str  # of the segment that starts here
    angle: float
    level: float


def fit_laws(design: Design, tolerance: float | None = None) -> Fitted:
    """A law is accepted if it stays within `tolerance`: by default twice the resolution, or 0.1% of the stroke."""
    if design.segments[0].law != "measured" or len(design.segments) > 1:
        raise Refused("Only a measured motion can be fitted. Import one first.")
    measured = measured_of(design.segments[0])
    stroke = float(np.ptp(measured.curve(grid_of(measured))))
    finest = 0.001 if design.angular_lift else design.from_metric(0.001)  # no shop holds less
    tolerance = tolerance or max(2 * measured.resolution * (design.segments[0].smoothing or 1), stroke / 1000, finest)
    segments, turned = _segments(moves_of(measured, tolerance), measured, tolerance, cycle_of(design).unshifted)
    # The measured 0° stays 0°, so that the keyway and the working loads keep their places on the cam.
    start_angle = within_a_turn(design.start_angle + turned)
    before, after, deviation = _on_one_base(design, replace(design, segments=segments, start_angle=start_angle))

    old, new = (each.at(before.mechanism.program.every(0.1)).contact.profile for each in (before, after))
    notes = [
        f"The fitted motion is within {design.show(deviation, LIFT, 2)} of the measured one, and its outline within "
        f"{design.show(separation(new, old), LENGTH, 2)}."
    ]
    if splines := [str(number) for number, each in enumerate(segments, 1) if each.law == "spline"]:
        notes.append(
            f"No standard law fits segment {listed(splines, 8)} within {design.show(tolerance, LIFT, 2)}, "
            "so a spline is used there."
        )
    if turned:
        notes.append(f"A move runs through 0°, so the first segment starts at {degrees(start_angle)}.")
    notes += [
        f"{each.title}: {each.before} → {each.after}."
        for each in differences(before, after)
        if each.id in ("max_acceleration", "pressure-angle", "contact-stress")
    ]
    return Fitted(after.design, before.design, deviation, tuple(notes))


def _on_one_base(measured: Design, fitted: Design) -> tuple[Analysis, Analysis, float]:
    """Both, with their dwells on one circle, and the greatest difference between their displacements.

    The measured curve's lowest point is a dip of its noise, a little below the dwell that the laws rest on.
    """
    before, after = analyze(measured), analyze(fitted)
    angle = before.mechanism.program.every(0.1)
    apart = before.at(angle).motion[0] - after.at(angle).motion[0]
    dip, pair, base = float(np.median(apart)), before.mechanism.kinematics, measured.cam.base_radius
    lower, higher = -dip, dip  # the lifts at which the follower is that far below its base circle, and above
    if measured.tool:  # whose lowest need not be the follower's
        travel = float(np.median(before.at(angle).follower_motion[0] - after.at(angle).follower_motion[0]))
        lower, higher = pair.transmission.lift(-travel), pair.transmission.lift(travel)
    if not pair.cam.turns_in_plane:
        dip = 0.0
    elif base == to_digits(base, 5):  # a base radius that was given, and not found
        before = analyze(with_base(measured, base_at(pair, lower)))
    else:
        after = analyze(with_base(fitted, base_at(pair, higher)))
    return before, after, float(np.abs(apart - dip).max())


def _segments(
    moves: list[Move], measured: Measured, tolerance: float, cycle: Cycle
) -> tuple[tuple[Segment, ...], float]:
    """With the angle of the measurement at which the first starts."""
    extent = float(measured.curve.knots[-1])
    if not moves:
        return (Segment("dwell", extent),), 0.0
    if measured.curve.periodic:
        joints, turned = _from_zero(_joints(moves, moves[-1], measured.resolution, tolerance))
        joints.append(_Joint("", 360.0, joints[0].level))
    else:
        joints, turned = _open_joints(moves, extent, measured.resolution, tolerance), 0.0
    segments = tuple(
        editing.with_lift(Segment(own.law, tidy(round(end.angle - own.angle, 6))), round(end.level - own.level, 10))
        for own, end in pairwise(joints)
    )
    return _with_spline_points(segments, measured, turned, joints[0].level, tolerance, cycle), turned


def _joints(moves: list[Move], last: Move, resolution: float, tolerance: float) -> list[_Joint]:
    """Where each move starts, and any dwell before it. The move `last` comes before the first, a turn earlier."""
    step, lowest = round_step(max(resolution, tolerance / 20)), min(each.start_level for each in moves)

    def slack(move: Move) -> float:
        """How uncertain its angles are: the more, the slower it is beside the resolution."""
        return 0.1 + min(0.4, 4 * resolution * (move.end - move.start) / max(abs(move.lift), resolution))

    joints = []
    for before, move in pairwise([last, *moves]):
        end = before.end - 360 if move is moves[0] else before.end
        level = _neat((before.end_level + move.start_level) / 2, step, 10 * step, tolerance / 8, lowest)
        if move.start - end >= SHORTEST_DWELL:
            joints.append(_Joint("dwell", _neat(end, 0.1, 1, slack(before)), level))
            joints.append(_Joint(move.law, _neat(move.start, 0.1, 1, slack(move)), level))
        else:
            angle = _neat((end + move.start) / 2, 0.1, 1, min(slack(before), slack(move)))
            joints.append(_Joint(move.law, angle, level))
    return joints


def _open_joints(moves: list[Move], extent: float, resolution: float, tolerance: float) -> list[_Joint]:
    """From 0° to `extent`. Each end is treated as a move that goes nowhere."""
    first, last = moves[0].start_level, moves[-1].end_level
    ends = Move("", 360, 360, first, first), Move("", extent, extent, last, last)
    joints = _joints([*moves, ends[1]], ends[0], resolution, tolerance)
    return [joints[0]._replace(angle=0.0), *joints[1:-1], joints[-1]._replace(angle=extent)]


def _from_zero(joints: list[_Joint]) -> tuple[list[_Joint], float]:
    """In order from a joint at 0°: one that splits a dwell, or else the nearest, with the angle that it was at."""
    joints = sorted((each._replace(angle=each.angle % 360) for each in joints), key=lambda each: each.angle)
    if not joints[0].angle:
        return joints, 0.0
    if joints[-1].law == "dwell":
        return [joints[-1]._replace(angle=0.0), *joints], 0.0
    turned = joints[-1 if 360 - joints[-1].angle < joints[0].angle else 0].angle
    moved = (each._replace(angle=(each.angle - turned) % 360) for each in joints)
    return sorted(moved, key=lambda each: each.angle), turned


def _neat(value: float, fine: float, coarse: float, slack: float, origin: float = 0.0) -> float:
    """The nearest `coarse` step from `origin` if that is within `slack`, and otherwise the nearest `fine` one."""
    steps = (value - origin) / coarse
    if abs(steps - round(steps)) * coarse <= slack:
        return coarse * round(steps) + origin
    return fine * round((value - origin) / fine) + origin


def _with_spline_points(
    segments: tuple[Segment, ...], measured: Measured, turned: float, start_level: float, tolerance: float, cycle: Cycle
) -> tuple[Segment, ...]:
    """Give each spline more and more evenly spread points, until it follows the curve from the angle `turned` on."""
    counts = {index: 1 for index, each in enumerate(segments) if each.law == "spline"}
    program, grid = Program(segments, cycle), grid_of(measured)
    joints, levels, loose = program.joints, program.levels - program.levels[0] + start_level, list(counts)
    while loose:
        for index in loose:
            counts[index] = min(counts[index] + 1 + counts[index] // 4, _MOST_SPLINE_POINTS)
            at = np.arange(1, counts[index] + 1) / (counts[index] + 1)
            heights = measured.curve(turned + joints[index] + at * segments[index].span) - levels[index]
            points = tuple(
                SplinePoint(round(a, 7), to_digits(h, 7)) for a, h in zip(at.tolist(), heights.tolist(), strict=True)
            )
            segments = editing.swapped(segments, index, replace(segments[index], points=points))
        program = Program(segments, cycle)
        stations = program.stations(grid)
        error = np.abs(program.at(stations)[0] - program.levels[0] + start_level - measured.curve(grid + turned))
        missed = set(program.segment_of[stations.piece[error > tolerance / 2]].tolist())
        loose = [index for index in counts if counts[index] < _MOST_SPLINE_POINTS and index in missed]
    return segments
