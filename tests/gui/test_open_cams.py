"""Open cams, and the barrel with an arm, in the window."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.gui.segments.table import LIFT_COLUMN, SPAN, START
from camstudio.gui.studies.catalogue import STUDIES
from tests.gui.hands import (
    LEFT,
    across,
    click_cell,
    diagram,
    drag,
    drag_diagram,
    field,
    fill,
    on_diagram,
    open_example,
    press,
    rows,
    settle,
    type_cell,
)

PATIENCE = 60_000
SECTOR = [("dwell", 15, 0), ("modified-sine", 110, 20), ("dwell", 15, 0)]


@pytest.fixture
def sector(window):
    open_example(window, "sector")
    return window


def test_unticking_open_keeps_the_edit_and_offers_to_close_the_cycle(sector):
    fill(sector, "cam.open", False)
    banner = sector.plots.banner
    assert not sector.document.design.cam.open
    assert "220° short of 360°, and the follower ends 20 mm above" in banner.text.text()
    QTest.mouseClick(banner.close_button, LEFT)
    assert rows(sector) == [*SECTOR[:2], ("cycloidal", 235, -20)]
    assert (banner.isVisible(), sector.plots.view.end, sector.segments.totals.text()) == (False, 360, "")
    sector.document.history.setIndex(0)
    assert field(sector, "cam", "open")[0].isChecked()


def test_a_sector_takes_any_spans_and_lifts_up_to_a_turn(sector):
    table, banner = sector.segments.table, sector.plots.banner
    type_cell(table, 1, SPAN, "170")
    type_cell(table, 1, LIFT_COLUMN, "12")
    assert (banner.isVisible(), sector.segments.totals.text()) == (False, "In all 200°, 12 mm")
    type_cell(table, 1, SPAN, "340")
    assert "10° over 360°" in banner.text.text()
    assert "cycle" not in banner.text.text() + banner.close_button.text()
    banner.close_button.click()
    assert rows(sector) == [("dwell", 15, 0), ("modified-sine", 340, 12), ("dwell", 5, 0)]


def test_the_plots_and_the_cursor_keep_to_the_sector(sector):
    view, document = sector.plots.view, sector.document
    assert (view.start, view.end, view.zoomed) == (0, 140, False)
    assert diagram(sector).panes[0].curve.steps == []  # the end does not fall back to the start
    document.move_cursor(200)
    assert (document.cursor, diagram(sector).panes[0].reading) == (140, "20 mm")
    sector.plots.zoom_in.trigger()
    assert (view.start, view.end) == (70, 140)
    sector.plots.whole.trigger()
    type_cell(sector.segments.table, 1, SPAN, "90")
    assert (view.end, document.cursor) == (120, 120)
    document.move_cursor(-1)
    assert document.cursor == 0


def test_the_time_axis_ends_when_the_sector_does(sector):
    fill(sector, "shaft.acceleration", "60")
    sector.plots.along.setCurrentIndex(1)
    sector.plots.along.activated.emit(1)
    x, label = sector.plots.view.ticks(sector.document.analysis, 600)[-1]
    # From 0.5 turn/s, gaining 1 turn/s²: t²/2 + t/2 = 140/360.
    seconds = (-1 + np.sqrt(1 + 8 * 140 / 360)) / 2
    assert float(label.removesuffix(" ms")) * sector.plots.view.end / x == pytest.approx(1000 * seconds)


def test_the_ends_of_an_open_cam_are_dragged_apart(sector):
    drag_diagram(sector, (140, 20), (140, 15))
    assert rows(sector) == [SECTOR[0], ("modified-sine", 110, 15), SECTOR[2]]
    drag_diagram(sector, (0, 0), (0, 5))
    assert rows(sector) == [SECTOR[0], ("modified-sine", 110, 10), SECTOR[2]]


def test_dragging_its_end_changes_a_sectors_angle_but_not_a_wedges_length(sector):
    drag_diagram(sector, (140, 20), (132, 20))
    assert (rows(sector)[2], sector.plots.view.end) == (("dwell", 7, 0), 132)
    drag_diagram(sector, (132, 20), (172, 20), release=False)
    assert [across(pane) for pane in diagram(sector).panes] == [[0, 172]] * 4
    QTest.mouseRelease(diagram(sector).viewport(), LEFT)
    assert (rows(sector)[2], sector.plots.view.end) == (("dwell", 47, 0), 172)
    drag_diagram(sector, (172, 20), (500, 20))
    assert rows(sector) == [*SECTOR[:2], ("dwell", 235, 0)]
    open_example(sector, "wedge")
    drag_diagram(sector, (360, 20), (330, 20))
    assert not sector.document.history.canUndo()


def test_segments_are_split_added_deleted_and_pasted_within_the_sector(sector):
    document, segments = sector.document, sector.segments
    QTest.mouseDClick(diagram(sector).viewport(), LEFT, pos=on_diagram(sector, 45, 12))
    x = 30 / 110  # on the modified sine's middle part
    level = 20 / (4 + np.pi) * (2 + np.pi * x - 9 / 4 * np.sin(np.pi / 3 + 4 * np.pi * x / 3))
    assert rows(sector)[1] == ("blend", 30, pytest.approx(level, abs=1e-3))
    for command in (segments.add, segments.insert, segments.split, segments.delete, segments.match):
        command.trigger()
        assert (document.problem, segments.error.text(), segments.totals.text()) == (None, "", "In all 140°, 20 mm")
    document.history.setIndex(0)
    click_cell(segments.table, 0, START)
    QGuiApplication.clipboard().setText("0\n20\n120\n")
    segments.paste.trigger()
    assert [span for _, span, _ in rows(sector)] == [20, 100, 20]


def test_the_picker_previews_a_law_and_ties_no_end_to_the_other(sector):
    sector.segments.pick_law(1)
    picker = sector.segments.picker
    picker.filter.setText("cycloidal")
    assert sector.document.preview.design.segments[1].law == "cycloidal"
    picker.close()
    sector.document.edit_segments(sector.document.design.segments[1:], "start in motion")
    sector.segments.pick_law(0)
    picker = sector.segments.picker
    # This law starts at full speed, which no dwell at the other end could take.
    assert picker.candidates[picker.row_of("C-2")].reason.startswith("Smooth")
    picker.close()


@pytest.mark.parametrize("word", ["wedge", "slotted"])
def test_each_study_plots_or_says_that_it_needs_a_cycle(window, qtbot, word):
    open_example(window, word)
    fill(window, "train.stiffness", "600")
    panel, said = window.plots.show_tab("dynamics"), set()
    for study in filter(lambda each: each.shown(window.document.design), STUDIES):
        page = panel.open(study.id)
        settle()
        if study.id == "sweep":
            qtbot.waitUntil(lambda page=page: page.result is not None, timeout=PATIENCE)
        words = panel.refusal.text() + panel.note.text()
        said |= {study.id} if NEEDS_A_CYCLE in words else set()
        assert (page is panel.refusal) == (study.id in ("vibration", "harmonics", "jump"))
    assert said == {"vibration", "harmonics", "sweep", "jump", "contact", "drive"}
    assert [pane.curve is not None or pane.why_empty() for pane in panel.open("drive").panes] == [
        True,
        True,
        NEEDS_A_CYCLE,
    ]
    panel.open("vibration")
    open_example(window, "high-speed")
    assert panel.pages.currentWidget().panes[1].curve is not None


@pytest.mark.parametrize("word", ["barrel-arm", "sector"])
def test_the_tools_work_on_it(window, qtbot, word):
    open_example(window, word)
    document, first = window.document, window.document.design
    window.pin.trigger()
    document.select(0 if word == "barrel-arm" else 1)
    for tool in (window.tools.optimal, window.tools.size):
        tool.trigger()
        qtbot.waitUntil(window.tools.dialog.apply.isEnabled, timeout=PATIENCE)
        window.tools.dialog.apply.click()
    assert (document.history.count(), document.design.cam.open) == (2, first.cam.open)
    assert not any(check.unacceptable for check in document.analysis.checks)
    fill(window, "units", "inch")
    assert window.compare.topLevelItem(0).text(3) == ""  # the stroke
    window.files.export()
    qtbot.waitUntil(window.files.export_dialog.save.isEnabled, timeout=PATIENCE)
    window.files.export_dialog.reject()


def test_the_map_of_a_sector_is_dragged_across(sector, qtbot):
    page = sector.plots.show_tab("map")
    qtbot.waitUntil(lambda: page.result is not None, timeout=PATIENCE)
    settle()
    drag(page.canvas.viewport(), page.pixel_of(35, 0).toPoint(), page.pixel_of(50, 0).toPoint())
    assert (sector.document.design.cam.base_radius, rows(sector)) == (pytest.approx(50, abs=0.6), SECTOR)


def test_compensation_says_that_it_needs_a_cycle(sector, qtbot):
    sector.tools.compensate.trigger()
    qtbot.waitUntil(lambda: NEEDS_A_CYCLE in sector.tools.dialog.error.text(), timeout=PATIENCE)
    sector.tools.dialog.reject()


def test_an_open_barrel_with_an_arm_is_chosen_by_its_pictures(window):
    press(window, "Ctrl+N")
    dialog = window.files.new_dialog
    dialog.cycles.buttons()[0].setFocus()
    QTest.keyClick(dialog.cycles.buttons()[0], Qt.Key.Key_Right)
    assert "there and back" in dialog.about.text()
    for group, title in ((dialog.cams, "Barrel"), (dialog.followers, "Roller on an arm")):
        QTest.mouseClick(next(each for each in group.buttons() if each.text() == title), LEFT)
    QTest.mouseClick(dialog.create_button, LEFT)
    design = window.document.design
    assert (design.cam.kind, design.cam.open, design.oscillating) == ("barrel", True, True)
    assert window.document.analysis.status == "pass"
