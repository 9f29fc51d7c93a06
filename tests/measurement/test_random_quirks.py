"""Known cams, written with random mixes of quirks. Each comes back right, or is stopped with its cause."""

import io
import os

import ezdxf
import numpy as np
import openpyxl
import pytest

from tests.measurement.bench import LAWS, TURN, Lobe, imported, pairs, written

DEPTH = 25 if os.environ.get("HYPOTHESIS_PROFILE") == "deep" else 1

# The words, the millimetres in one, and the decimals that are written.
UNITS = [("mm", 1, 3), ("in", 25.4, 4), ("thou", 0.0254, 1), ("0.01 mm", 0.01, 0), ("µm", 0.001, 0), ("m", 1000, 6)]
# The heading, how much makes a turn, and whether that must be asked.
ABSCISSAE = [
    ("Angle (deg)", 360, False),
    ("cam angle", 360, False),
    ("Crank angle", 720, False),
    ("theta [rad]", 2 * np.pi, False),
    ("Master %", 100, False),
    ("Time (ms)", 250, True),
    ("Encoder counts", 7200, True),
]


def random_lobe(random):
    rise, fall = random.integers(7, 14, 2) * 10
    dwell, start = random.integers(0, 4) * 10, random.integers(0, 4) * 10
    return Lobe(random.integers(5, 21), start, rise, dwell, fall, random.choice(list(LAWS)))


class Quirks:
    """What was done to a file, and for each fault the words that must name it and the options that answer it."""

    def __init__(self, seed):
        self.random, self.causes, self.answers = np.random.default_rng(seed), [], []

    def pick(self, options):
        return options[self.random.integers(len(options))]

    def sometimes(self, share=0.25):
        return self.random.random() < share

    def fault(self, cause, *answer):
        self.causes.append(cause)
        self.answers += answer


