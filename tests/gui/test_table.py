from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

from camstudio.design.units import MILLISECONDS
from camstudio.gui.plots.editor import Grip
from camstudio.gui.plots.rate_dragging import RateEditor
from camstudio.gui.plots.rate_handles import TOP_SPEED
from camstudio.gui.segments.consequences import consequences
from camstudio.gui.segments.table import END, LAW, LIFT_COLUMN, LOCK, POSITION, SPAN, START
from camstudio.motion import editing
from camstudio.motion.timetable import Timetable
from tests.gui.hands import LEFT, click_cell, diagram, fill, press, rows, settle, type_cell, type_into
from tests.support import design


def column(window, number):
    table = window.segments.table
    return [table.item(row, number).text() for row in range(table.rowCount())]


def marked(window):
    table = window.segments.table
    return [row for row in range(table.rowCount()) if table.item(row, SPAN).toolTip()]


def enter_the_pusher(window):
    for row, number, text in ((0, POSITION, "50"), (0, SPAN, "0.12 s"), (1, SPAN, "0,1 s"), (2, SPAN, "180 ms")):
        type_cell(window.segments.table, row, number, text)
        assert (window.document.problem, window.plots.banner.isVisible()) == (None, False)


def test_the_pusher_is_entered_with_no_arithmetic_and_no_frozen_plot(window):
    fill(window, "speed", "120")
    enter_the_pusher(window)
    assert rows(window) == [("cycloidal", 86.4, 50), ("dwell", 72, 0), ("cycloidal", 129.6, -50), ("dwell", 72, 0)]
    assert (marked(window), column(window, POSITION)) == ([3], ["50", "50", "0", "0"])
    heading, menu = window.segments.table.horizontalHeader(), window.segments.table.units.menu
    QTest.mouseClick(heading.viewport(), LEFT, pos=QPoint(heading.sectionViewportPosition(SPAN) + 30, 8))
    assert (menu.isVisible(), window.document.selection) == (True, 3)
    QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[-1]).center())
    assert column(window, END) == ["120", "220", "400", "500"]
    type_cell(window.segments.table, 1, SPAN, "150")
    assert column(window, SPAN) == ["120", "150", "180", "50"]
    window.document.history.setIndex(0)
    assert window.document.design == design()


def test_a_new_speed_keeps_the_angles_and_offers_to_keep_the_times(window):
    offer = window.segments.retiming
    fill(window, "speed", "60")
    assert not offer.isVisible()
    enter_the_pusher(window)
    fill(window, "speed", "100")
    fill(window, "speed", "120")
    assert column(window, SPAN) == ["43.2", "36", "64.8", "216"]
    assert "segment 1 now takes 0.06 s, not 0.12 s" in offer.text.text()
    QTest.mouseClick(offer.keep, LEFT)
    assert (column(window, SPAN), offer.isVisible()) == (["86.4", "72", "129.6", "72"], False)


def test_times_need_a_speed(window):
    table = window.segments.table
    table.units.choose(MILLISECONDS)
    fill(window, "speed", "")
    assert table.horizontalHeaderItem(START).text() == "Start, °"
    type_cell(table, 0, SPAN, "0.12 s")
    assert "needs the shaft's speed" in window.segments.error.text()


def test_what_nothing_can_take_up_is_kept_and_told(window):
    table, banner = window.segments.table, window.plots.banner
    for row in range(4):
        type_cell(table, row, SPAN, "100")
    assert column(window, SPAN) == ["100"] * 4
    assert "40° over 360°" in banner.text.text()
    assert not banner.close_button.isVisible()
    assert diagram(window).panes[0].faded
    press(window, "Ctrl+Z")
    press(window, "Ctrl+Shift+Z")
    assert (banner.isVisible(), banner.close_button.isVisible()) == (True, False)
    click_cell(table, 1, SPAN)
    window.segments.remainder.trigger()
    assert (column(window, SPAN), marked(window), banner.isVisible()) == (["100", "60", "100", "100"], [1], False)


def test_a_locked_return_is_left_alone_until_the_offer_to_unlock_it_is_taken(window):
    table, banner = window.segments.table, window.plots.banner
    for row in (0, 2):
        click_cell(table, row, LOCK)
    type_cell(table, 0, LIFT_COLUMN, "30")
    assert "5 mm above where it starts. To close it, segment 3 is unlocked, and lift 3" in banner.text.text()
    assert (banner.close_button.text(), column(window, LIFT_COLUMN)[2]) == ("Unlock segment 3", "-25")
    QTest.mouseClick(banner.close_button, LEFT)
    assert [(each.lift, each.locked) for each in window.document.design.segments[::2]] == [(30, True), (-30, False)]


