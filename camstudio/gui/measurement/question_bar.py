"""A question about a file, with a picture of each answer."""

import textwrap

import numpy as np
from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF
from PySide6.QtWidgets import QFrame, QGridLayout, QToolButton

from camstudio.design.wording import capitalised
from camstudio.exchange.measurement.choices import Option, Question, Sketch
from camstudio.gui.widgets.controls import column, label, row, without_options
from camstudio.pictures import theme

_PICTURE = QSize(132, 76)
_PER_ROW = 4


class QuestionBar(QFrame):
    answered = Signal(object)  # the Option

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.text, self.remaining = label(wrap=True), label(style="muted")
        self.answers: list[QToolButton] = []
        self.small = False  # whether the dialog is short of height
        self._grid = QGridLayout()
        below = row(self._grid, None, self.remaining)
        below.setAlignment(self.remaining, Qt.AlignmentFlag.AlignBottom)
        self.setLayout(column(self.text, below, margin=8))
        self.hide()

    def ask(self, questions: list[Question]) -> None:
        """One at a time, as each answer may change the rest."""
        for button in self.answers:
            self._grid.removeWidget(button)
            button.hide()
            button.deleteLater()
        options = questions[0].options if questions else ()
        # Many answers get smaller pictures, so that they leave room for the preview.
        size, per_row = (_PICTURE, _PER_ROW) if len(options) <= _PER_ROW else (_PICTURE * 0.55, 7)
        if self.small:
            size = QSize(size.width(), min(size.height(), 40))
        self.answers = [self._button(option, size) for option in options]
        for place, button in enumerate(self.answers):
            self._grid.addWidget(button, *divmod(place, per_row))
        self.text.setText(without_options(questions[0].text) if questions else "")
        self.remaining.setText(f"{len(questions) - 1} more to answer" if questions[1:] else "")
        self.setVisible(bool(questions))

    def _button(self, option: Option, size: QSize) -> QToolButton:
        is_a_name = "unit" in option.changes or "sheet" in option.changes
        words = option.label if is_a_name else capitalised(option.label)
        button = QToolButton()
        button.setObjectName("answer")
        button.setStyleSheet(
            f"#answer {{ border: 1px solid {theme.colour('faint').name()}; border-radius: 4px; padding: 5px; "
            f"background: {theme.colour('paper').name()}; }}"
            f"#answer:hover, #answer:focus {{ border-color: {theme.colour('accent').name()}; }}"
        )
        button.setText("\n".join(textwrap.wrap(words.replace("&", "&&"), size.width() // 6, max_lines=3)))
        button.setAccessibleName(words)
        button.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        button.setSizePolicy(button.sizePolicy().Policy.Preferred, button.sizePolicy().Policy.Preferred)
        if option.sketch:
            button.setIcon(QIcon(_picture(option.sketch, size, self.devicePixelRatioF())))
            button.setIconSize(size)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        button.clicked.connect(lambda: self.answered.emit(option))
        return button


def _picture(sketch: Sketch, size: QSize, pixel_ratio: float) -> QPixmap:
    every = np.concatenate([sketch.curve, *sketch.context])
    low, high = (complex(bound(every.real), bound(every.imag)) for bound in (np.min, np.max))
    across = (size.width() - 8) / ((high - low).real or 1.0)
    up = (size.height() - 8) / ((high - low).imag or 1.0)
    if sketch.to_scale:
        across = up = min(across, up)
    picture = QPixmap(size * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    painter = QPainter(picture)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.translate(size.width() / 2, size.height() / 2)
    for points, colour in (*((each, "faint") for each in sketch.context), (sketch.curve, "accent")):
        painter.setPen(theme.pen(colour, 1.0 if colour == "faint" else 1.8))
        centred = (points - (low + high) / 2).tolist()
        painter.drawPolyline(QPolygonF([QPointF(point.real * across, -point.imag * up) for point in centred]))
    painter.end()
    return picture
