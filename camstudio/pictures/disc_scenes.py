"""The pictures of cams that turn in the plane."""

import cmath
import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from camstudio.analysis.drive import openings_with_balance
from camstudio.analysis.mechanism import Trace
from camstudio.arrays import Floats
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.design.model import HubHoles, Keyway
from camstudio.geometry.outlines import points_of
from camstudio.pictures import theme
from camstudio.pictures.painting import fill, stroke
from camstudio.pictures.parts import FollowerParts, parts_of, point, polygon, roller_spin
from camstudio.pictures.paths import loop_through, path_through
from camstudio.pictures.scene import Ends, Ghosts, Scene, across

BASE: FieldPath = ("cam", "base_radius")
_SLANT = cmath.exp(-0.6j)  # of a dimension from the axis
_ARROW = -np.exp(1j * np.linspace(-0.55, 0.55, 12))  # which shows the rotation, anticlockwise


class DiscScene(Scene):
    @cached_property
    def size(self) -> float:
        return float(np.abs(self.profile).max())

    @cached_property
    def outlines(self) -> list[QPainterPath]:
        return [loop_through(edge.points) for edge in self.edges]

    @cached_property
    def openings(self) -> QPainterPath:
        path = QPainterPath()
        trace = self.analysis.trace  # a sketch does not wait for a balancing hole to be placed
        for each in self.kind.openings(self.design) if trace.is_sketch else openings_with_balance(trace):
            if each.keyed:
                path.addPath(loop_through(each.points))
            else:
                path.addEllipse(point(each.centre), each.radius, each.radius)
        return path

    def cam_extent(self) -> list[complex]:
        reach = self.size + (self.parts.radius if self.pair.tip.rolls else 0.0)
        return [reach * (-1 - 1j), reach * (1 + 1j), *self.parts.extent()]

    def handles(self, aids: Collection[str]) -> dict[FieldPath, complex]:
        return ({BASE: -1j * self.design.cam.base_radius} if "base" in aids else {}) | self.parts.handle()

    def grip_at(self, place: complex, at: Trace, aids: Collection[str], reach: float) -> FieldPath | None:
        if path := super().grip_at(place, at, aids, reach):
            return path
        if "base" in aids and abs(abs(place) - self.design.cam.base_radius) < reach:
            return BASE
        return self.parts.grip_at(place, float(at.follower_motion[0, 0]), reach)

    def station_at(self, place: complex, at: Trace) -> int | None:
        apart = np.abs(np.angle(self.profile * np.conj(self.pair.cam.in_cam_frame(np.array([place]), at.angle))))
        nearest = int(apart.argmin())
        return nearest if abs(place) <= 1.1 * abs(self.profile[nearest]) and apart[nearest] < 0.2 else None

    def dimensions(self, at: Trace) -> dict[FieldPath, Ends]:
        cam, turn = self.design.cam, complex(at.contact.to_cam[0]).conjugate()
        base, bore = cam.base_radius, (cam.bore or cam.base_radius / 2) / 2
        key, holes = cam.keyway or Keyway(bore / 2, bore / 3), cam.holes or HubHoles(4, base / 6, base + bore)
        to_key, to_hole = (turn * cmath.rect(1, math.radians(each.angle)) for each in (key, holes))
        return {
            BASE: (0j, base * _SLANT),
            ("cam", "bore"): across(0j, 2 * bore, _SLANT),
            ("cam", "keyway", "depth"): (bore * to_key, (bore + key.depth) * to_key),
            ("cam", "keyway", "width"): across((bore + key.depth) * to_key, key.width, 1j * to_key),
            ("cam", "holes", "circle"): across(0j, holes.circle, to_hole),
            ("cam", "holes", "diameter"): across(holes.circle / 2 * to_hole, holes.diameter),
        }

    def fill_body(self, painter: QPainter) -> None:
        """In the cam's frame."""
        fill(painter, self.outlines[0], theme.colour("cam"))

    def draw_cam(
        self, painter: QPainter, angle: float, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        cam, sense, size = self.design.cam, self.pair.cam.sense, self.size
        painter.save()
        painter.rotate(sense * angle)
        self.fill_body(painter)
        if selection is not None:
            fill(painter, path_through(np.append(self.selected(selection), 0)), theme.colour("accent", 0.17))
        if "joints" in aids:
            painter.setPen(theme.pen("faint"))
            painter.drawLines([QLineF(QPointF(), point(end)) for end in self.joints.tolist()])
        stroke(painter, self.outlines[0], "edge", 1)
        fill(painter, self.openings, theme.colour("paper"))
        painter.setPen(theme.pen("edge"))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawPath(self.openings)
        painter.drawLines([QLineF(-size / 20, 0, size / 20, 0), QLineF(0, -size / 20, 0, size / 20)])
        self.draw_marks(painter, aids, ghosts)
        painter.restore()
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if "base" in aids:
            painter.setPen(theme.pen("muted", 1, Qt.PenStyle.DashLine))
            painter.drawEllipse(QPointF(), cam.base_radius, cam.base_radius)
        radius = (cam.base_radius + min((cam.bore or 0.0) / 2, cam.base_radius)) / 2
        _draw_rotation(painter, radius, sense, size, not self.program.cycle.repeats)


class GrooveScene(DiscScene):
    @cached_property
    def size(self) -> float:
        return float(abs(points_of(self.kind.plate_round(self.design, self.edges, self.chord_tolerance))[0]))

    @cached_property
    def groove(self) -> QPainterPath:
        """An open one's two edges are the same slot."""
        path = QPainterPath(self.outlines[1])
        if self.program.cycle.repeats:
            path.addPath(self.outlines[0])
        return path

    def cam_extent(self) -> list[complex]:
        return [self.size * (-1 - 1j), self.size * (1 + 1j), *self.parts.extent()]

    def fill_body(self, painter: QPainter) -> None:
        plate = QPainterPath()
        plate.addEllipse(QPointF(), self.size, self.size)
        fill(painter, plate, theme.colour("cam"))
        stroke(painter, plate, "edge", 1)
        fill(painter, self.groove, theme.colour("part", 0.8))
        stroke(painter, self.outlines[1], "edge", 1)


class ConjugateScene(DiscScene):
    @cached_property
    def second(self) -> FollowerParts:
        """In the mirror of the x axis."""
        return parts_of(self.traces[1], self.size)

    @cached_property
    def second_spin(self) -> Floats:
        return roller_spin(self.traces[1])

    def cam_extent(self) -> list[complex]:
        corner = (1 + 1j) * float(np.abs(self.traces[1].contact.point).max())
        return [*super().cam_extent(), -corner, corner, *(z.conjugate() for z in self.second.extent(bare=True))]

    def dimensions(self, at: Trace) -> dict[FieldPath, Ends]:
        assert at.opposite
        contact, cam, pivot = at.opposite.contact, self.design.cam, complex(self.pair.guide.anchor)
        place, centre, normal = (
            complex(each[0]).conjugate() for each in (contact.point, contact.centre, contact.normal)
        )
        offset = self.kind.as_seen_by(self.design, at.opposite.mechanism.wall).follower.face_offset
        return super().dimensions(at) | {
            ("cam", "second_base_radius"): (0j, -(cam.second_base_radius or cam.base_radius) * _SLANT.conjugate()),
            ("cam", "clearance"): (place, place + (cam.clearance or 0.0) * normal),
            ("follower", "second_radius"): (centre, centre - self.second.radius * normal),
            ("follower", "second_arm_length"): (pivot, centre),
            ("follower", "second_face_offset"): (pivot, pivot - offset * normal),
        }

    def fill_body(self, painter: QPainter) -> None:
        fill(painter, self.outlines[1], theme.colour("part", 0.7))
        super().fill_body(painter)
        stroke(painter, self.outlines[1], "muted", 1, 0.7)  # also where the first hides it

    def draw_behind_follower(
        self, painter: QPainter, at: Trace, aids: Collection[str], selection: int | None, ghosts: Ghosts
    ) -> None:
        assert at.opposite
        travel, second = float(at.opposite.follower_motion[0, 0]), self.second
        other_tip = complex(second.guide.carried(1j * min(second.outlines.tip_back, 0), travel)).conjugate()
        self.parts.draw_yoke(painter, float(at.follower_motion[0, 0]), other_tip)
        super().draw_behind_follower(painter, at, aids, selection, ghosts)

    def draw_parts(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        assert at.opposite
        spin = float(np.interp(float(at.angle[0]), self.traces[1].angle, self.second_spin))
        painter.save()
        painter.scale(1, -1)
        self.second.draw(painter, float(at.opposite.follower_motion[0, 0]), spin, bare=True)
        painter.restore()
        super().draw_parts(painter, at, aids)


def _draw_rotation(painter: QPainter, radius: float, sense: int, size: float, and_back: bool) -> None:
    arc = radius * _ARROW[::sense]
    heading = 1j * sense * arc[-1] / radius * min(size / 14, radius / 3)
    painter.setPen(theme.pen("muted"))
    painter.drawPolyline(polygon(arc))
    painter.drawPolyline(polygon(arc[-1] - heading * z for z in (cmath.exp(0.4j), 0, cmath.exp(-0.4j))))
    if and_back:
        painter.drawPolyline(
            polygon(arc[0] + heading * z * arc[0] / arc[-1] for z in (cmath.exp(0.4j), 0, cmath.exp(-0.4j)))
        )
