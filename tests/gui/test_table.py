from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from camstudio.gui.segments.table import END, LAW, LIFT_COLUMN, LOCK, SPAN
from tests.gui.hands import LEFT, click_cell, diagram, press, rows, settle, type_cell
from tests.support import design


def test_an_open_cycle_is_told_kept_and_closed_in_one_click(window):
    type_cell(window.segments.table, 0, SPAN, "360-250")
    banner = window.plots.banner
    assert banner.isVisible()
    assert "10° short of 360°" in banner.text.text()
    assert diagram(window).panes[0].line.faded
    type_cell(window.segments.table, 0, LIFT_COLUMN, "0,5 in")
    assert "12.3 mm below" in banner.text.text()
    QTest.mouseClick(banner.close_button, LEFT)
    assert rows(window) == [("cycloidal", 110, 12.7), ("dwell", 70, 0), ("cycloidal", 120, -12.7), ("dwell", 60, 0)]
    assert not banner.isVisible()
    assert window.document.analysis.mechanism.program.stroke == 12.7
    for _ in range(3):
        press(window, "Ctrl+Z")
    assert window.document.design == design()
    press(window, "Ctrl+Shift+Z")
    assert banner.isVisible()


def test_an_end_angle_moves_the_boundary(window):
    type_cell(window.segments.table, 0, END, "132,5")
    assert [span for _, span, _ in rows(window)] == [132.5, 47.5, 120, 60]


def test_a_bad_number_is_explained_and_changes_nothing(window):
    for text, words in (("abc", '"abc" is not a number'), ("-5", "Segment 2, span: -5 is out of range")):
        type_cell(window.segments.table, 1, SPAN, text)
        assert words in window.segments.error.text()
    assert window.document.design == design()


def test_add_insert_split_reorder_delete(window):
    panel = window.segments
    panel.split.trigger()
    assert rows(window)[:2] == [("blend", 60, 12.5)] * 2
    click_cell(panel.table, 1, SPAN)
    panel.insert.trigger()
    assert rows(window)[:3] == [("blend", 40, 12.5), ("dwell", 20, 0), ("blend", 60, 12.5)]
    panel.up.trigger()
    assert (rows(window)[0], window.document.selection) == (("dwell", 20, 0), 0)
    press(window, "Del")
    assert rows(window)[0] == ("blend", 60, 12.5)
    panel.add.trigger()
    assert rows(window)[-2:] == [("dwell", 40, 0), ("dwell", 20, 0)]
    assert panel.table.rowCount() == 6
    assert window.document.problem is None


def test_the_law_list_previews_on_hover_and_applies_on_click(window):
    click_cell(window.segments.table, 0, LAW)
    picker = window.segments.picker
    settle()
    spot = picker.list.visualItemRect(picker.list.item(picker.row_of("modified-sine"))).center()
    QTest.mouseMove(picker.list.viewport(), spot)
    assert window.document.preview.design.segments[0].law == "modified-sine"
    assert diagram(window).panes[2].preview_line.isVisible()
    assert window.document.design == design()
    QTest.mouseClick(picker.list.viewport(), LEFT, pos=spot)
    assert (rows(window)[0][0], window.document.preview) == ("modified-sine", None)


def test_a_law_by_keyboard(window):
    window.segments.pick_law(2)
    QTest.keyClicks(window.segments.picker.filter, "p-2")
    QTest.keyClick(window.segments.picker.filter, Qt.Key.Key_Return)
    assert rows(window)[2][0] == "P-2"


def test_copy_and_paste_with_a_spreadsheet(window):
    table = window.segments.table
    click_cell(table, 2, LOCK)
    table.selectAll()
    press(window, "Ctrl+C")
    copied = QGuiApplication.clipboard().text()
    assert copied.splitlines()[2] == "cycloidal\t180\t120\t300\t-25\tlocked\t"
    before = window.document.design
    QGuiApplication.clipboard().setText("Law\tSpan\tLift\r\nHarmonic\t180\t7,5\r\nharmonic\t180\t-7,5\r\n")
    press(window, "Ctrl+V")
    assert rows(window) == [("harmonic", 180, 7.5), ("harmonic", 180, -7.5)]
    QGuiApplication.clipboard().setText(copied)
    press(window, "Ctrl+V")
    assert window.document.design == before
