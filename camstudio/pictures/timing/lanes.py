"""One axis's lane: its header, its curve, its moves and the levels that interlocks set on it."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from camstudio.analysis.analyze import pending_words
from camstudio.analysis.check import listed, worst_first
from camstudio.analysis.machine import AxisAnalysis
from camstudio.analysis.valve.card import from_centre
from camstudio.design.wording import law_name
from camstudio.pictures import theme
from camstudio.pictures.painting import elided, stroke, text_width, write
from camstudio.pictures.timing import shapes
from camstudio.pictures.timing.layout import ROLE_COLOURS, Lane, Mark
from camstudio.pictures.timing.scale import Scale
from camstudio.pictures.timing.shapes import DASHED, SMALL, Labels, line_through, one_line, points_of

_LINE = 17  # pixels from one line of the header to the next
_INDENT = 28
_JOINT_ROOM = 7  # pixels that joints need on average, to be told apart


def status_of(axis: AxisAnalysis) -> tuple[str, str]:
    """Its sign and its words. A cam is not shown as passing while an essential check is not made."""
    if broken := [check.title.lower() for check in worst_first(axis.checks) if check.status == axis.status != "pass"]:
        return axis.status, f"{'Fails' if axis.status == 'fail' else 'Warns of'} {listed(broken, 3)}"
    if axis.analysis and axis.analysis.pending:
        return "unchecked", pending_words(axis.analysis)
    if axis.analysis and (unchecked := axis.analysis.unchecked):
        return "unchecked", f"Not checked: {listed([check.title.lower() for check in unchecked], 3)}"
    return "pass", "Passes every check" if axis.analysis else "A motion with no cam"


def _first_line(lane: Lane) -> int:
    return min(15, lane.height // 2 - 1)


def opener_of(lane: Lane, scale: Scale) -> QRectF:
    """The button in a lane's header that opens its cam."""
    width = text_width("Open ›", theme.font(SMALL)) + 14
    return QRectF(round(scale.left - width - 10) + 0.5, _first_line(lane) - 9.5, round(width), 19)


def draw_opener(painter: QPainter, lane: Lane, scale: Scale, lit: bool = False) -> None:
    box = opener_of(lane, scale)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.pen("accent" if lit else "line"))
    painter.setBrush(theme.colour("accent" if lit else "paper"))
    painter.drawRoundedRect(box, 4, 4)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    write(painter, box.center().x(), box.center().y(), "Open ›", theme.font(SMALL), "paper" if lit else "accent", 0.5)


def joints_of(lane: Lane, scale: Scale) -> list[tuple[int, QPointF]]:
    """The joints in view, each with the place in `lane.segments` of the one that it starts. None, if too close."""
    levels = lane.y_of(lane.axis.program.levels).tolist()
    joints = [
        (number, QPointF(scale.x_of(angle), levels[index]))
        for number, (index, start, _) in enumerate(lane.segments)
        for angle in (start, start + 360)
        if scale.shows(angle)
    ]
    return joints if len(joints) * _JOINT_ROOM < scale.width else []


def move_box(lane: Lane, left: float, right: float) -> QRectF:
    return QRectF(left + 0.5, lane.bars_top, max(right - left - 1, 1), max(lane.height - lane.bars_top - 3, 4))


def paint_lane(painter: QPainter, lane: Lane, scale: Scale, width: float, editable: bool = False) -> None:
    """With its top at 0. One that is `editable` has its handles and its button."""
    painter.fillRect(QRectF(0, 0, width, lane.height), theme.colour("paper"))
    painter.fillRect(QRectF(0, 0, scale.left, lane.height), theme.colour("chosen" if lane.chosen else "band"))
    shapes.draw_grid(painter, scale, lane.height)
    painter.setPen(theme.pen("line"))
    painter.drawLine(QLineF(0, lane.height - 1, width, lane.height - 1))
    _draw_header(painter, lane, scale, editable)
    _draw_moves(painter, lane, scale)
    labels = Labels(painter, QRectF(scale.left + 1, 0, scale.width - 2, lane.foot + 4))
    marks = sorted(lane.marks, key=lambda mark: mark.chosen)
    for mark in marks:
        draw_mark(painter, lane, scale, mark)
    _draw_curves(painter, lane, scale)
    joints = joints_of(lane, scale) if editable else []
    labels.taken += [QRectF(place.x() - 4, place.y() - 4, 8, 8) for _, place in joints]
    for mark in () if lane.is_low else reversed(marks):
        _label_mark(labels, lane, scale, mark)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(theme.pen("displacement", 1.3))
    painter.setBrush(theme.colour("paper"))
    radius = 2.2 if lane.is_low else 3.2
    for _, place in joints:
        painter.drawEllipse(place, radius, radius)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _draw_header(painter: QPainter, lane: Lane, scale: Scale, editable: bool) -> None:
    axis, bold = lane.axis.axis, theme.font(bold=True)
    sign, verdict = status_of(lane.axis)
    if lane.unfinished:
        sign, verdict = "unchecked" if sign == "pass" else sign, "Has an unfinished edit"
    if lane.chosen:
        painter.fillRect(QRectF(0, 0, 3, lane.height - 1), theme.colour("accent"))
    shapes.draw_status(painter, 15, _first_line(lane), sign)
    end = opener_of(lane, scale).left() - 4 if editable else scale.left - 8
    write(painter, _INDENT, _first_line(lane), elided(one_line(axis.name), bold, end - _INDENT), bold, "text")
    if editable:
        draw_opener(painter, lane, scale)
    if lane.height >= 26 + _LINE:
        _draw_facts(painter, lane, scale, sign, verdict)


