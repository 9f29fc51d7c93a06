"""A poppet valve with its spring, guide and seat, in a section of the cylinder head.

Its own frame has the closed valve's tip at the origin, and x along the way that it opens. The design gives none of its
sizes, so they are in proportion to the cam's.
"""

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPolygonF

from camstudio.caching import cached_property
from camstudio.pictures import theme
from camstudio.pictures.parts import draw_spring, hatched, metal, polygon
from camstudio.pictures.tool_parts import caption, turn_to

_BEND = np.linspace(0, 1, 7)


def _curve(start: complex, towards: complex, end: complex) -> list[complex]:
    return list(((1 - _BEND) ** 2 * start + 2 * _BEND * (1 - _BEND) * towards + _BEND**2 * end).tolist())


class Poppet:
    """`room` is the radius of a bucket that the spring must fit in, and that the head must reach round."""

    def __init__(self, tip: complex, direction: complex, size: float, stroke: float, room: float | None = None) -> None:
        self.tip, self.direction, self.size, self.stroke = tip, direction, size, stroke
        self.stem = 0.1 * size  # its radius, like those of the coil and the head
        self.coil = max(min(0.4 * size, 0.72 * (room or size)), 2.2 * self.stem)
        self.head = 0.55 * size
        self.retainer = 0.22 * size
        self.deck = self.retainer + max(1.15 * size, 2.6 * stroke)  # on which the spring stands
        self.seat = self.deck + 1.2 * size
        self.half_width = max(0.85 * size, (room or 0.0) + 0.22 * size)

    def placed(self, own: complex) -> complex:
        """In the machine's frame."""
        return self.tip + self.direction * own

    def extent(self) -> list[complex]:
        ends = 0.0, self.seat + self.stroke + 0.15 * self.size
        return [self.placed(complex(end, side * self.half_width)) for end in ends for side in (-1, 1)]

    @cached_property
    def _casting(self) -> list[QPolygonF]:
        """The wall of the port, its roof beyond the guide, and its floor."""
        size, deck, seat, edge, guide = self.size, self.deck, self.seat, self.half_width, 1.9 * self.stem
        rim, throat = complex(seat, self.head), complex(seat - 0.12 * size, self.head - 0.12 * size)
        wall = _curve(throat, throat - 0.42 * size, complex(deck + 0.55 * size, guide))
        roof = _curve(
            complex(deck + 0.42 * size, guide), complex(deck + 0.3 * size, 0.45 * edge), deck + 0.28 * size + 1j * edge
        )
        floor = _curve(throat, throat - 0.22 * size, complex(seat - 0.36 * size, edge))
        near = [complex(deck, guide), complex(deck, edge), complex(seat, edge), rim, *wall]
        far = [complex(deck, edge), complex(deck, guide), *roof], [complex(seat, edge), rim, *floor]
        return [polygon(z.conjugate() for z in near), *map(polygon, far)]

    @cached_property
    def _lower_half(self) -> list[complex]:
        """From the stem round the head. Its face lies on the seat's, at 45°."""
        size, seat = self.size, self.seat
        face = complex(seat - 0.1 * size, self.head - 0.1 * size)
        tulip = _curve(complex(seat - 0.5 * size, self.stem), complex(seat - 0.16 * size, self.stem), face)
        side = [*tulip, complex(seat, self.head), complex(seat + 0.06 * size, self.head)]
        return [*side, *(z.conjugate() for z in reversed(side))]

    def draw(self, painter: QPainter, lift: float) -> None:
        size, stem, deck = self.size, self.stem, self.deck
        painter.save()
        turn_to(painter, self.tip, self.direction)
        for shape in self._casting:
            hatched(painter, shape)
        metal(painter, "cam")
        painter.drawRect(QRectF(deck - 0.3 * size, -1.9 * stem, 0.9 * size, 3.8 * stem))
        painter.translate(lift, 0)
        metal(painter, "tool")
        painter.drawPolygon(polygon([1j * stem, *self._lower_half, -1j * stem]))
        draw_spring(painter, complex(self.retainer + 0.07 * size), complex(deck - lift), self.coil)
        metal(painter, "part")
        flange = 1j * (self.coil + 0.5 * stem)
        side = [flange, flange + 0.07 * size, 0.5 * flange + 0.07 * size, 1.5j * stem + 0.2 * size]
        painter.drawPolygon(polygon(self.retainer + z for z in (*side, *(z.conjugate() for z in reversed(side)))))
        painter.restore()

    def mark_lash(self, painter: QPainter, gap: QRectF, reach: float, text: str) -> None:
        """A band over the gap, which is in its own frame, and a line out to the words."""
        middle = gap.center().x()
        painter.save()
        turn_to(painter, self.tip, self.direction)
        painter.fillRect(gap, theme.colour("paper"))
        painter.fillRect(gap, theme.colour("warn", 0.55))
        painter.setPen(theme.pen("warn"))
        painter.drawLine(QLineF(middle, gap.bottom(), middle, reach))
        painter.restore()
        caption(painter, self.placed(complex(middle, reach)), 1j * self.direction, text, "warn")

    def mark_lift(self, painter: QPainter, lift: float, text: str) -> None:
        """Beside the head."""
        place = complex(self.seat + max(lift, 0.18 * self.size), self.head + self.stem)
        caption(painter, self.placed(place), 1j * self.direction, text, "displacement")
