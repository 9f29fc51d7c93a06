"""From a table to a specimen."""

import re
from dataclasses import replace

import msgspec
import numpy as np

from camstudio.analysis.check import listed
from camstudio.arrays import Floats, Indices
from camstudio.design.errors import DesignError, suggestion
from camstudio.design.units import LENGTH, significant
from camstudio.design.wording import plural
from camstudio.exchange.measurement.abscissa import cam_angles, even_angles
from camstudio.exchange.measurement.choices import KINDS, Interpretation, Option, Sketch, graph, plan
from camstudio.exchange.measurement.columns import Layout, fallback, in_order, is_exported, layouts, says
from camstudio.exchange.measurement.coverage import completed
from camstudio.exchange.measurement.direction import ask_if_downwards, choose_direction, polar_angles
from camstudio.exchange.measurement.length_scale import declared_unit, scale_of, spelled
from camstudio.exchange.measurement.lift_headings import StatedFollower, stated_in
from camstudio.exchange.measurement.outline_reading import read_points, read_radii
from camstudio.exchange.measurement.readers.sheets import Book, Sheet
from camstudio.exchange.measurement.readers.unit_names import LengthUnit, angle_unit_in, length_unit_in, plain
from camstudio.exchange.measurement.readers.workbook import uncomputed_reason
from camstudio.exchange.measurement.screening import lines_text
from camstudio.exchange.measurement.series import Series, robust_range
from camstudio.exchange.measurement.statements import (
    ask_if_not_a_motion,
    choose_table_curve,
    warn_of_base_circle,
    warn_of_diameters,
    warn_of_repeats,
)
from camstudio.motion.measured import FEWEST_READINGS
from camstudio.synthesis.measurement.outliers import out_of_sequence
from camstudio.synthesis.measurement.specimen import Readings, at_the_tool, probe_pair

_MOST_OPTIONS = 8


def read_table(found: Interpretation, book: Book) -> None:
    sheet = found.sheet = _chosen_sheet(found, book)
    found.line_noun = sheet.line_noun
    try:
        _read_sheet(found, sheet)
    except DesignError as error:
        if len(book.sheets) == 1 or error.field:
            raise
        raise DesignError(f'on sheet "{sheet.name}", {error.reason}') from None


def _read_sheet(found: Interpretation, sheet: Sheet) -> None:
    sheet = _without_damaged(found, sheet)
    if sheet.faults:
        raise DesignError(sheet.faults[min(sheet.faults)])
    layout = _chosen_layout(found, sheet)
    (*first, value), lines = sheet.columns(layout.columns)
    if len(value) < FEWEST_READINGS:
        raise DesignError(f"it has {len(value)} rows, and at least {FEWEST_READINGS} are needed.")
    heading = sheet.headings[layout.columns[-1]]
    if sheet.uncomputed and not any(says(role, heading) for role in ("lift", "polar", "y")):
        raise DesignError(uncomputed_reason(sheet.uncomputed))
    place = f' of {"table" if sheet.is_stacked else "sheet"} "{sheet.name}"' if sheet.name else ""
    found.notes.insert(0, f"Read {len(value)} rows of {KINDS[layout.kind]}, from {_named(sheet, layout)}{place}.")
    found.raw = _sketch(sheet, layout)
    _warn_of_hidden(found, sheet, layout)

    if layout.kind != "lift":
        choose_table_curve(found, sheet, layout.columns)
    if layout.kind == "xy":
        stated = heading if length_unit_in(heading) else sheet.headings[layout.columns[0]]
        points = first[0] * _x_to_y(found, sheet.headings[layout.columns[0]], heading) + 1j * value
        order = in_order(points)
        read_points(found, points[order], lines[order], declared_unit(stated, sheet.remarks, value, found.like.units))
        return
    choose_direction(found, sheet.headings[layout.columns[0]], sheet.remarks, layout.kind == "polar")
    if first:
        astray = out_of_sequence(first[0])
        whose = "cam " if is_exported(sheet) and layout.columns[0] == 0 else ""
        angle = cam_angles(found, first[0], value, astray, whose + sheet.headings[layout.columns[0]], sheet.remarks)
    else:
        angle, astray = even_angles(found, value, f"{heading}\n{sheet.remarks}"), np.zeros(len(value), bool)
    series = Series(angle, value, lines, astray, found.settings.resolution)
    if layout.kind == "lift" and (follower := stated_in(heading, found.like)):
        _take_stated_follower(found, follower)
        heading = f"lift {heading.split()[-1]}"  # or the base radius would be read as a part of the unit
    declared = declared_unit(heading, sheet.remarks, value, found.like.units)
    if layout.kind == "lift":
        ask_if_downwards(found, heading)
        _read_lifts(found, series, declared, plain(heading))
        warn_of_base_circle(found, sheet.remarks)
    else:
        _read_polar(found, replace(series, angle=polar_angles(found, angle)), declared)
    warn_of_diameters(found, heading)
    warn_of_repeats(found, f"{heading}\n{sheet.remarks}", angle)


