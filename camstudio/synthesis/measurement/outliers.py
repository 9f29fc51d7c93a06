"""Readings that do not belong: outliers, misplaced angles, conflicting repeats, and steps.

A cam's motion is smooth from one reading to the next, however coarse they are, so its high divided differences are
small. A few readings are outliers if leaving them out makes those differences collapse. A corner or a steep flank
is no smoother for losing a reading, and so is left alone. Nothing here depends on a fitted curve, which an outlier
would bend towards itself.

Angles are in degrees, and values and resolutions are in any one unit.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from camstudio.arrays import Floats, Indices, Mask
from camstudio.motion.smoothing import roughness

_COLLAPSE = 5.0  # how many times smoother the rest must be
_NOISE = 2.0  # the roughness, in resolutions, that noise does not reach: about 7 standard deviations
_REACH = 8  # readings on each side that are looked at
_MOST_PLACES = 400


@dataclass(frozen=True)
class Outlier:
    index: int
    expected: float  # what its neighbours lead one to expect
    cause: Literal["value", "angle", "repeat"]


@dataclass(frozen=True)
class Step:
    before: int  # the indices of the readings on each side
    after: int
    height: float


def out_of_sequence(column: Floats) -> Mask:
    """Which of (n,) angles, in the order of their file, break an otherwise steady run."""
    found = np.zeros(len(column), bool)
    steps = np.diff(column)
    if len(steps) < 5 or max(np.mean(steps >= 0), np.mean(steps <= 0)) < min(0.9, 1 - 3 / len(steps)):
        return found
    rising = column * (1 if np.mean(steps > 0) > np.mean(steps < 0) else -1)
    before, own, after = rising[:-2], rising[1:-1], rising[2:]
    beyond = np.where(before <= after, np.maximum(before - own, own - after), 0)
    # A reading that has strayed past its neighbour puts that one out of order too, but less far.
    found[1:-1] = (beyond > 0) & (beyond >= np.append(0, beyond[:-1])) & (beyond >= np.append(beyond[1:], 0))
    # An end is astray if it lies further off than all the rest reach, and does not just close the turn.
    rest = column[1:-1][~found[1:-1]]
    for end, nearest in ((0, rest[0]), (-1, rest[-1])):
        extent = float(np.ptp(np.append(rest, column[end])))
        closes = np.isclose(extent, (360, 720), atol=1.01 * abs(float(np.median(steps)))).any()
        found[end] = abs(column[end] - nearest) > 1.5 * np.ptp(rest) and not closes
    return found


def find_outliers(angle: Floats, value: Floats, resolution: float, periodic: bool = True) -> list[Outlier]:
    """Among (n,) readings in any order, which may repeat angles."""
    station, x = _stations(angle, periodic)
    y, spread = _medians(station, value)
    disputed = spread > _repeatability(spread, station, resolution)
    bad = disputed.copy()
    for _ in range(4):  # a gross outlier hides a small one beside it
        kept = np.flatnonzero(~bad)
        found = _isolated(x[kept], y[kept], resolution, periodic)
        if not found:
            break
        bad[kept[found]] = True
    if not bad.any():
        return []
    sound = ~bad if (~bad).sum() >= 4 else np.ones(len(x), bool)
    expected = y.copy()
    expected[bad] = _interpolated(x[sound], y[sound], x[bad], periodic)
    miss = np.abs(value - expected[station])
    # Of readings at one angle, those that agree with the likeliest are sound.
    likeliest = np.lexsort((miss, station))[np.searchsorted(np.sort(station), np.arange(len(x)))]
    agrees = disputed[station] & (np.abs(value - value[likeliest][station]) <= 2 * resolution)
    return [
        Outlier(n, float(value[likeliest[station[n]]]), "repeat")
        if disputed[station[n]]
        else Outlier(n, float(expected[station[n]]), "value")
        for n in np.flatnonzero(bad[station] & ~agrees).tolist()
    ]


def _stations(angle: Floats, periodic: bool) -> tuple[Indices, Floats]:
    """For each reading, which of the distinct angles it is at; and those angles in order."""
    steps = np.diff(np.sort(angle))
    steps = steps[steps > 1e-7]
    same = min(0.01 * float(np.median(steps)), 0.005) if len(steps) else 0.005
    place = np.mod(angle + same, 360) - same if periodic else angle
    order = np.argsort(place, kind="stable")
    new = np.diff(place[order], prepend=-np.inf) > same
    station = np.empty(len(angle), int)
    station[order] = np.cumsum(new) - 1
    return station, place[order][new]


def _medians(station: Indices, value: Floats) -> tuple[Floats, Floats]:
    """The median of the values at each station, and their range."""
    ordered = value[np.lexsort((value, station))]
    counts = np.bincount(station)
    first = np.cumsum(counts) - counts
    middle = (ordered[first + (counts - 1) // 2] + ordered[first + counts // 2]) / 2
    return middle, ordered[first + counts - 1] - ordered[first]


def _repeatability(spread: Floats, station: Indices, resolution: float) -> float:
    """How far readings at one angle may differ. A cam that was measured twice shows that itself, up to a point."""
    repeated = spread[np.bincount(station) > 1]
    usual = float(np.median(repeated)) if len(repeated) >= 10 else 0.0
    return max(3 * resolution, 7 * usual if usual < 10 * resolution else 0.0)


def _interpolated(x: Floats, y: Floats, at: Floats, periodic: bool) -> Floats:
    """By the cubic through the four nearest of the readings (x, y), which are in order."""
    first = np.searchsorted(x, at) - 2
    index = (first if periodic else first.clip(0, len(x) - 4))[:, None] + np.arange(4)
    apart, values = x[index % len(x)] + 360 * (index // len(x)) - at[:, None], y[index % len(x)]
    weights = np.ones(apart.shape)
    for shift in range(1, 4):
        other = np.roll(apart, shift, axis=1)
        weights *= other / (other - apart)
    return (weights * values).sum(axis=1)


def _unrolled(x: Floats, y: Floats, pad: int) -> tuple[Floats, Floats]:
    """A periodic series with `pad` more readings before it and after it."""
    turn, index = np.divmod(np.arange(-pad, len(x) + pad), len(x))
    return x[index] + 360 * turn, y[index]


def _rough(x: Floats, y: Floats, size: int) -> Floats:
    """The roughness of each run of `size` readings along the last axis."""
    return roughness(sliding_window_view(x, size, axis=-1), sliding_window_view(y, size, axis=-1))


def _isolated(x: Floats, y: Floats, resolution: float, periodic: bool) -> list[int]:
    """The indices of the outliers among readings at distinct angles, in order."""
    count = len(x)
    if count < 8:
        return []
    reach = min(_REACH, (count - 1) // 2)
    rough = _rough(*_unrolled(x, y, 2), 5) if periodic else np.pad(_rough(x, y, 5), 2)
    busy = rough[rough > 1e-3 * resolution]
    # With few readings the resolution knows nothing of their scatter, so the lower quartile of it stands in.
    scatter = float(np.quantile(busy, 0.25)) / 0.32 if len(busy) > count / 2 else 0.0
    # What is left is too small to matter, both as a displacement and as the acceleration that it would imply.
    stroke = float(np.ptp(np.quantile(y, (0.05, 0.95))))
    negligible = stroke * min(5e-4, 0.3 * np.radians(np.median(np.diff(x))) ** 2)
    floor = max(_NOISE * resolution, 4 * scatter, negligible)
    found: set[int] = set()
    seen = np.zeros(count, bool)
    peaks = np.flatnonzero((rough > floor) & (rough >= np.roll(rough, 1)) & (rough >= np.roll(rough, -1)))
    for centre in peaks[np.argsort(-rough[peaks])][:_MOST_PLACES].tolist():
        if seen[centre]:
            continue
        index = np.arange(centre - reach, centre + reach + 1)
        index = index if periodic else index[(index >= 0) & (index < count)]
        index = index[[each not in found for each in (index % count).tolist()]]
        window = x[index % count] + 360 * (index // count), y[index % count]
        culprits = _culprits(*window, int(np.searchsorted(index, centre)), floor)
        found.update(int(index[each] % count) for each in culprits if not _is_corner(*window, each, culprits))
        seen[np.arange(centre - 2, centre + 3) % count] = True
    return sorted(found) or _against_trend(x, y, resolution, periodic)


def _against_trend(x: Floats, y: Floats, resolution: float, periodic: bool) -> list[int]:
    """Among readings too coarse to judge by smoothness: the worst that turns back where its four neighbours go on."""
    if np.median(np.diff(x)) < 3 or len(x) < 18:
        return []
    places, values = (sliding_window_view(each, 7) for each in _unrolled(x, y, 3))
    others = np.delete(values, 3, axis=1)
    steps = np.diff(others[:, 1:-1], axis=1)
    steady = (steps >= -resolution).all(axis=1) | (steps <= resolution).all(axis=1)
    beyond = np.maximum(y - others[:, 2:4].max(axis=1), others[:, 2:4].min(axis=1) - y)
    found = steady & (beyond > max(5 * resolution, 0.02 * float(np.ptp(y))))
    if not periodic:
        found[:2] = found[-2:] = False
    if not found.any():
        return []
    return [int(np.where(found, roughness(np.delete(places, 3, axis=1), others), np.inf).argmin())]


def _culprits(x: Floats, y: Floats, centre: int, floor: float) -> list[int]:
    """The fewest readings near `centre` without which this stretch is smooth. Empty if there are none such."""
    near = range(max(centre - 3, 0), min(centre + 4, len(x)))
    spacing = float(np.median(np.diff(x)))
    # Among coarse readings, two or three that stand out together may be a whole lobe.
    most = 3 if spacing <= 5.1 else 2 if spacing <= 10.5 else 1
    for count in range(1, most + 1):
        left_out = np.array(list(combinations(near, count)))
        kept = np.array([np.delete(np.arange(len(x)), each) for each in left_out])
        best = 0.0, [0]
        for size in (5, 7):
            if kept.shape[1] < size + 1:
                continue
            before = _near(_rough(x, y, size)[None], np.array([[centre]]), size, 0)
            after = _near(_rough(x[kept], y[kept], size), left_out, size, 1)
            collapse = before / np.maximum(after, 1e-9 * floor)
            # More readings can always be chosen to fit better, so more is asked of them.
            if before[0] > floor and collapse.max() > max(best[0], _COLLAPSE * (1 + 0.6 * (count - 1))):
                best = float(collapse.max()), left_out[collapse.argmax()].tolist()
        if best[0]:
            return best[1]
        if len(x) >= 9 and count == 1 and (alone := _above_noise(x, y, left_out, kept, centre, floor)):
            return alone
    return []


def _is_corner(x: Floats, y: Floats, own: int, left_out: list[int]) -> bool:
    """Whether a reading carries on the run on one side of it, as one at a step in the velocity does."""
    rest = np.delete(np.arange(len(x)), left_out)
    sides = rest[rest < own][::-1], rest[rest > own]

    def miss(neighbours: Indices) -> float:
        return abs(float(np.polyfit(x[neighbours] - x[own], y[neighbours], len(neighbours) - 1)[-1] - y[own]))

    if min(map(len, sides)) < 3:
        return False
    across = miss(np.append(sides[0][:2], sides[1][:2]))
    return min(miss(side[:count]) for side in sides for count in (3, 4)) < 0.3 * across


def _above_noise(x: Floats, y: Floats, left_out: Indices, kept: Indices, centre: int, floor: float) -> list[int]:
    """The one reading without which only noise is left, if it stands well clear of that."""
    before = _near(_rough(x, y, 5)[None], np.array([[centre]]), 5, 0)[0]
    after = _near(_rough(x[kept], y[kept], 5), left_out, 5, 1)
    return left_out[after.argmin()].tolist() if before > 1.3 * floor and after.min() < 0.45 * floor else []


def _near(rough: Floats, places: Indices, size: int, margin: int) -> Floats:
    """For each row of the roughness of runs of `size`: the largest of those that reach that row's `places`."""
    start = np.arange(rough.shape[1])
    first, last = places.min(axis=1, keepdims=True), places.max(axis=1, keepdims=True) - (places.shape[1] - 1)
    return np.where((start > first - size - margin) & (start <= last + margin), rough, 0).max(axis=1)


