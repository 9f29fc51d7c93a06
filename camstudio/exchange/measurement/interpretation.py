"""From a file's numbers to a specimen: what is detected, what must be asked, and what the user has said."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import msgspec
import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.design.errors import DesignError
from camstudio.design.files import PathLike
from camstudio.design.model import Design
from camstudio.design.units import LENGTH, MM_PER_INCH, degrees, significant
from camstudio.exchange.measurement.columns import guess_columns, plain, unit_in
from camstudio.exchange.measurement.dxf_loops import DxfLoops, Loop, read_plan
from camstudio.exchange.measurement.worksheet import Sheet, read_sheet, require_small
from camstudio.geometry.cam_motions import Rotation
from camstudio.geometry.followers import CamFollowerPair
from camstudio.geometry.guides import Slide
from camstudio.geometry.tips import FlatFace, KnifeEdge, Roller
from camstudio.kinds.kind import kind_of, sense_of
from camstudio.motion.measured import FEWEST_READINGS
from camstudio.motion.smoothing import resolution_of
from camstudio.synthesis.measurement.specimen import Readings, Specimen, from_points

Source = Sheet | DxfLoops

KINDS = {"lift": "lift against angle", "polar": "radius against angle", "xy": "x and y"}
MM_PER = {"mm": 1.0, "inch": MM_PER_INCH, "m": 1000.0, "um": 0.001, "cm": 10.0}
PROBES = ("follower", "ball", "flat", "knife")
# The sizes, in a design's own unit, that are taken to be in that unit without asking.
_USUAL = {
    ("mm", "lift"): (2, 400),
    ("inch", "lift"): (0.04, 4),
    ("mm", "radius"): (6, 1500),
    ("inch", "radius"): (0.25, 12),
}


@dataclass(frozen=True)
class Settings:
    """None leaves a choice to be detected. Lengths are in the design's unit; the axis is in the file's."""

    kind: str | None = None
    columns: tuple[int, int] | None = None  # counted from 0
    unit: str | None = None
    crank: bool | None = None
    reverse: bool = False  # the angles run the other way, or the outline is seen from behind
    axis: complex | None = None
    loop: int | None = None
    probe: str = "follower"
    probe_radius: float | None = None
    base_radius: float | None = None
    resolution: float | None = None


@dataclass
class Interpretation:
    """`settings` has every choice filled in. Those named in `questions` are guesses that must be confirmed."""

    like: Design
    settings: Settings
    questions: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    specimen: Specimen | None = None


def read_source(path: PathLike) -> Source:
    try:
        path = Path(path)
        require_small(path.stat().st_size)
        return read_plan(path) if path.suffix.lower() == ".dxf" else read_sheet(path)
    except OSError as error:
        reason = f"cannot read it: {(error.strerror or str(error)).lower()}. Check the name and the folder."
        raise DesignError(reason, file=str(path)) from None
    except DesignError as error:
        raise DesignError(error.reason, file=str(path)) from None


def interpret(source: Source, like: Design, given: Settings, into: Interpretation | None = None) -> Interpretation:
    """`into` keeps what was detected, for a caller that wants it even if this raises."""
    for name in ("probe_radius", "base_radius", "resolution"):
        if (value := getattr(given, name)) is not None and not 0 < value <= 1e5:
            raise DesignError(f"the {name.replace('_', ' ')} must be more than 0.")
    found = into or Interpretation(like, given)
    try:
        if isinstance(source, DxfLoops):
            _drawing(found, source)
        else:
            _table(found, source)
    except DesignError:
        if not found.questions:  # otherwise a wrong guess is the likely cause, and the question comes first
            raise
    return found


def _table(found: Interpretation, sheet: Sheet) -> None:
    guess = guess_columns(sheet, found.settings.kind, found.settings.columns)
    found.settings = replace(found.settings, kind=guess.kind, columns=guess.columns)
    first, second = (sheet.column(number) for number in guess.columns)
    shown = f"columns {guess.columns[0] + 1} and {guess.columns[1] + 1}"
    if not guess.sure_of_columns:
        found.questions["columns"] = f"Several columns could hold the data. Is it in {shown}? (--columns A,B)"
    if not guess.sure_of_kind:
        found.questions["kind"] = (
            "The values never come near zero. Are they radii, or lifts? (--kind polar or --kind lift)"
        )
    if len(first) < FEWEST_READINGS:
        raise DesignError(f"it has {len(first)} rows, and at least {FEWEST_READINGS} are needed.")
    found.notes.append(f"Read {len(first)} rows of {KINDS[guess.kind]}, from {shown}.")
    declared = unit_in(sheet.headings[guess.columns[1]])
    if declared is None and (stated := re.search(r"(?i)\b(?:units?|unidad(?:es)?|einheit)\b(.*)", sheet.preamble)):
        declared = unit_in(stated[1])
    if guess.kind == "xy":
        points = first + 1j * second
        # Points in no order are put in order round their middle.
        if np.median(np.abs(np.diff(points))) > 0.7 * np.abs(points - points.mean()).mean() and len(points) > 24:
            points = points[np.argsort(np.angle(points - points.mean()))]
        _outline(found, Loop(points, "", True), [], declared, sampled=True)
        return
    angle = _cam_angles(found, first, plain(sheet.headings[guess.columns[0]]), plain(sheet.preamble))
    if guess.kind == "lift":
        _lifts(found, angle, second, declared)
        return
    if second.min() <= 0:
        raise DesignError(
            f"line {sheet.lines[second.argmin()]} has a radius of {second.min():g}. Are these lifts (--kind lift)?"
        )
    radius = second * _scale(found, declared, "radius", float(second.max()))
    angle, radius = _with_dwells(found, angle, radius)
    points = (radius * np.exp(1j * np.radians(angle)))[np.argsort(angle)]
    found.specimen = from_points(points, found.settings.resolution or resolution_of(angle, radius))


def _scale(found: Interpretation, declared: str | None, what: str, size: float) -> float:
    """From the file's unit to the design's."""
    units, unit = found.like.units, found.settings.unit
    if unit is None:
        low, high = _USUAL[units, what]
        unit = declared or units
        if not (0.3 <= size * MM_PER[declared] <= 3000 if declared else low <= size <= high):
            usual = 15 if what == "lift" else 50
            unit = min(("mm", "inch", "m", "um"), key=lambda name: abs(np.log(max(size, 1e-30) * MM_PER[name] / usual)))
            said = f"The file says {declared}, but its" if declared else "The file gives no unit, and its"
            found.questions["unit"] = (
                f"{said} largest {what} is {significant(size)}. Is that in {unit}? (--unit mm, inch, m or um)"
            )
        elif not declared:
            found.notes.append(f"The file gives no unit, so it is taken to be in {units}, like the design.")
        found.settings = replace(found.settings, unit=unit)
    return MM_PER[unit] / MM_PER[units]


def _cam_angles(found: Interpretation, angle: Floats, heading: str, preamble: str) -> Floats:
    if re.search(r"\brad(ian)?s?\b", heading) or (not re.search("deg|°", heading) and 5 < np.ptp(angle) < 6.2833):
        angle = np.degrees(angle)
        found.notes.append("The angles are taken to be in radians.")
    crank = found.settings.crank
    if crank is None:
        beyond = np.abs(angle).max() > 360.5 or np.ptp(angle) > 360.5
        says_crank, says_cam = (
            re.search(r"crank|kurbel|\bkw\b|ciguenal", heading),
            re.search(r"\bcam|nocken|leva", heading),
        )
        crank = bool(says_crank or (beyond and not says_cam))
        if not says_crank and not says_cam and (beyond or "crank" in preamble):
            found.questions["crank"] = (
                f"The angles run from {significant(angle.min())} to {significant(angle.max())}. "
                "Are they crank degrees, 720 to a turn of the cam? (--crank-degrees or --cam-degrees)"
            )
        found.settings = replace(found.settings, crank=crank)
    if crank:
        found.notes.append("The angles are crank degrees, and were halved.")
    angle = np.mod(angle / (2 if crank else 1) * (-1 if found.settings.reverse else 1), 360)
    if len(np.unique(angle.round(6) % 360)) < FEWEST_READINGS:
        raise DesignError(f"it needs readings at {FEWEST_READINGS} different angles or more.")
    return angle


def _with_dwells(found: Interpretation, angle: Floats, value: Floats) -> tuple[Floats, Floats]:
    """Fill each long gap between two readings of the same height: a dwell that was left out."""
    order = np.argsort(angle, kind="stable")
    angle, value = angle[order], value[order]
    gaps = np.diff(angle, append=angle[0] + 360)
    step = max(float(np.median(gaps[gaps > 0])), 0.1)
    more_angles, more_values = [angle], [value]
    for before in np.flatnonzero(gaps > max(4 * step, 10)):
        ends = value[[before, (before + 1) % len(value)]]
        where = f"from {degrees(angle[before])} to {degrees((angle[before] + gaps[before]) % 360)}"
        if np.ptp(ends) <= 0.02 * np.ptp(value):
            share = np.linspace(0, 1, int(gaps[before] / step) + 1)[1:-1]
            more_angles.append((angle[before] + share * gaps[before]) % 360)
            more_values.append(ends[0] + (ends[1] - ends[0]) * share**2 * (3 - 2 * share))
            found.notes.append(f"There are no readings {where}, so that is taken to be a dwell.")
        elif gaps[before] > 90:
            raise DesignError(
                f"there are no readings {where}, and the height differs across that. Measure all the way round."
            )
        else:
            found.notes.append(f"There are no readings {where}. The curve there is a guess.")
    return np.concatenate(more_angles), np.concatenate(more_values)


def _lifts(found: Interpretation, angle: Floats, value: Floats, declared: str | None) -> None:
    like, given = found.like, found.settings
    base = given.base_radius or like.cam.base_radius
    like = found.like = msgspec.structs.replace(like, cam=msgspec.structs.replace(like.cam, base_radius=base))
    own = given.probe == "follower"
    if own and like.oscillating and (declared or given.unit):
        raise DesignError(
            "the readings are lengths, but the design's follower swings. Say what the probe was (--probe)."
        )
    if own and like.oscillating:
        found.notes.append("The readings are taken to be the arm's swing, in degrees.")
    else:
        value = value * _scale(found, declared, "lift", float(np.ptp(value)))
    if given.probe == "ball" and not given.probe_radius:
        raise DesignError("a ball probe needs its radius (--probe-radius).")
    resolution = given.resolution or resolution_of(angle, value)
    angle, value = _with_dwells(found, angle, value - _base_level(value, resolution))
    if own:
        pair = kind_of(like).assembled(like, float(value.max()))
    else:
        tip = {"flat": FlatFace(), "knife": KnifeEdge()}.get(given.probe) or Roller(given.probe_radius or 0.0)
        pair = CamFollowerPair.direct(Rotation(sense_of(like)), Slide(0.0, base + tip.radius), tip)
    probe = "the design's own follower" if own else f"a {given.probe} probe in line with the axis"
    found.notes.append(f"They are taken as read with {probe}, on a base radius of {like.show(base, LENGTH)}.")
    found.specimen = Readings(angle, value, pair, resolution, own)


def _base_level(value: Floats, resolution: float) -> float:
    """The reading on the base circle. On a dwell the very lowest is only the deepest of the noise."""
    low = value[value <= value.min() + 3 * resolution]
    return float(np.median(low) if len(low) >= max(len(value) / 10, 5) else value.min())


def _drawing(found: Interpretation, plan: DxfLoops) -> None:
    loops, chosen = plan.loops, found.settings.loop
    found.notes.append(f"Found {len(loops)} closed loop{'s' * (len(loops) > 1)}.")
    if chosen is None:
        named = [n for n, loop in enumerate(loops) if loop.layer.upper() == "PROFILE"]
        # A drawing's frame is the largest loop, but has only corners.
        chosen = (named or [n for n, loop in enumerate(loops) if len(loop.points) > 8] or [0])[0]
        rivals = [
            loop
            for loop in loops[chosen + 1 :]
            if loop.area > 0.6 * loops[chosen].area
            or (loop.area > 0.2 * loops[chosen].area and not loops[chosen].holds(loop.middle))
        ]
        if rivals and not named:
            found.questions["loop"] = (
                f"Several loops could be the cam. Is it loop {chosen + 1}, counting from the largest? (--loop N)"
            )
        found.settings = replace(found.settings, loop=chosen)
    if not 0 <= chosen < len(loops):
        raise DesignError(f"there is no loop {chosen + 1}. The drawing has {len(loops)}.")
    outline = loops[chosen]
    holes = [loop for loop in loops[chosen + 1 :] if outline.holds(loop.middle) and loop.layer.upper() != "BALANCE"]
    edges = np.diff(outline.points, append=outline.points[:2])
    curved = outline.faceted and np.abs(np.angle(edges[1:] * edges[:-1].conj())).max() < 0.4
    _outline(found, outline, holes, plan.unit, sampled=bool(curved))


def _outline(found: Interpretation, outline: Loop, holes: list[Loop], declared: str | None, sampled: bool) -> None:
    axis = found.settings.axis
    if outline.area <= 0:
        raise DesignError("the points enclose nothing. Check which columns are x and y (--columns A,B).")
    if axis is None:
        axis, round_holes = 0j, [hole for hole in holes if hole.round]
        if not outline.holds(0) or (holes and not any(hole.holds(0) for hole in holes)):
            nearest = min(
                round_holes or holes or [outline], key=lambda hole: abs(hole.middle - outline.middle) / hole.area
            )
            axis = complex(*(float(f"{part:.10g}") for part in (nearest.middle.real, nearest.middle.imag)))
            where = f"({significant(round(axis.real, 9), 6)}, {significant(round(axis.imag, 9), 6)})"
            if len(holes) == 1 and round_holes and not outline.holds(0):
                found.notes.append(f"The axis is taken to be the centre of the hole, at {where}.")
            else:
                found.questions["axis"] = f"The cam's axis is not plain from the file. Is it at {where}? (--axis X,Y)"
        found.settings = replace(found.settings, axis=axis)
    points: Points = outline.points - axis
    points = points * _scale(found, declared, "radius", float(np.abs(points).max()))
    points = points[np.abs(points - np.roll(points, 1)) > 0]
    resolution = found.settings.resolution
    if resolution is None and sampled:  # x and y may be rounded, which the radius does not show
        polar = resolution_of(np.degrees(np.angle(points)), np.abs(points))
        resolution = max(polar, resolution_of(np.zeros(len(points)), points.real))
    found.specimen = from_points(-points.conj() if found.settings.reverse else points, resolution, sampled)
