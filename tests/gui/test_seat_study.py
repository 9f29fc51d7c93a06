import numpy as np
import pytest

from tests.gui.hands import settle
from tests.support import design
from tests.valve.trains import ramped

PATIENCE = 60_000


def study(window, id):
    page = window.plots.show_tab("dynamics").open(id)
    settle()
    return page


def test_only_a_valve_has_the_study(window):
    tabs = window.plots.show_tab("dynamics").tabs

    def titles():
        settle()
        return [tabs.tabText(index) for index in range(tabs.count()) if tabs.isTabVisible(index)]

    assert "Valve" not in titles()
    assert tabs.isTabVisible(tabs.currentIndex())
    window.document.open(design("bucket"), None)
    assert "Valve" in titles()


def test_the_study_draws_the_lift_and_the_blow_on_the_seat(window):
    window.document.open(design("bucket", valve={"restitution": 0.95}), None)
    lift, _, cam, seat = (pane.curve for pane in study(window, "seat").panes)
    assert lift.y.max() == pytest.approx(9.0)
    assert cam.y[-1] == np.interp(lift.x[lift.y.argmax()], seat.x, seat.y) == 0
    assert seat.y.max() == pytest.approx(300 + np.hypot(300, 825.7 * np.sqrt(1e5 * 0.08e-3)), rel=0.05)


@pytest.mark.parametrize("train", [None, {"stiffness": 20000, "damping_ratio": 0.1}])
def test_the_sweep_is_in_engine_rpm(window, qtbot, train):
    window.document.open(ramped(train=train), None)
    page = study(window, "sweep")
    page.top.setText("16000")
    page.refresh()
    qtbot.waitUntil(lambda: page.result is not None, timeout=PATIENCE)
    assert page.result.speed[-1] == 8000
    begins = float(page.caption.text().removeprefix("Float begins at ").split()[0])
    assert begins == pytest.approx(window.document.analysis.results["float_speed"], rel=1e-3)
    assert "Bounce begins at" in page.caption.text()
    window.grab()
