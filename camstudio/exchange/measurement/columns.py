"""Which columns of a table hold what."""

import re
import unicodedata
from dataclasses import dataclass

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.errors import DesignError
from camstudio.exchange.measurement.worksheet import Sheet

_WORDS = {
    "angle": r"ang|deg|°|º|theta|θ|phi|winkel|grad(?!e)|crank|\bca\b|\bkw\b|\brad\b",
    "lift": r"lift|displac|desplaz|deplac|alza|hub|rise|levee|stroke|travel|eleva|height|^[sh]\b",
    "polar": r"radi(?!an)|rayon|raggio|rho|ρ|^r\b",
    "x": r"^(profile )?x\b",
    "y": r"^(profile )?y\b",
}
_UNITS = {
    "um": r"[µμu]m\b|micron",
    "mm": r"\bmm\b|millim",
    "cm": r"\bcm\b",
    "inch": r'\binch|\bin\b(?! \w)|zoll|pulg|"',
    "m": r"\bm\b|\bmet(re|er)s?\b",
}


@dataclass(frozen=True)
class Guess:
    kind: str
    columns: tuple[int, int]
    sure_of_kind: bool
    sure_of_columns: bool


def plain(text: str) -> str:
    return (
        "".join(c for c in unicodedata.normalize("NFKD", text.replace("º", "°")) if not unicodedata.combining(c))
        .lower()
        .replace("_", " ")
    )


def unit_in(text: str) -> str | None:
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, plain(text))), None)


def guess_columns(sheet: Sheet, kind: str | None, columns: tuple[int, int] | None) -> Guess:
    """From the headings where they say, and otherwise from how the numbers run."""
    values = sheet.values
    usable = [n for n in range(values.shape[1]) if np.isfinite(values[:, n]).mean() > 0.5]
    series = {n: values[np.isfinite(values[:, n]), n] for n in usable}
    named = {role: [n for n in usable if re.search(words, plain(sheet.headings[n]))] for role, words in _WORDS.items()}
    varying = list(columns or [n for n in usable if np.ptp(series[n]) > 0])
    for n in columns or ():
        series[n] = sheet.column(n)
    varying = varying if len(varying) >= 2 else usable
    if len(varying) < 2:
        raise DesignError("it needs two columns of numbers.")

    measures = [n for role in ("lift", "polar") for n in named[role] if n in varying]
    turning = [n for n in varying if _runs_on(series[n])]
    angles = [n for n in named["angle"] if n in varying and n not in measures[:1] and (n in turning or not turning)]
    if not columns:  # a column that only counts the rows is no angle, if there is another
        turning = [n for n in turning if not (np.diff(series[n]) == 1).all() or series[n][0] > 1] or turning
    by_name = bool(named["x"] and named["y"]) and not (angles and measures)
    if kind == "xy" or (
        kind is None and (by_name or not (angles or (turning and not _counted_outline(series, varying, turning))))
    ):
        pair = columns or ((named["x"][0], named["y"][0]) if named["x"] and named["y"] else None)
        rest = [n for n in varying if n not in turning] or varying
        if pair is None and len(rest) < 2:
            rest = varying
        return Guess("xy", pair or (rest[0], rest[1]), True, bool(pair) or len(rest) == 2)

    angle = columns[0] if columns else (angles or turning or varying)[0]
    others = [n for n in varying if n != angle and (columns or not _runs_on(series[n]))] or [
        n for n in varying if n != angle
    ]
    labelled = [n for role in ([kind] if kind else ["lift", "polar"]) for n in named[role] if n in others]
    labelled = [n for n in labelled if not re.search(r"/|curvat|veloc|accel", plain(sheet.headings[n]))]
    # Velocity and acceleration go as far below zero as above it. A lift or a radius does not.
    one_sided = [n for n in others if series[n].min() > -0.1 * series[n].max()]
    measure = (labelled or one_sided or others)[0]
    rivals = [
        n
        for n in labelled
        if (n in named["lift"]) == (measure in named["lift"]) and "output" not in plain(sheet.headings[n])
    ]
    sure = bool(columns or angles or len(turning) == 1) and len(rivals or one_sided or others) == 1
    if kind or labelled:
        return Guess(kind or ("lift" if measure in named["lift"] else "polar"), (angle, measure), True, sure)
    from_zero = series[measure].min() < 0.1 * np.abs(series[measure]).max()
    return Guess("lift" if from_zero else "polar", (angle, measure), bool(from_zero), sure)


def _runs_on(column: Floats) -> bool:
    """Always one way, but for wrapping through zero once or twice."""
    steps = np.diff(column)
    steps = steps[np.abs(steps) < 0.6 * np.ptp(column)] if len(steps) > 4 else steps
    return bool(
        len(steps) >= max(len(column) - 3, 1)
        and max(np.mean(steps > 0), np.mean(steps < 0)) > 0.9
        and not ((steps > 0).any() and (steps < 0).any())
    )


def _counted_outline(series: dict[int, Floats], varying: list[int], turning: list[int]) -> bool:
    """A row number, then x and y."""
    rest = [n for n in varying if n not in turning]
    counts = all((np.diff(series[n]) == 1).all() for n in turning)
    return counts and len(rest) == 2 and all(series[n].min() < -0.2 * series[n].max() < 0 for n in rest)
