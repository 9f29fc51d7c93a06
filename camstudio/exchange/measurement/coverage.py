"""Whether readings go all the way round and come back, and what to make of them if they do not."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.design.units import degrees, significant
from camstudio.exchange.measurement.choices import Interpretation, Option, graph
from camstudio.exchange.measurement.screening import check_steps, lines_text, outliers_of, screened, without_dropped
from camstudio.exchange.measurement.series import Series
from camstudio.motion.measured import FEWEST_READINGS
from camstudio.synthesis.measurement.outliers import find_steps

_LEVEL = 0.02  # of the stroke: readings closer than this are at one height
_SHORTEST_GAP = 10.0  # degrees
_ALWAYS_A_GAP = 75.0


@dataclass(frozen=True)
class _Gap:
    before: int  # indices, in a series that is in order
    after: int
    width: float  # degrees


def completed(found: Interpretation, series: Series, may_have_dwells: bool = True) -> Series:
    """Sound readings for a whole turn, from 0° to 360°, or for the whole of an open cam."""
    series = without_dropped(found, series)
    _require_enough(series)
    run = _as_one_run(series)
    stops_short = found.settings.complete in ("mirror", "open", "close") or _stops_short(found, run)
    if stops_short and found.settings.complete is None:  # unless it is only an end that is mistyped
        sound = np.ones(len(run.value), bool)
        sound[[each.index for each in outliers_of(run, periodic=False)]] = False
        stops_short = _stops_short(found, run[sound])
    series = run if stops_short else series
    series = screened(found, series, outliers_of(series, periodic=not stops_short))
    _require_enough(series)
    series = replace(series, given_resolution=series.resolution)
    if stops_short and found.settings.complete != "dwell":
        series = _ended(found, series)
    if series.span is None:
        series = replace(series, angle=series.angle.round(9) % 360)
    series = series[np.argsort(series.angle, kind="stable")]
    _require_a_pattern(series)
    check_steps(found, series)
    return _with_gaps_filled(found, series, may_have_dwells)


def _require_enough(series: Series) -> None:
    if len(np.unique(series.angle.round(6) % 360)) < FEWEST_READINGS:
        raise DesignError(f"it needs readings at {FEWEST_READINGS} different angles or more.")


def _require_a_pattern(series: Series) -> None:
    jumps = np.diff(series.value)
    reversals = np.mean((jumps[1:] * jumps[:-1] < 0) & (np.abs(jumps[1:]) > 0.1 * series.stroke))
    if len(jumps) >= 20 and reversals > 0.4 and series.stroke > 0.02 * np.abs(series.value).max():
        raise DesignError(
            "the readings jump up and down like noise, and not like a cam. Check that these are the right columns "
            "(--columns A,B), and that they hold one cam."
        )


def _gaps(series: Series) -> list[_Gap]:
    """In a series that is in order: the stretches that are far longer than those round them."""
    widths = np.diff(series.angle, append=series.angle[0] + 360 if series.span is None else series.angle[-1])
    distinct = np.flatnonzero(widths > 1e-3 * np.median(widths[widths > 0]))
    around = sliding_window_view(np.pad(widths[distinct], 4, mode="wrap"), 9)
    long = np.flatnonzero(widths[distinct] > _SHORTEST_GAP)
    limit = np.minimum(3.5 * np.median(around[long], axis=1), _ALWAYS_A_GAP)
    found = distinct[long[widths[distinct[long]] > limit]].tolist()
    return [_Gap(n, (n + 1) % len(widths), float(widths[n])) for n in found]


def _as_one_run(series: Series) -> Series:
    """In order, from where the measuring started to where it stopped, though the angles may pass through 0°."""
    angle = series.angle
    steady = angle[~series.astray]
    if np.ptp(steady) <= 360 and (np.abs(np.diff(steady)) > 180).sum() == 1:
        unwrapped = np.unwrap(steady, period=360)
        if np.ptp(unwrapped) <= 360 and abs(np.sign(np.diff(unwrapped)).mean()) > 0.9:
            angle = angle.copy()
            angle[~series.astray] = unwrapped
    run = replace(series, angle=angle)[np.argsort(angle, kind="stable")]
    # A table that is sorted by angle may hold a run through 0° as its two ends.
    widest = int(np.diff(run.angle).argmax())
    width, seam = run.angle[widest + 1] - run.angle[widest], 360 - np.ptp(run.angle)
    if width > max(90, seam) and seam >= 0 and abs(run.value[0] - run.value[-1]) < abs(np.diff(run.value)[widest]):
        run = replace(run, angle=np.where(np.arange(len(angle)) <= widest, run.angle + 360, run.angle))
    return run[np.argsort(run.angle, kind="stable")]


def _stops_short(found: Interpretation, run: Series) -> bool:
    """Whether the last reading fails to lead on to the first."""
    run = run[~run.astray]
    seam, rise, resolution = 360 - float(np.ptp(run.angle)), abs(run.value[-1] - run.value[0]), run.resolution
    step = float(np.median(np.diff(np.unique(run.angle))))
    if seam < -0.01 * step:
        return False
    if seam <= 0.01 * step:
        return bool(rise > max(3 * resolution, 1e-4 * run.stroke))
    if any(gap.after == 0 for gap in _gaps(run)):
        return bool(rise > _LEVEL * run.stroke + 3 * resolution or found.like.cam.open)
    return any(each.after == 0 for each in find_steps(run.angle, run.value, resolution))


def _ended(found: Interpretation, run: Series) -> Series:
    """Mirrored, closed, or left open."""
    steady = run[~run.astray]
    span, rise = float(np.ptp(steady.angle)), float(steady.value[-1] - steady.value[0])
    if found.settings.complete is None and found.like.cam.open:
        found.take(complete="open")
    if found.settings.complete is None:
        _ask_how_it_ends(found, steady, span, rise)
    start, end = degrees(steady.angle[0], 2), degrees(steady.angle[-1], 2)
    if found.settings.complete == "mirror":
        if span > 180.01:
            raise DesignError(f"the readings cover {degrees(span)}, so their mirror image would overlap them.")
        found.notes.append(f"The readings are taken as half a lobe, and mirrored about {end if rise > 0 else start}.")
        return _mirrored(run)
    if found.settings.complete == "close":
        if span >= 330:
            found.notes.append(f"A drift of {significant(rise, 3)} over the turn was taken off evenly.")
            return _without_drift(run)
        found.take(accept={"gap"})
        return run
    if span > 360.01:
        raise DesignError(f"the readings cover {degrees(span)}, and an open cam has at most 360° (--turn VALUE).")
    found.notes.append(f"It is taken as an open cam, whose 0° to {degrees(span, 2)} are the file's {start} to {end}.")
    run = run[(run.angle >= steady.angle[0]) & (run.angle <= steady.angle[-1])]
    return replace(run, angle=np.minimum(run.angle - steady.angle[0], 360), span=min(round(span, 6), 360))


def _ask_how_it_ends(found: Interpretation, run: Series, span: float, rise: float) -> None:
    def option(label: str, how: str, series: Series) -> Option:
        order = np.argsort(series.angle, kind="stable")
        return Option(
            label, f"--complete {how}", {"complete": how}, graph(series.angle[order], series.value[order], 360)
        )

    options = [option("an open cam, which goes there and back", "open", run)]
    if span <= 180.01:
        options.insert(0, option("half a lobe, to be mirrored", "mirror", _mirrored(run)))
    elif span >= 330 and abs(rise) < 0.1 * run.stroke:
        options.insert(0, option("a drift of the gauge, to be taken off", "close", _without_drift(run)))
    elif span < 330:
        joined = run.with_filled(run.angle[:1] + 360, run.value[:1])
        options.append(option("guess a curve across the gap", "close", joined))
    gap = f", and there are no readings for the other {degrees(360 - span)}" if span < 330 else ""
    found.ask(
        "complete",
        f"The motion does not return: from {degrees(run.angle[0])} to {degrees(run.angle[-1])} "
        f"({lines_text(found, run.lines[[0, -1]].tolist())}) it ends {significant(abs(rise))} "
        f"{'above' if rise > 0 else 'below'} where it starts{gap}. What is it?",
        *options,
    )


def _mirrored(run: Series) -> Series:
    """About its higher end."""
    nose = run.angle[-1] if run.value[-1] > run.value[0] else run.angle[0]
    flank = run[run.angle != nose]
    return run.with_filled(2 * nose - flank.angle, flank.value)


def _without_drift(run: Series) -> Series:
    """The drift is what is left between the ends, once the motion has been carried on to close the turn."""
    seam, last = 360 - np.ptp(run.angle), max(len(run.angle) // 100, 1)
    slopes = [np.polyfit(run.angle[end], run.value[end], 1)[0] for end in (slice(last + 1), slice(-last - 1, None))]
    drift = run.value[-1] + seam * np.mean(slopes) - run.value[0]
    return replace(run, value=run.value - drift * (run.angle - run.angle[0]) / 360)


def _with_gaps_filled(found: Interpretation, series: Series, may_have_dwells: bool) -> Series:
    """A gap between two level ends at one height is a dwell that was left out. Any other is a doubt."""
    filled = series
    step = max(float(np.median(np.diff(np.unique(series.angle)))), 0.1)
    for gap in _gaps(series):
        start, ends = float(series.angle[gap.before]), series.value[[gap.before, gap.after]]
        where = f"from {degrees(start)} to {degrees((start + gap.width) % 360 or 360)}"
        share = np.linspace(0, 1, max(int(gap.width / step), 2) + 1)[1:-1]
        level = np.ptp(ends) <= _LEVEL * series.stroke + 3 * series.resolution
        if level and (found.settings.complete == "dwell" or (may_have_dwells and _is_dwell(series, gap))):
            filled = filled.with_filled((start + share * gap.width) % 360, _eased(ends[0], ends[1], share))
            found.notes.append(f"There are no readings {where}, so that is taken to be a dwell.")
            if np.ptp(ends) > 3 * series.resolution:
                differ = (
                    f"The readings at the ends of the dwell {where} differ by {significant(abs(ends[1] - ends[0]), 3)}."
                )
                found.warn("ends", f"{differ} That is spread smoothly over it, so it is not quite still.")
        else:
            _doubt_gap(found, series, gap, where, bool(level))
    return filled


def _doubt_gap(found: Interpretation, series: Series, gap: _Gap, where: str, level: bool) -> None:
    lines = sorted(line for line in series.lines[[gap.before, gap.after]].tolist() if line)
    between = f", between {lines_text(found, lines)}" if len(lines) == 2 else ""
    text = f"There is a gap of {degrees(gap.width)} with no readings, {where}{between}. The curve there is a guess."
    sketch = graph(series.angle, series.value, 360)
    found.doubt("gap", text, "guess a smooth curve across it", sketch)
    if level and "gap" in found.questions and found.settings.complete is None:
        question = found.questions["gap"]
        others = [Option("it is a dwell", "--complete dwell", {"complete": "dwell"}, sketch)]
        if gap.width >= 90:
            others.append(Option("an open cam, which goes there and back", "--complete open", {"complete": "open"}))
        found.questions["gap"] = replace(question, options=(*question.options, *others))


def _eased(start: float, end: float, share: Floats) -> Floats:
    return start + (end - start) * share**2 * (3 - 2 * share)


def _is_dwell(series: Series, gap: _Gap) -> bool:
    """Whether the follower has come to rest on both sides. Off the base circle, it must be shown to have."""
    least = max(3 * series.resolution, 0.002 * series.stroke)
    slopes = [_end_slope(series, gap.before, -1), _end_slope(series, gap.after, 1)]
    if max(map(abs, slopes)) * min(gap.width, 40) / 4 <= least:
        return True
    # A lobe is often given alone, from the foot of one ramp to the foot of the other.
    on_base = series.value[[gap.before, gap.after]].max() <= series.value.min() + _LEVEL * series.stroke + least
    mean_slope = 2 * series.stroke / (360 - gap.width)
    return bool(on_base and gap.width >= 60 and max(slopes) < 0.4 * mean_slope)


def _end_slope(series: Series, end: int, way: int) -> float:
    """The rise per degree at a reading, going `way` from it, by a parabola through the next few."""
    count = len(series.angle)
    index = (end + way * np.arange(count)) % count
    apart = (way * (series.angle[index] - series.angle[end])) % 360
    near = max(int(np.searchsorted(apart, 3.0)), int(np.searchsorted(apart, np.unique(apart)[2], side="right")))
    slope = float(np.polyfit(apart[:near], series.value[index[:near]], 2)[1])
    # A motion that sets off more gently than a parabola seems to go backwards first.
    return slope if slope * (series.value[index[near - 1]] - series.value[end]) > 0 else 0.0