def _without_damaged(found: Interpretation, sheet: Sheet) -> Sheet:
    """Without those of the lines to be dropped that are not whole rows of numbers. The rest are dropped as readings."""
    drop = found.settings.drop
    numbers = np.isfinite(sheet.values)
    if not drop or not numbers.size:
        return sheet
    holed = sheet.lines[~numbers[:, numbers.mean(axis=0) > 0.5].all(axis=1)]
    damaged = drop & {*sheet.faults, *holed.tolist()}
    if not damaged:
        return sheet
    found.take(drop=drop - damaged)
    found.notes.append(f"Left out {lines_text(found, sorted(damaged))}, as asked.")
    kept = ~np.isin(sheet.lines, list(damaged))
    faults = {line: fault for line, fault in sheet.faults.items() if line not in damaged}
    return replace(sheet, values=sheet.values[kept], lines=sheet.lines[kept], faults=faults)


def _warn_of_hidden(found: Interpretation, sheet: Sheet, layout: Layout) -> None:
    on_its_side = sheet.line_noun != "line"
    lines, columns = sheet.hidden_cells[:: -1 if on_its_side else 1]
    read = sorted(lines & (set(sheet.lines.tolist()) - found.settings.drop)) if lines else []
    hidden = [lines_text(found, read)] if read else []
    if not on_its_side:
        hidden += [f"column {n + 1}" for n in layout.columns if n + 1 in columns]
    if hidden:
        found.warn("hidden", f"Cells that are hidden in the workbook were read: {'; '.join(hidden)}.")


def _x_to_y(found: Interpretation, x_heading: str, y_heading: str) -> float:
    """The factor that puts x in the unit of y, where each has its own."""
    x, y = length_unit_in(x_heading), length_unit_in(y_heading)
    if not (x and y) or x.mm == y.mm:
        return 1.0
    if not (x.certain and y.certain):
        raise DesignError(f'x and y are in unlike units, "{x_heading}" and "{y_heading}". Write both in one unit.')
    found.notes.append(f"x is in {spelled(x)} and y in {spelled(y)}, so x was first converted to {spelled(y)}.")
    return x.mm / y.mm