def table_rows(quirks, lobe):
    """The heading and the rows as text, and the index of any row that was spoiled."""
    (unit, mm, decimals), (title, turn, asked) = quirks.pick(UNITS), quirks.pick(ABSCISSAE)
    step = quirks.pick([0.5, 1, 2, 2.5, 5])
    angle = np.arange(0, 360 + step * quirks.pick([0, 0, 1]), step)
    lift, spoiled = lobe(angle) + quirks.pick([0, 0, 2.5]), None
    middle = int((lobe.start + lobe.rise / 2) / step)
    fault = quirks.pick([None] * 4 + ["value", "angle", "repeat", "gap", "half", "step"])
    if fault == "value":
        lift[middle] *= quirks.pick([10, 0.1, -1])
    elif fault == "angle":
        angle[middle] += quirks.pick([200, 1000])
    elif fault == "repeat":
        angle, lift = np.insert(angle, middle, angle[middle]), np.insert(lift, middle, lift[middle] + 1)
    elif fault == "gap":
        kept = np.abs(angle - angle[middle]) > 15
        angle, lift = angle[kept], lift[kept]
        quirks.fault("gap")
    elif fault == "half":
        kept = angle <= lobe.start + lobe.rise
        angle, lift = angle[kept], lift[kept]
        quirks.fault("" if asked else "does not return")
    elif fault == "step":
        lift[middle : middle + len(angle) // 3] += 0.15 * lobe.lift
        quirks.fault("step")
    if fault in ("value", "angle", "repeat"):
        spoiled = middle
    if asked:
        quirks.fault("--turn", "--turn", turn)

    first = [f"{a * turn / 360:.7g}" for a in angle]
    if turn == 360 and quirks.sometimes():
        first = [f"{a // 1:.0f}°{quirks.pick(['', ' '])}{a % 1 * 60:02.0f}'" for a in angle]
    second, heading = [f"{s / mm:.{decimals}f}" for s in lift], f"Lift ({unit})"
    if unit != "0.01 mm" and quirks.sometimes():
        second, heading = [f"{s} {unit}" for s in second], "Lift"
    return [title, heading], [list(row) for row in zip(first, second, strict=True)], spoiled


def table_file(quirks, lobe, folder):
    heading, rows, spoiled = table_rows(quirks, lobe)
    form = quirks.pick(["text", "text", "text", "brackets", "across", "workbook"])
    if form != "across" and form != "brackets":
        if quirks.sometimes():
            heading, rows = ["No.", *heading], [[str(n), *row] for n, row in enumerate(rows, 1)]
        if quirks.sometimes():
            heading, rows[0] = [*heading, "Lash"], [*rows[0], "0.2"]
    titles = [["Cam 7 on bench 2"], []] if quirks.sometimes() else []
    lines = [*titles, *(map(list, zip(heading, *rows, strict=True)) if form == "across" else [heading, *rows])]
    if spoiled is not None:
        place = f"column {spoiled + 2} " if form == "across" else f"line {spoiled + len(titles) + 2} "
        quirks.fault(place, "--outliers", "drop")
    if form == "workbook":
        return written(folder, workbook(quirks, lines), "data.xlsx")
    delimiter = quirks.pick([",", ";", "\t"])
    comma = delimiter != "," and quirks.sometimes(0.5)
    text = [delimiter.join(cells).replace(".", "," if comma else ".") for cells in lines]
    if form == "brackets":
        text[len(titles) + 1 :] = [f"({line})" for line in text[len(titles) + 1 :]]
    return written(folder, quirks.pick(["\n", "\r\n"]).join(text).encode(quirks.pick(["utf-8", "cp1252", "utf-16"])))


def workbook(quirks, lines):
    def typed(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    book, stream = openpyxl.Workbook(), io.BytesIO()
    if quirks.sometimes(0.5):
        for number, name in enumerate("abcdefgh"):
            book.active.append([name, (37 * number) % 11, (37 * number) % 11])
    page = book.create_sheet("Readings")
    for cells in lines:
        page.append([typed(cell) for cell in cells])
    if quirks.sometimes(0.5):
        other = book.create_sheet("Old")
        for cells in [("angle", "lift mm"), *((a, 3 * Lobe()(a)) for a in range(0, 360, 10))]:
            other.append(cells)
        if quirks.sometimes(0.5):
            other.sheet_state = "hidden"
        else:
            quirks.fault("--sheet", "--sheet", "Readings")
    book.save(stream)
    return stream.getvalue()


def check(quirks, run, lobe, tolerance):
    """A file with a fault is stopped with its cause, and comes right once that is answered."""
    result = run()
    if quirks.causes:
        assert result.status == 2, result.said
        assert any(cause in result.said for cause in quirks.causes), result.said
        if {"gap", "step", "does not return", ""} & set(quirks.causes):
            assert run(*quirks.answers).stopped_with(quirks.causes[0] or "does not return")
            return None
        result = run(*quirks.answers)
    assert result.lift_at(TURN) == pytest.approx(lobe(TURN), abs=tolerance)
    return result


@pytest.mark.parametrize("seed", range(50 * DEPTH))
def test_tables(seed, tmp_path):
    quirks = Quirks(seed)
    lobe = random_lobe(quirks.random)
    path = table_file(quirks, lobe, tmp_path)
    # A harmonic's step in acceleration, read only every 5°, is known to about 0.2% of the lift.
    check(quirks, lambda *options: imported(tmp_path, path, *options), lobe, 0.01 + 0.002 * lobe.lift)


def draw_outline(quirks, space, points, layer):
    style, attributes = quirks.pick(["polyline", "old polyline", "lines", "spline", "hatch"]), {"layer": layer}
    if style == "polyline":
        space.add_lwpolyline(pairs(points), close=True, dxfattribs=attributes)
    elif style == "old polyline":
        space.add_polyline2d(pairs(points), close=True, dxfattribs=attributes)
    elif style == "lines":
        for n in quirks.random.permutation(len(points)):
            space.add_line(*pairs(points[[n - 1, n][:: quirks.pick([1, -1])]]), dxfattribs=attributes)
    elif style == "spline":
        space.add_spline(pairs(points), dxfattribs=attributes).closed = True
    if style == "hatch" or (style == "polyline" and quirks.sometimes()):
        space.add_hatch(dxfattribs=attributes).paths.add_polyline_path(pairs(points))


def drawing_file(quirks, lobe, folder):
    code, mm = quirks.pick([(4, 1), (4, 1), (1, 25.4), (5, 10), (9, 0.0254), (2, 304.8), (14, 100)])
    document = ezdxf.new(units=code)
    space, axis = document.modelspace(), quirks.pick([0j, 0j, 200 + 150j]) / mm
    points = lobe.outline(40)[:: quirks.pick([1, -1])] / mm
    if quirks.sometimes():
        draw_outline(quirks, document.blocks.new("CAM"), points * 1j / 2, "0")
        placing = {"rotation": -90, "xscale": 2, "yscale": 2, "layer": "CAM"}
        space.add_blockref("CAM", (axis.real, axis.imag), dxfattribs=placing)
    else:
        draw_outline(quirks, space, points + axis, "CAM")
    space.add_circle((axis.real, axis.imag), 6 / mm)
    if quirks.sometimes():
        space.add_circle((axis.real, axis.imag), 70 / mm, dxfattribs={"layer": "BLANK"})
    if quirks.sometimes():
        space.add_lwpolyline(pairs(axis + np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) * 120 / mm), close=True)
    if quirks.sometimes():
        space.add_line(*pairs(axis + np.array([-80, 80]) / mm), dxfattribs={"layer": "CENTRES"})
    if quirks.sometimes(0.5):
        draw_outline(quirks, space, 1.15 * points + axis, "REV_A")
        layer, how = document.layers.add("REV_A"), quirks.pick(["freeze", "off", None])
        if how:
            getattr(layer, how)()
        else:
            quirks.fault('--layer "CAM"', "--layer", "CAM")
    document.write(stream := io.StringIO())
    text = stream.getvalue().removesuffix(quirks.pick(["", "  0\nEOF\n"]))
    return written(folder, text.encode(quirks.pick(["utf-8", "utf-8-sig"])), "part.dxf")


@pytest.mark.parametrize("seed", range(8 * DEPTH))
def test_drawings(seed, tmp_path):
    quirks = Quirks(1000 + seed)
    lobe = random_lobe(quirks.random)
    path = drawing_file(quirks, lobe, tmp_path)
    result = check(quirks, lambda *options: imported(tmp_path, path, *options, follower={"tip": "knife"}), lobe, 0.01)
    assert result.size[0] == pytest.approx(40, abs=0.01)
