"""The segments' names, along the bottom of the displacement diagram. A cycle that repeats is shifted by them."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from camstudio.design.wording import law_name
from camstudio.gui.plots.pane import Pane
from camstudio.pictures import theme
from camstudio.pictures.bands import bands_of
from camstudio.pictures.painting import text_width, write

STRIP_HEIGHT = 15  # pixels


def draw_names(painter: QPainter, pane: Pane, lit: bool) -> None:
    program, font = pane.document.analysis.mechanism.program, theme.font(0.88)
    width, middle, colour = pane.box.width(), pane.box.height() - 7, "accent" if lit else "muted"
    edge = 0
    if program.cycle.repeats:  # a bar with an arrow at each end, as things that slide have
        edge = 12
        bar = QRectF(0, round(pane.box.height()) - STRIP_HEIGHT, round(width), STRIP_HEIGHT)
        painter.fillRect(bar, theme.colour(colour, 0.2 if lit else 0.1))
        write(painter, 3, middle - 1, "◂", font, colour)
        write(painter, width - 3, middle - 1, "▸", font, colour, align=1)
    bands = bands_of(program)
    places = pane.pixels_of([band[1:] for band in bands], edge, width - edge)
    for (index, *_), (left, right) in zip(bands, places, strict=True):
        if right - left > 12:
            name = f"{index + 1} {law_name(program.segments[index].law)}"
            name = name if text_width(name, font) < right - left - 6 else str(index + 1)
            write(painter, (left + right) / 2, middle, name, font, colour, align=0.5)
