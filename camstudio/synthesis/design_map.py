"""Which check fails, over a grid of any two dimensions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.arrays import Floats, Indices, Points
from camstudio.synthesis.survey import Survey

# These depend on the dimensions, but take too long for a survey.
_NOT_SURVEYED = ("impact", "waviness")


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
    everywhere: tuple[str, ...]  # the titles of checks that fail whatever the dimensions
    left_out: tuple[str, ...]  # and of those that the map does not judge


def design_map(
    analysis: Analysis,
    axes: dict[str, tuple[float, float]],
    count: int = 100,
    progress: Callable[[float], None] | None = None,
) -> DesignMap:
    (across, up), (x, y) = axes, (np.linspace(low, high, count) for low, high in axes.values())
    found = Survey(analysis).run({across: np.repeat(x, count), up: np.tile(y, count)}, progress)
    # Where several fail, the one that the others follow from is named.
    checks = sorted(found.excess, key=lambda name: name not in ("impossible", "undercut", "jamming"))
    fails = np.array([found.excess[name] > 0 for name in checks])
    failing = np.where(fails.any(axis=0), fails.argmax(axis=0), -1)
    moved = _NOT_SURVEYED + ("output-error", "dwell-vibration") * analysis.design.oscillating
    others = [check for check in analysis.checks if check.id not in checks]
    return DesignMap(
        (across, up),
        x,
        y,
        tuple(checks),
        failing.reshape(count, count),
        found.pressure_angle.reshape(count, count),
        found.stress.reshape(count, count),
        tuple(check.title for check in others if check.status == "fail" and check.id not in moved),
        tuple(check.title for check in others if check.status != "skipped" and check.id in moved),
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
