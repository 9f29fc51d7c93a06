"""The labels along the bottom of a stack of panes. A timed lobe's slide in a drag, so they must be quick to draw."""

from PySide6.QtGui import QPainter

from camstudio.gui.plots.pane import Pane
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write

OVERHANG = 18  # pixels past the pane's right side


class BottomAxis:
    """It stands under a pane, and reaches under that pane's own axis, where it says whose degrees it has."""

    def __init__(self, pane: Pane) -> None:
        self.pane = pane
        self.name = ""
        self.labels: list[tuple[float, str]] = []  # each with its place, in pixels

    def refresh(self) -> None:
        pane, analysis = self.pane, self.pane.document.analysis
        self.labels = [(round(pane.pixel_x(x)), text) for x, text in pane.view.ticks(analysis, pane.box.width())]
        self.name = pane.view.axis_name(analysis)

    def draw(self, painter: QPainter, height: int) -> None:
        """In the stack's pixels."""
        box, font = self.pane.box, theme.font(0.88)
        middle = box.bottom + height / 2 + 1
        left = 2 + write(painter, 2, middle, self.name, theme.font(0.88, bold=True), "muted")
        for x, text in self.labels:
            half = text_width(text, font) / 2
            x = min(max(box.left + x, left + half + 3), box.right + OVERHANG - half)
            write(painter, x, middle, text, font, "muted", 0.5)