def find_steps(angle: Floats, value: Floats, resolution: float, periodic: bool = True) -> list[Step]:
    """Where (n,) readings jump from one to the next by far more than the slopes on both sides account for."""
    station, x = _stations(angle, periodic)
    if len(x) < 12:
        return []
    y, pad = _medians(station, value)[0], 6
    wide_x, wide_y = _unrolled(x, y, pad)
    width = np.maximum(np.diff(wide_x), 1e-9)
    slope = np.diff(wide_y) / width
    if not periodic:  # the ends carry straight on
        slope[:pad], slope[-pad:] = slope[pad], slope[-pad - 1]

    def shifted(series: Floats, by: int) -> Floats:
        return series[pad + by : pad + by + len(x)]

    left, own, right = (shifted(slope, by) for by in (-1, 0, 1))
    excess = (own - np.clip(own, np.minimum(left, right), np.maximum(left, right))) * shifted(width, 0)
    bends = np.abs(np.diff(slope, prepend=slope[0]))
    usual = np.max([shifted(bends, by) for by in (-2, -1, 2, 3)], axis=0) * shifted(width, 0)
    least = max(4 * resolution, 0.002 * float(np.ptp(y)))
    reading = np.zeros(len(x), int)
    reading[station] = np.arange(len(station))
    found = np.flatnonzero(np.abs(excess) > np.maximum(least, 4 * usual))
    return [Step(int(reading[n]), int(reading[(n + 1) % len(x)]), float(excess[n])) for n in found]
