"""What a study is made of."""

from collections.abc import Callable
from dataclasses import dataclass

from camstudio.analysis.criterion import NEEDS_A_CYCLE
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats
from camstudio.design.model import Design
from camstudio.gui.document import Document
from camstudio.gui.studies.charts import Chart
from camstudio.pictures.series import Series

Values = Callable[[Trace], Floats | None]


@dataclass(frozen=True)
class Study:
    id: str
    title: str
    form: str  # the id of the form that holds its inputs
    figures: str = ""  # its key in analysis.figures
    checks: tuple[str, ...] = ()
    panes: tuple[Series, ...] = ()
    note: Callable[[Trace], str] = lambda _: ""
    chart: Callable[[Document, str], Chart] | None = None  # in the place of panes
    from_rest: tuple[Series, ...] = ()  # the same panes, for the first turn
    on_open_cam: str = ""  # what it cannot show without a cycle that repeats, as a sentence
    shown: Callable[[Design], bool] = lambda _: True  # whether its tab is there at all

    def refusal(self, trace: Trace) -> str:
        """Why it has nothing to plot for this cam, whatever its inputs. Empty if it has."""
        return f"{self.on_open_cam} {NEEDS_A_CYCLE}" if self.on_open_cam and not trace.mechanism.cycle.repeats else ""
