"""What a frame of a drag judges and paints, and that nothing stale looks current."""

import math

import numpy as np
import pytest
from msgspec.structs import replace
from PySide6.QtWidgets import QApplication, QScrollArea

import camstudio
from camstudio.analysis.analyze import analyze, sketching
from camstudio.design import machine_edits
from camstudio.design.resources import examples
from camstudio.gui.checks.summary import summary_of
from camstudio.gui.studies.sweep import SweepChart
from camstudio.gui.widgets.veil import Veil
from camstudio.motion import editing
from camstudio.pictures.painting import stroke_through
from camstudio.pictures.paths import path_of, polyline
from tests.gui.machine_hands import open_machine
from tests.gui.valve_tutorial import wait_for
from tests.support import design

ALWAYS_LIVE = {"continuity", "pressure-angle", "undercut", "curvature"}


def example(number):
    return camstudio.load(examples()[number - 1])


def slid(before, by):
    return editing.joints_slid(before, 1, 1, by, 0.1)


def pixels(image):
    image = image.convertToFormat(image.Format.Format_RGB32)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(int)


def on_screen(widget):
    """What the frames have left in the window, without painting it afresh."""
    QApplication.processEvents()
    window = widget.window()
    whole = window.screen().grabWindow(window.winId()).toImage()
    return pixels(whole.copy(widget.rect().translated(widget.mapTo(window, widget.rect().topLeft()))))


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.name[:2])
def test_a_sketch_agrees_with_the_whole_analysis_and_leaves_no_check_out(path):
    whole = analyze(camstudio.load(path))
    with sketching():
        sketch = analyze(whole.design)
    made = {check.id: check for check in sketch.checks if not check.pending}
    assert set(made) >= ALWAYS_LIVE
    assert {check.id for check in whole.checks} <= {check.id for check in sketch.checks}
    for id, check in made.items():
        assert (check.status, check.limit) == (whole.check(id).status, whole.check(id).limit)
        assert (check.value or 0) == pytest.approx(whole.check(id).value or 0, rel=2e-3, abs=1e-9)
    assert sketch.complete().checks == whole.checks


def test_stress_and_contact_loss_are_live_until_there_is_a_landing_to_work_out():
    with sketching():
        held, thrown = (analyze(replace(example(1), speed=speed)) for speed in (300.0, 3000.0))
    assert [held.check(id).status for id in ("contact-stress", "contact-loss")] == ["pass", "pass"]
    assert thrown.check("contact-loss").status == "fail"
    assert thrown.check("contact-stress").pending


def test_the_rest_are_judged_when_the_pointer_rests_and_the_list_stays_still(window):
    document = window.document
    document.open(example(1), None)
    listed = [line.check_id for line in window.checks.lines]
    document.begin_drag()
    document.drag_to(slid(document.design, 5))
    assert [line.check_id for line in window.checks.lines] == listed
    assert next(line for line in window.checks.lines if line.check_id == "yield").figure == "checking…"
    assert summary_of(document).icon != "pass"
    wait_for(lambda: not document.analysis.pending)
    assert document.dragging
    assert summary_of(document).icon == "pass"
    assert document.analysis.checks == analyze(document.design).checks


@pytest.mark.parametrize("how", ["release", "cancel", "pin"])
def test_no_sketch_outlives_its_drag(window, how):
    document = window.document
    document.begin_drag()
    document.drag_to(slid(document.design, 5))
    if how == "pin":
        document.pin(document.analysis)
    else:
        document.end_drag("drag") if how == "release" else document.cancel_drag()
    kept = document.pinned or document.analysis
    assert kept.checks == analyze(document.design).checks


@pytest.mark.parametrize(("number", "cursor"), [(1, 0), (1, 50), (3, 300), (11, 350), (15, 0), (20, 70), (22, 0)])
def test_frames_that_repaint_only_what_changed_leave_the_right_picture(window, number, cursor):
    document = window.document
    document.open(example(number), None)
    document.move_cursor(cursor)
    document.slow_checks.follow_at_rest = lambda _: None
    before = document.design
    QApplication.processEvents()
    document.begin_drag()
    for by in (1, 2, 3, 6):
        document.drag_to(slid(before, by))
        QApplication.processEvents()
    view = window.animation.view
    for widget in (window.plots, window.checks):
        assert np.abs(on_screen(widget) - pixels(widget.grab().toImage())).max() < 8  # of 255: blending rounds
    kept = on_screen(view)
    view._follower.forget()
    # A face, and the spokes of a roller, may lag by a pixel or two.
    assert (np.abs(kept - pixels(view.grab().toImage())).max(axis=2) > 90).mean() < 0.002


