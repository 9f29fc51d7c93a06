"""What the chart draws, for the window and for files, and the ghosts that it lends the cam's editor."""

import itertools

import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from camstudio.analysis.machine import analyze_machine
from camstudio.design import machine_edits as edits
from camstudio.design.machine import AxisState, Interlock
from camstudio.gui.plots.ghosts import Frame, ghosts_of, limit_of, zones_of
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width
from camstudio.pictures.timing.layout import RULER, chart_of, scale_across
from camstudio.pictures.timing.paint import page_count, paint_chart
from camstudio.pictures.timing.scale import Scale
from camstudio.pictures.timing.shapes import points_of
from camstudio.pictures.timing.strips import margin_in_words
from tests.gui.chart_hands import GUARD, crowded, motion, pusher_and_stop, with_interlocks

pytestmark = pytest.mark.usefixtures("qapp")

WAVE = motion([("harmonic", 180, 10), ("harmonic", 180, -10)], start_angle=50)


class Recording(QPainter):
    def __init__(self, image):
        super().__init__(image)
        self.texts = []

    def drawText(self, x, y, text):
        if text:
            box = QRectF(x + 0.5, y - 8, text_width(text, self.font()) - 1, 9)
            self.texts.append((text, self.transform().mapRect(box)))
        super().drawText(x, y, text)


def drawn(machine, width=900, height=500, **options):
    image = QImage(width, height, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFFFF)
    with Recording(image) as painter, theme.on_paper():
        paint_chart(painter, QRectF(0, 0, width, height), analyze_machine(machine), **options)
    return image, painter.texts


def with_wave(turns, delay=100):
    return edits.with_axis(edits.added(pusher_and_stop(), WAVE, "wave"), 2, turns=turns, delay=delay)


def wave_at(angles, turns, delay=100):
    return 5 - 5 * np.cos(np.radians(turns * (angles - delay) - 50))


def test_the_ink_lies_on_the_true_curve():
    machine = with_wave(3)
    image, _ = drawn(machine)
    scale, (lane, top) = scale_across(900, None, False), chart_of(analyze_machine(machine), 500 - RULER).lanes["wave"]
    ys = range(RULER + top, RULER + top + round(lane.foot) + 3)
    for x in range(round(scale.left) + 3, round(scale.right) - 3, 13):
        inked = [y + 0.5 for y in ys if image.pixelColor(x, y).red() < 140]
        expected = RULER + top + lane.y_of(wave_at(scale.angle_at(x + 0.5), 3))
        assert np.mean(inked) == pytest.approx(expected, abs=1.5)


@pytest.mark.parametrize(("start", "end"), [(0, 360), (101, 102)])
def test_many_turns_keep_every_peak_and_a_close_view_is_smooth(start, end):
    angles, values = points_of(analyze_machine(with_wave(36)).axes[2], Scale(0, 700, start, end))
    assert values == pytest.approx(wave_at(angles, 36), abs=1e-6)
    fine = np.linspace(start, end, 5000)
    assert np.interp(fine, angles, values) == pytest.approx(wave_at(fine, 36), abs=0.05)


@pytest.mark.parametrize(("width", "height"), [(640, 900), (1500, 1400)])
@pytest.mark.parametrize("in_time", [False, True])
def test_no_words_overlap_or_leave_the_chart(width, height, in_time):
    name = "<b>a very long name</b>\nthat goes on " * 4
    machine = edits.renamed(edits.with_axis(with_wave(7), 2, locked=True), 2, name)
    levels = [
        Interlock(while_=AxisState("pusher", above=5 + n / 4), keep=AxisState(name, 1, 9, True)) for n in range(12)
    ]
    machine = with_interlocks(machine, *levels, Interlock(name=name, between=("stop", name), gap=20))
    _, texts = drawn(machine, width, height, in_time=in_time, cursor=91.3)
    assert any(text.startswith("<b>a very") for text, _ in texts)
    assert not any("\n" in text or "nan" in text for text, _ in texts)
    assert all(QRectF(0, 0, width, height).contains(box) for _, box in texts)
    assert [(a, b) for (a, one), (b, other) in itertools.combinations(texts, 2) if one.intersects(other)] == []


def test_pages_hold_every_lane_once():
    machine = crowded(32)
    count = page_count(analyze_machine(machine), 500)
    words = [text for page in range(count) for text, _ in drawn(machine, page=page)[1]]
    assert [word for word in words if word in machine.names] == list(machine.names)


def test_a_margin_is_given_in_degrees_time_and_length():
    def words(machine):
        return margin_in_words(analyze_machine(machine).interlocks[0])

    machine = pusher_and_stop(GUARD)
    assert words(machine) == "16.55° · 23 ms · 1 mm to spare"
    assert words(edits.machine_in_units(edits.with_speed(machine, None), "inch")) == "16.55° · 0.0394 in to spare"
    assert words(pusher_and_stop(Interlock(between=("stop", "pusher"), gap=30))).startswith(
        "Broken by 25 mm: no delay mends it"
    )


def test_a_preview_shows_the_delay_and_the_margin_after_it():
    machine = pusher_and_stop(GUARD)
    _, texts = drawn(machine, preview=analyze_machine(edits.with_axis(machine, 1, delay=45)))
    words = "\n".join(text for text, _ in texts)
    assert "delay 40° → 45°" in words
    assert "→  21.55°" in words


def test_ghosts_are_in_the_open_cams_own_angle():
    analysis, angles = analyze_machine(with_wave(3)), np.linspace(0, 360, 50)
    ghosts = ghosts_of(analysis, analysis.axis("stop"), Frame(Scale(0, 500), 200, 0, 15, 15), angles)
    assert [ghost.label for ghost in ghosts] == ["pusher (40 mm, scaled)", "wave"]
    assert ghosts[0].heights.max() == pytest.approx(15)
    ghosts = ghosts_of(analysis, analysis.axis("pusher"), Frame(Scale(0, 500), 200, 0, 40, 40), angles)
    assert ghosts[1].heights == pytest.approx(4 * wave_at(angles + 40, 3))
    ghosts = ghosts_of(analysis, analysis.axis("wave"), Frame(Scale(0, 500), 200, 0, 10, 10), angles)
    assert [ghost.label.split(" (")[0] for ghost in ghosts[:3]] == ["pusher, in turn 1", "turn 2", "turn 3"]


def test_interlocks_become_zones_that_the_open_cam_must_keep_out_of():
    analysis = analyze_machine(pusher_and_stop(GUARD, Interlock(between=("stop", "pusher"), gap=60, least=2)))
    (timing, gap), (stop, pusher) = analysis.interlocks, analysis.axes
    (zone,) = zones_of(timing, stop)
    assert (*zone.arcs[0], zone.low, zone.high) == pytest.approx((63.131, 244.299, None, 14), abs=1e-3)
    (zone,) = zones_of(timing, pusher)
    assert (*zone.arcs[0], zone.low, zone.high) == pytest.approx((243.419, 366.581, 5, None), abs=1e-3)
    limit, is_ceiling = limit_of(gap, pusher, np.array([100.0, 300.0, 350.0]))
    assert (limit.tolist(), is_ceiling) == (pytest.approx([43, 58, 50.5]), True)
