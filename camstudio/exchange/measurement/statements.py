"""What a file's words say of its numbers, where that is not what would be taken for granted."""

import re

import numpy as np

from camstudio.arrays import Floats
from camstudio.design.units import LENGTH, degrees
from camstudio.exchange.measurement.choices import Interpretation, Option, Sketch
from camstudio.exchange.measurement.columns import may_be_a_path, says
from camstudio.exchange.measurement.outline_reading import choose_curve
from camstudio.exchange.measurement.readers.sheets import Sheet
from camstudio.exchange.measurement.readers.unit_names import LengthUnit, length_unit_in, plain
from camstudio.kinds.kind import kind_of

_OTHER_QUANTITIES = {
    "a rate": r"veloc|\bvel\b|^speed|\bspeed ?([(\[]|$)|accel|\bacc\b|acele|jerk|slope|geschw|beschl|vitesse|"
    r"\b(mm|m|in|inch|deg|rad) ?(/|per) ?(s|sec|deg|degree|rad|°)(?![a-z])",
    "a load": r"force|torque|stress|pressure(?! angle)|\bload ?([(\[]|$)|kraft|moment|fuerza|"
    r"[(\[](k?n|lbf?|kgf|n\W?m|[mk]pa|psi|bar)[)\]]",
    "a change between readings": r"increment(?!s? of|s\W*$)|per step|\bdelta|^δ|change in|differenc|zuwachs",
    "a deviation": r"\bdeviation|\berror\b|residual|abweich",
    "a property of the curve": r"pressure angle|curvat",
}
_TOOL = r"tool|cutter|wheel|\bwire\b|fraser|probe|stylus|\bball\b"
_OUTER = r"\b(outer|outside|external|exterior|aussen\w*|außen\w*)\b"
_CUTTER_TABLE = ["cam_angle", "x", "y", "polar_angle", "radius"]
_REPEATS = (
    r"repeat(s|ed|ing)?\b|\bperiod(ic)?\b|\b([2-9]|two|three|four|five|six|twin|double|multi)\W?lobe|"
    r"lobes\W*[2-9]|(?<![a-z])(?<!non.)(?<!not )s[yi]mm?etr|mirror|\bhalf\b|times (per|a|each)"
)
_BASE = re.compile(
    r"(?:\bbase\W?(?:circle|radius|dia)|grundkreis)(?P<words>[^\d\n]{0,30}?)(?P<number>\d*[.,]?\d+)(?P<unit>[^\d,;]{0,8})"
)


def _quoted(line: str) -> str:
    return f'"{" ".join(line.strip(" ,;#").split())[:80]}"'


def ask_if_not_a_motion(found: Interpretation, heading: str, kind: str, sketch: Sketch | None) -> None:
    """The only column beside the angles need not be the cam. One that was named is only warned of."""
    what = next((name for name, words in _OTHER_QUANTITIES.items() if re.search(words, plain(heading))), None)
    if what is None:
        return
    text = f"The readings are headed {_quoted(heading)}, which is {what}. A cam is made from lifts or radii."
    if found.settings.columns and "columns" not in found.questions:
        found.warn("quantity", text)
        return
    options = [
        Option(f"they are {label} all the same", f"--kind {each}", {"kind": each}, sketch if each == kind else None)
        for each, label in (("lift", "lifts"), ("polar", "radii"))
    ]
    options.sort(key=lambda option: option.changes["kind"] != kind)
    found.ask("kind", f"{text} Import a table of those, unless the heading is wrong.", *options)


def choose_table_curve(found: Interpretation, sheet: Sheet, columns: tuple[int, ...]) -> None:
    """Which curve the points in these columns lie on."""
    headings, title = " ".join(sheet.headings[n] for n in columns), f"{sheet.name}\n{sheet.remarks}"
    exported = [heading.split(" [")[0] for heading in sheet.headings] == _CUTTER_TABLE
    ask_about_offset(found, headings, title.split("\n"), exported)
    remarked = (says("pitch", title) or may_be_a_path(title)) and not (
        says("surface", headings) or says("pitch", " ".join(sheet.headings))
    )
    choose_curve(found, says("pitch", headings), remarked or may_be_a_path(headings))


