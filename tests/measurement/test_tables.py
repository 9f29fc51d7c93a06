"""The same table, saved as people save it, gives the same readings; a damaged one names its line."""

import contextlib
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from camstudio import DesignError
from camstudio.exchange.measurement.choices import Settings
from camstudio.exchange.measurement.importing import read_specimen
from camstudio.exchange.measurement.interpretation import interpret
from camstudio.exchange.measurement.readers.text_table import book_of
from tests.support import analysed, design

ANGLES = np.arange(0, 360, 5.0)
LIFTS = analysed().at(ANGLES).motion[0].round(2)


def table(row="{a:g},{s:.2f}", head="angle,lift (mm)", angles=ANGLES, lifts=LIFTS, end="\n"):
    rows = [
        row.format(a=a, s=s, n=n, comma=f"{s:.2f}".replace(".", ","))
        for n, (a, s) in enumerate(zip(angles, lifts, strict=True), 1)
    ]
    return end.join([head] * bool(head) + rows) + end


def read(tmp_path, content, name="data.csv", like=None, **given):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_specimen(tmp_path / name, like or design(), Settings(**given))


def workbook():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    page = book.create_sheet("Readings")
    for cells in (
        ["Bench 2"],
        [],
        [None, "Angle", "Lift, mm"],
        *([None, a, s] for a, s in zip(ANGLES, LIFTS, strict=True)),
    ):
        page.append(cells)
    book.save(stream)
    return stream.getvalue()


SPANISH = table("{a:g};{comma}", "Medición 3\n\nÁngulo (°);Alzada (mm)", end="\r\n")


@pytest.mark.parametrize(
    "content",
    [
        table(),
        table(head=""),
        table(end="\r"),
        table("{a:g}\t{s:.2f}\t\t\t", "", end="\r\n") + "\t\t\t\r\n" * 300,
        table("{a:6g}   {s:7.2f}", "# angle   lift"),
        table("{a:g} {comma}", ""),
        table('"{a:g}","{comma}"', '"angle","lift"'),
        table("{a:g}°;{s:.2f} mm", ""),
        table("{a:g}, {s:.3e}", "Speed, 300, 1\nBase 40 mm\n\nangle, lift\ndeg, mm"),
        table("{n},{a:g},{s:.2f}", ""),
        table("P{n};{a:g};{comma};;7;ok", "point;angle;lift;note;bench;state") + "Signed: J.\n",
        table().replace("\n100,", "\n\n# second sitting\nangle,lift (mm)\n100,"),
        table().replace(",", "\t", 30).replace(",", " "),
        table(angles=ANGLES[::-1], lifts=LIFTS[::-1]),
        table(angles=np.roll(ANGLES, 20), lifts=np.roll(LIFTS, 20)),
        table(angles=np.where(ANGLES > 180, ANGLES - 360, ANGLES)).replace("-", "−"),
        table("{a:g},{s:.5f}", "crank angle,lift [m]", 2 * ANGLES, LIFTS / 1000),
        table("{a:.12f},{s:.2f}", "theta [rad],lift", np.radians(ANGLES)),
        *(SPANISH.encode(encoding) for encoding in ("cp1252", "utf-8-sig", "utf-16", "utf-16-le")),
        workbook(),
    ],
    ids=lambda _: "",
)
def test_one_table_many_ways(content, tmp_path):
    specimen = read(tmp_path, content).specimen
    assert specimen.angle == pytest.approx(ANGLES)
    assert specimen.value == pytest.approx(LIFTS)


def test_lift_in_the_third_of_many_columns(tmp_path):
    motion = analysed().at(ANGLES).motion
    rows = "".join(
        f"{a / 1800:.5f} {a} {s:.3f} {v:.3f} {b:.3f}\n" for a, s, v, b in zip(ANGLES, *motion[:3], strict=True)
    )
    assert read(tmp_path, "time angle lift velocity acceleration\n" + rows).settings.columns == (1, 2)
    with pytest.raises(DesignError, match="--columns"):
        read(tmp_path, rows)


def test_a_dwell_left_out_and_both_ends_of_the_turn(tmp_path):
    found = read(tmp_path, table(angles=ANGLES[:61] - 150, lifts=LIFTS[:61]))
    assert "from 150° to 210°, so that is taken to be a dwell" in " ".join(found.notes)
    assert abs(found.specimen.curve(np.arange(160, 200))).max() < 0.005
    assert read(tmp_path, table() + "360,0.00\n").specimen.curve(np.array([60]))[0] == pytest.approx(12.5, abs=0.01)


@pytest.mark.parametrize(
    ("content", "option"),
    [
        (table("{a:g},{s:.5f}", "", lifts=LIFTS / 1000), "--unit"),
        (table(head="", lifts=LIFTS / 25), "--unit"),
        (table(head="angle,lift (m)"), "--unit"),
        (table(head="", angles=2 * ANGLES), "--crank-degrees"),
        (table(head="", lifts=LIFTS + 40), "--kind"),
        (table("{a:g},{comma}", ""), "both the decimals and the columns"),
    ],
    ids=lambda _: "",
)
def test_what_could_be_wrong_is_asked(content, option, tmp_path):
    with pytest.raises(DesignError, match=option):
        read(tmp_path, content)


@pytest.mark.parametrize("damage", ["50,1O.2", "50", "50,", "50,nan", "5O,8", "50,1e999", "50,8,35", "#VALUE!,3"])
@pytest.mark.parametrize("line", [2, 12, 73])
def test_a_damaged_line_is_named(damage, line, tmp_path):
    lines = table().splitlines()
    lines[line - 1] = damage
    with pytest.raises(DesignError, match=f"data.csv: line {line} "):
        read(tmp_path, "\n".join(lines))


def test_too_much_is_refused_before_it_is_read(tmp_path):
    with pytest.raises(DesignError, match="more than 1,000,000 points"):
        read(tmp_path, "1,2\n" * 1_002_000)
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101 * 10**6))
    with pytest.raises(DesignError, match="the limit is 100 MB"):
        read(tmp_path, packed.getvalue(), "big.xlsx")
    with pytest.raises(DesignError, match="cannot be read as a workbook"):
        read(tmp_path, workbook()[:900], "cut.xlsx")


PIECES = st.sampled_from(
    [*'0123456789,;.\t \n\n\n"#-e', "1,2\n", "10;5,5\n", "90 3\n", "angle", "x", "y", "mm", "\0", "1e300"]
)


@settings(max_examples=8 * settings().max_examples)
@given(st.lists(PIECES, max_size=60), st.integers(0, 700), st.booleans())
@example([], 0, False)
@example(["1,2\n"], 0, False)
def test_fuzz(pieces, place, in_table):
    noise = "".join(pieces)
    with contextlib.suppress(DesignError):
        found = interpret(
            book_of(table()[:place] + noise + table()[place:] if in_table else noise), design(), Settings()
        )
        assert found.questions or np.isfinite(found.specimen.outline).all()
