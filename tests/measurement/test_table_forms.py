"""Tables as people really type them: each is read right, or is stopped with its cause."""

import io

import numpy as np
import openpyxl
import pytest

from camstudio import DesignError
from camstudio.exchange.measurement.choices import Settings
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.exchange.measurement.readers.unit_names import length_unit_in
from tests.measurement.bench import FILES, Lobe, csv, written
from tests.support import design

LOBE = Lobe()
ANGLE = np.arange(0, 360, 2.5)
LIFT = LOBE(ANGLE).round(3)
WHOLE, MINUTES = ANGLE // 1, ANGLE % 1 * 60


@pytest.fixture
def read(tmp_path):
    return lambda content, name="data.csv", **given: read_specimen(
        written(tmp_path, content, name), design(), Settings(**given)
    )


def book(*sheets):
    made, stream = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        page = made.create_sheet(f"Page {number + 1}")
        for cells in rows:
            page.append(list(cells))
    made.save(stream)
    return stream.getvalue()


def across(*rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


FORMS = {
    "mils": csv("deg,lift [mils]", ANGLE, LIFT / 0.0254),
    "hundredths": csv("Winkel;Hub in 1/100 mm", ANGLE, LIFT * 100, row="{:g};{:.1f}"),
    "a line of units": csv("Angle,Lift\n,(0.001 in)", ANGLE, LIFT / 0.0254),
    "a unit in the title": csv("All readings in thou\n\nAngle,Lift", ANGLE, LIFT / 0.0254),
    "a unit at the foot": csv("Angle,Lift", ANGLE, LIFT / 25.4) + "Units: inches\n",
    "inch marks": csv("", ANGLE, LIFT / 25.4, row='{:g} {:.6f}"'),
    "units in columns": csv("", ANGLE, LIFT / 0.0254, row="{:g},deg,{:.3f},thou"),
    "mixed units": csv("angle,lift", ANGLE, [f"{s} mm" if s > 1 else f"{s * 1000:.0f} µm" for s in LIFT], row="{},{}"),
    "thousands": csv("angle;lift (µm)", ANGLE, LIFT * 1000, row="{:g};{:,.0f}"),
    "whole thousands": csv("angle,lift (µm)", ANGLE, LIFT * 1000, row='{:g},"{:,.0f}"'),
    "spaced thousands": csv("angle;lift (µm)", ANGLE, LIFT * 1000, row="{:g};{:,.0f}").replace(",", " "),
    "no thousands": csv("angle;lift (mm)", ANGLE, LIFT + 2.5, row="{:g};{:.3f}").replace(".", ","),
    "minutes": csv("angle,lift", WHOLE, MINUTES, LIFT, row="{:g}°{:02g}′,{}"),
    "minutes and decimal commas": csv("angle\tlift", WHOLE, MINUTES, LIFT, row="{:g}° {:02g}'\t{:.3f}").replace(
        ".", ","
    ),
    "both decimal marks": csv("angle;lift", ANGLE, [f"{s:.3f}".replace(".", ",") for s in LIFT], row="{:.1f};{}"),
    "thousands by points": csv("angle;lift (µm)", ANGLE[::2], LIFT[::2] * 1000, row="{:g};{:,.0f}").replace(",", "."),
    "seconds": csv("angle lift", WHOLE, MINUTES, LIFT, row="{:g}° {:g}' 00\" {}"),
    "d and m": csv("angle\tlift", WHOLE, MINUTES, LIFT, row="{:g}d{:02g}m\t{}"),
    "a column of minutes": csv("deg,min,lift", WHOLE, MINUTES, LIFT),
    "deg.min": csv("angle (deg.min),lift", WHOLE, MINUTES, LIFT, row="{:g}.{:02g},{}"),
    "gons": csv("angle (gon),lift", ANGLE / 0.9, LIFT),
    "rounded radians": csv("rad,lift", np.radians(ANGLE), LIFT, row="{:.3f},{}"),
    "per cent in cells": csv("", ANGLE / 3.6, LIFT, row="{:.4f}%,{}"),
    "x and y of a graph": csv("x,y", ANGLE, LIFT),
    "cam and crank": csv("crank angle,cam angle,lift", 2 * ANGLE, ANGLE, LIFT),
    "time beside the angle": csv("t (s),angle,lift,v (mm/s)", ANGLE / 900, ANGLE, LIFT, np.gradient(LIFT)),
    "an index with no heading": csv(",angle,lift", range(144), ANGLE, LIFT),
    "shuffled": csv("", *np.random.default_rng(0).permutation(np.column_stack([ANGLE, LIFT])).T),
    "twice round": csv("cam angle,lift", np.append(ANGLE, ANGLE + 360), np.tile(LIFT, 2)),
    "lift first": csv("lift,angle", LIFT, ANGLE),
    "folded": csv("angle,lift,,angle,lift", ANGLE[:72], LIFT[:72], ANGLE[72:], LIFT[72:], row="{},{},,{},{}"),
    "markdown": csv("| angle | lift |\n|---|---|", ANGLE, LIFT, row="| {} | {} |"),
    "a list of tuples": f"table = {list(zip(ANGLE.tolist(), LIFT.tolist(), strict=True))}",
    "a counted list": csv("144\n(", ANGLE, LIFT, row="    ({} {})") + ")\n",
    "braces": csv("", ANGLE, LIFT, row="{{{}, {}}},"),
    "across with no labels": across(ANGLE, LIFT),
    "across in blocks": across(
        *([name, *row[n : n + 24]] for n in range(0, 144, 24) for name, row in (("Angle", ANGLE), ("Lift", LIFT)))
    ),
    "across with commas": across(["Angle", *range(0, 360, 5)], ["Lift", *(f"{s + 2.5:.3f}" for s in LIFT[::2])])
    .replace(",", ";")
    .replace(".", ","),
    "one row": across(LIFT),
    "one column": csv("Lift (mm)", LIFT),
    "one column with commas": csv("", LIFT, row="{:.3f}").replace(".", ","),
    "one column that closes": csv("", np.append(LIFT, 0)),
    "labelled constants": csv("angle,lift", ANGLE, LIFT).replace("\n5,0\n", "\n5,0,,Base radius,30\n"),
    "a constant with no heading": csv("", ANGLE, LIFT).replace("0,0\n", "0,0,0.2\n", 1),
    "dwells by their ends": csv("angle,lift", ENDS := np.r_[0, 40:141:5, 170:291:5, 360], LOBE(ENDS).round(3)),
    "xls": (FILES / "lobe.xls").read_bytes(),
    "ods": (FILES / "lobe.ods").read_bytes(),
    "a workbook across": book([["Angle", *ANGLE], ["Lift", *LIFT]]),
    "a workbook of lines": book([[line] for line in csv("angle;lift", ANGLE, LIFT, row="{};{}").splitlines()]),
    "spare formulas": book([("angle", "lift", "twice"), *((a, s, "=B2*2") for a, s in zip(ANGLE, LIFT, strict=True))]),
}


@pytest.mark.parametrize("form", FORMS)
def test_one_lobe_many_ways(form, read):
    specimen = read(FORMS[form]).specimen
    assert len(specimen.angle) >= 72
    assert specimen.value == pytest.approx(LOBE(specimen.angle), abs=0.002)


@pytest.mark.parametrize(
    ("heading", "mm"),
    [
        ("Lift (x0.01mm)", 0.01),
        ("lift, mm/100", 0.01),
        ("Hub [0,001 mm]", 0.001),
        ("lift ×10⁻³ in", 0.0254),
        ('lift (.001")', 0.0254),
        ("lift in thousandths of an inch", 0.0254),
        ("lift, hundredths of a mm", 0.01),
        ("lift (10 µm)", 0.01),
        ("lift_in", 25.4),
        ("LiftMm", 1),
        ("lift in mm", 1),
        ("Lift 2 (mm)", 1),
        ("lift (in) at 0.2 mm lash", 25.4),
        ("lift in millimetres", 1),
    ],
)
def test_units_in_headings(heading, mm):
    unit = length_unit_in(heading)
    assert (unit.mm, unit.certain) == (pytest.approx(mm), True)


def spoiled(row, lift):
    return csv("angle,lift", ANGLE, np.where(np.arange(144) == row, lift, LIFT))


STOPS = {
    "divisions": (csv("angle,lift (div)", ANGLE, LIFT * 10), "--unit"),
    "whole numbers": (csv("angle,lift", ANGLE, (LIFT * 10).round()), "--unit"),
    "a resolution or a unit": (csv("angle,lift (0.01 mm)", ANGLE, LIFT * 5), "--unit"),
    "another unit nearby": (csv("Base circle 1.25 in\nangle,lift", ANGLE, LIFT), "--unit"),
    "swing for lift": (csv("angle,lift (deg)", ANGLE, LIFT), "readings are angles"),
    "time that looks like degrees": (csv("time (ms),lift", ANGLE, LIFT), "period"),
    "a length": (csv("position (mm),lift (mm)", ANGLE, LIFT), "--turn"),
    "part of a turn with no heading": (csv("", ANGLE[:100] * 0.4, LIFT[:100]), "--turn"),
    "one lobe with no angles": (csv("", LOBE(np.arange(40, 291, 2.0)[:120])), "--turn"),
    "two cams": (csv("angle,intake,exhaust", ANGLE, LIFT, LIFT * 0.9), r"--columns 1,2 \(headed angle and intake"),
    "two tables": (csv("angle,lift", ANGLE, LIFT) + csv("angle,lift", ANGLE, LIFT * 0.9), "read twice"),
    "a pitch curve perhaps": (csv("Pitch curve\nx,y", LOBE.outline().real, LOBE.outline().imag), "--curve pitch"),
    "the first reading": (spoiled(0, 3), "line 2 "),
    "the last reading": (spoiled(143, 3), "line 145 "),
    "no first angle": (csv("angle,lift", ["NaN", *ANGLE[1:]], LIFT, row="{},{}"), "line 2 "),
    "angles that cannot be read": (csv("", WHOLE, MINUTES, LIFT, row="{:g}:{:g},{}"), "cannot be read as a number"),
    "a bare scale": (csv("angle,lift (.001)", ANGLE, (LIFT * 4).round()), "--unit"),
    "off centre": (csv("x,y", LOBE.outline().real + 5, LOBE.outline().imag - 3), "--axis=5,-3 "),
    "a wild reading": (spoiled(50, 1e7), "line 52 "),
    "a repeat": (csv("angle,lift", ANGLE, LIFT) + "150,7.5\n", "line 146 has 7.5 at 150°, where another reading is 8"),
    "a last angle": (csv("angle,lift", np.append(ANGLE[:-1], 3575), LIFT), "line 145 .* out of order"),
    "a missing nose": (csv("angle,lift", *(each[LIFT < 6] for each in (ANGLE, LIFT))), "gap"),
    "a drift": (csv("angle,lift", np.append(ANGLE, 360), np.append(LIFT + ANGLE / 3600, 0.1)), "--complete close"),
    "a snail": (csv("angle,lift", ANGLE, ANGLE / 24), "does not return"),
    "a slip": (csv("angle,lift", ANGLE, LIFT + 0.3 * ((ANGLE > 90) & (ANGLE < 320))), "step by"),
    "noise": (csv("angle,lift", ANGLE, np.random.default_rng(0).uniform(0, 8, 144)), "like noise"),
    "no motion": (csv("angle,lift", ANGLE, 0 * LIFT), "no motion"),
    "formulas": (book([("angle", "lift"), *((a, "=A2/10") for a in ANGLE)]), "formulas with no saved values.* B2"),
    "step": ("ISO-10303-21;\nHEADER;\n" + csv("", ANGLE, LIFT), "a STEP solid"),
    "stl": ("solid cam\n facet normal 0 0 1\n" + csv("", ANGLE, LIFT, row="vertex {} {} 0"), "an STL mesh"),
    "binary stl": (bytes(80) + (2).to_bytes(4, "little") + bytes(100), "an STL mesh"),
    "g-code": (csv("G21", ANGLE, LIFT, row="G1 X{} Y{}"), "G-code"),
}


@pytest.mark.parametrize("form", STOPS)
def test_what_is_stopped_and_why(form, read):
    content, cause = STOPS[form]
    with pytest.raises(DesignError, match=cause):
        read(content)


def test_a_drift_is_taken_off(read):
    specimen = read(STOPS["a drift"][0], complete="close").specimen
    assert specimen.value == pytest.approx(LOBE(specimen.angle), abs=0.001)


def test_a_mistyped_point_of_an_outline(read):
    points = LOBE.outline()
    points[40] = 10 * points[40].real + 1j * points[40].imag
    with pytest.raises(DesignError, match="line 42 "):
        read(csv("x,y", points.real, points.imag))
    found = read(csv("x,y", points.real, points.imag), outliers="drop")
    assert np.abs(found.specimen.outline).max() == pytest.approx(38, abs=0.001)


@pytest.mark.parametrize("step", [0.25, 1, 5, 10])
def test_a_corner_of_the_motion_is_no_outlier(step, read):
    angle = np.arange(0, 360, step)
    found = read(csv("angle,lift", angle, np.interp(angle, [30, 120, 180, 250], [0, 9, 9, 0]).round(3)))
    assert not found.suspects
