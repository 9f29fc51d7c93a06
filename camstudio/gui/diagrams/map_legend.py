"""The design map's colours, and the words that say what they do and do not promise."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import listed
from camstudio.analysis.criterion import criteria
from camstudio.design.angles import signed
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.synthesis.design_map import DesignMap
from camstudio.synthesis.survey import IMPOSSIBLE

# These checks have their plot's colour. Any other is given a hue that is free.
_AS_PLOTTED = {
    IMPOSSIBLE: "skipped",
    "pressure-angle": "pressure_angle",
    "curvature": "warn",
    "contact-stress": "stress",
    "contact-loss": "force",
}
_HUES = np.r_[0:70:5, 180:360:5]  # in degrees, without the greens
_FAILS, _LACKS_MARGIN = 0.46, 0.17  # opacities
_LINE, _SWATCH = 16, 11  # pixels


class Entry(NamedTuple):
    swatches: tuple[QColor, ...]
    text: str


class Legend:
    def __init__(self, result: DesignMap, analysis: Analysis) -> None:
        self.result = result
        unjudged = *result.left_out, *(each.title for each in analysis.unchecked)
        self.unjudged = [title.lower() for title in dict.fromkeys(unjudged)]
        cautions = (each for each in analysis.checks if each.status == "warn" and not each.marginal)
        self.cautions = [each.title.lower() for each in cautions if each.title not in unjudged]
        shown = [int(number) for number in np.unique(result.failing) if number >= 0]
        self.colours = dict(zip(shown, _colours_of([result.checks[number] for number in shown]), strict=True))
        self.clear = theme.colour("skipped", 0.1) if result.everywhere else theme.colour("pass", 0.27)
        self.entries = [Entry((self.clear,), self._clear_text()), *map(self._entry, shown)]
        if result.marginal.any():
            self.entries.append(Entry((), "A faint tint does not fail, but is short of its margin."))

    def cells(self) -> np.ndarray:
        """Shape (x, y, 4): red, green, blue and opacity."""
        palette = np.array([[self.clear.getRgb()] * 2] * (len(self.result.checks) + 1), np.uint8)
        for number, colour in self.colours.items():
            palette[number] = np.array([_tint(colour, marginal).getRgb() for marginal in (False, True)])
        return palette[self.result.failing, self.result.marginal.astype(int)]

    def caveats(self) -> list[str]:
        """Sentences for the caption."""
        notes = []
        if self.result.everywhere:
            titles = listed([title.lower() for title in self.result.everywhere], 9)
            notes.append(f"Failing or short of margin whatever these dimensions: {titles}.")
        if self.unjudged:
            notes.append(f"The map does not judge {listed(self.unjudged, 9)}.")
        if self.cautions:
            notes.append(f"It does not paint the warning on {listed(self.cautions, 9)}.")
        return notes

    def height(self, width: float) -> float:
        return self._places(width)[-1][1] + _LINE + 4

    def draw(self, painter: QPainter, width: float) -> None:
        for entry, (x, y) in zip(self.entries, self._places(width), strict=True):
            for number, colour in enumerate(entry.swatches):
                painter.fillRect(QRectF(x + number * _SWATCH, y + 4, _SWATCH, _SWATCH), colour)
            left, ink = x + len(entry.swatches) * _SWATCH + 3, "text" if entry.swatches else "muted"
            write(painter, left, y + 9, entry.text, theme.font(0.88), ink)

    def _places(self, width: float) -> list[tuple[float, float]]:
        """The top left of each entry, in lines that wrap."""
        places: list[tuple[float, float]] = []
        x, y = 8.0, 0.0
        for entry in self.entries:
            needed = len(entry.swatches) * _SWATCH + 3 + text_width(entry.text, theme.font(0.88))
            if places and x + needed > width:
                x, y = 8.0, y + _LINE
            places.append((x, y))
            x += needed + 11
        return places

    def _clear_text(self) -> str:
        text = "Passes so far" if self.unjudged else "Passes"
        if self.result.everywhere:
            text = f"Passes all but {listed([title.lower() for title in self.result.everywhere], 3)}"
        return f"{text}; not judged: {listed(self.unjudged, 3)}" if self.unjudged else text

    def _entry(self, number: int) -> Entry:
        id, marginal = self.result.checks[number], self.result.marginal[self.result.failing == number]
        swatches = tuple(_tint(self.colours[number], bool(each)) for each in np.unique(marginal))
        return Entry(swatches, "Cannot be built" if id == IMPOSSIBLE else criteria()[id].title)


def _colours_of(ids: list[str]) -> list[QColor]:
    """Each check without a plot takes, in turn, the hue that is furthest from those in use."""
    colours = {id: theme.colour(_AS_PLOTTED[id]) for id in ids if id in _AS_PLOTTED}
    taken = [theme.colour("pass").hue(), *(colour.hue() for id, colour in colours.items() if id != IMPOSSIBLE)]
    for id in ids:
        if id not in colours:
            apart = np.abs(signed(_HUES[:, None] - np.array(taken))).min(axis=1)
            taken.append(int(_HUES[apart.argmax()]))
            colours[id] = QColor.fromHsl(taken[-1], 200, 165 if theme.is_dark() else 105)
    return [colours[id] for id in ids]


def _tint(colour: QColor, marginal: bool) -> QColor:
    tint = QColor(colour)
    tint.setAlphaF(_LACKS_MARGIN if marginal else _FAILS)
    return tint
