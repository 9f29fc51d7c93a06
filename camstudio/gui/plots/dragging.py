"""Editing the motion with the mouse, on the displacement diagram."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from camstudio.analysis.terms import terms_of
from camstudio.design.angles import signed
from camstudio.design.errors import DesignError
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.terms import CAMSHAFT
from camstudio.design.units import round_step, tidy, to_digits
from camstudio.gui.plots.editor import REACH, Editor, Grip, GripKind, Pointer, nearest, snapped
from camstudio.gui.plots.name_strip import STRIP_HEIGHT, draw_names
from camstudio.gui.widgets.controls import sentence
from camstudio.motion import editing
from camstudio.motion.cycle import Cycle, joint_angles
from camstudio.motion.editing import Segments
from camstudio.motion.program import program_of
from camstudio.pictures import theme
from camstudio.pictures.bands import angle_in, bands_of

POINT = GripKind("point", "Drag the point. Double-click it, or press Delete, to remove it.", removable=True)
JOINT = GripKind("joint", "Drag sideways for its angle, or up and down for its height.")
BOUNDARY = GripKind("boundary", "Drag to move the boundary.", Pointer.SplitHCursor, "x")  # a joint's upright line
SEGMENT = GripKind(
    "segment",
    "Drag the segment any way. Double-click to split it, or to add a point to a spline.",
    Pointer.OpenHandCursor,
)
CYCLE = GripKind("cycle", "Drag the names sideways to shift the whole cycle.", Pointer.SizeHorCursor, "x")

_FIXED_ENDS = {Cycle.STROKE: "The cam's length runs from 0° to 360°", Cycle.SECTOR: "The sector starts at 0°"}


def _with_end_moved(segments: Segments, first: int, by: float, least: float) -> Segments:
    """A sector's joints from `first` to its end moved together, which changes its angle. All are in degrees."""
    if first < 1:
        return segments
    before, room = segments[first - 1], max(360 - joint_angles(segments)[-1], 0.0)
    span = min(max(before.span + by, min(least, before.span)), before.span + room)
    return editing.swapped(segments, first - 1, replace(before, span=tidy(span)))


