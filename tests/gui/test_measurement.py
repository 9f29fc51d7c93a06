import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication

from camstudio import analyze
from camstudio.gui.dialogs import prompts
from camstudio.gui.segments.table import PARAMETERS
from tests.gui.hands import LEFT, click_cell, press, rows, type_into
from tests.measurement.bench import FILES, Lobe, csv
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


def test_a_bad_reading_is_marked_and_can_be_kept(window, qtbot):
    window.measurement.import_file(FILES / "outlier-x10.csv")
    dialog = dialog_of(window, qtbot)
    assert not dialog.take.isEnabled()
    rows = dialog.table.model()
    marked = [n for n in range(rows.rowCount()) if rows.index(n, 1).data(Qt.ItemDataRole.BackgroundRole)]
    assert [rows.headerData(n, Qt.Orientation.Vertical) for n in marked] == ["line 12"]
    for state, lift in ((Qt.CheckState.Unchecked, 100), (Qt.CheckState.Checked, 10)):
        dialog.suspects.item(0).setCheckState(state)
        assert dialog_of(window, qtbot).take.isEnabled()
        assert np.diff(dialog.outcome.measured.at([330, 50]).motion[0]) == pytest.approx([lift], abs=0.01)
    dialog.undo.click()
    assert not dialog_of(window, qtbot).take.isEnabled()


def test_each_sheet_has_a_picture_and_the_import_can_start_clean(window, qtbot):
    window.measurement.import_file(FILES / "two-lobes.xlsx")
    dialog = dialog_of(window, qtbot)
    assert [(each.text(), each.icon().isNull()) for each in dialog.asking.answers] == [
        ("Exhaust", False),
        ("Intake", False),
    ]
    assert dialog.inherited["Speed"].text().startswith("300 rpm")
    assert "0.8 kg" in dialog.inherited["Loads"].text()
    dialog.asking.answers[1].click()
    dialog.clean.click()
    assert dialog.inherited["Loads"].text() == "None"
    dialog_of(window, qtbot).take.click()
    assert (window.document.design.speed, window.document.analysis.trace.forces) == (100, None)
    assert window.document.analysis.at([180]).motion[0, 0] == pytest.approx(8, abs=0.01)


def test_a_period_is_typed_and_the_cam_left_open(window, qtbot, tmp_path):
    (tmp_path / "feed.txt").write_text(
        "time (s),lift (mm)\n" + "".join(f"{n / 100},{n * n / 250}\n" for n in range(51))
    )
    window.measurement.import_file(tmp_path / "feed.txt")
    dialog = dialog_of(window, qtbot)
    assert "period" in dialog.asking.text.text()
    type_into(dialog.form.controls["turn"], "2")
    answers = dialog_of(window, qtbot).asking.answers
    next(each for each in answers if "open" in each.text()).click()
    dialog_of(window, qtbot).take.click()
    assert window.document.design.cam.open
    assert rows(window) == [("measured", 90, pytest.approx(10, abs=0.01))]


def test_inspect_gives_no_verdict_on_a_guess(window, qtbot):
    window.measurement.inspect_file(FILES / "outlier-x10.csv")
    dialog = dialog_of(window, qtbot)
    assert "line 12" in dialog.asking.text.text()
    assert "tolerance" not in dialog.notes.text()
    dialog.asking.answers[0].click()
    assert "Out of tolerance" in dialog_of(window, qtbot).notes.text()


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


def test_the_table_column_direction_and_depth_are_asked_in_turn(window, qtbot):
    table = "".join(f"{a:g},{20 - s:.2f},{10 - s / 2:.3f}\n" for a, s in zip(ANGLES, LIFTS, strict=True))
    QGuiApplication.clipboard().setText("".join(f"{name}\nAngle CW,Depth,Other\n{table}" for name in ("Left", "Right")))
    press(window, "Ctrl+V")
    for words in ("one above another", "Several columns", "other way round", "may fall"):
        dialog = dialog_of(window, qtbot)
        assert words in dialog.asking.text.text()
        assert not dialog.take.isEnabled()
        dialog.asking.answers[0].click()
    assert dialog_of(window, qtbot).take.isEnabled(), dialog.asking.text.text()
    dialog.take.click()
    assert analyze(window.document.design).at(ANGLES).motion[0] == pytest.approx(LIFTS, abs=0.03)  # as the proof allows


def test_radii_against_the_cams_rotation_are_asked_about(window, qtbot, tmp_path):
    (tmp_path / "radii.txt").write_text(csv("Cam angle,Pitch radius (mm)", ANGLES, 60 + Lobe()(ANGLES)))
    window.measurement.import_file(tmp_path / "radii.txt")
    dialog = dialog_of(window, qtbot)
    assert "how far the cam has turned" in dialog.asking.text.text()
    assert not dialog.take.isEnabled()
    dialog.asking.answers[0].click()
    dialog_of(window, qtbot).take.click()
    assert window.document.analysis.at(ANGLES).motion[0] == pytest.approx(Lobe()(ANGLES), abs=0.01)
