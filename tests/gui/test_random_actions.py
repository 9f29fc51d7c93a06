"""Whatever is done to the window, it raises nothing, shows no NaN, and can undo its way back."""

import random
import re

import pytest
from PySide6.QtWidgets import QLabel, QLineEdit

from camstudio.design.units import ANGLE
from camstudio.gui.document import UNDO_STEPS
from camstudio.gui.forms.roller_picker import RollerPicker
from camstudio.gui.segments.table import POSITION, START
from camstudio.gui.studies.catalogue import STUDIES
from camstudio.gui.studies.panel import StudiesPanel
from tests.gui.hands import drag, drag_diagram, field, fill, on_cam, open_example, settle, type_cell

CHOICES = ["units", "cam.kind", "cam.closure", "cam.rotation", "follower.motion", "follower.tip", "cam.material"]
CHOICES += ["cam.open", "follower.part", "cam.keyway.standard"]
NUMBERS = ["speed", "cam.base_radius", "cam.width", "cam.bore", "cam.length", "cam.pitch_radius", "cam.clearance"]
NUMBERS += ["follower.diameter", "follower.offset", "follower.arm_length", "follower.pivot_distance", "loads.mass"]
NUMBERS += ["loads.inertia", "loads.preload", "limits.pressure_angle", "limits.life"]


def labels_of(window):
    """Less the quotation of a "nan" that was typed, in the message that refuses it."""
    labels = (each for each in window.findChildren(QLabel) if each.objectName() != "error")
    return [each.text().replace('"nan" is not a number', "") for each in labels]


def choice_in(editor, dice):
    if isinstance(editor, RollerPicker):
        editor.opening.emit()
        return dice.choice([None, *editor.rollers])
    return not editor.isChecked() if editor.inherits("QCheckBox") else editor.itemData(dice.randrange(editor.count()))


def act(window, dice):
    document, table = window.document, window.segments.table
    kind = dice.choice(["choose", "choose", "type", "type", "cell", "command", "joint", "cam", "undo", "undo", "look"])
    number = dice.choice([f"{dice.uniform(1, 120):.1f}"] * 6 + ["0", "-3", "", "1e9", "0.001", "x", "nan"])
    if kind in ("choose", "type"):
        path = dice.choice(CHOICES if kind == "choose" else NUMBERS)
        editor, _ = field(window, *path.split("."))
        if editor.isVisible():
            fill(window, path, choice_in(editor, dice) if kind == "choose" else number)
            editor.clearFocus()
    elif kind == "cell":
        table.scrollToTop()
        table.units.choose(dice.choice([*table.units.choices, ANGLE, ANGLE]))
        row, column = dice.randrange(min(len(document.design.segments), 3)), dice.randint(START, POSITION)
        type_cell(table, row, column, number.replace("nan", "y") + dice.choice(["", "", "", " ms"]))
        if dice.random() < 0.8:
            window.plots.banner.close_button.click()
    elif kind == "command":
        document.select(dice.randrange(len(document.design.segments)))
        dice.choice(window.segments.commands).trigger()
    elif kind == "joint":
        program = document.analysis.mechanism.program
        joint = dice.randrange(len(program.joints))
        start = program.joints[joint], program.levels[joint]
        drag_diagram(window, start, (start[0] + dice.uniform(-50, 50), start[1] * dice.uniform(0.5, 1.2)))
    elif kind == "cam":
        place = dice.choice([0j, *window.animation.view.handles().values()])
        end = place * dice.uniform(0.5, 1.4) + dice.uniform(-0.2, 0.2) * abs(place)
        drag(window.animation.view, on_cam(window, place.real, place.imag), on_cam(window, end.real, end.imag))
    elif kind == "undo":
        dice.choice([document.history.undo, document.history.undo, document.history.redo])()
    else:
        window.plots.show_tab(dice.choice(["motion", "geometry", "forces", "dynamics", "map"]))
        if isinstance(page := window.plots.pages.currentWidget(), StudiesPanel):
            page.open(dice.choice([each for each in STUDIES if each.shown(document.analysis.design)]).id)
        document.move_cursor(dice.uniform(0, 360))
        window.pin.trigger()
    settle()


@pytest.mark.parametrize(("seed", "start"), list(enumerate(["roller-slide", "groove", "sector", "bayonet"])))
def test_undoing_everything_gives_the_first_design(window, seed, start):
    open_example(window, start)
    dice, first = random.Random(seed), window.document.design
    for _ in range(500):
        act(window, dice)
        shown = labels_of(window)
        shown += [each.placeholderText() for each in window.findChildren(QLineEdit)]
        shown += [f"{line.figure} {line.text}" for line in window.checks.lines]
        assert 0 <= window.document.cursor <= window.document.analysis.mechanism.program.extent
        assert not [text for text in shown if re.search(r"\b(nan|inf)\b", text)]
    assert 30 < window.document.history.count() < UNDO_STEPS
    window.document.history.setIndex(0)
    assert (window.document.design, window.document.problem) == (first, None)
