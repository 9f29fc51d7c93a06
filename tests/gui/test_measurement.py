import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication

from camstudio.gui.dialogs import prompts
from camstudio.gui.segments.table import PARAMETERS
from tests.gui.hands import LEFT, click_cell, press, rows, type_into
from tests.support import analysed, design

PATIENCE = 60_000
ANGLES = np.arange(0, 360, 2.0)
LIFTS = analysed("offset-roller").at(ANGLES).motion[0].round(2)


def text(scale=1.0):
    return "".join(f"{a:g}\t{s * scale:.7g}\n" for a, s in zip(ANGLES, LIFTS, strict=True))


def dialog_of(window, qtbot):
    qtbot.waitUntil(
        lambda: window.measurement.dialog is not None and not window.measurement.dialog.job.running, timeout=PATIENCE
    )
    return window.measurement.dialog


def test_a_dropped_file_is_asked_about_fitted_and_compared(window, qtbot, tmp_path):
    (tmp_path / "lobe.txt").write_text(text(0.001))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "lobe.txt")])
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier))
    dialog = dialog_of(window, qtbot)
    assert "Is that in m?" in dialog.asking.text.text()
    assert not dialog.take.isEnabled()
    dialog.asking.answers[0].click()
    dialog.fit.click()
    dialog_of(window, qtbot).take.click()
    assert rows(window) == [("modified-sine", 80, 20), ("dwell", 70, 0), ("poly-345", 150, -20), ("dwell", 60, 0)]
    assert window.document.pinned.design.segments[0].law == "measured"
    assert window.pin.isChecked()
    assert window.isWindowModified()


def test_pasted_readings_are_smoothed_and_then_fitted(window, qtbot):
    QGuiApplication.clipboard().setText(text())
    press(window, "Ctrl+V")
    dialog_of(window, qtbot).take.click()
    assert window.segments.table.item(0, PARAMETERS).text() == "180 readings…"
    click_cell(window.segments.table, 0, PARAMETERS)
    type_into(window.segments.details.form.rows["segment", 0, "smoothing"].editor, "1.5")
    assert window.document.design.segments[0].smoothing == 1.5
    window.tools.fit.trigger()
    qtbot.waitUntil(window.tools.dialog.apply.isEnabled, timeout=PATIENCE)
    window.tools.dialog.apply.click()
    assert [law for law, _, _ in rows(window)] == ["modified-sine", "dwell", "poly-345", "dwell"]


def test_a_damaged_file_leaves_the_design_untouched(window, user, qtbot, tmp_path):
    (tmp_path / "bad.txt").write_text(text().replace("\n100\t", "\n1OO\t"))
    user.files = [tmp_path / "bad.txt"]
    window.measurement.import_.trigger()
    qtbot.waitUntil(lambda: bool(user.asked), timeout=PATIENCE)
    assert "line 51" in user.asked[0]
    assert window.document.design == design()


def test_the_eccentric_circle(window, qtbot, monkeypatch):
    monkeypatch.setattr(prompts, "values", lambda *_: ["40", "20"])
    window.measurement.eccentric.trigger()
    dialog_of(window, qtbot).take.click()
    assert window.document.analysis.check("pressure-angle").value == pytest.approx(23.578, abs=1e-3)


def test_inspect(window, qtbot, tmp_path):
    (tmp_path / "lobe.txt").write_text(text())
    window.document.open(design("offset-roller"), None)
    window.measurement.inspect_file(tmp_path / "lobe.txt")
    assert "In tolerance" in dialog_of(window, qtbot).notes.text()
    window.measurement.dialog.tolerance.setText("0,002")
    assert "Out of tolerance" in dialog_of(window, qtbot).notes.text()
