"""Sets of angles on the circle.

`Arcs` are (start, end) in degrees, in order and apart, with 0 ≤ start < 360 and start < end ≤ start + 360. So an arc
through 0° stays whole, and its end passes 360°. `Ranges` are the same cut at 0°, as checks give them.
"""

from collections.abc import Iterable

from camstudio.analysis.sampling import Ranges

Arcs = tuple[tuple[float, float], ...]

ALWAYS: Arcs = ((0.0, 360.0),)
HAIR = 1e-7  # degrees: angles that differ by less are the same


def united(arcs: Iterable[tuple[float, float]], bridge: float = HAIR) -> Arcs:
    """From arcs that start anywhere, and may overlap. Gaps less than `bridge` are closed."""
    merged: list[list[float]] = []
    for start, width in sorted((start % 360 % 360, end - start) for start, end in arcs if end > start):
        if merged and start < merged[-1][1] + bridge:
            merged[-1][1] = max(merged[-1][1], start + width)
        else:
            merged.append([start, start + width])
    while len(merged) > 1 and merged[0][0] + 360 < merged[-1][1] + bridge:
        merged[-1][1] = max(merged[-1][1], merged.pop(0)[1] + 360)
    if merged and merged[-1][0] + 360 < merged[-1][1] + bridge:
        return ALWAYS
    return tuple((start, end) for start, end in merged)


def complement(arcs: Arcs) -> Arcs:
    if not arcs or arcs == ALWAYS:
        return () if arcs else ALWAYS
    starts = [start for start, _ in arcs[1:]] + [arcs[0][0] + 360]
    return united(((end, start) for (_, end), start in zip(arcs, starts, strict=True)), 0.0)


def common(first: Arcs, second: Arcs) -> Arcs:
    """Where both are. Arcs that only touch have nothing in common."""
    return complement(united((*complement(first), *complement(second))))


def repeated(arcs: Arcs, turns: float, delay: float = 0.0) -> Arcs:
    """Cam angles as machine angles: once for each turn, and so much later."""
    if arcs == ALWAYS:
        return ALWAYS
    laps = range(0, 360 * int(turns), 360)
    return united(((start + lap) / turns + delay, (end + lap) / turns + delay) for lap in laps for start, end in arcs)


def as_ranges(arcs: Arcs) -> Ranges:
    if not arcs or arcs[-1][1] <= 360 + HAIR:
        return tuple((start, min(end, 360.0)) for start, end in arcs)
    *whole, (start, end) = arcs
    return (0.0, end - 360), *whole, (start, 360.0)
