"""Editing the motion with the mouse, on the displacement diagram."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.units import ANGLE, round_step, tidy
from camstudio.gui.plots.pane import Pane
from camstudio.gui.widgets.controls import draw_tag, sentence
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, joint_angles
from camstudio.motion.editing import Segments
from camstudio.motion.program import program_of
from camstudio.pictures import theme
from camstudio.pictures.painting import text_width, write
from camstudio.pictures.series import DISPLACEMENT

REACH = 8  # pixels

Shape = Qt.CursorShape

_FIXED_ENDS = {
    Cycle.REPEATING: "The cycle starts and ends at 0°",
    Cycle.STROKE: "The cam's length runs from 0° to 360°",
    Cycle.SECTOR: "The sector starts at 0°",
}


@dataclass(frozen=True)
class Grip:
    """Joint i starts segment i. A boundary is a joint's upright line, which moves sideways only."""

    kind: Literal["point", "joint", "boundary", "segment"]
    index: int
    point: int = 0

    @property
    def pointer(self) -> Shape:
        return {"boundary": Shape.SplitHCursor, "segment": Shape.OpenHandCursor}.get(self.kind, Shape.SizeAllCursor)

    @property
    def hint(self) -> str:
        return {
            "point": "Drag the point. Double-click it, or press Delete, to remove it.",
            "joint": "Drag sideways for its angle, or up and down for its height.",
            "boundary": "Drag to move the boundary.",
            "segment": "Drag the segment any way. Double-click to split it, or to add a point to a spline.",
        }[self.kind] + " Shift snaps finer; Esc cancels."


def _with_end_moved(segments: Segments, first: int, by: float, least: float) -> Segments:
    """A sector's joints from `first` to its end moved together, which changes its angle. All are in degrees."""
    if first < 1:
        return segments
    before, room = segments[first - 1], max(360 - joint_angles(segments)[-1], 0.0)
    span = min(max(before.span + by, min(least, before.span)), before.span + room)
    return editing.swapped(segments, first - 1, replace(before, span=tidy(span)))


