"""Nothing moves unless the designer moves it, and every command works from a field."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractScrollArea, QApplication, QComboBox, QLineEdit, QTabBar

from camstudio.design.resources import machine_examples
from camstudio.gui.segments.cells import LIFT_COLUMN, SPAN
from camstudio.gui.widgets.tabs import Tabs
from tests.gui.hands import click_cell, drag_diagram, field, fill, rows, settle, type_cell, type_into


def places(root):
    """Of all that can be clicked, in the window's pixels."""
    settle()
    kinds = QAbstractButton, QAbstractScrollArea, QComboBox, QLineEdit, QTabBar
    found = [each for kind in kinds for each in root.findChildren(kind) if each.isVisible()]
    return {each: QRect(each.mapTo(root.window(), QPoint()), each.size()) for each in [root, *found]}


def moved(root, before):
    now = places(root)
    return [(each.accessibleName(), place, now.get(each)) for each, place in before.items() if now.get(each) != place]


def test_the_table_holds_still_under_a_refusal_and_keeps_the_cell(window):
    table, error = window.segments.table, window.segments.error
    before = places(window)
    type_cell(table, 1, SPAN, "abc")
    assert (error.isVisible(), moved(window, before), table.currentRow()) == (True, [], 1)
    assert not error.geometry().intersects(table.row_in_use())
    drag_diagram(window, (120, 25), (30, 25))
    assert (error.isVisible(), rows(window)[0][1], moved(window, before)) == (False, 30, [])


def test_the_plots_hold_still_under_the_notice(window):
    before, plots = places(window), window.plots.pages.geometry()
    for row in range(4):
        type_cell(window.segments.table, row, SPAN, "100")
    assert (window.plots.banner.isVisible(), window.plots.pages.geometry(), moved(window, before)) == (True, plots, [])


def test_the_machine_page_holds_still(window):
    window.files.open(machine_examples()[0], True)
    page = window.machine_mode.page
    before = places(page)
    form = page.forms.machine
    type_into(form.rows["speed"].editor, "fast")
    assert (form.error.isVisible(), moved(page, before)) == (True, [])
    type_into(form.rows["speed"].editor, "50")
    window.machine_mode.turn_to(1)
    for row in range(window.segments.table.rowCount()):
        window.segments.table.type_into(row, SPAN, "200")
    window.machine_mode.turn_to(None)
    assert (page.banner.isVisible(), moved(page, before)) == (True, [])


def test_a_proposal_holds_still_as_its_answer_arrives(window):
    window.tools.size.trigger()
    dialog = window.tools.dialog
    dialog._pause.stop()
    before, frame = places(dialog), dialog.geometry()
    dialog.job.done.emit((window.document.design, "A long answer. " * 80))
    assert (moved(dialog, before), dialog.geometry()) == ([], frame)
    dialog.job.failed.emit(ValueError("A long refusal. " * 80))
    assert (moved(dialog, before), dialog.geometry()) == ([], frame)
    dialog.reject()


def test_no_field_keeps_a_command_of_the_window_from_it(window):
    editor, keys = field(window, "speed")[0], QKeySequence.StandardKey
    editor.setFocus()
    QTest.keyClicks(editor, "1")
    own = {
        each.toString()
        for key in (keys.Copy, keys.Paste, keys.Undo, keys.Redo)
        for each in QKeySequence.keyBindings(key)
    }
    own |= {"Del", "Backspace", "Ins", "Ctrl+Y", "Space"}
    shortcuts = {each for action in window.findChildren(QAction) for each in action.shortcuts()}
    claimed = set()
    for each in [*shortcuts, QKeySequence("Ctrl+D"), QKeySequence("Ctrl+A")]:
        event = QKeyEvent(QKeyEvent.Type.ShortcutOverride, each[0].key(), each[0].keyboardModifiers())
        event.ignore()
        QApplication.sendEvent(editor, event)
        claimed |= {each.toString()} if event.isAccepted() else set()
    assert claimed - own == {"Ctrl+A"}


def test_a_command_first_takes_what_is_being_typed(window):
    editor, table = field(window, "speed")[0], window.segments.table
    fill(window, "speed", "100")
    editor.selectAll()
    QTest.keyClicks(editor, "77")
    QTest.keySequence(editor, "Ctrl+K")
    assert (window.document.design.speed, len(rows(window))) == (77, 5)
    window.document.history.undo()
    click_cell(table, 0, LIFT_COLUMN)
    QTest.keyClick(table, Qt.Key.Key_F2)
    QTest.keyClicks(table.focusWidget(), "30")
    QTest.keySequence(table.focusWidget(), "Ctrl+E")
    dialog = window.files.export_dialog
    assert (dialog.isVisible(), rows(window)[0][2]) == (True, 30)
    dialog.reject()


def test_backspace_deletes_a_segment_but_not_from_a_field(window):
    editor = field(window, "speed")[0]
    editor.setFocus()
    QTest.keyClick(editor, Qt.Key.Key_Backspace)
    QTest.keyClick(editor, Qt.Key.Key_Escape)
    assert len(rows(window)) == 4
    click_cell(window.segments.table, 1, SPAN)
    QTest.keyClick(window.segments.table, Qt.Key.Key_Backspace)
    assert [law for law, *_ in rows(window)] == ["cycloidal", "cycloidal", "dwell"]


def test_every_tab_is_in_sight_or_listed(qtbot):
    tabs, titles = Tabs("Studies"), ["Vibration", "Harmonics", "Sweep", "Jump", "Spring", "Contact"]
    qtbot.addWidget(tabs)
    for title in titles:
        tabs.addTab(title)
    tabs.show()
    listed = set()
    for width in range(700, 150, -10):
        tabs.resize(width, 30)
        settle()
        listed.add(tabs.more.isVisible())
        assert tabs.more.isVisible() or all(tabs.rect().contains(tabs.tabRect(at).center()) for at in range(6))
    tabs.more.menu().aboutToShow.emit()
    assert (listed, [each.text() for each in tabs.more.menu().actions()]) == ({False, True}, titles)
    tabs.more.menu().actions()[-1].trigger()
    assert tabs.currentIndex() == 5
    assert 0 < tabs.tabRect(5).center().x() < tabs.more.x()
