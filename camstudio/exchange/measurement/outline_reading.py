"""From points round a cam to a specimen: its axis, its size, and whether it is drawn or only sampled."""

import numpy as np

from camstudio.arrays import Indices, Points
from camstudio.design.errors import DesignError
from camstudio.design.units import LENGTH, degrees
from camstudio.exchange.measurement.axis_choice import choose_axis, place_text
from camstudio.exchange.measurement.choices import Interpretation, Option, plan
from camstudio.exchange.measurement.coverage import completed
from camstudio.exchange.measurement.length_scale import scale_of
from camstudio.exchange.measurement.readers.loops import Drawing, Loop
from camstudio.exchange.measurement.readers.unit_names import LengthUnit
from camstudio.exchange.measurement.series import Series
from camstudio.geometry.tips import tip_of
from camstudio.motion.smoothing import rounding_step
from camstudio.synthesis.measurement.outliers import out_of_sequence
from camstudio.synthesis.measurement.outline_repair import (
    is_sampled,
    radial_steps,
    with_facets_rounded,
    with_slot_bridged,
)
from camstudio.synthesis.measurement.specimen import Drawn, from_radii


def choose_curve(found: Interpretation, named_pitch: bool, mentions_pitch: bool) -> None:
    """Whether the points are the surface, or the path of the roller's centre."""
    if found.settings.curve is None and mentions_pitch and not named_pitch:
        points = found.raw.curve if found.raw else np.zeros(1, complex)
        inside = points.mean() + 0.75 * (points - points.mean())
        found.ask(
            "curve",
            "The file speaks of a follower or a pitch curve. Are these points the cam's surface, or the path of the "
            "roller's centre?",
            Option("the surface", "--curve surface", {"curve": "surface"}, plan(points)),
            Option("the roller's centre", "--curve pitch", {"curve": "pitch"}, plan(inside, points)),
        )
    found.take(curve=found.settings.curve or ("pitch" if named_pitch else "surface"))
    if found.settings.curve == "pitch":
        radius = found.like.show(_tip_radius(found), LENGTH)
        found.notes.append(f"The points are taken as the pitch curve, so the surface is {radius} inside them.")
    else:
        found.notes.append("The points are taken as the cam's surface, and not as the path of a roller's centre.")


def _tip_radius(found: Interpretation) -> float:
    """How far the points stand off the surface."""
    if found.settings.curve != "pitch":
        return 0.0
    tip = tip_of(found.like.follower)
    if not (found.settings.probe_radius or tip.has_pitch_curve):
        raise DesignError("a pitch curve needs the radius of the roller that it is the path of (--probe-radius).")
    return found.settings.probe_radius or tip.radius


def read_radii(found: Interpretation, series: Series, may_have_dwells: bool) -> None:
    """From radii against polar angles, which run anticlockwise from +x."""
    series = completed(found, series, may_have_dwells)
    tip = _tip_radius(found)
    if series.value.min() <= tip:
        line = series.lines[series.value.argmin()]
        raise DesignError(f"{found.line_noun} {line} has a radius of {series.value.min():g}, which leaves no cam.")
    found.specimen = from_radii(series.angle, series.value, series.resolution, series.lines, series.span, tip)


def read_points(found: Interpretation, points: Points, lines: Indices, declared: LengthUnit | None) -> None:
    """From a table's x and y, in order round the outline."""
    distinct = np.abs(np.diff(points, prepend=np.inf)) > 0
    loop, lines = Loop(points[distinct], np.ones(distinct.sum(), bool)), lines[distinct]
    if len(lines) < 3 or loop.area <= 0:
        raise DesignError("the points enclose nothing. Check which columns are x and y (--columns A,B).")
    sound = Loop(loop.points[~_spikes(loop.points)], loop.joints)
    choose_axis(found, sound, [], measured=True)
    _read_loop(found, loop, lines, _framing(found, sound, declared, None, y_down=False))


def read_loop(found: Interpretation, drawing: Drawing, loop: Loop, holes: list[Loop]) -> None:
    found.line_noun = "point"
    choose_axis(found, loop, holes, y_down=drawing.y_down)
    frame = _framing(found, loop, drawing.unit, drawing.unit_hint, drawing.y_down)
    found.surroundings = tuple(frame(each.points) for each in drawing.loops[:30])
    if loop.gap:
        end = loop.points[-1].conjugate() if drawing.y_down else loop.points[-1]
        if loop.gap * frame.scale > found.like.from_metric(0.02):
            width = found.like.show(loop.gap * frame.scale, LENGTH, 3)
            text = f"The outline is not closed: there is a gap of {width} at {place_text(end)}."
            found.doubt("gap", text, "join its ends with a line", plan(loop.points))
    _read_loop(found, loop, None, frame)


