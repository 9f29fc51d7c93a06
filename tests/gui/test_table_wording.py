import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QRegion

from camstudio.design.model import Segment
from camstudio.design.wording import law_title
from camstudio.gui.segments.cells import LAW, LIFT_COLUMN, parameters_text
from camstudio.motion.laws import LAWS
from tests.gui.hands import drag_diagram


@pytest.mark.parametrize(
    ("segment", "text"),
    [
        (Segment("cycloidal", 90, 5), ""),
        (Segment("cycloidal", 90, 5, inflection=0.5), ""),
        (Segment("cycloidal", 90, 5, inflection=0.4), "Inflection 0.4"),
        (Segment("scca", 90, 5, b=0.25, c=0.5, d=0.25), "Constant part c 0.5, cosine part d 0.25"),
        (Segment("blend", 90, 5, end_velocity=0.0), "End velocity"),
    ],
)
def test_only_changed_parameters_are_shown(segment, text):
    assert parameters_text(segment) == text


def test_every_law_has_a_name_of_its_own():
    names = [law_title(law) for law in ("modified-sine", "poly-345", "gutman-13", "C-5")]
    assert names == ["Modified sine", "Polynomial 3-4-5", "Gutman 1-3", "C-5"]
    assert len({law_title(law).lower() for law in LAWS}) == len(LAWS)


def test_a_drag_repaints_the_cells_that_change_and_no_others(window):
    table, painted = window.segments.table, []

    class Watch(QObject):
        def eventFilter(self, _, event):
            if event.type() == QEvent.Type.Paint:
                painted.append(QRegion(event.region()))
            return False

    watch = Watch()
    table.viewport().installEventFilter(watch)
    drag_diagram(window, (120, 25), (60, 25), release=False)
    cells = [(row, at) for row in range(4) for at in range(LAW, LIFT_COLUMN + 1)]
    touched = [cell for cell in cells if painted[-1].intersects(table.visualRect(table.model().index(*cell)))]
    assert touched == [(0, 2), (0, 3), (1, 1), (1, 2)]  # the span and end before it, the start and span after
    window.document.cancel_drag()
