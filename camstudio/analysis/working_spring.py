"""The closing spring over the follower's stroke."""

from dataclasses import dataclass
from functools import lru_cache

from camstudio.analysis.mechanism import Mechanism
from camstudio.design.model import Spring
from camstudio.dynamics.loading import mounting_of
from camstudio.dynamics.spring import Coil, coil_of

GOOD_FATIGUE = 2.0
LEAST_SURGE, GOOD_SURGE = 11.0, 15.0  # times the cam's frequency
GOOD_CLASH = 0.1  # the travel left before solid, as a share of the greatest deflection


@dataclass(frozen=True)
class WorkingSpring:
    given: Spring
    coil: Coil
    stroke: float

    @property
    def deflection(self) -> float:
        """At full lift."""
        return self.given.free_length - self.given.installed_length + self.stroke

    @property
    def forces(self) -> tuple[float, float]:
        """The least and the greatest."""
        return self.coil.rate * (self.deflection - self.stroke), self.coil.rate * self.deflection


def spring_stroke(mechanism: Mechanism) -> float | None:
    """How far the spring is squeezed from rest to full lift. None for an arm whose spring arm is not given."""
    arm = mounting_of(mechanism.design).spring_arm
    return None if arm is None else arm * mechanism.kinematics.transmission.travel(mechanism.program.stroke)


@lru_cache(maxsize=1)
def working_spring(mechanism: Mechanism) -> WorkingSpring | None:
    """None without a [spring] table, or its stroke."""
    given = mechanism.design.spring
    if given is None or (stroke := spring_stroke(mechanism)) is None:
        return None
    return WorkingSpring(given, coil_of(mechanism.design), stroke)