class _Frame:
    """From the file's coordinates to the design's, about the axis."""

    def __init__(self, axis: complex, scale: float, mirrored: bool) -> None:
        self.axis, self.scale, self.mirrored = axis, scale, mirrored

    def __call__(self, points: Points) -> Points:
        points = (points - self.axis) * self.scale
        return -points.conj() if self.mirrored else points


def _framing(
    found: Interpretation, loop: Loop, declared: LengthUnit | None, hint: LengthUnit | None, y_down: bool
) -> _Frame:
    axis = found.settings.axis or 0j
    axis = axis.conjugate() if y_down else axis
    scale = scale_of(found, declared, "radius", float(np.abs(loop.points - axis).max()), hint=hint)
    return _Frame(axis, scale, bool(found.settings.reverse))


def _spikes(points: Points) -> np.ndarray:
    """The points that lie far from both their neighbours, which are near each other."""
    before, after = np.roll(points, 1), np.roll(points, -1)
    return np.minimum(np.abs(points - before), np.abs(points - after)) > 3 * np.abs(after - before)


def _read_loop(found: Interpretation, loop: Loop, lines: Indices | None, frame: _Frame) -> None:
    """`lines` are those of a table's points. A drawing has none."""
    points, joints = frame(loop.points), loop.joints
    rounding = rounding_step(loop.points[joints].real) * frame.scale if joints.sum() > 8 else 0.0
    rounding = rounding if rounding < 1e-3 * loop.size * frame.scale or lines is not None else 0.0
    is_table = lines is not None
    if lines is not None and not _is_star_shaped(points):  # so it will not be screened, and is taken as a polygon
        kept = ~np.isin(lines, list(found.settings.drop)) & (points != np.roll(points, -1))
        if kept.sum() >= 3:
            points, joints, lines = points[kept], joints[kept], lines[kept]
            found.take(drop=frozenset())
    if not (is_table and _is_star_shaped(points)) and not Loop(points, joints).holds(0):
        bridged = with_slot_bridged(points, joints)
        if bridged is None:
            raise DesignError("the outline does not go round the axis. Say where the axis is (--axis X,Y).")
        points, joints, (start, end) = bridged
        lines = None
        found.line_noun = "point"
        found.warn(
            "slot",
            f"A mounting slot reaches the axis. It was bridged from {degrees(start)} to {degrees(end)}, "
            "anticlockwise from +x, so the surface there is a guess.",
        )
    if _is_star_shaped(points) and (is_table or is_sampled(points, joints)):
        angle = np.degrees(np.angle(points))
        sound = ~_spikes(points)
        steady = np.unwrap(angle[sound], period=360)
        # Each angle is put in the same turn as its neighbours, so that only one that is really astray looks it.
        near = np.interp(np.arange(len(angle)), np.flatnonzero(sound), steady)
        angle = near + (angle - near + 180) % 360 - 180
        numbers = np.arange(1, len(points) + 1) if lines is None else lines
        least = min(rounding, float(np.ptp(np.abs(points))) / 100)  # x and y may be rounded, which radii do not show
        series = Series(angle, np.abs(points), numbers, out_of_sequence(angle), found.settings.resolution, least)
        read_radii(found, series, may_have_dwells=False)
        return
    _doubt_steps(found, points)
    points, joints = with_facets_rounded(points, joints, rounding)
    resolution = found.settings.resolution or max(4e-5 * float(np.abs(points).mean()), rounding)
    found.specimen = Drawn(points, resolution, np.flatnonzero(joints)).inset(_tip_radius(found))


def _is_star_shaped(points: Points) -> bool:
    """Whether there is one radius at each angle. Noise may swap neighbours, and a mistyped point is let off."""
    points = points[~_spikes(points)]
    if len(points) < 3 or np.abs(points).min() <= 0:
        return False
    turns = np.angle(points[1:] * points[:-1].conj())
    turns *= np.sign(turns.sum())
    swept = np.cumsum(turns)
    behind = np.maximum.accumulate(swept) - swept > 0.02
    return bool(swept[-1] > 1 and behind.sum() <= min(3, len(points) // 20))


def _doubt_steps(found: Interpretation, points: Points) -> None:
    if steps := radial_steps(points):
        angle, height = max(steps, key=lambda step: step[1])
        more = f" There are {len(steps)} such steps." if len(steps) > 1 else ""
        text = (
            f"The outline has a radial step of {found.like.show(height, LENGTH, 3)} at {degrees(angle)}, anticlockwise "
            f"from +x.{more} A follower drops off such a step or strikes it, and no smooth motion describes that."
        )
        found.doubt("step", text, "take the path of the follower over it", plan(points))
