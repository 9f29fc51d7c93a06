"""What the user asked for comes into sight, and nothing else moves."""

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QScreen

from camstudio.design.fields import fields_of
from camstudio.design.resources import machine_examples
from camstudio.exchange.options import Options
from camstudio.gui.manual import Manual
from camstudio.gui.search.ranking import ranked
from tests.gui.hands import settle
from tests.gui.machine_hands import open_machine
from tests.gui.test_measurement import dialog_of, text
from tests.gui.test_search import entries, follow
from tests.gui.test_small_screens import small  # noqa: F401


def on_screen(widget):
    return QRect(widget.mapToGlobal(QPoint()), widget.size())


@pytest.fixture
def little(request):
    return request.getfixturevalue("small")


def test_search_opens_the_export_at_the_format_and_the_field(window):
    known = entries(window)
    for name, spec in fields_of(Options).items():
        assert name in ("drawing", "in_time") or f"export.{name}" in [each.key for each in ranked(known, spec.title)]
    for typed, format, name in (
        ("tolerance export", ".dxf", "tolerance"),
        ("cutter", ".nc", "cutter_diameter"),
        ("plunge feed", ".nc", "plunge_feed"),
        ("dxf", ".dxf", None),
        ("g-code", ".nc", None),
    ):
        follow(window, typed)
        dialog = window.files.export_dialog
        assert dialog.format.currentData() == format
        if name:
            assert dialog.focusWidget() is dialog.controls[name]
            assert not dialog.controls[name].visibleRegion().isEmpty()
        dialog.reject()
    follow(window, "reverse the rotary axis")
    assert "does not apply" in window.files.export_dialog.advice.text()
    window.files.export_dialog.reject()


def test_search_opens_a_machines_export_at_the_field(window, tmp_path):
    open_machine(window, tmp_path)
    follow(window, "spindle")
    dialog = window.machine_mode.export_dialog
    assert dialog.focusWidget() is dialog.controls["spindle"]
    dialog.reject()


def test_a_tutorial_is_found_and_shares_the_screen_only_when_asked(window, monkeypatch):
    screen = QRect(0, 0, 1366, 768)
    monkeypatch.setattr(QScreen, "availableGeometry", lambda _: screen)
    window.setGeometry(QRect(4, 32, 1358, 732))
    settle()
    before = window.geometry()
    follow(window, "pusher tutorial")
    reader = window.findChild(Manual).reader
    assert "pusher" in reader.windowTitle().lower()
    assert window.geometry() == before
    assert not any(reader.geometry().intersects(on_screen(each)) for each in (window.menus.toolbar, window.checks))
    reader.beside.click()
    settle()
    assert not reader.geometry().intersects(window.geometry())
    assert screen.contains(reader.geometry() | window.geometry())
    reader.close()
    settle()
    assert window.geometry() == before


def test_retime_moves_nothing_and_covers_neither_chart_nor_drive(little, tmp_path):
    open_machine(little, tmp_path)
    settle()
    mode = little.machine_mode
    parts = mode.page.chart, mode.page.drive
    before = list(map(on_screen, parts))
    for command in (mode.commands.retime, mode.commands.phase):
        command.trigger()
        settle()
        assert list(map(on_screen, parts)) == before
        assert on_screen(mode.commands.dialog).left() > max(each.right() for each in before)
        mode.commands.dialog.reject()


def test_every_lane_is_in_sight_and_every_torque_is_named(little, qtbot):
    little.files.open(machine_examples()[0])
    mode = little.machine_mode
    qtbot.waitUntil(lambda: mode.page.chart.verticalScrollBar().maximum() == 0)
    for _ in range(2):
        mode.commands.duplicate.trigger()
    mode.page.drive.refresh()
    down, along = mode.page.drive.plot._legend()
    assert [words[2:] for words, _ in down[1:] + along] == list(mode.document.machine.names)


def test_an_imports_preview_holds_still_and_its_result_is_in_sight(little, qtbot, tmp_path):
    (tmp_path / "lobe.txt").write_text(text(0.001))
    little.measurement.import_file(tmp_path / "lobe.txt")
    dialog = dialog_of(little, qtbot)
    settle()
    asking = dialog.canvas.geometry()
    assert on_screen(dialog.result_area).contains(on_screen(dialog.asking.answers[0]))
    dialog.asking.answers[0].click()
    dialog.fit.click()
    dialog_of(little, qtbot)
    settle()
    assert dialog.canvas.geometry() == asking
    assert dialog.notes.visibleRegion().boundingRect().height() >= 4 * dialog.fontMetrics().height()
    dialog.reject()
