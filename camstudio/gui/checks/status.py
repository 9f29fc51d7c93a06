"""The bottom line: the state at the cursor, or something that was just said."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QSize, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.terms import terms_of
from camstudio.design.rates import PER_SECOND
from camstudio.design.units import ANGLE, FORCE, LENGTH, significant, with_unit
from camstudio.exchange.findings import tally
from camstudio.gui.checks.summary import summary_of
from camstudio.gui.document import Document
from camstudio.gui.plots.units import units_of
from camstudio.gui.widgets.icons import icon
from camstudio.motion.shaft import RPM
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, write
from camstudio.pictures.series import MOTION

DRAGGING = "Shift snaps finer; Esc cancels."


class Badge(NamedTuple):
    """A verdict at the right-hand end."""

    text: str
    icon: str
    icon_colour: str
    colour: str


class StatusLine(QWidget):
    """Painted by hand, because a label would lay the whole window out again on every frame."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.message = ""
        self._in_drag: list[Badge] | None = None
        self.units = units_of(document)
        self.units.changed.connect(self.update)
        self._timer = QTimer(self, singleShot=True, interval=9000)
        self._timer.timeout.connect(self._forget)
        document.said.connect(self._say)
        document.changed.connect(self._changed)
        document.judged.connect(self.update)
        document.cursor_moved.connect(self._forget)

    def _changed(self) -> None:
        """In a drag the plots have the readings, so only a new verdict is worth painting."""
        shown, self._in_drag = self._in_drag, self.badges() if self.document.dragging else None
        if self._in_drag and not shown:
            self.message = ""  # it was said of the design as it was
        if shown is None or shown != self._in_drag:
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(400, self.fontMetrics().height() + 4)

    def reading(self) -> str:
        at, design = self.document.at_cursor(), self.document.analysis.design
        terms = terms_of(at.mechanism)
        parts = [f"At {terms.cursor(self.document.cursor)}"]
        if shaft := at.mechanism.shaft:
            parts[0] += f", {significant(round(1000 * float(shaft.time(at.angle)[0]), 6))} ms"
            if not shaft.steady:
                parts[0] += f", {terms.speed(float(np.ravel(shaft.rates(at.angle)[0])[0]) / RPM)}"
        parts.append(self._motion(at))
        values = {
            "pressure angle": (np.abs(at.contact.pressure_angle), ANGLE),
            "radius of curvature": (at.contact.surface_radius, LENGTH),
        }
        jump = lift_off_of(self.document.analysis.trace)
        if at.governing_forces and not (jump and jump.gap_at(at.angle)[0]):
            values["normal force"] = at.governing_forces.normal, FORCE
        parts += [
            f"{name} {design.show(round(float(value[0]), 7), quantity)}"
            for name, (value, quantity) in values.items()
            if np.isfinite(value[0])
        ]
        return "     ".join(parts)

    def _motion(self, at: Trace) -> str:
        """The displacement, velocity and acceleration, whose units say which is which."""
        analysis, rates = self.document.analysis, self.units.rates
        motion = at.timed if rates in PER_SECOND and at.timed is not None else at.motion
        figures = []
        for series, value in zip(MOTION[:3], motion[:, 0].tolist(), strict=False):
            scale = series.scale(analysis.trace, rates)
            figures.append(with_unit(round(value / (scale.size or 1), 7), scale.unit))
        name = "tool" if analysis.design.tool and not analysis.design.valve else "displacement"
        whose = " of the cam" if analysis.design.valve and rates not in PER_SECOND else ""
        return f"{name} {', '.join(figures)}{whose}"

    def _say(self, message: str) -> None:
        self.message = message
        self._timer.start()
        self.update()

    def _forget(self) -> None:
        self.message = ""
        self.update()

    def verdict(self) -> str:
        if self.document.problem:
            return "Checks out of date"
        analysis, summary = self.document.analysis, summary_of(self.document)
        if analysis.trace.is_sketch and analysis.status == "pass":
            return ". ".join(filter(None, [summary.missing, summary.pending]))
        made = replace(analysis, checks=tuple(check for check in analysis.checks if not check.pending))
        return ". ".join(filter(None, [tally(made), summary.missing, summary.pending]))

    def badges(self) -> list[Badge]:
        summary = summary_of(self.document)
        colour = "warn" if summary.missing or summary.pending else "muted"
        return [Badge(self.verdict(), summary.icon, summary.colour, colour)]

    def paintEvent(self, event: QPaintEvent) -> None:
        middle, font, badges = self.height() // 2, theme.font(), self.badges()
        edge, room = self.width() - 6, 0.66 * self.width() / len(badges)
        with QPainter(self) as painter:
            for badge in reversed(badges):
                edge -= round(write(painter, edge, middle, elided(badge.text, font, room), font, badge.colour, 1)) + 22
                icon(badge.icon, badge.icon_colour).paint(painter, edge, middle - 8, 16, 16)
                edge -= 16
            text = elided(self.message or (DRAGGING if self.document.dragging else self.reading()), font, edge)
            write(
                painter,
                6,
                middle,
                text,
                font,
                "accent" if self.message else "faint" if self.document.problem else "text",
            )
