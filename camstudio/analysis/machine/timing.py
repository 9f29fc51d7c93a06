"""How far one set of machine angles may be shifted and still lie within another."""

from dataclasses import dataclass

import numpy as np

from camstudio.analysis.machine.arcs import ALWAYS, HAIR, Arcs, complement, united
from camstudio.design.angles import signed


@dataclass(frozen=True)
class Leeway:
    """The changes of the first axis's delay that break an interlock, as open arcs.

    Two arcs may touch: at that one delay it holds, with nothing to spare.
    """

    breaking: Arcs

    @property
    def always_broken(self) -> bool:
        return len(self.breaking) == 1 and self.breaking[0][1] - self.breaking[0][0] > 360 + HAIR

    def edge(self, shift: float = 0.0) -> tuple[float, float] | None:
        """The margin after a shift, and the further shift to the nearest edge. None if there is no edge."""
        if not self.breaking or self.always_broken:
            return None
        nearest = min((signed(edge - shift) for arc in self.breaking for edge in arc), key=abs)
        if abs(nearest) <= 10 * HAIR:
            return 0.0, 0.0
        return abs(nearest) if self.holds_after(shift) else -abs(nearest), nearest

    def holds_after(self, shift: float) -> bool:
        return not any((shift - start) % 360 < end - start for start, end in self.breaking)

    def holding(self, spare: float = 0.0, after: float = 0.0) -> Arcs:
        """The shifts, beyond one of `after`, at which it holds with at least so many degrees to spare."""
        return complement(united((start - after - spare, end - after + spare) for start, end in self.breaking))


NEVER_HOLDS = Leeway(((0.0, 720.0),))


def leeway_of(active: Arcs, kept: Arcs) -> Leeway:
    """`active` must lie within `kept`."""
    unsafe = complement(kept)
    if not active or not unsafe:
        return Leeway(())
    if ALWAYS in (active, unsafe):
        return NEVER_HOLDS
    first, second = np.array(active), np.array(unsafe)
    # An active arc overlaps an unsafe one from when its end reaches that one's start, until its start clears the end.
    starts, ends = (second[:, 0] - first[:, 1:]).ravel(), (second[:, 1] - first[:, :1]).ravel()
    # Arcs that overlap by no more than rounding only touch, and the delay between them is a true fit.
    inner = united(zip((starts + 5 * HAIR).tolist(), (ends - 5 * HAIR).tolist(), strict=True), 0.0)
    if inner == ALWAYS:
        return NEVER_HOLDS
    return Leeway(tuple((start - 5 * HAIR, end + 5 * HAIR) for start, end in inner))
