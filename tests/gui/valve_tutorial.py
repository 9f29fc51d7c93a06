"""The valve tutorial's steps, and a lobe whose figures have closed forms."""

import time

from PySide6.QtTest import QTest

from camstudio.design.validation import from_data
from tests.gui.hands import LEFT, settle, type_into

TYPED = {
    ("lift",): "9",
    ("duration",): "240",
    ("valve", "checking_lift"): "1",
    ("valve", "lash"): "0.2",
    ("speed",): "10000",
}


def wait_for(condition):
    """Sleeping, unlike Qt's own waits, lets the worker threads run."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)
        settle()


def ask_the_question(window):
    window.files.new()
    QTest.mouseClick(window.files.new_dialog.lobe_tile, LEFT)
    dialog = window.files.new_dialog.lobe_dialog
    for path, text in TYPED.items():
        QTest.keyClicks(dialog.form.field(path), text)
    QTest.mouseClick(dialog.create_button, LEFT)
    wait_for(lambda: window.document.design.valve)
    window.activateWindow()
    QTest.qWaitForWindowActive(window)


def click_remedy(window, check, word=""):
    checks = window.checks
    wait_for(lambda: checks.remedies)
    row = next(n for n, line in enumerate(checks.lines) if line.remedy and line.check_id == check and word in line.text)
    checks.scrollToItem(checks.item(row))
    QTest.mouseClick(checks.viewport(), LEFT, pos=checks.visualItemRect(checks.item(row)).center())


def type_on_card(window, key, text):
    card = window.plots.card
    QTest.mouseClick(card, LEFT, pos=card.tiles[key].center().toPoint())
    type_into(card.editor, text)


def figures(window):
    return {entry.key: entry.text for entry in window.plots.card.entries}


def harmonic_lobe(**valve):
    """s = 4.6·(1 − cos 2θ) over half a turn, on a rigid bucket."""
    return from_data(
        {
            "format": 1,
            "speed": 3000,
            "cam": {"base_radius": 20, "width": 12},
            "follower": {"tip": "flat", "face_width": 32},
            "loads": {"mass": 0.1, "spring_rate": 40, "preload": 300},
            "valve": {"lash": 0.2, "checking_lift": 1, **valve},
            "segment": [
                {"law": "harmonic", "span": 90, "lift": 9.2},
                {"law": "harmonic", "span": 90, "lift": -9.2},
                {"law": "dwell", "span": 180},
            ],
        }
    )
