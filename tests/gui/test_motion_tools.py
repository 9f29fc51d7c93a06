import numpy as np
import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from camstudio.gui.forms.rows import RowsEditor
from camstudio.gui.segments.table import PARAMETERS
from tests.gui.hands import (
    LEFT,
    click_cell,
    diagram,
    drag_diagram,
    fill,
    on_diagram,
    press,
    rows,
    settle,
    type_cell,
    type_into,
)
from tests.support import design, path_of


def choose_law(window, index, law):
    window.segments.pick_law(index)
    picker = window.segments.picker
    picker.filter.setText(law)
    settle()
    QTest.mouseClick(picker.list.viewport(), LEFT, pos=picker.list.visualItemRect(picker.list.currentItem()).center())
    settle()


def test_a_parameter_is_edited(window):
    click_cell(window.segments.table, 0, PARAMETERS)
    type_into(window.segments.details.form.rows["segment", 0, "inflection"].editor, "0.25")
    curve = diagram(window).panes[1].curve
    assert curve.x[curve.y.argmax()] == pytest.approx(30, abs=1e-3)


def test_a_polynomial_starts_smooth_and_refuses_a_contradiction(window):
    choose_law(window, 0, "polynomial")
    assert window.document.analysis.at([30]).motion[0, 0] == pytest.approx(25 * (10 / 4**3 - 15 / 4**4 + 6 / 4**5))
    editor = window.segments.details.lists[0]
    type_cell(editor.table, 2, 0, "0")
    type_cell(editor.table, 2, 2, "3")
    assert "contradicts an earlier condition" in editor.error.text()
    type_cell(editor.table, 2, 0, "0.5")
    assert editor.error.text() == ""
    assert window.document.analysis.at([60]).timed[1, 0] == pytest.approx(3000)  # it was typed in m/s


def test_spline_points_are_added_dragged_and_deleted(window):
    choose_law(window, 0, "spline")
    viewport = diagram(window).viewport()
    QTest.mouseDClick(viewport, LEFT, pos=on_diagram(window, 60, 12.5))
    QTest.mouseRelease(viewport, LEFT)
    drag_diagram(window, (60, 12.5), (48, 14))
    (point,) = window.document.design.segments[0].points
    assert (point.at, point.displacement) == (0.4, 14)
    assert window.document.analysis.check("continuity").status == "pass"
    QTest.mouseDClick(viewport, LEFT, pos=on_diagram(window, 48, 14))
    assert window.document.design.segments[0].points == ()


def test_match_joints(window):
    window.files.open(path_of("feed"))
    window.segments.match.trigger()
    assert [round(span, 3) for _, span, _ in rows(window)] == [47.338, 78.897, 61.966, 171.798]
    choose_law(window, 0, "cycloidal")
    window.segments.match.trigger()
    assert "With C-1 for segment 1" in window.segments.error.text()


def test_a_speed_table_and_the_time_axis(window):
    section = window.forms.sections["shaft"]
    section.heading.click()
    section.body.layout().itemAt(1).widget().click()
    QGuiApplication.clipboard().setText("angle\tspeed\n0\t200\n180\t400\n")
    window.findChild(RowsEditor).paste.trigger()
    window.plots.along.setCurrentIndex(1)
    window.plots.along.activated.emit(1)
    pane, shaft = diagram(window).panes[0], window.document.analysis.mechanism.shaft
    assert not shaft.steady
    assert pane.pixel_of(120) / pane.box.width() == pytest.approx(shaft.time(np.array(120)) / shaft.period)
    assert pane.pixel_of(120) / pane.box.width() > 0.37


def test_a_run_up(window):
    fill(window, "shaft.acceleration", "2000")
    assert diagram(window).panes[1].curve.y.min() < -1.2 * 750


def test_compare_keeps_a_ghost_through_edits_and_a_change_of_units(window):
    press(window, "Ctrl+P")
    drag_diagram(window, (150, 25), (150, 20))
    fill(window, "units", "inch")
    pane = diagram(window).panes[0]
    assert (pane.pinned.y.max(), pane.curve.y.max()) == pytest.approx((25 / 25.4, 20 / 25.4))
    stroke = window.compare.topLevelItem(0)
    assert [stroke.text(place) for place in range(4)] == ["Stroke", "0.9843 in", "0.7874 in", "-20.0%"]
    press(window, "Ctrl+P")
    assert not pane.pinned
    assert window.document.design != design()
