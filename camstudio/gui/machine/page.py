"""The machine's view: its forms, the timing chart over the drive, and the animation over the verdicts."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QPushButton, QScrollArea, QSplitter, QWidget

from camstudio.analysis.check import listed
from camstudio.design.units import ANGLE, MILLISECONDS
from camstudio.gui.machine.animation.panel import ShaftPanel
from camstudio.gui.machine.chart.widget import TimingChart
from camstudio.gui.machine.commands import MachineCommands
from camstudio.gui.machine.document import MachineDocument
from camstudio.gui.machine.drive import DrivePanel
from camstudio.gui.machine.forms import AxisForm, MachineForm
from camstudio.gui.machine.interlock_form import InterlockForm
from camstudio.gui.machine.pacing import DraftVeil
from camstudio.gui.machine.verdicts import VerdictList
from camstudio.gui.machine.wording import short
from camstudio.gui.widgets.controls import Choice, button, column, label, row
from camstudio.gui.widgets.overlay import lay_over
from camstudio.pictures.timing.layout import is_crowded

_DRIVE_HEIGHT = 260  # pixels at first, beyond which the lanes have more use for the room


class MachinePage(QSplitter):
    def __init__(self, document: MachineDocument, commands: MachineCommands, refusals: dict[int, str]) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self.setObjectName("page")
        self.document = document
        self.forms = Forms(document, commands, refusals)
        self.chart = TimingChart(document)
        DraftVeil(document, self.chart.viewport())
        self.drive = DrivePanel(document, self.chart)
        self.animation, self.verdicts = ShaftPanel(document), VerdictList(document)
        self.banner = DraftBanner(document, commands)
        self.along = Choice("Horizontal axis", {"angle": "angle", "time": "time"})
        self.along.setToolTip("Read the cycle, and type delays, in degrees or in time")
        self.along.activated.connect(self._choose_timing)
        interlocks = button(self.chart.add_timing, labelled=True), button(self.chart.add_gap, labelled=True)
        squeeze, whole = button(self.chart.squeeze), button(self.chart.show_all)
        self.chart.squeeze.enabledChanged.connect(squeeze.setVisible)
        bar = row(label("Interlock", "muted"), *interlocks, None, squeeze, whole, self.along, spacing=4)
        bar.setContentsMargins(10, 2, 6, 2)
        upper, layout = QWidget(), column(bar, self.chart, spacing=0)
        layout.setStretch(1, 1)
        lay_over(self.banner, upper)
        upper.setLayout(layout)
        self._middle, self._side = _stacked(upper, self.drive), _stacked(self.animation, self.verdicts)
        self._middle.setCollapsible(0, False)
        for place, part in enumerate((self.forms, self._middle, self._side)):
            self.addWidget(part)
            self.setStretchFactor(place, part is not self.forms)
        self._shared = False
        commands.name_wanted.connect(self.forms.offer_name)
        commands.launching.connect(lambda dialog: dialog.stand_over(self._side))
        document.opened.connect(lambda: QTimer.singleShot(0, self, self._show_every_lane))
        document.settled.connect(self._show_timing)
        self._show_timing()

    def showEvent(self, event: QShowEvent) -> None:
        if not self._shared:
            self._shared = True
            window, forms = self.window(), self.forms.minimumWidth()
            side, height = round(0.25 * window.width()), window.height() - 80
            self.setSizes([forms, window.width() - forms - side, side])
            drive = min(height // 3, _DRIVE_HEIGHT)
            self._middle.setSizes([height - drive, drive])
            self._side.setSizes([round(share * height) for share in (0.46, 0.54)])

    def _show_every_lane(self) -> None:
        """A machine whose lanes do not all fit opens with them low."""
        self.chart.squeeze.setChecked(self.isVisible() and is_crowded(self.document.analysis, self.chart.view.room))
        self.chart.refresh()

    def _choose_timing(self, index: int) -> None:
        self.document.timing = (ANGLE, MILLISECONDS)[index]

    def _show_timing(self) -> None:
        self.along.setEnabled(self.document.machine.speed is not None)
        self.along.setCurrentIndex(self.document.timing is not ANGLE)


def _stacked(upper: QWidget, lower: QWidget) -> QSplitter:
    splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=1)
    splitter.addWidget(upper)
    splitter.addWidget(lower)
    return splitter


class Forms(QScrollArea):
    def __init__(self, document: MachineDocument, commands: MachineCommands, refusals: dict[int, str]) -> None:
        super().__init__(widgetResizable=True)
        self.document = document
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.machine, self.axis = MachineForm(document, refusals), AxisForm(document, refusals)
        self.interlock = InterlockForm(document, refusals)
        self.axis_heading, self.interlock_heading = label(style="heading"), label(style="heading")
        tools = map(button, (commands.duplicate, commands.up, commands.down, commands.save_out, commands.remove))
        self.interlock_part = QWidget()
        heading = row(self.interlock_heading, None, button(commands.remove_interlock))
        self.interlock_part.setLayout(column(heading, self.interlock, spacing=2))
        layout = column(
            label("Machine", "heading"),
            self.machine,
            row(self.axis_heading, None, *tools, spacing=0),
            self.axis,
            self.interlock_part,
            None,
            spacing=4,
        )
        layout.setContentsMargins(6, 6, 8, 6)
        page = QWidget()
        page.setLayout(layout)
        self.setWidget(page)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Key advance 0.0123456789 mm/s²") + 28)
        self._interlock: int | None = None
        document.settled.connect(self._retitle)
        document.selection_changed.connect(self._retitle)
        self._retitle()

    def abandon_typing(self) -> None:
        for form in (self.machine, self.axis, self.interlock):
            form.refresh()

    def offer_name(self) -> None:
        edit = self.axis.rows["name"].editor
        assert isinstance(edit, QLineEdit)
        self.ensureWidgetVisible(edit)
        edit.setFocus()
        edit.selectAll()

    def _retitle(self) -> None:
        document = self.document
        self.axis_heading.setText(f"Axis {document.selection + 1}")
        index, self._interlock = self._interlock, document.selected_interlock
        self.interlock_part.setVisible(self._interlock is not None)
        if self._interlock not in (None, index):
            self.interlock_heading.setText(f"Interlock {(self._interlock or 0) + 1}")
            QTimer.singleShot(0, self, lambda: self.ensureWidgetVisible(self.interlock_part, 0, 0))


class DraftBanner(QFrame):
    """It says that the chart lacks an edit, and offers the ways on."""

    def __init__(self, document: MachineDocument, commands: MachineCommands) -> None:
        super().__init__()
        self.document, self.text = document, label(wrap=True)
        self.setObjectName("banner")
        self.finish, self.discard = QPushButton("Finish it"), QPushButton("Discard")
        self.finish.setObjectName("primary")
        self.finish.clicked.connect(lambda: document.open_axis(document.machine.index_of(next(iter(document.drafts)))))
        self.discard.clicked.connect(commands.discard_drafts)
        layout = row(self.text, self.finish, self.discard, margin=7)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        document.settled.connect(self._refresh)

    def _refresh(self) -> None:
        names = listed([f'"{short(name)}"' for name in self.document.drafts])
        self.text.setText(f"Your last edit of {names} is unfinished. It is kept, and the chart does not show it yet.")
        self.setVisible(bool(names))
