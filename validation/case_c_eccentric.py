"""Case C: a roller lowered by bisection onto an eccentric circle. In mm and degrees."""

import numpy as np
from numerical import Figures, Values, first_difference, greatest, show

DISC_RADIUS, ECCENTRICITY, ROLLER_RADIUS = 40, 20, 10


def roller_height(angle: Values) -> Values:
    """Of its centre above the axis. At 0° the disc's centre is straight above the axis too."""
    disc_centre = 1j * ECCENTRICITY * np.exp(1j * np.radians(angle))
    low, high = np.zeros(np.shape(angle)), np.full(np.shape(angle), 100.0)
    for _ in range(55):
        middle = (low + high) / 2
        overlaps = np.abs(1j * middle - disc_centre) < DISC_RADIUS + ROLLER_RADIUS
        low, high = np.where(overlaps, middle, low), np.where(overlaps, high, middle)
    return high


def pressure_angle(angle: Values) -> Values:
    """The slope of the centre's path on the cam, against a circle about the axis."""
    return np.degrees(np.arctan2(first_difference(roller_height, angle), np.radians(roller_height(angle))))


def figures() -> Figures:
    return {
        "Roller's centre at 0°, 60°, 90°, 180°": roller_height([0, 60, 90, 180]).tolist(),
        "Peak pressure angle, asin(20/50)": [greatest(pressure_angle)],
    }


if __name__ == "__main__":
    show(figures())
