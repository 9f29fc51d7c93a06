"""Which check fails, over a grid of any two dimensions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.criterion import criteria
from camstudio.arrays import Floats, Indices, Points
from camstudio.synthesis.survey import IMPOSSIBLE, Survey


@dataclass(frozen=True, eq=False)
class DesignMap:
    """Arrays are indexed [x, y]."""

    names: tuple[str, str]
    x: Floats
    y: Floats
    checks: tuple[str, ...]
    failing: Indices  # the first of `checks` that fails, or −1
    pressure_angle: Floats
    stress: Floats
    everywhere: tuple[str, ...]  # the titles of checks that fail whatever the dimensions, and are not in `checks`
    left_out: tuple[str, ...]  # and of those that the map cannot judge


def design_map(
    analysis: Analysis,
    axes: dict[str, tuple[float, float]],
    count: int = 100,
    progress: Callable[[float], None] | None = None,
) -> DesignMap:
    """`axes` has the least and the greatest value of two dimensions, and each is cut into `count` steps."""
    (across, up), (x, y) = axes, (np.linspace(low, high, count) for low, high in axes.values())
    survey, known = Survey(analysis), criteria()
    found = survey.run({across: np.repeat(x, count), up: np.tile(y, count)}, progress, closely=True)
    built = found.margins[IMPOSSIBLE] > 0
    everywhere = [
        id
        for id, margin in found.margins.items()
        if built.any() and margin[built].max() < 0 and np.ptp(margin[built]) < 1e-12
    ]
    # Where several fail, the one that the others follow from is named.
    checks = sorted(
        (id for id in found.margins if id not in everywhere),
        key=lambda id: id != IMPOSSIBLE and not known[id].root_cause,
    )
    fails = np.array([found.margins[id] < 0 for id in checks])
    return DesignMap(
        (across, up),
        x,
        y,
        tuple(checks),
        np.where(fails.any(axis=0), fails.argmax(axis=0), -1).reshape(count, count),
        found.pressure_angle.reshape(count, count),
        found.stress.reshape(count, count),
        tuple(known[id].title for id in everywhere),
        tuple(each.title for each in survey.left_out),
    )


def contour(x: Floats, y: Floats, values: Floats, level: float) -> Points:
    """The ends of the contour's pieces, in pairs, from the two triangles of each cell."""
    place, height = x[:, None] + 1j * y, values - level
    corners = [(slice(None, -1), slice(None, -1)), (slice(1, None), slice(1, None))]
    pieces = []
    for third in ((slice(1, None), slice(None, -1)), (slice(None, -1), slice(1, None))):
        z, h = (np.stack([grid[corner].ravel() for corner in (*corners, third)], axis=1) for grid in (place, height))
        z, h = z[np.isfinite(h).all(axis=1)], h[np.isfinite(h).all(axis=1)]
        next_z, next_h = np.roll(z, -1, axis=1), np.roll(h, -1, axis=1)
        cut = (h > 0) != (next_h > 0)
        pieces.append(z[cut] + (next_z - z)[cut] * h[cut] / (h - next_h)[cut])
    return np.concatenate(pieces)
