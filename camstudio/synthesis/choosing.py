"""Which laws suit a segment's neighbours, and why."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from msgspec.structs import replace

from camstudio.design.errors import DesignError
from camstudio.design.model import Condition, Segment
from camstudio.design.units import to_digits
from camstudio.motion.cycle import Cycle
from camstudio.motion.editing import Segments, with_law
from camstudio.motion.following import end_values
from camstudio.motion.laws import LAWS, rise_of
from camstudio.motion.pieces import PieceTable
from camstudio.motion.program import AGREEMENT
from camstudio.motion.segment_shapes import own_ends, own_state, shapes_of
from camstudio.motion.spline import Ends

State = tuple[float, float]  # velocity and acceleration, per radian


class Fit(IntEnum):
    SMOOTH = 0
    ONCE_MATCHED = 1
    ACCELERATION_JUMPS = 2
    VELOCITY_JUMPS = 3
    OTHER_WAY = 4  # its name contradicts the lift


@dataclass(frozen=True)
class Candidate:
    segment: Segment
    fit: Fit
    reason: str


def agree(one: float, other: float) -> bool:
    return abs(one - other) <= AGREEMENT * max(abs(one), abs(other))


def state_name(state: State) -> str:
    velocity, acceleration = state
    if velocity:
        return "accelerating motion" if acceleration else "constant velocity"
    return "reversal" if acceleration else "dwell"


def joint_fit(one: State, other: State) -> Fit:
    if all(map(agree, one, other)):
        return Fit.SMOOTH
    same_velocity, same_acceleration = np.sign(one) == np.sign(other)
    if not same_velocity:
        return Fit.VELOCITY_JUMPS
    return Fit.ONCE_MATCHED if same_acceleration else Fit.ACCELERATION_JUMPS


def candidates(segments: Segments, index: int, cycle: Cycle = Cycle.REPEATING) -> list[Candidate]:
    """Every law for one segment, those that fit its neighbours first."""
    before, after = (
        _state_or_none(segments[beside % len(segments)], side) if cycle.repeats or 0 <= beside < len(segments) else None
        for beside, side in ((index - 1, 1), (index + 1, 0))
    )
    wanted = before, after
    names = [name for name in LAWS if name != "measured" or segments[index].law == name]
    present = _present_ends(segments, index, cycle)
    found = (_candidate(segments[index], name, wanted, present) for name in names)
    return sorted(found, key=lambda candidate: candidate.fit)


def _present_ends(segments: Segments, index: int, cycle: Cycle) -> Ends:
    """As the plots have them, whichever segment decides them. At rest if the motion cannot be worked out."""
    try:
        start, end = end_values(shapes_of(segments, cycle)[index], segments[index].span)[:, 1:3].tolist()
    except DesignError:
        start = end = [0.0, 0.0]
    return Ends(tuple(start), tuple(end))


def _state_or_none(segment: Segment, side: int) -> State | None:
    try:
        return own_state(segment, side)
    except DesignError:
        return None


def _ends_or_none(segment: Segment) -> Ends | None:
    try:
        return own_ends(segment)
    except DesignError:
        return None


def _jumps_inside(segment: Segment) -> bool:
    if not LAWS[segment.law].rise:
        return False
    starts, ends = PieceTable(rise_of(segment)).ends()
    return bool((np.abs(starts[2, 1:] - ends[2, :-1]) > 1e-6).any())


def _candidate(old: Segment, name: str, wanted: tuple[State | None, State | None], present: Ends) -> Candidate:
    law, segment = LAWS[name], with_law(old, name)
    if law.direction * old.lift < 0:
        return Candidate(
            segment, Fit.OTHER_WAY, f"A {'rise' if law.direction > 0 else 'return'}: use {law.opposite} here"
        )
    if name == "dwell" and old.lift:
        return Candidate(segment, Fit.VELOCITY_JUMPS, "Takes the lift away")
    if law.follows_neighbours:
        return Candidate(segment, Fit.SMOOTH, "Follows both neighbours as they change")
    if any(row.follow for row in segment.conditions):
        return Candidate(segment, Fit.SMOOTH, "Follows a neighbour as that changes")
    if name == "polynomial" and old.law != name:
        # It meets a neighbour that is fixed, and keeps a free joint as it is, with the conditions there to edit.
        rows = [
            Condition(at, velocity=to_digits(velocity, 7), acceleration=to_digits(acceleration, 7))
            for at, (velocity, acceleration) in enumerate((wanted[0] or present.start, wanted[1] or present.end))
        ]
        segment = replace(segment, conditions=tuple(rows))
    # A dwell that is to move has no lift yet, so judge the law's shape on a rise.
    ends = _ends_or_none(
        segment if segment.lift or name in ("dwell", "polynomial") else replace(segment, lift=law.direction or 1)
    )
    if ends is None:
        return Candidate(segment, Fit.VELOCITY_JUMPS, "Its parameters need mending")
    fits = [
        joint_fit(own, other) if other else Fit.SMOOTH
        for own, other in zip((ends.start, ends.end), wanted, strict=True)
    ]
    fit = max(fits)
    if fit < Fit.ACCELERATION_JUMPS and _jumps_inside(segment):
        return Candidate(segment, Fit.ACCELERATION_JUMPS, "Acceleration jumps inside the segment")
    where = "both ends" if fits[0] == fits[1] else "the start" if fits[0] == fit else "the end"
    reasons = {
        Fit.SMOOTH: f"Smooth from {state_name(ends.start)} to {state_name(ends.end)}",
        Fit.ONCE_MATCHED: f"Fits {where} once the joints are matched",
        Fit.ACCELERATION_JUMPS: f"Acceleration jumps at {where}",
        Fit.VELOCITY_JUMPS: f"Velocity jumps at {where}",
    }
    return Candidate(segment, fit, reasons[fit])
