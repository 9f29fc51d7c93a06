import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QHeaderView, QTabWidget, QWidget

import camstudio
from camstudio.design.resources import examples
from camstudio.exchange.export import FORMATS
from camstudio.gui.checks.explanations import explanations
from camstudio.gui.checks.panel import why_area
from camstudio.gui.files.starting_designs import FOLLOWERS, FollowerChoice, starting_design
from camstudio.gui.segments.table import LOCK
from camstudio.kinds.kind import all_kinds, kind_of
from tests.gui.hands import LEFT, field, fill, press, settle


@pytest.mark.parametrize("units", ["mm", "inch"])
@pytest.mark.parametrize("open_cam", [False, True])
@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.title)
def test_every_new_cam_starts_sound(kind, open_cam, units):
    for follower in FOLLOWERS:
        design = starting_design(kind, follower, units, open_cam)
        assert (design.units, kind_of(design), design.cam.open) == (units, kind, open_cam)
        assert [each.message for each in camstudio.analyze(design).checks if each.broken] == []


def test_the_new_dialog_offers_only_followers_that_suit(window):
    press(window, "Ctrl+N")
    dialog = window.files.new_dialog
    QTest.mouseClick(dialog.followers.buttons()[5], LEFT)
    QTest.mouseClick(dialog.cams.buttons()[1], LEFT)
    offered = [each for each in dialog.followers.buttons() if each.isEnabled()]
    assert [each.text() for each in offered] == ["Roller on a slide", "Roller on an arm"]
    QTest.mouseClick(offered[1], LEFT)
    QTest.mouseClick(dialog.create_button, LEFT)
    assert {"groove", "oscillating", "roller"} <= window.document.design.traits


def test_every_check_has_its_explanation():
    found = explanations()
    for path in examples():
        for check in camstudio.analyze(camstudio.load(path)).checks:
            assert found[check.id].title == check.title
    assert all(len(each.text) > 40 for each in found.values())


def test_a_check_leads_to_its_explanation(window):
    fill(window, "cam.base_radius", "15")
    checks = window.checks
    QTest.mouseClick(
        checks.viewport(), LEFT, pos=why_area(checks.lines[0], checks.visualItemRect(checks.item(0))).center()
    )
    assert window.explanations.page.toPlainText().startswith("Pressure angle")


@pytest.mark.parametrize("path", [examples()[n] for n in (1, 3, 5, 9, 10, 11, 12)], ids=lambda path: path.name)
def test_a_dimension_is_sketched_while_it_is_edited(window, path):
    window.document.open(camstudio.load(path), None)
    window.forms.follower.unfold(False)
    for table in ("cam", "follower"):
        for key, row in window.forms.sections[table].form.rows.items():
            if row.editor.isVisible() and row.spec.kind == "number":
                row.editor.setFocus()
                settle()
                assert (window.forms.sketch.isVisible(), window.forms.sketch.path) == (True, key)
    field(window, "speed")[0].setFocus()
    assert not window.forms.sketch.isVisible()


def test_all_that_takes_the_keyboard_has_a_name(window):
    for tab in ("geometry", "forces", "dynamics", "map"):
        window.plots.show_tab(tab)
    for id in window.forms.sections:
        window.forms.reveal(id)
    window.files.export()
    nameless = [
        f"{type(each).__name__} in {type(each.parent()).__name__}"
        for each in window.findChildren(QWidget)
        if each.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not (each.accessibleName() or each.focusProxy() or isinstance(each, QHeaderView | QTabWidget))
        and not (isinstance(each, QAbstractButton) and each.text())
        and not each.window().inherits("QComboBoxPrivateContainer")
    ]
    window.files.export_dialog.reject()
    assert not nameless, nameless


@pytest.mark.parametrize("kind", ["disc", "barrel"])
def test_the_export_dialog_previews_and_saves_every_format(window, user, qtbot, tmp_path, kind):
    fill(window, "cam.kind", kind)
    for suffix in FORMATS.keys() - {".step"}:
        window.files.export(suffix)
        dialog, user.files = window.files.export_dialog, [tmp_path / f"cam{suffix}"]
        qtbot.waitUntil(dialog.save.isEnabled, timeout=60_000)
        assert dialog.controls["picture"].currentData() == "outline"
        content = dialog.ready[1]
        QTest.mouseClick(dialog.save, LEFT)
        assert (tmp_path / f"cam{suffix}").read_bytes() == content != b""


@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.title)
def test_every_new_cam_has_a_design_map(window, qtbot, kind):
    window.document.open(starting_design(kind, FollowerChoice("translating", "knife")), None)
    chart = window.plots.show_tab("map")
    with qtbot.waitSignal(chart.job.done, timeout=30_000) as done:
        pass
    assert done.args[0].failing.shape == (100, 100)


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_the_view_is_saved_as_a_picture(window, user, tmp_path, suffix):
    user.files = [tmp_path / f"view{suffix}"]
    window.files.save_view(window.plots)
    assert (b"Acceleration" if suffix == ".svg" else b"PNG") in (tmp_path / f"view{suffix}").read_bytes()


def test_tab_goes_down_the_forms_and_all_round_the_window(window):
    first = window.forms.sections["design"].heading
    first.setFocus()
    stops = []
    while len(stops) < 150 and first not in stops:
        QTest.keyClick(window.windowHandle(), Qt.Key.Key_Tab)
        stops.append(window.focusWidget())
    names = [each.accessibleName() or each.text() for each in stops]
    assert names[:8] == ["Name", "Units", "Speed", "Cam", "Kind", "Closure", "Open", "Base radius"]
    assert {"Segments", "Checks", "Design"} <= set(names)


def test_space_works_the_control_that_has_the_focus_and_otherwise_plays(window):
    def space(on):
        on.setFocus()
        QTest.keyClick(window.windowHandle(), Qt.Key.Key_Space)

    space(heading := window.forms.sections["limits"].heading)
    window.segments.table.setCurrentCell(0, LOCK)
    space(window.segments.table)
    assert (heading.isChecked(), window.document.design.segments[0].locked, window.document.playing) == (
        True,
        True,
        False,
    )
    space(window.plots.show_tab("motion"))
    assert window.document.playing
