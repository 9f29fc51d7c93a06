"""The sidebar holds still, and builds only what is opened."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QCursor
from PySide6.QtTest import QTest

from camstudio.design.edits import with_values
from camstudio.gui.forms.cards import area_in_window
from camstudio.gui.forms.form import Form
from camstudio.gui.studies.catalogue import STUDIES
from tests.gui.hands import LEFT, diagram, drag_diagram, field, fill, open_example, settle


def places(window):
    """Of every heading and field that is listed, in the window."""
    settle()
    sections = window.forms.sections.values()
    editors = [row.editor for each in sections if each.form for row in each.form.rows.values()]
    return {each: area_in_window(each) for each in (*(each.heading for each in sections), *editors) if each.isVisible()}


def test_a_study_leaves_the_sidebar_alone_until_its_link_is_followed(window):
    forms, before = window.forms, places(window)
    studies = window.plots.show_tab("dynamics")
    for study in STUDIES:
        if study.id != "sweep" and study.shown(window.document.design):
            studies.open(study.id)
            assert places(window) == before, study.id
    assert [id for id, each in forms.sections.items() if each.form] == ["design", "cam", "follower", "loads"]
    studies.open("vibration")
    studies.inputs.trigger()
    assert forms.viewport().rect().contains(forms.place_of(forms.sections["train"].form))


def test_a_click_a_bad_value_and_a_good_one_move_nothing(window):
    editor, form = field(window, "follower", "offset")
    before = places(window)
    QTest.mouseClick(editor, LEFT)
    sketch, panel = window.forms.sketch, area_in_window(window.forms)
    assert (places(window), sketch.isVisible(), sketch.path) == (before, True, ("follower", "offset"))
    fill(window, "follower.offset", "5000")
    assert (places(window), form.error.isVisible()) == (before, True)
    assert not any(area_in_window(each).intersects(panel) for each in (sketch, form.error))
    assert form.error.y() < before[editor].center().y() < form.error.geometry().bottom()
    fill(window, "follower.offset", "2")
    assert (places(window), form.error.isVisible()) == (before, False)
    window.segments.table.setFocus()
    assert (places(window), sketch.isVisible()) == (before, False)


def test_a_refusal_gives_way_to_the_pointer_and_marks_its_folded_section(window):
    form, heading = fill(window, "cam.base_radius", "-5"), window.forms.sections["cam"].heading
    QTest.mouseMove(form.error, QPoint(20, 10))
    assert not form.error.isVisible()
    field(window, "cam", "width")[0].setFocus()
    assert form.error.isVisible()
    heading.click()
    assert (form.error.isVisible(), "Base radius" in heading.toolTip()) == (False, True)


def test_the_sketch_is_never_of_a_design_that_has_gone(window):
    field(window, "follower", "offset")[0].setFocus()
    window.forms.verticalScrollBar().setValue(10_000)
    assert not window.forms.sketch.isVisible()
    window.forms.verticalScrollBar().setValue(0)
    window.document.edit_segments(window.document.design.segments[:1], "leave a gap")
    assert not window.forms.sketch.isVisible()
    window.document.history.undo()
    assert window.forms.sketch.isVisible()
    open_example(window, "roller-rocker")
    assert not window.forms.sketch.isVisible()


def test_what_is_in_hand_stays_put_as_rows_come_and_go_above_and_below_it(window):
    forms = window.forms
    linkage = forms.go_to(("tool", "linkage"))
    before = places(window)[linkage]
    fill(window, "tool.linkage", "four-bar")  # which puts the follower on an arm, with more rows
    assert (window.document.design.oscillating, places(window)[linkage]) == (True, before)
    forms.reveal("drawing")
    heading = forms.sections["drawing"].heading
    before = places(window)[heading]
    heading.click()
    assert places(window)[heading] == before


def test_the_field_under_the_pointer_stays_there_through_an_undo(window):
    fill(window, "follower.motion", "oscillating")
    preload = window.forms.go_to(("loads", "preload"))
    window.forms.verticalScrollBar().setValue(300)
    window.segments.table.setFocus()
    before, elsewhere = places(window)[preload], QCursor.pos()
    QCursor.setPos(preload.mapToGlobal(preload.rect().center()))
    window.document.history.undo()
    QCursor.setPos(elsewhere)
    assert (window.document.design.oscillating, places(window)[preload]) == (False, before)


def test_tab_scrolls_only_to_a_field_that_is_out_of_sight(window):
    forms = window.forms
    forms.go_to(("name",))
    view, bar = forms.viewport().rect(), forms.verticalScrollBar()
    for _ in range(45):
        before = bar.value()
        QTest.keyClick(window.windowHandle(), Qt.Key.Key_Tab)
        if forms.isAncestorOf(focus := window.focusWidget()):
            assert view.contains(forms.place_of(focus))
            assert bar.value() == before or not view.contains(forms.place_of(focus).translated(0, bar.value() - before))
    assert bar.value() > 0


def test_a_row_that_is_built_late_takes_its_place_for_tab(window):
    fill(window, "follower.motion", "oscillating")
    window.forms.go_to(("follower", "motion"))
    names = []
    for _ in range(6):
        QTest.keyClick(window.windowHandle(), Qt.Key.Key_Tab)
        names.append(window.focusWidget().accessibleName())
    assert names == ["Tip", "Crown and ratings", "Diameter", "Choose a roller", "Pivot distance", "Arm length"]


def test_a_drag_touches_only_the_field_that_it_changes(window, monkeypatch):
    document, shown, show = window.document, [], Form._show
    monkeypatch.setattr(Form, "_show", lambda form, path, value: (shown.append(path), show(form, path, value)))
    before = document.design
    drag_diagram(window, (before.segments[0].span, before.segments[0].lift), (100, 15), release=False)
    assert (document.design != before, shown) == (True, [])
    document.drag_to(with_values(document.design, {("cam", "base_radius"): 47.0}))
    assert (shown, field(window, "cam", "base_radius")[0].text()) == ([("cam", "base_radius")], "47")
    document.cancel_drag()
    QTest.mouseRelease(diagram(window).viewport(), LEFT)


def test_every_label_has_its_room(window):
    open_example(window, "valve-push-rod")
    forms = window.forms
    for section in forms.sections.values():
        section.heading.setChecked(True)
    settle()
    rows = [row for id, each in forms.sections.items() if id != "work" for row in each.form.rows.values()]
    labels = [each for row in rows for each in (row.title, row.unit) if each.isVisible()]
    assert [each.text() for each in labels if each.width() < each.sizeHint().width()] == []
    assert forms.widget().layout().minimumSize().width() <= forms.viewport().width()
