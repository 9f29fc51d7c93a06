"""Whatever is done to a machine, in either view, the window raises nothing and can undo its way back."""

import random
import re

import pytest

import camstudio
from tests.gui import test_random_actions as one_cam
from tests.gui.chart_hands import on_lane
from tests.gui.hands import drag, open_example, settle, type_cell
from tests.gui.machine_hands import enter, open_machine


def on_the_chart(mode, dice):
    document, commands, chart = mode.document, mode.commands, mode.page.chart
    document.select(dice.randrange(len(document.machine.axes)))
    kind = dice.choice(["form", "form", "form", "command", "command", "drag", "interlock", "open", "undo"])
    if kind == "form":
        document.select_interlock(dice.randrange(len(document.machine.interlocks) + 1))
        name = dice.choice(["machine", "axis", "axis", "interlock"])
        for key, row in dice.sample(sorted(getattr(mode.page.forms, name).rows.items()), 2):
            editor = row.editor
            if not editor.isVisible():
                continue
            if editor.inherits("QComboBox"):
                value = editor.itemText(dice.randrange(editor.count()))
            elif editor.inherits("QCheckBox"):
                value = not editor.isChecked()
            else:
                value = dice.choice([f"{dice.uniform(1, 120):.1f}"] * 3 + ["1", "2", "0", "", "x", "<b>", "20 ms"])
            enter(mode, f"{name}.{key}", value)
    elif kind == "command":
        adding = [commands.add_cam, commands.duplicate, commands.other_additions.actions()[1]]
        others = [commands.up, commands.down, commands.remove, commands.give_cam, commands.remove_interlock]
        dice.choice(others + adding * (len(document.machine.axes) < 4)).trigger()
    elif kind == "drag":
        lane = chart.view.lane(document.selection)[0]
        angle = dice.choice(lane.segments)[1] + dice.choice([0, 9])
        ends = (on_lane(chart, document.selection, (angle + by) % 360) for by in (0, dice.uniform(-40, 40)))
        drag(chart.viewport(), *ends)
    elif kind == "interlock" and len(document.machine.axes) > 1:
        dice.choice([chart.add_timing, chart.add_gap]).trigger()
        for index in dice.sample(range(len(document.machine.axes)), 2):
            drag(chart.viewport(), *[on_lane(chart, index, dice.uniform(0, 360), 2)] * 2)
        chart.give_up()
    elif kind == "open":
        commands.open.trigger()
    else:
        dice.choice([document.history.undo, document.history.redo])()


def in_the_editor(window, mode, dice):
    if dice.random() < 0.25:
        mode.document.close_axis()
    elif window.docks["design"].isVisible():
        one_cam.act(window, dice)
    else:
        type_cell(window.segments.table, 0, dice.randint(1, 4), f"{dice.uniform(1, 200):.0f}")


@pytest.mark.parametrize("seed", range(2))
def test_undoing_everything_gives_what_was_opened(window, tmp_path, seed):
    if seed % 2:
        open_example(window, "roller-rocker")
    else:
        open_machine(window, tmp_path)
    dice, first = random.Random(seed), window.document.content
    for _ in range(90):
        mode = window.machine_mode
        if window.document.whole is None:
            window.add_cam()
        elif mode.document.opened_axis is None:
            on_the_chart(mode, dice)
        else:
            in_the_editor(window, mode, dice)
        settle()
        shown = one_cam.labels_of(window)
        shown += [line.spoken for line in window.machine_mode.page.verdicts.lines]
        assert not [text for text in shown if re.search(r"\b(nan|inf)\b", text)]
    last, end = window.document.content, window.document.history.index()
    camstudio.save(last, tmp_path / "last.toml")
    assert (camstudio.load(tmp_path / "last.toml"), end > 10) == (last, True)
    window.document.history.setIndex(0)
    assert window.document.content == first
    window.document.history.setIndex(end)
    assert window.document.content == last
