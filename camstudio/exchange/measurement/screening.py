"""Bad readings: which they are, and whether they are dropped."""

import numpy as np

from camstudio.analysis.check import listed
from camstudio.design.errors import DesignError
from camstudio.design.units import degrees, significant
from camstudio.design.wording import plural
from camstudio.exchange.measurement.choices import Interpretation, Option, Sketch, Suspect, graph
from camstudio.exchange.measurement.series import Series
from camstudio.synthesis.measurement.outliers import Outlier, find_outliers, find_steps

_SPECK = 0.02  # of the stroke. Among close readings, a lone error below this is dirt and cannot be the cam's shape
_CLOSE_READINGS = 2.01  # degrees


def outliers_of(series: Series, periodic: bool) -> list[Outlier]:
    """With the readings whose angles are out of order and beyond all the others, where nothing can vouch for them."""
    inside = series.angle[~series.astray]
    beyond = series.astray & ((series.angle < inside.min()) | (series.angle > inside.max()))
    rest = np.flatnonzero(~beyond)
    found = find_outliers(series.angle[rest], series.value[rest], series.resolution, periodic)
    return [
        *(Outlier(n, float(series.value[n]), "angle") for n in np.flatnonzero(beyond).tolist()),
        *(
            Outlier(n := int(rest[each.index]), each.expected, "angle" if series.astray[n] else each.cause)
            for each in found
        ),
    ]


def screened(found: Interpretation, series: Series, outliers: list[Outlier]) -> Series:
    """Without those that are to be dropped. Specks are dealt with and reported, and anything larger is asked about."""
    if not outliers:
        return series
    outliers = sorted(outliers, key=lambda each: series.lines[each.index])
    _require_one_cam(found, series, outliers)
    index = np.array([each.index for each in outliers])
    sound = np.ones(len(series.value), bool)
    sound[index] = False
    descriptions = [_described(found, series, each) for each in outliers[:200]]
    count = "1 reading looks" if len(index) == 1 else f"{len(index)} readings look"
    text = f"{count} wrong: {'; '.join(descriptions[:3])}"
    if len(index) > 3:
        text += f"; and {lines_text(found, series.lines[index[3:]].tolist())}"

    drop = Option("drop", "--outliers drop", {"outliers": "drop"}, _sketch(series[sound]))
    keep = Option("keep", "--outliers keep", {"outliers": "keep"}, _sketch(series))
    if found.settings.outliers is None and not _are_specks(series, outliers):
        found.ask("outliers", f"{text}.", drop, keep)
    else:
        found.take(outliers=found.settings.outliers or ("keep" if found.inspecting else "drop"))
        dropping = found.settings.outliers == "drop"
        done = f"{'It was' if len(index) == 1 else 'They were'} {'left out' if dropping else 'kept'}."
        found.warn("outliers", f"{text}. {done}", keep if dropping else drop)
    dropping = found.settings.outliers == "drop"
    found.suspects += [
        Suspect(int(series.lines[n]), float(series.angle[n]), float(series.value[n]), description, dropping)
        for n, description in zip(index.tolist(), descriptions, strict=False)
    ]
    return series[sound] if dropping else series


def without_dropped(found: Interpretation, series: Series) -> Series:
    """Without the lines that the user has named."""
    if not found.settings.drop:
        return series
    if missing := sorted(found.settings.drop - set(series.lines.tolist())):
        raise DesignError(f"there is no reading to drop on {lines_text(found, missing)}. Check the numbers (--drop).")
    named = np.isin(series.lines, list(found.settings.drop))
    for angle, value, line in zip(series.angle[named], series.value[named], series.lines[named].tolist(), strict=True):
        description = f"{found.line_noun} {line} has {significant(value, 5)} at {degrees(angle, 2)}"
        found.suspects.append(Suspect(line, float(angle), float(value), description, True))
    found.notes.append(f"Left out {lines_text(found, sorted(found.settings.drop))}, as asked.")
    return series[~named]


def check_steps(found: Interpretation, series: Series) -> None:
    series = series[~np.isin(series.lines, [each.line for each in found.suspects])]
    steps = find_steps(series.angle, series.value, series.resolution, series.span is None)
    steps = [step for step in steps if series.lines[step.before] and series.lines[step.after]]
    if steps:
        step = max(steps, key=lambda each: abs(each.height))
        more = f" There are {len(steps)} such steps." if len(steps) > 1 else ""
        text = (
            f"The readings step by {significant(step.height, 3)} at {degrees(series.angle[step.after] % 360)}, between "
            f"{lines_text(found, series.lines[[step.before, step.after]].tolist())}. No smooth motion can follow "
            f"that.{more} Check whether the gauge slipped."
        )
        found.doubt("step", text, "smooth it over", _sketch(series))


def lines_text(found: Interpretation, lines: list[int]) -> str:
    """Such as "line 12", or "lines 12, 40 and 41"."""
    return f"{plural(found.line_noun, len(lines))} {listed([str(line) for line in lines], 20)}"


def _require_one_cam(found: Interpretation, series: Series, outliers: list[Outlier]) -> None:
    repeats = [each.index for each in outliers if each.cause == "repeat"]
    if len(repeats) > max(6, len(series.value) / 20):
        raise DesignError(
            f"{len(repeats)} angles are read twice with different results, as on "
            f"{lines_text(found, [int(series.lines[repeats[len(repeats) // 2]])])}. If the file holds two cams, "
            "keep one. If a turn is longer than was taken, say how long (--turn VALUE)."
        )


def _are_specks(series: Series, outliers: list[Outlier]) -> bool:
    close = np.median(np.diff(np.unique(series.angle))) <= _CLOSE_READINGS
    largest = max(abs(series.value[each.index] - each.expected) for each in outliers)
    only_values = all(each.cause == "value" for each in outliers)
    return bool(close and only_values and largest <= _SPECK * series.stroke and len(outliers) <= len(series.value) / 30)


def _described(found: Interpretation, series: Series, outlier: Outlier) -> str:
    n, resolution = outlier.index, series.given_resolution or series.stroke / 10_000
    digits = int(np.clip(np.ceil(-np.log10(resolution or 1e-4)), 0, 6))
    value, expected = (f"{round(float(each), digits) + 0:g}" for each in (series.value[n], outlier.expected))
    reads = f"{found.line_noun} {series.lines[n]} has {value} at {degrees(series.angle[n], 2)}"
    if outlier.cause == "angle":
        return f"{reads}, an angle that is out of order"
    if outlier.cause == "repeat":
        return f"{reads}, where another reading is {expected}"
    return f"{reads}, where its neighbours suggest {expected}"


def _sketch(series: Series) -> Sketch:
    """Thinned so that the lowest and the highest of each stretch are kept."""
    order = np.argsort(series.angle, kind="stable")
    if len(order) > 400:
        blocks = np.array_split(order, 190)
        order = np.concatenate([np.sort(b[[series.value[b].argmin(), series.value[b].argmax()]]) for b in blocks])
    return graph(series.angle[order], series.value[order])
