"""What lies between a cam and its valve: a bucket, a lifter with a push rod and a rocker, or a finger.

Each part that a collision check judges keeps the outline that the check takes.
"""

import cmath
import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPen, QPolygonF

from camstudio.analysis.mechanism import Trace
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.parts import Bar
from camstudio.pictures import theme
from camstudio.pictures.crank_parts import DIRECTION, CrankParts
from camstudio.pictures.parts import OFFSET, ArmParts, FollowerParts, SlideParts, ground, metal, point, polygon
from camstudio.pictures.tool_parts import Measure, ToolParts, arc, draw_bar, turn_to


class Tappet(SlideParts):
    """A stem in its guide, as any slide has, but with no spring of its own. It pushes on something at its `end`."""

    room: float | None = None  # the radius that it leaves for a spring inside it

    def __init__(self, trace: Trace, size: float, top: float) -> None:
        super().__init__(trace, size, top)
        self.sprung, self.bearings = False, self.bearings[:2]

    @property
    def end(self) -> complex:
        """With the follower at its lowest."""
        return self.guide.anchor + 1j * self.stem_top

    def extent(self, bare: bool = False) -> list[complex]:
        return [*super().extent(bare), self.end]


class Bucket(Tappet):
    """A flat face that is guided by its own skirt, in a bore that starts clear of all that the cam sweeps."""

    def __init__(self, trace: Trace, size: float, top: float) -> None:
        super().__init__(trace, size, top)
        self.room = float(self.outlines.face[1])
        self.skirt = self.stroke + 0.55 * size
        self.bore = size * 1.03, self.guide.rest + self.stroke + self.skirt  # from and to

    @property
    def end(self) -> complex:
        return self.guide.anchor + 1j * (self.guide.rest + 0.2 * self.size)

    def extent(self, bare: bool = False) -> list[complex]:
        half = self.outlines.face[1] + 0.22 * self.size
        return [self.guide.anchor + complex(side * half, height) for side in (-1, 1) for height in self.bore]

    def handle(self) -> dict[FieldPath, complex]:
        return {
            OFFSET: self.guide.anchor + complex(self.outlines.face[1] + 0.11 * self.size, self.bore[1] - self.block)
        }

    @cached_property
    def _cup(self) -> QPolygonF:
        size, half = self.size, float(self.outlines.face[1])
        inner, pad, crown = half - min(0.06 * size, 0.2 * half), min(0.15 * size, 0.5 * half), 0.14j * size
        side = [half, half + 1j * self.skirt, inner + 1j * self.skirt, inner + crown, pad + crown, pad + 0.2j * size]
        return polygon([*side, *(-complex(z).conjugate() for z in reversed(side))])

    def draw(self, painter: QPainter, travel: float, spin: float, bare: bool = False) -> None:
        half, (start, end) = float(self.outlines.face[1]), self.bore
        for left in (half, -half - 0.22 * self.size):
            ground(painter, QRectF(self.guide.anchor.real + left, start, 0.22 * self.size, end - start))
        painter.save()
        painter.translate(point(complex(self.guide.carried(0j, travel))))
        metal(painter, "part")
        painter.drawPolygon(self._cup)
        painter.restore()


class Linkage(ToolParts):
    """The valve's stem is square to a round pad, so the valve moves exactly as the design says that the tool does."""

    direction: complex  # in which the valve opens
    pad_radius: float

    def pad(self, travel: float) -> complex:
        """Its centre."""
        raise NotImplementedError

    @property
    def end(self) -> complex:
        """The pad's face at no lift, on the valve's axis. That runs through the middle of the pad's wander."""
        seen = np.array([self.pad(share * self.follower.stroke) for share in (0, 0.25, 0.5, 0.75, 1)]) / self.direction
        return complex(seen[0].real + self.pad_radius, (seen.imag.min() + seen.imag.max()) / 2) * self.direction


class PushRod(Linkage):
    """The rocker lies level at mid-stroke. The design gives only the ratio of its arms."""

    direction = -1j

    def __init__(self, follower: FollowerParts) -> None:
        super().__init__(follower)
        assert isinstance(follower, Tappet)
        size, self.ratio, self.foot = follower.size, self.tool.ratio or 1.0, follower.end
        self.thick, self.pad_radius = follower.thick, 0.14 * size
        self.arm = max(2.4 * size / (1 + self.ratio), 1.2 * follower.stroke)  # on the push rod's side
        height = max(3.9 * size, self.foot.imag + follower.stroke + size)
        self.fulcrum = complex(self.foot.real + self.arm, height)

    def _heading(self, travel: float) -> complex:
        """From the fulcrum to the pad."""
        return cmath.rect(1, -math.asin(min(max((travel - self.follower.stroke / 2) / self.arm, -1), 1)))

    def pad(self, travel: float) -> complex:
        return self.fulcrum + self.ratio * self.arm * self._heading(travel)

    def extent(self) -> list[complex]:
        above = 1j * (self.stroke / 2 + 0.3 * self.follower.size)
        return [self.fulcrum - 1.2 * self.arm + above, self.fulcrum + self.ratio * self.arm + above]

    def dimensions(self) -> dict[FieldPath, Measure]:
        above = self.fulcrum + 0.45j * self.follower.size
        return {("tool", "ratio"): (above, above + self.ratio * self.arm)}

    @cached_property
    def _rocker(self) -> QPainterPath:
        size = self.follower.size
        return _hull((-self.arm, 0.13 * size), (0j, 0.27 * size), (self.ratio * self.arm, self.pad_radius))

    def draw(self, painter: QPainter, travel: float, aids: Collection[str]) -> None:
        size, heading = self.follower.size, self._heading(travel)
        socket = self.fulcrum - self.arm * heading
        painter.save()
        turn_to(painter, self.fulcrum, -1j)
        ground(painter, QRectF(0.75 * size, -0.36 * size, 0.16 * size, 0.72 * size))
        metal(painter, "cam")
        painter.drawPolygon(polygon(size * z for z in (0.75 - 0.27j, -0.15j, 0.15j, 0.75 + 0.27j)))
        painter.restore()
        draw_bar(painter, self.foot + 1j * (travel + 1.2 * self.thick), socket, 1.2 * self.thick, "cam")
        painter.save()
        turn_to(painter, self.fulcrum, heading)
        metal(painter, "part")
        painter.drawPath(self._rocker)
        painter.restore()
        metal(painter, "paper")
        painter.drawEllipse(point(self.fulcrum), 0.12 * size, 0.12 * size)
        painter.drawEllipse(point(socket), 0.05 * size, 0.05 * size)


