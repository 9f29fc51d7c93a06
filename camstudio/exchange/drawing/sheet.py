"""What a sheet holds, whatever it is written as. Places are in millimetres of paper, with y upwards."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from camstudio.arrays import Floats, Points
from camstudio.caching import cached_property
from camstudio.exchange.drawing.lettering import width_of
from camstudio.geometry.arcs import Polyline

LETTERS, SMALL_LETTERS, LARGE_LETTERS = 2.5, 2.2, 3.5  # the height of a capital
DESCENT, ASCENT = 0.3, 1.1  # of that height: how far the ink may go below and above the baseline
HATCH_PITCH = 2.0
_CHORD = 0.01


@dataclass(frozen=True)
class Pen:
    width: float
    colour: int = 7  # a DXF's index, in which 7 is black on paper
    linetype: str = "CONTINUOUS"


LINETYPES = {"CENTER": (9.0, -1.2, 1.2, -1.2), "HIDDEN": (3.0, -1.0)}  # dashes, and gaps as negative lengths
_THICK, _THIN = 0.5, 0.25
# What is cut is on the layers that the bare DXF has it on.
LAYERS = {
    **dict.fromkeys(("PROFILE", "PROFILE_OUTER", "PROFILE_2", "BLANK", "BORE", "HOLES", "BALANCE"), Pen(_THICK)),
    **dict.fromkeys(("SECTION", "DEVELOPMENT", "CUTTING_PLANE", "TIMING_MARK", "SHAFT_MARK"), Pen(_THICK)),
    **dict.fromkeys(("DIMENSIONS", "NOTES", "TABLES", "INSPECTION"), Pen(_THIN)),
    "FRAME": Pen(0.7),
    "HATCH": Pen(0.18, 8),
    "CENTRE": Pen(0.18, 8, "CENTER"),
    "HIDDEN": Pen(_THIN, 8, "HIDDEN"),
    "MISSING": Pen(_THICK, 1),
}


@dataclass(frozen=True, eq=False)
class Line:
    """A chain of lines, or of arcs if it has `bulges` as a `Polyline` has."""

    layer: str
    points: Points
    closed: bool = False
    bulges: Floats | None = None

    def moved(self, by: complex) -> "Line":
        return replace(self, points=self.points + by)

    @cached_property
    def chain(self) -> Points:
        if self.bulges is None:
            return np.append(self.points, self.points[0]) if self.closed else self.points
        flat = Polyline(self.points, self.bulges).flattened(_CHORD)
        return np.append(flat, flat[0]) if self.closed else flat


@dataclass(frozen=True)
class Circle:
    layer: str
    centre: complex
    radius: float

    def moved(self, by: complex) -> "Circle":
        return replace(self, centre=self.centre + by)

    @property
    def chain(self) -> Points:
        count = 13 + int(math.pi * math.sqrt(self.radius / (2 * _CHORD)))
        return self.centre + self.radius * np.exp(1j * np.linspace(0, math.tau, count))


@dataclass(frozen=True)
class Arrowhead:
    layer: str
    tip: complex
    back: complex  # from the tip to the middle of its base

    def moved(self, by: complex) -> "Arrowhead":
        return replace(self, tip=self.tip + by)

    @property
    def chain(self) -> Points:
        return self.tip + self.back * np.array([0, 1 + 1j / 6, 1 - 1j / 6, 0])


@dataclass(frozen=True)
class Text:
    """One line, on a baseline that runs `along` a unit vector. `align` is the share of it that comes before `at`."""

    layer: str
    at: complex
    words: str
    height: float = LETTERS
    align: float = 0.0
    along: complex = 1 + 0j
    room: float = 0.0  # a width to keep clear for it, if that is more than its own

    def moved(self, by: complex) -> "Text":
        return Text(self.layer, self.at + by, self.words, self.height, self.align, self.along, self.room)

    @property
    def width(self) -> float:
        return width_of(self.words) * self.height

    @cached_property
    def chain(self) -> Points:
        """Its box, anticlockwise from the lower left corner."""
        width, low, high = max(self.width, self.room), -1j * DESCENT * self.height, 1j * ASCENT * self.height
        return self.at + self.along * (np.array([low, width + low, width + high, high, low]) - self.align * width)


Stroke = Line | Circle | Arrowhead
Primitive = Stroke | Text


@dataclass(frozen=True, eq=False)
class Hatch:
    """Lines at 45° across a polygon."""

    outline: Points
    layer: str = "HATCH"

    def moved(self, by: complex) -> "Hatch":
        return replace(self, outline=self.outline + by)

    @cached_property
    def parts(self) -> tuple[Primitive, ...]:
        along = complex(np.exp(0.25j * np.pi))
        across = (self.outline / along).imag / HATCH_PITCH
        origins = (1j * along * HATCH_PITCH * n for n in range(math.ceil(across.min()), math.ceil(across.max())))
        return tuple(
            Line(self.layer, origin + along * ends)
            for origin in origins
            for ends in crossings(self.outline, origin, along).reshape(-1, 2)
        )


@dataclass(frozen=True, eq=False)
class Dimension:
    """What is measured, and the `parts` that show it. The `points` are, for each kind:

    linear: the two features, and the end of the dimension line that is over the second
    diameter: its two ends
    radius: the centre, and the point on the arc
    angle: the vertex, a point on each leg in anticlockwise order, and the middle of the arc
    """

    kind: Literal["linear", "diameter", "radius", "angle"]
    points: tuple[complex, ...]
    template: str  # with <> in the place of the measurement
    label: Text
    strokes: tuple[Stroke, ...]
    tail: Line | None = None  # carries the dimension line on to a label that is outside it
    label_shift: complex = 0j  # what LibreCAD adds to the place of a label that is too long for its line
    keep_clear: tuple[Text, ...] = ()  # where else a program that redraws it may put the label
    layer: str = "DIMENSIONS"

    def moved(self, by: complex) -> "Dimension":
        return replace(
            self,
            points=tuple(point + by for point in self.points),
            label=self.label.moved(by),
            strokes=tuple(each.moved(by) for each in self.strokes),
            tail=self.tail and self.tail.moved(by),
            keep_clear=(),
        )

    @property
    def parts(self) -> tuple[Primitive, ...]:
        return (*self.strokes, *([self.tail] if self.tail else []), self.label)


Item = Primitive | Hatch | Dimension


def primitives(items: Iterable[Item]) -> Iterator[Primitive]:
    for item in items:
        yield from item.parts if isinstance(item, (Hatch, Dimension)) else [item]


def line(layer: str, *points: complex, closed: bool = False) -> Line:
    return Line(layer, np.array(points, complex), closed)


def rectangle(layer: str, low: complex, high: complex) -> Line:
    return line(layer, low, complex(high.real, low.imag), high, complex(low.real, high.imag), closed=True)


def corners_of(points: Points) -> tuple[complex, complex]:
    """The lower left and the upper right of the box round them."""
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())


def crossings(polygon: Points, origin: complex, along: complex) -> Floats:
    """How far along a line it meets a polygon, in order. They pair off into the stretches that are inside."""
    start = (polygon - origin) / along
    end = np.roll(start, -1)
    met = (start.imag > 0) != (end.imag > 0)
    start, end = start[met], end[met]
    return np.sort(start.real + (end - start).real * start.imag / (start - end).imag)


@dataclass(frozen=True, eq=False)
class Block:
    """Things that are moved about the sheet as one: a view with its dimensions, or a table."""

    items: tuple[Item, ...]

    @cached_property
    def corners(self) -> tuple[complex, complex]:
        return corners_of(np.concatenate([each.chain for each in primitives(self.items)]))

    @property
    def size(self) -> complex:
        return self.corners[1] - self.corners[0]

    def moved(self, by: complex) -> "Block":
        return Block(tuple(item.moved(by) for item in self.items))


@dataclass(frozen=True)
class Paper:
    name: str
    width: float
    height: float


@dataclass(frozen=True)
class Scale:
    ratio: float  # of a length on the paper to the true one
    unit: float  # the design's, in millimetres

    @property
    def per_unit(self) -> float:
        """Millimetres of paper to one of the design's units."""
        return self.ratio * self.unit

    @property
    def decimals(self) -> int:
        return decimals_for(self.unit)

    def __str__(self) -> str:
        return f"{self.ratio:.0f}:1" if self.ratio >= 1 else f"1:{1 / self.ratio:.0f}"


ANGLE_DECIMALS = 2


def decimals_for(unit: float) -> int:
    """Of a length in a unit of so many millimetres."""
    return 3 if unit == 1 else 4


@dataclass(frozen=True, eq=False)
class Sheet:
    title: str
    paper: Paper
    scale: Scale
    origins: tuple[complex, ...]  # of each group of views; the inspection points are measured from the first
    items: tuple[Item, ...]