def _draw_facts(painter: QPainter, lane: Lane, scale: Scale, sign: str, verdict: str) -> None:
    """Under the name, as many as there is room for."""
    axis, small = lane.axis.axis, theme.font(SMALL)
    delay = f"delay {scale.show(axis.delay)}"
    after = lane.ghost and replace(scale, period=lane.ghost_period or scale.period).show(lane.ghost.axis.delay)
    if after and after != scale.show(axis.delay):
        delay += f" → {after}"
    facts = [f"{axis.turns:g} turns"] * (axis.turns > 1) + ["elastic output"] * lane.axis.travel.is_elastic
    facts += ["no cam"] * (axis.design is None and sign != "pass")
    centreline = axis.design.valve.centreline if axis.design and axis.design.valve else None
    stroke_text, room = lane.show(lane.stroke), scale.left - _INDENT - 6
    count = int((lane.height - 26) // _LINE)
    if count >= 4:
        lines = [delay, f"stroke {stroke_text}", *([" · ".join(facts)] if facts else [])]
        if centreline is not None:
            lines = [lines[0], f"centreline {from_centre(centreline, 'TDC')}", *lines[1:]][: count - 1]
    else:
        turns = f" ×{axis.turns:g}" if axis.turns > 1 else ""
        both = (f"{stroke_text}{turns} · {delay}", f"{stroke_text}{turns} · {delay.removeprefix('delay ')}")
        fitting = (each for each in (*both, delay) if text_width(each, small) <= room - 12 * axis.locked)
        lines = [next(fitting, delay.removeprefix("delay "))]
    for number, line in enumerate(lines):
        locked = axis.locked and not number
        y = 16 + _LINE * (number + 1)
        used = write(painter, _INDENT, y, elided(line, small, room - 12 * locked), small, "muted")
        if locked:
            shapes.draw_padlock(painter, _INDENT + used + 8, y)
    colour = {"pass": "muted", "unchecked": "warn"}.get(sign, sign)
    left = count - len(lines)
    words = shapes.two_lines(verdict, small, room) if left > 1 else [elided(verdict, small, room)] * left
    for number, line in enumerate(words, len(lines) + 1):
        write(painter, _INDENT, 16 + _LINE * number, line, small, colour)


def _draw_moves(painter: QPainter, lane: Lane, scale: Scale) -> None:
    """Each move as a bar, and between them the dwells, with their spans on the chart's own scale."""
    font, segments, moving = theme.font(0.8), lane.axis.program.segments, {index for index, *_ in lane.moves}
    for index, start, end in lane.segments:
        pieces, segment = scale.stretches(start, end), segments[index]
        for left, right in pieces if index in moving else ():
            painter.fillRect(move_box(lane, left, right), theme.colour("displacement", 0.2))
        left, right = max(pieces, key=lambda piece: piece[1] - piece[0], default=(0, 0))
        if right - left > 14 and not lane.is_low:
            span, middle = scale.show(end - start, 4), move_box(lane, left, right).center()
            spare = right - left - 4 - 12 * segment.locked
            texts = (f"{span} {law_name(segment.law)}", span, "")
            text = next(text for text in texts if text_width(text, font) <= spare or not text)
            colour = "edge" if index in moving else "muted"
            used = write(painter, middle.x() + 6 * segment.locked, middle.y(), text, font, colour, align=0.5)
            if segment.locked:
                shapes.draw_padlock(painter, middle.x() - used / 2, middle.y(), colour)


def curve_path(lane: Lane, axis: AxisAnalysis, scale: Scale) -> QPainterPath:
    angles, values = points_of(axis, scale)
    return line_through(scale.x_of(angles), lane.y_of(values))


def _draw_curves(painter: QPainter, lane: Lane, scale: Scale) -> None:
    axis, path = lane.axis, curve_path(lane, lane.axis, scale)
    if axis.analysis:  # metal is filled in, and a motion alone is only a line
        area = QPainterPath(path)
        area.lineTo(scale.right, lane.y_of(0.0))
        area.lineTo(scale.left, lane.y_of(0.0))
        painter.fillPath(area, theme.colour("displacement", 0.09))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    if axis.travel.is_elastic or axis.travel.lash:  # what the segments ask for
        angles = np.linspace(scale.start, scale.end, round(scale.width))
        stroke(painter, line_through(scale.x_of(angles), lane.y_of(axis.commanded(angles))), "faint", 1)
    stroke(painter, path, "displacement", 1.8)
    if lane.ghost and (own := scale.for_period(lane.ghost_period)):
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(theme.pen("text", 1, DASHED))
        painter.drawPath(curve_path(lane, lane.ghost, own))
        if own.right < scale.right - 1:  # where its shorter cycle ends
            painter.drawLine(QLineF(own.right, 0, own.right, lane.bars_top))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def windows_of(mark: Mark, scale: Scale) -> list[tuple[float, float]]:
    return [piece for arc in mark.arcs for piece in scale.stretches(*arc)]


def draw_mark(painter: QPainter, lane: Lane, scale: Scale, mark: Mark) -> None:
    """A level is dashed across the lane, and solid where the axis is in that state."""
    colour, windows = ROLE_COLOURS[mark.role], windows_of(mark, scale)
    for left, right in windows if mark.chosen else ():
        painter.fillRect(QRectF(left, 0, right - left, lane.foot + 4), theme.colour(colour, 0.1))
    for _, level in mark.levels:
        y = round(lane.y_of_level(level))
        painter.setPen(theme.pen(colour, 1, DASHED, 0.9 if mark.chosen else 0.45))
        painter.drawLine(QLineF(scale.left, y, scale.right, y))
    for solid in [lane.y_of_level(level) for _, level in mark.levels] or [lane.height - 2.0]:
        for left, right in windows:
            painter.fillRect(QRectF(left, round(solid) - 1, max(right - left, 1), 2), theme.colour(colour))


def _label_mark(labels: Labels, lane: Lane, scale: Scale, mark: Mark) -> None:
    windows = sorted(windows_of(mark, scale), key=lambda piece: piece[0] - piece[1])[:2]
    along = [left + share * (right - left) for share in (0.5, 0.25, 0.75) for left, right in windows]
    middle = along[0] if along else scale.right
    along += sorted((scale.left + scale.width * step / 16 for step in range(17)), key=lambda x: abs(x - middle))
    motion = {True: "moving", False: "still", None: ""}[mark.state.moving]
    texts = [(f"{side} {lane.show(level, 6)}", lane.y_of_level(level)) for side, level in mark.levels]
    for words, y in texts or [("", lane.foot + 2)]:
        number, words = str(mark.interlock + 1), " and ".join(filter(None, [motion, words]))
        for text in (f"{number}  {mark.role} {words}", number):
            places = _clearest(lane, scale, along, y, text_width(text, theme.font(SMALL)) / 2 + 3)
            if labels.put(text, places, ROLE_COLOURS[mark.role], mark.chosen):
                break


def _clearest(lane: Lane, scale: Scale, along: list[float], y: float, half: float) -> list[tuple[float, float]]:
    """Places just over and under a level, for a label so wide. Those that hide no curve or other level come first."""
    inward = 9 if y < (lane.head + lane.foot) / 2 else -9
    heights = [y + inward, *([y - inward] if 7 <= y - inward <= lane.foot - 3 else [])]
    xs = np.clip(along, scale.left + half, scale.right - half)
    under = scale.start + (xs[:, None] + half * np.linspace(-1, 1, 9) - scale.left) * scale.per_pixel
    curve = lane.y_of(np.interp(under, *lane.axis.samples))
    highest, lowest = curve.min(axis=1), curve.max(axis=1)
    levels = [lane.y_of_level(level) for mark in lane.marks for _, level in mark.levels]
    hidden = {
        (x, height): crosses + any(abs(level - height) < 7 for level in levels)
        for height in heights
        for x, crosses in zip(along, ((highest < height + 7) & (lowest > height - 7)).tolist(), strict=True)
    }
    return sorted(hidden, key=hidden.__getitem__)