def test_the_offer_to_keep_times_survives_undo_and_dismissal_and_takes_in_locked_rows(window):
    table, offer = window.segments.table, window.segments.retiming
    fill(window, "speed", "80")
    table.units.choose(MILLISECONDS)
    type_cell(table, 0, SPAN, "200")
    assert "Span 4 becomes 175 ms" in consequences(
        Timetable(design()), window.document.timetable, 0, "span", MILLISECONDS
    )
    click_cell(table, 2, LOCK)
    type_cell(table, 0, POSITION, "35")
    press(window, "Ctrl+Z")
    top = table.mapToGlobal(QPoint())
    fill(window, "speed", "100")
    assert (offer.isVisible(), table.mapToGlobal(QPoint())) == (True, top)
    assert "160 ms, not 200 ms" in offer.text.text()
    offer.findChild(QToolButton).click()
    assert not offer.isVisible()
    fill(window, "speed", "80")
    assert not offer.isVisible()
    fill(window, "speed", "50")
    offer.keep.click()
    assert column(window, SPAN) == ["200", "125", "250", "625"]
    window.document.history.undo()
    assert offer.isVisible()


def test_times_that_overrun_are_counted_truly_and_offered_a_speed(window):
    table, banner, document = window.segments.table, window.plots.banner, window.document
    fill(window, "speed", "120")
    enter_the_pusher(window)
    type_cell(table, 1, SPAN, "0.3 s")
    assert "432° without the remainder, 72° over 360°. The times fit at 100 rpm" in banner.text.text()
    table.units.choose(MILLISECONDS)
    assert "600 ms without the remainder, 100 ms over a turn of 500 ms" in banner.text.text()
    assert (document.provisional.design.speed, document.design.speed) == (100, 120)
    banner.close_button.click()
    assert (column(window, SPAN), document.design.speed, document.provisional) == (["120", "300", "180"], 100, None)
    assert not window.segments.retiming.isVisible()


def test_a_working_load_takes_times_and_moves_with_the_motion(window):
    def ends():
        return [(each.start, each.end) for each in document.design.loads.work]

    document, table = window.document, window.segments.table
    fill(window, "speed", "100")
    window.forms.reveal("work")
    form = window.forms.sections["work"].form
    form.add.click()
    type_into(form.rows["loads", "work", 0, "from"].editor, "100 ms")
    assert ends() == [(60, 120)]
    type_cell(table, 0, START, "310")
    type_cell(table, 0, SPAN, "80")
    assert ends() == [(350, 30)]
    before = document.design
    document.begin_drag()
    for by in (5, 20):
        document.drag_to(editing.shifted(before, by))
    document.end_drag("shift")
    assert ends() == [(10, 50)]
    document.history.undo()
    assert ends() == [(350, 30)]


def test_undo_takes_back_what_counts_as_typed(window):
    type_cell(window.segments.table, 2, LIFT_COLUMN, "-10")
    press(window, "Ctrl+Z")
    type_cell(window.segments.table, 0, LIFT_COLUMN, "0,5 in")
    assert column(window, LIFT_COLUMN) == ["12.7", "0", "-12.7", "0"]


def test_the_first_start_shifts_the_cycle_until_the_cam_is_opened(window):
    type_cell(window.segments.table, 0, START, "-30")
    assert (column(window, START), column(window, END)) == (["330", "90", "150", "270"], ["90", "150", "270", "330"])
    fill(window, "cam.open", True)
    assert (window.document.design.start_angle, window.document.problem) == (0, None)


def test_mirror_makes_the_return(window):
    window.document.open(design(segments=[("P-1", 100, 9), ("harmonic", 150, -9), ("dwell", 110, 0)]), None)
    press(window, "Ctrl+M")
    assert rows(window) == [("P-1", 100, 9), ("P-2", 100, -9), ("dwell", 160, 0)]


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
    assert rows(window)[:3] == [("blend", 60, 12.5), ("dwell", 20, 0), ("blend", 60, 12.5)]
    assert rows(window)[-1] == ("dwell", 40, 0)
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
    assert diagram(window).panes[2].preview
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


def test_enter_goes_down_a_row(window):
    table = window.segments.table
    type_cell(table, 0, SPAN, "100")
    assert (table.currentRow(), table.currentColumn()) == (1, SPAN)


def test_a_locked_peak_does_not_invite_a_drag_upwards(window):
    said, editor = [], RateEditor(diagram(window).panes[1])
    click_cell(window.segments.table, 0, LOCK)
    window.document.said.connect(said.append)
    editor.set_hover(Grip(TOP_SPEED, 0))
    assert "unlock segment 1" in said[-1]
