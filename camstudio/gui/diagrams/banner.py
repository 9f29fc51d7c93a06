"""The strip that says why the plots are out of date, and offers the way out."""

from PySide6.QtWidgets import QFrame, QPushButton

from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.units import ANGLE
from camstudio.gui.document import Document
from camstudio.gui.widgets.controls import label, row, sentence
from camstudio.motion import editing
from camstudio.motion.cycle import gap_of


def close_cycle(document: Document) -> None:
    try:
        document.edit_segments(editing.closed(document.design.segments, document.last_typed), "close the cycle")
    except DesignError as error:
        document.said.emit(sentence(error))


def closing_changes(document: Document) -> str:
    """What `close_cycle` would do."""
    design = document.design
    changes = []
    for number, (old, new) in enumerate(
        zip(design.segments, editing.closed(design.segments, document.last_typed), strict=True), 1
    ):
        if old.span != new.span:
            changes.append(f"span {number} becomes {design.show(new.span, ANGLE, 7)}")
        if old.lift != new.lift:
            changes.append(f"lift {number} becomes {design.show(new.lift, LIFT, 7)}")
    return " and ".join(changes) if len(changes) <= 2 else "the other spans shrink in proportion"


class Banner(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.setObjectName("banner")
        self.text = label(wrap=True)
        self.close_button, self.undo_button = QPushButton("Close the cycle"), QPushButton("Undo")
        self.close_button.setObjectName("primary")
        self.close_button.clicked.connect(lambda: close_cycle(document))
        self.undo_button.clicked.connect(document.history.undo)
        layout = row(self.text, self.close_button, self.undo_button, margin=7)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        document.settled.connect(self.refresh)

    def refresh(self) -> None:
        document = self.document
        if gap := gap_of(document.design.segments):
            self.text.setText(
                f"The cycle is open: {gap.describe(document.design)}. To close it, {closing_changes(document)}."
            )
        elif document.problem:
            self.text.setText(sentence(document.problem))
        self.close_button.setVisible(bool(gap))
        self.setVisible(document.problem is not None)
