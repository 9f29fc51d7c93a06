"""A day's work on a machine: previews in time, unfinished cams, imports, copies, and what long jobs leave behind."""

import gc
import math
import subprocess
import sys
import time
import weakref

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage, QPainter

import camstudio
from camstudio.analysis.machine import analyze_machine
from camstudio.design import machine_edits as edits
from camstudio.design.conversion import in_units
from camstudio.design.machine import Interlock
from camstudio.design.units import ANGLE, MILLISECONDS
from camstudio.gui.plots import ghosts
from camstudio.gui.widgets.background import Job
from camstudio.pictures import theme
from camstudio.pictures.timing.layout import RULER, chart_of, scale_across
from camstudio.pictures.timing.scale import Scale
from camstudio.pictures.timing.strips import title_lines
from tests.gui.chart_hands import GUARD, pusher_and_stop
from tests.gui.hands import LEFT, fill, settle
from tests.gui.machine_hands import PUSHER_AND_STOP, editor_of, enter, open_machine
from tests.gui.test_timing_picture import drawn
from tests.support import design


@pytest.fixture
def mode(window, tmp_path):
    return open_machine(window, tmp_path)


def choose(choice, text):
    choice.setCurrentText(text)
    choice.activated.emit(choice.currentIndex())
    settle()


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    settle()


def test_a_preview_in_time_is_at_its_own_speed(qapp):
    machine = pusher_and_stop(GUARD)
    faster = analyze_machine(edits.with_speed(edits.with_axis(machine, 1, delay=72), 240))
    image, texts = drawn(machine, preview=faster, in_time=True)
    assert any(text.endswith("55.556 ms → 50 ms") for text, _ in texts)  # 40° of 500 ms, and 72° of 250 ms
    plain, scale = drawn(machine, in_time=True)[0], scale_across(900, 0.5, False)
    height = RULER + chart_of(faster, 500 - RULER).rows[0].bars_top
    inked = [
        x for x in range(round(scale.left), 900) for y in range(RULER, height) if image.pixel(x, y) != plain.pixel(x, y)
    ]
    assert max(inked) == pytest.approx(scale.x_of(180), abs=2)  # its cycle is over half-way along


@pytest.mark.parametrize("period", [0.2, 0.5, 0.9])
def test_an_instant_has_one_place_at_every_speed(period):
    scale = Scale(100, 600, 36, 216, 0.5)
    assert scale.for_period(period).x_of(0.15 / period * 360) == pytest.approx(scale.x_of(108))
    assert scale.for_period(0.04) is None


def test_a_previews_margin_is_never_cut_off(qapp):
    broken = edits.with_axis(pusher_and_stop(GUARD), 1, delay=0)
    _, texts = drawn(broken, width=480, preview=analyze_machine(pusher_and_stop(GUARD)))
    after = next(text for text, _ in texts if text.startswith("  →"))
    assert after.startswith("  →  16.55°")
    assert after.endswith("to spare")


def test_a_narrow_strip_keeps_its_levels(qapp):
    machine = edits.renamed(pusher_and_stop(GUARD), 1, "the long carton pusher")
    each = analyze_machine(
        edits.with_interlock(machine, 0, Interlock(while_=machine.interlocks[0].while_, keep=GUARD.keep))
    )
    keep, active = title_lines(each.interlocks[0], theme.font(0.88), 125)
    assert keep.endswith("stop > 14 mm")
    assert active.endswith("> 5 mm")


