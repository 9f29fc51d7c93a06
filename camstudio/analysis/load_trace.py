"""The part of a trace that says what a rigid follower asks of the cam."""

from typing import Any

import numpy as np

from camstudio.analysis.elastic import Excitation
from camstudio.analysis.motion_trace import MotionTrace
from camstudio.arrays import Floats, Mask, where_above_zero
from camstudio.caching import cached_property


class LoadTrace(MotionTrace):
    """Loads are forces along a slide, or torques on an arm, before friction."""

    @cached_property
    def valve_open(self) -> Mask:
        """Where the cam has taken up the lash, for a mechanism that has one."""
        assert self.mechanism.lash
        return self.mechanism.lash.is_open(self.stations, self.motion[0])

    def beyond_lash(self, load: Floats) -> Floats:
        """Inside a valve's lash the seat carries every load, and the cam none."""
        return np.where(self.valve_open, load, 0.0) if self.mechanism.lash else load

    @cached_property
    def closing_load(self) -> Floats:
        loading = self.mechanism.loading
        assert loading
        own: Floats = loading.closing(self.follower_motion[0])
        return self.beyond_lash(
            own + self.tool_resistance / self.slopes[1] if loading.tool or loading.valve_spring else own
        )

    @cached_property
    def _within(self) -> Floats:
        """For each station, a cam angle that is on its own side of every step in the working loads."""
        pieces = self.mechanism.program.pieces
        return ((pieces.x0 + pieces.x1) / 2)[self.stations.piece]

    @cached_property
    def tool_resistance(self) -> Any:
        """The tool's force, the working loads and a spring at the valve, as work per unit of lift."""
        tool = self.mechanism.tool_loading
        own = 0.0 if tool is None else tool.resistance(self._within) if tool.work else tool.force
        return own + self.valve_spring_force

    @cached_property
    def valve_spring_force(self) -> Any:
        """Of a spring that acts at the valve, beyond a rocker or a finger."""
        loading = self.mechanism.loading
        return loading.valve_spring.force(self.motion[0]) if loading and loading.valve_spring else 0.0

    @cached_property
    def tool_inertia(self) -> Any:
        """The tool's mass, as the follower feels it."""
        tool = self.mechanism.tool_loading
        return tool.mass / self.slopes[1] ** 2 if tool and tool.mass else 0.0

    @cached_property
    def inertia_load(self) -> Floats:
        loading = self.mechanism.loading
        assert loading
        assert self.timed is not None
        own = loading.inertia * self.travel[2]
        return self.beyond_lash(own + loading.tool.mass * self.timed[2] / self.slopes[1] if loading.tool else own)

    @cached_property
    def drag_load(self) -> Floats:
        assert self.mechanism.loading
        return self.beyond_lash(self.mechanism.loading.drag * self.travel[1])

    @cached_property
    def rigid_load(self) -> Floats:
        """What a rigid follower asks of the cam, before friction. An open cam is taken in the worse of its two ways."""
        load = self.closing_load + self.inertia_load
        if isinstance(drag := self.mechanism.loading and self.mechanism.loading.drag, float) and not drag:
            return load
        if self.mechanism.cycle.repeats:
            return load + self.drag_load
        return load + np.abs(self.drag_load) * np.where(load < 0, -1, 1)

    @cached_property
    def lift_off(self) -> Floats:
        """Inertia's pull away from the cam, as a share of what holds the follower on."""
        return -self.inertia_load / where_above_zero(self.closing_load)

    @cached_property
    def excitation(self) -> Excitation:
        loading = self.mechanism.loading
        assert loading
        if self.mechanism.lash:  # a valve's train works out its own standing load
            return Excitation(self.angle, self.motion[0], self.travel[:3], 0.0)
        if loading.tool is None:
            standing = self.closing_load - loading.rate * self.travel[0]
            slopes = self.slopes if self.mechanism.design.tool else ()
            return Excitation(self.angle, self.motion[0], self.travel[:3], standing, slopes)
        standing = loading.closing(self.travel[0]) - loading.rate * self.travel[0] + loading.tool.on_base_circle
        return Excitation(self.angle, self.motion[0], self.travel[:3], standing, self.slopes, self._within)
