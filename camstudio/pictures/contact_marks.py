"""The point of contact, its normal, and the pressure angle with its figure."""

import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.mechanism import Trace
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.parts import point, polygon
from camstudio.pictures.tool_parts import on_screen

_SHARES = np.linspace(0, 1, 12)


def draw_contact(painter: QPainter, at: Trace, size: float, aids: Collection[str]) -> None:
    """At one angle. `size` is the scene's."""
    contact, pair = at.contact, at.mechanism.kinematics
    place, normal = complex(contact.point[0]), complex(contact.normal[0])
    apex = place if pair.tip.has_face else complex(contact.centre[0])
    painter.setPen(theme.pen("pressure_angle", 1.3))
    if "normal" in aids or "pressure" in aids:
        painter.drawLine(point(place - 0.3 * size * normal), point(apex + 0.62 * size * normal))
    if "pressure" in aids:
        angle = float(contact.pressure_angle[0])
        turn = -pair.cam.sense * math.radians(angle)
        wedge = apex + 0.55 * size * normal * np.exp(1j * turn * _SHARES)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("pressure_angle", 0.22))
        painter.drawPolygon(polygon([apex, *wedge.tolist()]))
        # The figure keeps away from a slide's stem, from the spring over an arm, and from the valve beyond a finger.
        side = 1j if turn < -1e-9 else -1j
        if pair.guide.turn_per_travel:
            side = -1j if at.mechanism.design.valve else 1j
        edge = complex(wedge[-1] if turn * side.imag > 0 else wedge[0])
        _write_beside(painter, edge + 0.04 * size * normal * side, normal * side, f"{abs(angle):.1f}°")
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.colour("pressure_angle"))
    painter.drawEllipse(point(place), size / 55, size / 55)


def _write_beside(painter: QPainter, place: complex, outward: complex, text: str) -> None:
    where, left = painter.transform().map(point(place)), on_screen(painter, outward).real < 0
    painter.save()
    painter.resetTransform()
    font = theme.font(bold=True)
    half = text_width(text, font) / 2 + 3
    x, y = where.x() + (half + 12) * (-1 if left else 1), where.y()
    painter.fillRect(round(x - half), round(y) - 8, round(2 * half), 16, theme.colour("paper", 0.8))
    write(painter, x, y, text, font, "pressure_angle", 0.5)
    painter.restore()
