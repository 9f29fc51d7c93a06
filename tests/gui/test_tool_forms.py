"""Giving a design a tool and working loads, in the New dialog and in the forms."""

import random

import pytest
from PySide6.QtTest import QTest

import camstudio
from camstudio.design.tool_table import DRIVEN_BY
from camstudio.gui.files.starting_designs import FOLLOWERS, starting_design, with_starting_tool
from camstudio.gui.forms.form import Form
from camstudio.kinds.kind import all_kinds
from camstudio.synthesis.starting_linkages import linkages_for
from tests.gui.hands import LEFT, field, fill, open_example, press, settle, type_into
from tests.gui.test_random_actions import act


def tile(group, title):
    return next(each for each in group.buttons() if each.text() == title)


def stroke(window):
    return window.document.analysis.mechanism.program.stroke


@pytest.mark.parametrize(("units", "open_cam"), [("mm", False), ("inch", True)])
@pytest.mark.parametrize("kind", all_kinds(), ids=lambda kind: kind.title)
def test_every_new_linkage_starts_sound(kind, units, open_cam):
    for linkage in linkages_for(kind):
        for follower in (each for each in FOLLOWERS if each.motion == DRIVEN_BY[linkage]):
            design = with_starting_tool(starting_design(kind, follower, units, open_cam), linkage)
            assert [each.message for each in camstudio.analyze(design).checks if each.broken] == [], (linkage, follower)


def test_the_new_dialog_keeps_follower_and_linkage_suited(window):
    press(window, "Ctrl+N")
    dialog = window.files.new_dialog
    assert (dialog.design.tool, dialog.speed.isVisible()) == (None, False)
    QTest.mouseClick(tile(dialog.tools, "Four-bar"), LEFT)
    assert (dialog.follower.motion, dialog.stroke_unit.text()) == ("oscillating", "°")
    QTest.mouseClick(tile(dialog.cams, "Face"), LEFT)
    assert [each.text() for each in dialog.tools.buttons() if each.isEnabled()] == ["None", "Ratio"]
    assert (dialog.linkage, dialog.design.tool.linkage) == ("ratio", "ratio")


@pytest.mark.parametrize(("name", "text"), [("speed", "0"), ("speed", "1e12"), ("stroke", "x"), ("stroke", "400")])
def test_the_new_dialog_stays_open_over_a_bad_figure(window, name, text):
    before = window.document.design
    press(window, "Ctrl+N")
    dialog = window.files.new_dialog
    QTest.mouseClick(tile(dialog.tools, "Four-bar"), LEFT)
    type_into(getattr(dialog, name), text)
    assert (dialog.isVisible(), window.document.design) == (True, before)
    assert dialog.error.text().startswith(f"{name.capitalize()}: ")


@pytest.mark.parametrize("example", ["roller-slide", "roller-rocker", "conjugate", "barrel-arm", "sector"])
def test_a_design_takes_each_linkage_and_loses_it(window, example):
    open_example(window, example)
    document, first = window.document, window.document.design
    for steps, linkage in enumerate(["slider", "four-bar", "slot", "ratio"], 1):
        fill(window, "tool.linkage", linkage)
        assert (document.design.tool.linkage, document.problem, document.history.count()) == (linkage, None, steps)
    travel = stroke(window) / abs(document.design.tool.ratio)
    window.forms.sections["tool"].clear.click()
    assert (document.design.tool, field(window, "tool", "linkage")[0].currentText()) == (None, "No tool")
    assert stroke(window) == pytest.approx(travel)
    document.history.setIndex(0)
    assert document.design == first


def test_the_tool_form_shows_only_what_its_linkage_has(window):
    def shown():
        return [each.spec.title for each in form.rows.values() if each.editor.isVisible()]

    form = field(window, "tool", "linkage")[1]
    settle()
    assert shown() == ["Linkage"]
    fill(window, "tool.linkage", "four-bar")
    assert shown()[:8] == ["Linkage", "Crank", "Crank angle", "Link", "Rocker", "Pivot x", "Pivot y", "Side"]
    side = field(window, "tool", "side")[0]
    assert [side.itemText(number) for number in range(side.count())] == ["Left", "Right"]
    x, y = window.document.design.tool.rocker_pivot
    fill(window, "tool.rocker_pivot.x", f"{x}+2")
    assert (tuple(window.document.design.tool.rocker_pivot), window.forms.sketch.isVisible()) == ((x + 2, y), True)
    assert "cannot join" in fill(window, "tool.link", "5000").error.text()


def test_working_loads_are_added_typed_and_deleted_as_rows(window):
    def loads():
        return [(each.start, each.end, each.force) for each in window.document.design.loads.work]

    window.forms.reveal("work")
    form, (rise, dwell, *_) = window.forms.sections["work"].form, window.document.design.segments
    for segment, force in enumerate(["80", "2*60"]):
        window.document.select(segment)
        form.add.click()
        type_into(window.focusWidget(), force)
    assert loads() == [(0, rise.span, 80), (rise.span, rise.span + dwell.span, 120)]
    type_into(form.rows["loads", "work", 1, "to"].editor, "400")
    assert "360" in form.error.text()
    form.rows["loads", "work", 0, "from"].widgets[-1].click()
    assert loads() == [(rise.span, rise.span + dwell.span, 120)]
    assert [each.editor.text() for each in form.rows.values() if each.editor.isVisible()][2:] == ["120"]


def test_the_first_screen_has_nothing_of_tools_or_a_start_angle(window):
    forms = [section.form for section in window.forms.sections.values() if section.heading.isChecked()]
    keys = {key for form in forms for path in form.rows for key in path}
    assert keys.isdisjoint({"tool", "work", "start_angle"})
    assert [each.text() for each in window.animation.aids_menu.actions() if not each.isVisible()] == [
        "Tool's stroke",
        "Transmission angle",
        "Valve's lash and lift",
    ]


def test_an_optional_choice_that_is_not_made_says_so(window):
    path = "segment", 0, "run_out"
    assert Form(window.document, [path]).rows[path].editor.currentText() == "Not given"


@pytest.mark.parametrize(("seed", "start"), list(enumerate(["pusher", "four-bar"])))
def test_random_edits_of_a_linkage_raise_nothing_and_undo(window, seed, start):
    open_example(window, start)
    dice, first = random.Random(seed), window.document.design
    for _ in range(50):
        if dice.random() < 0.2:
            fill(window, "tool.linkage", dice.choice([None, *DRIVEN_BY]))
        act(window, dice)
    window.document.history.setIndex(0)
    assert (window.document.design, window.document.problem) == (first, None)
