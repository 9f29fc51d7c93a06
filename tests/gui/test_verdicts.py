"""The window promises no more than was checked, and shows the margins."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import camstudio
from camstudio.analysis.criterion import criteria
from camstudio.design.fields import fields_of
from camstudio.design.model import Design
from camstudio.design.resources import examples
from camstudio.gui.checks.summary import summary_of
from camstudio.gui.diagrams.map_legend import Legend
from camstudio.gui.forms.topics import TOPICS
from camstudio.synthesis.design_map import DesignMap
from tests.gui.hands import drag_diagram, field, fill, open_example, settle
from tests.support import analysed, design

PATIENCE = 60_000


def map_of(checks, failing, marginal=None, **more):
    failing = np.array([failing])
    marginal = np.zeros_like(failing, bool) if marginal is None else np.array([marginal], bool)
    blank = DesignMap(("base_radius", "offset"), None, None, checks, failing, None, None, (), (), marginal)
    return replace(blank, **more)


def test_what_is_not_checked_is_named_and_is_not_green(window):
    open_example(window, "roller-slide")
    assert (summary_of(window.document).colour, window.checks.heading.isVisible()) == ("pass", False)
    fill(window, "cam.width", "")
    assert (window.document.analysis.status, summary_of(window.document).colour) == ("pass", "warn")
    assert window.checks.heading.isVisible()
    assert window.checks.heading.text == "Not checked: contact stress"
    assert window.status.verdict().endswith("Not checked: contact stress")
    assert (window.checks.lines[0].check_id, "width" in window.checks.lines[0].text) == ("contact-stress", True)


def test_every_field_of_the_design_has_one_form():
    def leaves(table, path):
        for key, spec in fields_of(table).items():
            has_form = spec.kind == "table" or (*path, key) == ("loads", "work")
            yield from leaves(spec.table, (*path, key)) if has_form else [(*path, key)]

    elsewhere = {("format",), ("segment",), ("start_angle",), ("train", "wanted")}
    assert sorted(path for topic in TOPICS for path in topic.paths) == sorted(set(leaves(Design, ())) - elsewhere)


def test_the_margins_show_their_defaults_in_grey(window):
    open_example(window, "roller-slide")
    fill(window, "cam.base_radius", "70")
    nose, force = (field(window, "margins", key)[0] for key in ("nose", "closing_force"))
    assert [(each.text(), each.placeholderText()) for each in (nose, force)] == [("", "7"), ("", "1.3")]
    QTest.keyClick(force, Qt.Key.Key_Up)
    assert float(force.text()) == window.document.design.margins.closing_force > 1.3


def test_a_check_that_lacks_its_margin_shows_its_aim_and_has_remedies(window, qtbot):
    open_example(window, "roller-slide")
    fill(window, "limits.min_radius", "3")
    fill(window, "margins.nose", "38")
    line = window.checks.lines[0]
    assert (line.check_id, line.icon, line.figure.partition(" / ")[2]) == ("curvature", "warn", "3 mm, aim 38 mm")
    qtbot.waitUntil(lambda: bool(window.checks.remedies.get("curvature")), timeout=PATIENCE)
    window.checks.itemClicked.emit(window.checks.item(1))
    assert window.document.analysis.check("curvature").value >= 38


def test_the_legend_says_what_the_map_cannot_judge(qapp):
    sound = camstudio.analyze(camstudio.load(examples()[0]))
    assert Legend(map_of((), [-1]), sound).entries[0].text == "Passes"
    legend = Legend(map_of((), [-1], left_out=("Impact",), everywhere=("Continuity",)), sound)
    for words in (legend.entries[0].text, " ".join(legend.caveats())):
        assert "impact" in words
        assert "continuity" in words
    assert "contact loss" in Legend(map_of((), [-1]), analysed(speed=None)).entries[0].text


def test_each_check_has_a_colour_of_its_own_which_is_paler_where_it_only_lacks_its_margin(qapp):
    ids = tuple(criteria())[:12]
    legend = Legend(map_of(ids, [*range(12), 5, -1], [0] * 12 + [1, 0]), analysed())
    cells = legend.cells()[0]
    assert len({tuple(cell[:3]) for cell in cells}) == 13
    assert tuple(cells[12, :3]) == tuple(cells[5, :3])
    assert cells[12, 3] < cells[5, 3] / 2
    assert "margin" in legend.entries[-1].text
    assert legend.height(300) > legend.height(3000)


def test_an_elastic_trains_comparison_waits_for_the_drag_to_end(window, qtbot):
    window.document.open(design("elastic"), None)
    window.pin.trigger()
    compare, program = window.compare, window.document.analysis.mechanism.program
    qtbot.waitUntil(lambda: compare.topLevelItemCount() > 0, timeout=PATIENCE)
    angle, level = program.joints[1], program.levels[1]
    drag_diagram(window, (angle, level), (angle - 20, level), release=False)
    assert (compare.pending, compare.job.running) == (True, False)
    window.plots.show_tab("motion").editors[0].finish()
    settle()
    qtbot.waitUntil(lambda: not compare.pending, timeout=PATIENCE)
    # The same lift in a shorter span.
    assert compare.topLevelItem(1).text(0) == "Peak velocity"
    assert float(compare.topLevelItem(1).text(3)[:-1]) == pytest.approx(100 * 20 / (angle - 20), abs=1)