def _chosen_sheet(found: Interpretation, book: Book) -> Sheet:
    by_name, wanted = {sheet.name.strip().lower(): sheet for sheet in book.sheets}, found.settings.sheet
    if wanted is not None:
        if "" in by_name:
            raise DesignError("it is not a workbook, so it has no sheets to choose from (--sheet).")
        if wanted.strip().lower() not in by_name:
            offered = suggestion(wanted, [sheet.name for sheet in book.sheets])
            raise DesignError(f'it has no sheet "{wanted}" with a table in it. {offered}')
        return by_name[wanted.strip().lower()]
    shown = [sheet for sheet in book.sheets if not sheet.hidden]
    if len(book.sheets) > 1:
        shown = [sheet for sheet in shown if _may_hold_a_cam(sheet)] or shown
    hidden = [f'"{sheet.name}"' for sheet in book.sheets if sheet.hidden]
    if not shown:
        raise DesignError(f"its only table is on a hidden sheet, {listed(hidden)}. Show it, or name it (--sheet NAME).")
    if hidden:
        found.notes.append(f"Hidden sheets were left out: {listed(hidden)}.")
    if len(shown) > 1:
        options = [
            Option(each.name, f'--sheet "{each.name}"', {"sheet": each.name}, _first_sketch(each)) for each in shown
        ]
        names = listed([f'"{sheet.name}"' for sheet in shown], 20)
        stacked = any(sheet.is_stacked for sheet in shown)
        several = f"The sheets {names} each hold a table."
        if stacked:
            several = f"The turn is read twice or more, in tables one above another: {names}."
        found.ask("sheet", f"{several} Which is the cam?", *options[:20])
    found.take(sheet=shown[0].name or None)
    return shown[0]


def _may_hold_a_cam(sheet: Sheet) -> bool:
    """A list of inputs does not. A short table does only if it says what it is, or runs through much of a turn."""
    if sheet.uncomputed and not sheet.values.size:
        return True
    if len(sheet.values) < FEWEST_READINGS:
        return False
    for layout in layouts(sheet):
        first, last = sheet.values[:, layout.columns[0]], sheet.headings[layout.columns[-1]]
        turns = len(layout.columns) == 2 and (np.diff(first) > 0).all() and 150 <= np.ptp(first) <= 720
        if turns or len(first) >= 24 or any(says(role, last) for role in ("lift", "polar", "y")):
            return True
    return False


def _chosen_layout(found: Interpretation, sheet: Sheet) -> Layout:
    given = found.settings
    if given.columns:
        sheet.columns(given.columns)
        if len(set(given.columns)) < (2 if given.kind == "xy" else len(given.columns)):
            raise DesignError("two different columns are needed (--columns A,B).")
    plausible = layouts(sheet, given.kind, given.columns)
    if not plausible and sheet.uncomputed:
        raise DesignError(uncomputed_reason(sheet.uncomputed))
    layout = plausible[0] if plausible else fallback(sheet, given.kind)
    if layout is None or (layout.kind == "xy" and len(layout.columns) < 2):
        raise DesignError("it needs two columns of numbers.")
    if len(plausible) > 1 or (not plausible and np.isfinite(sheet.values[0]).sum() > 2):
        options = [
            Option(
                _titled(sheet, each),
                f"--columns {','.join(str(n + 1) for n in each.columns)}",
                {"columns": each.columns},
                _sketch(sheet, each),
            )
            for each in (plausible or [layout])[:_MOST_OPTIONS]
        ]
        pitch = " If one is the pitch curve, take the surface." if [e.kind for e in plausible].count("xy") > 1 else ""
        found.ask("columns", f"Several columns could hold the cam. Which are they?{pitch}", *options)
    if layout.kind != "xy" and not given.kind:
        ask_if_not_a_motion(found, sheet.headings[layout.columns[-1]], layout.kind, _sketch(sheet, layout))
    if not layout.sure_of_kind and "kind" not in found.questions:
        found.ask(
            "kind",
            "The values never come near zero. Are they radii, or lifts?",
            *(
                Option(label, f"--kind {kind}", {"kind": kind}, _sketch(sheet, replace(layout, kind=kind)))
                for kind, label in (("polar", "radii"), ("lift", "lifts"))
            ),
        )
    found.take(kind=layout.kind, columns=layout.columns)
    return layout


def _named(sheet: Sheet, layout: Layout) -> str:
    """Such as "columns 1 and 2"."""
    noun = "column" if sheet.line_noun == "line" else "row"
    numbers = " and ".join(str(n + 1) for n in layout.columns)
    return f"{plural(noun, len(layout.columns))} {numbers}"


