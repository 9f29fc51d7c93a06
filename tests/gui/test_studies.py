import numpy as np
import pytest
from PySide6.QtCore import QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import camstudio
from camstudio.design.resources import examples
from camstudio.gui.forms.details import MaterialDetails
from camstudio.gui.studies.catalogue import STUDIES
from tests.gui.hands import LEFT, drag, field, fill, press, settle, type_into
from tests.support import design, follower, path_of

PATIENCE = 60_000


def study(window, id):
    page = window.plots.show_tab("dynamics").open(id)
    settle()
    return page


@pytest.mark.parametrize(
    "cam",
    [
        camstudio.load(examples()[8]),
        design("offset-roller", speed=None),
        design(
            "undercut", loads={"mass": 1, "preload": 1}, cam={"width": 5}, machining={"waviness": 0.01, "wavelength": 5}
        ),
        design(
            "elastic", follower=follower("oscillating", "flat"), loads={"inertia": 0.01, "spring_arm": 60}, speed=900
        ),
        design("elastic", speed=832.4894, train={"damping_ratio": 0}),
        design(lubrication={"viscosity": 0.01, "roughness": 0.25, "friction": 0.08}),
        design("flat-tappet", lubrication={"viscosity": 0.01}),
    ],
)
def test_every_study_draws_whatever_the_design_gives(window, qtbot, cam):
    window.document.open(cam, None)
    for each in filter(lambda each: each.shown(cam), STUDIES):
        page = study(window, each.id)
        assert window.forms.sections[{"bearing": "follower"}.get(each.form, each.form)].isVisible()
        if each.id == "sweep":
            qtbot.waitUntil(lambda page=page: not page.job.running, timeout=PATIENCE)
        window.grab()


def test_a_train_is_typed_in_and_its_plots_follow(window):
    assert not window.forms.sections["train"].heading.isChecked()
    page = study(window, "vibration")
    assert page.panes[1].curve is None
    fill(window, "train.stiffness", "600")
    fill(window, "train.damping_ratio", "10%")
    assert page.panes[1].curve.y.min() < -0.1
    assert window.plots.show_tab("dynamics").strip.figures[0].value == pytest.approx(np.sqrt(604e3 / 0.8) / (2 * np.pi))


def test_the_sweep_runs_in_the_background_and_can_be_cancelled(window, qtbot):
    page = study(window, "sweep")
    page.refresh()
    page.cancel.click()
    assert (page.job.running, page.result) == (False, None)
    page.refresh()
    qtbot.waitUntil(lambda: page.result is not None, timeout=PATIENCE)
    assert "first jumps at 690.9 rpm" in page.caption.text()


def test_the_animation_shows_the_jump(window):
    fill(window, "speed", "800")
    assert window.animation.view.scene.gap_at(240) > 0.5
    assert window.animation.view.scene.gap_at(150) == 0


def test_design_a_spring(window, qtbot):
    panel = window.plots.show_tab("dynamics")
    panel.design_spring()
    dialog = panel.spring_dialog
    dialog.diameter.setText("5")
    qtbot.waitUntil(lambda: "nearest needs" in dialog.error.text(), timeout=PATIENCE)
    dialog.diameter.setText("1.5 in")
    qtbot.waitUntil(dialog.apply.isEnabled, timeout=PATIENCE)
    dialog.apply.click()
    assert window.document.analysis.check("spring-fatigue").status == "pass"


def test_a_material_of_ones_own_is_kept_for_other_designs(window):
    fill(window, "cam.material", "steel-nitrided")
    field(window, "cam", "material")[1].rows["cam", "material"].widgets[-1].click()
    details = window.findChild(MaterialDetails)
    type_into(details.form.rows["cam", "material", "name"].editor, 'Our "N" steel')
    type_into(details.form.rows["cam", "material", "allowable_stress"].editor, "1000")
    details.keep.click()
    window.document.open(design("inch-roller"), None)
    field(window, "follower", "material")[0].opening.emit()
    fill(window, "follower.material", 'own: Our "N" steel')
    assert window.document.design.follower.material.allowable_stress == pytest.approx(145037.7)


def test_a_remedy_is_previewed_applied_and_withdrawn(window, qtbot):
    window.files.open(path_of("inch-roller"))
    checks = window.checks
    qtbot.waitUntil(lambda: bool(checks.remedies), timeout=PATIENCE)
    settle()
    spot = checks.visualItemRect(checks.item(1)).center()
    QTest.mouseMove(checks.viewport(), spot)
    assert window.document.preview.design.cam.base_radius == 1.571
    QApplication.sendEvent(checks, QEvent(QEvent.Type.Leave))
    assert window.document.preview is None
    QTest.mouseClick(checks.viewport(), LEFT, pos=spot)
    assert window.document.analysis.status == "pass"
    press(window, "Ctrl+Z")
    assert window.document.design == design("inch-roller")
    qtbot.waitUntil(lambda: checks.job.running or bool(checks.remedies), timeout=PATIENCE)
    fill(window, "follower.radius", "0.5")
    assert not any(line.remedy for line in checks.lines)
    qtbot.waitUntil(lambda: bool(checks.remedies), timeout=PATIENCE)
    assert checks.lines[1].remedy.design.follower.radius == 0.5


def test_size(window, qtbot):
    window.files.open(path_of("offset-roller"))
    window.tools.size.trigger()
    dialog = window.tools.dialog
    qtbot.waitUntil(dialog.apply.isEnabled, timeout=PATIENCE)
    assert window.document.preview.design.cam.base_radius == 25.36
    dialog.rows["offset"][0].click()
    qtbot.waitUntil(dialog.apply.isEnabled, timeout=PATIENCE)
    dialog.apply.click()
    assert window.document.design.cam.base_radius < 18.2
    assert window.document.history.count() == 1


def test_the_point_is_dragged_across_the_map(window, qtbot):
    page = window.plots.show_tab("map")
    qtbot.waitUntil(lambda: page.result is not None, timeout=PATIENCE)
    settle()
    drawn = page.result
    drag(page.canvas.viewport(), page.pixel_of(40, 0).toPoint(), page.pixel_of(30, 20).toPoint())
    moved = window.document.design
    assert (moved.cam.base_radius, moved.follower.offset) == pytest.approx((30, 20), abs=0.6)
    assert window.document.analysis.status == "fail"
    assert (page.result, page.job.running, window.document.history.count()) == (drawn, False, 1)


def test_optimal_motion_and_compensation(window, qtbot):
    window.files.open(path_of("elastic"))
    window.tools.optimal.trigger()
    qtbot.waitUntil(window.tools.dialog.apply.isEnabled, timeout=PATIENCE)
    assert "modified trapezoid, has Ca 4.888" in window.tools.dialog.outcome.text()
    window.tools.dialog.reject()
    assert (window.document.design, window.document.preview) == (design("elastic"), None)
    window.tools.compensate.trigger()
    qtbot.waitUntil(window.tools.dialog.apply.isEnabled, timeout=PATIENCE)
    window.tools.dialog.apply.click()
    assert window.document.analysis.check("output-error").value < 0.039
    window.segments.split.trigger()
    assert window.document.design.train.wanted == ()
    window.document.history.undo()
    window.tools.restore.trigger()
    assert window.document.design == design("elastic")