class FingerArm(ArmParts):
    """The arm and the crank as one piece. Its spring is the valve's, and it stands on the post that `Finger` draws."""

    @cached_property
    def _body(self) -> list[QPolygonF]:
        tool = self.design.tool
        assert tool
        pad = cmath.rect(tool.crank or 0.0, math.radians(tool.crank_angle or 0.0) + self.guide.rest)
        radius, boss = crank_radius(self), self.outlines.boss_radius
        shapes = Bar(0j, pad, radius, radius).outline, boss * np.exp(1j * np.linspace(0, math.tau, 25))
        return [*self._shapes, *(polygon(shape.tolist()) for shape in shapes)]

    def draw(self, painter: QPainter, travel: float, spin: float, bare: bool = False) -> None:
        swing, boss = self.guide.rest + travel, self.outlines.boss_radius
        painter.save()
        turn_to(painter, self.guide.anchor, cmath.rect(1, -swing))
        self._draw_tip(painter, spin + swing)
        painter.setBrush(theme.colour("part"))
        for pen in (theme.pen("edge", 2), QPen(Qt.PenStyle.NoPen)):  # the second pass hides where the shapes meet
            painter.setPen(pen)
            for shape in self._body:
                painter.drawPolygon(shape)
        metal(painter, "paper")
        painter.drawEllipse(QPointF(), boss / 2.4, boss / 2.4)
        self._draw_pin(painter)
        painter.restore()


class Finger(CrankParts, Linkage):
    """The crank is the finger's reach to the valve, and the round end of it is the pad."""

    def __init__(self, follower: FollowerParts) -> None:
        super().__init__(follower)
        assert self.swept.direction
        self.direction = self.swept.direction
        self.pad_radius = crank_radius(follower)

    def pad(self, travel: float) -> complex:
        return complex(self.at(travel).pin)

    def extent(self) -> list[complex]:
        boss = self.follower.outlines.boss_radius + 0.15 * self.follower.size
        post = [
            self.pivot + self.direction * complex(along, side * boss)
            for along in (-boss, self._post)
            for side in (-1, 1)
        ]
        return [*post, *(self.swept.pin[[0, -1]] + 1j * self.direction * self.pad_radius).tolist()]

    def dimensions(self) -> dict[FieldPath, Measure]:
        start, turn = self.pad(0.0), math.radians(self.tool.direction)
        return super().dimensions() | {DIRECTION: (start, *arc(start, self.stroke + 6 * self.thick, turn))}

    @property
    def _post(self) -> float:
        """Its length."""
        return self.follower.outlines.boss_radius + 1.1 * self.follower.size

    def draw(self, painter: QPainter, travel: float, aids: Collection[str]) -> None:
        size, boss = self.follower.size, self.follower.outlines.boss_radius
        painter.save()
        turn_to(painter, self.pivot, self.direction)
        ground(painter, QRectF(self._post - 0.65 * size, -boss - 0.15 * size, 0.65 * size, 2 * boss + 0.3 * size))
        metal(painter, "cam")
        painter.drawRect(QRectF(0, -0.6 * boss, self._post - 0.7 * size, 1.2 * boss))
        painter.drawRect(QRectF(self._post - 0.8 * size, -boss, 0.68 * size, 2 * boss))
        painter.restore()


def crank_radius(follower: FollowerParts) -> float:
    """Half the width of a finger's reach to its valve."""
    tool = follower.design.tool
    return tool.bar_width / 2 if tool and tool.bar_width else 2 * follower.thick


def _hull(*circles: tuple[complex, float]) -> QPainterPath:
    """Round three circles on the x axis, of which the middle one is the largest."""
    (left, small), (middle, large), (right, other) = circles
    lean = [math.asin((large - radius) / abs(centre - middle)) for centre, radius in ((left, small), (right, other))]
    quarter = math.pi / 2
    arcs = (
        (right, other, 0.0, quarter - lean[1]),
        (middle, large, quarter - lean[1], quarter + lean[0]),
        (left, small, quarter + lean[0], math.pi),
    )
    top = np.concatenate([centre + radius * np.exp(1j * np.linspace(a, b, 6)) for centre, radius, a, b in arcs])
    path = QPainterPath(QPointF(top[0].real, 0))
    path.addPolygon(polygon([*top.tolist(), *top[::-1].conj().tolist()]))
    return path
