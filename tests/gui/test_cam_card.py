"""The cam card over the plots, and in the report."""

import math
import re
import unicodedata

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import camstudio
from camstudio.design.conversion import in_units
from camstudio.design.edits import with_values
from camstudio.design.resources import examples
from camstudio.gui.valve.card import PENDING
from camstudio.pictures.cam_card import card_entries
from tests.gui.hands import LEFT, diagram, drag_diagram, fill, on_diagram, open_example, settle
from tests.gui.test_pictures import report_of
from tests.gui.valve_tutorial import figures, harmonic_lobe, type_on_card, wait_for

# At the nose the spring gives 300 + 40 × 9 N, and 0.1 kg is pulled away at 4 × 4.6 mm × ω².
FLOAT_RPM = 2 * math.sqrt(660 / (0.1 * 4 * 4.6e-3)) * 30 / math.pi


def crank_degrees_above(level):
    return 360 - 2 * math.degrees(math.acos(1 - level / 4.6))


def opened(window, cam):
    window.document.open(cam, None)
    settle()
    return window.plots.card


def test_the_card_of_a_harmonic_lobe():
    entries = card_entries(camstudio.analyze(harmonic_lobe(centreline=108)))
    duration, foot = crank_degrees_above(1.2), math.acos(1 - 0.2 / 4.6)
    assert {each.title: each.text for each in entries} == {
        "Lift": "9 mm",
        "Duration at 1 mm (valve)": f"{duration:.1f}° crank",
        "Seat to seat": f"{crank_degrees_above(0.2):.1f}° crank",
        "Opens": f"{duration / 2 - 108:.1f}° BTDC",
        "Closes": f"{duration / 2 + 108 - 180:.1f}° ABDC",
        "Centreline": "108° ATDC",
        "Area": f"{math.degrees(4.4 * 2 * (math.pi - foot) + 4.6 * 2 * math.sin(foot)):.0f} mm·°",
        "Seats at": f"{9.2 * math.sin(foot) * 100 * math.pi:.0f} mm/s",
    }
    assert entries[-1].status == "fail"


def test_a_card_in_inches_at_the_tappet_and_one_that_is_never_reached():
    cam = with_values(in_units(harmonic_lobe(checked_at="tappet"), "inch"), {("valve", "checking_lift"): None})
    duration, opens = card_entries(camstudio.analyze(cam))[1:4:2]
    assert duration[1:3] == ("Duration at 0.05 in (tappet)", f"{crank_degrees_above(1.27):.1f}° crank")
    assert opens.text == f"{180 - crank_degrees_above(1.27) / 2:.1f}° crank"
    texts = [each.text for each in card_entries(camstudio.analyze(harmonic_lobe(checking_lift=12)))]
    assert (texts[1], texts[3:6]) == ("never reached", ["–", "–", "not timed"])


def test_the_speed_of_float_is_found_and_is_withdrawn_by_a_drag(window):
    card = opened(window, harmonic_lobe())
    assert card.answer == f"No float at 6000 engine rpm. {PENDING}"
    wait_for(lambda: card.onsets)
    assert float(re.search(r"Float begins at (\d+)", card.answer)[1]) == pytest.approx(FLOAT_RPM, abs=5)
    height, tiles = card.height(), dict(card.tiles)
    drag_diagram(window, (180, 0), (200, 0), release=False)
    assert (card.answer.endswith(PENDING), card.job.running, card.height(), card.tiles) == (True, False, height, tiles)
    assert figures(window)["duration"] == f"{crank_degrees_above(1.2) * 200 / 180:.1f}° crank"
    QTest.mouseRelease(diagram(window).viewport(), LEFT, pos=on_diagram(window, 200, 0))
    wait_for(lambda: card.onsets)

    fill(window, "speed", f"{1.01 * FLOAT_RPM:.0f}")
    assert card.answer.startswith("It floats")
    fill(window, "loads.mass", "")
    assert card.answer == "Will it float? That needs the moving mass."


def test_typing_on_the_card(window, user):
    card, document, said = opened(window, harmonic_lobe()), window.document, []
    document.said.connect(said.append)
    type_on_card(window, "centreline", "-110")
    assert (document.design.valve.centreline, figures(window)["centreline"]) == (-110, "110° BTDC")
    duration = figures(window)["duration"]
    type_on_card(window, "lift", "0.3 in")
    assert (figures(window)["lift"], figures(window)["duration"]) == ("7.62 mm", duration)

    before = document.design
    type_on_card(window, "lift", "lots")
    assert '"lots" is not a number' in said[-1]
    type_on_card(window, "duration", "60")
    assert "The lobe is as it was." in user.asked[-1]
    QTest.mouseClick(card, LEFT, pos=card.tiles["lift"].center().toPoint())
    QTest.keyClicks(card.editor, "5")
    QTest.keyClick(card.editor, Qt.Key.Key_Escape)
    assert (card.editor.isVisible(), document.design) == (False, before)


def test_the_card_keeps_within_a_narrow_window(window):
    open_example(window, "push-rod")
    card = window.plots.card
    for width in (1366, 1100):
        window.resize(width, 740)
        settle()
        assert all(card.rect().contains(tile.toRect()) for tile in card.tiles.values())


@pytest.mark.parametrize("path", [path for path in examples() if "valve" in path.name], ids=lambda path: path.name)
def test_each_valve_example_passes(path):
    analysis = camstudio.analyze(camstudio.load(path))
    assert (analysis.status, analysis.unchecked) == ("pass", ())


def test_the_report_is_headed_by_the_card(qapp, tmp_path):
    text = unicodedata.normalize("NFKC", report_of(harmonic_lobe(centreline=108), tmp_path))  # "fl" is one glyph
    card = text.partition("Cam card")[2].partition("Inputs")[0]
    assert f"Duration at 1 mm (valve) {crank_degrees_above(1.2):.1f}° crank" in card
    assert f"No float at 6000 engine rpm. Float begins at {round(FLOAT_RPM, -1):.0f}" in card


def test_a_lift_and_a_duration_typed_without_a_pause_are_both_taken(window):
    card = opened(window, harmonic_lobe())
    QTest.mouseClick(card, LEFT, pos=card.tiles["lift"].center().toPoint())
    for key in ("8", Qt.Key.Key_Return, Qt.Key.Key_Right, Qt.Key.Key_Return, *"280", Qt.Key.Key_Return):
        QTest.keyClick(window.focusWidget(), key)
    assert (figures(window)["lift"], figures(window)["duration"]) == ("8 mm", "280° crank")
