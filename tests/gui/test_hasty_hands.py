"""Keys that queue up while the window is busy, and commands given in the middle of a drag."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from camstudio.gui.segments.cells import SPAN
from tests.gui.chart_hands import on_lane
from tests.gui.hands import LEFT, click_cell, diagram, drag, drag_diagram, fill, press, rows, settle
from tests.gui.machine_hands import editor_of, enter, open_machine

_NAMED = {"\r": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}


def type_ahead(addressee, text):
    """All are posted before any is handled, to the window that had the keyboard when they were typed."""
    for each in text:
        key = _NAMED.get(each) or ord(each.upper())
        event = QKeyEvent(QEvent.Type.KeyPress, key, Qt.KeyboardModifier.NoModifier, each)
        QApplication.postEvent(addressee.window().windowHandle(), event)
    settle()


def test_queued_keys_reach_each_cell_and_field(window, tmp_path):
    click_cell(window.segments.table, 0, SPAN)
    type_ahead(window, "125\r45\r115\r")
    assert [span for _, span, _ in rows(window)] == [125, 45, 115, 75]

    window.forms.go_to(("cam", "width"))
    type_ahead(window, "17\t19\r")
    assert (window.document.design.cam.width, window.document.design.cam.bore) == (17, 19)

    mode = open_machine(window, tmp_path)
    editor_of(mode, "axis.delay")[0].setFocus(Qt.FocusReason.TabFocusReason)
    type_ahead(window, "12\r5\r")
    assert mode.document.machine.axes[0].delay == 125


def test_keys_queued_for_the_search_go_on_to_the_field_that_it_finds(window):
    type_ahead(window.search(), "speed\r1200\r")
    assert window.document.design.speed == 1200


def test_keys_queued_for_the_law_picker_go_on_to_the_table(window):
    click_cell(window.segments.table, 0, SPAN)
    window.segments.pick_law(0)
    type_ahead(window.segments.picker, "modified sine\r95\r")
    assert rows(window)[0][:2] == ("modified-sine", 95)


def test_undo_and_redo_only_cancel_a_drag(window, tmp_path):
    document, viewport = window.document, diagram(window).viewport()
    fill(window, "speed", "77")
    before, (_, span, lift) = document.design, rows(window)[0]
    for keys in ("Ctrl+Z", "Ctrl+Y", "Ctrl+S"):
        viewport.setFocus()
        drag_diagram(window, (span, lift), (span + 20, lift), release=False)
        assert document.design != before
        press(window, keys)
        assert (document.design, [each.readout for each in diagram(window).editors if each.readout]) == (before, [])
        QTest.mouseRelease(viewport, LEFT)
    press(window, "Ctrl+Z")
    assert document.design.speed != 77

    mode = open_machine(window, tmp_path)
    enter(mode, "axis.delay", "5")
    before, chart = mode.document.machine, mode.page.chart
    start = on_lane(chart, 1, 300, 20)
    drag(chart.viewport(), start, start + QPoint(30, 0), release=False)
    assert mode.document.machine != before
    press(window, "Ctrl+Z")
    QTest.mouseRelease(chart.viewport(), LEFT)
    assert mode.document.machine == before
