"""Everything can be found, and Enter goes there."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from camstudio.analysis.criterion import criteria
from camstudio.design.fields import fields_of
from camstudio.design.machine import Machine
from camstudio.design.model import Design
from camstudio.design.resources import machine_examples
from camstudio.gui.forms.topics import TOPICS
from camstudio.gui.search.commands import plain
from camstudio.gui.search.conditions import _TRAITS
from camstudio.gui.search.design_entries import DesignEntries
from camstudio.gui.search.index import index_of
from camstudio.gui.search.ranking import ranked
from camstudio.gui.search.synonyms import SYNONYMS
from camstudio.gui.studies.catalogue import STUDIES
from tests.gui.hands import field, open_example, press, settle


def declared(table, path=()):
    """Every field's dotted key and declaration. A machine's cams and segments are a design's."""
    for key, spec in fields_of(table).items():
        if key == "wanted" or (path and key in ("design", "segment")):
            continue
        if spec.kind != "table" and key not in ("segment", "axis", "interlock", "work"):
            yield ".".join((*path, key)), spec
        if spec.table:
            yield from declared(spec.table, (*path, key))


def entries(window):
    return index_of(window, window.machine_mode).entries


def follow(window, text):
    entry = ranked(entries(window), text)[0]
    entry.go()
    settle()
    return entry


def menu_actions(menu):
    for each in menu.actions():
        if inner := QMenu.menuInAction(each):
            yield from menu_actions(inner) if each.isVisible() else ()
        elif each.isVisible() and not each.isSeparator():
            yield each


def assert_every_command_is_found(window):
    known, actions = entries(window), list(menu_actions(window.menuBar()))
    assert len(actions) > 50
    for action in actions:
        title, keys = plain(action.text()), action.shortcut().toString(action.shortcut().SequenceFormat.NativeText)
        assert (title, keys) in [(each.title, each.shortcut) for each in ranked(known, title)[:6]]


def test_every_field_command_study_and_check_is_found(window):
    known = entries(window)
    kept_by_the_program = {"format", "reversed_shafts", "axis.motion.start_angle"}
    for key, spec in (*declared(Design), *declared(Machine)):
        if key not in kept_by_the_program and not (spec.kind == "choice" and len(spec.choices) == 1):
            key = key.replace("keep.", "while.")  # one entry stands for both sides of an interlock
            for text in (key, spec.title):
                # A column of a small table is found as that table.
                assert {key, key.rpartition(".")[0]} & {each.key for each in ranked(known, text)}, text
    for id, criterion in criteria().items():
        assert id in [each.key for each in ranked(known, criterion.title)[:4]]
    for study in STUDIES:
        assert (study.title, "Study") in [(each.title, each.place) for each in ranked(known, study.title)]
    assert_every_command_is_found(window)
    names = {name for each in known for name in (each.key, each.title, f"{each.place.lower()} {each.key}")}
    assert SYNONYMS.keys() <= names
    for text, best in {
        "base circle": "Base radius",
        "rpm": "Speed",
        "eccentricity": "Offset",
        "spring_rate": "Spring rate",
        "cam width": "Width",
        "center distance": "Pivot distance",
        "barrel": "Kind",
        "cycloidal": "Law",
        "dxf": "DXF outline (.dxf)",
        "prelaod": "Preload",
        "stroke": "Lift",
        "coil bind": "Spring travel left",
    }.items():
        assert ranked(known, text)[0].title == best, text
    assert ranked(known, "qqqq") == ranked(known, "*(") == []


def test_every_condition_of_a_field_has_words():
    assert {word for _, spec in declared(Design) for word in spec.when} <= {*_TRAITS, "valve"}


def test_every_field_is_gone_to_or_says_what_it_needs(window):
    open_example(window, "valve-push-rod")
    forms, said = window.forms, []
    known = {each.key: each for each in DesignEntries(window, window.document.design).fields()}
    window.document.said.connect(said.append)
    for path in (path for topic in TOPICS for path in topic.paths):
        entry = known[".".join(path)]
        entry.go()
        focus = window.focusWidget()
        assert focus.isVisible(), path
        assert forms.viewport().rect().contains(forms.place_of(focus)), path
        if entry.obstacle:
            assert said.pop().startswith(f"{entry.title}: it needs ")
        elif "work" not in path and path[-1] not in ("speeds", "radius"):
            assert focus is field(window, *path)[0]


def test_the_keyboard_finds_a_field_runs_a_command_and_opens_a_study(window):
    def find(text):
        press(window, "Ctrl+F")
        popup = QApplication.activePopupWidget()
        QTest.keyClicks(popup.query, text)
        QTest.keyClick(popup.query, Qt.Key.Key_Return)
        settle()

    find("active coils")
    assert window.focusWidget() is field(window, "spring", "active_coils")[0]
    find("arm length")
    assert window.focusWidget() is field(window, "follower", "motion")[0]
    count = len(window.document.design.segments)
    find("split")
    assert len(window.document.design.segments) == count + 1
    find("fourier")
    assert window.plots.pages.currentWidget().study.id == "harmonics"
    find("cusp")
    assert window.checks.current == "undercut"
    find("coil bind")
    assert window.explanations.page.toPlainText().startswith("Spring travel left")


def test_a_machine_is_searched_from_its_chart_and_from_an_axis(window):
    window.files.open(machine_examples()[0], True)
    mode = window.machine_mode
    assert_every_command_is_found(window)
    follow(window, "base radius")
    assert (mode.document.opened_axis, window.focusWidget()) == (0, field(window, "cam", "base_radius")[0])
    assert_every_command_is_found(window)
    assert "timing chart" in follow(window, "retime").obstacle
    follow(window, "axis.delay")
    assert (mode.document.opened_axis, window.focusWidget()) == (None, mode.page.forms.axis.rows["delay"].editor)
    for entry in entries(window):
        if entry.place in ("Machine", "Axis", "Interlock") and entry.key and not entry.obstacle:
            entry.go()
            assert getattr(mode.page.forms, entry.place.lower()).isAncestorOf(window.focusWidget()), entry.key
    follow(window, mode.document.machine.names[2])
    assert mode.document.opened_axis == 2
