"""The `measured` law: readings kept in the design, and the motion through them."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.model import Segment
from camstudio.motion.jointed import FEWEST_BETWEEN_MARKS, MARKS, jointed
from camstudio.motion.pieces import Formula, Piece, Shape
from camstudio.motion.smoothing import QuinticSpline, resolution_of, run_out, smoothed
from camstudio.records import record

FEWEST_READINGS = 6


@record(eq=False)
class Measured:
    """In degrees and lift units, with the run-out taken off if the segment asks for that."""

    angle: Floats
    value: Floats
    resolution: float
    curve: QuinticSpline
    marks: Mapping[float, str]  # the angles of an exact outline's joints and corners

    @property
    def residuals(self) -> Floats:
        return self.value - self.curve(self.angle)


def readings_text(angle: Floats, value: Floats, marks: Mapping[float, str] | None = None) -> str:
    """A line for each of (n,) readings, in order of angle. `marks` names some of them, by their angles."""
    order, words = np.argsort(angle, kind="stable"), {at: f" {mark}" for at, mark in (marks or {}).items()}
    rows = zip(angle[order].tolist(), value[order].tolist(), strict=True)
    return "".join(f"{a:.9g} {v:.9g}{words.get(a, '')}\n" for a, v in rows)


@lru_cache(maxsize=4)
def _parsed(text: str) -> tuple[Floats, dict[float, str]]:
    rows, marks = [], {}
    for number, line in enumerate(text.splitlines(), 1):
        try:
            if words := line.split():
                mark = words.pop() if words[-1] in MARKS else None
                angle, value = map(float, words)
                if not (abs(angle) <= 1e6 and abs(value) <= 1e9):
                    raise ValueError
                rows.append((angle, value))
                if mark:
                    marks[within_a_turn(angle, 9)] = mark
        except ValueError:
            reason = f"line {number} of them ({line[:40]}) cannot be read. Give an angle and a reading on each line."
            raise DesignError(reason, ("readings",)) from None
    return np.array(rows).reshape(-1, 2), marks


@lru_cache(maxsize=4)
def measured_of(segment: Segment) -> Measured:
    """A segment that takes the whole turn and has no lift is periodic. Any other is an open cam's."""
    rows, marks = _parsed(segment.readings or "")
    angle, value = rows[:, 0], rows[:, 1] * (segment.reading_scale or 1.0)
    if len(np.unique(np.mod(angle, 360))) < FEWEST_READINGS:
        raise DesignError(f"at least {FEWEST_READINGS} readings are needed, at different angles.", ("readings",))
    resolution = segment.resolution or resolution_of(angle, value)
    allowed = resolution * (segment.smoothing or 1.0)
    if abs(segment.span - 360) > 1e-6 or segment.lift:
        return Measured(angle, value, resolution, _open_curve(segment, angle, value, allowed), {})
    if segment.run_out == "remove":
        if (wobble := run_out(angle, value, resolution)) is None:
            raise DesignError(
                "the dwells are too short to tell run-out from the cam's own shape. Keep it.", ("run_out",)
            )
        value = value - (wobble * np.exp(1j * np.radians(angle))).real
    if not marks:
        return Measured(angle, value, resolution, smoothed(angle, value, allowed), marks)
    _require_room_between(marks, angle)
    return Measured(angle, value, resolution, jointed(angle, value, marks, allowed), marks)


def _open_curve(segment: Segment, angle: Floats, value: Floats, allowed: float) -> QuinticSpline:
    """From the first reading to the last, rising by exactly the segment's lift."""
    advice = "To edit a measured motion, fit standard laws."
    if abs(angle.min()) > 1e-4 or abs(angle.max() - segment.span) > 1e-4:
        raise DesignError(
            "a measured motion takes the whole turn, with a span of 360 and no lift, unless its readings run from 0 "
            f"to the end of its span. {advice}",
            ("lift" if segment.lift else "span",),
        )
    if segment.run_out == "remove":
        raise DesignError("run-out cannot be told from part of a turn. Keep it.", ("run_out",))
    rise = float(value[angle.argmax()] - value[angle.argmin()])
    if abs(segment.lift - rise) > 3 * allowed + 0.005 * np.ptp(value):
        raise DesignError(f"the readings rise by {rise:.6g}, so the lift must too. {advice}", ("lift",))
    curve = smoothed(angle, value, allowed, segment.span)
    # Smoothing moves the ends by a little. A straight ramp takes that up.
    missing = segment.lift - float(np.diff(curve(curve.knots[[0, -1]]))[0])
    ramp, powers = missing * curve.knots / segment.span, curve.powers.copy()
    powers[:, 0] += ramp[:-1] - missing / 2
    powers[:, 1] += np.diff(ramp)
    return QuinticSpline(curve.knots, powers, False)


def _require_room_between(marks: Mapping[float, str], angle: Floats) -> None:
    joints = np.array(sorted(marks))
    between = np.searchsorted(joints, np.unique(np.mod(angle, 360)), side="right") % len(joints)
    if np.bincount(between, minlength=len(joints)).min() < FEWEST_BETWEEN_MARKS:
        raise DesignError(
            f"at least {FEWEST_BETWEEN_MARKS} are needed from each joint or corner to the next. Add readings, or "
            "take a mark off.",
            ("readings",),
        )


def measured_shape(segment: Segment) -> Shape:
    curve = measured_of(segment).curve
    shares, start = (curve.knots / curve.knots[-1]).tolist(), curve.powers[0, 0]
    return tuple(
        Piece(Formula(row), x0, x1, offset=-start)
        for row, x0, x1 in zip(curve.powers.tolist(), shares[:-1], shares[1:], strict=True)
    )
