"""The pinned design against the present one."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QIcon, QPainter, QResizeEvent
from PySide6.QtWidgets import QFrame, QStyleOptionViewItem, QTreeWidget, QTreeWidgetItem

from camstudio.analysis.analyze import analyze
from camstudio.analysis.comparison import Difference, Reading, differences
from camstudio.design.conversion import in_units
from camstudio.design.errors import DesignError
from camstudio.design.rates import PER_SECOND, available
from camstudio.design.units import short_number, with_unit
from camstudio.gui.document import Document
from camstudio.gui.plots.units import units_of
from camstudio.gui.widgets.background import Job
from camstudio.gui.widgets.controls import sentence
from camstudio.gui.widgets.icons import icon
from camstudio.pictures import theme
from camstudio.pictures.series import MOTION

_PEAKS = {"max_velocity": 1, "max_acceleration": 2, "max_jerk": 3}  # the order of each derivative


class _Peak(Reading):
    """In a unit that was chosen to suit it, and so needs no k or M."""

    def __str__(self) -> str:
        return with_unit(self.value or 0.0, self.unit)


class ComparePanel(QTreeWidget):
    """An elastic train's jump speed takes a sweep, so with one the figures wait for the edit to settle."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self._wanted = self.pending = False
        self.job = Job(self)
        self.job.done.connect(self._show)
        self.job.failed.connect(self._refused)
        self.setAccessibleName("Comparison with the pinned design")
        self.setHeaderLabels(["", "Pinned", "Now", "Change"])
        self.setRootIsDecorated(False)
        self.setAlternatingRowColors(True)
        self.setUniformRowHeights(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setSelectionMode(QTreeWidget.SelectionMode.NoSelection)
        self.setFont(theme.font(0.92))
        header = self.header()
        header.setStretchLastSection(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.units = units_of(document)
        self.units.changed.connect(self.refresh)
        document.changed.connect(self.refresh)
        document.ghosts_changed.connect(self.refresh)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow panel the figures close up first, and then the names."""
        super().resizeEvent(event)
        width, room = self.fontMetrics().horizontalAdvance, self.viewport().width()
        title, figure, change = (width(each) + 12 for each in ("Peak acceleration", "888.8 ×10⁶ m/s³", "+888.8%"))
        figure = max(min(figure, (room - title - change) // 2), width("888.8 m/s²") + 12)
        for number, each in enumerate([max(room - 2 * figure - change, title // 2), figure, figure, change]):
            self.setColumnWidth(number, each)

    def set_wanted(self, wanted: bool) -> None:
        """It does no work behind another tab."""
        self._wanted = wanted
        self.refresh()

    def refresh(self) -> None:
        document = self.document
        self.job.cancel()
        if document.pinned is None or not self._wanted:
            self._set_pending(False)
            return
        if document.problem:
            self._set_pending(True, "Out of date")
            return
        units = document.analysis.design.units
        if document.pinned.design.units != units:
            try:
                document.pinned = analyze(in_units(document.pinned.design, units))
            except DesignError as error:
                document.said.emit(f"The pinned design cannot be put in these units. {sentence(error)}")
                document.pin(None)
                return
        before, after = document.pinned, document.analysis
        if not any(each.mechanism.elastic or each.pending for each in (before, after)):
            self._show(differences(before, after))
            return
        self._set_pending(True)
        if not document.dragging:
            self.job.start(lambda _: differences(before.complete(), after.complete()))

    def _set_pending(self, pending: bool, why: str = "Working…") -> None:
        """The last figures stay, in grey."""
        if (title := why if pending else "Now") != self.headerItem().text(2):
            self.pending = pending
            self.headerItem().setText(2, title)
            self.viewport().update()

    def drawRow(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        painter.save()
        painter.setOpacity(0.4 if self.pending else 1)
        super().drawRow(painter, option, index)
        painter.restore()

    def _refused(self, error: Exception) -> None:
        """The last figures are of another design, and so cannot stay."""
        self._show([])
        self.document.said.emit(f"The designs could not be compared. {sentence(error)}")

    def _in_plot_units(self, row: Difference) -> Difference:
        """Both peaks are in the present design's unit, where the two designs have the same kind of lift."""
        pinned, now = self.document.pinned, self.document.analysis
        if row.id not in _PEAKS or pinned is None:
            return row
        series = MOTION[_PEAKS[row.id]]
        rates = available(self.units.chosen, bool(pinned.mechanism.shaft and now.mechanism.shaft))
        readings = []
        for analysis in (pinned, now):
            unit, size = series.scale((now if row.before.unit == row.after.unit else analysis).trace, rates)
            values = series.of(analysis.trace, rates in PER_SECOND)
            assert values is not None
            readings.append(_Peak(float(abs(values).max()) / (size or 1), unit))
        return Difference(row.id, row.title, *readings)

    def _show(self, rows: list[Difference]) -> None:
        self._set_pending(False)
        while self.topLevelItemCount() > len(rows):
            self.takeTopLevelItem(0)
        for number, each in enumerate(map(self._in_plot_units, rows)):
            item = self.topLevelItem(number) or QTreeWidgetItem(self)
            change = "" if each.change is None or abs(each.change) < 5e-4 else f"{each.change:+.1%}"
            if each.change and abs(each.change) >= 9.995:
                change = f"×{short_number(each.change + 1, 3)}"
            for place, text in enumerate([each.title, str(each.before), str(each.after), change]):
                item.setText(place, text)
                item.setToolTip(place, text)
                side = Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft
                item.setTextAlignment(place, side | Qt.AlignmentFlag.AlignVCenter)
            for place, figure in ((1, each.before), (2, each.after)):
                marked = figure.status and (
                    figure.status in ("fail", "warn") or each.before.status != each.after.status
                )
                item.setIcon(place, icon(figure.status, figure.status) if figure.status and marked else QIcon())
