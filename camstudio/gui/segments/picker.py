"""The list of laws: each with its shape and coefficients, and the ones that fit first."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import (
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QPoint,
    QRect,
    QRectF,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QHideEvent, QKeyEvent, QPainter, QTransform
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from camstudio.design.errors import DesignError
from camstudio.design.model import Segment
from camstudio.design.wording import law_name, law_title
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import column, label
from camstudio.gui.widgets.icons import icon
from camstudio.gui.widgets.typing_ahead import Popup
from camstudio.motion import editing
from camstudio.motion.cycle import gap_of
from camstudio.motion.laws import LAWS
from camstudio.motion.peaks import acceleration_curve, shape_peaks
from camstudio.motion.pieces import Shape
from camstudio.motion.reshaping import as_shaped
from camstudio.motion.segment_shapes import own_shape, shapes_of
from camstudio.motion.shaped import DEFAULT_KNOTS
from camstudio.pictures import theme
from camstudio.pictures.paths import path_through
from camstudio.synthesis.choosing import Candidate, Fit, candidates

_MARKS = {
    Fit.SMOOTH: ("pass", "pass"),
    Fit.ONCE_MATCHED: ("match", "accent"),
    Fit.ACCELERATION_JUMPS: ("warn", "warn"),
    Fit.VELOCITY_JUMPS: ("fail", "fail"),
    Fit.OTHER_WAY: ("skipped", "skipped"),
}


class LawPicker(Popup):
    """Pointing at a law draws it on the plots. Typing narrows the list."""

    picked = Signal(object)  # the Segment

    def __init__(self, parent: QWidget, document: Document, index: int) -> None:
        super().__init__(parent)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.document, self.index = document, index
        self.candidates = list(map(self._keeping_shape, candidates(document.design.segments, index, document.cycle)))
        self.filter = QLineEdit(placeholderText=f"Law for segment {index + 1}: type to search")
        self.filter.setAccessibleName("Search the laws")
        self.filter.installEventFilter(self)
        self.list = QListWidget()
        self.list.setAccessibleName("Laws")
        self.list.setMouseTracking(True)
        self.list.setFocusProxy(self.filter)
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setItemDelegate(_Painter(self))
        for candidate in self.candidates:
            item = QListWidgetItem(f"{law_title(candidate.segment.law)}. {candidate.reason}", self.list)
            item.setSizeHint(QSize(100, 2 * self.fontMetrics().height() + 10))
            if candidate.fit == Fit.OTHER_WAY:
                item.setFlags(Qt.ItemFlag.NoItemFlags)
        self.advice = label(style="muted", wrap=True)
        self.advice.setFixedHeight(2 * self.fontMetrics().height() + 4)
        self.setLayout(column(self.filter, self.list, self.advice, margin=6))

        self.filter.textChanged.connect(self._narrow)
        self.list.itemEntered.connect(self.list.setCurrentItem)
        self.list.currentRowChanged.connect(self._preview)
        self.list.itemClicked.connect(self._pick)
        self.list.setCurrentRow(self.row_of(document.design.segments[index].law))

    def _keeping_shape(self, candidate: Candidate) -> Candidate:
        """The shaped law starts from the segment's present acceleration, where it can."""
        segments = self.document.design.segments
        old = segments[self.index]
        if candidate.segment.law != "shaped" or old.law == "shaped":
            return candidate
        try:
            shaped = as_shaped(segments, self.index, self.document.cycle) if old.lift else None
        except DesignError:
            shaped = None
        if shaped is None or shaped.knots == DEFAULT_KNOTS:
            return Candidate(replace(candidate.segment, knots=DEFAULT_KNOTS), candidate.fit, candidate.reason)
        jumps = len({0, 1, *(knot.at for knot in shaped.knots)}) < len(shaped.knots) + 2
        reason = f"The shape of {law_name(old.law)}, as {len(shaped.knots)} knots to drag"
        return Candidate(shaped, Fit.ACCELERATION_JUMPS if jumps else Fit.SMOOTH, reason)

    def row_of(self, law: str) -> int:
        return [candidate.segment.law for candidate in self.candidates].index(law)

    def pop_up(self, beside: QPoint) -> None:
        """With its bottom right corner at a point, so that it leaves the plots in view."""
        screen = self.screen().availableGeometry()
        self.resize(self.fontMetrics().horizontalAdvance("x") * 64, min(500, screen.height() - 40))
        area = QRect(beside - QPoint(self.width(), self.height()), self.size())
        area.moveLeft(max(screen.left(), min(area.left(), screen.right() - area.width())))
        area.moveTop(max(screen.top(), min(area.top(), screen.bottom() - area.height())))
        self.move(area.topLeft())
        self.show()
        self.filter.setFocus()

    def shape_of(self, segment: Segment) -> Shape | None:
        """Scaled to a lift of 1, in the direction that it would run here."""
        law = LAWS[segment.law]
        try:
            if law.rise:
                return own_shape(
                    replace(
                        segment,
                        lift=0 if law.name == "dwell" else law.direction or np.sign(segment.lift) or 1,
                    )
                )
            segments = editing.swapped(self.document.design.segments, self.index, segment)
            shape = shapes_of(segments, self.document.cycle)[self.index]
        except DesignError:
            return None
        return tuple(piece._replace(gain=piece.gain / abs(segment.lift)) for piece in shape) if segment.lift else None

    def _narrow(self, text: str) -> None:
        words = text.lower().replace("-", " ").split()
        shown = []
        for row, candidate in enumerate(self.candidates):
            matches = all(word in " ".join(_spellings(candidate)) for word in words)
            self.list.setRowHidden(row, not matches)
            shown += [row] if matches and candidate.fit != Fit.OTHER_WAY else []
        exact = [row for row in shown if " ".join(words) in _spellings(self.candidates[row])]
        self.list.setCurrentRow([*exact, *shown, -1][0])

    def _preview(self, row: int) -> None:
        design = self.document.design
        segments = editing.swapped(design.segments, self.index, self.candidates[row].segment)
        self.advice.setText(LAWS[self.candidates[row].segment.law].advice if row >= 0 else "No law has that name.")
        whole = row >= 0 and not gap_of(segments, self.document.cycle)
        self.document.show_preview(replace(design, segments=segments) if whole else None)

    def _pick(self) -> None:
        row = self.list.currentRow()
        if row >= 0 and self.candidates[row].fit != Fit.OTHER_WAY:
            self.close()
            self.picked.emit(self.candidates[row].segment)

    def hideEvent(self, event: QHideEvent) -> None:
        self.document.show_preview(None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
                return QApplication.sendEvent(self.list, event)
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self._pick()
                return True
        return False


def _spellings(candidate: Candidate) -> list[str]:
    """A law is found by its identifier as well as by its name."""
    return [each.lower().replace("-", " ") for each in (candidate.segment.law, law_name(candidate.segment.law))]


class _Painter(QStyledItemDelegate):
    def __init__(self, picker: LawPicker) -> None:
        super().__init__(picker)
        self.picker = picker
        self._shapes: dict[int, Shape | None] = {}

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        candidate: Candidate = self.picker.candidates[index.row()]
        if index.row() not in self._shapes:
            self._shapes[index.row()] = self.picker.shape_of(candidate.segment)
        shape, area = self._shapes[index.row()], option.rect
        painter.save()
        painter.setOpacity(0.45 if candidate.fit == Fit.OTHER_WAY else 1)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.colour("chosen"))
        sketch = QRectF(area.left() + 8, area.top() + 6, 48, area.height() - 12)
        painter.setPen(theme.pen("line"))
        painter.drawLine(area.left() + 4, area.center().y() + 1, area.left() + 60, area.center().y() + 1)
        text = area.adjusted(68, 4, -6, -4)
        if shape:
            x, acceleration = acceleration_curve(shape)
            scale = sketch.height() / 2 / max(np.abs(acceleration).max(), 7.0)
            transform = QTransform(sketch.width(), 0, 0, -scale, sketch.left(), sketch.center().y())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(transform.map(path_through(x + 1j * acceleration)), theme.pen("acceleration", 1.4))
            if candidate.segment.law != "dwell":
                painter.setFont(theme.font(0.88))
                painter.setPen(theme.colour("muted"))
                figures = "Cv {:.2f}  Ca {:.2f}  Cj {:.1f}".format(*shape_peaks(shape))
                painter.drawText(text.adjusted(0, 1, 0, 0), Qt.AlignmentFlag.AlignRight, figures)
                text.setRight(text.right() - painter.fontMetrics().horizontalAdvance(figures) - 4)
        current = candidate.segment.law == self.picker.document.design.segments[self.picker.index].law
        painter.setFont(theme.font(bold=current))
        painter.setPen(theme.colour("text"))
        painter.drawText(
            text,
            painter.fontMetrics().elidedText(
                law_title(candidate.segment.law), Qt.TextElideMode.ElideMiddle, text.width()
            ),
        )
        icon(*_MARKS[candidate.fit]).paint(painter, QRect(text.left(), text.bottom() - 13, 14, 14))
        painter.setFont(theme.font(0.88))
        painter.setPen(theme.colour("muted"))
        painter.drawText(area.adjusted(86, 0, 0, -4), Qt.AlignmentFlag.AlignBottom, candidate.reason)
        painter.restore()
