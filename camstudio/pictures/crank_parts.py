"""The linkages that a crank on the arm drives, drawn as parts: a yoke, a link and slider, and a four-bar."""

import cmath
import math
from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QPainter

from camstudio.analysis.check import Check
from camstudio.arrays import Points, dot
from camstudio.caching import cached_property
from camstudio.design.errors import FieldPath
from camstudio.geometry.linkage_parts import LinkageParts, linkage_parts
from camstudio.pictures import theme
from camstudio.pictures.parts import FollowerParts, metal, point, polygon
from camstudio.pictures.tool_parts import Measure, ToolParts, arc, around, caption, draw_bar, turn_to

CRANK: FieldPath = ("tool", "crank")
LINK: FieldPath = ("tool", "link")
LINE: FieldPath = ("tool", "offset")
DIRECTION: FieldPath = ("tool", "direction")
ROCKER_PIVOT: FieldPath = ("tool", "rocker_pivot")

_SHARES = np.linspace(0, 1, 17)  # of the follower's swing
_JOINT_JUDGED = {"dead-point": "pin", "transmission-angle": "tool"}  # by the check's id


class CrankParts(ToolParts):
    def __init__(self, follower: FollowerParts) -> None:
        super().__init__(follower)
        swept = linkage_parts(self.pair, follower.stroke * _SHARES)
        assert swept
        self.swept, self.pivot = swept, complex(swept.pivot)
        longest = max(abs(bar.end[0] - bar.start[0]) for bar in swept.bars)
        self.thick = max(follower.thick, longest / 32, (self.tool.bar_width or 0.0) / 2)
        self.bar_radius = self.tool.bar_width / 2 if self.tool.bar_width else 0.9 * self.thick
        self._last: tuple[float, LinkageParts] | None = None

    def at(self, travel: float) -> LinkageParts:
        if self._last is None or self._last[0] != travel:
            parts = linkage_parts(self.pair, travel)
            assert parts
            self._last = travel, parts
        return self._last[1]

    def extent(self) -> list[complex]:
        return around(np.concatenate([self.swept.pin, self.swept.tool]), 2.5 * self.thick)

    def handles(self, travel: float) -> dict[FieldPath, complex]:
        return {CRANK: complex(self.at(travel).pin)}

    def place_of(self, check: Check) -> complex | None:
        if check.id not in _JOINT_JUDGED or check.angle is None:
            return None
        trace = self.follower.trace
        travel = float(np.interp(check.angle, trace.angle, trace.follower_motion[0]))
        return complex(getattr(self.at(travel), _JOINT_JUDGED[check.id]))

    def dimensions(self) -> dict[FieldPath, Measure]:
        pin, turn = complex(self.swept.pin[0]), math.radians(self.tool.crank_angle or 0.0)
        crank = pin - self.pivot
        middle, across = self.pivot + crank / 2, 1j * self.bar_radius * crank / abs(crank)
        return {
            CRANK: (self.pivot, pin),
            ("tool", "crank_angle"): (self.pivot, *arc(self.pivot, abs(crank) / 2, turn)),
            ("tool", "bar_width"): (middle - across, middle + across),
        }

    def draw(self, painter: QPainter, travel: float, aids: Collection[str]) -> None:
        parts = self.at(travel)
        self.draw_tool(painter, parts)
        for bar in parts.bars:
            if bar.name in ("crank", "link"):
                draw_bar(painter, bar.start, bar.end, self.bar_radius, "part" if bar.name == "crank" else "cam")
        boss = self.follower.outlines.boss_radius
        metal(painter, "part")
        painter.drawEllipse(point(self.pivot), boss, boss)
        self.draw_pins(painter, self.pivot, parts.pin, *(bar.end for bar in parts.bars if bar.name == "link"))
        if "stroke" in aids:
            self.draw_stroke(painter, *self.stroke_marks(parts))
        if "transmission" in aids and self.tool.linkage != "slot":
            self._draw_transmission(painter, parts)

    def draw_tool(self, painter: QPainter, parts: LinkageParts) -> None:
        """And what guides it, under the crank and the link."""
        raise NotImplementedError

    def stroke_marks(self, parts: LinkageParts) -> tuple[Points, complex, complex]:
        """The arguments of `draw_stroke`."""
        raise NotImplementedError

    def transmission_wedge(self, parts: LinkageParts) -> tuple[complex, float]:
        """At the far joint: along the link, and the radians from there to the rocker or the line's left normal."""
        joint = complex(parts.tool)
        back = complex(parts.pin) - joint
        other = complex(parts.rocker_pivot) - joint if parts.direction is None else 1j * parts.direction
        return back, cmath.phase(other / back)

    def _draw_transmission(self, painter: QPainter, parts: LinkageParts) -> None:
        joint, (back, turn) = complex(parts.tool), self.transmission_wedge(parts)
        radius, back = min(5.5 * self.thick, 0.6 * abs(back)), back / abs(back)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("velocity", 0.25))
        painter.drawPolygon(polygon([joint, *arc(joint, radius * back, turn, 9).tolist()]))
        outward = back * cmath.rect(1, turn / 2)
        caption(painter, joint + radius * outward, outward, f"{abs(math.degrees(turn)):.0f}°", "velocity")


