"""What is asked of a lobe, besides what its design says: the train, the lash, the checking lift and the limits."""

import math
from typing import Annotated, NamedTuple

import numpy as np
from msgspec.structs import asdict

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.errors import DesignError
from camstudio.design.fields import Table, field
from camstudio.design.model import Design, Segment
from camstudio.design.units import to_digits
from camstudio.design.validation import convert
from camstudio.dynamics.loading import spring_is_at_valve, spring_of
from camstudio.dynamics.train import series_stiffness

# Rules of thumb, in mm: a ramp's velocity per cam degree, and the fastest that a valve should meet its seat.
_SLOWEST_RAMP, _FASTEST_RAMP = 0.005, 0.025
_USUAL_SEATING = 500.0
_SEATING_SHARE = 0.8  # the rest is left for the train's vibration
_SPARE_HEIGHT = 0.05  # for a lash that has grown, or a hydraulic adjuster that has leaked
_STEADY = 0.6
_LEAST_RUN_IN = 6.0  # cam degrees in which a ramp comes up to its default velocity

# fmt: off


class LobeRequest(Table, frozen=True):
    """In the design's units, at the valve."""

    lift: Annotated[float, field(
        "Lift", "The valve's own, after the lash.", u.LENGTH, gt=0, le=1e3)]
    duration: Annotated[float, field(
        "Duration", "In crank degrees, at the checking lift.", u.ANGLE, ge=10, le=700)]
    opening_share: Annotated[float, field(
        "Opening share", "The share of the duration that comes before the nose. Below 0.5, the valve opens faster "
        "than it closes.", ge=0.3, le=0.7)] = 0.5
    pulse: Annotated[float, field(
        "Pulse", "The least share of a flank that accelerates. A shorter pulse floats later, but is harder and sets "
        "the train ringing.", ge=0.1, le=0.6)] = 0.3
    ramp_height: Annotated[float, field(
        "Ramp height", "The default is the lash, the train's deflection under the preload, and 0.05 mm. With 0 there "
        "is no ramp.", u.LENGTH, ge=0, le=100)] | None = None
    ramp_velocity: Annotated[float, field(
        "Ramp velocity", "Per cam degree. The default seats the valve at 0.8 of the limit, and is at most 0.025 mm. "
        "A low ramp is slower.", u.LENGTH, per="/°", ge=1e-6, le=10)] | None = None
    closing_ramp_height: Annotated[float, field(
        "Closing height", "The closing ramp's, if it differs.", u.LENGTH, ge=0, le=100)] | None = None
    closing_ramp_velocity: Annotated[float, field(
        "Closing velocity", "The closing ramp's, per cam degree, if it differs.", u.LENGTH, per="/°",
        ge=1e-6, le=10)] | None = None
    hollow_radius: Annotated[float, field(
        "Hollow radius", "The least radius of a hollow flank, which the grinding wheel must fit. Without it, no flank "
        "is hollow.", u.LENGTH, when=("roller", "shoe", "knife"), gt=0, le=1e5)] | None = None

# fmt: on


def checked(request: LobeRequest) -> LobeRequest:
    """Raises DesignError, naming the field, for a value that is out of range."""
    return convert(asdict(request), LobeRequest)


class Ramp(NamedTuple):
    height: float = 0.0
    span: float = 0.0  # cam degrees
    steady: float = _STEADY

    @property
    def velocity(self) -> float:
        """Per cam degree."""
        return 2 * self.height / (self.span * (1 + self.steady)) if self.height else 0.0

    def run_in(self, count: int) -> Floats:
        """Displacement, velocity and acceleration per radian, at even steps while it comes up to speed."""
        x, span = np.linspace(0, np.pi, count), math.radians(self.span * (1 - self.steady))
        rows = np.array([(x - np.sin(x)) * span / np.pi, 1 - np.cos(x), np.sin(x) * np.pi / span])
        return rows * math.degrees(self.velocity) / 2

    def degrees_above(self, level: float) -> float:
        """From where it passes this level to its top."""
        heights, run_in = self.run_in(4001)[0], self.span * (1 - self.steady)
        if level >= heights[-1]:
            return (self.height - level) / self.velocity
        return self.span - float(np.interp(level, heights, np.linspace(0, run_in, len(heights))))

    def segments(self, sign: int) -> list[Segment]:
        steady = None if self.steady == _STEADY else self.steady
        return [Segment("ramp", self.span, sign * self.height, steady=steady)] if self.height else []


def ramp_words(design: Design, height: float, velocity: float) -> str:
    return f"{design.show(height, u.LENGTH)} high at {design.show(velocity, u.LENGTH, 3)} per cam degree"


def usual_ramp_height(design: Design) -> float:
    assert design.valve
    return _rounded(design.valve.lash + deflection_of(design) + design.from_metric(_SPARE_HEIGHT))


def _seating_velocity(design: Design) -> float:
    """Per cam degree."""
    slowest, fastest = design.from_metric(_SLOWEST_RAMP), design.from_metric(_FASTEST_RAMP)
    limit = design.limits.seating_velocity or design.from_metric(_USUAL_SEATING, u.VELOCITY)
    seating = _SEATING_SHARE * limit / (6 * design.speed) if design.speed else (slowest + fastest) / 2
    return min(max(seating, slowest), fastest)


def ramps_of(design: Design, request: LobeRequest) -> tuple[Ramp, Ramp]:
    """The opening ramp and the closing one."""
    height = usual_ramp_height(design) if request.ramp_height is None else request.ramp_height
    closing = height if request.closing_ramp_height is None else request.closing_ramp_height
    return (
        _ramp(design, height, request.ramp_velocity, ""),
        _ramp(design, closing, request.closing_ramp_velocity or request.ramp_velocity, "closing_"),
    )


def _ramp(design: Design, height: float, velocity: float | None, prefix: str) -> Ramp:
    assert design.valve
    if height < design.from_metric(1e-4):
        return Ramp()
    # The ramp must be up to speed when the lash is taken up. It gains (1 − steady) / (1 + steady) of its height first.
    gained = design.valve.lash / height
    steady = min(max(_STEADY, round((1 - gained) / (1 + gained) + 0.005, 2)), 0.9) if gained else _STEADY
    gentle = 2 * height * (1 - steady) / (1 + steady) / _LEAST_RUN_IN
    velocity = velocity or _rounded(min(_seating_velocity(design), gentle))
    span = round(2 * height / (velocity * (1 + steady)), 4)
    if not 0.1 <= span <= 120:
        raise DesignError(
            f"a ramp {design.show(height, u.LENGTH)} high would take {u.significant(span)}° of the cam. Change its "
            "velocity or its height, so that it takes from 0.1° to 120°.",
            (f"{prefix}ramp_velocity",),
        )
    return Ramp(height, span, steady)


def deflection_of(design: Design) -> float:
    """At the valve, as the train takes the preload off the seat. The train's stiffness is given at the follower."""
    if design.train is None:
        return 0.0
    tool, arm, ratio, leverage = design.tool, design.follower.arm_length or design.follower.pivot_distance, 1.0, 1.0
    if tool and design.oscillating and arm:
        ratio, leverage = (tool.crank or arm) / arm, (design.loads.spring_arm or 0.0) / arm
    elif tool:
        ratio = tool.ratio or 1.0
    force = spring_of(design)[1] * (ratio if spring_is_at_valve(design) else leverage)
    return ratio * force / series_stiffness(design.train)


def _rounded(value: float) -> float:
    return to_digits(value, 3)