class MotionEditor:
    def __init__(self, pane: Pane) -> None:
        self.pane, self.document = pane, pane.document
        self.hover: Grip | None = None
        self.grip: Grip | None = None
        self._before: Analysis = self.document.analysis
        self._pressed = self._pointer = QPointF()
        self.chosen: Grip | None = None  # the point that Delete would remove
        # As at the press, for the scales may grow during the drag.
        self._per_pixel = self._level_step = self._degrees_per_pixel = 1.0
        self._axis = ""
        self._readout = ""
        pane.decorate = self._draw if pane.series is DISPLACEMENT else None
        self.document.changed.connect(self._forget_chosen)

    def grip_at(self, at: QPointF) -> Grip | None:
        if self.document.problem:
            return None
        pane, analysis = self.pane, self.document.analysis
        program = analysis.mechanism.program
        for grip, place in self._points():
            if (place - at).manhattanLength() <= REACH + 2:
                return grip
        across = pane.pixel_of(program.joints) - at.x()
        distance = np.hypot(across, pane.pixel_y(program.levels) - at.y())
        if distance.min() <= REACH:
            return Grip("joint", int(distance.argmin()))
        nearest = int(np.abs(across).argmin())
        if abs(across[nearest]) <= REACH / 2 and 0 < nearest < len(program.segments):
            return Grip("boundary", nearest)
        angles = [min(pane.angle_at(at.x() + side), 359.999999) for side in (-REACH / 2, 0, REACH / 2)]
        heights = pane.pixel_y(analysis.at(angles).motion[0])
        if heights.min() - REACH <= at.y() <= heights.max() + REACH:
            return Grip("segment", program.segment_at(angles[1]))
        return None

    def set_hover(self, grip: Grip | None) -> None:
        if grip != self.hover:
            self.hover = grip
            self.document.said.emit(grip.hint if grip else "")
            self.pane.overlay.update()

    def press(self, grip: Grip, at: QPointF) -> None:
        self.grip, self._pressed, self._axis, self._before = grip, at, "", self.document.analysis
        self._per_pixel = (self.pane.high - self.pane.low) / self.pane.box.height()
        self._level_step = round_step((self.pane.high - self.pane.low) / 50)
        self._degrees_per_pixel = (
            self.pane.angle_at(self.pane.box.width()) - self.pane.angle_at(0)
        ) / self.pane.box.width()
        self.chosen = grip if grip.kind == "point" else None
        if grip.kind in ("segment", "point"):
            self.document.select(grip.index)

    def move(self, at: QPointF, fine: bool) -> None:
        grip, moved = self.grip, at - self._pressed
        if grip is None or (not self._axis and moved.manhattanLength() < 4):
            return
        if not self._axis:
            # One direction at a time, so that moving a boundary never disturbs a lift.
            self._axis = "x" if grip.kind == "boundary" or abs(moved.x()) > abs(moved.y()) else "y"
            self.document.begin_drag()
        elif not self.document.dragging:  # cancelled from elsewhere
            self.finish(keep=False)
            return
        self._pointer = at
        design = replace(self._before.design, segments=self._dragged(grip, moved, fine))
        refusal = self.document.drag_to(design)
        self._readout = sentence(refusal).split(". ")[0] if refusal else self._describe(grip)
        self.pane.overlay.update()

    def finish(self, keep: bool = True) -> None:
        grip, self.grip, self._readout, self.pane.shift = self.grip, None, "", 0.0
        if grip and keep:
            self.document.end_drag(f"drag {grip.kind}")
            self.chosen = grip if grip.kind == "point" else None
        elif grip:
            self.document.cancel_drag()
        self.pane.overlay.update()

    def double_click(self, at: QPointF) -> None:
        grip, document = self.grip_at(at), self.document
        if document.problem or (grip and grip.kind in ("joint", "boundary")):
            return
        program, segments = document.analysis.mechanism.program, document.design.segments
        angle = self._snap_angle(self.pane.angle_at(at.x()), False)
        index = grip.index if grip else program.segment_at(angle)
        segment, into = segments[index], float(angle - program.joints[index])
        try:
            if grip and grip.kind == "point":
                self.delete_point(grip)
            elif segment.law == "spline":
                level = document.analysis.at([angle]).motion[0, 0] if grip else self._level_at(at.y())
                more = editing.with_point(segment, into / segment.span, float(f"{level - program.levels[index]:.5g}"))
                document.edit(replace(document.design, segments=editing.swapped(segments, index, more)), "add point")
            else:
                document.edit_segments(editing.split(segments, index, into, document.cycle), "split segment")
            document.select(index)
        except DesignError as error:
            document.said.emit(sentence(error))
        self.set_hover(None)

    def delete_point(self, grip: Grip) -> None:
        segments = self.document.design.segments
        points = segments[grip.index].points
        fewer = replace(segments[grip.index], points=points[: grip.point] + points[grip.point + 1 :])
        self.document.edit_segments(editing.swapped(segments, grip.index, fewer), "delete point")

    def _forget_chosen(self) -> None:
        if self.grip is None:
            self.chosen = None

    def _dragged(self, grip: Grip, moved: QPointF, fine: bool) -> Segments:
        pane, program, segments = self.pane, self._before.mechanism.program, self._before.design.segments
        joints = [grip.index, grip.index + 1] if grip.kind == "segment" else [grip.index]
        start, level = float(program.joints[grip.index]), float(program.levels[grip.index])
        rise = -moved.y() * self._per_pixel

        def angle_from(old: float) -> float:
            return self._snap_angle(pane.angle_at(pane.pixel_of(old) + moved.x()), fine)

        if grip.kind == "point":
            segment = segments[grip.index]
            point = segment.points[grip.point]
            at = (angle_from(start + point.at * segment.span) - start) / segment.span
            height = self._snap_level(level + point.displacement + rise, fine) - level
            segments = editing.swapped(segments, grip.index, editing.with_point(segment, at, height, grip.point))
            self._hold(segments, grip.index, level)
            return segments
        if self._axis == "x" and program.cycle is Cycle.SECTOR and joints[-1] == len(segments):
            by = self._snap_angle(start + moved.x() * self._degrees_per_pixel, fine) - start
            return _with_end_moved(segments, joints[0], by, self._angle_step(fine))
        if self._axis == "x":
            return editing.slid(segments, joints[0], joints[-1], angle_from(start) - start, self._angle_step(fine))
        tied = editing.level_with(segments, joints, program.cycle)
        count = len(segments) if program.cycle.repeats else len(segments) + 1
        still = [joint for joint in range(count) if joint not in tied]
        if not still:
            return segments
        segments = editing.raised(segments, joints, self._snap_level(level + rise, fine) - level, program.cycle)
        self._hold(segments, still[0], float(program.levels[still[0]]))
        return segments

    def _hold(self, segments: Segments, joint: int, level: float) -> None:
        """Displacement is from the lowest position, so keep a joint that is not moving where it was drawn."""
        try:
            self.pane.shift = round(level - float(program_of(segments, self.document.cycle).levels[joint]), 12)
        except DesignError:
            return

    def _level_at(self, pixel: float) -> float:
        pane = self.pane
        return pane.high - pixel / pane.box.height() * (pane.high - pane.low)

    def _angle_step(self, fine: bool) -> float:
        view = self.pane.view
        return max(min(1.0, round_step((view.end - view.start) / 100)) / (10 if fine else 1), 0.001)

    def _snap_angle(self, angle: float, fine: bool) -> float:
        step = self._angle_step(fine)
        return tidy(step * round(angle / step))

    def _snap_level(self, level: float, fine: bool) -> float:
        step = self._level_step / (10 if fine else 1)
        return tidy(step * round(level / step))

    def _describe(self, grip: Grip) -> str:
        design: Design = self.document.design
        program, count = self.document.analysis.mechanism.program, len(design.segments)
        if grip.kind == "point":
            segment = design.segments[grip.index]
            point = segment.points[grip.point]
            angle, level = (
                program.joints[grip.index] + point.at * segment.span,
                program.levels[grip.index] + point.displacement,
            )
            return f"{design.show(angle, ANGLE, 6)}, {design.show(level, LIFT, 6)}"
        last = grip.index + (grip.kind == "segment")
        if self._axis == "y":
            changed = [
                (n, new)
                for n, (old, new) in enumerate(zip(self._before.design.segments, design.segments, strict=True))
                if old != new
            ]
            lifts = ", ".join(f"lift {n + 1}: {design.show(new.lift, LIFT, 6)}" for n, new in changed)
            return f"Height {design.show(program.levels[grip.index], LIFT, 6)}\n{lifts}".strip()
        if grip.index and last == count and program.cycle is Cycle.SECTOR:
            span = design.show(design.segments[grip.index - 1].span, ANGLE, 6)
            return f"Sector of {design.show(program.extent, ANGLE, 6)}\nspan {grip.index}: {span}"
        if grip.index == 0 or last == count:
            return f"{_FIXED_ENDS[program.cycle]},\nso this cannot move sideways."
        place = " to ".join(design.show(program.joints[joint], ANGLE, 6) for joint in sorted({grip.index, last}))
        spans = ", ".join(
            f"span {n + 1}: {design.show(design.segments[n].span, ANGLE, 6)}" for n in (grip.index - 1, last)
        )
        return f"{place}\n{spans}"

    def _points(self) -> list[tuple[Grip, QPointF]]:
        pane, program = self.pane, self.document.analysis.mechanism.program
        return [
            (
                Grip("point", index, number),
                QPointF(
                    pane.pixel_of(program.joints[index] + point.at * segment.span),
                    pane.pixel_y(program.levels[index] + point.displacement + pane.shift),
                ),
            )
            for index, segment in enumerate(program.segments)
            for number, point in enumerate(segment.points)
        ]

    def _draw(self, painter: QPainter) -> None:
        pane, program = self.pane, self.document.analysis.mechanism.program
        active = self.grip or self.hover
        xs, ys = pane.pixel_of(program.joints).tolist(), pane.pixel_y(program.levels + pane.shift).tolist()
        font = theme.font(0.88)
        for index, segment in enumerate(program.segments):
            left, right = max(xs[index], 0), min(xs[index + 1], pane.box.width())
            if right - left > 12:
                name = f"{index + 1} {segment.law}"
                name = name if text_width(name, font) < right - left - 6 else str(index + 1)
                write(painter, (left + right) / 2, pane.box.height() - 7, name, font, "muted", align=0.5)
        if active and active.kind == "boundary" and active.index < len(xs):
            painter.fillRect(QRectF(xs[active.index] - 1, 0, 2, pane.box.height()), theme.colour("accent", 0.6))

        roomy = len(xs) * (pane.view.end - pane.view.start) / pane.view.extent < 60
        joints = (
            [(Grip("joint", n), QPointF(x, y)) for n, (x, y) in enumerate(zip(xs, ys, strict=True))] if roomy else []
        )
        painter.setPen(theme.pen("displacement", 1.5))
        for grip, place in [*joints, *self._points()]:
            ends = active and active.kind == "segment" and grip.kind == "joint" and grip.index - active.index in (0, 1)
            painter.setBrush(theme.colour("displacement" if grip in (active, self.chosen) or ends else "paper"))
            if grip.kind == "point":
                painter.drawRect(QRectF(place.x() - 3.5, place.y() - 3.5, 7, 7))
            else:
                painter.drawEllipse(place, 4, 4)
        if self._readout:
            draw_tag(painter, self._pointer, self._readout, pane.overlay.rect())
