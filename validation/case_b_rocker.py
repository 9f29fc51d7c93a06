"""Case B: a roller on a rocker. In mm and degrees."""

import math

from disc_cam import RollerCam, read_design
from numerical import Figures, show


def figures() -> Figures:
    cam = RollerCam(read_design("rocker"))
    return {
        **{f"Profile point at {angle}°": [cam.profile(angle).real, cam.profile(angle).imag] for angle in (60, 150)},
        "The arm's angle at rest": [math.degrees(cam.rest)],
        "Peak pressure angle": [cam.peak_pressure_angle()],
        "Smallest convex radius": [cam.least_convex_radius()],
    }


if __name__ == "__main__":
    show(figures())
