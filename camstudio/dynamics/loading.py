"""What the follower carries, referred to its own travel: forces for a slide, torques for an arm."""

from dataclasses import dataclass

from camstudio.arrays import Floats
from camstudio.design import units as u
from camstudio.design.materials import wire_of
from camstudio.design.model import Design


@dataclass(frozen=True)
class Loading:
    """In the engine's units, with travel in lengths or radians."""

    inertia: float
    rate: float
    preload: float
    external: float

    def closing(self, travel: Floats) -> Floats:
        """What presses the follower on the cam when it stands still."""
        return self.external + self.preload + self.rate * travel


def spring_of(design: Design) -> tuple[float, float]:
    """The spring's own rate and preload. A [spring] table takes the place of those under [loads]."""
    if spring := design.spring:
        modulus = design.from_metric(wire_of(design).shear_modulus, u.STRESS)
        rate = modulus * spring.wire_diameter**4 / (8 * spring.mean_diameter**3 * spring.active_coils)
        return rate, rate * (spring.free_length - spring.installed_length)
    return design.loads.spring_rate or 0.0, design.loads.preload or 0.0


def missing_loads(design: Design) -> list[str]:
    """What the design must still give before its forces are known."""
    loads = design.loads
    inertia, external = (
        (loads.inertia, loads.external_torque) if design.oscillating else (loads.mass, loads.external_force)
    )
    needs = {
        "the speed": design.speed is None and not design.shaft.speeds,
        "the arm's inertia" if design.oscillating else "the moving mass": inertia is None,
        "a spring or an external load": all(
            value is None for value in (design.spring, loads.spring_rate, loads.preload, external)
        ),
        "the spring arm": design.oscillating and any(spring_of(design)) and loads.spring_arm is None,
    }
    return [need for need, absent in needs.items() if absent]


def loading_of(design: Design) -> Loading | None:
    if missing_loads(design):
        return None
    loads, units = design.loads, design.units
    rate, preload = spring_of(design)
    if not design.oscillating:
        return Loading((loads.mass or 0.0) * u.MASS.coherent(units), rate, preload, loads.external_force or 0.0)
    arm = loads.spring_arm or 0.0
    return Loading(
        (loads.inertia or 0.0) * u.INERTIA.coherent(units),
        rate * arm**2,
        preload * arm,
        (loads.external_torque or 0.0) * u.TORQUE.coherent(units),
    )
