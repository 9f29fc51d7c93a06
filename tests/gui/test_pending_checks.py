"""Slow checks follow an edit from a worker, and nothing is green until they are in."""

from msgspec.structs import replace

from camstudio.design import machine_edits as edits
from camstudio.gui.checks.summary import summary_of
from camstudio.gui.dialogs.proposal import ProposalDialog
from camstudio.gui.machine.chart.widget import TimingChart
from camstudio.gui.machine.document import MachineDocument
from camstudio.pictures.timing.lanes import status_of
from tests.gui.valve_tutorial import wait_for
from tests.valve.trains import banded

SOUND = {"speed": 3000, "limits": {"contact_stress": 900}}


def line_of(window):
    return next(each for each in window.checks.lines if each.check_id == "lower-speeds")


def test_a_drag_leaves_the_lower_speeds_pending_until_it_ends(window):
    document = window.document
    document.open(banded(**SOUND), None)
    wait_for(lambda: line_of(window).icon == "pass")
    assert "Checking" not in window.status.verdict()
    document.begin_drag()
    document.drag_to(replace(document.design, speed=3100.0))
    assert (line_of(window).icon, line_of(window).figure) == ("unchecked", "checking…")
    assert summary_of(document).icon != "pass"
    assert window.status.verdict().endswith("Checking the rest…")
    assert not document.slow_checks.job.running
    document.drag_to(replace(document.design, speed=3850.0))
    document.end_drag("speed")
    wait_for(lambda: line_of(window).icon == "fail")
    assert summary_of(document).icon == "fail"
    assert "lower speeds fail" in window.plots.card.answer


def test_a_lane_waits_for_its_slow_checks(window):
    document = MachineDocument(edits.machine_of(banded(**SOUND)), window)
    seen = []
    document.changed.connect(lambda: seen.append(status_of(document.analysis.axes[0])))
    document.begin_drag()
    document.drag_to(edits.with_speed(document.machine, 3100.0))
    assert seen[-1][0] == "unchecked"
    assert seen[-1][1].startswith("Checking")
    document.drag_to(edits.with_speed(document.machine, 3850.0))
    document.end_drag("speed")
    wait_for(lambda: seen[-1] == ("fail", "Fails lower speeds"))
    assert document.analysis.status == "fail"


def test_a_lane_is_painted_afresh_when_its_slow_checks_come_in(window, qtbot):
    document = MachineDocument(edits.machine_of(banded(**SOUND)), window)

    def shown():
        qtbot.addWidget(chart := TimingChart(document))
        chart.resize(800, 300)
        chart.show()
        return chart

    chart = shown()
    document.begin_drag()
    document.drag_to(edits.with_speed(document.machine, 3850.0))
    waiting = chart.viewport().grab().toImage()
    document.end_drag("speed")
    wait_for(lambda: not document.analysis.axes[0].analysis.pending)
    assert waiting != chart.viewport().grab().toImage() == shown().viewport().grab().toImage()


def test_a_proposal_names_a_check_that_it_would_break(window):
    class Faster(ProposalDialog):
        def work(self):
            return lambda _: (replace(self.design, speed=3850.0), "Faster.")

    window.document.open(banded(**SOUND), None)
    dialog = Faster(window, window.document, "Faster", "")
    dialog.launch()
    wait_for(dialog.apply.isEnabled)
    assert "But then lower speeds would fail." in dialog.outcome.text()
    dialog.reject()
