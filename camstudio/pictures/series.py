"""What each pane plots. To add a pane, add a Series and name it in a tab."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from camstudio.analysis.analyze import Analysis
from camstudio.analysis.criterion import criteria
from camstudio.analysis.lift_off import lift_off_of
from camstudio.analysis.mechanism import Trace
from camstudio.analysis.sampling import sampled
from camstudio.analysis.shape import convex_corners
from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.fields import LIFT
from camstudio.design.model import Design
from camstudio.design.rates import PER_SECOND, Rates, Scale, rate_scale
from camstudio.records import record

NEEDS_LOADS = "It needs the speed and the loads."


@record
class Series:
    key: str  # also names its colour
    title: str
    quantity: u.Quantity
    values: Callable[[Trace], Floats | None] | None = None
    order: int | None = None  # for a derivative of the motion
    checks: tuple[str, ...] = ()  # whose violations are shaded; the first says why there is nothing to plot
    limit_of: str = ""  # the check whose limit is drawn
    both_signs: bool = False
    beside: tuple[tuple[str, Callable[[Trace], Floats | None]], ...] = ()  # thinner curves, with their legend
    needs: str = ""  # what to say when there is nothing to plot, if no check says it
    rate: int = 0  # the order of `values` that are a derivative of the lift, which are always per second
    tool_title: str = ""  # in a design with a tool
    of_follower: bool = False  # the follower's own motion, in the place of its tool's
    needs_a_cycle: bool = False  # and so has nothing to plot for an open cam

    @property
    def is_geometric(self) -> bool:
        """Whether it follows from the shapes alone, with no force."""
        return self.order is not None or self.key in ("pressure_angle", "curvature")

    def of(self, trace: Trace, in_time: bool) -> Floats | None:
        if self.values:
            return self.values(trace)
        if self.of_follower:
            rows = trace.travel if in_time and trace.timed is not None else trace.follower_motion
            return np.degrees(rows[self.order]) if self.quantity is u.ANGLE else rows[self.order]
        return (trace.timed if in_time and trace.timed is not None else trace.motion)[self.order]

    def shown_for(self, design: Design, follower: bool = False) -> "Series":
        """With a tool, the motion is the tool's and says so, unless the `follower`'s is asked for."""
        if design.tool is None:
            return self
        return _with_a_tool(
            self, (u.ANGLE if design.oscillating else u.LENGTH) if follower else None, bool(design.valve)
        )

    def scale(self, trace: Trace, rates: Rates) -> Scale:
        """The unit to read it in, given the trace of the whole cycle and `rates` that are available."""
        unit, order = trace.mechanism.design.unit(self.quantity), self.order or self.rate
        if not order:
            return Scale(unit)
        rates = "second" if self.rate and rates not in PER_SECOND else rates
        values = self.of(trace, rates in PER_SECOND)
        return rate_scale(unit, order, rates, 0.0 if values is None else float(np.fmax.reduce(np.abs(values))))

    def limits(self, analysis: Analysis) -> list[float]:
        check = next((each for each in analysis.checks if each.id == self.limit_of), None) if self.limit_of else None
        if check is None:
            return []
        limit = criteria()[check.id].limit(analysis.mechanism) if check.pending else check.limit
        return [] if limit is None else [limit, -limit] if self.both_signs else [limit]


@lru_cache(maxsize=64)
def _with_a_tool(series: Series, follower: u.Quantity | None, valve: bool) -> Series:
    if follower and series.order is not None:
        return replace(series, title=f"Follower {series.title.lower()}", quantity=follower, of_follower=True)
    if valve and series.order is not None:
        return replace(series, title=f"Valve {series.title.lower()}" if series.order else "Valve lift, before lash")
    return replace(series, title=series.tool_title or series.title)


class Tab(NamedTuple):
    title: str
    panes: tuple[Series, ...]


def normal_force(trace: Trace) -> Floats | None:
    return trace.governing_forces.normal if trace.governing_forces else None


def _torque(trace: Trace) -> Floats | None:
    return (
        trace.governing_forces.torque / u.TORQUE.coherent(trace.mechanism.design.units)
        if trace.governing_forces
        else None
    )


def _in_flight(trace: Trace) -> Floats | None:
    """0 while the follower is off the cam. An open cam's flight is not followed, so there it is where it leaves."""
    whole = sampled(trace.mechanism)
    if whole.opposite or not whole.governing_forces or not trace.governing_forces:
        return None
    jump = lift_off_of(whole)
    if not jump and not (whole.governing_forces.normal < -1e-9).any():
        return None
    aloft = jump.gap_at(trace.angle) > 0 if jump else trace.governing_forces.normal < 0
    return np.where(aloft, 0.0, np.nan) if aloft.any() else None