def test_a_sweep_is_veiled_from_the_first_change_until_its_new_curves_are_in(window):
    document = window.document
    document.open(example(1), None)
    studies = window.plots.show_tab("dynamics")
    chart = studies.open("sweep")
    assert isinstance(chart, SweepChart)
    wait_for(lambda: chart.result)
    assert not chart.veil.isVisible()
    document.begin_drag()
    document.drag_to(slid(document.design, 5))
    assert (chart.veil.isVisible(), chart.veil.words, studies.strip.isEnabled()) == (True, "out of date", False)
    document.end_drag("drag")
    assert (chart.veil.words, studies.strip.isEnabled()) == ("working…", True)
    wait_for(lambda: chart.result)
    assert not chart.veil.isVisible()
    document.edit_segments(document.design.segments[:1], "leave a gap")
    assert chart.veil.words == "out of date"


def test_the_map_is_veiled_by_any_change_but_of_its_own_two_dimensions(window):
    document = window.document
    document.open(design(), None)
    chart = window.plots.show_tab("map")
    wait_for(lambda: chart.result)
    document.begin_drag()
    document.drag_to(replace(document.design, cam=replace(document.design.cam, base_radius=45.0)))
    assert not chart.veil.isVisible()
    document.drag_to(slid(document.design, 5))
    assert chart.veil.words == "out of date"


def test_points_reach_qt_unchanged():
    points = np.array([1.5 + 2j, -3 + 0.25j, 7j, 9])
    assert [complex(each.x(), each.y()) for each in polyline(points[::-2]).toList()] == [9, -3 + 0.25j]
    assert path_of(points[:2], points[:0], points[2:]).length() == pytest.approx(
        math.hypot(4.5, 1.75) + math.hypot(9, 7)
    )


@pytest.mark.parametrize("ratio", [1, 2])
@pytest.mark.parametrize("slope", [0, 0.4, 1])
def test_a_line_of_hairlines_has_its_width_at_any_slope_and_scaling(qapp, slope, ratio):
    from PySide6.QtGui import QPainter, QPixmap

    picture = QPixmap(100 * ratio, 120 * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill("white")
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        stroke_through(painter, 10j + np.linspace(0, 100, 9) * (1 + 1j * slope), "text", 2)
    green = pixels(picture.toImage())[:, 30 * ratio : 70 * ratio, 1]
    covered = (255 - green).sum() / (255 - green.min())
    assert covered / (40 * math.hypot(1, slope) * ratio**2) == pytest.approx(2, abs=0.45)


def test_a_machines_side_views_are_veiled_while_the_pointer_moves(window, tmp_path):
    mode = open_machine(window, tmp_path)
    document, page = mode.document, mode.page
    veils = [each.findChild(Veil) for each in (page.drive, page.verdicts, page.animation)]
    document.begin_drag()
    document.drag_to(machine_edits.with_speed(document.machine, 2 * document.machine.speed))
    assert [each.words for each in veils] == ["out of date"] * 3
    wait_for(lambda: not any(each.words for each in veils))
    assert page.drive.plot.analysis is document.analysis
    document.end_drag("speed")
    assert not any(each.analysis.trace.is_sketch for each in document.analysis.axes if each.analysis)


def test_compare_and_a_machines_interlocks_are_out_of_date_while_the_cycle_does_not_close(window, tmp_path):
    mode = open_machine(window, tmp_path)
    mode.document.open_axis(0)
    document = window.document
    window.toggle_pin()
    wait_for(lambda: window.compare.topLevelItemCount() and not window.compare.pending)
    segments = document.design.segments
    document.edit_segments(tuple(replace(each, span=200.0, remainder=False) for each in segments), "leave a gap")
    assert (window.compare.pending, window.compare.headerItem().text(2)) == (True, "Out of date")
    assert [(each.icon, "out of date" in each.text) for each in mode.status.badges()] == [("warn", True)]
    veils = mode.page.findChildren(Veil)
    assert [each.words for each in veils] == ["out of date"] * 4
    document.history.undo()
    assert not any(each.words for each in veils)
    wait_for(lambda: window.compare.headerItem().text(2) == "Now")


@pytest.mark.parametrize("study", ["harmonics", "sweep", "contact"])
def test_a_chart_fits_without_scrolling(window, study):
    window.document.open(example(1), None)
    studies = window.plots.show_tab("dynamics")
    studies.open(study)
    QApplication.processEvents()
    assert studies.findChild(QScrollArea).verticalScrollBar().maximum() == 0


def test_an_empty_plot_names_only_what_is_missing(window):
    window.document.open(replace(example(1), speed=None), None)
    pane = window.plots.show_tab("dynamics").open("spring").panes[0]
    assert (pane.why_empty(), pane.ticks) == ("It needs the speed.", [])