class MotionEditor(Editor):
    """While the follower is shown in the place of its tool, only the timing can be dragged."""

    footer = STRIP_HEIGHT

    def grip_at(self, at: QPointF) -> Grip | None:
        if self.document.problem:
            return None
        pane, analysis = self.pane, self.document.analysis
        program, joints = analysis.mechanism.program, self._joints()
        if not pane.shown.of_follower and (grip := nearest(self._points(), at) or nearest(joints, at)):
            return grip
        if program.cycle.repeats and at.y() >= pane.box.height() - STRIP_HEIGHT:
            return Grip(CYCLE, 0)
        joint, place = min(joints, key=lambda each: abs(each[1].x() - at.x()))
        inner = 0 < joint.index < len(program.segments)
        if abs(place.x() - at.x()) <= REACH / 2 and (inner or program.cycle.start):
            return Grip(BOUNDARY, joint.index)
        angles = [min(pane.angle_at(at.x() + side), 359.999999) for side in (-REACH / 2, 0, REACH / 2)]
        heights = pane.pixel_y(analysis.at(angles).motion[0])
        if heights.min() - REACH <= at.y() <= heights.max() + REACH and not pane.shown.of_follower:
            return Grip(SEGMENT, program.segment_at(angles[1]))
        return None

    def press(self, grip: Grip, at: QPointF) -> None:
        super().press(grip, at)
        if grip.kind in (SEGMENT, POINT):
            self.document.select(grip.index)
        elif grip.kind is CYCLE:
            self.document.select(self._before.mechanism.program.segment_at(self.pane.angle_at(at.x())))

    def double_click(self, at: QPointF) -> bool:
        grip, document = self.grip_at(at), self.document
        if document.problem or (grip and grip.kind in (JOINT, BOUNDARY, CYCLE)) or self.pane.shown.of_follower:
            return grip is not None
        program, segments = document.analysis.mechanism.program, document.design.segments
        angle = self._snap_angle(self.pane.angle_at(at.x()), False)
        index = grip.index if grip else program.segment_at(angle)
        segment, into = segments[index], program.into(index, angle)
        try:
            if grip and grip.kind is POINT:
                self.remove(grip)
            elif segment.law == "spline":
                level = document.analysis.at([angle]).motion[0, 0] if grip else self.pane.value_at(at.y())
                more = editing.with_point(segment, into / segment.span, to_digits(level - program.levels[index], 5))
                document.edit(replace(document.design, segments=editing.swapped(segments, index, more)), "add point")
            else:
                document.edit_segments(editing.split(segments, index, into, document.cycle), "split segment")
            document.select(index)
        except DesignError as error:
            document.said.emit(sentence(error))
        self.hover = None
        return True

    def remove(self, grip: Grip) -> None:
        segments = self.document.design.segments
        points = segments[grip.index].points
        fewer = replace(segments[grip.index], points=points[: grip.point] + points[grip.point + 1 :])
        self.document.edit_segments(editing.swapped(segments, grip.index, fewer), "delete point")

    def _dragged(self, grip: Grip, moved: QPointF, fine: bool) -> Design:
        design, program = self._before.design, self._before.mechanism.program
        if grip.kind is POINT or self._axis == "y":
            return replace(design, segments=self._raised(grip, moved, fine))
        first, last = grip.index, grip.index + (grip.kind is SEGMENT)
        start = float(np.append(program.starts, program.ends[-1])[first])
        if grip.kind is CYCLE:
            # The names go with the pointer, and the start lands on a round angle.
            by = self._turned(self.pane.angle_at(self._pressed.x()), moved, True)
            return editing.with_start(design, self._snap_angle(start + by, fine))
        if program.cycle is Cycle.SECTOR and last == len(design.segments):
            per_pixel = program.extent / float(self.pane.view.x_of(self._before, program.extent)) * self._x_per_pixel
            by = self._snap_angle(start + moved.x() * per_pixel, fine) - start
            return replace(design, segments=_with_end_moved(design.segments, first, by, self._angle_step(fine)))
        return editing.joints_slid(design, first, last, self._turned(start, moved, fine), self._angle_step(fine))

    def _raised(self, grip: Grip, moved: QPointF, fine: bool) -> Segments:
        program, segments = self._before.mechanism.program, self._before.design.segments
        level, rise = float(program.levels[grip.index]), -moved.y() * self._per_pixel
        step = round_step(self._per_pixel * self.pane.box.height() / 50) / (10 if fine else 1)
        if grip.kind is POINT:
            segment = segments[grip.index]
            point = segment.points[grip.point]
            at = point.at + self._turned(angle_in(program, grip.index, point.at), moved, fine) / segment.span
            height = snapped(level + point.displacement + rise, step) - level
            segments = editing.swapped(segments, grip.index, editing.with_point(segment, at, height, grip.point))
            self._hold(segments, grip.index, level)
            return segments
        joints = [grip.index, grip.index + 1] if grip.kind is SEGMENT else [grip.index]
        tied = editing.level_with(segments, joints, program.cycle)
        count = len(segments) if program.cycle.repeats else len(segments) + 1
        still = [joint for joint in range(count) if joint not in tied]
        if not still:
            return segments
        segments = editing.raised(segments, joints, snapped(level + rise, step) - level, program.cycle)
        self._hold(segments, still[0], float(program.levels[still[0]]))
        return segments

    def _hold(self, segments: Segments, joint: int, level: float) -> None:
        """Displacement is from the lowest position, so keep a joint that is not moving where it was drawn."""
        try:
            self.pane.shift = round(level - float(program_of(segments, self.document.cycle).levels[joint]), 12)
        except DesignError:
            return

    def _describe(self, grip: Grip) -> str:
        design: Design = self.document.design
        program, count = self.document.analysis.mechanism.program, len(design.segments)
        terms = terms_of(self.document.analysis.mechanism)
        if grip.kind is CYCLE:
            by = round(signed(program.cycle.start - self._before.mechanism.cycle.start), 9)
            way = f"\n{terms.span(abs(by))} {'later' if by > 0 else 'earlier'}" if by else ""
            if terms.dead_centres():
                start = CAMSHAFT.exact(program.cycle.start)
                return f"Segment 1 starts at {start} on the cam\nThe lobe keeps its centreline"
            return f"Segment 1 starts at {terms.exact(program.cycle.start)}{way}"
        if grip.kind is POINT:
            point = design.segments[grip.index].points[grip.point]
            angle, level = angle_in(program, grip.index, point.at), program.levels[grip.index] + point.displacement
            return f"{terms.exact(angle)}, {design.show(level, LIFT, 6)}"
        last = grip.index + (grip.kind is SEGMENT)
        if self._axis == "y":
            changed = [
                (n, new)
                for n, (old, new) in enumerate(zip(self._before.design.segments, design.segments, strict=True))
                if old != new
            ]
            lifts = ", ".join(f"lift {n + 1}: {design.show(new.lift, LIFT, 6)}" for n, new in changed)
            return f"Height {design.show(program.levels[grip.index], LIFT, 6)}\n{lifts}".strip()
        if grip.index and last == count and program.cycle is Cycle.SECTOR:
            span = terms.span(design.segments[grip.index - 1].span)
            return f"Sector of {terms.span(program.extent)}\nspan {grip.index}: {span}"
        if (grip.index == 0 or last == count) and not program.cycle.repeats:
            return f"{_FIXED_ENDS[program.cycle]},\nso this cannot move sideways."
        angles = [program.starts[grip.index]] if grip.index < count else []
        angles += [program.ends[last - 1]] if last > grip.index or not angles else []
        spans = ", ".join(
            f"span {n + 1}: {terms.span(design.segments[n].span)}"
            for n in dict.fromkeys(((grip.index - 1) % count, last % count))
        )
        return f"{' to '.join(terms.exact(angle) for angle in angles)}\n{spans}"

    def _joints(self) -> list[tuple[Grip, QPointF]]:
        """Joint i starts segment i. One at 0° of a cycle is at 360° too."""
        pane, program = self.pane, self.document.analysis.mechanism.program
        numbers, angles = list(range(len(program.segments))), program.starts.tolist()
        for index, _, end in bands_of(program):
            if end == program.extent == program.ends[index]:
                numbers.append(index + 1)
                angles.append(end)
        xs, ys = pane.pixel_of(np.array(angles)).tolist(), pane.pixel_y(program.levels[numbers] + pane.shift).tolist()
        return [(Grip(JOINT, number), QPointF(x, y)) for number, x, y in zip(numbers, xs, ys, strict=True)]

    def _points(self) -> list[tuple[Grip, QPointF]]:
        pane, program = self.pane, self.document.analysis.mechanism.program
        return [
            (
                Grip(POINT, index, number),
                QPointF(
                    pane.pixel_of(angle_in(program, index, point.at)),
                    pane.pixel_y(program.levels[index] + point.displacement + pane.shift),
                ),
            )
            for index, segment in enumerate(program.segments)
            for number, point in enumerate(segment.points)
        ]

    def _draw(self, painter: QPainter) -> None:
        pane, active, joints = self.pane, self.grip or self.hover, self._joints()
        draw_names(painter, pane, lit=active is not None and active.kind is CYCLE)
        for joint, place in joints if active and active.kind is BOUNDARY else ():
            if active and joint.index == active.index:
                painter.fillRect(QRectF(place.x() - 1, 0, 2, pane.box.height()), theme.colour("accent", 0.6))
        if not pane.shown.of_follower:
            roomy = len(joints) * (pane.view.end - pane.view.start) / pane.view.extent < 60
            ends = [Grip(JOINT, active.index + side) for side in (0, 1)] if active and active.kind is SEGMENT else []
            self._draw_handles(painter, [*joints * roomy, *self._points()], ends)
