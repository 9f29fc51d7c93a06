"""Dragging on the velocity and acceleration plots, their units, a shifted cycle, and a tool's plots."""

import math

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from camstudio.gui.plots import rate_handles as kinds
from camstudio.gui.plots.editor import Grip
from camstudio.gui.window import MainWindow
from tests.gui.hands import LEFT, diagram, drag, drag_diagram, on_diagram, press, rows, settle, type_cell, type_into
from tests.gui.test_motion_tools import choose_law
from tests.support import design

# The double dwell: a cycloidal rise of 25 mm in 120°, at 300 rpm, takes 1/15 s.
PEAK_VELOCITY, PEAK_ACCELERATION = 2 * 25 * 15, 2 * math.pi * 25 * 15**2
AT_REST = {"velocity": 0, "acceleration": 0}


def opened(window, *case, select=0, **changes):
    window.document.open(design(*case, **changes), None)
    window.document.select(select)
    settle()


def spot(window, order, angle, value):
    pane = diagram(window).panes[order]
    return (pane.box.scenePos() + QPointF(pane.pixel_of(angle), pane.pixel_y(value))).toPoint()


def handle(window, order, kind, point=0):
    editor = diagram(window).editors[order]
    place = dict(editor.handles())[Grip(kind, window.document.selection, point)]
    return (editor.pane.box.scenePos() + place).toPoint()


def pull(window, start, end, release=True):
    drag(diagram(window).viewport(), start, end, release)


def double_click(window, at):
    QTest.mouseDClick(diagram(window).viewport(), LEFT, pos=at)
    QTest.mouseRelease(diagram(window).viewport(), LEFT, pos=at)
    settle()


def choose(box, value):
    box.setCurrentIndex(box.findData(value))
    box.activated.emit(box.currentIndex())
    settle()


def near(one, other):
    return (one - other).manhattanLength() <= 3


@pytest.mark.parametrize(("index", "start", "sign", "inflection"), [(0, 0, 1, 0.25), (2, 180, -1, 0.75)])
def test_the_peak_velocity_is_dragged_sideways(window, index, start, sign, inflection):
    window.document.select(index)
    pull(window, *(spot(window, 1, start + into, sign * PEAK_VELOCITY) for into in (60, 30)))
    assert window.document.design.segments[index].inflection == inflection
    assert window.document.history.count() == 1


def test_a_lower_peak_velocity_takes_its_span_from_a_dwell(window):
    pull(window, spot(window, 1, 60, PEAK_VELOCITY), spot(window, 1, 60, 600))
    (_, rise, _), (_, dwell, _), *_ = rows(window)
    assert (rise, rise + dwell) == (pytest.approx(150, abs=6), 180)


def test_a_locked_span_is_not_changed_by_its_peak(window):
    opened(window, segments=[("cycloidal", 120, 25, {"locked": True}), ("cycloidal", 240, -25)])
    pull(window, spot(window, 1, 60, PEAK_VELOCITY), spot(window, 1, 60, 500), release=False)
    assert "locked" in diagram(window).editors[1].readout
    assert rows(window)[0][1] == 120


def test_a_peak_acceleration_follows_the_pointer_and_escape_cancels(window):
    start = spot(window, 2, 90, -PEAK_ACCELERATION)
    pull(window, start, start - QPoint(0, 9), release=False)
    peak = window.document.analysis.trace.timed[2, window.document.analysis.trace.angle < 120].min()
    assert peak == pytest.approx(-PEAK_ACCELERATION / 2 / (1 - window.document.design.segments[0].inflection))
    assert abs(handle(window, 2, kinds.PEAK, 1).y() - (start.y() - 9)) <= 1
    assert f"{peak / 1000:.0f} m/s²" in diagram(window).editors[2].readout
    QTest.keyClick(diagram(window), Qt.Key.Key_Escape)
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    assert (window.document.design, window.document.history.count()) == (design(), 0)


@pytest.mark.parametrize("start_angle", [0, 300])
def test_a_law_is_turned_into_knots_which_are_dragged_added_and_removed(window, start_angle):
    opened(window, select=1, start_angle=start_angle)
    document = window.document
    double_click(window, spot(window, 2, start_angle + 30, PEAK_ACCELERATION))
    count = len(document.design.segments[0].knots)
    assert (rows(window)[0], document.selection) == (("shaped", 120, 25), 0)

    start = handle(window, 2, kinds.KNOT, count - 1)
    pull(window, start, start + QPoint(6, 12), release=False)
    assert near(handle(window, 2, kinds.KNOT, count - 1), start + QPoint(6, 12))
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    assert document.analysis.check("continuity").status == "pass"
    assert document.analysis.at([start_angle + 119.9999]).motion[0, 0] == pytest.approx(25)
    QTest.keyClick(diagram(window), Qt.Key.Key_Delete)
    assert len(document.design.segments[0].knots) == count - 1

    angle = (start_angle + 60) % 360
    double_click(window, spot(window, 2, angle, document.analysis.at([angle]).timed[2, 0]))
    assert 0.5 in [knot.at for knot in document.design.segments[0].knots]
    assert document.history.count() == 4


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize(
    "second", [("blend",), ("shaped",), ("polynomial", {"conditions": [{"at": 0} | AT_REST, {"at": 1} | AT_REST]})]
)
def test_a_free_joint_stays_matched(window, second, order):
    segments = [("blend", 120, 25), (second[0], 120, -25, *second[1:]), ("dwell", 120, 0)]
    opened(window, segments=segments, shaft={"acceleration": 900})
    assert len(diagram(window).editors[order].handles()) == 1  # and none beside the dwell
    start = handle(window, order, kinds.FREE_JOINT, 1)
    pull(window, start, start - QPoint(0, 10), release=False)
    assert near(handle(window, order, kinds.FREE_JOINT, 1), start - QPoint(0, 10))
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    assert window.document.analysis.check("continuity").status == "pass"
    if second == ("blend",):
        double_click(window, handle(window, order, kinds.FREE_JOINT, 1))
        assert window.document.design.segments == design(segments=segments).segments


