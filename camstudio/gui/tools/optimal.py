"""Optimal motion for a segment, and polydyne compensation for the whole cam."""

import re

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QWidget

from camstudio.analysis.analyze import analyze
from camstudio.design.angles import within_a_turn
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.typed import parse_number
from camstudio.design.units import ANGLE, LENGTH, NUMBER, SPEED, significant
from camstudio.design.wording import law_name
from camstudio.gui.dialogs.proposal import ProposalDialog, Work
from camstudio.gui.document import Document
from camstudio.gui.widgets.background import Progress
from camstudio.gui.widgets.controls import Choice, label, row
from camstudio.pictures import theme
from camstudio.pictures.painting import stroke, write
from camstudio.pictures.paths import path_through
from camstudio.synthesis.optimal import Contender, Goal, Optimum, optimal, usual_jerk
from camstudio.synthesis.polydyne import compensated

_AIMS: dict[object, str] = {
    "acceleration": "Peak acceleration",
    "velocity": "Peak velocity",
    "vibration": "Residual vibration",
}


class Rivals(QWidget):
    """The optimal motion over the best standard law."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(120)
        self.shown: tuple[Optimum, int] | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("paper"))
            if self.shown is None:
                return
            (optimum, order), font = self.shown, theme.font(0.88)
            name = "velocity" if order == 1 else "acceleration"
            curves = [(each, colour) for each, colour in ((optimum.standard, "faint"), (optimum.best, name)) if each]
            values = np.concatenate([each.motion[order] for each, _ in curves] + [[0]])
            area = QRectF(self.rect()).adjusted(8, 22, -8, -8)
            scale = area.height() / (np.ptp(values) or 1)
            transform = QTransform(area.width(), 0, 0, -scale, area.left(), area.bottom() + scale * values.min())
            painter.fillRect(QRectF(area.left(), transform.dy(), area.width(), 1), theme.colour("line"))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for each, colour in curves:
                y = each.motion[order][::6]
                stroke(painter, transform.map(path_through(np.linspace(0, 1, len(y)) + 1j * y)), colour, 2)
            write(painter, 8, 11, f"Optimal {name}", font, name)
            if optimum.standard:
                write(painter, self.width() - 8, 11, law_name(optimum.standard.segment.law), font, "muted", align=1)


class OptimalDialog(ProposalDialog):
    lines = 6

    def __init__(self, parent: QWidget, document: Document) -> None:
        self.index = document.selection
        super().__init__(
            parent, document, "Optimal motion", f"The best spline for segment {self.index + 1}, within these limits."
        )
        design, analysis = self.design, document.analysis
        shaft, segment = analysis.mechanism.shaft, design.segments[min(self.index, len(design.segments) - 1)]
        self.aim = self.watched(Choice("Aim", _AIMS))
        self.jerk = self.number_field("Jerk", hint=f"{usual_jerk():.2f}, as modified trapezoid")
        self.angle = self.number_field("Pressure angle", hint=significant(analysis.check("pressure-angle").limit or 0))
        self.radius = self.number_field("Least radius", hint=significant(analysis.check("curvature").aim or 0))
        self.speeds = [
            self.number_field("Speed", round(share * shaft.mean_speed, 1) if shaft else None) for share in (0.8, 1.2)
        ]
        whose = "cam angle" if design.valve else "angle"
        self.points = self.number_field("Precision points", hint=f"{whose} = displacement; …")
        if len(segment.points) <= 6:
            program = analysis.mechanism.program
            start, level = program.starts[self.index], program.levels[self.index]
            places = ((within_a_turn(start + p.at * segment.span), level + p.displacement) for p in segment.points)
            self.points.setText("; ".join(f"{angle:g} = {height:g}" for angle, height in places))
        self.speed_row = row(self.speeds[0], label("to"), self.speeds[1])
        self.rivals = Rivals()
        self.fields.addRow("Make least", self.aim)
        self.fields.addRow(f"Over speeds, {'cam rpm' if design.valve else 'rpm'}", self.speed_row)
        self.fields.addRow("Jerk Cj up to", self.jerk)
        self.fields.addRow("Pressure angle up to, °", self.angle)
        self.fields.addRow(f"Least radius, {design.unit(LENGTH)}", self.radius)
        self.fields.addRow("Through points", self.points)
        self.fields.addRow(self.rivals)
        self.aim.currentIndexChanged.connect(self._suit_aim)
        self._suit_aim()
        self._found: dict[Design, tuple[Optimum, int]] = {}
        self.job.done.connect(self._draw)
        self.job.failed.connect(self._draw)

    def _suit_aim(self) -> None:
        for field in self.speeds:
            field.setEnabled(self.aim.currentData() == "vibration")

    def work(self) -> Work:
        analysis, design, index, aim, found = (
            self.document.analysis,
            self.design,
            self.index,
            self.aim.currentData(),
            self._found,
        )
        slow, fast = (self.number(field, SPEED) for field in self.speeds)
        limits = self.number(self.jerk, NUMBER), self.number(self.angle, ANGLE), self.number(self.radius, LENGTH)
        goal = Goal(aim, *limits, (slow, fast) if slow and fast else None, self._precision_points())

        def score(each: Contender) -> str:
            return design.show(each.score, LIFT, 3) if aim == "vibration" else f"C{aim[0]} {each.score:.3f}"

        def run(progress: Progress) -> tuple[Design, str]:
            optimum = optimal(analysis, index, goal, progress)
            found[optimum.design] = optimum, 1 if aim == "velocity" else 2
            text, best, standard = f"The optimal spline has {score(optimum.best)}.", optimum.best, optimum.standard
            if standard and standard.within_limits:
                gain = 1 - best.score / standard.score
                text += f" The best standard law, {law_name(standard.segment.law)}, has {score(standard)}: "
                text += f"the spline's is {gain:.1%} less." if gain > 0 else "it is as good, so use that."
            elif standard:
                law = law_name(standard.segment.law)
                text += f" No standard law meets these limits; {law}, beyond them, has {score(standard)}."
            return optimum.design, text

        return run

    def _precision_points(self) -> tuple[tuple[float, float], ...]:
        points = []
        for text in filter(str.strip, self.points.text().split(";")):
            parts = re.split("[=:]", text)
            if len(parts) != 2:
                raise DesignError(
                    f'"{text.strip()[:30]}" is not a point. Write angle = displacement, as in 30 = 2.5; 60 = 12.'
                )
            angle, height = (
                parse_number(part, kind, self.design.units)
                for part, kind in zip(parts, (ANGLE, self.design.quantity(LIFT)), strict=True)
            )
            points.append((angle, height))
        return tuple(points)

    def _draw(self) -> None:
        self.rivals.shown = self._found.get(self.proposal) if self.proposal else None
        self.rivals.update()


class PolydyneDialog(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        advice = (
            "Reshapes the cam so that the load, at the far end of the elastic train, makes the motion that you "
            "designed. It holds at this speed only. The moving segments become splines, and your motion is kept."
        )
        super().__init__(parent, document, "Compensate the cam", advice)

    def work(self) -> Work:
        analysis = self.document.analysis

        def run(_: Progress) -> tuple[Design, str]:
            design = compensated(analysis)
            before, after = (
                design.show(each.check("output-error").value or 0, LIFT, 3) for each in (analysis, analyze(design))
            )
            text = f"The output error goes from {before} to {after}."
            wanted = analysis.mechanism.wanted or analysis.mechanism.program
            if any(step.order < 3 for step in wanted.discontinuities):
                text += " No cam can make the load follow a jump in acceleration: smooth laws would do better."
            return design, text

        return run
