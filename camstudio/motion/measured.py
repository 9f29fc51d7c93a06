"""The `measured` law: readings kept in the design, and the smooth motion through them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.model import Segment
from camstudio.motion.pieces import Formula, Piece, Shape
from camstudio.motion.smoothing import Periodic, resolution_of, run_out, smoothed

FEWEST_READINGS = 6


@dataclass(frozen=True, eq=False)
class Measured:
    """In lift units, with the run-out taken off if the segment asks for that."""

    angle: Floats
    value: Floats
    resolution: float
    curve: Periodic

    @property
    def residuals(self) -> Floats:
        return self.value - self.curve(self.angle)


def readings_text(angle: Floats, value: Floats) -> str:
    order = np.argsort(angle, kind="stable")
    return "".join(f"{a:.9g} {v:.9g}\n" for a, v in zip(angle[order].tolist(), value[order].tolist(), strict=True))


@lru_cache(maxsize=4)
def _parsed(text: str) -> Floats:
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        try:
            if words := line.split():
                angle, value = map(float, words)
                if not (abs(angle) <= 1e6 and abs(value) <= 1e9):
                    raise ValueError
                rows.append((angle, value))
        except ValueError:
            reason = f"line {number} of them ({line[:40]}) cannot be read. Give an angle and a reading on each line."
            raise DesignError(reason, ("readings",)) from None
    return np.array(rows).reshape(-1, 2)


@lru_cache(maxsize=4)
def measured_of(segment: Segment) -> Measured:
    if abs(segment.span - 360) > 1e-6 or segment.lift:
        reason = (
            "a measured motion takes the whole turn, with a span of 360 and no lift. To edit it, fit standard laws."
        )
        raise DesignError(reason, ("lift" if segment.lift else "span",))
    angle, value = _parsed(segment.readings or "").T
    if len(np.unique(np.mod(angle, 360))) < FEWEST_READINGS:
        raise DesignError(f"at least {FEWEST_READINGS} readings are needed, at different angles.", ("readings",))
    value = value * (segment.reading_scale or 1.0)
    resolution = segment.resolution or resolution_of(angle, value)
    if segment.run_out == "remove":
        if (wobble := run_out(angle, value, resolution)) is None:
            raise DesignError(
                "the dwells are too short to tell run-out from the cam's own shape. Keep it.", ("run_out",)
            )
        value = value - (wobble * np.exp(1j * np.radians(angle))).real
    return Measured(angle, value, resolution, smoothed(angle, value, resolution * (segment.smoothing or 1.0)))


def measured_shape(segment: Segment) -> Shape:
    powers = measured_of(segment).curve.powers
    count = len(powers)
    return tuple(
        Piece(Formula(row), n / count, (n + 1) / count, offset=-powers[0, 0]) for n, row in enumerate(powers.tolist())
    )