def _titled(sheet: Sheet, layout: Layout) -> str:
    """By its headings, if it has them."""
    headings = [sheet.headings[n][:40] for n in layout.columns]
    return f"headed {' and '.join(headings)}" if all(headings) else f"{KINDS[layout.kind]}, in {_named(sheet, layout)}"


def _first_sketch(sheet: Sheet) -> Sketch | None:
    return next((_sketch(sheet, each) for each in layouts(sheet)), None) if sheet.values.size else None


def _sketch(sheet: Sheet, layout: Layout) -> Sketch | None:
    rows = sheet.values[:, list(layout.columns)]
    rows = rows[np.isfinite(rows).all(axis=1)]
    if len(rows) < 2:
        return None
    x, y = rows[:, 0] if len(layout.columns) > 1 else np.arange(float(len(rows))), rows[:, -1]
    if layout.kind == "xy":
        every = [
            sheet.values[:, list(each.columns)] @ np.array([1, 1j]) for each in layouts(sheet, "xy")[:_MOST_OPTIONS]
        ]
        return plan(x + 1j * y, *(points[np.isfinite(points)] for points in every))
    if layout.kind == "polar":
        return plan(y * np.exp(2j * np.pi * (x - x.min()) / (np.ptp(x) * (1 + 1 / len(x)) or 1)))
    return graph(x, y)


def _read_polar(found: Interpretation, series: Series, declared: LengthUnit | None) -> None:
    if series.value.min() <= 0 and np.mean(series.value <= 0) > 0.03:
        raise DesignError(
            f"{found.line_noun} {series.lines[series.value.argmin()]} has a radius of {series.value.min():g}. "
            "Are these lifts (--kind lift)?"
        )
    size = float(np.quantile(series.value, 0.95, method="nearest"))
    read_radii(found, replace(series, value=series.value * scale_of(found, declared, "radius", size)), True)


def _take_stated_follower(found: Interpretation, stated: StatedFollower) -> None:
    """That of an exported lift table. A probe or a base radius that is given stands."""
    found.take(base_radius=found.settings.base_radius or stated.base_radius)
    if found.settings.probe == "follower" and not stated.is_that_of(found.like):
        found.take(probe=stated.probe, probe_radius=stated.radius)


def _read_lifts(found: Interpretation, series: Series, declared: LengthUnit | None, heading: str) -> None:
    given = found.settings
    if not np.ptp(series.value):
        raise DesignError(
            f"every reading is {series.value[0]:g}, so there is no motion. Check the columns (--columns A,B). If they "
            "hold formulas, save the file again from a spreadsheet program so that they are worked out."
        )
    if given.probe == "ball" and not given.probe_radius:
        raise DesignError("a ball probe needs its radius (--probe-radius).")
    base = given.base_radius or found.like.cam.base_radius
    like = found.like = msgspec.structs.replace(
        found.like, cam=msgspec.structs.replace(found.like.cam, base_radius=base)
    )
    of_tool = _are_the_tools(found, heading)
    value = series.value * _lift_scale(found, series.value, declared, heading, of_tool) * _sign(found, series)
    series = completed(found, replace(series, value=value))

    resolution, own = series.resolution, given.probe == "follower"
    level = _base_level(series.value, series.lines, resolution)
    found.suspects = [replace(each, value=each.value - level) for each in found.suspects]
    value = series.value - level
    if own and like.tool and not of_tool:
        value, resolution = at_the_tool(like, value, resolution)
    pair = probe_pair(like, given.probe, given.probe_radius, float(value.max()))
    probe = "the design's own follower" if own else f"a {given.probe} probe in line with the axis"
    found.notes.append(f"They are taken as read with {probe}, on a base radius of {like.show(base, LENGTH)}.")
    if of_tool:
        found.notes.append("They are the tool's lift. If they are the follower's own, put that word in their heading.")
    found.specimen = Readings(series.angle, value, pair, resolution, own, series.lines, series.span)


