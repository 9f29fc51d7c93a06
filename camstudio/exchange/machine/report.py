"""A machine's PDF report: the whole first, and then each cam."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from camstudio.analysis.check import worst_first
from camstudio.analysis.machine import AxisAnalysis, MachineAnalysis
from camstudio.analysis.machine.interlocks import interlock_in_words
from camstudio.analysis.machine.valve_pair import pair_figures
from camstudio.caching import forget
from camstudio.design.gravity import weight_note
from camstudio.design.machine import Machine
from camstudio.design.machine_terms import figure_text, is_engine
from camstudio.design.units import TORQUE, significant, with_unit
from camstudio.design.wording import law_title
from camstudio.exchange.machine.chart_picture import speed_in_words
from camstudio.exchange.machine.drive_plot import draw_drive
from camstudio.exchange.machine.mounting import (
    angle_shown,
    keyway_table,
    mounting_warnings,
    placing_of,
    quoted,
    shaft_sentences,
)
from camstudio.exchange.options import Exported, Request
from camstudio.exchange.paper.canvas import start_qt
from camstudio.exchange.paper.pages import HEIGHT, LINE, MARGIN, ROOM, Pages
from camstudio.exchange.paper.report import VERDICTS, add_cam, add_checks, write_pages
from camstudio.exchange.text import one_line
from camstudio.pictures import theme
from camstudio.pictures.timing.paint import chart_height, page_count, paint_chart

_LANE = 84  # pixels
_UNDER_A_HEADING = HEIGHT - 2 * MARGIN - 47


def write_report(analysis: MachineAnalysis, path: Path, request: Request) -> Exported:
    start_qt()
    machine, pages = analysis.machine, Pages()
    name = one_line(machine.name) or "Machine"
    with theme.on_paper():
        pages.title(name)
        summary, chart, drive = (partial(each, in_time=request.options.in_time) for each in (_summary, _chart, _drive))
        for section in (summary, chart, _valves, _interlocks, drive, _keyways, _motions_alone):
            section(pages, analysis)
        for index, each in enumerate(analysis.axes):
            if each.analysis:
                pages.title(one_line(each.axis.name))
                add_cam(pages, each.analysis, replace(request, placing=placing_of(machine, index)))
                for wall in each.analysis.mechanism.walls:
                    forget(wall, "fine")  # a megabyte for each cam, which the window would keep
    return write_pages(pages, name, path)


def _summary(pages: Pages, analysis: MachineAnalysis, in_time: bool) -> None:
    """It is green only if all that matters was checked, in every cam."""
    machine, unchecked = analysis.machine, any(a.analysis and a.analysis.unchecked for a in analysis.axes)
    words = {"fail": "The machine fails.", "warn": "The machine passes, with warnings.", "pass": "The machine passes."}
    verdict = words[analysis.status] + (" Some checks could not be made." if unchecked else "")
    colour = "warn" if unchecked and analysis.status == "pass" else analysis.status
    pages.row([verdict], [ROOM], colour=colour, bold=True)
    held = sum(each.holds for each in analysis.interlocks)
    interlocks = f"Interlocks that hold: {held} of {len(analysis.interlocks)}." if analysis.interlocks else ""
    pages.paragraph(f"Speed: {speed_in_words(machine)}. {interlocks}", 3)
    if is_engine(machine):
        pages.paragraph("The charts' rulers are in crank degrees. Other angles are the camshaft's, unless marked.", 3)
    pages.heading("Axes")
    rows = [
        (
            one_line(each.axis.name),
            each.analysis.mechanism.kind.title if each.analysis else "Motion alone",
            _delay(machine, each.axis.delay, in_time),
            f"{each.axis.turns:g}",
            machine.show(each.program.stroke, each.axis.lift, 5),
            "",
            _standing(each),
        )
        for each in analysis.axes
    ]
    pages.table(("Axis", "Cam", "Delay", "Turns", "Stroke", "", "Checks"), rows, (140, 100, -120, -46, -76, 12, 188))


def _delay(machine: Machine, delay: float, in_time: bool) -> str:
    seconds = machine.seconds(delay) if in_time else None
    return angle_shown(delay) + ("" if seconds is None else f", {with_unit(1000 * seconds, 'ms')}")


def _standing(axis: AxisAnalysis) -> str:
    worst = [check.title.lower() for check in worst_first(axis.checks) if check.broken and check.status == axis.status]
    if worst:
        return f"{VERDICTS[axis.status]}: {worst[0]}" + (f", and {len(worst) - 1} more" if worst[1:] else "")
    unchecked = len(axis.analysis.unchecked) if axis.analysis else 0
    return f"Pass, with {unchecked} not checked" if unchecked else "Pass"


def _chart(pages: Pages, analysis: MachineAnalysis, in_time: bool) -> None:
    height = min(chart_height(analysis, _LANE), _UNDER_A_HEADING)
    for page in range(page_count(analysis, height)):
        pages.heading("Timing chart, continued" if page else "Timing chart", keep=height)
        pages.figure(height, partial(paint_chart, analysis=analysis, in_time=in_time, page=page))


def _interlocks(pages: Pages, analysis: MachineAnalysis) -> None:
    if not analysis.interlocks:
        return
    machine, widths = analysis.machine, (70, 328, -80, -94, -110)
    pages.heading("Interlocks")
    pages.row(("", "", "Margin", "In time", "In lift"), widths, colour="muted", bold=True)
    for each in analysis.interlocks:
        angle, seconds, length = each.margin_degrees, each.margin_seconds, each.margin_length
        margins = (
            "" if angle is None else angle_shown(angle),
            "" if seconds is None else with_unit(1000 * seconds, "ms"),
            "" if length is None else machine.show(round(length, 9), each.second.axis.lift),
        )
        title = f"{each.index + 1}  {one_line(each.title)}"  # numbered as on the chart
        pages.row((VERDICTS[each.status], title, *margins), widths, True, each.status, True, keep=50)
        asked = f"{interlock_in_words(machine, each.interlock)}. " if each.interlock.name else ""
        pages.paragraph(one_line(asked + each.check.message), widths[0] + 3)


def _valves(pages: Pages, analysis: MachineAnalysis) -> None:
    if figures := pair_figures(analysis.axes):
        pages.heading("Intake and exhaust")
        pages.pairs([(each.title, with_unit(each.value, each.unit)) for each in figures])


def _drive(pages: Pages, analysis: MachineAnalysis, in_time: bool) -> None:
    drive, machine = analysis.drive, analysis.machine
    pages.heading("Drive", keep=230 if drive.included else 40)
    if drive.included:
        pages.figure(220, partial(draw_drive, analysis=analysis, in_time=in_time))
        pages.pairs(
            [(title, figure_text(machine, value, of)) for _, title, value, of in drive.figures if value is not None]
        )
        pages.take(8)
        at_peak, rows = drive.shares_at(np.array([drive.peak_angle]))[:, 0], []
        decimals = max(0, 3 - math.floor(math.log10(np.abs(drive.shares).max() or 1.0)))
        for index in drive.included:
            share = drive.shares[index]
            figures = np.abs(share).max(), np.sqrt(np.trapezoid(share**2, drive.angles) / 360), at_peak[index]
            rows.append((one_line(machine.names[index]), *(f"{round(f, decimals) + 0:.{decimals}f}" for f in figures)))
        heads = f"Share at the main shaft, {TORQUE.unit(machine.units)}", "Its own peak", "RMS", "At the sum's peak"
        pages.table(heads, rows, (322, -120, -120, -120))
        pages.take(4)
    for note in drive.notes:
        pages.paragraph(one_line(note), 3, "muted")


def _keyways(pages: Pages, analysis: MachineAnalysis) -> None:
    machine = analysis.machine
    if not (sentences := shaft_sentences(machine)):
        return
    heads, *rows = keyway_table(machine)
    pages.heading("Keyways", keep=6 * LINE)
    pages.paragraph(" ".join(sentences), 3)
    if rows:
        pages.paragraph(
            "A follower's place is anticlockwise from the top, seen from the front. A keyway's is anticlockwise from "
            "+x, on the cam's own marked face, as in its DXF.",
            3,
            "muted",
        )
    spaced = [[*row[:4], "", *row[4:]] for row in (heads, *rows)]
    pages.table(spaced[0], spaced[1:], (122, -44, -62, -80, 12, 88, 86, 106, -82))
    pages.take(4)
    for axis in machine.axes:
        if note := weight_note(axis):
            pages.paragraph(f"{quoted(axis.name)}: {note}", 3, "muted")
    for warning in mounting_warnings(machine, list(range(len(machine.axes)))):
        pages.paragraph(warning, 3, "warn")


def _motions_alone(pages: Pages, analysis: MachineAnalysis) -> None:
    for each in (each for each in analysis.axes if not each.analysis):
        pages.heading(f"{one_line(each.axis.name)}: a motion with no cam", keep=250)
        rows = [
            (str(number), law_title(row.law), *(significant(value, 6) for value in (start, row.span, row.lift)))
            for number, (row, start) in enumerate(zip(each.axis.segments, each.program.starts, strict=True), 1)
        ]
        heads = "", "Law", "Start, °", "Span, °", f"Lift, {each.axis.lift.unit(analysis.machine.units)}"
        pages.table(heads, rows, (32, 350, -100, -100, -100))
        pages.take(8)
        add_checks(pages, each.checks)
