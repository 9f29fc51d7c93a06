"""From an analysis to the points that a pane draws."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats, Mask
from camstudio.gui.plots.axes import Viewpoint
from camstudio.motion.program import Stations
from camstudio.pictures.series import Series

_MOST_POINTS = 1600


@dataclass(frozen=True)
class Curve:
    x: Floats
    y: Floats  # zero where not `known`
    known: Mask
    joined: Mask  # to the next point
    steps: list[tuple[float, float, float]]  # x, before, after

    @property
    def values(self) -> Floats:
        return self.y[self.known]


@lru_cache(maxsize=3)
def visible_trace(analysis: Analysis, start: float, end: float) -> Trace:
    """The analysis's own samples in a range of cam angles that is zoomed in on, and more between them."""
    stations: Stations = analysis.trace.stations
    more = analysis.mechanism.program.stations(np.linspace(start, min(end, 360 - 1e-9), 400))
    return Trace(analysis.mechanism, stations[(stations.angle >= start) & (stations.angle <= end)].merged(more))


def curve_of(series: Series, analysis: Analysis, view: Viewpoint, in_time: bool, scale: float = 1.0) -> Curve | None:
    trace = analysis.trace
    if view.zoomed:
        trace = visible_trace(analysis, view.angle_of(analysis, view.start), view.angle_of(analysis, view.end))
    values = series.of(trace, in_time)
    if values is None:
        return None
    x, known = view.x_of(analysis, trace.angle), np.isfinite(values)
    y = np.where(known, values * scale, 0.0)
    size = np.abs(y).max()
    y = np.where(np.abs(y) > max(1e-11 * size, 1e-12), y, 0.0)
    joined = np.append(known[1:] & known[:-1], False)
    stepping = np.flatnonzero(joined[:-1] & (np.diff(x) == 0) & (np.abs(np.diff(y)) > 2e-4 * size))
    steps = list(zip(x[stepping].tolist(), y[stepping].tolist(), y[stepping + 1].tolist(), strict=True))
    wraps = analysis.mechanism.cycle.repeats and not view.zoomed
    if wraps and known[0] and known[-1] and abs(y[0] - y[-1]) > 2e-4 * size:
        steps += [(float(edge), float(y[-1]), float(y[0])) for edge in (x[0], x[-1])]
    if len(x) <= _MOST_POINTS:
        joined[stepping] = False
        return Curve(x, y, known, joined, steps)

    # Keep the least and the greatest of each slice, so that no peak is lost from the picture.
    bins = ((x - x[0]) / (x[-1] - x[0]) * (_MOST_POINTS / 2 - 1)).astype(int)
    order = np.lexsort((y, bins))
    firsts = np.flatnonzero(np.diff(bins, prepend=-1))
    keep = np.unique(np.concatenate([order[firsts], order[firsts - 1], [0, len(x) - 1]]))
    return Curve(x[keep], y[keep], known[keep], np.append(known[keep][1:] & known[keep][:-1], False), steps[:0])
