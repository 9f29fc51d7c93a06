"""From an analysis to the points that a pane draws."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import sampled
from camstudio.arrays import Floats, true_runs
from camstudio.gui.plots.axes import Viewpoint
from camstudio.motion.program import Stations
from camstudio.pictures.series import Series
from camstudio.records import record

_MOST_POINTS = 3200


@record
class Curve:
    x: Floats
    y: Floats  # NaN where there is no value
    low: float  # NaN if there is none at all
    high: float
    runs: list[slice]  # each is drawn as one line
    steps: list[tuple[float, float, float]]  # x, before, after

    def raised(self, by: float) -> "Curve":
        steps = [(x, before + by, after + by) for x, before, after in self.steps]
        return Curve(self.x, self.y + by, self.low + by, self.high + by, self.runs, steps)


@lru_cache(maxsize=3)
def visible_trace(whole: Trace, start: float, end: float) -> Trace:
    """A trace's own samples in a range of cam angles that is zoomed in on, and more between them."""
    stations: Stations = whole.stations
    more = whole.mechanism.program.stations(np.linspace(start, min(end, 360 - 1e-9), 400))
    return Trace(whole.mechanism, stations[(stations.angle >= start) & (stations.angle <= end)].merged(more))


def curve_of(series: Series, analysis: Analysis, view: Viewpoint, in_time: bool, scale: float = 1.0) -> Curve | None:
    trace = analysis.trace
    if trace.is_sketch and analysis.mechanism.is_simulated and not series.is_geometric:
        trace = sampled(analysis.mechanism)  # or the vibration would fall between the stations
    if view.zoomed:
        trace = visible_trace(trace, view.angle_of(analysis, view.start), view.angle_of(analysis, view.end))
    values = series.of(trace, in_time)
    if values is None:
        return None
    x, y = view.x_of(analysis, trace.angle), values if scale == 1 else values * scale
    low, high = float(y.min()), float(y.max())
    gapped = not math.isfinite(low + high)
    if gapped:
        y = np.where(np.isfinite(y), y, np.nan)
        low, high = float(np.fmin.reduce(y)), float(np.fmax.reduce(y))
    size = max(high, -low)
    low, high = (0.0 if abs(each) <= max(1e-7 * size, 1e-12) else each for each in (low, high))  # mere rounding
    if high == low:
        y = np.where(np.isnan(y), np.nan, high)
    least_step = 2e-4 * size + 1e-12
    needed = np.ones(len(y), bool)
    changes = y[1:] != y[:-1]
    np.logical_or(changes[1:], changes[:-1], out=needed[1:-1])  # a level stretch needs only its ends
    x, y = x[needed], y[needed]
    twice = (x[1:] == x[:-1]).nonzero()[0]  # only there can a curve step
    stepping = twice[np.abs(y[twice + 1] - y[twice]) > least_step].tolist()
    steps = [(float(x[each]), float(y[each]), float(y[each + 1])) for each in stepping]
    if analysis.mechanism.cycle.repeats and not view.zoomed and abs(y[0] - y[-1]) > least_step:
        steps += [(float(edge), float(y[-1]), float(y[0])) for edge in (x[0], x[-1])]
    if len(x) > _MOST_POINTS:
        keep = _envelope(x, y)
        x, y, stepping, steps = x[keep], y[keep], [], []
    whole = true_runs(~np.isnan(y)) if gapped else [(0, len(y) - 1)]
    runs = [
        slice(*ends)
        for first, last in whole
        for ends in pairwise([first, *(each + 1 for each in stepping if first <= each < last), last + 1])
    ]
    return Curve(x, y, low, high, runs, steps)


def _envelope(x: Floats, y: Floats) -> NDArray[np.intp]:
    """The least and the greatest of each slice, so that no peak is lost from the picture."""
    bins = ((x - x[0]) / (x[-1] - x[0]) * (_MOST_POINTS / 2 - 1)).astype(int)
    order = np.lexsort((np.nan_to_num(y), bins))
    firsts = np.flatnonzero(np.diff(bins, prepend=-1))
    return np.unique(np.concatenate([order[firsts], order[firsts - 1], [0, len(x) - 1]]))
