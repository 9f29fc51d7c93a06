import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from camstudio.gui.segments.table import SPAN
from tests.gui.hands import (
    LEFT,
    across,
    click_cell,
    diagram,
    drag,
    drag_diagram,
    field,
    on_cam,
    on_diagram,
    press,
    rows,
    settle,
)
from tests.support import design, path_of


def test_everything_follows_a_boundary_and_it_is_one_undo_step(window):
    drag_diagram(window, (120, 25), (60, 25), release=False)
    assert [span for _, span, _ in rows(window)] == [60, 120, 120, 60]
    assert window.segments.table.item(0, SPAN).text() == "60"
    assert diagram(window).panes[1].curve.y.max() == pytest.approx(2 * 25 / 60 * 1800)
    assert window.checks.lines[0].colour == "fail"
    assert window.animation.view.scene.analysis is window.document.analysis
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    press(window, "Ctrl+Z")
    assert window.document.design == design()
    assert not window.document.history.canUndo()


def test_escape_cancels_a_drag(window):
    drag_diagram(window, (120, 25), (90, 25), release=False)
    QTest.keyClick(diagram(window), Qt.Key.Key_Escape)
    QTest.mouseMove(diagram(window).viewport(), on_diagram(window, 70, 25))
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    assert window.document.design == design()
    assert window.document.history.count() == 0


@pytest.mark.parametrize(("start", "end", "lift"), [((150, 25), (150, 18), 18), ((330, 0), (330, 5), 20)])
def test_a_dwells_height(window, start, end, lift):
    drag_diagram(window, start, end)
    assert [each for _, _, each in rows(window)] == [lift, 0, -lift, 0]


def test_a_whole_segment_slides_until_its_neighbour_is_used_up(window):
    drag_diagram(window, (240, 12.5), (260, 12.5))
    assert [span for _, span, _ in rows(window)] == [120, 80, 120, 40]
    drag_diagram(window, (260, 12.5), (355, 12.5))
    assert [span for _, span, _ in rows(window)] == [120, 119, 120, 1]


def test_double_click_splits(window):
    QTest.mouseDClick(diagram(window).viewport(), LEFT, pos=on_diagram(window, 140, 25))
    assert rows(window)[1:3] == [("dwell", 20, 0), ("dwell", 40, 0)]


def test_a_selection_in_one_view_is_in_all(window):
    QTest.mouseClick(diagram(window).viewport(), LEFT, pos=on_diagram(window, 200, 5))
    assert (window.segments.table.currentRow(), window.document.cursor) == (2, pytest.approx(200, abs=0.5))
    click_cell(window.segments.table, 3, SPAN)
    assert window.document.selection == 3
    window.document.move_cursor(0)
    QTest.mouseClick(window.animation.view, LEFT, pos=on_cam(window, 27, -47))
    assert window.segments.table.currentRow() == 1


def test_the_base_circle_is_dragged_until_the_pressure_angle_passes(window):
    window.files.open(path_of("inch-roller"))
    settle()
    assert (window.checks.lines[0].title, window.checks.lines[0].figure) == ("Pressure angle", "33.65° / 30°")
    drag(window.animation.view, on_cam(window, 0, -1.2), on_cam(window, 0, -1.64))
    assert window.document.design.cam.base_radius == pytest.approx(1.64, abs=0.03)
    assert float(field(window, "cam", "base_radius")[0].text()) == window.document.design.cam.base_radius
    assert window.document.analysis.status == "pass"


def test_the_offset_stops_where_the_follower_would_miss(window):
    drag(window.animation.view, on_cam(window, 0, 80), on_cam(window, 120, 80))
    assert 0 < window.document.design.follower.offset < 50
    assert window.document.problem is None


def test_the_wheel_zooms_every_pane_and_adds_detail(window):
    stack, spot = diagram(window), QPointF(on_diagram(window, 60, 10))
    plain = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False
    QApplication.sendEvent(stack.viewport(), QWheelEvent(spot, spot, QPoint(), QPoint(0, 2400), *plain))
    (start, end), *others = (across(pane) for pane in stack.panes)
    assert others == [[start, end]] * 3
    assert start < 60.5
    assert end - start == pytest.approx(360 * 0.8**20)
    assert np.diff(stack.panes[2].curve.x).max() < 0.02
    press(window, "Ctrl+0")
    assert across(stack.panes[3]) == [0, 360]


def test_jumps_are_drawn_as_jumps(window):
    window.document.open(design(segments=[("parabolic", 180, 10), ("parabolic", 180, -10)]), None)
    curve = diagram(window).panes[2].curve
    assert [x for x, _, _ in curve.steps] == [90, 270]
    assert len(curve.runs) == 3
