"""Standard laws for a measured motion.

The smooth curve shows where the follower moves. Each move is fitted with every law, with its ends free, and the
best is kept. What is left between two moves is a dwell, if it is long enough to be one.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from msgspec.structs import replace

from camstudio.analysis.analyze import analyze
from camstudio.analysis.check import listed
from camstudio.analysis.comparison import differences
from camstudio.arrays import Floats, true_runs
from camstudio.design.errors import Refused
from camstudio.design.fields import LIFT
from camstudio.design.model import Design, Segment, SplinePoint
from camstudio.design.units import LENGTH, degrees, round_step, tidy
from camstudio.geometry.riding import separation
from camstudio.motion import editing
from camstudio.motion.measured import Measured, measured_of, readings_text
from camstudio.motion.pieces import PieceTable
from camstudio.motion.program import Program, own_shape
from camstudio.synthesis.measurement.motion_recovery import base_at, with_base

# A rarer law must fit better, by its factor and by more than noise would explain, before it is believed.
_LAWS = dict.fromkeys(
    ("cycloidal", "modified-sine", "modified-trapezoid", "poly-345", "harmonic", "constant-velocity"), 1.0
)
_LAWS |= dict.fromkeys(("poly-4567", "parabolic", "P-1", "modified-constant-velocity", "double-harmonic"), 1.1)
_LAWS |= dict.fromkeys(("gutman-13", "freudenstein-13", "freudenstein-135"), 1.4)
_SHORTEST_DWELL = 2.5
_X = np.linspace(0, 1, 2001)
_GRID = np.arange(0, 360, 0.25)


@dataclass(frozen=True)
class Fitted:
    design: Design
    measured: Design  # turned, if need be, to lie over the fitted one
    deviation: float  # the greatest difference in displacement
    notes: tuple[str, ...]


@dataclass
class _Move:
    law: str
    start: float
    end: float
    low: float  # the level at the start
    high: float  # and at the end


def fit_laws(design: Design, tolerance: float | None = None) -> Fitted:
    """A law is accepted if it stays within `tolerance`: by default twice the resolution, or 0.1% of the stroke."""
    if design.segments[0].law != "measured":
        raise Refused("Only a measured motion can be fitted. Import one first.")
    measured = measured_of(design.segments[0])
    stroke = float(np.ptp(measured.curve(_GRID)))
    finest = 0.001 if design.oscillating else design.from_metric(0.001)  # no shop holds less
    tolerance = tolerance or max(2 * measured.resolution * (design.segments[0].smoothing or 1), stroke / 1000, finest)
    moves = _moves(measured, tolerance)
    segments, turned = _segments(moves, measured, tolerance) if moves else ((Segment("dwell", 360.0),), 0.0)
    if turned:
        readings = readings_text((measured.angle - turned) % 360, measured.value)
        design = replace(
            design,
            segments=(
                replace(
                    design.segments[0],
                    readings=readings,
                    reading_scale=None,
                    run_out=None,
                    resolution=measured.resolution,
                ),
            ),
        )
    before = analyze(design)
    after = analyze(replace(design, segments=segments))
    # The measured curve's lowest point is a dip of its noise, a little below the dwell that the laws rest on.
    dip = float(np.median(before.at(_GRID).motion[0] - after.at(_GRID).motion[0]))
    pair, base = before.mechanism.kinematics, design.cam.base_radius
    if not pair.cam.turns_in_plane:
        dip = 0.0
    elif base == float(f"{base:.5g}"):  # a base radius that was given, and not found
        before = analyze(with_base(design, base_at(pair, -dip)))
    else:
        after = analyze(with_base(after.design, base_at(pair, dip)))
    old, new = before.at(np.arange(0, 360, 0.1)), after.at(np.arange(0, 360, 0.1))
    deviation = float(np.abs(new.motion[0] + dip - old.motion[0]).max())

    notes = [
        f"The fitted motion is within {design.show(deviation, LIFT, 2)} of the measured one, and its outline within "
        f"{design.show(separation(new.contact.profile, old.contact.profile), LENGTH, 2)}."
    ]
    if splines := [str(number) for number, each in enumerate(segments, 1) if each.law == "spline"]:
        notes.append(
            f"No standard law fits segment {listed(splines, 8)} within {design.show(tolerance, LIFT, 2)}, "
            "so a spline is used there."
        )
    if turned:
        notes.append(f"A design starts at a joint, so its 0° is the measured {degrees(turned % 360)}.")
    notes += [
        f"{each.title}: {each.before} → {each.after}."
        for each in differences(before, after)
        if each.id in ("max_acceleration", "pressure-angle", "contact-stress")
    ]
    return Fitted(after.design, before.design, deviation, tuple(notes))


def _moves(measured: Measured, tolerance: float) -> list[_Move]:
    """In order, with angles that run on past 360° instead of wrapping."""
    level, slope = measured.curve(_GRID), measured.curve(_GRID, 1)
    first = int(np.abs(slope).argmin())
    angle, level, slope = _GRID + _GRID[first], np.roll(level, -first), np.roll(slope, -first)
    runs = [run for sign in (1, -1) for run in true_runs(sign * slope > 0.03 * np.abs(slope).max())]
    runs = sorted(run for run in runs if abs(level[run[1]] - level[run[0]]) > 3 * tolerance)
    if len(runs) < 2:
        return []
    if len(runs) > 100:
        raise Refused(f"The motion has {len(runs)} separate moves, which looks like noise. Smooth it more.")
    starts, ends = (angle[[run[side] for run in runs]] for side in (0, 1))
    rests = (np.append(ends[-1] - 360, ends) + np.append(starts, starts[0] + 360)) / 2

    angles, values = measured.angle, measured.value
    if not 90 <= len(angles) <= 1500:  # too few to judge a law by, or more than is needed
        angles, values = _GRID[::2], measured.curve(_GRID[::2])
    moves = []
    for start, end, before, after in zip(starts, ends, rests, rests[1:], strict=False):
        place = (angles - before) % 360 + before
        x, y = place[place <= after], values[place <= after]
        rising = bool(measured.curve(np.array([end]))[0] > measured.curve(np.array([start]))[0])
        tried = [_fitted(law, rising, x, y, start, end) for law in _LAWS] if len(x) >= 8 else []
        inside = [
            (cost + (_LAWS[move.law] - 1) * (cost + 2 * measured.resolution**2), move)
            for cost, move in tried
            if move.start > before - _SHORTEST_DWELL and move.end < after + _SHORTEST_DWELL
        ]
        best = min(inside, key=lambda each: each[0], default=(0, None))[1]
        window = np.linspace(before, after, 400)
        if best is None or np.abs(_model(best, window)[0] - measured.curve(window)).max() > tolerance:
            best = _free_move(measured, window, tolerance)
        moves.append(best)
    return moves


@cache
def _table(law: str, rising: bool) -> Floats:
    """The law from 0 to 1 in the direction that it runs, and its slope."""
    shape = own_shape(editing.with_lift(Segment(law, 90.0), 1.0 if rising else -1.0))
    assert shape
    table = PieceTable(shape)
    return table.evaluate(table.piece_at(_X), _X)[:2] * (1 if rising else -1)


def _model(move: _Move, angle: Floats) -> tuple[Floats, Floats]:
    """The displacement, and its derivatives by the move's four numbers."""
    span, lift = move.end - move.start, move.high - move.low
    x = (angle - move.start) / span
    shape, slope = _table(move.law, lift > 0)
    f, rate = np.interp(x, _X, shape), np.interp(x, _X, slope, 0, 0) * lift / span
    return move.low + lift * f, np.column_stack([rate * (x - 1), -rate * x, 1 - f, f])


