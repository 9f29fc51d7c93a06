"""Editing the selected segment with the mouse, on the velocity and acceleration plots."""

import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.terms import terms_of
from camstudio.design.errors import DesignError
from camstudio.design.fields import fields_of
from camstudio.design.model import Design, Segment
from camstudio.design.units import round_step, significant, to_digits
from camstudio.gui.plots import rate_handles as kinds
from camstudio.gui.plots.editor import REACH, Editor, Grip, nearest, snapped
from camstudio.gui.plots.pane import Pane
from camstudio.gui.plots.rate_handles import Handle, handles_of, inflection_share
from camstudio.gui.widgets.controls import sentence
from camstudio.motion import editing, reshaping
from camstudio.motion.editing import Segments


class RateEditor(Editor):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.order = pane.series.order or 0
        self._range = pane.low, pane.high  # as at the press
        self._size = 1.0  # of the unit that was shown then

    def handles(self) -> list[tuple[Grip, QPointF]]:
        """There are none while something else is dragged, which keeps that drag quick."""
        document, pane = self.document, self.pane
        if document.problem or pane.shown.of_follower or (document.dragging and not self.grip):
            return []
        return [
            (grip, QPointF(pane.pixel_of(handle.angle), pane.pixel_y(handle.shown)))
            for grip, handle in self._handles(document.analysis, document.selection).items()
        ]

    def _handles(self, analysis: Analysis, index: int) -> dict[Grip, Handle]:
        return handles_of(analysis, index, self.order, self.pane.view.in_time(analysis))

    def grip_at(self, at: QPointF) -> Grip | None:
        pane, program = self.pane, self.document.analysis.mechanism.program
        if grip := nearest(self.handles(), at):
            return grip
        if self.order != 2 or self.document.problem or pane.shown.of_follower or pane.curve is None:
            return None
        index = program.segment_at(pane.angle_at(at.x()))
        segment, across = program.segments[index], at.x() + np.array([-REACH / 2, 0, REACH / 2])
        heights = pane.pixel_y(np.interp(across, pane.pixel_x(pane.curve.x), pane.curve.y))
        if not segment.lift or not heights.min() - REACH / 2 <= at.y() <= heights.max() + REACH / 2:
            return None
        return Grip(kinds.SHAPED_CURVE if segment.law == "shaped" else kinds.CURVE, index)

    def _hint(self, grip: Grip) -> str:
        if grip.kind is kinds.TOP_SPEED and self.document.design.segments[grip.index].locked:
            return f"Drag sideways to move the peak. To change its height, unlock segment {grip.index + 1} first."
        return grip.hint

    def press(self, grip: Grip, at: QPointF) -> None:
        super().press(grip, at)
        self._range, self._size = (self.pane.low, self.pane.high), self.pane.scale.size or 1.0

    def double_click(self, at: QPointF) -> bool:
        grip, document = self.grip_at(at), self.document
        if grip is None or grip.kind is kinds.TOP_SPEED:
            return grip is not None
        segments, index, cycle = document.design.segments, grip.index, document.cycle
        self.hover = None
        try:
            if grip.kind is kinds.KNOT:
                self.remove(grip)
            elif grip.kind is kinds.FREE_JOINT:
                self._edit(reshaping.with_joint_value(segments, index + grip.point, self.order, None), "free joint")
            elif grip.kind is kinds.SHAPED_CURVE:
                angle = self._snap_angle(self.pane.angle_at(at.x()), False)
                share = document.analysis.mechanism.program.into(index, angle) / segments[index].span
                self._edit(reshaping.with_knot_added(segments, index, min(max(share, 0), 1), cycle), "add knot")
            else:
                self._edit(editing.swapped(segments, index, reshaping.as_shaped(segments, index, cycle)), "change law")
                document.said.emit(f"Segment {index + 1} is now shaped by its knots. Drag them, or undo.")
            document.select(index)
        except DesignError as error:
            document.said.emit(sentence(error))
        return True

    def remove(self, grip: Grip) -> None:
        try:
            self._edit(reshaping.without_knot(self.document.design.segments, grip.index, grip.point), "delete knot")
        except DesignError as error:
            self.document.said.emit(sentence(error))

    def _edit(self, segments: Segments, text: str) -> None:
        self.document.edit(replace(self.document.design, segments=segments), text)

    def _dragged(self, grip: Grip, moved: QPointF, fine: bool) -> Design:
        design, index = self._before.design, grip.index
        segments, handle = design.segments, self._handles(self._before, index)[grip]
        share = handle.share + self._turned(handle.angle, moved, fine) / segments[index].span
        if grip.kind is kinds.KNOT:
            # A hand that means to go one way wanders a little the other.
            share = share if abs(moved.x()) > 2 else handle.share
            value = self._pulled(handle, moved, fine) if abs(moved.y()) > 2 else self._held_level(handle)
            segments = reshaping.with_knot_moved(
                segments, index, grip.point, share, value, self._before.mechanism.cycle
            )
        elif grip.kind is kinds.FREE_JOINT:
            value = to_digits(self._pulled(handle, moved, fine), 10)
            segments = reshaping.with_joint_value(segments, index + grip.point, self.order, value)
        elif self._axis == "x":
            segments = editing.swapped(segments, index, _inflected(segments[index], share))
        else:
            # A peak is in inverse proportion to the span, or to the part of it, that it belongs to.
            stretch = 1 / max(self._pulled(handle, moved, fine) / handle.value, 1e-3)
            if grip.kind is kinds.TOP_SPEED:
                return self._with_span(index, self._snap_angle(segments[index].span * stretch, fine), fine)
            middle = inflection_share(segments[index])
            share = 1 - (1 - middle) * stretch if grip.point else middle * stretch
            segments = editing.swapped(segments, index, _inflected(segments[index], share))
        return replace(design, segments=segments)

    def _held_level(self, handle: Handle) -> float:
        self.pane.held = self._range
        return handle.value

    def _pulled(self, handle: Handle, moved: QPointF, fine: bool) -> float:
        """The value per radian that the pointer asks for, which is a round one in the plot's unit.

        The scale holds still, to keep the handle under the pointer, until that leaves the plot.
        """
        step = round_step(1.5 * self._per_pixel / self._size) / (10 if fine else 1)
        shown = snapped((handle.shown - moved.y() * self._per_pixel) / self._size, step) * self._size
        (low, high), rim = self._range, 5 / self.pane.box.height()
        self.pane.held = min(low, shown - rim * (high - shown)), max(high, shown + rim * (shown - low))
        value = handle.value + (shown - handle.shown) / handle.gain
        return value if abs(value * handle.gain) > 1e-6 * step * self._size else 0.0

    def _with_span(self, index: int, span: float, fine: bool) -> Design:
        """A neighbour makes up the difference: a dwell if there is one, and the next segment before the last."""
        design, repeats = self._before.design, self._before.mechanism.cycle.repeats
        segments, count = design.segments, len(design.segments)
        beside = {way: segments[(index + way) % count] for way in (1, -1) if repeats or 0 <= index + way < count}
        ways = [way for way, other in beside.items() if not other.locked]
        if segments[index].locked or not ways:
            self.pane.held = self._range
            raise DesignError("the span is locked, or has no neighbour to take from. Unlock it.")
        way = min(ways, key=lambda way: beside[way].law != "dwell")
        joint = index + (way > 0)
        return editing.joints_slid(design, joint, joint, way * (span - segments[index].span), self._angle_step(fine))

    def _describe(self, grip: Grip) -> str:
        design, scale = self.document.design, self.pane.scale
        segment, handles = design.segments[grip.index], self._handles(self.document.analysis, grip.index)
        shown = handles[grip].shown if abs(handles[grip].shown) > 1e-4 * self._per_pixel else 0.0
        terms = terms_of(self.document.analysis.mechanism)
        angle = terms.exact(round(handles[grip].angle, 2))
        if grip.kind in (kinds.KNOT, kinds.FREE_JOINT):
            return f"{scale.show(shown)} at {angle}"
        if grip.kind is kinds.TOP_SPEED and self._axis == "y":
            return f"Peak {scale.show(shown)}\nspan {grip.index + 1}: {terms.span(segment.span)}"
        inflection = f"inflection {significant(segment.inflection or 0.5, 3)}"
        if grip.kind is kinds.TOP_SPEED:
            return f"Peak at {angle}\n{inflection}"
        peaks = " and ".join(scale.number(each.shown) for key, each in handles.items() if key.kind is kinds.PEAK)
        return f"Peaks {peaks} {scale.unit}\n{inflection}"

    def _draw(self, painter: QPainter) -> None:
        self._draw_handles(painter, self.handles())


def _inflected(segment: Segment, share: float) -> Segment:
    """With its peak velocity at this share of the span from its start, as far as the law allows."""
    bounds = fields_of(Segment)["inflection"].bounds
    inflection = round(min(max(share if segment.lift > 0 else 1 - share, bounds["ge"]), bounds["le"]), 5)
    return replace(segment, inflection=None if inflection == 0.5 else inflection)