def ask_about_offset(found: Interpretation, name: str, remarks: list[str], exported: bool = False) -> None:
    """If the points' name, which is their headings or their layer, puts them off the surface by another distance."""
    if found.settings.curve is None:
        _ask_if_cut(found, name, exported)
    if found.settings.curve is None and not (found.inspecting or says("pitch", name)):
        _ask_if_outer_wall(found, [name, *remarks])


def _ask_if_cut(found: Interpretation, name: str, exported: bool) -> None:
    """The path of a tool or a probe is the pitch curve only if that is as large as the roller."""
    if exported:
        why = "These are the columns of an exported cutter path."
    elif says("pitch", name) and re.search(_TOOL, plain(name)) and not found.settings.probe_radius:
        why = f"The points are named {_quoted(name)}."
    else:
        return
    found.ask(
        "curve",
        f"{why} The path of a tool or a probe stands off the surface by its own radius, which is needed unless it is "
        "the roller's (--probe-radius). Are the points such a path, or the surface?",
        Option("the path of a centre", "--curve pitch", {"curve": "pitch"}, found.raw),
        Option("the surface", "--curve surface", {"curve": "surface"}, found.raw),
    )


def _ask_if_outer_wall(found: Interpretation, lines: list[str]) -> None:
    """A groove is made from its inner wall, which lies the groove's width inside the outer."""
    like = found.like
    said = next((line for line in lines if re.search(_OUTER, plain(line))), None)
    if said is None or "inner" in plain(lines[0]) or not any(wall.outer for wall in kind_of(like).walls):
        return
    width = kind_of(like).groove_width(like)
    found.ask(
        "curve",
        f"The file says {_quoted(said)}, and a groove is made from its inner wall. Which wall are the points on?",
        Option(
            f"the outer wall, {like.show(width, LENGTH)} from the inner",
            f"--curve pitch --probe-radius {width:.9g}",
            {"curve": "pitch", "probe_radius": width},
            found.raw,
        ),
        Option("the inner wall", "--curve surface", {"curve": "surface"}, found.raw),
    )


def warn_of_diameters(found: Interpretation, heading: str) -> None:
    if re.search(r"\bdia(m\w*)?\b|durchm|[ø⌀]", plain(heading)) and not (
        says("lift", heading) or says("polar", heading)
    ):
        found.warn(
            "diameters",
            f"The readings are headed {_quoted(heading)}, but were taken as "
            f"{'lifts' if found.settings.kind == 'lift' else 'radii'}. If each is twice the radius, halve the unit "
            "(--unit 0.5mm). Widths across a cam do not give its shape.",
        )


def warn_of_repeats(found: Interpretation, words: str, angle: Floats) -> None:
    """Where (n,) angles in degrees cover part of a turn, and the words say that the rest is more of the same."""
    said = next((line for line in words.split("\n") if re.search(_REPEATS, plain(line))), None)
    if said and np.ptp(angle) <= 270 and found.settings.complete not in ("mirror", "open"):
        found.warn(
            "repeats",
            f"The file says {_quoted(said)}, but its readings cover {degrees(float(np.ptp(angle)))}, and were neither "
            "repeated nor mirrored. If they should be, write out the whole turn.",
        )


def warn_of_base_circle(found: Interpretation, remarks: str) -> None:
    """Where lifts are laid on another base circle than the one that the file states."""
    like, own = found.like, LengthUnit(found.like.units)
    for line in remarks.split("\n"):
        if not (match := _BASE.search(plain(line))) or re.search(r"run.?out|tol|angle|from|deg", match["words"]):
            continue
        label = match.string[match.start() : match.start("number")]
        unit = length_unit_in(f"1 {match['unit']}") or length_unit_in(label)
        stated = float(match["number"].replace(",", ".")) * (unit or own).mm / own.mm
        radii = [stated / 2] if re.search(r"dia|durchm|[ø⌀]", label) else [stated]
        if not re.search(r"rad|dia|durchm|[ø⌀]|\br\b", label):
            radii.append(stated / 2)
        if stated and not np.isclose(radii, like.cam.base_radius, rtol=2e-4).any():
            found.warn(
                "base_radius",
                f"The file says {_quoted(line)}, but the lifts were laid on a base radius of "
                f"{like.show(like.cam.base_radius, LENGTH)}.",
                Option("the file's", f"--base-radius {radii[0]:.6g}", {"base_radius": radii[0]}),
            )
            return