def _fitted(law: str, rising: bool, angle: Floats, value: Floats, start: float, end: float) -> tuple[float, _Move]:
    """By Gauss and Newton, with steps held short of turning the move round."""
    numbers = np.array([start, end, *sorted((value.min(), value.max()), reverse=not rising)])
    for _ in range(25):
        found, slopes = _model(_Move(law, *numbers.tolist()), angle)
        step = np.linalg.lstsq(slopes, value - found)[0]
        numbers += step * min(1, 0.15 * (numbers[1] - numbers[0]) / (np.abs(step[:2]).max() + 1e-12))
        if np.abs(step[:2]).max() < 1e-4:
            break
    move = _Move(law, *numbers.tolist())
    return float(((_model(move, angle)[0] - value) ** 2).sum()), move


def _free_move(measured: Measured, window: Floats, tolerance: float) -> _Move:
    """For a spline: from where the curve leaves one rest to where it reaches the next."""
    level = measured.curve(window)
    first = max(int(np.argmax(np.abs(level - level[0]) > tolerance / 8)) - 1, 0)
    last = min(len(level) - int(np.argmax(np.abs(level[::-1] - level[-1]) > tolerance / 8)), len(level) - 1)
    # Even a reversal stays that close for a few degrees.
    start, end = (
        window[at] if abs(window[at] - window[edge]) > 6 else window[edge] for at, edge in ((first, 0), (last, -1))
    )
    return _Move("spline", float(start), float(end), float(level[0]), float(level[-1]))