class SlidingParts(CrankParts):
    """The tool keeps to a line, along which places are measured from where it stands at no lift."""

    def __init__(self, follower: FollowerParts) -> None:
        super().__init__(follower)
        assert self.swept.line
        assert self.swept.direction
        self.origin, self.direction = complex(self.swept.line[0]), self.swept.direction
        self.right = -1j * self.direction  # the stroke is marked on this side, and the transmission angle on the other

    @cached_property
    def guide(self) -> tuple[float, float]:
        """Where it starts and ends."""
        raise NotImplementedError

    @cached_property
    def far_end(self) -> float:
        """Of the line, beyond the tool and on the side away from the crank."""
        raise NotImplementedError

    def on_line(self, place: float) -> complex:
        return self.origin + place * self.direction

    def extent(self) -> list[complex]:
        marks = self.stroke_marks(self.at(0.0))[0] + 2 * self.thick * self.right
        ends = [self.on_line(place) for place in (*self.guide, self.far_end)]
        return super().extent() + around([*ends, *marks], 2.5 * self.thick)

    def handles(self, travel: float) -> dict[FieldPath, complex]:
        return super().handles(travel) | {DIRECTION: self.on_line(self.far_end)}

    def dimensions(self) -> dict[FieldPath, Measure]:
        start, turn = complex(self.swept.tool[0]), math.radians(self.tool.direction)
        return super().dimensions() | {DIRECTION: (start, *arc(start, self.stroke + 6 * self.thick, turn))}

    def draw_line(self, painter: QPainter, start: float) -> None:
        """In the line's frame."""
        painter.setPen(theme.pen("faint", 1, Qt.PenStyle.DashDotLine))
        painter.drawLine(QLineF(start, 0, self.far_end, 0))


class YokeParts(SlidingParts):
    @cached_property
    def guide(self) -> tuple[float, float]:
        start = self.stroke + 3 * self.thick
        return start, start + 4 * self.thick

    @cached_property
    def far_end(self) -> float:
        return self.guide[1] + self.stroke + 3 * self.thick

    def draw_tool(self, painter: QPainter, parts: LinkageParts) -> None:
        thick, slot, lift = self.thick, parts.bars[1], dot(parts.tool - self.origin, self.direction)
        painter.save()
        turn_to(painter, self.origin, self.direction)
        self.draw_line(painter, 0.0)
        self.draw_rails(painter, *self.guide, 0.9 * thick)
        metal(painter, "tool")
        painter.drawRect(QRectF(lift, -0.9 * thick, self.guide[1] + thick / 2, 1.8 * thick))
        painter.restore()
        # Without a width to keep to, it is drawn longer than the pin needs, so as to read as a slot on a short swing.
        spare, radius = (0j, self.bar_radius) if self.tool.bar_width else (2j * thick * self.direction, 1.7 * thick)
        draw_bar(painter, slot.start - spare, slot.end + spare, radius, "tool")
        draw_bar(painter, slot.start - spare, slot.end + spare, 1.1 * self.pin_radius, "paper")

    def extent(self) -> list[complex]:
        slot = self.swept.bars[1]
        return super().extent() + around(np.concatenate([slot.start, slot.end]), 4 * self.thick)

    def stroke_marks(self, parts: LinkageParts) -> tuple[Points, complex, complex]:
        """They follow the end of its rod."""
        beside = (self.guide[1] + self.thick / 2) * self.direction + 3 * self.thick * self.right
        return np.array([self.origin, self.on_line(self.stroke)]) + beside, parts.tool + beside, self.right


