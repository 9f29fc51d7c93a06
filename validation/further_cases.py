"""The further cases with a rigid follower. In mm, degrees, N·m, MPa and rpm.

Each row is the peak pressure angle, the smallest convex radius, and then what the page lists under "Also".
"""

from disc_cam import Design, DiscCam, FlatFaceCam, RollerCam, read_design
from numerical import Figures, greatest, least, show
from scipy.optimize import brentq
from statics import contact_stress, inertia_load, static_load, torque


def geometry(cam: DiscCam) -> list[float]:
    return [cam.peak_pressure_angle(), cam.least_convex_radius()]


def jump_speed(design: Design) -> float:
    """At which the least load on the cam reaches zero."""

    def least_load(rpm: float) -> float:
        return least(lambda angle: static_load(design, angle) + inertia_load(design, angle, rpm))

    return brentq(least_load, 0, 10 * design["speed"], xtol=1e-4)


def figures() -> Figures:
    plain, offset, undercut = (RollerCam(read_design(name)) for name in ("double-dwell", "offset-roller", "undercut"))
    tappet, rocker = (FlatFaceCam(read_design(name)) for name in ("flat-tappet", "flat-rocker"))
    return {
        "double-dwell": [
            *geometry(plain),
            greatest(lambda angle: torque(plain, angle)) / 1000,
            greatest(lambda angle: contact_stress(plain, angle)),
            jump_speed(plain.design),
        ],
        "offset-roller": [*geometry(offset), offset.least_concave_radius()],
        "flat-tappet": [*geometry(tappet), tappet.face_width()],
        "flat-rocker": [*geometry(rocker), rocker.profile(50).real, rocker.profile(50).imag],
        "undercut": geometry(undercut),
    }


if __name__ == "__main__":
    show(figures())
