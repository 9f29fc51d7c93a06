"""Case D: a coil spring, and the follower's impact. In mm, N, MPa and seconds.

The impact is integrated in time, and the surge is the lowest mode of a chain of small masses. Wahl's factor, Hertz's
line contact and Goodman's line are what define the other figures, so camstudio has those formulas too.
"""

import math

import numpy as np
from disc_cam import Design, RollerCam, displacement, read_design
from numerical import Figures, Values, greatest, show
from scipy.integrate import solve_ivp
from scipy.linalg import eigvalsh_tridiagonal
from statics import MASS_UNIT, line_contact

GRAVITY = 9810.0
PSI = 6.894757e-3  # in MPa

# Music wire, as the source gives it. The density is a nominal one for steel, in N·s²/mm⁴.
SHEAR_MODULUS, ENDURANCE_LIMIT, DENSITY = 81_700, 45_000 * PSI, 7830e-12


def wire_strength(diameter: float) -> float:
    return 186_000 * PSI / (diameter / 25.4) ** 0.173


def goodman(alternating: float, mean: float, endurance: float, ultimate: float) -> float:
    return 1 / (alternating / endurance + mean / ultimate)


def surge_frequency(rate: float, mass: float, pieces: int = 2000) -> float:
    """In Hz, of equal masses and springs in a row between two fixed seats."""
    ratio = (rate * pieces) / (mass / pieces)
    diagonal, beside = np.full(pieces - 1, 2 * ratio), np.full(pieces - 2, -ratio)
    return math.sqrt(eigvalsh_tridiagonal(diagonal, beside, select="i", select_range=(0, 0))[0]) / math.tau


def spring_figures(design: Design) -> Figures:
    """The spring as a straight bar in torsion, loaded on a lever as long as the coil's radius."""
    spring = design["spring"]
    wire, lever = spring["wire_diameter"], spring["mean_diameter"] / 2
    length, polar_moment = math.tau * lever * spring["active_coils"], math.pi * wire**4 / 32
    rate = SHEAR_MODULUS * polar_moment / (length * lever**2)
    low = rate * (spring["free_length"] - spring["installed_length"])
    high = low + rate * greatest(lambda angle: displacement(design, angle))

    index, shear_per_force = 2 * lever / wire, lever * (wire / 2) / polar_moment
    wahl = (4 * index - 1) / (4 * index - 4) + 0.615 / index
    alternating = wahl * shear_per_force * (high - low) / 2
    mean = (shear_per_force + 1 / (math.pi * wire**2 / 4)) * (high + low) / 2  # torsion and direct shear
    return {
        "Spring rate": [rate],
        "Least and greatest force": [low, high],
        "Alternating and mean shear": [alternating, mean],
        "Spring's fatigue factor": [goodman(alternating, mean, ENDURANCE_LIMIT, 0.67 * wire_strength(wire))],
        "Surge": [surge_frequency(rate, DENSITY * length * math.pi * wire**2 / 4)],
    }


def impact_force(mass: float, struck_mass: float, speed: float, stiffness: float) -> float:
    """The two masses share their momentum, and press the spring under the follower's weight until they stop."""
    together = mass + struck_mass

    def rates(time: float, state: Values) -> Values:
        return state[1], (mass * GRAVITY - stiffness * state[0]) / together

    def velocity(time: float, state: Values) -> float:
        return state[1]

    half_period = math.pi * math.sqrt(together / stiffness)
    motion = solve_ivp(rates, (0, half_period), [0, speed * mass / together], events=velocity, rtol=1e-10, atol=1e-12)
    return stiffness * motion.y_events[0][0, 0]


def figures() -> Figures:
    design = read_design("spring-impact")
    cam, impact, spring = RollerCam(design), design["impact"], spring_figures(design)
    top_dwell = impact["angle"]
    half_width, standing_stress = line_contact(cam, top_dwell, spring["Least and greatest force"][1])

    mass, struck_mass = design["loads"]["mass"] * MASS_UNIT["mm"], impact["struck_mass"] * MASS_UNIT["mm"]
    force = impact_force(mass, struck_mass, impact["velocity"], impact["stiffness"])
    stress = line_contact(cam, top_dwell, force)[1]
    shear = 0.3 * stress  # its peak below a line contact; it goes from zero to that
    strength = min(design[part]["material"]["tensile_strength"] for part in ("cam", "follower"))
    return spring | {
        "Contact half-width on the top dwell": [half_width],
        "Contact stress there": [standing_stress],
        "Impact factor": [force / (mass * GRAVITY)],
        "Impact force": [force],
        "Impact stress": [stress],
        "Impact's fatigue factor": [goodman(shear / 2, shear / 2, 0.4 * strength, 0.8 * strength)],
    }


if __name__ == "__main__":
    show(figures())