def _segments(moves: list[_Move], measured: Measured, tolerance: float) -> tuple[tuple[Segment, ...], float]:
    """With the angle of the measurement that becomes 0°."""
    rounding_step = round_step(max(measured.resolution, tolerance / 20))
    parts: list[tuple[str, float, float]] = []  # law, starting angle and starting level
    for move, before in zip(moves, [moves[-1], *moves[:-1]], strict=True):
        end = before.end - 360 * (move is moves[0])
        level = _neat(
            (before.high + move.low) / 2,
            rounding_step,
            10 * rounding_step,
            tolerance / 8,
            min(each.low for each in moves),
        )
        near = [
            0.1 + min(0.4, 40 * measured.resolution / abs(each.high - each.low) * (each.end - each.start) / 10)
            for each in (before, move)
        ]
        if move.start - end >= _SHORTEST_DWELL:
            parts += [
                ("dwell", _neat(end, 0.1, 1, near[0]), level),
                (move.law, _neat(move.start, 0.1, 1, near[1]), level),
            ]
        else:
            parts.append((move.law, _neat((end + move.start) / 2, 0.1, 1, min(near)), level))
    parts = sorted((((law, angle % 360, level)) for law, angle, level in parts), key=lambda part: part[1])
    turned = 0.0
    if parts[0][1] and parts[-1][0] == "dwell":
        parts.insert(0, ("dwell", 0.0, parts[-1][2]))
    elif parts[0][1]:
        first = -1 if 360 - parts[-1][1] < parts[0][1] else 0
        turned = parts[first][1]
        parts = sorted(((law, (angle - turned) % 360, level) for law, angle, level in parts), key=lambda part: part[1])
    segments = tuple(
        editing.with_lift(Segment(law, tidy(round(end - start, 6))), round(after - level, 10))
        for (law, start, level), (_, end, after) in zip(parts, [*parts[1:], ("", 360.0, parts[0][2])], strict=True)
    )
    return _with_points(segments, measured.curve(_GRID + turned) - parts[0][2], tolerance), turned


def _neat(value: float, fine: float, coarse: float, slack: float, origin: float = 0.0) -> float:
    """The round number that a designer would have used, if one is near enough."""
    steps = (value - origin) / coarse
    return (
        coarse * round(steps) + origin
        if abs(steps - round(steps)) * coarse <= slack
        else fine * round((value - origin) / fine) + origin
    )


def _with_points(segments: tuple[Segment, ...], target: Floats, tolerance: float) -> tuple[Segment, ...]:
    """Give each spline more and more evenly spread points, until it follows the target."""
    counts = {index: 1 for index, each in enumerate(segments) if each.law == "spline"}
    program = Program(segments)
    joints, levels, loose = program.joints, program.levels - program.levels[0], list(counts)
    while loose:
        for index in loose:
            counts[index] = min(counts[index] + 1 + counts[index] // 4, 60)
            at = np.arange(1, counts[index] + 1) / (counts[index] + 1)
            heights = _between(target, joints[index] + at * segments[index].span) - levels[index]
            points = tuple(
                SplinePoint(round(a, 7), float(f"{h:.7g}")) for a, h in zip(at.tolist(), heights.tolist(), strict=True)
            )
            segments = editing.swapped(segments, index, replace(segments[index], points=points))
        program = Program(segments)
        stations = program.stations(_GRID)
        error, which = np.abs(program.at(stations)[0] - program.levels[0] - target), program.segment_of[stations.piece]
        loose = [
            index for index in counts if counts[index] < 60 and error[which == index].max(initial=0) > tolerance / 2
        ]
    return segments


def _between(target: Floats, angle: Floats) -> Floats:
    from scipy.interpolate import CubicSpline

    return CubicSpline(np.append(_GRID, 360), np.append(target, target[0]), bc_type="periodic")(angle)