_AFTER_A_JUMP = (("in flight; thick: if held on", _in_flight),)


def _radius(trace: Trace) -> Floats:
    """Left out where it runs off to infinity, at an inflection."""
    radius, pair = trace.contact.surface_radius, trace.mechanism.kinematics
    if len(radius) == 1:
        return radius
    radius = np.where(np.isin(trace.angle, convex_corners(trace.mechanism)), np.minimum(radius, 0), radius)
    track_length = np.abs(pair.cam.shift(np.array([360.0]))).max()
    shown = np.abs(radius) < 4 * max(np.abs(trace.contact.point).max(), track_length / 6)
    if pair.tip.has_pitch_curve:
        shown[1:] &= np.diff(np.sign(trace.contact.curvature_signal)) == 0
    return np.where(shown, radius, np.nan)


def _on_other_walls(
    values: Callable[[Trace], Floats], groove: bool
) -> tuple[tuple[str, Callable[[Trace], Floats | None]], ...]:
    """The checks judge these too. `groove` is whether a groove's second wall differs from its first."""

    def on(inner: bool, opposes: bool) -> Callable[[Trace], Floats | None]:
        def found(trace: Trace) -> Floats | None:
            for other in trace.mechanism.others:
                if (other.track.section.across < 0, other.wall.opposes) == (inner, opposes) and (
                    groove or not other.wall.outer
                ):
                    return values(Trace(other, trace.stations))
            return None

        return found

    return ("other surfaces", on(False, True)), ("inner radius", on(True, False))


DISPLACEMENT = Series(
    "displacement",
    "Displacement",
    LIFT,
    order=0,
    tool_title="Tool displacement",
    checks=("pressure-angle", "undercut", "overshoot"),
)
CURVATURE = Series(
    "curvature",
    "Radius of curvature",
    u.LENGTH,
    _radius,
    checks=("undercut", "curvature"),
    limit_of="curvature",
    beside=_on_other_walls(_radius, groove=True),
)

TORQUE = Series("torque", "Drive torque", u.TORQUE, _torque, checks=("contact-loss", "jamming"), beside=_AFTER_A_JUMP)

MOTION = (
    DISPLACEMENT,
    Series("velocity", "Velocity", LIFT, order=1, tool_title="Tool velocity"),
    Series(
        "acceleration",
        "Acceleration",
        LIFT,
        order=2,
        tool_title="Tool acceleration",
        checks=("continuity", "contact-loss"),
    ),
    Series("jerk", "Jerk", LIFT, order=3, tool_title="Tool jerk"),
)
_GEOMETRY = (
    DISPLACEMENT,
    Series(
        "pressure_angle",
        "Pressure angle",
        u.ANGLE,
        lambda trace: trace.contact.pressure_angle,
        checks=("pressure-angle", "jamming"),
        limit_of="pressure-angle",
        both_signs=True,
        beside=_on_other_walls(lambda trace: trace.contact.pressure_angle, groove=False),
    ),
    CURVATURE,
)
_FORCES = (
    DISPLACEMENT,
    Series(
        "force",
        "Normal force",
        u.FORCE,
        normal_force,
        checks=("contact-loss", "jamming"),
        limit_of="contact-loss",
        beside=_AFTER_A_JUMP,
    ),
    TORQUE,
    Series(
        "stress",
        "Contact stress",
        u.STRESS,
        lambda trace: trace.governing_stress,
        checks=("contact-stress",),
        limit_of="contact-stress",
        beside=_AFTER_A_JUMP,
    ),
)

TABS = {"motion": Tab("Motion", MOTION), "geometry": Tab("Geometry", _GEOMETRY), "forces": Tab("Forces", _FORCES)}
