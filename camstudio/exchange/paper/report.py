"""A PDF report for a design review."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtGui import QPageSize, QPainter

from camstudio import __version__
from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Check, worst_first
from camstudio.analysis.dynamic_figures import cam_degrees
from camstudio.analysis.figures import STUDIES, shown_figures
from camstudio.design.fields import LIFT, Table, fields_of
from camstudio.design.materials import library, material_of, wires
from camstudio.design.model import Design
from camstudio.design.rates import Rates
from camstudio.design.terms import untimed_terms
from camstudio.design.tool_table import Point
from camstudio.design.units import FORCE, LENGTH, TORQUE, round_step, significant, with_unit
from camstudio.design.wording import choice_name, law_title
from camstudio.exchange.findings import tally
from camstudio.exchange.options import Exported, Request
from camstudio.exchange.paper.canvas import Draw, image_of, pdf_of, png_of, start_qt
from camstudio.exchange.paper.images import outlines_of
from camstudio.exchange.paper.pages import HEIGHT, LINE, MARGIN, ROOM, WIDTH, Pages
from camstudio.exchange.text import one_line
from camstudio.kinds.kind import kind_of
from camstudio.motion.laws import settings_of
from camstudio.pictures import theme
from camstudio.pictures.cam_card import card_entries, float_answer, onsets_text
from camstudio.pictures.drawing import draw_dimensioned, draw_mechanism
from camstudio.pictures.painting import elided, write
from camstudio.pictures.printed import draw_plots, plottable
from camstudio.pictures.series import TABS
from camstudio.strength.contact import PARTS

VERDICTS = {"pass": "Pass", "warn": "Warning", "fail": "FAIL", "skipped": "Not checked"}


def write_report(analysis: Analysis, path: Path, request: Request) -> Exported:
    start_qt()
    name, layout = one_line(analysis.design.name) or "Cam design", Pages()
    with theme.on_paper():
        layout.title(name)
        add_cam(layout, analysis, request)
    return write_pages(layout, name, path)


def add_cam(pages: Pages, analysis: Analysis, request: Request) -> None:
    """All that a report says of one cam, under its title."""
    _summary(pages, analysis)
    if request.placing.notes:
        pages.heading("In the machine")
        pages.paragraph(" ".join(request.placing.notes), 3)
    for section in (_card, _inputs, _checks, partial(_diagrams, rates=request.options.rates), _inspection):
        section(pages, analysis)


def write_pages(layout: Pages, name: str, path: Path) -> Exported:
    pages = layout.pages

    def draw(number: int, painter: QPainter) -> None:
        for each in pages[number]:
            each(painter)
        small, y = theme.font(0.85), HEIGHT - 30
        write(painter, MARGIN, y, elided(name, small, 480), small, "muted")
        write(painter, WIDTH - MARGIN, y, f"camstudio {__version__}    {number + 1} of {len(pages)}", small, "muted", 1)

    drawn = [partial(draw, number) for number in range(len(pages))]
    path.write_bytes(pdf_of(name, QPageSize(QPageSize.PageSizeId.A4), 96, drawn))
    return Exported((f"A report of {len(pages)} A4 pages.",), images=_Pictures(drawn))


class _Pictures(Sequence[bytes]):
    """Each page as a PNG, which is painted only when it is looked at."""

    def __init__(self, pages: Sequence[Draw]) -> None:
        self._pages = pages

    def __len__(self) -> int:
        return len(self._pages)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return _Pictures(self._pages[index])
        return png_of(image_of(WIDTH, HEIGHT, 1, self._pages[index]))


def _summary(pages: Pages, analysis: Analysis) -> None:
    """It is green only if all that matters was checked."""
    colour = "warn" if analysis.unchecked and analysis.status == "pass" else analysis.status
    pages.row([f"Checks: {tally(analysis)}."], [ROOM], colour=colour, bold=True)
    for check in analysis.unchecked:
        pages.paragraph(f"Not checked: {check.title.lower()}. {check.message}", 3, "warn")


def _card(pages: Pages, analysis: Analysis) -> None:
    if entries := card_entries(analysis):
        pages.heading("Cam card")
        pages.pairs([(each.title, each.text) for each in entries])
        answer = float_answer(analysis)
        pages.take(4)
        pages.row([answer.text], [ROOM], colour=answer.status, bold=True)
        pages.paragraph(onsets_text(analysis), 3)


def _inputs(pages: Pages, analysis: Analysis) -> None:
    design, program = analysis.design, analysis.mechanism.program
    pages.heading("Inputs")
    pages.pairs(list(_values(design, design, "")))
    for part in PARTS:
        if (material := material_of(design, part)) and material.source:
            pages.take(3)
            pages.paragraph(f"The {part}'s material. {one_line(material.source)}", 3, "muted")
    pages.heading("Segments, in cam degrees" if design.valve else "Segments")
    rows = []
    for n, each in enumerate(design.segments, 1):
        numbers = (
            significant(value, 6) for value in (program.starts[n - 1], each.span, program.ends[n - 1], each.lift)
        )
        rows.append(
            (str(n), law_title(each.law), *numbers, "", ", ".join(f"{k} {v:g}" for k, v in settings_of(each).items()))
        )
    heads = "", "Law", "Start, °", "Span, °", "End, °", f"Lift, {design.unit(LIFT)}", "", "Parameters"
    pages.table(heads, rows, (32, 175, -70, -70, -70, -75, 14, 176))


def _values(design: Design, table: Table, prefix: str) -> Iterator[tuple[str, str]]:
    for spec in fields_of(type(table)).values():
        value = getattr(table, spec.name)
        if (
            value in (None, ())
            or value is False
            or (spec.kind == "choice" and value == "none")
            or not spec.applies(design.traits)
            or spec.key in ("format", "name", "segment", "source")
            or (spec.key == "pressure_viscosity" and not design.lubrication.viscosity)
        ):
            continue
        title = f"{prefix}: {spec.title.lower()}" if prefix else spec.title
        title = spec.title if table is design.tool and spec.title.startswith(prefix) else title
        if table is design.cam and spec.key == "base_radius":
            title = f"{prefix}: {kind_of(design).base_title.lower()}"
        if table is design.cam and spec.key == "rotation":
            yield f"{prefix}: {kind_of(design).direction_title.lower()}", kind_of(design).direction_names[value]
        elif table is design and spec.key == "speed" and design.valve:
            yield "Camshaft speed", design.show(value, spec.quantity, 7)
            yield "Engine speed", untimed_terms(design).speed(value, 7)
        elif table is design.valve and spec.key == "centreline":
            yield title, with_unit(value, "° crank", 7)
        elif isinstance(value, Point):
            yield title, ", ".join(design.show(each, LENGTH, 7) for each in value)
        elif spec.key == "work":
            for load in value:
                sizes = [
                    design.show(*each, 7)
                    for each in ((load.force, FORCE), (load.torque, TORQUE))
                    if each[0] is not None
                ]
                yield f"Working load, {load.start:g}° to {load.end:g}°", " and ".join(sizes)
        elif isinstance(value, Table):
            yield from _values(design, value, prefix if spec.kind == "material" else spec.key.capitalize())
        elif spec.kind == "number":
            yield title, design.show(value, spec.quantity, 7)
        elif spec.kind == "flag":
            yield title, "yes"
        elif spec.kind == "choice":
            yield title, choice_name(value)
        elif (
            isinstance(value, str) and spec.key in ("material", "base") and (entry := (library() | wires()).get(value))
        ):
            yield title, entry.name or value
        else:
            yield title, f"{len(value)} rows" if spec.kind == "rows" else one_line(str(value))


def _checks(pages: Pages, analysis: Analysis) -> None:
    pages.heading("Checks")
    add_checks(pages, analysis.checks)
    for study in STUDIES:
        if study != "card" and (found := shown_figures(analysis.trace, study)):  # which heads the report
            pages.heading(study.capitalize(), keep=LINE * len(found) / 2 + LINE)
            pages.pairs([(each.title, with_unit(each.value, each.unit)) for each in found])


def add_checks(pages: Pages, checks: Sequence[Check]) -> None:
    widths = (84, 160, -108, -92, -86, -152)
    pages.row(("", "", "Value", "Limit", "Aim", "Margin"), widths, colour="muted", bold=True)
    for check in worst_first(checks):
        figures = (
            "" if each is None or not np.isfinite(each) else check.show(each)
            for each in (check.value, check.limit, check.aim)
        )
        pages.row(
            (VERDICTS[check.status], check.title, *figures, _margin(check)), widths, True, check.status, True, keep=50
        )
        pages.paragraph(check.message, 87)


def _margin(check: Check) -> str:
    """How far the value is on the right side of its limit, as it still is when it only misses its aim."""
    if check.value is None or check.limit is None or not np.isfinite(check.value):
        return ""
    if math.isclose(check.value, check.limit, rel_tol=1e-9):  # what is left is rounding, as after a change of units
        return ""
    margin = abs(check.value - check.limit) * (-1 if check.broken else 1)
    if check.aim is not None and check.aim != check.limit:  # the aim lies on the right side
        margin = float(np.sign(check.aim - check.limit)) * (check.value - check.limit)
    return f"{'+' if margin > 0 else ''}{check.show(margin)}" + (
        f" ({margin / check.limit:+.0%})" if abs(margin) < 10 * check.limit else ""
    )


def _diagrams(pages: Pages, analysis: Analysis, rates: Rates) -> None:
    if analysis.design.tool or analysis.design.valve:
        pages.heading(f"The mechanism at 0{cam_degrees(analysis.trace)}", keep=300)
        pages.figure(300, partial(draw_mechanism, analysis=analysis))
    for title, panes in (
        ("Motion", TABS["motion"].panes),
        ("Geometry and forces", TABS["geometry"].panes[1:] + TABS["forces"].panes[1:]),
    ):
        shown = plottable(analysis, panes)
        pages.heading(title, keep=150 * len(shown))
        pages.figure(150 * len(shown), partial(draw_plots, analysis=analysis, panes=shown, rates=rates))
    height = 640 if analysis.mechanism.kinematics.cam.turns_in_plane else 340
    pages.heading(
        "The track, developed at the pitch radius"
        if analysis.mechanism.kind.developed
        else f"The cam at 0{cam_degrees(analysis.trace)}",
        keep=height,
    )
    pages.figure(height, partial(draw_dimensioned, analysis=analysis, outlines=outlines_of(analysis)))


def _inspection(pages: Pages, analysis: Analysis) -> None:
    design, angles = (
        analysis.design,
        analysis.mechanism.program.every(min(round_step(analysis.mechanism.program.extent / 18), 10.0)),
    )
    length, decimals = design.unit(LENGTH), 4 if design.units == "mm" else 5
    for mechanism in analysis.mechanism.walls:
        place = f", on the {mechanism.wall.name}" if mechanism.wall.opposes else ""
        pages.heading(f"Inspection points{place}", keep=(len(angles) + 2) * LINE)
        points = mechanism.wall.as_built(mechanism.at(angles).contact.profile)
        columns = {
            f"Lift, {design.unit(LIFT)}": analysis.at(angles).motion[0],
            f"x, {length}": points.real,
            f"y, {length}": points.imag,
        }
        if mechanism.kinematics.cam.turns_in_plane:
            columns |= {
                f"Radius, {length}": np.abs(points),
                "Polar angle, °": np.degrees(np.angle(points)).round(8) % 360,
            }
        rows = [
            (f"{angle:g}", *(f"{round(value, decimals) + 0:.{decimals}f}" for value in row))
            for angle, *row in zip(angles, *columns.values(), strict=True)
        ]
        pages.table(("Cam angle, °", *columns), rows, [-ROOM / (len(columns) + 1)] * (len(columns) + 1))
