from PySide6.QtCore import Qt

from camstudio.gui.manual import Manual


def test_f1_opens_the_manual_and_the_menu_its_tutorial(window, qtbot):
    manual = window.findChild(Manual)
    assert manual.reader is None
    qtbot.keyClick(window, Qt.Key.Key_F1)
    assert (manual.reader.isVisible(), manual.reader.view.place.page) == (True, "README.md")
    next(each for each in window.menus.help.actions() if each.text() == "&Tutorial").trigger()
    assert manual.reader.view.toPlainText().startswith("Tutorial")
    manual.reader.close()
