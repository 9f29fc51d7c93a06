"""1920 by 1080 at twice the scale, less a title bar, is the least room that the program is made for."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QScreen
from PySide6.QtWidgets import QPushButton, QScrollArea

from camstudio.design.resources import machine_examples
from camstudio.gui.measurement.import_dialog import ImportDialog
from camstudio.gui.segments.cells import LIFT_COLUMN
from camstudio.gui.valve.lobe_dialog import LobeDialog
from camstudio.synthesis.measurement.specimen import eccentric
from tests.gui.hands import settle

SCREEN = QRect(0, 0, 960, 540)
WINDOW = QRect(0, 30, 960, 510)


@pytest.fixture
def small(window, monkeypatch):
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: SCREEN)
    window.setGeometry(WINDOW)
    settle()
    return window


def out_of_reach(dialog):
    """Its buttons that are off the screen, or else itself if it is."""
    dialog.show()
    settle()
    parts = [dialog, *(each for each in dialog.findChildren(QPushButton) if each.isVisible())]
    off = [each for each in parts if not WINDOW.contains(QRect(each.mapToGlobal(QPoint()), each.size()))]
    dialog.reject()
    return off


def test_the_window_and_its_dialogs_fit(small):
    table = small.segments.table
    assert small.size() == WINDOW.size()
    assert table.viewport().rect().contains(table.visualRect(table.model().index(0, LIFT_COLUMN)))
    small.files.export()
    assert not out_of_reach(small.files.export_dialog)
    small.files.new()
    settle()
    assert small.files.new_dialog.findChild(QScrollArea).verticalScrollBar().maximum() == 0
    assert not out_of_reach(small.files.new_dialog)
    for tool in (small.tools.size, small.tools.optimal, small.tools.compensate):
        tool.trigger()
        assert not out_of_reach(small.tools.dialog)
    assert not out_of_reach(LobeDialog(small, "mm"))
    assert not out_of_reach(ImportDialog(small, small.document.design, eccentric(50, 10), "the open design"))


def test_a_machine_and_its_dialogs_fit(small):
    small.files.open(machine_examples()[0], True)
    small.files.export()
    assert not out_of_reach(small.machine_mode.export_dialog)
    for axis in (1, None):
        small.machine_mode.turn_to(axis)
        settle()
        assert small.size() == WINDOW.size()
        bar = small.menus.toolbar
        assert all(bar.widgetForAction(each).isVisible() for each in bar.actions() if each.isVisible())
