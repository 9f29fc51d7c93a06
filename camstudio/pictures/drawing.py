"""The cam's dimensioned drawing, for paper. Lengths on the page are pixels at 96 to the inch."""

import cmath
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.assembly import assembly_notes
from camstudio.arrays import Points, true_runs
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, LENGTH
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.parts import point, polygon
from camstudio.pictures.paths import loop_through
from camstudio.pictures.printed import DASHED
from camstudio.pictures.scene import fitted
from camstudio.pictures.scenes import scene_of


class _Pencil:
    """Dimension lines and notes, placed by points on the page."""

    def __init__(self, painter: QPainter, to_page: QTransform) -> None:
        self.painter, self.to_page = painter, to_page

    def at(self, place: complex) -> complex:
        mapped = self.to_page.map(point(place))
        return complex(mapped.x(), mapped.y())

    def line(self, start: complex, end: complex, arrows: int = 0) -> None:
        self.painter.setPen(theme.pen("muted", 0.7))
        self.painter.setBrush(theme.colour("muted"))
        self.painter.drawLine(point(start), point(end))
        for tip, tail in ((end, start), (start, end))[:arrows]:
            back = 9 * (tail - tip) / abs(tail - tip)
            self.painter.drawPolygon(polygon([tip, tip + back * (1 + 0.25j), tip + back * (1 - 0.25j)]))

    def note(self, place: complex, text: str) -> None:
        half = text_width(text, theme.font()) / 2 + 3
        self.painter.fillRect(QRectF(place.real - half, place.imag - 8, 2 * half, 16), theme.colour("paper"))
        write(self.painter, place.real, place.imag, text, theme.font(), "text", 0.5)


def draw_dimensioned(painter: QPainter, area: QRectF, analysis: Analysis, outlines: list[Points]) -> None:
    """The cam at 0°, or its developed track. `outlines` start with those of its walls."""
    design, mechanism, everything = analysis.design, analysis.mechanism, np.concatenate(outlines)
    kind, program = mechanism.kind, mechanism.program
    if kind.developed:  # heights count from the drum's end
        drum_end = np.array([everything.real.min(), everything.real.max()], complex)
        outlines, everything = [*outlines, drum_end], np.append(everything, drum_end)
    pencil = _Pencil(painter, fitted(everything, area.adjusted(40, 60, -90, -100)))
    dashed = [number for number, wall in enumerate(kind.walls) if wall.mirrored]
    for number, outline in enumerate(outlines + [each.points for each in kind.openings(design) if not kind.developed]):
        style = DASHED if number in dashed else Qt.PenStyle.SolidLine
        painter.strokePath(pencil.to_page.map(loop_through(outline)), theme.pen("edge", 1.5, style))

    beyond = pencil.at(complex(everything.real.max(), everything.imag.min())) + 52 + 34j
    for values, across in ((everything.real, True), (everything.imag, False)):
        feet = [pencil.at(everything[end]) for end in (values.argmin(), values.argmax())]
        first, last = (complex(z.real, beyond.imag) if across else complex(beyond.real, z.imag) for z in feet)
        for start, end, arrows in ((feet[0], first, 0), (feet[1], last, 0), (first, last, 2)):
            pencil.line(start, end, arrows)
        pencil.note((first + last) / 2, _size(design, np.ptp(values)))

    # Where the follower touches at 0°, and at the other end of an open cam's travel.
    wall, side = (mechanism.walls[1], -1) if kind.grooved else (mechanism, 1)  # a groove has no room for the note
    ends = wall.at([0.0] if program.cycle.repeats else [0.0, program.extent]).contact
    normals = side * ends.profile_normal.conj()
    for angle, place, normal in zip(ends.angle, ends.profile, normals, strict=True):
        pencil.line(pencil.at(place) + 26 * normal, pencil.at(place), 1)
        pencil.note(pencil.at(place) + 38 * normal, design.show(float(angle), ANGLE))

    notes = _BY_BLANK[kind.blank](pencil, analysis)
    for number in dashed:
        notes.append(
            f"The second cam is dashed, with base R {_size(design, kind.base_of(design, kind.walls[number]))}."
        )
    notes += assembly_notes(mechanism)
    if kind.grooved:
        round_ends = "" if program.cycle.repeats else ", with round ends"
        notes.append(f"The groove is {_size(design, kind.groove_width(design))} wide{round_ends}.")
    for row, note in enumerate(notes):
        pencil.note(complex(area.center().x(), beyond.imag + 24 + 17 * row), note)


def draw_mechanism(painter: QPainter, area: QRectF, analysis: Analysis) -> None:
    """The whole of it at 0°, with its linkage."""
    scene = scene_of(analysis)
    painter.save()
    painter.setClipRect(area)
    painter.setTransform(scene.fitted(area.adjusted(20, 16, -20, -10)))
    scene.draw(painter, analysis.at([0.0]), ("base", "stroke", "transmission", "lash"))
    painter.restore()


def _size(design: Design, length: float) -> str:
    return design.show(float(length), LENGTH, 5)


def _disc(pencil: _Pencil, analysis: Analysis) -> list[str]:
    design, profile, painter = analysis.design, analysis.trace.contact.profile, pencil.painter
    axis, tip = pencil.at(0), profile[int(np.abs(profile).argmax())]
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(theme.pen("faint", 0.8, DASHED))
    radius = design.cam.base_radius * pencil.to_page.m11()
    painter.drawEllipse(point(axis), radius, radius)
    painter.drawLines([QLineF(point(axis - arm), point(axis + arm)) for arm in (14, 14j)])
    for place, text in ((cmath.rect(design.cam.base_radius, cmath.phase(tip) + 2.4), "base R"), (tip, "R")):
        pencil.line(axis, pencil.at(place), 1)
        pencil.note(pencil.at(0.72 * place), f"{text} {_size(design, abs(place))}")
    if design.cam.bore:
        edge = cmath.rect(design.cam.bore / 2, cmath.phase(tip) - 1.3)
        pencil.line(pencil.at(edge * 2), pencil.at(edge), 1)
        pencil.note(pencil.at(edge * 2), f"Ø {_size(design, design.cam.bore)}")
    return []


def _bar(pencil: _Pencil, analysis: Analysis) -> list[str]:
    """The track's least and greatest heights, from the back."""
    profile = analysis.trace.contact.profile
    for pick in (np.min, np.max):
        level = true_runs(np.isclose(profile.imag, pick(profile.imag)))
        place = profile[list(max(level, key=lambda run: abs(profile[run[1]] - profile[run[0]])))].mean()
        pencil.line(pencil.at(place.real), pencil.at(place), 2)
        pencil.note(pencil.at(place.real + 0.5j * place.imag), _size(analysis.design, place.imag))
    return []


def _drum(pencil: _Pencil, analysis: Analysis) -> list[str]:
    design, cam = analysis.design, analysis.design.cam
    pitch, depth = 2 * (cam.pitch_radius or 0.0), cam.width or 0.0
    diameters = {"outside": pitch + depth, "pitch": pitch, "track's floor": pitch - depth, "bore": cam.bore}
    sizes = ",  ".join(f"{name} Ø {_size(design, value)}" for name, value in diameters.items() if value)
    return [*_bar(pencil, analysis), f"Drum: {sizes}"]


# Each adds the dimensions of its own kind of blank, and returns notes to go under the drawing.
_BY_BLANK: dict[str, Callable[[_Pencil, Analysis], list[str]]] = {"disc": _disc, "bar": _bar, "drum": _drum}