def test_the_picker_keeps_the_shape(window):
    choose_law(window, 0, "shaped")
    x = np.linspace(0, 1, 21)
    cycloid = 25 * (x - np.sin(2 * np.pi * x) / (2 * np.pi))
    assert rows(window)[0][0] == "shaped"
    assert window.document.analysis.at(120 * x).motion[0] == pytest.approx(cycloid, abs=0.005)


def test_conditions_are_typed_in_the_plots_units_and_can_follow(window):
    conditions = [{"at": 0} | AT_REST, {"at": 0.5, "velocity": 20 / 3}, {"at": 1} | AT_REST]
    opened(window, segments=[("polynomial", 120, 25, {"conditions": conditions}), ("harmonic", 240, -25)])
    window.segments.edit_parameters(0)
    table = window.segments.details.lists[0].table
    assert (table.horizontalHeaderItem(2).text(), table.item(1, 2).text()) == ("Velocity\nm/s", "0.2094395")
    type_cell(table, 0, 3, "2 g")
    table.item(2, 5).setText("acceleration")
    assert window.document.analysis.at([0]).timed[2, 0] == pytest.approx(2 * 9806.65)
    assert window.document.analysis.at([120 - 1e-7]).motion[2, 0] == pytest.approx(-12.5 * 0.75**2, rel=1e-5)
    assert window.document.design.segments[0].conditions[1].velocity == 20 / 3
    choose(window.plots.rates, "degree")
    assert (table.horizontalHeaderItem(2).text(), table.item(1, 2).text()) == ("Velocity\nmm/deg", "0.1163553")


def test_a_free_joint_is_typed(window):
    opened(window, segments=[("blend", 60, 10), ("blend", 60, 15), ("cycloidal", 240, -25)])
    window.segments.edit_parameters(0)
    editors = window.segments.details.joints[0].editors
    type_into(editors[1, 1], "0.6")
    assert window.document.analysis.at([60 - 1e-9, 60]).timed[1] == pytest.approx([600, 600])
    assert (editors[1, 1].text(), editors[0, 1].isEnabled()) == ("0.6", False)


def test_the_units_are_chosen_everywhere_and_remembered(window, qtbot):
    press(window, "Ctrl+P")
    window.document.move_cursor(30)
    assert [pane.reading for pane in diagram(window).panes[1:3]] == ["0.375 m/s", "35.343 m/s²"]
    choose(window.plots.rates, "g")
    assert diagram(window).panes[2].reading == "3.604 g"
    assert "0.375 m/s, 3.604 g" in window.status.reading()
    assert window.compare.topLevelItem(2).text(2) == "3.604 g"
    choose(window.plots.rates, "degree")
    assert window.compare.topLevelItem(1).text(1) == "0.4167 mm/deg"
    again = MainWindow(design(), None, window.settings)
    qtbot.addWidget(again)
    assert again.plots.rates.currentText() == "per degree"


@pytest.mark.parametrize(("to", "start"), [(130, 70), (20, 320)])
def test_the_cycle_is_shifted_by_its_names(window, to, start):
    pane = diagram(window).panes[0]
    level = pane.value_at(pane.box.height() - 6)
    drag_diagram(window, (60, level), (to, level), release=False)
    assert diagram(window).editors[0].readout.startswith(f"Segment 1 starts at {start}°")
    QTest.mouseRelease(diagram(window).viewport(), LEFT)
    assert window.document.design == design(start_angle=start)
    assert window.document.history.count() == 1


def test_a_shifted_cycle_is_dragged_and_split_on_both_sides_of_zero(window):
    opened(window, start_angle=300)
    drag_diagram(window, (60, 25), (80, 25))
    drag_diagram(window, (300, 0), (290, 0))
    assert (window.document.design.start_angle, [span for _, span, _ in rows(window)]) == (290, [150, 40, 120, 50])
    double_click(window, on_diagram(window, 5, 12.5))
    assert rows(window)[:2] == [("blend", 75, 12.5), ("blend", 75, 12.5)]


def test_the_first_joint_is_dragged_through_zero(window):
    drag_diagram(window, (0, 0), (-10, 0))
    assert (window.document.design.start_angle, [span for _, span, _ in rows(window)]) == (350, [130, 60, 120, 50])


def test_a_tool_is_plotted_and_its_follower_on_request(window):
    assert not window.plots.subject.isVisible()
    opened(window, tool={"linkage": "ratio", "ratio": 2})
    panes = diagram(window).panes
    assert (panes[1].shown.title, panes[1].curve.y.max()) == ("Tool velocity", pytest.approx(PEAK_VELOCITY))
    choose(window.plots.subject, True)
    assert (panes[1].shown.title, panes[1].curve.y.max()) == ("Follower velocity", pytest.approx(PEAK_VELOCITY / 2))
    assert not diagram(window).editors[1].handles()
    opened(window, "pusher")
    assert [pane.scale.unit for pane in panes[:2]] == ["°", "rad/s"]
