"""Working the window with real mouse and key events."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import camstudio
from camstudio.design.resources import examples

LEFT = Qt.MouseButton.LeftButton


def settle():
    """As the program's event loop would, which also deletes the widgets that have been put aside."""
    QApplication.processEvents()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()


def open_example(window, word):
    window.document.open(camstudio.load(next(path for path in examples() if word in path.name)), None)
    settle()


def rows(window):
    return [(segment.law, segment.span, segment.lift) for segment in window.document.design.segments]


def click_cell(table, row, column):
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, column)).center())


def type_cell(table, row, column, text):
    click_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    type_into(table.focusWidget(), text)


def type_into(editor, text):
    editor.setFocus()
    editor.selectAll()
    QTest.keyClick(editor, Qt.Key.Key_Delete)
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    settle()


def field(window, *path):
    """The editor of a field, and its form."""
    section = next(each for each in window.forms.sections.values() if path in each.topic.paths)
    section.heading.setChecked(True)
    return section.form.rows[path].editor, section.form


def fill(window, path, value):
    editor, form = field(window, *path.split("."))
    if editor.inherits("QComboBox"):
        editor.setCurrentIndex(editor.findData(value))
        editor.activated.emit(editor.currentIndex())
        settle()
    elif editor.inherits("QCheckBox"):
        if editor.isChecked() != value:
            editor.click()
        settle()
    else:
        type_into(editor, value)
    return form


def diagram(window):
    return window.plots.show_tab("motion")


def on_diagram(window, angle, level):
    pane = diagram(window).panes[0]
    return (pane.box.scenePos() + QPointF(pane.pixel_of(angle), pane.pixel_y(level))).toPoint()


def on_cam(window, x, y):
    return window.animation.view.to_pixels().map(QPointF(x, y)).toPoint()


def drag(widget, start: QPoint, end: QPoint, release=True):
    QTest.mousePress(widget, LEFT, pos=start)
    for step in range(1, 5):
        QTest.mouseMove(widget, start + (end - start) * step / 4)
        settle()
    if release:
        QTest.mouseRelease(widget, LEFT, pos=end)
        settle()


def drag_diagram(window, start, end, release=True):
    drag(diagram(window).viewport(), on_diagram(window, *start), on_diagram(window, *end), release)


def press(window, keys):
    QTest.keySequence(window, keys)
    settle()


def across(pane):
    """The cam angles at a pane's two sides."""
    return [pane.angle_at(0), pane.angle_at(pane.box.width())]
