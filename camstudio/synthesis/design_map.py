"""Which check fails or lacks its reserve, over a grid of any two dimensions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.criterion import criteria
from camstudio.arrays import Floats, Indices, Mask, Points
from camstudio.synthesis.survey import IMPOSSIBLE, Survey


@dataclass(frozen=True, eq=False)
class DesignMap:
    """Arrays are indexed [x, y]."""

    names: tuple[str, str]
    x: Floats
    y: Floats
    checks: tuple[str, ...]
    failing: Indices  # the first of `checks` that fails, or else that lacks its reserve, or else −1
    pressure_angle: Floats
    stress: Floats
    everywhere: tuple[str, ...]  # the titles of checks that fail or lack their reserve, whatever the dimensions
    left_out: tuple[str, ...]  # and of those that the map cannot judge, or not in full
    marginal: Mask  # where the check that is named only lacks its reserve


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

    def everywhere(margins: dict[str, Floats]) -> list[str]:
        built = found.buildable
        return [
            id for id, each in margins.items() if built.any() and each[built].max() < 0 and np.ptp(each[built]) < 1e-6
        ]

    fixed = dict.fromkeys(everywhere(found.margins) + everywhere(found.reserves))
    # Where several fail, the one that the others follow from is named.
    checks = [id for id in found.margins | found.reserves if id not in everywhere(found.margins)]
    checks.sort(key=lambda id: id != IMPOSSIBLE and not known[id].root_cause)
    fails, short = (
        np.array([margins[id] < 0 if id in margins and id not in spared else np.zeros(count**2, bool) for id in checks])
        for margins, spared in ((found.margins, {}), (found.reserves, fixed))
    )
    marginal = short.any(axis=0) & ~fails.any(axis=0)
    failing = np.where(fails.any(axis=0), fails.argmax(axis=0), np.where(marginal, short.argmax(axis=0), -1))
    return DesignMap(
        (across, up),
        x,
        y,
        tuple(checks),
        failing.reshape(count, count),
        found.pressure_angle.reshape(count, count),
        found.stress.reshape(count, count),
        tuple(known[id].title for id in fixed),
        tuple(each.title for each in survey.left_out),
        marginal.reshape(count, count),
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
