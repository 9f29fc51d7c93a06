"""The torque at the main shaft, and each cam's share of it, for paper."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter

from camstudio.analysis.machine import MachineAnalysis
from camstudio.design.machine_terms import machine_terms
from camstudio.design.units import TORQUE, round_step, round_ticks, short_number
from camstudio.exchange.text import one_line
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, write
from camstudio.pictures.paths import path_of
from camstudio.pictures.timing.scale import Scale
from camstudio.pictures.timing.shapes import axis_colour


def draw_drive(painter: QPainter, area: QRectF, analysis: MachineAnalysis, in_time: bool = False) -> None:
    drive, machine, font = analysis.drive, analysis.machine, theme.font(0.92)
    box = area.adjusted(46, 24, -14, -22)
    low, high = (float(pick(np.append(drive.shares, drive.torque))) for pick in (np.min, np.max))
    spare = 0.06 * (high - low) or 1.0
    low, high = min(low, 0.0) - spare, max(high, 0.0) + spare

    def y_of(torque: float) -> float:
        return box.bottom() - (torque - low) / (high - low) * box.height()

    for torque in round_ticks(low, high, round_step((high - low) / 4)):
        painter.setPen(theme.pen("grid" if torque else "faint", 0.8))
        painter.drawLine(QLineF(box.left(), y_of(torque), box.right(), y_of(torque)))
        write(painter, box.left() - 6, y_of(torque), short_number(torque), font, "muted", 1)
    scale = Scale(box.left(), box.width(), period=machine.seconds(360) if in_time else None)
    for angle, text in scale.ticks() if scale.period else machine_terms(machine).ticks(0, 360, 30):
        x = scale.x_of(angle)
        painter.setPen(theme.pen("grid", 0.8))
        painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
        write(painter, x, box.bottom() + 10, text, font, "muted", 0.5)

    # With more cams than colours, the shares are all grey and the table tells them apart.
    colours = [axis_colour(index) for index in drive.included]
    named = len(set(colours)) == len(colours)
    colours = colours if named else ["faint"] * len(colours)
    shares = list(zip(drive.included, colours, strict=False))
    across = scale.x_of(drive.angles)
    for row, colour, width in [(drive.torque, "text", 1.8), *((drive.shares[i], colour, 0.8) for i, colour in shares)]:
        down = box.bottom() - (row - low) / (high - low) * box.height()
        painter.strokePath(path_of(across + 1j * down), theme.pen(colour, width))

    x, y, bold = box.left(), area.top() + 10, theme.font(0.92, bold=True)
    x += write(painter, x, y, f"Sum, {TORQUE.unit(machine.units)}", bold, "text") + 14
    legend = [(one_line(machine.names[i]), colour) for i, colour in shares] if named else [("each cam", "muted")]
    room = (box.right() - x) / len(legend) - 14
    for name, colour in legend:
        x += write(painter, x, y, elided(name, font, room), font, colour) + 14
