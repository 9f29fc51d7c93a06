"""The picture of a disc that works a valve. It is turned so that the valve hangs down, as it does in an engine."""

from collections.abc import Collection

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.valve.position import commanded_lift, valve_position
from camstudio.caching import cached_property
from camstudio.design.units import LENGTH
from camstudio.pictures.disc_scenes import DiscScene
from camstudio.pictures.parts import FollowerParts
from camstudio.pictures.poppet import Poppet
from camstudio.pictures.valve_trains import Bucket, Finger, FingerArm, Linkage, PushRod, Tappet

_ROCKER_RATIOS = 0.5, 3.0  # beyond these it is no rocker, and is drawn as any ratio is
_LEAST_LASH_DRAWN = 0.07  # of the cam's size. The true lash would be thinner than a line
_ROUND = np.exp(1j * np.linspace(0, 2 * np.pi, 16, endpoint=False))


def is_a_valve_train(analysis: Analysis) -> bool:
    """Whether a design with a valve has one of the three trains that have a picture."""
    tool = analysis.design.tool
    if tool and tool.linkage == "ratio":
        return _ROCKER_RATIOS[0] <= (tool.ratio or 0.0) <= _ROCKER_RATIOS[1]
    return tool is None or tool.linkage == "slot"


class ValveScene(DiscScene):
    @cached_property
    def lash(self) -> float:
        assert self.design.valve
        return self.design.valve.lash

    @cached_property
    def parts(self) -> FollowerParts:
        """A guide that the design gives is drawn where it says, and so round a stem."""
        trace = self.analysis.trace
        if self.design.oscillating:
            return FingerArm(trace, self.size, self.top)
        plain = self.analysis.mechanism.tip.shape == "flat" and not self.analysis.mechanism.bearings
        return (Bucket if plain else Tappet)(trace, self.size, self.top)

    @cached_property
    def tool(self) -> Linkage | None:
        if self.design.tool is None:
            return None
        return Finger(self.parts) if self.design.oscillating else PushRod(self.parts)

    @cached_property
    def valve(self) -> Poppet:
        if self.tool:
            end, direction, room = self.tool.end, self.tool.direction, None
        else:
            assert isinstance(self.parts, Tappet)
            end, direction, room = self.parts.end, 1j, self.parts.room
        valve = Poppet(end + self.lash * direction, direction, self.size, self.program.stroke, room)
        if isinstance(self.parts, Bucket) and not self.tool:  # its bore is in the head
            self.parts.bore = self.parts.bore[0], valve.placed(valve.deck).imag
        return valve

    @cached_property
    def turn(self) -> complex:
        return -1j / self.valve.direction

    def cam_extent(self) -> list[complex]:
        """Outlines and not boxes, as they are turned."""
        follower = self.tool.extent() if isinstance(self.tool, Finger) else self.parts.extent()
        reach = self.size + (self.parts.radius if self.pair.tip.rolls else 0.0)
        return [*(reach * _ROUND).tolist(), *follower]

    def extent(self) -> list[complex]:
        return super().extent() + self.valve.extent()

    def draw_follower(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        """A bucket's pressure angle is always 0°, and its figure would lie on the spring."""
        super().draw_follower(painter, at, set(aids) - {"pressure"} if isinstance(self.parts, Bucket) else aids)

    def touches(self, at: Trace) -> bool:
        return super().touches(at) and float(at.motion[0, 0]) >= self.lash

    def draw_parts(self, painter: QPainter, at: Trace, aids: Collection[str]) -> None:
        """The lash is drawn where a feeler gauge goes: under the cam on a bucket, and else on the valve's tip."""
        position = commanded_lift if self.analysis.trace.is_sketch else valve_position
        travel, lift, valve = self.travel_at(at), float(position(at)[0]), self.valve
        gap = max(self.lash - float(self.pair.transmission.lift(travel)), 0.0)
        on_the_valve = self.tool is None and isinstance(self.parts, Bucket)
        valve.draw(painter, lift)
        if self.tool:
            self.tool.draw(painter, travel, aids)
        self.parts.draw(painter, lift + self.lash if on_the_valve else travel, self.spin_at(at))
        if "lash" not in aids:
            return
        if lift > 1e-3 * self.program.stroke:
            valve.mark_lift(painter, lift, f"lift {self.design.show(lift, LENGTH, 3)}")
        elif gap > 1e-3 * self.lash > 0:
            start, half, reach = -gap, 1.15 * valve.stem, 0.5 * self.size
            if on_the_valve:
                start = self.pair.guide.rest + travel - valve.tip.imag
                half, reach = float(self.parts.outlines.face[1]) + 0.01 * self.size, valve.half_width
            band = QRectF(start, -half, gap * max(_LEAST_LASH_DRAWN * self.size / self.lash, 1), 2 * half)
            valve.mark_lash(painter, band, reach, f"lash {self.design.show(gap, LENGTH, 3)}")