def _are_the_tools(found: Interpretation, heading: str) -> bool:
    """Through a linkage they are, unless the heading names the follower, or has a unit that only its arm can have."""
    like = found.like
    if like.tool is None or found.settings.probe != "follower" or re.search(r"follower|\barm\b", plain(heading)):
        return False
    return like.angular_lift or not like.oscillating or bool(length_unit_in(heading)) or not angle_unit_in(heading)


def _lift_scale(
    found: Interpretation, value: Floats, declared: LengthUnit | None, heading: str, of_tool: bool
) -> float:
    """From the readings to the design's length, or to degrees of its arm or rocker."""
    swings = found.like.angular_lift if of_tool else found.settings.probe == "follower" and found.like.oscillating
    is_angle = not length_unit_in(heading) and bool(angle_unit_in(heading))
    if is_angle and not swings and not found.settings.unit:
        raise DesignError(
            "the readings are angles, but they are not those of a swinging follower. Import them like a design that "
            "has one, or give their unit of length (--unit)."
        )
    if not swings:
        return scale_of(found, declared, "lift", robust_range(value), bool(np.array_equal(value, value.round())))
    if found.settings.unit or (declared and not is_angle and (declared.certain or length_unit_in(heading))):
        raise DesignError(
            "the readings are lengths, but the design's follower swings. Say what the probe was (--probe)."
        )
    name, size = angle_unit_in(heading) or _unheaded_swing_unit(found, robust_range(value))
    found.notes.append(f"The readings are taken to be the {'rocker' if of_tool else 'arm'}'s swing, in {name}.")
    return size


def _unheaded_swing_unit(found: Interpretation, swing: float) -> tuple[str, float]:
    """As the text round the table gives it, or else degrees. With its size in degrees."""
    remarks = plain(found.sheet.remarks) if found.sheet else ""
    said = re.findall(r"(?<!cam )(?<!crank )\b(?:angles|swing|units?)\b(?: are| is)?(?: in\b|:)(.*)", remarks)
    stated = {unit for words in said for part in re.split("[,;]", words) if (unit := angle_unit_in(part))}
    if len(stated) == 1:
        return stated.pop()
    if stated or swing < np.pi / 2:
        found.warn(
            "swing",
            f"The swing's heading gives no unit, so its {significant(swing)} was taken to be degrees. If it is in "
            'another, such as radians, say so in the heading: "Swing (rad)".',
        )
    return "degrees", 1.0


def _sign(found: Interpretation, series: Series) -> int:
    """−1 if the readings fall as the cam rises. Readings from zero downwards may, or may be zeroed on the nose."""
    value, stroke = series.value, series.stroke
    low, high = np.quantile(value, (0.02, 0.98), method="nearest").tolist()
    if found.settings.base_at is None and low < 0 and high <= 0.02 * stroke:
        at_top, at_bottom = (float(np.mean(np.abs(value - end) < 0.005 * stroke)) for end in (high, low))
        if abs(value[0] + value[-1]) < 0.05 * stroke:  # what is left out of the turn is a dwell at zero
            at_top += max(1 - float(np.ptp(series.angle)) / 360, 0)
        # The base circle is usually the longest dwell.
        taken, other, level = ("highest", "lowest", high) if at_top > 2 * at_bottom else ("lowest", "highest", low)
        found.take(base_at=taken)
        found.warn(
            "base_at",
            f"The readings run from {significant(high)} down to {significant(low)}, so either end could be the base "
            f"circle. The {taken}, {significant(level)}, was taken as the base circle.",
            Option(other, f"--base-at {other}", {"base_at": other}),
        )
    elif found.settings.base_at:
        found.notes.append(f"The {found.settings.base_at} readings are taken as the base circle.")
    return -1 if found.settings.base_at == "highest" else 1


def _base_level(value: Floats, lines: Indices, resolution: float) -> float:
    """The reading on the base circle. On a dwell the very lowest is only the deepest of the noise."""
    value = value[lines > 0]
    floor = float(np.quantile(value, 0.02, method="lower"))
    low = value[np.abs(value - floor) <= 3 * resolution]
    return float(np.median(low) if len(low) >= max(len(value) / 10, 5) else value.min())