class SliderParts(SlidingParts):
    @cached_property
    def guide(self) -> tuple[float, float]:
        return -3 * self.thick, self.stroke + 3 * self.thick

    @cached_property
    def far_end(self) -> float:
        return self.guide[0] - 5 * self.thick if self.tool.side == "behind" else self.guide[1] + 5 * self.thick

    def handles(self, travel: float) -> dict[FieldPath, complex]:
        rail = self.on_line(self.guide[1] - self.thick) - 2.6 * self.thick * self.right
        return super().handles(travel) | {LINK: complex(self.at(travel).tool), LINE: rail}

    def dimensions(self) -> dict[FieldPath, Measure]:
        pin, joint = complex(self.swept.pin[0]), complex(self.swept.tool[0])
        foot = joint - 1j * self.direction * self.tool.offset
        link = pin, joint
        return super().dimensions() | {LINK: link, ("tool", "side"): link, LINE: (foot, joint)}

    def draw_tool(self, painter: QPainter, parts: LinkageParts) -> None:
        thick, lift = self.thick, dot(parts.tool - self.origin, self.direction)
        painter.save()
        turn_to(painter, self.origin, self.direction)
        self.draw_line(painter, self.stroke / 2)
        self.draw_rails(painter, *self.guide, 1.7 * thick)
        metal(painter, "tool")
        painter.drawRect(QRectF(lift - 2.5 * thick, -1.7 * thick, 5 * thick, 3.4 * thick))
        painter.restore()

    def stroke_marks(self, parts: LinkageParts) -> tuple[Points, complex, complex]:
        beside = 4 * self.thick * self.right
        return np.array([self.origin, self.on_line(self.stroke)]) + beside, parts.tool + beside, self.right


class FourBarParts(CrankParts):
    def __init__(self, follower: FollowerParts) -> None:
        super().__init__(follower)
        self.fixed = complex(self.swept.rocker_pivot)
        self.middle = complex(np.sign(self.swept.tool[len(_SHARES) // 2] - self.fixed))  # its heading at mid-stroke
        self.beyond = 1 + 3 * self.thick / (self.tool.rocker or 1.0)  # the stroke's arc, in rockers
        self.marks = self.fixed + self.beyond * (self.swept.tool[:: self.pair.transmission.sense] - self.fixed)

    def extent(self) -> list[complex]:
        return super().extent() + around([self.fixed, *self.marks], 5 * self.thick)

    def handles(self, travel: float) -> dict[FieldPath, complex]:
        return super().handles(travel) | {LINK: complex(self.at(travel).tool), ROCKER_PIVOT: self.fixed}

    def dimensions(self) -> dict[FieldPath, Measure]:
        pin, joint = complex(self.swept.pin[0]), complex(self.swept.tool[0])
        return super().dimensions() | {
            LINK: (pin, joint),
            ("tool", "side"): (pin, self.fixed),
            ("tool", "rocker"): (self.fixed, joint),
            (*ROCKER_PIVOT, "x"): (self.pivot, complex(self.fixed.real, self.pivot.imag)),
            (*ROCKER_PIVOT, "y"): (complex(self.fixed.real, self.pivot.imag), self.fixed),
        }

    def draw_tool(self, painter: QPainter, parts: LinkageParts) -> None:
        square = 1j ** round(cmath.phase(-self.middle) / (math.pi / 2))  # the nearest of the four ways
        self.draw_support(painter, self.fixed, square)
        draw_bar(painter, self.fixed, parts.tool, self.bar_radius, "tool")
        self.draw_pins(painter, self.fixed)

    def stroke_marks(self, parts: LinkageParts) -> tuple[Points, complex, complex]:
        return self.marks, self.fixed + self.beyond * (parts.tool - self.fixed), self.middle