def test_a_broken_gap_is_named_behind_the_cam(qapp, monkeypatch):

    analysis, written = analyze_machine(pusher_and_stop(Interlock(between=("pusher", "stop"), gap=20, least=2))), []
    monkeypatch.setattr("camstudio.pictures.timing.shapes.write", lambda *given: written.append(given[3]))
    image = QImage(600, 150, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ghosts.Ghosts().draw(painter, analysis, "stop", ghosts.Frame(Scale(0, 600), 150, -1, 16, 15))
    assert "interlock 1: too close to pusher" in written


def test_the_banner_takes_back_only_the_edit_at_fault(window, mode):
    document, back = mode.document, window.plots.banner.undo_button
    document.open_axis(1)
    fill(window, "cam.open", True)
    assert document.drafts
    assert back.text() == "Undo"
    document.close_axis()
    settle()
    assert [lane.unfinished for lane, _ in mode.page.chart.view.chart.lanes.values()] == [False, True]
    enter(mode, "axis.delay", "50")
    document.open_axis(1)
    assert back.text() == "Discard the edit"
    back.click()
    assert (document.drafts, document.machine.axes[1].delay, document.opened_axis) == ({}, 50, 1)
    assert window.document.problem is None
    document.history.undo()
    assert list(document.drafts) == ["pusher"]


def test_an_import_joins_the_machine(window, mode, qtbot, tmp_path):
    enter(mode, "machine.speed", "90")
    mode.document.select(1)
    enter(mode, "axis.turns", "2")
    path = tmp_path / "wiper.csv"
    path.write_text(
        "angle,lift\n" + "".join(f"{a},{6 - 6 * math.cos(math.radians(a)):.5f}\n" for a in range(0, 360, 2))
    )
    drop(window, path)
    qtbot.waitUntil(
        lambda: window.measurement.dialog is not None and window.measurement.dialog.take.isEnabled(), timeout=60_000
    )
    dialog = window.measurement.dialog
    assert dialog.origin.text() == 'From "pusher"'
    assert dialog.inherited["Speed"].text().startswith("90 rpm")
    dialog.take.click()
    added = mode.document.analysis.axes[-1]
    assert list(mode.document.machine.names) == ["stop", "pusher", "wiper"]
    assert added.axis.design.speed == 90
    assert added.program.stroke == pytest.approx(12, abs=0.01)


def test_a_dropped_design_joins_and_a_dropped_machine_opens(window, mode, tmp_path):
    camstudio.save(in_units(design(), "inch"), tmp_path / "one.cam.toml")
    drop(window, tmp_path / "one.cam.toml")
    added = mode.document.machine.axes[2].design
    assert (added.units, added.speed) == ("mm", 120)
    assert added.cam.base_radius == pytest.approx(design().cam.base_radius)
    (tmp_path / "other.machine.toml").write_text(PUSHER_AND_STOP, encoding="utf-8")
    drop(window, tmp_path / "other.machine.toml")
    assert window.document.path.name == "other.machine.toml"


def test_a_turned_keyway_says_what_it_does_to_the_others(window, mode):
    mode.document.open_axis(0)
    fill(window, "cam.keyway.standard", "iso-773")
    fill(window, "cam.keyway.angle", "120")
    assert mode.status.message.startswith("Key advance is now 30°")


def test_a_copy_is_numbered_on_and_ready_to_be_named(mode):
    mode.commands.duplicate.trigger()
    mode.commands.duplicate.trigger()
    assert list(mode.document.machine.names) == ["stop", "stop 2", "stop 3", "pusher"]
    name = editor_of(mode, "axis.name")[0]
    assert name.hasFocus()
    assert name.selectedText() == "stop 3"


def test_time_goes_between_the_editor_the_chart_and_the_margin(window, mode):
    document = mode.document
    document.open_axis(0)
    choose(window.plots.along, "time")
    document.close_axis()
    assert document.timing is MILLISECONDS
    document.select_interlock(0)
    form = enter(mode, "interlock.margin", "10")
    assert document.machine.interlocks[0].margin == pytest.approx(7.2)  # 720° a second
    assert (form.rows["margin"].editor.text(), form.rows["margin"].unit.text()) == ("10", "ms")
    choose(mode.page.along, "angle")
    document.open_axis(1)
    assert document.timing is ANGLE
    assert window.plots.along.currentText() == "angle"
    assert window.plots.view.end == 360


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere it goes by the clock")
def test_a_long_job_does_not_pile_up_what_it_has_finished_with(window, qtbot):
    class Trial:
        def __init__(self):
            self.itself, self.samples = self, np.ones(5_000_000)

    def search(_):
        made = []
        for _ in range(8):
            made.append(weakref.ref(Trial()))
            time.sleep(0.05)
        return made

    job = Job(window)
    gc.disable()
    try:
        with qtbot.waitSignal(job.done, timeout=30_000) as done:
            job.start(search)
        assert done.args[0][0]() is None
    finally:
        gc.enable()


def test_the_window_and_a_machine_start_without_the_charting_library():
    code = "import sys, camstudio.gui.app, camstudio.gui.machine.mode; print('pyqtgraph' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
