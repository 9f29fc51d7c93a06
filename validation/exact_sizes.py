"""The base radius, in mm, at which the peak pressure angle is exactly 30°."""

from disc_cam import Design, RollerCam, read_design
from numerical import Figures, show
from scipy.optimize import brentq, minimize_scalar


def base_radius_for(design: Design, pressure_angle: float) -> float:
    """Looked for between a third of the design's own and three times it."""

    def excess(base_radius: float) -> float:
        cam = RollerCam(design | {"cam": design["cam"] | {"base_radius": base_radius}})
        return cam.peak_pressure_angle() - pressure_angle

    own = design["cam"]["base_radius"]
    return brentq(excess, own / 3, 3 * own, xtol=1e-7)


def base_radius_with_offset_free(design: Design, pressure_angle: float) -> float:
    def base_radius_at(offset: float) -> float:
        return base_radius_for(design | {"follower": design["follower"] | {"offset": offset}}, pressure_angle)

    return minimize_scalar(base_radius_at, bounds=(0, 10), options={"xatol": 1e-5}).fun


def figures() -> Figures:
    plain, offset = read_design("double-dwell"), read_design("offset-roller")
    return {
        "double-dwell": [base_radius_for(plain, 30)],
        "offset-roller": [base_radius_for(offset, 30)],
        "offset-roller, with the offset free": [base_radius_with_offset_free(offset, 30)],
    }


if __name__ == "__main__":
    show(figures())
