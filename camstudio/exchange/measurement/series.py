"""Readings against the cam's angle, each with the line that it came from."""

from dataclasses import dataclass, replace

import numpy as np

from camstudio.arrays import Floats, Indices, Mask
from camstudio.motion.smoothing import resolution_of


@dataclass(frozen=True, eq=False)
class Series:
    angle: Floats  # degrees, not wrapped
    value: Floats  # a lift or a radius, in the design's unit
    lines: Indices  # 0 for a reading that was filled in
    astray: Mask  # whether its angle breaks the order of the file
    given_resolution: float | None = None
    least_resolution: float = 0.0
    span: float | None = None  # of an open cam, whose angles then run from 0 to this

    def __getitem__(self, which: Mask | Indices) -> "Series":
        return replace(
            self, angle=self.angle[which], value=self.value[which], lines=self.lines[which], astray=self.astray[which]
        )

    @property
    def resolution(self) -> float:
        """Found from the real readings, less any wild ones, if it was not given."""
        if self.given_resolution:
            return self.given_resolution
        real = (self.lines > 0) & (np.abs(self.value - np.median(self.value)) <= 2 * self.stroke)
        return max(resolution_of(self.angle[real], self.value[real]), self.least_resolution)

    @property
    def stroke(self) -> float:
        return robust_range(self.value)

    def with_filled(self, angle: Floats, value: Floats) -> "Series":
        return replace(
            self,
            angle=np.append(self.angle, angle),
            value=np.append(self.value, value),
            lines=np.append(self.lines, np.zeros(len(angle), int)),
            astray=np.append(self.astray, np.zeros(len(angle), bool)),
        )


def robust_range(value: Floats) -> float:
    """The range of (n,) values, less a few that stand far beyond all the rest."""
    ordered, spare = np.sort(value), max(min(3, len(value) // 8), len(value) // 30)
    inner = float(ordered[-1 - spare] - ordered[spare])
    near = ordered[(ordered >= ordered[spare] - inner) & (ordered <= ordered[-1 - spare] + inner)]
    return float(np.ptp(near if inner else ordered))
