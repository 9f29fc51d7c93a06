"""What the pictures of every kind of cam share. `scenes.scene_of` chooses one, which any painter can draw."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QTransform

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.check import Check, worst_first
from camstudio.analysis.checks.collisions import Collision
from camstudio.analysis.criterion import criteria
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import sampled
from camstudio.arrays import Floats, Points
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.edges import Edge, bare_edge
from camstudio.geometry.surface import untrimmed, untrimmed_run
from camstudio.pictures import theme
from camstudio.pictures.contact_marks import draw_contact
from camstudio.pictures.crank_parts import FourBarParts, SliderParts, YokeParts
from camstudio.pictures.painting import stroke_through
from camstudio.pictures.parts import FollowerParts, parts_of, point, roller_spin
from camstudio.pictures.paths import path_through
from camstudio.pictures.ratio_parts import RatioParts
from camstudio.pictures.tool_parts import ToolParts

Ends = tuple[complex, complex]  # of a dimension
Ghosts = Collection[tuple[QPainterPath, str]]  # outlines, with their colours

AIDS = {
    "base": "Base circle",
    "pitch": "Pitch curve",
    "normal": "Contact normal",
    "pressure": "Pressure angle",
    "joints": "Segment boundaries",
    "stroke": "Tool's stroke",
    "transmission": "Transmission angle",
    "lash": "Valve's lash and lift",
}
# The traits of the designs that have each, where not all do.
AIDS_WHEN = {"stroke": ("tool",), "transmission": ("slider", "four-bar"), "lash": ("valve",)}

_BY_LINKAGE: dict[str, type[ToolParts]] = {
    "ratio": RatioParts,
    "slot": YokeParts,
    "slider": SliderParts,
    "four-bar": FourBarParts,
}


def outline_of(trace: Trace) -> Points:
    return untrimmed(
        trace.mechanism.track, trace.stations, trace.contact, trace.mechanism.design.cam.base_radius / 2000
    )


def fitted(extent: list[complex] | Points, area: QRectF, turn: complex = 1) -> QTransform:
    """From the machine's frame to pixels, y upwards, with these points filling the area. `turn` is a scene's."""
    if turn != 1:
        turning = QTransform(turn.real, turn.imag, -turn.imag, turn.real, 0, 0)
        return turning * fitted(np.asarray(extent) * turn, area)
    x, y = np.real(extent), np.imag(extent)
    scale = max(min(area.width() / np.ptp(x), area.height() / np.ptp(y)), 1e-9)
    middle = area.center() - QPointF(x.min() + x.max(), -y.min() - y.max()) * (scale / 2)
    return QTransform(scale, 0, 0, -scale, middle.x(), middle.y())


def across(middle: complex, length: float, direction: complex = 1) -> Ends:
    return middle - length / 2 * direction, middle + length / 2 * direction


class Scene:
    """Everything that depends on the design alone is prepared once. Points are in the machine's frame."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis, self.design, mechanism = analysis, analysis.design, analysis.mechanism
        self.kind, self.program, self.pair = mechanism.kind, mechanism.program, mechanism.kinematics
        self.profile = analysis.trace.contact.profile
        self.chord_tolerance = self.design.cam.base_radius / 2000

    # What each kind of picture answers.

    @cached_property
    def size(self) -> float:
        """A length that sets the proportions of what the design does not fix."""
        raise NotImplementedError

    @cached_property
    def top(self) -> float:
        """The height that the cam's body reaches."""
        return self.size

    def cam_extent(self) -> list[complex]:
        """Points that take in the cam and its follower."""
        raise NotImplementedError

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        raise NotImplementedError

    def dimensions(self, at: Trace) -> dict[FieldPath, Ends]:
        """What the cam's own dimensions measure, at this one angle. One that is not given has a usual size."""
        raise NotImplementedError

    def handles(self, aids: Collection[str]) -> dict[FieldPath, complex]:
        """The dimensions that can be dragged, and where."""
        return {}

    def grip_at(self, place: complex, at: Trace, aids: Collection[str], reach: float) -> FieldPath | None:
        """The dimension that a drag from within `reach` of here would change."""
        return next((path for path, each in self.handles(aids).items() if abs(place - each) < 1.4 * reach), None)

    def station_at(self, place: complex, at: Trace) -> int | None:
        """The station whose part of the cam is drawn here."""
        raise NotImplementedError

    # What they share.

    @cached_property
    def turn(self) -> complex:
        """The machine's frame is multiplied by this unit number to stand the picture the usual way up."""
        return 1

    def fitted(self, area: QRectF) -> QTransform:
        """From the machine's frame to pixels, with the whole mechanism upright in the area."""
        return fitted(self.extent(), area, self.turn)

    def extent(self) -> list[complex]:
        """Points that take in all that the mechanism sweeps."""
        return self.cam_extent() + (self.tool.extent() if self.tool else [])

    @cached_property
    def traces(self) -> list[Trace]:
        """Of each wall."""
        trace = self.analysis.trace
        return [trace, *map(trace.on if trace.is_sketch else sampled, trace.mechanism.walls[1:])]

    @cached_property
    def bare_edges(self) -> list[Edge]:
        """The working surfaces, with the loops of an undercut left in to be seen."""
        return [
            bare_edge(track, [untrimmed_run(track, trace.stations, trace.contact, self.chord_tolerance)])
            for trace in self.traces
            for track in [trace.mechanism.track]
        ]

    @cached_property
    def edges(self) -> list[Edge]:
        """Those, closed as the parts that are cut."""
        return self.kind.closed(self.design, self.bare_edges, self.chord_tolerance)

    @cached_property
    def parts(self) -> FollowerParts:
        return parts_of(self.analysis.trace, self.size, self.top)

    @cached_property
    def tool(self) -> ToolParts | None:
        return _BY_LINKAGE[self.design.tool.linkage](self.parts) if self.design.tool else None

    @cached_property
    def pitch(self) -> QPainterPath:
        return path_through(self.analysis.trace.contact.pitch_curve)

    @cached_property
    def spin(self) -> Floats:
        return roller_spin(self.analysis.trace)

    @cached_property
    def joints(self) -> Points:
        """Where the segments meet on the surface, if they are few enough to draw."""
        angles = np.append(self.program.starts, self.program.ends[-1])
        return np.interp(angles if len(angles) < 80 else angles[:0], self.analysis.trace.angle, self.profile)

    @cached_property
    def _broken(self) -> list[Check]:
        """The worst last, to be drawn on top."""
        return worst_first([check for check in self.analysis.checks if check.status in ("fail", "warn")])[::-1]

    @cached_property
    def violations(self) -> list[tuple[str, Points]]:
        return [
            (check.status, self.stretch(start, end, check.wall.opposes))
            for check in self._broken
            if not isinstance(criteria()[check.id], Collision)
            for start, end in check.ranges[:60]
        ]

    @cached_property
    def collisions(self) -> list[tuple[Check, complex]]:
        """Each broken check on a gap between parts or on a joint's leverage, and where it is worst."""
        places = ((check, self._place_of(check)) for check in self._broken)
        return [(check, place) for check, place in places if place is not None]

    def _place_of(self, check: Check) -> complex | None:
        place = criteria()[check.id].place(self.analysis.trace, check)
        return self.tool.place_of(check) if place is None and self.tool else place

    def segment_at(self, place: complex, at: Trace) -> int | None:
        station = self.station_at(place, at)
        return None if station is None else int(self.program.segment_of[self.analysis.trace.stations.piece[station]])

    def selected(self, segment: int) -> Points:
        """In one piece, which runs on past the end of a developed track if the segment runs through 0°."""
        first, *rest = (self.stretch(*each) for each in self.program.ranges_of(segment))
        return np.append(first, rest[0] + first[-1] - rest[0][0]) if rest else first

    def stretch(self, start: float, end: float, opposite: bool = False) -> Points:
        """Part of the surface, or of the one that opposes it."""
        trace = (opposite and self.analysis.trace.opposite) or self.analysis.trace
        profile = trace.contact.profile if opposite else self.profile
        first, last = np.searchsorted(trace.angle, start), np.searchsorted(trace.angle, end, side="right")
        ends = np.interp([start, end], trace.angle, profile)
        points = np.concatenate([ends[:1], profile[first:last], ends[1:]])
        return points.conj() if trace.mechanism.wall.mirrored else points

    def gap_at(self, angle: float) -> float:
        """How far the follower has jumped off the cam."""
        jump = lift_off_of(self.analysis.trace)
        return float(jump.gap_at(np.array(angle))) if jump else 0.0

    def travel_at(self, at: Trace) -> float:
        """The follower's, at this one angle, with any jump."""
        if not (gap := self.gap_at(float(at.angle[0]))):
            return float(at.follower_motion[0, 0])
        transmission = self.pair.transmission
        return float(transmission.travel(float(at.motion[0, 0]) + transmission.sense * gap))

    def draw(
        self, painter: QPainter, at: Trace, aids: Collection[str], selection: int | None = None, ghosts: Ghosts = ()
    ) -> None:
        self.draw_behind_follower(painter, at, aids, selection, ghosts)
        self.draw_follower(painter, at, aids)
        self.draw_collisions(painter, float(at.angle[0]))

    def draw_behind_follower(
        self, painter: QPainter, at: Trace, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        self.draw_cam(painter, float(at.angle[0]), aids, selection, ghosts)

    def draw_follower(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        self.draw_parts(painter, at, aids)
        if self.touches(at):
            draw_contact(painter, at, self.size, aids)

    def draw_collisions(self, painter: QPainter, angle: float) -> None:
        for check, place in self.collisions:
            self._draw_collision(painter, check, place, angle)

    def touches(self, at: Trace) -> bool:
        """Whether the follower is on the cam."""
        return not self.gap_at(float(at.angle[0]))

    def spin_at(self, at: Trace) -> float:
        return float(np.interp(float(at.angle[0]), self.analysis.trace.angle, self.spin))

    def draw_parts(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        travel = self.travel_at(at)
        self.parts.draw(painter, travel, self.spin_at(at))
        if self.tool:
            self.tool.draw(painter, travel, aids)

    def _draw_collision(self, painter: QPainter, check: Check, place: complex, angle: float) -> None:
        """A ring at the place, which is filled and crossed while the parts are too near."""
        radius = max(self.size / 8, 2 * self.tool.thick if self.tool else 0.0)
        now = any(start - 0.5 <= angle <= end + 0.5 for start, end in check.ranges)
        painter.setPen(theme.pen(check.status, 2, Qt.PenStyle.SolidLine if now else Qt.PenStyle.DotLine))
        painter.setBrush(theme.colour(check.status, 0.3 if now else 0.0))
        painter.drawEllipse(point(place), radius, radius)
        for arm in (0.4 * radius * (1 + 1j), 0.4 * radius * (1 - 1j)) if now else ():
            painter.drawLine(point(place - arm), point(place + arm))

    def draw_marks(self, painter: QPainter, aids: Collection[str], ghosts: Ghosts) -> None:
        """The pitch curve, the violations and the ghosts, in the cam's frame."""
        size = self.size
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if "pitch" in aids and self.pair.tip.radius:
            painter.setPen(theme.pen("displacement", 1, Qt.PenStyle.DashDotLine, 0.7))
            painter.drawPath(self.pitch)
        for status, stretch in self.violations:
            if np.abs(stretch - stretch[0]).max() > size / 40:
                stroke_through(painter, stretch, status, 3)
            else:
                painter.setPen(theme.pen(status, 3))
                painter.drawEllipse(point(stretch[0]), size / 70, size / 70)
        for path, colour in ghosts:
            painter.setPen(theme.pen(colour, 1, Qt.PenStyle.DashLine if colour == "text" else Qt.PenStyle.SolidLine))
            painter.drawPath(path)
