"""When the follower leaves the cam, and its flight and landing."""

import numpy as np

from camstudio.analysis.closing_force import load_by_speed
from camstudio.analysis.mechanism import Mechanism, Trace, once_per_trace
from camstudio.analysis.shape import convex_corners
from camstudio.arrays import Floats, Mask
from camstudio.dynamics.flight import elastic_flight, rigid_flight
from camstudio.dynamics.tool_loading import ToolAloft
from camstudio.motion.program import Stations
from camstudio.records import record


def felt_corners(mechanism: Mechanism) -> list[float]:
    """The angles at which the follower's velocity drops at once, but for those inside a valve's lash."""
    corners = convex_corners(mechanism)
    return [step.angle for step in mechanism.felt_velocity_steps if step.angle in corners] if corners else []


def jump_speed(trace: Trace, more_inertia: float = 0.0) -> float | None:
    """The rpm at which the rigid follower first leaves the cam, or None if it never does.

    `load_by_speed` says what a speed means where the shaft's varies.
    """
    mechanism = trace.mechanism
    loading, shaft = mechanism.loading, mechanism.shaft
    assert loading
    assert shaft
    if (loading.has_mass or more_inertia) and felt_corners(mechanism):
        return 0.0
    speeds = load_by_speed(trace, more_inertia).jump_speeds()
    first = int(speeds.argmin())
    speed = float(speeds[first])
    if 0 < speed < np.inf and (loading.drag or not shaft.steady):  # otherwise there is a station on the very place
        piece = trace.stations.piece[first]
        beside = trace.angle[max(first - 1, 0) : first + 2][
            trace.stations.piece[max(first - 1, 0) : first + 2] == piece
        ]
        close = Stations(np.full(65, piece), np.linspace(beside[0], beside[-1], 65))
        speed = min(speed, float(load_by_speed(Trace(mechanism, close), more_inertia).jump_speeds().min()))
    return speed if speed < 1e6 * shaft.mean_speed else None


@record(eq=False)
class LiftOff:
    angle: Floats
    gap: Floats  # in lift units, and never negative. Times the transmission's sense, it is what the tool's lift gains
    landings: tuple[tuple[float, float], ...]  # cam angle, and the tip's speed of approach
    rebounding: Mask | None = None  # at each angle, whether a valve has met its seat already

    @property
    def float_gap(self) -> Floats:
        """Without a valve's bounces, which may be higher than the float that led to them."""
        return self.gap if self.rebounding is None else np.where(self.rebounding, 0.0, self.gap)

    def rebounds_at(self, angle: float) -> bool:
        return self.rebounding is not None and bool(np.interp(angle % 360, self.angle, self.rebounding) > 0.5)

    def gap_at(self, angle: Floats) -> Floats:
        return np.interp(angle, self.angle, self.gap)

    @property
    def hardest(self) -> tuple[float, float] | None:
        return max(self.landings, key=lambda landing: landing[1], default=None)


@once_per_trace
def lift_off_of(trace: Trace) -> LiftOff | None:
    """None while the follower stays on the cam, for an open cam, whose flight does not repeat, and in a sketch."""
    mechanism = trace.mechanism
    if trace.is_sketch or not mechanism.cycle.repeats:
        return None
    if mechanism.lash:
        return _float_of(trace)
    shaft, loading, elastic = mechanism.shaft, mechanism.loading, mechanism.elastic
    if (
        not (shaft and loading and loading.has_mass and trace.governing_forces)
        or trace.closing_load.min() < 0
        or trace.opposite
    ):
        return None
    corners = [] if elastic else convex_corners(mechanism)
    if not corners and not (trace.governing_forces.drive < -1e-12 * np.abs(trace.closing_load).max()).any():
        return None

    def cam(time: Floats) -> Floats:
        return mechanism.at(shaft.angle_at(time % shaft.period)).travel[:3]

    def load(time: Floats) -> Floats:
        return mechanism.at(shaft.angle_at(time % shaft.period)).rigid_load

    tool = ToolAloft(loading.tool, shaft) if loading.tool else None
    if elastic and elastic.steady:
        preload = float(np.mean(trace.excitation.standing_load))
        flight = elastic_flight(elastic.chain, elastic.steady, preload, cam, tool)
    else:
        flight = rigid_flight(
            loading, cam, shaft.period, shaft.time(np.array(corners)), tool=tool, load=load if tool else None
        )
    pair = mechanism.kinematics
    landings = tuple(
        (float(shaft.angle_at(np.array(time))), speed * pair.guide.reach) for time, speed in flight.landings
    )
    angle = shaft.angle_at(flight.time)
    travel, ratio = pair.transmission.slopes(mechanism.at(angle).motion[0], 1)
    if pair.transmission.linkage is None:
        return LiftOff(angle, flight.gap / ratio, landings)
    return LiftOff(
        angle, np.abs(pair.transmission.lift(travel + flight.gap) - pair.transmission.lift(travel)), landings
    )


def _float_of(trace: Trace) -> LiftOff | None:
    """A valve's. It is measured from where a rigid valve would be, and so from the seat once the cam has closed."""
    mechanism, train = trace.mechanism, trace.mechanism.valve_train
    if not train or not (mechanism.elastic or felt_corners(mechanism) or trace.rigid_load.min() < 0):
        return None
    outcome = train.steady
    if not outcome.flights:
        return None
    angle, landed = train.angle(outcome.run.time), train.angle(np.array([each.time for each in outcome.landings]))
    at_tip = mechanism.kinematics.transmission.ratio(mechanism.at(landed).motion[0]) * mechanism.kinematics.guide.reach
    speeds, order = at_tip * np.array([each.size for each in outcome.landings]), angle.argsort(kind="stable")
    landings = tuple(zip(landed.tolist(), speeds.tolist(), strict=True))
    return LiftOff(angle[order], outcome.float_gap[order], landings, outcome.rebounding[order])
